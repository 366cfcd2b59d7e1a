"""What the data sheet leaves out: an assumption where one is safe, and otherwise a question."""

from valvewise.domain.applications import Application
from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.messages import Show, msg
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import LeakageClass, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    AirSupply,
    DesignPressure,
    DesignTemperature,
    Duty,
    Envelope,
    Fluid,
    Leakage,
    MinTemperature,
    NoiseLimit,
    ShutoffDrop,
    System,
    Thresholds,
    Use,
    Vent,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, P, Rule, W
from valvewise.kb.language.rulebook import ASSUME, RuleSet, explained

_DEFAULT = msg("Not given: the default of this study.")
_ORDINARY_WATER = 40e5, ZERO_CELSIUS + 100  # Pa and K
_IN_THE_SUN = ZERO_CELSIUS + 65  # a usual design temperature, however cold the line runs
# Duties whose outlet is near atmospheric pressure, but not open to it.
_ENCLOSED = L(Application.FLARE) | L(Application.TANK_BLANKETING) | L(Application.BURNER_FUEL) | L(Application.FLUE_GAS)


class DataRules(RuleSet):
    def _wonder_unless_ordinary(self, field: str, *plausible: object) -> None:
        """On cold water at a moderate pressure, plants keep to the usual shut-off and noise limits."""
        whole, (pressure, temperature) = self.work.whole, _ORDINARY_WATER
        if not whole.is_water or any(
            duty.gas or duty.p1 > pressure or duty.temperature > temperature for duty in whole.duties
        ):
            self.wonder(field, *plausible)

    @explained(
        "data.design_pressure",
        Topic.DATA,
        sources.PRACTICE,
        msg("Without a design pressure, take the highest inlet pressure plus a margin."),
    )
    @Rule(
        Envelope(p1=MATCH.p1),
        NOT(DesignPressure()),
        Thresholds(design_pressure_margin=MATCH.margin, design_pressure_allowance=MATCH.least),
        salience=ASSUME,
    )
    def design_pressure_follows_the_cases(self, p1: float, margin: float, least: float) -> None:
        pressure = max(p1, 0) + max(p1 * margin, least)
        self.declare(DesignPressure(pressure))
        reason = msg(
            "Not given: the highest p1 plus {margin}, and at least {least} more.",
            margin=Show.PERCENT(margin),
            least=Show.DROP(least),
        )
        self.assume("design.pressure", Show.GAUGE(pressure), reason)
        self.wonder("design.pressure", Show.GAUGE(max(pressure, 2 * p1)), Show.GAUGE(max(1.02 * p1, 1e4)))

    @explained(
        "data.design_temperature",
        Topic.DATA,
        sources.PRACTICE,
        msg("Without a design temperature, take the hottest case plus a margin."),
    )
    @Rule(
        Envelope(hottest=MATCH.hottest),
        NOT(DesignTemperature()),
        Thresholds(design_temperature_allowance=MATCH.margin),
        salience=ASSUME,
    )
    def design_temperature_follows_the_cases(self, hottest: float, margin: float) -> None:
        self.declare(DesignTemperature(hottest + margin))
        reason = msg("Not given: the hottest case, {hottest}, with a margin.", hottest=Show.TEMPERATURE(hottest))
        self.assume("design.temperature", Show.TEMPERATURE(hottest + margin), reason)
        higher = max(hottest + margin + 30, _IN_THE_SUN)
        self.wonder("design.temperature", Show.TEMPERATURE(higher), Show.TEMPERATURE(hottest + 3))

    @explained(
        "data.min_temperature",
        Topic.DATA,
        sources.PRACTICE,
        msg("Without a minimum design temperature, take the coldest case."),
    )
    @Rule(Envelope(coldest=MATCH.coldest), NOT(MinTemperature()), salience=ASSUME)
    def min_temperature_follows_the_cases(self, coldest: float) -> None:
        self.declare(MinTemperature(coldest))
        reason = msg("Not given: the coldest case. Winter and depressurizing are not allowed for.")
        self.assume("design.min_temperature", Show.TEMPERATURE(coldest), reason)
        if not self.work.whole.is_water:
            self.wonder("design.min_temperature", Show.TEMPERATURE(max(coldest - 30, 2)))

    @explained(
        "data.temperature",
        Topic.DATA,
        sources.PRACTICE,
        msg("Ask for the operating temperature when no case gives it."),
    )
    @Rule(Fluid(temperature_known=False))
    def temperature_is_needed(self) -> None:
        self.query(msg("What is the operating temperature? Properties, rating and materials rest on the one assumed."))

    @explained(
        "data.shutoff_drop",
        Topic.DATA,
        sources.PRACTICE,
        msg("Without a shut-off drop, close against the highest inlet pressure."),
    )
    @Rule(Envelope(p1=MATCH.p1, whole_drop=MATCH.drop), NOT(ShutoffDrop()), salience=ASSUME)
    def shutoff_drop_follows_the_cases(self, p1: float, drop: float) -> None:
        self.declare(ShutoffDrop(max(p1, drop)))
        self.assume(
            "shutoff.pressure_drop", Show.DROP(max(p1, drop)), msg("Not given: the highest p1, with the outlet vented.")
        )
        # From a line that stays full to a pump's dead head
        self._wonder_unless_ordinary(
            "shutoff.pressure_drop", Show.DROP(1.25 * max(p1, drop)), Show.DROP(max(1.01 * drop, p1 / 2))
        )

    @explained(
        "data.shutoff_below_flowing",
        Topic.DATA,
        sources.PRACTICE,
        msg("A closed valve sees at least the largest flowing drop."),
    )
    @Rule(
        Envelope(whole_drop=MATCH.drop), ShutoffDrop(MATCH.shutoff), TEST(lambda drop, shutoff: shutoff < drop * 0.999)
    )
    def shutoff_drop_is_too_low(self, drop: float, shutoff: float) -> None:
        self.query(
            msg(
                "Is the shut-off drop right? {shutoff} is below the flowing drop of {drop}, which the actuator is sized for instead.",
                shutoff=Show.DROP(shutoff),
                drop=Show.DROP(drop),
            )
        )

    @explained(
        "data.leakage_class",
        Topic.DATA,
        sources.PRACTICE,
        msg("Unless another is asked for, the leakage class is the study's default."),
    )
    @Rule(Thresholds(leakage_class=MATCH.usual), NOT(Leakage()), salience=ASSUME - 2)
    def leakage_class_is_the_usual_one(self, usual: LeakageClass) -> None:
        self.declare(Leakage(usual))
        self.assume("shutoff.leakage_class", usual, _DEFAULT)
        self._wonder_unless_ordinary("shutoff.leakage_class", LeakageClass.V)

    @explained(
        "data.noise_limit",
        Topic.DATA,
        sources.campo_lopez("9.2.3"),
        msg("Unless another is asked for, the noise limit is the study's default."),
    )
    @Rule(Thresholds(noise_limit=MATCH.usual), NOT(NoiseLimit()), salience=ASSUME)
    def noise_limit_is_the_usual_one(self, usual: float) -> None:
        self.declare(NoiseLimit(usual))
        self.assume("noise_limit", Show.NOISE(usual), _DEFAULT)
        self._wonder_unless_ordinary("noise_limit", Show.NOISE(usual - 3), Show.NOISE(usual + 5))

    @explained(
        "data.air_supply",
        Topic.DATA,
        sources.PRACTICE,
        msg("Unless it is given, the lowest air supply is the study's default."),
    )
    @Rule(Thresholds(air_supply=MATCH.usual), NOT(AirSupply()), salience=ASSUME)
    def air_supply_is_the_usual_one(self, usual: float) -> None:
        self.declare(AirSupply(usual))
        self.assume("air_supply", Show.GAUGE(usual), _DEFAULT)

    @explained(
        "data.vent",
        Topic.DATA,
        sources.PRACTICE,
        msg("A gas let down to atmospheric pressure is taken as a vent, unless the data sheet says otherwise."),
    )
    @Rule(Fluid(liquid=False), Use(to_atmosphere=True), NOT(Use(vent=W())), NOT(Duty(_ENCLOSED)))
    def gas_to_atmosphere_is_a_vent(self) -> None:
        self.declare(Vent(False))
        self.assume("vent", msg("yes"), msg("Not given: every p2 is atmospheric."))
        self.wonder("vent", "no")

    @explained(
        "data.dead_head",
        Topic.DATA,
        sources.PRACTICE,
        msg("The design pressure and the shut-off drop cover what the described system puts on the closed valve."),
    )
    @Rule(
        System(MATCH.curve & P(lambda curve: not curve.fitted)),
        Envelope(p1=MATCH.p1),
        DesignPressure(MATCH.design),
        ShutoffDrop(MATCH.shutoff),
        TEST(lambda curve, p1, design, shutoff: p1 > design or curve.shut_drop > shutoff * 1.001),
    )
    def closed_valve_sees_more(self, curve: SystemCurve, p1: float) -> None:
        self.query(
            msg(
                "Are the design pressure and the shut-off drop right? With the valve closed, the system gives {p1} before it and {drop} across it.",
                p1=Show.GAUGE(p1),
                drop=Show.DROP(curve.shut_drop),
            )
        )
