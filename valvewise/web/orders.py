"""A job on some services, in the steps that workers take: read the files, work each service, put the results together.

Services and results pass through the server as pickles made by its own workers, so that it spends no time on them.
"""

import pickle
from collections.abc import Sequence
from typing import Literal, NamedTuple

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import ENGLISH, Locale, msg
from valvewise.domain.results import Selections, ServiceResult, Source
from valvewise.domain.reviews import PackageReview, Review, UnknownBid
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor, unknown_bids
from valvewise.intake.enquiries import Item, firm_result_for, read_bids, result_for, review_for, with_bids
from valvewise.intake.proposals import ProposalFile
from valvewise.intake.services import InvalidService, ServiceFile, read_services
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
    files, problems = [], list[Problem]()
    for upload in services:
        try:
            files.append(read_services(upload, options))
        except InputError as error:
            problems += error.problems
    try:
        bids, bid_files = read_bids(proposals, options)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    items = [Item(service, file.name) for file in files for service in file.items]
    if len(items) > most:
        message = msg(
            "There are {count} services; the limit is {limit}. Split the list, or use the command line.",
            count=len(items),
            limit=most,
        )
        raise RefusedError(413, "services", message)
    read: list[ServiceFile | ProposalFile] = [*files, *bid_files]
    inputs = tuple(Source(name=file.name, sha256=file.sha256) for file in read)
    warnings = tuple(warning for file in read for warning in file.warnings)
    unknown = unknown_bids((item.service.tag for item in items), bids)
    return with_bids(items, bids), Batch(Order(), [], inputs, warnings, unknown)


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
    if order.job == "review":
        return Worked(review_for(advisor, item))
    if order.job == "select" and order.with_firmness:
        return Worked(*firm_result_for(advisor, item, order.top))
    return Worked(result_for(advisor, item, order.top if order.job == "select" else None))


def work_item(advisor: Advisor, order: Order, item: bytes) -> bytes:
    return pickle.dumps(worked(advisor, order, pickle.loads(item)))


def document_of(batch: Batch, results: Sequence[bytes]) -> tuple[Selections | PackageReview, dict[str, Firmness]]:
    done: list[Worked] = [pickle.loads(each) for each in results]
    firmness = {each.result.tag: each.firmness for each in done if each.firmness}
    if batch.order.job == "review":
        reviews = tuple(each.result for each in done if isinstance(each.result, Review))
        return PackageReview(reviews=reviews, unknown_bids=batch.unknown_bids), firmness
    return Selections(services=tuple(each.result for each in done if isinstance(each.result, ServiceResult))), firmness
