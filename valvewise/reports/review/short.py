"""The tabulation of a package: the award on one page, a small table for each tag, then each vendor's points."""

from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import Candidate, Finding
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.reports.render.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Paragraph,
    Row,
    Section,
    Statement,
    Table,
    Text,
    Tone,
    filled,
    in_groups,
    listed,
    row,
)
from valvewise.reports.review.award import lots_of
from valvewise.reports.review.award_page import award_sections, standings
from valvewise.reports.review.bid_points import (
    Group,
    Point,
    by_review,
    for_us,
    is_ours,
    points_of,
    references,
    would_fail,
)
from valvewise.reports.review.queries import lines_of, query_sections
from valvewise.reports.review.tabulation import UNSTATED, at_least, hydraulics_unknown, required_body, verdict_cell
from valvewise.reports.review.vendors import missing_bids
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.assumed import assumed_values, assumptions, by_tag
from valvewise.reports.selection.short import Points, points_section
from valvewise.reports.wording.labels import FIELDS, NONE, NOT_STATED, joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import note_pairs
from valvewise.reports.wording.quantities import money
from valvewise.reports.wording.reasons import span

_ACROSS = 4
_ON_PAGE_ONE = 10  # tags of the summary; more may run over, and the tables then follow at once
_KEY = msg(
    "In each tag's table, D numbers refer to the register of deviations and other numbers to the vendor's queries, both under the vendor's name. \"Indicative\" means that the bid lacks a figure and a typical one stood in for it."
)


def chapters(package: PackageReview, locale: Locale, remarks: Sequence[Section], *, priced: bool) -> list[Chapter]:
    reviews, points = package.reviews, points_of(package.reviews)
    locales, of_tag = [own_units(locale, review.service) for review in reviews], by_review(points)
    tables = standings(package, _ACROSS)
    summary = Section("summary", msg("Summary"), [*tables, Paragraph(_KEY, "quiet")] if tables else [])
    front = filled(missing_bids(package, locale), *award_sections(package), *remarks, summary)
    found, ours = [Chapter("index", None, front)], Points()
    varied = by_tag(reviews, locale)
    for place, (review, own) in enumerate(zip(reviews, locales, strict=True)):
        assumed = assumed_values(review, lambda label: locale.text(label) in varied)
        shown = (
            service_sections.invalid(review, locale)
            if review.errors
            else _comparison(review, of_tag[place], assumed, priced)
        )
        runs_on = place > 0 or len(reviews) > _ON_PAGE_ONE
        found.append(Chapter(f"s{place}", review.tag, [shown], (), review.description, own, runs_on))
        for finding in for_us(review):
            ours.setdefault((finding.severity, own.text(finding.message)), []).append(review.tag)
    for number, vendor in enumerate(lots_of(package)):
        theirs = [point for point in points if point.vendor == vendor]
        asked = lines_of(package, [point for point in theirs if not point.deviation], locale)
        if sections := filled(_register(theirs, locales), *query_sections(package, asked)):
            found.append(Chapter(f"v{number}", vendor, sections, (), msg("Deviations and queries")))
    if shared := filled(points_section(ours)._replace(title=msg("Open on our side")), assumptions(reviews, locale)):
        found.append(Chapter("shared", msg("Open points and assumptions"), shared))
    return found


def _comparison(review: Review, points: Sequence[Point], assumed: Message | None, priced: bool) -> Section:
    blocks: list[Block] = [] if review.proposals else [Paragraph(msg("No vendor bid for this tag"), "bad")]
    by_name = sorted(review.proposals, key=lambda bid: bid.vendor)  # as in the summary, whatever their ranks
    for bids in (by_name[some] for some in in_groups(len(by_name), _ACROSS)):
        columns = [Column("", 1.45), Column(msg("Required"), 1.5), *(Column(bid.vendor, 1.8) for bid in bids)]
        blocks.append(Table(columns, list(_rows(review, bids, points, priced))))
    notes = joined("; ", *(joined(": ", *pair) for pair in note_pairs(review.service)))
    if said := [
        *([notes] if notes.arguments else []),
        *([msg("Assumed: {values}.", values=assumed)] if assumed else []),
    ]:
        blocks.append(Paragraph(joined(". ", *said), "quiet"))
    return Section("tabulation", None, blocks)


