"""The arithmetic of an award: what each vendor covers, the best single vendor, and the best split."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.review.bid_points import would_fail
from valvewise.reports.review.vendors import firms_of

_Lot = Mapping[int, ProposalResult]  # by the tag's place in the package
# A second order, with its inspection and its spares, is taken to cost this share of the first.
WORTH_A_SPLIT = 0.03


class Grade(IntEnum):
    """A verdict, with the open ones parted by whether typical values for what is unstated would fail the offer."""

    COMPLIANT, OPEN, DOUBTFUL, FAILS = range(4)


def grade_of(bid: ProposalResult) -> Grade:
    if bid.verdict is Verdict.OPEN_QUERIES:
        return Grade.DOUBTFUL if any(map(would_fail, bid.findings)) else Grade.OPEN
    return Grade.COMPLIANT if bid.verdict is Verdict.COMPLIANT else Grade.FAILS


class Prices(NamedTuple):
    """The one currency of a package, what one of each other is worth in it, and how many valves each tag counts for."""

    currency: str | None
    rates: Mapping[str, float]
    counts: Mapping[str, int]  # by the tag as a bid spells it

    def count(self, bid: ProposalResult) -> int:
        return self.counts.get(bid.proposal.tag, 1)

    def of(self, bid: ProposalResult) -> float | None:
        """For all of the tag's valves."""
        price = bid.proposal.price
        if price is None or price.currency not in self.rates:
            return None
        return price.amount * self.rates[price.currency] * self.count(bid)

    def total(self, bids: Sequence[ProposalResult]) -> float | None:
        """None unless every bid has a price that converts."""
        known = [price for bid in bids if (price := self.of(bid)) is not None]
        return round(sum(known), 2) if bids and len(known) == len(bids) else None

    def lacking(self, bids: Iterable[ProposalResult]) -> tuple[str, ...]:
        """The bids' currencies that have no rate."""
        return tuple(sorted({bid.currency for bid in bids if bid.currency} - self.rates.keys()))

    def alike(self, *lots: _Lot) -> list[float]:
        """What each costs over the tags that all of them have priced."""
        shared = set.intersection(*({at for at, bid in lot.items() if self.of(bid) is not None} for lot in lots))
        return [self.total([lot[place] for place in shared]) or 0 for lot in lots]

    def saving(self, plan: "Plan", other: "Plan") -> float:
        own, theirs = self.alike(plan.bids, other.bids)
        return theirs - own


class Plan(NamedTuple):
    """A way to buy: a bid that does not fail, for each tag that has one. `vendors` has the firm of each bid."""

    bids: _Lot
    vendors: Counter[str]
    total: float | None

    @property
    def vendor(self) -> str:
        return self.vendors.most_common(1)[0][0]

    def count(self, worst: Grade) -> int:
        return sum(grade_of(bid) <= worst for bid in self.bids.values())

    @property
    def strength(self) -> tuple[int, int, int]:
        """Tags with a sound offer, tags covered at all, and tags with no open query."""
        return self.count(Grade.OPEN), len(self.bids), self.count(Grade.COMPLIANT)

    @property
    def unpriced(self) -> int:
        return sum(bid.price is None for bid in self.bids.values())

    @property
    def merit(self) -> float:
        return sum(bid.merit for bid in self.bids.values())

    @property
    def weeks(self) -> float | None:
        return longest_delivery(list(self.bids.values()))


class Award(NamedTuple):
    """`singles` has each vendor that can supply anything, the best first. Unless prices compare, they play no part."""

    prices: Prices
    singles: Sequence[Plan]
    split: Plan
    compares: bool

    @property
    def recommended(self) -> Plan:
        return self.singles[0] if self.singles and not self.splits else self.split

    @property
    def saving(self) -> float:
        """Of the split, against the best single vendor."""
        return self.prices.saving(self.split, self.singles[0]) if self.compares else 0

    @property
    def splits(self) -> bool:
        """Whether a split covers more tags, or covers them better, has a price for more, or saves enough."""
        best = self.singles[0]
        is_better = (self.split.strength, self.split.unpriced) != (best.strength, best.unpriced)
        return is_better or self.saving > WORTH_A_SPLIT * self.prices.alike(best.bids)[0]

    @property
    def equals(self) -> list[Plan]:
        """The single vendor that is recommended, and those that only a missing rate, or nothing, sets apart from it."""
        if not self.singles or self.splits:
            return []
        best = self.singles[0]

        def terms(plan: Plan, other: Plan) -> tuple[object, ...]:
            return self.prices.alike(plan.bids, other.bids)[0], plan.unpriced, plan.merit, plan.weeks

        as_strong = (each for each in self.singles if each.strength == best.strength)
        return [each for each in as_strong if not self.compares or terms(each, best) == terms(best, each)]


