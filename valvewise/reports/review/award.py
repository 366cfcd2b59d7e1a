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
    def weeks(self) -> float | None:
        return longest_delivery(list(self.bids.values()))


class Award(NamedTuple):
    """`singles` has each vendor that can supply anything, the best first."""

    prices: Prices
    singles: Sequence[Plan]
    split: Plan

    @property
    def splits(self) -> bool:
        """Whether a split gains anything: more tags, more that comply, or a lower total."""
        best = self.singles[0]
        if (len(self.split.bids), self.split.compliant) != (len(best.bids), best.compliant):
            return True
        return self.split.total is not None and best.total is not None and self.split.total < best.total


def longest_delivery(bids: Sequence[ProposalResult]) -> float | None:
    weeks = [bid.delivery_weeks for bid in bids if bid.delivery_weeks is not None]
    return max(weeks) if bids and len(weeks) == len(bids) else None


def prices_of(package: PackageReview) -> Prices:
    used = Counter(review.currency for review in package.reviews if review.currency)
    if not used:
        return Prices(None, {})
    currency = min(used, key=lambda name: (-used[name], name))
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

    def plan(bids: _Lot) -> Plan:
        return Plan(bids, prices.total(list(bids.values())))

    def standing(each: Plan) -> tuple[float, ...]:
        merit = sum(bid.merit for bid in each.bids.values())
        return (
            -len(each.bids),
            -each.compliant,
            (each.total or math.inf) if comparable else 0,
            -merit,
            each.weeks or math.inf,
        )

    usable = [
        {place: bid for place, bid in lot.items() if bid.verdict is not Verdict.NON_COMPLIANT}
        for lot in lots_of(package).values()
    ]
    comparable = all(prices.of(bid) is not None for lot in usable for bid in lot.values() if bid.price is not None)
    singles = sorted((plan(lot) for lot in usable if lot), key=standing)
    split = {}
    for place in range(len(package.reviews)):
        # Of equals, the better vendor's: a split that gains nothing is only more orders to place.
        if rivals := [each.bids[place] for each in singles if place in each.bids]:
            split[place] = min(
                rivals,
                key=lambda bid: (
                    bid.verdict is not Verdict.COMPLIANT,
                    (prices.of(bid) or math.inf) if comparable else 0,
                ),
            )
    return Award(prices, singles, plan(split))
