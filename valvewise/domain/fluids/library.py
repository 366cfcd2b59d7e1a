"""The fluid library: the rows of the files in data/, each with its names, its hazards and the source of its properties."""

import re
from functools import cache
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import Message, msg
from valvewise.domain.tables import data_rows
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Phase, Trait


class Entry(NamedTuple):
    """One fluid. The data files' own headers explain the columns."""

    key: str
    english: tuple[str, ...]
    spanish: tuple[str, ...]
    symbols: tuple[str, ...]
    phase: Phase | None  # the usual one
    media: frozenset[Medium]
    traits: frozenset[Trait]
    pure: bool
    cas: str
    model: str
    argument: str
    forms: tuple[tuple[str, str], ...] = ()
    concentration: float | None = None  # a solution's typical mass fraction
    varies: bool = False  # too much to size on the typical figures without asking
    molar_mass: float | None = None  # of a pure chemical
    concentration_decides: bool = False  # the materials

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.english, *self.spanish, *self.symbols)

    @property
    def label(self) -> Message:
        # Each language's template shows its own name and cuts the other to nothing.
        return msg("{english}{spanish:.0}", english=self.english[0], spanish=self.spanish[0])

    @property
    def is_water(self) -> bool:
        """As a liquid or as steam."""
        return self.model == "water"


def rows(file: str) -> list[dict[str, str]]:
    return data_rows("valvewise.domain.fluids", file, delimiter=";")


def parts(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("|")))


@cache
def library() -> dict[str, Entry]:
    """Every fluid by its key, which is its first English name in lower case with underscores."""
    files = {"chemicals.csv": True, "solutions.csv": False, "families.csv": False}
    entries = [_entry(row, pure=pure) for file, pure in files.items() for row in rows(file)]
    return {entry.key: entry for entry in entries}


def _entry(row: dict[str, str], *, pure: bool) -> Entry:
    english, typical = parts(row["english"]), row.get("concentration", "")
    model, _, argument = row["properties"].partition(" ")
    return Entry(
        re.sub("[^a-z0-9]+", "_", plain(english[0])).strip("_"),
        english,
        parts(row["spanish"]),
        parts(row["symbols"]),
        Phase(row["phase"]) if row["phase"] else None,
        frozenset(map(Medium, parts(row["media"]))),
        frozenset(map(Trait, parts(row["traits"]))),
        pure,
        row.get("cas", ""),
        model,
        argument,
        tuple(form.partition("=")[::2] for form in parts(row["forms"])),
        float(typical.rstrip("?!")) / 100 if typical else None,
        typical.endswith(("?", "!")) or bool(row.get("varies")),
        float(row["molar_mass"]) if pure else None,
        typical.endswith("!"),
    )
