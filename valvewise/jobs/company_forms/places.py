"""Where a blank form wants each value: at its placeholders, and in the empty boxes beside its labels."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from valvewise.domain.messages import Language, Locale
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import find_unit, plain
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.reports.selection.form_values import NAMES

PLACEHOLDER = re.compile(r"\{\{\s*([^{}]+?)\s*\}\}")
_USUAL_CASES = ("min", "normal", "max")
_UNIT_HEADS = {"unit", "units", "unidad", "unidades", "uom"}
_UNIT_IN_LABEL = re.compile(r"(.+?)\s*(?:[(\[]((?:[^()\[\]]|\(\w+\))+)[)\]]|,\s*([^,]+)|\s(\S+))\s*:?\s*$")
_SECTIONS = {"body": "body cuerpo", "trim": "trim internos", "actuator": "actuator actuador", "positioner": "positioner posicionador", "line": "line linea pipe tuberia"}  # fmt: skip
# Words that mean one thing or another by the section that they stand in.
_BY_SECTION = {
    "type": {"body": "style", "trim": "trim", "actuator": "actuator", "positioner": "positioner"},
    "material": {"body": "body_material", "trim": "trim_material", "line": "pipe_material"},
    "size": {"body": "size", "trim": "port", "line": "pipe_inlet"},
    "model": {"body": "model", "": "model"},
    "manufacturer": {"body": "maker", "": "maker"},
}
_BY_SECTION |= {"tipo": _BY_SECTION["type"], "tamano": _BY_SECTION["size"], "modelo": _BY_SECTION["model"], "fabricante": _BY_SECTION["manufacturer"]}  # fmt: skip
_BY_SECTION["size"][""] = "size"
_OF_A_LIST = {"design_material": "body_material", "design_pressure_class": "pressure_class", "design_trim_material": "trim_material"}  # fmt: skip


class Box(NamedTuple):
    """A cell, or a merged range by its first cell."""

    row: int
    column: int
    last_column: int
    text: str
    is_ruled: bool


class Place(NamedTuple):
    """`name` is None for a label that we do not know; it may still be one of the user's notes."""

    label: str
    name: str | None
    box: Box
    case: str | None = None
    unit: str = ""
    unit_box: Box | None = None  # an empty one, for us to write the unit in


def key_of(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", plain(text))


@cache
def _known() -> dict[str, str]:
    return {
        key_of(text): name
        for name, (label, others) in NAMES.items()
        for text in (*(Locale(language).text(label) for language in Language), *others.split(","))
        if text
    }


def is_unit(text: str) -> bool:
    return bool(find_unit(text.strip("()[] ")) or find_unit(text))


def _meaning(label: str, section: str) -> tuple[str | None, str]:
    """The name that a label asks for, and the unit that it gives."""
    words, unit = re.sub(r"^\d+[.)]?\s+", "", label), ""
    if (
        key_of(words) not in _known()
        and (found := _UNIT_IN_LABEL.match(words))
        and is_unit(last := found[found.lastindex or 0])
    ):
        words, unit = found[1], last
    if key_of(words) in _BY_SECTION:
        return _BY_SECTION[key_of(words)].get(section), unit
    if name := _known().get(key_of(words)):
        return name, unit
    heading = SERVICE_COLUMNS.match(label)
    if heading is None or heading.parts:
        return None, unit
    name = _OF_A_LIST.get(heading.column.name, heading.column.name)
    return (name if name in NAMES else None), unit or heading.unit


def _rows(sheet: Any) -> Iterator[list[Box]]:
    """Each row's boxes. One that is merged down from above shows its text, and is not to be written."""
    merged = {
        (row, each.min_col): each for each in sheet.merged_cells.ranges for row in range(each.min_row, each.max_row + 1)
    }
    width = sheet.max_column + 1  # reading a cell makes it, and so widens the sheet
    for row in range(1, sheet.max_row + 1):
        boxes, column = [], 1
        while column <= width:
            span = merged.get((row, column))
            cell = sheet.cell(span.min_row if span else row, column)
            text = "" if cell.value is None else str(cell.value).strip()
            is_ruled = bool(span or cell.border.bottom.style if cell.border.bottom else span) or bool(
                cell.fill.fill_type
            )
            boxes.append(Box(cell.row, column, span.max_col if span else column, text, is_ruled))
            column = boxes[-1].last_column + 1
        yield boxes


def _section_of(text: str) -> str | None:
    words = re.findall(r"[a-z]+", plain(text))
    return next((name for name, own in _SECTIONS.items() if words and words[0] in own.split()), None)


def places_in(sheet: Any) -> list[Place]:
    places: list[Place] = []
    heads: dict[int, str] = {}  # by column: a case's name, or "unit"
    sections: dict[int, str] = {}  # by the column at which each starts
    for row, boxes in enumerate(_rows(sheet), 1):
        said = [box for box in boxes if box.text]
        cases = {box.column: usual_case_name(box.text) for box in said if usual_case_name(box.text) in _USUAL_CASES}
        if len(cases) > 1:
            heads = cases | {box.column: "unit" for box in said if key_of(box.text) in _UNIT_HEADS}
            continue
        taken: set[int] = set()
        for at, box in enumerate(boxes):
            if not box.text or at in taken or PLACEHOLDER.search(box.text) or box.text.isdigit():
                continue
            following = boxes[at + 1 :]
            if _is_title(sheet, box, following):
                sections = {
                    column: name for column, name in sections.items() if not box.column <= column <= box.last_column
                }
                heads = {column: name for column, name in heads.items() if not box.column <= column <= box.last_column}
                sections[box.column] = _section_of(box.text) or ""
                continue
            unit = following[0].text if following and is_unit(following[0].text) else ""
            following = following[bool(unit) :]
            empty = next((place for place, each in enumerate(following) if each.text), len(following))
            free = [each for each in following[:empty] if each.row == row]
            if not free or box.row != row:
                continue
            if not unit and empty < len(following) and is_unit(following[empty].text):
                unit = following[empty].text
                taken.add(boxes.index(following[empty]))
            elif unit:
                taken.add(at + 1)
            section = sections.get(max((column for column in sections if column <= box.column), default=0), "")
            name, own_unit = _meaning(box.text, section)
            places += _places(Place(box.text, name, free[0], unit=unit or own_unit), free, heads)
    return places


def _is_title(sheet: Any, box: Box, following: list[Box]) -> bool:
    """A section's title is merged down the side of its lines, or is a band with no box of its own to fill."""
    span = next(
        (each for each in sheet.merged_cells.ranges if (each.min_row, each.min_col) == (box.row, box.column)), None
    )
    if span and span.max_row > span.min_row and following and following[0].text:
        return True
    is_bold = bool(sheet.cell(box.row, box.column).font.b)
    is_band = bool(span) and not (following and following[0].is_ruled and not following[0].text)
    return is_bold and is_band and not box.text.endswith(":")


def _places(first: Place, free: list[Box], heads: dict[int, str]) -> Iterator[Place]:
    # A box that is merged across several columns stands under none of their heads.
    under = [box for box in free if not any(box.column < column <= box.last_column for column in heads)]
    unit_box = next((box for box in under if heads.get(box.column) == "unit"), None)
    cases = [box for box in under if heads.get(box.column) in _USUAL_CASES]
    if len(cases) > 1:
        yield from (first._replace(box=box, case=heads[box.column], unit_box=unit_box) for box in cases)
    elif rest := [box for box in free if box != unit_box]:
        yield first._replace(box=next((box for box in rest if box.is_ruled), rest[0]), unit_box=unit_box)
    elif unit_box:
        yield first._replace(box=unit_box)
