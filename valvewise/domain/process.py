"""A service worked out: absolute SI pressures, mass flows, and every property that the equations need."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from valvewise.domain.fluids import throttling
from valvewise.domain.fluids.chemistry import Chemistry
from valvewise.domain.fluids.expansion import Nozzle, departure, nozzle
from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.outgassing import Released, estimated_release
from valvewise.domain.fluids.substances import OutOfRangeError
from valvewise.domain.fluids.throttling import Basis, GasPhase, LiquidPhase, Outlet, Tabulated
from valvewise.domain.line.piping import Piping
from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.messages import Figure, Message, Show
from valvewise.domain.service import Service
from valvewise.domain.units import GAS_CONSTANT, Dimension
from valvewise.domain.vocabulary import Phase, Trait

# IEC 60534-8-3 is for a gas: not for an outlet that is this wet, or this near the critical density.
_WETTEST_GAS, _DENSEST_GAS = 0.1, 0.6
_ALWAYS_A_GAS = 1.25  # of the critical temperature
# Released gas cushions cavitation from this share of the volume at the outlet: a typical value, on the high side.
_CUSHION = 0.1


class Assumed(NamedTuple):
    """A value that the user did not give. `value` is any message argument."""

    field: str
    value: object
    reason: Message


class Compared(NamedTuple):
    """A figure that the user gave at a case, beside the known fluid's own."""

    field: str
    case: str
    stated: Figure
    known: Figure
    source: Message | str
    typical: bool
    p1: float


class Doubts(NamedTuple):
    """What the rules must weigh before they trust the fluid's figures."""

    compared: tuple[Compared, ...] = ()
    typical: frozenset[str] = frozenset()  # the fields that were filled with a family's typical figures
    unchecked: tuple[tuple[str, Message | str], ...] = ()  # cases that lie outside the tables, and their source
    frozen: tuple[tuple[str, float], ...] = ()  # cases that are below the freezing point, and that point


