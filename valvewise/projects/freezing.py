"""Records and results as JSON that a later release reads as it was written.

A message is kept with its figures and its own wording in every language, so it can still be shown in any language and
units when the release that reads it words it otherwise, or not at all.
"""

import json
import math
import re
import string
import sys
import zlib
from functools import cache, lru_cache, partial
from typing import Any, Self, TypeVar

from pydantic import BaseModel

from valvewise.domain.messages import ENGLISH, Figure, Language, Locale, Message, Show
from valvewise.domain.model import Model
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal

_R = TypeVar("_R", bound=BaseModel)
_KIND = "$"
_MODELS: dict[str, type[Model]] = {"service": Service, "proposal": Proposal}
_PLAIN = (str, int, bool, type(None))
_LARGEST = 200_000_000  # bytes of one unpacked record


class _Term(str):
    """A term of the vocabulary with the label that it had. A model's field reads it as the term itself."""

    label: Message

    @classmethod
    def of(cls, value: str, label: Message) -> Self:
        term = cls(value)
        term.label = label
        return term


def freeze(record: BaseModel) -> str:
    return json.dumps(_frozen(record), separators=(",", ":"), allow_nan=False)


def thaw(kind: type[_R], text: str | bytes, language: Language = Language.EN) -> _R:
    """The record, for showing in that language. ValueError means that the text is not one."""
    try:
        return kind.model_validate(json.loads(text, object_hook=partial(_thawed, language)))
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(repr(error)) from None


def packed(content: bytes) -> bytes:
    return zlib.compress(content, 3)


def unpacked(content: bytes) -> bytes:
    stream = zlib.decompressobj()
    try:
        whole = stream.decompress(content, _LARGEST)
    except (zlib.error, TypeError) as error:
        raise ValueError(str(error)) from None
    if not stream.eof:
        raise ValueError("a record is cut short, or too large")
    return whole


@cache
def _wordings(template: str) -> dict[str, str]:
    found = {language.value: Locale(language).gettext(template) for language in Language}
    return {_KIND: "message"} | {code: text for code, text in found.items() if code == "en" or text != template}


def _frozen(value: Any) -> Any:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else {_KIND: "number", "is": repr(float(value))}
    if isinstance(value, Message):
        arguments = {"with": [[name, _frozen(each)] for name, each in value.arguments]} if value.arguments else {}
        return _wordings(value.template) | arguments
    if isinstance(value, Figure):
        return {_KIND: "figure", "is": _frozen(value.value), "as": value.show.name, "more": value.more_digits}
    if isinstance(value, Service | Proposal):
        return {_KIND: "service" if isinstance(value, Service) else "proposal", "is": json.dumps(value.as_data())}
    if isinstance(value, BaseModel):
        return {name: _frozen(each) for name, each in value.__dict__.items()}
    if isinstance(value, dict):
        pairs = [[str(key), _frozen(each)] for key, each in value.items()]
        return {_KIND: "block", "is": pairs} if _KIND in value else dict(pairs)
    if isinstance(value, list | tuple):
        items = [_frozen(each) for each in value]
        is_plain = isinstance(value, list) or (value and isinstance(value[0], BaseModel))
        return items if is_plain else {_KIND: "tuple", "is": items}
    if isinstance(value, str) and hasattr(value, "label"):
        return {_KIND: "term", "is": str(value), "label": _frozen(value.label)}
    return ENGLISH.text(value)


def _thawed(language: Language, block: dict[str, Any]) -> Any:
    match block.get(_KIND):
        case None:
            return block
        case "message":
            arguments = tuple((sys.intern(name), each) for name, each in block.get("with", ()))
            return _message(sys.intern(block["en"]), block.get(language, block["en"]), arguments, language)
        case "figure":
            return Figure(float(block["is"]), Show[block["as"]], int(block["more"]))
        case "tuple":
            return tuple(block["is"])
        case "term":
            return _shared_term(block["is"], block["label"])
        case "number":
            return math.nan if block["is"] == "nan" else float(block["is"])
        case "block":
            return dict(block["is"])
        case kind:
            return _MODELS[kind].model_validate(json.loads(block["is"]))


def _message(english: str, wording: str, arguments: tuple[tuple[str, Any], ...], language: Language) -> Message:
    """While this release still words it so, it is the same message as a new one; otherwise it keeps its own words."""
    if arguments and not _names_in(english) | _names_in(wording) <= {name for name, _ in arguments}:
        raise ValueError("a message names what it does not hold")
    if Locale(language).gettext(english) == wording:
        return Message(english, arguments) if arguments else _shared_message(english)
    # With an empty argument before them, no catalog of this release can take the kept words for a message of its own.
    return (
        Message("{kept}" + wording, (("kept", ""), *arguments))
        if arguments
        else Message("{kept}", (("kept", wording),))
    )


# A long document holds the same few thousand again and again.
_shared_message, _shared_term = lru_cache(4096)(Message), lru_cache(4096)(_Term.of)


@cache
def _names_in(template: str) -> frozenset[str]:
    """A stored template may name its arguments and cut them short. Anything more comes back as a name of none."""
    fields = [parts[1:] for parts in string.Formatter().parse(template) if parts[1] is not None]
    return frozenset(
        str(name) if re.fullmatch(r"(\.\d)?", form or "") and not cast else "" for name, form, cast in fields
    )
