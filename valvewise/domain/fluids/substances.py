"""What every source of properties offers, the throttling of a pure substance, and water by IAPWS-IF97."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import seuif97

from valvewise.domain.messages import Message
from valvewise.domain.units import GAS_CONSTANT, ZERO_CELSIUS

# A solid's heat capacity over its liquid's, near the triple point: 0.5 for ice, 0.7 for dry ice.
_SOLID_HEAT_CAPACITY = 0.65


class OutOfRangeError(ValueError):
    """The property tables do not cover this state."""


class State(NamedTuple):
    """In SI. `quality` is the vapor's mass fraction, or None in a single phase. The rest is liquid unless `frozen`."""

    temperature: float
    density: float
    enthalpy: float
    sound_speed: float | None
    viscosity: float | None = None  # dynamic
    quality: float | None = None
    frozen: bool = False
    vapor_molar_mass: float | None = None  # where it is not the whole fluid's


class Substance:
    """A source of properties. Outside its stated range each method raises OutOfRangeError."""

    source: Message | str
    typical = False  # the figures are a family's, and the plant's own will differ
    rough = False  # the figures of its liquid are no better than typical ones
    has_vapor = True  # false where only the liquid is tabulated
    molar_mass = math.nan
    critical_pressure = math.inf
    critical_temperature = math.inf
    critical_density = math.inf
    freezing_point = 0.0  # or the tables' edge, where they end above it
    hottest = math.inf  # the tables' edge, for a gas

    def saturation_pressure(self, temperature: float) -> float:
        """A mixture's is its bubble point."""
        raise OutOfRangeError

    def saturated(self, pressure: float, quality: int) -> State:
        raise OutOfRangeError

    def state(self, pressure: float, temperature: float) -> State:
        raise OutOfRangeError

    def throttled(self, pressure: float, enthalpy: float) -> State:
        raise OutOfRangeError

    def source_at(self, temperature: float) -> Message | str:
        return self.source

    def freezes_at_edge(self) -> bool:
        """Whether `freezing_point` is truly that."""
        return True

    def estimated_critical_pressure(self, temperature: float, vapor_pressure: float) -> float | None:
        """Of a liquid whose tables give none."""
        return None


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function passes zero."""
    from fluids.numerics import brenth

    below, above = function(low), function(high)
    if not below <= 0 <= above:
        raise OutOfRangeError
    return float(brenth(function, low, high, xtol=1e-7, fa=below, fb=above))


class Pure(Substance):
    """One chemical. Its tables end at the triple point, and a letdown to below that can leave a solid."""

    triple_pressure: float

    def heat_of_fusion(self) -> float:
        """J/kg."""
        raise NotImplementedError

    def throttled(self, pressure: float, enthalpy: float) -> State:
        if pressure < self.triple_pressure:
            edge = self.state(pressure, self.freezing_point + 0.01)
            return self._below_triple_point(pressure, enthalpy, edge)
        if pressure >= self.critical_pressure:
            return self._one_phase(pressure, enthalpy, self.freezing_point, self.hottest)
        liquid, vapor = self.saturated(pressure, 0), self.saturated(pressure, 1)
        quality = (enthalpy - liquid.enthalpy) / (vapor.enthalpy - liquid.enthalpy)
        if quality < 0:
            return self._one_phase(pressure, enthalpy, self.freezing_point, liquid.temperature - 1e-3)
        if quality > 1:
            return self._one_phase(pressure, enthalpy, vapor.temperature + 1e-3, self.hottest)
        density = 1 / (quality / vapor.density + (1 - quality) / liquid.density)
        temperature = liquid.temperature + quality * (vapor.temperature - liquid.temperature)  # a blend's glide
        return State(temperature, density, enthalpy, vapor.sound_speed, quality=quality)

    def _one_phase(self, pressure: float, enthalpy: float, low: float, high: float) -> State:
        def excess(temperature: float) -> float:
            return self.state(pressure, temperature).enthalpy - enthalpy

        # A gas that warms as it is throttled may pass the tables' edge by a few kelvin.
        for edge, sign in ((high, -1), (low, 1)):
            if sign * (beyond := excess(edge)) > 0:
                slope = sign * (excess(edge + sign) - beyond)
                if abs(beyond) > slope * (30 if sign < 0 else 1):
                    raise OutOfRangeError
                return self.state(pressure, edge)._replace(temperature=edge - beyond / slope, enthalpy=enthalpy)
        return self.state(pressure, root(excess, low, high))

    def _below_triple_point(self, pressure: float, enthalpy: float, edge: State) -> State:
        """The vapor keeps the heat capacity that it has at the tables' edge, and sublimes by Clausius–Clapeyron."""
        if enthalpy >= edge.enthalpy:
            return self._one_phase(pressure, enthalpy, edge.temperature, self.hottest)
        capacity = self.state(pressure, edge.temperature + 1).enthalpy - edge.enthalpy
        liquid, vapor = (self.saturated(self.triple_pressure, quality) for quality in (0, 1))
        solid = liquid.enthalpy - self.heat_of_fusion()
        slope = (vapor.enthalpy - solid) * vapor.density * vapor.temperature / self.triple_pressure
        sublimes = 1 / (1 / vapor.temperature + math.log(self.triple_pressure / pressure) / slope)
        temperature = max(edge.temperature - (edge.enthalpy - enthalpy) / capacity, sublimes)
        ratio = temperature / edge.temperature
        gas = State(temperature, edge.density / ratio, enthalpy, (edge.sound_speed or 0.0) * ratio**0.5 or None)
        if temperature > sublimes:
            return gas
        if not self.freezes_at_edge():
            raise OutOfRangeError
        warmer = self.saturated(self.triple_pressure * 1.05, 0)
        liquid_capacity = (warmer.enthalpy - liquid.enthalpy) / (warmer.temperature - liquid.temperature)
        solid -= _SOLID_HEAT_CAPACITY * liquid_capacity * (vapor.temperature - sublimes)
        quality = (enthalpy - solid) / (edge.enthalpy - capacity * (edge.temperature - sublimes) - solid)
        density = 1 / (quality / gas.density + (1 - quality) / liquid.density)
        return gas._replace(density=density, quality=quality, frozen=True)


