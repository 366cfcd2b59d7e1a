"""Working one tag: from its inputs to the row that is stored."""

import hashlib
from typing import NamedTuple

from pydantic_core import to_json

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Show, msg
from valvewise.domain.projects import Inputs, Outcome, Overview, Query, Quote, Standing
from valvewise.domain.results import Candidate, FieldProblem, Result, ServiceResult
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Severity, Status
from valvewise.engine.advisor import Advisor, tag_key
from valvewise.engine.decisions import judge
from valvewise.engine.listening import listening
from valvewise.projects.freezing import freeze, packed
from valvewise.projects.points import points_of
from valvewise.projects.store import Row
from valvewise.reports.project.settled import rating_of, settled_review
from valvewise.reports.wording import reasons
from valvewise.reports.wording.labels import joined, origin, valves_of


class Task(NamedTuple):
    """A tag to work. `version` and `position` are those of the row that it replaces."""

    inputs: Inputs
    version: int = 0
    position: int = 0
    with_firmness: bool = False


def work_tag(advisor: Advisor, task: Task, basis: str, language: Language) -> Row:
    inputs = task.inputs
    outcome = outcome_of(advisor, inputs, with_firmness=task.with_firmness)
    return Row(
        tag_key(inputs.tag), inputs.tag, task.position, task.version, False, basis,
        freeze(inputs), freeze(_overview(inputs, outcome)), packed(freeze(outcome).encode()),
        packed(language.encode() + shown_json(inputs, outcome, language)),
    )  # fmt: skip


def outcome_of(advisor: Advisor, inputs: Inputs, *, with_firmness: bool = False) -> Outcome:
    """Data that cannot be worked are an outcome too. A fault in house rules is not: it would mark every tag."""
    errors = inputs.unread
    if inputs.service is not None:
        try:
            service = Service.parse(inputs.service)
            pick = inputs.decision.pick if inputs.decision else None
            with listening(advisor) as (_, asked):
                judged = judge(advisor, service, pick, with_firmness=with_firmness)
        except InputError as error:
            if any(problem.file for problem in error.problems):
                raise
            errors = tuple(map(FieldProblem.of, error.problems))
        else:
            proposals = [Proposal.parse(bid.offers[-1].proposal) for bid in inputs.bids]
            outcome = Outcome(review=advisor.review(service, proposals) if proposals else None, **judged._asdict())
            points = points_of(outcome.selection, outcome.chosen, outcome.review, inputs.settlements, asked)
            return outcome.model_copy(update={"points": tuple(points)})
    return Outcome(selection=ServiceResult(tag=inputs.tag, status=Status.INVALID, errors=errors))


def _standing(inputs: Inputs, outcome: Outcome) -> Standing:
    if inputs.unread or outcome.selection.errors:
        return Standing.INVALID
    if outcome.chosen is None:
        return Standing.NO_VALVE
    if outcome.count_open(Severity.DEVIATION):
        return Standing.DEVIATION
    return Standing.QUERIES if outcome.count_open(Severity.QUERY) else Standing.SELECTED


def _build(choice: Candidate) -> str:
    """A digest of what is ordered. The order line's own words would differ between releases."""
    told: list[object] = [choice.id, [part.rated_cv for part in choice.parts]]
    for _, valve in valves_of(choice):
        drive, made_of = valve.actuator, valve.materials
        told += [valve.style, valve.size_in, valve.rated_cv, valve.characteristic, valve.trim, valve.stages, valve.plug]
        told += [rating_of(valve), valve.ends, valve.leakage_class, valve.flow_direction, *valve.special_requirements]
        told += [made_of.trim, made_of.seat, made_of.seal, made_of.packing, made_of.bonnet]
        told += [drive.type, drive.id, drive.fail] if drive else []
    return hashlib.sha256("\n".join(map(str, told)).encode(errors="replace")).hexdigest()[:16]


def _quotes(inputs: Inputs, outcome: Outcome) -> tuple[Quote, ...]:
    offers = {bid.vendor: len(bid.offers) for bid in inputs.bids}
    return tuple(
        Quote(
            vendor=bid.vendor,
            verdict=bid.verdict,
            offer=offers[bid.vendor],
            price=bid.price,
            currency=bid.currency,
            quantity=bid.proposal.quantity or 1,
            accepted=sum(not each.is_open and each.finding.severity is Severity.DEVIATION for each in points),
            open=tuple(each.id for each in points if each.is_open),
            after_order=sum(each.is_open and each.finding.after_order for each in points),
        )
        for bid in (settled_review(outcome).proposals if outcome.review else ())
        for points in [outcome.points_of(bid.vendor)]
    )


def _overview(inputs: Inputs, outcome: Outcome) -> Overview:
    result, valve = outcome.selection, outcome.chosen
    still_open = [point for point in outcome.points_of(None) if point.is_open]
    faults = [point.finding for point in still_open if point.finding.severity is Severity.DEVIATION]
    obstacles: list[object] = [joined(": ", each.field, each.message) for each in inputs.unread or result.errors]
    if not (obstacles or outcome.lost):
        obstacles = [each.message for each in (faults if valve else reasons.obstacles(result))]
    if inputs.unread and inputs.service:
        obstacles.insert(0, msg("Its row in the last file could not be read, so these are the earlier data."))
    cases = valve.cases if valve else ()
    noises = [case.noise_dba for case in cases if case.noise_dba is not None]
    return Overview(
        standing=_standing(inputs, outcome),
        description=result.description,
        fluid=result.service.fluid.name if result.service else None,
        valve=valve.name if valve else None,
        order_line=valve.description if valve else None,
        origin=origin(valve) if valve and not (valve.maker or valve.model) else None,
        rating=rating_of(valve) if valve else "",
        build=_build(valve) if valve else "",
        travel=reasons.span([case.travel_pct and round(case.travel_pct) for case in cases], Show.PERCENT, 0.01),
        noise=Show.NOISE(max(noises)) if noises and len(noises) == len(cases) else None,
        obstacle=joined(" ", *obstacles) if obstacles else outcome.lost,
        decided=inputs.decision is not None,
        open=len(still_open),
        queries=tuple(
            Query(
                share=point.share,
                point=point.id,
                message=point.finding.message,
                fields=point.fields,
                choices=point.choices,
            )
            for point in still_open
            if point.finding.severity is Severity.QUERY
        ),
        quotes=_quotes(inputs, outcome),
        awarded=inputs.award.vendor if inputs.award else None,
    )


class _Decided(Result):
    id: str
    reason: str
    by: str
    at: str
    holds: bool


def shown_json(inputs: Inputs, outcome: Outcome, language: Language) -> bytes:
    """The tag in the JSON of `project show`: its selection, and what the project adds to it."""

    def plain(record: Result | None) -> object:
        return record and record.as_json(language)

    chosen, decision = outcome.chosen, inputs.decision
    decided = decision and _Decided(
        id=decision.pick.id,
        reason=decision.reason,
        by=decision.by,
        at=decision.at,
        holds=bool(chosen and chosen.acceptable),
    )
    own = {
        "chosen": plain(chosen),
        "decision": plain(decided),
        "standing": _standing(inputs, outcome).value,
        "unread": [plain(each) for each in inputs.unread],
        "answers": [plain(each) for each in inputs.answers],
        "points": [plain(each) for each in outcome.points],
        "bids": [plain(each) for each in _quotes(inputs, outcome)],
        "award": plain(inputs.award),
    }
    return to_json(outcome.selection.as_json(language) | own, indent=2)
