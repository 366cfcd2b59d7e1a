"""The data sheets as a document and as a workbook, with a list's summary."""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, zip_longest
from typing import Any

from valvewise.domain.messages import Figure, Locale, Show, msg
from valvewise.domain.results import Candidate, CaseResult, ServiceResult
from valvewise.reports.render.blocks import Document, Form, Panel
from valvewise.reports.render.headings import Heading
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, BOXED, HEADING, PROSE, TITLE, Style, Workbook
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.described_line import line_pairs
from valvewise.reports.selection.sheet_pages import case_panel, form_of, narrowed, panel, sheet_chapter
from valvewise.reports.selection.summary import HEADINGS, Summary, summary_of, values_of
from valvewise.reports.wording import quantities
from valvewise.reports.wording.closing import record_of
from valvewise.reports.wording.labels import ROLES, joined, valves_of
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import wording_pairs
from valvewise.reports.wording.quantities import CASES_ACROSS, Pair

_NUMBER, _LABEL, _UNIT, _VALUE = range(4)
_SIZE, _LINE, _ROW = 9, 11.0, 12.4  # points: of the type, of a line of it, and of a row
_PLAIN = {**BOXED, "font_size": _SIZE, "valign": "vcenter"}
_CENTRED = {**_PLAIN, "align": "center"}
_FIGURE = {**_CENTRED, "text_wrap": False, "shrink": True}
_TITLE, _BAND = ({**each, "font_size": _SIZE, "valign": "vcenter"} for each in (HEADING, BAND))
_REMARK = {**_PLAIN, "font_size": _SIZE - 0.5}
_TO_FILL = {"bg_color": "#FFF6CC", "italic": True}
_LOGO_HEIGHT, _LOGO_WIDTH = 36, 150  # pixels
_TALLEST_PAGE = 1250  # points; a taller sheet would print too small, and so runs on
_POINTS_HIGH_PER_CHARACTER = 7.9  # of width, on a sheet that fills its page both ways
_STRETCHES = (1.0, 1.07, 1.14, 1.22, 1.3, 1.4)
_TITLE_ROW, _HEAD_ROW = 30, 17
_Boxes = Sequence[tuple[int, int, object, Style]]  # each from one column to another


def own_options(result: ServiceResult, options: ReportOptions) -> ReportOptions:
    return replace(options, locale=own_units(options.locale, result.service))


def sheets_document(sheets: Sequence[tuple[Form, Locale]]) -> Document:
    chapters = [sheet_chapter(place, *each) for place, each in enumerate(sheets)]
    subject = chapters[0].title if len(chapters) == 1 else msg("{count} services", count=len(chapters))
    return Document(msg("Control valve data sheets"), subject, chapters, "sheets")


