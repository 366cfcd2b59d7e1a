"""The services of some files, each with its bids. A service that is not sound is kept, with its problems."""

import fnmatch
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from valvewise.domain import results
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.reviews import UnknownBid
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.engine.advisor import tag_key, unknown_bids
from valvewise.intake.files.sources import ReadOptions, Source
from valvewise.intake.proposals import ProposalFile, read_proposals
from valvewise.intake.services import InvalidService, ServiceFile, read_services


class Item(NamedTuple):
    """A service, sound or not. For a review it has its bids, and one other bid of each vendor that left it out."""

    service: Service | InvalidService
    file: str
    proposals: tuple[Proposal, ...] = ()


class Enquiry(NamedTuple):
    """What some files hold. `inputs` has each file's name and hash."""

    items: list[Item]
    inputs: tuple[results.Source, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unknown_bids: tuple[UnknownBid, ...] = ()
    vendors: tuple[str, ...] = ()


def read_enquiry(
    services: Sequence[Source], proposals: Sequence[Source], options: ReadOptions, tags: Sequence[str] = ()
) -> Enquiry:
    """The services that the tags pick, with their bids. Every file that cannot be read is reported at once."""
    files, problems = [], list[Problem]()
    for source in services:
        try:
            files.append(read_services(source, options))
        except InputError as error:
            problems += error.problems
    try:
        bids, bid_files = _read_bids(proposals, options)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    items = [Item(service, file.name) for file in files for service in file.items]
    read: list[ServiceFile | ProposalFile] = [*files, *bid_files]
    return Enquiry(
        _with_bids(_picked(items, tags), bids),
        tuple(results.Source(name=PurePath(file.name).name, sha256=file.sha256) for file in read),
        tuple(warning for file in read for warning in file.warnings),
        # A bid for a tag that was not picked is not a bid for an unknown tag.
        unknown_bids((item.service.tag for item in items), bids),
        tuple(sorted({bid.vendor for bid in bids})),
    )


def _picked(items: list[Item], tags: Sequence[str]) -> list[Item]:
    patterns = [
        part.strip()
        for tag in tags
        for part in ([tag] if any(_matches(item, tag) for item in items) else tag.split(","))
    ]
    for pattern in patterns:
        if not any(_matches(item, pattern) for item in items):
            some = tuple(item.service.tag for item in items[:8])
            raise InputError.of(
                msg('No service has the tag "{tag}". The first tags are: {tags}.', tag=pattern, tags=some),
                field="--tag",
            )
    return [item for item in items if not patterns or any(_matches(item, pattern) for pattern in patterns)]


def _matches(item: Item, pattern: str) -> bool:
    tag, pattern = item.service.tag.casefold(), pattern.casefold()
    return tag == pattern or fnmatch.fnmatchcase(tag, pattern)


def _read_bids(sources: Iterable[Source], options: ReadOptions) -> tuple[list[Proposal], list[ProposalFile]]:
    """Every problem of every file at once. A vendor is one vendor however its name is capitalised."""
    proposals, files, problems = [], [], list[Problem]()
    spellings: dict[str, str] = {}
    seen: dict[tuple[str, str], str] = {}
    for source in sources:
        try:
            files.append(file := read_proposals(source, options))
        except InputError as error:
            problems += error.problems
            continue
        for proposal in file.proposals:
            vendor = spellings.setdefault(proposal.vendor.casefold(), proposal.vendor)
            if (key := (vendor, tag_key(proposal.tag))) in seen:
                message = msg(
                    '{vendor} also offers {tag} at {place}. Keep one, or name the alternative "{vendor} (2)".'
                )
                problems.append(
                    Problem("tag", message.filled(vendor=vendor, tag=proposal.tag, place=seen[key]), file.name)
                )
            seen[key] = file.name
            proposals.append(proposal.model_copy(update={"vendor": vendor}))
    if problems:
        raise InputError(problems)
    return proposals, files


def _with_bids(items: Iterable[Item], proposals: Sequence[Proposal]) -> list[Item]:
    by_tag: dict[str, dict[str, Proposal]] = defaultdict(dict)
    for proposal in proposals:
        by_tag[tag_key(proposal.tag)][proposal.vendor] = proposal
    any_bid = {proposal.vendor: proposal for proposal in proposals}
    return [item._replace(proposals=tuple((any_bid | by_tag[tag_key(item.service.tag)]).values())) for item in items]
