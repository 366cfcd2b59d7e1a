"""The shape of a vapor pressure curve, for liquids that have no tables of their vapor."""

import math
from typing import NamedTuple

from valvewise.domain.units import ATMOSPHERE


class Volatility(NamedTuple):
    """Antoine's equation through the normal boiling point Tb: ln(p / 1 atm) = b·(T − Tb) / (T − c·Tb)."""

    b: float
    c: float
    heat_capacity: float  # of the liquid, J/(kg·K)

    def pressure(self, temperature: float, boiling: float) -> float:
        return ATMOSPHERE * math.exp(self.b * (temperature - boiling) / max(temperature - self.c * boiling, 1e-3))

    def _over_boiling(self, pressure: float) -> float:
        """T / Tb. No liquid boils above about 1.7·Tb, which is its critical temperature."""
        u = min(math.log(pressure / ATMOSPHERE) / self.b, 0.5)
        return (1 - self.c * u) / (1 - u)

    def boiling_point(self, temperature: float, vapor_pressure: float) -> float:
        """At one atmosphere."""
        return temperature / self._over_boiling(vapor_pressure)

    def flashed(self, temperature: float, vapor_pressure: float, pressure: float) -> tuple[float, float]:
        """The temperature after flashing to a lower pressure, and the vapor's volume for each kg of the whole flow.

        The liquid cools along its curve; a mixture cools less, so this is a bound. The heat that it gives up makes
        vapor, whose volume follows from Clapeyron's equation with no need of the latent heat or the molar mass.
        """
        ratio = self._over_boiling(pressure)
        cold = temperature * ratio / self._over_boiling(vapor_pressure)
        slope = pressure * self.b * (1 - self.c) * ratio / (ratio - self.c) ** 2  # T·dp/dT
        return cold, self.heat_capacity * (temperature - cold) / slope


# Fitted to water, to the paraffins from hexane to decane, and to the liquefied gases, which chill the most.
AQUEOUS = Volatility(11.68, 0.124, 4200.0)
OILY = Volatility(9.2, 0.15, 2500.0)
LIQUEFIED_GAS = Volatility(8.8, 0.08, 2500.0)
