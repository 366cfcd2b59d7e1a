"""Whose value a shared box holds when it has only one: `Spec Wt / Mol Wt: 19.5`."""

import re
from collections.abc import Iterable
from dataclasses import replace

from valvewise.domain.errors import FieldError
from valvewise.domain.quantities import read_number, split_number
from valvewise.domain.vocabulary import LeakageClass, Style
from valvewise.intake.fields.trade import meant_by
from valvewise.intake.fields.trade_words import term_in
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.headings import IGNORED, NOTES, SHARED, Heading, Holds, Vocabulary
from valvewise.intake.layout.shared_boxes import as_part, pieces_of

# What a figure with no unit can be. Between 2 and 2.6, a gas may be hydrogen by molar mass or butane by gravity.
_OF_A_GAS = {
    "specific_gravity": (0.05, 2.6),
    "gas_specific_gravity": (0.05, 2.6),
    "molar_mass": (2, 400),
    "specific_heat_ratio": (1, 2),
    "compressibility": (0.1, 2),
}
_OF_A_LIQUID = {"specific_gravity": (0.3, 3)}
_OF_EITHER = {"rated_cv": (0, 1e6), "rated_kv": (0, 1e6), "price": (0, 1e12)}


def with_boxes_settled(record: Record, vocabulary: Vocabulary, *, is_gas: bool) -> Record:
    """A box that nothing settles stays among the notes."""
    for cell in (*record.cells, *record.notes):
        if cell.heading.weak and (name := _by_its_value(cell)):
            own = cell._replace(heading=replace(cell.heading, column=vocabulary.columns[name], weak=False))
            cells, notes = ([each for each in some if each is not cell] for some in (record.cells, record.notes))
            record = record._replace(cells=[*cells, own], notes=notes)
    shared = [cell for cell in record.notes if cell.heading.column is SHARED]
    if not shared:
        return record
    cells, notes = list(record.cells), [cell for cell in record.notes if cell.heading.column is not SHARED]
    for cell in shared:
        in_its_line = (other for other in shared if other.row == cell.row and other.heading.text == cell.heading.text)
        is_alike = all(other.text == cell.text for other in in_its_line)
        for own in _owners(cell, is_gas, is_alike=is_alike) or [cell]:
            if own.heading.column is not IGNORED:
                (notes if own.heading.column.path == NOTES else cells).append(own)
    return record._replace(cells=cells, notes=notes)


def _by_its_value(cell: Cell) -> str:
    """`Shut-off: Class IV` is a leakage class, `Noise: 85 max` a limit, and `Body: globe` a style."""
    if cell.name == "shutoff_pressure_drop" and not cell.text[0].isdigit() and term_in(LeakageClass, cell.text):
        return "leakage_class"
    if cell.name == "predicted_noise" and re.search(r"(?i)m[aá]x", cell.text):
        return "noise_limit"
    return "style" if cell.name in ("body_material", "design_material") and term_in(Style, cell.text) else ""


def _owners(cell: Cell, is_gas: bool, *, is_alike: bool) -> list[Cell]:
    parts = cell.heading.parts
    if len(pieces_of(cell.text, fractions=True)) > 1:
        return []
    if all(part.column.path == NOTES or part.column is IGNORED for part in parts):
        return []
    digits, unit = split_number(cell.text)
    unit = unit or (cell.heading.unit if digits and len(cell.heading.unit) > 1 else "")  # "M" is a symbol
    measured = [part for part in parts if part.column.takes(unit or part.unit)] if digits else []
    if len(measured) > 1 and not all(part.column.holds is Holds.SIZE for part in measured):
        return _first_or_varying(cell, measured, is_alike=is_alike)
    worded = [part for part in parts if meant_by(part.column.path, cell.text)]
    # A bare 40 under "Size / Schedule" would read as DN40.
    is_bare = digits and not unit and (len(worded) > 1 or any("schedule" in part.column.name for part in parts))
    if worded and not is_bare:
        return [as_part(cell, part) for part in worded]
    if digits and not unit and not measured:
        measured = list(_plausible(parts, digits, is_gas))
    if not digits:
        measured = [part for part in parts if part.column.free and part.column.path != NOTES]
    return [as_part(cell, measured[0])] if len(measured) == 1 else []


def _first_or_varying(cell: Cell, parts: list[Heading], *, is_alike: bool) -> list[Cell]:
    """Of `Allowable / Predicted`, one figure for all cases is the limit, and figures that differ are predictions."""
    fixed, varying = ([part for part in parts if part.column.varies is varies] for varies in (False, True))
    if len(fixed) == len(varying) == 1 and fixed[0].column.dimensions == varying[0].column.dimensions:
        return [as_part(cell, fixed[0] if is_alike else varying[0])]
    return []


def _plausible(parts: Iterable[Heading], digits: str, is_gas: bool) -> Iterable[Heading]:
    try:
        number = read_number(digits.replace(",", "."))
    except FieldError:
        return
    ranges = {**_OF_EITHER, **(_OF_A_GAS if is_gas else _OF_A_LIQUID)}
    for part in parts:
        low, high = ranges.get(part.column.name, (0, 0))
        if low < number <= high:
            yield part
