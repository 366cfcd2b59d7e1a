"""What each job prints in the terminal."""

from collections.abc import Sequence

from valvewise.domain.explanations import Explanation
from valvewise.domain.messages import Locale, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.reports.render.blocks import Chapter, Facts, Paragraph, Section, filled
from valvewise.reports.render.options import Job
from valvewise.reports.render.screen import Screen
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.summary import Summary, summary_section
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs

_HINT = Paragraph(msg("For a service's reasons and assumptions, add --tag and its tag, or --detail full."), "quiet")


def print_result(result: ServiceResult, locale: Locale, job: Job = "select") -> None:
    """One service: the choice and its main reasons first, then everything that a reader should check."""
    Screen(locale).show(result_chapter(result, locale, job))


def print_summary(summaries: Sequence[Summary], locale: Locale, job: Job = "select") -> None:
    section = summary_section(summaries, job, locale)
    Screen(locale).show(Chapter("", None, [Section(section.key, None, [*section.blocks, _HINT])]))


def print_explanation(explanation: Explanation, locale: Locale) -> None:
    from valvewise.reports.selection.explanation_sections import explanation_chapter

    Screen(locale, cite=True).show(explanation_chapter(explanation, locale))


def print_review(package: PackageReview, locale: Locale, *, in_full: bool = True, priced: bool = True) -> None:
    """In full, a package's summary comes last, where a long output leaves the reader. Otherwise it stands alone."""
    from valvewise.reports.review.report import review_chapters

    screen = Screen(locale)
    chapters = review_chapters(package, locale, across=max(1, (screen.width - 32) // 16), narrow=True, priced=priced)
    if in_full:
        for chapter in sorted(chapters, key=lambda each: each.anchor == "index"):
            screen.show(chapter)
    else:
        screen.show(chapters[0]._replace(body=[Section("hint", None, [_HINT])] * (len(chapters) > 1)))


def result_chapter(result: ServiceResult, locale: Locale, job: Job) -> Chapter:
    if result.errors:
        return Chapter("", result.tag, [sections.invalid(result, locale)])
    locale = own_units(locale, result.service)
    shown = filled(
        sections.answer(result, job, short=True),
        sections.why(result),
        sections.order(result, job),
        sections.remedies(result),
        sections.cases(result, locale),
        sections.parts(sections.first_choice(result), locale),
        sections.still_open(result),
        sections.reasoning(result, job) if job == "size" else sections.alternatives(result),
        sections.rejections(result),
        sections.assumptions(result, as_list=True),
        Section("notes", NOTES_TITLE, [Facts(notes)] if (notes := note_pairs(result.service)) else []),
    )
    return Chapter("", result.tag, shown, subtitle=result.description, locale=locale)
