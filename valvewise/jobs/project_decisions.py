"""What the engineer decides about a tag: its valve, the answer to a query, and what is accepted."""

from collections.abc import Mapping, Sequence

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.domain.projects import Answer, Data, Decision, Inputs, Point, Settlement
from valvewise.domain.quantities import read_text
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.service import Service
from valvewise.domain.valve import Valve
from valvewise.domain.vocabulary import Severity
from valvewise.engine.decisions import judge, own_pick, pick_named
from valvewise.jobs.project_desk import Desk, Edit, required
from valvewise.projects.fields import answered, differences, spelled_out, value_at, with_value
from valvewise.projects.points import points_named
from valvewise.projects.store import Row
from valvewise.reports.project.settled import rating_of

NAME_THE_QUERY = msg("Name the query that this answers.")


def choose(desk: Desk, tag: str, valve: str | Valve | None, reason: str | None, based_on: int | None = None) -> Row:
    """`valve` is a candidate's id or a valve of one's own; None stands for the one on the tag's data sheet."""
    row, reason = desk.row(tag, based_on), required(reason, "reason")
    inputs, advisor = desk.inputs(row), desk.basis.advisor()
    service = desk.service(inputs)
    if (valve := service.valve if valve is None else valve) is None:
        raise InputError.of(
            msg("The data sheet of {tag} gives no valve. Name a candidate.", tag=row.tag), field="valve"
        )
    pick = (
        pick_named(advisor, service, read_text(valve)) if isinstance(valve, str) else own_pick(advisor, service, valve)
    )
    judged = judge(advisor, service, pick)
    if judged.decided is None:
        raise InputError.of(judged.lost or msg("This is missing. Add it."), field="candidate")
    decision = Decision(pick=pick, reason=reason, rating=rating_of(judged.decided), **desk.signed)
    if (earlier := inputs.decision) and earlier.by != decision.by and based_on is None:
        text = msg("This replaces the choice that {by} made on {day}: {id}. The history keeps it.")
        desk.warn(text.filled(by=earlier.by, day=earlier.day, id=earlier.pick.id))
    said = msg("Chose {valve} ({id}): {reason}", valve=judged.decided.name, id=pick.id, reason=reason)
    return desk.commit([Edit(row, inputs.model_copy(update={"decision": decision}), [said])])[0]


def own_valve(values: Mapping[str, str]) -> Valve:
    data: Data = {}
    for field, value in values.items():
        data = with_value(data, read_text(field).removeprefix("valve."), read_text(value))
    return Valve.parse(data)


def withdraw(desk: Desk, tag: str, based_on: int | None = None) -> Row:
    row = desk.row(tag, based_on)
    if (inputs := desk.inputs(row)).decision is None:
        return row
    said = msg("Withdrew the choice of {id}.", id=inputs.decision.pick.id)
    return desk.commit([Edit(row, inputs.model_copy(update={"decision": None}), [said])])[0]


def vendor_named(inputs: Inputs, vendor: str | None) -> str | None:
    """As it is spelled in the tag's bids."""
    if vendor is None:
        return None
    if bid := inputs.bid_of(read_text(vendor)):
        return bid.vendor
    if vendors := tuple(bid.vendor for bid in inputs.bids):
        message = msg("{vendor} has not bid for {tag}. These have: {vendors}.", vendors=vendors)
    else:
        message = msg("{vendor} has not bid for {tag}, nor has anyone.")
    raise InputError.of(message.filled(vendor=read_text(vendor)[:80], tag=inputs.tag), field="vendor")


def settled(inputs: Inputs, points: Sequence[Point], settlements: Sequence[Settlement]) -> Inputs:
    """The inputs, with these settlements in place of any that the points had."""
    replaced = {(point.vendor, point.id) for point in points}
    kept = [each for each in inputs.settlements if (each.vendor, each.point) not in replaced]
    return inputs.model_copy(update={"settlements": (*kept, *settlements)})


def accept(
    desk: Desk, tag: str, point: str, reason: str | None, vendor: str | None = None, based_on: int | None = None
) -> Row:
    """A caution or a deviation, of our valve or a vendor's. It holds for these figures only."""
    row, reason = desk.row(tag, based_on), required(reason, "reason")
    vendor = vendor_named(inputs := desk.inputs(row), vendor)
    named = points_named(desk.outcome(row).points_of(vendor), point, row.tag)
    if not (points := [each for each in named if each.finding.severity is not Severity.QUERY]):
        raise InputError.of(
            msg("This is a query. Answer it: only a caution or a deviation is accepted."), field="point"
        )
    accepted = [Settlement(point=each.id, text=reason, vendor=vendor, accepts=True, **desk.signed) for each in points]
    text = (
        msg("Accepted of {vendor}: {finding} Reason: {reason}")
        if vendor
        else msg("Accepted: {finding} Reason: {reason}")
    )
    said = [text.filled(vendor=vendor or "", finding=each.finding.message, reason=reason) for each in points]
    return desk.commit([Edit(row, settled(inputs, points, accepted), said)])[0]


