"""A data sheet for each tag, in the sections that engineers know from ISA-20 forms, and a list's summary."""

import io
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from valvewise.domain.messages import Figure, Show, msg
from valvewise.domain.results import Candidate, ServiceResult
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, BOXED, HEADING, TITLE, Workbook
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.described_line import line_pairs
from valvewise.reports.selection.given_lines import marked_lines
from valvewise.reports.selection.summary import HEADINGS, Summary, outcome, summary_of, values_of
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.closing import record_of
from valvewise.reports.wording.labels import (
    NONE,
    ROLES,
    is_generic,
    joined,
    origin,
    origin_note,
    problem_text,
    valves_of,
)
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs, wording_pairs
from valvewise.reports.wording.quantities import Line, Pair

_NUMBER, _LABEL, _UNIT, _VALUE = range(4)
_CENTRED = {**BOXED, "align": "center"}
_LOGO_HEIGHT, _LOGO_WIDTH = 44, 150  # pixels


def selection_workbook(results: Sequence[ServiceResult], options: ReportOptions) -> bytes:
    book = Workbook(options)
    if len(results) != 1:
        add_summary(book, (summary_of(result, options.locale) for result in results))
    for result in results:
        DataSheet(book, result).fill()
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


def _asked_about(result: ServiceResult) -> list[Pair]:
    asked = [finding.message for finding in result.trace]
    return [
        (each.label, each.text) for each in (result.service.unread if result.service else ()) if each.question in asked
    ]


