"""The inference engine: experta running the rule sets, and remembering what each conclusion rests on."""

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeVar

from valvewise.kb.facts import Known
from valvewise.kb.pyknow import KnowledgeEngine, RuleType
from valvewise.kb.rulebook import RuleInfo, RuleSet, Worksheet
from valvewise.kb.rules import RULE_SETS

_F = TypeVar("_F", bound=Known)


class Expert(KnowledgeEngine, RuleSet):  # type: ignore[misc]
    """Not for two threads at once: experta's rules remember the engine that last read them."""

    house: tuple[type, ...]

    def begin(self, work: Worksheet, facts: Iterable[Known]) -> None:
        """Forget the last service, and reason about this one."""
        self.work = work
        self._origins: dict[int, str] = {}
        self.supports: dict[str, set[str]] = {}
        self.reset()
        self.consider(*facts)

    def consider(self, *facts: Known) -> None:
        """Add facts, and fire rules until none is left to fire."""
        self.running = True
        for fact in facts:
            self.facts.declare(fact)
        try:
            while True:
                self.strategy.update_agenda(self.agenda, *self.get_activations())
                activation = self.agenda.get_next()
                if activation is None:
                    return
                self._fire(activation)
        finally:
            self.running = False

    def _fire(self, activation: Any) -> None:
        info = self.firing = activation.rule._wrapped.info
        first_new = self.facts.last_index
        activation.rule(
            self, **{name: value for name, value in activation.context.items() if not name.startswith("__")}
        )
        supports = self.supports.setdefault(info.id, set())
        for fact in activation.facts:
            origin = self._origins.get(fact.__factid__)
            supports.update((origin,) if origin else getattr(fact, "inputs", ()))
        self._origins.update(dict.fromkeys(range(first_new, self.facts.last_index), info.id))

    def mark(self) -> int:
        return int(self.facts.last_index)

    def forget(self, mark: int) -> None:
        """Retract every fact since a mark."""
        for index in [index for index in self.facts if index >= mark]:
            self.facts.retract(index)
        self.consider()

    def known(self) -> dict[type, Any]:
        """One fact of each kind: the latest."""
        return {type(fact): fact for fact in self.facts.values()}


@cache
def expert_for(extra: tuple[type, ...] = ()) -> Expert:
    """The engine with the built-in rules and any house rules. Building one is slow, so it is kept."""
    engine: Expert = type("ValveExpert", (*extra, *RULE_SETS, Expert), {"house": extra})()
    return engine


def rules_of(rule_sets: Iterable[type]) -> dict[str, Any]:
    """The rules of some classes, by the names of their methods."""
    return {name: rule for each in rule_sets for name, rule in vars(each).items() if isinstance(rule, RuleType)}


def describe_rules(extra: tuple[type, ...] = ()) -> list[RuleInfo]:
    return sorted((rule._wrapped.info for rule in rules_of((*RULE_SETS, *extra)).values()), key=lambda info: info.order)
