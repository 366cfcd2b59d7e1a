"""A project's justification, data sheets, enquiry and tabulation, as documents to typeset."""

import re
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
    Cell,
    Chapter,
    Column,
    Document,
    Form,
    Paragraph,
    Row,
    Section,
    Statement,
    Statements,
    Table,
    Text,
    filled,
    row,
)
from valvewise.reports.render.options import Issue, ReportOptions
from valvewise.reports.review.report import review_report
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection import short
from valvewise.reports.selection.data_sheets import own_options, sheets_document
from valvewise.reports.selection.report import selection_report
from valvewise.reports.selection.sheet_pages import forms_of, with_marks
from valvewise.reports.wording.closing import closed
from valvewise.reports.wording.labels import NONE, joined
from valvewise.reports.wording.own_units import own_units

INVITATION = msg(
    "Please quote for the valves that follow, on the return sheet or in your own form. For each, state the model, style, size, class, body and trim materials, characteristic, rated Cv, FL or xT, leakage class, seat, plug, actuator and fail action, price and delivery, and the Cv, travel and noise at every case. List every departure from this enquiry."
)
CRITERIA = (
    msg(
        "Capacity and travel: we size each offer by IEC 60534-2-1, with its reducers, at every case of its data sheet. The Cv and travel that you state are compared with ours."
    ),
    msg(
        "Rating and materials: the class, the body and the trim are those of the data sheet or better, at its design pressure and temperatures."
    ),
    msg(
        "Cavitation and velocity: a liquid does not choke or cavitate beyond what the trim is made for, and the outlet velocity suits the body."
    ),
    msg("Noise: at most the data sheet's limit, 1 m downstream and 1 m from the pipe, by IEC 60534-8."),
    msg(
        "Shut-off: the leakage class and the fail action of the data sheet, with an actuator that holds the shut-off drop at the stated air supply."
    ),
    msg("Special requirements and accessories: confirm each one. Silence is not taken for agreement."),
    msg(
        "Among offers that comply, price and delivery decide. Another style or size is welcome if it meets all of this."
    ),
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


def tag_forms(dossier: Dossier, folder: Folder, options: ReportOptions, *, for_bidders: bool = False) -> list[Form]:
    """A tag's data sheet, with what the project adds to its remarks, and a mark on each line that has changed."""

    def forms(result: ServiceResult) -> list[Form]:
        return forms_of(result, mine, open_to_all=for_bidders and not dossier.inputs.decision)

    result = settled_result(dossier.outcome)
    mine, added = own_options(result, options), added_sections(dossier, folder)
    if for_bidders:
        added = filled(
            own.listed(
                "hold", msg("On hold"), iter([Statement(msg("Do not quote this tag yet"))] * bool(result.errors))
            ),
            own.listed("decision", msg("Decision"), own.decision_statements(dossier, with_rival=False)),
            own.listed("settled", msg("Answered and accepted"), own.settled_statements(dossier)),
            own.changes_section(dossier, folder, with_valves=False),
        )
    remarks = [
        (section.title, joined(" ", *(joined(": ", item.mark, item.text) for item in block.items)))
        for section in added
        for block in section.blocks
        if isinstance(block, Statements)
    ]
    if folder.removed and dossier is folder.dossiers[0]:
        gone = tuple(change.tag for change in folder.removed)
        remarks.append((own.changes_title(folder.since), msg("No longer wanted: {tags}", tags=gone)))
    now = forms(result)
    if dossier.earlier:
        now = with_marks(now, forms(settled_result(dossier.earlier)), folder.mark, mine.locale)
    if for_bidders and result.errors:  # they name our files
        now = [replace(form, remarks=[]) for form in now]
    return [replace(form, remarks=[*remarks, *form.remarks]) for form in now]


def with_history(folder: Folder, options: ReportOptions) -> ReportOptions:
    issues = (Issue(each.label, each.date, each.note or "", each.by) for each in folder.issued)
    return replace(options, history=tuple(issues))


def data_sheets(folder: Folder, options: ReportOptions, *, for_bidders: bool = False) -> Document:
    options = with_history(folder, options)
    return sheets_document(
        [
            (
                tag_forms(each, folder, options, for_bidders=for_bidders),
                own_options(each.outcome.selection, options).locale,
            )
            for each in folder.dossiers
        ]
    )


def wanted_valve(dossier: Dossier) -> tuple[Message, Message] | None:
    """Its name and its order line. They name a maker only where the engineer chose that maker's valve."""
    if (valve := dossier.outcome.chosen) is None:
        return None
    if dossier.inputs.decision:
        return valve.name, valve.description
    return valve.neutral_name or valve.name, valve.neutral_description or valve.description


NO_VALVE_WANTED = msg("We specify no valve for this service. Please propose one.")


def enquiry(folder: Folder, results: Sequence[ServiceResult], options: ReportOptions) -> Document:
    """It goes to every bidder, so it holds no price, no bid and no award, and names no file of ours."""
    lines = []
    for place, (dossier, result) in enumerate(zip(folder.dossiers, results, strict=True)):
        wanted = wanted_valve(dossier)
        told = msg("On hold") if result.errors else wanted[0] if wanted else NO_VALVE_WANTED
        tag = joined(" ", result.tag, folder.mark if dossier.change else None)
        lines.append(row(Cell(tag, link=f"s{place}"), result.description or NONE, told))
    columns = [Column(msg("Tag"), 1), Column(msg("Description"), 2.3), Column(msg("Valve to quote"), 3.6)]
    front = [
        Section("opening", None, [Paragraph(INVITATION)]),
        Section("summary", msg("Summary"), [Table(columns, lines)]),
        Section("criteria", msg("How offers are judged"), [Statements(list(map(Statement, CRITERIA)))]),
        *own.revision_sections(folder, with_valves=False),
    ]
    chapters = [Chapter("index", None, front), *data_sheets(folder, options, for_bidders=True).chapters]
    return Document(msg("Enquiry for control valves"), _subject(folder), chapters, "short")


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

    general = filled(own.award_section(folder.dossiers, priced=not options.unpriced), *own.revision_sections(folder))
    document = review_report(package, options)
    if document.layout == "short":  # its first page is the recommendation's alone
        told = _annotated(document, folder, tell, ()).chapters
        document = document._replace(chapters=[*told, Chapter("record", None, general)])
    else:
        document = _annotated(document, folder, tell, general)
    valves = [bid.offer for review in package.reviews for bid in review.proposals if bid.offer]
    chapters = [each for each in document.chapters if each.anchor != "basis"]
    return closed(document._replace(chapters=chapters), package.reviews, valves, options)
