"""The review of proposals, for the buyer, and each vendor's own list of queries."""

from collections import defaultdict
from collections.abc import Sequence

from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.render.blocks import (
    Banner,
    Block,
    Cell,
    Chapter,
    Column,
    Document,
    Paragraph,
    Section,
    Statement,
    Statements,
    Table,
    filled,
    listed,
    row,
)
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.review import short
from valvewise.reports.review.award_page import VERDICT_TITLES, award_sections
from valvewise.reports.review.bid_points import Point, by_review, for_us, main_points, points_of
from valvewise.reports.review.tabulation import KEY, VERDICT_TONES, deviates, tabulation, verdict_cell
from valvewise.reports.review.vendors import missing_bids
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.wording import quantities
from valvewise.reports.wording.closing import closed, history
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined, origin_note, subject_of
from valvewise.reports.wording.own_units import own_units


def review_report(package: PackageReview, options: ReportOptions) -> Document:
    reviews = package.reviews
    is_short, priced = len(reviews) != 1 and options.detail != "full", not options.unpriced
    if is_short:
        chapters = short.chapters(package, options.locale, filled(_unknown(package)), priced=priced)
    else:
        chapters = review_chapters(package, options.locale, across=4, priced=priced)
    chapters[0] = chapters[0]._replace(front=[*chapters[0].front, *history(options)])
    if len(reviews) == 1:
        chapters[0] = chapters[0]._replace(title=None)
    title = msg("Technical review of proposals") if priced else msg("Technical review of proposals, unpriced")
    return closed(Document(title, subject_of(reviews), chapters, "short" if is_short else "full"), reviews, options)


def review_chapters(
    package: PackageReview, locale: Locale, across: int, *, narrow: bool = False, priced: bool = True
) -> list[Chapter]:
    """`across` is how many vendors fit side by side. The `narrow` form is the terminal's."""
    points, several = by_review(points_of(package.reviews)), len(package.reviews) != 1
    missing = missing_bids(package, locale)
    chapters = []
    if several:
        index = filled(missing, *award_sections(package), _overview(package), _unknown(package))
        chapters.append(Chapter("index", None, index))
    for place, review in enumerate(package.reviews):
        own = own_units(locale, review.service)
        if review.errors:
            front, body = [sections.invalid(review, locale)], []
        else:
            tables: list[Block] = [*tabulation(review, points[place], across, priced=priced)]
            front = filled(
                None if several else missing,
                _answer(review),
                _ranking(review, points[place], priced),
                _register(points[place]),
                listed("ours", msg("Open on our side"), map(Statement.of, for_us(review))),
                Section("yardstick", msg("Yardstick"), [Paragraph(yardstick_text(review))]),
                None if several else _unknown(package),
            )
            body = filled(
                Section("tabulation", msg("Bid tabulation"), [*tables, Paragraph(KEY, "quiet")] if tables else []),
                _queries(points[place]),
                sections.process_data(review, own) if not narrow else None,
                sections.assumptions(review, as_list=narrow),
            )
        chapters.append(Chapter(f"s{place}", review.tag, front, body, review.description, own))
    return chapters


def _answer(review: Review) -> Section:
    best = review.proposals[0] if review.proposals else None
    if best is None:
        banner = Banner(msg("Result"), msg("No vendor bid for this tag"), tone="bad")
    elif best.verdict is Verdict.NON_COMPLIANT:
        banner = Banner(msg("Result"), msg("No proposal complies"), tone="bad")
    else:
        banner = Banner(msg("Best placed proposal"), best.vendor, [_standing(best)], VERDICT_TONES[best.verdict])
    return Section("answer", None, [banner])


def _standing(bid: ProposalResult) -> Message:
    """Of a bid that does not fail."""
    if bid.verdict is Verdict.COMPLIANT:
        if deviates(bid):
            return msg("It complies, but for the deviations that were accepted.")
        return msg("It complies with every requirement that was checked.")
    if deviates(bid):
        return msg("It cannot be accepted until the open queries are answered.")
    return msg("It shows no deviation, but cannot be accepted until the open queries are answered.")


