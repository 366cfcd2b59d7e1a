"""Handing a batch to the workers one service at a time, so that other users' work goes in between."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Callable
from typing import Any, TypeVar, cast

from starlette.requests import ClientDisconnect, Request

from valvewise.engine.advisor import Advisor
from valvewise.web.makers import ChoosingWorkers, makers_of
from valvewise.web.orders import Batch, Commission
from valvewise.web.preferences import is_api, settings_of
from valvewise.web.workers import Workers

_T = TypeVar("_T")
_LARGE_BODY = 50_000  # bytes; more may take seconds to read


def workers_of(request: Request) -> Workers:
    """A page's work keeps to the makers that its user chose on the catalogs page."""
    workers: Workers = request.app.state.workers
    makers = None if is_api(request) else makers_of(request)
    return cast(Workers, ChoosingWorkers(workers, makers)) if makers else workers


def lane(request: Request, *, long: bool) -> Callable[..., Any]:
    workers = workers_of(request)
    return workers.run_long if long else workers.run


def is_long(request: Request, batch: Batch) -> bool:
    return len(batch.items) > settings_of(request).quotas.short_list


def is_large(size: int) -> bool:
    return size > _LARGE_BODY


async def read(request: Request, size: int, task: Callable[..., Batch], *arguments: Any) -> Batch:
    """Have a worker read a request of `size` bytes, and claim a place for it if it is a long list."""
    most = settings_of(request).quotas.services
    batch: Batch = await lane(request, long=is_large(size))(task, *arguments, most)
    if is_long(request, batch):
        request.scope["ticket"].claim_list()
    return batch


async def each_worked(
    request: Request, batch: Batch, task: Callable[[Advisor, Commission, bytes], _T]
) -> AsyncGenerator[_T, None]:
    """In the list's order. The work stops when the client goes away."""
    long = is_long(request, batch)
    run, ahead = lane(request, long=long), settings_of(request).jobs if long else 1
    pending: deque[asyncio.Task[_T]] = deque()
    try:
        for item in batch.items:
            if await request.is_disconnected():
                raise ClientDisconnect
            pending.append(asyncio.create_task(run(task, batch.order, item)))
            if len(pending) >= ahead:
                yield await pending.popleft()
        while pending:
            yield await pending.popleft()
    finally:
        for each in pending:
            each.cancel()
