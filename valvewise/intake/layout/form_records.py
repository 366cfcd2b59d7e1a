"""A form's lines as records: one for each valve or vendor, whether they stand side by side or one under another."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.form_boxes import Box
from valvewise.intake.layout.form_heads import Kind, head_of
from valvewise.intake.layout.form_labels import TAG, is_empty
from valvewise.intake.layout.form_values import Line, figures_of
from valvewise.intake.layout.forms import Form, says_something
from valvewise.intake.layout.headings import NOTES, UNKNOWN, Heading, Vocabulary

VALVE_TAG = re.compile(r"(\w{1,6}-)?[A-Z]{1,3}[VY][-_]?\d[\w/-]*")


class _Block(NamedTuple):
    keys: dict[str, Line]
    body: list[Line]


class FormRecords:
    def __init__(self, form: Form, vocabulary: Vocabulary) -> None:
        self._form, self._vocabulary = form, vocabulary

    def records(self) -> list[Record]:
        blocks = [_Block({}, [])]
        seen: set[str] = set()
        leading: list[Line] = []  # what stands before a form's tag, and so may before the next one's
        # A form's own code is no tag, where something else looks more like one.
        like_a_tag = VALVE_TAG if self._valve_tags else TAG
        for line in self._form.lines:
            name, (keys, body) = line.heading.column.name, blocks[-1]
            if name == "tag" and line.heading.weak and not like_a_tag.fullmatch(line.values[0].text):
                body.append(line._replace(heading=Heading(UNKNOWN, text=line.heading.text)))
                continue
            if name not in self._vocabulary.anchors:
                body.append(line)
                continue
            if name in keys and {box.text for box in keys[name].values} == {box.text for box in line.values}:
                continue
            if len(blocks) == 1 and not keys.keys() - {"vendor"}:
                leading = list(body)
            if name in seen or (name in keys and body):
                blocks.append(_Block(dict(keys), _carried(body, leading, self._vocabulary.above)))
                seen = set()
            blocks[-1].keys[name] = line
            if rest := [] if line.is_across else [box for box in line.values[1:] if says_something(box.text)]:
                blocks[-1].body.append(Line(self._form.note, rest))
            seen.add(name)
        return [record for block in blocks if block.body for record in self._records(block)]

    def _records(self, block: _Block) -> Iterator[Record]:
        keys = {name: _names(line) for name, line in block.keys.items()}
        starts = sorted({box.at for names in keys.values() if len(names) > 1 for box in names})
        asides = [
            box for line in block.keys.values() for box in line.values if head_of(box) and box not in _names(line)
        ]
        for start, end in zip(starts or [0], [*starts[1:], 10**6], strict=True):
            named = [
                Cell(box.text, block.keys[name].heading, self._form.sheet, box.source, box.at)
                for name, names in keys.items()
                if (box := next((each for each in reversed(names) if each.at <= start), names[0] if names else None))
            ]
            own = Box("", 0, start, end)
            if self._form.sheet.is_page and starts:  # text may be wider than the name over it
                own = next(box for names in keys.values() for box in names if box.at == start and len(names) > 1)
            lines = [
                line if not starts or _is_for_all(line, starts[0]) else _under(line, own, asides) for line in block.body
            ]
            cells, notes = self._form.cells(lines)
            if cells or notes:
                row = named[0].row if named else block.body[0].values[0].source
                yield Record(
                    self._form.sheet, row, [*(named + self._tag_in_title(named)), *cells], object(), None, notes, True
                )

    @cached_property
    def _valve_tags(self) -> list[Box]:
        """The texts that look like a valve's tag, whatever their labels."""
        boxes = (box for boxes in self._form.rows.values() for box in boxes)
        return list({box.text: box for box in boxes if VALVE_TAG.fullmatch(box.text)}.values())

    def _tag_in_title(self, named: list[Cell]) -> list[Cell]:
        """With no line for it, the tag may end the title, be the sheet's name, or be the only one on the form."""
        if any(cell.name == "tag" for cell in named):
            return []
        notes = (line.values[0] for line in self._form.lines[:2] if line.heading.column.path == NOTES)
        only = self._valve_tags if len(self._valve_tags) == 1 else ()
        for box in (*self._form.titles[:2], *notes, Box(self._form.sheet.name or "", 0, 0, 1), *only):
            word = box.text.split()[-1] if box.text else ""
            if TAG.fullmatch(word) and VALVE_TAG.fullmatch(word):
                return [Cell(word, Heading(self._vocabulary.columns["tag"]), self._form.sheet, box.source, box.at)]
        return []


def _is_for_all(line: Line, first_column: int) -> bool:
    """A note that starts among the labels is for every valve on the form."""
    return line.heading.column.name == "remarks" and line.values[0].at < first_column


def _under(line: Line, columns: Box, asides: list[Box]) -> Line:
    """The line with the values of one vendor or tag alone."""
    others = [box for box in figures_of(line) if not box.overlaps(columns) or any(map(box.overlaps, asides))]
    return line._replace(values=[box for box in line.values if box not in others])


def _names(line: Line) -> list[Box]:
    """The tags or vendors in a line, each at the first of its columns. Only a row of keys has several."""
    boxes = [box for box in line.values if not is_empty(box.text)]
    if not line.is_across:
        return boxes[:1]
    boxes = [box for box in boxes if not ((head := head_of(box)) and head.kind is not Kind.CASE)]
    return [box for before, box in zip([None, *boxes], boxes, strict=False) if not before or box.text != before.text]


def _carried(body: list[Line], leading: list[Line], shared: Sequence[str]) -> list[Line]:
    """The start of a further form on the sheet: its lines before the tag, and what the first said for all."""
    labels = {line.heading.text for line in leading}
    own: list[Line] = []
    while body and body[-1] not in leading and body[-1].heading.text in labels:
        labels.discard(body[-1].heading.text)
        own.insert(0, body.pop())
    return [*(line for line in leading if line.heading.text in labels and line.heading.column.name in shared), *own]
