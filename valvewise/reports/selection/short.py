"""The short justification of a list: a page for each tag, and one line for each point that tags share."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from valvewise.domain.messages import Locale, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.blocks import (
    TONES,
    Banner,
    Block,
    Cell,
    Column,
    Facts,
    Paragraph,
    Section,
    Table,
    Text,
    filled,
    row,
)
from valvewise.reports.render.options import Job
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.assumed import assumed_values
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.labels import ASSUMED, FIELDS
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import note_pairs

Points = dict[tuple[Severity, str], list[str]]  # each distinct one, with its tags
_MOST_CASES, _MOST_VALVES = 5, 3
_TOLD_OTHERWISE = (FIELDS["fluid.name"], FIELDS["application"])  # among the process data


def _points_of(result: ServiceResult, locale: Locale) -> list[tuple[Severity, str]]:
    found = reasons.open_points(result, sections.first_choice(result))
    return list(dict.fromkeys((each.severity, locale.text(each.message)) for each in found))


def open_points(results: Sequence[ServiceResult], locale: Locale) -> Points:
    points: Points = defaultdict(list)
    for result in results:
        for point in _points_of(result, own_units(locale, result.service)):
            points[point].append(result.tag)
    return dict(sorted(points.items(), key=lambda item: item[0][0] is not Severity.QUERY))


def points_section(points: Points) -> Section:
    columns = [Column("#", 0.25), Column(msg("Kind"), 0.75), Column(msg("Still open"), 5), Column(msg("Tags"), 1.5)]
    rows = [
        row(number, Cell(severity, TONES[severity]), text, tuple(tags))
        for number, ((severity, text), tags) in enumerate(points.items(), 1)
    ]
    return Section("items", msg("Open points"), [Table(columns, rows)] if rows else [])


def tag_sections(result: ServiceResult, job: Job, locale: Locale, points: Points) -> list[Section]:
    if result.errors:
        return [sections.invalid(result, locale)]
    own = _points_of(result, locale)
    numbers = tuple(number for number, point in enumerate(points, 1) if point in own)
    answer = sections.answer(result, job)
    # The enquiry has the neutral requirement, which only repeats the order line without its maker.
    answer = answer._replace(
        blocks=[replace(each, lines=each.lines[:2]) for each in answer.blocks if isinstance(each, Banner)]
    )
    if own or result.acceptable:
        told = msg('See "Open points", no. {numbers}.', numbers=numbers) if own else msg("No query or caution is open.")
        answer = answer._replace(blocks=[*answer.blocks, Paragraph(told, "doubt" if own else "quiet")])
    shown = figures(result, locale)
    labels = {locale.text(label) for section in shown for block in section.blocks for label in _labels(block)}
    assumed = assumed_values(
        result,
        lambda label: label not in _TOLD_OTHERWISE and locale.text(ASSUMED.filled(label=label)) not in labels,
    )
    return filled(
        answer,
        sections.why(result),
        sections.remedies(result),
        *shown,
        Section(
            "assumptions", None, [Paragraph(msg("Also assumed: {values}.", values=assumed), "quiet")] if assumed else []
        ),
        _alternatives(result),
    )


def _labels(block: Block) -> list[Text]:
    if isinstance(block, Table):
        return [line.cells[0].text for line in block.rows if line.cells]
    return [label for label, _ in block.pairs] if isinstance(block, Facts) else []


def figures(result: ServiceResult, locale: Locale) -> list[Section]:
    """The service, and in one table its cases and how the valve meets them."""
    if result.process is None:
        return []
    valve, names = sections.first_choice(result), [case.name for case in result.process.cases]
    lines = [*quantities.process_lines(result, locale), *quantities.choice_lines(valve)]
    shown = _governing(result)
    lines = [line._replace(values=[line.values[place] for place in shown]) for line in lines]
    blocks: list[Block] = [*quantities.case_tables([names[place] for place in shown], lines, locale)]
    if len(shown) < len(names):
        text = msg("These are the governing cases of {count}, which were all checked.", count=len(names))
        blocks.append(Paragraph(text, "quiet"))
    # The order line has the special requirements.
    pairs = [
        pair for pair in quantities.service_pairs(result) if not (valve and pair[0] == msg("Special requirements"))
    ]
    facts = Facts([*pairs, *note_pairs(result.service)])
    return filled(
        Section("process", msg("Process data"), [facts]),
        Section("cases", msg("Operating cases"), blocks),
        sections.parts(valve, locale) if len(names) <= _MOST_CASES else None,
    )


def _governing(result: ServiceResult) -> list[int]:
    """Of many cases: the least and greatest Cv, and the greatest flow, drop and noise."""
    assert result.process
    cases, valve = result.process.cases, sections.first_choice(result)
    if len(cases) <= _MOST_CASES:
        return list(range(len(cases)))
    measures: list[list[float]] = [
        [case.preliminary_cv or 0 for case in cases],
        [-(case.preliminary_cv or 0) for case in cases],
        [case.mass_flow_kg_s for case in cases],
        [case.p1_pa - case.p2_pa for case in cases],
        [case.noise_dba or 0 for case in valve.cases] if valve else [0],
    ]
    return sorted({values.index(max(values)) for values in measures})


def _alternatives(result: ServiceResult) -> Section:
    """The runners-up: the first line would repeat the banner."""
    section = sections.alternatives(result.model_copy(update={"candidates": result.candidates[:_MOST_VALVES]}))
    tables = [
        replace(each, rows=[row(*(cell._replace(note=None) for cell in line.cells)) for line in each.rows[1:]])
        for each in section.blocks
        if isinstance(each, Table) and len(each.rows) > 1
    ]
    return section._replace(blocks=list(tables))
