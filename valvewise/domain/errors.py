"""Bad input, reported by file, place and field."""

from collections.abc import Iterable
from typing import NamedTuple

from valvewise.domain.messages import ENGLISH, Locale, Message


class Problem(NamedTuple):
    """One thing wrong with the input. `field` is a path such as `cases[0].p1`; the message gives the remedy."""

    field: str
    message: Message
    file: str = ""
    place: Message | None = None

    def text(self, locale: Locale = ENGLISH) -> str:
        where = ", ".join(locale.text(part) for part in (self.file, self.place, self.field) if part)
        return f"{where}: {locale.text(self.message)}" if where else locale.text(self.message)


class InputError(Exception):
    """The input cannot be worked. `problems` holds everything that is wrong with it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @classmethod
    def of(cls, message: Message, *, field: str = "", file: str = "", place: Message | None = None) -> "InputError":
        return cls([Problem(field, message, file, place)])

    def text(self, locale: Locale = ENGLISH) -> str:
        return "\n".join(problem.text(locale) for problem in self.problems)

    def __str__(self) -> str:
        return self.text()


class FieldError(ValueError):
    """Raised while one value is read; whoever knows the field and the file turns it into a Problem."""

    def __init__(self, message: Message) -> None:
        self.message = message
        super().__init__(message)

    def __str__(self) -> str:
        return str(self.message)
