"""Aerodynamic noise by IEC 60534-8-3:2010, with the noise of the outlet above Mach 0.3."""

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

_STEEL_DENSITY = 8000.0
_OUTLET_MACH = 0.3
_EXPANDER_A_ETA, _EXPANDER_STROUHAL, _EXPANDER_CONTRACTION = -3.0, 0.2, 0.93
_RISE, _FALL = (BANDS / 2) ** 2.5, (2 * BANDS) ** -1.7


def gas_noise(jet: Jet, valves: Valves, flow: Conditions, pipes: Pipes, *, spectrum: bool = False) -> Noise:
    """The level 1 m downstream of the valve and 1 m from the pipe, in dBA."""
    power, peak, regime = _trim_source(jet, valves, flow)
    density, sound, bore = flow.gas_density * flow.p2 / flow.p1, flow.gas_sound_speed, pipes.outlet_bore
    pipe_velocity = flow.mass_flow / (density * np.pi / 4 * bore**2)
    convection = (1 - np.minimum(pipe_velocity / sound, _OUTLET_MACH)) ** -1.6
    bands = _shape(peak)

    fast = pipe_velocity * (bore / valves.outlet) ** 2 > _OUTLET_MACH * sound
    if some(fast):
        outlet_power, outlet_peak = _outlet_source(flow, pipe_velocity, bore, np.minimum(valves.outlet, bore))
        fast = np.broadcast_to(fast, peak.shape)
        share = np.where(fast, outlet_power / (power + outlet_power), 0.0)
        outlet_bands = _shape(np.broadcast_to(outlet_peak, peak.shape)[fast])
        bands[fast] += share[fast][:, None] * (outlet_bands - bands[fast])
        power = power + np.where(fast, outlet_power, 0.0)

    inside = internal_power(power, density, sound, bore) * convection
    scale = inside * 10 ** (-0.8 - _small_valve_loss(valves.outlet) / 10) * spreading(bore, pipes.wall)
    level, octaves = outside(bands, _transmission(density, sound, bore, pipes.wall), scale, spectrum)
    return Noise(level, decibels(inside), peak, regime, power, octaves)


def _trim_source(jet: Jet, valves: Valves, flow: Conditions) -> tuple[Array, Array, Array]:
    """Sound power in W, peak frequency in Hz, and the regime from I (subsonic) to V."""
    k, fl2 = flow.k, jet.fl**2
    x, exponent = 1 - flow.p2 / jet.pressure, (k - 1) / k
    sonic = 1 - (2 / (k + 1)) ** (1 / exponent)
    recovery = (1 - sonic) / (1 - fl2 * sonic)
    regime = (
        1.0
        + (x > fl2 * sonic)
        + (x > sonic)
        + (x > 1 - k ** (-1 / exponent) / recovery)
        + (x > 1 - 1 / (22 * recovery))
    )
    subsonic, shocks = regime == 1, regime >= 4

    expansion = np.where(subsonic, 1 / (1 - x / fl2), np.minimum(1 / (recovery * (1 - x)), 22)) ** exponent
    mach = np.sqrt(2 / (k - 1) * (expansion - 1))
    sound = np.sqrt(k * flow.p1 / flow.gas_density * np.where(subsonic, 1 / expansion, 2 / (k + 1)))
    stream_power = 0.5 * flow.mass_flow * sound**2 * np.where(subsonic, mach**2, 1)
    supersonic = np.where(shocks, 2**0.5, mach) ** (6.6 * fl2) * np.where(shocks, mach**2 / 2, np.minimum(x / sonic, 1))
    efficiency = 10**valves.a_eta_gas * np.where(subsonic, fl2 * mach**2 * mach, supersonic)
    peak = valves.st_p * sound / jet.diameter * np.where(shocks, 1.4 / np.sqrt(mach**2 - 1), mach)
    return efficiency * stream_power, peak, regime


def _outlet_source(flow: Conditions, pipe_velocity: Array, bore: Array, outlet: Array) -> tuple[Array, Array]:
    """Sound power and peak frequency of the jet from the valve's outlet into the pipe."""
    sound, areas = flow.gas_sound_speed, (outlet / bore) ** 2
    velocity = np.minimum(np.minimum(pipe_velocity, 0.8 * sound) / (_EXPANDER_CONTRACTION * areas), sound)
    stream_power = 0.5 * flow.mass_flow * velocity**2 * ((1 - areas) ** 2 + 0.2)
    return 10**_EXPANDER_A_ETA * (velocity / sound) ** 3 * stream_power, _EXPANDER_STROUHAL * velocity / outlet


def _shape(peak: Array) -> Array:
    """Each band's share of the power. The powers of f / fp factor, so no power is taken for each band."""
    rising, falling = np.multiply.outer(peak**-2.5, _RISE), np.multiply.outer(peak**1.7, _FALL)
    rising += 1
    falling += 1
    rising *= falling
    return np.reciprocal(rising, out=rising)


def _transmission(density: Array, sound: Array, bore: Array, wall: Array) -> Array:
    """The share of each band that passes the pipe's wall. It does not depend on the valve."""
    ring = STEEL_SOUND_SPEED / (np.pi * bore)
    internal = ring / 4 * sound / AIR_SOUND_SPEED
    external = 3**0.5 * AIR_SOUND_SPEED**2 / (np.pi * wall * STEEL_SOUND_SPEED)
    ring, internal, external, impedance, wall, sound = (
        np.asarray(value)[..., None] for value in (ring, internal, external, density * sound, wall, sound)
    )
    gx = np.where(
        internal > BANDS, (internal / ring) ** (2 / 3) / internal**4 * BANDS**4, np.minimum(ring**-0.5 * BANDS**0.5, 1)
    )
    gy = 415 * np.minimum(np.maximum(BANDS, internal) / external, 1)
    resistance = impedance + 2 * np.pi * _STEEL_DENSITY * wall * np.sqrt(0.01 * BANDS)
    return 8.25e-7 * (sound / wall) ** 2 * BANDS**-2.0 * gx * gy / (resistance + gy)


def _small_valve_loss(diameter: Array) -> Array:
    """ΔTL in dB."""
    cubic = ((-16660 * diameter + 6370) * diameter - 813) * diameter + 35.8
    return np.where(diameter > 0.15, 0.0, np.where(diameter < 0.05, 9.0, cubic))
