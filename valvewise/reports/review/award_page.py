"""A tabulation's first page: the recommendation and its reasons, each vendor's standing, and the ways to buy."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Message, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.render.blocks import Banner, Block, Cell, Column, Paragraph, Section, Table, Text, filled, row
from valvewise.reports.review.award import Award, Plan, Prices, award_of, longest_delivery, lots_of
from valvewise.reports.review.bid_points import points_of
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined
from valvewise.reports.wording.quantities import money


def award_sections(package: PackageReview, *, priced: bool = True) -> list[Section]:
    award = award_of(package)
    priced = priced and award.prices.currency is not None
    return filled(
        Section("recommendation", None, [_recommendation(package, award, priced)]),
        _vendors(package, award.prices, priced),
        _ways(package, award, priced),
    )


def _tags(package: PackageReview, places: Sequence[int]) -> tuple[str, ...]:
    return tuple(package.reviews[place].tag for place in places)


def _shares(plan: Plan) -> Message:
    counts = Counter(bid.vendor for bid in plan.bids.values())
    return joined(", ", *(joined("", vendor, " (", count, ")") for vendor, count in counts.most_common()))


def _recommendation(package: PackageReview, award: Award, priced: bool) -> Banner:
    label = msg("Recommendation") if priced else msg("Technical recommendation")
    if not award.singles:
        return Banner(label, msg("Award nothing yet"), [msg("No offer complies. Ask for revised offers.")], "bad")
    plan = award.split if award.splits else award.singles[0]
    lacking = _tags(package, [place for place in range(len(package.reviews)) if place not in plan.bids])
    pending = len(plan.bids) - plan.compliant
    headline = msg("Split the order: {shares}", shares=_shares(plan))
    if len(plan.vendors) == 1:
        headline = msg(
            "{vendor}, for {count} of {tags} tags",
            vendor=plan.vendors[0],
            count=len(plan.bids),
            tags=len(package.reviews),
        )
    lines = [joined(" ", *_reasons(award, priced))]
    if pending:
        lines.append(msg("Order only once the open queries are answered. Tags that have some: {count}.", count=pending))
    if lacking:
        lines.append(msg("No acceptable offer for: {tags}. Ask for revised offers.", tags=lacking))
    return Banner(label, headline, lines, "doubt" if pending or lacking or package.missing else "good")


def _reasons(award: Award, priced: bool) -> Iterator[Message]:
    best, split, currency = award.singles[0], award.split, award.prices.currency
    vendor, rival = best.vendors[0], award.singles[1] if len(award.singles) > 1 else None
    if award.splits:
        if len(split.bids) > len(best.bids):
            text = msg("A split covers {count} tags; the best single vendor, {vendor}, covers {own}.")
            yield text.filled(count=len(split.bids), vendor=vendor, own=len(best.bids))
        elif split.compliant > best.compliant:
            text = msg("In a split, {count} tags comply with no open query; with {vendor} alone, {own}.")
            yield text.filled(count=split.compliant, vendor=vendor, own=best.compliant)
        elif split.total is not None and best.total is not None:
            text = msg("It costs {saving} less than {vendor} alone. Weigh that against a second order and its spares.")
            yield text.filled(saving=money(best.total - split.total, currency), vendor=vendor)
    elif rival is None:
        yield msg("No other vendor has an acceptable offer.")
    elif len(best.bids) > len(rival.bids):
        text = msg("It has the most acceptable offers: {count}, against {other} of {rival}.")
        yield text.filled(count=len(best.bids), other=len(rival.bids), rival=rival.vendors[0])
    elif best.compliant > rival.compliant:
        text = msg("It has the most offers with no open query: {count}, against {other} of {rival}.")
        yield text.filled(count=best.compliant, other=rival.compliant, rival=rival.vendors[0])
    elif best.total is not None and rival.total is not None and best.total < rival.total:
        text = msg("Of the vendors that stand equal technically it is the cheapest, by {saving}.")
        yield text.filled(saving=money(rival.total - best.total, currency))
    else:
        yield msg(
            "{rival} has as many acceptable offers; technical merit, then delivery, set the order.",
            rival=rival.vendors[0],
        )
    total = (split if award.splits else best).total
    if priced and total is not None:
        yield msg("The total is {total}.", total=money(total, currency))
    if priced and (
        missing := _without_rate([bid for each in award.singles for bid in each.bids.values()], award.prices)
    ):
        text = msg("Price played no part, since no exchange rate was given from {currencies} to {currency}.")
        yield text.filled(currencies=missing, currency=currency)


def _without_rate(bids: Sequence[ProposalResult], prices: Prices) -> tuple[str, ...]:
    return tuple(sorted({bid.currency for bid in bids if bid.currency and prices.of(bid) is None}))


def _total(bids: Sequence[ProposalResult], prices: Prices) -> Cell:
    """In the one currency where it converts, with the sums as quoted beneath."""
    quoted, known = defaultdict[str, float](float), [bid for bid in bids if bid.proposal.price]
    for price in filter(None, (bid.proposal.price for bid in bids)):
        quoted[price.currency] += price.amount
    as_quoted = joined(" + ", *(money(amount, currency) for currency, amount in quoted.items()))
    total = money(prices.total(known), prices.currency)
    notes = [
        as_quoted if total and set(quoted) != {prices.currency} else None,
        msg("tags priced: {count}", count=len(known)) if 0 < len(known) < len(bids) else None,
    ]
    return Cell(total or (as_quoted if quoted else NOT_STATED), note=joined("; ", *notes) if any(notes) else None)


def _weeks(bids: Sequence[ProposalResult]) -> Text:
    stated = longest_delivery([bid for bid in bids if bid.delivery_weeks is not None])
    return NOT_STATED if stated is None else stated if longest_delivery(bids) is not None else joined(" ", "≥", stated)


def _vendors(package: PackageReview, prices: Prices, priced: bool) -> Section:
    deviations = Counter(point.vendor for point in points_of(package.reviews) if point.deviation)
    columns = [Column(msg("Vendor"), 1.4), Column(msg("Tags bid"), 0.9, True)]
    columns += [*(Column(verdict.label, 1.05, True) for verdict in Verdict), Column(msg("Deviations"), 1.25, True)]
    columns += [Column(msg("Weeks"), 1, True), *([Column(msg("Total price"), 1.4, True)] if priced else [])]
    rows = [
        row(
            vendor,
            f"{len(bids)} / {len(package.reviews)}",
            *(sum(bid.verdict is verdict for bid in bids) for verdict in Verdict),
            deviations[vendor],
            _weeks(bids),
            *([_total(bids, prices)] if priced else []),
        )
        for vendor, lot in lots_of(package).items()
        for bids in [list(lot.values())]
    ]
    blocks: list[Block] = [Table(columns, rows)] if rows else []
    if priced:
        used = {bid.currency for review in package.reviews for bid in review.proposals} - {prices.currency}
        rates = tuple(f"1 {name} = {rate:.6g} {prices.currency}" for name, rate in prices.rates.items() if name in used)
        caveat = msg(
            "A total is for one valve of each tag that the vendor priced. Totals for different tags do not compare."
        )
        blocks.append(
            Paragraph(joined(" ", caveat, msg("Exchange rates: {rates}.", rates=rates) if rates else None), "quiet")
        )
    return Section("vendors", msg("Vendors"), blocks)


def _ways(package: PackageReview, award: Award, priced: bool) -> Section:
    columns = [Column(msg("Way to buy"), 1.6), Column(msg("Vendors"), 2.2), Column(msg("Tags covered"), 1, True)]
    columns += [Column(Verdict.COMPLIANT.label, 1, True), Column(msg("Weeks"), 1, True)]
    columns += [Column(msg("Total price"), 1.4, True)] if priced else []

    def line(name: Text, plan: Plan) -> list[Text]:
        bids = list(plan.bids.values())
        covered = f"{len(bids)} / {len(package.reviews)}"
        return [name, _shares(plan), covered, plan.compliant, _weeks(bids), _total(bids, award.prices)][: len(columns)]

    if not award.singles:
        return Section("ways", None, [])
    split = line(msg("Best split"), award.split)
    if len(award.split.vendors) == 1:
        split = [split[0], msg("none does better"), *[NONE] * (len(columns) - 2)]
    rule = msg(
        "An offer that fails counts for neither. In a split, each tag goes to the better verdict, and then to the lower price."
    )
    rule = (
        rule
        if priced
        else msg("An offer that fails counts for neither. In a split, each tag goes to the better verdict.")
    )
    rows = [row(*line(msg("Best single vendor"), award.singles[0])), row(*split)]
    return Section("ways", msg("Ways to buy"), [Table(columns, rows), Paragraph(rule, "quiet")])
