"""What a product's catalog leaves unstated: one line of things to confirm with its maker."""

from valvewise.kb.language.rulebook import RuleSet


class ConfirmationRules(RuleSet):
    pass
