"""A list at a glance: one small row for each service, as a table to read and as columns for a spreadsheet."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.vocabulary import Status
from valvewise.reports.render.blocks import Cell, Column, Paragraph, Section, Table, Tone, row
from valvewise.reports.render.headings import Heading
from valvewise.reports.render.options import Job
from valvewise.reports.selection.service_sections import assumptions_of
from valvewise.reports.wording import reasons
from valvewise.reports.wording.labels import FIELDS, NONE, is_generic, joined, origin, problem_text, shortened
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs
from valvewise.reports.wording.quantities import bare, percent


class Summary(NamedTuple):
    """Texts are already in the reader's language: a long list keeps only these rows."""

    tag: str
    description: str | None
    status: Status
    valve: str | None = None
    origin: str | None = None
    id: str | None = None
    style: Any = None
    size: float | None = None
    pressure_class: int | None = None
    body: str | None = None
    trim: Any = None
    stages: int | None = None
    characteristic: Any = None
    arrangement: Any = None
    rated_cv: float | None = None
    required_cv: float | None = None
    least_travel: float | None = None
    most_travel: float | None = None
    noise: float | None = None
    leakage_class: Any = None
    actuator: Any = None
    fail: Any = None
    open_points: int | None = None
    assumptions: int | None = None
    remarks: str | None = None
    obstacle: str | None = None
    generic: bool = False
    notes: str | None = None


# What the valve's name repeats is folded, so that a printed summary is one page wide.
HEADINGS = {
    "tag": Heading(msg("Tag"), width=12),
    "description": Heading(msg("Description"), width=22),
    "status": Heading(msg("Result"), width=13),
    "valve": Heading(msg("Valve"), width=40),
    "origin": Heading(msg("Origin"), width=13),
    "id": Heading(msg("Catalog id"), width=34, folded=True),
    "style": Heading(msg("Style"), width=18, folded=True),
    "size": Heading(msg("Size"), Show.SIZE, 9, folded=True),
    "pressure_class": Heading(msg("Pressure class"), width=10),
    "body": Heading(msg("Body material")),
    "trim": Heading(msg("Trim"), width=18, folded=True),
    "stages": Heading(msg("Stages"), width=8, folded=True),
    "characteristic": Heading(msg("Characteristic"), width=16, folded=True),
    "arrangement": Heading(msg("Arrangement"), width=16, folded=True),
    "rated_cv": Heading(msg("Rated Cv"), Show.CV, 10, folded=True),
    "required_cv": Heading(msg("Largest required Cv"), Show.CV, 11),
    "least_travel": Heading(msg("Least travel"), Show.PERCENT, 10),
    "most_travel": Heading(msg("Greatest travel"), Show.PERCENT, 10),
    "noise": Heading(msg("Greatest noise"), Show.NOISE, 10),
    "leakage_class": Heading(FIELDS["shutoff.leakage_class"], width=10),
    "actuator": Heading(msg("Actuator"), width=17),
    "fail": Heading(msg("Fail action"), width=11),
    "open_points": Heading(msg("Open points"), width=11),
    "assumptions": Heading(msg("Assumptions"), width=13),
    "remarks": Heading(msg("Remarks"), width=150),
    "notes": Heading(NOTES_TITLE, width=100),
}
_LONGEST_DESCRIPTION = 90
_TONES: dict[Status, Tone] = {Status.SELECTED: "plain", Status.NO_CANDIDATE: "bad", Status.INVALID: "bad"}


