"""The services of some files, each with its bids. A service that is not sound is kept, with its problems."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from valvewise.domain import results
from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.domain.messages import msg
from valvewise.domain.reviews import PackageReview, UnknownBid
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.wildcards import matches, patterns_in
from valvewise.engine.advisor import tag_key, unknown_bids
from valvewise.intake.files.sources import ReadOptions, Source
from valvewise.intake.proposals import ProposalFile, offered_twice, read_proposals
from valvewise.intake.services import InvalidService, ServiceFile, read_services


class Item(NamedTuple):
    """A service, sound or not. For a review it has its bids, and one other bid of each vendor that left it out."""

    service: Service | InvalidService
    file: str
    proposals: tuple[Proposal, ...] = ()


class Enquiry(NamedTuple):
    """What some files hold. `inputs` has each file's name and hash; `missing`, the problems of bids that were not read."""

    items: list[Item]
    inputs: tuple[results.Source, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unknown_bids: tuple[UnknownBid, ...] = ()
    vendors: tuple[str, ...] = ()
    missing: tuple[Problem, ...] = ()


def read_enquiry(
    services: Sequence[Source], proposals: Sequence[Source], options: ReadOptions, tags: Sequence[str] = ()
) -> Enquiry:
    """The services that the tags pick, with their bids. Every file of services that cannot be read is reported at once."""
    files, problems = [], list[Problem]()
    for source in services:
        try:
            files.append(read_services(source, options))
        except InputError as error:
            problems += error.problems
    try:
        bids, bid_files, missing = read_bids(proposals, options)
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
        tuple(missing),
    )


def with_missing(package: PackageReview, problems: Iterable[Problem]) -> PackageReview:
    """The review, saying which files or bids it lacks."""
    named = (problem._replace(file=PurePath(problem.file).name) for problem in by_cause(problems))
    return package.model_copy(update={"missing": tuple(map(results.FieldProblem.of, named))})


def _picked(items: list[Item], tags: Sequence[str]) -> list[Item]:
    names = [item.service.tag for item in items]
    patterns = patterns_in(tags, names)
    for pattern in patterns:
        if not any(matches(name, pattern) for name in names):
            some = tuple(names[:8])
            raise InputError.of(
                msg('No service has the tag "{tag}". The first tags are: {tags}.', tag=pattern, tags=some),
                field="--tag",
            )
    return [item for item in items if not patterns or any(matches(item.service.tag, pattern) for pattern in patterns)]


class Bids(NamedTuple):
    """`missing` has the problems of the files and the bids that could not be read."""

    proposals: list[Proposal]
    files: list[ProposalFile]
    missing: list[Problem]


def read_bids(sources: Iterable[Source], options: ReadOptions) -> Bids:
    """A bad file does not stop the others: InputError means that no bid could be read.

    A vendor is one vendor however its name is capitalised.
    """
    bids = Bids([], [], [])
    for source in sources:
        try:
            bids.files.append(read_proposals(source, options))
        except InputError as error:
            bids.missing.extend(error.problems)
    spellings: dict[str, str] = {}
    seen: dict[tuple[str, str], str] = {}
    titled = Counter((bid.vendor, tag_key(bid.tag)) for file in bids.files if file.titled for bid in file.proposals)
    for file in bids.files:
        bids.missing.extend(file.lost)
        # A company that heads two quotations for the same valve is the buyer.
        is_buyers = file.titled and any(titled[bid.vendor, tag_key(bid.tag)] > 1 for bid in file.proposals)
        for proposal in file.proposals:
            name = PurePath(file.name).stem if is_buyers else proposal.vendor
            proposal = proposal.model_copy(update={"vendor": spellings.setdefault(name.casefold(), name)})
            if (key := (proposal.vendor, tag_key(proposal.tag))) in seen:
                bids.missing.append(Problem("tag", offered_twice(proposal, seen[key]), file.name))
            else:
                seen[key] = file.name
                bids.proposals.append(proposal)
    is_named_twice = len({(file.name, file.sha256) for file in bids.files}) < len(bids.files)
    if bids.missing and (is_named_twice or not bids.proposals):
        raise InputError(bids.missing)
    return bids


def _with_bids(items: Iterable[Item], proposals: Sequence[Proposal]) -> list[Item]:
    by_tag: dict[str, dict[str, Proposal]] = defaultdict(dict)
    for proposal in proposals:
        by_tag[tag_key(proposal.tag)][proposal.vendor] = proposal
    any_bid = {proposal.vendor: proposal for proposal in proposals}
    return [item._replace(proposals=tuple((any_bid | by_tag[tag_key(item.service.tag)]).values())) for item in items]
