"""How the actuator brings the valve to its fail position."""

from valvewise.kb.language.rulebook import RuleSet


class FailActionRules(RuleSet):
    pass
