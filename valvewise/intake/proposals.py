"""Vendors' proposals in a file of any kind."""

import os
from dataclasses import dataclass

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.valve import Proposal
from valvewise.intake.fields.drafts import Draft, drafts_of_document
from valvewise.intake.files.sources import NO_OPTIONS, File, Kind, ReadOptions, Source
from valvewise.intake.services import issue_warnings


@dataclass(frozen=True)
class ProposalFile:
    name: str
    sha256: str
    proposals: tuple[Proposal, ...]
    warnings: tuple[Problem, ...] = ()


def read_proposals(source: Source, options: ReadOptions = NO_OPTIONS) -> ProposalFile:
    """Every proposal in the file, or InputError with all its problems: a comparison must not lack a bid."""
    file = File(source)
    if file.kind in (Kind.YAML, Kind.JSON):
        drafts = drafts_of_document(file, options, "proposals", shared=("vendor", "tag"))
    else:
        from valvewise.intake.bid_tables import drafts_of_bids

        drafts = drafts_of_bids(file, options)
    _name_the_vendor(drafts, file)
    proposals: list[Proposal] = []
    problems: list[Problem] = []
    seen: dict[tuple[str, str], Message] = {}
    for draft in drafts:
        try:
            proposal = Proposal.parse(draft.data)
        except InputError as error:
            problems += draft.located(error.problems)
            continue
        key = proposal.vendor.casefold(), proposal.tag.casefold()
        if key in seen:
            message = msg(
                '{vendor} also offers {tag} at {place}. Keep one, or name the alternative "{vendor} (2)".',
                vendor=proposal.vendor,
                tag=proposal.tag,
                place=seen[key],
            )
            draft.problems.append(Problem("tag", message))
        seen.setdefault(key, draft.place("tag"))
        problems += draft.located()
        proposals.append(proposal)
    if not drafts:
        problems.append(Problem("", msg("The file holds no proposal. Fill in at least one valve."), file.name))
    if problems:
        raise InputError([*problems, *file.warnings])
    return ProposalFile(file.name, file.sha256, tuple(proposals), tuple(file.warnings))


def load_proposals(path: str | os.PathLike[str]) -> list[Proposal]:
    """The proposals in a YAML, JSON, CSV, TSV, XLSX, XLS or ODS file, or InputError with every problem in it."""
    file = read_proposals(path)
    issue_warnings(file.warnings)
    return list(file.proposals)


def _name_the_vendor(drafts: list[Draft], file: File) -> None:
    """A file that names no vendor is one vendor's, and bears its name."""
    blocks = [draft.data for draft in drafts if isinstance(draft.data, dict)]
    if not any(block.get("vendor") for block in blocks):
        for block in blocks:
            block["vendor"] = file.stem
