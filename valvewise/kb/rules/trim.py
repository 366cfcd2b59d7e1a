"""What the trim and the outlet of a valve must bear."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import Pipe
from valvewise.kb.language.pyknow import MATCH, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class TrimRules(RuleSet):
    @explained(
        "size.outlet", Topic.SIZE, sources.PRACTICE, msg("An expanded outlet is no larger than the outlet pipe.")
    )
    @Rule(Pipe(outlet=MATCH.line))
    def outlet_fits_the_line(self, line: float) -> None:
        self.require(
            (column("outlet_size") <= line) | ~flag("expanded_outlet"),
            msg("Its {outlet_size} outlet is larger than the {pipe} line.", pipe=Show.SIZE(line)),
        )
