"""The bonnet and the ends."""

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import IRON_CLASSES, PRESSURE_CLASSES
from valvewise.domain.special import Requirement
from valvewise.domain.units import BAR, ZERO_CELSIUS
from valvewise.domain.vocabulary import Ends, Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Bonnet,
    Candidate,
    DesignPressure,
    DesignTemperature,
    EndsKind,
    Envelope,
    Has,
    PipeAlloy,
    Rating,
    ServiceTemperatures,
    Special,
    Specified,
    Thresholds,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, P, Rule, W
from valvewise.kb.language.rulebook import DECIDE, explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import WELDED_IN
from valvewise.kb.tables.materials import IRONS, LININGS, MATERIALS, Span, grades_of, welds_to

_AIR_CONDENSES = ZERO_CELSIUS - 200  # well below its dew point, so that liquid nitrogen is left out
_CLAMP_PRESSURE, _CLAMP_SIZE = 25 * BAR, 8  # gauge, and inches: typical


class ConstructionRules(MaterialRuleSet):
    @explained(
        "material.extension_bonnet",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("An extension bonnet keeps the packing away from great heat or cold."),
    )
    @Rule(
        Envelope(hottest=MATCH.hottest),
        ServiceTemperatures(MATCH.span),
        Thresholds(
            extension_bonnet_above=MATCH.most, extension_bonnet_below=MATCH.least, cryogenic_below=MATCH.cryogenic
        ),
        TEST(lambda hottest, span, most, least: hottest > most or span.coldest < least),
    )
    def bonnet_is_extended(self, hottest: float, span: Span, least: float, cryogenic: float) -> None:
        coldest = span.coldest
        bonnet = msg("cryogenic extension bonnet") if coldest < cryogenic else msg("extension bonnet")
        self.declare(Bonnet(bonnet))
        self.note(
            msg(
                "To keep the packing away from {temperature}: {bonnet}.",
                temperature=Show.TEMPERATURE(coldest if coldest < least else hottest),
                bonnet=bonnet,
            )
        )

    @explained(
        "material.vacuum_jacket",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A valve cold enough to liquefy air takes a vacuum jacket."),
    )
    @Rule(Envelope(coldest=P(lambda coldest: coldest < _AIR_CONDENSES)))
    def air_must_not_condense(self) -> None:
        self.declare(Special("vacuum_jacket", msg("vacuum jacket")))
        self.note(msg("Air would condense on the body, as a liquid rich in oxygen: order a vacuum jacket."))
        self.caution(
            msg(
                "So cold a valve is a specialist's: a wrought, impact-tested body, tested cold. Ask makers of cryogenic valves."
            )
        )

    @explained(
        "material.plain_bonnet", Topic.MATERIAL, sources.PRACTICE, msg("Otherwise the bonnet is the standard one.")
    )
    @Rule(DesignTemperature(), NOT(Bonnet()), salience=DECIDE)
    def bonnet_is_standard(self) -> None:
        self.declare(Bonnet(msg("standard bonnet"), standard=True))

    @explained(
        "material.ends",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "Unless specified, ends are flanged, with ring joints in the high classes, or clamped in hygienic service."
        ),
    )
    @Rule(
        Rating(MATCH.pressure_class),
        NOT(Specified(ends=W())),
        Thresholds(ring_joint_from_class=MATCH.ring_joint),
        salience=DECIDE,
    )
    def ends_are_flanged(self, pressure_class: int, ring_joint: int) -> None:
        clamped = self._knows(Has, Trait.HYGIENIC) and pressure_class <= PRESSURE_CLASSES[0]
        facing = msg("ring-joint flanges") if pressure_class >= ring_joint else msg("raised-face flanges")
        facing = msg("flat-face flanges") if pressure_class == IRON_CLASSES[0] else facing
        self.declare(EndsKind(Ends.CLAMP if clamped else Ends.FLANGED))
        self.assume(
            "design.ends", Ends.CLAMP if clamped else facing, msg("Not given: usual for this class and service.")
        )

    @explained(
        "material.small_ends",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Threaded and socket-weld ends stop at their usual size."),
    )
    @Rule(
        Specified(ends=MATCH.ends & (L(Ends.THREADED) | L(Ends.SOCKET_WELD))),
        Candidate(size=MATCH.size),
        Thresholds(max_threaded_size=MATCH.most),
        TEST(lambda size, most: size > most),
    )
    def large_valves_are_not_threaded(self, ends: Ends, size: float, most: float) -> None:
        instead = Ends.FLANGED if ends is Ends.THREADED else Ends.WELDED
        self.declare(EndsKind(instead))
        self.query(
            msg(
                "Are {instead} acceptable? The data sheet asks for {ends}, which are made only up to {most}; this body is {size}.",
                instead=instead,
                ends=ends,
                most=Show.SIZE(most),
                size=Show.SIZE(size),
            )
        )

    @explained(
        "material.weak_ends",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "Threads and clamps do not hold a lethal fluid, nor fit a lined body; a clamp is for low pressures and small sizes."
        ),
    )
    @Rule(
        Specified(ends=MATCH.ends & (L(Ends.THREADED) | L(Ends.CLAMP))),
        Candidate(size=MATCH.size, body=MATCH.body),
        DesignPressure(MATCH.pressure),
    )
    def ends_may_not_hold(self, ends: Ends, size: float, body: object, pressure: float) -> None:
        if self._knows(Has, Trait.LETHAL):
            why = msg("They leak too easily for a lethal fluid.")
        elif body in grades_of(*LININGS):
            why = msg("A lined body is made with flanges.")
        elif ends is Ends.CLAMP and (pressure > _CLAMP_PRESSURE or size > _CLAMP_SIZE):
            limits = {"pressure": Show.GAUGE(_CLAMP_PRESSURE), "size": Show.SIZE(_CLAMP_SIZE)}
            why = msg("They usually stop at about {pressure} and {size}.", **limits)
        else:
            return
        self.query(msg("Are {ends} right? {why}", ends=ends, why=why))

    @explained(
        "material.welded_ends",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A welded body matches the pipe's alloy, or comes with stubs of it, so that the site welds like to like."),
    )
    @Rule(
        WELDED_IN,
        PipeAlloy(MATCH.pipe),
        Candidate(body=MATCH.body & P(MATERIALS.__contains__)),
        TEST(lambda pipe, body: not welds_to(body, pipe)),
    )
    def welded_body_matches_the_pipe(self, pipe: Alloy, body: Grade) -> None:
        self._order(
            Requirement.WELD_STUBS,
            msg(
                "A body of {body} does not match the pipe's {pipe}: the maker must weld on stubs of the pipe's alloy.",
                body=body,
                pipe=pipe,
            ),
        )

    @explained(
        "material.unweldable",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Iron, bronze and lined bodies cannot be welded in."),
    )
    @Rule(WELDED_IN)
    def some_bodies_cannot_be_welded(self) -> None:
        self._exclude(grades_of(*IRONS, Alloy.COPPER_ALLOY, *LININGS), msg("It cannot be welded into the line."))
