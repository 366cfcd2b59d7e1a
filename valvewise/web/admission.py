"""The quotas on a request's size and on the work in progress, and the headers that every answer carries."""

import asyncio
import math
from contextlib import suppress

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from valvewise.domain.messages import msg
from valvewise.intake.files.caps import MEGABYTE
from valvewise.web.access import admitted
from valvewise.web.preferences import locale_of
from valvewise.web.refusals import RefusedError, refusal
from valvewise.web.settings import Settings

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}
_DRAIN_SECONDS = 5


class Ticket:
    """A request's place in the server."""

    def __init__(self, admission: "Admission") -> None:
        self._admission = admission
        self.is_list = False

    def claim_list(self) -> None:
        limit = self._admission.quotas.lists
        if sum(ticket.is_list for ticket in self._admission.tickets) >= limit:
            message = msg(
                "The server is working {limit} long lists, which is its limit. Try again shortly.", limit=limit
            )
            raise RefusedError(429, "services", message)
        self.is_list = True


class Admission:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.quotas = app, settings.quotas
        self.tickets: set[Ticket] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                headers.setdefault("Cache-Control", "no-store" if scope["method"] == "POST" else "no-cache")
            await send(message)

        if scope["type"] != "http" or scope["method"] != "POST":
            return await self.app(scope, receive, send_with_headers)
        ticket = scope["ticket"] = Ticket(self)
        try:
            body = await self._admit(ticket, scope, receive)
            waiting: list[Message] = [{"type": "http.request", "body": body, "more_body": False}]

            async def replay() -> Message:
                return waiting.pop() if waiting else await receive()

            if body is not None:
                await self.app(scope, replay, send_with_headers)
        except RefusedError as error:
            self.tickets.discard(ticket)
            request = Request(scope)
            await refusal(request, error.status, error.problems, locale_of(request))(scope, receive, send_with_headers)
        finally:
            self.tickets.discard(ticket)

    async def _admit(self, ticket: Ticket, scope: Scope, receive: Receive) -> bytes | None:
        """The body, or None if the client has gone."""
        quotas, headers = self.quotas, Headers(scope=scope)
        most, message = quotas.body_bytes, msg("The request is larger than the limit of {limit} MB. Split it.")
        if _restores(scope):
            most = quotas.archive_bytes
            message = msg("The file is larger than {limit} MB. Restore it with: valvewise project restore FILE")
        too_large = RefusedError(413, "body", message.filled(limit=most / MEGABYTE))
        busy = RefusedError(
            429,
            "body",
            msg(
                "The server is working {limit} requests, which is its limit. Try again shortly.", limit=quotas.requests
            ),
        )
        declared = int(length) if (length := headers.get("content-length", "")).isdecimal() else 0
        seconds = quotas.body_seconds * max(1, math.ceil(declared / quotas.body_bytes))
        error = too_large if declared > most else None
        if error := error or (busy if len(self.tickets) >= quotas.requests else None):
            if "expect" not in headers:
                await _drain(receive)
            raise error
        self.tickets.add(ticket)
        body = bytearray()
        try:
            async with asyncio.timeout(seconds):
                while (part := await receive())["type"] == "http.request":
                    body += part.get("body", b"")
                    try:
                        if len(body) > most:
                            raise too_large
                        if len(body) > quotas.body_bytes and not ticket.is_list:
                            ticket.claim_list()
                    except RefusedError:
                        if part.get("more_body"):
                            await _drain(receive)
                        raise
                    if not part.get("more_body"):
                        return bytes(body)
        except TimeoutError:
            slow = msg("The request did not arrive within {limit} s. Send it again.", limit=seconds)
            raise RefusedError(408, "body", slow) from None
        return None


def _restores(scope: Scope) -> bool:
    if scope["path"].endswith("/ui/project/restore"):
        with suppress(RefusedError):
            admitted(Request(scope))
            return True
    return False


async def _drain(receive: Receive) -> None:
    """A client that is still sending would see a broken connection, and not the reason for it."""
    with suppress(TimeoutError):
        async with asyncio.timeout(_DRAIN_SECONDS):
            while (await receive()).get("more_body"):
                pass
