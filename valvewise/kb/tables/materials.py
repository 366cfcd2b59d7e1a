"""Body materials: their temperature limits and their pressure-temperature ratings."""

import csv
from bisect import bisect_left
from functools import cache
from importlib import resources
from typing import NamedTuple

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.units import BAR, ZERO_CELSIUS

_ROUNDING = 1e-6


class Material(NamedTuple):
    alloy: Alloy
    group: str  # of ASME B16.34
    coldest_c: float
    hottest_c: float

    @property
    def coldest(self) -> float:
        return self.coldest_c + ZERO_CELSIUS

    @property
    def hottest(self) -> float:
        return self.hottest_c + ZERO_CELSIUS


# In order of preference. The stainless steels' and the duplex's lower limits are typical values.
MATERIALS = {
    Grade.WCB: Material(Alloy.CARBON, "1.1", -29, 425),
    Grade.WCC: Material(Alloy.CARBON, "1.2", -29, 425),
    Grade.LCC: Material(Alloy.LOW_TEMPERATURE, "1.2", -46, 340),
    Grade.WC6: Material(Alloy.CHROME_MOLY, "1.9", -29, 595),
    Grade.WC9: Material(Alloy.CHROME_MOLY, "1.10", -29, 595),
    Grade.CF8M: Material(Alloy.STAINLESS, "2.2", -254, 816),
    Grade.DUPLEX: Material(Alloy.DUPLEX, "2.8", -46, 315),
    Grade.A105: Material(Alloy.CARBON, "1.1", -29, 425),
    Grade.LCB: Material(Alloy.LOW_TEMPERATURE, "1.3", -46, 340),
    Grade.CF8: Material(Alloy.STAINLESS, "2.1", -254, 816),
}
CARBON_STEELS = (Alloy.CARBON, Alloy.LOW_TEMPERATURE)
STAINLESS_STEELS = (Alloy.STAINLESS, Alloy.DUPLEX)
HIGH_CARBON_ABOVE = 538 + ZERO_CELSIUS
# The bodies that may stand in a pipe of each alloy: its own kind, or one that resists at least as much.
BODIES_FOR_PIPE = {
    Alloy.CARBON: tuple(Alloy),
    Alloy.LOW_TEMPERATURE: (Alloy.LOW_TEMPERATURE, *STAINLESS_STEELS),
    Alloy.CHROME_MOLY: (Alloy.CHROME_MOLY, *STAINLESS_STEELS),
    Alloy.STAINLESS: STAINLESS_STEELS,
    Alloy.DUPLEX: (Alloy.DUPLEX,),
}


def too_cold_for(temperature: float) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if temperature < material.coldest - _ROUNDING)


def too_hot_for(temperature: float) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if temperature > material.hottest + _ROUNDING)


def other_than(alloys: tuple[Alloy, ...]) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if material.alloy not in alloys)


@cache
def _tables() -> dict[tuple[str, int], tuple[list[float], list[float]]]:
    text = resources.files("valvewise.kb").joinpath("data", "ratings.csv").read_text(encoding="utf-8")
    tables: dict[tuple[str, int], tuple[list[float], list[float]]] = {}
    for row in csv.DictReader(line for line in text.splitlines() if not line.startswith("#")):
        for pressure_class in PRESSURE_CLASSES:
            if cell := row[f"c{pressure_class}"]:
                temperatures, pressures = tables.setdefault((row["group"], pressure_class), ([], []))
                temperatures.append(float(row["temperature_c"]) + ZERO_CELSIUS)
                pressures.append(float(cell) * BAR)
    return tables


def rating(grade: Grade, pressure_class: int, temperature: float) -> float:
    """The working pressure in Pa gauge, interpolated; zero beyond the end of the table."""
    temperatures, pressures = _tables()[MATERIALS[grade].group, pressure_class]
    upper = bisect_left(temperatures, temperature - _ROUNDING)
    if upper in (0, len(temperatures)):
        return pressures[0] if upper == 0 else 0.0
    part = (temperature - temperatures[upper - 1]) / (temperatures[upper] - temperatures[upper - 1])
    return pressures[upper - 1] + part * (pressures[upper] - pressures[upper - 1])


def lowest_class(
    grade: Grade, pressure: float, temperature: float, classes: tuple[int, ...] = PRESSURE_CLASSES
) -> int | None:
    """The lowest of the classes whose rating covers a gauge pressure."""
    needed = max(pressure * (1 - 1e-9), 1.0)
    return next((each for each in classes if rating(grade, each, temperature) >= needed), None)
