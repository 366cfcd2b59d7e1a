"""A tag's results as a document tells them: the chosen valve first, and each settled point with who settled it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Outcome, Point, Settlement
from valvewise.domain.results import Candidate, Finding, ServiceResult, Worked
from valvewise.domain.reviews import ProposalResult, Review
from valvewise.domain.vocabulary import Severity, Status, Verdict
from valvewise.reports.render.blocks import Statement
from valvewise.reports.review.bid_points import ACCEPTED, is_ours
from valvewise.reports.wording.labels import joined

# What these rules say is about the first choice, though they say it of the service.
_OF_THE_FIRST_CHOICE = ("actuator.balanced_wins",)


def rating_of(valve: Candidate) -> str:
    """The class and the body material, which read the same in every language."""
    return ", ".join(str(each) for each in (valve.pressure_class, valve.materials.body) if each)


def settlement_text(settlement: Settlement) -> Message:
    if settlement.accepts:
        text = ACCEPTED
    elif settlement.vendor:
        text = msg("The vendor's answer, recorded by {by} on {day}: {text}")
    else:
        text = msg("Answered by {by} on {day}: {text}")
    return text.filled(by=settlement.by, day=settlement.day, text=re.sub(r"(?<=[\w%)])$", ".", settlement.text))


def settled_statement(finding: Finding, settlement: Settlement) -> Statement:
    return Statement.of(finding)._replace(text=joined(" ", finding.message, settlement_text(settlement)), tone="plain")


def deviation_statements(points: Iterable[Point]) -> Iterator[Statement]:
    """Each with what was said to it, and whether anyone has accepted it."""
    for point in points:
        if point.finding.severity is Severity.DEVIATION:
            said = settlement_text(point.settlement) if point.settlement else None
            text = joined(" ", point.finding.message, said, msg("Nobody has accepted this.") if point.is_open else None)
            yield Statement.of(point.finding)._replace(text=text)


def _told(findings: Iterable[Finding], points: Sequence[Point]) -> tuple[Finding, ...]:
    """A settled query or caution becomes a note. An accepted deviation is still a deviation."""

    def told(finding: Finding) -> Finding:
        point = next((each for each in points if each.settlement and each.finding == finding), None)
        if point is None or point.settlement is None:
            return finding
        stays = point.is_open or finding.severity is Severity.DEVIATION
        message = joined(" ", finding.message, settlement_text(point.settlement))
        return finding.model_copy(update={"message": message, "severity": finding.severity if stays else Severity.NOTE})

    return tuple(map(told, findings))


def settled_result(outcome: Outcome) -> ServiceResult:
    """The engineer's valve keeps its rank, which is 0 if the short list lacks it."""
    result, valve, points = outcome.selection, outcome.chosen, outcome.points_of(None)
    changes: dict[str, object] = {"trace": _told(result.trace, points)}
    if outcome.lost:
        changes |= {"candidates": (), "status": Status.NO_CANDIDATE}
    if valve is None:
        return result.model_copy(update=changes)
    others = [each for each in result.candidates if each.rank != valve.rank]
    changes["candidates"] = (valve.model_copy(update={"findings": _told(valve.findings, points)}), *others)
    if valve.rank != 1:
        of_first = result.candidates[0].assumptions if result.candidates else ()
        changes |= {
            "assumptions": (*(each for each in result.assumptions if each not in of_first), *valve.assumptions),
            "trace": _told((each for each in result.trace if each.rule not in _OF_THE_FIRST_CHOICE), points),
            "status": Status.SELECTED,
            "remedies": (),
        }
    return result.model_copy(update=changes)


def settled_review(outcome: Outcome, vendors: Sequence[str] = (), *, only_open: bool = False) -> Review:
    """Verdicts and ranks by what is still open. With `only_open`, as for a vendor's own list, the rest is left out."""
    ours = outcome.points_of(None)
    review = outcome.review or Review(**{name: getattr(outcome.selection, name) for name in Worked.model_fields})
    bids = [_settled_bid(bid, review, outcome.points_of(bid.vendor), ours, only_open) for bid in review.proposals]
    bids.sort(key=lambda bid: list(Verdict).index(bid.verdict))
    acceptable = any(bid.verdict is not Verdict.NON_COMPLIANT for bid in bids)
    return review.model_copy(
        update={
            "status": review.status if review.errors else Status.SELECTED if acceptable else Status.NO_CANDIDATE,
            "proposals": tuple(bid.model_copy(update={"rank": rank}) for rank, bid in enumerate(bids, 1)),
            "not_bid": tuple(vendor for vendor in vendors if all(vendor != bid.vendor for bid in bids)),
            "trace": _told(review.trace, ours),
            "yardstick": outcome.chosen,
        }
    )


def _settled_bid(
    bid: ProposalResult, review: Review, own: Sequence[Point], ours: Sequence[Point], only_open: bool
) -> ProposalResult:
    """What we have settled about the service is settled for every bid; what we accepted of our own valve is not."""
    points = [*own, *(point for point in ours if is_ours(point.finding, review))]
    closed = [point.finding for point in points if not point.is_open]
    left = tuple(finding for finding in bid.findings if finding not in closed)
    severities = {finding.severity for finding in left}
    verdict = Verdict.OPEN_QUERIES if Severity.QUERY in severities else Verdict.COMPLIANT
    return bid.model_copy(
        update={
            "verdict": Verdict.NON_COMPLIANT if Severity.DEVIATION in severities else verdict,
            "findings": _told(left if only_open else bid.findings, points),
        }
    )
