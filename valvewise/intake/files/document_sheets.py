"""A YAML or JSON catalog as sheets, so that it goes the same way as a table. Places stay lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.caps import MAX_CELLS, MAX_COLUMNS
from valvewise.intake.files.documents import Document, document_of, joined
from valvewise.intake.files.sheets import Sheet, exact, too_many_cells
from valvewise.intake.files.sources import File, ReadOptions

_LISTS = ("valves", "actuators")
_Item = tuple[str, dict[str, Any]]


@dataclass(eq=False)
class _Lines(Sheet):
    document: Document | None = None
    paths: list[str] = field(default_factory=list)

    def place(self, row: int, column: int | None = None) -> Message:
        assert self.document
        return self.document.place(joined(self.paths[row], "" if column is None else self.rows[0][column]))


def read_as_sheets(file: File, options: ReadOptions) -> list[Sheet]:
    """`valves:` and `actuators:` are lists of rows; a valve's `curve:` is more rows. Other keys hold for all."""
    document = document_of(file, options)
    if document.problems:
        raise InputError(document.locate(document.problems))
    data = document.data if isinstance(document.data, dict) else {"valves": document.data}
    shared = {key: value for key, value in data.items() if key not in _LISTS}
    sheets: list[Sheet] = []
    for key in _LISTS:
        under = key if data is document.data else ""
        items = list(_items(document, data.get(key), under, shared))
        keys = list(dict.fromkeys(name for _, item in items for name in item))
        if len(keys) > MAX_COLUMNS or len(keys) * len(items) > MAX_CELLS:
            raise too_many_cells(file)
        rows = [keys, *([_text(item.get(name)) for name in keys] for _, item in items)]
        sheets.append(_Lines(None, rows, document=document, paths=[under, *(path for path, _ in items)]))
    return sheets


def _items(document: Document, items: Any, under: str, shared: dict[str, Any]) -> Iterator[_Item]:
    if not isinstance(items or [], list) or not all(isinstance(item, dict) for item in items or []):
        message = msg("This must be a list of blocks of keys and values. Start each block with a dash.")
        raise InputError(document.locate([Problem(under, message)]))
    for index, item in enumerate(items or []):
        path, row = f"{under}[{index}]", dict(shared)
        for key, value in item.items():
            if isinstance(value, dict):
                row.update({f"{key}_{name}": inner for name, inner in value.items()})
            elif key != "curve":
                row[key] = value
        yield path, row
        yield from _items(document, item.get("curve"), f"{path}.curve", {})


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "/".join(map(str, value))
    return "" if value is None else exact(value) or str(value)
