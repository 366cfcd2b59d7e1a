"""Boxes that several fields share: `52 / 182 / 260` under `Cv (min/nor/max)`, `4" / 40` under `Size / Schedule`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from valvewise.domain.quantities import split_number
from valvewise.domain.units import find_unit
from valvewise.intake.layout.cells import Cell, is_blank, is_left_to_others, starts_with_number
from valvewise.intake.layout.headings import IGNORED, NOTES, Heading, Holds
from valvewise.intake.layout.wording import units_in

_FRACTION = re.compile(r"(?<![\d./])[1357]/(?:2|4|8|16)(?![\d./])")
_WITH_SLASH = re.compile(r"(?i)[a-z][^\s/]{0,8}/[a-z][a-z\d²³]{0,5}")
_KEPT = "\x00"


def sorted_out(cells: Iterable[Cell]) -> tuple[list[Cell], list[Cell]]:
    """The cells of fields, and the notes. A shared box that does not show whose value it holds is among the notes."""
    fields: list[Cell] = []
    notes: list[Cell] = []
    for cell in cells:
        for part in _split(cell) if cell.heading.parts else (cell,):
            if part.heading.column is not IGNORED:
                (notes if part.heading.column.path == NOTES else fields).append(part)
    return fields, notes


def pieces_of(text: str, *, fractions: bool = False) -> list[str]:
    """The values between a box's slashes. The slash of `m3/h`, `n/a` or `3/4"` parts nothing."""
    if fractions:
        text = _FRACTION.sub(lambda found: found[0].replace("/", _KEPT), text)
    text = _WITH_SLASH.sub(
        lambda found: found[0].replace("/", _KEPT) if find_unit(found[0]) or is_blank(found[0]) else found[0], text
    )
    return [piece.replace(_KEPT, "/").strip() for piece in re.split(r"[/;|@]| & | at ", text)]


def as_part(cell: Cell, part: Heading, text: str | None = None) -> Cell:
    """The cell as one of its heading's fields, with the unit, the case and the side that the whole box has."""
    whole, units = cell.heading, (units_in(cell.heading.unit) or [cell.heading.unit]) if cell.heading.unit else []
    if len(units) == len(whole.parts) and part in whole.parts:
        units = [units[whole.parts.index(part)]]
    unit = next(filter(part.column.takes, units), units[0] if units and part.column.holds is Holds.QUANTITY else "")
    case = part.qualifier or (whole.qualifier if part.column.varies else "")
    heading = replace(part, unit=unit or part.unit, qualifier=case, side=whole.side)
    return cell._replace(text=cell.text if text is None else text, heading=heading)


def _split(cell: Cell) -> list[Cell]:
    parts = cell.heading.parts
    sizes = [part.column.holds is Holds.SIZE for part in parts]
    pieces = pieces_of(cell.text, fractions=any(sizes))
    if len(pieces) == 1 and cell.text.count(", ") + 1 == len(parts):
        pieces = cell.text.split(", ")
    if len(pieces) == len(parts):
        return [
            as_part(cell, part, piece)
            for part, piece in zip(parts, _with_units(pieces, parts), strict=True)
            if not (is_blank(piece) or is_left_to_others(piece))
        ]
    if len(pieces) == 1 and len({part.column for part in parts}) == 1:
        return [as_part(cell, replace(parts[0], qualifier="", text=cell.heading.text))]
    # A bare 3/4 under "Size in / out" may be one size or two.
    if len(pieces) == 1 and all(sizes) and not _FRACTION.fullmatch(cell.text):
        return [as_part(cell, part) for part in parts]
    return [cell]


def _with_units(pieces: list[str], parts: Sequence[Heading]) -> list[str]:
    """In `10 / 20 / 30 m3/h`, the unit is that of all three."""
    unit = split_number(pieces[-1])[1] if starts_with_number(pieces[-1]) else ""
    return [
        f"{piece} {unit}"
        if starts_with_number(piece) and not split_number(piece)[1] and part.column.takes(unit)
        else piece
        for piece, part in zip(pieces, parts, strict=True)
    ]
