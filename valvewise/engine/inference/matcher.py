"""A matcher, a strategy and a working memory that plug into experta, for rules made of patterns, NOT and TEST.

experta's Rete network copies a token through a node for every field of every pattern, and took four fifths of a
selection's time. This one keeps each pattern's matches, and joins them again only for the rules that a change
touches. A rule that needs more (OR, EXISTS, FORALL, nested fields) puts its engine back on the Rete network, and
a test holds that both give the same results.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from valvewise.kb.language.pyknow import (
    ANDFC,
    NOT,
    NOTFC,
    ORFC,
    TEST,
    Fact,
    FactList,
    FieldConstraint,
    L,
    Matcher,
    P,
    Strategy,
    W,
)

Bindings = dict[str, Any]


class UnsupportedRuleError(Exception):
    """The rule needs the Rete network."""


def _constraint(constraint: Any) -> tuple[Callable[[Any], Any] | None, list[str]]:
    """A field's test, and the variables that its value binds."""
    if not isinstance(constraint, FieldConstraint):
        constraint = L(constraint)
    if isinstance(constraint, L | P | W):
        names = [constraint.__bind__] if constraint.__bind__ else []
        if isinstance(constraint, L):
            literal = constraint.value
            return (lambda value: literal == value), names
        return (constraint.match if isinstance(constraint, P) else None), names
    parts = [_constraint(part) for part in constraint]
    tests, names = [test for test, _ in parts if test], [name for _, bound in parts for name in bound]
    if isinstance(constraint, ANDFC):
        return (tests[0] if len(tests) == 1 else lambda value: all(test(value) for test in tests)), names
    if names or len(tests) < len(parts) or not isinstance(constraint, ORFC | NOTFC):
        raise UnsupportedRuleError
    wanted = isinstance(constraint, ORFC)
    return (lambda value: any(test(value) for test in tests) == wanted), []


class _Pattern:
    """One pattern of one rule. `matches` holds, by fact id, each fact that it accepts and what that binds."""

    __slots__ = ("binds", "keys", "kind", "matches", "negated", "shared", "tests", "whole")

    def __init__(self, pattern: Any, *, negated: bool, bound: set[str]) -> None:
        if not isinstance(pattern, Fact) or pattern.__fields__ or pattern.has_nested_accessor():
            raise UnsupportedRuleError
        fields = {key: _constraint(value) for key, value in pattern.items() if key != "__bind__"}
        self.kind, self.negated, self.whole = type(pattern), negated, pattern.__bind__
        self.keys = frozenset(fields)
        self.tests = [(key, test) for key, (test, _) in fields.items() if test]
        self.binds = [(name, key) for key, (_, names) in fields.items() for name in names]
        if len(dict(self.binds)) < len(self.binds) or self.whole in bound:
            raise UnsupportedRuleError
        self.shared = [name for name, _ in self.binds if name in bound]
        self.matches: dict[int, tuple[Any, Bindings]] = {}

    def accepts(self, fact: Any, index: int) -> bool:
        if not fact.keys() >= self.keys:
            return False
        for key, test in self.tests:
            if not test(fact[key]):
                return False
        bindings = {}
        for name, key in self.binds:
            bindings[name] = fact[key]
        if self.whole:
            bindings[self.whole] = fact
        self.matches[index] = fact, bindings
        return True


class Firing:
    """A rule with the facts that satisfy it: what experta calls an activation."""

    __slots__ = ("context", "facts", "rule")

    def __init__(self, rule: Any, facts: tuple[Any, ...], context: Bindings) -> None:
        self.rule, self.facts, self.context = rule, facts, context


