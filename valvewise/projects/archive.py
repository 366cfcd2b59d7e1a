"""A whole project as one JSON file, and back. Results are restored as they were stored; nothing is worked again."""

import base64
import hashlib
import json
from typing import Annotated, Any

from pydantic import BaseModel, Field

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, msg
from valvewise.domain.projects import Event, Inputs, Outcome, Overview, Revision, Settings
from valvewise.engine.advisor import tag_key
from valvewise.projects.freezing import freeze, packed, thaw, unpacked
from valvewise.projects.outcomes import shown_json
from valvewise.projects.store import Head, Row, Whole
from valvewise.reports.render.options import program

# To rename a key or change a record's form, raise this and convert on reading.
FORMAT_VERSION = 1
_MARK = "valvewise_project"
_Count = Annotated[int, Field(ge=0, lt=2**31 - 2)]


class _Tag(BaseModel):
    revision: _Count
    position: _Count
    version: _Count
    dropped: bool
    basis: str = Field(pattern="^[0-9a-f]*$")
    inputs: dict[str, Any]
    overview: dict[str, Any]
    outcome: str


class _Event(BaseModel):
    version: _Count
    event: dict[str, Any]


class _Content(BaseModel):
    """`outcomes` are packed, in base64, and named by their hashes: revisions share those that did not change."""

    name: str
    version: _Count
    settings: dict[str, Any]
    revisions: list[dict[str, Any]]
    tags: list[_Tag]
    history: list[_Event]
    outcomes: dict[str, str]


def _compact(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))


def _seal(content: object) -> str:
    return hashlib.sha256(_compact(content).encode()).hexdigest()


def archive_of(whole: Whole) -> bytes:
    """ValueError or TypeError means damage, which must show now and not on the day that the file is needed."""
    head, outcomes, tags = _coherent(whole).head, {}, []
    for revision, row in whole.rows:
        if (name := hashlib.sha256(row.outcome).hexdigest()) not in outcomes:
            unpacked(row.outcome)
            outcomes[name] = base64.b64encode(row.outcome).decode()
        own = {field: getattr(row, field) for field in ("position", "version", "dropped", "basis")}
        records = {"inputs": json.loads(row.inputs), "overview": json.loads(row.overview)}
        tags.append(_Tag(revision=revision, outcome=name, **own, **records))
    content = _Content(
        name=head.name,
        version=head.version,
        settings=json.loads(freeze(head.settings)),
        revisions=[json.loads(text) for text in whole.revisions],
        tags=tags,
        history=[_Event(version=version, event=json.loads(text)) for version, _, text in whole.events],
        outcomes=outcomes,
    ).model_dump()
    return _compact(
        {_MARK: FORMAT_VERSION, "program": program(), "sha256": _seal(content), "project": content}
    ).encode()


def read_archive(content: bytes, file: str) -> Whole:
    """Every record is read through, so that a project is restored whole or not at all."""
    try:
        data = json.loads(content)
        if isinstance(data[_MARK], int) and data[_MARK] > FORMAT_VERSION:
            raise InputError.of(
                msg("A later release of valvewise exported this project. Upgrade to open it."), file=file
            )
        if data[_MARK] != FORMAT_VERSION or data["sha256"] != _seal(data["project"]):
            raise ValueError
        return _whole(_Content.model_validate(data["project"]))
    except (ValueError, LookupError, TypeError, RecursionError):
        message = msg(
            "This is not an exported project, or it was cut short or edited. Use the file as it was exported."
        )
        raise InputError.of(message, file=file) from None


def _whole(content: _Content) -> Whole:
    settings = thaw(Settings, _compact(content.settings))
    revisions = [_compact(each) for each in content.revisions]
    shown: dict[tuple[str, str], bytes] = {}
    rows = [(tag.revision, _row(tag, content, settings.language, shown)) for tag in content.tags]
    history = []
    for each in content.history:
        tag = thaw(Event, text := _compact(each.event)).tag
        history.append((each.version, tag and tag_key(tag), text))
    return _coherent(Whole(Head("", content.name, content.version, settings, 0), revisions, rows, history))


def _coherent(whole: Whole) -> Whole:
    numbers = [thaw(Revision, text).number for text in whole.revisions]
    versions = [*(version for version, *_ in whole.events), *(row.version for _, row in whole.rows)]
    if (
        numbers != list(range(1, len(numbers) + 1))
        or len({(number, row.key) for number, row in whole.rows if number <= len(numbers)}) != len(whole.rows)
        or max(versions, default=0) > whole.head.version
    ):
        raise ValueError("its records do not belong together")
    return whole


def _row(tag: _Tag, content: _Content, language: Language, shown: dict[tuple[str, str], bytes]) -> Row:
    inputs, overview = _compact(tag.inputs), _compact(tag.overview)
    outcome, given = base64.b64decode(content.outcomes[tag.outcome]), thaw(Inputs, inputs, language)
    thaw(Overview, overview)
    if (inputs, tag.outcome) not in shown:
        worked = thaw(Outcome, unpacked(outcome), language)
        shown[inputs, tag.outcome] = packed(language.encode() + shown_json(given, worked, language))
    return Row(
        tag_key(given.tag), given.tag, tag.position, tag.version, tag.dropped, tag.basis,
        inputs, overview, outcome, shown[inputs, tag.outcome],
    )  # fmt: skip
