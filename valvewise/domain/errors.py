"""Bad input, reported by file, place and field."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from valvewise.domain.messages import ENGLISH, Locale, Message, msg

_PLACES_SHOWN = 5


class Problem(NamedTuple):
    """One thing wrong with the input. `field` is a path such as `cases[0].p1`; the message gives the remedy."""

    field: str
    message: Message
    file: str = ""
    place: Message | None = None

    def text(self, locale: Locale = ENGLISH) -> str:
        where = ", ".join(locale.text(part) for part in (self.file, self.place, self.field) if part)
        return f"{where}: {locale.text(self.message)}" if where else locale.text(self.message)


def by_cause(problems: Iterable[Problem]) -> list[Problem]:
    """Each cause once, where it first shows, with how often it comes again. Figures do not make another cause."""
    causes: dict[tuple[str, str, str], list[Problem]] = {}
    for problem in dict.fromkeys(problems):
        field = re.sub(r"\[\d+\]| .*", "", problem.field)
        causes.setdefault((problem.file, field, re.sub(r"\d[\d.,\s]*", "0", str(problem.message))), []).append(problem)
    return [_counted(first, others) for first, *others in causes.values()]


def _counted(first: Problem, others: list[Problem]) -> Problem:
    if not others:
        return first
    places = list(dict.fromkeys(_beside(first.place, other.place) or other.field for other in others))
    shown: Message | str = "…" if len(places) > _PLACES_SHOWN else places.pop()
    for place in reversed(places[:_PLACES_SHOWN]):
        shown = Message("{first}; {rest}", (("first", place), ("rest", shown)))
    message = msg("{message} ({count} times; also at {places})", count=len(others) + 1, places=shown)
    return first._replace(message=message.filled(message=first.message))


def _beside(first: Message | None, place: Message | None) -> Message | None:
    """A place, without its sheet if that is the first one's."""
    own, other = (dict(each.arguments) if each else {} for each in (place, first))
    return own["place"] if "sheet" in own and own["sheet"] == other.get("sheet") else place


class InputError(Exception):
    """The input cannot be worked. `problems` holds everything that is wrong with it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @classmethod
    def of(cls, message: Message, *, field: str = "", file: str = "", place: Message | None = None) -> "InputError":
        return cls([Problem(field, message, file, place)])

    def text(self, locale: Locale = ENGLISH) -> str:
        return "\n".join(problem.text(locale) for problem in by_cause(self.problems))

    def __str__(self) -> str:
        return self.text()


class FieldError(ValueError):
    """Raised while one value is read; whoever knows the field and the file turns it into a Problem."""

    def __init__(self, message: Message) -> None:
        self.message = message
        super().__init__(message)

    def __str__(self) -> str:
        return str(self.message)
