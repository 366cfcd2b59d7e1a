"""Vendors' proposals in a file of any kind."""

import os
from dataclasses import dataclass

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.valve import Proposal
from valvewise.intake.fields.contents import Contents, document_with
from valvewise.intake.fields.drafts import Draft, drafts_of_document
from valvewise.intake.fields.mending import mended
from valvewise.intake.files.sources import NO_OPTIONS, File, Kind, ReadOptions, Source
from valvewise.intake.services import issue_warnings


@dataclass(frozen=True)
class ProposalFile:
    """`lost` has the problems of the bids that could not be read at all. `titled` says that the title gave the vendor."""

    name: str
    sha256: str
    proposals: tuple[Proposal, ...]
    warnings: tuple[Problem, ...] = ()
    lost: tuple[Problem, ...] = ()
    titled: bool = False


def read_proposals(source: Source, options: ReadOptions = NO_OPTIONS) -> ProposalFile:
    """Every proposal in the file. A value that is not understood is left `unread` in its proposal, with a warning.

    InputError means that the file holds no proposal that can be read.
    """
    file, company = File(source), ""
    if file.kind in (Kind.YAML, Kind.JSON):
        drafts = drafts_of_document(document_with(Contents.BIDS, file, options), "proposals", shared=("vendor", "tag"))
    else:
        from valvewise.intake.bid_tables import drafts_of_bids

        drafts, company = drafts_of_bids(file, options)
    titled = _name_the_vendor(drafts, company or file.stem) and bool(company)
    proposals: list[Proposal] = []
    lost: list[Problem] = []
    seen: dict[tuple[str, str], Message] = {}
    for draft in drafts:
        try:
            proposal = mended(draft, Proposal.parse, lambda field: field not in ("vendor", "tag"))
        except InputError as error:
            lost += error.problems
            continue
        key = proposal.vendor.casefold(), proposal.tag.casefold()
        if key in seen:
            lost += draft.placed([Problem("tag", offered_twice(proposal, seen[key]))])
            continue
        seen[key] = draft.place("tag")
        file.warnings += draft.placed(draft.set_aside)
        proposals.append(proposal)
    if not drafts:
        lost.append(Problem("", msg("The file holds no proposal. Fill in at least one valve."), file.name))
    if not proposals:
        raise InputError([*file.warnings, *lost])
    return ProposalFile(file.name, file.sha256, tuple(proposals), tuple(file.warnings), tuple(lost), titled)


def offered_twice(proposal: Proposal, place: Message | str) -> Message:
    message = msg('{vendor} also offers {tag} at {place}. Keep one, or name the alternative "{vendor} (2)".')
    return message.filled(vendor=proposal.vendor, tag=proposal.tag, place=place)


def load_proposals(path: str | os.PathLike[str]) -> list[Proposal]:
    """The proposals in a YAML, JSON, CSV, TSV, XLSX, XLS, ODS or PDF file, or InputError if any cannot be read."""
    file = read_proposals(path)
    if file.lost:
        raise InputError([*file.warnings, *file.lost])
    issue_warnings(file.warnings)
    return list(file.proposals)


def _name_the_vendor(drafts: list[Draft], name: str) -> bool:
    """A file that names no vendor is one vendor's."""
    blocks = [draft.data for draft in drafts if isinstance(draft.data, dict)]
    if any(block.get("vendor") for block in blocks):
        return False
    for block in blocks:
        block["vendor"] = name
    return True
