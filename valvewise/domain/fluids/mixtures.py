"""Mixtures by composition: one phase by GERG-2008 (ISO 20765-2), and the split into two by Peng–Robinson."""

import math
import warnings
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from valvewise.domain.fluids.chemicals import chemical, constants_of
from valvewise.domain.fluids.composition import Composition, molar_mass
from valvewise.domain.fluids.expansion import ramp
from valvewise.domain.fluids.library import library
from valvewise.domain.fluids.substances import WATER, OutOfRangeError, State, Substance, root
from valvewise.domain.messages import Message, msg

_GERG_NAMES = {"butane": "n_butane", "pentane": "n_pentane"}
_GERG_COMPONENTS = frozenset(
    [
        "methane",
        "nitrogen",
        "carbon_dioxide",
        "ethane",
        "propane",
        "isobutane",
        "butane",
        "isopentane",
        "pentane",
        "hexane",
        "heptane",
        "octane",
        "nonane",
        "decane",
        "hydrogen",
        "oxygen",
        "carbon_monoxide",
        "water",
        "hydrogen_sulfide",
        "helium",
        "argon",
    ]
)
_COLDEST, _HOTTEST, _HIGHEST = 60.0, 700.0, 70e6  # GERG-2008's extended range
# A component this far above its critical temperature is a gas in solution, rather than part of the liquid.
_PERMANENT_GAS = 1.35


def _cooled(state: Callable[[float], State], enthalpy: float, start: float) -> State:
    """The state of that enthalpy, sought in small steps from a temperature, so as not to stray where there is none."""
    sign = -1 if state(start).enthalpy > enthalpy else 1
    near, far = start, start
    while sign * (state(far).enthalpy - enthalpy) < 0:
        near, far = far, far * (1 + 0.03 * sign)
        if not _COLDEST < far < 1.1 * _HOTTEST:
            raise OutOfRangeError
    return state(
        root(lambda temperature: state(temperature).enthalpy - enthalpy, min(near, far), max(near, far) + 1e-9)
    )


class GasMixture(Substance):
    """A gas that is taken to stay one. Had part of it condensed, it would be warmer."""

    critical_temperature = 0.0
    hottest = _HOTTEST

    def __init__(self, composition: Composition, source: Message | str = "GERG-2008", *, typical: bool = False) -> None:
        import pyaga8

        self.source, self.typical, self.molar_mass = source, typical, molar_mass(composition)
        self._equation, self._shares = pyaga8.Gerg2008, pyaga8.Composition()
        for key, share in composition:
            setattr(self._shares, _GERG_NAMES.get(key, key), share)
        self.throttled = lru_cache(1024)(self.throttled)  # type: ignore[method-assign]

    def state(self, pressure: float, temperature: float, *, liquid: bool = False) -> State:
        if pressure > _HIGHEST or temperature < _COLDEST:
            raise OutOfRangeError
        gas = self._equation()
        gas.set_composition(self._shares)
        gas.pressure, gas.temperature = pressure / 1e3, temperature
        try:
            gas.calc_density(2 if liquid else 0)
        except (RuntimeError, ValueError):
            raise OutOfRangeError from None
        gas.calc_properties()
        if not (gas.w > 0 and gas.cv > 0 and gas.dp_dd > 0):
            raise OutOfRangeError
        return State(temperature, gas.d * gas.mm, gas.h / gas.mm * 1e3, gas.w)

    def throttled(self, pressure: float, enthalpy: float) -> State:
        return _cooled(lambda temperature: self.state(pressure, temperature), enthalpy, _HOTTEST)


