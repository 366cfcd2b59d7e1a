"""The recommendation of an award in words: whom to buy from, why, and all that could still change it."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.units import plain
from valvewise.reports.render.blocks import Banner, Tone
from valvewise.reports.review.award import WORTH_A_SPLIT, Award, Grade, Plan, Prices, bids_of, grade_of
from valvewise.reports.review.vendors import firms_of
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.quantities import money

_Bids = Sequence[ProposalResult]
# A price under this share of every rival's is more likely a slip, in the figure, the currency or the rate, than a bargain.
_TOO_LOW = 1 / 3
_SLOW = 1.5  # times the quickest acceptable offer's delivery
_FROM_STOCK = 2  # weeks that even a valve from stock is taken to need
_RESERVATION = re.compile(
    r"\b(not includ|exclu|(at|as|is|are) (an )?extra|optional|adder|budget|estimated price|no (se )?inclu|opcional|"
    r"aparte|orientativ|precio estimad)"
)
_MOST_TAGS = 20  # the summary has the rest


def shares(vendors: Counter[str]) -> Message:
    """Each vendor with its count of tags."""
    return joined(", ", *(joined("", name, " (", count, ")") for name, count in vendors.most_common()))


def rounded(amount: float | None, prices: Prices) -> Message | None:
    """A figure of our own, which cents would not make truer."""
    return money(amount and max(round(amount), 1), prices.currency)


def recommendation(package: PackageReview, award: Award) -> Banner:
    priced, gaps = award.prices.currency is not None, list(_gaps(package, award))
    label = msg("Recommendation") if priced else msg("Technical recommendation")
    if not award.singles:
        all_fail = all(review.proposals for review in package.reviews)
        lines = [msg("No offer complies. Ask for revised offers.")] if all_fail else gaps
        return Banner(label, msg("Award nothing yet"), lines, "bad")
    plan, equals = award.recommended, award.equals
    headline = msg("Split the order: {shares}", shares=shares(plan.vendors))
    if len(plan.vendors) == 1:
        names: object = plan.vendor
        for other in equals[1:]:
            names = msg("{one} or {other}", one=names, other=other.vendor)
        text = msg("{vendor}, for {count} of {tags} tags")
        headline = text.filled(vendor=names, count=len(plan.bids), tags=len(package.reviews))
    total = rounded(plan.total, award.prices) if award.compares else None
    reason = joined(" ", *_reasons(package, award, equals), total and msg("The total is {total}.", total=total))
    doubts = [*_technical_doubts(package, plan), *(_commercial_doubts(package, award) if priced else ())]
    if strays := tuple(dict.fromkeys(each.vendor for each in package.unknown_bids)):
        doubts.append(msg("Some offers of {vendors} are for unknown tags, and were left out.", vendors=strays))
    if doubts or package.missing or len(equals) > 1:
        label = msg("Provisional recommendation") if priced else msg("Provisional technical recommendation")
    tone: Tone = "doubt" if doubts or gaps or package.missing or len(equals) > 1 else "good"
    return Banner(label, headline, [reason, *doubts, *gaps], tone)


def _about(package: PackageReview, text: Message, places: Iterable[int]) -> Iterator[Message]:
    tags: list[object] = [package.reviews[place].tag for place in sorted(places)]
    if len(tags) > _MOST_TAGS:
        tags[_MOST_TAGS - 1 :] = [msg("{count} more", count=len(tags) - _MOST_TAGS + 1)]
    if tags:
        yield text.filled(tags=tuple(tags))


def _where(plan: Plan, test: Callable[[ProposalResult], object]) -> list[int]:
    return [place for place, bid in plan.bids.items() if test(bid)]


def _gaps(package: PackageReview, award: Award) -> Iterator[Message]:
    """The tags that cannot be awarded, by their cause."""
    left = {place: review for place, review in enumerate(package.reviews) if place not in award.split.bids}
    failed = [place for place, review in left.items() if review.proposals]
    invalid = [place for place, review in left.items() if review.errors]
    yield from _about(package, msg("No acceptable offer for: {tags}. Ask for revised offers."), failed)
    yield from _about(package, msg("No vendor bid for: {tags}."), left.keys() - {*failed, *invalid})
    yield from _about(package, msg("Not evaluated, since our own data must be corrected first: {tags}."), invalid)


def _technical_doubts(package: PackageReview, plan: Plan) -> Iterator[Message]:
    pending = _where(plan, lambda bid: grade_of(bid) > Grade.COMPLIANT)
    if len(pending) == len(plan.bids) > 1:
        yield msg("Every one of these offers has open queries. Do not order until they are answered.")
    else:
        yield from _about(package, msg("Do not order until the open queries are answered, for: {tags}."), pending)
    text = msg("With typical values for what they leave out, these offers would fail: {tags}.")
    yield from _about(package, text, _where(plan, lambda bid: grade_of(bid) is Grade.DOUBTFUL))


def _commercial_doubts(package: PackageReview, award: Award) -> Iterator[Message]:
    plan, prices = award.recommended, award.prices
    others = {at: [each for each in package.reviews[at].proposals if each is not bid] for at, bid in plan.bids.items()}
    for text, test in _COMMERCIAL_DOUBTS:
        yield from _about(package, text, (at for at, bid in plan.bids.items() if test(bid, others[at], prices)))
    if not award.compares:
        text = msg(
            "There is no total in one currency, and price played no part: no exchange rate was given from {currencies} to {currency}."
        )
        yield text.filled(currencies=prices.lacking(bids_of(package, Grade.DOUBTFUL)), currency=prices.currency)
        return
    gains = {at: gain for at, bid in plan.bids.items() if (gain := _gain(bid, others[at], prices)) > 0}
    if (gain := sum(gains.values())) > WORTH_A_SPLIT * prices.alike(plan.bids)[0]:
        text = msg("Offers with open queries would save {saving}, if the answers are satisfactory: {tags}.")
        yield from _about(package, text.filled(saving=rounded(gain, prices)), gains)


def _usable(bids: _Bids) -> list[ProposalResult]:
    return [each for each in bids if grade_of(each) < Grade.FAILS]


def _gain(bid: ProposalResult, others: _Bids, prices: Prices) -> float:
    """What the cheapest offer that stands lower, but does not fail, would save."""
    costs = [cost for each in _usable(others) if grade_of(each) > grade_of(bid) and (cost := prices.of(each))]
    return (prices.of(bid) or 0) - min(costs, default=math.inf)


def _is_too_low(bid: ProposalResult, others: _Bids, prices: Prices) -> bool:
    return 0 < (prices.of(bid) or 0) < _TOO_LOW * min(filter(None, map(prices.of, others)), default=0)


def _is_slow(bid: ProposalResult, others: _Bids, _: Prices) -> bool:
    stated = [max(each.delivery_weeks, _FROM_STOCK) for each in _usable(others) if each.delivery_weeks is not None]
    return (math.inf if bid.delivery_weeks is None else bid.delivery_weeks) > _SLOW * min(stated, default=math.inf)


# Each is asked of a recommended bid, with the tag's other bids.
_COMMERCIAL_DOUBTS: tuple[tuple[Message, Callable[[ProposalResult, _Bids, Prices], object]], ...] = (
    (msg("There is no total, since these offers state no price: {tags}."), lambda bid, *_: bid.price is None),
    (
        msg("Another acceptable offer has no price that could be read. Ask for it: {tags}."),
        lambda bid, others, _: bid.price and any(each.price is None for each in _usable(others)),
    ),
    (
        msg("These prices are under a third of any other. Check them, their currency and their scope: {tags}."),
        _is_too_low,
    ),
    (
        msg("The vendor's remarks exclude something, or qualify the price. Read them: {tags}."),
        lambda bid, *_: _RESERVATION.search(plain(" ".join((bid.proposal.remarks or "", *bid.notes.values())))),
    ),
    (
        msg("The vendors quote different quantities, and the largest was counted for all: {tags}."),
        lambda bid, others, _: len({each.proposal.quantity or 1 for each in (bid, *others)}) > 1,
    ),
    (msg("Delivery is not stated, or is much longer than another acceptable offer's: {tags}."), _is_slow),
)


def _reasons(package: PackageReview, award: Award, equals: list[Plan]) -> Iterator[Message]:
    best, prices = award.singles[0], award.prices
    if award.splits:
        yield _why_a_split(award)
    elif len(equals) > 1:
        yield (
            msg("They stand equal technically, and nothing else that was compared sets them apart.")
            if award.compares
            else msg("They stand equal technically.")
        )
    elif len(award.singles) > 1:
        yield _why_not_the_next(best, award.singles[1], prices)
    elif len(set(firms_of(package).values())) > 1:
        yield msg("No other vendor has an acceptable offer.")
    else:
        yield msg("No other vendor has bid, so its offer was compared with none.")
    if not award.splits and award.saving > 0:
        text = msg("A split would save only {saving}, under {share} of the total: too little for a second order.")
        yield text.filled(saving=rounded(award.saving, prices), share=Show.PERCENT(WORTH_A_SPLIT))


def _why_a_split(award: Award) -> Message:
    best, split = award.singles[0], award.split
    texts = (
        (Grade.DOUBTFUL, msg("A split covers {count} tags; the best single vendor, {vendor}, covers {own}.")),
        (Grade.OPEN, msg("In a split, {count} tags have an offer that is likely to pass; with {vendor} alone, {own}.")),
        (Grade.COMPLIANT, msg("In a split, {count} tags comply with no open query; with {vendor} alone, {own}.")),
    )
    for grade, text in texts:
        if split.count(grade) > best.count(grade):
            return text.filled(count=split.count(grade), vendor=best.vendor, own=best.count(grade))
    if split.unpriced < best.unpriced:
        return msg("{vendor}, the best single vendor, has not priced all its offers.", vendor=best.vendor)
    text = msg("It costs {saving} less than {vendor} alone. Weigh that against a second order and its spares.")
    return text.filled(saving=rounded(award.saving, award.prices), vendor=best.vendor)


def _why_not_the_next(best: Plan, rival: Plan, prices: Prices) -> Message:
    texts = (
        (Grade.DOUBTFUL, msg("It has the most offers with no open deviation: {count}, against {other} of {rival}.")),
        (Grade.OPEN, msg("It has the most offers that are likely to pass: {count}, against {other} of {rival}.")),
        (Grade.COMPLIANT, msg("It has the most offers with no open query: {count}, against {other} of {rival}.")),
    )
    for grade, text in texts:
        if best.count(grade) > rival.count(grade):
            return text.filled(count=best.count(grade), other=rival.count(grade), rival=rival.vendor)
    if best.unpriced < rival.unpriced:
        return msg("{rival} has as many acceptable offers, but has not priced them all.", rival=rival.vendor)
    if (saving := prices.saving(best, rival)) > 0:
        text = msg("Of the vendors that stand equal technically it is the cheapest, by {saving}.")
        return text.filled(saving=rounded(saving, prices))
    text = msg("{rival} has as many acceptable offers; technical merit, then delivery, set the order.")
    return text.filled(rival=rival.vendor)
