"""Which way the flow passes the plug."""

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Direction, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Candidate, FlowDirection
from valvewise.kb.language.pyknow import MATCH, L, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class FlowDirectionRules(RuleSet):
    @explained(
        "material.flow_to_close",
        Topic.MATERIAL,
        sources.both(sources.campo_lopez("9.2.2"), sources.PRACTICE),
        msg(
            "A valve is piped in the direction for which its factors hold. Unless stated, anti-cavitation trims, angle bodies and standard cages take the flow over the plug."
        ),
    )
    @Rule(Candidate(flow_direction=Direction.TO_CLOSE))
    def flow_tends_to_close(self) -> None:
        self.declare(FlowDirection(Direction.TO_CLOSE.label, closes=True))

    @explained(
        "material.flow_to_open",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Other globe valves take the flow under the plug, where it is stable; the rest follow the maker's arrow."),
    )
    @Rule(Candidate(flow_direction=MATCH.direction & ~L(Direction.TO_CLOSE)))
    def flow_tends_to_open(self, direction: Direction) -> None:
        self.declare(FlowDirection(direction.label, closes=False))
