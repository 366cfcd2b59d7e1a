"""Which way the flow passes the plug."""

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import GLOBES, Style, Topic, Trim
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Candidate,
    FlowDirection,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained


class FlowDirectionRules(RuleSet):
    @explained(
        "material.flow_to_close",
        Topic.MATERIAL,
        sources.both(sources.campo_lopez("9.2.2"), sources.PRACTICE),
        msg(
            "Anti-cavitation trims and angle bodies take the flow over the plug, so that the jets meet away from the walls."
        ),
    )
    @Rule(
        Candidate(style=MATCH.style, trim=MATCH.trim, rotary=False),
        TEST(lambda style, trim: trim is Trim.ANTI_CAVITATION or (style is Style.ANGLE and trim is Trim.STANDARD)),
    )
    def flow_tends_to_close(self) -> None:
        self.declare(FlowDirection(msg("flow to close"), closes=True))

    @explained(
        "material.flow_to_open",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Other globe valves take the flow under the plug, where it is stable; the rest follow the maker's arrow."),
    )
    @Rule(Candidate(style=MATCH.style), NOT(FlowDirection()), salience=DECIDE)
    def flow_tends_to_open(self, style: Style) -> None:
        opens = style in GLOBES or style is Style.ECCENTRIC_PLUG
        self.declare(
            FlowDirection(msg("flow to open") if opens else msg("forward, as the body's arrow shows"), closes=False)
        )
