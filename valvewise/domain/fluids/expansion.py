"""A real fluid's expansion through an ideal nozzle, for where the standard's equations do not hold."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from valvewise.domain.fluids.substances import OutOfRangeError, State, Substance

_STEPS, _REFINEMENTS, _FINER = 24, 2, 6


class Nozzle(NamedTuple):
    """The flux G against the drop δ to the throat, as the drop e = G²/(2·ρ1) that a liquid would need for it.

    e = choked_drop·(1 − (1 − δ / (exponent·choked_drop))^exponent), until it reaches `choked_drop`. The exponent is 1
    for a liquid, and about 2 for an ideal gas.
    """

    choked_drop: float
    exponent: float
    weight: float = 1.0  # how far this replaces the standard's equations, from 0 to 1


def ramp(value: float, start: float, end: float) -> float:
    """0 at `start`, 1 at `end`, and straight between."""
    return min(max((value - start) / (end - start), 0.0), 1.0)


def departure(substance: Substance, pressure: float, inlet: State, condensed: float, *, liquid: bool) -> float:
    """How far an inlet lies outside IEC 60534-2-1, from 0 to 1. It is 1 all round the critical point, on either side.

    `condensed` is the share of a gas that is no longer one at the outlet.
    """
    reduced = inlet.temperature / substance.critical_temperature if substance.critical_temperature else np.inf
    if liquid:
        return ramp(reduced, 0.95, 0.99)
    k = inlet.density * (inlet.sound_speed or 0.0) ** 2 / pressure
    near_critical = ramp(inlet.density / substance.critical_density, 0.6, 0.95) * ramp(reduced, 1.2, 1.1)
    # The noble gases pass the standard's k of 1.65 by a little, and are ideal all the same.
    return max(ramp(k, 1.7, 2.4), near_critical, ramp(condensed, 0.05, 0.15))


@lru_cache(maxsize=1024)
def nozzle(substance: Substance, pressure: float, inlet: State) -> Nozzle:
    """By homogeneous equilibrium: at constant entropy dh = dp/ρ, and G = ρ·√(2·(h1 − h))."""
    path = [(0.0, 0.0, inlet.density, 0.0)]  # δ, h1 − h, ρ, e
    step = pressure / _STEPS
    for refinement in range(_REFINEMENTS + 1):
        drop, work, density, _ = path[-1]
        while drop + 1.5 * step < pressure:
            drop += step
            try:
                thinner = substance.throttled(pressure - drop, inlet.enthalpy - work - step / density).density
            except OutOfRangeError:
                # The solvers can fail at the critical point itself, and not a step beyond it.
                if drop - path[-1][0] > 2.5 * step:
                    raise
                work += step / density
                continue
            work, density = work + step * (1 / density + 1 / thinner) / 2, thinner
            path.append((drop, work, density, density**2 * work / inlet.density))
            if path[-1][3] < path[-2][3]:
                break
        if refinement < _REFINEMENTS:
            del path[max(len(path) - 2, 1) :]
            step /= _FINER
    drops, _, _, equivalents = np.array(path).T
    choked = float(equivalents.max())
    # The exponent that makes the curve true at δ = choked_drop too.
    exponents = np.geomspace(1, 30, 60)
    shortfall = 1 - np.interp(choked, drops, equivalents) / choked
    return Nozzle(choked, float(np.interp(shortfall, (1 - 1 / exponents) ** exponents, exponents)))
