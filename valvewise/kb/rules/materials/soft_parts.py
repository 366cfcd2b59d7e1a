"""Packing, soft seats, diaphragms and sleeves."""

from collections.abc import Iterable

from valvewise.domain.materials import Grade, Polymer, TrimStock
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import Seal, Seat, Severity, Style, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Candidate,
    DesignTemperature,
    Exposed,
    NoPtfe,
    NoSoftSeat,
    PackingKind,
    Precaution,
    SealKind,
    SeatKind,
    ServiceTemperatures,
    SoftPart,
    SoftSeat,
    Thresholds,
    TrimMaterial,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, L, P, Rule
from valvewise.kb.language.rulebook import DECIDE, SETTLE, explained
from valvewise.kb.rules.materials.compatibility import attacked_by
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import NOT_FLEXIBLE
from valvewise.kb.tables.compatibility import GRAPHITE, Compatibility, Wetted
from valvewise.kb.tables.materials import POLYMERS, Span
from valvewise.kb.tables.precautions import Care

_ELASTOMERS = [each for each, figures in POLYMERS.items() if figures.elastomer]


class SoftPartRules(MaterialRuleSet):
    def _polymer(self, among: Iterable[Polymer], fluid: Compatibility, temperatures: Span) -> Polymer | None:
        """The first that stands the temperatures and is not attacked; one that is vouched for comes before the rest."""
        policy = self.work.policy
        ptfe = Span(policy.ptfe_min_temperature, policy.ptfe_max_temperature)
        possible = (
            each
            for each in among
            if (POLYMERS[each].span or ptfe).holds(*temperatures)
            and not fluid.attacks(POLYMERS[each].family, Wetted.SOFT)
        )
        return min(possible, key=lambda each: not fluid.suits(POLYMERS[each].family, Wetted.SOFT), default=None)

    def _ask_unless_vouched(self, fluid: Compatibility, family: str, part: Message) -> None:
        if fluid.ruling(family, Wetted.SOFT) is None:
            self.query(msg("Does {part} suit this fluid? Nothing in our tables vouches for it.", part=part))

    @explained(
        "material.graphite_packing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Outside PTFE's range, the packing is graphite."),
    )
    @Rule(NoPtfe())
    def packing_is_graphite(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))

    @explained(
        "material.ptfe_packing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Within its range, PTFE packing has the least friction."),
    )
    @Rule(DesignTemperature(), NOT(PackingKind()), salience=DECIDE)
    def packing_is_ptfe(self) -> None:
        self.declare(PackingKind(Seal.PTFE))

    @explained(
        "material.ptfe_attacked",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("Where the fluid attacks PTFE, the packing is graphite."),
    )
    @Rule(Exposed(P(lambda fluid: fluid.attacks(POLYMERS[Polymer.PTFE].family, Wetted.SOFT))))
    def attacked_ptfe_is_no_packing(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))
        attacked = (column("packing") == Seal.PTFE) | (column("seal") == Seal.PTFE)
        self.flag(attacked, Severity.DEVIATION, msg("The fluid attacks its PTFE."))

    @explained(
        "material.packing",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("The packing and the plug's seal must suit the fluid too."),
    )
    @Rule(AS.valve << Candidate(), PackingKind(MATCH.usual), Exposed(MATCH.fluid, judged=True), salience=SETTLE)
    def packing_suits_the_fluid(self, valve: Candidate, usual: Seal, fluid: Compatibility) -> None:
        kinds = {valve.get("packing", usual), *(fact[0] for fact in self.all(SealKind))} - {Seal.METAL}
        if self._knows(Precaution, Care.NO_GRAPHITE) and usual is Seal.GRAPHITE:
            kinds.discard(Seal.GRAPHITE)  # which has its own question
        for kind in sorted(kinds):
            family = GRAPHITE if kind is Seal.GRAPHITE else POLYMERS[Polymer.PTFE].family
            part = msg("a packing or seal of {material}", material=kind)
            if why := attacked_by(fluid, family, Wetted.SOFT):
                self.query(msg("What can replace {part}? {why}", part=part, why=why))
            self._ask_unless_vouched(fluid, family, part)

    @explained(
        "material.soft_seat",
        Topic.MATERIAL,
        sources.both(sources.COMPATIBILITY, sources.PRACTICE),
        msg("A soft seat is of PTFE; of PEEK where that is too hot, and of PCTFE where it is too cold."),
    )
    @Rule(Exposed(MATCH.fluid), ServiceTemperatures(MATCH.temperatures), Thresholds())
    def some_soft_seat_may_serve(self, fluid: Compatibility, temperatures: Span) -> None:
        plastics = (each for each, figures in POLYMERS.items() if not figures.elastomer)
        if polymer := self._polymer(plastics, fluid, temperatures):
            self.declare(SoftSeat(polymer))
        else:
            beyond = temperatures.hottest > self.work.policy.ptfe_max_temperature
            self.declare(NoSoftSeat(temperatures.hottest if beyond else temperatures.coldest))

    @explained("material.seat", Topic.MATERIAL, sources.COMPATIBILITY, msg("A soft seat must suit the fluid."))
    @Rule(
        SeatKind(Seat.SOFT),
        SoftSeat(MATCH.polymer),
        Candidate(style=NOT_FLEXIBLE, body=MATCH.body),
        Exposed(MATCH.fluid, judged=MATCH.judged),
        ServiceTemperatures(MATCH.temperatures),
    )
    def soft_seat_has_a_material(
        self, polymer: Polymer, body: Grade, fluid: Compatibility, judged: bool, temperatures: Span
    ) -> None:
        if body is Grade.RUBBER_LINED:  # the lining is the seat, and natural rubber would tear
            polymer = self._polymer(_ELASTOMERS[1:], fluid, temperatures) or polymer
        self.declare(SoftPart(polymer))
        if judged:
            self._ask_unless_vouched(fluid, POLYMERS[polymer].family, msg("a seat of {material}", material=polymer))

    @explained(
        "material.membrane",
        Topic.MATERIAL,
        sources.both(sources.COMPATIBILITY, sources.PRACTICE),
        msg(
            "A sleeve or a diaphragm is of the first elastomer that suits; a diaphragm may be faced with PTFE instead."
        ),
    )
    @Rule(
        Candidate(style=MATCH.style & (L(Style.DIAPHRAGM) | L(Style.PINCH))),
        Exposed(MATCH.fluid),
        ServiceTemperatures(MATCH.temperatures),
        NOT(TrimMaterial()),
        salience=DECIDE,
    )
    def membrane_suits_the_fluid(self, style: Style, fluid: Compatibility, temperatures: Span) -> None:
        polymer = self._polymer(
            (*_ELASTOMERS, Polymer.PTFE) if style is Style.DIAPHRAGM else _ELASTOMERS, fluid, temperatures
        )
        words = msg("{material} diaphragm") if style is Style.DIAPHRAGM else msg("{material} sleeve")
        part = words.filled(material=polymer or TrimStock.ELASTOMER)
        self.declare(TrimMaterial(part, hardened=False))
        if polymer is None:
            self.reject(msg("No elastomer in our tables stands this fluid at these temperatures."))
        else:
            self.declare(SoftPart(polymer))
            self._ask_unless_vouched(fluid, POLYMERS[polymer].family, part)
