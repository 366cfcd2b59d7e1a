"""The addresses of projects. They belong to the pages, and may change in any release."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from starlette.exceptions import HTTPException

from valvewise.domain.messages import msg
from valvewise.projects.store import ProjectStore
from valvewise.web import access, dispatch, project_actions, project_tag_views, project_views
from valvewise.web.pages import page, private
from valvewise.web.preferences import chosen_by, locale_of, settings_of
from valvewise.web.project_visits import Entries, Visit
from valvewise.web.refusals import RefusedError, json_response
from valvewise.web.settings import MAX_FILES
from valvewise.web.uploads import files_in

router = APIRouter()
_MOST_FIELDS = 5000
_MONTH = 30 * 24 * 3600


def _visit(request: Request) -> Visit:
    user, settings = access.admitted(request), settings_of(request)
    return Visit(
        settings.database, user, access.vouched_for(request) is not None, locale_of(request), *chosen_by(request),
        settings.quotas.services, settings.project_catalogs,
    )  # fmt: skip


Visiting = Annotated[Visit, Depends(_visit)]


@router.get("/projects")
def projects(request: Request, visit: Visiting) -> Response:
    return private(page(request, project_views.projects_page(visit)))


@router.get("/project-names")
def project_names(visit: Visiting) -> Response:
    return private(json_response([each.head.name for each in ProjectStore(visit.database).listed()]))


@router.get("/project")
async def project(request: Request, visit: Visiting) -> Response:
    html = await dispatch.workers_of(request).run(project_views.project_page, visit, dict(request.query_params))
    return private(page(request, html))


@router.get("/project-tag")
async def project_tag(request: Request, visit: Visiting) -> Response:
    html = await dispatch.workers_of(request).run(project_tag_views.tag_page, visit, dict(request.query_params))
    return private(page(request, html))


async def _entries(request: Request) -> Entries:
    async with request.form(max_files=MAX_FILES, max_fields=_MOST_FIELDS) as form:
        texts = [(name, value) for name, value in form.multi_items() if isinstance(value, str)]
        return Entries(texts, await files_in(form))


@router.post("/ui/project/unlock")
async def unlock(request: Request) -> Response:
    access.check_place(request)
    token = (await _entries(request)).text("token")
    if not access.is_the_token(token, settings_of(request).access):
        raise RefusedError(access.UNAUTHORIZED, "token", msg("That is not this server's access token. Check it."))
    response, secure = json_response({}), request.headers.get("origin", "").startswith("https:")
    response.set_cookie(access.TOKEN_COOKIE, access.pass_for(token.strip()), _MONTH, secure=secure, httponly=True)
    return response


@router.post("/ui/project/{action}")
async def act(request: Request, action: str, visit: Visiting) -> Response:
    if action not in project_actions.ACTIONS:
        raise HTTPException(404)
    run = dispatch.lane(request, long=project_actions.ACTIONS[action].is_long)
    work = partial(run, project_actions.perform, visit, action, await _entries(request))
    if dispatch.EVENTS in request.headers.get("accept", ""):
        return dispatch.stream(request, dispatch.with_progress(work))
    return json_response(await work())
