"""A valve in its line: flow against travel when the rest of the system takes its share of the pressure."""

from collections.abc import Callable

import numpy as np

from valvewise.kb.columns.grid import Grid
from valvewise.sizing import Conditions
from valvewise.sizing.arrays import Array, refine

_GAIN_POINTS = 9
_STEP = 2e-3


def _on_system(grid: Grid) -> Callable[[Array], Conditions]:
    """The largest case's fluid at other flows, with the pressures that the system leaves there."""
    system = grid.setting.system
    assert system
    largest = Conditions(*[field[0, -1, ...] for field in grid.setting.flow])

    def at(mass_flow: Array) -> Conditions:
        p1, p2 = system.pressures(mass_flow)
        return largest._replace(
            mass_flow=mass_flow,
            p1=p1,
            p2=p2,
            gas_density=largest.gas_density * p1 / largest.p1,
            vapor_pressure=np.minimum(largest.vapor_pressure, p1),
        )

    return at


def _unknown(grid: Grid) -> Array:
    return np.full((len(grid), 1), np.nan)


def gain_ratio(grid: Grid) -> Array:
    """Slopes come from sizing the valve just either side of flows between the smallest and the largest case."""
    if grid.setting.system is None:
        return _unknown(grid)
    cases = grid.setting.flow.mass_flow[0]
    flows = cases[0] + (cases[-1] - cases[0]) * np.linspace(0, 1, _GAIN_POINTS)
    travel = grid.size_at(_on_system(grid)(np.concatenate([flows * (1 - _STEP), flows])[None, :])).travel
    slopes = flows / (travel[:, _GAIN_POINTS:] - travel[:, :_GAIN_POINTS])
    return slopes.max(axis=1, keepdims=True) / slopes.min(axis=1, keepdims=True)


def installed_flow(grid: Grid, travel: Array) -> Array:
    """The mass flow at which the valve at that travel passes just what the system delivers."""
    system = grid.setting.system
    assert system
    unit, shape = grid.setting.flow.mass_flow[0, -1], np.broadcast_shapes((len(grid), 1), np.shape(travel))

    passing, on_system = grid.passing_at(travel), _on_system(grid)

    # In squares of flow, a square-law system with a turbulent liquid is a straight line.
    def excess(square: Array) -> Array:
        return square - (passing(on_system(np.sqrt(square) * unit)) / unit) ** 2

    low, high = np.full(shape, 1e-12), np.full(shape, (system.flows[-1] / unit) ** 2)
    turbulent = passing(on_system(np.zeros(()))._replace(viscosity=np.nan))
    below, above = np.minimum(low - (turbulent / unit) ** 2, 0), excess(high)
    square = refine(excess, low, high, below, np.maximum(above, 0))
    return np.where(above < 0, np.nan, np.where(turbulent > 0, np.sqrt(square) * unit, 0.0))


def authority(grid: Grid) -> Array:
    if grid.setting.system is None:
        return _unknown(grid)
    p1, p2 = grid.setting.system.pressures(installed_flow(grid, 1.0))
    return (p1 - p2) / grid.setting.system.shut_drop


def flow_and_gain(grid: Grid, travel: Array) -> tuple[Array, Array]:
    """Installed flow at each travel, and its slope with the largest case's flow as 1."""
    below, above = np.maximum(travel - _STEP, 0), np.minimum(travel + _STEP, 1)
    low, flow, high = np.split(installed_flow(grid, np.concatenate([below, travel, above])[None, :]), 3, axis=1)
    return flow, (high - low) / (above - below) / grid.setting.flow.mass_flow[0, -1]
