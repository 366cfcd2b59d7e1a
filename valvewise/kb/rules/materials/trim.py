"""The trim's material: as hard as the wear demands, and at least as resistant as the body."""

from functools import lru_cache
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Grade, TrimBuild, TrimStock, trim_meant_by
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import FLEXIBLE, Phase, Severity, Topic, Trait, Trim
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Body,
    Candidate,
    ColdestOutlet,
    DesignTemperature,
    Envelope,
    Exposed,
    Fluid,
    HardTrim,
    Has,
    Holds,
    MinTemperature,
    OfferedParts,
    ServiceTemperatures,
    Specified,
    Task,
    Thresholds,
    TrimMaterial,
    UnfitTrim,
    VeryHardTrim,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, Rule, W
from valvewise.kb.language.rulebook import DECIDE, SETTLE, explained
from valvewise.kb.rules.materials.compatibility import attacked_by
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import NOT_FLEXIBLE
from valvewise.kb.tables.compatibility import Compatibility, Wetted
from valvewise.kb.tables.materials import HARD, MATERIALS, SOFT, STOCKS, TOO_SOFT, TRIMS, VERY_HARD, Span, hardness

_COVERINGS = (TrimStock.PFA, TrimStock.PTFE, TrimStock.ELASTOMER)
_PLAIN = (TrimStock.SS316, TrimStock.SS316L)


class _Demand(NamedTuple):
    """What a trim must stand. `least` is the stock that goes with the body."""

    fluid: Compatibility
    temperatures: Span
    unfit: tuple[tuple[tuple[TrimStock, ...], Message], ...]
    hardness: int
    least: TrimStock

    def objection(self, build: TrimBuild) -> Message | None:
        for stock in build.wetted:
            figures = STOCKS[stock]
            why = attacked_by(self.fluid, figures.family, Wetted.TRIM)
            why = why or next((why for stocks, why in self.unfit if stock in stocks), None)
            if not (why or figures.span.holds(*self.temperatures)):
                ends = {"low": Show.TEMPERATURE(figures.span.coldest), "high": Show.TEMPERATURE(figures.span.hottest)}
                why = msg("It is used only from {low} to {high}.", **ends)
            if why:
                return msg("{material} does not serve for the trim. {why}", material=stock, why=why)
        return None

    def unvouched(self, build: TrimBuild) -> tuple[TrimStock, ...]:
        return tuple(each for each in build.wetted if self.fluid.ruling(STOCKS[each].family, Wetted.TRIM) is None)

    def is_lesser(self, build: TrimBuild) -> bool:
        """Than the body, whose alloy may have been chosen for a reason that we do not know."""
        own, least = STOCKS[build.stocks[0]], STOCKS[self.least]
        if self.least in _PLAIN or not self.least_is_metal or own.family == least.family:
            return False
        return (own.rank or 0) < (least.rank or 0)

    @property
    def least_is_metal(self) -> bool:
        return STOCKS[self.least].rank is not None


@lru_cache(maxsize=32)
def _best(demand: _Demand) -> tuple[TrimBuild | None, Message | None]:
    """The first in order of preference of those with the fewest doubts, and what ruled out the usual trim."""

    def doubts(build: TrimBuild) -> tuple[object, ...]:
        own = build.stocks[0]
        other = (
            demand.least is not TrimStock.SS316
            and demand.least_is_metal
            and STOCKS[own].family != STOCKS[demand.least].family
        )
        softer = max(demand.hardness - hardness(build), 0)
        return (
            bool(demand.unvouched(build)),
            demand.is_lesser(build),
            softer,
            other,
            own is not demand.least and own in _PLAIN,
        )

    usual = next(build for build in TRIMS if hardness(build) >= demand.hardness)
    serving = (build for build in TRIMS if not demand.objection(build))
    return min(serving, key=doubts, default=None), demand.objection(usual)


