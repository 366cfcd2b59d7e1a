"""One valve's figures against travel or rotation, from cells to the points of its curve."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from valvewise.catalogs.records import Point
from valvewise.domain.errors import FieldError, Problem, not_one_of
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import number, read_number, read_size, split_number
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import ROTARY, Style
from valvewise.intake.catalogs.columns import COEFFICIENTS, DEGREES, PERCENT
from valvewise.intake.fields.assembly import Assembly
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.wording import meaning

QUARTER_TURN = 90.0
_MOST_POINTS = 2000
_FACTORS = ("fl", "xt", "fd")
_UNCLEAR_TRAVELS = msg("The travels may be percent or degrees. Write % or ° with all of them.")
_READ_FACTOR, _READ_CAPACITY = number(0.001, 1.0).read, number(0, 1e8).read


def xt_of_cg(cg: float, cv: float) -> float:
    """Older catalogs give the gas coefficient Cg = C1·Cv, and xT = (C1/40)²."""
    return (cg / cv / 40) ** 2


@dataclass
class _Spot:
    """What is known at one pipe size and travel."""

    travel_cell: Cell
    pipe_cell: Cell | None
    figures: dict[str, tuple[float, Cell]] = field(default_factory=dict)


class Curve:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._spots: dict[tuple[int, float | None, float], _Spot] = {}
        self._units: set[str] = set()
        self._cells: dict[Point, _Spot] = {}
        self.unused: Cell | None = None
        self.full_rotation = QUARTER_TURN

    def add(self, record: Record, cells: list[Cell], pipe_cell: Cell | None) -> None:
        """A row's figures: each under a heading with its travel, or all at the travel that the row gives."""
        row_travel = record.get("travel") or record.get("rotation")
        pipe = self._read(pipe_cell, read_size) if pipe_cell else None
        path_cell = record.get("path")
        path = int(self._read(path_cell, number(1, 2, whole=True).read) or 1) if path_cell else 1
        for written in cells:
            if (cell := self._named(written, record)) is None:
                return
            travel_cell = cell if cell.heading.qualifier else row_travel
            travel = self._travel(cell.heading.qualifier, travel_cell) if travel_cell else None
            name = cell.heading.column.path.removeprefix("valve.").removeprefix("rated_")
            value = self._read(cell, _READ_FACTOR if name in _FACTORS else _READ_CAPACITY)
            if travel_cell is None or travel is None or value is None:
                continue
            spot = self._spots.setdefault((path, pipe, travel), _Spot(travel_cell, pipe_cell))
            earlier, first = spot.figures.setdefault(name, (value, cell))
            # A row may give Cv and Kv, or FL and Km.
            if first is not cell and (first.name == cell.name or abs(earlier - value) > 0.02 * value):
                self._refuse(cell, msg("This point is also at {place}. Keep one.", place=first.place))
                return

    def _refuse(self, cell: Cell, message: Message) -> None:
        self._assembly.problems.append(Problem(cell.name, message, place=cell.named_place))

    def cell_of(self, point: Point, name: str) -> Cell:
        spot = self._cells.get(point) or next(each for own, each in self._cells.items() if own[:2] == point[:2])
        return spot.pipe_cell if name == "pipe_size" and spot.pipe_cell else spot.figures["cv"][1]

    def points(self, size: float, style: Style, rated_cv: float | None) -> tuple[Point, ...]:
        spots: dict[tuple[int, float, float], _Spot] = {}
        for (path, pipe, travel), spot in self._spots.items():
            merged = spots.setdefault((path, 0.0 if pipe in (None, size) else pipe or 0.0, travel), spot)
            merged.figures = {**spot.figures, **merged.figures}
        self.unused = next((spot.travel_cell for spot in spots.values() if "cv" not in spot.figures), None)
        spots = {key: spots[key] for key in sorted(spots) if "cv" in spots[key].figures}
        if not spots or not (full := self._full_travel(spots, style, rated_cv)):
            return ()
        closing = _closing_paths(spots) if style is Style.THREE_WAY else set()
        own_opening = {
            (path, pipe, full - at if path in closing else at): spot for (path, pipe, at), spot in spots.items()
        }
        for (path, pipe, travel), spot in sorted(own_opening.items(), key=lambda item: item[0]):
            figures = {name: value for name, (value, _) in spot.figures.items()}
            if "cg" in figures and figures["cv"] and "xt" not in figures:
                figures["xt"] = xt_of_cg(figures["cg"], figures["cv"])
                self._checked(spot.figures["cg"][1], _READ_FACTOR, figures["xt"])
            fl, xt, fd = map(figures.get, _FACTORS)
            point = Point(travel / full, figures["cv"], fl, xt, fd, pipe or None, None if path == 1 else path)
            self._cells[point] = spot
        return tuple(self._cells)

    def _full_travel(
        self, spots: dict[tuple[int, float, float], _Spot], style: Style, rated_cv: float | None
    ) -> float | None:
        (*_, last), spot = max(spots.items(), key=lambda item: item[0][2])
        stated = self._units - {""}
        if len(spots) > _MOST_POINTS:
            self._refuse(spot.travel_cell, msg("There are too many items; the limit is {limit}.", limit=_MOST_POINTS))
        elif stated == {PERCENT} or (not stated and last in (1, 100)):
            return 1.0 if last == 1 else 100.0
        elif last and (stated == {DEGREES} or (not stated and last == QUARTER_TURN and style in ROTARY)):
            # Some valves are rated at 60° or 70°; a table that stops short of the rated Cv does not show that.
            stops_short = rated_cv and spot.figures["cv"][0] < 0.98 * rated_cv
            self.full_rotation = max(last, QUARTER_TURN) if stops_short else last
            return self.full_rotation
        else:
            self._refuse(spot.travel_cell, _UNCLEAR_TRAVELS)
        return None

    def _named(self, cell: Cell, record: Record) -> Cell | None:
        """The cell as the coefficient that its row names, if it names one."""
        label = record.get("coefficient")
        if not (label and cell.heading.qualifier):
            return cell
        names = meaning(label.text) & COEFFICIENTS.keys()
        if len(names) != 1:
            self._refuse(
                label,
                not_one_of(label.text, COEFFICIENTS),
            )
            return None
        return cell._replace(heading=replace(cell.heading, column=COEFFICIENTS[min(names)]))

    def _travel(self, qualifier: str, cell: Cell) -> float | None:
        digits, unit = split_number(qualifier or self._assembly.value(cell, cell.name))
        unit = DEGREES if is_degrees(unit) or (not unit and cell.name == "rotation") else unit
        if unit not in ("", PERCENT, DEGREES):
            self._refuse(cell, _UNCLEAR_TRAVELS)
            return None
        self._units.add(unit)
        return self._checked(cell, number(0, 100).read, digits or cell.text)

    def _read(self, cell: Cell, read: Callable[[Any], float]) -> float | None:
        known = len(self._assembly.problems)
        text = self._assembly.value(cell, cell.name)
        return self._checked(cell, read, text) if len(self._assembly.problems) == known else None

    def _checked(self, cell: Cell, read: Callable[[Any], float], value: object) -> float | None:
        try:
            return read(value)
        except FieldError as error:
            self._refuse(cell, error.message)
            return None


def _closing_paths(spots: dict[tuple[int, float, float], _Spot]) -> set[int]:
    """The paths of a three-way valve that its table shows closing as the stem travels. `spots` are in order."""
    capacities: dict[int, list[float]] = {}
    for (path, _, _), spot in spots.items():
        capacities.setdefault(path, []).append(spot.figures["cv"][0])
    return {path for path, cvs in capacities.items() if len(capacities) > 1 and cvs[0] > cvs[-1]}


def is_degrees(unit: str) -> bool:
    return re.fullmatch(r"°|deg(rees)?|grados", plain(unit)) is not None


def as_percent(text: str, full_rotation: float) -> str:
    """A travel limit such as `72°` in percent of the full rotation; any other text as it is."""
    digits, unit = split_number(text)
    try:
        return f"{100 * read_number(digits) / full_rotation:.15g}" if is_degrees(unit) else text
    except FieldError:
        return text