def _known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def summary_of(result: ServiceResult, locale: Locale) -> Summary:
    locale = own_units(locale, result.service)

    def written(texts: Iterable[object]) -> str | None:
        return " ".join(map(locale.text, texts)) or None

    notes = "; ".join(f"{locale.text(label)}: {text}" for label, text in note_pairs(result.service)) or None
    head = Summary(result.tag, result.description, result.status, notes=notes)
    if result.errors:
        errors = written(problem_text(error, locale) for error in result.errors)
        return head._replace(remarks=errors, obstacle=errors)
    if not result.candidates:
        why = written(
            [*(each.message for each in reasons.obstacles(result)), *(each.message for each in result.remedies)]
        )
        return head._replace(remarks=why, obstacle=why, assumptions=len(assumptions_of(result)))
    valve = result.candidates[0]
    points, faults = reasons.open_points(result, valve), reasons.deviations(valve.findings)
    travels = _known(percent(case.travel_pct) for case in valve.cases)
    return head._replace(
        valve=locale.text(valve.name),
        origin=locale.text(origin(valve)),
        id=valve.id,
        style=valve.style,
        size=valve.size_in,
        pressure_class=valve.pressure_class,
        body=valve.materials.body,
        trim=valve.trim,
        stages=valve.stages,
        characteristic=valve.characteristic,
        arrangement=valve.arrangement,
        rated_cv=valve.rated_cv,
        required_cv=_greatest([case.cv for case in valve.cases]),
        least_travel=min(travels, default=None),
        most_travel=_greatest([percent(case.travel_pct) for case in valve.cases]),
        noise=_greatest([case.noise_dba for case in valve.cases]),
        leakage_class=valve.leakage_class,
        actuator=valve.actuator and valve.actuator.type,
        fail=valve.actuator and valve.actuator.fail,
        open_points=len(points),
        assumptions=len(assumptions_of(result)),
        remarks=written(finding.message for finding in (*faults, *points)),
        obstacle=written(finding.message for finding in faults),
        generic=is_generic(valve),
    )


def _greatest(values: Sequence[float | None]) -> float | None:
    """With one case unknown, the greatest is unknown."""
    return None if None in values else max(_known(values), default=None)


def outcome(status: Status, job: Job, *, deviates: bool = False) -> object:
    """`size` chooses nothing: its valve passes or fails. Only a valve that the engineer chose can stand with deviations."""
    if deviates and status is Status.SELECTED:
        return msg("chosen, with deviations")
    checked = {Status.SELECTED: msg("passes"), Status.NO_CANDIDATE: msg("fails")}
    return checked.get(status, status) if job == "size" else status


def _outcome_of(summary: Summary, job: Job) -> object:
    return outcome(summary.status, job, deviates=bool(summary.obstacle))


def values_of(summary: Summary, job: Job) -> list[Any]:
    """The row under HEADINGS."""
    return [_outcome_of(summary, job) if key == "status" else getattr(summary, key) for key in HEADINGS]


def _valve(summary: Summary, job: Job) -> Cell:
    name: object = summary.valve
    if summary.valve and not summary.valve.startswith(summary.origin or ""):
        name = joined("", summary.valve, " (", summary.origin, ")")
    if summary.status is Status.SELECTED:
        return Cell(name, "bad", summary.obstacle) if summary.obstacle else Cell(name)
    return Cell(joined(": ", outcome(summary.status, job), name), "bad", summary.obstacle)


def _travel(summary: Summary) -> object:
    if summary.least_travel is None:
        return NONE
    low, high = (
        None if each is None else str(round(100 * each)) for each in (summary.least_travel, summary.most_travel)
    )
    return low if low == high else f"{low}–{high or '?'}"


def _totals(summaries: Sequence[Summary], job: Job) -> Message:
    in_order = sorted(summaries, key=lambda each: (list(Status).index(each.status), bool(each.obstacle)))
    tally = tuple(joined(": ", *pair) for pair in Counter(_outcome_of(each, job) for each in in_order).items())
    return msg("Services: {count} ({tally}).", count=len(summaries), tally=tally)


def summary_section(summaries: Sequence[Summary], job: Job, locale: Locale, *, linked: bool = False) -> Section:
    """With `linked`, each tag leads to its chapter and carries its description."""
    columns = [
        Column(msg("Tag"), 2.5),
        Column(msg("Valve"), 4.1),
        Column(msg("Class"), 0.7, True),
        Column(msg("Travel, %"), 1.0, True),
        Column("dBA", 0.6, True),
        Column(msg("Pending"), 1.15, True),
    ]
    rows = [
        row(
            Cell(
                each.tag,
                _TONES[each.status],
                shortened(each.description, _LONGEST_DESCRIPTION) if linked and each.description else None,
                f"s{place}" if linked else "",
            ),
            _valve(each, job),
            each.pressure_class or NONE,
            _travel(each),
            bare(each.noise, Show.NOISE, locale),
            Cell(each.open_points, "doubt") if each.open_points else NONE,
        )
        for place, each in enumerate(summaries)
    ]
    notes = [_totals(summaries, job), msg('"Pending" counts the queries and cautions that are still open.')]
    if any(each.generic for each in summaries):
        notes.append(msg("A generic valve has typical figures, and is no maker's product."))
    table, totals = Table(columns, rows), Paragraph(joined(" ", *notes))
    # A document is read from its top, a terminal from its end.
    return Section("summary", msg("Summary"), [totals, table] if linked else [table, totals])
