"""The records in a CSV file or a workbook, whichever way its sheets are laid out."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import squeezed
from valvewise.intake.cells import BLANKS, Cell, Record, Values, starts_with_number
from valvewise.intake.forms import Form
from valvewise.intake.header_rows import Header, best_header_near
from valvewise.intake.headings import IGNORED, UNIT, Heading, Holds, Vocabulary
from valvewise.intake.numbers import Numbers
from valvewise.intake.sheets import Sheet, column_letters, read_delimited
from valvewise.intake.sources import File, Kind, ReadOptions
from valvewise.intake.wording import meaning

_HEADER_WITHIN = 100  # filled rows
_SURELY_A_LIST = 8  # headings in one row
_DITTO = frozenset({'"', "''", "〃", "idem", "ídem", "id.", "ditto"})
_LISTED = 25


class Tables:
    """Reads on creation. What is not understood goes to `warnings`; a file with no table raises InputError."""

    def __init__(self, file: File, options: ReadOptions, vocabulary: Vocabulary, warnings: list[Problem]) -> None:
        self.file, self._vocabulary, self._warnings = file, vocabulary, warnings
        self._map = {_spelling(text): (text, target) for text, target in options.column_map.items()}
        self._unused = dict(self._map)
        self._match = lru_cache(maxsize=4096)(self._heading)
        if file.kind is Kind.WORKBOOK:
            from valvewise.intake.workbooks import read_workbook

            sheets = read_workbook(file, options.sheet)
        elif file.kind is Kind.DELIMITED:
            sheets = [read_delimited(file, self._match)]
        else:
            from valvewise.intake.document_sheets import read_as_sheets

            sheets = read_as_sheets(file, options)
        self.has_table = False
        self.records = [record for sheet in sheets for record in self._read(sheet)]
        if self._unused and (warnings or not self.has_table):
            unused = tuple(text for text, _ in self._unused.values())
            self.warn(msg("--map names headings that the file does not have: {headings}.", headings=unused))
        if not self.has_table:
            raise InputError([self._no_table(), *warnings])
        self.values = Values(self.records, Numbers(options.decimal))

    def warn(self, message: Message, place: Message | None = None) -> None:
        self._warnings.append(Problem("", message, self.file.name, place))

    def _heading(self, text: str) -> Heading | None:
        if self._map and len(text) < 200:
            # With or without the unit that follows it.
            for key in (_spelling(text), _spelling(text.replace("[", "(").partition("(")[0])):
                if key in self._map:
                    self._unused.pop(key, None)
                    try:
                        return self._vocabulary.mapped(text, self._map[key][1])
                    except FieldError as error:
                        raise self.file.error(error.message) from None
        return self._vocabulary.match(text)

    def _no_table(self) -> Problem:
        message = msg(
            "No table was found. It needs a row of headings with {essential} among them; "
            '"valvewise example" has templates.',
            essential=self._vocabulary.essential[0],
        )
        return Problem("", message, self.file.name)

    def _read(self, sheet: Sheet) -> list[Record]:
        header = self._first_header(sheet)
        if self._vocabulary.has_forms and (header is None or header.score < _SURELY_A_LIST):
            form = Form(sheet, self._match, self._vocabulary)
            if form.score > (header.score if header else 0) and not self._heads_a_list(sheet, header):
                records = form.records()
                if self._is_essential({cell.name for record in records for cell in record.cells}):
                    self.has_table = True
                    self._warn_unread(sheet, form.unread)
                    return records
        if header and self._is_essential(header.names):
            self.has_table = True
            return list(self._list(sheet, header))
        self._warn_skipped(sheet, header)
        return []

    def _is_essential(self, names: set[str]) -> bool:
        return not names.isdisjoint(self._vocabulary.essential)

    def _heads_a_list(self, sheet: Sheet, header: Header | None) -> bool:
        """Whether values stand under the header, and not the further labels of a data sheet."""
        if header is None or header.score < 3 or not self._is_essential(header.names):
            return False
        first = next(at for at, heading in enumerate(header.headings) if heading)
        below = [row[first] for row in sheet.rows[header.end : header.end + 10] if row[first:] and row[first]]
        return sum(bool(self._match(text)) for text in below) * 2 <= len(below)

    def _first_header(self, sheet: Sheet) -> Header | None:
        """The first header that has what a table needs, or else the likeliest."""
        found = []
        filled = (row for row, cells in enumerate(sheet.rows) if any(cells))
        for row in islice(filled, _HEADER_WITHIN):
            texts = [text for _, text in sheet.own(row)]
            if len(texts) < 2 or not any(self._match(text) for text in texts if not starts_with_number(text)):
                continue
            header = best_header_near(sheet, row, self._match, self._vocabulary)
            known = sum(map(bool, header.headings))
            if self._is_essential(header.names) and (header.score >= 3 or known >= max(2, 0.75 * len(texts))):
                return header
            if known >= 2:
                found.append(header)
        return max(found, key=lambda header: header.score, default=None)

    def _starts_a_table(self, sheet: Sheet, row: int, first: str) -> Header | None:
        """A header repeated for a new page, or that of another table, maybe with other units."""
        if starts_with_number(first) or (first[-1].isdigit() and len(first) > 2):
            return None
        words = [text for _, text in sheet.own(row) if not starts_with_number(text)]
        if len(words) * 2 < len(sheet.own(row)) and not self._match(first):
            return None
        known = [heading for heading in map(self._match, words) if heading]
        if not known or len(known) * 2 < len(words) or len(sheet.own(row)) < 2:
            return None
        header = best_header_near(sheet, row, self._match, self._vocabulary)
        is_anchored = not header.names.isdisjoint(self._vocabulary.anchors) or len(known) == len(sheet.own(row))
        return header if is_anchored and self._is_essential(header.names) else None

    def _list(self, sheet: Sheet, header: Header) -> Iterator[Record]:
        above = self._above(sheet, header)
        table = _Table(sheet, header)
        reported: set[str] = set()
        row = header.end
        while row < len(sheet.rows):
            texts = sheet.rows[row]
            first = next(filter(None, texts), "")
            if first and (following := self._starts_a_table(sheet, row, first)):
                self._warn_unknown(table, reported)
                table, row = _Table(sheet, following), following.end
                continue
            own = sheet.own(row) if first else []
            if (len(own) == 1 and not table.is_data(*own[0])) or first.startswith("# "):
                if starts_with_number(first) or first.lower().startswith(("not", "*")):
                    self.warn(msg('This row was not read: "{text}".', text=first[:80]), sheet.place(row))
            elif own and (record := table.record(row)).cells:
                named = {cell.heading.column.path for cell in record.cells}
                record.cells.extend(cell for cell in above if cell.heading.column.path not in named)
                yield record
            row += 1
        self._warn_unknown(table, reported)

    def _above(self, sheet: Sheet, header: Header) -> list[Cell]:
        """Fields written once over the table, as `Vendor: Acme`."""
        form = Form(sheet, self._match, self._vocabulary, end=header.start)
        is_one_item = header.names.isdisjoint(self._vocabulary.anchors)
        lines = [line for line in form.lines() if line.heading and line.heading.column not in (UNIT, IGNORED)]
        cells = [cell for line in lines for cell in form.cells(line)]
        return [cell for cell in cells if is_one_item or cell.name in self._vocabulary.above]

    def _warn_unknown(self, table: "_Table", reported: set[str]) -> None:
        texts = table.header.texts
        names = [
            f'{column_letters(at)} "{texts[at][:60]}"' if at < len(texts) and texts[at] else column_letters(at)
            for at in sorted(table.unread)
        ]
        if names := [name for name in names if name not in reported]:
            reported.update(names)
            message = msg(
                'Columns not understood, and left out: {columns}. Name one with --map "Heading=field".',
                columns=_shortened(names),
            )
            self.warn(message, table.sheet.place(table.header.start))

    def _warn_unread(self, sheet: Sheet, unread: list[tuple[int, str]]) -> None:
        if labels := list(dict.fromkeys(f'"{label[:60]}"' for _, label in unread)):
            message = msg(
                'Rows not understood, and left out: {rows}. Name one with --map "Heading=field".',
                rows=_shortened(labels),
            )
            self.warn(message, sheet.place(unread[0][0]))

    def _warn_skipped(self, sheet: Sheet, header: Header | None) -> None:
        """Say so if a sheet that was passed over looks like data; a cover sheet goes without a word."""
        wide = [row for row in range(min(len(sheet.rows), _HEADER_WITHIN)) if len(sheet.own(row)) >= 4]
        if header and header.score >= 2:
            row, texts = header.start, [t for t, known in zip(header.texts, header.headings, strict=True) if not known]
        elif any(sum(starts_with_number(text) for text in sheet.rows[row]) >= 3 for row in wide):
            row, texts = wide[0], [text for text in sheet.rows[wide[0]] if not self._match(text)]
        else:
            return
        message = msg(
            "This table has no column for {essential}, and was left out. Headings not understood: {headings}. "
            'Name one with --map "Heading=field".',
            essential=self._vocabulary.essential[0],
            headings=_shortened([f'"{text[:60]}"' for text in texts if text] or ["–"]),
        )
        self.warn(message, sheet.place(row))


class _Table:
    """The rows under one header."""

    def __init__(self, sheet: Sheet, header: Header) -> None:
        self.sheet, self.header = sheet, header
        self.unread: set[int] = set()
        self._last: dict[int, str] = {}
        self._units: dict[int, int] = {}
        self._with_unit: dict[tuple[int, str], Heading] = {}
        for at, heading in enumerate(header.headings):
            if heading and heading.column is UNIT:
                self._units.update(dict.fromkeys(self._measured_by(at, heading), at))
        self._width = len(sheet.rows[header.end - 1])
        body = [len(row) for row in sheet.rows[header.end : header.end + 200] if row]
        self._ends_with_separator = len(body) > 2 and set(body) == {self._width + 1}

    def _measured_by(self, unit_at: int, unit: Heading) -> list[int]:
        measured = [
            (at, each) for at, each in enumerate(self.header.headings) if each and each.column.holds is not Holds.TEXT
        ]
        if unit.qualifier:
            words = meaning(unit.qualifier)
            return [at for at, each in measured if words <= meaning(each.column.name) and not each.unit]
        beside = dict(measured).get(unit_at - 1) or dict(measured).get(unit_at + 1)
        return [at for at, each in measured if beside and each.column is beside.column]

    def is_data(self, at: int, text: str) -> bool:
        """Whether a row's only cell is a value, and not a title or a note."""
        heading = self.header.headings[at] if at < len(self.header.headings) else None
        if heading is None or len(text) > 30:
            return False
        if heading.column.name in ("tag", "id"):
            return any(map(str.isdigit, text)) and (" " not in text or text.isupper()) and ":" not in text
        return any(self.header.texts[:at])

    def record(self, row: int) -> Record:
        sheet, headings, texts = self.sheet, self.header.headings, self.sheet.rows[row]
        cells = []
        for at, text in enumerate(texts):
            if not text:
                continue
            heading = headings[at] if at < len(headings) else None
            if len(text) < 10:
                word = text.lower()
                if word in BLANKS:
                    continue
                text = self._last.get(at, text) if word in _DITTO else text
            self._last[at] = text
            if heading is None:
                self.unread.add(at)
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
        return Record(sheet, row, cells, self, fault)

    def _measured(self, cell: Cell, texts: list[str]) -> Cell:
        """The cell with the unit from its unit column; on a further row of one item, that of the row above."""
        if (at := self._units.get(cell.at)) is None:
            return cell
        unit = texts[at] if at < len(texts) and texts[at] else ""
        if not unit or unit.lower() in _DITTO:
            unit = self._last.get(at, "") if unit or not texts[0] else ""
        if not unit or (cell.heading.unit and not cell.heading.column.takes(unit)):
            return cell
        return cell._replace(heading=self._with_unit.setdefault((cell.at, unit), replace(cell.heading, unit=unit)))


def _spelling(text: str) -> str:
    return squeezed(text) if text.isascii() and squeezed(text) else "".join(text.casefold().split())


def _shortened(names: list[str]) -> tuple[str, ...]:
    return (*names[:_LISTED], *(["…"] if len(names) > _LISTED else []))