def _rows(review: Review, bids: Sequence[ProposalResult], points: Sequence[Point], priced: bool) -> Iterator[Row]:
    needs, offers = review.requirements, [bid.offer for bid in bids if bid.offer]

    def stated(offer: Candidate, **parts: object) -> Text:
        """A typical figure never shows as an offered one."""
        known = [value for field, value in parts.items() if field not in offer.unstated and value]
        return joined(", ", *known) if known else UNSTATED

    def judged(topics: Sequence[Topic], values: Iterable[Text]) -> Iterator[Text]:
        """What a deviation is about shows as bad."""
        for bid, value in zip(bids, values, strict=True):
            faults = (each.finding for each in points if each.vendor == bid.vendor and each.deviation)
            fails = value is not UNSTATED and any(_row_of(each) in topics for each in faults)
            yield Cell(value, "bad") if fails else value

    def calculated(bid: ProposalResult, topic: Topic, value: object, *rests_on: str) -> Cell:
        """A figure past its limit takes the colour of what was found."""
        guessed = bool(value and bid.offer and hydraulics_unknown(review, bid.offer, *rests_on))
        own = [each for each in points if each.vendor == bid.vendor and each.finding.topic is topic]
        tone: Tone = "quiet" if guessed else "plain"
        if any(each.deviation for each in own):
            tone = "bad"
        elif any(would_fail(each.finding) for each in own):
            tone = "doubt"
        return Cell(joined("", value, " (", msg("indicative"), ")") if guessed else value or NONE, tone)

    def verdict(bid: ProposalResult) -> Cell:
        own, cell = [point for point in points if point.vendor == bid.vendor], verdict_cell(bid)
        faults, asked = [each for each in own if each.deviation], [each for each in own if each.group is Group.QUERY]
        waits_for_us = any(each.severity is Severity.QUERY and is_ours(each, review) for each in bid.findings)
        notes = (
            cell.note,
            references(faults),
            msg("queries no. {numbers}", numbers=references(asked)) if asked else None,
            msg("open on our side") if waits_for_us else None,
        )
        return cell._replace(note=joined("; ", *notes) if any(notes) else None)

    yield row(msg("Verdict"), "", *map(verdict, bids))
    terms = [
        joined(
            ", ",
            money(bid.price, bid.currency) if priced else None,
            None if bid.delivery_weeks is None else msg("{weeks} weeks", weeks=bid.delivery_weeks),
        )
        for bid in bids
    ]
    yield row(
        msg("Price, delivery") if priced else msg("Delivery"),
        "",
        *(each if each.arguments else NOT_STATED for each in terms),
    )
    yield row(
        msg("Valve"),
        at_least(Show.SIZE(needs.min_size_in)) if needs.min_size_in else "",
        *judged(
            (Topic.SIZE, Topic.STYLE, Topic.VELOCITY),
            (
                stated(
                    offer,
                    id=bid.proposal.valve.id or bid.proposal.valve.model,
                    size=Show.SIZE(offer.size_in),
                    style=offer.style,
                    arrangement=offer.arrangement if offer.parts else None,
                )
                for bid, offer in zip(bids, offers, strict=True)
            ),
        ),
    )
    yield row(
        msg("Class and body"),
        joined(", ", needs.pressure_class, required_body(review)),
        *judged(
            (Topic.RATING,),
            (
                stated(offer, pressure_class=offer.pressure_class, body_material=offer.materials.body)
                for offer in offers
            ),
        ),
    )
    yield row(
        msg("Trim"),
        joined(", ", needs.trim, review.yardstick and review.yardstick.materials.trim),
        *judged(
            (Topic.CAPACITY, Topic.CAVITATION, Topic.CHARACTERISTIC),
            (
                stated(
                    offer,
                    trim=offer.trim,
                    characteristic=offer.characteristic,
                    rated_cv=joined(" ", "Cv", Show.CV(offer.rated_cv)),
                    material=bid.proposal.valve.trim_material,
                )
                for bid, offer in zip(bids, offers, strict=True)
            ),
        ),
    )
    yield row(
        joined(", ", FIELDS["shutoff.leakage_class"], msg("fail action")),
        joined(", ", needs.leakage_class, needs.fail),
        *judged(
            (Topic.LEAKAGE, Topic.FAIL_ACTION),
            (
                stated(offer, leakage_class=offer.leakage_class, fail=offer.actuator and offer.actuator.fail)
                for offer in offers
            ),
        ),
    )
    yield row(
        msg("Travel, by our calculation"),
        span(needs.allowed_travel_pct or (), Show.PERCENT, 0.01) or "",
        *(
            calculated(
                bid, Topic.TRAVEL, span([case.travel_pct for case in bid.cases], Show.PERCENT, 0.01), "characteristic"
            )
            for bid in bids
        ),
    )
    loudest = [max((case.noise_dba for case in offer.cases if case.noise_dba), default=None) for offer in offers]
    yield row(
        msg("Noise, by our calculation"),
        joined(" ", "≤", Show.NOISE(needs.noise_limit_dba)) if needs.noise_limit_dba else "",
        *(
            calculated(bid, Topic.NOISE, level and Show.NOISE(level), "jet")
            for bid, level in zip(bids, loudest, strict=True)
        ),
    )
    if any(bid.proposal.remarks not in (None, bid.proposal.valve.id, bid.proposal.valve.model) for bid in bids):
        yield row(msg("Remarks"), "", *(bid.proposal.remarks or NONE for bid in bids))


def _row_of(finding: Finding) -> Topic:
    """The body's material stands with its rating."""
    return Topic.RATING if "body_material" in dict(finding.message.arguments) else finding.topic


def _register(points: Sequence[Point], locales: Sequence[Locale]) -> Section:
    """`locales` are by the tag's place in the package."""
    faults = [
        Statement(
            joined(" ", locales[each.review].text(each.finding.message), _item(each)),
            joined(" · ", each.reference, each.tag),
            "doubt" if each.group is Group.ACCEPTED else "bad",
            source=each.finding.source,
        )
        for each in points
        if each.deviation
    ]
    return listed("register", msg("Register of deviations"), faults)


def _item(point: Point) -> Message | None:
    """The number under which the vendor will answer."""
    return None if point.group is Group.ACCEPTED else msg("(Item {number}.)", number=point.item)
