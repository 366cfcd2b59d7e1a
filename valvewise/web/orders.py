"""A job on some services, in the steps that workers take: read the files, work each service, put the results together.

Services and results pass through the server as pickles made by its own workers, so that it spends no time on them.
"""

import pickle
from collections.abc import Sequence
from typing import Literal, NamedTuple

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import ENGLISH, Locale, msg
from valvewise.domain.results import (
    FieldProblem,
    PackageReview,
    Review,
    Selections,
    ServiceResult,
    Source,
    UnknownBid,
    invalid_service,
)
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Status
from valvewise.engine.advisor import Advisor, tag_key, unknown_bids
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import InvalidService, read_services
from valvewise.intake.sources import NO_OPTIONS, ReadOptions, Upload
from valvewise.kb.policy import Policy
from valvewise.web.refusals import RefusedError

Job = Literal["select", "size", "review"]


class Order(NamedTuple):
    """With no `policy` or `catalogs`, the server's are used."""

    job: Job = "select"
    locale: Locale = ENGLISH
    top: int = 5
    policy: Policy | None = None
    catalogs: tuple[str, ...] = ()
    with_firmness: bool = False


class Item(NamedTuple):
    service: Service | InvalidService
    file: str
    proposals: tuple[Proposal, ...] = ()


class Worked(NamedTuple):
    result: ServiceResult | Review
    firmness: Firmness | None = None


class Batch(NamedTuple):
    order: Order
    items: list[bytes]
    inputs: tuple[Source, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unknown_bids: tuple[UnknownBid, ...] = ()


def read_items(
    services: Sequence[Upload], proposals: Sequence[Upload], options: ReadOptions, most: int
) -> tuple[list[Item], Batch]:
    """The items, and a batch that holds all but them. Every file that cannot be read is reported at once."""
    items: list[Item] = []
    bids: list[Proposal] = []
    inputs, warnings, problems = list[Source](), list[Problem](), list[Problem]()
    for place, upload in enumerate((*services, *proposals)):
        try:
            if place < len(services):
                file = read_services(upload, options)
                items += [Item(service, file.name) for service in file.items]
                found, digest = file.warnings, file.sha256
            else:
                offers = read_proposals(upload, options)
                bids += offers.proposals
                found, digest = offers.warnings, offers.sha256
        except InputError as error:
            problems += error.problems
            continue
        inputs.append(Source(name=upload.name, sha256=digest))
        warnings += found
    if problems:
        raise InputError(problems)
    if len(items) > most:
        message = msg(
            "There are {count} services; the limit is {limit}. Split the list, or use the command line.",
            count=len(items),
            limit=most,
        )
        raise RefusedError(413, "services", message)
    spellings = {bid.vendor.casefold(): bid.vendor for bid in reversed(bids)}
    bids = [bid.model_copy(update={"vendor": spellings[bid.vendor.casefold()]}) for bid in bids]
    unknown = unknown_bids((item.service.tag for item in items), bids)
    return _with_bids(items, bids), Batch(Order(), [], tuple(inputs), tuple(warnings), unknown)


def _with_bids(items: list[Item], bids: list[Proposal]) -> list[Item]:
    """Each service takes its own bids, and one bid of each vendor that did not bid it, which is how that is told."""
    by_tag: dict[str, dict[str, Proposal]] = {}
    for bid in bids:
        if by_tag.setdefault(tag_key(bid.tag), {}).setdefault(bid.vendor, bid) is not bid:
            message = msg("{vendor} offers {tag} twice. Keep one of the offers.", vendor=bid.vendor, tag=bid.tag)
            raise InputError.of(message, field="proposals")
    any_bid = {bid.vendor: bid for bid in bids}
    return [
        item._replace(proposals=(*(any_bid | by_tag.get(tag_key(item.service.tag), {})).values(),)) for item in items
    ]


def read_batch(
    advisor: Advisor,
    order: Order,
    services: Sequence[Upload],
    proposals: Sequence[Upload],
    options: ReadOptions,
    most: int,
) -> Batch:
    items, batch = read_items(services, proposals, options, most)
    return batch._replace(order=order, items=[pickle.dumps(item) for item in items])


def one_service(text: str) -> Service:
    """The service in a service file's text."""
    service = read_services(Upload("service.yaml", text.encode(errors="replace")), NO_OPTIONS).items[0]
    if isinstance(service, InvalidService):
        raise InputError(service.problems)
    return service


def worked(advisor: Advisor, order: Order, item: Item) -> Worked:
    """A bad service is a result too: it does not stop the rest."""
    if order.policy or order.catalogs:
        catalogs = [each for each in advisor.catalogs if not order.catalogs or each.name in order.catalogs]
        advisor = Advisor(catalogs, order.policy or advisor.policy)
    service = item.service
    if isinstance(service, InvalidService):
        return _invalid(order, service.tag, service.problems)
    try:
        if order.job == "review":
            return Worked(advisor.review(service, item.proposals))
        if order.job == "size":
            return Worked(advisor.size(service))
        if order.with_firmness:
            explanation = advisor.explain(service, None, order.top)
            return Worked(explanation.result, explanation.firmness)
        return Worked(advisor.select(service, order.top))
    except InputError as error:
        place = msg("tag {tag}", tag=service.tag)
        located = [each if each.file else each._replace(file=item.file, place=place) for each in error.problems]
        return _invalid(order, service.tag, located)


def _invalid(order: Order, tag: str, problems: Sequence[Problem]) -> Worked:
    if order.job == "review":
        return Worked(Review(tag=tag, status=Status.INVALID, errors=tuple(map(FieldProblem.of, problems))))
    return Worked(invalid_service(tag, problems))


def work_item(advisor: Advisor, order: Order, item: bytes) -> bytes:
    return pickle.dumps(worked(advisor, order, pickle.loads(item)))


def document_of(batch: Batch, results: Sequence[bytes]) -> tuple[Selections | PackageReview, dict[str, Firmness]]:
    done: list[Worked] = [pickle.loads(each) for each in results]
    firmness = {each.result.tag: each.firmness for each in done if each.firmness}
    if batch.order.job == "review":
        reviews = tuple(each.result for each in done if isinstance(each.result, Review))
        return PackageReview(reviews=reviews, unknown_bids=batch.unknown_bids), firmness
    return Selections(services=tuple(each.result for each in done if isinstance(each.result, ServiceResult))), firmness
