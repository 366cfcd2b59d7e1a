"""The columns that rules judge: some rows of the valve table, in one service, worked out as they are asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.process import Process
from valvewise.domain.vocabulary import Term
from valvewise.kb.columns.sizing_inputs import pipes_of
from valvewise.kb.columns.valve_table import Category, ValveTable
from valvewise.kb.tables.policy import PipingFactors, Policy
from valvewise.kb.tables.typical import XFZ_SPREAD
from valvewise.sizing import Conditions, Curves, Pipes, Sized, Valves, flow_at_travel, size
from valvewise.sizing.arrays import Array
from valvewise.sizing.operating_point import liquid_noise_band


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


class Column(NamedTuple):
    """`sized` columns need the sizing core. `rests_on` names the valve's figures that the column depends on."""

    show: Show | None
    compute: Callable[["Grid"], Any] | None = None
    sized: bool = False
    rests_on: tuple[str, ...] = ()
    meaning: str = ""


COLUMNS: dict[str, Column] = {}
# Costly columns of one value for each row, which a part of a grid takes from the whole.
_INHERITED = frozenset({"build", "inlet_bore", "outlet_bore", "port", "cost", "made_for_the_fluid"})
_Compute = Callable[["Grid"], Any]


class Grid:
    """Numeric columns have the shape (rows, 1), (rows, cases) or (1, cases); words are a Category."""

    def __init__(self, table: ValveTable, rows: Array | None, setting: Setting, *, detailed: bool = False) -> None:
        self.table, self.setting, self.detailed = table, setting, detailed
        self._whole = rows is None
        self.rows = np.arange(len(table)) if rows is None else rows
        self._known: dict[str, Any] = {}
        self._parent: tuple[dict[str, Any], Array] = ({}, None)  # the columns of the grid that this is a part of
        self.standing: Array | None = None  # the places still in the running, once that is known

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Any:
        if name not in self._known:
            if name in COLUMNS and (compute := COLUMNS[name].compute):
                known, places = self._parent
                if name in _INHERITED and name in known:
                    whole = known[name]
                    self._known[name] = whole.taken(places) if type(whole) is Category else whole[places]
                else:
                    self._known[name] = compute(self)
            else:
                kind, _, which = name.rpartition(":")
                values = (self.table.unstated if kind else self.table.columns)[which]
                taken = (
                    values
                    if self._whole
                    else values.taken(self.rows)
                    if type(values) is Category
                    else values[self.rows]
                )
                self._known[name] = taken
        return self._known[name]

    def part(self, places: Array, *, detailed: bool = False) -> "Grid":
        """A grid of some of these rows."""
        part = Grid(self.table, self.rows[places], self.setting, detailed=detailed)
        part._parent = self._known, places
        return part

    def for_standing(self, compute: Callable[["Grid"], Array]) -> Array:
        """A costly column of one value for each row, left unknown for rows that are already rejected."""
        if self.standing is None or len(self.standing) == len(self):
            return compute(self)
        values = np.full((len(self), 1), np.nan)
        if len(self.standing):
            values[self.standing] = compute(self._standing_part)
        return values

    @cached_property
    def _standing_part(self) -> "Grid":
        return self.part(self.standing)

    def value(self, name: str, place: int, case: int = 0) -> Any:
        values = self[name]
        if type(values) is Category:
            return values.at(place)
        return values[place if values.shape[0] > 1 else 0, case if values.shape[1] > 1 else 0].item()

    @cached_property
    def hardware(self) -> tuple[Valves, Pipes, Curves | None]:
        piping = self.setting.process.piping
        valves, curves, installed = self.table.valves(self.rows, piping)
        pipes = pipes_of(piping, self["size"], installed)
        # An expanded outlet has its expander inside, and in its Cv.
        pipes = pipes._replace(outlet_reducer=pipes.outlet_reducer & (self["expanded_outlet"] == 0))
        return valves._replace(outlet_bore=self["outlet_bore"]), pipes, curves

    @cached_property
    def sized(self) -> Sized:
        return self.size_at(self.setting.flow, noise=True)

    @cached_property
    def noise_band(self) -> tuple[Array, Array]:
        """The valve's own least and most noise, for all that its xFz may be."""
        flow, sized = self.setting.flow, self.sized
        if flow.gas_fraction.all() or np.isnan(sized.noise).all():
            return sized.noise, sized.noise
        valves, pipes, _ = self.hardware
        return liquid_noise_band(valves, flow, pipes, sized, XFZ_SPREAD)

    def size_at(self, flow: Conditions, *, noise: bool = False) -> Sized:
        valves, pipes, curves = self.hardware
        rated = self.setting.policy.piping_factors is PipingFactors.RATED
        return size(
            valves, flow, pipes, curves, rated_piping_factors=rated, noise=noise, spectrum=noise and self.detailed
        )

    def flow_at(self, travel: Array, flow: Conditions, *, settle: bool = True) -> Array:
        valves, pipes, curves = self.hardware
        rated = self.setting.policy.piping_factors is PipingFactors.RATED
        return flow_at_travel(travel, valves, flow, pipes, curves, rated_piping_factors=rated, settle=settle)


def derived(show: Show | None, *rests_on: str, sized: bool = False) -> Callable[[_Compute], _Compute]:
    def register(compute: _Compute) -> _Compute:
        COLUMNS[compute.__name__] = Column(show, compute, sized, rests_on, (compute.__doc__ or "").rstrip("."))
        return compute

    return register
