"""The rows under one header, as records."""

import re
from dataclasses import replace

from valvewise.domain.messages import msg
from valvewise.intake.files.sheets import Sheet, column_letters
from valvewise.intake.layout.cells import BLANKS, Cell, Record, is_left_to_others
from valvewise.intake.layout.header_rows import Header
from valvewise.intake.layout.headings import IGNORED, NOTES, UNIT, UNKNOWN, Heading, Holds
from valvewise.intake.layout.shared_boxes import sorted_out
from valvewise.intake.layout.wording import meaning

_DITTO = frozenset({'"', "''", "〃", "idem", "ídem", "id.", "ditto"})
_FOOTER = re.compile(
    r"(?i)(grand |sub[ -]?)?total(s|es)?( [^\d]*)?:?|(importe|precio|monto) total.*|suma?|# .*|\D*:|(prepared|checked|approved) by.*|(elaborado|revisado|aprobado) por.*"
)
_TAG = re.compile(r"(?i)(?!rev|p[aá]g|hoja|sheet|[aá]rea|unit|unidad|zon[ae])(?=.*\d)(?=.*[a-z])([a-z]{2,4} )?[^\s:]+")


class TableBody:
    def __init__(self, sheet: Sheet, header: Header, *, keeps_notes: bool) -> None:
        self.sheet, self.header, self._keeps_notes = sheet, header, keeps_notes
        self._unknown: dict[int, Heading] = {}
        self.unread: set[int] = set()
        self._last: dict[int, str] = {}
        self._units: dict[int, int] = {}
        self._with_unit: dict[tuple[int, str], Heading] = {}
        for at, heading in enumerate(header.headings):
            if heading and heading.column is UNIT:
                self._units.update(dict.fromkeys(self._measured_by(at, heading), at))
        self._naming = {at for at, each in enumerate(header.headings) if each and each.column.name in ("tag", "id")}
        self._width = len(sheet.rows[header.end - 1])
        body = [len(row) for row in sheet.rows[header.end : header.end + 200] if row]
        self._ends_with_separator = len(body) > 2 and set(body) == {self._width + 1}

    def _measured_by(self, unit_at: int, unit: Heading) -> list[int]:
        measured = [
            (at, part)
            for at, each in enumerate(self.header.headings)
            if each and (part := each.fields[0]).column.holds is not Holds.TEXT
        ]
        if unit.qualifier:
            words = meaning(unit.qualifier)
            return [at for at, each in measured if words <= meaning(each.column.name) and not each.unit]
        beside = dict(measured).get(unit_at - 1) or dict(measured).get(unit_at + 1)
        return [at for at, each in measured if beside and each.column is beside.column]

    def is_data(self, row: int, own: list[tuple[int, str]]) -> bool:
        """Whether a row holds values, and is not a title, a total or a signature."""
        at, text = own[0]
        heading = self.header.heading_at(at)
        if len(own) > 1:
            names = [name for column, name in own if column in self._naming]
            is_a_case = heading is not None and heading.column.name == "case" and len(own) > 2  # which may be "Total"
            return is_a_case or not _FOOTER.fullmatch(names[0] if names else text)
        if heading is None or len(text) > 30 or (row, at + 1) in self.sheet.copies:
            return False
        if heading.column.name in ("tag", "id"):
            return _TAG.fullmatch(text) is not None
        return any(self.header.texts[:at])

    def continuation(self, row: int, own: list[tuple[int, str]], last: Record) -> list[Cell]:
        """A further line of the last row's description or remarks, with nothing else beside it."""
        reached = max([last.row, *(cell.row for cell in last.notes)])
        if len(own) != 1 or row != reached + 1 or not any(self.header.texts[: own[0][0]]):
            return []
        at, text = own[0]
        heading = self.header.heading_at(at)
        if heading and heading.column.path == NOTES and last.table is self and not _FOOTER.fullmatch(text):
            return [Cell(text, heading, self.sheet, row, at)]
        return []

    def record(self, row: int) -> Record:
        sheet, headings, texts = self.sheet, self.header.headings, self.sheet.rows[row]
        cells = []
        for at, text in enumerate(texts):
            if not text:
                continue
            heading = self.header.heading_at(at)
            if len(text) < 10:
                word = text.lower()
                if word in BLANKS:
                    continue
                text = self._last.get(at, text) if word in _DITTO else text
            self._last[at] = text
            if self._keeps_notes and not text[0].isdigit() and is_left_to_others(text):
                continue
            if heading is None:
                self.unread.add(at)
                if self._keeps_notes:
                    cells.append(Cell(text, self._unknown_at(at), sheet, row, at))
            elif heading.column is not UNIT and heading.column is not IGNORED:
                cells.append(Cell(text, heading, sheet, row, at))
        if self._units:
            cells = [self._measured(cell, texts) for cell in cells]
        fault = None
        spilled = any(texts[self._width :]) or (sheet.separator == "," and not self._ends_with_separator)
        if sheet.separator and len(texts) > self._width and spilled and self._width >= len(headings):
            fault = msg(
                'The row has more cells than the header. Put values that hold "{separator}" in quotes.',
                separator=sheet.separator,
            )
        fields, notes = sorted_out(cells) if self._keeps_notes else (cells, [])
        return Record(sheet, row, fields, self, fault, notes)

    def _unknown_at(self, at: int) -> Heading:
        if at not in self._unknown:
            self._unknown[at] = Heading(UNKNOWN, text=self.header.text_at(at) or column_letters(at))
        return self._unknown[at]

    def _measured(self, cell: Cell, texts: list[str]) -> Cell:
        """The cell with the unit from its unit column; on a further row of one item, that of the row above."""
        if (at := self._units.get(cell.at)) is None:
            return cell
        unit = texts[at] if at < len(texts) else ""
        if not unit or unit.lower() in _DITTO:
            unit = self._last.get(at, "") if unit or not texts[0] else ""
        if not unit or (cell.heading.unit and not cell.heading.column.takes(unit)):
            return cell
        return cell._replace(heading=self._with_unit.setdefault((cell.at, unit), replace(cell.heading, unit=unit)))
