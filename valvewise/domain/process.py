"""A service worked out: absolute SI pressures, mass flows, and every property that the equations need."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Chemistry
from valvewise.domain.fluids.substances import OutOfRangeError, Substance
from valvewise.domain.line.piping import Piping
from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.messages import Figure, Message, Show
from valvewise.domain.service import Service
from valvewise.domain.units import BAR, GAS_CONSTANT, Dimension
from valvewise.domain.vocabulary import Phase, Trait

# K for each Pa of drop: the rule of thumb for natural gas, and on the cold side for air and nitrogen.
TYPICAL_JOULE_THOMSON = 0.5 / BAR
# Hydrogen and helium warm when throttled at ordinary temperatures.
LIGHTEST_COOLING_GAS = 5.0


class Assumed(NamedTuple):
    """A value that the user did not give. `value` is any message argument."""

    field: str
    value: object
    reason: Message


class LiquidPhase(NamedTuple):
    density: float
    vapor_pressure: float | None
    critical_pressure: float
    viscosity: float | None  # kinematic
    sound_speed: float


class GasPhase(NamedTuple):
    density: float
    k: float  # isentropic exponent
    molar_mass: float | None
    compressibility: float


class Outlet(NamedTuple):
    """The state at p2. `from_tables` is false where it is estimated for a fluid that is not known."""

    density: float
    temperature: float
    sound_speed: float | None = None
    vapor_fraction: float | None = None
    from_tables: bool = False


class Tabulated(NamedTuple):
    """A known fluid's inlet state as its tables give it, from which the outlet follows at constant enthalpy."""

    substance: Substance
    enthalpy: float
    density_ratio: float  # the density in use over the tables'


@dataclass(frozen=True)
class Duty:
    """One case. `mass_flow` is that of both phases together, and `gas_fraction` the gas's share of it."""

    name: str
    mass_flow: float
    p1: float
    p2: float
    temperature: float
    liquid: LiquidPhase | None
    gas: GasPhase | None
    gas_fraction: float
    flow_dimension: Dimension = Dimension.MASS_FLOW
    tabulated: Tabulated | None = field(default=None, compare=False)
    outlet: Outlet = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "outlet", self._tabulated_outlet() or self._estimated_outlet())

    @property
    def drop(self) -> float:
        return self.p1 - self.p2

    @property
    def flashes(self) -> bool:
        return self.gas is None and self.liquid is not None and self.p2 <= (self.liquid.vapor_pressure or 0.0)

    @property
    def acoustic_speed(self) -> float | None:
        """The ideal gas's speed of sound at the inlet temperature, which is the one IEC 60534-8-3 uses."""
        if self.gas is None:
            return None
        if self.gas.molar_mass is None:
            return float((self.gas.k * self.p1 / self.gas.density) ** 0.5)
        return float((self.gas.k * GAS_CONSTANT * self.temperature / self.gas.molar_mass) ** 0.5)

    def flow_figure(self, mass_flow: float | None = None) -> Figure:
        """This or another mass flow, in the kind of unit that the user chose for the case."""
        flow = self.mass_flow if mass_flow is None else mass_flow
        if self.flow_dimension is Dimension.VOLUME_FLOW and self.liquid and not self.gas:
            return Show.VOLUME_FLOW(flow / self.liquid.density)
        if self.flow_dimension is Dimension.STANDARD_FLOW and self.gas and self.gas.molar_mass:
            return Show.STANDARD_FLOW(flow / self.gas.molar_mass)
        return Show.MASS_FLOW(flow)

    def down_to(self, pressure: float) -> "Duty":
        """The part of the letdown from p1 to an intermediate pressure."""
        return replace(self, p2=pressure)

    def down_from(self, pressure: float) -> "Duty":
        """The part of the letdown from an intermediate pressure to p2."""
        if self.gas is None:
            return replace(self, p1=pressure)
        if self.liquid:
            return replace(self, p1=pressure, gas=self.gas._replace(density=self.gas.density * pressure / self.p1))
        between = self.down_to(pressure).outlet
        return replace(
            self, p1=pressure, temperature=between.temperature, gas=self.gas._replace(density=between.density)
        )

    def _tabulated_outlet(self) -> Outlet | None:
        if self.tabulated is None or (self.gas is None and not self.flashes):
            return None
        substance, enthalpy, ratio = self.tabulated
        try:
            state = substance.throttled(self.p2, enthalpy)
            if self.liquid:
                if state.quality is None:
                    return None
                return Outlet(state.density, state.temperature, None, state.quality, from_tables=True)
            sound = state.sound_speed or substance.saturated(self.p2, 1).sound_speed
        except OutOfRangeError:
            return None
        return Outlet(state.density * ratio, state.temperature, sound, state.quality, from_tables=True)

    def _estimated_outlet(self) -> Outlet:
        if self.gas is None:
            assert self.liquid
            return Outlet(self.liquid.density, self.temperature)
        density = self.gas.density * self.p2 / self.p1
        if self.liquid:
            volume = self.gas_fraction / density + (1 - self.gas_fraction) / self.liquid.density
            return Outlet(1 / volume, self.temperature, None, self.gas_fraction)
        cooling = TYPICAL_JOULE_THOMSON * self.drop if (self.gas.molar_mass or 29) > LIGHTEST_COOLING_GAS else 0.0
        # As the gas expands it nears the ideal, so the inlet's Z would overstate its outlet density.
        z = self.gas.compressibility
        density *= z / (1 - (1 - z) * self.p2 / self.p1)
        sound = (self.gas.k * self.p2 / density) ** 0.5
        return Outlet(density, max(self.temperature - cooling, self.temperature / 2), sound)


@dataclass(frozen=True, eq=False)
class Process:
    """`duties` are sorted by flow and name, so that no result depends on the order in which they were written."""

    service: Service
    phase: Phase
    traits: frozenset[Trait]
    atmosphere: float
    piping: Piping
    duties: tuple[Duty, ...]
    case_order: tuple[str, ...]
    assumptions: tuple[Assumed, ...]
    is_water: bool = False
    temperature_known: bool = True
    system: SystemCurve | None = None
    chemistry: Chemistry = field(default_factory=Chemistry)
