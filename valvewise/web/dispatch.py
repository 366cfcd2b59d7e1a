"""Handing work to the workers, a batch one service at a time, and telling a page how far it has come."""

import asyncio
import json
import logging
from collections import deque
from collections.abc import AsyncGenerator, AsyncIterator, Awaitable, Callable
from typing import Any, TypeVar, cast

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response, StreamingResponse

from valvewise.domain.errors import InputError
from valvewise.engine.advisor import Advisor
from valvewise.web.makers import ChoosingWorkers, makers_of
from valvewise.web.orders import Batch, Commission
from valvewise.web.preferences import is_api, locale_of, settings_of
from valvewise.web.refusals import OUR_FAULT, RefusedError, errors_of, status_of
from valvewise.web.workers import Progress, Workers, listener

_T = TypeVar("_T")
EVENTS = "application/x-ndjson"
_LARGE_BODY = 50_000  # bytes; more may take seconds to read
_running: set["asyncio.Task[Any]"] = set()  # the event loop does not keep a task that nobody waits for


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


def stream(request: Request, events: AsyncIterator[dict[str, Any]]) -> Response:
    """A line of JSON for each event, so that the page can show progress with nothing kept on the server."""

    async def lines() -> AsyncIterator[str]:
        try:
            async for event in events:
                yield json.dumps(event) + "\n"
            yield '{"done": true}\n'
        except (InputError, RefusedError) as error:
            yield json.dumps(errors_of(error.problems, locale_of(request)) | {"status": status_of(error)}) + "\n"
        except ClientDisconnect:
            return
        except Exception:
            logging.getLogger("uvicorn.error").exception("A request failed.")
            yield json.dumps(errors_of([OUR_FAULT], locale_of(request))) + "\n"

    return StreamingResponse(lines(), media_type=EVENTS, headers={"X-Accel-Buffering": "no"})


async def with_progress(work: Callable[[], Awaitable[dict[str, Any]]]) -> AsyncIterator[dict[str, Any]]:
    """The progress of one task, and then its answer. It runs to its end even if the client goes away."""
    loop, told = asyncio.get_running_loop(), asyncio.Queue[Progress | None]()

    async def heard() -> dict[str, Any]:
        listener.set(lambda progress: loop.call_soon_threadsafe(told.put_nowait, progress))
        return await work()

    def ended(task: "asyncio.Task[Any]") -> None:
        _running.discard(task)
        told.put_nowait(None)
        if not task.cancelled():
            task.exception()  # or asyncio reports it, where the client has gone

    _running.add(task := asyncio.create_task(heard()))
    task.add_done_callback(ended)
    while progress := await told.get():
        yield progress._asdict()
    yield {"answer": task.result()}
