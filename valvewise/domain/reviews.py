"""What `review` returns."""

from typing import Annotated

from pydantic import Field, PlainValidator

from valvewise.domain.results import SCHEMA_VERSION, Candidate, CaseResult, Finding, MaybeReal, Real, Result, Worked
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Verdict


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
    proposal: Annotated[Proposal, PlainValidator(lambda value: value)] = Field(exclude=True)


class Review(Worked):
    """The answer of `review` for one service. `yardstick` is our own first choice."""

    proposals: tuple[ProposalResult, ...] = ()
    not_bid: tuple[str, ...] = ()  # vendors of the package that did not bid this tag
    currency: str | None = None
    yardstick: Candidate | None = None

    @property
    def acceptable(self) -> bool:
        return any(proposal.verdict is not Verdict.NON_COMPLIANT for proposal in self.proposals)


class UnknownBid(Result):
    vendor: str
    tag: str


class PackageReview(Result):
    schema_version: int = SCHEMA_VERSION
    reviews: tuple[Review, ...]
    unknown_bids: tuple[UnknownBid, ...] = ()
