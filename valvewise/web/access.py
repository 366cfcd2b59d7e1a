"""Who may see and change what the server stores. The stateless pages and the API need none of this."""

import hashlib
import hmac
import ipaddress
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from starlette.requests import Request

from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_text
from valvewise.web.preferences import settings_of
from valvewise.web.refusals import RefusedError
from valvewise.web.settings import Access

TOKEN_COOKIE, NAME_COOKIE = "valvewise_access", "valvewise_user"
UNAUTHORIZED, FORBIDDEN = 401, 403
_ADDED_BY_PROXIES = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via")
_OFF = msg(
    "Projects are off, because other machines can reach this server and it has no access token or trusted proxy. See valvewise serve --help."
)


def admitted(request: Request) -> str | None:
    """Refuse the request, or give the user's name where one is known. Every route that stores or shows stored work calls it."""
    access = settings_of(request).access
    check_place(request)
    if name := vouched_for(request):
        return name
    if access.is_guarded and not _has_token(request, access):
        if access.token:
            raise RefusedError(
                UNAUTHORIZED, "token", msg("This server needs its access token. Enter it on the projects page.")
            )
        raise RefusedError(FORBIDDEN, "user", msg("Projects are open only through the proxy, which names the user."))
    # A token names nobody, and the server's own user is not the visitor.
    return read_text(unquote(request.cookies.get(NAME_COOKIE, ""))) or ("token" if access.token else None)


def check_place(request: Request) -> None:
    """The request must be meant for this server, and come from none but its own pages."""
    access, headers = settings_of(request).access, request.headers
    if not access.is_guarded and (access.exposed or any(name in headers for name in _ADDED_BY_PROXIES)):
        raise RefusedError(FORBIDDEN, "host", _OFF)
    host = headers.get("host", "").lower()
    if not _is_ours(host, request, access):
        message = msg(
            'This server does not keep projects under the name "{host}". Start it with --allow-host.', host=host[:80]
        )
        raise RefusedError(FORBIDDEN, "host", message)
    origin = headers.get("origin", "").lower()
    ours = [f"{scheme}://{each}" for scheme in ("http", "https") for each in (host, *access.hosts)]
    from_elsewhere = headers.get("sec-fetch-site", "none") not in ("same-origin", "none")
    if (origin and origin not in ours) or (from_elsewhere and request.method not in ("GET", "HEAD")):
        raise RefusedError(FORBIDDEN, "origin", msg("The request came from another site's page, and was refused."))


def vouched_for(request: Request) -> str | None:
    """The user whom a trusted proxy names. From anywhere else the header is only a claim."""
    access = settings_of(request).access
    names = request.headers.getlist(access.user_header) if access.user_header else []
    with suppress(ValueError):
        peer = ipaddress.ip_address(request.client.host if request.client else "")
        if len(names) == 1 and any(peer in network for network in access.proxies):
            return read_text(names[0].encode("latin-1").decode(errors="replace")) or None
    return None


def pass_for(token: str) -> str:
    """What a browser keeps in place of the token."""
    return hmac.new(token.encode(errors="replace"), b"valvewise browser", hashlib.sha256).hexdigest()


def is_the_token(given: str, access: Access) -> bool:
    return access.token is not None and hmac.compare_digest(pass_for(given.strip()), pass_for(access.token))


def _has_token(request: Request, access: Access) -> bool:
    scheme, _, given = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer" and is_the_token(given, access):
        return True
    kept = request.cookies.get(TOKEN_COOKIE, "").encode(errors="replace")
    return access.token is not None and hmac.compare_digest(kept, pass_for(access.token).encode())


def _is_ours(host: str, request: Request, access: Access) -> bool:
    """A name that somebody else controls can be made to point at this machine, so none counts unless it is listed."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return False
    if "@" in host or "/" in host:
        return False
    if host in access.hosts or name in ("localhost", *access.hosts):
        return True
    with suppress(ValueError):
        address = ipaddress.ip_address(name)
        return address.is_loopback or address == ipaddress.ip_address((request.scope.get("server") or ("",))[0])
    return False
