"""What a data sheet says: the service on the left, the valve on the right, and remarks below. One page a valve."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from valvewise.domain.messages import Figure, Locale, Show, msg
from valvewise.domain.paperwork import Accessory
from valvewise.domain.results import Candidate, CaseResult, ServiceResult
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import ROTARY, ActuatorType, Phase, Severity
from valvewise.reports.render.blocks import Chapter, Entry, Form, Panel, Section, Text, in_groups
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.given_lines import marked_lines
from valvewise.reports.selection.summary import outcome
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.labels import (
    FIELDS,
    NONE,
    NOT_STATED,
    ROLES,
    is_generic,
    joined,
    origin,
    origin_note,
    problem_text,
    valves_of,
)
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs
from valvewise.reports.wording.quantities import Line, Pair

BY_VENDOR = msg("by vendor")
_REQUIRED, _NOT_ASKED = msg("required"), msg("not specified")
_CASES_ACROSS = 5
# What describes one maker's product, and so is a bidder's to state.
_OF_A_PRODUCT = {
    *(FIELDS[f"valve.{name}"] for name in ("rated_cv", "fl", "xt", "rangeability", "plug", "port")),
    msg("Plug seal"), msg("Flow direction"), msg("Thrust available"), msg("Torque available"),
    msg("Thrust required"), msg("Torque required"),
}  # fmt: skip
_LEFT_OUT = {msg("Special requirements"), msg("Accessories"), msg("Stroke time, estimated")}


def panel(title: Text, pairs: Sequence[Pair], locale: Locale) -> Panel:
    return Panel(
        title,
        [
            Entry(label, locale.unit(value.show) if isinstance(value, Figure) else "", [value], value is BY_VENDOR)
            for label, value in pairs
        ],
    )


def case_panel(title: Text, names: Sequence[str], lines: Sequence[Line], locale: Locale) -> Panel:
    def shown(line: Line) -> list[object]:
        return [NONE if value is None else line.show(value) if line.show else value for value in line.values]

    return Panel(title, [Entry(line.label, line.unit(locale), shown(line)) for line in lines], list(names))


def forms_of(result: ServiceResult, options: ReportOptions, *, open_to_all: bool = False) -> list[Form]:
    """`options` has the service's own locale. `open_to_all` leaves to the bidder whatever describes one product."""
    locale, choice = options.locale, service_sections.first_choice(result)
    status = outcome(result.status, options.job, deviates=not result.acceptable)
    identity: list[Pair] = [(msg("Tag"), result.tag), (msg("Description"), result.description or NONE)]
    general = panel(msg("General"), identity if open_to_all else [*identity, (msg("Result"), status)], locale)
    left, remarks = [general], list(_remarks(result, options, open_to_all))
    if result.process is None:
        return [Form(result.tag, left, [], remarks)]
    names = [case.name for case in result.process.cases]
    asked = [finding.message for finding in result.trace]
    unread = [
        (each.label, each.text) for each in (result.service.unread if result.service else ()) if each.question in asked
    ]
    left += [
        panel(msg("Fluid, design and line"), quantities.service_pairs(result), locale),
        case_panel(msg("Service conditions"), names, marked_lines(result, locale), locale),
    ]
    notes = [panel(NOTES_TITLE, note_pairs(result.service), locale), panel(msg("Not understood"), unread, locale)]
    if choice is None:
        wanted = [(label, BY_VENDOR) for label in (msg("Maker and model"), msg("Style"), msg("Size"), msg("Rated Cv"))]
        right = [panel(msg("Purchase"), wanted, locale), *_controls(result, None, locale)]
        return [Form(result.tag, _filled([*left, *notes]), right, remarks)]
    forms, valves = list[Form](), valves_of(choice)
    for role, valve in valves:
        results = list(_results(choice, role, locale))
        own = [*left, *results, *notes] if not forms else [general, *results]
        right = [*_valve(result, valve, locale, open_to_all), *_controls(result, valve, locale)]
        right.append(panel(msg("Purchase"), _purchase(choice if len(valves) == 1 else valve, open_to_all), locale))
        right = [each._replace(title=joined(": ", each.title, role)) if role else each for each in right]
        forms.append(Form(result.tag, _filled(own), _filled(right), remarks))
    return forms


