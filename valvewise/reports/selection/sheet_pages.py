"""What a data sheet says: the service on the left, the valve on the right, and remarks below. One page a tag."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from valvewise.domain.messages import Figure, Locale, Show, msg
from valvewise.domain.quantities import Reading
from valvewise.domain.results import Candidate, CaseResult, ServiceResult
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.blocks import Chapter, Entry, Form, Panel, Section, Text, in_groups
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.given_lines import marked_lines
from valvewise.reports.selection.summary import outcome
from valvewise.reports.selection.valve_panels import BY_VENDOR, limit_pairs, valve_groups
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.labels import (
    FIELDS,
    NONE,
    NOT_STATED,
    ROLES,
    TYPICAL,
    is_generic,
    joined,
    origin_note,
    problem_text,
    unmarked,
)
from valvewise.reports.wording.own_units import in_unit_of
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs
from valvewise.reports.wording.quantities import CASES_ACROSS, Line, Pair

_CHARACTERS_IN_A_BOX = 28
_OF_A_PRODUCT = (msg("Travel"), msg("Noise"), msg("Noise of this part"))
_NOT_FOR_BIDDERS = (msg("Outlet velocity"), msg("Outlet Mach number"))


def panel(title: Text, pairs: Sequence[Pair], locale: Locale) -> Panel:
    return Panel(
        title,
        [
            Entry(label, locale.unit(value.show) if isinstance(value, Figure) else "", [value], value == BY_VENDOR)
            for label, value in pairs
        ],
    )


def case_panel(title: Text, names: Sequence[str], lines: Sequence[Line], locale: Locale) -> Panel:
    def shown(line: Line) -> list[object]:
        return [NONE if value is None else line.show(value) if line.show else value for value in line.values]

    return Panel(title, [Entry(line.label, line.unit(locale), shown(line)) for line in lines], list(names))


def form_of(result: ServiceResult, options: ReportOptions, *, open_to_all: bool = False) -> Form:
    """`options` has the service's own locale. `open_to_all` leaves to the bidder whatever describes one product."""
    locale, choice = options.locale, service_sections.first_choice(result)
    status = outcome(result.status, options.job, deviates=not result.acceptable)
    identity: list[Pair] = [(msg("Tag"), result.tag), (msg("Description"), result.description or NONE)]
    left = [panel(msg("General"), identity if open_to_all else [*identity, (msg("Result"), status)], locale)]
    right: list[Panel] = []
    if result.process:
        left += [
            panel(msg("Fluid, design and line"), _service_pairs(result, locale), locale),
            _conditions(result, locale),
        ]
        for each in _results(result, choice, locale) if choice else ():
            left.append(_left_to_bidders(each) if open_to_all else each)
        groups = valve_groups(result, choice, open_to_all=open_to_all)
        groups += [(msg("The offer is judged on"), list(limit_pairs(result)))] if open_to_all else []
        right = [panel(title, pairs, locale) for title, pairs in groups]
        min(left, right, key=lambda side: _length(side, locale)).extend(_notes(result, locale))
    left, right = ([each for each in side if each.entries] for side in (left, right))
    remarks = [*_remarks(result, locale, open_to_all), *_small_print(result, [*left, *right], options, open_to_all)]
    return Form(result.tag, left, right, remarks)


