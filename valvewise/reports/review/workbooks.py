"""The workbook of a review, and that of one vendor's queries."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from valvewise.domain.messages import msg
from valvewise.domain.reviews import PackageReview, Review
from valvewise.reports.render.blocks import Banner, Cell, Paragraph, Section, Table
from valvewise.reports.render.headings import Heading
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, HEADING, Workbook
from valvewise.reports.review import queries
from valvewise.reports.review.award import lots_of
from valvewise.reports.review.award_page import award_sections, standings
from valvewise.reports.review.bid_points import Group, Point, by_review, for_us, points_of
from valvewise.reports.review.report import yardstick_text
from valvewise.reports.review.rows import bid_headings, bid_rows
from valvewise.reports.review.tabulation import KEY, tabulation
from valvewise.reports.review.vendors import missing_bids
from valvewise.reports.selection import service_sections
from valvewise.reports.wording.closing import methods_of, record_table
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs

_TAG, _TAGS = Heading(msg("Tag"), width=14), Heading(msg("Tag"), width=28)
_VENDOR, _ITEM = Heading(msg("Vendor"), width=22), Heading(msg("Item no."), width=9)
_KIND, _SUBJECT = Heading(msg("Kind"), width=16), Heading(msg("Subject"), width=19)
_COMMENT, _ANSWER = Heading(msg("Our comment"), width=70), Heading(msg("Your answer"), width=45)
_VENDORS_ACROSS = 6


def _listing(book: Workbook, title: object, headings: Sequence[Heading], rows: Iterable[Sequence[Any]]) -> None:
    book.sheet(title, [heading.width for heading in headings], landscape=True).records(headings, rows)


def review_workbook(package: PackageReview, options: ReportOptions) -> bytes:
    book = Workbook(options)
    add_review(book, package)
    add_record(book, package)
    return book.content()


def add_review(book: Workbook, package: PackageReview, first: Sequence[Section] = ()) -> None:
    """`first` goes before the recommendation."""
    locale, points, priced = book.locale, points_of(package.reviews), not book.options.unpriced
    if len(package.reviews) > 1:
        _add_recommendation(book, package, first)
    _listing(book, msg("Summary"), bid_headings(priced=priced), bid_rows(package, locale, priced=priced, brief=True))
    faults = (
        (
            each.reference, each.tag, each.vendor, each.item, each.finding.topic,
            own_units(locale, package.reviews[each.review].service).text(each.finding.message), each.finding.source,
        )
        for each in points
        if each.deviation
    )  # fmt: skip
    headings = (Heading("#", width=6), _TAG, _VENDOR, _ITEM, _SUBJECT, _COMMENT, Heading(msg("Source"), width=40))
    _listing(book, msg("Deviations"), headings, faults)
    asked = (
        (vendor, *_cells(line))
        for vendor in lots_of(package)
        for line in queries.lines_of(package, [it for it in points if it.vendor == vendor and not it.deviation], locale)
    )
    _listing(book, msg("Queries"), (_VENDOR, _ITEM, _TAGS, _KIND, _SUBJECT, _COMMENT), asked)
    of_tag = by_review(points)
    for place, review in enumerate(package.reviews):
        _add_tag(book, review, of_tag[place])


def _cells(line: queries.Line) -> Iterator[object]:
    """Every tag is named, so that a filter finds it."""
    point = line.point
    for value in (point.item, ", ".join(line.tags), point.kind, point.finding.topic):
        yield Cell(value, "quiet") if line.is_figures else value
    yield line.text


def _add_recommendation(book: Workbook, package: PackageReview, first: Sequence[Section]) -> None:
    summary = Section("summary", msg("Summary"), standings(package, _VENDORS_ACROSS))
    sheet = book.sheet(msg("Recommendation"), [22, 34, 34, 22, 16, 16, 16, 30], landscape=True)
    sheet.masthead(msg("Bid tabulation"))
    for section in (*first, missing_bids(package, book.locale), *award_sections(package), summary):
        for block in section.blocks:
            if isinstance(block, Paragraph):
                sheet.across(Cell(block.text, block.tone))
                continue
            sheet.next_row()
            if isinstance(block, Table):
                sheet.table(block)
            elif isinstance(block, Banner):
                sheet.across(joined(": ", block.label, block.headline), BAND)
                for line in block.lines:
                    sheet.across(line)


def _add_tag(book: Workbook, review: Review, points: Sequence[Point]) -> None:
    options, count = book.options, len(review.proposals)
    for table in tabulation(review, points, across=max(count, 1), priced=not options.unpriced):
        sheet = book.sheet(review.tag, [32, 22, *[26] * count], landscape=count > 3)
        sheet.locale = own_units(book.locale, review.service)
        sheet.masthead(joined(": ", msg("Bid tabulation"), joined(", ", review.tag, review.description)))
        sheet.page.freeze_panes(sheet.row + 1, 1)
        sheet.page.repeat_rows(sheet.row)
        sheet.table(table)
        assumed = service_sections.assumptions_of(review)
        for title, texts in (
            (msg("Notes"), [KEY, yardstick_text(review)]),
            (NOTES_TITLE, [joined(": ", *pair) for pair in note_pairs(review.service)]),
            (msg("Open on our side"), [finding.message for finding in for_us(review)]),
            (
                msg("Assumptions"),
                [joined(": ", label, joined(". ", each.value, each.reason)) for label, each in assumed],
            ),
        ):
            if texts:
                sheet.across(title, BAND)
            for text in texts:
                sheet.across(text)


def add_record(book: Workbook, package: PackageReview) -> None:
    """The workbook's last sheet: the methods, and what went in."""
    sheet = book.sheet(msg("Record"), [40, 70], landscape=True)
    sheet.across(msg("Methods and their limits"), BAND)
    for text in book.options.methods or methods_of(package.reviews):
        sheet.across(text)
    sheet.next_row()
    sheet.table(record_table(package.reviews, book.options))


def queries_workbook(package: PackageReview, vendor: str, options: ReportOptions) -> bytes:
    book, points = Workbook(options), queries.vendor_points(package, vendor)
    headings = (_ITEM, _TAGS, _KIND, _SUBJECT, _COMMENT, _ANSWER)
    sheet = book.sheet(msg("Technical queries"), [heading.width for heading in headings], landscape=True)
    sheet.masthead(joined(". ", msg("Technical queries"), msg("To: {vendor}", vendor=vendor)))
    for text in queries.opening(package, vendor, points):
        sheet.across(text)
    if points:
        sheet.page.repeat_rows(sheet.row)
        for column, heading in enumerate(headings):
            sheet.put(column, heading.label, HEADING)
        sheet.next_row()
    for group, lines in groupby(queries.lines_of(package, points, book.locale), lambda line: line.point.group):
        later = queries.NO_ANSWER_YET if group is Group.AFTER_ORDER else None
        sheet.across(joined(". ", queries.TITLES[group], later), BAND)
        for line in lines:
            for column, value in enumerate((*_cells(line), None)):
                sheet.put(column, value)
            sheet.next_row(1 if line.is_figures or later else 2)
    return book.content()
