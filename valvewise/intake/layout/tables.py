"""The records in a CSV file, a workbook or a PDF, whichever way its sheets are laid out."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, zip_longest

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import split_number
from valvewise.domain.units import find_unit
from valvewise.domain.vocabulary import squeezed
from valvewise.intake.files.caps import MAX_FORM_ROWS
from valvewise.intake.files.numbers import Numbers
from valvewise.intake.files.sheets import Sheet, column_letters, read_delimited
from valvewise.intake.files.sources import File, Kind, ReadOptions, Seen
from valvewise.intake.layout.cells import Cell, Record, Values, note_headings, starts_with_number
from valvewise.intake.layout.form_boxes import firm_label
from valvewise.intake.layout.forms import Form
from valvewise.intake.layout.header_rows import Header, best_header_near, over_their_values
from valvewise.intake.layout.headings import NOTES, UNKNOWN, Heading, Holds, Vocabulary
from valvewise.intake.layout.table_body import TableBody

_HEADER_WITHIN = 100  # filled rows
_SURELY_A_LIST = 8  # headings
_LISTED = 25
_MOST_REMARKS = 200
# A note may bear on the figures, so it is kept. Totals and signatures do not.
_REMARK = re.compile(r"(?i)(notes?|notas?|remarks?|observaci[oó]n(es)?)\b(?!-\d)|\*|\(\d\d?\) ")


class Tables:
    """Reads on creation. What is not understood goes to the file's warnings; a file with no table raises InputError.

    `known_layout` may read a sheet itself.
    """

    def __init__(
        self,
        file: File,
        options: ReadOptions,
        vocabulary: Vocabulary,
        known_layout: Callable[[Sheet], list[Record] | None] = lambda _: None,
    ) -> None:
        self.file, self._vocabulary = file, vocabulary
        self._seen = options.seen
        self._said: set[Message] = set()
        self._map: dict[str, tuple[str, str]] = {}
        meant = {}
        for text, target in options.column_map.items():
            name, colon, value = text.partition(":")
            if colon and name in vocabulary.columns and value.strip():
                meant[name, value.strip()[:60].strip().casefold()] = target
            else:
                self._map[_spelling(text)] = text, target
        self._unused = dict(self._map)
        self._match = lru_cache(maxsize=4096)(self._heading)
        self.sheets = self._sheets(options)
        self.has_table = False
        self.records: list[Record] = []
        self._covers: list[Cell] = []
        self._last_header: tuple[Sheet, Header] | None = None
        for sheet in self.sheets:
            if (records := known_layout(sheet)) is None:
                self._read(sheet)
            elif records:
                self.has_table = True
                self.records += records
        for record in self.records if self._covers else ():
            self._lend(self._covers, record)
        if self._seen is not None:
            note_headings(
                self._seen, self.records, [text for key, (text, _) in self._map.items() if key not in self._unused]
            )
        if self._unused and (file.warnings or not self.has_table):
            unused = tuple(text for text, _ in self._unused.values())
            self.warn(msg("--map names headings that the file does not have: {headings}.", headings=unused))
        if not self.has_table:
            raise InputError([*file.warnings, self._no_table()])
        self._warn_hidden()
        self.values = Values(self.records, Numbers(options.decimal), meant)

    def _sheets(self, options: ReadOptions) -> list[Sheet]:
        file = self.file
        if file.kind is Kind.WORKBOOK:
            from valvewise.intake.files.workbooks import read_workbook

            return read_workbook(file, options.sheet)
        if file.kind is Kind.PDF:
            from valvewise.intake.files.pdfs import read_pdf

            return read_pdf(file)
        if file.kind is Kind.DELIMITED:
            return [read_delimited(file, self._match)]
        from valvewise.intake.files.document_sheets import read_as_sheets

        return read_as_sheets(file, options)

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

    def _read(self, sheet: Sheet) -> None:
        header = self._first_header(sheet)
        header = over_their_values(sheet, header) if header and sheet.is_page else header
        is_list = header is not None and self._is_essential(header.names)
        if not is_list and self._last_header and sheet.follows is self._last_header[0] and sheet.same_columns:
            header, is_list = self._last_header[1]._replace(start=0, end=0), True
        elif self._vocabulary.has_forms and not (is_list and self._heads_a_list(sheet, header)):
            form = Form(sheet, self._match, self._vocabulary, range(min(len(sheet.rows), MAX_FORM_ROWS)))
            if self._take_form(form, or_list=is_list):
                return
            if not is_list:
                self._take_cover(form)
        if header and is_list:
            self.has_table = True
            self.records += self._list(sheet, header)
        else:
            self._warn_skipped(sheet, header)

    def _take_form(self, form: Form, *, or_list: bool) -> bool:
        """Keep a form's records, if it has what one needs or is a further page of the last."""
        sheet, records = form.sheet, form.records()
        is_tagged = any(record.get("tag") for record in records)
        may_lack_a_tag = not or_list and not (self.records and sheet.follows)
        if len(records) == 1 and self.records and self._goes_on(self.records[-1], records[0]):
            last = self.records.pop()
            more = [cell for cell in records[0].cells if cell.name not in self._vocabulary.anchors]
            records = [last._replace(cells=last.cells + more, notes=[*last.notes, *records[0].notes])]
        elif not self._is_essential(form.names) or not (is_tagged or may_lack_a_tag):
            return False
        if any(map(any, sheet.rows[MAX_FORM_ROWS:])):
            message = msg("A form may have {limit} rows. Put each valve on a sheet of its own.", limit=MAX_FORM_ROWS)
            raise self.file.error(message, sheet.place(MAX_FORM_ROWS))
        self.has_table, self._last_header = True, None
        self.records += records
        unknown = [cell for record in records for cell in record.notes if cell.heading.column is UNKNOWN]
        if labels := list(dict.fromkeys(f'"{cell.heading.text[:60]}"' for cell in unknown)):
            message = msg(
                'Lines not understood, and kept as notes: {rows}. Name one with --map "Heading=field".',
                rows=_shortened(labels),
            )
            self.warn(message, unknown[0].sheet.place(unknown[0].row))
        return True

    def _goes_on(self, last: Record, record: Record) -> bool:
        """Whether a form is the last one's further page: it names no other valve, and repeats none of its figures."""
        keys = [(record.text(name), last.text(name)) for name in self._vocabulary.anchors if record.get(name)]
        is_same = all(own == other for own, other in keys) and bool(record.get("tag") or record.sheet.follows)
        repeated = {cell.name for cell in record.cells} & {cell.name for cell in last.cells}
        return last.is_form and is_same and not self._is_essential(repeated)

    def _take_cover(self, form: Form) -> None:
        """What a cover or a page of terms says for the whole file."""
        cells = [cell for cell in form.cells()[0] if cell.name in self._vocabulary.above and cell.name != "tag"]
        self._covers += cells if len({cell.name for cell in cells}) == len(cells) else []

    def _is_essential(self, names: set[str]) -> bool:
        return not names.isdisjoint(self._vocabulary.essential)

    def _heads_a_list(self, sheet: Sheet, header: Header | None) -> bool:
        """Whether values stand under the header, and not the further labels of a form."""
        if header is None or header.score < 3:
            return False
        if any(starts_with_number(text) or ": " in text for text in sheet.rows[header.end - 1]):
            return False
        # A small table of cases in a form is read with the form, unless its header is too deep for that.
        is_simple = header.end - header.start < 3 and not any(each and each.qualifier for each in header.headings)
        if is_simple and header.names.isdisjoint(self._vocabulary.anchors) and header.score < _SURELY_A_LIST:
            return False
        known = [at for at, heading in enumerate(header.headings) if heading]
        rows = [row for row in sheet.rows[header.end : header.end + 6] if any(row)]
        below = [[text for row in rows for text in row[at : at + 1] if text] for at in known]
        labels = [sum(bool(firm_label(text, self._match)) for text in own) for own in below]
        down = [
            {text for text in column if firm_label(text, self._match)} for column in zip_longest(*rows, fillvalue="")
        ]
        if max(map(len, down), default=0) > 1 and header.names.isdisjoint(self._vocabulary.anchors):
            return False
        is_by_row = sum(bool(own) for own in below) > 2 or not rows
        return is_by_row and labels[0] * 2 <= len(below[0]) and sum(labels) * 4 <= sum(map(len, below))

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

    def _list(self, sheet: Sheet, header: Header) -> list[Record]:
        keeps_notes = self._vocabulary.has_forms
        is_one_item = header.names.isdisjoint(self._vocabulary.anchors)
        records: list[Record] = []
        outside, remarks = list(range(header.start)), list[Cell]()
        table = TableBody(sheet, header, keeps_notes=keeps_notes)
        row, in_notes = header.end, False
        while row < len(sheet.rows):
            texts = sheet.rows[row]
            first = next(filter(None, texts), "")
            if first and (following := self._starts_a_table(sheet, row, first)):
                self._warn_unknown(table)
                table, row = TableBody(sheet, following, keeps_notes=keeps_notes), following.end
                continue
            own = sheet.own(row) if first else []
            if records and keeps_notes and (more := table.continuation(row, own, records[-1])):
                records[-1] = records[-1]._replace(notes=[*records[-1].notes, *more])
            elif own and keeps_notes and records and len(own) <= 8 and self._is_a_line(table, own):
                outside.append(row)
            elif own and len(own) <= 3 and (_REMARK.match(first) or (in_notes and len(own[-1][1].split()) > 3)):
                in_notes = True
                remarks += self._remark(sheet, row, own)
            elif own and sheet.is_page and keeps_notes and len(own) < 3:
                outside.append(row)
                remarks += self._remark(sheet, row, own) if records and len(first.split()) > 3 else []
            elif own and table.is_data(row, own) and (record := table.record(row)).cells:
                records.append(record)
            elif own and keeps_notes and len(own) == 1 and len(first.split()) > 5:
                remarks += self._remark(sheet, row, own)
            row += 1
        self._warn_unknown(table)
        self._last_header = sheet, table.header
        cells, notes = self._around(sheet, outside[:MAX_FORM_ROWS], is_one_item=is_one_item)
        if sheet.is_page and not is_one_item:
            self._covers += [cell for cell in cells if cell.name != "tag"]
        for record in records if cells else ():
            self._lend(cells, record)
        return list(_with_notes(records, [*notes, *remarks][:_MOST_REMARKS])) if notes or remarks else records

    def _is_a_line(self, table: TableBody, own: list[tuple[int, str]]) -> bool:
        """Whether a row under a table is a label and its value, as `Delivery: 12 weeks`."""
        at, first = own[0]
        if starts_with_number(first) or (first[-1].isdigit() and ":" not in first):
            return False
        heading = self._match(first.partition(":")[0])
        over = table.header.headings[at] if at < len(table.header.headings) else None
        is_free = over is not None and over.column.free and over.column.name not in ("tag", "case")
        is_field = heading is not None and not heading.weak and heading.column.path not in (NOTES, "remarks", "")
        return is_field and (":" in first or not is_free) and (len(own) > 1 or ":" in first[:-1])

    def _remark(self, sheet: Sheet, row: int, own: list[tuple[int, str]]) -> list[Cell]:
        text = " ".join(text for _, text in own)
        if not self._vocabulary.has_forms:
            self.warn(msg('This row was not read: "{text}".', text=text[:80]), sheet.place(row))
        if not self._vocabulary.has_forms or len(text.split()) < 2:
            return []
        return [Cell(text, Heading(self._vocabulary.columns["remarks"], text="Note"), sheet, row, own[0][0])]

    def _around(self, sheet: Sheet, rows: Sequence[int], *, is_one_item: bool) -> tuple[list[Cell], list[Cell]]:
        """Fields and notes that are written once, over the table or under it, as `Vendor: Acme`."""
        form = Form(sheet, self._match, self._vocabulary, rows)
        cells, notes = form.cells()
        if is_one_item:
            return cells, notes if self._vocabulary.has_forms else []
        is_shared = self._vocabulary.has_forms
        return [
            cell
            for cell in cells
            if cell.name in self._vocabulary.above
            or (is_shared and cell.heading.column.holds is Holds.QUANTITY and starts_with_number(cell.text))
        ], [cell for cell in notes if _bears_on_all(cell)]

    def _lend(self, cells: list[Cell], record: Record) -> None:
        named = {cell.heading.column.path for cell in record.cells}
        record.cells.extend(cell for cell in cells if cell.heading.column.path not in named)

    def _warn_unknown(self, table: TableBody) -> None:
        texts = table.header.texts
        self._see_unknown(table.sheet, table.header, table.unread)
        names = [
            f'{column_letters(at)} "{texts[at][:60]}"' if at < len(texts) and texts[at] else column_letters(at)
            for at in sorted(table.unread)
        ]
        if names:
            message = msg('Columns not understood, and left out: {columns}. Name one with --map "Heading=field".')
            if self._vocabulary.has_forms:
                message = msg(
                    'Columns not understood, and kept as notes: {columns}. Name one with --map "Heading=field".'
                )
            self.warn(message.filled(columns=_shortened(names)), table.sheet.place(table.header.start))

    def _see_unknown(self, sheet: Sheet, header: Header, columns: Iterable[int]) -> None:
        for at in sorted(columns) if self._seen is not None else ():
            values = (row[at] for row in sheet.rows[header.end :] if at < len(row) and row[at])
            if self._seen is not None and any(header.texts[at : at + 1]):
                self._seen.setdefault(header.texts[at], Seen(next(values, "")[:60]))

    def _warn_hidden(self) -> None:
        """What the user cannot see in the spreadsheet, and was read all the same."""
        for sheet in self.sheets:
            cells = (
                [cell for record in self.records if record.sheet is sheet for cell in record.cells]
                if sheet.hidden_rows or sheet.hidden_columns
                else []
            )
            if rows := sorted(sheet.hidden_rows & {cell.row for cell in cells}):
                message = msg("Hidden rows were read: {rows}. Delete them if they no longer count.")
                self.warn(message.filled(rows=_shortened([str(row + 1) for row in rows])), sheet.place(rows[0]))
            if columns := sorted(sheet.hidden_columns & {cell.at for cell in cells}):
                message = msg("Hidden columns were read: {columns}. Delete them if they no longer count.")
                self.warn(
                    message.filled(columns=_shortened(list(map(column_letters, columns)))), sheet.place(cells[0].row)
                )

    def _warn_skipped(self, sheet: Sheet, header: Header | None) -> None:
        """Say so if a sheet that was passed over looks like data; a cover sheet goes without a word."""
        wide = [row for row in range(min(len(sheet.rows), _HEADER_WITHIN)) if len(sheet.own(row)) >= 4]
        if header and header.score >= 2:
            self._see_unknown(sheet, header, (at for at, known in enumerate(header.headings) if not known))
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


def _with_notes(records: list[Record], notes: list[Cell]) -> Iterator[Record]:
    """A note beside a table is for the tags that it names, or else for all."""
    tags = {record.text("tag") for record in records}
    named = [tags & set(re.findall(r"[\w/-]*\w", note.text)) for note in notes]
    for record in records:
        own = (note for note, tags in zip(notes, named, strict=True) if not tags or record.text("tag") in tags)
        yield record._replace(notes=[*record.notes, *own])


def _bears_on_all(cell: Cell) -> bool:
    """Whether a line beside a table is a note or a figure, and no part of the title block."""
    if cell.name == "remarks":
        return cell.heading.text != "Note" or _REMARK.match(cell.text) is not None
    has_unit = bool(cell.heading.unit or find_unit(split_number(cell.text)[1]))
    return cell.heading.column is UNKNOWN and starts_with_number(cell.text) and has_unit


def _spelling(text: str) -> str:
    return squeezed(text) if text.isascii() and squeezed(text) else "".join(text.casefold().split())


def _shortened(names: list[str]) -> tuple[str, ...]:
    return (*names[:_LISTED], *(["…"] if len(names) > _LISTED else []))
