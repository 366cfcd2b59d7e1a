"""What a service asks for whatever it is called."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import Show, msg
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import GLOBES, Feature, LeakageClass, Plug, Severity, Style, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Candidate,
    Dense,
    Envelope,
    Erosive,
    Fluid,
    Has,
    Holds,
    Leakage,
    Outgassing,
    Pipe,
    Precaution,
    Preliminary,
    Rating,
    ShutoffDrop,
    Task,
    Thresholds,
    Welcome,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, P, Rule
from valvewise.kb.language.rulebook import ASSUME, DECIDE, explained
from valvewise.kb.rules.applications.verbs import DutyRuleSet
from valvewise.kb.rules.patterns import BEYOND_ONE_STAGE
from valvewise.kb.tables.precautions import Care

# Constructions that are ranked only where the service has a use for them.
_SPECIAL = (Feature.JACKETED, Feature.HYGIENIC, Feature.CHOKE, Feature.DAMPER, Feature.LARGE_PASSAGE)
_BUTTERFLY_CLASS = 300
# Typical: a smaller trim has no room for drilled holes, and is staged by steps on its plug.
_LEAST_DRILLED_CV, _LEAST_DRILLED_SIZE = 0.2, 1


class PhysicsRules(DutyRuleSet):
    @explained(
        "leakage.high_drop",
        Topic.LEAKAGE,
        sources.PRACTICE,
        msg("A valve that closes against a high drop needs class V, whatever it is called."),
    )
    @Rule(
        ShutoffDrop(MATCH.drop),
        NOT(Leakage()),
        Thresholds(
            tight_shutoff_drop=MATCH.most, leakage_class=P(lambda usual: usual.tightness < LeakageClass.V.tightness)
        ),
        TEST(lambda drop, most: drop >= most),
        salience=ASSUME - 1,
    )
    def high_drop_cuts_a_leaking_seat(self, drop: float) -> None:
        self._tight(msg("it closes against {drop}, and a leak would cut its seat", drop=Show.DROP(drop)))

    @explained(
        "style.large_line",
        Topic.STYLE,
        sources.PRACTICE,
        msg("In a large line at a low drop, a butterfly serves for a fraction of the cost and weight of other styles."),
    )
    @Rule(
        Pipe(inlet=MATCH.line),
        Envelope(drop=MATCH.drop),
        Rating(P(lambda pressure_class: pressure_class <= _BUTTERFLY_CLASS)),
        Thresholds(butterfly_from=MATCH.size, low_drop=MATCH.most, weight_duty=MATCH.points),
        NOT(Has(Trait.SLURRY)),
        TEST(lambda line, drop, size, most: line > size and drop <= most),
    )
    def large_lines_take_butterflies(self, size: float, points: float) -> None:
        self.note(
            msg("The line is large and the drop low: from {size}, a butterfly is preferred.", size=Show.SIZE(size))
        )
        self.penalize(
            "style",
            lambda grid: (
                (grid["size"] >= size) * grid["style"].mapped(lambda style: 0 if style is Style.BUTTERFLY else points)
            ),
        )

    @explained(
        "style.cryogenic",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A cryogenic fluid takes a globe valve or, in a large line, a butterfly: neither traps liquid."),
    )
    @Rule(
        Envelope(coldest=MATCH.coldest),
        Pipe(inlet=MATCH.line),
        Thresholds(cryogenic_below=MATCH.least, butterfly_from=MATCH.size),
        TEST(lambda coldest, least: coldest < least),
    )
    def cold_takes_a_globe(self, line: float, size: float) -> None:
        if not self._knows(Has, Trait.OXYGEN):
            self._order(Requirement.DEGREASING, msg("Grease and moisture would freeze in the valve, and seize it."))
        if line > size:
            why = msg("A cryogenic fluid takes a globe or a butterfly valve, with no cavity to trap liquid.")
            self._favour((*GLOBES, Style.BUTTERFLY), why)
        else:
            why = msg("A cryogenic fluid takes a globe valve, with its stem upright and no cavity to trap liquid.")
            self._favour(GLOBES, why)

    @explained(
        "style.pulp", Topic.STYLE, sources.DUTIES, msg("Pulp takes a segmented ball, whose edge shears the fibres.")
    )
    @Rule(Holds(Medium.PULP), Has(Trait.SLURRY))
    def fibres_need_shearing(self) -> None:
        self._favour((Style.SEGMENTED_BALL,), msg("A segmented ball shears the fibres as it closes."))

    @explained(
        "style.pinch",
        Topic.STYLE,
        sources.DUTIES,
        msg("At a low drop, an abrasive or scaling slurry takes a pinch valve."),
    )
    @Rule(
        Holds(Medium.MINERAL_SLURRY),
        Envelope(drop=MATCH.drop),
        Thresholds(low_drop=MATCH.most),
        TEST(lambda drop, most: drop <= most),
    )
    def rubber_outlasts_metal(self) -> None:
        self._favour(
            (Style.PINCH,),
            msg("At so low a drop a rubber sleeve outlasts metal, and sheds scale: a pinch valve is preferred."),
        )

    @explained(
        "style.ore",
        Topic.STYLE,
        sources.DUTIES,
        msg("A mineral slurry packs the space above a balanced plug."),
    )
    @Rule(Holds(Medium.MINERAL_SLURRY))
    def ore_packs_a_balanced_plug(self) -> None:
        balanced = column("plug").is_in(Plug.BALANCED, Plug.PILOT)
        self.flag(balanced, Severity.CAUTION, msg("Solids would pack above its balanced plug, and cut its seal."))

    @explained(
        "style.scaling",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A liquor that scales or crystallizes takes a rotary valve, whose edge scrapes itself clean."),
    )
    @Rule(Precaution(Care.SCALES), Fluid(liquid=True))
    def scale_is_scraped_off(self) -> None:
        self.flag(flag("cage"), Severity.CAUTION, msg("Scale would seize the plug in its cage."))
        self._favour(
            (Style.SEGMENTED_BALL, Style.ECCENTRIC_PLUG, Style.BALL),
            msg("The fluid lays down scale or crystals: a ball or an eccentric plug scrapes itself clean."),
        )

    @explained(
        "style.coking",
        Topic.STYLE,
        sources.DUTIES,
        msg("A fluid that lays down coke needs a hard-faced eccentric plug or angle valve, with no cage."),
    )
    @Rule(Has(Trait.COKING))
    def coke_needs_a_clear_passage(self) -> None:
        self._hard(msg("coke is abrasive"))
        self.require(~flag("cage"), msg("Coke would seize its cage."))
        self._favour(
            (Style.ECCENTRIC_PLUG, Style.ANGLE),
            msg("An eccentric plug or an angle body leaves coke nowhere to settle."),
        )

    @explained(
        "material.outlet_liner",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("An angle body in a very erosive stream takes a hard liner in its outlet."),
    )
    @Rule(Candidate(style=Style.ANGLE), Erosive(), *BEYOND_ONE_STAGE)
    def outlet_needs_a_liner(self) -> None:
        self._order(Requirement.LINER, msg("The jet would wear through the outlet: order a hard, replaceable liner."))

    @explained(
        "material.decompression",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A dense gas soaks into seals, and bursts them when the pressure falls."),
    )
    @Rule(Dense())
    def dense_gas_bursts_seals(self) -> None:
        self._order(
            Requirement.DECOMPRESSION,
            msg("A dense gas soaks into elastomers, and bursts them when the pressure falls."),
        )

    @explained(
        "style.welcome",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A hygienic body or large passages are for the fluids that need them."),
    )
    @Rule(Has(MATCH.trait & (L(Trait.HYGIENIC) | L(Trait.SLURRY) | L(Trait.COKING))))
    def fluid_has_a_use_for_it(self, trait: Trait) -> None:
        self.declare(Welcome(Feature.HYGIENIC if trait is Trait.HYGIENIC else Feature.LARGE_PASSAGE))

    @explained(
        "style.special",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A special construction is ranked only where the service has a use for it."),
    )
    @Rule(Task(Job.SELECT), Preliminary(cv=MATCH.cv), Pipe(inlet=MATCH.line, outlet=MATCH.outlet), salience=DECIDE)
    def special_valves_need_a_reason(self, cv: float, line: float, outlet: float) -> None:
        welcome = {fact[0] for fact in self.all(Welcome)}
        if self.all(Outgassing) or cv < _LEAST_DRILLED_CV or line < _LEAST_DRILLED_SIZE:
            welcome.add(Feature.LARGE_PASSAGE)
        if self._knows(Leakage, LeakageClass.II):
            welcome.add(Feature.DAMPER)
        if outlet <= line:
            self.require(~flag("expanded_outlet"), msg("An expanded outlet is for a line that widens after the valve."))
        for feature in _SPECIAL:
            if feature not in welcome:
                self.require(
                    ~flag(feature.value),
                    msg("This service has no use for its construction: {feature}.", feature=feature),
                )
