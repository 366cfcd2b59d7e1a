"""Non-turbulent liquid flow: the Reynolds number factor of IEC 60534-2-1:2011."""

from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array, refine, some, take, widen
from valvewise.sizing.capacity import N2

TURBULENT_REYNOLDS = 10_000.0
_N4 = 0.076 * 3600
_N32 = 127.0
_FULL_TRIM = 0.016e6  # rated Cv / d², with d in m, from which a trim counts as full size
_METHOD_LIMIT = 0.047e6  # Cv / d² beyond which the method does not hold


class ViscousPoint(NamedTuple):
    volume_flow: Array
    viscosity: Array
    diameter: Array
    rated_cv: Array
    fl: Array
    fd: Array


def valve_reynolds(cv: Array, point: ViscousPoint) -> Array:
    approach = np.sqrt(np.sqrt((point.fl * cv / point.diameter**2) ** 2 / N2 + 1))
    return _N4 * point.fd * approach / np.sqrt(cv * point.fl) * (point.volume_flow / point.viscosity)


def reynolds_factor(cv: Array, point: ViscousPoint, reynolds: Array = None) -> tuple[Array, Array]:
    """FR, and whether its laminar term governs.

    The standard drops the transitional term below a Reynolds number of 10, which makes FR jump for some valves.
    That term is held at its value for 10 instead: FR is continuous, and never larger than the standard's.
    """
    reynolds = valve_reynolds(cv, point) if reynolds is None else reynolds
    relative = np.minimum(cv / point.diameter**2, _METHOD_LIMIT)
    full = point.rated_cv / point.diameter**2 >= _FULL_TRIM
    n = np.where(full, np.maximum(N2 / relative**2, 1), 1 + _N32 * np.cbrt(relative / 1e6) ** 2)
    laminar = 0.026 / point.fl * np.sqrt(n * reynolds)
    transitional = 1 + 0.33 * np.sqrt(point.fl) / np.sqrt(np.sqrt(n)) * np.log10(
        np.maximum(reynolds, 10) / TURBULENT_REYNOLDS
    )
    factor = np.where(reynolds < TURBULENT_REYNOLDS, np.minimum(np.minimum(laminar, transitional), 1), 1.0)
    return factor, (factor < 1) & ((reynolds < 10) | (laminar < transitional))


def viscous_cv(turbulent: Array, point: ViscousPoint) -> Array:
    """The smallest Cv for which Cv·FR reaches the turbulent Cv; infinite where none in that body does."""
    slow = valve_reynolds(turbulent, point) < TURBULENT_REYNOLDS
    if not some(slow):
        return turbulent
    cv = np.array(np.broadcast_to(turbulent, slow.shape))
    start, point = cv[slow], take(point, slow)
    # Cv·FR can rise and fall again, so the first crossing is bracketed on a grid.
    span = np.log(np.maximum(_METHOD_LIMIT * point.diameter**2 / start, 1.5))
    grid = span[:, None] * np.linspace(0, 1, 40)

    def excess(growth: Array, base: Array = start, at: ViscousPoint = point) -> Array:
        return growth + np.log(reynolds_factor(base * np.exp(growth), at)[0])

    values = excess(grid, start[:, None], widen(point))
    rows, upper = np.arange(len(start)), np.maximum((values >= 0).argmax(axis=1), 1)
    found = values[rows, upper] >= 0
    below, above = values[rows, upper - 1], np.where(found, values[rows, upper], np.nan)
    growth = refine(excess, grid[rows, upper - 1], grid[rows, upper], below, above)
    cv[slow] = np.where(found, start * np.exp(growth), np.inf)
    return cv
