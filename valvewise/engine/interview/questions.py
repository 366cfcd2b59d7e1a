"""What a question is."""

from enum import Enum
from typing import NamedTuple

from valvewise.domain.messages import Message, UnitSystem, msg
from valvewise.domain.model import Path

NOT_KNOWN = ""  # the answer "I don't know"
YES_NO = {"yes": msg("yes"), "no": msg("no")}


class Section(Enum):
    FLUID = msg("Fluid")
    CASES = msg("Operating cases")
    LINE = msg("Pipe and design")
    DUTY = msg("Shut-off and limits")
    DETAILS = msg("Details")

    @property
    def label(self) -> Message:
        return self.value


class Choice(NamedTuple):
    """`leaves_open` marks a choice that puts nothing in the service."""

    value: str
    label: Message
    hint: Message | None = None
    leaves_open: bool = False


class Question(NamedTuple):
    """`key` names the answer in saved interviews, and `path` is the field of the service that it fills.

    `rule` is the id of the rule that needs it. With `unknown`, "I don't know" is allowed and this says what follows,
    unless the rules state an assumption of their own. An `implied` answer follows from another and is not asked for.
    The answer is withdrawn when one that it `rests_on` changes.
    """

    key: str
    path: Path
    section: Section
    label: Message
    prompt: Message
    explanation: Message
    rule: str
    examples: tuple[str | Message, ...] = ()  # metric, then US if that differs
    choices: tuple[Choice, ...] = ()
    many: bool = False
    takes_text: bool = True
    unknown: Message | None = None
    implied: str | None = None
    rests_on: tuple[str, ...] = ()
    later: bool = False  # it is asked after the opening, though its answer is entered within it
    needed: bool = False  # by the rule that asks; if not, it is asked only where a `plausible` answer matters
    plausible: tuple[object, ...] = ()

    def example(self, units: UnitSystem) -> str | Message:
        if not self.examples:
            return self.choices[0].label if self.choices else ""
        return self.examples[-1 if units is UnitSystem.US else 0]

    def chosen(self, answer: str) -> tuple[Choice, ...]:
        values = {part.strip() for part in answer.split(",")} if self.many else {answer}
        return tuple(choice for choice in self.choices if choice.value in values or (self.many and answer == "all"))
