"""The three jobs as functions."""

import os
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

from valvewise.catalogs.records import Catalog
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import Review
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.jobs.knowledge import advisor_for, open_catalogs
from valvewise.jobs.working import Order, work_service
from valvewise.kb.tables.policy import Policy


def load_catalogs(*names_or_files: str | os.PathLike[str], database: str | None = None) -> tuple[Catalog, ...]:
    """Installed catalogs by name, or catalog files; with no names, all that are installed. Pass them as `catalogs`."""
    return open_catalogs([os.fspath(name) for name in names_or_files], database)


@lru_cache(maxsize=1)
def _installed(*settings: str | None) -> tuple[Catalog, ...]:
    return load_catalogs()


def _result(order: Order, policy: Policy | None, catalogs: Sequence[Catalog] | None, *given: Any) -> Any:
    if catalogs is None:
        catalogs = _installed(os.environ.get("VALVEWISE_DATABASE"), os.environ.get("VALVEWISE_DATA_DIR"))
    return work_service(advisor_for(tuple(catalogs), policy), order, *given).result


def select(
    service: Service, *, top: int = 5, policy: Policy | None = None, catalogs: Sequence[Catalog] | None = None
) -> ServiceResult:
    """Choose and rank valves. Without `catalogs`, the installed ones are read once and kept."""
    return cast(ServiceResult, _result(Order("select", top), policy, catalogs, service))


def size(service: Service, *, policy: Policy | None = None, catalogs: Sequence[Catalog] | None = None) -> ServiceResult:
    """Calculate and check the service's own valve. It is the one candidate, even if it fails."""
    return cast(ServiceResult, _result(Order("size"), policy, catalogs, service))


def review(
    service: Service,
    proposals: Sequence[Proposal],
    *,
    policy: Policy | None = None,
    catalogs: Sequence[Catalog] | None = None,
) -> Review:
    """Check and rank the proposals that bear the service's tag."""
    return cast(Review, _result(Order("review"), policy, catalogs, service, proposals))
