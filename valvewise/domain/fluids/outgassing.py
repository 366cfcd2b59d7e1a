"""Gas that leaves solution as a liquid is let down."""

from functools import cache
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.library import parts, rows
from valvewise.domain.units import ATMOSPHERE, BAR, GAS_CONSTANT, ZERO_CELSIUS

TYPICAL_K = 1.3
_MOST = 0.4  # of the mass, for an estimate
_NORMAL_VOLUME = GAS_CONSTANT * ZERO_CELSIUS / ATMOSPHERE  # m³/kmol


class Released(NamedTuple):
    """The gas at the outlet, as a share of the whole mass."""

    mass_fraction: float
    molar_mass: float
    estimated: bool = False
    tabulated: bool = False  # found from the composition, whose outlet already holds it

    def density(self, pressure: float, temperature: float) -> float:
        return pressure * self.molar_mass / (GAS_CONSTANT * temperature)


@cache
def typical_release(media: frozenset[Medium]) -> tuple[float, float]:
    """Normal m³ for each m³ of liquid and each Pa of drop, and the molar mass."""
    row = next(row for row in rows("released_gas.csv") if not row["media"] or media.intersection(parts(row["media"])))
    return float(row["volume"]) / BAR, float(row["molar_mass"])


def estimated_release(media: frozenset[Medium], density: float, drop: float) -> Released:
    """By Henry's law, for a liquid that is saturated with gas at the inlet."""
    volume, molar_mass = typical_release(media)
    gas = volume * drop / _NORMAL_VOLUME * molar_mass
    return Released(min(gas / (gas + density), _MOST), molar_mass, estimated=True)
