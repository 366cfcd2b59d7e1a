"""Working a list of services, in this process or in several, with the results in the list's order."""

import gc
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Protocol, TypeVar

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.engine.advisor import Advisor
from valvewise.jobs.reading import Item

_T = TypeVar("_T")
_I = TypeVar("_I")
Task = Callable[[Advisor, Item], _T]
_CHUNK = 8
# A new process costs as much as dozens of selections.
_LEAST_FOR_A_PROCESS = 4


class Knowledge(Protocol):
    """Whatever gives an advisor, and is small enough to send to another process."""

    def advisor(self, warn: Callable[[Problem], None] = ...) -> Advisor: ...

    def __hash__(self) -> int: ...


def work_all(
    items: Sequence[_I],
    task: Callable[[Advisor, _I], _T],
    knowledge: Knowledge,
    jobs: int,
    warn: Callable[[Problem], None],
) -> Iterator[_T]:
    """`task` runs where the service is worked, so it should return only what is needed: long lists then stay small.

    With several jobs it must be a module's function, or a `functools.partial` of one.
    """
    advisor = knowledge.advisor(warn)
    gc.freeze()  # the catalogs and the list stay to the end; the collector need not walk them again and again
    jobs = min(jobs, len(items) // _LEAST_FOR_A_PROCESS)
    return _in_processes(items, task, knowledge, jobs) if jobs > 1 else (task(advisor, item) for item in items)


def _in_processes(
    items: Sequence[_I], task: Callable[[Advisor, _I], _T], knowledge: Knowledge, jobs: int
) -> Iterator[_T]:
    from concurrent.futures import Future, ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import get_context

    size = max(1, min(_CHUNK, len(items) // (4 * jobs)))
    pending: deque[Future[list[_T]]] = deque()
    # Spawning works the same on every system. Ctrl-C is the parent's to handle.
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        for start in range(0, len(items), size):
            pending.append(pool.submit(_work_chunk, knowledge, task, items[start : start + size]))
            if len(pending) > 4 * jobs:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    except BrokenProcessPool:
        raise InputError.of(
            msg("A worker process died, perhaps for lack of memory. Run again with --jobs 1.")
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@cache
def _advisor(knowledge: Knowledge) -> Advisor:
    advisor = knowledge.advisor()
    gc.freeze()
    return advisor


def _work_chunk(knowledge: Knowledge, task: Callable[[Advisor, _I], _T], items: Sequence[_I]) -> list[_T]:
    return [task(_advisor(knowledge), item) for item in items]
