"""Writing sheets: figures as real numbers, and text that is never a formula, a link or markup."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from valvewise.domain.messages import Figure, Show, msg
from valvewise.domain.pressure_classes import Pn
from valvewise.reports.render.blocks import UNPRINTABLE, Cell, Table
from valvewise.reports.render.cell_text import LEADING, LONGEST_IN_A_CELL, TALLEST_ROW, lines_taken
from valvewise.reports.render.headings import Heading, stored
from valvewise.reports.render.logos import read_logo
from valvewise.reports.render.options import ReportOptions

Style = dict[str, Any]
BOXED: Style = {"border": 1, "border_color": "#A6AEB8", "valign": "top", "text_wrap": True, "align": "left"}
HEADING: Style = {**BOXED, "bold": True, "bg_color": "#1F4E79", "font_color": "#FFFFFF"}
BAND: Style = {**BOXED, "bold": True, "bg_color": "#E3EBF3"}
TITLE: Style = {"bold": True, "font_size": 13, "valign": "top", "text_wrap": True}
PROSE: Style = {"valign": "top", "text_wrap": True}
_TONES: dict[str, Style] = {
    "good": {"font_color": "#1D6334"},
    "doubt": {"font_color": "#7A5200", "bold": True},
    "bad": {"font_color": "#A32020", "bold": True},
    "quiet": {"font_color": "#565D66", "italic": True},
}
# Every office suite has Arial or a twin of it, so a column is as wide, and a text as long, in all of them.
_FONT: Style = {"font_name": "Arial", "font_size": 10}


def _line_height(style: Style) -> float:
    return LEADING * float((_FONT | style)["font_size"])


def sheet_name(title: str, taken: set[str]) -> str:
    """A name that Excel allows and that is not among `taken`, which it joins."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]|[^\x00-\ud7ff\ue000-\ufffd]", "_", title)[:27].strip("' ") or "_"
    name, copies = stem, 1
    while name.casefold() in taken or name.casefold() == "history":  # Excel keeps that name for itself
        copies += 1
        name = f"{stem[:24]} ({copies})"
    taken.add(name.casefold())
    return name


