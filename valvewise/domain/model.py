"""The base of every input model, and pydantic's errors turned into problems that a user can act on."""

import difflib
import re
import typing
from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from valvewise.domain.errors import FieldError, InputError, Problem, not_one_of
from valvewise.domain.messages import Message, msg

Path = tuple[int | str, ...]
_BOUNDS = {
    "ge": msg("This must be at least {limit}. Correct it."),
    "gt": msg("This must be more than {limit}. Correct it."),
    "le": msg("This must be at most {limit}. Correct it."),
    "lt": msg("This must be less than {limit}. Correct it."),
    "max_length": msg("This is too long. Keep it within {limit} characters."),
}
_KINDS = {
    "missing": msg("This is missing. Add it."),
    "int": msg("This must be a whole number. Correct it."),
    "float": msg("This must be a number. Correct it."),
    "finite": msg("This must be a number. Correct it."),
    "bool": msg("This must be yes or no. Correct it."),
    "string": msg("This must be a single text. Put it in quotes."),
}


class Model(BaseModel):
    """Frozen, and strict about keys: a typo must not become a default."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_is_absent(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = cls.model_fields
        return {key: value for key, value in data.items() if key not in known or not (value is None or value == "")}

    @classmethod
    def parse(cls, data: object) -> Self:
        """Build the model from plain data, or raise InputError with everything that is wrong."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(problems_of(cls, error)) from None

    def as_data(self) -> dict[str, Any]:
        """Plain data as a user would write it; `parse` reads it back."""
        return self.model_dump(mode="json", exclude_defaults=True)


def field_path(path: Path) -> str:
    """`("cases", 0, "p1")` as `cases[0].p1`."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")


def problems_of(model: type[BaseModel], error: ValidationError) -> list[Problem]:
    details = error.errors(include_url=False)
    # pydantic also calls a list too short when its only items failed.
    inside = {detail["loc"][:depth] for detail in details for depth in range(len(detail["loc"]))}
    return [
        Problem(field_path(detail["loc"]), _message(model, detail))
        for detail in details
        if not (detail["type"] == "too_short" and detail["loc"] in inside)
    ]


def _message(model: type[BaseModel], detail: ErrorDetails) -> Message:
    context = detail.get("ctx", {})
    if isinstance(context.get("error"), FieldError):
        return typing.cast(Message, context["error"].message)
    match detail["type"]:
        case "missing" | "too_short":
            return _KINDS["missing"]
        case "too_long":
            return msg("There are too many items; the limit is {limit}.", limit=context["max_length"])
        case "extra_forbidden" | "invalid_key":
            key, keys = str(detail["loc"][-1]), _keys_at(model, detail["loc"][:-1])
            if close := difflib.get_close_matches(key.lower(), keys, 1):
                return msg('"{key}" is not a known key. Did you mean "{guess}"?', key=key, guess=close[0])
            return msg('"{key}" is not a known key. The keys here are: {keys}.', key=key, keys=keys)
        case "model_type" | "dict_type" | "model_attributes_type":
            keys = _keys_at(model, detail["loc"])
            return msg("This must be a block of keys and values, with keys such as: {keys}.", keys=keys[:6])
        case "tuple_type" | "list_type":
            return msg("This must be a list. Start each item with a dash, or put the items in [ ].")
    return unusable(detail)


def unusable(detail: ErrorDetails) -> Message:
    """pydantic's words for a bad value are English, so ours stand in for them."""
    context, kind = detail.get("ctx", {}), detail["type"]
    if bound := next((name for name in _BOUNDS if name in context), None):
        return _BOUNDS[bound].filled(limit=context[bound])
    if "expected" in context:
        choices = re.findall(r"(?:(?<=^)|(?<=, )|(?<= or ))'?([^', ]+)", str(context["expected"]))
        return not_one_of(detail["input"], choices)
    wanted = _KINDS.get(kind.partition("_")[0])
    return wanted or msg("This value cannot be used ({detail}). Correct it.", detail=detail["msg"])


def _keys_at(model: type[BaseModel], path: Path) -> tuple[str, ...]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return tuple(model.model_fields)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)
