"""What an interview tries before it leaves a question out: the answers that would not surprise an engineer."""

from valvewise.domain.applications import Application
from valvewise.domain.materials import Alloy
from valvewise.domain.messages import Show, msg
from valvewise.domain.quantities import DN_OF_NPS
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import Function, Phase, Topic
from valvewise.kb.language.facts import (
    Case,
    Defaulted,
    Duty,
    Envelope,
    Fluid,
    Intermittent,
    Named,
    Pipe,
    Rating,
    Specified,
    Typical,
    Use,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, Rule, W
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained

_PRACTICE = msg("Common practice; the answers that are tried are typical ones")
_ALLOY_PIPE_FROM = ZERO_CELSIUS + 370
_SAME_TEMPERATURE = 2.0  # K: closer than this, one vapor pressure serves two cases
_HEAVY_WALL_FROM = 600  # class


class OpenQuestionRules(RuleSet):
    @explained(
        "data.open_properties",
        Topic.DATA,
        _PRACTICE,
        msg(
            "A plant's own fluid may be 10 % lighter or heavier than its family's typical one, and differ more in the rest."
        ),
    )
    @Rule(Typical(MATCH.field))
    def typical_figures_may_be_off(self, field: str) -> None:
        duty, (block, _, name) = self.work.whole.duties[0], field.rpartition(".")
        liquid, gas = duty.liquid, duty.gas
        if name == "density" and liquid and block == "fluid":
            self.wonder("fluid.specific_gravity", *(Show.DENSITY(liquid.density * each) for each in (0.9, 1.1)))
        elif name == "viscosity" and liquid and liquid.viscosity:
            self.wonder(field, Show.VISCOSITY(5 * liquid.viscosity))
        elif name == "vapor_pressure" and liquid and liquid.vapor_pressure:
            highest = 0.98 * min(each.p1 for each in self.work.whole.duties)
            # A liquid that releases gas may be at its bubble point.
            higher = highest if duty.released else min(3 * liquid.vapor_pressure, highest)
            self.wonder(field, Show.ABSOLUTE(higher), Show.ABSOLUTE(0.3 * liquid.vapor_pressure))
        elif name == "molar_mass" and gas and gas.molar_mass:
            self.wonder(field, *(Show.NUMBER(gas.molar_mass * each) for each in (0.85, 1.2)))

    @explained(
        "data.open_figures",
        Topic.DATA,
        _PRACTICE,
        msg("A fluid that no table has may be viscous, and a gas far from ideal."),
    )
    @Rule(Named(block=MATCH.block, known=False), Defaulted(MATCH.field), Envelope(p1=MATCH.p1))
    def unknown_figures_may_be_off(self, block: str, field: str, p1: float) -> None:
        plausible: dict[str, tuple[object, ...]] = {
            "viscosity": (Show.VISCOSITY(2e-4),),
            "critical_pressure": (Show.ABSOLUTE(30e5), Show.ABSOLUTE(220e5)),
            "specific_heat_ratio": (1.1, 1.4),
            "compressibility": (0.8 if p1 > 10e5 else 0.95,),
        }
        if answers := plausible.get(field.removeprefix(f"{block}.")):
            self.wonder(field, *answers)

    @explained(
        "data.open_traits",
        Topic.DATA,
        _PRACTICE,
        msg("The name of a family of fluids does not tell whether this one is sour, toxic or dirty."),
    )
    @Rule(Named(block="fluid", known=True, solution=False, hazards_given=False), Fluid(water=False))
    def a_family_may_have_more_traits(self) -> None:
        if not self.work.whole.identities[0].is_exact:
            self.wonder("fluid.traits")

    @explained(
        "data.open_vapor_pressure",
        Topic.DATA,
        _PRACTICE,
        msg("A vapor pressure holds at one temperature: a case at another has its own."),
    )
    @Rule(
        Fluid(liquid=True),
        Envelope(hottest=MATCH.hottest, coldest=MATCH.coldest),
        TEST(lambda hottest, coldest: hottest - coldest > _SAME_TEMPERATURE),
        salience=DECIDE,
    )
    def other_temperatures_boil_elsewhere(self) -> None:
        whole, temperatures = self.work.whole, {case["name"]: case["temperature"] for case in self.all(Case)}
        for index, name in enumerate(whole.case_order if whole.service.fluid.vapor_pressure else ()):
            first = temperatures.get(whole.case_order[0], 0.0)
            if abs(temperatures.get(name, first) - first) > _SAME_TEMPERATURE:
                self.wonder(f"cases[{index}].vapor_pressure")

    @explained(
        "data.open_outlet",
        Topic.DATA,
        _PRACTICE,
        msg("After a valve in which the fluid expands, the pipe is often up to three times as wide."),
    )
    @Rule(
        Defaulted("pipe.outlet"),
        Pipe(inlet=MATCH.inlet),
        Fluid(gas=MATCH.gas, mixture=MATCH.mixture),
        TEST(lambda gas, mixture: gas or mixture),
    )
    def the_outlet_may_be_larger(self, inlet: float) -> None:
        sizes = {min((size for size in DN_OF_NPS if size >= inlet * each), default=max(DN_OF_NPS)) for each in (1.5, 3)}
        self.wonder("pipe.outlet", *map(Show.SIZE, sorted(sizes)))

    @explained(
        "data.open_schedule",
        Topic.DATA,
        _PRACTICE,
        msg("A line for gas, or above class 150, often has a thicker wall than the usual one."),
    )
    @Rule(
        Defaulted("pipe.schedule"),
        Rating(MATCH.rating),
        Fluid(gas=MATCH.gas),
        TEST(lambda rating, gas: gas or rating > 150),
    )
    def the_wall_may_be_thicker(self, rating: int) -> None:
        self.wonder("pipe.schedule", "80", *(["160"] if rating >= _HEAVY_WALL_FROM else []))

    @explained(
        "data.open_pipe_material",
        Topic.DATA,
        _PRACTICE,
        msg(
            "A line may be stainless unless it carries water or steam, and of alloy steel where those are hot or flash."
        ),
    )
    @Rule(
        Fluid(water=MATCH.water, mixture=MATCH.mixture),
        Envelope(hottest=MATCH.hottest),
        NOT(Pipe(material=W())),
        NOT(Specified(material=W())),
        TEST(lambda water, mixture, hottest: not water or mixture or hottest > _ALLOY_PIPE_FROM),
    )
    def the_pipe_may_be_better(self, water: bool, hottest: float) -> None:
        for_heat = [Alloy.CHROME_9] if hottest > self.work.policy.sulfidation_above else []
        self.wonder("pipe.material", *([Alloy.CHROME_MOLY] if water else [Alloy.STAINLESS, *for_heat]))

    @explained(
        "data.open_intermittent",
        Topic.DATA,
        _PRACTICE,
        msg("A gas valve whose duty is not known may open only now and then, and so run faster."),
    )
    @Rule(
        Fluid(phase=L(Phase.GAS) | L(Phase.STEAM)),
        NOT(Duty()),
        NOT(Intermittent()),
        salience=DECIDE,
    )
    def the_flow_may_be_seldom(self) -> None:
        self.wonder("intermittent", "yes")

    @explained(
        "data.open_function",
        Topic.DATA,
        _PRACTICE,
        msg("A water coil is as often served by a three-way valve as by a two-way one."),
    )
    @Rule(Duty(Application.HEATING_COIL), Fluid(liquid=True), Use(function=Function.THROTTLING))
    def a_coil_may_take_three_ways(self) -> None:
        self.wonder("function", Function.MIXING)
