"""A vendor's list: a line for each distinct point with the tags that share it, and the letter that carries it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.reviews import PackageReview, Review
from valvewise.reports.render.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
    Text,
    filled,
    row,
)
from valvewise.reports.review.bid_points import Group, Point, by_review, points_of
from valvewise.reports.review.vendors import firms_of
from valvewise.reports.wording import quantities
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.shared_lines import tags_text

TITLES = {
    Group.DEVIATION: msg("Deviations"),
    Group.QUERY: msg("Queries that could change a verdict"),
    Group.CAUTION: msg("Cautions"),
    Group.AFTER_ORDER: msg("Details for after the order"),
}
NO_ANSWER_YET = msg("These need no answer now. Please give them with the drawings for approval.")
_INVITATION = msg(
    "We have checked your proposal against our process data. Please answer each item, quoting its number. For a deviation, revise the offer or justify it."
)
_ASKED = {
    "cv": msg("Your calculated Cv differs from ours. Please check it, and send the process data that you used."),
    "travel": msg("Your travel differs from ours. Please send the valve's Cv curve."),
    "noise": msg("Your noise level differs from that of IEC 60534-8. Please send your calculation."),
}


class Line(NamedTuple):
    """An item, or under it one tag's figures. `text` is written out, since each tag may have units of its own."""

    point: Point
    tags: tuple[str, ...]
    text: str
    is_figures: bool = False


def lines_of(package: PackageReview, points: Sequence[Point], locale: Locale) -> list[Line]:
    """Of one vendor's points, in the order of their numbers."""
    items = defaultdict(list)
    for point in points:
        items[point.item].append(point)
    return [line for _, own in sorted(items.items()) for line in _item(own, package.reviews, locale)]


def _item(points: Sequence[Point], reviews: Sequence[Review], locale: Locale) -> Iterator[Line]:
    def written(point: Point, text: Text) -> str:
        return own_units(locale, reviews[point.review].service).text(text)

    first, tags = points[0], tuple(dict.fromkeys(each.tag for each in points))
    if first.question is None or len(points) == 1:
        yield Line(first, tags, written(first, first.finding.message))
    elif first.question in _ASKED:
        yield Line(first, tags, locale.text(_ASKED[first.question]))
        for place, own in by_review(points).items():
            if figures := written(own[0], _claims(own, reviews[place])):
                yield Line(own[0], (own[0].tag,), figures, is_figures=True)
    else:
        loads = (f"{written(each, dict(each.finding.message.arguments)['load'])} ({each.tag})" for each in points)
        message = first.finding.message
        arguments = {**dict(message.arguments), "load": "; ".join(loads)}
        yield Line(first, tags, written(first, message._replace(arguments=tuple(arguments.items()))))


def _claims(points: Sequence[Point], review: Review) -> Message:
    """One tag's figures beside ours, in the order of its cases, and any mistake that explains them."""
    names = [case.name for case in review.process.cases] if review.process else []
    ordered = sorted(points, key=lambda each: names.index(each.finding.case) if each.finding.case in names else 0)
    pairs, causes = [], defaultdict[Message, list[str]](list)
    for said in (dict(each.finding.message.arguments) for each in ordered):
        if "claimed" in said:
            pairs.append(
                msg("{case}: {claimed} (ours {ours})", **{key: said[key] for key in ("case", "claimed", "ours")})
            )
        elif "cause" in said:
            causes[said["cause"]].append(said["case"])
    likely = (
        msg("Likely cause ({cases}): {cause}", cases=tuple(cases), cause=cause) for cause, cases in causes.items()
    )
    return joined(". ", joined("; ", *pairs) if pairs else None, *likely)


def tags_of(line: Line, package: PackageReview) -> Text:
    bid = [each.tag for each in package.reviews if any(own.vendor == line.point.vendor for own in each.proposals)]
    return tags_text(line.tags, bid, msg("all tags bid"))


def query_sections(package: PackageReview, lines: Sequence[Line], *, to_vendor: bool = False) -> list[Section]:
    """A table for each group. The vendor's own have room for answers."""
    sections = []
    for group, title in TITLES.items():
        answered = to_vendor and group is not Group.AFTER_ORDER
        columns = [
            Column(msg("No."), 0.35),
            Column(msg("Tags"), 1.15),
            Column(msg("Our comment"), 3.5 if answered else 5.5),
        ]
        columns += [Column(msg("Your answer"), 2)] if answered else []
        rows = [
            row(
                "" if line.is_figures else line.point.item,
                Cell(tags_of(line, package), "quiet" if line.is_figures else "plain"),
                line.text,
                *([""] if answered else []),
            )
            for line in lines
            if line.point.group is group
        ]
        blocks: list[Block] = [Paragraph(NO_ANSWER_YET, "quiet")] if to_vendor and not answered else []
        sections.append(Section("items", title, [*blocks, Table(columns, rows)] if rows else []))
    return filled(*sections)


def vendor_points(package: PackageReview, vendor: str) -> list[Point]:
    return [point for point in points_of(package.reviews) if point.vendor == vendor and point.group in TITLES]


def opening(package: PackageReview, vendor: str, points: Sequence[Point]) -> list[Message]:
    """What there is to say besides the numbered items."""
    asked = {point.review for point in points if point.group is not Group.AFTER_ORDER}
    bids = {at: bid for at, each in enumerate(package.reviews) for bid in each.proposals if bid.vendor == vendor}
    firms = firms_of(package)

    def has_a_sibling(review: Review) -> bool:
        return any(firms[bid.vendor] == firms.get(vendor) for bid in review.proposals)

    about_tags = (
        (msg("We have no query at present on: {tags}."), [package.reviews[at].tag for at in bids if at not in asked]),
        (
            msg("We found no offer for: {tags}. Please confirm that you do not bid for them."),
            [each.tag for each in package.reviews if vendor in each.not_bid and not has_a_sibling(each)],
        ),
        (
            msg("These tags are not in our enquiry: {tags}. Please say which valves they mean."),
            [bid.tag for bid in package.unknown_bids if bid.vendor == vendor],
        ),
    )
    said = [*([_INVITATION] if asked else []), *(text.filled(tags=tuple(tags)) for text, tags in about_tags if tags)]
    if any(bid.proposal.wrong_total for bid in bids.values()):
        said.append(msg("The total of your quotation differs from the sum of its lines. Please say which holds."))
    return said


def vendor_letter(package: PackageReview, vendor: str, locale: Locale) -> Document:
    """It holds no rank, price or record of inputs: a file's name may be another vendor's."""
    points = vendor_points(package, vendor)
    tables: list[Block] = []
    for place in dict.fromkeys(point.review for point in points if point.finding.case):
        review = package.reviews[place]
        own, cases = own_units(locale, review.service), review.process.cases if review.process else ()
        title = joined(": ", review.tag, review.description)
        tables += quantities.case_tables(
            [case.name for case in cases], quantities.process_lines(review, own), own, title
        )
    shown = filled(
        Section("opening", None, [Paragraph(text) for text in opening(package, vendor, points)]),
        *query_sections(package, lines_of(package, points, locale), to_vendor=True),
        Section("process", msg("Our process data"), tables),
    )
    subject = msg("To: {vendor}", vendor=vendor)
    return Document(msg("Technical queries"), subject, [Chapter("queries", None, shown)], "short")
