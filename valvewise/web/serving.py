"""Running the application until it is stopped, and answering the requests that are then in progress."""

import asyncio
import signal
import socket
from contextlib import suppress
from types import FrameType

import uvicorn

from valvewise.web.app import create_app
from valvewise.web.settings import Settings

_GRACE_SECONDS = 3
_TICK_SECONDS = 0.1


class _Server(uvicorn.Server):
    """uvicorn would cancel what is in progress, which logs a traceback and tells the client nothing."""

    def __init__(self, settings: Settings) -> None:
        self._app, self._grace = create_app(settings), _GRACE_SECONDS
        # Without proxy_headers, a request's address is that of its socket, whatever its headers claim.
        super().__init__(uvicorn.Config(self._app, log_level="warning", server_header=False, proxy_headers=False))

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """A second Ctrl-C ends the grace, and a third the process."""
        if self.should_exit:
            self._grace = 0
            signal.signal(sig, signal.SIG_DFL)
        else:
            super().handle_exit(sig, frame)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        ending = asyncio.create_task(self._end_requests())
        await super().shutdown(sockets)
        ending.cancel()

    async def _end_requests(self) -> None:
        waited = 0.0
        while waited < self._grace:
            waited += await asyncio.sleep(_TICK_SECONDS, _TICK_SECONDS)
        self._app.state.workers.stop()
        await asyncio.sleep(_GRACE_SECONDS)
        for connection in list(self.server_state.connections):  # clients that are slow to send, or to read
            connection.transport.abort()


def serve_on(listener: socket.socket, settings: Settings) -> None:
    with suppress(KeyboardInterrupt):
        _Server(settings).run([listener])