class Mixture(Substance):
    """Liquid, gas or both. The critical constants are averages by mole (Kay's rule)."""

    hottest = _HOTTEST

    def __init__(self, composition: Composition, source: Message | None = None) -> None:
        import thermo
        from thermo.interaction_parameters import IPDB

        self._entries, self._shares = [library()[key] for key, _ in composition], [share for _, share in composition]
        self._gerg = GasMixture(composition) if _GERG_COMPONENTS.issuperset(dict(composition)) else None
        self.typical, self.molar_mass = source is not None, molar_mass(composition)
        self.source = source or (msg("GERG-2008 and Peng–Robinson") if self._gerg else "Peng–Robinson")
        tcs, pcs, vcs, omegas, capacities = map(list, zip(*map(constants_of, self._entries), strict=True))
        self._critical_temperatures = tcs
        self.critical_temperature, self.critical_pressure, volume = map(self._mean, (tcs, pcs, vcs))
        self.critical_density = self.molar_mass / 1e3 / volume
        numbers = [entry.cas for entry in self._entries]
        given = {"Tcs": tcs, "Pcs": pcs, "omegas": omegas}
        constants = thermo.ChemicalConstantsPackage(
            MWs=[e.molar_mass for e in self._entries], CASs=numbers, Vcs=vcs, **given
        )
        equation = {**given, "kijs": IPDB.get_ip_asymmetric_matrix("ChemSep PR", numbers, "kij")}
        gas, liquid = (kind(thermo.PRMIX, equation, capacities) for kind in (thermo.CEOSGas, thermo.CEOSLiquid))
        properties = thermo.PropertyCorrelationsPackage(constants, HeatCapacityGases=capacities, skip_missing=True)
        self._flasher = thermo.FlashVL(constants, properties, gas=gas, liquid=liquid)
        for name in ("state", "throttled", "saturated", "saturation_pressure"):
            setattr(self, name, lru_cache(1024)(getattr(self, name)))

    def _mean(self, values: list[float]) -> float:
        return sum(share * value for share, value in zip(self._shares, values, strict=True))

    def dissolved_gas(self, temperature: float) -> float:
        """The mole fraction of the components that cannot themselves be liquid at anything near this temperature."""
        return self._mean([temperature > _PERMANENT_GAS * critical for critical in self._critical_temperatures])

    def _flash(self, **given: float) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):
                return self._flasher.flash(zs=self._shares, **given)
        except Exception:  # thermo's solvers fail in many ways, all of which mean the same here
            raise OutOfRangeError from None

    def _boundary(self, **given: float) -> Any:
        """A bubble or dew point. Near the critical point the solver may find two phases that are one."""
        found = self._flash(**given)
        if found.phase_count < 2 or abs(found.phases[0].V() / found.phases[1].V() - 1) < 0.02:
            raise OutOfRangeError
        return found

    def saturation_pressure(self, temperature: float) -> float:
        return float(self._boundary(T=temperature, VF=0).P)

    def saturated(self, pressure: float, quality: int) -> State:
        temperature = self._boundary(P=pressure, VF=quality).T
        return self.state(pressure, temperature + (0.01 if quality else -0.01))._replace(temperature=temperature)

    def state(self, pressure: float, temperature: float) -> State:
        if pressure > _HIGHEST or temperature < _COLDEST:
            raise OutOfRangeError
        found = self._flash(P=pressure, T=temperature)
        lightest, share = max(
            zip(found.phases, found.betas_mass, strict=True), key=lambda pair: pair[0].V() / pair[0].MW()
        )
        split, reduced = found.phase_count > 1, found.rho_mass() / self.critical_density
        state = State(temperature, found.rho_mass(), found.H_mass(), lightest.speed_of_sound_mass())
        if split and lightest.rho_mass() < 1.5 * self.critical_density:
            state = state._replace(quality=share, vapor_molar_mass=lightest.MW())
        # GERG-2008's enthalpy is the better, and gives way gradually to that of the equation which finds the split.
        trust = ramp(state.quality or 1.0, 0.9, 1.0) * ramp(reduced, 1.6, 1.2)
        if (better := self._by_gerg(pressure, state)) and (trust or not split):
            unsplit = self._flasher.gas.to(T=temperature, P=pressure, zs=self._shares).H() / self.molar_mass * 1e3
            state = state._replace(enthalpy=state.enthalpy + trust * (better.enthalpy - unsplit))
            return state if split else state._replace(density=better.density, sound_speed=better.sound_speed)
        return self._as_liquid(state) if reduced > 2 and state.quality is None else state

    def _by_gerg(self, pressure: float, state: State) -> State | None:
        try:
            better = self._gerg and self._gerg.state(
                pressure, state.temperature, liquid=state.density > self.critical_density
            )
        except OutOfRangeError:
            return None
        return better if better and abs(better.density / state.density - 1) < 0.25 else None

    def _as_liquid(self, state: State) -> State:
        """Peng–Robinson misses a liquid's density by a tenth: the components' own volumes add up more nearly."""
        volumes, logs = [], []
        for entry in self._entries:
            pure = chemical(entry) if not entry.is_water else WATER
            temperature = min(max(state.temperature, pure.freezing_point + 0.1), 0.9 * pure.critical_temperature)
            own = pure.state(pure.saturation_pressure(temperature) * 1.01 + 1e3, temperature)
            volumes.append(pure.molar_mass / own.density)
            logs.append(math.log(own.viscosity) if own.viscosity else math.nan)
        viscosity = math.exp(self._mean(logs))
        density = self.molar_mass / self._mean(volumes)
        return state._replace(density=density, sound_speed=None, viscosity=viscosity if viscosity > 0 else None)

    def throttled(self, pressure: float, enthalpy: float) -> State:
        def at(temperature: float) -> State:
            return self.state(pressure, temperature)

        try:
            start = self._gerg.throttled(pressure, enthalpy).temperature if self._gerg else None
        except OutOfRangeError:
            start = None
        if start and abs(at(start).enthalpy - enthalpy) < 1:
            return at(start)
        return _cooled(at, enthalpy, start or self.critical_temperature)
