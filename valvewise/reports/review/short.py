"""The tabulation of a package: the award on one page, a small table for each tag, then each vendor's points."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Figure, Locale, Message, Show, msg
from valvewise.domain.results import Candidate
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Paragraph,
    Row,
    Section,
    Statement,
    Statements,
    Table,
    Text,
    filled,
    in_groups,
    row,
)
from valvewise.reports.review.award import award_of, lots_of
from valvewise.reports.review.award_page import award_sections
from valvewise.reports.review.bid_points import Point, for_us, points_of
from valvewise.reports.review.tabulation import hydraulics_unknown, verdict_cell
from valvewise.reports.review.vendors import missing_bids
from valvewise.reports.selection import service_sections
from valvewise.reports.selection.short import Points, assumptions, points_section
from valvewise.reports.wording.labels import FIELDS, NONE, NOT_STATED, joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.paperwork import note_pairs
from valvewise.reports.wording.quantities import money, percent
from valvewise.reports.wording.reasons import span
from valvewise.reports.wording.shared_lines import tags_text

_ACROSS = 4


def chapters(package: PackageReview, locale: Locale, remarks: Sequence[Section], *, priced: bool) -> list[Chapter]:
    reviews, points = package.reviews, points_of(package.reviews)
    locales = [own_units(locale, review.service) for review in reviews]
    front = filled(missing_bids(package, locale), *award_sections(package, priced=priced), _overview(package, priced))
    found, ours = [Chapter("index", None, [*front, *remarks])], Points()
    for place, (review, own) in enumerate(zip(reviews, locales, strict=True)):
        mine = [point for point in points if point.review == place]
        shown = service_sections.invalid(review, locale) if review.errors else _comparison(review, mine, priced)
        found.append(Chapter(f"s{place}", review.tag, [shown], (), review.description, own, runs_on=place > 0))
        for finding in for_us(review):
            ours.setdefault((finding.severity, own.text(finding.message)), []).append(review.tag)
    for number, (vendor, lot) in enumerate(lots_of(package).items()):
        own_points, tags = [point for point in points if point.vendor == vendor], [reviews[at].tag for at in lot]
        if sections := vendor_sections(own_points, tags, locales):
            found.append(Chapter(f"v{number}", vendor, sections, (), msg("Deviations and queries")))
    if shared := filled(points_section(ours)._replace(title=msg("Open on our side")), assumptions(reviews, locale)):
        found.append(Chapter("shared", msg("Open points and assumptions"), shared))
    return found


def _overview(package: PackageReview, priced: bool) -> Section:
    award, lots = award_of(package), lots_of(package)
    plan = award.split if not award.singles or award.splits else award.singles[0]

    def standing(bid: ProposalResult | None) -> Cell:
        if bid is None:
            return Cell(msg("not bid"), "quiet")
        cell = verdict_cell(bid)
        return cell._replace(text=joined(" · ", cell.text, money(bid.price, bid.currency) if priced else None))

    tables: list[Block] = []
    for some in in_groups(len(lots), _ACROSS) if lots else ():
        vendors = list(lots)[some]
        columns = [Column(msg("Tag"), 1), *(Column(vendor, 2) for vendor in vendors), Column(msg("Recommended"), 1.5)]
        rows = [
            row(
                Cell(review.tag, link=f"s{place}"),
                *(standing(lots[vendor].get(place)) for vendor in vendors),
                plan.bids[place].vendor if place in plan.bids else NONE,
            )
            for place, review in enumerate(package.reviews)
        ]
        tables.append(Table(columns, rows))
    return Section("summary", msg("Summary"), tables)


def _comparison(review: Review, points: Sequence[Point], priced: bool) -> Section:
    blocks: list[Block] = [] if review.proposals else [Paragraph(msg("No vendor bid for this tag"), "bad")]
    for some in in_groups(len(review.proposals), _ACROSS) if review.proposals else ():
        bids = review.proposals[some]
        columns = [Column("", 1.45), Column(msg("Required"), 1.5), *(Column(bid.vendor, 1.8) for bid in bids)]
        blocks.append(Table(columns, list(_rows(review, bids, points, priced))))
    if notes := [joined(": ", *pair) for pair in note_pairs(review.service)]:
        blocks.append(Paragraph(joined("; ", *notes), "quiet"))
    return Section("tabulation", None, blocks)


def _rows(review: Review, bids: Sequence[ProposalResult], points: Sequence[Point], priced: bool) -> Iterator[Row]:
    needs, offers = review.requirements, [bid.offer for bid in bids if bid.offer]

    def stated(offer: Candidate, **parts: object) -> Text:
        """A typical figure never shows as an offered one."""
        known = [value for field, value in parts.items() if field not in offer.unstated and value]
        return joined(", ", *known) if known else Cell(NOT_STATED, "quiet")

    def calculated(offer: Candidate, value: object, *rests_on: str) -> Cell:
        return (
            Cell(value, "quiet", msg("indicative"))
            if value and hydraulics_unknown(review, offer, *rests_on)
            else Cell(value or NONE)
        )

    def verdict(bid: ProposalResult) -> Cell:
        own, cell = [point for point in points if point.vendor == bid.vendor], verdict_cell(bid)
        faults = [tuple(point.reference for point in own if point.deviation) or None]
        topics = tuple(dict.fromkeys(each.finding.topic for each in own if each.finding.severity is Severity.QUERY))
        return cell._replace(
            note=joined("; ", cell.note, *faults, joined(": ", msg("Queries"), topics) if topics else None)
        )

    yield row(msg("Verdict"), "", *map(verdict, bids))
    terms = [
        joined(
            ", ",
            money(bid.price, bid.currency) if priced else None,
            bid.delivery_weeks and msg("{weeks} weeks", weeks=bid.delivery_weeks),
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
        joined(" ", "≥", Show.SIZE(needs.min_size_in)) if needs.min_size_in else "",
        *(
            stated(
                offer,
                id=bid.proposal.valve.id or bid.proposal.valve.model,
                size=Show.SIZE(offer.size_in),
                style=offer.style,
                arrangement=offer.arrangement if offer.parts else None,
            )
            for bid, offer in zip(bids, offers, strict=True)
        ),
    )
    yield row(
        msg("Class and body"),
        joined(", ", needs.pressure_class, needs.body_material and msg("{grade} or equal", grade=needs.body_material)),
        *(stated(offer, pressure_class=offer.pressure_class, body_material=offer.materials.body) for offer in offers),
    )
    yield row(
        msg("Trim"),
        joined(", ", needs.trim, review.yardstick and review.yardstick.materials.trim),
        *(
            stated(
                offer,
                trim=offer.trim,
                characteristic=offer.characteristic,
                rated_cv=joined(" ", "Cv", Show.CV(offer.rated_cv)),
                material=bid.proposal.valve.trim_material,
            )
            for bid, offer in zip(bids, offers, strict=True)
        ),
    )
    yield row(
        joined(", ", FIELDS["shutoff.leakage_class"], msg("fail action")),
        joined(", ", needs.leakage_class, needs.fail),
        *(
            stated(offer, leakage_class=offer.leakage_class, fail=offer.actuator and offer.actuator.fail)
            for offer in offers
        ),
    )
    yield row(
        msg("Travel, by our calculation"),
        span(needs.allowed_travel_pct or (), Show.PERCENT, 0.01) or "",
        *(
            calculated(offer, span([percent(case.travel_pct) for case in offer.cases], Show.PERCENT), "characteristic")
            for offer in offers
        ),
    )
    loudest = [max((case.noise_dba for case in offer.cases if case.noise_dba), default=None) for offer in offers]
    yield row(
        msg("Noise, by our calculation"),
        joined(" ", "≤", Show.NOISE(needs.noise_limit_dba)) if needs.noise_limit_dba else "",
        *(calculated(offer, level and Show.NOISE(level), "jet") for offer, level in zip(offers, loudest, strict=True)),
    )
    if any(bid.proposal.remarks not in (None, bid.proposal.valve.id, bid.proposal.valve.model) for bid in bids):
        yield row(msg("Remarks"), "", *(bid.proposal.remarks or NONE for bid in bids))


def vendor_sections(points: Sequence[Point], tags: Sequence[str], locales: Sequence[Locale]) -> list[Section]:
    """One vendor's points. `tags` are those that it bid, and `locales` are by the tag's place in the package."""
    faults = [
        Statement(
            locales[each.review].text(each.finding.message),
            joined(" · ", each.reference, each.tag),
            "bad",
            source=each.finding.source,
        )
        for each in points
        if each.deviation
    ]
    rest = [each for each in points if not each.deviation]
    groups = (
        (
            msg("Queries that could change a verdict"),
            [each for each in rest if each.finding.severity is Severity.QUERY],
        ),
        (
            msg("Cautions"),
            [each for each in rest if each.finding.severity is Severity.CAUTION and not each.finding.after_order],
        ),
        (msg("Details for after the order"), [each for each in rest if each.finding.after_order]),
    )
    columns = [Column(msg("Tags"), 1), Column(msg("Our comment"), 5.5)]
    return filled(
        Section("register", msg("Register of deviations"), [Statements(faults)] if faults else []),
        *(
            Section("items", title, [Table(columns, _grouped(own, tags, locales))] if own else [])
            for title, own in groups
        ),
    )


def _merged(points: Sequence[Point], locales: Sequence[Locale]) -> Iterator[tuple[str, list[str]]]:
    """Sentences that differ only in their figures become one: those of a tag's cases, and those of later details."""
    alike = defaultdict[object, list[Point]](list)
    for point in points:
        finding, own = point.finding, locales[point.review]
        words = tuple(
            own.text(value)
            for name, value in finding.message.arguments
            if name != "case" and not isinstance(value, Figure)
        )
        scope = point.review if finding.case else None if finding.after_order else -point.item
        alike[finding.message.template, words, scope].append(point)
    for group in alike.values():
        message, arguments = group[0].finding.message, []
        for name, _ in message.arguments:
            values = [locales[each.review].text(dict(each.finding.message.arguments)[name]) for each in group]
            tagged = (f"{value} ({each.tag})" for value, each in zip(values, group, strict=True))
            apart = " / ".join(values) if group[0].finding.case else "; ".join(tagged)
            arguments.append((name, values[0] if len(set(values)) == 1 else apart))
        yield locales[group[0].review].text(Message(message.template, tuple(arguments))), [each.tag for each in group]


def _grouped(points: Sequence[Point], everyone: Sequence[str], locales: Sequence[Locale]) -> list[Row]:
    """What several tags share comes first, once. The rest follows in one line for each tag."""
    tags_of = defaultdict[str, list[str]](list)
    for message, tags in _merged(points, locales):
        tags_of[message] += tags
    lines = defaultdict[tuple[str, ...], list[str]](list)
    for text, tags in tags_of.items():
        lines[tuple(dict.fromkeys(tags))].append(text)
    ordered = sorted(lines.items(), key=lambda line: -len(line[0]))
    return [row(tags_text(tags, everyone, msg("all tags bid")), " ".join(texts)) for tags, texts in ordered]
