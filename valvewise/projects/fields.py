"""A service's or a bid's plain data, by the paths that errors name: `shutoff.fail`, `cases[0].flow`."""

import copy
import math
import re
from collections.abc import Iterator
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.domain.model import Model, Path, field_path
from valvewise.domain.projects import Data, FieldChange
from valvewise.domain.quantities import Reading

_EVERY_CASE = "cases."
_OWN_WORDS = "as_written"  # how a file put it, which is no change in what it means


def _steps(field: str) -> Path:
    if field.startswith("notes."):  # the user's own names may hold anything
        return tuple(field.split(".", 1))
    if not re.fullmatch(r"\w+(\[\d{1,3}\])?(\.\w+(\[\d{1,3}\])?){0,4}", field):
        message = msg('"{text}" is not a field. Write one such as shutoff.fail or cases[0].flow.', text=field[:60])
        raise InputError.of(message)
    return tuple(int(index) if index else name for name, index in re.findall(r"(\w+)|\[(\d+)\]", field))


def spelled_out(data: Data, field: str) -> list[str]:
    """`cases.temperature` is that of every case that has none, or else of all."""
    if not field.startswith(_EVERY_CASE):
        return [field]
    fields = [f"cases[{place}].{field.removeprefix(_EVERY_CASE)}" for place in range(len(data["cases"]))]
    return [each for each in fields if value_at(data, each) is None] or fields


def value_at(data: Any, field: str) -> Any:
    return _at(data, _steps(field))


def _at(data: Any, path: Path) -> Any:
    try:
        for step in path:
            data = getattr(data, str(step)) if isinstance(data, Model) else data[step]
    except (LookupError, TypeError, AttributeError):
        return None
    return data


def with_value(data: Data, field: str, value: Any) -> Data:
    """A copy. An empty value takes the field away."""
    *blocks, last = _steps(field)
    whole = copy.deepcopy(data)
    inner: Any = whole
    try:
        for step in blocks:
            inner = inner[step] if isinstance(step, int) else inner.setdefault(step, {})
        if value in (None, ""):
            inner.pop(last, None)
        else:
            inner[last] = value
    except (LookupError, TypeError, AttributeError):
        raise _no_such_place(field) from None
    return whole


def _no_such_place(field: str) -> InputError:
    return InputError.of(msg("The data have no such place. Check the field's name."), field=field)


def answered(data: Data, field: str, value: Any) -> Data:
    """`with_value`, where the value also replaces whatever the file said, or failed to say, in that field."""
    if _steps(field)[0] in (_OWN_WORDS, "unread"):  # the reader's own notes on the file
        raise _no_such_place(field)
    whole = with_value(data, field, value)
    whole.get(_OWN_WORDS, {}).pop(field, None)
    if "unread" in whole:
        whole["unread"] = [each for each in whole["unread"] if each.get("field") != field]
    return whole


def _leaves(data: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if isinstance(data, dict):
        for key, value in data.items():
            yield from _leaves(value, (*path, key))
    elif isinstance(data, list) and any(isinstance(each, dict) for each in data):
        for place, value in enumerate(data):
            yield from _leaves(value, (*path, place))
    elif data is not None:
        yield path, data


def written(value: Any) -> str | None:
    if isinstance(value, list | tuple):
        return ", ".join(str(written(each)) for each in value) or None
    if isinstance(value, bool):
        return str(value).lower()
    return None if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def differences(before: Data | None, after: Data | None, kind: type[Model] | None = None) -> tuple[FieldChange, ...]:
    """With the data's `kind`, a quantity that is only written in another unit has not changed."""
    if before == after:
        return ()
    old, new = dict(_leaves(before or {})), dict(_leaves(after or {}))
    paths = [path for path in {**new, **old} if old.get(path) != new.get(path) and path[0] != _OWN_WORDS]
    if kind and before and after and any(path in old and path in new for path in paths):
        first, second = kind.parse(before), kind.parse(after)
        paths = [path for path in paths if not _same_quantity(_at(first, path), _at(second, path))]
    return tuple(
        FieldChange(
            field=field_path(path),
            before=written(old.get(path)),
            after=written(new.get(path)),
            case=(new.get(name) or old.get(name)) if path[0] == "cases" else None,
        )
        for path in paths
        for name in [(*path[:2], "name")]
    )


def _same_quantity(first: object, second: object) -> bool:
    return (
        isinstance(first, Reading)
        and isinstance(second, Reading)
        and (first.dimension, first.basis) == (second.dimension, second.basis)
        and math.isclose(first, second, rel_tol=1e-9)
    )
