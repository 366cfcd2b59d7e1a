"""How firm a choice is: how far the flows, and the drops, may move before the valve fails.

Each edge is found in steps and then by bisection. To run the rules at every factor would take thirty runs, so the
requirements that they made in the selection are applied to many factors as one array, which forecasts each edge.
The rules are then run at that edge. Wherever they do not bear the forecast out, they are run at every factor after all.
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from valvewise.domain.explanations import Edge, Firmness
from valvewise.domain.process import Duty, Process
from valvewise.domain.results import Candidate, Finding
from valvewise.domain.vocabulary import Arrangement, Severity
from valvewise.engine.arrangements import Choice
from valvewise.engine.assessment import assess
from valvewise.engine.candidates import findings_of
from valvewise.engine.offers import Offer
from valvewise.engine.restrictions import restrict
from valvewise.engine.run import Context, Run
from valvewise.kb.columns.grid import Grid, Job
from valvewise.kb.columns.sizing_inputs import conditions_of
from valvewise.kb.columns.valve_table import Listing, ValveTable
from valvewise.kb.language.conditions import hits
from valvewise.kb.language.records import Check
from valvewise.sizing import Conditions
from valvewise.sizing.arrays import Array

_FARTHEST, _STEPS = 4.0, 4
_ROUNDS, _HALVINGS = 2, 3  # of the bisection; one array holds every factor that a round may come to


class _Point(NamedTuple):
    """All flows together at the same pressures, or all drops together at the same flows and p1."""

    of_flow: bool
    factor: float


class _Bracket(NamedTuple):
    """The valve passes at `good` and fails at `bad`. Without one, it passed as far as was tried."""

    good: _Point
    bad: _Point | None

    def inside(self, halvings: int) -> Iterator[_Point]:
        if self.bad and halvings:
            middle = self._middle(self.bad)
            yield middle
            yield from _Bracket(self.good, middle).inside(halvings - 1)
            yield from _Bracket(middle, self.bad).inside(halvings - 1)

    def halved(self, halvings: int, fails: Callable[[_Point], object]) -> "_Bracket":
        if not (self.bad and halvings):
            return self
        middle = self._middle(self.bad)
        half = _Bracket(self.good, middle) if fails(middle) else _Bracket(middle, self.bad)
        return half.halved(halvings - 1, fails)

    def _middle(self, bad: _Point) -> _Point:
        return _Point(bad.of_flow, math.sqrt(self.good.factor * bad.factor))


def _steps(end: _Point) -> list[_Point]:
    return [_Point(end.of_flow, end.factor ** (step / _STEPS)) for step in range(1, _STEPS + 1)]


def _stepped(end: _Point, fails: Callable[[_Point], object]) -> _Bracket:
    good = _Point(end.of_flow, 1.0)
    for point in _steps(end):
        if fails(point):
            return _Bracket(good, point)
        good = point
    return _Bracket(good, None)


def _searched(end: _Point, fails: Callable[[_Point], object]) -> _Bracket:
    return _stepped(end, fails).halved(_ROUNDS * _HALVINGS, fails)


class _Trial(NamedTuple):
    """The rules' verdict at one point. `run` is kept if nothing but its requirements on columns fails the valve."""

    finding: Finding | None
    run: Run | None = None


