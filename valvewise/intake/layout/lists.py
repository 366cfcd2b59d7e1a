"""Sheets with a row for each item: finding the header, and what stands over, among and under the rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, zip_longest

from valvewise.domain.messages import msg
from valvewise.domain.quantities import split_number
from valvewise.domain.units import find_unit
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import Cell, Record, is_left_to_others, starts_with_number
from valvewise.intake.layout.form_boxes import firm_label
from valvewise.intake.layout.form_records import VALVE_TAG
from valvewise.intake.layout.forms import Form
from valvewise.intake.layout.header_rows import Header, Matcher, best_header_near
from valvewise.intake.layout.headings import NOTES, UNKNOWN, Heading, Holds, Vocabulary
from valvewise.intake.layout.notices import Notices
from valvewise.intake.layout.table_body import TableBody

_HEADER_WITHIN = 100  # filled rows
_SURELY_A_LIST = 8  # headings
_MOST_REMARKS = 200
# A note may bear on the figures, so it is kept. Totals and signatures do not.
_REMARK = re.compile(r"(?i)(notes?|notas?|remarks?|observaci[oó]n(es)?)\b(?!-\d)|\*|\(\d\d?\) ")


class Lists:
    """`for_all` gathers what one page says for the whole file, and `last_header` is what a further page goes on with."""

    def __init__(self, vocabulary: Vocabulary, match: Matcher, notices: Notices) -> None:
        self._vocabulary, self._match, self._notices = vocabulary, match, notices
        self.for_all: list[Cell] = []
        self.last_header: tuple[Sheet, Header] | None = None

    def heads_a_list(self, sheet: Sheet, header: Header | None) -> bool:
        """Whether values stand under the header, and not the further labels of a form."""
        if header is None or header.score < 3:
            return False
        if any(
            starts_with_number(text) or ": " in text or is_left_to_others(text) for text in sheet.rows[header.end - 1]
        ):
            return False
        if any(self._gives_a_tag(sheet.own(row)) for row in range(header.start, header.end)):
            return False
        is_anchored = self._vocabulary.is_anchored(header.names)
        # A small table of cases in a form is read with the form, unless its header is too deep for that.
        is_simple = header.end - header.start < 3 and not any(each and each.qualifier for each in header.headings)
        if is_simple and not is_anchored and header.score < _SURELY_A_LIST:
            return False
        known = [at for at, heading in enumerate(header.headings) if heading]
        rows = [row for row in sheet.rows[header.end : header.end + 6] if any(row)]
        below = [[text for row in rows for text in row[at : at + 1] if text] for at in known]
        labels = [sum(bool(firm_label(text, self._match)) for text in own) for own in below]
        down = [
            {text for text in column if firm_label(text, self._match)} for column in zip_longest(*rows, fillvalue="")
        ]
        if max(map(len, down), default=0) > 1 and not is_anchored:
            return False
        is_by_row = sum(bool(own) for own in below) > 2 or not rows
        return is_by_row and labels[0] * 2 <= len(below[0]) and sum(labels) * 4 <= sum(map(len, below))

    def _gives_a_tag(self, own: list[tuple[int, str]]) -> bool:
        labels = (
            firm_label(label, self._match) for (_, label), (_, text) in pairwise(own) if VALVE_TAG.fullmatch(text)
        )
        return any(label and label.column.name == "tag" for label in labels)

    def first_header(self, sheet: Sheet) -> Header | None:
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
            if self._vocabulary.is_essential(header.names) and (
                header.score >= 3 or known >= max(2, 0.75 * len(texts))
            ):
                return header
            if known >= 2:
                found.append(header)
        return max(found, key=lambda header: header.score, default=None)

    def _is_a_line_above(self, sheet: Sheet, row: int) -> bool:
        """Whether the next row is the header proper, so that this one is its groups or a field such as `Maker: X`."""
        own, below = (
            {heading.column.name for text in sheet.rows[at] if (heading := self._match(text))} for at in (row, row + 1)
        )
        return self._vocabulary.is_essential(below) and not self._vocabulary.is_essential(own) and len(below) > len(own)

    def _starts_a_table(self, sheet: Sheet, row: int, first: str) -> Header | None:
        """A header repeated for a new page, or that of another table, maybe with other units."""
        if starts_with_number(first) or (first[-1].isdigit() and len(first) > 2):
            return None
        own = sheet.own(row)
        words = [text for _, text in own if not starts_with_number(text)]
        if len(words) * 2 < len(own) and not self._match(first):
            return None
        known = [heading for heading in map(self._match, words) if heading]
        if not known or len(known) * 2 < len(words) or len(own) < 2:
            return None
        header = best_header_near(sheet, row, self._match, self._vocabulary)
        is_anchored = self._vocabulary.is_anchored(header.names) or len(known) == len(own)
        return header if is_anchored and self._vocabulary.is_essential(header.names) else None

    def records(self, sheet: Sheet, header: Header) -> list[Record]:
        keeps_notes = self._vocabulary.has_forms
        is_one_item = not self._vocabulary.is_anchored(header.names)
        records: list[Record] = []
        outside, remarks = list(range(header.start)), list[Cell]()
        table = TableBody(sheet, header, keeps_notes=keeps_notes)
        row, in_notes = header.end, False
        while row < len(sheet.rows):
            texts = sheet.rows[row]
            first = next(filter(None, texts), "")
            if first and (following := self._starts_a_table(sheet, row, first)):
                self._notices.unknown_columns(table)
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
        self._notices.unknown_columns(table)
        self.last_header = sheet, table.header
        cells, notes = self._around(sheet, outside[:_MOST_REMARKS], is_one_item=is_one_item)
        if sheet.is_page and not is_one_item:
            self.for_all += [cell for cell in cells if cell.name != "tag"]
        for record in records if cells else ():
            lend(cells, record)
        return list(_with_notes(records, [*notes, *remarks][:_MOST_REMARKS])) if notes or remarks else records

    def _is_a_line(self, table: TableBody, own: list[tuple[int, str]]) -> bool:
        """Whether a row under a table is a label and its value, as `Delivery: 12 weeks`."""
        at, first = own[0]
        if starts_with_number(first) or (first[-1].isdigit() and ":" not in first):
            return False
        heading = self._match(first.partition(":")[0])
        over = table.header.heading_at(at)
        is_free = over is not None and over.column.free and over.column.name not in ("tag", "case")
        is_field = heading is not None and not heading.weak and heading.column.path not in (NOTES, "remarks", "")
        return is_field and (":" in first or not is_free) and (len(own) > 1 or ":" in first[:-1])

    def _remark(self, sheet: Sheet, row: int, own: list[tuple[int, str]]) -> list[Cell]:
        text = " ".join(text for _, text in own)
        if not self._vocabulary.has_forms:
            self._notices.warn(msg('This row was not read: "{text}".', text=text[:80]), sheet.place(row))
            return []
        if len(text.split()) < 2:
            return []
        return [Cell(text, Heading(self._vocabulary.columns["remarks"], text="Note"), sheet, row, own[0][0])]

    def _around(self, sheet: Sheet, rows: Sequence[int], *, is_one_item: bool) -> tuple[list[Cell], list[Cell]]:
        """Fields and notes that are written once, over the table or under it, as `Vendor: Acme`."""
        cells, notes = Form(sheet, self._match, self._vocabulary, rows).cells()
        has_forms = self._vocabulary.has_forms
        if is_one_item:
            return cells, notes if has_forms else []
        shared = [
            cell
            for cell in cells
            if cell.name in self._vocabulary.above
            or (has_forms and cell.heading.column.holds is Holds.QUANTITY and starts_with_number(cell.text))
        ]
        return shared, [cell for cell in notes if _bears_on_all(cell)]


def lend(cells: list[Cell], record: Record) -> None:
    named = {cell.heading.column.path for cell in record.cells}
    record.cells.extend(cell for cell in cells if cell.heading.column.path not in named)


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
