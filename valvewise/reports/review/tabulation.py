"""The bid tabulation: requirements in rows, vendors in columns. A typical figure never shows as an offered one."""

from collections.abc import Callable, Iterator, Sequence

from valvewise.domain.messages import Show, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.results import Candidate, CaseResult
from valvewise.domain.reviews import ProposalResult, Review
from valvewise.domain.vocabulary import Arrangement, Phase, Plug, Severity, Topic, Trim, Verdict, squeezed
from valvewise.reports.render.blocks import TONES, Cell, Column, Row, Table, Text, Tone, in_groups, row
from valvewise.reports.review.bid_points import Point, is_ours, references
from valvewise.reports.review.vendors import own_words
from valvewise.reports.wording.labels import FIELDS, NONE, NOT_STATED, is_generic, joined, origin
from valvewise.reports.wording.quantities import figure, load, money, percent

VERDICT_TONES: dict[Verdict, Tone] = {
    Verdict.COMPLIANT: "good",
    Verdict.OPEN_QUERIES: "doubt",
    Verdict.NON_COMPLIANT: "bad",
}
KEY = msg(
    'D numbers refer to the register of deviations, other numbers to the vendor\'s own list. "Indicative" and "not proven" mean that the bid lacks a figure and a typical one stood in for it.'
)
UNSTATED = Cell(NOT_STATED, "quiet")
_INDICATIVE = msg("indicative")
_CAPACITY = frozenset({"style", "size", "rated_cv"})


def deviates(bid: ProposalResult) -> bool:
    return any(finding.severity is Severity.DEVIATION for finding in bid.findings)


def standing_cell(verdict: Verdict, has_deviations: bool) -> Cell:
    """In a project, a deviation that was accepted no longer counts against the verdict."""
    accepted = has_deviations and verdict is not Verdict.NON_COMPLIANT
    return Cell(verdict, VERDICT_TONES[verdict], msg("with accepted deviations") if accepted else None)


def verdict_cell(bid: ProposalResult) -> Cell:
    return standing_cell(bid.verdict, deviates(bid))


def hydraulics_unknown(review: Review, offer: Candidate, *more: str) -> bool:
    """Whether our calculation for this bid rests on typical values."""
    phase = review.process.phase if review.process else None
    factors = {"fl"} if phase is Phase.LIQUID else {"fl", "xt"} if phase is Phase.TWO_PHASE else {"xt"}
    valves = (offer, *(part.valve for part in offer.parts if part.valve))
    return any({*_CAPACITY, *factors, *more} & set(valve.unstated) for valve in valves)


def required_body(review: Review) -> Text | None:
    """The least grade that serves and, where that is not to be had in our own valve, that valve's."""
    least, ours = review.requirements.body_material, review.yardstick
    own = ours.materials.body if ours and is_generic(ours) else None
    return least and msg("{grade} or equal", grade=joined(" / ", least, own if own != least else None))


def tabulation(review: Review, points: Sequence[Point], across: int, *, priced: bool = True) -> Iterator[Table]:
    """In as many tables as it takes, with `across` vendors in each. `points` are this review's own."""
    for some in in_groups(len(review.proposals), across):
        bids = review.proposals[some]
        columns = [
            Column(msg("Requirement"), 1.45),
            Column(msg("Required"), 1.05),
            *(Column(bid.vendor, 1.2) for bid in bids),
        ]
        rows = [
            *_standing(review, bids, priced),
            *_offered(review, bids),
            *own_words(bids),
            *_compliance(review, bids, points),
            *_calculated(review, bids),
        ]
        yield Table(columns, rows)


def _standing(review: Review, bids: Sequence[ProposalResult], priced: bool) -> Iterator[Row]:
    def stated(value: object) -> object:
        return UNSTATED if value is None else value

    def compared(bid: ProposalResult) -> Text:
        if bid.price is None:
            return UNSTATED
        return Cell(msg("not compared"), "quiet") if bid.compared_price is None else Show.CV(bid.compared_price)

    yield row(msg("Verdict"), "", *map(verdict_cell, bids))
    yield row(msg("Rank"), "", *(bid.rank for bid in bids))
    yield row(msg("Technical merit"), "", *(bid.merit for bid in bids))
    currencies = {bid.currency for bid in review.proposals if bid.price is not None}
    if len(currencies) > 1:
        yield row(msg("Price as quoted"), "", *(stated(money(bid.price, bid.currency)) for bid in bids))
    if priced:
        yield row(joined(", ", msg("Price"), review.currency), "", *map(compared, bids))
    yield row(msg("Delivery, weeks"), "", *(stated(bid.delivery_weeks) for bid in bids))


def at_least(value: object) -> Text | None:
    return None if value is None else joined(" ", "≥", value)


