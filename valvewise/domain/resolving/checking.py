"""Plain data to a checked service, with faults of form and faults of physics reported together."""

import copy
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.model import Path, problems_of
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.service import Service

# Stand-ins for required values that could not be read, so that the rest can still be checked.
_STAND_INS: dict[str, Any] = {"tag": "?", "fluid": {}, "pipe": {"inlet": "4 in"}, "inlet": "4 in", "flow": "1 kg/h"}


def check_service(data: object) -> Service:
    """The service that the data describes, or InputError with all its problems."""
    try:
        service = Service.model_validate(data)
    except ValidationError as error:
        problems = problems_of(Service, error)
        paths = [detail["loc"] for detail in error.errors()]
        raise InputError([*problems, *_physical_problems(data, paths, problems)]) from None
    resolve(service)
    return service


def _physical_problems(data: object, paths: list[Path], known: list[Problem]) -> list[Problem]:
    if not isinstance(data, Mapping):
        return []
    mended = copy.deepcopy(dict(data))
    for path in paths:
        _mend(mended, path)
    try:
        resolve(Service.model_validate(mended))
    except ValidationError:
        return []
    except InputError as error:
        return [problem for problem in error.problems if not _follows_from(problem, known)]
    return []


def _mend(data: Any, path: Path) -> None:
    """Drop the value at the last named step of the path, or put a stand-in there."""
    while path and isinstance(path[-1], int):
        path = path[:-1]
    if path[:1] == ("valve",):
        path = path[:1]
    try:
        for step in path[:-1]:
            data = data[step]
        data.pop(path[-1], None)
        if path[-1] in _STAND_INS:
            data[path[-1]] = copy.deepcopy(_STAND_INS[str(path[-1])])
    except (LookupError, TypeError, AttributeError):
        return


def _follows_from(problem: Problem, known: list[Problem]) -> bool:
    """Whether the problem may only be the echo of a value that was dropped."""
    block = problem.field.split(".")[0]
    for earlier in known:
        if earlier.field == problem.field or earlier.field == "pressure_basis":
            return True
        same_block = earlier.field.split(".")[0] == block
        if same_block and not earlier.field.endswith("flow"):
            return True
    return False
