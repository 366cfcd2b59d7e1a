"""One given valve or arrangement under the same rules as a selection: each part at every case."""

import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from valvewise.domain.line.piping import Piping, bore_and_wall, usual_schedule
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.process import Duty, Process
from valvewise.domain.results import Assumption, Candidate, Part
from valvewise.domain.valve import Claim, OfferedActuator, Plate, Valve
from valvewise.domain.vocabulary import Arrangement, Severity
from valvewise.engine.candidates import candidates_of, in_written_order, worst_first
from valvewise.engine.claims import claim_facts
from valvewise.engine.offers import Offer
from valvewise.engine.ranking import Ranked
from valvewise.engine.restrictions import Restricted, between, restrict, restriction_part
from valvewise.engine.run import Context, Run
from valvewise.kb.columns.grid import Companions, Job
from valvewise.kb.columns.valve_table import Listing, ValveTable
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.kb.tables import typical
from valvewise.kb.tables.policy import Policy

_ROLES: dict[str, Message] = {
    "upstream": msg("Upstream valve"),
    "downstream": msg("Downstream valve"),
    "large": msg("Large valve"),
    "small": msg("Small valve"),
}
# The second valve's own faults count against the pair; its cost is already in the main valve's.
_SHARED_TERMS = ("cautions", "queries", "travel", "margins", "style")


def assess_valve(
    context: Context,
    job: Job,
    listing: Listing,
    process: Process,
    whole: Process,
    *,
    extra: tuple[Known, ...] = (),
    companions: Companions | None = None,
    drive: OfferedActuator | None = None,
    claims: tuple[Claim, ...] = (),
    stated: Valve | None = None,
) -> tuple[Candidate, Run]:
    if stated:
        extra += (facts.OfferedParts(trim=stated.trim_material, special=stated.special_requirements or ""),)
    run = Run(context, job, ValveTable([listing]), process, whole, extra=extra, companions=companions)
    if job is Job.REVIEW:
        run.finish(0, facts.OfferedDrive(**dict(drive or {})), *claim_facts(run, claims))
    return candidates_of(run, [Ranked(0, False)])[0], run


def assess(context: Context, job: Job, process: Process, offer: Offer) -> Candidate:
    if offer.plate:
        silencer = offer.arrangement is Arrangement.WITH_SILENCER
        restricted = restrict(process, offer.plate, context.policy, silencer=silencer)
        valve, run = assess_valve(
            context, job, offer.main, restricted.process, process,
            extra=restricted.facts, companions=restricted.companions, drive=offer.drives[0], claims=offer.claims, stated=offer.stated[0],
        )  # fmt: skip
        return with_restriction(valve, run, 0, restricted, offer.plate)
    if offer.second and offer.arrangement is Arrangement.SERIES:
        upstream, downstream = in_series(process, context.policy)
        return _pair(context, job, process, offer, (upstream, "upstream"), (downstream, "downstream"))
    if offer.second:
        return _parallel(context, job, process, offer, offer.second)
    return assess_valve(
        context, job, offer.main, process, process, drive=offer.drives[0], claims=offer.claims, stated=offer.stated[0]
    )[0]


def with_restriction(valve: Candidate, run: Run, place: int, restricted: Restricted, plate: Plate) -> Candidate:
    """The valve, already judged with the restriction's noise and cost, together with that restriction."""
    policy, about = run.context.policy, restricted.facts[0]
    attenuation = None
    if about["silencer"]:
        needed = run.grid.value("top_vent_noise", place) - about["allowed"]
        attenuation = plate.attenuation or float(math.ceil(max(needed, 0.0)) if math.isfinite(needed) else 0)
    part = restriction_part(restricted, plate, policy, run.grid["noise"][place].tolist(), attenuation)
    main = Part(role="valve", description=valve.name, rated_cv=valve.rated_cv, cases=valve.cases)
    typical_factors = msg("FL {fl}, xT {xt}", fl=plate.fl or typical.PLATE_FL, xt=plate.xt or typical.PLATE_XT)
    assumed = (
        ()
        if plate.fl and plate.xt
        else (Assumption(field="plate", value=typical_factors, reason=msg("Not stated: a typical value.")),)
    )
    arrangement = Arrangement.WITH_SILENCER if about["silencer"] else Arrangement.WITH_PLATE
    return _arranged(valve, arrangement, (main, part), policy, {}, assumptions=valve.assumptions + assumed)


def _arranged(
    valve: Candidate,
    arrangement: Arrangement,
    parts: tuple[Part, Part],
    policy: Policy,
    more_terms: dict[str, float],
    **changes: Any,
) -> Candidate:
    terms = dict(valve.score_terms)
    for term, points in {**more_terms, "arrangement": -policy.weights.arrangement}.items():
        terms[term] = round(terms.get(term, 0.0) + points, 3)
    joined = {
        Arrangement.SERIES: msg("{first}; then in series: {second}"),
        Arrangement.PARALLEL: msg("{first}; and in parallel: {second}"),
    }.get(arrangement, msg("{first}; with a {second}"))
    other = parts[1].valve
    return valve.model_copy(
        update={
            "id": f"{valve.id}+{other.id if other else parts[1].role}",
            "arrangement": arrangement,
            "parts": parts,
            "name": joined.filled(first=valve.name, second=parts[1].description),
            "description": joined.filled(
                first=valve.description, second=other.description if other else parts[1].description
            ),
            "neutral_name": joined.filled(
                first=valve.neutral_name, second=other.neutral_name if other else parts[1].description
            ),
            "neutral_description": joined.filled(
                first=valve.neutral_description, second=other.neutral_description if other else parts[1].description
            ),
            "score_terms": terms,
            "score": round(sum(terms.values()), 3),
            **changes,
        }
    )


