"""`serve`."""

import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.output import tell, warner
from valvewise.domain.errors import InputError, Problem, cause_of
from valvewise.domain.messages import Language, Locale, Message, UnitSystem, msg

if TYPE_CHECKING:
    import socket

    from valvewise.web.settings import Access

_SHORTEST_TOKEN = 16
_USUAL_JOBS = 4


def serve(
    host: Annotated[
        str, typer.Option("--host", help="Address to listen on. Beyond loopback, projects need a token or a proxy.")
    ] = "127.0.0.1",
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
    token_file: Annotated[
        Path | None,
        typer.Option(
            "--token-file", metavar="FILE", help="Projects need the access token in this file, or in VALVEWISE_TOKEN."
        ),
    ] = None,
    user_header: Annotated[
        str | None,
        typer.Option(
            "--user-header", metavar="NAME", help="Projects need this header, in which a proxy names the user."
        ),
    ] = None,
    trusted_proxy: Annotated[
        list[str] | None,
        typer.Option("--trusted-proxy", metavar="ADDRESS", help="The proxy's address or network; default: loopback."),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", metavar="NAME", help="A name by which users reach projects. Repeatable."),
    ] = None,
) -> None:
    """Do the same jobs in a browser, or through a JSON API, and keep projects."""
    import ipaddress
    from dataclasses import replace

    from valvewise.jobs.knowledge import Knowledge, is_file_name
    from valvewise.web.serving import serve_on
    from valvewise.web.settings import Settings

    locale = Locale(lang or Language.EN, units)
    access = _access(token_file, user_header, trusted_proxy or [], allow_host or [])
    advisor = Knowledge(policy, tuple(catalog or ()), database).advisor(warner(locale))
    jobs = jobs or max(1, min(_USUAL_JOBS, (os.cpu_count() or 1) - 1))
    with _listening(host, port) as listener:
        address, port = listener.getsockname()[:2]
        access = replace(access, exposed=not ipaddress.ip_address(address).is_loopback)
        if access.exposed:
            tell([Problem("--host", each) for each in _exposure(access)], locale, warning=True)
        installed = tuple(name for name in catalog or () if not is_file_name(name))
        settings = Settings(
            advisor.catalogs,
            advisor.policy,
            lang,
            units,
            jobs,
            database=database,
            access=access,
            project_catalogs=installed,
        )
        url = f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"
        print(locale.text(msg("valvewise is at {url} (Ctrl-C stops it)", url=url)), file=sys.stderr, flush=True)
        serve_on(listener, settings)


def _exposure(access: "Access") -> list[Message]:
    if access.is_guarded:
        return [msg("Only projects are guarded, and nothing is encrypted. Put the server behind a proxy with TLS.")]
    return [
        msg("Other machines can reach this server, and it has no log-in. Put it behind a proxy that has one."),
        msg("Projects are off. To keep them, set up --token-file or --user-header."),
    ]


def _access(token_file: Path | None, user_header: str | None, proxies: list[str], hosts: list[str]) -> "Access":
    import ipaddress

    from valvewise.web.settings import Access

    try:
        token = (
            token_file.read_text(encoding="utf-8-sig", errors="replace")
            if token_file
            else os.environ.get("VALVEWISE_TOKEN") or None
        )
    except OSError as error:
        message = msg("The file cannot be read ({detail}). Check its name.", detail=cause_of(error))
        raise InputError.of(message, file=str(token_file)) from None
    if token is not None and not re.fullmatch(rf"[!-~]{{{_SHORTEST_TOKEN},}}", token := token.strip()):
        message = msg(
            "An access token is one word of at least {least} letters, digits or signs. Make a random one.",
            least=_SHORTEST_TOKEN,
        )
        raise InputError.of(message, file=str(token_file or "VALVEWISE_TOKEN"))
    if (proxies or user_header is not None) and not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", user_header or ""):
        raise InputError.of(
            msg("Name the header in which the proxy gives the user, such as X-Forwarded-User."), field="--user-header"
        )
    try:
        networks = tuple(ipaddress.ip_network(each, strict=False) for each in proxies)
    except ValueError:
        raise InputError.of(
            msg("Write an address or a network, such as 10.0.0.5 or 10.0.0.0/24."), field="--trusted-proxy"
        ) from None
    names = tuple(each.lower().rpartition("://")[2].partition("/")[0] for each in hosts if each)
    return Access(False, token, user_header, networks or Access.proxies, names)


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
            detail=cause_of(error) if isinstance(error, OSError) else str(error),
        )
        raise InputError.of(message) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
