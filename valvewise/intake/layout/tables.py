"""The records in a CSV file or a workbook, whichever way its sheets are laid out."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import squeezed
from valvewise.intake.files.numbers import Numbers
from valvewise.intake.files.sheets import Sheet, column_letters, read_delimited
from valvewise.intake.files.sources import File, Kind, ReadOptions
from valvewise.intake.layout.cells import Cell, Record, Values, starts_with_number
from valvewise.intake.layout.forms import Form
from valvewise.intake.layout.header_rows import Header, best_header_near
from valvewise.intake.layout.headings import IGNORED, UNIT, Heading, Vocabulary
from valvewise.intake.layout.table_body import TableBody

_HEADER_WITHIN = 100  # filled rows
_SURELY_A_LIST = 8  # headings in one row
_LISTED = 25
# A note may bear on the figures, so the user hears of it. Totals and signatures do not.
_REMARK = re.compile(r"(?i)(notes?|notas?|remarks?|observaci[oó]n(es)?)\b(?!-\d)|\*")


class Tables:
    """Reads on creation. What is not understood goes to the file's warnings; a file with no table raises InputError."""

    def __init__(self, file: File, options: ReadOptions, vocabulary: Vocabulary) -> None:
        self.file, self._vocabulary = file, vocabulary
        self._said: set[Message] = set()
        self._map = {_spelling(text): (text, target) for text, target in options.column_map.items()}
        self._unused = dict(self._map)
        self._match = lru_cache(maxsize=4096)(self._heading)
        if file.kind is Kind.WORKBOOK:
            from valvewise.intake.files.workbooks import read_workbook

            sheets = read_workbook(file, options.sheet)
        elif file.kind is Kind.DELIMITED:
            sheets = [read_delimited(file, self._match)]
        else:
            from valvewise.intake.files.document_sheets import read_as_sheets

            sheets = read_as_sheets(file, options)
        self.has_table = False
        self.records = [record for sheet in sheets for record in self._read(sheet)]
        if self._unused and (file.warnings or not self.has_table):
            unused = tuple(text for text, _ in self._unused.values())
            self.warn(msg("--map names headings that the file does not have: {headings}.", headings=unused))
        if not self.has_table:
            raise InputError([self._no_table(), *file.warnings])
        self.values = Values(self.records, Numbers(options.decimal))

    def warn(self, message: Message, place: Message | None = None) -> None:
        """Each message once, at its first place."""
        if message not in self._said:
            self._said.add(message)
            self.file.warnings.append(Problem("", message, self.file.name, place))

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
            if header.end > row + 1 and self._is_a_line_above(sheet, row):
                continue
            if self._is_essential(header.names) and (header.score >= 3 or known >= max(2, 0.75 * len(texts))):
                return header
            if known >= 2:
                found.append(header)
        return max(found, key=lambda header: header.score, default=None)

    def _is_a_line_above(self, sheet: Sheet, row: int) -> bool:
        """Whether the next row is the header proper, so that this one is its groups or a field such as `Maker: X`."""
        own, below = (
            {heading.column.name for text in sheet.rows[at] if (heading := self._match(text))} for at in (row, row + 1)
        )
        return self._is_essential(below) and not self._is_essential(own) and len(below) > len(own)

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
        table = TableBody(sheet, header)
        row = header.end
        while row < len(sheet.rows):
            texts = sheet.rows[row]
            first = next(filter(None, texts), "")
            if first and (following := self._starts_a_table(sheet, row, first)):
                self._warn_unknown(table)
                table, row = TableBody(sheet, following), following.end
                continue
            own = sheet.own(row) if first else []
            if len(own) <= 3 and _REMARK.match(first):
                self.warn(msg('This row was not read: "{text}".', text=first[:80]), sheet.place(row))
            elif own and table.is_data(row, own) and (record := table.record(row)).cells:
                named = {cell.heading.column.path for cell in record.cells}
                record.cells.extend(cell for cell in above if cell.heading.column.path not in named)
                yield record
            row += 1
        self._warn_unknown(table)

    def _above(self, sheet: Sheet, header: Header) -> list[Cell]:
        """Fields written once over the table, as `Vendor: Acme`."""
        form = Form(sheet, self._match, self._vocabulary, end=header.start)
        is_one_item = header.names.isdisjoint(self._vocabulary.anchors)
        lines = [line for line in form.lines() if line.heading and line.heading.column not in (UNIT, IGNORED)]
        cells = [cell for line in lines for cell in form.cells(line)]
        return [cell for cell in cells if is_one_item or cell.name in self._vocabulary.above]

    def _warn_unknown(self, table: TableBody) -> None:
        texts = table.header.texts
        names = [
            f'{column_letters(at)} "{texts[at][:60]}"' if at < len(texts) and texts[at] else column_letters(at)
            for at in sorted(table.unread)
        ]
        if names:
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


def _spelling(text: str) -> str:
    return squeezed(text) if text.isascii() and squeezed(text) else "".join(text.casefold().split())


def _shortened(names: list[str]) -> tuple[str, ...]:
    return (*names[:_LISTED], *(["…"] if len(names) > _LISTED else []))
