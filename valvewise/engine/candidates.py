"""A finished candidate as plain data."""

from collections.abc import Iterable, Sequence
from math import nan
from typing import Any

import numpy as np

from valvewise.domain.pressure_classes import class_numbered
from valvewise.domain.process import Duty
from valvewise.domain.results import (
    Candidate,
    CaseResult,
    Finding,
    Installed,
    InstalledPoint,
)
from valvewise.domain.units import KV_PER_CV
from valvewise.domain.vocabulary import Arrangement, Phase, Regime, Severity, Topic
from valvewise.engine.names import name_of, neutral_name_of
from valvewise.engine.order_line import actuator_of, materials_of, order_line
from valvewise.engine.ranking import Ranked
from valvewise.engine.run import Run
from valvewise.engine.unstated import left_out, typical_values
from valvewise.kb.columns import installed
from valvewise.kb.columns.grid import Grid, Job
from valvewise.kb.language import facts
from valvewise.kb.language.records import Note
from valvewise.sizing import Sized
from valvewise.sizing.openings import opening_at

FULL_SCORE = 100.0
_TRAVELS = np.linspace(0, 1, 21)
_SEVERITIES = (Severity.DEVIATION, Severity.QUERY, Severity.CAUTION, Severity.NOTE)


def findings_of(notes: Iterable[Note], *, worst_first: bool = True) -> tuple[Finding, ...]:
    """In the rules' own order, which is the same whatever the order in which they fired."""

    def position(note: Note) -> tuple[Any, ...]:
        return worst_first and _SEVERITIES.index(note.severity), note.rule.order, note.case or ""

    ordered = sorted(notes, key=position)
    keys = [(note.severity, note.rule.order, note.case) for note in ordered]
    if len(set(keys)) < len(keys):  # one rule fired twice for one case: the text decides
        ordered = sorted(set(ordered), key=lambda note: (position(note), str(note.message)))
    return tuple(
        Finding(
            rule=note.rule.id,
            topic=note.rule.topic,
            severity=note.severity,
            message=note.message,
            source=note.rule.source,
            case=note.case,
            margin_pct=None if note.margin is None else 100 * note.margin,
        )
        for note in ordered
    )


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity)))


def case_results(duties: Sequence[Duty], sized: Sized, place: int, more: dict[str, Any]) -> list[CaseResult]:
    """`more` gives, for each case, the `noise` of the whole, `kc`, `cavitation_drop` and `cavitating`."""
    row = Sized(*(field[place].tolist() for field in sized))
    results = []
    for case, duty in enumerate(duties):
        pv = duty.liquid.vapor_pressure if duty.liquid and not duty.gas else None
        if (duty.liquid and duty.gas) or (duty.gassy and not duty.flashes):
            regime = Regime.TWO_PHASE
        elif duty.flashes:
            regime = Regime.FLASHING
        elif pv is not None and more["cavitating"][case]:
            regime = Regime.CAVITATING
        else:
            regime = (
                Regime.LAMINAR if row.laminar[case] else Regime.TRANSITIONAL if row.fr[case] < 1 else Regime.TURBULENT
            )
        banded = "estimated" in more and more["estimated"][case]
        impassable = row.cv[case] != row.cv[case]
        results.append(
            CaseResult(
                name=duty.name,
                cv=row.cv[case],
                kv=row.cv[case] * KV_PER_CV,
                travel_pct=100 * row.travel[case],
                choked=row.choked[case],
                regime=regime,
                noise_dba=more["noise"][case],
                velocity_m_s=row.velocity[case],
                mach=row.mach[case],
                mass_flow_kg_s=duty.mass_flow,
                p1_pa=duty.p1,
                p2_pa=duty.p2,
                gas_density_kg_m3=duty.gas.density if duty.gas else None,
                fl=row.fl[case],
                xt=row.xt[case] if duty.gas or duty.released else None,
                fd=row.fd[case],
                fp=row.fp[case],
                flp=row.flp[case],
                xtp=row.xtp[case] if duty.gas or duty.released else None,
                y=row.y[case],
                fr=row.fr[case] if duty.liquid and not impassable else None,
                reynolds=row.reynolds[case],
                choked_drop_pa=row.choked_drop[case],
                cavitation_drop_pa=None if pv is None else more["cavitation_drop"][case],
                kc=None if pv is None else more["kc"][case],
                sigma=None if pv is None else (duty.p1 - pv) / duty.drop,
                vapor_fraction=duty.outlet.vapor_fraction,
                trim_velocity_m_s=more["trim_velocity"][case] if "trim_velocity" in more else None,
                quietest_noise_dba=more["quietest"][case] if banded else None,
                loudest_noise_dba=more["loudest"][case] if banded else None,
                own_noise_dba=row.noise[case],
                peak_frequency_hz=row.peak_frequency[case] if row.noise[case] == row.noise[case] else None,
                octaves_dba=tuple(round(level, 1) for level in row.octaves[case] if level == level),
            )
        )
    return results


def in_written_order(cases: Iterable[CaseResult], order: Sequence[str]) -> tuple[CaseResult, ...]:
    return tuple(sorted(cases, key=lambda case: order.index(case.name) if case.name in order else len(order)))


