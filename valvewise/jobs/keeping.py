"""A long list's results all wait for their document. Kept like this, each takes a third of the memory."""

from typing import TypeVar

from valvewise.domain.results import Candidate, Result, ServiceResult
from valvewise.domain.vocabulary import Severity

_R = TypeVar("_R", bound=Result)
_FIELD_SETS: dict[frozenset[str], set[str]] = {}


def compacted(result: _R) -> _R:
    """The same result. pydantic gives each of its parts a set of field names; being frozen, they can share them."""
    names = result.__pydantic_fields_set__
    object.__setattr__(result, "__pydantic_fields_set__", _FIELD_SETS.setdefault(frozenset(names), names))
    for value in vars(result).values():
        for part in value if type(value) is tuple else (value,):
            if hasattr(part, "__pydantic_fields_set__") and isinstance(part, Result):  # the first test is the quicker
                compacted(part)
    return result


def as_printed(result: ServiceResult) -> ServiceResult:
    """Without the figures of the runners-up, of which our own documents tell only why they lost."""
    first, others = result.candidates[:1], result.candidates[1:]
    return result.model_copy(update={"candidates": (*first, *map(_runner_up, others))})


def _runner_up(valve: Candidate) -> Candidate:
    findings = tuple(each for each in valve.findings if each.severity is not Severity.NOTE)
    return valve.model_copy(update={"findings": findings, "cases": (), "cv_curve": (), "installed": None})