def selection_sheets(results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    owns = [own_options(result, options) for result in results]
    return sheets_document([(form_of(result, own), own.locale) for result, own in zip(results, owns, strict=True)])


def selection_workbook(results: Sequence[ServiceResult], options: ReportOptions) -> bytes:
    book = Workbook(options)
    if len(results) != 1:
        _add_summaries(book, (summary_of(result, options.locale) for result in results))
    for result in results:
        DataSheet(book, result).fill(form_of(result, own_options(result, options)))
    return book.content()


def summary_workbook(summaries: Iterable[Summary], options: ReportOptions) -> bytes:
    book = Workbook(options)
    _add_summaries(book, summaries)
    return book.content()


def _add_summaries(book: Workbook, summaries: Iterable[Summary]) -> None:
    add_summary(book, list(HEADINGS.values()), (values_of(each, book.options.job) for each in summaries))


def add_summary(book: Workbook, headings: Sequence[Heading], rows: Iterable[Sequence[Any]]) -> None:
    """A column with nothing in it is kept narrow. The print ends before the remarks, which each data sheet has."""
    rows = list(rows)
    widths = [
        heading.width if any(row[place] is not None for row in rows) else min(heading.width, 14)
        for place, heading in enumerate(headings)
    ]
    sheet = book.sheet(msg("Summary"), widths, landscape=True)
    sheet.records(headings, rows)
    sheet.print_under(book.particulars(), headings.index(HEADINGS["remarks"]))


def _parts_of(choice: Candidate) -> Sequence[tuple[object, Sequence[CaseResult]]]:
    return [(ROLES[part.role], part.cases) for part in choice.parts] if choice.parts else [(None, choice.cases)]


class DataSheet:
    """Two halves of numbered lines: a label, a unit, and one value or one for each case."""

    def __init__(self, book: Workbook, result: ServiceResult) -> None:
        self.book, self.result, self.locale = book, result, own_units(book.locale, result.service)
        cases = len(result.process.cases) if result.process else 0
        across = max(3, min(cases, CASES_ACROSS))
        self.sheet = book.sheet(result.tag, [2.6, 23, 6, *[7.6 if across == 3 else 6.2] * across, 2.6, 20, 5, 20.5])
        self.sheet.locale, self.middle = self.locale, _VALUE + across
        self.last, self.numbers = self.middle + _VALUE, count(1)
        self.sheet.page.set_zoom(115)
        self.sheet.page.set_margins(0.3, 0.3, 0.3, 0.5)
        self.sheet.page.center_horizontally()

    def fill(self, form: Form) -> None:
        sheet, halves = self.sheet, self._lines(form.left, form.right)
        remarks = [[(_NUMBER, _LABEL, label, _BAND), (_UNIT, self.last, text, _REMARK)] for label, text in form.remarks]
        height = self._stretch(halves, remarks)
        self._title()
        self._halves(halves)
        for boxes in remarks:
            self._across(boxes)
        if self.book.options.detail == "full":
            sheet.page.set_h_pagebreaks([sheet.row])
            self._annex()
        elif height <= _TALLEST_PAGE:
            sheet.page.fit_to_pages(1, 1)

    def _stretch(self, halves: Sequence[Sequence[_Boxes]], remarks: Sequence[_Boxes]) -> float:
        """Wider columns make a long sheet shorter. Take the widths at which it prints largest, and return its height."""
        usual, tried = self.sheet.widths, list[tuple[float, float, list[float]]]()
        for stretch in _STRETCHES:
            self.sheet.widths = widths = [round(width * stretch, 1) for width in usual]
            height = _TITLE_ROW + 2 * _HEAD_ROW + sum(map(self._height, remarks))
            height += _ROW * max(sum(map(self._rows, half)) for half in halves)
            room = sum(widths) * _POINTS_HIGH_PER_CHARACTER
            tried.append((max(height, room), height, widths))
            if height <= room:
                break
        _, height, widths = min(tried)
        self.sheet.set_widths(widths)
        return height

    def _lines_of_text(self, boxes: _Boxes) -> int:
        wrapped = (each for each in boxes if each[2] and each[3]["text_wrap"])
        return max(
            (self.sheet.lines(self._text(value), first, last, style) for first, last, value, style in wrapped),
            default=1,
        )

    def _height(self, boxes: _Boxes) -> float:
        return _ROW + _LINE * (self._lines_of_text(boxes) - 1)

    def _rows(self, boxes: _Boxes) -> int:
        return math.ceil(self._lines_of_text(boxes) * _LINE / _ROW)

    def _text(self, value: object) -> str:
        return "" if value is None or isinstance(value, Figure) else self.locale.text(value)

    def _across(self, boxes: _Boxes, least: float = _ROW) -> None:
        for first, last, text, style in boxes:
            self.sheet.put(first, text, style, last)
        self.sheet.next_row(height=max(least, self._height(boxes)))

    def _title(self) -> None:
        logo, sheet, options = self.book.logo, self.sheet, self.book.options
        if logo and logo.suffix != "svg":
            from PIL import Image

            with Image.open(io.BytesIO(logo.content)) as picture:
                dots = picture.info.get("dpi", (96, 96))[0] or 96
                scale = min(_LOGO_HEIGHT / picture.height, _LOGO_WIDTH / picture.width) * dots / 96
            placing = {"image_data": io.BytesIO(logo.content), "x_scale": scale, "y_scale": scale, "y_offset": 2}
            sheet.page.insert_image(sheet.row, self.last, f"logo.{logo.suffix}", placing)
        title = joined(": ", msg("Control valve data sheet"), self.result.tag)
        self._across([(0, self.last - 1, title, {**TITLE, "valign": "vcenter", "font_color": "#1F4E79"})], _TITLE_ROW)
        spans = ((0, _UNIT), (_VALUE, self.middle - 1), (self.middle, self.last - 1), (self.last, self.last))
        for labels, values in (
            ((msg("Project"), msg("Client"), msg("Document no."), msg("Revision")), (options.project, options.client, options.document_number, options.revision)),
            ((msg("Prepared by"), msg("Checked by"), msg("Approved by"), msg("Date")), (options.prepared_by, options.checked_by, options.approved_by, options.dated)),
        ):  # fmt: skip
            texts = (joined("", label, ": ", value) for label, value in zip(labels, values, strict=True))
            self._across([(*span, text, _PLAIN) for span, text in zip(spans, texts, strict=True)], _HEAD_ROW)

    def _halves(self, halves: Sequence[Sequence[_Boxes]]) -> None:
        """Rows are all of one height, so that a long line in one half does not stretch the other: it takes several."""
        sheet, top, ends = self.sheet, self.sheet.row, []
        for half in halves:
            sheet.row = top
            for boxes in half:
                rows = self._rows(boxes)
                for first, last, value, style in boxes:
                    sheet.put(first, value, style, last, with_unit=False, rows=rows)
                sheet.row += rows
            ends.append(sheet.row)
        sheet.row = top
        while sheet.row < max(ends):
            sheet.next_row(height=_ROW)

    def _lines(self, left: Sequence[Panel], right: Sequence[Panel]) -> list[list[_Boxes]]:
        return [
            [boxes for each in narrowed(panels) for boxes in self._panel(each, first, last)]
            for panels, first, last in ((left, 0, self.middle - 1), (right, self.middle, self.last))
        ]

    def _panel(self, own: Panel, first: int, last: int) -> Iterator[_Boxes]:
        columns = range(first + _VALUE, last + 1)
        yield [(first, last, own.title, _TITLE)]
        if own.cases:
            names = [(at, at, name, {**_BAND, "align": "center"}) for at, name in zip_longest(columns, own.cases)]
            yield [(first, first + _UNIT, msg("Case"), _BAND), *names]
        for entry in own.entries:
            shade, number = _TO_FILL if entry.for_vendor else {}, next(self.numbers)
            values = [
                (at, at, value, (_FIGURE if " " not in self._text(value) else _CENTRED) | shade)
                for at, value in zip_longest(columns, entry.values if own.cases else ())
            ]
            # A revision's mark stands for the line's number, which is not read back.
            colour = {"font_color": "#A32020", "bold": True} if entry.mark else {"font_color": "#565D66"}
            yield [
                (first, first, entry.mark or number, _FIGURE | colour),
                (first + _LABEL, first + _LABEL, self._text(entry.label), _PLAIN),
                (first + _UNIT, first + _UNIT, entry.unit, _FIGURE),
                *(values if own.cases else [(columns[0], last, entry.values[0], _PLAIN | shade)]),
            ]

    def _annex(self) -> None:
        """For `--detail full`: the factors, the line, the reason for each assumption, and the record."""
        result, options, locale = self.result, self.book.options, self.locale
        choice, left = service_sections.first_choice(result), list[Panel]()
        for role, cases in _parts_of(choice) if choice else ():
            title = joined(": ", msg("Factors"), role)
            left.append(case_panel(title, [case.name for case in cases], quantities.factor_lines(cases), locale))
        service = result.service
        right = [
            panel(
                msg("The line, from which p1 and p2 follow"), line_pairs(service.system if service else None), locale
            ),
            panel(msg("The source's own words"), wording_pairs(service), locale),
        ]
        for role, valve in valves_of(choice) if choice else ():
            pairs = quantities.installed_pairs(valve)
            if valve.price is not None:
                pairs.append((joined(", ", msg("Catalog price"), valve.currency), Show.CV(valve.price)))
            right.append(panel(joined(": ", msg("In its line"), role), pairs, locale))
        self._halves(self._lines(left, [each for each in right if each.entries]))
        assumed: list[Pair] = [
            (label, joined(". ", each.value, each.reason)) for label, each in service_sections.assumptions_of(result)
        ]
        record: list[Pair] = [(msg("Program"), options.program), *record_of([result], options.inputs)]
        for heading, lines in ((msg("Assumptions"), assumed), (joined(" ", msg("Record"), "(SHA-256)"), record)):
            self.sheet.across(heading, HEADING)
            for label, text in lines:
                self.sheet.across(joined(": ", label, text), PROSE)