def in_series(process: Process, policy: Policy) -> tuple[Process, Process]:
    """The two valves' processes. The pipe between them is the outlet's."""
    piping = process.piping
    pressures = [between(duty, 1 - policy.series_upstream_share if duty.liquid else 0.5) for duty in process.duties]
    pairs = list(zip(process.duties, pressures, strict=True))
    return (
        replace(process, duties=tuple(duty.down_to(pressure) for duty, pressure in pairs), system=None),
        replace(
            process,
            duties=tuple(duty.down_from(pressure) for duty, pressure in pairs),
            piping=replace(piping, inlet=piping.outlet, inlet_bore=piping.outlet_bore),
            system=None,
        ),
    )


def branch_piping(piping: Piping, size: float) -> Piping:
    """The small valve's own line, in the main line's schedule where that is made."""
    bore, wall = (
        bore_and_wall(size, piping.schedule)
        or bore_and_wall(size, usual_schedule(size))
        or (piping.inlet_bore, piping.wall)
    )
    return replace(piping, inlet=size, outlet=size, inlet_bore=bore, outlet_bore=bore, wall=wall)


def with_duties(process: Process, duties: list[Duty]) -> Process:
    return replace(process, duties=tuple(sorted(duties, key=lambda duty: (duty.mass_flow, duty.name))), system=None)


def _parallel(context: Context, job: Job, process: Process, offer: Offer, small: Listing) -> Candidate:
    """Split range: the small valve opens to its largest allowed travel and stays there while the large one opens."""
    branch = replace(process, piping=branch_piping(process.piping, small.entry.size), system=None)
    probe = Run(context, job, ValveTable([small]), branch, process, extra=(facts.Branch(),))
    capacities = (probe.grid.flow_at(probe.grid["hand_over_travel"], probe.work.flow)[0] * (1 - 1e-6)).tolist()
    pairs = list(zip(process.duties, capacities, strict=True))
    held = with_duties(branch, [replace(duty, mass_flow=min(duty.mass_flow, most)) for duty, most in pairs])
    rest = [replace(duty, mass_flow=duty.mass_flow - most) for duty, most in pairs if duty.mass_flow > most]
    large = with_duties(process, rest or [process.duties[-1]])
    least = offer.main.least_cv
    pair = _pair(context, job, process, offer, (large, "large"), (held, "small"), least_cv=least)
    duty, split = next((each for each in reversed(pairs) if each[0].mass_flow <= each[1]), pairs[0])
    description = msg(
        "{pair}; split point {flow} at the pressures of case {case}, in a {size} branch",
        pair=pair.description, flow=duty.flow_figure(split), case=duty.name, size=Show.SIZE(small.entry.size),
    )  # fmt: skip
    lines = {"description": description, "neutral_description": description.filled(pair=pair.neutral_description)}
    return pair.model_copy(update={"split_flow_kg_s": float(f"{split:.6g}"), **lines})


def _pair(
    context: Context,
    job: Job,
    whole: Process,
    offer: Offer,
    first: tuple[Process, Literal["upstream", "large"]],
    second: tuple[Process, Literal["downstream", "small"]],
    least_cv: float | None = None,
) -> Candidate:
    assert offer.second
    about = (facts.Branch(least_cv=least_cv),)
    other, _ = assess_valve(
        context, job, offer.second, second[0], whole, extra=about, drive=offer.drives[1], stated=offer.stated[1]
    )
    levels = {case.name: case.own_noise_dba for case in other.cases}
    companions = Companions(
        tuple(levels[duty.name] or np.nan for duty in first[0].duties), cost=other.relative_cost or 0.0
    )
    names = {duty.name for duty in first[0].duties}
    claims = tuple(claim for claim in offer.claims if claim.case in names or claim.case not in levels)
    main, _ = assess_valve(
        context, job, offer.main, first[0], whole,
        extra=(facts.Branch(),), companions=companions, drive=offer.drives[0], claims=claims, stated=offer.stated[0],
    )  # fmt: skip
    own = [
        finding.model_copy(
            update={"message": msg("{part}: {finding}", part=_ROLES[second[1]], finding=finding.message)}
        )
        for finding in other.findings
        if finding.severity is not Severity.NOTE and (finding not in main.findings or job is Job.REVIEW)
    ]
    parts = (
        Part(role=first[1], description=main.name, rated_cv=main.rated_cv, cases=main.cases, valve=main),
        Part(role=second[1], description=other.name, rated_cv=other.rated_cv, cases=other.cases, valve=other),
    )
    # Where the main valve is shut, the case shows the valve that is working.
    cases = [*main.cases, *(case for case in other.cases if case.name not in names)]
    return _arranged(
        main,
        offer.arrangement,
        parts,
        context.policy,
        {term: points for term, points in other.score_terms.items() if term in _SHARED_TERMS},
        findings=worst_first([*main.findings, *own]),
        cases=in_written_order(cases, whole.case_order),
    )