class _CompiledRule:
    __slots__ = ("live", "required", "rule", "steps")

    def __init__(self, rule: Any) -> None:
        self.rule, self.live = rule, dict[tuple[int, ...], Firing]()
        self.steps: list[Any] = []
        bound: set[str] = set()
        for element in rule:
            if isinstance(element, TEST):
                self.steps.append((element[0], tuple(inspect.signature(element[0]).parameters)))
            elif isinstance(element, NOT) and len(element) == 1:
                self.steps.append(_Pattern(element[0], negated=True, bound=bound))
            else:
                self.steps.append(pattern := _Pattern(element, negated=False, bound=bound))
                bound |= {name for name, _ in pattern.binds}
        self.required = [pattern.matches for pattern in self.patterns() if not pattern.negated]
        if not self.required:
            raise UnsupportedRuleError

    def patterns(self) -> Iterator[_Pattern]:
        return (step for step in self.steps if isinstance(step, _Pattern))

    def joined(self) -> list[tuple[tuple[int, ...], tuple[Any, ...], Bindings]]:
        """The fact ids, facts and bindings of every way in which the rule is satisfied."""
        rows: list[tuple[tuple[int, ...], tuple[Any, ...], Bindings]] = [((), (), {})]
        for step in self.steps:
            if type(step) is tuple:
                rows = [row for row in rows if step[0](*map(row[2].get, step[1]))]
                continue
            extended = []
            for ids, facts, bindings in rows:
                for index, (fact, own) in step.matches.items():
                    if step.shared and any(bindings[name] != own[name] for name in step.shared):
                        continue
                    if step.negated:
                        break
                    extended.append(((*ids, index), (*facts, fact), bindings | own))
                else:
                    if step.negated:
                        extended.append((ids, facts, bindings))
            rows = extended
        return rows


class JoinMatcher(Matcher):  # type: ignore[misc]
    def __init__(self, engine: Any) -> None:
        super().__init__(engine)
        self._rules = [_CompiledRule(rule) for rule in engine.get_rules()]
        self._readers: dict[type, list[tuple[_Pattern, _CompiledRule]]] = {}
        for rule in self._rules:
            for pattern in rule.patterns():
                self._readers.setdefault(pattern.kind, []).append((pattern, rule))
        self._memories = [pattern.matches for rule in self._rules for pattern in rule.patterns()]

    def reset(self) -> None:
        for matches in self._memories:
            matches.clear()
        for rule in self._rules:
            rule.live.clear()

    def changes(self, adding: Iterable[Any] = (), deleting: Iterable[Any] = ()) -> tuple[list[Firing], list[Firing]]:
        touched: dict[_CompiledRule, None] = {}
        for fact in adding:
            index = fact["__factid__"]
            for pattern, rule in self._readers.get(type(fact), ()):
                if pattern.accepts(fact, index):
                    touched[rule] = None
        for fact in deleting:
            index = fact["__factid__"]
            for pattern, rule in self._readers.get(type(fact), ()):
                if pattern.matches.pop(index, None):
                    touched[rule] = None
        added, removed = list[Firing](), list[Firing]()
        for rule in touched:
            possible = all(rule.required)
            if not (possible or rule.live):
                continue
            before, rule.live = rule.live, {}
            if possible:
                for ids, facts, bindings in rule.joined():
                    firing = before.pop(ids, None)
                    if firing is None:
                        added.append(firing := Firing(rule.rule, facts, bindings))
                    rule.live[ids] = firing
            removed += before.values()
        return added, removed


class SalienceStrategy(Strategy):  # type: ignore[misc]
    """The highest salience first; within one, the newest."""

    def update_agenda(self, agenda: Any, added: list[Any], removed: list[Any]) -> None:
        if added or removed:
            self._update_agenda(agenda, added, removed)

    def _update_agenda(self, agenda: Any, added: list[Any], removed: list[Any]) -> None:
        if removed and agenda.activations:
            agenda.activations = [each for each in agenda.activations if each not in removed]
        agenda.activations += added
        agenda.activations.sort(key=lambda each: each.rule.salience)


class WorkingMemory(FactList):  # type: ignore[misc]
    """experta's list of facts, without its logging, and identifying each fact only once."""

    def __init__(self) -> None:
        super().__init__()
        self.last_index = 0
        self._identities: dict[int, object] = {}

    def declare(self, fact: Any) -> Any:
        if fact.__fields__:
            fact.validate()
        identity = type(fact), frozenset(fact.items())
        if identity in self.reference_counter:
            return None
        index = self.last_index
        self.reference_counter[identity], self._identities[index], self.last_index = 1, identity, index + 1
        dict.__setitem__(fact, "__factid__", index)
        self[index] = fact
        self.added.append(fact)
        return fact

    def retract(self, fact: Any) -> int:
        index = fact if isinstance(fact, int) else fact.__factid__
        self.removed.append(self.pop(index))
        self.reference_counter.pop(self._identities.pop(index))
        return index
