"""One job on one service, and the results of many as one document."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from valvewise.domain.errors import InputError
from valvewise.domain.explanations import Explanation, Firmness
from valvewise.domain.messages import msg
from valvewise.domain.results import FieldProblem, Selections, ServiceResult
from valvewise.domain.reviews import PackageReview, Review, UnknownBid
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Status
from valvewise.engine.advisor import Advisor
from valvewise.intake.services import InvalidService
from valvewise.jobs.reading import Item

Job = Literal["select", "size", "review"]


class Order(NamedTuple):
    """`with_firmness` also finds how firm a selection's first choice is, which takes longer than the selection."""

    job: Job = "select"
    top: int = 5
    with_firmness: bool = False


class Worked(NamedTuple):
    result: ServiceResult | Review
    firmness: Firmness | None = None


def work_service(advisor: Advisor, order: Order, service: Service, proposals: Sequence[Proposal] = ()) -> Worked:
    """InputError means that the service is impossible."""
    if order.job == "review":
        return Worked(advisor.review(service, proposals))
    if order.job == "size":
        return Worked(advisor.size(service))
    if order.with_firmness:
        from valvewise.engine.decisions import judge

        judged = judge(advisor, service, None, with_firmness=True, top=order.top)
        return Worked(judged.selection, judged.firmness)
    return Worked(advisor.select(service, order.top))


def work_item(advisor: Advisor, item: Item, order: Order) -> Worked:
    """A bad service is a result too: it does not stop the rest."""
    kind = Review if order.job == "review" else ServiceResult
    if isinstance(item.service, InvalidService):
        problems = list(item.service.problems)
    else:
        try:
            return work_service(advisor, order, item.service, item.proposals)
        except InputError as error:
            place = msg("tag {tag}", tag=item.service.tag)
            problems = [each if each.file else each._replace(file=item.file, place=place) for each in error.problems]
    return Worked(kind(tag=item.service.tag, status=Status.INVALID, errors=tuple(map(FieldProblem.of, problems))))


def result_for(advisor: Advisor, item: Item, order: Order) -> tuple[ServiceResult, Firmness | None]:
    """`work_item`, for `select` and `size`."""
    result, firmness = work_item(advisor, item, order)
    assert isinstance(result, ServiceResult)
    return result, firmness


def explain_item(advisor: Advisor, item: Item, candidate: str | None, top: int) -> Explanation:
    """A bad service is `invalid`; a bad question is an error of usage."""
    failure = None
    if isinstance(item.service, Service):
        try:
            return advisor.explain(item.service, candidate, top)
        except InputError as error:
            failure = error
    result, _ = result_for(advisor, item, Order(top=top))
    if failure and not result.errors:
        raise failure
    return Explanation(tag=result.tag, result=result, supports=(), alternative=None, firmness=None)


def selections_of(worked: Iterable[Worked]) -> Selections:
    return Selections(services=tuple(each.result for each in worked if isinstance(each.result, ServiceResult)))


def package_of(worked: Iterable[Worked], unknown_bids: tuple[UnknownBid, ...]) -> PackageReview:
    reviews = tuple(each.result for each in worked if isinstance(each.result, Review))
    return PackageReview(reviews=reviews, unknown_bids=unknown_bids)


def firmness_by_tag(worked: Iterable[Worked]) -> dict[str, Firmness]:
    return {each.result.tag: each.firmness for each in worked if each.firmness}
