"""The sections that tell of one service's result."""

import math
from collections.abc import Iterator, Mapping

from valvewise.domain.explanations import Edge, Firmness
from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.pressure_classes import Pn, class_name
from valvewise.domain.results import Assumption, Candidate, Finding, ServiceResult, Worked
from valvewise.domain.vocabulary import Arrangement, Severity, Topic
from valvewise.reports.render.blocks import (
    Banner,
    Block,
    Cell,
    Column,
    Facts,
    Paragraph,
    Section,
    Statement,
    Statements,
    Table,
    Text,
    Tone,
    listed,
    row,
)
from valvewise.reports.render.options import Job
from valvewise.reports.selection.described_line import line_pairs
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.labels import (
    NONE,
    ROLES,
    field_label,
    joined,
    origin_note,
    problem_text,
    term_label,
    valves_of,
    with_origin,
)
from valvewise.reports.wording.paperwork import NOTES_TITLE, note_pairs, wording_pairs
from valvewise.reports.wording.quantities import case_tables

_NEAREST_SHOWN = 3
# Smaller differences in a ranking term are not worth a reader's time.
_TELLING_POINTS = 0.5


def first_choice(result: ServiceResult) -> Candidate | None:
    return result.candidates[0] if result.candidates else None


def invalid(result: Worked, locale: Locale) -> Section:
    problems = [Statement(problem_text(error, locale)) for error in result.errors]
    banner = Banner(msg("Not worked"), msg("The input must be corrected first"), tone="bad")
    return Section("answer", None, [banner, Statements(problems)])


def answer(result: ServiceResult, job: Job, *, short: bool = False) -> Section:
    """The `short` form leaves the whole description to `order`, so that the reasons fit a small screen."""
    valve = first_choice(result)
    if valve is None:
        return Section(
            "answer", None, [Banner(msg("Result"), msg("No valve fits this service as it stands"), tone="bad")]
        )
    unsettled = any(finding.severity is Severity.QUERY for finding in valve.findings)
    if not result.acceptable:
        label = msg("The valve fails")
    elif job == "size":
        label = msg("The valve passes, with open queries") if unsettled else msg("The valve passes")
    else:
        label = msg("Selected, with open queries") if unsettled else msg("Selected valve")
    body = msg("Class {pressure_class}, {body}.", pressure_class=valve.pressure_class, body=valve.materials.body)
    if isinstance(valve.pressure_class, Pn):
        body = joined("", class_name(valve.pressure_class), ", ", valve.materials.body, ".")
    lines = (
        [joined(" ", body, origin_note(valve))]
        if short
        else [_order(valve, job), origin_note(valve), *_neutral(valve, job)]
    )
    tone: Tone = "bad" if not result.acceptable else "doubt" if unsettled else "good"
    return Section("answer", None, [Banner(label, valve.name, lines, tone)])


def _order(valve: Candidate, job: Job) -> Message:
    """In a check, what the user left out was filled in by the rules."""
    text = msg("As checked: {description}.") if job == "size" else msg("To order: {description}.")
    return text.filled(description=valve.description)


def _neutral(valve: Candidate, job: Job) -> list[Message]:
    """Beside a product, the requirement that any maker's valve may meet."""
    if job != "select" or valve.neutral_description in (None, valve.description):
        return []
    return [msg("Neutral requirement, for any maker: {description}.", description=valve.neutral_description)]


def order(result: ServiceResult, job: Job) -> Section | None:
    valve = first_choice(result)
    if valve is None:
        return None
    return Section("order", msg("Specification"), list(map(Paragraph, (_order(valve, job), *_neutral(valve, job)))))


def why(result: ServiceResult) -> Section:
    if valve := first_choice(result):
        items = reasons.main_statements(result, valve)
    else:
        items = [Statement.of(finding) for finding in reasons.obstacles(result)]
        items = items or [Statement(msg("The catalogs in use hold no valve for this service."))]
    # The reasoning names the rules; the first page needs only their sources.
    return Section("why", msg("Why"), [Statements([item._replace(rule="") for item in items])])


def remedies(result: ServiceResult) -> Section | None:
    if result.candidates:
        return None
    items = [
        Statement(msg("{change} Then this valve passes: {valve}.", change=remedy.message, valve=remedy.candidate))
        for remedy in result.remedies
    ]
    nothing = Paragraph(msg("None of the usual changes to the service gives a valve. Consult a maker."))
    return Section("remedies", msg("What would work"), [Statements(items) if items else nothing])


def cases(result: ServiceResult, locale: Locale) -> Section | None:
    """The duty, and how the valve meets it."""
    if result.process is None:
        return None
    valve, names = first_choice(result), [case.name for case in result.process.cases]
    lines = quantities.duty_lines(result.process.cases, quantities.gauge_zero(result, locale))
    lines += quantities.choice_lines(valve)
    return Section("cases", msg("Operating cases"), list(case_tables(names, lines, locale)))


