"""A tabulation's first page: the recommendation, each vendor's standing, and the ways to buy."""

from collections import Counter
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Figure, Message, Show, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.render.blocks import (
    Block,
    Cell,
    Column,
    Paragraph,
    Section,
    Table,
    Text,
    filled,
    in_groups,
    row,
)
from valvewise.reports.review.award import (
    Award,
    Grade,
    Plan,
    Prices,
    award_of,
    bids_of,
    grade_of,
    longest_delivery,
    lots_of,
)
from valvewise.reports.review.bid_points import points_of
from valvewise.reports.review.recommendation import recommendation, rounded, shares
from valvewise.reports.review.tabulation import verdict_cell
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined
from valvewise.reports.wording.quantities import by_currency, money, sums_text

VERDICT_TITLES = {
    Verdict.COMPLIANT: msg("Compliant"),
    Verdict.OPEN_QUERIES: msg("With queries"),
    Verdict.NON_COMPLIANT: msg("Not compliant"),
}


def award_sections(package: PackageReview) -> list[Section]:
    award = award_of(package)
    return filled(
        Section("recommendation", None, [recommendation(package, award)]),
        _vendors(package, award.prices),
        _ways(package, award),
    )


def total_cell(bids: Sequence[ProposalResult], prices: Prices) -> Cell:
    """In the one currency where it converts, with the sums as quoted beneath."""
    known = [bid for bid in bids if bid.proposal.price]
    quoted = by_currency(((bid.price or 0) * prices.count(bid), bid.currency) for bid in known)
    as_quoted = sums_text(quoted)
    total = rounded(prices.total(known), prices)
    notes = [
        as_quoted if total and set(quoted) != {prices.currency} else None,
        msg("tags priced: {count}", count=len(known)) if 0 < len(known) < len(bids) else None,
    ]
    return Cell(total or (as_quoted if quoted else NOT_STATED), note=joined("; ", *notes) if any(notes) else None)


def _weeks(bids: Sequence[ProposalResult]) -> Text:
    stated = longest_delivery([bid for bid in bids if bid.delivery_weeks is not None])
    return NOT_STATED if stated is None else stated if longest_delivery(bids) is not None else joined(" ", "≥", stated)


def _vendors(package: PackageReview, prices: Prices) -> Section:
    priced = prices.currency is not None
    deviations = Counter(point.vendor for point in points_of(package.reviews) if point.deviation)
    columns = [Column(msg("Vendor"), 1.5), Column(msg("Tags bid"), 0.95, True)]
    columns += [*(Column(title, 1.1, True) for title in VERDICT_TITLES.values()), Column(msg("Deviations"), 1.2, True)]
    columns += [Column(msg("Delivery, weeks"), 1.1, True), *([Column(msg("Total price"), 1.4, True)] if priced else [])]
    rows = [
        row(
            vendor,
            f"{len(bids)} / {len(package.reviews)}",
            *(sum(bid.verdict is verdict for bid in bids) for verdict in VERDICT_TITLES),
            deviations[vendor],
            _weeks(bids),
            *([total_cell(bids, prices)] if priced else []),
        )
        for vendor, lot in lots_of(package).items()
        for bids in [list(lot.values())]
    ]
    blocks: list[Block] = [Table(columns, rows)] if rows else []
    if priced:
        blocks += [*_wrong_totals(package), Paragraph(joined(" ", *_about_totals(package, prices)), "quiet")]
    return Section("vendors", msg("Vendors"), blocks)


def _wrong_totals(package: PackageReview) -> list[Paragraph]:
    text = msg("{vendor} states a total of {stated}, but its lines add up to {lines}. The lines are used here.")
    return [
        Paragraph(text.filled(vendor=bid.vendor, stated=money(*wrong.stated), lines=money(*wrong.lines)), "doubt")
        for review in package.reviews
        for bid in review.proposals
        if (wrong := bid.proposal.wrong_total)
    ]


