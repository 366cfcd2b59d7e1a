"""Solutions, thermal oils and petroleum cuts: fluids of which only the liquid is tabulated."""

import math
from functools import cache
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.coolprop import coolprop
from valvewise.domain.fluids.library import Entry, rows
from valvewise.domain.fluids.substances import OutOfRangeError, State, Substance, root
from valvewise.domain.fluids.volatility import AQUEOUS, OILY, Volatility
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import PSI, WATER_DENSITY, ZERO_CELSIUS

_OILS = frozenset({Medium.HYDROCARBON, Medium.HEAVY_OIL, Medium.THERMAL_OIL})
_HOTTEST_SOLUTION, _HOTTEST_OIL = ZERO_CELSIUS + 220, ZERO_CELSIUS + 430
_COLDEST = ZERO_CELSIUS - 70
_LEWIS_SQUIRES = -0.2661
_SIXTY_FAHRENHEIT = 288.7


class Point(NamedTuple):
    """A liquid's density and dynamic viscosity at one temperature."""

    temperature: float
    density: float
    viscosity: float | None

    def at(self, temperature: float) -> "Point":
        """Moved to another temperature by the usual expansion of oils, and by the Lewis–Squires chart of viscosity."""
        rise = temperature - self.temperature
        expansion = max(614 / self.density**2, 5e-4)
        viscosity = None
        if self.viscosity:
            fluidity = (self.viscosity * 1e3) ** _LEWIS_SQUIRES + rise / 233
            viscosity = max(fluidity, 0.03) ** (1 / _LEWIS_SQUIRES) / 1e3
        return Point(temperature, self.density * math.exp(-expansion * rise * (1 + 0.4 * expansion * rise)), viscosity)


class _Row(NamedTuple):
    concentration: float
    point: Point
    boiling: float
    freezing: float | None
    hottest: float | None = None


_WATER = _Row(0.0, Point(ZERO_CELSIUS + 20, 998.2, 1e-3), ZERO_CELSIUS + 100, ZERO_CELSIUS)


@cache
def _table() -> dict[str, list[_Row]]:
    table: dict[str, list[_Row]] = {}
    for row in rows("typical.csv"):
        viscosity = float(row["viscosity"]) / 1e3 if row["viscosity"] else None
        table.setdefault(row["key"], [_WATER] if row["percent"] else []).append(
            _Row(
                float(row["percent"] or 0) / 100,
                Point(float(row["celsius"]) + ZERO_CELSIUS, float(row["density"]), viscosity),
                float(row["boiling"]) + ZERO_CELSIUS,
                *(float(row[limit]) + ZERO_CELSIUS if row[limit] else None for limit in ("freezing", "hottest")),
            )
        )
    return table


def volatility_of(entry: Entry) -> Volatility:
    return OILY if entry.media & _OILS else AQUEOUS


def riazi_daubert_pressure(boiling: float, gravity: float) -> float:
    """A petroleum fraction's critical pressure, by Riazi and Daubert (1980), whose equation is in °R and psia."""
    return float(3.12281e9 * (1.8 * boiling) ** -2.3125 * gravity**2.3201 * PSI)


class Typical(Substance):
    """A liquid by its typical figures, between the two nearest concentrations."""

    typical, has_vapor = True, False

    def __init__(self, entry: Entry, concentration: float | None) -> None:
        self.source = msg("typical figures for {fluid}", fluid=entry.label)
        self._curve, table = volatility_of(entry), _table()[entry.key]
        self.hottest = table[-1].hottest or (_HOTTEST_OIL if self._curve is OILY else _HOTTEST_SOLUTION)
        upper = next(
            (place for place, row in enumerate(table) if row.concentration >= (concentration or 0) - 1e-9), None
        )
        if upper is None:
            raise OutOfRangeError
        low, high = self._rows = table[max(upper - 1, 0)], table[upper]
        self._share = ((concentration or 0) - low.concentration) / (high.concentration - low.concentration or 1)
        self._boiling = self._between(low.boiling, high.boiling)
        self.freezing_point = self._between(low.freezing, high.freezing) if low.freezing and high.freezing else 0.0

    def _between(self, low: float, high: float) -> float:
        return low + self._share * (high - low)

    def _point(self, temperature: float) -> Point:
        low, high = (row.point.at(temperature) for row in self._rows)
        viscosity = None
        if low.viscosity and high.viscosity:
            viscosity = math.exp(self._between(math.log(low.viscosity), math.log(high.viscosity)))
        return Point(temperature, self._between(low.density, high.density), viscosity)

    def saturation_pressure(self, temperature: float) -> float:
        return self._curve.pressure(temperature, self._boiling)

    def estimated_critical_pressure(self, temperature: float, vapor_pressure: float) -> float | None:
        """From the bubble point, which is below a cut's mean boiling point: so on the high side, where it chokes first.

        A higher vapor pressure than the typical one means a lighter oil, or one that holds gas.
        """
        if self._curve is not OILY:
            return None
        boiling = min(self._boiling, OILY.boiling_point(temperature, max(vapor_pressure, 1e-3)))
        return riazi_daubert_pressure(boiling, self._point(_SIXTY_FAHRENHEIT).density / WATER_DENSITY)

    def saturated(self, pressure: float, quality: int) -> State:
        boils = root(lambda temperature: self.saturation_pressure(temperature) - pressure, _COLDEST, self.hottest)
        return self.state(pressure, boils)

    def state(self, pressure: float, temperature: float) -> State:
        if not _COLDEST <= temperature <= self.hottest:
            raise OutOfRangeError
        _, density, viscosity = self._point(temperature)
        return State(temperature, density, 0.0, None, viscosity)


