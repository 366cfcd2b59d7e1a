"""Wells, separators, gas plants and refineries."""

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import Show, msg
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import Characteristic, FailAction, Feature, Phase, Severity, Style, Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    ColdestOutlet,
    Duty,
    Erosive,
    Fluid,
    Holds,
    Hydrogen,
    Named,
    Sized,
    Thresholds,
    VeryHardTrim,
    Welcome,
)
from valvewise.kb.language.pyknow import MATCH, TEST, L, Rule
from valvewise.kb.language.rulebook import DUTY, explained
from valvewise.kb.rules.applications.verbs import DutyRuleSet
from valvewise.kb.rules.patterns import HOT_FOR_SULFUR
from valvewise.kb.tables.materials import too_cold_for

# Trims come in steps of Cv, so the nearest above the usual margin may be this much larger.
_NEXT_TRIM = 1.15
_WINTER = ZERO_CELSIUS  # typical, of gas that has stood in a closed branch
_RELIEF = Duty(L(Application.FLARE) | L(Application.VENT) | L(Application.DEPRESSURING))


class OilAndGasRules(DutyRuleSet):
    @explained(
        "duty.anti_surge",
        Topic.STYLE,
        sources.DUTIES,
        msg("An anti-surge valve is linear, fails open, shuts off to class V, and opens in about two seconds."),
    )
    @Rule(Duty(Application.COMPRESSOR_ANTI_SURGE), Thresholds(anti_surge_stroke_time=MATCH.seconds), salience=DUTY)
    def anti_surge_duty(self, seconds: float) -> None:
        self._tight(msg("gas that leaks past it is compressed twice"))
        self._quick(seconds, msg("it must open before the compressor surges"))
        self._fails(FailAction.OPEN)
        self._favour(
            (Style.GLOBE, Style.ANGLE),
            msg("An anti-surge valve is a globe or an angle, for its quiet trim and its speed."),
        )
        self._characteristic(
            Characteristic.LINEAR, msg("An anti-surge valve must pass much in its first travel: linear.")
        )

    @explained(
        "duty.anti_surge_margin",
        Topic.CAPACITY,
        sources.DUTIES,
        msg(
            "An anti-surge valve has about twice the Cv of the surge point; with much more, it would choke the compressor."
        ),
    )
    @Rule(
        Duty(Application.COMPRESSOR_ANTI_SURGE),
        Sized(),
        Thresholds(min_surge_margin=MATCH.least, max_surge_margin=MATCH.most, weight_duty=MATCH.points),
    )
    def anti_surge_valve_has_a_margin(self, least: float, most: float, points: float) -> None:
        self.assume(
            "cases",
            msg("the surge points"),
            msg("The cases are taken for points on the compressor's surge line, with no margin in them."),
        )
        band = {"least": float(least), "most": float(most)}
        message = msg("Its rated Cv is {cv_margin} times the surge point's; {least} to {most} is usual.", **band)
        self.require(column("cv_margin") >= least, message)
        self.flag(column("cv_margin") > most * _NEXT_TRIM, Severity.CAUTION, message)
        self.remark(message, (column("cv_margin") >= least) & (column("cv_margin") <= most * _NEXT_TRIM))
        self.penalize("oversize", lambda grid: points * (grid["cv_margin"] / most - 1))

    @explained(
        "duty.relief",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("A valve to a flare or a vent shuts off to class V, and flows only now and then."),
    )
    @Rule(_RELIEF, Fluid(gas=True), salience=DUTY)
    def relief_duty(self) -> None:
        self._tight(msg("what leaks past it is lost, or burnt"))
        self._seldom()
        self._favour(
            (Style.GLOBE, Style.ANGLE, Style.BUTTERFLY),
            msg("A relief to a flare or a vent takes a globe or angle valve; a large one at a low drop, a butterfly."),
        )

    @explained(
        "duty.cold_relief",
        Topic.MATERIAL,
        sources.DUTIES,
        msg("The gas before a closed relief cools to the weather's temperature, and is let down from there."),
    )
    @Rule(
        _RELIEF,
        Fluid(phase=Phase.GAS),
        ColdestOutlet(temperature=MATCH.outlet, cooling=MATCH.cooling),
        TEST(lambda outlet, cooling: len(too_cold_for(_WINTER - cooling)) > len(too_cold_for(outlet))),
    )
    def relief_opens_on_cold_gas(self, cooling: float) -> None:
        if self.work.whole.service.design.min_temperature is None:
            why = msg(
                "Gas that has stood at {winter} before the closed valve leaves it at about {cold}.",
                winter=Show.TEMPERATURE(_WINTER),
                cold=Show.TEMPERATURE(_WINTER - cooling),
            )
            self._exclude(too_cold_for(_WINTER - cooling), why, severity=Severity.QUERY)
            self.caution(msg("{why} The body is chosen for that; check the outlet pipe too.", why=why))

    @explained(
        "duty.depressuring",
        Topic.MATERIAL,
        sources.DUTIES,
        msg("Depressuring chills the vessel, and so the valve, beyond what the first instant shows."),
    )
    @Rule(Duty(Application.DEPRESSURING), salience=DUTY)
    def depressuring_duty(self) -> None:
        self._fails(FailAction.OPEN)
        if self.work.whole.service.design.min_temperature is None:
            self.query(
                msg(
                    "What is the minimum design temperature? The gas in the vessel cools as it empties, so the valve ends colder than any case shows."
                )
            )

    @explained(
        "duty.gassy_letdown",
        Topic.STYLE,
        sources.DUTIES,
        msg("A liquid let down from a separator or a contactor gives off gas."),
    )
    @Rule(
        Duty(
            L(Application.SEPARATOR_LEVEL)
            | L(Application.AMINE_LETDOWN)
            | L(Application.GLYCOL_LETDOWN)
            | L(Application.HOT_SEPARATOR_LETDOWN)
        ),
        Fluid(liquid=True),
        salience=DUTY,
    )
    def gassy_letdown_duty(self) -> None:
        self._carries(Trait.OUTGASSING)
        self._fails(FailAction.CLOSED)
        self.note(
            msg(
                "If the level is lost, gas blows through this valve: the relief of the next vessel must allow for its rated Cv."
            )
        )

    @explained(
        "duty.amine",
        Topic.MATERIAL,
        sources.DUTIES,
        msg("Rich amine is sour unless the data sheet says what it holds."),
    )
    @Rule(Duty(Application.AMINE_LETDOWN), Named(block="fluid", hazards_given=MATCH.given), salience=DUTY)
    def amine_duty(self, given: bool) -> None:
        if not self.all(Holds):
            self.declare(Holds(Medium.AMINE))
        if not given:
            self._carries(Trait.SOUR)

    @explained(
        "duty.glycol",
        Topic.MATERIAL,
        sources.DUTIES,
        msg("Rich glycol is a small, gassy flow across the contactor's whole pressure: it takes a carbide trim."),
    )
    @Rule(Duty(Application.GLYCOL_LETDOWN), salience=DUTY)
    def glycol_duty(self) -> None:
        self.declare(VeryHardTrim())
        self._hard(msg("it throttles a high pressure through a narrow gap"))

    @explained(
        "duty.hydroprocessing",
        Topic.MATERIAL,
        sources.DUTIES,
        msg(
            "The letdown from a hydroprocessing separator carries hydrogen, H₂S and catalyst fines, and shuts off to class V."
        ),
    )
    @Rule(Duty(Application.HOT_SEPARATOR_LETDOWN), Thresholds(weight_duty=MATCH.points), salience=DUTY)
    def hydroprocessing_duty(self, points: float) -> None:
        self._carries(Trait.SOUR)
        if not self.all(Hydrogen):
            self.declare(Hydrogen(1.0))
        self._tight(msg("it holds a reactor's pressure back from a weaker vessel"))
        self.require(~flag("cage"), msg("Catalyst fines would block its cage, or seize the plug in it."))
        self.penalize("style", lambda grid: points * (1 - grid["large_passage"]))

    @explained(
        "duty.choke",
        Topic.STYLE,
        sources.DUTIES,
        msg("A choke is an angle body with the flow over its plug, and a tungsten carbide trim."),
    )
    @Rule(Duty(Application.CHOKE), Thresholds(weight_duty=MATCH.points), salience=DUTY)
    def choke_duty(self, points: float) -> None:
        self.declare(Welcome(Feature.CHOKE), VeryHardTrim(), Erosive())
        self._hard(msg("wells produce sand"))
        self._favour((Style.ANGLE,), msg("A choke is an angle body, with a tungsten carbide trim."))
        self.penalize("style", lambda grid: points * (1 - grid["choke"]))
        self.note(msg("At a wellhead, order it to API 6A; the class given is ASME's nearest."))

    @explained(
        "duty.joule_thomson",
        Topic.STYLE,
        sources.DUTIES,
        msg("A Joule-Thomson valve shuts off to class V, and must bear condensate and hydrates."),
    )
    @Rule(Duty(Application.JOULE_THOMSON), salience=DUTY)
    def joule_thomson_duty(self) -> None:
        self._tight(msg("it stays closed while the expander runs"))
        self._hard(msg("droplets condense in it"))
        self._favour(
            (Style.GLOBE, Style.ANGLE), msg("A Joule-Thomson valve is a globe or an angle, with its stem upright.")
        )

    @explained(
        "duty.gas_letdown",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("A gas pressure reduction locks up when the demand stops."),
    )
    @Rule(Duty(Application.GAS_LETDOWN), salience=DUTY)
    def gas_letdown_duty(self) -> None:
        self._tight(msg("with no demand, a leak would raise the pressure after it"))
        self.note(
            msg(
                "The line after it needs its own protection against overpressure: a monitor, a slam-shut or a relief valve."
            )
        )

    @explained(
        "duty.injection",
        Topic.STYLE,
        sources.DUTIES,
        msg("An injection valve throttles a high pressure, and takes a hard trim."),
    )
    @Rule(Duty(L(Application.WATER_INJECTION) | L(Application.CHEMICAL_INJECTION)), salience=DUTY)
    def injection_duty(self) -> None:
        self._hard(msg("it throttles a high pressure through a narrow gap"))
        self._favour((Style.GLOBE, Style.ANGLE), msg("An injection valve is a globe or an angle."))

    @explained(
        "duty.burner_fuel",
        Topic.STYLE,
        sources.DUTIES,
        msg("A burner's fuel valve fails closed, and needs a wide range."),
    )
    @Rule(Duty(Application.BURNER_FUEL), salience=DUTY)
    def burner_fuel_duty(self) -> None:
        self._fails(FailAction.CLOSED)
        self._favour((Style.GLOBE,), msg("A burner's turndown needs the fine control of a globe valve."))
        self.note(msg("It does not replace the burner's safety shut-off valves."))

    @explained("duty.column_bottoms", Topic.STYLE, sources.DUTIES, msg("A heavy column's bottoms lay down coke."))
    @Rule(Duty(Application.COLUMN_BOTTOMS), *HOT_FOR_SULFUR, salience=DUTY)
    def column_bottoms_duty(self) -> None:
        self._carries(Trait.COKING)
