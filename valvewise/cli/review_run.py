"""A run of `review`: the blank return sheet, the review itself, and each vendor's queries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from valvewise.cli.batch import work
from valvewise.cli.job import Errand, status_of
from valvewise.cli.job_options import Detail, JobOptions
from valvewise.cli.options import BAD_INPUT, DONE, Format
from valvewise.cli.output import print_bytes, tell, write_file
from valvewise.cli.setup import Item
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.resolve import resolve
from valvewise.domain.results import FieldProblem, PackageReview, Review, Source
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Status
from valvewise.engine.advisor import Advisor, tag_key, unknown_bids
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import InvalidService, read_services
from valvewise.reports.file_names import safe_file_name


@dataclass(frozen=True)
class Enquired(Item):
    """A service with its bids, and one other bid of each vendor that left it out."""

    proposals: tuple[Proposal, ...]


def _located(error: InputError, item: Item) -> list[Problem]:
    place = msg("tag {tag}", tag=item.service.tag)
    return [each if each.file else each._replace(file=item.file, place=place) for each in error.problems]


def review_one(advisor: Advisor, item: Item) -> Review:
    assert isinstance(item, Enquired)
    if isinstance(item.service, InvalidService):
        problems = list(item.service.problems)
    else:
        try:
            return advisor.review(item.service, item.proposals)
        except InputError as error:
            problems = _located(error, item)
    return Review(tag=item.service.tag, status=Status.INVALID, errors=tuple(map(FieldProblem.of, problems)))


def run_review(
    services: Path,
    files: Sequence[Path],
    given: JobOptions,
    blank: Path | None,
    folder: Path | None,
    kinds: Sequence[Any],
) -> int:
    if not files and (not blank or folder or given.output):
        raise InputError.of(
            msg("Name the files of proposals after the services, or write a blank sheet with --return-sheet alone.")
        )
    errand = Errand(given, [services, *files])
    if blank:
        if blank.suffix.lower() != ".xlsx" or any(blank.resolve() == path.resolve() for path in errand.outputs):
            raise InputError.of(msg("The return sheet needs a name of its own that ends in .xlsx."), file=str(blank))
        errand.check_writable([blank])
    items, locale = errand.read([services]), errand.locale
    proposals = _read_bids(files, errand)
    letters = _letter_paths(folder, proposals, kinds, errand) if folder else []
    if blank:
        problems = _write_return_sheet(blank, items, errand)
        if not files:
            tell(problems, locale)
            return BAD_INPUT if problems else DONE

    # A bid for a tag that --tag left out is not a bid for an unknown tag.
    enquiry = read_services(services, errand.read_options).items if given.tag else [item.service for item in items]
    reviews = tuple(work(_with_bids(items, proposals), review_one, errand.knowledge, given.jobs, locale))
    package = PackageReview(reviews=reviews, unknown_bids=unknown_bids((each.tag for each in enquiry), proposals))
    tell([error.as_problem() for review in reviews for error in review.errors], locale)
    unknown = msg("{vendor} bid for {tag}, which is not in the enquiry.")
    tell(
        [Problem("", unknown.filled(vendor=bid.vendor, tag=bid.tag)) for bid in package.unknown_bids],
        locale,
        warning=True,
    )
    errand.write(package)
    for vendor, kind, path in letters:
        from valvewise.reports.documents import vendor_queries

        write_file(path, vendor_queries(package, vendor, kind, errand.report))
    if given.format is Format.JSON:
        print_bytes(package.to_json(locale.language))
    else:
        from valvewise.reports.terminal import print_review

        print_review(package, locale, in_full=given.detail is not Detail.BRIEF)
    return max(map(status_of, reviews))


def _read_bids(files: Sequence[Path], errand: Errand) -> list[Proposal]:
    """Every problem of every file at once. A vendor is one vendor however its name is capitalised."""
    proposals, problems = [], list[Problem]()
    spellings: dict[str, str] = {}
    seen: dict[tuple[str, str], str] = {}
    for path in files:
        try:
            file = read_proposals(path, errand.read_options)
        except InputError as error:
            problems += error.problems
            continue
        tell(file.warnings, errand.locale, warning=True)
        errand.record([Source(name=path.name, sha256=file.sha256)])
        for proposal in file.proposals:
            vendor = spellings.setdefault(proposal.vendor.casefold(), proposal.vendor)
            if (key := (vendor, tag_key(proposal.tag))) in seen:
                message = msg(
                    '{vendor} also offers {tag} at {place}. Keep one, or name the alternative "{vendor} (2)".',
                    vendor=vendor, tag=proposal.tag, place=seen[key],
                )  # fmt: skip
                problems.append(Problem("tag", message, file.name))
            seen[key] = file.name
            proposals.append(proposal.model_copy(update={"vendor": vendor}))
    if problems:
        raise InputError(problems)
    return proposals


def _with_bids(items: Sequence[Item], proposals: Sequence[Proposal]) -> list[Enquired]:
    by_tag: dict[str, dict[str, Proposal]] = defaultdict(dict)
    for proposal in proposals:
        by_tag[tag_key(proposal.tag)][proposal.vendor] = proposal
    any_bid = {proposal.vendor: proposal for proposal in proposals}
    return [
        Enquired(item.service, item.file, tuple((any_bid | by_tag[tag_key(item.service.tag)]).values()))
        for item in items
    ]


def _letter_paths(
    folder: Path, proposals: Sequence[Proposal], kinds: Sequence[Any], errand: Errand
) -> list[tuple[str, Any, Path]]:
    """Vendors whose names come to the same file name get a number."""
    letters, taken = [], set[str]()
    for vendor in sorted({proposal.vendor for proposal in proposals}):
        name, copies = safe_file_name(vendor), 1
        while name.casefold() in taken:
            copies += 1
            name = f"{safe_file_name(vendor)}-{copies}"
        taken.add(name.casefold())
        letters += [(vendor, kind, folder / f"{name}.{kind}") for kind in dict.fromkeys(kinds)]
    errand.refuse_inputs(path for *_, path in letters)
    ours = {path.resolve() for path in errand.outputs}
    if clash := next((path for *_, path in letters if path.resolve() in ours), None):
        raise InputError.of(msg("A vendor's queries go to this file. Give the report another name."), file=str(clash))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = msg("The folder cannot be made ({detail}). Choose another name.", detail=error.strerror or str(error))
        raise InputError.of(message, file=str(folder)) from None
    return letters


def _write_return_sheet(path: Path, items: Sequence[Item], errand: Errand) -> list[Problem]:
    """The sound services go on the sheet. The problems of the others are returned."""
    from valvewise.intake.return_sheet import return_sheet

    sound, problems = list[Service](), list[Problem]()
    for item in items:
        if isinstance(item.service, InvalidService):
            problems += item.service.problems
            continue
        try:
            resolve(item.service)
            sound.append(item.service)
        except InputError as error:
            problems += _located(error, item)
    if sound:
        write_file(path, return_sheet(sound, errand.locale))
    return problems
