"""The workbook that goes out with an enquiry. Filled in by a vendor, it is a proposals file."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from valvewise.domain.messages import Figure, Locale, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor
from valvewise.intake.blanks.workbook import BY_CASE, FIELDS, UNITS_NOTE, USUALLY_OFFERED, Book
from valvewise.kb.tables.policy import Policy
from valvewise.reports.render.blocks import Entry, Form, Text
from valvewise.reports.render.cell_text import lines_taken
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection.sheet_pages import form_of
from valvewise.reports.selection.valve_panels import NOT_ASKED
from valvewise.reports.wording.criteria import CRITERIA_TITLE, criteria
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined, unmarked
from valvewise.reports.wording.own_units import own_units, shared_units
from valvewise.reports.wording.plain import PlainLocale

# Our own columns, each with the lines of a data sheet that may fill it.
_CONDITIONS = {
    "flow": (msg("Flow, as given"), msg("Liquid flow, as given"), msg("Gas flow, as given"), msg("Flow")),
    "p1 as written": (msg("Inlet pressure"),),
    "p2 as written": (msg("Outlet pressure"),),
    "temperature as written": (msg("Temperature"),),
}
_OURS = ("tag", "case", "specification", *_CONDITIONS)
# Few quotations give these. A query asks for one where a verdict hangs on it.
_IF_KNOWN = ("expanded_outlet", "fd", "seal", "thrust", "torque", "plate_cv")
_WIDTHS = {
    "tag": 12,
    "case": 9,
    "specification": 36,
    "flow": 14,
    "p1 as written": 12,
    "p2 as written": 12,
    "temperature as written": 13,
}
_WIDTHS |= {"model": 18, "trim_material": 20, "special_requirements": 30, "remarks": 30}
_HEADER_ROW, _LINE, _PAGES_ACROSS = 4, 12.8, 3
_HELP = (
    msg("Write your company's name at the top. Fill in the yellow cells, not the grey ones."),
    msg("The white columns at the end are optional: fill them in if you have the figures."),
    msg("Describe the valve on a tag's first row. Give Cv, travel and noise for every case."),
    msg("Leave a tag blank if you do not bid for it. What you leave out of a bid will come back as a query."),
    msg("Under special requirements, confirm each one that the specification asks for, or refuse it."),
    UNITS_NOTE,
)


class Line(NamedTuple):
    """A tag of the enquiry: its data sheet for bidders, and in a few words the valve that is wanted."""

    result: ServiceResult
    form: Form
    valve: Text


def return_sheet_of(advisor: Advisor, services: Sequence[Service], locale: Locale) -> bytes:
    """For a list outside a project."""
    locale, lines = PlainLocale(*locale), []
    for result in (advisor.select(service, 1) for service in services):
        form = form_of(result, ReportOptions(own_units(locale, result.service)), open_to_all=True)
        lines.append(Line(result, form, next((each.neutral_name for each in result.candidates), None)))
    return return_sheet(lines, advisor.policy, locale)


def return_sheet(lines: Sequence[Line], policy: Policy, locale: Locale, subtitle: Text = "") -> bytes:
    """A row for each case, to fill in; what is specified for each tag; and how offers are judged."""
    lines = [line for line in lines if line.result.process]
    with Book(shared_units(locale, [line.result.service for line in lines])) as book:
        _add_offers(book, lines, locale, subtitle)
        _add_specification(book, lines, locale)
        phases = {line.result.process.phase for line in lines if line.result.process}
        book.add_help(_HELP, (CRITERIA_TITLE, list(criteria(policy, phases))))
    return book.content


def _add_offers(book: Book, lines: Sequence[Line], locale: Locale, subtitle: Text) -> None:
    fields, specification = (*_OURS, *BY_CASE, *USUALLY_OFFERED, *_IF_KNOWN), locale.text(msg("Specification"))
    cases = [list(_case_rows(line, own_units(locale, line.result.service))) for line in lines]
    sheet = book.add_form(locale.text(msg("Return sheet")), fields, max(sum(map(len, cases)), 1), _HEADER_ROW, _WIDTHS)
    sheet.freeze_panes(_HEADER_ROW + 1, 2)
    sheet.repeat_columns(0, 1)
    sheet.fit_to_pages(_PAGES_ACROSS, 0)
    sheet.merge_range(0, 0, 0, len(_OURS) - 1, locale.text(msg("Control valves: return sheet")), book.title)
    sheet.set_row(0, 20)
    pointer = msg('Read the sheet "{name}" first: it has what each valve must meet.', name=specification)
    sheet.merge_range(1, 0, 1, len(_OURS) - 1, "", book.prose)
    sheet.write(1, 0, told := locale.text(joined("\n", subtitle, pointer)), book.prose)
    sheet.set_row(1, 4 + _LINE * lines_taken(told, [_WIDTHS[name] for name in _OURS], 10))
    sheet.write(2, 0, FIELDS["vendor"].heading(locale) + ":", book.heading)
    sheet.merge_range(2, 1, 2, 2, "", book.to_fill)
    row, by_tag = _HEADER_ROW + 1, len(_OURS) + len(BY_CASE)
    for line, given in zip(lines, cases, strict=True):
        text = own_units(locale, line.result.service).text(joined("\n", line.result.description, line.valve))
        least = math.ceil(lines_taken(text, [_WIDTHS["specification"]], 10) / len(given))
        for place, own in enumerate(given):
            sheet.write_row(row + place, 0, own, book.given)
            sheet.write_row(row + place, len(_OURS), [""] * len(BY_CASE), book.to_fill)
            sheet.write_row(row + place, by_tag, [""] * (len(fields) - by_tag), book.unused)
            needed = (lines_taken(each, [_WIDTHS[name]], 10) for name, each in zip(_OURS, own, strict=True))
            sheet.set_row(row + place, 3 + _LINE * max(least, 1 if place else 2, *needed))
        if len(given) > 1:
            sheet.merge_range(row, 2, row + len(given) - 1, 2, "", book.given)
        sheet.write(row, 2, text, book.given)
        sheet.write_row(row, by_tag, [""] * len(USUALLY_OFFERED), book.to_fill)
        sheet.write_row(row, by_tag + len(USUALLY_OFFERED), [""] * len(_IF_KNOWN), book.optional)
        row += len(given)


def _case_rows(line: Line, locale: Locale) -> Iterator[list[str]]:
    """Each figure has its unit beside it, as tags may differ in theirs."""
    conditions = next(panel for panel in line.form.left if panel.cases)
    known = {unmarked(entry.label)[0]: entry.values for entry in reversed(conditions.entries)}
    for place, case in enumerate(conditions.cases):
        found = ([known[label][place] for label in labels if label in known] for labels in _CONDITIONS.values())
        # Where the flow is shown as given, the converted one is last, and not wanted.
        yield [line.form.tag, case, "", *(locale.text(joined(" + ", *each[:-1] or each)) for each in found)]


def _add_specification(book: Book, lines: Sequence[Line], locale: Locale) -> None:
    sheet, widths, row = book.add_sheet(locale.text(msg("Specification"))), (26, 125), 2
    sheet.write(0, 0, locale.text(msg("Control valves: specification")), book.title)
    sheet.set_row(0, 20)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for line in lines:
        own = own_units(locale, line.result.service)
        sheet.merge_range(row, 0, row, 1, "", book.heading)
        sheet.write(row, 0, own.text(joined(": ", line.form.tag, line.result.description)), book.heading)
        for row, (label, text) in enumerate(_paragraphs(line.form, own), row + 1):  # noqa: B020
            texts = own.text(label), own.text(text)
            sheet.write(row, 0, texts[0], book.given)
            sheet.write(row, 1, texts[1], book.optional)
            sheet.set_row(
                row, 4 + _LINE * max(lines_taken(each, [at], 10) for each, at in zip(texts, widths, strict=True))
            )
        row += 2


def _paragraphs(form: Form, locale: Locale) -> Iterator[tuple[Text, Text]]:
    """The data sheet, a panel to a paragraph, without the lines that are the vendor's or say nothing."""
    for panel in (*form.left[1:], *form.right):
        entries = [
            each for each in panel.entries if not each.for_vendor and each.values[0] not in (NOT_ASKED, NOT_STATED)
        ]
        said = [joined(": ", each.label, values) for each in entries if (values := _values(each, locale)) != NONE]
        if said:
            yield joined("\n", panel.title, " / ".join(panel.cases)), joined("; ", *said)
    yield from (each for each in form.remarks if each[0] != msg("Key"))


def _values(entry: Entry, locale: Locale) -> Any:
    texts = [locale.text(each) for each in entry.values]
    if len(set(texts)) == 1:
        return texts[0]
    is_measured = entry.unit and all(isinstance(each, Figure) for each in entry.values)
    return " / ".join(
        [*(each.removesuffix(f" {entry.unit}") if is_measured else each for each in texts[:-1]), texts[-1]]
    )
