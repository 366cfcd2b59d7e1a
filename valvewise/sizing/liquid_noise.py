"""Hydrodynamic noise by IEC 60534-8-4:2015, turbulent and cavitating. It does not cover flashing."""

import numpy as np

from valvewise.sizing.arrays import Array, some
from valvewise.sizing.inputs import Conditions, Pipes, Valves
from valvewise.sizing.spectrum import (
    AIR_SOUND_SPEED,
    BANDS,
    STEEL_SOUND_SPEED,
    Jet,
    Noise,
    decibels,
    internal_power,
    outside,
    spreading,
)

_STEEL_DENSITY, _AIR_DENSITY = 7800.0, 1.293
_N34 = 1.17


def incipient_ratio(jet: Jet, valves: Valves) -> Array:
    """xFz at 6 bar: the valve's own, or the standard's estimate for a plain or a drilled trim."""
    plain = 0.9 / np.sqrt(1 + 3 * jet.fd * np.sqrt(jet.cv / (_N34 * jet.fl)))
    drilled = 1 / np.sqrt(4.5 + 1650 * (jet.diameter / jet.fd) ** 2 / jet.fl)
    return np.where(np.isnan(valves.xfz), np.where(valves.drilled, drilled, plain), valves.xfz)


def liquid_noise(jet: Jet, valves: Valves, flow: Conditions, pipes: Pipes, *, spectrum: bool = False) -> Noise:
    """The level 1 m downstream of the valve and 1 m from the pipe, in dBA; NaN where the liquid flashes."""
    drop, margin = jet.pressure - flow.p2, jet.pressure - flow.vapor_pressure
    xf = np.where(flow.p2 > flow.vapor_pressure, drop / margin, np.nan)
    onset = np.minimum(incipient_ratio(jet, valves) * (6e5 / jet.pressure) ** 0.125, 0.999)
    effective = np.minimum(drop, jet.fl**2 * margin)
    velocity = np.sqrt(2 * effective / flow.liquid_density) / jet.fl
    stream_power = flow.mass_flow * effective / flow.liquid_density
    turbulent = 10**valves.a_eta_liquid * velocity / flow.liquid_sound_speed * stream_power
    strouhal = 0.036 * jet.fl**2 * jet.cv * jet.fd**0.75 / (_N34 * onset**1.5 * valves.diameter**2) * margin**-0.57
    peak = strouhal * velocity / jet.diameter
    # The cavitating power as a multiple of the turbulent; zero below the onset.
    gain = np.sqrt(drop / (effective * onset) * (1 - onset) / (1 - xf)) * np.exp(5 * onset) * (xf / onset) ** 5
    gain = 0.32 * gain * np.maximum(xf - onset, 0) ** 1.5

    bands = _shape(peak, 3, 1, 10**-0.8)
    cavitating = np.broadcast_to(gain > 0, peak.shape)
    if some(cavitating):
        cavitation_peak = 6 * peak * ((1 - xf) / (1 - onset)) ** 2 * (onset / xf) ** 2.5
        bands[cavitating] += _shape(cavitation_peak[cavitating], 1.5, 1.5, 10**-0.9 * gain[cavitating])

    bore = pipes.outlet_bore
    inside = internal_power(turbulent, flow.liquid_density, flow.liquid_sound_speed, bore)
    at_ring = 0.1 * AIR_SOUND_SPEED * _AIR_DENSITY * bore / (STEEL_SOUND_SPEED * _STEEL_DENSITY * pipes.wall)
    ring = STEEL_SOUND_SPEED / (np.pi * bore)
    wall = (np.multiply.outer(ring, 1 / BANDS) + np.multiply.outer(ring**-1.5, BANDS**1.5)) ** -2
    level, octaves = outside(bands, wall, inside * at_ring * spreading(bore, pipes.wall) + 0 * gain, spectrum)
    return Noise(level, decibels(inside * (1 + gain)), peak, cavitating + 0 * gain, turbulent * (1 + gain), octaves)


def _shape(peak: Array, rise: float, fall: float, weight: Array) -> Array:
    """weight / (¼·(f/fp)^rise + (fp/f)^fall) for each band, as outer products."""
    total = np.multiply.outer(0.25 / weight * peak**-rise, BANDS**rise)
    total += np.multiply.outer(peak**fall / weight, BANDS**-fall)
    return np.reciprocal(total, out=total)
