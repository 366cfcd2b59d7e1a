"""The inference engine: experta running the rule sets, and remembering what each conclusion rests on."""

from collections.abc import Iterable, Mapping
from functools import cache
from types import MappingProxyType
from typing import Any

from valvewise.engine.inference.answers import answer_facts
from valvewise.engine.inference.joins import UnsupportedRuleError, arguments_of
from valvewise.engine.inference.matcher import Firing, JoinMatcher, SalienceStrategy, WorkingMemory
from valvewise.kb.language.facts import Known
from valvewise.kb.language.pyknow import KnowledgeEngine, RuleType
from valvewise.kb.language.records import RuleInfo
from valvewise.kb.language.rulebook import RuleSet, Workings
from valvewise.kb.rules import RULE_SETS


class Expert(KnowledgeEngine, RuleSet):  # type: ignore[misc]
    """Not for two threads at once: experta's rules remember the engine that last read them."""

    house: tuple[type, ...]
    choices: Mapping[str, tuple[str, ...]] = MappingProxyType({})  # of the house rules' questions, by name
    facts: Any
    agenda: Any

    def __init__(self) -> None:
        super().__init__()
        self._deffacts = self.get_deffacts()  # experta's reset() would search the whole class for them each time

    def begin(self, work: Workings, facts: Iterable[Known]) -> None:
        """Forget the last service, and reason about this one."""
        self.work = work
        self._fired: list[tuple[Any, int, int]] = []
        self.facts, self.agenda = WorkingMemory(), type(self.agenda)()
        self.matcher.reset()
        answers = answer_facts(work.whole.service.answers, self.choices)
        self.consider(*(fact for deffacts in self._deffacts for fact in deffacts()), *facts, *answers)

    def declare(self, *facts: Any) -> Any:
        """Returns the last fact, or None if it was already known."""
        if self.running and len(facts) == 1 and isinstance(facts[0], Known):
            return self.facts.declare(facts[0])
        return super().declare(*facts)

    def consider(self, *facts: Known) -> None:
        """Add facts, and fire rules until none is left to fire."""
        self.running, memory = True, self.facts
        for fact in facts:
            memory.declare(fact)
        try:
            while True:
                if memory.added or memory.removed:
                    changes, memory.added, memory.removed = (memory.added, memory.removed), [], []
                    self.strategy.update_agenda(self.agenda, *self.matcher.changes(*changes))
                if not self.agenda.activations:
                    return
                activation = self.agenda.activations.pop()
                rule, context, first_new = activation.rule, activation.context, memory.last_index
                self.firing = rule._wrapped.info
                rule._wrapped(self, **(context if type(activation) is Firing else arguments_of(rule, context)))
                self._fired.append((activation, first_new, memory.last_index))
        finally:
            self.running = False

    def mark(self) -> int:
        return int(self.facts.last_index)

    def forget(self, mark: int) -> None:
        """Retract every fact since a mark."""
        memory = self.facts
        for index in range(mark, memory.last_index):
            if index in memory:
                memory.retract(index)
        self.consider()

    def known(self) -> dict[type, Any]:
        """One fact of each kind: the latest."""
        return {kind: alike[-1] for kind, alike in self.facts.of_kind.items() if alike}

    def history(self) -> "History":
        """The firings of this run, so far and to come."""
        return History(self._fired)


class History:
    """Each firing with the facts that it declared. Only explanations need more, so it is worked out on demand."""

    def __init__(self, fired: list[tuple[Any, int, int]]) -> None:
        self._fired = fired

    def supports(self) -> dict[str, set[str]]:
        origins: dict[int, str] = {}
        supports: dict[str, set[str]] = {}
        for activation, first_new, end in self._fired:
            id = activation.rule._wrapped.info.id
            own = supports.setdefault(id, set())
            for fact in activation.facts:
                origin = origins.get(fact.__factid__)
                own.update((origin,) if origin else getattr(fact, "inputs", ()))
            origins.update(dict.fromkeys(range(first_new, end), id))
        return supports


def build_expert(house: tuple[type, ...], **plug_ins: type) -> Expert:
    """`plug_ins` are experta's `__matcher__` and `__strategy__`; without them, its own are used."""
    engine: Expert = type("ValveExpert", (*house, *RULE_SETS, Expert), {"house": house, **plug_ins})()
    return engine


@cache
def expert_for(house: tuple[type, ...] = ()) -> Expert:
    """The engine with the built-in rules and any house rules. Building one is slow, so it is kept."""
    try:
        return build_expert(house, __matcher__=JoinMatcher, __strategy__=SalienceStrategy)
    except UnsupportedRuleError:
        return build_expert(house)


def rules_of(rule_sets: Iterable[type]) -> dict[str, Any]:
    """The rules of some classes, by the names of their methods."""
    return {name: rule for each in rule_sets for name, rule in vars(each).items() if isinstance(rule, RuleType)}


def describe_rules(extra: tuple[type, ...] = ()) -> list[RuleInfo]:
    return sorted((rule._wrapped.info for rule in rules_of((*RULE_SETS, *extra)).values()), key=lambda info: info.order)
