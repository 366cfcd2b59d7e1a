"""A package by vendor, the bids that it lacks, and each bid in its vendor's own words."""

from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Locale, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.render.blocks import Banner, Cell, Column, Paragraph, Row, Section, Table, row
from valvewise.reports.wording.labels import NONE, problem_text
from valvewise.reports.wording.paperwork import label_of
from valvewise.reports.wording.quantities import money

MISSING = msg("This comparison lacks bids that could not be read")


def missing_bids(package: PackageReview, locale: Locale) -> Section:
    lines = [problem_text(problem, locale) for problem in package.missing]
    return Section("missing", None, [Banner(msg("Incomplete"), MISSING, lines, "bad")] if lines else [])


def vendor_totals(package: PackageReview) -> Section:
    vendors, tags = package.vendors, len(package.reviews)
    columns = [Column(msg("Vendor"), 1.6), Column(msg("Tags bid"), 0.9, True)]
    columns += [*(Column(verdict.label, 1.1, True) for verdict in Verdict), Column(msg("Total price"), 1.4, True)]
    rows = [
        row(
            each.vendor,
            f"{each.tags_bid} / {tags}",
            each.compliant,
            each.open_queries,
            each.non_compliant,
            Cell(
                money(each.total_price, each.currency) or NONE,
                note=msg("tags priced: {count}", count=each.tags_priced) if 0 < each.tags_priced < tags else None,
            ),
        )
        for each in vendors
    ]
    if not any(each.tags_priced for each in vendors):
        return Section(
            "vendors",
            msg("Vendors"),
            [Table(columns[:-1], [each._replace(cells=each.cells[:-1]) for each in rows])] if rows else [],
        )
    caveat = msg(
        "A total is for one valve of each tag that the vendor priced. Totals for different tags do not compare."
    )
    return Section("vendors", msg("Vendors"), [Table(columns, rows), Paragraph(caveat, "quiet")])


def own_words(bids: Sequence[ProposalResult]) -> Iterator[Row]:
    """The tabulation's rows for words that were interpreted, and for notes."""
    written = [{each.field: each for each in bid.as_written if each.field != "price" or bid.price} for bid in bids]
    fields = dict.fromkeys(field for own in written for field in own)
    labels = dict.fromkeys(label for bid in bids for label in bid.notes)
    if fields or labels:
        yield Row(heading=msg("In the vendor's words"))
    for field in fields:
        cells = (
            Cell(own[field].text, note=msg("read as {value}", value=own[field].understood)) if field in own else NONE
            for own in written
        )
        yield row(label_of(field), "", *cells)
    for label in labels:
        yield row(label, "", *(bid.notes.get(label, NONE) for bid in bids))