def longest_delivery(bids: Sequence[ProposalResult]) -> float | None:
    weeks = [bid.delivery_weeks for bid in bids if bid.delivery_weeks is not None]
    return max(weeks) if bids and len(weeks) == len(bids) else None


def bids_of(package: PackageReview, worst: Grade = Grade.FAILS) -> list[ProposalResult]:
    return [bid for review in package.reviews for bid in review.proposals if grade_of(bid) <= worst]


def prices_of(package: PackageReview) -> Prices:
    """In the currency into which most prices convert. Of equals, the one that the rates lead to, or the most used."""
    counts = {
        bid.proposal.tag: max(each.proposal.quantity or 1 for each in review.proposals)
        for review in package.reviews
        for bid in review.proposals
    }
    bids, usable = bids_of(package), bids_of(package, Grade.DOUBTFUL)
    used = Counter(bid.currency for bid in bids if bid.currency)
    targets = {review.rates_currency for review in package.reviews if review.rates_currency and len(used) > 1}
    tables = [{**each.exchange_rates, each.currency: 1.0} for each in package.reviews if each.currency]

    def in_currency(currency: str) -> Prices:
        rates = next((each for each in tables if currency in each), {currency: 1.0})
        return Prices(currency, {name: rate / rates[currency] for name, rate in rates.items()}, counts)

    def order(each: Prices) -> tuple[object, ...]:
        lost = (sum(each.of(bid) is None for bid in some) for some in (usable, bids))
        return (
            *lost,
            each.currency not in targets or bool(each.lacking(bids)),
            -used[each.currency or ""],
            each.currency,
        )

    return min(map(in_currency, {*used, *targets}), key=order, default=Prices(None, {}, counts))


def lots_of(package: PackageReview) -> dict[str, dict[int, ProposalResult]]:
    """Of several offers for a tag under one name, the best placed counts."""
    lots: dict[str, dict[int, ProposalResult]] = {}
    for place, review in enumerate(package.reviews):
        for bid in review.proposals:
            lots.setdefault(bid.vendor, {}).setdefault(place, bid)
    return dict(sorted(lots.items()))


def award_of(package: PackageReview) -> Award:
    prices, firms = prices_of(package), firms_of(package)
    compares = not prices.lacking(bids_of(package, Grade.DOUBTFUL))

    def plan(bids: _Lot) -> Plan:
        return Plan(bids, Counter(firms[bid.vendor] for bid in bids.values()), prices.total(list(bids.values())))

    def worth(bid: ProposalResult) -> tuple[float, float]:
        return grade_of(bid), (prices.of(bid) or math.inf) if compares else 0

    def standing(each: Plan) -> tuple[float, ...]:
        """Vendors that stand equal may cover different tags. Their prices compare over those that they share."""
        equals = (other.bids for other in plans if (other.strength, other.unpriced) == (each.strength, each.unpriced))
        cost = prices.alike(each.bids, *equals)[0] if compares else 0
        weeks = math.inf if each.weeks is None else each.weeks
        return *(-count for count in each.strength), each.unpriced, cost, -each.merit, weeks

    lots: dict[str, dict[int, ProposalResult]] = {firm: {} for firm in sorted(firms.values())}
    for place, review in enumerate(package.reviews):
        for bid in sorted(review.proposals, key=worth):
            if grade_of(bid) < Grade.FAILS:
                lots[firms[bid.vendor]].setdefault(place, bid)
    plans = [plan(lot) for lot in lots.values() if lot]
    singles = sorted(plans, key=standing)
    # Of equals, the better vendor's: a split that gains nothing is only more orders to place.
    split = {
        place: min(rivals, key=worth)
        for place in range(len(package.reviews))
        if (rivals := [each.bids[place] for each in singles if place in each.bids])
    }
    return Award(prices, singles, plan(split), compares)