def parts(valve: Candidate | None, locale: Locale) -> Section | None:
    if valve is None or not valve.parts:
        return None
    blocks: list[Block] = []
    if valve.arrangement is Arrangement.PARALLEL:
        blocks.append(
            Paragraph(msg("In split range the small valve opens first, and stays open while the large one opens."))
        )
    for part in valve.parts:
        lines = quantities.part_lines(part)
        title = joined(": ", ROLES[part.role], part.description)
        blocks += case_tables([case.name for case in part.cases], lines, locale, title)
    return Section("parts", msg("The parts of the arrangement"), blocks)


def still_open(result: ServiceResult) -> Section:
    valve = first_choice(result)
    points = [Statement.of(finding) for finding in reasons.open_points(result, valve)]
    blocks: list[Block] = [Statements(points)] if points else []
    if count := len(assumptions_of(result)):
        text = msg("Please confirm the assumptions ({count}), which are listed further on.", count=count)
        blocks.append(
            Paragraph(
                text if points or not result.acceptable else joined(" ", msg("No query or caution is open."), text)
            )
        )
    return Section("open", msg("Still open"), blocks or [Paragraph(msg("No query or caution is open."))])


def process_data(result: Worked, locale: Locale) -> Section | None:
    if result.process is None:
        return None
    tables = case_tables([case.name for case in result.process.cases], quantities.process_lines(result, locale), locale)
    blocks: list[Block] = [Facts(quantities.service_pairs(result)), *tables]
    if line := line_pairs(result.service.system if result.service else None):
        columns = [Column(msg("The line, from which p1 and p2 follow"), 1), Column("", 1.7)]
        blocks.append(Table(columns, [row(*pair) for pair in line]))
    if notes := [*note_pairs(result.service), *wording_pairs(result.service)]:
        blocks.append(Table([Column(NOTES_TITLE, 1), Column("", 1.7)], [row(*pair) for pair in notes]))
    return Section("process", msg("Process data"), blocks)


def assumptions_of(result: Worked) -> list[tuple[Text, Assumption]]:
    """Each with its label. A second valve's own are listed too."""
    found: list[tuple[Text, Assumption]] = [(field_label(each.field), each) for each in result.assumptions]
    valve = first_choice(result) if isinstance(result, ServiceResult) else None
    for part in valve.parts[1:] if valve else ():
        own = part.valve.assumptions if part.valve else ()
        role = ROLES[part.role]
        found += [
            (role if each.field == "valve" else joined(": ", role, field_label(each.field)), each) for each in own
        ]
    return found


def assumptions(result: Worked, *, as_list: bool = False) -> Section | None:
    """A narrow screen takes a list better than a table."""
    if as_list:
        items = [Statement(joined(". ", each.value, each.reason), label) for label, each in assumptions_of(result)]
        return listed("assumptions", msg("Assumptions"), items)
    rows = [row(label, each.value, each.reason) for label, each in assumptions_of(result)]
    columns = [Column(msg("Item"), 1.1), Column(msg("Value taken"), 1.2), Column(msg("Reason"), 2.2)]
    return Section("assumptions", msg("Assumptions"), [Table(columns, rows)]) if rows else None


def reasoning(result: ServiceResult, job: Job) -> Section:
    return Section(
        "reasoning", msg("Reasoning"), reasons.reasoning(result, first_choice(result), chosen=job == "select")
    )


def specification(result: ServiceResult) -> Section | None:
    choice = first_choice(result)
    if choice is None or result.process is None:
        return None
    blocks = []
    for title, valve in valves_of(choice):
        pairs = [
            *quantities.body_pairs(valve),
            *quantities.trim_pairs(valve, result.process.phase),
            *quantities.inspection_pairs(valve),
            *quantities.actuator_pairs(valve),
            *quantities.installed_pairs(valve),
        ]
        if price := quantities.money(valve.price, valve.currency):
            pairs.append((msg("Catalog price"), price))
        if valve.lead_weeks is not None:
            pairs.append((msg("Delivery, weeks"), valve.lead_weeks))
        blocks.append(Facts(pairs, title))
    return Section("specification", msg("Specification"), blocks)


def points_lost(gaps: Mapping[str, float], most: int = 3) -> Message:
    """`gaps` are a valve's ranking terms less the first choice's."""
    losses = sorted((gap, term) for term, gap in gaps.items() if gap < 0)
    telling = [each for each in losses if each[0] <= -_TELLING_POINTS][:most] or losses[:1]
    if not telling:
        return msg("It scores the same; ties go by id.")
    terms = tuple(
        joined(" ", term_label(term), joined("", "(−", round(-gap, 1) or round(-gap, 3), ")")) for gap, term in telling
    )
    return msg("It loses points on: {terms}.", terms=terms)