def _offered(review: Review, bids: Sequence[ProposalResult]) -> Iterator[Row]:
    needs, offers = review.requirements, [bid.offer for bid in bids if bid.offer]
    phase = review.process.phase if review.process else None

    def line(label: Text, required: Text | None, field: str, of: Callable[[Candidate], object]) -> Row:
        cells = [UNSTATED if field in offer.unstated else NONE if of(offer) is None else of(offer) for offer in offers]
        return row(label, "" if required is None else required, *cells)

    def drive(label: Text, required: Text | None, of: Callable[[Candidate], object]) -> Row:
        return row(label, "" if required is None else required, *(of(offer) or UNSTATED for offer in offers))

    yield Row(heading=msg("The offer"))
    if any(bid.proposal.valve.id for bid in bids):
        models = [(bid.proposal.valve.id, bid.offer) for bid in bids]
        yield row(
            msg("Model"),
            "",
            *(
                Cell(id, note=origin(offer) if offer and is_generic(offer) else None) if id else UNSTATED
                for id, offer in models
            ),
        )
    if any(offer.arrangement is not Arrangement.SINGLE for offer in offers):
        yield line(msg("Arrangement"), None, "", lambda offer: offer.arrangement)
        yield line(msg("Second part"), None, "", _second_part)
    yield line(msg("Style"), None, "style", lambda offer: offer.style)
    yield line(
        msg("Size"), at_least(figure(Show.SIZE, needs.min_size_in)), "size", lambda offer: Show.SIZE(offer.size_in)
    )
    yield line(
        msg("Pressure class"), at_least(needs.pressure_class), "pressure_class", lambda offer: offer.pressure_class
    )
    yield line(msg("Body material"), required_body(review), "body_material", lambda offer: offer.materials.body)
    trims = [bid.proposal.valve.trim_material or UNSTATED for bid in bids]
    yield row(msg("Trim material"), (review.yardstick and review.yardstick.materials.trim) or "", *trims)
    yield line(msg("Trim"), None if needs.trim is Trim.STANDARD else needs.trim, "trim", lambda offer: offer.trim)
    if any(offer.stages > 1 for offer in offers):
        yield line(
            msg("Stages"),
            None,
            "",
            lambda offer: offer.stages if offer.stages > 1 or offer.trim is not Trim.STANDARD else None,
        )
    yield line(msg("Characteristic"), None, "characteristic", lambda offer: offer.characteristic)
    yield line(msg("Rated Cv"), None, "rated_cv", lambda offer: Show.CV(offer.rated_cv))
    if phase in (Phase.LIQUID, Phase.TWO_PHASE):
        least = needs.required_fl if needs.required_fl and needs.required_fl < 1 else None
        yield line("FL", at_least(figure(Show.NUMBER, least)), "fl", lambda offer: Show.NUMBER(offer.fl))
    if phase is not Phase.LIQUID:
        yield line("xT", None, "xt", lambda offer: figure(Show.NUMBER, offer.xt))
    yield line(msg("Plug"), None, "plug", lambda offer: offer.plug)
    if any(offer.plug in (Plug.BALANCED, Plug.PILOT) for offer in offers):
        yield row(msg("Plug seal"), "", *map(_seal, offers))
    yield line(msg("Seat"), None, "seat", lambda offer: offer.materials.seat)
    yield line(FIELDS["shutoff.leakage_class"], needs.leakage_class, "leakage_class", lambda offer: offer.leakage_class)
    yield line(msg("Packing"), None, "packing", lambda offer: offer.materials.packing)
    if needs.special_requirements or any(bid.proposal.valve.special_requirements for bid in bids):
        specials = [bid.proposal.valve.special_requirements or UNSTATED for bid in bids]
        yield row(msg("Special requirements"), needs.special_requirements, *specials)
    yield drive(msg("Actuator"), None, lambda offer: offer.actuator and offer.actuator.type)
    yield drive(
        msg("Actuator output"), None, lambda offer: offer.actuator and load(offer.actuator, offer.actuator.available)
    )
    yield row(msg("Load, by our estimate"), "", *map(_needed_load, offers))
    yield drive(msg("Fail action"), needs.fail, lambda offer: offer.actuator and offer.actuator.fail)
    if any(bid.proposal.remarks for bid in bids):
        yield row(msg("Remarks"), "", *(bid.proposal.remarks or NONE for bid in bids))


def _seal(offer: Candidate) -> Text:
    if offer.plug not in (Plug.BALANCED, Plug.PILOT):
        return NONE
    return UNSTATED if "seal" in offer.unstated else offer.materials.seal or NONE


def _second_part(offer: Candidate) -> object:
    part = offer.parts[1] if offer.parts else None
    if part and part.valve and (_CAPACITY | {"characteristic"}) & set(part.valve.unstated):
        return Cell(part.description, "quiet", _INDICATIVE)
    return part and part.description


def _needed_load(offer: Candidate) -> Cell:
    needed = offer.actuator and load(offer.actuator, offer.actuator.required)
    guessed = offer.plug is not None and {"plug", "port"} & set(offer.unstated)
    return Cell(needed, "quiet", _INDICATIVE) if needed and guessed else Cell(needed or NONE)