def reopen(desk: Desk, tag: str, point: str, vendor: str | None = None, based_on: int | None = None) -> Row:
    row = desk.row(tag, based_on)
    vendor = vendor_named(inputs := desk.inputs(row), vendor)
    points = [each for each in points_named(desk.outcome(row).points_of(vendor), point, row.tag) if each.settlement]
    said = [msg("Reopened: {finding}", finding=each.finding.message) for each in points]
    return desk.commit([Edit(row, settled(inputs, points, ()), said)])[0] if points else row


def sharing(desk: Desk, tag: str, point: str | None, values: Mapping[str, str]) -> dict[str, int]:
    """The tags at which this query is open, and which one answer would serve; each with its version."""
    shares = {each.share for each in _queries(desk, desk.row(tag), point, values)}
    if not shares:
        raise InputError.of(NAME_THE_QUERY, field="point")
    rows = (row for row in desk.rows() if any(share in row.overview for share in shares))
    return {row.tag: row.version for row in rows if any(each.share in shares for each in desk.overview(row).queries)}


def _queries(desk: Desk, row: Row, point: str | None, values: Mapping[str, str]) -> list[Point]:
    """The query that is named, or else those that these fields answer."""
    points = desk.outcome(row).points_of(None)
    named = points_named(points, point, row.tag) if point else [each for each in points if values.keys() & each.fields]
    queries = [each for each in named if each.finding.severity is Severity.QUERY]
    if point and not queries:
        raise InputError.of(msg("This is not a query. Accept it, with a reason."), field="point")
    return queries


def answer(
    desk: Desk,
    tag: str,
    point: str | None,
    values: Mapping[str, str],
    text: str | None = None,
    others: Mapping[str, int] | None = None,
    based_on: int | None = None,
) -> list[Row]:
    """Set fields, or answer in words, or both. `others` are tags that share the query, each with its version as seen."""
    row = desk.row(tag, based_on)
    if not (values or (text := read_text(text or ""))):
        raise InputError.of(msg("Give a value, or the answer in words."), field="answer")
    text, asked = text and required(text, "answer"), _queries(desk, row, point, values)
    if text and not asked:
        raise InputError.of(NAME_THE_QUERY, field="point")
    edits, shares = [_answered(desk, row, asked, values, text)], {each.share for each in asked}
    for other, version in (others or {}).items():
        if (twin := desk.row(other, version)).key != row.key:
            if not (same := [each for each in desk.outcome(twin).points_of(None) if each.share in shares]):
                raise InputError.of(msg("{tag} does not share this query.", tag=twin.tag), field="tag")
            edits.append(_answered(desk, twin, same, values, text))
    return desk.commit(edits)


def _answered(desk: Desk, row: Row, asked: Sequence[Point], values: Mapping[str, str], text: str | None) -> Edit:
    inputs = desk.inputs(row)
    data = before = desk.service(inputs).as_data()
    fields = {each: value for field, value in values.items() for each in spelled_out(before, read_text(field))}
    if "tag" in fields:
        raise InputError.of(msg("A tag cannot be renamed. Import it under its new name."), field="tag")
    for field, value in fields.items():
        data = answered(data, field, read_text(value))
    try:
        data = check_service(data).as_data()
    except InputError as error:
        raise InputError(each._replace(place=msg("tag {tag}", tag=row.tag)) for each in error.problems) from None
    answers = {each.field: each for each in inputs.answers}
    for field in fields:
        was = answers[field].was if field in answers else value_at(before, field)
        answers[field] = Answer(field=field, value=value_at(data, field), was=was, **desk.signed)
    inputs = inputs.model_copy(update={"service": data, "answers": tuple(answers.values())})
    said = [msg("Answered: {finding}", finding=each.finding.message) for each in asked] or [msg("Data changed.")]
    if text:
        inputs = settled(inputs, asked, [Settlement(point=each.id, text=text, **desk.signed) for each in asked])
        said.append(msg("Answer: {text}", text=text))
    return Edit(row, inputs, said, differences(before, data, Service))