class Workbook:
    def __init__(self, options: ReportOptions) -> None:
        self.options, self.locale, self.logo = options, options.locale, read_logo(options.logo)
        self._stream = io.BytesIO()
        settings = {"in_memory": True, "nan_inf_to_errors": True, "default_format_properties": _FONT}
        self._book = xlsxwriter.Workbook(self._stream, settings)
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # the same input gives the same bytes
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        self._names = set[str]()

    def format(self, style: Style) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]

    def sheet(self, title: object, widths: Sequence[float], *, landscape: bool = False) -> "Sheet":
        page = self._book.add_worksheet(sheet_name(self.locale.text(title), self._names))
        page.hide_gridlines(2)
        page.set_paper(1 if self.options.paper == "letter" else 9)
        page.fit_to_pages(1, 0)
        page.set_margins(0.45, 0.45, 0.45, 0.6)
        page.set_footer("&L&8&A&R&8&P / &N")
        if landscape:
            page.set_landscape()
        return Sheet(self, page, widths)

    def particulars(self) -> str:
        """Those of the title block that were given, on one line."""
        options = self.options
        given = (
            (msg("Project"), options.project),
            (msg("Client"), options.client),
            (msg("Document no."), options.document_number),
            (msg("Revision"), options.revision),
            (msg("Date"), options.dated),
        )
        return " · ".join(f"{self.locale.text(label)}: {value}" for label, value in given if value)

    def content(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()


class Sheet:
    """Filled from the top, a row at a time."""

    def __init__(self, book: Workbook, page: Any, widths: Sequence[float]) -> None:
        self.book, self.page, self.locale = book, page, book.locale
        self.row, self._height = 0, 0.0
        self.set_widths(widths)

    def set_widths(self, widths: Sequence[float]) -> None:
        self.widths = widths
        for column, width in enumerate(widths):
            self.page.set_column(column, column, width)

    def put(
        self,
        column: int,
        value: Any,
        style: Style = BOXED,
        last: int | None = None,
        *,
        with_unit: bool = True,
        rows: int = 1,
    ) -> None:
        """A value in this row, merged to the column `last` and over `rows`. A figure's unit goes into its number format."""
        note = None
        if isinstance(value, Cell):
            value, style, note = value.text, {**style, **_TONES.get(value.tone, {})}, value.note
        last = column if last is None else last
        if last > column or rows > 1:
            self.page.merge_range(self.row, column, self.row + rows - 1, last, "", self.book.format(style))
        if isinstance(value, int | float) and not isinstance(value, bool | Pn):
            value = (Show.CV if isinstance(value, int) else Show.NUMBER)(value)
        suffix = f" ({self.locale.text(note)})" if note else ""
        if isinstance(value, Figure):
            unit = self.locale.unit(value.show) if with_unit else ""
            self._number(column, value, (f" {unit}" if unit else "") + suffix, style)
            return
        text = ("" if value is None else self.locale.text(value) + suffix)[:LONGEST_IN_A_CELL]
        self._text(column, text, self.book.format(style))
        self._height = max(self._height, self.lines(text, column, last, style) * _line_height(style))

    def lines(self, text: str, first: int, last: int, style: Style) -> int:
        """How many lines a text takes across those columns."""
        size = (_FONT | style)["font_size"]
        return lines_taken(text, self.widths[first : last + 1], size, bold=style.get("bold", False))

    def _number(self, column: int, figure: Figure, suffix: str, style: Style) -> None:
        number = self.locale.convert(figure)
        decimals = len(re.split("[.,]", self.locale.number(number, figure.show.digits + figure.more_digits) + ".")[1])
        digits = "0." + "0" * decimals if decimals else "0"
        pattern = digits + ('"' + suffix.replace('"', "″") + '"' if suffix else "")
        if figure.show is Show.TEMPERATURE:  # six digits of a kelvin figure are three decimals
            number = round(number, 2)
        number = stored(number, converted=figure.show.dimension is not None)
        self.page.write_number(self.row, column, number, self.book.format({**style, "num_format": pattern}))

    def _text(self, column: int, text: str, format: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich text, and write it unescaped.
            self.page.write_rich_string(self.row, column, text[:1], text[1:2], text[2:], format)
        elif text:
            self.page.write_string(self.row, column, text, format)
        else:
            self.page.write_blank(self.row, column, None, format)

    def next_row(self, least_lines: float = 1, *, height: float | None = None) -> None:
        """Spreadsheet programs do not fit a row to merged cells, so each row is given its height, in points."""
        needed = 3 + max(self._height, least_lines * _line_height(_FONT))
        self.page.set_row(self.row, min(TALLEST_ROW, height or needed))
        self.row, self._height = self.row + 1, 0

    def across(self, value: Any, style: Style = PROSE) -> None:
        self.put(0, value, style, len(self.widths) - 1)
        self.next_row()

    def masthead(self, title: object) -> None:
        self.across(title, TITLE)
        self.across(self.book.particulars())

    def records(self, headings: Sequence[Heading], rows: Iterable[Sequence[Any]]) -> None:
        """A plain list, with a filter, under headings that stay in view."""
        first = self.row
        for column, heading in enumerate(headings):
            self.put(column, heading.text(self.locale), HEADING)
            if heading.folded:
                self.page.set_column(column, column, self.widths[column], None, {"level": 1, "hidden": True})
            elif column and headings[column - 1].folded:  # it bears the group's button
                self.page.set_column(column, column, self.widths[column], None, {"collapsed": True})
        self.next_row(2)
        for values in rows:
            for column, (heading, value) in enumerate(zip(headings, values, strict=True)):
                self.put(column, heading.show(value) if heading.show and value is not None else value, with_unit=False)
            self.next_row()
        self.page.autofilter(first, 0, self.row - 1, len(headings) - 1)
        self.page.freeze_panes(first + 1, 1)
        self.page.repeat_rows(first)

    def print_under(self, header: str, columns: int) -> None:
        """Print only the first columns of the rows so far, with a line at the top of each page."""
        self.page.print_area(0, 0, self.row - 1, columns - 1)
        self.page.set_margins(0.45, 0.45, 0.6, 0.6)
        # An ampersand starts a code there. XlsxWriter takes even the "&&G" of "O&G" for a picture's, so bold goes on
        # and off in between. Excel takes 255 characters in all.
        escaped = UNPRINTABLE.sub(" ", header).replace("&", "&&").replace("&G", "&&B&BG")
        self.page.set_header("&L" + escaped[:250].rstrip("&"))

    def table(self, table: Table) -> None:
        for column, heading in enumerate(table.columns):
            self.put(column, heading.title, HEADING)
        self.next_row()
        for each in table.rows:
            if each.heading:
                self.put(0, each.heading, BAND, len(table.columns) - 1)
            for column, cell in enumerate(each.cells):
                self.put(column, cell)
            self.next_row()
