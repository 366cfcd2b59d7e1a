"""Properties of known fluids: water and steam by IAPWS-IF97, the others from CoolProp."""

import math
from functools import cache
from typing import Any, NamedTuple, Protocol

import seuif97

from valvewise.domain.fluids.names import form_of, read_name
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import Trait, squeezed


class OutOfRangeError(ValueError):
    """The property tables do not cover this state."""


class State(NamedTuple):
    """In SI. `quality` is the vapor's mass fraction, or None outside the two-phase region."""

    temperature: float
    density: float
    enthalpy: float
    sound_speed: float | None
    viscosity: float | None = None  # dynamic
    quality: float | None = None


class Substance(Protocol):
    source: str
    molar_mass: float
    critical_pressure: float
    critical_temperature: float

    def saturation_pressure(self, temperature: float) -> float: ...

    def saturated(self, pressure: float, quality: int) -> State: ...

    def state(self, pressure: float, temperature: float) -> State: ...

    def throttled(self, pressure: float, enthalpy: float) -> State: ...


class Water:
    source = "IAPWS-IF97"
    molar_mass = 18.015268
    critical_pressure = 22.064e6
    critical_temperature = 647.096

    def saturation_pressure(self, temperature: float) -> float:
        pressure = float(seuif97.tx2p(temperature - ZERO_CELSIUS, 0))
        if pressure <= 0:
            raise OutOfRangeError
        return pressure * 1e6

    def saturated(self, pressure: float, quality: int) -> State:
        if not 611.3 < pressure < self.critical_pressure:
            raise OutOfRangeError
        return self._state(seuif97.px, pressure, quality)

    def state(self, pressure: float, temperature: float) -> State:
        if not (611.3 < pressure <= 100e6 and ZERO_CELSIUS <= temperature <= 1073.15):
            raise OutOfRangeError
        return self._state(seuif97.pt, pressure, temperature - ZERO_CELSIUS)

    def throttled(self, pressure: float, enthalpy: float) -> State:
        if pressure < self.critical_pressure:
            liquid, vapor = self.saturated(pressure, 0), self.saturated(pressure, 1)
            quality = (enthalpy - liquid.enthalpy) / (vapor.enthalpy - liquid.enthalpy)
            if 0 <= quality <= 1:
                density = 1 / (quality / vapor.density + (1 - quality) / liquid.density)
                return State(liquid.temperature, density, enthalpy, None, quality=quality)
        return self._state(seuif97.ph, pressure, enthalpy / 1e3)

    @staticmethod
    def _state(table: Any, pressure: float, second: float) -> State:
        # seuif97 numbers its properties, and answers with a negative code outside its range.
        celsius, density, enthalpy, sound, viscosity = (table(pressure / 1e6, second, n) for n in (1, 2, 4, 10, 24))
        if not (density > 0 and sound > 0):
            raise OutOfRangeError
        return State(celsius + ZERO_CELSIUS, density, enthalpy * 1e3, sound, viscosity if viscosity > 0 else None)


class CoolPropFluid:
    source = "CoolProp"

    def __init__(self, name: str) -> None:
        self._name = name
        self.molar_mass = self._ask("M") * 1e3
        self.critical_pressure = self._ask("pcrit")
        self.critical_temperature = self._ask("Tcrit")

    def _ask(self, wanted: str, *given: str | float) -> float:
        from CoolProp.CoolProp import PropsSI  # takes seconds, so only once a property is missing

        try:
            value = float(PropsSI(wanted, *given, self._name))  # type: ignore[call-overload]
        except ValueError:
            raise OutOfRangeError from None
        if not math.isfinite(value):
            raise OutOfRangeError
        return value

    def _if_known(self, wanted: str, *given: str | float) -> float | None:
        try:
            return self._ask(wanted, *given)
        except OutOfRangeError:
            return None

    def _state(self, *given: str | float) -> State:
        temperature, density, enthalpy, quality = (self._ask(name, *given) for name in "TDHQ")
        sound, viscosity = self._if_known("A", *given), self._if_known("V", *given)
        return State(temperature, density, enthalpy, sound, viscosity, quality if 0 < quality < 1 else None)

    def saturation_pressure(self, temperature: float) -> float:
        return self._ask("P", "T", temperature, "Q", 0)

    def saturated(self, pressure: float, quality: int) -> State:
        return self._state("P", pressure, "Q", quality)

    def state(self, pressure: float, temperature: float) -> State:
        return self._state("P", pressure, "T", temperature)

    def throttled(self, pressure: float, enthalpy: float) -> State:
        return self._state("P", pressure, "H", enthalpy)


WATER = Water()


class KnownFluid(NamedTuple):
    """`key` is CoolProp's name, or None for a mixture whose name tells its hazards but not its properties."""

    key: str | None
    names: str
    traits: tuple[Trait, ...] = ()

    @property
    def is_water(self) -> bool:
        """As a liquid or as steam."""
        return self.key in ("Water", "Steam")

    def substance(self) -> Substance | None:
        if self.is_water:
            return WATER
        return _coolprop(self.key) if self.key else None


