"""The arithmetic of an award: what each vendor covers, the best single vendor, and the best split."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict

_Lot = Mapping[int, ProposalResult]  # by the tag's place in the package


class Prices(NamedTuple):
    """The one currency of a package, and what one of each other is worth in it."""

    currency: str | None
    rates: Mapping[str, float]

    def of(self, bid: ProposalResult) -> float | None:
        price = bid.proposal.price
        return price.amount * self.rates[price.currency] if price and price.currency in self.rates else None

    def total(self, bids: Sequence[ProposalResult]) -> float | None:
        """None unless every bid has a price that converts."""
        known = [price for bid in bids if (price := self.of(bid)) is not None]
        return round(sum(known), 2) if bids and len(known) == len(bids) else None

    def lacking(self, package: PackageReview) -> tuple[str, ...]:
        """The bids' currencies that have no rate."""
        return tuple(sorted(_quoted(package) - self.rates.keys()))

    def saving(self, plan: "Plan", other: "Plan") -> float:
        """How much less the one costs, over the tags that both cover. 0 where a price is lacking."""
        shared = plan.bids.keys() & other.bids.keys()
        own, theirs = (self.total([each.bids[place] for place in shared]) for each in (plan, other))
        return 0 if own is None or theirs is None else theirs - own


class Plan(NamedTuple):
    """A way to buy: a bid that does not fail, for each tag that has one."""

    bids: _Lot
    total: float | None

    @property
    def vendors(self) -> list[str]:
        return list(dict.fromkeys(bid.vendor for bid in self.bids.values()))

    @property
    def compliant(self) -> int:
        return sum(bid.verdict is Verdict.COMPLIANT for bid in self.bids.values())

    @property
    def strength(self) -> tuple[int, int]:
        return len(self.bids), self.compliant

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
    def splits(self) -> bool:
        """Whether a split gains anything: more tags, more that comply, or a lower total."""
        best = self.singles[0]
        return self.split.strength != best.strength or (self.compares and self.prices.saving(self.split, best) > 0)


def longest_delivery(bids: Sequence[ProposalResult]) -> float | None:
    weeks = [bid.delivery_weeks for bid in bids if bid.delivery_weeks is not None]
    return max(weeks) if bids and len(weeks) == len(bids) else None


def _quoted(package: PackageReview) -> set[str]:
    return {bid.currency for review in package.reviews for bid in review.proposals if bid.currency}


def prices_of(package: PackageReview) -> Prices:
    used = Counter(review.currency for review in package.reviews if review.currency)
    if not used:
        return Prices(None, {})
    currency = min(used, key=lambda name: (-used[name], name))
    for review in package.reviews:
        rates = {**review.exchange_rates, review.currency: 1.0} if review.currency else {}
        # The currency that the user's rates lead to, where more than one was quoted.
        if (target := review.rates_currency) and target in rates and len(_quoted(package)) > 1:
            return Prices(target, {name: rate / rates[target] for name, rate in rates.items()})
    rates = next(review.exchange_rates for review in package.reviews if review.currency == currency)
    return Prices(currency, {**rates, currency: 1.0})


def lots_of(package: PackageReview) -> dict[str, dict[int, ProposalResult]]:
    """Of a vendor's several offers for a tag, the best placed counts."""
    lots: dict[str, dict[int, ProposalResult]] = {}
    for place, review in enumerate(package.reviews):
        for bid in review.proposals:
            lots.setdefault(bid.vendor, {}).setdefault(place, bid)
    return dict(sorted(lots.items()))


def award_of(package: PackageReview) -> Award:
    prices = prices_of(package)
    compares = not prices.lacking(package)

    def plan(bids: _Lot) -> Plan:
        return Plan(bids, prices.total(list(bids.values())))

    def cost(*bids: ProposalResult) -> float:
        return (prices.total(bids) or math.inf) if compares else 0

    def standing(each: Plan) -> tuple[float, ...]:
        """Vendors that stand equal may cover different tags. Their prices compare over those that they share."""
        equals = (set(other.bids) for other in plans if other.strength == each.strength)
        shared = cost(*(each.bids[place] for place in set.intersection(*equals)))
        merit = sum(bid.merit for bid in each.bids.values())
        return -len(each.bids), -each.compliant, shared, -merit, each.weeks or math.inf

    usable = (
        {place: bid for place, bid in lot.items() if bid.verdict is not Verdict.NON_COMPLIANT}
        for lot in lots_of(package).values()
    )
    plans = [plan(lot) for lot in usable if lot]
    singles, split = sorted(plans, key=standing), {}
    for place in range(len(package.reviews)):
        # Of equals, the better vendor's: a split that gains nothing is only more orders to place.
        if rivals := [each.bids[place] for each in singles if place in each.bids]:
            split[place] = min(rivals, key=lambda bid: (bid.verdict is not Verdict.COMPLIANT, cost(bid)))
    return Award(prices, singles, plan(split), compares)
