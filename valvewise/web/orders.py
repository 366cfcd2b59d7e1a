"""A job on some services, in the steps that workers take: read the files, work each service, put the results together.

Services and results pass through the server as pickles made by its own workers, so that it spends no time on them.
"""

import pickle
from collections.abc import Sequence
from typing import NamedTuple

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import ENGLISH, Locale, msg
from valvewise.domain.quantities import Money
from valvewise.domain.results import Selections, Source
from valvewise.domain.reviews import PackageReview, UnknownBid
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor
from valvewise.intake.files.sources import NO_OPTIONS, ReadOptions, Upload
from valvewise.intake.services import InvalidService, read_services
from valvewise.jobs import working
from valvewise.jobs.knowledge import advisor_for, with_values
from valvewise.jobs.reading import Item, read_enquiry, with_missing
from valvewise.jobs.working import Job, Worked
from valvewise.kb.tables.policy import Policy
from valvewise.web.refusals import RefusedError


class Commission(NamedTuple):
    """What a request asks for. With no `policy` or `catalogs`, the server's are used."""

    job: Job = "select"
    locale: Locale = ENGLISH
    top: int = 5
    policy: Policy | None = None
    catalogs: tuple[str, ...] = ()
    with_firmness: bool = False
    exchange_rates: tuple[tuple[str, Money], ...] = ()  # in place of the policy's


class Batch(NamedTuple):
    order: Commission
    items: list[bytes]
    inputs: tuple[Source, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unknown_bids: tuple[UnknownBid, ...] = ()
    missing: tuple[Problem, ...] = ()

    def holding(self, order: Commission, items: Sequence[Item]) -> "Batch":
        return self._replace(order=order, items=[pickle.dumps(item) for item in items])


def read_items(
    services: Sequence[Upload], proposals: Sequence[Upload], options: ReadOptions, most: int
) -> tuple[list[Item], Batch]:
    """The items, and a batch that holds all but them."""
    enquiry = read_enquiry(services, proposals, options)
    items = enquiry.items
    if len(items) > most:
        message = msg(
            "There are {count} services; the limit is {limit}. Split the list, or use the command line.",
            count=len(items),
            limit=most,
        )
        raise RefusedError(413, "services", message)
    return items, Batch(Commission(), [], enquiry.inputs, enquiry.warnings, enquiry.unknown_bids, enquiry.missing)


def read_batch(
    advisor: Advisor,
    order: Commission,
    services: Sequence[Upload],
    proposals: Sequence[Upload],
    options: ReadOptions,
    most: int,
) -> Batch:
    items, batch = read_items(services, proposals, options, most)
    # With several files, a heading that was chosen for one is missing from the others.
    is_one = len(services) + len(proposals) == 1
    warnings = tuple(each for each in batch.warnings if is_one or not each.message.template.startswith("--map"))
    return batch._replace(warnings=warnings).holding(order, items)


def one_service(text: str) -> Service:
    """The service in a service file's text."""
    service = read_services(Upload("service.yaml", text.encode(errors="replace")), NO_OPTIONS).items[0]
    if isinstance(service, InvalidService):
        raise InputError(service.problems)
    return service


def worked(advisor: Advisor, order: Commission, item: Item) -> Worked:
    catalogs = [each for each in advisor.catalogs if not order.catalogs or each.name in order.catalogs]
    if order.policy or order.catalogs:
        advisor = advisor_for(catalogs, order.policy or advisor.policy)
    if order.exchange_rates:
        advisor = advisor_for(catalogs, with_values(advisor.policy, exchange_rates=dict(order.exchange_rates)))
    return working.work_item(advisor, item, working.Order(order.job, order.top, order.with_firmness))


def work_item(advisor: Advisor, order: Commission, item: bytes) -> bytes:
    return pickle.dumps(worked(advisor, order, pickle.loads(item)))


def document_of(batch: Batch, results: Sequence[bytes]) -> tuple[Selections | PackageReview, dict[str, Firmness]]:
    done: list[Worked] = [pickle.loads(each) for each in results]
    if batch.order.job == "review":
        return with_missing(working.package_of(done, batch.unknown_bids), batch.missing), {}
    return working.selections_of(done), working.firmness_by_tag(done)
