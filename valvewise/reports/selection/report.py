"""The justification report of `select`, `size` and `explain`: which sections it has, and in what order."""

from collections import Counter
from collections.abc import Sequence

from valvewise.domain.explanations import Explanation
from valvewise.domain.messages import msg
from valvewise.domain.results import ServiceResult
from valvewise.reports.render.blocks import Chapter, Charts, Document, Paragraph, Section, filled
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection import explanation_sections
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.charts import charts_for
from valvewise.reports.selection.equations import calculation
from valvewise.reports.selection.summary import summary_of, summary_section
from valvewise.reports.wording.closing import closed
from valvewise.reports.wording.labels import joined


def selection_report(
    results: Sequence[ServiceResult], options: ReportOptions, explanations: Sequence[Explanation] = ()
) -> Document:
    """`explanations`, if given, are those of the results, in the same order."""
    locale, in_full = options.locale, options.in_full(len(results))
    tags = Counter(result.tag for result in results)
    # Firmness is known by tag, so it cannot be told for a tag that two services share.
    firmness = {tag: found for tag, found in options.firmness.items() if tags[tag] == 1}
    chapters = []
    for place, result in enumerate(results):
        explanation = explanations[place] if explanations else None
        firm = sections.firmness(explanation.firmness if explanation else firmness.get(result.tag))
        front, body = _sections(result, options, in_full, firm, explanation)
        chapters.append(Chapter(f"s{place}", result.tag, front, body, result.description))
    if len(results) == 1:
        subject: object = joined(": ", results[0].tag, results[0].description)
        chapters[0] = chapters[0]._replace(title=None)
    else:
        subject = msg("{count} services", count=len(results))
        index = summary_section([summary_of(result, locale) for result in results], options.job, locale, linked=True)
        brief = Paragraph(msg("This is the brief form of the report, without equations, charts or firmness."), "quiet")
        chapters.insert(
            0, Chapter("index", None, [index if in_full else index._replace(blocks=[*index.blocks, brief])])
        )
    title = msg("Control valve check") if options.job == "size" else msg("Control valve selection")
    valves = [result.candidates[0] for result in results if result.candidates]
    return closed(Document(title, subject, chapters), results, valves, options)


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
