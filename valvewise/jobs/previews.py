"""How a file is read, before anything is worked: its headings, and what a person could settle."""

from dataclasses import replace
from typing import Literal, NamedTuple

from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.intake.bid_tables import BID_COLUMNS
from valvewise.intake.catalogs.columns import CATALOG_COLUMNS
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.files.sources import ReadOptions, Seen, Upload
from valvewise.intake.layout.headings import Vocabulary
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import InvalidService, read_services

Role = Literal["services", "proposals", "catalog"]
VOCABULARIES: dict[Role, Vocabulary] = {
    "services": SERVICE_COLUMNS,
    "proposals": BID_COLUMNS,
    "catalog": CATALOG_COLUMNS,
}


class DoubtfulValue(NamedTuple):
    column: str
    text: str
    choices: tuple[object, ...]


class Preview(NamedTuple):
    """`options` are those of `ReadOptions` that would settle a problem."""

    name: str
    role: Role
    sound: int
    headings: dict[str, Seen]
    values: list[DoubtfulValue]
    options: set[str]
    problems: list[Problem]


def preview_of(upload: Upload, role: Role, options: ReadOptions) -> Preview:
    headings: dict[str, Seen] = {}
    count, problems, warnings = _read(upload, role, replace(options, seen=headings))
    values, asked = dict[DoubtfulValue, None](), set[str]()
    for problem in (*problems, *warnings):
        said, column = dict(problem.message.arguments), problem.field.partition(" ")[0]
        choices = said.get("choices") or said.get("classes")
        if headings and choices and "text" in said and column in VOCABULARIES[role].columns:
            values[DoubtfulValue(column, said["text"][:60], choices)] = None
        asked |= {name for name in ("decimal", "pressure_basis") if name in problem.message.template}
    return Preview(upload.name, role, count, headings, list(values), asked, by_cause(problems))


def _read(upload: Upload, role: Role, options: ReadOptions) -> tuple[int, list[Problem], tuple[Problem, ...]]:
    """How many items are sound, the problems of the others, and the warnings."""
    try:
        if role == "catalog":
            # The style is chosen beside the file, so its lack is no matter here.
            catalog = read_catalog(upload, options, defaults={"style": "globe"})
            return len(catalog.catalog.entries), [], catalog.warnings
        if role == "proposals":
            bids = read_proposals(upload, options)
            return len(bids.proposals), list(bids.lost), bids.warnings
        file = read_services(upload, options)
    except InputError as error:
        return 0, list(error.problems), ()
    invalid = [item for item in file.items if isinstance(item, InvalidService)]
    return len(file.items) - len(invalid), [problem for item in invalid for problem in item.problems], file.warnings
