"""Which of a result's findings matter most, and the order in which an engineer takes the rest."""

from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.results import Candidate, CaseResult, Finding, ServiceResult
from valvewise.domain.vocabulary import Arrangement, Severity, Style, Topic, Trim
from valvewise.kb.language import sources
from valvewise.reports.render.blocks import Statement, Statements
from valvewise.reports.wording.labels import joined, valves_of

_MOST_REASONS = 4
_TRIED = {
    Arrangement.WITH_PLATE: "arrangement.try_plate",
    Arrangement.WITH_SILENCER: "arrangement.try_silencer",
    Arrangement.SERIES: "arrangement.try_series",
    Arrangement.PARALLEL: "arrangement.try_parallel",
}
_STEPS = (
    msg("Body material and rating"),
    msg("Flow regime"),
    msg("Preliminary Cv"),
    msg("Body and trim"),
    msg("Final Cv and travel"),
    msg("Velocity and noise"),
    msg("Shut-off and materials"),
    msg("Actuator"),
)
_RATING, _REGIME, _PRELIMINARY, _BODY, _FINAL, _NOISE, _SHUTOFF, _ACTUATOR = range(len(_STEPS))
_STEP_OF_TOPIC = {
    Topic.DATA: _RATING,
    Topic.RATING: _RATING,
    Topic.CAPACITY: _FINAL,
    Topic.TRAVEL: _FINAL,
    Topic.CHARACTERISTIC: _FINAL,
    Topic.VELOCITY: _NOISE,
    Topic.NOISE: _NOISE,
    Topic.LEAKAGE: _SHUTOFF,
    Topic.MATERIAL: _SHUTOFF,
    Topic.ACTUATOR: _ACTUATOR,
    Topic.FAIL_ACTION: _ACTUATOR,
}
_BODY_MATERIAL = ("pipe", "pipe_unknown", "cold", "cold_outlet", "hot", "flashing", "stainless", "compatibility",
                  "sour", "oxygen", "specified", "body", "none", "pipe_limit", "high_carbon", "unlisted",
                  "attack", "vouched", "pipe_attacked", "creep", "lining", "iron", "hydrogen", "hot_sour_hydrogen",
                  "sour_erosion", "chlorine", "caustic", "amine_letdown", "ammonia_letdown")  # fmt: skip
_STEP_OF_RULE = {
    **{f"material.{name}": _RATING for name in _BODY_MATERIAL},
    **dict.fromkeys(("flashing.regime", "flashing.vapor", "flashing.vapor_unknown", "capacity.two_phase"), _REGIME),
    **dict.fromkeys(("cavitation.vapor_pressure", "cavitation.required_fl"), _REGIME),
    "duty.recognised": _RATING,
    **dict.fromkeys(("flashing.outgassing", "flashing.released_gas", "capacity.real_fluid"), _REGIME),
    **dict.fromkeys(("capacity.k_range", "material.solids", "material.condensation"), _REGIME),
    "capacity.preliminary": _PRELIMINARY,
    "noise.trim": _BODY,
    "data.outlet_temperature": _SHUTOFF,
}


def main_statements(result: ServiceResult, candidate: Candidate) -> list[Statement]:
    """The three or four main reasons for a valve; for one that fails, its deviations."""
    if failures := deviations(candidate.findings):
        return [Statement.of(finding) for finding in failures]
    found = {finding.rule: finding for finding in reversed((*candidate.findings, *result.trace))}

    def first_of(*rules: str) -> Statement | None:
        notes = (found[rule] for rule in rules if rule in found and found[rule].severity is Severity.NOTE)
        return next(map(Statement.of, notes), None)

    needs = result.requirements
    as_required = (candidate.pressure_class, candidate.materials.body) == (needs.pressure_class, needs.body_material)
    cavitation = first_of("cavitation.last_stage", "cavitation.clear")
    velocity = first_of("velocity.mach_limit", "velocity.mixture", "velocity.liquid")
    noise = first_of("noise.limit")
    if candidate.trim is Trim.LOW_NOISE:
        checks = [noise, velocity]
    else:
        checks = [cavitation, velocity, noise] if cavitation else [velocity, noise]
    reasons = [
        first_of(*_deciding_rules(candidate, found)),
        _why_the_alloy(result) if Grade.WCB not in (needs.body_material, candidate.materials.body) else None,
        first_of("rating.class") if as_required else None,
        _capacity(candidate, found.get("travel.preferred")),
        *checks,
        first_of("size.half_line"),
    ]
    return [reason for reason in reasons if reason][:_MOST_REASONS]


def _why_the_alloy(result: ServiceResult) -> Statement | None:
    """The first note that rules out cheaper grades, whichever rule made it."""
    notes = (each for each in result.trace if each.severity is Severity.NOTE and each.topic is Topic.MATERIAL)
    return next(
        (Statement.of(each) for each in notes if dict(each.message.arguments).keys() >= {"grades", "why"}), None
    )


def _deciding_rules(candidate: Candidate, fired: Iterable[str]) -> Iterator[str]:
    """The rules that may have called for this kind of valve, the weightiest first."""
    if candidate.arrangement in (Arrangement.SERIES, Arrangement.PARALLEL):
        yield _TRIED[candidate.arrangement]
    if candidate.trim is Trim.ANTI_CAVITATION:
        yield "cavitation.trim"
    if candidate.trim is Trim.LOW_NOISE:
        yield "noise.trim"
    yield from ("style.slurry", "style.hygienic", "style.three_way")
    yield from ("style.large_line", "style.cryogenic", "style.pulp", "style.pinch", "style.coking")
    yield from (rule for rule in reversed(list(fired)) if rule.startswith("duty.") and rule != "duty.recognised")
    if candidate.style is Style.ANGLE:
        yield "style.erosive"
    yield "flashing.trim"


