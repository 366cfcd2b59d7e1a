"""A request that is not served, and the one form in which that is said."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel
from starlette.requests import Request
from starlette.responses import Response

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.results import SCHEMA_VERSION, FieldProblem
from valvewise.projects.store import ConflictError
from valvewise.web.preferences import is_api

OUR_FAULT = Problem("", msg("valvewise failed on this request. The server's log has the details."))
RULES_ARE_CODE = msg("House rules are code: only a policy file that you name yourself may load them. Remove this key.")
_RETRY_SECONDS = "5"


class Errors(BaseModel):
    """Why a request was refused. `field` is a path in the request, such as `cases[0].p1`."""

    schema_version: int = SCHEMA_VERSION
    errors: tuple[FieldProblem, ...]


class RefusedError(Exception):
    """Not for a fault in a service, which is an InputError, but for one in the request or the server."""

    def __init__(self, status: int, field: str, message: Message) -> None:
        super().__init__(status, field, message)
        self.status, self.problems = status, (Problem(field, message),)


def no_such_catalog(name: str, names: Iterable[str]) -> Message:
    return msg('This server has no catalog "{name}". It has: {names}.', name=name[:60], names=tuple(names))


def status_of(error: InputError | RefusedError) -> int:
    return error.status if isinstance(error, RefusedError) else 409 if isinstance(error, ConflictError) else 422


def json_response(content: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    """Escaped to ASCII, so that even a broken character in a user's text can be sent back."""
    return Response(json.dumps(content), status, headers, "application/json")


def _line(problem: Problem, locale: Locale) -> str:
    is_option = problem.field.startswith("-")
    return (problem._replace(field="") if is_option else problem).text(locale, keys=bool(problem.file))


def errors_of(problems: Iterable[Problem], locale: Locale, *, for_a_page: bool = True) -> dict[str, Any]:
    """A page is also given each as a `line`, which names the field in the user's own words."""
    errors = [
        {
            "field": problem.field or "body",
            "message": locale.text(problem.message),
            "file": problem.file or None,
            "place": locale.text(problem.place) if problem.place else None,
            **({"line": _line(problem, locale)} if for_a_page else {}),
        }
        for problem in problems
    ]
    return {"schema_version": SCHEMA_VERSION, "errors": errors}


def refusal(request: Request, status: int, problems: Iterable[Problem], locale: Locale) -> Response:
    headers = {"Retry-After": _RETRY_SECONDS} if status in (429, 503) else None
    return json_response(errors_of(problems, locale, for_a_page=not is_api(request)), status, headers)
