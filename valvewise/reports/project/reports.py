"""A project's justification, data sheets, enquiry and tabulation, as documents to typeset."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.projects import Dossier
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.reports.project import sections as own
from valvewise.reports.project.marks import marked
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result
from valvewise.reports.render.blocks import (
    Banner,
    Cell,
    Chapter,
    Column,
    Document,
    Paragraph,
    Row,
    Section,
    Statement,
    Table,
    Text,
    filled,
    row,
)
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.review.report import review_report
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.report import selection_report
from valvewise.reports.selection.summary import summary_of, summary_section
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.closing import closed
from valvewise.reports.wording.labels import NONE, joined

INVITATION = msg(
    "Please quote for the valves that follow. For each, state the model, size, class, materials, rated Cv, FL or xT, leakage class and actuator, and the Cv, travel and noise at every case. List every departure from this enquiry."
)


def added_sections(dossier: Dossier, folder: Folder) -> list[Section]:
    """What follows a tag's banner in our own documents."""
    return filled(
        own.listed("decision", msg("Decision"), own.decision_statements(dossier)),
        own.listed("settled", msg("Answered and accepted"), own.settled_statements(dossier)),
        own.listed("award", msg("Award"), own.award_statements(dossier)),
        own.changes_section(dossier, folder),
    )


def superseded(dossier: Dossier) -> tuple[str, ...]:
    """The keys of the sections that would repeat the decision's deviations, or say that no valve fits."""
    outcome = dossier.outcome
    return ("why", "remedies") if outcome.lost or (outcome.decided and not outcome.decided.acceptable) else ()


def _figures(result: ServiceResult, locale: Locale) -> list[Section]:
    """The sections in which changes are marked."""
    return filled(
        sections.process_data(result, locale),
        sections.cases(result, locale),
        sections.specification(result),
        sections.parts(sections.first_choice(result), locale),
    )


def _with_marks(shown: Sequence[Section], dossier: Dossier, folder: Folder, locale: Locale) -> list[Section]:
    earlier = _figures(settled_result(dossier.earlier), locale) if dossier.earlier else []
    return [marked(section, earlier, folder.mark, locale) for section in shown]


def _subject(folder: Folder) -> Text:
    if len(folder.dossiers) != 1:
        return msg("{count} services", count=len(folder.dossiers))
    result = folder.dossiers[0].outcome.selection
    return joined(": ", result.tag, result.description)


def _annotated(
    document: Document, folder: Folder, tell: Callable[[Chapter, Dossier], Chapter], general: Sequence[Section]
) -> Document:
    """`general` joins the index or, where one tag needs none, ends that tag's chapter."""
    chapters = []
    for chapter in document.chapters:
        if chapter.anchor == "index":
            chapter = chapter._replace(front=[*(_noted(each, folder) for each in chapter.front), *general])
        elif chapter.anchor != "basis":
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


def _ours(document: Document, folder: Folder, options: ReportOptions, *, of_project: bool = True) -> Document:
    def tell(chapter: Chapter, dossier: Dossier) -> Chapter:
        banner, *front = _with_marks(chapter.front, dossier, folder, options.locale)
        front = [each for each in front if each.key not in superseded(dossier)]
        body = _with_marks(chapter.body, dossier, folder, options.locale)
        return chapter._replace(
            front=[own.answer(dossier) or banner, *added_sections(dossier, folder), *front], body=body
        )

    general = filled(_decisions(folder), *own.revision_sections(folder)) if of_project else []
    return _annotated(document, folder, tell, general)