def _length(panels: Sequence[Panel], locale: Locale) -> int:
    """About how many lines they take."""
    return sum(
        1
        + bool(each.cases)
        + sum(1 + len(locale.text(line.values[0])) // _CHARACTERS_IN_A_BOX for line in each.entries)
        for each in narrowed(panels)
    )


def _service_pairs(result: ServiceResult, locale: Locale) -> list[Pair]:
    """The special requirements stand with the valve."""
    service, area = result.service, msg("Area classification")
    given: dict[Text, object] = {
        FIELDS[field]: attrgetter(field)(service)
        for field in ("design.pressure", "design.temperature", "shutoff.pressure_drop", "air_supply")
        if service
    }

    def shown(label: Text, value: object) -> object:
        if isinstance(reading := given.get(label), Reading):
            return in_unit_of(reading, _finer(value), locale)
        if isinstance(value, Figure) and value.show is Show.GAUGE and unmarked(label)[1]:
            return value._replace(more_digits=-1)  # an assumed 4 barg is 58 psig, not 58.02
        return value

    stated = quantities.service_pairs(result)
    pairs = [(label, shown(label, value)) for label, value in stated if label != msg("Special requirements")]
    return pairs if area in dict(pairs) else [*pairs, (area, NOT_STATED)]


def _finer(value: Any) -> Any:
    """What was given keeps four digits at least: 183.5 °C is not 184 to a liquid near its boiling point."""
    return value._replace(more_digits=max(0, 4 - value.show.digits)) if isinstance(value, Figure) else value


def _conditions(result: ServiceResult, locale: Locale) -> Panel:
    assert result.process
    names = [case.name for case in result.process.cases]
    shown = case_panel(msg("Service conditions"), names, marked_lines(result, locale), locale)
    entries = [
        each if unmarked(each.label)[1] else each._replace(values=list(map(_finer, each.values)))
        for each in shown.entries
    ]
    return shown._replace(entries=entries)


def _notes(result: ServiceResult, locale: Locale) -> list[Panel]:
    asked, service = [finding.message for finding in result.trace], result.service
    unread = [(each.label, each.text) for each in (service.unread if service else ()) if each.question in asked]
    return [panel(NOTES_TITLE, note_pairs(service), locale), panel(msg("Not understood"), unread, locale)]


def _results(result: ServiceResult, choice: Candidate, locale: Locale) -> Iterator[Panel]:
    def of(title: Text, cases: Sequence[CaseResult], lines: Sequence[Line]) -> Panel:
        return case_panel(title, [case.name for case in cases], lines, locale)

    if not choice.parts:
        yield of(msg("Calculated results"), choice.cases, quantities.result_lines(choice.cases))
        return
    air = quantities.gauge_zero(result, locale)
    is_split = choice.split_flow_kg_s is not None
    # Valves side by side have the service's pressures, and parts one after the other have its flow.
    known = (msg("Inlet pressure"), msg("Outlet pressure")) if is_split else (msg("Mass flow"),)
    for part in choice.parts:
        lines = quantities.part_lines(part, air)
        title = joined(": ", msg("Calculated results"), ROLES[part.role])
        yield of(title, part.cases, [line for line in lines if line.label not in known])
    yield of(msg("The whole arrangement"), choice.cases, [quantities.noise_line(choice.cases)])


def _left_to_bidders(results: Panel) -> Panel:
    """Our travel and noise are those of one product. A bidder gives its own."""
    blank = [""] * len(results.cases)
    return results._replace(
        entries=[
            each._replace(values=blank, for_vendor=True) if each.label in _OF_A_PRODUCT else each
            for each in results.entries
            if each.label not in _NOT_FOR_BIDDERS
        ]
    )


def _remarks(result: ServiceResult, locale: Locale, open_to_all: bool) -> Iterator[tuple[Text, Text]]:
    valve = service_sections.first_choice(result)
    yield from ((msg("error"), problem_text(error, locale)) for error in result.errors)
    if valve and open_to_all:
        yield msg("Valve to quote"), valve.neutral_description or valve.description
    elif valve:
        yield msg("Valve"), joined(". ", valve.description, origin_note(valve) if is_generic(valve) else None)
    findings = valve.findings if valve and not open_to_all else reasons.open_points(result, None)
    for severity, label in (
        (Severity.DEVIATION, msg("Deviations")),
        (Severity.QUERY, msg("Open on our side") if open_to_all else msg("Queries")),
        (Severity.CAUTION, msg("Cautions")),
    ):
        own = (*findings, *(() if valve or open_to_all else reasons.obstacles(result)))
        if said := [each.message for each in own if each.severity is severity]:
            yield label, joined(" ", *said)
    if result.remedies and not open_to_all:
        yield (
            msg("What would work"),
            joined("; ", *(joined(" → ", each.message, each.candidate) for each in result.remedies)),
        )


def _small_print(
    result: ServiceResult, panels: Sequence[Panel], options: ReportOptions, open_to_all: bool
) -> Iterator[tuple[Text, Text]]:
    """An assumption that has a marked line is not said again."""
    marked = {label for each in panels for line in each.entries for label, mark in [unmarked(line.label)] if mark}
    assumed = [
        joined(": ", label, each.value)
        for label, each in service_sections.assumptions_of(result)
        if label not in marked
        and each.field != "valve"
        and not (open_to_all and each.field.split(".")[0] in ("valve", "plate", "system"))
    ]
    if assumed:
        yield msg("Other assumptions"), joined("; ", *assumed)
    if options.history:
        issues = (joined(", ", each.label, each.date, each.by, each.note) for each in options.history)
        yield msg("Revisions"), joined("; ", *issues)
    is_typical = any(unmarked(line.label)[1] == TYPICAL for each in panels for line in each.entries)
    key = msg('The vendor fills in the shaded lines, and confirms every figure that is marked "typical".')
    yield msg("Key"), key if is_typical else msg("The vendor fills in the shaded lines.")


def with_marks(form: Form, earlier: Form, mark: str, locale: Locale) -> Form:
    """The revision's mark on each line that reads otherwise than before."""

    def key(panel: Panel, entry: Entry) -> tuple[str, ...]:
        return tuple(map(locale.text, (panel.title, entry.label, *entry.values)))

    def marked(panels: Sequence[Panel]) -> list[Panel]:
        return [
            each._replace(
                entries=[line if key(each, line) in known else line._replace(mark=mark) for line in each.entries]
            )
            for each in panels
        ]

    known = {key(each, line) for each in (*earlier.left, *earlier.right) for line in each.entries}
    return replace(form, left=marked(form.left), right=marked(form.right))


def narrowed(panels: Sequence[Panel]) -> Iterator[Panel]:
    """Many cases take several panels."""
    for each in panels:
        if not each.cases:
            yield each
        for some in in_groups(len(each.cases), CASES_ACROSS):
            entries = [line._replace(values=line.values[some]) for line in each.entries]
            yield Panel(each.title, entries, each.cases[some])


def sheet_chapter(place: int, form: Form, locale: Locale) -> Chapter:
    """For a page, where a case's figures stand without their unit."""

    def bare(value: object) -> Text:
        if not isinstance(value, Figure):
            return value
        return locale.number(locale.convert(value), value.show.digits + value.more_digits)

    def unitless(panel: Panel) -> Panel:
        entries = [line._replace(values=list(map(bare, line.values))) for line in panel.entries]
        return panel._replace(entries=entries) if panel.cases else panel

    page = replace(form, left=list(map(unitless, narrowed(form.left))))
    return Chapter(f"s{place}", form.tag, [Section("sheet", None, [page])], locale=locale)