class DataSheet:
    """Numbered lines: a label, a unit, and one value or one for each case."""

    def __init__(self, book: Workbook, result: ServiceResult) -> None:
        self.book, self.result, self.locale = book, result, book.locale
        cases = max(3, len(result.process.cases) if result.process else 0)
        self.sheet = book.sheet(result.tag, [4, 38, 9, *[max(14, 60 / cases)] * cases])
        self.last, self.numbers = _VALUE + cases - 1, count(1)

    def fill(self, first: Sequence[tuple[object, Sequence[Pair]]] = ()) -> None:
        """`first` are further sections, each a title and its lines, to stand before the data."""
        result, options = self.result, self.book.options
        self._title()
        identity: list[Pair] = [
            (msg("Tag"), result.tag),
            (msg("Description"), result.description),
            (msg("Project"), options.project),
            (msg("Client"), options.client),
            (msg("Revision"), options.revision),
            (msg("Date"), options.dated),
            (msg("Prepared by"), options.prepared_by),
            (msg("Checked by"), options.checked_by),
            (msg("Result"), outcome(result.status, options.job, deviates=not result.acceptable)),
        ]
        for title, pairs in ((msg("General"), identity), *first):
            self._pairs(title, pairs)
        valve = service_sections.first_choice(result)
        if result.process:
            self._pairs(msg("Fluid, design and line"), quantities.service_pairs(result))
            names = [case.name for case in result.process.cases]
            self._lines(msg("Service conditions"), names, marked_lines(result, self.locale))
            self._pairs(
                msg("The line, from which p1 and p2 follow"),
                line_pairs(result.service.system if result.service else None),
            )
        self._pairs(NOTES_TITLE, note_pairs(result.service))
        self._pairs(msg("The source's own words"), wording_pairs(result.service))
        self._pairs(msg("Not understood"), _asked_about(result))
        if valve:
            self._valve(valve)
        self._notes(valve)
        record: list[Pair] = [(msg("Program"), options.program), *record_of([result], options.inputs)]
        self._pairs(joined(" ", msg("Record"), "(SHA-256)"), record)

    def _title(self) -> None:
        logo, page = self.book.logo, self.sheet.page
        self.sheet.put(
            0,
            joined(": ", msg("Control valve data sheet"), self.result.tag),
            {**TITLE, "valign": "vcenter"},
            self.last - 1,
        )
        self.sheet.next_row(2.7)
        page.repeat_rows(0)
        if logo and logo.suffix != "svg":
            from PIL import Image

            with Image.open(io.BytesIO(logo.content)) as picture:
                dots = picture.info.get("dpi", (96, 96))[0] or 96
                scale = min(_LOGO_HEIGHT / picture.height, _LOGO_WIDTH / picture.width) * dots / 96
            placing = {"image_data": io.BytesIO(logo.content), "x_scale": scale, "y_scale": scale, "y_offset": 2}
            page.insert_image(0, self.last, f"logo.{logo.suffix}", placing)

    def _valve(self, choice: Candidate) -> None:
        assert self.result.process
        for role, cases in [(str(part.role), part.cases) for part in choice.parts] or [("", choice.cases)]:
            is_valve = role not in ("plate", "silencer")
            lines = quantities.part_lines(cases, is_valve=is_valve) if role else quantities.result_lines(cases)
            title = joined(": ", msg("Calculated results"), ROLES[role] if role else None)
            self._lines(title, [case.name for case in cases], [*lines, *quantities.factor_lines(cases)])
        if choice.parts:
            noise = Line(msg("Noise"), Show.NOISE, [case.noise_dba for case in choice.cases])
            self._lines(msg("The whole arrangement"), [case.name for case in choice.cases], [noise])
        for part, valve in valves_of(choice):
            for title, pairs in (
                (msg("Body and bonnet"), quantities.body_pairs(valve)),
                (msg("Trim"), quantities.trim_pairs(valve, self.result.process.phase)),
                (msg("Actuator and accessories"), quantities.actuator_pairs(valve)),
                (msg("Tests"), quantities.inspection_pairs(valve)),
                (msg("In its line"), quantities.installed_pairs(valve)),
            ):
                self._pairs(joined(": ", title, part), pairs)
        purchase: list[Pair] = [
            (msg("Description"), choice.description),
            (msg("Maker and model"), None if is_generic(choice) or not choice.maker else origin(choice)),
            (msg("Catalog id"), choice.id),
            (msg("Origin"), origin_note(choice)),
        ]
        if choice.price is not None:
            purchase.append((joined(", ", msg("Catalog price"), choice.currency), Show.CV(choice.price)))
        self._pairs(msg("Purchase"), purchase)

    def _notes(self, valve: Candidate | None) -> None:
        result = self.result
        findings = valve.findings if valve else (*reasons.obstacles(result), *reasons.open_points(result, None))
        notes: list[Pair] = [
            *((msg("error"), problem_text(error, self.locale)) for error in result.errors),
            *(
                (joined(": ", each.topic, each.severity), each.message)
                for each in findings
                if each.severity is not Severity.NOTE
            ),
            *((msg("What would work"), joined(" → ", each.message, each.candidate)) for each in result.remedies),
        ]
        self._pairs(msg("Notes"), notes)
        assumed = [
            (label, joined(". ", each.value, each.reason)) for label, each in service_sections.assumptions_of(result)
        ]
        self._pairs(msg("Assumptions"), assumed)

    def _start(self, label: object, unit: str) -> None:
        self.sheet.put(_NUMBER, next(self.numbers), {**_CENTRED, "font_color": "#565D66"})
        self.sheet.put(_LABEL, label)
        self.sheet.put(_UNIT, unit)

    def _pairs(self, title: object, pairs: Sequence[tuple[object, Any]]) -> None:
        if pairs:
            self.sheet.across(title, HEADING)
        for label, value in pairs:
            self._start(label, self.locale.unit(value.show) if isinstance(value, Figure) else "")
            self.sheet.put(_VALUE, value, last=self.last, with_unit=False)
            self.sheet.next_row()

    def _lines(self, title: object, names: Sequence[str], lines: Sequence[Line]) -> None:
        self.sheet.across(title, HEADING)
        columns = range(_VALUE, self.last + 1)
        self.sheet.put(_NUMBER, msg("Case"), BAND, _UNIT)
        for place, column in enumerate(columns):
            self.sheet.put(column, names[place] if place < len(names) else None, {**BAND, "align": "center"})
        self.sheet.next_row()
        for line in lines:
            self._start(line.label, line.unit(self.locale))
            values = [NONE if value is None else line.show(value) if line.show else value for value in line.values]
            for place, column in enumerate(columns):
                self.sheet.put(column, values[place] if place < len(values) else None, _CENTRED, with_unit=False)
            self.sheet.next_row()