def _capacity(candidate: Candidate, travel: Finding | None) -> Statement | None:
    """The Cv that it needs and the travel that this gives. In parallel, each valve has its own."""
    if candidate.arrangement is Arrangement.PARALLEL:
        large, small = (span([case.travel_pct for case in part.cases], Show.PERCENT, 0.01) for part in candidate.parts)
        text = msg("Travel is {small} in the small valve and {large} in the large one.", small=small, large=large)
        return Statement(text, source=sources.SIZING)
    cvs = [case.cv for case in candidate.cases if case.cv]
    if not cvs:
        return None
    text = msg("It needs a Cv of up to {cv}, and has {rated}.", cv=Show.CV(max(cvs)), rated=Show.CV(candidate.rated_cv))
    if travel is None:
        return Statement(text, source=sources.SIZING)
    return Statement(joined(" ", text, travel.message), rule=travel.rule, source=travel.source)


def span(values: Iterable[float | None], show: Show, scale: float = 1.0) -> object | None:
    """One figure, or the least and the greatest."""
    known = [value * scale for value in values if value is not None]
    if not known:
        return None
    low, high = min(known), max(known)
    return show(high) if high - low <= 1e-4 * abs(high) else msg("{low} to {high}", low=show(low), high=show(high))


def deviations(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity is Severity.DEVIATION]


def open_points(result: ServiceResult, candidate: Candidate | None) -> list[Finding]:
    """The queries and cautions that someone must still settle."""
    findings = candidate.findings if candidate else result.trace
    return [finding for finding in findings if finding.severity in (Severity.QUERY, Severity.CAUTION)]


def obstacles(result: ServiceResult) -> list[Finding]:
    """Why nothing fits: what the service itself rules out, or else what fails the nearest entry."""
    nearest = result.rejected.nearest
    return deviations(result.trace) or deviations(nearest[0].findings if nearest else ())


def other_ways(result: ServiceResult, candidate: Candidate | None) -> list[Finding]:
    """Notes on what was tried besides the answer. They belong with the alternatives."""
    chosen = candidate and _TRIED.get(candidate.arrangement)
    rules = {"noise.beyond_catalogs", "noise.path_treatment", *_TRIED.values()} - {chosen}
    return [finding for finding in result.trace if finding.rule in rules]


def reasoning(result: ServiceResult, candidate: Candidate | None, *, chosen: bool = True) -> list[Statements]:
    """The findings in the expert's order of work. A step with nothing to say is left out."""
    steps: list[list[Statement]] = [[] for _ in _STEPS]
    if candidate:
        steps[_FINAL] += filter(None, (_final_cv(valve) for _, valve in valves_of(candidate)))
    aside = other_ways(result, candidate)
    findings: list[Finding] = []
    for finding in (*result.trace, *(candidate.findings if candidate else ())):
        if finding not in findings and finding not in aside and finding.rule != "capacity.sizing":
            findings.append(finding)
            step = _STEP_OF_RULE.get(finding.rule, _STEP_OF_TOPIC.get(finding.topic, _BODY))
            steps[step].append(Statement.of(finding))
    if candidate:
        steps[_REGIME] += _choking(candidate.cases)
        if not any(finding.topic is Topic.VELOCITY for finding in findings):
            steps[_NOISE][:0] = _velocity(candidate.cases)
        if chosen and candidate.rank == 1:
            steps[_BODY].append(
                Statement(msg("Of the valves that pass, this ranks first: {name}.", name=candidate.name))
            )
    else:
        steps[_FINAL] = [item for item in steps[_FINAL] if item.mark]  # without a valve there is no final Cv
    said = [(title, items) for title, items in zip(_STEPS, steps, strict=True) if items]
    return [Statements(items, joined(" ", f"{number}.", title)) for number, (title, items) in enumerate(said, 1)]


def _velocity(cases: Sequence[CaseResult]) -> list[Statement]:
    case = max(cases, key=lambda each: each.velocity_m_s or 0)
    if not case.velocity_m_s:
        return []
    return [
        Statement(
            msg(
                "The outlet velocity reaches {velocity}, at case {case}.",
                velocity=Show.VELOCITY(case.velocity_m_s),
                case=case.name,
            )
        )
    ]


def _final_cv(valve: Candidate) -> Statement | None:
    cases = tuple(msg("{cv} at case {case}", cv=Show.CV(case.cv), case=case.name) for case in valve.cases if case.cv)
    if not cases:
        return None
    text = msg(
        "As installed, the {size} valve of Cv {rated} needs a Cv of {cases}.",
        size=Show.SIZE(valve.size_in),
        rated=Show.CV(valve.rated_cv),
        cases=cases,
    )
    return Statement(text, source=sources.SIZING)


def _choking(cases: Sequence[CaseResult]) -> list[Statement]:
    drops = [
        (case, case.p1_pa - case.p2_pa, case.choked_drop_pa)
        for case in cases
        if case.p1_pa and case.p2_pa and case.choked_drop_pa
    ]
    if not drops:
        return []
    case, drop, limit = max(drops, key=lambda each: each[1] / each[2])
    text = (
        msg(
            "In this valve the flow is choked at case {case}: the drop is {drop}, and only {limit} of it raises the flow."
        )
        if case.choked
        else msg("In this valve no case chokes: the nearest, {case}, drops {drop}, and choking starts at {limit}.")
    )
    return [Statement(text.filled(case=case.name, drop=Show.DROP(drop), limit=Show.DROP(limit)), source=sources.SIZING)]
