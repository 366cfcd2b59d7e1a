"""A valve at a travel: its Cv and factors there, the flow that it passes, and the travel that passes a flow."""

from collections.abc import Callable

import numpy as np

from valvewise.sizing.arrays import Array, as_arrays, refine, shape_of, some
from valvewise.sizing.capacity import Trim, flow_per_cv, piping_factors, reducer_losses
from valvewise.sizing.characteristics import on_curve, relative_cv
from valvewise.sizing.inputs import Conditions, Curves, Pipes, Valves
from valvewise.sizing.viscous import TURBULENT_REYNOLDS, ViscousPoint, reynolds_factor, valve_reynolds

Passing = Callable[[Conditions], Array]


def trim_of(valves: Valves, pipes: Pipes, rated_piping_factors: bool) -> Trim:
    total, inlet = reducer_losses(valves.diameter, pipes)
    if not rated_piping_factors:
        return Trim(valves.fl, valves.xt, total, inlet)
    # With an expander alone, Fp may not exist at the rated Cv; the operating Cv serves then.
    piping_cv = np.where(1 + total * valves.rated_cv**2 > 0.1, valves.rated_cv, np.nan)
    return Trim(valves.fl, valves.xt, total, inlet, piping_cv)


def is_viscous(flow: Conditions) -> bool:
    """Whether any point states a viscosity."""
    return some(flow.viscosity == flow.viscosity)


def viscous_point(valves: Valves, flow: Conditions, fl: Array, fd: Array) -> ViscousPoint:
    viscosity = np.where(flow.gas_fraction == 0, flow.viscosity, np.nan) if some(flow.gas_fraction) else flow.viscosity
    return ViscousPoint(flow.mass_flow / flow.liquid_density, viscosity, valves.diameter, valves.rated_cv, fl, fd)


def open_fd(full: Array, cv: Array, valves: Valves) -> Array:
    """A drilled cage has Fd = 1/√(open holes), and the holes open in step with Cv."""
    return np.minimum(full / np.sqrt(np.minimum(cv / valves.rated_cv, 1)), 1)


def _passing(point: Curves, valves: Valves, trim: Trim) -> Passing:
    """The mass flow through an opening, with FR taken at the flow that the conditions give."""
    trim, cv = Trim(point.fl, point.xt, *trim[2:]), point.cv
    piping = piping_factors(cv, trim)

    def passed(flow: Conditions) -> Array:
        if is_viscous(flow):
            fd = np.where(valves.drilled, open_fd(point.fd, cv, valves), point.fd) if some(valves.drilled) else point.fd
            viscous = viscous_point(valves, flow, point.fl, fd)
            reynolds = valve_reynolds(cv, viscous)
            if some(slow := (reynolds < TURBULENT_REYNOLDS) & (cv > 0)):
                slowed = np.where(slow, cv * reynolds_factor(cv, viscous, reynolds)[0], cv)
                return slowed * flow_per_cv(piping_factors(slowed, trim), flow)
        return cv * flow_per_cv(piping, flow)

    return passed


def point_on_curve(valves: Valves, trim: Trim, flow: Conditions, curves: Curves, shape: tuple[int, ...]) -> Curves:
    """Solve for travel where the factors vary with it: capacity at the curve's points, bracket, refine.

    The curve varies along the last axis of `shape` alone.
    """
    rows, every = np.full(shape[-1], valves.curve.reshape(-1), dtype=int), np.arange(shape[-1])
    table = np.array([values[rows].T for values in curves])  # by figure, point and valve
    count = table.shape[1]
    points = Curves(*table.reshape(len(table), count, *(1,) * (len(shape) - 1), -1))
    excess = _passing(points, valves, trim)(flow) / flow.mass_flow - 1
    excess = np.broadcast_to(excess, (count, *shape)).reshape(count, -1)
    enough, each = excess >= -1e-9, np.arange(excess.shape[1])
    upper = enough.argmax(axis=0)
    reached = enough[upper, each]
    upper = np.where(reached, upper, count - 1)
    lower = np.where(reached, np.maximum(upper - 1, 0), upper)
    start, end = (
        table.reshape(len(table), -1).take(index.reshape(shape) * len(every) + every, axis=1)
        for index in (lower, upper)
    )
    rise = end - start

    def excess_at(part: Array) -> Array:
        return _passing(Curves(*(start + rise * part)), valves, trim)(flow) / flow.mass_flow - 1

    below, above = excess[lower, each].reshape(shape), excess[upper, each].reshape(shape)
    point = Curves(*(start + rise * refine(excess_at, np.zeros(shape), np.ones(shape), below, above)))
    return point._replace(travel=np.where(reached.reshape(shape), point.travel, np.nan))


def opening_at(travel: Array, valves: Valves, curves: Curves | None = None) -> Curves:
    """Cv, FL, xT and Fd at a travel from 0 to 1."""
    valves, travel = as_arrays(valves), np.asarray(travel, dtype=float)
    point = Curves(travel, valves.rated_cv * relative_cv(travel, valves), valves.fl, valves.xt, valves.fd)
    if curves is None or not some(curved := valves.curve >= 0):
        return point
    curved = np.full(shape_of(point, valves), curved)
    rows, travels = (np.full(curved.shape, values)[curved] for values in (valves.curve, travel))
    with np.errstate(all="ignore"):
        varied = on_curve(travels, rows.astype(int), curves)
    fields = [np.full(curved.shape, fixed, dtype=float) for fixed in point]
    for field, values in zip(fields, varied, strict=True):
        field[curved] = values
    return Curves(*fields)


def passing_at(
    travel: Array, valves: Valves, pipes: Pipes, curves: Curves | None = None, *, rated_piping_factors: bool = False
) -> Passing:
    """`flow_at_travel` without `settle`, for many conditions in turn. They are arrays, and NumPy must not warn."""
    valves = as_arrays(valves)
    return _passing(opening_at(travel, valves, curves), valves, trim_of(valves, as_arrays(pipes), rated_piping_factors))


def flow_at_travel(
    travel: Array,
    valves: Valves,
    conditions: Conditions,
    pipes: Pipes,
    curves: Curves | None = None,
    *,
    rated_piping_factors: bool = False,
    settle: bool = True,
) -> Array:
    """The mass flow that valves pass at a travel from 0 to 1, between the pressures of `conditions`, in kg/s.

    A viscous liquid's flow bears on its own Reynolds number. Without `settle`, that number is taken at the flow
    in `conditions`, which is enough to tell whether the valve passes more or less than that flow.
    """
    flow = as_arrays(conditions)
    with np.errstate(all="ignore"):
        passing = passing_at(travel, valves, pipes, curves, rated_piping_factors=rated_piping_factors)
        if not settle:
            return passing(flow)
        passed = passing(flow._replace(viscosity=np.asarray(np.nan)))
        # FR grows no faster than √flow, so substitution from the turbulent flow converges.
        for _ in range(200):
            passed, previous = passing(flow._replace(mass_flow=passed)), passed
            if np.allclose(passed, previous, rtol=1e-10, atol=0, equal_nan=True):
                break
    return passed
