"""The justification report of `select`, `size` and `explain`: which sections it has, and in what order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from valvewise.domain.explanations import Explanation
from valvewise.domain.messages import msg
from valvewise.domain.results import ServiceResult
from valvewise.reports.render.blocks import Chapter, Charts, Document, Section, filled
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection import assumed, explanation_sections, short
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.charts import charts_for
from valvewise.reports.selection.equations import calculation
from valvewise.reports.selection.summary import summary_of, summary_section
from valvewise.reports.wording.closing import closed, history
from valvewise.reports.wording.labels import subject_of
from valvewise.reports.wording.own_units import own_units


def selection_report(
    results: Sequence[ServiceResult], options: ReportOptions, explanations: Sequence[Explanation] = ()
) -> Document:
    """`explanations`, if given, are those of the results, in the same order."""
    locale, in_full = options.locale, options.in_full(1 if explanations else len(results))
    tags = Counter(result.tag for result in results)
    # Firmness is known by tag, so it cannot be told for a tag that two services share.
    firmness = {tag: found for tag, found in options.firmness.items() if tags[tag] == 1}
    is_short = len(results) > 1 and not in_full and not explanations
    chapters, points = [], short.open_points(results, locale) if is_short else {}
    for place, result in enumerate(results):
        explanation = explanations[place] if explanations else None
        firm = sections.firmness(explanation.firmness if explanation else firmness.get(result.tag))
        own = own_units(locale, result.service)
        if is_short:
            front, body = short.tag_sections(result, options.job, own, points), list[Section]()
        else:
            front, body = _sections(result, replace(options, locale=own), in_full, firm, explanation)
        chapters.append(Chapter(f"s{place}", result.tag, front, body, result.description, own))
    if len(results) == 1:
        chapters[0] = chapters[0]._replace(title=None, body=[*chapters[0].body, *history(options)])
    else:
        index = summary_section([summary_of(result, locale) for result in results], options.job, locale, linked=True)
        shared = filled(short.points_section(points), assumed.assumptions(results, locale)) if is_short else []
        chapters.insert(0, Chapter("index", None, [index, *history(options)]))
        if shared:
            chapters.insert(1, Chapter("shared", msg("Open points and assumptions"), shared))
    title = msg("Control valve check") if options.job == "size" else msg("Control valve selection")
    return closed(Document(title, subject_of(results), chapters, "short" if is_short else "full"), results, options)


def _sections(
    result: ServiceResult,
    options: ReportOptions,
    in_full: bool,
    firmness: Section | None,
    explanation: Explanation | None,
) -> tuple[list[Section], list[Section]]:
    locale, valve = options.locale, sections.first_choice(result)
    if result.errors:
        return [sections.invalid(result, locale)], []
    charts = charts_for(result, valve, locale) if valve and in_full else []
    front = filled(
        sections.answer(result, options.job),
        sections.why(result),
        sections.remedies(result),
        explanation_sections.why_not(explanation, locale) if explanation else None,
        sections.still_open(result),
        sections.cases(result, locale),
        firmness,
    )
    body = filled(
        sections.process_data(result, locale),
        sections.assumptions(result),
        sections.reasoning(result, options.job),
        sections.specification(result),
        sections.parts(valve, locale),
        calculation(result, valve, locale) if in_full else None,
        Section("charts", msg("Charts"), [Charts(charts)] if charts else []),
        sections.alternatives(result),
        sections.rejections(result),
        explanation_sections.supports(explanation) if explanation else None,
    )
    return front, body