_BURNS, _POISONS = (Trait.FLAMMABLE,), (Trait.TOXIC, Trait.FLAMMABLE)
KNOWN_FLUIDS = (
    KnownFluid(
        "Water",
        "water, agua, h2o, cooling water, chilled water, hot water, cold water, fresh water, raw water, fire water, "
        "service water, potable water, make-up water, feed water, boiler feed water, bfw, demineralized water, "
        "demin water, steam condensate, agua de refrigeración, agua de enfriamiento, agua caliente, agua fría, "
        "agua helada, agua potable, agua de alimentación, agua de calderas, agua de alimentación de calderas, "
        "agua desmineralizada, agua de servicio, agua de aporte, condensado de vapor",
    ),
    KnownFluid(
        "Steam",
        "steam, vapor de agua, vapor, saturated steam, superheated steam, vapor saturado, vapor recalentado, "
        "vapor sobrecalentado, water vapor, hp steam, mp steam, lp steam",
    ),
    KnownFluid("Air", "air, aire, compressed air, instrument air, plant air, aire comprimido, aire de instrumentos"),
    KnownFluid("Nitrogen", "nitrogen, nitrógeno, n2, liquid nitrogen, nitrógeno líquido"),
    KnownFluid("Oxygen", "oxygen, oxígeno, o2, liquid oxygen, oxígeno líquido, lox", (Trait.OXYGEN,)),
    KnownFluid("Argon", "argon, argón"),
    KnownFluid("Helium", "helium, helio"),
    KnownFluid("Hydrogen", "hydrogen, hidrógeno, h2", _BURNS),
    KnownFluid("CarbonDioxide", "carbon dioxide, dióxido de carbono, co2, anhídrido carbónico"),
    KnownFluid("CarbonMonoxide", "carbon monoxide, monóxido de carbono, co", _POISONS),
    KnownFluid("HydrogenSulfide", "hydrogen sulfide, sulfuro de hidrógeno, h2s", (*_POISONS, Trait.SOUR)),
    KnownFluid("SulfurDioxide", "sulfur dioxide, dióxido de azufre, so2", (Trait.TOXIC,)),
    KnownFluid("Ammonia", "ammonia, amoníaco, nh3", (Trait.TOXIC,)),
    KnownFluid("Methane", "methane, metano, ch4", _BURNS),
    KnownFluid("Ethane", "ethane, etano", _BURNS),
    KnownFluid("Ethylene", "ethylene, etileno", _BURNS),
    KnownFluid("Propane", "propane, propano", _BURNS),
    KnownFluid("Propylene", "propylene, propileno", _BURNS),
    KnownFluid("n-Butane", "butane, butano, n-butane, n-butano", _BURNS),
    KnownFluid("IsoButane", "isobutane, isobutano", _BURNS),
    KnownFluid("n-Pentane", "pentane, pentano, n-pentane", _BURNS),
    KnownFluid("n-Hexane", "hexane, hexano, n-hexane", _BURNS),
    KnownFluid("n-Heptane", "heptane, heptano, n-heptane", _BURNS),
    KnownFluid("n-Octane", "octane, octano, n-octane", _BURNS),
    KnownFluid("n-Decane", "decane, decano, n-decane", _BURNS),
    KnownFluid("CycloHexane", "cyclohexane, ciclohexano", _BURNS),
    KnownFluid("Benzene", "benzene, benceno", _POISONS),
    KnownFluid("Toluene", "toluene, tolueno", _BURNS),
    KnownFluid("Methanol", "methanol, metanol", _POISONS),
    KnownFluid("Ethanol", "ethanol, etanol", _BURNS),
    KnownFluid("Acetone", "acetone, acetona", _BURNS),
    KnownFluid("R134a", "r134a"),
    KnownFluid(None, "natural gas, gas natural, fuel gas, gas combustible, lpg, glp, lng, gnl, biogas", _BURNS),
    KnownFluid(None, "crude, crude oil, crudo, gasoline, gasolina, naphtha, nafta, kerosene, queroseno", _BURNS),
)  # fmt: skip
_BY_NAME = {squeezed(name): fluid for fluid in KNOWN_FLUIDS for name in fluid.names.split(",")}


def known_fluid(name: str | None, *, search: bool = False) -> KnownFluid | None:
    """The fluid of that name, in English or Spanish. With `search`, CoolProp's own list is loaded and tried too."""
    if (said := read_name(name)) and (entry := form_of(said).entry).model in ("water", "coolprop"):
        return KnownFluid(
            entry.argument or ("Steam" if entry.phase == "steam" else "Water"), entry.key, tuple(entry.traits)
        )
    word = squeezed(name or "")
    if word in _BY_NAME or not (search and word):
        return _BY_NAME.get(word)
    from CoolProp.CoolProp import FluidsList

    return next((KnownFluid(key, key) for key in FluidsList() if squeezed(key) == word), None)


_coolprop = cache(CoolPropFluid)
