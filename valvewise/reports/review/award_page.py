"""A tabulation's first page: the recommendation and its reasons, each vendor's standing, and the ways to buy."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.messages import Figure, Message, Show, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.render.blocks import (
    Banner,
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
from valvewise.reports.review.award import Award, Plan, Prices, award_of, longest_delivery, lots_of
from valvewise.reports.review.bid_points import Point, points_of
from valvewise.reports.review.tabulation import verdict_cell
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined
from valvewise.reports.wording.quantities import money
from valvewise.reports.wording.shared_lines import tags_text

VERDICT_TITLES = {
    Verdict.COMPLIANT: msg("Compliant"),
    Verdict.OPEN_QUERIES: msg("With queries"),
    Verdict.NON_COMPLIANT: msg("Not compliant"),
}


def award_sections(package: PackageReview, *, priced: bool = True) -> list[Section]:
    award, points = award_of(package), points_of(package.reviews)
    priced = priced and award.prices.currency is not None
    return filled(
        Section("recommendation", None, [_recommendation(package, award, points, priced)]),
        _vendors(package, award.prices, points, priced),
        _ways(package, award, priced),
    )


def _tags(package: PackageReview, places: Iterable[int]) -> tuple[str, ...]:
    return tuple(package.reviews[place].tag for place in sorted(set(places)))


def shares(vendors: Iterable[str]) -> Message:
    """Each vendor with its count of tags."""
    return joined(", ", *(joined("", name, " (", count, ")") for name, count in Counter(vendors).most_common()))


def _shares(plan: Plan) -> Message:
    return shares(bid.vendor for bid in plan.bids.values())


def _sum(amount: float | None, prices: Prices) -> Message | None:
    """A figure of our own, which cents would not make truer."""
    return money(amount and max(round(amount), 1), prices.currency)


def _recommendation(package: PackageReview, award: Award, points: Sequence[Point], priced: bool) -> Banner:
    label = msg("Recommendation") if priced else msg("Technical recommendation")
    no_rate = [_no_rate(package, award.prices)] if priced and not award.compares else []
    if not award.singles:
        lines = [msg("No offer complies. Ask for revised offers."), *no_rate]
        return Banner(label, msg("Award nothing yet"), lines, "bad")
    plan, everything = award.recommended, range(len(package.reviews))
    headline = msg("Split the order: {shares}", shares=_shares(plan))
    if len(plan.vendors) == 1:
        text = msg("{vendor}, for {count} of {tags} tags")
        headline = text.filled(vendor=plan.vendors[0], count=len(plan.bids), tags=len(everything))
    pending = _tags(package, (place for place, bid in plan.bids.items() if bid.verdict is not Verdict.COMPLIANT))
    chosen = {(place, bid.vendor) for place, bid in plan.bids.items()}
    warnings = (
        (
            msg("Do not order until the open queries are answered, for: {tags}."),
            pending and tags_text(pending, _tags(package, plan.bids), msg("all of these tags")),
        ),
        (
            msg("With typical values for what they leave out, these offers would fail: {tags}."),
            _tags(
                package, (each.review for each in points if each.would_fail and (each.review, each.vendor) in chosen)
            ),
        ),
        (
            msg("No acceptable offer for: {tags}. Ask for revised offers."),
            _tags(package, (place for place in everything if place not in plan.bids)),
        ),
    )
    doubts = [*(text.filled(tags=tags) for text, tags in warnings if tags), *no_rate]
    total = _sum(plan.total, award.prices) if priced else None
    reason = joined(" ", _reason(award), total and msg("The total is {total}.", total=total))
    return Banner(label, headline, [reason, *doubts], "doubt" if doubts or package.missing else "good")


def _no_rate(package: PackageReview, prices: Prices) -> Message:
    text = msg(
        "There is no total in one currency, and price played no part: no exchange rate was given from {currencies} to {currency}."
    )
    return text.filled(currencies=prices.lacking(package), currency=prices.currency)


def _reason(award: Award) -> Message:
    best, split, vendor = award.singles[0], award.split, award.singles[0].vendors[0]
    if award.splits:
        if len(split.bids) > len(best.bids):
            text = msg("A split covers {count} tags; the best single vendor, {vendor}, covers {own}.")
            return text.filled(count=len(split.bids), vendor=vendor, own=len(best.bids))
        if split.compliant > best.compliant:
            text = msg("In a split, {count} tags comply with no open query; with {vendor} alone, {own}.")
            return text.filled(count=split.compliant, vendor=vendor, own=best.compliant)
        text = msg("It costs {saving} less than {vendor} alone. Weigh that against a second order and its spares.")
        return text.filled(saving=_sum(award.prices.saving(split, best), award.prices), vendor=vendor)
    if len(award.singles) == 1:
        return msg("No other vendor has an acceptable offer.")
    rival = award.singles[1]
    if len(best.bids) > len(rival.bids):
        text = msg("It has the most offers with no open deviation: {count}, against {other} of {rival}.")
        return text.filled(count=len(best.bids), other=len(rival.bids), rival=rival.vendors[0])
    if best.compliant > rival.compliant:
        text = msg("It has the most offers with no open query: {count}, against {other} of {rival}.")
        return text.filled(count=best.compliant, other=rival.compliant, rival=rival.vendors[0])
    if award.compares and (saving := award.prices.saving(best, rival)) > 0:
        text = msg("Of the vendors that stand equal technically it is the cheapest, by {saving}.")
        return text.filled(saving=_sum(saving, award.prices))
    if best.total is not None and rival.total is None and award.compares:
        return msg("{rival} has as many acceptable offers, but has not priced them all.", rival=rival.vendors[0])
    text = msg("{rival} has as many acceptable offers; technical merit, then delivery, set the order.")
    return text.filled(rival=rival.vendors[0])


def _total(bids: Sequence[ProposalResult], prices: Prices) -> Cell:
    """In the one currency where it converts, with the sums as quoted beneath."""
    quoted, known = defaultdict[str, float](float), [bid for bid in bids if bid.proposal.price]
    for price in filter(None, (bid.proposal.price for bid in bids)):
        quoted[price.currency] += price.amount
    as_quoted = joined(" + ", *(money(amount, currency) for currency, amount in quoted.items()))
    total = _sum(prices.total(known), prices)
    notes = [
        as_quoted if total and set(quoted) != {prices.currency} else None,
        msg("tags priced: {count}", count=len(known)) if 0 < len(known) < len(bids) else None,
    ]
    return Cell(total or (as_quoted if quoted else NOT_STATED), note=joined("; ", *notes) if any(notes) else None)


def _weeks(bids: Sequence[ProposalResult]) -> Text:
    stated = longest_delivery([bid for bid in bids if bid.delivery_weeks is not None])
    return NOT_STATED if stated is None else stated if longest_delivery(bids) is not None else joined(" ", "≥", stated)


def _vendors(package: PackageReview, prices: Prices, points: Sequence[Point], priced: bool) -> Section:
    deviations = Counter(point.vendor for point in points if point.deviation)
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
            *([_total(bids, prices)] if priced else []),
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
    lots = lots_of(package)
    priced = {name: own for name, lot in lots.items() if (own := {at for at, bid in lot.items() if bid.proposal.price})}
    shared = set.intersection(*priced.values())
    if shared and not prices.lacking(package) and any(own != shared for own in priced.values()):
        totals = (joined(" ", name, _sum(prices.total([lots[name][at] for at in shared]), prices)) for name in priced)
        yield msg("For the tags that all priced ({count}): {totals}.", count=len(shared), totals=joined("; ", *totals))
    used = {bid.currency for review in package.reviews for bid in review.proposals} - {prices.currency}
    if rates := [(name, rate) for name, rate in prices.rates.items() if name in used]:
        shown = (joined(" ", f"1 {name} =", Figure(rate, Show.CV, 2), prices.currency) for name, rate in rates)
        yield msg("Exchange rates: {rates}.", rates=joined("; ", *shown))


def _ways(package: PackageReview, award: Award, priced: bool) -> Section | None:
    if not award.singles:
        return None
    columns = [Column(msg("Way to buy"), 1.7), Column(msg("Vendors"), 2.3), Column(msg("Tags covered"), 1.1, True)]
    columns += [Column(VERDICT_TITLES[Verdict.COMPLIANT], 1.1, True), Column(msg("Delivery, weeks"), 1.3, True)]
    columns += [Column(msg("Total price"), 1.4, True)] if priced else []

    def line(name: Text, plan: Plan) -> list[Text]:
        bids = list(plan.bids.values())
        covered = f"{len(bids)} / {len(package.reviews)}"
        return [name, _shares(plan), covered, plan.compliant, _weeks(bids), _total(bids, award.prices)][: len(columns)]

    split = line(msg("Best split"), award.split)
    if not award.splits:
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


def standings(package: PackageReview, across: int, *, priced: bool) -> list[Table]:
    """Each tag's verdicts and prices, with `across` vendors in a table. Prices are in the one currency where they convert."""
    award, lots = award_of(package), lots_of(package)
    plan = award.recommended

    def standing(bid: ProposalResult | None) -> Cell:
        if bid is None:
            return Cell(msg("not bid"), "quiet")
        cell, converted = verdict_cell(bid), award.prices.of(bid) if bid.currency != award.prices.currency else None
        price = _sum(converted, award.prices) or money(bid.price, bid.currency)
        return cell._replace(text=joined(" · ", cell.text, price if priced else None))

    return [
        Table(
            [Column(msg("Tag"), 1), *(Column(vendor, 2) for vendor in vendors), Column(msg("Recommended"), 1.5)],
            [
                row(
                    Cell(review.tag, link=f"s{place}"),
                    *(standing(lots[vendor].get(place)) for vendor in vendors),
                    plan.bids[place].vendor if place in plan.bids else NONE,
                )
                for place, review in enumerate(package.reviews)
            ],
        )
        for vendors in (list(lots)[some] for some in in_groups(len(lots), across))
    ]
