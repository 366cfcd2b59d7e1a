"""Special requirements that a fluid's hazards bring, and whether a bid grants them."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.special import Requirement, grants, is_checked, stroke_time_in
from valvewise.domain.vocabulary import ROTARY, Seal, Severity, Style, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Candidate,
    Envelope,
    Fluid,
    Has,
    Holds,
    OfferedParts,
    PackingKind,
    Special,
    Specified,
    StrokeTime,
    Task,
    Thresholds,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, Rule, W
from valvewise.kb.language.rulebook import explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.tables.materials import (
    COPPER_ALLOYS,
    IRONS,
    LININGS,
    grades_of,
)

_VACUUM_BELOW = 0.9  # of the atmosphere


class SpecialRules(MaterialRuleSet):
    @explained(
        "material.fire_safe",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fire-safe valve has graphite packing and gaskets."),
    )
    @Rule(Specified(fire_safe=True))
    def fire_safe_needs_graphite(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))
        self._exclude(
            grades_of(*LININGS, *IRONS, *COPPER_ALLOYS), msg("It would fail in a fire."), severity=Severity.QUERY
        )
        self._order(
            Requirement.FIRE_SAFE,
            msg(
                "Fire-safe: graphite packing and gaskets, a metal back-up to any soft seat, and a fire test certificate."
            ),
        )
        self.require(column("packing") != Seal.PTFE, msg("Its PTFE packing is not fire-safe."))

    @explained(
        "material.flammable", Topic.MATERIAL, sources.PRACTICE, msg("A flammable fluid may call for a fire-safe valve.")
    )
    @Rule(Has(Trait.FLAMMABLE), NOT(Specified(fire_safe=W())))
    def flammable_may_need_fire_safe(self) -> None:
        self.note(
            msg(
                "The fluid is flammable: if the valve stands in a fire zone, specify a fire-safe design. Emission rules may call for low-emission packing."
            )
        )
        self.wonder("design.fire_safe", "yes")

    @explained(
        "material.low_emission",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A toxic or sour fluid needs low-emission packing."),
    )
    @Rule(Has(MATCH.trait & (L(Trait.TOXIC) | L(Trait.SOUR) | L(Trait.LETHAL))))
    def toxic_fluid_must_not_escape(self, trait: Trait) -> None:
        self._order(
            Requirement.LOW_EMISSION, msg("The fluid is {trait}: order live-loaded low-emission packing.", trait=trait)
        )

    def _seal_the_stem(self, why: Message) -> None:
        self._order(Requirement.BELLOWS, why)
        self.flag(
            column("style").is_in(*ROTARY),
            Severity.CAUTION,
            msg("A rotary shaft takes no bellows: it needs double packing with a leak-off instead."),
        )

    @explained("material.lethal", Topic.MATERIAL, sources.PRACTICE, msg("A lethal fluid needs a bellows seal."))
    @Rule(Has(Trait.LETHAL))
    def lethal_fluid_needs_bellows(self) -> None:
        self._seal_the_stem(msg("The fluid is lethal: order a bellows seal, with packing behind it."))

    @explained(
        "material.thermal_oil",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Hot thermal oil creeps through packing, and can ignite: it needs a bellows seal."),
    )
    @Rule(
        Holds(Medium.THERMAL_OIL),
        Envelope(hottest=MATCH.hottest),
        Thresholds(hot_oil_above=MATCH.most),
        TEST(lambda hottest, most: hottest > most),
    )
    def thermal_oil_needs_bellows(self) -> None:
        self._seal_the_stem(
            msg("Hot thermal oil creeps through any packing: order a bellows seal, with packing behind it.")
        )

    @explained(
        "material.jacket",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fluid that sets as it cools needs a steam jacket, and no pockets."),
    )
    @Rule(Has(Trait.SOLIDIFYING), Fluid(liquid=True))
    def what_freezes_is_kept_hot(self) -> None:
        self._order(
            Requirement.JACKET, msg("The fluid sets as it cools: order a steam jacket, and a body with no pockets.")
        )
        self.require(~flag("cage"), msg("The fluid would set in its cage."))
        self.flag(
            ~flag("jacketed"),
            Severity.CAUTION,
            msg("It is not listed with a jacket: it needs a bolt-on one, which heats less evenly."),
        )

    @explained(
        "material.hygienic",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A hygienic valve is of low-carbon stainless steel, polished, and drains."),
    )
    @Rule(Has(Trait.HYGIENIC))
    def hygienic_parts_are_polished(self) -> None:
        self._order(
            Requirement.HYGIENIC, msg("Hygienic service: polished wetted parts that drain, with food-grade seals.")
        )
        self._exclude(
            (Grade.CF8M, Grade.CF8, Grade.CF3, Grade.CG8M),
            msg("Hygienic valves are made of 316L."),
            severity=Severity.CAUTION,
        )

    @explained(
        "material.vacuum",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Under vacuum the packing must seal inward, and the body stand full vacuum."),
    )
    @Rule(Envelope(lowest_p2=MATCH.p2), TEST(lambda p2: p2 < _VACUUM_BELOW))
    def vacuum_draws_air_in(self) -> None:
        self._order(Requirement.VACUUM, msg("The outlet is under vacuum: ordinary packing would draw air in."))
        self.flag(column("style") == Style.PINCH, Severity.DEVIATION, msg("Vacuum would collapse its sleeve."))

    @explained("actuator.stroke_order", Topic.ACTUATOR, sources.DATA_SHEET, msg("A stroke time is part of the order."))
    @Rule(StrokeTime(MATCH.seconds))
    def stroke_time_is_ordered(self, seconds: float) -> None:
        self.declare(Special(Requirement.STROKE_TIME, msg("stroke time of {time} at most", time=Show.TIME(seconds))))

    @explained(
        "material.offered_specials",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "A bid grants each special requirement in so many words. Silence is a question, and a refusal a deviation."
        ),
    )
    @Rule(Candidate(), OfferedParts(special=MATCH.text), Special(MATCH.kind, MATCH.words), Task(MATCH.job))
    def bid_grants_each_requirement(self, text: str, kind: str, words: Message, job: Job) -> None:
        if not is_checked(kind):
            return
        granted = grants(text, kind)
        if granted and kind is Requirement.STROKE_TIME:
            offered = stroke_time_in(text)
            granted = None if offered is None else offered <= self.all(StrokeTime)[0][0] * 1.001
        if granted is False:
            self.reject(msg("It is offered without a requirement: {requirement}.", requirement=words))
        elif granted is None and job is Job.REVIEW:
            self.query(msg("Please confirm this requirement: {requirement}.", requirement=words))
