"""What the user is told about a reading: what was not understood, passed over, or hidden."""

from collections.abc import Iterable

from valvewise.domain.errors import Problem
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.sheets import Sheet, column_letters
from valvewise.intake.files.sources import File, Seen
from valvewise.intake.layout.cells import Record, starts_with_number
from valvewise.intake.layout.header_rows import Header, Matcher
from valvewise.intake.layout.headings import UNKNOWN, Vocabulary
from valvewise.intake.layout.table_body import TableBody

_LISTED = 25
_SAMPLE_ROWS = 100


class Notices:
    def __init__(self, file: File, vocabulary: Vocabulary, match: Matcher, seen: dict[str, Seen] | None) -> None:
        self._file, self._vocabulary, self._match, self._seen = file, vocabulary, match, seen
        self._said: set[Message] = set()

    def warn(self, message: Message, place: Message | None = None) -> None:
        """Each message once, at its first place."""
        if message not in self._said:
            self._said.add(message)
            self._file.warnings.append(Problem("", message, self._file.name, place))

    def unknown_lines(self, records: list[Record]) -> None:
        for cell in (cell for record in records for cell in record.cells if cell.heading.weak):
            if cell.name in self._vocabulary.essential and not self._match(cell.heading.text):
                message = msg('"{label}" was taken for the flow, by its unit. Check that it is.')
                self.warn(message.filled(label=cell.heading.text[:60]), cell.sheet.place(cell.row))
        unknown = [cell for record in records for cell in record.notes if cell.heading.column is UNKNOWN]
        unknown = [cell for cell in unknown if not self._vocabulary.is_read_later(cell.heading.text)]
        if labels := list(dict.fromkeys(f'"{(cell.heading.text or cell.text)[:60]}"' for cell in unknown)):
            message = msg('Lines not understood, and kept as notes: {rows}. Name one with --map "Heading=field".')
            self.warn(message.filled(rows=_shortened(labels)), unknown[0].sheet.place(unknown[0].row))

    def unknown_columns(self, table: TableBody) -> None:
        self._see_unknown(table.sheet, table.header, table.unread)
        texts = {column_letters(at): table.header.text_at(at) for at in sorted(table.unread)}
        names = [
            f'{letters} "{text[:60]}"' if text else letters
            for letters, text in texts.items()
            if not self._vocabulary.is_read_later(text)
        ]
        if names:
            message = msg('Columns not understood, and left out: {columns}. Name one with --map "Heading=field".')
            if self._vocabulary.has_forms:
                message = msg(
                    'Columns not understood, and kept as notes: {columns}. Name one with --map "Heading=field".'
                )
            self.warn(message.filled(columns=_shortened(names)), table.sheet.place(table.header.start))

    def _see_unknown(self, sheet: Sheet, header: Header, columns: Iterable[int]) -> None:
        if self._seen is None:
            return
        for at in sorted(columns):
            values = (row[at] for row in sheet.rows[header.end :] if at < len(row) and row[at])
            if text := header.text_at(at):
                self._seen.setdefault(text, Seen(next(values, "")[:60]))

    def hidden(self, sheets: list[Sheet], records: list[Record]) -> None:
        """What the user has hidden or struck through in the spreadsheet, and was read all the same."""
        for sheet in sheets:
            if not (sheet.hidden_rows or sheet.hidden_columns or sheet.struck):
                continue
            cells = [cell for record in records if record.sheet is sheet for cell in record.cells]
            if rows := sorted(sheet.hidden_rows & {cell.row for cell in cells}):
                message = msg("Hidden rows were read: {rows}. Delete them if they no longer count.")
                self.warn(message.filled(rows=_shortened([str(row + 1) for row in rows])), sheet.place(rows[0]))
            if rows := sorted({cell.row for cell in cells if (cell.row, cell.at) in sheet.struck}):
                message = msg("Text that is struck through was read, in rows {rows}. Delete it if it no longer counts.")
                self.warn(message.filled(rows=_shortened([str(row + 1) for row in rows])), sheet.place(rows[0]))
            if columns := sorted(sheet.hidden_columns & {cell.at for cell in cells}):
                message = msg("Hidden columns were read: {columns}. Delete them if they no longer count.")
                self.warn(
                    message.filled(columns=_shortened(list(map(column_letters, columns)))), sheet.place(cells[0].row)
                )

    def skipped(self, sheet: Sheet, header: Header | None) -> None:
        """Say so if a sheet that was passed over looks like data; a cover sheet goes without a word."""
        wide = [row for row in range(min(len(sheet.rows), _SAMPLE_ROWS)) if len(sheet.own(row)) >= 4]
        if header and header.score >= 2:
            self._see_unknown(sheet, header, (at for at, known in enumerate(header.headings) if not known))
            row, texts = header.start, [t for t, known in zip(header.texts, header.headings, strict=True) if not known]
        elif any(sum(starts_with_number(text) for text in sheet.rows[row]) >= 3 for row in wide):
            row, texts = wide[0], [text for text in sheet.rows[wide[0]] if not self._match(text)]
        else:
            return
        message = msg("This table has no column for {essential}, and was left out.")
        if unknown := [f'"{text[:60]}"' for text in texts if text]:
            message = msg(
                "This table has no column for {essential}, and was left out. Headings not understood: {headings}. "
                'Name one with --map "Heading=field".',
                headings=_shortened(unknown),
            )
        self.warn(message.filled(essential=self._vocabulary.essential_name), sheet.place(row))


def _shortened(names: list[str]) -> tuple[str, ...]:
    return (*names[:_LISTED], *(["…"] if len(names) > _LISTED else []))
