"""What the two noise methods share: third-octave bands, A-weighting, and the way out through the pipe."""

from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array

_DECADE = np.array([1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0, 6.3, 8.0, 10.0])
BANDS = np.concatenate([_DECADE * 10**power for power in range(1, 5)])[:33]  # 12.5 Hz to 20 kHz

N14 = 4.6e-3  # jet diameter in m, with Cv
STEEL_SOUND_SPEED = 5000.0
AIR_SOUND_SPEED = 343.0


def _a_weighting(frequency: Array) -> Array:
    """The power gain of the A filter (IEC 61672-1), before it is set to 1 at 1 kHz."""
    square = frequency**2
    return square**4 / (
        (square + 20.6**2) ** 2 * (square + 107.7**2) * (square + 737.9**2) * (square + 12194.0**2) ** 2
    )


# The filter is defined at the bands' exact centres, not their rounded names.
A_WEIGHTS = _a_weighting(10 ** (np.arange(11, 44) / 10)) / _a_weighting(1000.0)


class Jet(NamedTuple):
    """The restriction that makes the noise: a whole trim, or its last stage."""

    cv: Array
    fl: Array  # with reducers, FLP / Fp
    fd: Array
    pressure: Array  # before it

    @property
    def diameter(self) -> Array:
        return N14 * self.fd * np.sqrt(self.cv * self.fl)


class Noise(NamedTuple):
    level: Array
    internal: Array
    peak_frequency: Array
    regime: Array
    sound_power: Array
    octaves: Array


SILENT = Noise(*[np.nan] * 6)


def decibels(power: Array) -> Array:
    return 10 * np.log10(power)


def combined(*levels: Array) -> Array:
    """The level of several sources together, in dB."""
    return decibels(sum(10 ** (level / 10) for level in levels))


def internal_power(sound_power: Array, density: Array, sound_speed: Array, bore: Array) -> Array:
    """The mean square pressure inside the pipe, over that of 0 dB."""
    return 3.2e9 * sound_power * density * sound_speed / bore**2


def outside(bands: Array, wall: Array, scale: Array, spectrum: bool) -> tuple[Array, Array]:
    """The A-weighted level and, if wanted, the octaves of `scale` × `bands` after the wall's transmission."""
    weights = wall * A_WEIGHTS
    level = decibels(np.einsum("...f,...f->...", bands, weights) * scale)
    if not spectrum:
        return level, np.nan
    thirds = bands * weights * np.asarray(scale)[..., None]
    return level, decibels(thirds.reshape(*thirds.shape[:-1], 11, 3).sum(axis=-1))


def spreading(bore: Array, wall: Array) -> Array:
    """From the pipe's surface to 1 m from it, as a line source."""
    return (bore + 2 * wall) / (bore + 2 * wall + 2)
