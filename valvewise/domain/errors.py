"""Bad input, reported by file, place and field."""

import errno
import re
from collections.abc import Iterable
from typing import NamedTuple

from valvewise.domain.field_names import field_name
from valvewise.domain.messages import ENGLISH, Locale, Message, msg

_PLACES_SHOWN = 5
_CAUSES: dict[int | None, Message] = {
    errno.ENOENT: msg("No such file or directory"),
    errno.EACCES: msg("Permission denied"),
    errno.EPERM: msg("Permission denied"),
    errno.EROFS: msg("Read-only file system"),
    errno.ENOSPC: msg("No space left on device"),
    errno.EDQUOT: msg("No space left on device"),
    errno.EFBIG: msg("File too large"),
    errno.EISDIR: msg("Is a directory"),
    errno.ENOTDIR: msg("Not a directory"),
    errno.EEXIST: msg("File exists"),
    errno.ENAMETOOLONG: msg("File name too long"),
    errno.EINVAL: msg("Invalid argument"),
    errno.ELOOP: msg("Too many levels of symbolic links"),
    errno.EBUSY: msg("Device or resource busy"),
    errno.EIO: msg("Input/output error"),
    errno.EPIPE: msg("Broken pipe"),
    errno.EADDRINUSE: msg("Address already in use"),
    errno.EADDRNOTAVAIL: msg("Cannot assign requested address"),
}


class Problem(NamedTuple):
    """One thing wrong with the input. `field` is a path such as `cases[0].p1`; the message gives the remedy.

    A `place` on a sheet may hold, as its argument `heading`, what the sheet calls the field.
    """

    field: str
    message: Message
    file: str = ""
    place: Message | None = None

    @property
    def name(self) -> Message | str:
        """The field for somebody who has written no keys: by their own heading, or else in plain words."""
        return dict(self.place.arguments if self.place else ()).get("heading") or field_name(self.field)

    @property
    def is_keyed(self) -> bool:
        """Whether its reader wrote keys: in a program, which has no places, or on the lines of a YAML or JSON file."""
        if self.place is not None and self.place.template == "line {line}":
            return True
        return self.file.lower().endswith((".yaml", ".yml", ".json")) or not (self.file or self.place)

    def text(self, locale: Locale = ENGLISH, *, keys: bool = True) -> str:
        """Without `keys`, a YAML file's field is put in plain words too."""
        field = self.field if keys and self.is_keyed else self.name
        where = ", ".join(locale.text(part) for part in (self.file, self.place, field) if part)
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


def cause_of(error: OSError) -> Message | str:
    """Why the system refused. Its own words are English, whatever the user's language."""
    return _CAUSES.get(error.errno) or error.strerror or str(error)


def not_one_of(value: object, choices: Iterable[object]) -> Message:
    return msg('"{text}" is not known. Use one of: {choices}.', text=str(value)[:60], choices=tuple(choices))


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
