"""The pages, and the files that can be had by a link. All stand at one level, so that their links are relative."""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.fluids.names import known_names
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.engine.advisor import Advisor
from valvewise.intake.blanks.examples import get_example
from valvewise.projects.store import ProjectStore
from valvewise.reports.render.file_names import safe_file_name
from valvewise.web import access, catalog_views, data_sheet_fields, makers
from valvewise.web.api import EXAMPLE
from valvewise.web.catalog_import import may_import
from valvewise.web.dispatch import workers_of
from valvewise.web.preferences import COOKIES, YEAR, locale_of, settings_of
from valvewise.web.refusals import RefusedError
from valvewise.web.rendering import render

router = APIRouter()


def page(request: Request, html: str, status: int = 200) -> Response:
    """A language or units chosen in the address are remembered by the browser."""
    response = HTMLResponse(html, status)
    for name, kind in (("lang", Language), ("units", UnitSystem)):
        if (value := request.query_params.get(name, "")) in tuple(kind):
            response.set_cookie(COOKIES[name], value, YEAR, httponly=True)
    return response


def private(response: Response) -> Response:
    """It shows what is stored, so no cache may keep it."""
    response.headers["Cache-Control"] = "no-store"
    return response


def _plain(request: Request, template: str, **context: Any) -> Response:
    return page(request, render(template, locale_of(request), **context))


def failure(request: Request, status: int, problems: Iterable[Problem]) -> Response:
    root = "../" * (request.url.path.count("/") - 1)
    return page(
        request,
        render("failure", locale_of(request), problems=problems, root=root, asks_token=status == access.UNAUTHORIZED),
        status,
    )


@router.api_route("/", methods=["GET", "HEAD"])
def home(request: Request) -> Response:
    """It lists the projects for those who may see them, and is otherwise open to all."""
    projects = None
    with suppress(RefusedError, InputError):  # the page of projects says why
        access.admitted(request)
        projects = ProjectStore(settings_of(request).database).listed()
    return private(_plain(request, "home", projects=projects))


@router.get("/interview")
def interview(request: Request) -> Response:
    return _plain(request, "interview", fluids=known_names())


@router.get("/sheet")
def sheet(request: Request) -> Response:
    return _plain(request, "sheet", form=data_sheet_fields, fluids=known_names())


@router.get("/list")
def valve_list(request: Request) -> Response:
    return _plain(request, "list", quotas=settings_of(request).quotas)


@router.get("/review")
def review(request: Request) -> Response:
    return _plain(request, "review", quotas=settings_of(request).quotas)


@router.get("/docs")
def api_guide(request: Request) -> Response:
    return _plain(request, "api", quotas=settings_of(request).quotas, example=json.dumps(EXAMPLE, indent=2))


@router.get("/catalogs")
async def catalogs(request: Request) -> Response:
    workers, query, locale = workers_of(request), dict(request.query_params), locale_of(request)
    if query.get("name"):
        return page(request, await workers.run(catalog_views.catalog_page, query, locale))
    return page(request, await workers.run(catalog_views.catalogs_page, locale, may_import(request)))


@router.get("/ranked-makers")
def ranked_makers(request: Request) -> Response:
    return makers.remembered(request)


@router.get("/rules")
async def rules(request: Request, q: str = "") -> Response:
    return page(request, await workers_of(request).run(catalog_views.rules_page, q, locale_of(request)))


def _download(content: bytes, name: str) -> Response:
    disposition = f'attachment; filename="{safe_file_name(name)}"'
    return Response(content, headers={"Content-Disposition": disposition}, media_type="application/octet-stream")


@router.get("/catalog-file")
async def catalog_file(request: Request, name: str, kind: Literal["csv", "xlsx"]) -> Response:
    content = await workers_of(request).run_long(catalog_views.catalog_file, name, kind, locale_of(request))
    return _download(content, f"{name[:70]}.{kind}")


def _example(advisor: Advisor, name: str, locale: Locale) -> bytes:
    stem, dot, suffix = name.rpartition(".")
    try:
        return get_example(stem or name, locale).content(dot and f".{suffix}", locale)
    except InputError as error:
        raise RefusedError(404, "name", error.problems[0].message) from None


@router.get("/example")
async def example(request: Request, name: str) -> Response:
    """Only the packaged examples, by name."""
    return _download(await workers_of(request).run(_example, name, locale_of(request)), name)