class TrimMaterialRules(MaterialRuleSet):
    @explained(
        "material.hard_for_drop",
        Topic.MATERIAL,
        sources.campo_lopez("9.2.3"),
        msg("A high drop needs a hardened trim."),
    )
    @Rule(
        Envelope(drop=MATCH.drop),
        Thresholds(hard_trim_drop=MATCH.most),
        TEST(lambda drop, most: drop > most * (1 + 1e-9)),
    )
    def high_drop_wears_the_trim(self, drop: float, most: float) -> None:
        self._hard(msg("the drop reaches {drop}, above {limit}", drop=Show.DROP(drop), limit=Show.DROP(most)))

    @explained(
        "material.hard_for_steam",
        Topic.MATERIAL,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("Steam needs a hardened trim, unless it is clean steam."),
    )
    @Rule(Fluid(phase=Phase.STEAM), NOT(Has(Trait.HYGIENIC)))
    def steam_wears_the_trim(self) -> None:
        self._hard(msg("steam cuts soft metal"))

    @explained(
        "material.hard_for_heat",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Hot stainless parts gall unless they are hardened."),
    )
    @Rule(
        Envelope(hottest=MATCH.hottest),
        Thresholds(hard_trim_temperature=MATCH.most),
        TEST(lambda hottest, most: hottest > most),
    )
    def heat_galls_the_trim(self, hottest: float) -> None:
        self._hard(msg("plain stainless steel galls at {temperature}", temperature=Show.TEMPERATURE(hottest)))

    @explained(
        "material.hard_for_droplets",
        Topic.MATERIAL,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("Flashing and two-phase flow need a hardened trim."),
    )
    @Rule(Fluid(mixture=True))
    def droplets_wear_the_trim(self) -> None:
        self._hard(msg("fast droplets erode it"))

    @explained("material.hard_for_solids", Topic.MATERIAL, sources.PRACTICE, msg("Solids need a hardened trim."))
    @Rule(Has(Trait.SLURRY))
    def solids_wear_the_trim(self) -> None:
        self._hard(msg("the fluid carries solids"))

    @explained(
        "material.hard_for_cavitation",
        Topic.MATERIAL,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("A trim that cavitates, or is made to control cavitation, is hardened."),
    )
    @Rule(
        Candidate(cavitating=MATCH.cavitating, trim=MATCH.trim),
        Fluid(gassy=False),
        TEST(lambda cavitating, trim: cavitating or trim is Trim.ANTI_CAVITATION),
    )
    def cavitation_wears_the_trim(self) -> None:
        self._hard(msg("cavitation pits soft metal"))

    @explained(
        "material.abrasion",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Sand or ore, or any grit at a high drop, needs tungsten carbide or ceramic."),
    )
    @Rule(
        Has(Trait.SLURRY),
        NOT(Holds(Medium.PULP)),
        NOT(Holds(Medium.FOOD)),
        Exposed(MATCH.fluid),
        Envelope(drop=MATCH.drop),
        Thresholds(abrasive_drop=MATCH.most),
        TEST(lambda fluid, drop, most: drop > most or Medium.MINERAL_SLURRY in fluid.exposure.media),
    )
    def grit_cuts_hard_facing(self) -> None:
        self.declare(VeryHardTrim())
        self.note(msg("The solids would cut an ordinary hard facing: the trim is of tungsten carbide or ceramic."))

    @explained(
        "material.temperatures",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Trim and soft parts stand the design temperatures, and the outlet's."),
    )
    @Rule(MinTemperature(MATCH.coldest), DesignTemperature(MATCH.hottest))
    def parts_meet_these_temperatures(self, coldest: float, hottest: float) -> None:
        outlets = (fact["temperature"] for fact in self.all(ColdestOutlet))
        self.declare(ServiceTemperatures(Span(min((coldest, *outlets)), hottest)))

    def _demand(self, valve: Candidate, fluid: Compatibility, temperatures: Span) -> _Demand:
        unfit = tuple(
            sorted(
                ((fact[0], fact["why"]) for fact in self.all(UnfitTrim)), key=lambda pair: (pair[0], pair[1].template)
            )
        )
        needed = VERY_HARD if self.all(VeryHardTrim) else HARD if self.all(HardTrim) else SOFT
        least = MATERIALS[valve["body"]].trim if valve["body"] in MATERIALS else TrimStock.SS316
        if STOCKS[least].rank is not None and valve["style"] not in FLEXIBLE and not valve["lined"]:
            unfit += ((_COVERINGS, msg("It is only a covering, for the plug or disc of a lined valve.")),)
        if valve["trim"] is not Trim.STANDARD:
            unfit += (((TrimStock.CERAMIC,), msg("It cannot be drilled, or cut into stages.")),)
        return _Demand(fluid, temperatures, unfit, needed, least)

    def _adopt(self, build: TrimBuild, demand: _Demand, *, judged: bool, soft: Severity = Severity.CAUTION) -> None:
        """Declare the trim, with whatever stays in doubt about it."""
        self.declare(TrimMaterial(build.label, hardened=hardness(build) > SOFT, build=build))
        if judged and (silent := demand.unvouched(build)):
            self.query(
                msg("Does a trim of {material} suit this fluid? Nothing in our tables vouches for it.", material=silent)
            )
        if hardness(build) < demand.hardness:
            self.report(soft if hardness(build) == SOFT else Severity.CAUTION, TOO_SOFT.filled(material=build.label))

    @explained(
        "material.trim_offered",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("A trim that a vendor or the user states must stand the fluid, the temperatures and the wear."),
    )
    @Rule(
        AS.valve << Candidate(),
        OfferedParts(trim=MATCH.text),
        Exposed(MATCH.fluid, judged=MATCH.judged),
        ServiceTemperatures(MATCH.temperatures),
        salience=DECIDE + 2,
    )
    def offered_trim_is_checked(
        self, valve: Candidate, text: str, fluid: Compatibility, judged: bool, temperatures: Span
    ) -> None:
        build, demand = trim_meant_by(text), self._demand(valve, fluid, temperatures)
        if build is None:
            self.declare(TrimMaterial(msg("{text}", text=text), hardened=False))
            self.query(
                msg('We do not know the trim material "{text}". Please give its grade or its UNS number.', text=text)
            )
            return
        self._adopt(
            build, demand, judged=judged, soft=Severity.DEVIATION if _best_is_hard(demand) else Severity.CAUTION
        )
        if why := demand.objection(build):
            self.reject(why)
        elif demand.is_lesser(build) and not judged:
            self.query(
                msg("Does a trim of {material} suit this fluid? It resists less than the body.", material=build.label)
            )
        for wanted in (fact["trim_material"] for fact in self.all(Specified) if "trim_material" in fact):
            families = {STOCKS[each].family for each in build.wetted}
            if not demand.objection(wanted) and not families >= {STOCKS[each].family for each in wanted.wetted}:
                self.reject(
                    msg(
                        "The trim is of {material}; the data sheet specifies {wanted}.",
                        material=build.label,
                        wanted=wanted.label,
                    )
                )

    @explained(
        "material.trim_specified",
        Topic.MATERIAL,
        sources.DATA_SHEET,
        msg("A trim material on the data sheet stands, unless the fluid or the temperatures forbid it."),
    )
    @Rule(
        AS.valve << Candidate(),
        Specified(trim_material=MATCH.build),
        Exposed(MATCH.fluid, judged=MATCH.judged),
        ServiceTemperatures(MATCH.temperatures),
        NOT(TrimMaterial()),
        salience=DECIDE + 1,
    )
    def trim_is_as_specified(
        self, valve: Candidate, build: TrimBuild, fluid: Compatibility, judged: bool, temperatures: Span
    ) -> None:
        demand = self._demand(valve, fluid, temperatures)
        if why := demand.objection(build):
            self.query(
                msg(
                    "Is the specified trim, {material}, right? It is not followed. {why}", material=build.label, why=why
                )
            )
        else:
            self._adopt(build, demand, judged=judged)

    @explained(
        "material.trim_lined",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A lined valve's plug or disc is covered like its body."),
    )
    @Rule(
        Candidate(body=MATCH.body & (L(Grade.PFA_LINED) | L(Grade.PTFE_LINED)), style=NOT_FLEXIBLE),
        NOT(TrimMaterial()),
        salience=DECIDE,
    )
    def lined_trim_is_covered(self, body: Grade) -> None:
        build = TrimBuild((MATERIALS[body].trim,))
        self.declare(TrimMaterial(msg("steel covered with {lining}", lining=build.label), hardened=False, build=build))
        if self.all(HardTrim):
            self.caution(msg("This service calls for a hard trim, and a lining is soft: ask for ceramic inserts."))

    @explained(
        "material.trim",
        Topic.MATERIAL,
        sources.both(sources.COMPATIBILITY, sources.PRACTICE),
        msg(
            "Take the most usual trim that suits the fluid, resists as well as the body, and is as hard as the service calls for."
        ),
    )
    @Rule(
        AS.valve << Candidate(style=NOT_FLEXIBLE),
        Exposed(MATCH.fluid, judged=MATCH.judged),
        ServiceTemperatures(MATCH.temperatures),
        NOT(TrimMaterial()),
        salience=DECIDE - 1,
    )
    def trim_is_the_plainest_that_serves(
        self, valve: Candidate, fluid: Compatibility, judged: bool, temperatures: Span
    ) -> None:
        demand = self._demand(valve, fluid, temperatures)
        build, why_not_usual = _best(demand)
        if build is None:
            self.declare(TrimMaterial(msg("a special material"), hardened=False))
            self.query(
                msg("What can the trim be made of? No material in our tables stands this fluid at these temperatures.")
            )
            return
        self._adopt(build, demand, judged=judged)
        if why_not_usual:
            self.note(msg("{why} The trim is of {material} instead.", why=why_not_usual, material=build.label))

    @explained(
        "material.trim_unstated",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A bid states its trim material wherever a maker's usual stainless trim would not do."),
    )
    @Rule(
        Task(Job.REVIEW),
        Candidate(),
        Body(MATCH.body),
        Exposed(MATCH.fluid),
        TrimMaterial(MATCH.material, build=MATCH.build),
        NOT(OfferedParts(trim=W())),
        salience=SETTLE,
    )
    def trim_is_stated(self, material: Message, build: TrimBuild, body: Grade, fluid: Compatibility) -> None:
        specified = any("trim_material" in fact for fact in self.all(Specified))
        usual = (TrimStock.SS316, TrimStock.ALLOY_6) if hardness(build) > SOFT else (TrimStock.SS316,)
        attacked = any(fluid.attacks(STOCKS[each].family, Wetted.TRIM) for each in usual)
        if specified or attacked or self.all(UnfitTrim) or self.all(VeryHardTrim) or MATERIALS[body].trim not in _PLAIN:
            self.query(msg("Please state the trim material; this service takes {material}.", material=material))
        else:
            self.note(
                msg(
                    "The bid does not state its trim material, which was not checked. Order it as {material}.",
                    material=material,
                )
            )


def _best_is_hard(demand: _Demand) -> bool:
    """A soft trim is a fault only where a hard one could be had."""
    best, _ = _best(demand)
    return best is not None and hardness(best) > SOFT
