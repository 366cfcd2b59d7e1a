"""A run of `review`: the blank return sheet, the review itself, and each vendor's queries."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from valvewise.cli.errand import Errand, status_of
from valvewise.cli.job_options import JobOptions
from valvewise.cli.options import BAD_INPUT, DONE, Format
from valvewise.cli.output import check_writable, print_bytes, tell, write_file
from valvewise.domain.errors import InputError, Problem, cause_of
from valvewise.domain.messages import msg
from valvewise.domain.service import Service
from valvewise.intake.services import InvalidService
from valvewise.jobs.exchange_rates import read_rates
from valvewise.jobs.reading import Item, with_missing
from valvewise.jobs.working import Order, package_of, work_item
from valvewise.reports.render.file_names import safe_file_name


def run_review(
    services: Path,
    files: Sequence[Path],
    given: JobOptions,
    blank: Path | None,
    folder: Path | None,
    kinds: Sequence[Any],
    *,
    unpriced: bool,
    rates: Sequence[str],
) -> int:
    if not files and (not blank or folder or given.output):
        raise InputError.of(
            msg("Name the files of proposals after the services, or write a blank sheet with --return-sheet alone.")
        )
    errand = Errand(given, [services, *files])
    errand.knowledge = replace(errand.knowledge, exchange_rates=tuple(read_rates(rates).items()))
    if blank:
        if blank.suffix.lower() != ".xlsx" or any(blank.resolve() == path.resolve() for path in errand.outputs):
            raise InputError.of(msg("The return sheet needs a name of its own that ends in .xlsx."), file=str(blank))
        check_writable(blank)
        errand.refuse_inputs([blank])
    enquiry, locale = errand.read([services], files), errand.locale
    letters = _letter_paths(folder, enquiry.vendors, kinds, errand) if folder else []
    if blank:
        problems = _write_return_sheet(blank, enquiry.items, errand)
        if not files:
            tell(problems, locale)
            return BAD_INPUT if problems else DONE

    worked = errand.work(enquiry.items, partial(work_item, order=Order("review")))
    package = with_missing(package_of(worked, enquiry.unknown_bids), enquiry.missing)
    if unpriced:
        from valvewise.reports.review.unpriced import unpriced as technical

        package, errand.report = technical(package), replace(errand.report, unpriced=True)
    tell(enquiry.missing, locale)
    tell([error.as_problem() for review in package.reviews for error in review.errors], locale)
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

        print_review(package, locale, in_full=errand.report.in_full(len(package.reviews)), priced=not unpriced)
    return BAD_INPUT if package.missing else max(map(status_of, package.reviews))


def _letter_paths(
    folder: Path, vendors: Sequence[str], kinds: Sequence[Any], errand: Errand
) -> list[tuple[str, Any, Path]]:
    """Vendors whose names come to the same file name get a number."""
    letters, taken = [], set[str]()
    for vendor in vendors:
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
        message = msg("The folder cannot be made ({detail}). Choose another name.", detail=cause_of(error))
        raise InputError.of(message, file=str(folder)) from None
    return letters


def _write_return_sheet(path: Path, items: Sequence[Item], errand: Errand) -> list[Problem]:
    """The sound services go on the sheet. The problems of the others are returned."""
    from valvewise.jobs.return_sheets import return_sheet_of

    sound = [item.service for item in items if isinstance(item.service, Service)]
    problems = [
        problem for item in items if isinstance(item.service, InvalidService) for problem in item.service.problems
    ]
    if sound:
        write_file(path, return_sheet_of(errand.knowledge.advisor(), sound, errand.locale))
    return problems
