"""A project's data sheets and tabulation as workbooks, and its lists as CSV."""

from collections.abc import Iterator, Sequence
from typing import Any

from valvewise.domain.messages import Locale, msg
from valvewise.domain.projects import Dossier
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.reports.project import awards
from valvewise.reports.project import sections as own
from valvewise.reports.project.enquiry import tag_forms
from valvewise.reports.project.reports import added_sections
from valvewise.reports.project.sections import Folder
from valvewise.reports.render.blocks import Paragraph, Section, Statement, Statements, Table, filled
from valvewise.reports.render.csv_tables import as_csv
from valvewise.reports.render.headings import Heading
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, Workbook
from valvewise.reports.review.rows import bid_headings, bid_rows
from valvewise.reports.review.workbooks import add_record, add_review
from valvewise.reports.selection.data_sheets import DataSheet, add_summary
from valvewise.reports.selection.summary import HEADINGS, summary_of, values_of
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units

_OWN_HEADINGS = (
    Heading(msg("Decision"), width=60),
    Heading(msg("Answered and accepted"), width=50),
    Heading(msg("Award"), width=50),
    Heading(msg("Changes"), width=50),
)
_HEADINGS = (*HEADINGS.values(), *_OWN_HEADINGS)


def _said(items: Iterator[Statement], locale: Locale) -> str | None:
    return " | ".join(locale.text(joined(": ", item.mark, item.text)) for item in items) or None


def _own_values(dossier: Dossier, locale: Locale) -> list[str | None]:
    told = (own.decision_statements, own.settled_statements, awards.award_statements)
    return [*(_said(each(dossier), locale) for each in told), _said(own.change_statements(dossier.change), locale)]


def _rows(folder: Folder, results: Sequence[ServiceResult], locale: Locale) -> Iterator[list[Any]]:
    for dossier, result in zip(folder.dossiers, results, strict=True):
        mine = own_units(locale, result.service)
        yield [*values_of(summary_of(result, locale), "select"), *_own_values(dossier, mine)]


def summary_csv(folder: Folder, results: Sequence[ServiceResult], locale: Locale) -> bytes:
    return as_csv(_HEADINGS, _rows(folder, results, locale), locale)


def bids_csv(folder: Folder, package: PackageReview, locale: Locale, *, priced: bool = True) -> bytes:
    awards = {each.inputs.tag: each.inputs.award for each in folder.dossiers}
    headings = (*bid_headings(priced=priced), Heading(msg("Award")))

    def with_award(values: list[Any]) -> list[Any]:
        award = awards.get(values[0])
        return [*values, award.reason if award and award.vendor == values[1] else None]

    return as_csv(headings, map(with_award, bid_rows(package, locale, priced=priced)), locale)


def _add_sections(book: Workbook, title: object, widths: Sequence[float], shown: Sequence[Section]) -> None:
    sheet = book.sheet(title, widths, landscape=True)
    sheet.masthead(title)
    for section in shown:
        sheet.next_row()
        sheet.across(section.title, BAND)
        for block in section.blocks:
            if isinstance(block, Table):
                sheet.table(block)
            elif isinstance(block, Paragraph):
                sheet.across(block.text)
            elif isinstance(block, Statements):
                for item in block.items:
                    sheet.across(joined(": ", block.title, item.mark, item.text))


def _add_revisions(book: Workbook, folder: Folder) -> None:
    _add_sections(book, msg("Revisions"), [14, 14, 70, 40], own.revision_sections(folder))


def data_sheet_workbook(
    folder: Folder, results: Sequence[ServiceResult], options: ReportOptions, *, of_project: bool
) -> bytes:
    book = Workbook(options)
    if len(results) != 1:
        add_summary(book, _HEADINGS, _rows(folder, results, options.locale))
    for result, form in zip(results, tag_forms(folder, options), strict=True):
        DataSheet(book, result).fill(form)
    if of_project:
        _add_revisions(book, folder)
    return book.content()


def tabulation_workbook(folder: Folder, package: PackageReview, options: ReportOptions) -> bytes:
    book = Workbook(options)
    add_review(book, package, [awards.award_banner(folder.dossiers)])
    if (award := awards.award_section(folder.dossiers, priced=not options.unpriced)).blocks:
        _add_sections(book, msg("Award"), [14, 26, 30, 16, 70], [award])
    told = [
        section._replace(title=joined(": ", dossier.inputs.tag, section.title))
        for dossier in folder.dossiers
        for section in filled(*added_sections(dossier, folder), awards.vendors_answers(dossier))
        if section.key != "changes"
    ]
    if told:
        _add_sections(book, msg("Decisions"), [140], told)
    _add_revisions(book, folder)
    add_record(book, package)
    return book.content()