def _filled(panels: Sequence[Panel]) -> list[Panel]:
    return [each for each in panels if each.entries]


def _results(choice: Candidate, role: Text | None, locale: Locale) -> Iterator[Panel]:
    def of(title: Text, cases: Sequence[CaseResult], lines: Sequence[Line]) -> Panel:
        return case_panel(title, [case.name for case in cases], lines, locale)

    if not choice.parts:
        yield of(msg("Calculated results"), choice.cases, quantities.result_lines(choice.cases))
        return
    for part in choice.parts:
        if role in (None, ROLES[part.role]):
            lines = quantities.part_lines(part.cases, is_valve=part.role not in ("plate", "silencer"))
            yield of(joined(": ", msg("Calculated results"), ROLES[part.role]), part.cases, lines)
    noise = Line(msg("Noise"), Show.NOISE, [case.noise_dba for case in choice.cases])
    yield of(msg("The whole arrangement"), choice.cases, [noise])


def _valve(result: ServiceResult, valve: Candidate, locale: Locale, open_to_all: bool) -> Iterator[Panel]:
    assert result.process

    def of(title: Text, pairs: Sequence[Pair], *to_fill: Text) -> Panel:
        kept = [(label, value) for label, value in pairs if label not in _LEFT_OUT]
        if open_to_all:
            bare = [(dict(getattr(label, "arguments", ())).get("label", label), value) for label, value in kept]
            kept = [(label, BY_VENDOR if label in _OF_A_PRODUCT else value) for label, value in bare]
        return panel(title, [*kept, *((label, BY_VENDOR) for label in to_fill)], locale)

    rotary, material = valve.style in ROTARY, valve.materials.trim
    trim = quantities.trim_pairs(valve, result.process.phase)
    if material and (valve.plug or rotary):
        as_trim = msg("as the trim")
        trim.append((msg("Ball, disc or plug material") if rotary else msg("Plug material"), as_trim))
        trim.append((msg("Seat ring material"), valve.materials.soft_part or as_trim))
    parts = (
        (msg("Bearing material"), msg("Shaft material"))
        if rotary
        else (msg("Cage or guide material"), msg("Stem material"))
    )
    yield of(msg("Body and bonnet"), quantities.body_pairs(valve), msg("Bolting and gaskets"))
    yield of(msg("Trim"), trim, *parts)
    is_electric = valve.actuator and valve.actuator.type is ActuatorType.ELECTRIC
    rating = msg("Power supply") if is_electric else msg("Spring range")
    yield of(msg("Actuator"), quantities.actuator_pairs(valve), msg("Actuator model and size"), rating)
    tests = quantities.inspection_pairs(valve)
    yield of(msg("Tests"), [pair for pair in tests if not (open_to_all and pair[0] == msg("Permitted leakage"))])
    if open_to_all:
        yield of(msg("The offer is judged on"), list(_limits(result)))


def _limits(result: ServiceResult) -> Iterator[Pair]:
    needs = result.requirements
    if needs.min_size_in:
        yield msg("Smallest body size"), Show.SIZE(needs.min_size_in)
    if needs.allowed_travel_pct:
        low, high = (Show.PERCENT(each / 100) for each in needs.allowed_travel_pct)
        yield msg("Travel at every case"), msg("{low} to {high}", low=low, high=high)
    if needs.required_fl and needs.required_fl < 1 and result.process and result.process.phase is Phase.LIQUID:
        yield msg("Least FL against choking"), Show.NUMBER(needs.required_fl)