def _about_totals(package: PackageReview, prices: Prices) -> Iterator[Message]:
    yield msg("A total is for one valve of each tag that the vendor priced. Totals for different tags do not compare.")
    counts = {review.tag: prices.count(bid) for review in package.reviews for bid in review.proposals}
    if several := tuple(f"{tag} × {count}" for tag, count in counts.items() if count > 1):
        text = msg("But these count for the largest quantity that was quoted, for every vendor alike: {tags}.")
        yield text.filled(tags=several)
    lots = lots_of(package)
    priced = {name: own for name, lot in lots.items() if (own := {at for at, bid in lot.items() if bid.proposal.price})}
    shared = set.intersection(*priced.values())
    if shared and not prices.lacking(bids_of(package)) and any(own != shared for own in priced.values()):
        totals = (
            joined(" ", name, rounded(prices.total([lots[name][at] for at in shared]), prices)) for name in priced
        )
        yield msg("For the tags that all priced ({count}): {totals}.", count=len(shared), totals=joined("; ", *totals))
    used = {bid.currency for review in package.reviews for bid in review.proposals} - {prices.currency}
    if rates := [(name, rate) for name, rate in prices.rates.items() if name in used]:
        shown = (joined(" ", f"1 {name} =", Figure(rate, Show.CV, 2), prices.currency) for name, rate in rates)
        yield msg("Exchange rates: {rates}.", rates=joined("; ", *shown))


def _ways(package: PackageReview, award: Award) -> Section | None:
    if not award.singles:
        return None
    priced = award.prices.currency is not None
    columns = [Column(msg("Way to buy"), 1.6), Column(msg("Vendors"), 2), Column(msg("Tags covered"), 1.1, True)]
    columns += [Column(VERDICT_TITLES[Verdict.COMPLIANT], 1.1, True), Column(msg("Delivery, weeks"), 1.1, True)]
    columns += [Column(msg("Total price"), 2, True)] if priced else []

    def line(name: Text, plan: Plan) -> list[Text]:
        bids = list(plan.bids.values())
        covered = f"{len(bids)} / {len(package.reviews)}"
        return [
            name,
            shares(plan.vendors),
            covered,
            plan.count(Grade.COMPLIANT),
            _weeks(bids),
            total_cell(bids, award.prices),
        ][: len(columns)]

    split = line(msg("Best split"), award.split)
    if not (award.splits or award.saving > 0):
        split = [split[0], msg("none does better"), *[NONE] * (len(columns) - 2)]
    rule = (
        msg(
            "An offer that fails counts for neither. In a split, each tag goes to the better verdict, and then to the lower price."
        )
        if priced and award.compares
        else msg("An offer that fails counts for neither. In a split, each tag goes to the better verdict.")
    )
    rows = [row(*line(msg("Best single vendor"), award.singles[0])), row(*split)]
    return Section("ways", msg("Ways to buy"), [Table(columns, rows), Paragraph(rule, "quiet")])


def standings(package: PackageReview, across: int) -> list[Table]:
    """Each tag's verdicts and prices, with `across` vendors in a table. Prices are in the one currency where they convert."""
    award, lots = award_of(package), lots_of(package)
    plan, prices, equals = award.recommended, award.prices, award.equals

    def standing(bid: ProposalResult | None) -> Cell:
        if bid is None:
            return Cell(msg("not bid"), "quiet")
        cell, count = verdict_cell(bid), prices.count(bid)
        converted = prices.of(bid) if bid.currency != prices.currency else None
        price = rounded(converted and converted / count, prices) or money(bid.price, bid.currency)
        return cell._replace(
            text=joined(" · ", cell.text, price and joined(" × ", count if count > 1 else None, price))
        )

    def choice(place: int) -> Text:
        if (bid := plan.bids.get(place)) is None:
            return NONE
        names = joined(" / ", *(each.bids[place].vendor for each in equals or [plan]))
        return Cell(joined(", ", names, msg("in doubt")), "doubt") if grade_of(bid) is Grade.DOUBTFUL else names

    return [
        Table(
            [Column(msg("Tag"), 1), *(Column(vendor, 2.6) for vendor in vendors), Column(msg("Recommended"), 1.5)],
            [
                row(
                    Cell(review.tag, link=f"s{place}"),
                    *(standing(lots[vendor].get(place)) for vendor in vendors),
                    choice(place),
                )
                for place, review in enumerate(package.reviews)
            ],
        )
        for vendors in (list(lots)[some] for some in in_groups(len(lots), across))
    ]