def candidates_of(run: Run, ranked: Sequence[Ranked]) -> list[Candidate]:
    """The ranked places in full. Spectra and curves are worked out only now, for these few together."""
    if not ranked:
        return []
    places = np.array([each.place for each in ranked])
    run.judged.settle(places)
    grid = run.grid.part(places)
    sized = grid.with_spectra()
    valves, pipes, curves = grid.hardware
    cv_curves = opening_at(_TRAVELS[None, :], valves, curves).cv.tolist()
    in_line = _installed(run, grid, [each.place for each in ranked])
    columns = {"noise": "noise", "trim_velocity": "trim_velocity"}
    if run.work.process.phase is Phase.LIQUID:
        columns |= {"quietest": "quietest_noise", "loudest": "loudest_noise", "estimated": "noise_is_estimated"}
        columns |= {"kc": "working_kc", "cavitation_drop": "cavitation_drop", "cavitating": "cavitating"}
    values = {key: np.broadcast_to(grid[name], sized.cv.shape).tolist() for key, name in columns.items()}
    built = []
    for index, each in enumerate(ranked):
        cases = case_results(run.work.process.duties, sized, index, {key: rows[index] for key, rows in values.items()})
        curve = tuple(zip((100 * _TRAVELS).tolist(), cv_curves[index], strict=True))
        reducers = (
            pipes.inlet_bore if pipes.inlet_reducer[index, 0] else None,
            pipes.outlet_bore if pipes.outlet_reducer[index, 0] else None,
        )
        ordered = in_written_order(cases, run.work.whole.case_order)
        built.append(_candidate(run, each, index + 1, ordered, curve, in_line[index], reducers))
    return built


def _installed(run: Run, grid: Grid, places: list[int]) -> list[Installed | None]:
    if grid.setting.system is None:
        return [None] * len(grid)
    policy = grid.setting.policy
    usable = np.array([policy.min_travel, policy.max_travel])
    flows, gains = installed.flow_and_gain(grid, np.concatenate([_TRAVELS, usable]))
    return [
        Installed(
            authority=run.grid.value("authority", place),
            gain_ratio=run.grid.value("gain_ratio", place),
            open_flow_kg_s=flow[-3],
            turndown=flow[-1] / flow[-2] if flow[-2] else nan,
            curve=tuple(
                InstalledPoint(travel_pct=100 * travel, mass_flow_kg_s=each, gain=slope)
                for travel, each, slope in zip(_TRAVELS.tolist(), flow, gain, strict=False)
            ),
        )
        for place, flow, gain in zip(places, flows.tolist(), gains.tolist(), strict=True)
    ]


def _concerns_the_valve(note: Note, job: Job) -> bool:
    """What the service leaves open stays open for every valve. A bid answers only for what bars its compliance."""
    if job is Job.REVIEW:
        return note.severity is Severity.DEVIATION or (
            note.severity is Severity.QUERY and note.rule.topic is Topic.CAVITATION
        )
    return note.severity is not Severity.NOTE


def _candidate(
    run: Run,
    ranked: Ranked,
    rank: int,
    cases: tuple[CaseResult, ...],
    curve: Any,
    in_line: Installed | None,
    reducers: tuple[Any, Any],
) -> Candidate:
    place, grid, finished = ranked.place, run.grid, run.finish(ranked.place)
    entry, series, catalog, *_ = run.listing(place)

    concluded = finished.value
    points = {term: float(values[place]) + finished.points.get(term, 0.0) for term, values in run.judged.points.items()}
    points |= {"actuator": finished.points["actuator"], "repeat": run.context.policy.weights.repeat * ranked.repeats}
    terms = {"base": FULL_SCORE} | {term: -round(points[term], 3) for term in sorted(points) if points[term]}
    shared = [note for note in run.work.notes if _concerns_the_valve(note, run.work.job)]
    materials = materials_of(run, place)
    actuator, name, neutral = actuator_of(run, finished), name_of(grid, place), neutral_name_of(grid, place)
    pressure_class, plug = class_numbered(grid.value("pressure_class", place)), grid.value("plug", place)
    leakage, ends = concluded(facts.Construction), concluded(facts.EndsKind)
    return Candidate(
        rank=rank,
        id=entry.id,
        catalog=catalog.name,
        provenance=catalog.provenance,
        style=series.style,
        trim=grid.value("trim", place),
        stages=entry.stages or 1,
        plug=plug,
        size_in=entry.size,
        pressure_class=pressure_class,
        rated_cv=entry.rated_cv,
        characteristic=grid.value("characteristic", place),
        arrangement=Arrangement.SINGLE,
        materials=materials,
        leakage_class=leakage,
        actuator=actuator,
        installed=in_line,
        score=round(sum(terms.values()), 3),
        score_terms=terms,
        cases=cases,
        findings=findings_of([*run.judged.notes(place), *finished.notes, *shared]),
        name=name,
        description=order_line(run, place, name, materials, actuator),
        special_requirements=finished.specials,
        maker=series.maker,
        model=series.model,
        source=series.source,
        diameter_m=grid.value("bore", place),
        bore_m=grid.value("inlet_bore", place),
        outlet_bore_m=grid.value("outlet_bore", place),
        outlet_size_in=grid.value("outlet_size", place),
        features=grid.value("features", place),
        trim_name=entry.trim_name,
        neutral_name=neutral,
        neutral_description=order_line(run, place, neutral, materials, actuator, neutral=True),
        inlet_reducer_m=reducers[0],
        outlet_reducer_m=reducers[1],
        port_m=grid.value("port", place),
        ends=ends,
        flow_direction=concluded(facts.FlowDirection),
        leak_rate_m3_s=concluded(facts.LeakRate),
        shell_test_pag=concluded(facts.ShellTest),
        relative_cost=grid.value("cost", place) + (concluded(facts.Drive, "cost") or 0.0) + run.work.companions.cost,
        price=entry.price,
        currency=entry.currency,
        lead_weeks=entry.lead_weeks,
        cv_curve=curve,
        assumptions=tuple(typical_values(run, place)),
        unstated=left_out(grid, place) if run.work.job is Job.REVIEW else (),
        **{key: grid.value(key, place) for key in ("fl", "xt", "fd", "rangeability")},
    )
