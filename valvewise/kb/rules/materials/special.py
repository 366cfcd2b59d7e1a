"""Special requirements that a fluid's hazards bring, and whether a bid grants them."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.special import Requirement, grants, is_checked, stroke_time_in
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import FLEXIBLE, ROTARY, Feature, Plug, Seal, Severity, Style, Topic, Trait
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
    Welcome,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule, W
from valvewise.kb.language.rulebook import DECIDE, explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import POISONOUS
from valvewise.kb.tables.materials import COPPER_ALLOYS, IRONS, LININGS, grades_of, stocks_of

_VACUUM_BELOW = 0.9  # of the atmosphere
_BEYOND_STEAM = 250 + ZERO_CELSIUS  # saturated steam at 40 bar
_TRACING = msg("heat tracing of the body and the bonnet")


class SpecialRules(MaterialRuleSet):
    @explained(
        "material.fire_safe_asked", Topic.MATERIAL, sources.DATA_SHEET, msg("A fire-safe design is part of the order.")
    )
    @Rule(Specified(fire_safe=True))
    def fire_safe_is_ordered(self) -> None:
        self.declare(Special(Requirement.FIRE_SAFE, Requirement.FIRE_SAFE.label))

    @explained(
        "material.fire_safe",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fire-safe valve has graphite packing and gaskets."),
    )
    @Rule(Special(Requirement.FIRE_SAFE))
    def fire_safe_needs_graphite(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))
        self._exclude(
            grades_of(*LININGS, *IRONS, *COPPER_ALLOYS), msg("It would fail in a fire."), severity=Severity.QUERY
        )
        self.note(
            msg(
                "Fire-safe: graphite packing and gaskets, a metal back-up to any soft seat, and a fire test certificate."
            )
        )
        self.require(column("packing") != Seal.PTFE, msg("Its PTFE packing is not fire-safe."))

    @explained(
        "material.copper_free",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("An order without copper allows no bronze or Monel."),
    )
    @Rule(Special(Requirement.NO_COPPER))
    def copper_alloys_are_excluded(self) -> None:
        why = msg("It contains copper.")
        self._exclude(grades_of(*COPPER_ALLOYS, Alloy.MONEL), why)
        self._exclude_trim(stocks_of("bronze", "al_bronze", "monel"), why)

    @explained(
        "material.flammable", Topic.MATERIAL, sources.PRACTICE, msg("A flammable fluid may call for a fire-safe valve.")
    )
    @Rule(Has(Trait.FLAMMABLE), NOT(Specified(fire_safe=W())), NOT(Special(Requirement.FIRE_SAFE)), salience=DECIDE)
    def flammable_may_need_fire_safe(self) -> None:
        message = msg("The fluid is flammable: if the valve stands in a fire zone, specify a fire-safe design.")
        if not self._knows(Special, Requirement.LOW_EMISSION):
            also = msg("Emission rules may call for low-emission packing.")
            message = msg("{first} {second}", first=message, second=also)
        self.note(message)
        self.wonder("design.fire_safe", "yes")

    @explained(
        "material.low_emission",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A toxic or sour fluid needs low-emission packing."),
    )
    @Rule(Has(MATCH.trait & POISONOUS))
    def toxic_fluid_must_not_escape(self, trait: Trait) -> None:
        if self._is_gravest(trait, Trait.LETHAL, Trait.TOXIC, Trait.SOUR):
            why = msg("The fluid is {trait}: order live-loaded low-emission packing.", trait=trait)
            self._order(Requirement.LOW_EMISSION, why)

    @explained("style.bellows", Topic.STYLE, sources.PRACTICE, msg("A bellows needs a sliding stem, in a metal body."))
    @Rule(Special(Requirement.BELLOWS))
    def bellows_needs_a_sliding_stem(self) -> None:
        self.flag(
            column("style").is_in(*ROTARY),
            Severity.CAUTION,
            msg("A rotary shaft takes no bellows: it needs double packing with a leak-off instead."),
        )
        self.require(
            ~column("style").is_in(*FLEXIBLE),
            msg("It takes no bellows, and a torn diaphragm or sleeve would let the fluid out."),
        )

    @explained(
        "material.double_packing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A rotary valve is ordered with double packing in place of a bellows."),
    )
    @Rule(Special(Requirement.BELLOWS), Candidate(rotary=True))
    def rotary_shaft_takes_double_packing(self) -> None:
        self.declare(Special("double_packing", msg("double packing with a leak-off in place of the bellows")))

    @explained("material.lethal", Topic.MATERIAL, sources.PRACTICE, msg("A lethal fluid needs a bellows seal."))
    @Rule(Has(Trait.LETHAL))
    def lethal_fluid_needs_bellows(self) -> None:
        self._order(Requirement.BELLOWS, msg("The fluid is lethal: order a bellows seal, with packing behind it."))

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
        self._order(
            Requirement.BELLOWS,
            msg("Hot thermal oil creeps through any packing: order a bellows seal, with packing behind it."),
        )

    @explained(
        "material.jacket",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fluid that sets as it cools needs a steam jacket, or tracing where steam is too cool, and no pockets."),
    )
    @Rule(Has(Trait.SOLIDIFYING), Fluid(liquid=True), Envelope(coldest=MATCH.coldest))
    def what_freezes_is_kept_hot(self, coldest: float) -> None:
        self.declare(Welcome(Feature.LARGE_PASSAGE))
        self.require(~flag("cage"), msg("The fluid would set in its cage."))
        pocket = column("plug").is_in(Plug.BALANCED, Plug.PILOT) & ~flag("cage")
        self.flag(pocket, Severity.CAUTION, msg("The fluid would stand, and may set, above its balanced plug."))
        if coldest > _BEYOND_STEAM:
            self.declare(Special("tracing", _TRACING))
            self.note(msg("The fluid sets as it cools, and is too hot for a steam jacket: order heat tracing."))
        else:
            why = msg("The fluid sets as it cools: order a steam jacket, and a body with no pockets.")
            self._order(Requirement.JACKET, why)

    @explained(
        "material.traced_vapor",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("The vapor of a fluid that sets would do so on any cold wall."),
    )
    @Rule(Has(Trait.SOLIDIFYING), Fluid(liquid=False))
    def what_deposits_is_traced(self) -> None:
        self.declare(Special("tracing", _TRACING))
        self.note(msg("The vapor would condense and set on a cold wall: order heat tracing."))

    @explained("style.jacket", Topic.STYLE, sources.PRACTICE, msg("A jacket is best made with the body."))
    @Rule(Special(Requirement.JACKET))
    def jacket_is_best_built_in(self) -> None:
        self.declare(Welcome(Feature.JACKETED))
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
        if not self._knows(Special, Requirement.VACUUM):
            self._order(Requirement.VACUUM, msg("The outlet is under vacuum: ordinary packing would draw air in."))

    @explained("style.vacuum", Topic.STYLE, sources.PRACTICE, msg("A sleeve does not stand vacuum."))
    @Rule(Special(Requirement.VACUUM))
    def vacuum_collapses_a_sleeve(self) -> None:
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
            granted = None if offered is None else offered <= self._value(StrokeTime) * 1.001
        if granted is False:
            self.reject(msg("It is offered without a requirement: {requirement}.", requirement=words))
        elif granted is None and job is Job.REVIEW:
            self.query(msg("Please confirm this requirement: {requirement}.", requirement=words))