class _Search:
    def __init__(self, context: Context, process: Process, offer: Offer) -> None:
        self.context, self.process, self.offer, self.table = context, process, offer, ValveTable([offer.main])
        self.repeated = ValveTable([offer.main] * 2)  # a grid would not repeat the columns of a single row
        self.duties_at, self.trial_at = cache(self._duties_at), cache(self._trial_at)

    def _duties_at(self, point: _Point) -> tuple[Duty, ...]:
        scaled = _with_flow if point.of_flow else _with_drop
        return tuple(scaled(duty, point.factor) for duty in self.process.duties)

    def _trial_at(self, point: _Point) -> _Trial:
        context, offer = self.context, self.offer
        process = replace(self.process, duties=self.duties_at(point), system=None)
        if offer.second or offer.stated[0]:
            return _Trial(_first_fault(assess(context, Job.SELECT, process, offer).findings))
        if offer.plate:
            part = restrict(
                process, offer.plate, context.policy, silencer=offer.arrangement is Arrangement.WITH_SILENCER
            )
            run = Run(
                context, Job.SELECT, self.table, part.process, process,
                extra=part.facts, companions=part.companions, faults_only=True,
            )  # fmt: skip
        else:
            run = Run(context, Job.SELECT, self.table, process, faults_only=True)
        finished = run.finish(0)
        finding = _first_fault(findings_of([*run.judged.notes(0), *finished.notes, *run.blockers]))
        return _Trial(finding, None if finished.rejected or run.blockers or run.work.process is not process else run)

    def edges(self, stated: Run, ends: Sequence[_Point]) -> Iterator[Edge]:
        # A house rule may hold within any window of flows or drops, which two runs at its sides would not show.
        single = not (self.offer.second or self.offer.plate or self.context.expert.house)
        is_plain = single and not self.offer.stated[0] and not stated.blockers and stated.work.process is self.process
        confirmed = self._confirmed(stated, ends) if is_plain and stated.judgement else {}
        for end in ends:
            good, bad = confirmed.get(end) or _searched(end, lambda point: self.trial_at(point).finding)
            yield Edge(factor=good.factor, finding=self.trial_at(bad).finding if bad else None)

    def _sweep(self, stated: Run, points: Sequence[_Point]) -> Grid:
        """The valve once for each point."""
        swept = tuple(map(self.duties_at, points))
        flat = conditions_of([duty for duties in swept for duty in duties])
        flow = Conditions(*(field.reshape(len(points), -1) for field in flat))
        setting = replace(stated.grid.setting, flow=flow, swept=swept, system=None)
        return Grid(self.repeated, np.zeros(len(points), dtype=int), setting)

    def _forecast(self, stated: Run, ends: Sequence[_Point]) -> dict[_Point, bool]:
        """Whether the valve fails, at every point that the search comes to."""
        fails: dict[_Point, bool] = {}
        checks = [check for check in stated.work.checks if check.severity is Severity.DEVIATION]

        def add(points: list[_Point]) -> None:
            if points:
                failed = _failed(checks, self._sweep(stated, points))
                fails.update(zip(points, failed.any(axis=0).tolist(), strict=True))

        add([point for end in ends for point in _steps(end)])
        brackets = [_stepped(end, fails.get) for end in ends]
        for _ in range(_ROUNDS):
            add([point for bracket in brackets for point in bracket.inside(_HALVINGS)])
            brackets = [bracket.halved(_HALVINGS, fails.get) for bracket in brackets]
        return fails

    def _confirmed(self, stated: Run, ends: Sequence[_Point]) -> dict[_Point, _Bracket]:
        """The edges at which the rules fail the valve just as forecast, and require nothing that fails it sooner."""
        fails = self._forecast(stated, ends)
        paths = {end: _path(end, fails) for end in ends}
        points = [_Point(True, 1.0), *(point for path in paths.values() for point in path)]
        sweep, confirmed = self._sweep(stated, points), {}
        regimes = dict(zip(points, _regimes(sweep), strict=True))
        for end, path in paths.items():
            bracket = _searched(end, fails.get)
            last = bracket.bad or bracket.good
            run = self.trial_at(last).run
            # The rules speak of each regime apart, so one that lies between the two runs is not vouched for.
            if run is None or not {regimes[point] for point in path if not fails[point]} <= {
                regimes[points[0]],
                regimes[last],
            }:
                continue
            failed = _failed(run.work.checks, sweep)
            again = dict(zip(points, failed.any(axis=0).tolist(), strict=True))
            as_forecast = (failed[:, points.index(last)] == _failed(run.work.checks, run.grid)[:, 0]).all()
            if as_forecast and all(again[point] == fails[point] for point in path):
                confirmed[end] = bracket
        return confirmed


def _path(end: _Point, fails: dict[_Point, bool]) -> list[_Point]:
    visited: list[_Point] = []

    def visit(point: _Point) -> bool:
        visited.append(point)
        return fails[point]

    _searched(end, visit)
    return visited


def _failed(checks: Sequence[Check], grid: Grid) -> Array:
    """By check and row."""
    return np.array([hits(check.when, grid, len(grid)).rows for check in checks])


def _regimes(sweep: Grid) -> list[tuple[bool, ...]]:
    flags = [np.broadcast_to(sweep[name], sweep.sized.cv.shape) for name in ("flashing", "cavitating")]
    return list(zip(*(over(flag, axis=1).tolist() for flag in flags for over in (np.any, np.all)), strict=True))


def _first_fault(findings: Iterable[Finding]) -> Finding | None:
    return next((finding for finding in findings if finding.severity is Severity.DEVIATION), None)


def _with_flow(duty: Duty, factor: float) -> Duty:
    """A copy, since a new duty would look up its outlet state again, which the flow does not change."""
    scaled = copy.copy(duty)
    object.__setattr__(scaled, "mass_flow", duty.mass_flow * factor)
    return scaled


def _with_drop(duty: Duty, factor: float) -> Duty:
    return duty.down_to(duty.p1 - duty.drop * factor)


def _as_ordered(listing: Listing, valve: Candidate) -> Listing:
    """The entry with the class and material that were chosen, which must not follow the changing service."""
    classes = (valve.pressure_class,) if valve.pressure_class else ()
    return listing._replace(entry=listing.entry._replace(pressure_classes=classes, body_material=valve.materials.body))


def firmness(stated: Run, process: Process, choice: Choice) -> Firmness:
    """`stated` is the run that selected valves for this process."""
    offer = choice.offer._replace(main=_as_ordered(choice.offer.main, choice.candidate))
    to_vacuum = max(min(0.99 * duty.p1 / duty.drop for duty in process.duties), 1.0)
    ends = {
        "flow_down": _Point(True, 1 / _FARTHEST),
        "flow_up": _Point(True, _FARTHEST),
        "drop_down": _Point(False, 1 / _FARTHEST),
        "drop_up": _Point(False, min(_FARTHEST, to_vacuum)),
    }
    edges = _Search(stated.context, process, offer).edges(stated, list(ends.values()))
    return Firmness(**dict(zip(ends, edges, strict=True)))
