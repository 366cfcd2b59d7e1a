"""What a real product is offered in and made for, and what is left to confirm with its maker."""

from valvewise.kb.language.rulebook import RuleSet


class ProductRules(RuleSet):
    pass
