"""Chemical plants, water, buildings, pulp and mining."""

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import msg
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Characteristic, FailAction, Feature, LeakageClass, Style, Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Duty, Envelope, Has, Pipe, Precaution, Thresholds, Welcome
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, Rule
from valvewise.kb.language.rulebook import DUTY, explained
from valvewise.kb.rules.applications.verbs import DutyRuleSet
from valvewise.kb.tables.precautions import Care


class ProcessRules(DutyRuleSet):
    @explained(
        "duty.tank_blanketing",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("A blanketing valve shuts off tightly; a regulator may do instead."),
    )
    @Rule(Duty(Application.TANK_BLANKETING), salience=DUTY)
    def tank_blanketing_duty(self) -> None:
        self._tight(msg("a leak would raise the tank's pressure, and waste gas"), LeakageClass.VI)
        self.note(
            msg(
                "A self-acting blanketing regulator may do this job for less. The tank's vent must pass this valve's flow when wide open."
            )
        )

    @explained(
        "duty.vacuum",
        Topic.MATERIAL,
        sources.DUTIES,
        msg(
            "A vacuum valve is rated for full vacuum and, in a large line, is a butterfly, which loses little when open."
        ),
    )
    @Rule(
        Duty(Application.VACUUM_CONTROL), Pipe(inlet=MATCH.line), Thresholds(butterfly_from=MATCH.size), salience=DUTY
    )
    def vacuum_duty(self, line: float, size: float) -> None:
        self._order(Requirement.VACUUM, msg("It works under vacuum: ordinary packing would draw air in."))
        if line >= size:
            self._favour(
                (Style.BUTTERFLY,), msg("A large vacuum line takes a butterfly, which loses little when open.")
            )

    @explained(
        "duty.ph_control",
        Topic.STYLE,
        sources.DUTIES,
        msg("A reagent for pH is metered over a very wide range, by a globe valve."),
    )
    @Rule(Duty(Application.PH_CONTROL), NOT(Has(Trait.SLURRY)), salience=DUTY)
    def ph_control_duty(self) -> None:
        self._favour(
            (Style.GLOBE,),
            msg("pH control needs the resolution of a globe valve, mounted close to the point of mixing."),
        )

    @explained(
        "duty.coil",
        Topic.CHARACTERISTIC,
        sources.DUTIES,
        msg(
            "A coil's output rises steeply at low flow, which an equal-percentage valve of good authority makes up for."
        ),
    )
    @Rule(Duty(L(Application.HEATING_COIL) | L(Application.DISTRICT_HEATING)), salience=DUTY)
    def coil_duty(self) -> None:
        self._characteristic(
            Characteristic.EQUAL_PERCENTAGE,
            msg(
                "An exchanger gives most of its heat at a small flow: equal percentage makes up for it. The valve should take a third to a half of its circuit's drop."
            ),
        )
        self._favour(
            (Style.GLOBE, Style.THREE_WAY, Style.SEGMENTED_BALL),
            msg("A coil or a substation takes a globe valve or a characterised ball."),
        )

    @explained(
        "duty.cooling_water", Topic.STYLE, sources.DUTIES, msg("Cooling water fails open, or stays where it is.")
    )
    @Rule(Duty(Application.COOLING_WATER), salience=DUTY)
    def cooling_water_duty(self) -> None:
        if self.work.whole.service.shutoff.fail is None:
            self._fails(FailAction.OPEN)
        self.declare(Precaution(Care.FOULS))

    @explained(
        "duty.flue_gas",
        Topic.STYLE,
        sources.DUTIES,
        msg("Flue gas and combustion air near atmospheric pressure take a damper of class II."),
    )
    @Rule(
        Duty(Application.FLUE_GAS),
        Envelope(p1=MATCH.p1),
        Thresholds(duct_pressure=MATCH.most),
        TEST(lambda p1, most: p1 <= most),
        salience=DUTY,
    )
    def flue_gas_duty(self) -> None:
        self._tight(msg("a damper has no seat"), LeakageClass.II)
        self.declare(Welcome(Feature.DAMPER))
        self._favour((Style.BUTTERFLY,), msg("A duct takes a butterfly damper."))

    @explained("duty.pulp", Topic.STYLE, sources.DUTIES, msg("Pulp stock carries fibres."))
    @Rule(Duty(Application.PULP_STOCK), salience=DUTY)
    def pulp_duty(self) -> None:
        self._holds(Medium.PULP)
        self._carries(Trait.SLURRY)

    @explained("duty.slurry", Topic.STYLE, sources.DUTIES, msg("Tailings and lime carry solids that wear or scale."))
    @Rule(Duty(L(Application.MINERAL_SLURRY) | L(Application.LIME_DOSING)), salience=DUTY)
    def slurry_duty(self) -> None:
        self._carries(Trait.SLURRY)
        self._holds(Medium.MINERAL_SLURRY)
