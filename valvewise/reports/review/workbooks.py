"""The workbook of a review, and that of one vendor's queries."""

from valvewise.domain.messages import msg
from valvewise.domain.reviews import PackageReview
from valvewise.reports.render.blocks import Banner, Paragraph, Table
from valvewise.reports.render.headings import Heading
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import BAND, Sheet, Workbook
from valvewise.reports.review import report
from valvewise.reports.review.award_page import award_sections
from valvewise.reports.review.bid_points import for_us, points_of
from valvewise.reports.review.rows import bid_headings, bid_rows
from valvewise.reports.review.tabulation import tabulation
from valvewise.reports.review.vendors import missing_bids
from valvewise.reports.selection import service_sections
from valvewise.reports.wording.closing import record_of
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs

_TAG, _VENDOR, _ITEM = (
    Heading(msg("Tag"), width=14),
    Heading(msg("Vendor"), width=22),
    Heading(msg("Item no."), width=9),
)
_KIND, _SUBJECT = Heading(msg("Kind"), width=13), Heading(msg("Subject"), width=17)
_COMMENT, _ANSWER = Heading(msg("Our comment"), width=70), Heading(msg("Your answer"), width=50)


def _listing(book: Workbook, title: object, headings: tuple[Heading, ...]) -> Sheet:
    return book.sheet(title, [heading.width for heading in headings], landscape=True)


def review_workbook(package: PackageReview, options: ReportOptions) -> bytes:
    book = Workbook(options)
    add_review(book, package)
    return book.content()


def _add_recommendation(book: Workbook, package: PackageReview) -> None:
    sections = [missing_bids(package, book.locale), *award_sections(package, priced=not book.options.unpriced)]
    blocks = [block for section in sections for block in section.blocks]
    across = max((len(block.columns) for block in blocks if isinstance(block, Table)), default=7)
    sheet = book.sheet(msg("Recommendation"), [26, *[17] * (across - 1)], landscape=True)
    sheet.masthead(msg("Bid tabulation"))
    for block in blocks:
        sheet.next_row()
        if isinstance(block, Table):
            sheet.table(block)
        elif isinstance(block, Banner):
            sheet.across(joined(": ", block.label, block.headline), BAND)
            for line in block.lines:
                sheet.across(line)
        elif isinstance(block, Paragraph):
            sheet.across(block.text)


def add_review(book: Workbook, package: PackageReview) -> None:
    options, points = book.options, points_of(package.reviews)
    priced = not options.unpriced
    if len(package.reviews) > 1:
        _add_recommendation(book, package)
    columns = bid_headings(priced=priced)
    _listing(book, msg("Summary"), columns).records(columns, bid_rows(package, options.locale, priced=priced))
    headings = (
        Heading("#", width=6),
        _TAG,
        _VENDOR,
        _ITEM,
        _SUBJECT,
        _COMMENT,
        Heading(msg("Source"), width=40),
    )
    rows = (
        (
            each.reference,
            each.tag,
            each.vendor,
            each.item,
            each.finding.topic,
            each.finding.message,
            each.finding.source,
        )
        for each in points
        if each.deviation
    )
    _listing(book, msg("Deviations"), headings).records(headings, rows)
    asked = (_VENDOR, _ITEM, _TAG, _KIND, _SUBJECT, _COMMENT)
    queries = (
        (each.vendor, each.item, each.tag, each.kind, each.finding.topic, each.finding.message)
        for each in sorted(points, key=lambda point: (point.vendor, point.finding.after_order, point.item))
        if not each.deviation
    )
    _listing(book, msg("Queries"), asked).records(asked, queries)
    grouped = report.by_review(points)
    for place, review in enumerate(package.reviews):
        for table in tabulation(review, grouped[place], across=max(len(review.proposals), 1), priced=priced):
            sheet = book.sheet(review.tag, [32, 22, *[26] * len(review.proposals)], landscape=len(review.proposals) > 3)
            sheet.locale = own_units(book.locale, review.service)
            sheet.masthead(joined(": ", msg("Bid tabulation"), review.tag))
            sheet.page.freeze_panes(sheet.row + 1, 1)
            sheet.page.repeat_rows(sheet.row)
            sheet.table(table)
            assumed = service_sections.assumptions_of(review)
            for title, texts in (
                (msg("Notes"), [report.KEY, report.yardstick_text(review)]),
                (NOTES_TITLE, [joined(": ", *pair) for pair in note_pairs(review.service)]),
                (msg("Open on our side"), [finding.message for finding in for_us(review)]),
                (
                    msg("Assumptions"),
                    [joined(": ", label, joined(". ", each.value, each.reason)) for label, each in assumed],
                ),
                (
                    joined(", ", msg("Record"), options.program),
                    [joined(": ", *pair) for pair in record_of([review], options.inputs)],
                ),
            ):
                if texts:
                    sheet.across(title, BAND)
                for text in texts:
                    sheet.across(text)


def queries_workbook(package: PackageReview, vendor: str, options: ReportOptions) -> bytes:
    book, points = Workbook(options), report.vendor_points(package, vendor)
    headings = (_ITEM, _TAG, _KIND, _SUBJECT, _COMMENT, _ANSWER)
    sheet = _listing(book, msg("Technical queries"), headings)
    sheet.masthead(joined(". ", msg("Technical queries"), msg("To: {vendor}", vendor=vendor)))
    for text in (*([report.INVITATION] if points else []), *report.vendor_remarks(package, vendor)):
        sheet.across(text)
    if points:
        rows = ((each.item, each.tag, each.kind, each.finding.topic, each.finding.message, None) for each in points)
        sheet.records(headings, rows, least_lines=2)
    return book.content()
