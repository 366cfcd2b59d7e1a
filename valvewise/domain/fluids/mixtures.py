"""Mixtures by composition: one phase by GERG-2008 (ISO 20765-2), and the split into two by Peng–Robinson."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any

from valvewise.domain.fluids.chemicals import chemical, constants_of
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.composition import Composition, molar_mass, normalized
from valvewise.domain.fluids.expansion import ramp
from valvewise.domain.fluids.library import library
from valvewise.domain.fluids.substances import WATER, OutOfRangeError, State, Substance, root
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import Phase

_GERG_NAMES = {"butane": "n_butane", "pentane": "n_pentane"}
_GERG_COMPONENTS = frozenset(
    {"methane", "nitrogen", "carbon_dioxide", "ethane", "propane", "isobutane", "butane", "isopentane", "pentane",
     "hexane", "heptane", "octane", "nonane", "decane", "hydrogen", "oxygen", "carbon_monoxide", "water",
     "hydrogen_sulfide", "helium", "argon"}
)  # fmt: skip
_COLDEST, _HOTTEST, _HIGHEST = 60.0, 700.0, 70e6  # GERG-2008's extended range
# A component this far above its critical temperature is a gas in solution, rather than part of the liquid.
_PERMANENT_GAS = 1.35
_LEAST_DISSOLVED = 0.005  # mole fraction
# Less water than this is left out of the split: it would form a liquid of its own, which the equation cannot add.
_MOISTURE = 0.1
_MOLAR_CRITICAL_DENSITY = 10.0  # kmol/m³: methane's, and near that of the other light gases
_NONPOLAR = frozenset({Medium.HYDROCARBON, Medium.INERT, Medium.HYDROGEN, Medium.OXYGEN, Medium.SYNTHESIS_GAS})
# The triple point of CO₂, and the slope of ln p against 1/T from there to its sublimation at one atmosphere, 194.7 K.
_DRY_ICE = 5.18e5, 216.59, 3144.0


def _cooled(state: Callable[[float], State], enthalpy: float, start: float) -> State:
    """The state of that enthalpy, sought in small steps from a temperature, so as not to stray where there is none."""
    sign = -1 if state(start).enthalpy > enthalpy else 1
    near, far, step = start, start, 0.004
    while sign * (state(far).enthalpy - enthalpy) < 0:
        near, far, step = far, far * (1 + step * sign), min(2 * step, 0.03)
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
        self.critical_density = _MOLAR_CRITICAL_DENSITY * self.molar_mass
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
        return _cooled(partial(self.state, pressure), enthalpy, _HOTTEST)


class Mixture(Substance):
    """Liquid, gas or both. The critical constants are averages by mole (Kay's rule)."""

    hottest = _HOTTEST

    def __init__(self, composition: Composition, source: Message | None = None) -> None:
        from valvewise.domain.fluids.flashing import Flasher

        whole = molar_mass(composition)
        if dict(composition).get("water", 0.0) < _MOISTURE:
            composition = normalized({key: share for key, share in composition if key != "water"})
        self._entries, self._shares = [library()[key] for key, _ in composition], [share for _, share in composition]
        self._gerg = GasMixture(composition) if _GERG_COMPONENTS.issuperset(dict(composition)) else None
        self.molar_mass, self._dry_molar_mass = whole, molar_mass(composition)
        # The equation is only a guide to the boiling of a polar liquid.
        polar = self._mean([entry.phase is Phase.LIQUID and not entry.media <= _NONPOLAR for entry in self._entries])
        self.typical, self.rough = source is not None, polar > _MOISTURE
        self.source = source or (msg("GERG-2008 and Peng–Robinson") if self._gerg else "Peng–Robinson")
        tcs, pcs, vcs, *_ = map(list, zip(*map(constants_of, self._entries), strict=True))
        self._critical_temperatures = tcs
        self.critical_temperature, self.critical_pressure, volume = map(self._mean, (tcs, pcs, vcs))
        self.critical_density = self._dry_molar_mass / 1e3 / volume
        self._last = self.critical_temperature
        self._flasher = Flasher(self._entries, self._shares, one_liquid=not polar)
        for name in ("state", "throttled"):
            setattr(self, name, lru_cache(1024)(getattr(self, name)))

    def _mean(self, values: Iterable[float]) -> float:
        return sum(share * value for share, value in zip(self._shares, values, strict=True))

    def outgassing(self, temperature: float) -> float:
        """How far a vapor that forms is a dissolved gas (1) rather than the liquid boiling (0)."""
        gases = [temperature > _PERMANENT_GAS * critical for critical in self._critical_temperatures]
        dissolved = self._mean(gases)
        if not _LEAST_DISSOLVED < dissolved < 1:
            return 0.0
        rest = self._mean(
            critical * (not gas) for critical, gas in zip(self._critical_temperatures, gases, strict=True)
        )
        return ramp(temperature * (1 - dissolved) / rest, 0.9, 0.75)

    def saturation_pressure(self, temperature: float) -> float:
        return float(self._flasher.boundary(0, T=temperature).P)

    def saturated(self, pressure: float, quality: int) -> State:
        temperature = self._flasher.boundary(quality, P=pressure).T
        return self.state(pressure, temperature + (0.01 if quality else -0.01))._replace(temperature=temperature)

    def state(self, pressure: float, temperature: float) -> State:
        if pressure > _HIGHEST or temperature < _COLDEST:
            raise OutOfRangeError
        found = self._flasher.flash(P=pressure, T=temperature)
        state = self._dry_state(found, pressure, temperature)
        moisture = ramp(state.density / self.critical_density, 2, 1) * (self.molar_mass / self._dry_molar_mass - 1)
        return self._with_dry_ice(found, state._replace(density=state.density * (1 + moisture)))

    def _with_dry_ice(self, found: Any, state: State) -> State:
        """The equation knows no solid. Where the vapor holds more CO₂ than dry ice allows, that excess is marked one."""
        keys, (pressure, temperature, slope) = [entry.key for entry in self._entries], _DRY_ICE
        vapor = max(found.phases, key=lambda phase: phase.V())
        if "carbon_dioxide" not in keys or state.temperature >= temperature or vapor.rho_mass() > self.critical_density:
            return state
        place = keys.index("carbon_dioxide")
        sublimes = pressure * math.exp(slope * (1 / temperature - 1 / state.temperature))
        excess = vapor.ws()[place] * (1 - sublimes / vapor.fugacities()[place])
        return state._replace(frozen=True, quality=state.quality or 1 - excess) if excess > 0 else state

    def _dry_state(self, found: Any, pressure: float, temperature: float) -> State:
        lightest, share = max(
            zip(found.phases, found.betas_mass, strict=True), key=lambda pair: pair[0].V() / pair[0].MW()
        )
        split, reduced = found.phase_count > 1, found.rho_mass() / self.critical_density
        state = State(temperature, found.rho_mass(), found.H_mass(), lightest.speed_of_sound_mass())
        if split and lightest.rho_mass() < 1.5 * self.critical_density:
            state = state._replace(quality=share, vapor_molar_mass=lightest.MW())
        # GERG-2008's enthalpy is the better, and gives way gradually to that of the equation which finds the split.
        gas_like = max(ramp(reduced, 1.6, 1.2), ramp(temperature / self.critical_temperature, 1.1, 1.3))
        trust = ramp(state.quality or 1.0, 0.9, 1.0) * gas_like
        if (better := self._by_gerg(pressure, state)) and (trust or not split):
            unsplit = self._flasher.unsplit_enthalpy(pressure, temperature) / self._dry_molar_mass * 1e3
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
            pure = WATER if entry.is_water else chemical(entry)
            temperature = min(max(state.temperature, pure.freezing_point + 0.1), 0.9 * pure.critical_temperature)
            own = pure.state(pure.saturation_pressure(temperature) * 1.01 + 1e3, temperature)
            volumes.append(pure.molar_mass / own.density)
            logs.append(math.log(own.viscosity) if own.viscosity else math.nan)
        viscosity = math.exp(self._mean(logs))
        density = self._dry_molar_mass / self._mean(volumes)
        return state._replace(density=density, sound_speed=None, viscosity=viscosity if viscosity > 0 else None)

    def throttled(self, pressure: float, enthalpy: float) -> State:
        at = partial(self.state, pressure)
        try:
            start = self._gerg.throttled(pressure, enthalpy).temperature if self._gerg else None
        except OutOfRangeError:
            start = None
        if start and abs(at(start).enthalpy - enthalpy) < 1:
            return at(start)
        found = _cooled(at, enthalpy, self._last)
        self._last = found.temperature  # the next that is sought is usually near
        return found
