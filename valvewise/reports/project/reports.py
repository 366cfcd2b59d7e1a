"""A project's justification and tabulation, as documents to typeset."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from valvewise.domain.messages import Locale, msg
from valvewise.domain.projects import Dossier
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.reports.project import awards
from valvewise.reports.project import sections as own
from valvewise.reports.project.marks import marked
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result
from valvewise.reports.render.blocks import (
    Cell,
    Chapter,
    Column,
    Document,
    Row,
    Section,
    Table,
    filled,
    listed,
    row,
)
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.review.report import review_report
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection import short
from valvewise.reports.selection.report import selection_report
from valvewise.reports.wording.closing import closed
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units


def added_sections(dossier: Dossier, folder: Folder, *, brief: bool = False) -> list[Section]:
    """What follows a tag's banner in our own documents."""
    return filled(
        own.decision_section(dossier),
        own.settled_section(dossier),
        listed("award", None if brief else msg("Award"), awards.award_statements(dossier, brief=brief)),
        own.changes_section(dossier, folder),
    )


def superseded(dossier: Dossier) -> tuple[str, ...]:
    """The keys of the sections that would repeat the decision's deviations, or say that no valve fits."""
    outcome = dossier.outcome
    return ("why", "remedies") if outcome.lost or (outcome.decided and not outcome.decided.acceptable) else ()


def _figures(result: ServiceResult, locale: Locale) -> list[Section]:
    """The sections in which changes are marked."""
    return filled(
        *short.figures(result, locale),
        sections.process_data(result, locale),
        sections.cases(result, locale),
        sections.specification(result),
        sections.parts(sections.first_choice(result), locale),
    )


def _with_marks(shown: Sequence[Section], dossier: Dossier, folder: Folder, locale: Locale) -> list[Section]:
    locale = own_units(locale, dossier.outcome.selection.service)
    earlier = _figures(settled_result(dossier.earlier), locale) if dossier.earlier else []
    return [marked(section, earlier, folder.mark, locale) for section in shown]


def _annotated(
    document: Document, folder: Folder, tell: Callable[[Chapter, Dossier], Chapter], general: Sequence[Section]
) -> Document:
    """`general` joins the index or, where one tag needs none, ends that tag's chapter."""
    chapters = []
    for chapter in document.chapters:
        if chapter.anchor == "index":
            chapter = chapter._replace(front=[*(_noted(each, folder) for each in chapter.front), *general])
        elif re.fullmatch(r"s\d+", chapter.anchor):
            chapter = tell(chapter, folder.dossiers[int(chapter.anchor[1:])])
            chapter = chapter._replace(body=[*chapter.body, *general]) if len(folder.dossiers) == 1 else chapter
        chapters.append(chapter)
    return document._replace(chapters=chapters)


def _noted(section: Section, folder: Folder) -> Section:
    """A summary's table, with the revision mark on each changed tag."""

    def noted(line: Row) -> Row:
        tag = line.cells[0] if line.cells else Cell("")
        if not tag.link or folder.dossiers[int(tag.link[1:])].change is None:
            return line
        return line._replace(cells=[tag._replace(text=joined(" ", tag.text, folder.mark)), *line.cells[1:]])

    tables = (
        replace(each, rows=list(map(noted, each.rows))) if isinstance(each, Table) else each for each in section.blocks
    )
    return section._replace(blocks=list(tables))


def _decisions(folder: Folder) -> Section:
    """For the index of a list."""
    columns = [Column(msg("Tag"), 1), Column(msg("Valve"), 3), Column(msg("Reason"), 3)]
    rows = [
        row(
            each.inputs.tag,
            valve.name if valve else decision.pick.id,
            Cell(decision.reason, note=f"{decision.by}, {decision.day}"),
        )
        for each in folder.dossiers
        for decision, valve in [(each.inputs.decision, each.outcome.chosen)]
        if decision
    ]
    return Section(
        "items", msg("The engineer's choices"), [Table(columns, rows)] if rows and len(folder.dossiers) > 1 else []
    )


def _ours(document: Document, folder: Folder, options: ReportOptions, *, of_project: bool) -> Document:
    def tell(chapter: Chapter, dossier: Dossier) -> Chapter:
        banner, *front = _with_marks(chapter.front, dossier, folder, options.locale)
        front = [each for each in front if each.key not in superseded(dossier)]
        body = _with_marks(chapter.body, dossier, folder, options.locale)
        added = added_sections(dossier, folder, brief=document.layout == "short")
        return chapter._replace(front=[own.answer(dossier) or banner, *added, *front], body=body)

    general = filled(_decisions(folder), *own.revision_sections(folder)) if of_project else []
    return _annotated(document, folder, tell, general)


def justification(
    folder: Folder, results: Sequence[ServiceResult], options: ReportOptions, *, of_project: bool
) -> Document:
    firmness = {each.inputs.tag: each.outcome.firmness for each in folder.dossiers if each.outcome.firmness}
    document = selection_report(results, replace(options, firmness=firmness))
    return closed(_ours(document, folder, options, of_project=of_project), results, options)


def tabulation(folder: Folder, package: PackageReview, options: ReportOptions) -> Document:
    document = review_report(package, options)
    is_short = document.layout == "short"

    def tell(chapter: Chapter, dossier: Dossier) -> Chapter:
        # In the short form, the register has the deviations.
        awarded = (each for each in awards.award_statements(dossier, brief=is_short) if not (is_short and each.rule))
        award, *others = (
            listed("award", None if is_short else msg("Award"), awarded),
            awards.vendors_answers(dossier),
            own.decision_section(dossier),
            own.settled_section(dossier),
            own.changes_section(dossier, folder),
        )
        front = filled(chapter.front[0], award, *chapter.front[1:], *others)
        return chapter._replace(front=front, body=_with_marks(chapter.body, dossier, folder, options.locale))

    general = filled(awards.award_section(folder.dossiers, priced=not options.unpriced), *own.revision_sections(folder))
    first, *rest = _annotated(document, folder, tell, () if is_short else general).chapters
    if len(folder.dossiers) > 1:
        first = first._replace(front=filled(awards.award_banner(folder.dossiers), *first.front))
    document = document._replace(chapters=[first, *rest, *([Chapter("record", None, general)] if is_short else [])])
    return closed(document, package.reviews, options)
