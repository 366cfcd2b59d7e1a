"""What a rule is known by, and what it leaves behind when it fires."""

from collections.abc import Callable
from typing import NamedTuple

from valvewise.domain.messages import Message
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.columns.grid import Grid
from valvewise.kb.language.conditions import Condition
from valvewise.sizing.arrays import Array


class RuleInfo(NamedTuple):
    """`order` is the rule's place in the knowledge base, which is the order in which an engineer reasons."""

    id: str
    topic: Topic
    statement: Message
    source: Message
    order: int


class Note(NamedTuple):
    rule: RuleInfo
    severity: Severity
    message: Message
    case: str | None = None
    margin: float | None = None


class Asked(NamedTuple):
    """A fact that a rule lacks, by its `field` in a service.

    One that is not `needed` is worth a question only where a `plausible` answer would change the specification.
    """

    rule: RuleInfo
    field: str
    needed: bool
    question: Message | None = None
    choices: tuple[str, ...] = ()
    plausible: tuple[object, ...] = ()


class Check(NamedTuple):
    """A finding for every valve and case where `when` holds. The message's open placeholders name columns."""

    rule: RuleInfo
    when: Condition
    severity: Severity
    message: Message
    rests_on: tuple[str, ...] = ()


class Preference(NamedTuple):
    rule: RuleInfo
    term: str
    points: Callable[[Grid], Array]
