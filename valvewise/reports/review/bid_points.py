"""What there is to say to each vendor, numbered once for the tabulation, the register and the vendor's own list."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from valvewise.domain.messages import msg
from valvewise.domain.results import Finding
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.vocabulary import Severity


class Point(NamedTuple):
    """`item` counts only this vendor's points, so it tells nothing of the others. `deviation` is the register's number."""

    review: int  # its place in the package
    tag: str
    vendor: str
    finding: Finding
    item: int
    deviation: int | None

    @property
    def kind(self) -> object:
        return msg("after the order") if self.finding.after_order else self.finding.severity

    @property
    def reference(self) -> str:
        return f"D{self.deviation}" if self.deviation else str(self.item)


def is_ours(finding: Finding, review: Review) -> bool:
    """A finding that stands for the service itself is a question for the buyer, whichever valve is offered."""
    messages = (finding.message, dict(finding.message.arguments).get("finding"))
    return any(each.rule == finding.rule and each.message in messages for each in review.trace)


def for_the_vendor(proposal: ProposalResult, review: Review) -> list[Finding]:
    return [each for each in proposal.findings if each.severity is not Severity.NOTE and not is_ours(each, review)]


def for_us(review: Review) -> list[Finding]:
    return [finding for finding in review.trace if finding.severity is not Severity.NOTE]


def points_of(reviews: Sequence[Review]) -> list[Point]:
    items, register = Counter[str](), count(1)
    points = []
    for place, review in enumerate(reviews):
        for proposal in review.proposals:
            for finding in for_the_vendor(proposal, review):
                items[proposal.vendor] += 1
                number = next(register) if finding.severity is Severity.DEVIATION else None
                points.append(Point(place, review.tag, proposal.vendor, finding, items[proposal.vendor], number))
    return points


def vendors_of(package: PackageReview) -> list[str]:
    bidders = {proposal.vendor for review in package.reviews for proposal in review.proposals}
    absent = {vendor for review in package.reviews for vendor in review.not_bid}
    return sorted(bidders | absent | {bid.vendor for bid in package.unknown_bids})
