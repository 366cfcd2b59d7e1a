"""What a file seems to hold, to tell a user who has given one kind of file for another."""

import re
from enum import Enum
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.documents import Document, document_of
from valvewise.intake.files.sources import File, ReadOptions


class Contents(Enum):
    SERVICES = msg("a file of services")
    BIDS = msg("a file of bids")
    CATALOG = msg("a catalog")
    POLICY = msg("a policy")
    INTERVIEW = msg("an unfinished interview")
    PROJECT = msg("an exported project")
    RESULTS = msg("a file of results")


_USES = {
    Contents.SERVICES: msg("This file goes where the services are asked for."),
    Contents.BIDS: msg("This file goes after the services, in a review."),
    Contents.CATALOG: msg("This file goes with --catalog."),
    Contents.POLICY: msg("This file goes with --policy."),
}
# The first key of the JSON files that we write.
_OUR_OWN = {b"valvewise_project": Contents.PROJECT, b"schema_version": Contents.RESULTS}
_OF_A_BID = frozenset({"vendor", "claims", "price", "delivery_weeks", "actuator"})


def mistaken(file: str, found: Contents, wanted: Contents) -> Problem:
    message = msg(
        "This seems to be {found}, not {wanted}. Give {wanted} in its place.", found=found.value, wanted=wanted.value
    )
    if found in _USES:
        message = Message("{fault} {use}", (("fault", message), ("use", _USES[found])))
    return Problem("", message, file)


def document_with(wanted: Contents, file: File, options: ReadOptions) -> Document:
    """The file's document, or InputError if it plainly holds something else."""
    # Our own files may be past the limits of a document, so they are told by how they start.
    first = re.match(rb'\s*\{\s*"(\w+)"', file.content)
    if first and first[1] in _OUR_OWN:
        raise InputError([mistaken(file.name, _OUR_OWN[first[1]], wanted)])
    document = document_of(file, options)
    refuse_other_than(wanted, document)
    return document


def refuse_other_than(wanted: Contents, document: Document) -> None:
    """InputError if its keys show it to be something else, and none of them speaks for what is wanted."""
    keys = _keys(document.data)
    signs = {
        Contents.SERVICES: keys & {"services", "cases", "fluid", "pipe"},
        Contents.BIDS: "proposals" in keys or ("tag" in keys and keys & _OF_A_BID),
        Contents.CATALOG: "tag" not in keys and keys & {"valves", "actuators", "size"},
        Contents.INTERVIEW: "interview" in keys,
    }
    found = [contents for contents, sign in signs.items() if sign]
    if not found and "tag" not in keys and isinstance(document.data, dict):
        from valvewise.kb.tables.policy import Policy

        found = [Contents.POLICY] if len(keys & Policy.model_fields.keys()) * 2 > len(keys) else []
    if found and wanted not in found:
        raise InputError([mistaken(document.name, found[0], wanted)])


def _keys(data: Any) -> set[str]:
    """Those of the top block or of its items. People also list services or bids under `valves`."""
    if isinstance(data, list):
        return {key for item in data for key in _keys(item)}
    return {*data, *_keys(data.get("valves"))} if isinstance(data, dict) else set()