# What a topic's verdict rests on, besides the figures that every calculation needs.
_RESTS_ON = {
    Topic.CAPACITY: (),
    Topic.CAVITATION: (),
    Topic.FLASHING: (),
    Topic.TRAVEL: ("characteristic",),
    Topic.NOISE: ("jet",),
}
_NEEDS_FIELD = {
    Topic.SIZE: "size",
    Topic.VELOCITY: "size",
    Topic.STYLE: "style",
    Topic.CHARACTERISTIC: "characteristic",
}


def _compliance(review: Review, bids: Sequence[ProposalResult], points: Sequence[Point]) -> Iterator[Row]:
    yield Row(heading=msg("Compliance"))
    raised = {
        finding.topic for bid in review.proposals for finding in bid.findings if finding.severity is not Severity.NOTE
    }
    optional = {Topic.DATA, Topic.FLASHING, Topic.ARRANGEMENT, Topic.CHARACTERISTIC}
    if not (review.process and review.process.phase is Phase.LIQUID):
        optional.add(Topic.CAVITATION)
    for topic in Topic:
        if topic in raised or topic not in optional:
            yield row(topic, "", *(_verdict_on(topic, review, bid, points) for bid in bids))


def _verdict_on(topic: Topic, review: Review, bid: ProposalResult, points: Sequence[Point]) -> Cell:
    raised = [point for point in points if point.vendor == bid.vendor and point.finding.topic is topic]
    details = [point for point in raised if point.finding.after_order]
    own = [point for point in raised if not point.finding.after_order]
    for severity in (Severity.DEVIATION, Severity.QUERY, Severity.CAUTION):
        if found := [point for point in own if point.finding.severity is severity]:
            return Cell(joined(" ", severity, references(found)), TONES[severity])
    ours = [
        each for each in review.trace if each.topic is topic and each.severity in (Severity.QUERY, Severity.DEVIATION)
    ]
    if ours or any(
        each.topic is topic and each.severity is not Severity.NOTE and is_ours(each, review) for each in bid.findings
    ):
        return Cell(msg("open on our side"), "doubt")
    if topic is Topic.CLAIM and not bid.proposal.claims:
        return Cell(msg("none made"), "quiet")
    offer = bid.offer
    if offer and (
        (topic in _RESTS_ON and hydraulics_unknown(review, offer, *_RESTS_ON[topic]))
        or _NEEDS_FIELD.get(topic) in offer.unstated
    ):
        return Cell(msg("not proven"), "quiet")
    if details:
        return Cell(joined(" ", details[0].kind, references(details)), "quiet")
    return Cell(msg("complies"), "good")


def _calculated(review: Review, bids: Sequence[ProposalResult]) -> Iterator[Row]:
    needs = review.requirements
    band = needs.allowed_travel_pct and msg(
        "{low} to {high}", low=needs.allowed_travel_pct[0], high=Show.PERCENT(needs.allowed_travel_pct[1] / 100)
    )
    loudest = needs.noise_limit_dba and joined(" ", "≤", Show.NOISE(needs.noise_limit_dba))
    gas = any(case.mach is not None for bid in bids for case in bid.cases)
    quantities: list[tuple[Text, Text, Show, Callable[[CaseResult], float | None], tuple[str, ...], str]] = [
        (msg("Required Cv"), "", Show.CV, lambda case: case.cv, (), "cv"),
        (msg("Travel"), band or "", Show.PERCENT, lambda case: percent(case.travel_pct), ("characteristic",), "travel"),
        (msg("Noise"), loudest or "", Show.NOISE, lambda case: case.noise_dba, ("jet",), "noise"),
        (msg("Outlet Mach number"), "", Show.NUMBER, lambda case: case.mach, (), "")
        if gas
        else (msg("Outlet velocity"), "", Show.VELOCITY, lambda case: case.velocity_m_s, (), ""),
    ]
    for name in (case.name for case in review.process.cases) if review.process else ():
        yield Row(heading=msg("Our calculation, case {name}", name=name))
        for label, required, show, of, rests_on, claimed in quantities:
            cells = []
            for bid in bids:
                value = next((figure(show, of(case)) for case in bid.cases if case.name == name), None)
                unknown = bid.offer and (
                    hydraulics_unknown(review, bid.offer, *rests_on) if claimed else "size" in bid.offer.unstated
                )
                cells.append(Cell(value, "quiet", _INDICATIVE) if value and unknown else Cell(value or NONE))
            yield row(label, required, *cells)
            claims = [_claim(bid, name, claimed) for bid in bids] if claimed else []
            if any(claim is not None for claim in claims):
                scale = 0.01 if show is Show.PERCENT else 1.0
                yield row(
                    Cell(msg("… as claimed"), "quiet"),
                    "",
                    *(NONE if each is None else show(each * scale) for each in claims),
                )


def _claim(bid: ProposalResult, case: str, quantity: str) -> float | None:
    wanted = squeezed(usual_case_name(case)) or case
    claims = [each for each in bid.proposal.claims if (squeezed(usual_case_name(each.case)) or each.case) == wanted]
    return next((value for claim in claims if (value := getattr(claim, quantity)) is not None), None)
