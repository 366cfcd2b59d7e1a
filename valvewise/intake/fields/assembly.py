"""Putting a table's cells together as the nested data of one service or proposal."""

import math
import re
from collections.abc import Mapping
from typing import Any

from valvewise.domain.errors import FieldError, Problem
from valvewise.domain.field_names import field_name
from valvewise.domain.messages import Message, msg
from valvewise.domain.paperwork import MAX_NOTES
from valvewise.domain.quantities import read_number, read_quantity, split_number
from valvewise.domain.units import ATMOSPHERE, Dimension, find_unit, plain
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.headings import NOTES
from valvewise.intake.layout.tables import Tables

_FREE_TEXT = ("description", "remarks")


class Assembly:
    """`names` gives the column for a field path, so that a missing field is called as the table would call it."""

    def __init__(self, tables: Tables, first: Record, names: Mapping[str, str]) -> None:
        self.data: dict[str, Any] = {}
        self.problems: list[Problem] = []
        self.first = first
        self._tables, self._names = tables, names
        self._cells: dict[str, Cell] = {}
        self._rivals: dict[str, Cell] = {}
        self._items: dict[str, tuple[Record, str]] = {}

    def add_item(self, key: str, record: Record, qualifier: str = "") -> tuple[dict[str, Any], str]:
        """A new item of the list `key`, such as a case, and its path."""
        items = self.data.setdefault(key, [])
        path = f"{key}[{len(items)}]"
        items.append({})
        self._items[path] = record, qualifier
        return items[-1], path

    def put(self, cell: Cell, path: str, item: tuple[dict[str, Any], str] | None = None) -> None:
        """Set a field of the whole, or of an item. Another cell may repeat its value, but not contradict it."""
        block, whole = (item[0], f"{item[1]}.{path}") if item else (self.data, path)
        *steps, key = path.split(".")
        for step in steps:
            block = block.setdefault(step, {})
        earlier = self._cells.setdefault(whole, cell)
        value = self.value(cell, whole)
        if earlier is cell:
            block[key] = value
        elif is_same(block[key], value):
            return
        elif key in _FREE_TEXT or (key == "flow" and _kind_of(value) != _kind_of(block[key]) and self.first.is_form):
            self.note(cell)
        else:
            self._rivals[whole] = cell
            message = msg(
                '"{text}" contradicts "{other}" at {place}. Correct one, or leave a column out with '
                '--map "Heading=ignore".',
                text=value[:60],
                other=block[key][:60],
                place=earlier.place,
            )
            self.problems.append(Problem(whole, message, place=cell.named_place))

    def note(self, cell: Cell) -> None:
        """Carry a cell under its own heading."""
        notes, (label, text) = self.data.setdefault("notes", {}), as_shown(cell)
        if label in notes and text not in notes[label].split("; "):
            notes[label] += f"; {text}"
        elif len(notes) < MAX_NOTES:
            notes.setdefault(label, text)

    def leave_open(self, cell: Cell, field: str | None = None) -> None:
        """Have the result ask about a cell."""
        label, text = as_shown(cell)
        unread, entry = self.data.setdefault("unread", []), {"label": label, "text": text[:200], "field": field}
        if entry not in unread and len(unread) < MAX_NOTES // 2:
            unread.append(entry)

    def value(self, cell: Cell, path: str) -> str:
        try:
            return self._tables.values.of(cell)
        except FieldError as error:
            self.problems.append(Problem(path, error.message, place=cell.named_place))
            return cell.text

    def check_row(self, record: Record) -> None:
        if record.fault:
            self.problems.append(Problem("", record.fault, place=record.place))

    def draft(self) -> Draft:
        file, is_form = self._tables.file.name, self.first.is_form
        return Draft(file, self.data, self._place, self.problems, self._label, self._source, is_form, self._heading)

    def _source(self, path: str) -> tuple[str, str] | None:
        if (cell := self._cell(path)) is None:
            return None
        label, text = as_shown(cell)
        return label, f"{text}; {as_shown(self._rivals[path])[1]}" if path in self._rivals else text

    def _cell(self, path: str) -> Cell | None:
        return self._cells.get(path) or self._cells.get(re.sub(r"\[\d+\]$", "", path))

    def _place(self, path: str) -> Message:
        if cell := self._cell(path):
            return cell.named_place
        item = self._items.get(path.partition(".")[0])
        return (item[0] if item else self.first).place

    def _heading(self, path: str) -> Message | str:
        """For a field that has no cell. One that has is named by its place."""
        head, _, rest = path.partition(".")
        record, qualifier = self._items.get(head, (None, ""))
        name = field_name((rest or head.partition("[")[0]) if record else path)
        return msg("{what} ({case})", what=name, case=qualifier) if qualifier else name

    def _label(self, path: str) -> str:
        if not path:
            return ""
        head, _, rest = path.partition(".")
        record, qualifier = self._items.get(head, (None, ""))
        cell = self._cell(path)
        field = rest if record else path
        name = cell.name if cell else self._names.get(field, field or path)
        return f"{name} {qualifier}".strip()


def as_shown(cell: Cell) -> tuple[str, str]:
    """A cell's heading and its text, with a unit that stands apart from both."""
    heading, text = cell.heading, str(cell.text)
    label = heading.text.rstrip(" :") or (
        str(field_name(heading.column.path)) if heading.column.path != NOTES else "Note"
    )
    has_unit = not heading.unit or heading.unit in label or not text[-1:].isdigit()
    return label, text if has_unit else f"{text} {heading.unit}"


def _kind_of(text: str) -> object:
    return [dimension for dimension, _, _ in find_unit(split_number(text)[1])[:1]]


def _agree(first: str, second: str) -> bool:
    """Whether two figures are one in different units, as far as their rounding shows."""
    dimensions = [dimension for dimension, _, _ in find_unit(split_number(first)[1])] or [Dimension.LENGTH]
    one, other = (read_quantity(text, *dimensions) for text in (first, second))
    if one.basis and other.basis and one.basis != other.basis:
        return abs(one.gauge(ATMOSPHERE) - other.gauge(ATMOSPHERE)) <= max(0.002 * one, 2000)
    return math.isclose(one, other, rel_tol=0.002)


def is_same(first: str, second: str) -> bool:
    if first == second:
        return True
    try:
        (a, a_unit), (b, b_unit) = split_number(first), split_number(second)
        if plain(a_unit) == plain(b_unit):
            return read_number(a) == read_number(b)
        return _agree(first, second)
    except FieldError:
        return plain(first).split() == plain(second).split()
