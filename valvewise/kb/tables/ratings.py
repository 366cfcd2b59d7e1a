"""Pressure-temperature ratings: ASME's for steels and alloys, those for iron, and EN 1092-1's PN."""

from bisect import bisect_left
from functools import cache, lru_cache

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.pressure_classes import IRON_CLASSES, PRESSURE_CLASSES, Pn, steel_class
from valvewise.domain.tables import data_rows
from valvewise.domain.units import BAR, ZERO_CELSIUS
from valvewise.kb.tables.materials import MATERIALS, ROUNDING

PN_SHARE = 0.8  # of an ASME class, at which a PN stands in for it: PN 40 for class 300
_LARGE_IRON_FROM = 14  # inches
# The highest class in which each is usually made.
_HIGHEST = {
    Alloy.GREY_IRON: (250, Pn.PN25),
    Alloy.DUCTILE_IRON: (300, Pn.PN40),
    Alloy.COPPER_ALLOY: (300, Pn.PN40),
    Alloy.ALUMINIUM_BRONZE: (300, Pn.PN40),
    Alloy.FLUOROPOLYMER_LINED: (300, Pn.PN40),
    Alloy.RUBBER_LINED: (300, Pn.PN40),
}


@cache
def _tables() -> dict[tuple[str, int], tuple[list[float], list[float]]]:
    tables: dict[tuple[str, int], tuple[list[float], list[float]]] = {}
    for file in ("ratings.csv", "ratings_iron.csv", "ratings_pn.csv"):
        for row in data_rows("valvewise.kb", file):
            for column, cell in row.items():
                if cell and column[-1].isdigit():
                    pressure_class = Pn[column.upper()] if column.startswith("pn") else int(column[1:])
                    temperatures, pressures = tables.setdefault((row["group"], pressure_class), ([], []))
                    temperatures.append(float(row["temperature_c"]) + ZERO_CELSIUS)
                    pressures.append(float(cell) * BAR)
    return tables


def _tabled(group: str, pressure_class: int, temperature: float) -> float:
    temperatures, pressures = _tables()[group.rstrip("?"), pressure_class]
    upper = bisect_left(temperatures, temperature - ROUNDING)
    if upper in (0, len(temperatures)):
        return pressures[0] if upper == 0 else 0.0
    part = (temperature - temperatures[upper - 1]) / (temperatures[upper] - temperatures[upper - 1])
    return pressures[upper - 1] + part * (pressures[upper] - pressures[upper - 1])


def is_tabulated(grade: Grade, pressure_class: int) -> bool:
    """Otherwise `rating` is only a stand-in."""
    material = MATERIALS[grade]
    return (material.pn_group if isinstance(pressure_class, Pn) else material.group, pressure_class) in _tables()


@lru_cache(maxsize=512, typed=True)
def rating(grade: Grade, pressure_class: int, temperature: float, size: float = 0) -> float:
    """The working pressure in Pa gauge, interpolated; zero beyond the end of the table.

    Without a table, a PN falls with temperature as the material's own class does, and an iron class is scaled from the
    tabulated one by less than its number would give.
    """
    material = MATERIALS[grade]
    group = "grey large" if material.group == "grey" and size >= _LARGE_IRON_FROM else material.group
    own = {Alloy.GREY_IRON: 125, Alloy.DUCTILE_IRON: 150}.get(material.alloy)
    if isinstance(pressure_class, Pn):
        if material.pn_group:
            listed = pressure_class if Pn.PN10 <= pressure_class <= Pn.PN100 else Pn.PN100
            return _tabled(material.pn_group, listed, temperature) * pressure_class.nominal / listed.nominal
        falls = _tabled(group, own or 300, temperature) / _tabled(group, own or 300, 0.0)
        return pressure_class.nominal * BAR * falls
    if own:
        return _tabled(group, own, temperature) * (2 if pressure_class >= IRON_CLASSES[-1] else 1)
    return _tabled(group, steel_class(pressure_class), temperature)


@cache
def classes_for(grade: Grade, specified: int = 0) -> tuple[int, ...]:
    """The classes in which a body of this grade is made, in the specified class's standard and not below it."""
    alloy = MATERIALS[grade].alloy
    asme, pn = _HIGHEST.get(alloy, (PRESSURE_CLASSES[-1], Pn.PN400))
    if isinstance(specified, Pn):
        return tuple(each for each in Pn if specified <= each <= pn) or (pn,)
    classes = IRON_CLASSES if alloy is Alloy.GREY_IRON else PRESSURE_CLASSES
    return tuple(each for each in classes if specified <= each <= asme) or (asme,)


def lowest_class(
    grade: Grade, pressure: float, temperature: float, classes: tuple[int, ...] | None = None, size: float = 0
) -> int | None:
    """The lowest of the classes whose rating covers a gauge pressure."""
    needed = max(pressure * (1 - 1e-9), 1.0)
    return next(
        (each for each in classes or classes_for(grade) if rating(grade, each, temperature, size) >= needed), None
    )
