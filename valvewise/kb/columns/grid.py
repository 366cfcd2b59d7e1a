"""The columns that rules judge: some rows of the valve table, in one service, worked out as they are asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.process import Duty, Process
from valvewise.domain.vocabulary import Term
from valvewise.kb.columns.sizing_inputs import pipes_of
from valvewise.kb.columns.valve_table import Category, Listing, ValveTable
from valvewise.kb.tables.policy import PipingFactors, Policy
from valvewise.kb.tables.typical import XFZ_SPREAD
from valvewise.sizing import Conditions, Curves, Pipes, Sized, Valves, flow_at_travel, size
from valvewise.sizing.arrays import Array, as_arrays, turned
from valvewise.sizing.openings import Passing, passing_at
from valvewise.sizing.operating_point import liquid_noise_band, with_octaves


class Job(Term):
    SELECT = "select", msg("selection")
    SIZE = "size", msg("sizing")
    REVIEW = "review", msg("review")


class Companions(NamedTuple):
    """What the other parts of an arrangement add: at each case dBA (NaN for none) and W, and relative cost."""

    noise: tuple[float, ...] = ()
    sound_power: tuple[float, ...] = ()
    cost: float = 0.0


@dataclass(frozen=True)
class Setting:
    """What the columns depend on besides the valves."""

    job: Job
    process: Process
    flow: Conditions
    policy: Policy
    companions: Companions
    body: Grade
    design_pressure: float
    design_temperature: float
    least_class: int
    system: SystemCurve | None
    other_bodies: tuple[Grade, ...] = ()  # that serve too, for an entry that cannot be had in `body`
    swept: tuple[tuple[Duty, ...], ...] = ()  # each row's own cases, where they differ; `flow` then has a row for each

    def of_cases(self, figure: Callable[[Duty], float]) -> Array:
        return np.array([[figure(duty) for duty in duties] for duties in self.swept or (self.process.duties,)])


class Column(NamedTuple):
    """`sized` columns need the sizing core. `rests_on` names the valve's figures that the column depends on.

    In a selection, a `costly` column is worked out only for the valves that could make the short list. A `fixed` one
    is the same in every service, and is worked out once for the whole table.
    """

    show: Show | None
    compute: Callable[["Grid"], Any] | None = None
    sized: bool = False
    rests_on: tuple[str, ...] = ()
    meaning: str = ""
    costly: bool = False
    fixed: bool = False


COLUMNS: dict[str, Column] = {}
_Compute = Callable[["Grid"], Any]
_SIZED = "the results of sizing"  # kept with the columns


class Grid:
    """Numeric columns have the shape (rows, 1), (rows, cases) or (1, cases); words are a Category."""

    def __init__(self, table: ValveTable, rows: Array | None, setting: Setting) -> None:
        self.table, self.setting = table, setting
        self._whole = rows is None
        self.rows = np.arange(len(table)) if rows is None else rows
        self._known: dict[str, Any] = {}
        self._parent: tuple[dict[str, Any], Array] = ({}, None)  # the columns of the grid that this is a part of
        self.standing: Array | None = None  # the places still in the running, once that is known
        # From then on a costly column is unknown but where `settle` was asked for it, and its readings are counted.
        self._settled: dict[str, Array] = {}
        self.costly_readings = 0

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Any:
        if (values := self._known.get(name)) is not None:
            return values
        column, (inherited, places) = COLUMNS.get(name), self._parent
        if name in inherited:
            values = _taken(inherited[name], places)
        elif column is None or column.compute is None or column.fixed:
            if column and column.compute and name not in self.table.columns:
                self.table.columns[name] = column.compute(Grid(self.table, None, self.setting))
            kind, _, which = name.rpartition(":")
            values = (self.table.unstated if kind else self.table.columns)[which]
            values = values if self._whole else _taken(values, self.rows)
        elif column.costly and self.standing is not None:
            self.costly_readings += 1
            return self._partly(name)
        else:
            values = column.compute(self)
        self._known[name] = values
        return values

    def _partly(self, name: str) -> Array:
        if name not in self._settled:
            self._settled[name] = np.full((len(self), 1), np.nan)
        return self._settled[name]

    def part(self, places: Array) -> "Grid":
        """A grid of some of these rows. It takes over what is already worked out."""
        part = Grid(self.table, self.rows[places], self.setting)
        part._parent = self._known, places
        return part

    def settle(self, places: Array) -> "Grid":
        """Work out the costly columns for some places, and return their part."""
        part = self.part(places)
        for name, column in COLUMNS.items():
            if column.costly:
                self._partly(name)[places] = part[name]
        return part

    def listing(self, place: int) -> Listing:
        return self.table.listings[int(self.rows[place])]

    def value(self, name: str, place: int, case: int = 0) -> Any:
        values = self._known.get(name)
        if values is None:
            values = self[name]
        if type(values) is Category:
            return values.labels[values.codes.item(place)]
        rows, cases = values.shape
        return values.item(place if rows > 1 else 0, case if cases > 1 else 0)

    @cached_property
    def hardware(self) -> tuple[Valves, Pipes, Curves | None]:
        piping = self.setting.process.piping
        valves, curves, installed = self.table.valves(self.rows, piping)
        pipes = pipes_of(piping, self["size"], installed)
        # An expanded outlet has its expander inside, and in its Cv.
        pipes = pipes._replace(outlet_reducer=pipes.outlet_reducer & (self["expanded_outlet"] == 0))
        return valves._replace(outlet_bore=self["outlet_bore"]), pipes, curves

    @property
    def sized(self) -> Sized:
        if _SIZED not in self._known:
            inherited, places = self._parent
            if _SIZED in inherited:
                self._known[_SIZED] = Sized(*[field[places] for field in inherited[_SIZED]])
            else:
                self._known[_SIZED] = self.size_at(self.setting.flow, noise=True)
        return self._known[_SIZED]  # type: ignore[no-any-return]

    def with_spectra(self) -> Sized:
        """`sized` with its octaves, which only the valves that are reported need."""
        flow, (valves, pipes, _) = self.setting.flow, self.hardware
        if len(set(flow.gas_fraction.flat)) > 1:
            return self.size_at(flow, noise=True, spectrum=True)
        return with_octaves(valves, flow, pipes, self.sized)

    @cached_property
    def noise_band(self) -> tuple[Array, Array]:
        """The valve's own least and most noise, for all that its xFz may be."""
        flow, sized = self.setting.flow, self.sized
        if flow.gas_fraction.all() or np.isnan(sized.noise).all():
            return sized.noise, sized.noise
        valves, pipes, _ = self.hardware
        records = (turned(valves), turned(flow), turned(as_arrays(pipes)), turned(sized))
        least, most = liquid_noise_band(*records, XFZ_SPREAD)
        return least.T, most.T

    @property
    def _rated(self) -> bool:
        return self.setting.policy.piping_factors is PipingFactors.RATED

    def size_at(self, flow: Conditions, *, noise: bool = False, spectrum: bool = False) -> Sized:
        valves, pipes, curves = self.hardware
        return size(valves, flow, pipes, curves, rated_piping_factors=self._rated, noise=noise, spectrum=spectrum)

    def flow_at(self, travel: Array, flow: Conditions) -> Array:
        valves, pipes, curves = self.hardware
        return flow_at_travel(travel, valves, flow, pipes, curves, rated_piping_factors=self._rated)

    def passing_at(self, travel: Array) -> Passing:
        valves, pipes, curves = self.hardware
        return passing_at(travel, valves, pipes, curves, rated_piping_factors=self._rated)


def _taken(values: Any, places: Array) -> Any:
    """A column's rows. One of a single row is the same for all."""
    if type(values) is Category:
        return values.taken(places)
    return values if len(values) == 1 and len(places) else values[places]


def derived(
    show: Show | None, *rests_on: str, sized: bool = False, costly: bool = False, fixed: bool = False
) -> Callable[[_Compute], _Compute]:
    def register(compute: _Compute) -> _Compute:
        meaning = (compute.__doc__ or "").rstrip(".")
        COLUMNS[compute.__name__] = Column(show, compute, sized, rests_on, meaning, costly, fixed)
        return compute

    return register
