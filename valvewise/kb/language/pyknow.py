"""experta, with the two repairs that it needs. Import it from here only.

Its pinned frozendict looks for `collections.Mapping`, gone since Python 3.10, and it configures logging on import.
"""

import collections
import collections.abc
import logging
from collections.abc import Callable
from typing import Any

_handlers = list(logging.root.handlers)
collections.Mapping = collections.abc.Mapping  # type: ignore[attr-defined]
try:
    import experta
    from experta.abstract import Matcher, Strategy
    from experta.factlist import FactList
    from experta.fieldconstraint import ANDFC, NOTFC, ORFC, FieldConstraint
finally:
    del collections.Mapping  # type: ignore[attr-defined]
    logging.root.handlers[:] = _handlers

Rule: Callable[..., Callable[[Callable[..., None]], Any]] = experta.Rule
RuleType: Any = experta.Rule
DefFacts: Any = experta.DefFacts
Fact: Any = experta.Fact
KnowledgeEngine: Any = experta.KnowledgeEngine
AND, AS, EXISTS, FORALL, MATCH = experta.AND, experta.AS, experta.EXISTS, experta.FORALL, experta.MATCH
NOT, OR, TEST, L, P, W = experta.NOT, experta.OR, experta.TEST, experta.L, experta.P, experta.W

__all__ = ["ANDFC", "NOTFC", "ORFC", "FactList", "FieldConstraint", "Matcher", "Strategy"]