class Water(Pure):
    source = "IAPWS-IF97"
    molar_mass = 18.015268
    critical_pressure = 22.064e6
    critical_temperature = 647.096
    critical_density = 322.0
    freezing_point = ZERO_CELSIUS
    triple_pressure = 611.657
    hottest = 1073.15

    def heat_of_fusion(self) -> float:
        return 333.4e3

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
        if not (pressure <= 100e6 and ZERO_CELSIUS <= temperature <= self.hottest):
            raise OutOfRangeError
        if pressure >= self.triple_pressure:
            return self._state(seuif97.pt, pressure, temperature - ZERO_CELSIUS)
        # So thin a vapor is ideal: only its density depends on the pressure.
        edge = self._state(seuif97.pt, self.triple_pressure, max(temperature - ZERO_CELSIUS, 0.011))
        return edge._replace(density=pressure * self.molar_mass / (GAS_CONSTANT * temperature))

    def _one_phase(self, pressure: float, enthalpy: float, low: float, high: float) -> State:
        try:
            if pressure >= self.triple_pressure:
                return self._state(seuif97.ph, pressure, enthalpy / 1e3)
        except OutOfRangeError:
            pass
        return super()._one_phase(pressure, enthalpy, low, high)

    @staticmethod
    def _state(table: Any, pressure: float, second: float) -> State:
        # seuif97 numbers its properties, and answers with a negative code outside its range.
        celsius, density, enthalpy, sound, viscosity = (table(pressure / 1e6, second, n) for n in (1, 2, 4, 10, 24))
        if not (density > 0 and sound > 0):
            raise OutOfRangeError
        return State(celsius + ZERO_CELSIUS, density, enthalpy * 1e3, sound, viscosity if viscosity > 0 else None)


WATER = Water()