class Fitted(Typical):
    """A solution by a library's fit. Past the fit's temperatures it goes on from its edge as liquids typically do."""

    typical = False

    def __init__(self, entry: Entry, concentration: float) -> None:
        super().__init__(entry, concentration)
        self._fit = (_Laliberte if entry.model == "laliberte" else _Incompressible)(entry, concentration)
        self.source = self._fit.source

    def source_at(self, temperature: float) -> Message | str:
        edge = self._fit.nearest(temperature)
        if edge == temperature:
            return self.source
        return msg(
            "{source} at {edge}, where its range ends, and a typical trend beyond",
            source=self.source,
            edge=Show.TEMPERATURE(edge),
        )

    def _point(self, temperature: float) -> Point:
        point = self._fit.point(self._fit.nearest(temperature)).at(temperature)
        return point._replace(viscosity=point.viscosity or super()._point(temperature).viscosity)


class _Incompressible:
    source = "CoolProp"

    def __init__(self, entry: Entry, concentration: float | None) -> None:
        self._name = f"INCOMP::{entry.argument}" + (f"[{concentration!r}]" if concentration else "")
        self.coldest, self.hottest = self.ask("Tmin"), self.ask("Tmax")
        if concentration and entry.argument.startswith("M") and entry.argument != "MITSW":
            self.coldest = max(self.coldest, self.ask("T_freeze") + 0.01)
        self.point(self.hottest)  # fails if the concentration is out of range

    def ask(self, wanted: str, *given: str | float) -> float:
        try:
            return float(coolprop().PropsSI(wanted, *(given or ("T", 300, "P", 1e7)), self._name))
        except ValueError:
            raise OutOfRangeError from None

    def nearest(self, temperature: float) -> float:
        return _clipped(temperature, (self.coldest, self.hottest))

    def point(self, temperature: float) -> Point:
        density, viscosity = (self.ask(name, "T", temperature, "P", 1e7) for name in "DV")
        # A fluid with no fit of its viscosity answers 1 Pa·s.
        return Point(temperature, density, None if viscosity == 1 else viscosity)


class _Laliberte:
    """The fits extrapolate in silence, so their stated ranges are checked here."""

    source = "Laliberté (2009)"

    def __init__(self, entry: Entry, concentration: float) -> None:
        from thermo import electrochem

        self._fits, self._solute = electrochem, ([concentration], [entry.cas])
        row = electrochem.Laliberte_data.loc[entry.cas]
        if not concentration <= row["Max w"]:
            raise OutOfRangeError
        self._density_range = row["Min T"] + ZERO_CELSIUS, row["Max T"] + ZERO_CELSIUS
        viscous = concentration <= row["Max w.1"]
        self._viscosity_range = (row["Min T.1"] + ZERO_CELSIUS, row["Max T.1"] + ZERO_CELSIUS) if viscous else None

    def nearest(self, temperature: float) -> float:
        return _clipped(temperature, self._density_range)

    def point(self, temperature: float) -> Point:
        density, viscosity = float(self._fits.Laliberte_density(temperature, *self._solute)), None
        if self._viscosity_range:
            edge = _clipped(temperature, self._viscosity_range)
            viscosity = (
                Point(edge, density, self._fits.Laliberte_viscosity(edge, *self._solute)).at(temperature).viscosity
            )
        return Point(temperature, density, viscosity)


def _clipped(temperature: float, limits: tuple[float, float]) -> float:
    return float(min(max(temperature, limits[0]), limits[1]))


class Branded(Substance):
    """A heat transfer fluid by its maker's data in CoolProp, which end where its use does."""

    source, has_vapor = "CoolProp", False

    def __init__(self, entry: Entry) -> None:
        self._fit = _Incompressible(entry, None)

    def saturation_pressure(self, temperature: float) -> float:
        self._fit.point(temperature)
        try:
            return self._fit.ask("P", "T", temperature, "Q", 0)
        except OutOfRangeError:
            return 0.0  # the data start where it is first worth listing

    def saturated(self, pressure: float, quality: int) -> State:
        fit = self._fit
        return self.state(pressure, root(lambda t: self.saturation_pressure(t) - pressure, fit.coldest, fit.hottest))

    def state(self, pressure: float, temperature: float) -> State:
        _, density, viscosity = self._fit.point(temperature)
        return State(temperature, density, 0.0, None, viscosity)


def liquid(entry: Entry, concentration: float | None) -> Substance:
    """From a library where one covers the concentration, else by typical figures."""
    if entry.model == "typical":
        return Typical(entry, concentration)
    if concentration is None:
        return Branded(entry)
    try:
        return Fitted(entry, concentration)
    except OutOfRangeError:
        return Typical(entry, concentration)
