"""The phases at a valve's inlet, and their state at its outlet: from the tables, or else bounded on the cold side."""

from enum import StrEnum
from typing import NamedTuple

from valvewise.domain.fluids.outgassing import Released
from valvewise.domain.fluids.substances import OutOfRangeError, State, Substance
from valvewise.domain.fluids.volatility import LIQUEFIED_GAS, Volatility
from valvewise.domain.units import BAR

# K for each Pa of drop: the rule of thumb for natural gas, and on the cold side for air and nitrogen.
_TYPICAL_JOULE_THOMSON = 0.5 / BAR
# No liquid warms more, nor any gas.
_MOST_WARMING = 0.12 / BAR
# Hydrogen and helium warm when throttled at ordinary temperatures.
LIGHTEST_COOLING_GAS = 5.0
# A gas's departure from the ideal enthalpy, over R·T·(1 − Z). It is 3 to 4.4 for the light hydrocarbons and CO₂.
_ENTHALPY_DEPARTURE = 4.4
# K for each unit of mass released: a heat of solution of 400 kJ/kg, taken from 2 kJ/(kg·K).
_COOLING_BY_RELEASE = 200.0


class LiquidPhase(NamedTuple):
    density: float
    vapor_pressure: float | None
    critical_pressure: float
    viscosity: float | None  # kinematic
    sound_speed: float
    volatility: Volatility = LIQUEFIED_GAS
    bulk_vapor_pressure: float | None = None  # where the rest of `vapor_pressure` is that of a dissolved gas


class GasPhase(NamedTuple):
    density: float
    k: float  # isentropic exponent
    molar_mass: float | None
    compressibility: float


class Basis(StrEnum):
    """What an outlet's state rests on."""

    TABLES = "tables"
    TYPICAL = "typical"  # the tables of a family's typical composition
    ESTIMATE = "estimate"  # the fluid has no tables
    FAILED = "failed"  # an estimate, because the fluid's tables do not reach this state


class Outlet(NamedTuple):
    """The state at p2. What is not vapor is liquid, or a solid if `frozen`."""

    density: float
    temperature: float
    sound_speed: float | None = None
    vapor_fraction: float | None = None
    basis: Basis = Basis.ESTIMATE
    frozen: bool = False
    vapor_molar_mass: float | None = None

    @property
    def from_tables(self) -> bool:
        return self.basis is Basis.TABLES

    @property
    def condensed(self) -> float:
        """Of a gas: the share that is no longer one."""
        return 0.0 if self.vapor_fraction is None else 1 - self.vapor_fraction


class Tabulated(NamedTuple):
    """A known fluid's inlet state as its tables give it, from which the outlet follows at constant enthalpy."""

    substance: Substance
    inlet: State
    density_ratio: float = 1.0  # the density in use over the tables'
    hotter: float = 0.0  # K by which a gas is beyond the tables' edge, where `inlet` is taken

    def outlet(self, p1: float, p2: float, liquid: LiquidPhase | None, *, flashes: bool) -> Outlet:
        """May raise OutOfRangeError. `flashes` is false only for a liquid that stays one."""
        state = self.substance.throttled(p2, self.inlet.enthalpy)
        if state.temperature > self.inlet.temperature + 1 + _MOST_WARMING * (p1 - p2):
            raise OutOfRangeError  # a solver has missed a phase
        basis, temperature = Basis.TYPICAL if self.substance.typical else Basis.TABLES, state.temperature + self.hotter
        if liquid is None:
            density = state.density * self.density_ratio
            return Outlet(density, temperature, state.sound_speed, state.quality, basis, state.frozen)
        if not flashes:
            return Outlet(liquid.density, temperature, basis=basis)
        if state.quality is None and state.density > self.substance.critical_density:
            return Outlet(liquid.density, temperature, None, 0.0, basis)
        quality = 1.0 if state.quality is None else state.quality
        return Outlet(state.density, temperature, None, quality, basis, state.frozen, state.vapor_molar_mass)


def gas_cooling(gas: GasPhase, p1: float, p2: float, temperature: float) -> float:
    """The rule of thumb, or more where Z shows a dense gas: ΔT = departure·T·(R/cp)·(1 − Z)·Δp/p1."""
    if (gas.molar_mass or 29) <= LIGHTEST_COOLING_GAS:
        return 0.0
    k = min(gas.k, 1.4)  # a dense gas's exponent says nothing of its heat capacity
    dense = _ENTHALPY_DEPARTURE * temperature * (k - 1) / k * (1 - gas.compressibility) * (1 - p2 / p1)
    return min(max(_TYPICAL_JOULE_THOMSON * (p1 - p2), dense), temperature / 2)


def estimated_gas(gas: GasPhase, p1: float, p2: float, temperature: float) -> Outlet:
    # As the gas expands it nears the ideal, so the inlet's Z would overstate its outlet density.
    z = gas.compressibility
    density = gas.density * p2 / p1 * z / (1 - (1 - z) * p2 / p1)
    return Outlet(density, temperature - gas_cooling(gas, p1, p2, temperature), (gas.k * p2 / density) ** 0.5)


def estimated_liquid(liquid: LiquidPhase, p2: float, temperature: float) -> Outlet:
    boils = liquid.vapor_pressure if liquid.bulk_vapor_pressure is None else liquid.bulk_vapor_pressure
    if boils is None or p2 >= boils:
        return Outlet(liquid.density, temperature)
    cold, vapor = liquid.volatility.flashed(temperature, boils, p2)
    return Outlet(1 / (1 / liquid.density + vapor), cold)


def estimated_mixture(
    liquid: LiquidPhase, gas: GasPhase, share: float, p1: float, p2: float, temperature: float
) -> Outlet:
    """Each phase cools as it would alone, and they share their heat by mass."""
    flashed = estimated_liquid(liquid, p2, temperature)
    volume = share * p1 / (gas.density * p2) + (1 - share) / flashed.density
    cooling = share * gas_cooling(gas, p1, p2, temperature) + (1 - share) * (temperature - flashed.temperature)
    return Outlet(1 / volume, temperature - cooling, None, share)


def with_released(outlet: Outlet, released: Released, p2: float) -> Outlet:
    """A liquid's outlet, with the gas that has left it. An estimate of that gas is no known vapor fraction."""
    share = released.mass_fraction
    temperature = max(outlet.temperature - _COOLING_BY_RELEASE * share, outlet.temperature / 2)
    density = 1 / (share / released.density(p2, temperature) + (1 - share) / outlet.density)
    vapor = None if released.estimated else share + (1 - share) * (outlet.vapor_fraction or 0.0)
    return Outlet(density, temperature, None, vapor)
