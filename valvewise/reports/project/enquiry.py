"""A project's data sheets, and the enquiry that sends them to bidders."""

from collections.abc import Sequence
from dataclasses import replace

from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Dossier
from valvewise.domain.results import ServiceResult
from valvewise.kb.tables.policy import Policy
from valvewise.reports.project import sections as own
from valvewise.reports.project.reports import added_sections
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result
from valvewise.reports.render.blocks import (
    Cell,
    Chapter,
    Column,
    Document,
    Form,
    Paragraph,
    Section,
    Statement,
    Statements,
    Table,
    filled,
    listed,
    row,
)
from valvewise.reports.render.options import Issue, ReportOptions
from valvewise.reports.selection.data_sheets import own_options, sheets_document
from valvewise.reports.selection.sheet_pages import form_of, with_marks
from valvewise.reports.wording.criteria import CRITERIA_TITLE, INVITATION, criteria
from valvewise.reports.wording.labels import NONE, joined, subject_of
from valvewise.reports.wording.own_units import own_units, shared_units


def _for_bidders(dossier: Dossier, folder: Folder) -> list[Section]:
    on_hold = [Statement(msg("Do not quote this tag yet"))] if dossier.outcome.selection.errors else []
    return filled(
        listed("hold", msg("On hold"), on_hold),
        own.decision_section(dossier, with_rival=False),
        own.settled_section(dossier),
        own.changes_section(dossier, folder, with_valves=False),
    )


def tag_form(dossier: Dossier, folder: Folder, options: ReportOptions, *, for_bidders: bool = False) -> Form:
    """A tag's data sheet, with what the project adds to its remarks, and a mark on each line that has changed."""

    def form(result: ServiceResult) -> Form:
        return form_of(result, mine, open_to_all=for_bidders and not dossier.inputs.decision)

    result = settled_result(dossier.outcome)
    mine = own_options(result, options)
    added = _for_bidders(dossier, folder) if for_bidders else added_sections(dossier, folder)
    remarks = [
        (
            section.title,
            joined(
                "; " if section.key == "changes" else " ", *(joined(": ", item.mark, item.text) for item in block.items)
            ),
        )
        for section in added
        for block in section.blocks
        if isinstance(block, Statements)
    ]
    if folder.removed and dossier is folder.dossiers[0]:
        gone = tuple(change.tag for change in folder.removed)
        remarks.append((own.changes_title(folder.since), msg("No longer wanted: {tags}", tags=gone)))
    now = form(result)
    if dossier.earlier:
        now = with_marks(now, form(settled_result(dossier.earlier)), folder.mark, mine.locale)
    if for_bidders and result.errors:  # they name our files
        now = replace(now, remarks=[])
    return replace(now, remarks=[*remarks, *now.remarks])


def tag_forms(folder: Folder, options: ReportOptions, *, for_bidders: bool = False) -> list[Form]:
    """Each with the revisions so far."""
    issues = (Issue(each.label, each.date, each.note or "", each.by) for each in folder.issued)
    options = replace(options, history=tuple(issues))
    return [tag_form(each, folder, options, for_bidders=for_bidders) for each in folder.dossiers]


def data_sheets(folder: Folder, options: ReportOptions, *, for_bidders: bool = False) -> Document:
    locales = (own_units(options.locale, each.outcome.selection.service) for each in folder.dossiers)
    return sheets_document(list(zip(tag_forms(folder, options, for_bidders=for_bidders), locales, strict=True)))


def wanted_valve(dossier: Dossier) -> Message:
    """It names a maker only where the engineer chose that maker's valve."""
    if (valve := dossier.outcome.chosen) is None:
        return msg("We specify no valve for this service. Please propose one.")
    return valve.name if dossier.inputs.decision else valve.neutral_name or valve.name


def enquiry(folder: Folder, results: Sequence[ServiceResult], options: ReportOptions, policy: Policy) -> Document:
    """It goes to every bidder, so it holds no price, no bid and no award, and names no file of ours."""
    lines = []
    for place, (dossier, result) in enumerate(zip(folder.dossiers, results, strict=True)):
        told = msg("On hold") if result.errors else wanted_valve(dossier)
        tag = joined(" ", result.tag, folder.mark if dossier.change else None)
        lines.append(row(Cell(tag, link=f"s{place}"), result.description or NONE, told))
    columns = [Column(msg("Tag"), 1), Column(msg("Description"), 2.3), Column(msg("Valve to quote"), 3.6)]
    phases = {result.process.phase for result in results if result.process}
    locale = shared_units(options.locale, [result.service for result in results])
    front = [
        Section("opening", None, [Paragraph(INVITATION)]),
        Section("summary", msg("Summary"), [Table(columns, lines)]),
        listed("criteria", CRITERIA_TITLE, map(Statement, criteria(policy, phases))),
        *own.revision_sections(folder, with_valves=False),
    ]
    chapters = [Chapter("index", None, front, locale=locale), *data_sheets(folder, options, for_bidders=True).chapters]
    return Document(msg("Enquiry for control valves"), subject_of(results), chapters, "short")
