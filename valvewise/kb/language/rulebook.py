"""What a rule is, and what it can do when it fires."""

import itertools
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import Message, msg
from valvewise.domain.process import Assumed, Process
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.columns.grid import Companions, Grid, Job
from valvewise.kb.columns.valve_table import ValveTable
from valvewise.kb.language.conditions import ALWAYS, Condition
from valvewise.kb.language.facts import Blocked, Known, NearMiss
from valvewise.kb.language.narrowing import Narrowed
from valvewise.kb.language.records import Asked, Check, Note, Preference, RuleInfo
from valvewise.kb.tables.actuators import ActuatorRange
from valvewise.kb.tables.policy import Policy
from valvewise.sizing import Conditions
from valvewise.sizing.arrays import Array

# Saliences. A rule that tests for the absence of a conclusion fires after all that could reach it.
RECOGNISE, DUTY, ASSUME, DECIDE, SETTLE, INVOKE = 30, 20, 10, -10, -20, -30

ANSWERS = "answers."  # the start of the field that keeps the answer to a house rule's question

_R = TypeVar("_R")
_F = TypeVar("_F", bound=Known)
_declared = itertools.count()


def as_message(text: Message | str) -> Message:
    return text if isinstance(text, Message) else Message("{text}", (("text", text),))


def explained(id: str, topic: Topic | str, source: Message | str, statement: Message | str) -> Callable[[_R], _R]:
    """Give a rule its stable id, its topic, its source and a one-sentence statement. It goes above `@Rule`."""

    def attach(rule: Any) -> Any:
        if not hasattr(rule, "_wrapped"):
            raise FieldError(msg("@explained goes above @Rule(...)"))
        rule._wrapped.info = RuleInfo(id, Topic.read(topic), as_message(statement), as_message(source), next(_declared))
        return rule

    return attach


@dataclass
class Workings:
    """One run's inputs, and what the rules have written so far."""

    job: Job
    process: Process
    whole: Process  # the service itself, where `process` is one part of an arrangement
    flow: Conditions
    policy: Policy
    table: ValveTable
    actuators: ActuatorRange
    companions: Companions
    focus: tuple[int, ...] = ()  # rows to size even if they are already rejected
    notes: list[Note] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    preferences: list[Preference] = field(default_factory=list)
    assumptions: list[tuple[RuleInfo, Assumed]] = field(default_factory=list)
    narrowed: Narrowed | None = None


class RuleSet:
    """The base of every class of rules."""

    work: Workings
    firing: RuleInfo
    facts: Any
    declare: Callable[..., Any]
    asked: list[Asked] | None = None  # a list while an interview listens

    def all(self, kind: type[_F]) -> list[_F]:
        """The facts of a kind. Use it only in a rule that fires after all that declare them."""
        return list(self.facts.of_kind.get(kind, ()))

    def _knows(self, kind: type[Known], *values: object) -> bool:
        """Whether a fact of the kind has one of these values. Like `all`, it sees only what is declared so far."""
        return any(fact[0] in values for fact in self.all(kind))

    def _value(self, kind: type[Known], default: Any = None) -> Any:
        """The value of the one fact of a kind."""
        return next((fact[0] for fact in self.all(kind)), default)

    def report(
        self, severity: Severity, message: Message | str, case: str | None = None, margin: float | None = None
    ) -> None:
        """A finding on the service or, if the rule matches `Candidate`, on that candidate."""
        self.work.notes.append(Note(self.firing, severity, as_message(message), case, margin))

    def note(self, message: Message | str, case: str | None = None) -> None:
        self.report(Severity.NOTE, message, case)

    def caution(self, message: Message | str, case: str | None = None) -> None:
        self.report(Severity.CAUTION, message, case)

    def query(self, message: Message | str, case: str | None = None) -> None:
        self.report(Severity.QUERY, message, case)

    def ask(
        self,
        name: str,
        question: Message | str,
        choices: Iterable[str] = (),
        case: str | None = None,
        plausible: Iterable[object] = (),
    ) -> None:
        """Ask for a field that the service lacks: a question in an interview, and a query in a selection.

        `plausible` answers, written as in a file or as figures, show the user what hangs on it.
        """
        self._record(name, as_message(question), tuple(choices), plausible, needed=True)
        self.query(question, case)

    def wonder(self, name: str, *plausible: object) -> None:
        """Ask for a field in an interview alone, and only if one of these answers would change the specification."""
        self._record(name, None, (), plausible, needed=not plausible)

    def _record(
        self,
        name: str,
        question: Message | None,
        choices: tuple[str, ...],
        plausible: Iterable[object],
        *,
        needed: bool,
    ) -> None:
        if self.asked is not None:
            self.asked.append(Asked(self.firing, name, needed, question, choices, tuple(plausible)))

    def reject(self, message: Message | str, case: str | None = None) -> None:
        """Fail the candidate or, in a rule about the service, every valve."""
        self.report(Severity.DEVIATION, message, case)

    def assume(self, field: str, value: object, reason: Message | str) -> None:
        self.work.assumptions.append((self.firing, Assumed(field, value, as_message(reason))))

    def flag(self, when: Condition, severity: Severity | str, message: Message | str, *rests_on: str) -> None:
        """A finding on every valve for which a condition holds. `{travel}` in the message shows that column."""
        template = message if isinstance(message, Message) else Message(message)
        self.work.checks.append(Check(self.firing, when, Severity(severity), template, rests_on))

    def require(self, condition: Condition, message: Message | str, *rests_on: str) -> None:
        """Reject every valve that fails a condition."""
        self.flag(~condition, Severity.DEVIATION, message, *rests_on)

    def _require_nearly(self, strict: Condition, nearly: Condition, message: Message) -> None:
        """`require`; but where near misses are admitted, a valve that meets `nearly` earns only a caution."""
        if not self.all(NearMiss):
            return self.require(strict, message)
        self.require(nearly, message)
        self.flag(~strict & nearly, Severity.CAUTION, message)
        return self.remark(msg("No single valve meets every limit; this one misses by very little."), ~strict & nearly)

    def remark(self, message: Message, when: Condition = ALWAYS, *rests_on: str) -> None:
        """A note on each valve that is reported."""
        self.flag(when, Severity.NOTE, message, *rests_on)

    def rule_out(self, message: Message) -> None:
        """No valve can serve, in any arrangement."""
        self.reject(message)
        self.declare(Blocked())

    def penalize(self, term: str, points: Callable[[Grid], Array]) -> None:
        """Take points, never fewer than zero, from each valve's score under a named term."""
        self.work.preferences.append(Preference(self.firing, term, points))

    def _prefer(self, name: str, wanted: Collection[object], points: float) -> None:
        """Take points from each valve whose word in a column is not among those wanted, under the column's name."""
        self.penalize(name, lambda grid: grid[name].mapped(lambda own: 0 if own in wanted else points))
