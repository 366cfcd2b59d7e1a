"""Whose valves a browser's selections rank: its user's choice, kept in a cookie. The API has `policy` for that."""

from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from valvewise.domain.quantities import read_text
from valvewise.engine.advisor import Advisor
from valvewise.jobs.knowledge import advisor_for, with_makers
from valvewise.web.preferences import YEAR
from valvewise.web.workers import Workers

COOKIE = "valvewise_makers"
_MOST_MAKERS, _LONGEST_NAME = 30, 80


class Makers(NamedTuple):
    neutral: bool
    approved: tuple[str, ...]

    @property
    def rank(self) -> str:
        """The choice, as the form names it."""
        return "neutral" if self.neutral else "some" if self.approved else "all"


def _chosen(query: QueryParams) -> Makers:
    """With "some" and no maker ticked, no maker is left: that is a neutral selection."""
    names = (read_text(name)[:_LONGEST_NAME] for name in query.getlist("maker")[:_MOST_MAKERS])
    approved = tuple(dict.fromkeys(filter(None, names))) if query.get("rank") == "some" else ()
    return Makers(query.get("rank") != "all" and not approved, approved)


def remembered(request: Request) -> Response:
    """The answer to the catalog page's form."""
    makers, response = _chosen(request.query_params), RedirectResponse("catalogs", 303)
    value = urlencode([("rank", makers.rank), *(("maker", name) for name in makers.approved)])
    response.set_cookie(COOKIE, value, YEAR, httponly=True, samesite="lax")
    return response


def makers_of(request: Request) -> Makers | None:
    """None where the user has made no choice, and the server's policy holds."""
    query = QueryParams(parse_qsl(request.cookies.get(COOKIE, "")))
    return _chosen(query) if query.get("rank") in ("all", "some", "neutral") else None


def _with_choice(advisor: Advisor, makers: Makers, task: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    return task(advisor_for(advisor.catalogs, with_makers(advisor.policy, *makers)), *arguments, **keywords)


class ChoosingWorkers(NamedTuple):
    """The workers, giving each task an advisor that keeps to the user's choice."""

    workers: Workers
    makers: Makers

    async def run(self, task: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        return await self.workers.run(_with_choice, self.makers, task, *arguments, **keywords)

    async def run_long(self, task: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        return await self.workers.run_long(_with_choice, self.makers, task, *arguments, **keywords)
