"""A service or proposal as plain data, not yet checked, that knows where in its file each field stands."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.documents import Document, joined


@dataclass
class Draft:
    """`place` gives the place of a field path, and `label` the name of its column, if the file has columns.

    In a table or a form, `heading` is what the user calls a field, and `source` its heading and text as written.
    """

    file: str
    data: Any
    place: Callable[[str], Message]
    problems: list[Problem] = field(default_factory=list)
    label: Callable[[str], str] = str
    source: Callable[[str], tuple[str, str] | None] = lambda _: None
    is_form: bool = False
    heading: Callable[[str], Message | str] | None = None
    set_aside: list[Problem] = field(default_factory=list)

    def located(self, found: Iterable[Problem] = ()) -> tuple[Problem, ...]:
        """The reader's own problems and those found since, which may not repeat a field of the reader's."""
        known = {problem.field for problem in self.problems}
        problems = (*self.problems, *(problem for problem in found if problem.field not in known))
        return self.placed(problems)

    def placed(self, problems: Iterable[Problem]) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(map(self._placed, problems)))

    def _placed(self, problem: Problem) -> Problem:
        place = problem.place or self.place(problem.field)
        if self.heading and problem.field and "heading" not in dict(place.arguments):
            place = place.filled(heading=self.heading(problem.field))
        return Problem(self.label(problem.field), problem.message, self.file, place)


def drafts_of_document(document: Document, key: str, shared: Sequence[str]) -> list[Draft]:
    """One item, a list of them, or a list under `key` beside `shared` keys that hold for every item."""
    data, under, common = document.data, "", {}
    if isinstance(data, dict) and key in data:
        if unknown := [name for name in data if name not in (key, *shared)]:
            message = msg('"{key}" is not a known key. The keys here are: {keys}.', keys=(key, *shared))
            raise InputError(document.locate(Problem(name, message.filled(key=name)) for name in unknown))
        data, under, common = data[key], key, {name: data[name] for name in shared if name in data}
    if isinstance(data, list):
        items = {f"{under}[{index}]": item for index, item in enumerate(data)}
    else:
        items = {} if data is None else {under: data}
    drafts = {
        path: Draft(
            document.name, {**common, **item} if isinstance(item, dict) else item, partial(_place, document, path)
        )
        for path, item in items.items()
    }
    for problem in document.problems:
        path = problem.field[: problem.field.find("]") + 1] if isinstance(data, list) else under
        if path not in drafts or not problem.field.startswith(path) or problem.field == key:
            raise InputError(document.locate([problem]))
        drafts[path].problems.append(problem._replace(field=problem.field[len(path) :].removeprefix(".")))
    return list(drafts.values())


def _place(document: Document, under: str, path: str) -> Message:
    own = joined(under, path)
    return document.place(path if own not in document.lines and path in document.lines and path else own)
