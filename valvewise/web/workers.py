"""Worker processes. The engine works one service at a time in a process, and none of it may hold up the server."""

import asyncio
import multiprocessing
import signal
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import ContextVar, copy_context
from multiprocessing import resource_tracker
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.engine.advisor import Advisor
from valvewise.web.refusals import RefusedError
from valvewise.web.settings import Settings

_P = ParamSpec("_P")
_T = TypeVar("_T")
Task = Callable[Concatenate[Advisor, _P], _T]


class Progress(NamedTuple):
    worked: int
    total: int


# Who hears of a task's progress. In a worker it is the server; in the server, whoever sets it before running the task.
listener: ContextVar[Callable[[Progress], object]] = ContextVar("listener", default=lambda _: None)


def _serve(connection: Any) -> None:
    """A worker's life. It ends when the server closes the pipe, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    with suppress(EOFError, OSError):
        advisor = Advisor(*connection.recv())
        listener.set(connection.send)
        while True:
            connection.send(_outcome(advisor, *connection.recv()))


def _outcome(advisor: Advisor, task: Callable[..., Any], arguments: Any, keywords: Any) -> tuple[Any, Exception | None]:
    try:
        return task(advisor, *arguments, **keywords), None
    except (InputError, RefusedError) as error:
        return None, error
    except Exception:
        return None, RuntimeError(traceback.format_exc())


def _hold_ctrl_c() -> None:
    """In this thread, and so in the processes that it starts: they take a second to get as far as ignoring it."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # or starting it would let the signal through again
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


class _Worker:
    """One process, started when it is first needed and again if it has died. One thread calls it at a time."""

    def __init__(self, settings: Settings) -> None:
        self.settings = self._settings = settings  # those to work with, and those that the process has
        self._process: Any = None
        self._connection: Any = None
        self._closed = False

    def _start(self) -> None:
        _hold_ctrl_c()
        context = multiprocessing.get_context("spawn")  # works the same on every system
        self._connection, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        process.start()
        self._process = process
        theirs.close()
        self._settings = self.settings
        self._connection.send((self._settings.catalogs, self._settings.policy))

    def call(self, *order: Any) -> Any:
        """A task whose worker dies is tried once more. One that had already written finds its own change, and stops."""
        if self.settings is not self._settings:
            self._discard()
        for _ in range(2):
            if self._closed:
                break
            try:
                if self._process is None:
                    self._start()
                self._connection.send(order)
                while isinstance(told := self._next_word(), Progress):
                    listener.get()(told)
                value, error = told
            except (EOFError, OSError):
                self._discard()
                continue
            if error:
                raise error
            return value
        if self._closed:
            raise RefusedError(503, "", msg("The server was stopped before it could answer. Start it, and try again."))
        raise RefusedError(503, "", msg("A worker process died, perhaps for lack of memory. Try again, or send less."))

    def _next_word(self) -> Any:
        seconds = self.settings.quotas.task_seconds
        if self._closed:  # while its process was being started
            raise EOFError
        if not self._connection.poll(seconds):
            self._discard()
            message = msg("The work took more than {limit} s, and was stopped. Send less.", limit=seconds)
            raise RefusedError(413, "body", message)
        return self._connection.recv()

    def _discard(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.join()
            self._connection.close()

    def close(self) -> None:
        self._closed = True
        if process := self._process:
            process.kill()


class Workers:
    """`jobs` processes for any work, and one more that long work never takes. Tasks are served in order of arrival."""

    def __init__(self, settings: Settings) -> None:
        self._all = [_Worker(settings) for _ in range(settings.jobs + 1)]
        self._idle = list(self._all)  # a stack: the worker that was used last has its libraries loaded
        self._free, self._free_for_long = asyncio.Semaphore(len(self._all)), asyncio.Semaphore(settings.jobs)
        self._threads = ThreadPoolExecutor(len(self._all))

    def renew(self, settings: Settings) -> None:
        """Each worker starts again with these catalogs and this policy, before its next task."""
        for worker in self._all:
            worker.settings = settings

    async def run(self, task: Task[_P, _T], *arguments: _P.args, **keywords: _P.kwargs) -> _T:
        """`task` is a module's function; it is given the worker's advisor first."""
        return await self._run([self._free], task, arguments, keywords)

    async def run_long(self, task: Task[_P, _T], *arguments: _P.args, **keywords: _P.kwargs) -> _T:
        return await self._run([self._free_for_long, self._free], task, arguments, keywords)

    async def _run(self, permits: list[asyncio.Semaphore], task: Callable[..., _T], *given: Any) -> _T:
        held = []
        try:
            for permit in permits:
                await permit.acquire()
                held.append(permit)
        except asyncio.CancelledError:
            for permit in held:
                permit.release()
            raise
        worker = self._idle.pop()

        def release(done: "asyncio.Future[_T]") -> None:
            self._idle.append(worker)
            for permit in held:
                permit.release()
            if not done.cancelled():
                done.exception()  # or asyncio reports it, where the client has gone

        future: asyncio.Future[_T] = asyncio.get_running_loop().run_in_executor(
            self._threads, copy_context().run, worker.call, task, *given
        )
        future.add_done_callback(release)
        return await asyncio.shield(future)  # the worker is busy until it answers, whether anyone waits or not

    def stop(self) -> None:
        """Every task is refused from now on, those in progress too."""
        for worker in self._all:
            worker.close()

    def close(self) -> None:
        self.stop()
        self._threads.shutdown(cancel_futures=True)
