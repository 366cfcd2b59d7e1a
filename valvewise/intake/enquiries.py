"""The services of a list, each with its file and its bids, worked so that a bad one does not stop the rest."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import msg
from valvewise.domain.results import FieldProblem, ServiceResult
from valvewise.domain.reviews import Review
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Status
from valvewise.engine.advisor import Advisor, tag_key
from valvewise.intake.proposals import ProposalFile, read_proposals
from valvewise.intake.services import InvalidService
from valvewise.intake.sources import ReadOptions, Source

_Result = TypeVar("_Result", ServiceResult, Review)


class Item(NamedTuple):
    """A service, sound or not. For a review it has its bids, and one other bid of each vendor that left it out."""

    service: Service | InvalidService
    file: str
    proposals: tuple[Proposal, ...] = ()


def read_bids(sources: Iterable[Source], options: ReadOptions) -> tuple[list[Proposal], list[ProposalFile]]:
    """Every problem of every file at once. A vendor is one vendor however its name is capitalised."""
    proposals, files, problems = [], [], list[Problem]()
    spellings: dict[str, str] = {}
    seen: dict[tuple[str, str], str] = {}
    for source in sources:
        try:
            files.append(file := read_proposals(source, options))
        except InputError as error:
            problems += error.problems
            continue
        for proposal in file.proposals:
            vendor = spellings.setdefault(proposal.vendor.casefold(), proposal.vendor)
            if (key := (vendor, tag_key(proposal.tag))) in seen:
                message = msg(
                    '{vendor} also offers {tag} at {place}. Keep one, or name the alternative "{vendor} (2)".'
                )
                problems.append(
                    Problem("tag", message.filled(vendor=vendor, tag=proposal.tag, place=seen[key]), file.name)
                )
            seen[key] = file.name
            proposals.append(proposal.model_copy(update={"vendor": vendor}))
    if problems:
        raise InputError(problems)
    return proposals, files


def with_bids(items: Iterable[Item], proposals: Sequence[Proposal]) -> list[Item]:
    by_tag: dict[str, dict[str, Proposal]] = defaultdict(dict)
    for proposal in proposals:
        by_tag[tag_key(proposal.tag)][proposal.vendor] = proposal
    any_bid = {proposal.vendor: proposal for proposal in proposals}
    return [item._replace(proposals=tuple((any_bid | by_tag[tag_key(item.service.tag)]).values())) for item in items]


def _attempt(item: Item, job: Callable[[Service], _Result], kind: type[_Result]) -> _Result:
    if isinstance(item.service, InvalidService):
        problems = list(item.service.problems)
    else:
        try:
            return job(item.service)
        except InputError as error:
            place = msg("tag {tag}", tag=item.service.tag)
            problems = [each if each.file else each._replace(file=item.file, place=place) for each in error.problems]
    return kind(tag=item.service.tag, status=Status.INVALID, errors=tuple(map(FieldProblem.of, problems)))


def result_for(advisor: Advisor, item: Item, top: int | None) -> ServiceResult:
    """A selection or, without `top`, the check of the service's own valve."""
    return _attempt(item, lambda service: advisor.select(service, top) if top else advisor.size(service), ServiceResult)


def firm_result_for(advisor: Advisor, item: Item, top: int) -> tuple[ServiceResult, Firmness | None]:
    """A selection, and how firm its first choice is."""
    if isinstance(item.service, Service):
        with suppress(InputError):  # `result_for` says where the fault is
            explanation = advisor.explain(item.service, top=top)
            return explanation.result, explanation.firmness
    return result_for(advisor, item, top), None


def review_for(advisor: Advisor, item: Item) -> Review:
    return _attempt(item, lambda service: advisor.review(service, item.proposals), Review)
