"""Putting a table's cells together as the nested data of one service or proposal."""

import re
from collections.abc import Mapping
from typing import Any

from valvewise.domain.errors import FieldError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import read_number, split_number
from valvewise.domain.units import plain
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.layout.cells import Cell, Record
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
        elif not is_same(block[key], value) and key not in _FREE_TEXT:
            message = msg(
                '"{text}" contradicts "{other}" at {place}. Correct one, or leave a column out with '
                '--map "Heading=ignore".',
                text=value[:60],
                other=block[key][:60],
                place=earlier.place,
            )
            self.problems.append(Problem(whole, message, place=cell.place))

    def value(self, cell: Cell, path: str) -> str:
        try:
            return self._tables.values.of(cell)
        except FieldError as error:
            self.problems.append(Problem(path, error.message, place=cell.place))
            return cell.text

    def check_row(self, record: Record) -> None:
        if record.fault:
            self.problems.append(Problem("", record.fault, place=record.place))

    def draft(self) -> Draft:
        return Draft(self._tables.file.name, self.data, self._place, self.problems, self._label)

    def _cell(self, path: str) -> Cell | None:
        return self._cells.get(path) or self._cells.get(re.sub(r"\[\d+\]$", "", path))

    def _place(self, path: str) -> Message:
        if cell := self._cell(path):
            return cell.place
        item = self._items.get(path.partition(".")[0])
        return (item[0] if item else self.first).place

    def _label(self, path: str) -> str:
        if not path:
            return ""
        head, _, rest = path.partition(".")
        record, qualifier = self._items.get(head, (None, ""))
        cell = self._cell(path)
        name = cell.name if cell else self._names.get(rest if record else path, rest or path if record else path)
        return f"{name} {qualifier}".strip()


def is_same(first: str, second: str) -> bool:
    if first == second:
        return True
    try:
        (a, a_unit), (b, b_unit) = split_number(first), split_number(second)
        return read_number(a) == read_number(b) and plain(a_unit) == plain(b_unit)
    except FieldError:
        return plain(first).split() == plain(second).split()