def _closed(document: Document, results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    """With the closing chapter made anew, so that it lists every source that is now cited."""
    chapters = [each for each in document.chapters if each.anchor != "basis"]
    valves = [result.candidates[0] for result in results if result.candidates]
    return closed(document._replace(chapters=chapters), results, valves, options)


def justification(
    folder: Folder, results: Sequence[ServiceResult], options: ReportOptions, *, of_project: bool = True
) -> Document:
    firmness = {each.inputs.tag: each.outcome.firmness for each in folder.dossiers if each.outcome.firmness}
    document = selection_report(results, replace(options, firmness=firmness))
    return _closed(_ours(document, folder, options, of_project=of_project), results, options)


def _indexed(chapters: list[Chapter], index: Sequence[Section]) -> list[Chapter]:
    return [chapters[0]._replace(title=None)] if len(chapters) == 1 else [Chapter("index", None, index), *chapters]


def data_sheets(folder: Folder, results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    locale, chapters = options.locale, []
    for place, result in enumerate(results):
        shown = [sections.invalid(result, locale)]
        if not result.errors:
            why = None if result.candidates else sections.why(result)
            told = (sections.still_open(result), sections.assumptions(result))
            shown = filled(sections.answer(result, "select"), why, *_figures(result, locale), *told)
        chapters.append(Chapter(f"s{place}", result.tag, shown, (), result.description))
    index = summary_section([summary_of(result, locale) for result in results], "select", locale, linked=True)
    document = Document(msg("Control valve data sheets"), _subject(folder), _indexed(chapters, [index]))
    return _closed(_ours(document, folder, options), results, options)


def wanted_valve(dossier: Dossier) -> tuple[Message, Message] | None:
    """Its name and its order line. They name a maker only where the engineer chose that maker's valve."""
    if (valve := dossier.outcome.chosen) is None:
        return None
    if dossier.inputs.decision:
        return valve.name, valve.description
    return valve.neutral_name or valve.name, valve.neutral_description or valve.description


NO_VALVE_WANTED = msg("We specify no valve for this service. Please propose one.")


def enquiry(folder: Folder, results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    """It goes to every bidder, so it holds no price, no bid and no award, and names no file or catalog of ours."""
    locale, chapters, lines = options.locale, [], []
    for place, (dossier, result) in enumerate(zip(folder.dossiers, results, strict=True)):
        wanted = wanted_valve(dossier)
        banner = (
            Banner(msg("Valve to quote"), wanted[0], [wanted[1]])
            if wanted
            else Banner(msg("Valve to quote"), NO_VALVE_WANTED, tone="doubt")
        )
        shown = [Section("answer", None, [Banner(msg("On hold"), msg("Do not quote this tag yet"), tone="bad")])]
        if not result.errors:
            of_service = tuple(
                each for each in result.assumptions if each.field.split(".")[0] not in ("valve", "plate")
            )
            alone = result.model_copy(update={"assumptions": of_service, "candidates": ()})
            valve = sections.first_choice(result)
            points = reasons.open_points(result, valve if dossier.inputs.decision else None)
            shown = filled(
                Section("answer", None, [banner]),
                _uncited("decision", msg("Decision"), list(own.decision_statements(dossier, with_rival=False))),
                own.changes_section(dossier, folder, with_valves=False),
                *_with_marks(filled(sections.process_data(result, locale)), dossier, folder, locale),
                _preliminary(result, locale),
                _uncited("settled", msg("Answered and accepted"), list(own.settled_statements(dossier))),
                _uncited("open", msg("Still open"), list(map(Statement.of, points))),
                sections.assumptions(alone),
            )
        chapters.append(Chapter(f"s{place}", result.tag, shown, (), result.description))
        told = msg("On hold") if result.errors else wanted[0] if wanted else NONE
        lines.append(row(Cell(result.tag, note=result.description, link=f"s{place}"), told))
    opening = Section("opening", None, [Paragraph(INVITATION)])
    index = Section(
        "summary", msg("Summary"), [Table([Column(msg("Tag"), 2), Column(msg("Valve to quote"), 3)], lines)]
    )
    if len(chapters) == 1:
        chapters[0] = chapters[0]._replace(front=[opening, *chapters[0].front])
    document = Document(msg("Enquiry for control valves"), _subject(folder), _indexed(chapters, [opening, index]))
    return _annotated(document, folder, lambda chapter, _: chapter, own.revision_sections(folder, with_valves=False))


def _uncited(key: str, title: Text, items: Sequence[Statement]) -> Section:
    return own.listed(key, title, (item._replace(rule="", source=None) for item in items))


def _preliminary(result: ServiceResult, locale: Locale) -> Section | None:
    """What our valve needs, as a guide. A bidder's own will need a little more or less."""
    if (valve := sections.first_choice(result)) is None or valve.parts:
        return None
    tables = quantities.case_tables([case.name for case in valve.cases], quantities.result_lines(valve.cases), locale)
    return Section("guide", msg("Our calculation, as a guide"), list(tables))


def tabulation(folder: Folder, package: PackageReview, options: ReportOptions) -> Document:
    def tell(chapter: Chapter, dossier: Dossier) -> Chapter:
        award, *others = (
            own.listed("award", msg("Award"), own.award_statements(dossier)),
            own.vendors_answers(dossier),
            own.listed("decision", msg("Decision"), own.decision_statements(dossier)),
            own.listed("settled", msg("Answered and accepted"), own.settled_statements(dossier)),
            own.changes_section(dossier, folder),
        )
        front = filled(chapter.front[0], award, *chapter.front[1:], *others)
        return chapter._replace(front=front, body=_with_marks(chapter.body, dossier, folder, options.locale))

    general = filled(own.award_section(folder.dossiers), *own.revision_sections(folder))
    document = _annotated(review_report(package, options), folder, tell, general)
    valves = [bid.offer for review in package.reviews for bid in review.proposals if bid.offer]
    chapters = [each for each in document.chapters if each.anchor != "basis"]
    return closed(document._replace(chapters=chapters), package.reviews, valves, options)