def _why_it_lost(valve: Candidate, first: Candidate) -> Cell:
    terms = {*valve.score_terms, *first.score_terms}
    gaps = {term: valve.score_terms.get(term, 0) - first.score_terms.get(term, 0) for term in terms}
    known = {finding.rule for finding in first.findings if finding.severity is not Severity.NOTE}
    own = [f.message for f in valve.findings if f.severity is not Severity.NOTE and f.rule not in known]
    return Cell(points_lost(gaps), note=joined(" ", *own) if own else None)


def alternatives(result: ServiceResult, *, with_ids: bool = False) -> Section:
    """The valve that is told of may be the engineer's choice, and so not the one that ranks first."""
    chosen, blocks = first_choice(result), list[Block]()
    ranked = sorted(result.candidates, key=lambda valve: valve.rank or math.inf)

    def remark(valve: Candidate) -> Cell:
        if valve is ranked[0]:
            return Cell(msg("First choice."), "good") if valve is chosen else Cell(msg("The rules rank it first."))
        lost = _why_it_lost(valve, ranked[0])
        return Cell(msg("The engineer's choice."), "good", lost.text) if valve is chosen else lost

    if len(ranked) > 1:
        columns = [
            Column("#", 0.2),
            Column(msg("Valve"), 2.6),
            Column(msg("Score"), 0.6, True),
            Column(msg("Why it lost"), 2.6),
        ]
        rows = [
            row(
                valve.rank or NONE,
                Cell(with_origin(valve), note=valve.id if with_ids else None),
                round(valve.score, 1),
                remark(valve),
            )
            for valve in ranked
        ]
        blocks.append(Table(columns, rows))
    if others := reasons.other_ways(result, chosen):
        blocks.append(Statements([Statement.of(finding) for finding in others]))
    return Section("alternatives", msg("Alternatives"), blocks)


def with_margin(finding: Finding, result: ServiceResult) -> Statement:
    """A deviation, with how far past its limit it lies. A share of a level in decibels would mean nothing."""
    statement, share = Statement.of(finding), abs(finding.margin_pct or 0) / 100
    margin: object = Show.PERCENT(share)
    if finding.topic is Topic.NOISE:
        limit = result.requirements.noise_limit_dba if finding.rule == "noise.limit" else None
        margin = limit and joined(" ", round(share * limit, 1) or share * limit, "dB")
    if not (share and margin) or finding.severity is not Severity.DEVIATION:
        return statement
    return statement._replace(text=joined(" ", finding.message, msg("It misses the limit by {margin}.", margin=margin)))


def rejections(result: ServiceResult, most: int = _NEAREST_SHOWN) -> Section | None:
    counts = result.rejected.by_topic
    if not counts:
        return None
    text = msg(
        "Of {considered} catalog entries, {rejected} were rejected as single valves. By the first check that each fails: {topics}.",
        considered=result.considered,
        rejected=sum(counts.values()),
        topics=tuple(joined(" ", Topic(topic), count) for topic, count in counts.items()),
    )
    blocks: list[Block] = [Paragraph(text)]
    shared = reasons.deviations(result.trace)
    if nearest := result.rejected.nearest[:most]:
        items = [
            Statement(
                joined(" ", *(finding.message for finding in own)),
                joined("", miss.name, " (", msg("catalog {name}", name=miss.catalog), ")"),
                rule=", ".join(dict.fromkeys(finding.rule for finding in own)),
            )
            for miss in nearest
            for own in [[finding for finding in miss.findings if finding not in shared] or list(miss.findings)]
        ]
        blocks.append(Statements(items, msg("The nearest misses")))
    return Section("rejections", msg("Rejections"), blocks)


def firmness(found: Firmness | None) -> Section | None:
    if found is None:
        return None
    blocks: list[Block] = [
        Statements(list(_edges(low, high)), title.filled(low=_share(low), high=_share(high)))
        for title, low, high in (
            (msg("Flow: it passes from {low} to {high} of the stated flows"), found.flow_down, found.flow_up),
            (msg("Pressure drop: it passes from {low} to {high} of the stated drops"), found.drop_down, found.drop_up),
        )
    ]
    method = msg(
        "All cases are scaled together: the flows at the stated pressures, then the drops at the stated flows and inlet pressures."
    )
    return Section("firmness", msg("How firm the choice is"), [*blocks, Paragraph(method, "quiet")])


def _share(edge: Edge) -> object:
    """Rounded toward the stated value, so that the valve passes at the figure shown."""
    return Show.PERCENT((math.ceil if edge.factor < 1 else math.floor)(round(100 * edge.factor, 6)) / 100)


def _edges(low: Edge, high: Edge) -> Iterator[Statement]:
    for edge, beyond in ((low, msg("Lower end ({topic})")), (high, msg("Upper end ({topic})"))):
        if finding := edge.finding:
            yield Statement(
                joined(". ", beyond.filled(topic=finding.topic), finding.message),
                rule=finding.rule,
                source=finding.source,
            )
        else:
            yield Statement(msg("It still passes at {share}, which is as far as was tried.", share=_share(edge)))
