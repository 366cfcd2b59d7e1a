"""Boilers, steam turbines and their pumps."""

from valvewise.domain.applications import Application
from valvewise.domain.messages import msg
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import GLOBES, Characteristic, FailAction, Style, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Duty, Envelope, Fluid, IntoVessel, Restriction, Thresholds
from valvewise.kb.language.pyknow import MATCH, L, Rule
from valvewise.kb.language.rulebook import DUTY, explained
from valvewise.kb.rules.applications.verbs import DutyRuleSet

_DEAERATED_ABOVE = 100 + ZERO_CELSIUS  # hotter water has come from a deaerator
_SHUT_FOR_LONG = msg("it stays closed against a high drop, and a leak would cut its seat")


class PowerRules(DutyRuleSet):
    @explained(
        "duty.feedwater",
        Topic.STYLE,
        sources.DUTIES,
        msg("Boiler feedwater takes a globe or angle valve, with no cobalt alloy in its trim."),
    )
    @Rule(Duty(Application.FEEDWATER), salience=DUTY)
    def feedwater_duty(self) -> None:
        self._treated_water()
        self._favour(GLOBES, msg("A boiler's level needs the fine control of a globe or angle valve."))

    @explained(
        "duty.pump_recirculation",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("A pump's recirculation valve fails open and, at a high drop, shuts off to class V."),
    )
    @Rule(
        Duty(Application.PUMP_RECIRCULATION),
        Envelope(whole_drop=MATCH.drop, hottest=MATCH.hottest),
        Thresholds(hard_trim_drop=MATCH.severe),
        salience=DUTY,
    )
    def pump_recirculation_duty(self, drop: float, hottest: float, severe: float) -> None:
        self._fails(FailAction.OPEN)
        if drop > severe:
            self._tight(_SHUT_FOR_LONG)
            self._favour((Style.GLOBE, Style.ANGLE), msg("A pump's whole head calls for a globe or angle valve."))
        if hottest > _DEAERATED_ABOVE:
            self._treated_water()

    @explained(
        "duty.spray_water",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("Spray water needs class V, a hard trim without cobalt, and a wide range."),
    )
    @Rule(Duty(Application.SPRAY_WATER), salience=DUTY)
    def spray_water_duty(self) -> None:
        self._treated_water()
        self._tight(msg("water that leaks into hot steam cracks the pipe"))
        self._hard(msg("it works near its seat"))
        self._fails(FailAction.CLOSED)
        self._characteristic(
            Characteristic.EQUAL_PERCENTAGE, msg("Spray water must be metered over a wide range: equal percentage.")
        )

    @explained(
        "duty.turbine_bypass",
        Topic.STYLE,
        sources.both(sources.HANDBOOK, sources.DUTIES),
        msg(
            "A turbine bypass is an angle valve with an expanded outlet, of class V, that strokes in seconds and flows only now and then."
        ),
    )
    @Rule(Duty(Application.TURBINE_BYPASS), Thresholds(bypass_stroke_time=MATCH.seconds), salience=DUTY)
    def turbine_bypass_duty(self, seconds: float) -> None:
        self._tight(msg("steam that leaks past it is lost power"))
        self._seldom()
        self._quick(seconds, msg("it must open before the safety valves lift"))
        self._favour((Style.ANGLE,), msg("A turbine bypass is built as an angle body, with its outlet expanded."))
        self.note(msg("Any desuperheating after the valve is not sized here: order the spray valve with it."))

    @explained(
        "duty.bypass_stages",
        Topic.STYLE,
        sources.DUTIES,
        msg("A turbine bypass holds its stages in its own body, since the spray follows it at once."),
    )
    @Rule(Duty(Application.TURBINE_BYPASS), Restriction(silencer=False), Thresholds(weight_duty=MATCH.points))
    def bypass_holds_its_own_stages(self, points: float) -> None:
        self.note(msg("A plate here must stand upstream of the spray, whose water would crack it."))
        self.penalize("arrangement", lambda grid: points + 0 * grid["size"])

    @explained(
        "duty.flashing_drain",
        Topic.STYLE,
        sources.DUTIES,
        msg(
            "A drain or a blowdown flashes: it takes an angle or eccentric plug valve of class V, on the vessel that receives it."
        ),
    )
    @Rule(
        Duty(L(Application.HEATER_DRAIN) | L(Application.CONDENSER_DUMP) | L(Application.BLOWDOWN)),
        Fluid(liquid=True),
        salience=DUTY,
    )
    def flashing_drain_duty(self) -> None:
        self._tight(msg("a leak would flash across its seat and cut it"))
        self._hard(msg("hot water flashes in it"))
        self.declare(IntoVessel())
        self.note(msg("Mount it as near as can be to the vessel that receives the flow."))
        self._favour(
            (Style.ANGLE, Style.ECCENTRIC_PLUG),
            msg("An angle or eccentric plug valve sends the flashing stream straight out."),
        )

    @explained(
        "duty.sootblower",
        Topic.LEAKAGE,
        sources.DUTIES,
        msg("Sootblower steam cycles often, and must shut off tightly between blows."),
    )
    @Rule(Duty(Application.SOOTBLOWER), salience=DUTY)
    def sootblower_duty(self) -> None:
        self._tight(_SHUT_FOR_LONG)
        self._favour((Style.GLOBE, Style.ANGLE), msg("Frequent thermal cycles call for a globe or angle valve."))

    @explained("duty.steam_letdown", Topic.STYLE, sources.DUTIES, msg("A steam letdown takes a globe or angle valve."))
    @Rule(Duty(Application.STEAM_LETDOWN), salience=DUTY)
    def steam_letdown_duty(self) -> None:
        self._favour(
            (Style.GLOBE, Style.ANGLE), msg("A header's pressure needs the fine control of a globe or angle valve.")
        )

    @explained(
        "duty.heating_steam",
        Topic.STYLE,
        sources.DUTIES,
        msg("Heating steam takes a globe valve of equal percentage, and fails closed."),
    )
    @Rule(Duty(Application.REBOILER_STEAM), salience=DUTY)
    def heating_steam_duty(self) -> None:
        self._fails(FailAction.CLOSED)
        self._favour((Style.GLOBE,), msg("Wet steam at low loads cuts a rotary valve's seal: a globe valve is usual."))
        self._characteristic(
            Characteristic.EQUAL_PERCENTAGE, msg("The pressure in the exchanger rises with its load: equal percentage.")
        )
