"""The time of a full stroke, and what it takes to shorten it."""

from valvewise.kb.language.rulebook import RuleSet


class StrokingRules(RuleSet):
    pass
