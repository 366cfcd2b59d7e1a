"""Pure chemicals: by CoolProp's equations of state, or by handbook correlations from thermo.

Both are slow to load, so they are imported only once such a fluid is met. thermo is asked by CAS number alone:
its search by name takes "LPG" for alanine.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from valvewise.domain.fluids.coolprop import coolprop
from valvewise.domain.fluids.library import Entry
from valvewise.domain.fluids.substances import OutOfRangeError, Pure, State, root
from valvewise.domain.messages import msg
from valvewise.domain.units import GAS_CONSTANT

# Fits to measurements, those with the widest range first. One serves a property throughout, so that it has no jump.
_FITS = ("DIPPR_PERRY_8E", "HEOS_FIT", "REFPROP_FIT", "VDI_PPDS", "WAGNER_POLING")
_TRC_TERMS = ("Tmin", "Tmax", *(f"a{number}" for number in range(8)))
_TYPICAL_GAS_HEAT_CAPACITY = 1.4  # J/(g·K), of an organic vapor
_TYPICAL_FUSION_ENTROPY = 56.5e3  # J/(kmol·K): Walden's rule
_HANDBOOKS_DIFFER = 5.0  # K, in a melting point


class _Chemical(Pure):
    """Its solid is known only from handbooks, which take a while to load."""

    _entry: Entry

    def heat_of_fusion(self) -> float:
        from chemicals.phase_change import Hfus

        molar = Hfus(self._entry.cas) if self._entry.cas else None
        return float(molar * 1e3 if molar else _TYPICAL_FUSION_ENTROPY * self.freezing_point) / self.molar_mass

    def freezes_at_edge(self) -> bool:
        from chemicals.phase_change import Tm

        melts = Tm(self._entry.cas) if self._entry.cas else None
        return not melts or melts > self.freezing_point - _HANDBOOKS_DIFFER


def _if_known(ask: Callable[[], float]) -> float | None:
    try:
        value = float(ask())
    except ValueError:
        return None
    return value if 0 < value < math.inf else None


class CoolPropFluid(_Chemical):
    source = "CoolProp"

    def __init__(self, entry: Entry) -> None:
        self._entry, self._coolprop = entry, coolprop(entry.argument)
        fluid = self._coolprop.AbstractState("HEOS", entry.argument)
        self.molar_mass, self.critical_density = fluid.molar_mass() * 1e3, fluid.rhomass_critical()
        self.critical_pressure, self.critical_temperature = fluid.p_critical(), fluid.T_critical()
        self.freezing_point, self.hottest, self._highest = fluid.Tmin(), fluid.Tmax(), fluid.pmax()
        self._state = lru_cache(4096)(self._state)  # type: ignore[method-assign]
        self.triple_pressure = self.saturation_pressure(self.freezing_point + 1e-3)

    def _at(self, pair: str, first: float, second: float, phase: str = "not_imposed") -> Any:
        fluid = self._coolprop.AbstractState("HEOS", self._entry.argument)
        try:
            fluid.specify_phase(getattr(self._coolprop, f"iphase_{phase}"))
            fluid.update(getattr(self._coolprop, f"{pair}_INPUTS"), first, second)
        except ValueError:
            raise OutOfRangeError from None
        # Beyond its range CoolProp extrapolates in silence.
        if not (self.freezing_point - 1e-6 <= fluid.T() <= self.hottest + 1e-6 and 0 < fluid.p() <= self._highest):
            raise OutOfRangeError
        return fluid

    def _state(self, pair: str, first: float, second: float, phase: str = "not_imposed") -> State:
        fluid = self._at(pair, first, second, phase)
        sound, viscosity = _if_known(fluid.speed_sound), _if_known(fluid.viscosity)
        return State(fluid.T(), fluid.rhomass(), fluid.hmass(), sound, viscosity)

    def saturation_pressure(self, temperature: float) -> float:
        return float(self._at("QT", 0, temperature).p())

    def saturated(self, pressure: float, quality: int) -> State:
        return self._state("PQ", pressure, quality)

    def state(self, pressure: float, temperature: float) -> State:
        try:
            return self._state("PT", pressure, temperature)
        except OutOfRangeError:
            # CoolProp will not itself choose a phase within a hair of saturation, or beside the triple point.
            if not self.freezing_point <= temperature < self.critical_temperature:
                raise
            phase = "gas" if pressure < self.saturation_pressure(temperature) else "liquid"
            return self._state("PT", pressure, temperature, phase)

    def _one_phase(self, pressure: float, enthalpy: float, low: float, high: float) -> State:
        try:
            return self._state("HmassP", enthalpy, pressure)
        except OutOfRangeError:
            return super()._one_phase(pressure, enthalpy, low, high)


class Constants(NamedTuple):
    """Of one chemical, for the Peng–Robinson equation."""

    critical_temperature: float
    critical_pressure: float
    critical_volume: float  # m³/mol
    acentric_factor: float
    heat_capacity: Any  # thermo's, of the ideal gas


def _fit(kind: Any, entry: Entry, extrapolation: str | None = None, **known: float) -> Any:
    coolprop()
    fitted = kind(CASRN=entry.cas, extrapolation=extrapolation, **known)
    fitted.method = next((method for method in _FITS if method in fitted.all_methods), fitted.method)
    return fitted


@cache
def constants_of(entry: Entry) -> Constants:
    from chemicals import acentric, critical, heat_capacity
    from thermo import HeatCapacityGas

    found = [look_up(entry.cas) for look_up in (critical.Tc, critical.Pc, critical.Vc, acentric.omega)]
    if None in found:
        raise OutOfRangeError
    if entry.cas in heat_capacity.TRC_gas_data.index:
        # Left to find its own data, thermo would load CoolProp, which a gas by composition does not need.
        fit = {name: float(heat_capacity.TRC_gas_data.at[entry.cas, name]) for name in _TRC_TERMS}
        capacity = HeatCapacityGas(load_data=False, extrapolation="constant", TRCCp_parameters={"TRC": fit})
    else:
        capacity = _fit(HeatCapacityGas, entry, "constant")
    if capacity.method is None:
        capacity = HeatCapacityGas(poly_fit=(1.0, 2000.0, [_TYPICAL_GAS_HEAT_CAPACITY * (entry.molar_mass or 0.0)]))
    return Constants(*found, capacity)  # type: ignore[call-arg]


class Correlated(_Chemical):
    """The liquid by correlations of its own, and the vapor by the Peng–Robinson equation."""

    source = msg("handbook correlations in thermo")
    hottest = 1000.0

    def __init__(self, entry: Entry) -> None:
        import thermo
        from chemicals.phase_change import Tm

        self._entry, constants = entry, constants_of(entry)
        self.molar_mass = entry.molar_mass or math.nan
        tc, pc, vc, omega, self._capacity = constants
        self._equation = partial(thermo.PR, Tc=tc, Pc=pc, omega=omega)
        self._pressure = _fit(thermo.VaporPressure, entry)
        self._volume = _fit(thermo.VolumeLiquid, entry, Tc=tc, Pc=pc, Vc=vc, omega=omega)
        self._latent = _fit(thermo.EnthalpyVaporization, entry, "Watson", Tc=tc, Pc=pc, omega=omega)
        self._viscosity = _fit(thermo.ViscosityLiquid, entry)
        coldest, top = self._pressure.T_limits[self._pressure.method]
        self.freezing_point = max(Tm(entry.cas) or 0.0, coldest)
        self.critical_temperature = min(tc, top)
        self.critical_pressure = self.saturation_pressure(self.critical_temperature)
        self.critical_density = self.molar_mass / 1e3 / vc
        self.triple_pressure = self.saturation_pressure(self.freezing_point + 1e-3)
        self.throttled = lru_cache(1024)(self.throttled)  # type: ignore[method-assign]

    def saturation_pressure(self, temperature: float) -> float:
        return _within(self._pressure, temperature)

    def saturated(self, pressure: float, quality: int) -> State:
        def excess(temperature: float) -> float:
            return math.log(self.saturation_pressure(temperature) / pressure)

        temperature = root(excess, self.freezing_point, self.critical_temperature)
        return (self._vapor if quality else self._liquid)(pressure, temperature)

    def state(self, pressure: float, temperature: float) -> State:
        if not self.freezing_point <= temperature <= self.hottest:
            raise OutOfRangeError
        liquid = temperature < self.critical_temperature and pressure > self.saturation_pressure(temperature)
        return (self._liquid if liquid else self._vapor)(pressure, temperature)

    def _vapor(self, pressure: float, temperature: float) -> State:
        point, kilograms = self._equation(T=temperature, P=pressure), self.molar_mass / 1e3
        side = "g" if hasattr(point, "V_g") else "l"
        volume, departure, cp, cv, stiffness = (
            getattr(point, f"{name}_{side}") for name in ("V", "H_dep", "Cp_dep", "Cv_dep", "dP_dV")
        )
        ideal = self._capacity(temperature)
        enthalpy = self._capacity.T_dependent_property_integral(298.15, temperature) + departure
        sound = volume * math.sqrt(-stiffness * (ideal + cp) / (ideal - GAS_CONSTANT / 1e3 + cv) / kilograms)
        return State(temperature, kilograms / volume, enthalpy / kilograms, sound)

    def _liquid(self, pressure: float, temperature: float) -> State:
        saturation, kilograms = self.saturation_pressure(temperature), self.molar_mass / 1e3
        volume = _within(self._volume, temperature)
        latent = (self._latent.T_dependent_property(temperature) or 0.0) - (pressure - saturation) * volume
        viscosity = _if_known(lambda: _within(self._viscosity, temperature))
        enthalpy = self._vapor(saturation, temperature).enthalpy - latent / kilograms
        return State(temperature, kilograms / volume, enthalpy, None, viscosity)

    def _one_phase(self, pressure: float, enthalpy: float, low: float, high: float) -> State:
        # The liquid's density may be fitted over less than its whole range.
        coldest, top = self._volume.T_limits[self._volume.method]
        if (
            high < self.critical_temperature
            or enthalpy < self._liquid(pressure, min(top, self.critical_temperature) - 1).enthalpy
        ):
            low, high = max(low, coldest), min(high, top - 1e-3, self.critical_temperature - 1e-3)
        elif pressure >= self.critical_pressure:
            low = self.critical_temperature
        return super()._one_phase(pressure, enthalpy, low, high)


def _within(fit: Any, temperature: float) -> float:
    low, high = fit.T_limits.get(fit.method, (math.inf, 0.0))
    value = fit.T_dependent_property(temperature) if low <= temperature <= high else None
    if not value:
        raise OutOfRangeError
    return float(value)


@cache
def chemical(entry: Entry) -> Pure:
    return CoolPropFluid(entry) if entry.model == "coolprop" else Correlated(entry)