@dataclass(frozen=True)
class Duty:
    """One case. `mass_flow` is that of both phases together, and `gas_fraction` the gas's share of it.

    `released` is what leaves solution in a liquid. `nozzle` is set where the fluid is too dense for IEC 60534-2-1.
    """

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
    released: Released | None = None
    basis: Basis = Basis.ESTIMATE  # of the outlet, if nothing is `tabulated`
    part_of_a_gas: bool = False  # of a letdown that leaves as a plain gas, whatever it is on the way
    outlet: Outlet = field(init=False)
    nozzle: Nozzle | None = field(init=False)

    def __post_init__(self) -> None:
        outlet, expansion = None, None
        try:
            if self.tabulated:
                outlet = self.tabulated.outlet(
                    self.p1, self.p2, self.liquid, flashes=self.flashes or self.gas is not None
                )
                expansion = self._nozzle(self.tabulated, outlet)
        except OutOfRangeError:
            outlet = (outlet or self._estimated_outlet())._replace(basis=Basis.FAILED)
        outlet = outlet or self._estimated_outlet()._replace(basis=self.basis)
        if self.released and not self.released.tabulated:
            outlet = throttling.with_released(outlet, self.released, self.p2)
        object.__setattr__(self, "outlet", outlet)
        object.__setattr__(self, "nozzle", expansion)

    @property
    def drop(self) -> float:
        return self.p1 - self.p2

    @property
    def flashes(self) -> bool:
        """Whether the liquid itself boils. The vapor pressure of a gassy one may be only its gas's."""
        if self.gas or self.liquid is None:
            return False
        own = self.liquid.bulk_vapor_pressure if self.released else None
        return self.p2 <= ((self.liquid.vapor_pressure or 0.0) if own is None else own)

    @property
    def gassy(self) -> bool:
        """Whether enough gas leaves solution to cushion cavitation."""
        if not (self.released and self.liquid):
            return False
        liquid_volume = (1 - self.released.mass_fraction) * self.outlet.density / self.liquid.density
        return liquid_volume < 1 - _CUSHION or self.p2 <= (self.liquid.vapor_pressure or 0.0)

    @property
    def dense(self) -> bool:
        """Whether a gas, or a liquid near its critical point, enters at much of the critical density."""
        if not self.tabulated or (self.liquid and not self.nozzle):
            return False
        return self.tabulated.inlet.density > _DENSEST_GAS * self.tabulated.substance.critical_density

    @property
    def outlet_liquidness(self) -> float:
        """A gas's outlet density over the critical one. Zero far above the critical temperature, where it stays a gas."""
        substance = self.tabulated.substance if self.tabulated and not self.liquid else None
        if substance is None or self.temperature > _ALWAYS_A_GAS * substance.critical_temperature:
            return 0.0
        return self.outlet.density / substance.critical_density

    @property
    def condensed(self) -> float:
        """The share of a gas that leaves as a liquid or a solid."""
        return 0.0 if self.liquid else self.outlet.condensed

    @property
    def has_noise_method(self) -> bool:
        if self.liquid:
            return self.released is None
        return self.part_of_a_gas or (self.condensed <= _WETTEST_GAS and self.outlet_liquidness <= _DENSEST_GAS)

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
        released = self.released
        if released:
            released = released._replace(mass_fraction=released.mass_fraction * (self.p1 - pressure) / self.drop)
        return replace(self, p2=pressure, released=released, part_of_a_gas=self.has_noise_method)

    def down_from(self, pressure: float) -> "Duty":
        """The part of the letdown from an intermediate pressure to p2."""
        tabulated, basis, gas, temperature = self.tabulated, self.basis, self.gas, self.temperature
        if tabulated:
            enthalpy = tabulated.inlet.enthalpy
            try:
                inlet = tabulated.substance.throttled(pressure, enthalpy)
                tabulated = tabulated._replace(inlet=inlet._replace(enthalpy=enthalpy))
            except OutOfRangeError:
                tabulated, basis = None, Basis.FAILED
        if gas and self.liquid:
            gas = gas._replace(density=gas.density * pressure / self.p1)
        elif gas:
            between = self.down_to(pressure).outlet
            gas, temperature = gas._replace(density=between.density), between.temperature
        return replace(
            self,
            p1=pressure,
            temperature=temperature,
            gas=gas,
            tabulated=tabulated,
            basis=basis,
            part_of_a_gas=self.has_noise_method,
        )

    def _nozzle(self, tabulated: Tabulated, outlet: Outlet) -> Nozzle | None:
        if self.liquid and self.gas:
            return None
        substance, inlet = tabulated.substance, tabulated.inlet
        weight = departure(substance, self.p1, inlet, outlet.condensed, liquid=self.liquid is not None)
        return nozzle(substance, self.p1, inlet)._replace(weight=weight) if weight else None

    def _estimated_outlet(self) -> Outlet:
        if self.gas and self.liquid:
            return throttling.estimated_mixture(
                self.liquid, self.gas, self.gas_fraction, self.p1, self.p2, self.temperature
            )
        if self.gas:
            return throttling.estimated_gas(self.gas, self.p1, self.p2, self.temperature)
        assert self.liquid
        return throttling.estimated_liquid(self.liquid, self.p2, self.temperature)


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
    identities: tuple[Identity, ...] = (Identity(),)  # of the fluid, and of a two-phase service's own gas
    doubts: Doubts = field(default_factory=Doubts)

    @property
    def is_neat(self) -> bool:
        """One pure chemical, with nothing in it."""
        entry = self.identities[0].entry
        return entry is not None and entry.pure and self.chemistry.keys == {entry.key}

    def outgassing(self) -> "Process":
        """The same liquid, known to be gassy. Unless the data sheet says how much gas leaves, that is estimated."""
        if self.phase is not Phase.LIQUID or self.service.fluid.released_gas or any(d.released for d in self.duties):
            return self
        media, liquids = self.chemistry.media, [(duty.liquid, duty.drop) for duty in self.duties if duty.liquid]
        return self.releasing([estimated_release(media, liquid.density, drop) for liquid, drop in liquids])

    def releasing(self, gases: Sequence[Released | None]) -> "Process":
        """With the gas that leaves solution at each case."""
        duties = []
        for duty, released in zip(self.duties, gases, strict=True):
            assert duty.liquid
            # With no tables to say otherwise, the vapor pressure is the gas's, and the liquid itself does not boil.
            liquid = duty.liquid if self.identities[0].has_figures else duty.liquid._replace(bulk_vapor_pressure=0.0)
            duties.append(replace(duty, liquid=liquid, released=released))
        return replace(self, duties=tuple(duties))
