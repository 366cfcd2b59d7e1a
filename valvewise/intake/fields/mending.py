"""A draft that its model refuses: reading the trade's wording in it, and setting aside what stays unclear."""

import copy
import re
from collections.abc import Callable
from typing import Any, TypeVar

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.paperwork import MAX_NOTES
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.fields.trade import meant_by

_T = TypeVar("_T")
_ROUNDS = 8
_PART = re.compile(r"plate|fluid\.released_gas|.*(claims|curve)\[\d+\]")
_QUOTED = 200  # characters
# Where a block's figures do not go together, these are the ones to doubt.
_DOUBTED = {
    "": ("second_valve", "second_actuator", "arrangement", "plate"),
    "valve": ("curve", "outlet_size", "rated_kv"),
    "second_valve": ("curve", "outlet_size", "rated_kv"),
}


def mended(draft: Draft, check: Callable[[Any], _T], may_lack: Callable[[str], bool]) -> _T:
    """The checked draft, or InputError. A bad field that it `may_lack` moves to `unread`, its problem to `set_aside`."""
    for attempt in range(_ROUNDS):
        try:
            checked, found = check(draft.data), list[Problem]()
        except InputError as error:
            found = list(error.problems)
        if not (found or draft.problems):
            return checked
        if not isinstance(draft.data, dict):
            break
        if attempt == 0:
            draft.data = copy.deepcopy(draft.data)
        faulty = {problem.field for problem in draft.problems}
        if [problem for problem in found if problem.field not in faulty and _understand(draft, problem.field)]:
            continue
        problems = [*draft.problems, *(problem for problem in found if problem.field not in faulty)]
        # From the last, so that the items of a list keep their places.
        fields = dict.fromkeys(problem.field for problem in reversed(problems))
        gone = {field for field in fields if may_lack(field) and _set_aside(draft, field)}
        aside = [problem for problem in problems if problem.field in gone]
        if not aside:
            break
        draft.problems[:] = [problem for problem in draft.problems if problem.field not in gone]
        draft.set_aside += aside
    # What was set aside may be why something is now missing.
    draft.problems[:0] = draft.set_aside
    raise InputError(draft.located(found))


def _slot(data: Any, field: str) -> tuple[Any, Any]:
    """The block that holds a field, and its key there; or None for both."""
    steps = [int(step[1:-1]) if step[0] == "[" else step for step in re.findall(r"\[\d+\]|[^.\[]+", field)]
    try:
        for step in steps[:-1]:
            data = data[step]
        return (data, steps[-1]) if isinstance(data, dict | list) and data[steps[-1]] is not None else (None, None)
    except (LookupError, TypeError):
        return None, None


def _understand(draft: Draft, field: str) -> bool:
    block, key = _slot(draft.data, field)
    if not isinstance(block, dict) or not isinstance(block[key], str):
        return False
    written, meant = draft.data.get("as_written") or {}, meant_by(field, block[key])
    if not meant or not isinstance(written, dict) or field in written:
        return False
    draft.data["as_written"] = {**written, field: (draft.source(field) or ("", block[key]))[1]}
    block[key] = meant.pop("")
    block.update({name: value for name, value in meant.items() if block.get(name) is None})
    return True


def _set_aside(draft: Draft, field: str) -> bool:
    block, key = _slot(draft.data, field)
    if field in _DOUBTED and isinstance(inner := block[key] if block else draft.data, dict):
        doubted = [f"{field}.{name}".lstrip(".") for name in _DOUBTED[field] if inner.get(name)]
        return bool([each for each in doubted[: 1 if field else None] if _set_aside(draft, each)])
    if block is None:
        # What lacks a part of its own goes whole, as a plate with no Cv.
        around = re.sub(r"\.[^.]*$", "", field)
        return around != field and _PART.fullmatch(around) is not None and _set_aside(draft, around)
    unread = draft.data.get("unread") or []
    if not isinstance(unread, list) or len(unread) >= MAX_NOTES or field.startswith("unread"):
        return False
    label, text = draft.source(field) or (field, _flat(block[key]))
    draft.data["unread"] = [*unread, {"label": label[:_QUOTED], "text": text[:_QUOTED] or "?", "field": field}]
    del block[key]
    return True


def _flat(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_flat(inner)}" for key, inner in value.items())
    return ", ".join(map(_flat, value)) if isinstance(value, list) else str(value)
