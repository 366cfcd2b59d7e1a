"""The recommendation of an award in words: whom to buy from, why, and all that could still change it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.reports.render.blocks import Banner
from valvewise.reports.review.award import WORTH_A_SPLIT, Award, Grade, Plan, Prices, bids_of, grade_of
from valvewise.reports.review.vendors import firms_of
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.quantities import money

# A price under this share of every rival's is more likely a slip, in the figure, the currency or the rate, than a bargain.
_TOO_LOW = 1 / 3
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
    plan, equals = award.recommended, [] if award.splits else award.equals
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
    if doubts or package.missing or len(equals) > 1:
        label = msg("Provisional recommendation") if priced else msg("Provisional technical recommendation")
    tone = "doubt" if doubts or gaps or package.missing or len(equals) > 1 else "good"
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
    text = msg("There is no total, since these offers state no price: {tags}.")
    yield from _about(package, text, _where(plan, lambda bid: bid.price is None))
    if not award.compares:
        text = msg(
            "There is no total in one currency, and price played no part: no exchange rate was given from {currencies} to {currency}."
        )
        yield text.filled(currencies=prices.lacking(bids_of(package, Grade.DOUBTFUL)), currency=prices.currency)
        return
    too_low, unknown, gains = [], [], {}
    for place, bid in plan.bids.items():
        rivals = [each for each in package.reviews[place].proposals if each is not bid]
        own, theirs = prices.of(bid), [(grade_of(each), cost) for each in rivals if (cost := prices.of(each))]
        if own and theirs and own < _TOO_LOW * min(cost for _, cost in theirs):
            too_low.append(place)
        if own and any(each.price is None and grade_of(each) <= grade_of(bid) for each in rivals):
            unknown.append(place)
        waiting = [cost for grade, cost in theirs if grade_of(bid) < grade < Grade.FAILS]
        if own and waiting and min(waiting) < own:
            gains[place] = own - min(waiting)
    text = msg("These prices are under a third of any other. Check them, their currency and their scope: {tags}.")
    yield from _about(package, text, too_low)
    yield from _about(package, msg("An offer that is as good states no price. Ask for it: {tags}."), unknown)
    if (gain := sum(gains.values())) > WORTH_A_SPLIT * prices.alike(plan.bids)[0]:
        text = msg("Offers with open queries would save {saving}, if the answers are satisfactory: {tags}.")
        yield from _about(package, text.filled(saving=rounded(gain, prices)), gains)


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