def _ranking(review: Review, points: Sequence[Point], priced: bool) -> Section:
    columns = [
        Column("#", 0.25), Column(msg("Vendor"), 1.5), Column(msg("Verdict"), 1.3), Column(msg("Main points"), 3),
        Column(msg("Price"), 1.2, True), Column(msg("Weeks"), 0.9, True),
    ]  # fmt: skip
    rows = [
        row(
            bid.rank,
            bid.vendor,
            verdict_cell(bid),
            main_points([point.finding for point in points if point.vendor == bid.vendor]) or NONE,
            quantities.money(bid.price, bid.currency) or NOT_STATED,
            NONE if bid.delivery_weeks is None else bid.delivery_weeks,
        )
        for bid in review.proposals
    ]
    order = msg(
        "Bids rank by verdict, then technical merit, then price and delivery. A low price never lifts a bid that fails."
    )
    if not priced:
        columns, rows = [*columns[:4], columns[5]], [row(*each.cells[:4], each.cells[5]) for each in rows]
        order = msg("Bids rank by verdict, then technical merit, then delivery.")
    blocks: list[Block] = [Table(columns, rows), Paragraph(order, "quiet")] if rows else []
    if review.not_bid:
        blocks.append(Paragraph(msg("Not bid by: {vendors}.", vendors=review.not_bid)))
    return Section("ranking", msg("Ranking") if rows else None, blocks)


def yardstick_text(review: Review) -> Message:
    if review.yardstick is None:
        return msg("Our own selection finds no valve for this service as it stands.")
    valve = review.yardstick
    text = (
        msg("Our own first choice: {description}.") if valve.rank == 1 else msg("The engineer's choice: {description}.")
    )
    return joined(" ", text.filled(description=valve.description), origin_note(valve))


def _register(points: Sequence[Point]) -> Section:
    by_vendor = defaultdict(list)
    for point in points:
        if point.deviation:
            finding = point.finding
            mark = joined(" · ", point.reference, finding.topic)
            by_vendor[point.vendor].append(Statement(finding.message, mark, "bad", finding.rule, finding.source))
    return Section(
        "register", msg("Register of deviations"), [Statements(items, vendor) for vendor, items in by_vendor.items()]
    )


def _queries(points: Sequence[Point]) -> Section:
    by_vendor = defaultdict(list)
    for point in sorted(points, key=lambda each: each.item):
        if not point.deviation:
            mark = joined(" ", point.kind, point.item)
            by_vendor[point.vendor].append(Statement.of(point.finding)._replace(mark=mark))
    return Section(
        "queries", msg("Queries to the vendors"), [Statements(items, vendor) for vendor, items in by_vendor.items()]
    )


def _unknown(package: PackageReview) -> Section:
    items = [
        Statement(msg("{vendor} bid for {tag}, which is not in the enquiry.", vendor=bid.vendor, tag=bid.tag))
        for bid in package.unknown_bids
    ]
    return listed("unknown", msg("Bids for unknown tags"), items)


def _overview(package: PackageReview) -> Section:
    columns = [
        Column(msg("Tag"), 1.3),
        *(Column(title, 1.2) for title in VERDICT_TITLES.values()),
        Column(msg("Not bid"), 1.2),
    ]
    rows = []
    for place, review in enumerate(package.reviews):
        tag = Cell(
            review.tag, "plain" if review.acceptable else "bad", review.status if review.errors else None, f"s{place}"
        )
        groups = [tuple(bid.vendor for bid in review.proposals if bid.verdict is verdict) for verdict in VERDICT_TITLES]
        rows.append(row(tag, *(group or NONE for group in (*groups, review.not_bid))))
    return Section(
        "summary",
        msg("Summary"),
        [Table(columns, rows), Paragraph(msg("Vendors stand in their order of rank."), "quiet")],
    )
