"""The application: its routes, its workers, and the one place where a failure becomes an answer."""

import asyncio
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from python_multipart.exceptions import FormParserError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.model import field_path, unusable
from valvewise.domain.resolving.checking import check_service
from valvewise.engine.advisor import Advisor
from valvewise.web import actions, api, catalog_import, pages, project_routes
from valvewise.web.admission import Admission
from valvewise.web.api_bodies import SpokenError
from valvewise.web.preferences import is_api, locale_of
from valvewise.web.refusals import OUR_FAULT, RefusedError, json_response, refusal, status_of
from valvewise.web.settings import Settings
from valvewise.web.workers import Workers

_CLIENT_GONE = 499


def _warm_up(advisor: Advisor, *, tables: bool) -> None:
    advisor.select(check_service(api.EXAMPLE))
    if tables:
        check_service({**api.EXAMPLE, "fluid": {"name": "ethanol"}})  # loads CoolProp, which takes seconds


def create_app(settings: Settings) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        workers = app.state.workers = Workers(settings)
        # One worker is soon ready; the other meanwhile loads the fluid tables.
        tasks = (workers.run(_warm_up, tables=tables) for tables in (False, True))
        warming = asyncio.gather(*tasks, return_exceptions=True)
        try:
            yield
        finally:
            workers.close()
            await warming

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.state.settings = settings
    schema = cache(lambda: api.openapi_schema(settings.quotas))
    app.get("/openapi.json")(lambda: json_response(schema()))
    for router in (api.router, pages.router, actions.router, catalog_import.router, project_routes.router):
        app.include_router(router)
    mimetypes.add_type("text/javascript", ".js")  # Windows's registry may say otherwise
    mimetypes.add_type("text/css", ".css")
    app.mount("/static", StaticFiles(packages=[("valvewise.web", "static")]))
    app.add_middleware(Admission, settings=settings)
    for kind in (
        InputError,
        RefusedError,
        RequestValidationError,
        HTTPException,
        FormParserError,
        ClientDisconnect,
        Exception,
    ):
        app.add_exception_handler(kind, _failed)
    return app


def _failed(request: Request, error: Exception) -> Response:
    locale = locale_of(request)
    if isinstance(error, ClientDisconnect):
        return Response(status_code=_CLIENT_GONE)
    if isinstance(error, SpokenError):
        locale = locale._replace(language=error.language)
    status, problems = _described(error)
    if request.method == "GET" and not is_api(request):
        response = pages.failure(request, status, problems)
    else:
        response = refusal(request, status, problems, locale)
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def _described(error: Exception) -> tuple[int, tuple[Problem, ...]]:
    if isinstance(error, InputError | RefusedError):
        return status_of(error), error.problems
    if isinstance(error, RequestValidationError):
        details = error.errors()[:20]
        return 422, tuple(Problem(field_path(each["loc"][1:]), unusable(each)) for each in details)
    if isinstance(error, FormParserError):  # older versions of Starlette let it through
        error = HTTPException(400)
    if isinstance(error, HTTPException):
        known = {
            404: Problem("path", msg("There is nothing at this address. Check it.")),
            405: Problem("method", msg("This address does not take this method. The API takes POST.")),
        }
        other = Problem("body", msg("This value cannot be used ({detail}). Correct it.", detail=error.detail))
        return error.status_code, (known.get(error.status_code, other),)
    return 500, (OUR_FAULT,)
