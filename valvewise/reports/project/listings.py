"""A project's lists, for the terminal and the browser: projects, tags, points, vendors and the history."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Event, Overview, Point, Quote, Standing
from valvewise.domain.quantities import read_money
from valvewise.domain.vocabulary import Verdict
from valvewise.reports.project.sections import change_text
from valvewise.reports.project.settled import settlement_text
from valvewise.reports.render.blocks import TONES, Cell, Column, Statement, Table, Text, Tone, row
from valvewise.reports.review.tabulation import standing_cell
from valvewise.reports.wording.labels import NONE, joined
from valvewise.reports.wording.quantities import by_currency, money, sums_text

STANDING_TONES: dict[Standing, Tone] = {
    Standing.INVALID: "bad",
    Standing.NO_VALVE: "bad",
    Standing.DEVIATION: "bad",
    Standing.QUERIES: "doubt",
    Standing.SELECTED: "good",
}


class Line(NamedTuple):
    """`mark` is the revision mark, if the tag has changed."""

    tag: str
    overview: Overview
    mark: str = ""


def totals(lines: Sequence[Line]) -> Message:
    counts = Counter(line.overview.standing for line in lines)
    tally = tuple(joined(": ", each, counts[each]) for each in reversed(Standing) if counts[each])
    return msg("Services: {count} ({tally}).", count=len(lines), tally=tally)


def standing_text(tag: str, overview: Overview) -> Message:
    """What is told of a tag that has just been changed."""
    cells = ((each.vendor, quote_cell(each)) for each in overview.quotes)
    bids = [joined(": ", vendor, joined(", ", cell.text, cell.note)) for vendor, cell in cells]
    line = joined(" · ", overview.standing, overview.valve, remarks(overview), *bids)
    return joined(". ", joined(": ", tag, line), overview.obstacle)


def remarks(overview: Overview) -> Message | None:
    if not (overview.decided or overview.quotes):
        return None
    bids = msg("bids: {count}", count=len(overview.quotes)) if overview.quotes else None
    return joined(
        " · ",
        msg("the engineer's choice") if overview.decided else None,
        msg("awarded to {vendor}", vendor=overview.awarded) if overview.awarded else bids,
    )


def quote_cell(quote: Quote) -> Cell:
    return standing_cell(quote.verdict, bool(quote.accepted))


def vendors_table(lines: Sequence[Line], rates: Mapping[str, str] | None = None) -> Table:
    """Prices are added up in the currencies that they were quoted in and, with a policy's `rates`, in the one."""
    quotes = defaultdict(list)
    for line in lines:
        for quote in line.overview.quotes:
            quotes[quote.vendor].append((quote, line.overview.awarded == quote.vendor))

    def total(own: Sequence[Quote]) -> Cell:
        sums = by_currency((each.price * each.quantity, each.currency) for each in own if each.price is not None)
        lacking = sum(quote.price is None for quote in own)
        told = sums_text(sums) if sums else NONE
        worth = [(amount, read_money((rates or {}).get(name or "", f"1 {name}"))) for name, amount in sums.items()]
        if len(targets := {rate.currency for _, rate in worth}) == 1 and targets != set(sums):
            told = joined(" = ", told, money(round(sum(amount * rate.amount for amount, rate in worth)), *targets))
        return Cell(told, note=msg("with no price: {count}", count=lacking) if lacking else None)

    titles: list[Text] = [msg("Tags bid"), *(each.label for each in Verdict), msg("Total quoted"), msg("Tags awarded")]
    rows = [
        row(
            vendor,
            msg("{done} of {total}", done=len(own), total=len(lines)),
            *(sum(quote.verdict is verdict for quote, _ in own) for verdict in Verdict),
            total([quote for quote, _ in own]),
            sum(won for _, won in own),
        )
        for vendor, own in sorted(quotes.items(), key=lambda pair: pair[0].casefold())
    ]
    return Table([Column(msg("Vendor")), *(Column(title, numeric=True) for title in titles)], rows)


def point_standing(point: Point) -> Message | None:
    if point.settlement:
        return settlement_text(point.settlement)
    if point.lapsed:
        return joined(
            " ", msg("This was settled when its figures were others, and is open again."), settlement_text(point.lapsed)
        )
    return None


def point_statement(point: Point) -> Statement:
    """With its id, by which a command names it."""
    finding = point.finding
    text = joined(" ", finding.message, point_standing(point), f"[{point.id}]")
    return Statement(text, finding.severity, TONES[finding.severity] if point.is_open else "good")


def history_table(events: Sequence[Event]) -> Table:
    columns = [Column(msg("When")), Column(msg("Who")), Column(msg("Tag")), Column(msg("What"))]
    rows = [
        row(
            each.minute,
            Cell(each.by, note=each.account if each.account != each.by else None),
            each.tag or NONE,
            Cell(each.text, note=joined("; ", *map(change_text, each.fields)) if each.fields else None),
        )
        for each in events
    ]
    return Table(columns, rows)
