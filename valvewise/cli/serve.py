"""`serve`."""

import os
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.output import tell, warner
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Language, Locale, UnitSystem, msg

if TYPE_CHECKING:
    import socket

_USUAL_JOBS = 4
_GRACE_SECONDS = 3


def serve(
    host: Annotated[str, typer.Option("--host", help="Address to listen on; there is no log-in.")] = "127.0.0.1",
    port: Annotated[int, typer.Option("--port", min=0, max=65535, help="0 takes any free port.")] = 8000,
    lang: Annotated[
        Language | None,
        typer.Option("--lang", envvar="VALVEWISE_LANG", case_sensitive=False, help="Default: the browser's language."),
    ] = None,
    units: o.Units = UnitSystem.METRIC,
    policy: o.PolicyFile = None,
    catalog: o.Catalogs = None,
    database: o.Database = None,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", min=1, max=64, metavar="N", help="Processes for long work; one more is kept for short."),
    ] = None,
) -> None:
    """Do the same jobs in a browser, or through a JSON API."""
    import ipaddress
    from contextlib import suppress

    import uvicorn

    from valvewise.jobs.knowledge import Knowledge
    from valvewise.web.app import create_app
    from valvewise.web.settings import Settings

    locale = Locale(lang or Language.EN, units)
    advisor = Knowledge(policy, tuple(catalog or ()), database).advisor(warner(locale))
    jobs = jobs or max(1, min(_USUAL_JOBS, (os.cpu_count() or 1) - 1))
    app = create_app(Settings(advisor.catalogs, advisor.policy, lang, units, jobs))
    with _listening(host, port) as listener:
        address, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(address).is_loopback:
            warning = msg(
                "Other machines can reach this server, and it has no log-in. Put it behind a proxy that has one."
            )
            tell([Problem("--host", warning)], locale, warning=True)
        url = f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"
        print(locale.text(msg("valvewise is at {url} (Ctrl-C stops it)", url=url)), file=sys.stderr, flush=True)
        config = uvicorn.Config(app, log_level="warning", server_header=False, timeout_graceful_shutdown=_GRACE_SECONDS)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(host: str, port: int) -> "socket.socket":
    """Bound here, so that a port in use is a plain message and port 0 can be told to the user."""
    import socket

    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError, TypeError) as error:
        message = msg(
            "The server cannot listen on {host}, port {port} ({detail}). Choose another --port or --host.",
            host=host,
            port=str(port),
            detail=str(getattr(error, "strerror", None) or error).partition(" (while")[0],
        )
        raise InputError.of(message) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