def _controls(result: ServiceResult, valve: Candidate | None, locale: Locale) -> Iterator[Panel]:
    service, drive = result.service, valve.actuator if valve else None
    fitted, asked = drive.accessories if drive else (), service.accessories if service else ()
    positioner = next((each for each in fitted if "positioner" in each.template), None)
    air_set = next((each for each in fitted if each.template.startswith("air set")), None)
    is_electric = drive.type is ActuatorType.ELECTRIC if drive else result.requirements.air_supply_pag == 0
    is_noted = any(re.search("signal|senal|positioner|posicionador", plain(label)) for label in result.notes)
    pairs: list[Pair] = [
        (msg("Positioner"), _REQUIRED),
        (msg("Input signal"), msg("see the notes"))
        if is_noted
        else (msg("{label} (assumed)", label=msg("Input signal")), "4–20 mA"),
        (msg("Positioner model"), BY_VENDOR),
        (msg("Air set, with gauge"), _NOT_ASKED if is_electric else _REQUIRED),
        (msg("Limit switches"), _REQUIRED if Accessory.LIMIT_SWITCHES in asked else _NOT_ASKED),
        (msg("Solenoid valve"), _REQUIRED if Accessory.SOLENOID in asked else _NOT_ASKED),
        (msg("Handwheel"), _REQUIRED if Accessory.HANDWHEEL in asked else _NOT_ASKED),
    ]
    others = [each for each in fitted if each not in (positioner, air_set)]
    others += [each.label for each in asked if each in (Accessory.POSITION_TRANSMITTER, Accessory.TRAVEL_STOP)]
    if others:
        pairs.append((msg("Other accessories"), tuple(dict.fromkeys(others))))
    pairs.append((msg("Area classification"), (service and service.area_class) or NOT_STATED))
    specials = valve.special_requirements if valve else result.requirements.special_requirements
    pairs.append((msg("Special requirements"), specials or NONE))
    yield panel(msg("Positioner and accessories"), pairs, locale)


def _purchase(valve: Candidate, open_to_all: bool) -> list[Pair]:
    named = not (open_to_all or is_generic(valve)) and (valve.maker or valve.model)
    pairs: list[Pair] = [(msg("Maker and model"), origin(valve) if named else BY_VENDOR)]
    return pairs if open_to_all else [*pairs, (msg("Catalog id"), valve.id)]


def _remarks(result: ServiceResult, options: ReportOptions, open_to_all: bool) -> Iterator[tuple[Text, Text]]:
    valve, locale = service_sections.first_choice(result), options.locale
    yield from ((msg("error"), problem_text(error, locale)) for error in result.errors)
    if valve and open_to_all:
        yield msg("Valve to quote"), valve.neutral_description or valve.description
    elif valve:
        yield msg("Valve"), joined(". ", valve.description, origin_note(valve))
    findings = valve.findings if valve and not open_to_all else reasons.open_points(result, None)
    for severity, label in (
        (Severity.DEVIATION, msg("Deviations")),
        (Severity.QUERY, msg("Queries")),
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
    assumed = [
        joined(": ", label, each.value)
        for label, each in service_sections.assumptions_of(result)
        if each.field != "valve" and not (open_to_all and each.field.split(".")[0] in ("valve", "plate"))
    ]
    if assumed:
        yield msg("Assumptions"), joined("; ", *assumed)
    if options.history:
        issues = (joined(", ", each.label, each.date, each.by, each.note) for each in options.history)
        yield msg("Revisions"), joined("; ", *issues)
    yield msg("Key"), msg('The vendor fills in the shaded lines, and confirms every figure that is marked "typical".')


def with_marks(forms: Sequence[Form], earlier: Sequence[Form], mark: str, locale: Locale) -> list[Form]:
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

    known = {key(each, line) for form in earlier for each in (*form.left, *form.right) for line in each.entries}
    return [replace(form, left=marked(form.left), right=marked(form.right)) for form in forms]


def sheet_chapter(place: int, forms: Sequence[Form], locale: Locale) -> Chapter:
    """For a page, where a case's figures stand without their unit, and many cases take several panels."""

    def narrowed(panel: Panel) -> Iterator[Panel]:
        if not panel.cases:
            yield panel
        for some in in_groups(len(panel.cases), _CASES_ACROSS) if panel.cases else ():
            entries = [line._replace(values=[bare(value) for value in line.values[some]]) for line in panel.entries]
            yield Panel(panel.title, entries, panel.cases[some])

    def bare(value: object) -> Text:
        return quantities.bare(value.value, value.show, locale) if isinstance(value, Figure) else value

    pages = [replace(form, left=[part for each in form.left for part in narrowed(each)]) for form in forms]
    return Chapter(f"s{place}", forms[0].tag, [Section("sheet", None, pages)], locale=locale)
