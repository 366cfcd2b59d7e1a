"""A review as plain rows, one for each tag and vendor, for CSV and for a workbook's first sheet."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from valvewise.domain.messages import Locale, Show, msg
from valvewise.domain.reviews import PackageReview
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.headings import Heading
from valvewise.reports.review.bid_points import for_the_vendor, main_points
from valvewise.reports.wording.labels import NONE, joined, problem_text
from valvewise.reports.wording.own_units import own_units

_HEADINGS = (
    Heading(msg("Tag"), width=14),
    Heading(msg("Vendor"), width=22),
    Heading(msg("Verdict"), width=18),
    Heading(msg("Rank"), width=8),
    Heading(msg("Deviations"), width=13),
    Heading(msg("Queries"), width=11),
    Heading(msg("Technical merit"), width=10),
    Heading(msg("Price"), Show.CV),
    Heading(msg("Currency"), width=10),
    Heading(msg("Delivery, weeks"), width=10),
    Heading(msg("Remarks"), width=70),
)
_PRICE = slice(7, 9)


def bid_headings(*, priced: bool = True) -> tuple[Heading, ...]:
    return _HEADINGS if priced else _HEADINGS[: _PRICE.start] + _HEADINGS[_PRICE.stop :]


def bid_rows(
    package: PackageReview, locale: Locale, *, priced: bool = True, brief: bool = False
) -> Iterator[list[Any]]:
    """`brief` remarks name only the topics, for a workbook whose other sheets have the findings."""
    rows = _rows(package, locale, brief)
    return (each if priced else each[: _PRICE.start] + each[_PRICE.stop :] for each in rows)


def _rows(package: PackageReview, locale: Locale, brief: bool) -> Iterator[list[Any]]:
    def short(tag: str, vendor: str | None, verdict: object, remarks: object = None) -> list[Any]:
        return [tag, vendor, verdict, *[None] * (len(_HEADINGS) - 4), remarks]

    yield from (short(NONE, each.file, msg("not read"), problem_text(each, locale)) for each in package.missing)
    for review in package.reviews:
        if review.errors:
            yield short(review.tag, None, review.status, " ".join(problem_text(each, locale) for each in review.errors))
        for bid in review.proposals:
            theirs = for_the_vendor(bid, review)
            counts = Counter(finding.severity for finding in theirs)
            whole = joined(" ", *(each.message for each in bid.findings if each.severity is not Severity.NOTE))
            remarks = main_points(theirs) if brief else own_units(locale, review.service).text(whole)
            yield [
                review.tag, bid.vendor, bid.verdict, bid.rank, counts[Severity.DEVIATION], counts[Severity.QUERY],
                bid.merit, bid.price, bid.currency, bid.delivery_weeks, remarks,
            ]  # fmt: skip
        yield from (short(review.tag, vendor, msg("not bid")) for vendor in review.not_bid)
    yield from (short(bid.tag, bid.vendor, msg("unknown tag")) for bid in package.unknown_bids)
