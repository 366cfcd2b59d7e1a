"""The engine's front: catalogs and a policy, ready to work services."""

import gc
import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError
from valvewise.domain.explanations import Explanation
from valvewise.domain.messages import msg
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.results import Requirements, ServiceResult
from valvewise.domain.reviews import Review, UnknownBid
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Status
from valvewise.engine import explanation, remedies, review, selection
from valvewise.engine.assessment import assess_valve
from valvewise.engine.conclusions import conclusions_of, requirements_of
from valvewise.engine.inference.expert import expert_for
from valvewise.engine.inference.house import blamed_on, house_rules
from valvewise.engine.inference.loading import thresholds_of
from valvewise.engine.offers import listing_of
from valvewise.engine.run import Context, Run
from valvewise.kb.columns.grid import Job
from valvewise.kb.columns.valve_table import ValveTable
from valvewise.kb.tables.actuators import ActuatorRange
from valvewise.kb.tables.policy import Policy, default_policy

# experta's engines cannot run side by side in one process; use processes for parallel work.
_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def _uncollected() -> Iterator[None]:
    """A run's many short-lived objects would set the garbage collector walking the catalogs, for a sixth of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


class Advisor:
    """Every method raises InputError for a service that is impossible. Safe to share between threads."""

    def __init__(self, catalogs: Iterable[Catalog], policy: Policy | None = None, *, prune: bool = True) -> None:
        self.catalogs = tuple(sorted(catalogs, key=lambda catalog: catalog.name))
        self.policy = policy or default_policy()
        with _ONE_AT_A_TIME:
            expert = expert_for(house_rules(self.policy))
        self._context = Context(
            expert, self.policy, thresholds_of(self.policy), self.catalogs, ActuatorRange(self.catalogs), prune
        )

    @contextmanager
    def working(self) -> Iterator[Context]:
        """The engine, for one caller at a time. NaN stands for "unknown" in its arrays, so NumPy need not warn."""
        with _ONE_AT_A_TIME, _uncollected(), np.errstate(all="ignore"), blamed_on(self.policy.rules):
            yield self._context

    def select(self, service: Service, top: int = 5) -> ServiceResult:
        if top < 1:
            raise InputError.of(msg("{value} is too small. Give at least {least}.", value=top, least=1), field="top")
        with self.working() as context:
            return remedies.with_remedies(context, selection.select(context, resolve(service), top))

    def requirements(self, service: Service) -> Requirements:
        """What the rules conclude from the service alone, with no valve sized: what an enquiry states."""
        with self.working() as context:
            return requirements_of(Run(context, Job.SELECT, ValveTable([]), resolve(service)))

    def size(self, service: Service) -> ServiceResult:
        if service.valve is None:
            raise InputError.of(msg("There is no valve to check. Add a valve block, or use select."), field="valve")
        with self.working() as context:
            process = resolve(service)
            listing = listing_of(service.valve, self.catalogs, process.piping, must_exist=True)
            candidate, run = assess_valve(context, Job.SIZE, listing, process, process, stated=service.valve)
            shared = conclusions_of(run)
        shared["assumptions"] += candidate.assumptions
        status = Status.SELECTED if candidate.acceptable else Status.NO_CANDIDATE
        return ServiceResult(status=status, candidates=(candidate,), considered=1, **shared)

    def review(self, service: Service, proposals: Sequence[Proposal]) -> Review:
        """`proposals` may be a whole package: those for other tags only tell who did not bid this one."""
        tag = tag_key(service.tag)
        own = [proposal for proposal in proposals if tag_key(proposal.tag) == tag]
        not_bid = sorted({proposal.vendor for proposal in proposals} - {proposal.vendor for proposal in own})
        with self.working() as context:
            return review.review(context, resolve(service), own, not_bid)

    def explain(self, service: Service, candidate: str | None = None, top: int = 5) -> Explanation:
        """`candidate` is an id, a style, a trim or a size to ask "why not" about."""
        with self.working() as context:
            return explanation.explain(context, resolve(service), candidate, top)


def tag_key(tag: str) -> str:
    """`FV-001`, `fv 001` and `FV_001` are one tag; `FV-1-11` and `FV-11-1` are two."""
    return " ".join(re.findall(r"\d+|[^\W\d_]+", tag.casefold())) or tag


def unknown_bids(tags: Iterable[str], proposals: Iterable[Proposal]) -> tuple[UnknownBid, ...]:
    known = set(map(tag_key, tags))
    pairs = sorted({(each.vendor, each.tag) for each in proposals if tag_key(each.tag) not in known})
    return tuple(UnknownBid(vendor=vendor, tag=tag) for vendor, tag in pairs)
