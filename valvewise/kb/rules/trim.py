"""What the trim and the outlet of a valve must bear."""

from valvewise.kb.language.rulebook import RuleSet


class TrimRules(RuleSet):
    pass
