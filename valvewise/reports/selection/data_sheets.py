"""The data sheets as a document and as a workbook, with a list's summary."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, zip_longest

from valvewise.domain.messages import Locale, Show, msg
from valvewise.domain.results import CaseResult, ServiceResult
from valvewise.reports.render.blocks import Document, Entry, Form, Panel
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, BOXED, HEADING, PROSE, TITLE, Workbook
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.described_line import line_pairs
from valvewise.reports.selection.sheet_pages import case_panel, forms_of, panel, sheet_chapter
from valvewise.reports.selection.summary import HEADINGS, Summary, summary_of, values_of
from valvewise.reports.wording import quantities
from valvewise.reports.wording.closing import record_of
from valvewise.reports.wording.labels import ROLES, joined, valves_of
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import wording_pairs
from valvewise.reports.wording.quantities import Pair

_NUMBER, _LABEL, _UNIT, _VALUE = range(4)
_CENTRED = {**BOXED, "align": "center"}
_TO_FILL = {**BOXED, "bg_color": "#FFF6CC", "italic": True}
_LOGO_HEIGHT, _LOGO_WIDTH = 44, 150  # pixels
_MOST_ON_A_PAGE = 95  # rows; with more, the print would be too small to read
_Row = tuple[str, Panel, Entry | None, int]


def own_options(result: ServiceResult, options: ReportOptions) -> ReportOptions:
    return replace(options, locale=own_units(options.locale, result.service))


def sheets_document(sheets: Sequence[tuple[Sequence[Form], Locale]]) -> Document:
    chapters = [sheet_chapter(place, *each) for place, each in enumerate(sheets)]
    subject = chapters[0].title if len(chapters) == 1 else msg("{count} services", count=len(chapters))
    return Document(msg("Control valve data sheets"), subject, chapters, "sheets")


def selection_sheets(results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    owns = [own_options(result, options) for result in results]
    return sheets_document([(forms_of(result, own), own.locale) for result, own in zip(results, owns, strict=True)])


def selection_workbook(results: Sequence[ServiceResult], options: ReportOptions) -> bytes:
    book = Workbook(options)
    if len(results) != 1:
        add_summary(book, (summary_of(result, options.locale) for result in results))
    for result in results:
        DataSheet(book, result).fill(forms_of(result, own_options(result, options)))
    return book.content()


def summary_workbook(summaries: Iterable[Summary], options: ReportOptions) -> bytes:
    book = Workbook(options)
    add_summary(book, summaries)
    return book.content()


def add_summary(book: Workbook, summaries: Iterable[Summary]) -> None:
    headings = list(HEADINGS.values())
    sheet = book.sheet(msg("Summary"), [heading.width for heading in headings], landscape=True)
    sheet.page.fit_to_pages(3, 0)
    sheet.page.repeat_columns(0)
    sheet.records(headings, (values_of(each, book.options.job) for each in summaries))


class DataSheet:
    """Two halves of numbered lines: a label, a unit, and one value or one for each case."""

    def __init__(self, book: Workbook, result: ServiceResult) -> None:
        self.book, self.result, self.locale = book, result, own_units(book.locale, result.service)
        cases = max(3, len(result.process.cases) if result.process else 0)
        self.sheet = book.sheet(result.tag, [3.5, 29, 7.5, *[10] * cases, 3.5, 25, 6.5, 29])
        self.sheet.locale, self.middle = self.locale, _VALUE + cases
        self.last, self.numbers = self.middle + _VALUE, count(1)

    def fill(self, forms: Sequence[Form]) -> None:
        sheet, breaks = self.sheet, []
        for form in forms:
            self._title()
            self._halves(form.left, form.right)
            for label, text in form.remarks:
                sheet.put(_NUMBER, label, BAND, _LABEL)
                sheet.put(_UNIT, text, last=self.last)
                sheet.next_row()
            breaks.append(sheet.row)
        if self.book.options.detail == "full":
            self._annex()
        elif len(forms) == 1 and sheet.row <= _MOST_ON_A_PAGE:
            sheet.page.fit_to_pages(1, 1)
        sheet.page.set_h_pagebreaks([each for each in breaks if each < sheet.row])
        sheet.page.set_margins(0.45, 0.45, 0.45, 0.6)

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
        sheet.put(0, title, {**TITLE, "valign": "vcenter"}, self.last - 1)
        sheet.next_row(2.7)
        spans = ((0, _LABEL), (_UNIT, self.middle - 1), (self.middle, self.last - 1), (self.last, self.last))
        for labels, values in (
            ((msg("Project"), msg("Client"), msg("Document no."), msg("Revision")), (options.project, options.client, options.document_number, options.revision)),
            ((msg("Prepared by"), msg("Checked by"), msg("Approved by"), msg("Date")), (options.prepared_by, options.checked_by, options.approved_by, options.dated)),
        ):  # fmt: skip
            for (first, last), label, value in zip(spans, labels, values, strict=True):
                sheet.put(first, joined("", label, ": ", value), last=last)
            sheet.next_row()

    def _rows(self, panels: Sequence[Panel]) -> Iterator[_Row]:
        for each in panels:
            yield "title", each, None, 0
            if each.cases:
                yield "cases", each, None, 0
            yield from (("entry", each, entry, next(self.numbers)) for entry in each.entries)

    def _halves(self, left: Sequence[Panel], right: Sequence[Panel]) -> None:
        for one, other in zip_longest(list(self._rows(left)), list(self._rows(right))):
            if one:
                self._row(one, 0, self.middle - 1)
            if other:
                self._row(other, self.middle, self.last)
            self.sheet.next_row()

    def _row(self, row: _Row, first: int, last: int) -> None:
        (kind, own, entry, number), sheet = row, self.sheet
        columns = range(first + _VALUE, last + 1)
        if kind == "title":
            sheet.put(first, own.title, HEADING, last)
        elif entry is None:
            sheet.put(first, msg("Case"), BAND, first + _UNIT)
            for column, name in zip_longest(columns, own.cases):
                sheet.put(column, name, {**BAND, "align": "center"})
        else:
            # A revision's mark stands with the line's number, which is not read back.
            marked = {**_CENTRED, "font_color": "#A32020", "bold": True, "text_wrap": False, "shrink": True}
            sheet.put(first, entry.mark or number, marked if entry.mark else {**_CENTRED, "font_color": "#565D66"})
            sheet.put(first + _LABEL, entry.label)
            sheet.put(first + _UNIT, entry.unit)
            for column, value in zip_longest(columns, entry.values) if own.cases else ():
                sheet.put(column, value, _CENTRED, with_unit=False)
            if not own.cases:
                sheet.put(columns[0], entry.values[0], _TO_FILL if entry.for_vendor else BOXED, last, with_unit=False)

    def _annex(self) -> None:
        """For `--detail full`: the factors, the line, the reason for each assumption, and the record."""
        result, options, locale = self.result, self.book.options, self.locale
        choice, left = service_sections.first_choice(result), list[Panel]()
        parts: list[tuple[object, Sequence[CaseResult]]] = []
        if choice:
            parts = (
                [(ROLES[part.role], part.cases) for part in choice.parts] if choice.parts else [(None, choice.cases)]
            )
        for role, cases in parts:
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
        self._halves(left, [each for each in right if each.entries])
        assumed: list[Pair] = [
            (label, joined(". ", each.value, each.reason)) for label, each in service_sections.assumptions_of(result)
        ]
        record: list[Pair] = [(msg("Program"), options.program), *record_of([result], options.inputs)]
        for heading, lines in ((msg("Assumptions"), assumed), (joined(" ", msg("Record"), "(SHA-256)"), record)):
            self.sheet.across(heading, HEADING)
            for label, text in lines:
                self.sheet.across(joined(": ", label, text), PROSE)
