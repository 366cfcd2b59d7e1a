"""Working a list of services, in this process or in several, with the results in the list's order."""

import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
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
_MOST_PROCESSES = 61  # Windows cannot wait on more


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
    jobs = min(jobs, len(items) // _LEAST_FOR_A_PROCESS, _MOST_PROCESSES)
    return _in_processes(items, task, knowledge, jobs) if jobs > 1 else (task(advisor, item) for item in items)


def _in_processes(
    items: Sequence[_I], task: Callable[[Advisor, _I], _T], knowledge: Knowledge, jobs: int
) -> Iterator[_T]:
    from concurrent.futures import Future, ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import get_context

    size = max(1, min(_CHUNK, len(items) // (4 * jobs)))
    pending: deque[Future[list[_T]]] = deque()
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _follow_parent)  # spawning works the same on every system
    try:
        for start in range(0, len(items), size):
            with _ctrl_c_held():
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


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """A process that starts meanwhile holds it too: it takes a second to get as far as ignoring it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_parent() -> None:
    """Ctrl-C is the parent's to handle. If the parent is killed, a worker would wait for work for ever."""
    from multiprocessing import parent_process

    def end_with_it() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_it, daemon=True).start()


@cache
def _advisor(knowledge: Knowledge) -> Advisor:
    advisor = knowledge.advisor()
    gc.freeze()
    return advisor


def _work_chunk(knowledge: Knowledge, task: Callable[[Advisor, _I], _T], items: Sequence[_I]) -> list[_T]:
    return [task(_advisor(knowledge), item) for item in items]
