"""A matcher, a strategy and a working memory that plug into experta, for rules made of patterns, NOT and TEST.

experta's Rete network copies a token through a node for every field of every pattern, and took four fifths of a
selection's time. This one keeps the facts by kind, and joins them again only for the rules that read a kind that has
changed and lack none that they need. A rule that needs more (OR, EXISTS, FORALL, nested fields) puts its engine back
on the Rete network, and a test holds that both give the same results.
"""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from operator import attrgetter
from typing import Any

from valvewise.engine.inference.joins import Bindings, Join
from valvewise.kb.language.pyknow import FactList, Matcher, Strategy

_SALIENCE = attrgetter("rule.salience")
_MOST_REMEMBERED = 20_000


class Firing:
    """A rule with the facts that satisfy it: what experta calls an activation."""

    __slots__ = ("context", "facts", "rule")

    def __init__(self, rule: Any, facts: tuple[Any, ...], context: Bindings) -> None:
        self.rule, self.facts, self.context = rule, facts, context


class JoinMatcher(Matcher):  # type: ignore[misc]
    """Each kind of fact is one bit, so that one operation tells whether a rule lacks a kind."""

    def __init__(self, engine: Any) -> None:
        super().__init__(engine)
        self._rules = {Join(rule): rule for rule in engine.get_rules()}
        kinds = dict.fromkeys(kind for join in self._rules for kind in join.read)
        self._bits = {kind: 1 << index for index, kind in enumerate(kinds)}
        self._needs = {join: sum({self._bits[kind] for kind in join.needed}) for join in self._rules}
        self._readers: dict[type, list[Join]] = {kind: [] for kind in kinds}
        for join in self._rules:
            for kind in set(join.read):
                self._readers[kind].append(join)
        self._possible: dict[tuple[type, int], list[Join]] = {}  # the readers of a kind, by the kinds that are present
        self.reset()

    def reset(self) -> None:
        self._present = 0
        self._live: dict[Join, dict[tuple[int, ...], Firing]] = {}
        if len(self._possible) > _MOST_REMEMBERED:
            self._possible.clear()

    def changes(self, adding: Iterable[Any] = (), deleting: Iterable[Any] = ()) -> tuple[list[Firing], list[Firing]]:
        of_kind, bits, live, present = self.engine.facts.of_kind, self._bits, self._live, self._present
        kinds: dict[type, None] = {}
        for fact in chain(adding, deleting):
            if bit := bits.get(kind := type(fact)):
                kinds[kind] = None
                present = present | bit if of_kind[kind] else present & ~bit
        added: list[Firing] = []
        removed: list[Firing] = []
        gone, self._present = self._present & ~present, present
        for join in tuple(live) if gone else ():
            if self._needs[join] & gone:
                removed += live.pop(join).values()
        touched: list[Join] = []
        for kind in kinds:
            if (possible := self._possible.get((kind, present))) is None:
                possible = self._possible[kind, present] = self._able(kind, present)
            touched += possible
        for join in dict.fromkeys(touched) if len(kinds) > 1 else touched:
            matches = join.matches(of_kind)
            if matches or join in live:
                was, now = live.pop(join, {}), {}
                for ids, match in matches.items():
                    if (firing := was.pop(ids, None)) is None:
                        added.append(firing := Firing(self._rules[join], *match))
                    now[ids] = firing
                removed += was.values()
                if now:
                    live[join] = now
        return added, removed

    def _able(self, kind: type, present: int) -> list[Join]:
        return [join for join in self._readers[kind] if not self._needs[join] & ~present]


class SalienceStrategy(Strategy):  # type: ignore[misc]
    """The highest salience first; within one, the newest."""

    def _update_agenda(self, agenda: Any, added: list[Any], removed: list[Any]) -> None:
        if removed and agenda.activations:
            agenda.activations = [each for each in agenda.activations if each not in removed]
        for each in added:
            insort(agenda.activations, each, key=_SALIENCE)

    update_agenda = _update_agenda  # without experta's logging


class WorkingMemory(FactList):  # type: ignore[misc]
    """experta's list of facts, without its logging, and also by kind."""

    def __init__(self) -> None:
        super().__init__()
        self.last_index = 0
        self.of_kind: dict[type, list[Any]] = defaultdict(list)

    def declare(self, fact: Any) -> Any:
        if fact.__fields__:
            fact.validate()
        alike = self.of_kind[type(fact)]
        for other in alike:
            if len(other) == len(fact) + 1 and fact.items() <= other.items():  # the same, but for its id
                return None
        index = self.last_index
        self.last_index = index + 1
        dict.__setitem__(fact, "__factid__", index)
        self[index] = fact
        alike.append(fact)
        self.added.append(fact)
        return fact

    def retract(self, fact: Any) -> int:
        index = fact if isinstance(fact, int) else fact.__factid__
        self.removed.append(fact := self.pop(index))
        alike = self.of_kind[type(fact)]
        alike[:] = [other for other in alike if other is not fact] if len(alike) > 1 else ()
        return index
