"""What `review` returns."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field, PlainValidator, computed_field

from valvewise.domain.results import (
    SCHEMA_VERSION,
    Candidate,
    CaseResult,
    FieldProblem,
    Finding,
    MaybeReal,
    Real,
    Result,
    Shown,
    Worked,
)
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Verdict


class Wording(Result):
    """A vendor's own words for a field, and what they were taken to mean."""

    field: str
    text: str
    understood: Shown


class ProposalResult(Result):
    """`offer` is the offered valve as we worked it; its `assumptions` say which figures are typical, not offered."""

    vendor: str
    rank: int
    verdict: Verdict
    cases: tuple[CaseResult, ...]
    findings: tuple[Finding, ...]
    merit: Real
    price: MaybeReal = None
    currency: str | None = None
    compared_price: MaybeReal = None  # in the review's `currency`; None where there is no rate
    delivery_weeks: MaybeReal = None
    offer: Candidate | None = None
    as_written: tuple[Wording, ...] = ()
    notes: dict[str, str] = Field(default_factory=dict)
    proposal: Annotated[Proposal, PlainValidator(lambda value: value)] = Field(exclude=True)


class Review(Worked):
    """The answer of `review` for one service. `yardstick` is our own first choice."""

    proposals: tuple[ProposalResult, ...] = ()
    not_bid: tuple[str, ...] = ()  # vendors of the package that did not bid this tag
    currency: str | None = None
    yardstick: Candidate | None = None
    exchange_rates: dict[str, float] = Field(default_factory=dict)  # what one of each is worth in `currency`
    rates_currency: str | None = None  # the one currency that the user's rates are given in

    @property
    def acceptable(self) -> bool:
        return any(proposal.verdict is not Verdict.NON_COMPLIANT for proposal in self.proposals)


class UnknownBid(Result):
    vendor: str
    tag: str


class VendorSummary(Result):
    """A vendor's bids over the package. Its prices, in the quantities quoted, add up only if they are in one currency."""

    vendor: str
    tags_bid: int
    compliant: int
    open_queries: int
    non_compliant: int
    tags_priced: int
    total_price: float | None = None
    currency: str | None = None


def _summary(vendor: str, bids: Sequence[ProposalResult]) -> VendorSummary:
    prices = [bid.proposal.price.amount * (bid.proposal.quantity or 1) for bid in bids if bid.proposal.price]
    currencies = {bid.currency for bid in bids if bid.price is not None}
    return VendorSummary(
        vendor=vendor,
        tags_bid=len(bids),
        tags_priced=len(prices),
        total_price=round(sum(prices), 2) if len(currencies) == 1 else None,
        currency=currencies.pop() if len(currencies) == 1 else None,
        **{verdict.value: sum(bid.verdict is verdict for bid in bids) for verdict in Verdict},
    )


class PackageReview(Result):
    """`missing` has the files, and the bids within a file, that could not be read: the comparison lacks them."""

    schema_version: int = SCHEMA_VERSION
    reviews: tuple[Review, ...]
    unknown_bids: tuple[UnknownBid, ...] = ()
    missing: tuple[FieldProblem, ...] = ()

    @computed_field  # type: ignore[prop-decorator]
    @property
    def vendors(self) -> tuple[VendorSummary, ...]:
        by_vendor: dict[str, list[ProposalResult]] = {}
        for review in self.reviews:
            for bid in review.proposals:
                by_vendor.setdefault(bid.vendor, []).append(bid)
        return tuple(_summary(vendor, bids) for vendor, bids in sorted(by_vendor.items()))
