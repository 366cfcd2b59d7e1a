"""What there is to say to each vendor, numbered once for the tabulation, the register and the vendor's own list."""

from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from itertools import count
from typing import NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.domain.results import Finding
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.reports.wording.labels import joined

ACCEPTED = msg("Accepted by {by} on {day}: {text}")
# Rules whose findings are one question, whatever their figures: the question's name, and an argument that they all have.
_ONE_QUESTION = {
    "claim.cv": ("cv", "case"),
    "claim.cause": ("cv", "case"),
    "claim.other_data": ("cv", "case"),
    "claim.travel": ("travel", "case"),
    "claim.noise": ("noise", "case"),
    "actuator.offered": ("output", "supply"),
}


class Group(IntEnum):
    """The parts of a vendor's list. What was accepted is not put to the vendor, so it takes the last numbers."""

    DEVIATION, QUERY, CAUTION, AFTER_ORDER, ACCEPTED = range(5)


class Point(NamedTuple):
    """`item` is its line in this vendor's list, which tags may share, and tells nothing of the other vendors.

    `deviation` is the register's number.
    """

    review: int  # its place in the package
    tag: str
    vendor: str
    finding: Finding
    item: int
    deviation: int | None

    @property
    def group(self) -> Group:
        if self.finding.severity is Severity.DEVIATION:
            said = (each for _, each in self.finding.message.arguments if isinstance(each, Message))
            return Group.ACCEPTED if any(each.template == ACCEPTED.template for each in said) else Group.DEVIATION
        if self.finding.after_order:
            return Group.AFTER_ORDER
        return Group.QUERY if self.finding.severity is Severity.QUERY else Group.CAUTION

    @property
    def kind(self) -> object:
        return msg("after the order") if self.finding.after_order else self.finding.severity

    @property
    def reference(self) -> str:
        return f"D{self.deviation}" if self.deviation else str(self.item)

    @property
    def question(self) -> str | None:
        """The name of the one question that it is part of."""
        name, argument = _ONE_QUESTION.get(self.finding.rule, (None, None))
        return name if argument in dict(self.finding.message.arguments) else None


def would_fail(finding: Finding) -> bool:
    """Whether it is a query, and no deviation, only because our figure rests on typical values."""
    arguments = dict(finding.message.arguments)
    said = arguments["p0"].arguments if isinstance(arguments.get("p0"), Message) else ()  # before a vendor's answer
    return finding.severity is Severity.QUERY and {*arguments, *dict(said)} >= {"finding", "fields"}


def is_ours(finding: Finding, review: Review) -> bool:
    """A finding that stands for the service itself is a question for the buyer, whichever valve is offered."""
    messages = (finding.message, dict(finding.message.arguments).get("finding"))
    return any(each.rule == finding.rule and each.message in messages for each in review.trace)


def for_the_vendor(proposal: ProposalResult, review: Review) -> list[Finding]:
    return [each for each in proposal.findings if each.severity is not Severity.NOTE and not is_ours(each, review)]


def for_us(review: Review) -> list[Finding]:
    return [finding for finding in review.trace if finding.severity is not Severity.NOTE]


def points_of(reviews: Sequence[Review]) -> list[Point]:
    """In the package's order. A vendor's items run by group, and in a group by topic."""
    register = count(1)
    points = [
        Point(place, review.tag, bid.vendor, each, 0, next(register) if each.severity is Severity.DEVIATION else None)
        for place, review in enumerate(reviews)
        for bid in review.proposals
        for each in for_the_vendor(bid, review)
    ]
    items, topics = defaultdict[str, dict[object, int]](dict), list(Topic)

    def order(place: int) -> tuple[int, int]:
        point = points[place]
        return point.group, 0 if point.deviation else topics.index(point.finding.topic)

    for place in sorted(range(len(points)), key=order):
        own = items[points[place].vendor]
        points[place] = points[place]._replace(item=own.setdefault(_line_of(points[place]), len(own) + 1))
    return points


def _line_of(point: Point) -> object:
    if point.question is None:
        return point.group, str(point.finding.message)
    arguments = dict(point.finding.message.arguments)
    return point.group, point.question, str(joined(" ", arguments.get("what"), arguments.get("supply")))


def by_review(points: Sequence[Point]) -> dict[int, list[Point]]:
    grouped = defaultdict(list)
    for point in points:
        grouped[point.review].append(point)
    return grouped


def references(points: Sequence[Point]) -> str:
    return ", ".join(dict.fromkeys(each.reference for each in sorted(points, key=lambda it: it.deviation or it.item)))


def main_points(findings: Sequence[Finding]) -> Message | None:
    """What a bid's findings are about, in a line or two."""
    kinds = {
        Severity.DEVIATION: msg("Deviations ({count}): {topics}."),
        Severity.QUERY: msg("Queries ({count}): {topics}."),
        Severity.CAUTION: msg("Cautions ({count}): {topics}."),
    }
    said = [
        text.filled(count=len(topics), topics=tuple(dict.fromkeys(topics)))
        for severity, text in kinds.items()
        if (topics := [each.topic for each in findings if each.severity is severity and not each.after_order])
    ]
    if later := sum(each.after_order for each in findings):
        said.append(msg("Details for after the order: {count}.", count=later))
    return joined(" ", *said) if said else None


def vendors_of(package: PackageReview) -> list[str]:
    bidders = {proposal.vendor for review in package.reviews for proposal in review.proposals}
    absent = {vendor for review in package.reviews for vendor in review.not_bid}
    return sorted(bidders | absent | {bid.vendor for bid in package.unknown_bids})
