"""A project's award and its vendors' answers, for the documents."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import msg
from valvewise.domain.projects import Dossier
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.domain.vocabulary import Severity, Verdict
from valvewise.reports.project.settled import deviation_statements, settled_review, settled_statement
from valvewise.reports.render.blocks import (
    Banner,
    Block,
    Cell,
    Column,
    Paragraph,
    Section,
    Statement,
    Statements,
    Table,
    Text,
    Tone,
    row,
)
from valvewise.reports.review.award import Prices, prices_of
from valvewise.reports.review.award_page import total_cell
from valvewise.reports.review.recommendation import rounded, shares
from valvewise.reports.review.tabulation import verdict_cell
from valvewise.reports.wording.labels import NONE, NOT_STATED, joined
from valvewise.reports.wording.quantities import money

AWARD_DOUBTS = {
    Verdict.NON_COMPLIANT: msg("The awarded offer has deviations that nobody has accepted, at: {tags}."),
    Verdict.OPEN_QUERIES: msg("The awarded offer has open queries, at: {tags}."),
}


def awarded_bid(dossier: Dossier) -> ProposalResult | None:
    award = dossier.inputs.award
    bids = settled_review(dossier.outcome).proposals if award else ()
    return next((bid for bid in bids if award and bid.vendor == award.vendor), None)


def award_statements(dossier: Dossier, *, brief: bool = False) -> Iterator[Statement]:
    """Without the price, which only the tabulation gives. The `brief` form has one line, and what is amiss."""
    if (award := dossier.inputs.award) is None:
        return
    bid, offer = awarded_bid(dossier), dict[Text, Text]()
    verdict = verdict_cell(bid) if bid else Cell(NONE)
    tone = "plain" if verdict.tone == "good" else verdict.tone
    if bid:
        name = bid.offer.name if bid.offer and not {"style", "size", "rated_cv"} & set(bid.offer.unstated) else None
        offer[msg("The offer")] = (
            joined(", ", bid.proposal.valve.id, name) if name or bid.proposal.valve.id else NOT_STATED
        )
        offer[msg("Verdict")] = joined(", ", verdict.text, verdict.note)
    who = msg("{vendor}, by {by} on {day}.", vendor=award.vendor, by=award.by, day=award.day)
    if brief:
        rest = (joined(": ", *pair) for pair in (*offer.items(), (msg("Reason"), award.reason)))
        yield Statement(joined(" ", who, joined(". ", *rest)), msg("Awarded to"), tone)
    else:
        yield Statement(who, msg("Awarded to"))
        yield Statement(award.reason, msg("Reason"))
        yield from (
            Statement(text, label, tone if label == msg("Verdict") else "plain") for label, text in offer.items()
        )
    if (own := dossier.inputs.bid_of(award.vendor)) and len(own.offers) != award.offer:
        yield Statement(msg("The offer has been revised since it was awarded."), Severity.CAUTION, "doubt")
    yield from deviation_statements(dossier.outcome.points_of(award.vendor))


def vendors_answers(dossier: Dossier) -> Section:
    by_vendor = defaultdict(list)
    for bid in dossier.inputs.bids:
        if len(bid.offers) > 1:
            text = msg("This is offer {number}, of {day}.", number=len(bid.offers), day=bid.offers[-1].day)
            by_vendor[bid.vendor].append(Statement(text))
    for point in dossier.outcome.points:
        if point.vendor and point.settlement and not point.is_open and point.finding.severity is not Severity.DEVIATION:
            by_vendor[point.vendor].append(settled_statement(point.finding, point.settlement))
    blocks = [Statements(items, vendor) for vendor, items in by_vendor.items()]
    return Section("answers", msg("Revised offers and settled points"), blocks)


def _awarded(dossiers: Sequence[Dossier]) -> tuple[Prices, dict[int, ProposalResult]]:
    """The package's prices, and each awarded bid by its tag's place."""
    package = PackageReview(reviews=tuple(settled_review(each.outcome) for each in dossiers))
    return prices_of(package), {place: bid for place, each in enumerate(dossiers) if (bid := awarded_bid(each))}


def award_banner(dossiers: Sequence[Dossier]) -> Section:
    """For the first page: once there is an award, the tabulation is its record."""
    prices, bids = _awarded(dossiers)
    if not bids:
        return Section("awarded", None, [])
    total = prices.total(list(bids.values()))
    verdicts = {each.inputs.tag: bids[at].verdict if at in bids else None for at, each in enumerate(dossiers)}
    doubts = [
        text.filled(tags=tags)
        for verdict, text in (*AWARD_DOUBTS.items(), (None, msg("Not awarded: {tags}.")))
        if (tags := tuple(tag for tag, own in verdicts.items() if own is verdict))
    ]
    said = joined(
        " ", total and msg("The total is {total}.", total=rounded(total, prices)), msg('The reasons are under "Award".')
    )
    headline = shares(Counter(bid.vendor for bid in bids.values()))
    tone: Tone = "bad" if Verdict.NON_COMPLIANT in verdicts.values() else "doubt" if doubts else "good"
    return Section("awarded", None, [Banner(msg("Awarded to"), headline, [said, *doubts], tone)])


def award_section(dossiers: Sequence[Dossier], *, priced: bool = True) -> Section:
    """With the prices, and each vendor's total."""
    (prices, bids), rows = _awarded(dossiers), []
    for place, dossier in enumerate(dossiers):
        if award := dossier.inputs.award:
            bid = bids.get(place)
            price = (bid and money(bid.price and bid.price * prices.count(bid), bid.currency)) or NOT_STATED
            reason = Cell(award.reason, note=f"{award.by}, {award.day}")
            rows.append([dossier.inputs.tag, award.vendor, verdict_cell(bid) if bid else NONE, price, reason])
    columns = [Column(msg("Tag"), 1), Column(msg("Vendor"), 1.5), Column(msg("Verdict"), 1.4)]
    columns += [Column(msg("Price"), 1.2, True), Column(msg("Reason"), 3)]
    for vendor in dict.fromkeys(bid.vendor for bid in bids.values()) if priced else ():
        own = [bid for bid in bids.values() if bid.vendor == vendor]
        rows.append([msg("Total"), vendor, "", total_cell(own, prices), ""])
    if not priced:
        columns, rows = [*columns[:3], columns[4]], [[*each[:3], each[4]] for each in rows]
    blocks: list[Block] = [Table(columns, [row(*each) for each in rows])] if rows else []
    if rows and (left := tuple(each.inputs.tag for each in dossiers if each.inputs.award is None)):
        blocks.append(Paragraph(msg("Not awarded: {tags}.", tags=left)))
    return Section("items", msg("Award"), blocks)
