"""What each material of a body, a trim, a soft part or a pipe is, and its limits. The figures are in ../data."""

from typing import NamedTuple

import numpy as np

from valvewise.domain.materials import Alloy, Grade, Polymer, TrimBuild, TrimStock
from valvewise.domain.messages import msg
from valvewise.domain.tables import data_rows
from valvewise.domain.units import BAR, ZERO_CELSIUS

ROUNDING = 1e-6  # what a conversion of units may leave on a figure that is on its limit
SOFT, HARD, VERY_HARD = range(3)
TOO_SOFT = msg("A trim of {material} is softer than this service calls for, and will wear.")
_FACING_RANK = 0.3


class Span(NamedTuple):
    """Of temperature, in K."""

    coldest: float
    hottest: float

    def too_cold(self, temperature: float) -> bool:
        return temperature < self.coldest - ROUNDING

    def too_hot(self, temperature: float) -> bool:
        return temperature > self.hottest + ROUNDING

    def holds(self, coldest: float, hottest: float) -> bool:
        return not (self.too_cold(coldest) or self.too_hot(hottest))


class Material(NamedTuple):
    """Of a body. `family` is its key in the table of compatibility; up to `oxygen_pressure` it does not burn."""

    alloy: Alloy
    family: str
    group: str
    pn_group: str
    span: Span
    cost: float
    usual: bool
    trim: TrimStock
    nelson: str
    oxygen_pressure: float


class Stock(NamedTuple):
    """Of a trim. With no `rank`, it is never chosen unasked."""

    family: str
    hardness: int
    span: Span
    rank: float | None
    takes_facing: bool
    oxygen_pressure: float


class Soft(NamedTuple):
    family: str
    elastomer: bool
    span: Span | None


class PipeKind(NamedTuple):
    """With `vouched`, any body that the table of compatibility passes may stand in it too."""

    match: Grade | None
    family: str
    bodies: frozenset[Alloy]
    vouched: bool


def _rows(name: str) -> list[dict[str, str]]:
    return data_rows("valvewise.kb", name)


def _span(row: dict[str, str]) -> Span:
    return Span(float(row["coldest_c"]) + ZERO_CELSIUS, float(row["hottest_c"]) + ZERO_CELSIUS)


def _oxygen(row: dict[str, str]) -> float:
    return float(row["oxygen_bara"] or 0) * BAR


MATERIALS = {
    Grade(row["grade"]): Material(
        Alloy(row["alloy"]), row["family"], row["group"], row["pn_group"], _span(row), float(row["cost"]),
        bool(row["usual"]), TrimStock(row["trim"]), row["nelson"], _oxygen(row),
    )
    for row in sorted(_rows("bodies.csv"), key=lambda row: float(row["cost"]))
}  # fmt: skip
STOCKS = {
    TrimStock(row["stock"]): Stock(
        row["family"], int(row["hardness"]), _span(row), float(row["rank"]) if row["rank"] else None,
        bool(row["takes_facing"]), _oxygen(row),
    )
    for row in _rows("trims.csv")
}  # fmt: skip
POLYMERS = {
    Polymer(row["polymer"]): Soft(row["family"], bool(row["elastomer"]), _span(row) if row["hottest_c"] else None)
    for row in _rows("polymers.csv")
}


def _pipes() -> dict[Alloy, PipeKind]:
    *rows, higher = _rows("pipes.csv")
    kinds = {}
    for row in rows:
        words = row["also"].replace("higher", higher["also"]).split()
        match = Grade(row["match"]) if row["match"] else None
        bodies = {each for each in Alloy if each in words or "any" in words}
        bodies |= {MATERIALS[match].alloy} if match else set()
        kinds[Alloy(row["alloy"])] = PipeKind(match, row["family"], frozenset(bodies), "vouched" in words)
    return kinds


PIPES = _pipes()
IRONS = (Alloy.GREY_IRON, Alloy.DUCTILE_IRON)
CARBON_STEELS = (Alloy.CARBON, Alloy.LOW_TEMPERATURE)
LOW_ALLOYS = (Alloy.CHROME_MOLY, Alloy.CHROME_5, Alloy.CHROME_9, Alloy.GRADE_91)
RUSTING = (*IRONS, *CARBON_STEELS, *LOW_ALLOYS)
COPPER_ALLOYS = (Alloy.COPPER_ALLOY, Alloy.ALUMINIUM_BRONZE)
LININGS = (Alloy.FLUOROPOLYMER_LINED, Alloy.RUBBER_LINED)
# Bodies that a fast liquid wears as it does carbon steel, or sooner.
EASILY_ERODED = (*IRONS, *CARBON_STEELS, *COPPER_ALLOYS, *LININGS)
HIGH_CARBON_ABOVE = 538 + ZERO_CELSIUS


def grades_of(*alloys: Alloy) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if material.alloy in alloys)


def other_than(*alloys: Alloy) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if material.alloy not in alloys)


def too_cold_for(temperature: float) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if material.span.too_cold(temperature))


def too_hot_for(temperature: float) -> tuple[Grade, ...]:
    return tuple(grade for grade, material in MATERIALS.items() if material.span.too_hot(temperature))


def stocks_of(*families: str) -> tuple[TrimStock, ...]:
    return tuple(stock for stock, facts in STOCKS.items() if facts.family in families)


def hardness(build: TrimBuild) -> int:
    """That of the facing or, of several stocks, of the hardest: it is the plug's and the seat's."""
    return max(STOCKS[each].hardness for each in build.wetted)


def _ranked_trims() -> tuple[TrimBuild, ...]:
    ranks: dict[TrimBuild, float] = {}
    for stock, facts in STOCKS.items():
        if facts.rank is not None:
            ranks[TrimBuild((stock,))] = facts.rank
            if facts.takes_facing:
                ranks[TrimBuild((stock,), TrimStock.ALLOY_6)] = facts.rank + _FACING_RANK
    return tuple(sorted(ranks, key=ranks.__getitem__))


TRIMS = _ranked_trims()  # in order of preference
_CURVE_ROWS = _rows("limit_curves.csv")


def limit_on(curve: str, x: float) -> float:
    """The highest temperature, in K, on a curve of limit_curves.csv; its ends hold beyond them."""
    xs, limits = ([float(row[key]) for row in _CURVE_ROWS if row["curve"] == curve] for key in ("x", "temperature_c"))
    return float(np.interp(x, xs, limits)) + ZERO_CELSIUS


def oxygen_velocity(pressure: float) -> float:
    """The limit, in m/s, for a pipe that could burn, where the flow strikes its wall (EIGA Doc 13/20)."""
    return float(np.clip(450 * BAR / pressure, 4.5, 30))


def welds_to(grade: Grade, pipe: Alloy) -> bool:
    """Whether the two are alike enough for an ordinary weld on site."""
    match = PIPES[pipe].match
    if match is None or MATERIALS[match].alloy is Alloy.CHROME_MOLY:
        return grade is match
    alloys = {MATERIALS[grade].alloy, MATERIALS[match].alloy}
    return len(alloys) == 1 or alloys == set(CARBON_STEELS)
