"""When nothing serves: the smallest changes to the service that would help, each confirmed by running it."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from valvewise.domain.errors import InputError
from valvewise.domain.line.piping import SCHEDULES, USUAL_SIZES, bore_and_wall
from valvewise.domain.messages import ENGLISH, Message, Show, msg
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.results import Remedy, ServiceResult
from valvewise.domain.service import Service
from valvewise.domain.units import BAR, INCH
from valvewise.domain.vocabulary import LeakageClass, Topic
from valvewise.engine.rejections import binding_topics
from valvewise.engine.run import Context, Run
from valvewise.engine.selection import Selection, select
from valvewise.kb.language import facts

_T = TypeVar("_T")
_PLANT_AIR = (5 * BAR, 6 * BAR, 7 * BAR)
_MOST_SIZES = 7
_MOST_EXPANSION = 6  # from the inlet line to the outlet line
_FLOW_STEP = 1.15


class _Change(NamedTuple):
    field: str
    message: Message
    data: dict[str, Any]


def remedies(context: Context, run: Run) -> tuple[Remedy, ...]:
    search = _Search(context, run)
    found = list(search.single_changes())
    return tuple(found or search.line_and_noise())


class _Search:
    def __init__(self, context: Context, run: Run) -> None:
        self.context, self.run, self.process = context, run, run.work.process
        self.data = self.process.service.as_data()
        self.blocked = {note.rule.topic for note in run.blockers}
        self.topics = self.blocked or set(binding_topics(run))

    def _tried(self, change: _Change) -> Selection | None:
        try:
            return select(self.context, resolve(Service.parse(change.data)), 1, near_misses=False)
        except InputError:
            return None

    def _confirmed(self, change: _Change) -> Remedy | None:
        tried = self._tried(change)
        if tried is None or not tried.choices:
            return None
        valve, message = tried.choices[0].candidate, change.message
        level = max(case.noise_dba or 0.0 for case in valve.cases)
        if level > tried.run.value(facts.NoiseLimit):  # a liquid passes on the quiet end of its band
            doubt = msg("{change} That needs a maker's guarantee on noise, since our estimate is then {level}.")
            message = doubt.filled(change=message, level=Show.NOISE(level))
        return Remedy(field=change.field, message=message, candidate=valve.name)

    def _first(self, steps: Sequence[_T], change: Callable[[_T], _Change]) -> Iterator[Remedy]:
        """The first step that helps, where a later one may not."""
        for step in steps:
            if remedy := self._confirmed(change(step)):
                yield remedy
                return

    def _least(self, steps: Sequence[_T], change: Callable[[_T], _Change]) -> Iterator[Remedy]:
        """The first step that helps, by bisection, where every later one helps too."""
        best = self._confirmed(change(steps[-1])) if steps else None
        low, high = 0, len(steps) - 1
        while best and low < high:
            middle = (low + high) // 2
            remedy = self._confirmed(change(steps[middle]))
            best, low, high = (remedy, low, middle) if remedy else (best, middle + 1, high)
        yield from [best] if best else []

    def _with(self, block: str, data: dict[str, Any] | None = None, **values: Any) -> dict[str, Any]:
        """The service's data with some keys of a block replaced, or dropped by None."""
        data = data or self.data
        return {**data, block: {**data.get(block, {}), **values}}

    def single_changes(self) -> Iterator[Remedy]:
        piping, topics = self.process.piping, self.topics
        if topics & {Topic.VELOCITY, Topic.SIZE, Topic.CAPACITY, Topic.NOISE}:
            yield from self._first(self._larger_outlets(), self._outlet)
        if Topic.NOISE in topics and (louder := list(self._least(self._noise_limits(), self._noise))):
            yield from louder
            yield from self._least(
                [step * INCH / 4 for step in range(1, 13) if step * INCH / 4 > piping.insulation], self._insulation
            )
            walls = {made[1]: name for name in reversed(SCHEDULES) if (made := bore_and_wall(piping.outlet, name))}
            yield from self._least(sorted(item for item in walls.items() if item[0] > piping.wall * 1.05), self._wall)
        if Topic.TRAVEL in topics:
            flows = [duty.mass_flow for duty in self.process.duties]
            steps = math.floor(math.log(flows[-1] / flows[0], _FLOW_STEP))
            yield from self._least([flows[0] * _FLOW_STEP**step for step in range(1, steps + 1)], self._least_flow)
            yield from self._first(
                [size for size in reversed(USUAL_SIZES) if size < piping.inlet][:_MOST_SIZES], self._line
            )
        if Topic.LEAKAGE in topics or Topic.ACTUATOR in topics:
            asked = self.run.value(facts.Leakage).tightness
            yield from self._first(
                [each for each in (LeakageClass.V, LeakageClass.IV) if each.tightness < asked], self._leakage
            )
        if Topic.ACTUATOR in topics:
            yield from self._first([each for each in _PLANT_AIR if each > self.run.value(facts.AirSupply)], self._air)

    def line_and_noise(self) -> Iterator[Remedy]:
        """A line that is too small often hides a noise limit that cannot be met either."""
        for size in self._larger_outlets() if Topic.VELOCITY in self.blocked else ():
            outlet = self._outlet(size)
            if (tried := self._tried(outlet)) and not tried.run.blockers:

                def both(limit: int, outlet: _Change = outlet) -> _Change:
                    message = msg("{first} {second}", first=outlet.message, second=self._noise(limit).message)
                    return _Change(outlet.field, message, {**outlet.data, "noise_limit": limit})

                yield from self._least(self._noise_limits(), both)
                return

    def _larger_outlets(self) -> list[float]:
        piping = self.process.piping
        return [size for size in USUAL_SIZES if piping.outlet < size <= _MOST_EXPANSION * piping.inlet][:_MOST_SIZES]

    def _noise_limits(self) -> range:
        return range(
            math.floor(self.run.value(facts.NoiseLimit)) + 1, math.floor(self.context.policy.max_bare_noise) + 1
        )

    def _outlet(self, size: float) -> _Change:
        data = self._with("pipe", outlet=ENGLISH.text(Show.SIZE(size)), outlet_bore=None, wall=None)
        return _Change("pipe.outlet", msg("Enlarge the outlet line to {size}.", size=Show.SIZE(size)), data)

    def _line(self, size: float) -> _Change:
        text = ENGLISH.text(Show.SIZE(size))
        data = self._with("pipe", inlet=text, outlet=text, inlet_bore=None, outlet_bore=None, wall=None)
        return _Change("pipe.inlet", msg("Reduce the line at the valve to {size}.", size=Show.SIZE(size)), data)

    def _noise(self, limit: int) -> _Change:
        return _Change(
            "noise_limit",
            msg("Accept a noise limit of {limit}.", limit=Show.NOISE(limit)),
            {**self.data, "noise_limit": limit},
        )

    def _insulation(self, thickness: float) -> _Change:
        message = msg("Lag the outlet pipe with {thickness} of acoustic insulation.", thickness=Show.LENGTH(thickness))
        return _Change("pipe.insulation", message, self._with("pipe", insulation=f"{thickness!r} m"))

    def _wall(self, step: tuple[float, str]) -> _Change:
        message = msg(
            "Use schedule {schedule} pipe, with a wall of {wall}.", schedule=step[1], wall=Show.LENGTH(step[0])
        )
        return _Change(
            "pipe.schedule", message, self._with("pipe", schedule=step[1], inlet_bore=None, outlet_bore=None, wall=None)
        )

    def _least_flow(self, mass_flow: float) -> _Change:
        flows, cases = {duty.name: duty.mass_flow for duty in self.process.duties}, []
        for name, case, data in zip(
            self.process.case_order, self.process.service.cases, self.data["cases"], strict=True
        ):
            factor = max(mass_flow / flows[name], 1.0)
            cases.append(
                data | {key: _scaled(flow, factor) for key in ("flow", "gas_flow") if (flow := getattr(case, key))}
            )
        message = msg("Raise the smallest flow to {flow}.", flow=self.process.duties[0].flow_figure(mass_flow))
        return _Change("cases.flow", message, {**self.data, "cases": cases})

    def _leakage(self, leakage: LeakageClass) -> _Change:
        message = msg("Accept leakage class {leakage}.", leakage=leakage)
        return _Change("shutoff.leakage_class", message, self._with("shutoff", leakage_class=leakage.value))

    def _air(self, supply: float) -> _Change:
        message = msg("Provide an air supply of {supply}.", supply=Show.GAUGE(supply))
        return _Change("air_supply", message, {**self.data, "air_supply": f"{supply / BAR:g} barg"})


def _scaled(flow: Reading, factor: float) -> str:
    number, _, unit = flow.text.partition(" ")
    return f"{float(number) * factor:.9e} {unit}"


def with_remedies(context: Context, selection: Selection) -> ServiceResult:
    """The selection's result and, if no valve fits, what would help."""
    result, choices, run = selection
    return result if choices else result.model_copy(update={"remedies": remedies(context, run)})
