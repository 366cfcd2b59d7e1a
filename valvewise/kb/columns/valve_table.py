"""Catalog entries as columns, with typical values where an entry is silent."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from valvewise.catalogs.records import Catalog, Entry, Series
from valvewise.domain.line.piping import Piping
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import GLOBES, Characteristic, Plug, Trim
from valvewise.kb.tables import typical
from valvewise.kb.tables.typical import TYPICAL
from valvewise.sizing import EQUAL_PERCENTAGE, LINEAR, QUICK_OPENING, Curves, Valves
from valvewise.sizing.arrays import Array
from valvewise.sizing.stages import CV_PER_AREA, last_stage_share


class Category(NamedTuple):
    """A column of words: each row holds the index of its label. None stands for "not stated"."""

    codes: Array
    labels: tuple[Any, ...]

    @classmethod
    def of(cls, values: Sequence[Hashable]) -> "Category":
        index = {label: code for code, label in enumerate(dict.fromkeys(values))}
        return cls(np.fromiter(map(index.__getitem__, values), np.intp, len(values))[:, None], tuple(index))

    def mapped(self, function: Callable[[Any], Any], dtype: type = float) -> Array:
        return np.array([function(label) for label in self.labels], dtype=dtype)[self.codes]

    def relabelled(self, function: Callable[[Any], Any]) -> "Category":
        return Category(self.codes, tuple(map(function, self.labels)))

    def taken(self, rows: Array) -> "Category":
        return Category(self.codes[rows], self.labels)

    def at(self, row: int) -> Any:
        return self.labels[self.codes[row, 0]]


class Listing(NamedTuple):
    """An entry with what it belongs to. `unstated` names required figures for which it holds only stand-ins."""

    entry: Entry
    series: Series
    catalog: Catalog
    unstated: frozenset[str] = frozenset()


_NUMBERS = (
    "size", "rated_cv", "stages", "fl", "xt", "fd", "kc", "xfz", "a_eta", "st_p", "rangeability", "bore", "port",
    "stroke", "hole_diameter", "last_stage_area", "last_stage_fl", "last_stage_fd", "price",
)  # fmt: skip
_CODES = dict(zip(Characteristic, (LINEAR, EQUAL_PERCENTAGE, QUICK_OPENING), strict=True))
WORD_COLUMNS = ("characteristic", "trim", "plug", "leakage_class", "seat", "seal", "packing", "currency")
_SERIES_NUMBERS = ("cage", "min_temperature", "max_temperature", "max_pressure", "max_drop", "max_travel")


class ValveTable:
    """Columns of shape (rows, 1), sorted by id so that the catalogs' own order never matters."""

    def __init__(self, listings: Iterable[Listing]) -> None:
        self.listings = sorted(listings, key=lambda listing: (listing.entry.id, listing.catalog.name))
        entries = [listing.entry for listing in self.listings]
        fields = dict(zip(Entry._fields, zip(*entries, strict=True), strict=True)) if entries else {}
        series = Category.of([listing.series for listing in self.listings])
        catalog = Category.of([listing.catalog for listing in self.listings])
        self.columns: dict[str, Any] = {
            **{name: np.array(fields.get(name, ()), dtype=float)[:, None] for name in _NUMBERS},
            **{name: Category.of(fields.get(name, ())) for name in WORD_COLUMNS},
            **{name: series.mapped(lambda each, name=name: getattr(each, name)) for name in _SERIES_NUMBERS},  # type: ignore[misc]
            "style": series.relabelled(lambda each: each.style),
            "maker": series.relabelled(lambda each: each.maker),
            "catalog": catalog.relabelled(lambda each: each.name),
            "provenance": catalog.relabelled(lambda each: each.provenance),
            "build": Category.of([(entry.pressure_classes, entry.body_material) for entry in entries]),
        }
        self.curved = np.array([bool(curve) for curve in fields.get("curve", ())], dtype=bool)[:, None]
        self.unstated = self._unstated()
        self._fill_typical()
        self._curves: dict[tuple[int, float | None], tuple[Array, bool]] = {}

    def __len__(self) -> int:
        return len(self.listings)

    def _unstated(self) -> dict[str, Array]:
        columns = self.columns
        unstated = {name: np.isnan(columns[name]) for name in (*_NUMBERS, *_SERIES_NUMBERS)}
        unstated |= {name: columns[name].mapped(lambda label: label is None, bool) for name in WORD_COLUMNS}
        unstated["pressure_class"] = columns["build"].mapped(lambda build: not build[0], bool)
        unstated["one_pressure_class"] = columns["build"].mapped(lambda build: len(build[0]) != 1, bool)
        unstated["body_material"] = columns["build"].mapped(lambda build: build[1] is None, bool)
        unstated["style"] = np.zeros((len(self), 1), dtype=bool)
        unstated["characteristic"] &= ~self.curved
        unstated["plug"] &= columns["style"].mapped(GLOBES.__contains__, bool)
        for row in np.flatnonzero(self.curved).tolist():
            curve = self.listings[row].entry.curve
            for name in ("fl", "xt", "fd"):
                if unstated[name][row] and (values := [v for point in curve if (v := getattr(point, name))]):
                    columns[name][row], unstated[name][row] = values[-1], False
        for row, listing in enumerate(self.listings):
            for name in listing.unstated:
                unstated[name][row] = True
        # What the noise method needs to know of the jets.
        holes = unstated["hole_diameter"]
        last_stage = unstated["last_stage_area"] | (unstated["last_stage_fd"] & holes)
        unstated["jet"] = np.where(columns["stages"] > 1, last_stage, unstated["fd"] & holes)
        return unstated

    def _fill_typical(self) -> None:
        columns, unstated = self.columns, self.unstated
        style: Category = columns["style"]

        def fill(name: str, values: Array) -> Array:
            columns[name] = np.where(np.isnan(columns[name]), values, columns[name])
            return columns[name]

        def of_style(name: str) -> Array:
            return style.mapped(lambda each: getattr(TYPICAL[each], name))

        trim = columns["trim"] = columns["trim"].relabelled(lambda label: label or Trim.STANDARD)
        self._fill_words("plug", style.relabelled(lambda each: Plug.UNBALANCED if each in GLOBES else None))
        self._fill_words("characteristic", style.relabelled(lambda each: TYPICAL[each].characteristic))
        for row in np.flatnonzero(self.curved).tolist():
            if self.listings[row].entry.characteristic is None:
                labels = columns["characteristic"].labels
                columns["characteristic"].codes[row] = labels.index(_shape_of(self.listings[row].entry))
        stages, rated_cv = fill("stages", 1.0), columns["rated_cv"]
        drilled = columns["drilled"] = trim.mapped(lambda label: label is not Trim.STANDARD)
        balanced = columns["plug"].mapped(lambda plug: plug in (Plug.BALANCED, Plug.PILOT))
        cage = fill("cage", np.maximum(drilled, balanced))
        staged = np.array(typical.STAGED_FACTORS)[np.minimum(stages, len(typical.STAGED_FACTORS)).astype(int) - 1]
        special = (stages > 1) | ((drilled > 0) & style.mapped(GLOBES.__contains__, bool))
        from_xt = np.minimum(np.sqrt(columns["xt"] / typical.XT_PER_FL_SQUARED), 0.99)
        fl = fill("fl", np.where(unstated["xt"], np.where(special, staged[..., 0], of_style("fl")), from_xt))
        usual_xt = np.where(special, staged[..., 1], of_style("xt"))
        fill("xt", np.where(unstated["fl"], usual_xt, typical.XT_PER_FL_SQUARED * fl**2))
        fill("rangeability", typical.RANGEABILITY)
        fill("port", columns["size"] * INCH)
        fill("bore", columns["size"] * INCH)

        hole = fill("hole_diameter", np.where(stages > 1, typical.MULTISTAGE_HOLE, typical.SINGLE_STAGE_HOLE))
        hole_cv = np.pi / 4 * hole**2 * CV_PER_AREA
        fill("fd", np.where(drilled, np.minimum(np.sqrt(hole_cv / rated_cv), 1), of_style("fd")))
        for_gas = trim.mapped(lambda label: label is Trim.LOW_NOISE, bool)
        growth = np.where(for_gas, 1 + typical.LAST_STAGE_GROWTH * (stages - 1), last_stage_share(stages) ** -0.5)
        last_cv = columns["last_stage_cv"] = fill("last_stage_area", growth * rated_cv / CV_PER_AREA) * CV_PER_AREA
        fill("last_stage_fl", trim.mapped(typical.STAGE_FL.__getitem__))
        fill("last_stage_fd", np.minimum(np.sqrt(hole_cv / last_cv), 1))
        ported = (cage > 0) & ~unstated["cage"] | (balanced > 0)
        for name, index in (("a_eta_gas", 0), ("st_p", 1)):
            usual = np.where(ported, typical.PORTED_CAGE_NOISE[index], of_style(name))
            columns[name] = columns["a_eta"] if name == "a_eta_gas" else columns[name]
            fill(name, np.where(drilled, typical.DRILLED_NOISE[index], usual))
        columns["a_eta_liquid"] = np.where(unstated["a_eta"], of_style("a_eta_liquid"), columns["a_eta"])
        columns["characteristic_code"] = columns["characteristic"].mapped(_CODES.get)

    def _fill_words(self, name: str, usual: Category) -> None:
        stated: Category = self.columns[name]
        labels = (*stated.labels, *usual.labels, *(Characteristic if name == "characteristic" else ()))
        silent = stated.mapped(lambda label: label is None, bool)
        self.columns[name] = Category(np.where(silent, usual.codes + len(stated.labels), stated.codes), labels)

    def valves(self, rows: Array, piping: Piping) -> tuple[Valves, Curves | None, Array]:
        """The rows as the equations take them, and for each whether its curve already includes the reducers."""
        curved = np.flatnonzero(self.curved[rows])
        index, installed, curves = np.full((len(rows), 1), -1), np.zeros((len(rows), 1), dtype=bool), None
        if len(curved):
            pipe = piping.inlet if piping.inlet == piping.outlet else None
            found = [self._curve(row, pipe) for row in rows[curved].tolist()]
            stack = np.empty((5, len(found), max(points.shape[1] for points, _ in found)))
            for place, (points, _) in enumerate(found):
                stack[:, place, : points.shape[1]] = points
                stack[:, place, points.shape[1] :] = points[:, -1:]
            curves = Curves(*stack)
            index[curved, 0], installed[curved, 0] = np.arange(len(curved)), [flag for _, flag in found]
        names = {"diameter": "bore", "characteristic": "characteristic_code"}
        fields = (self.columns[names.get(name, name)][rows] for name in Valves._fields[: Valves._fields.index("curve")])
        return Valves(*fields, index), curves, installed  # type: ignore[call-arg]

    def _curve(self, row: int, pipe: float | None) -> tuple[Array, bool]:
        """Travel, Cv, FL, xT and Fd from shut to full travel: the maker's curve for that pipe, or the line-size one."""
        if (row, pipe) not in self._curves:
            entry = self.listings[row].entry
            own = [point for point in entry.curve if pipe and point.pipe_size == pipe]
            nearest = min({point.pipe_size or 0 for point in entry.curve})
            points = own or [point for point in entry.curve if (point.pipe_size or 0) == nearest]
            travel, cv = [point.travel for point in points], [point.cv for point in points]
            if travel[0] > 0:
                travel, cv = [0.0, *travel], [0.0, *cv]
            if travel[-1] < 1 and entry.rated_cv > cv[-1] and not own:
                travel, cv = [*travel, 1.0], [*cv, entry.rated_cv]
            factors = {}
            for name in ("fl", "xt", "fd"):
                stated = [(point.travel, value) for point in points if (value := getattr(point, name))]
                full = float(self.columns[name][row, 0])
                if not stated or (stated[-1][0] < 1 and getattr(entry, name)):
                    stated.append((1.0, full))
                factors[name] = np.interp(travel, *zip(*stated, strict=True))
            if self.unstated["xt"][row, 0] and not self.unstated["fl"][row, 0]:
                factors["xt"] = typical.XT_PER_FL_SQUARED * factors["fl"] ** 2
            self._curves[row, pipe] = np.array([travel, cv, *factors.values()]), bool(own)
        return self._curves[row, pipe]


def _shape_of(entry: Entry) -> Characteristic:
    """The standard characteristic that a curve is most like, judged at half travel."""
    points = [point for point in entry.curve if point.pipe_size == entry.curve[0].pipe_size]
    half = np.interp(0.5, [point.travel for point in points], [point.cv for point in points]) / entry.rated_cv
    if half < 0.33:
        return Characteristic.EQUAL_PERCENTAGE
    return Characteristic.LINEAR if half < 0.62 else Characteristic.QUICK_OPENING


@lru_cache(maxsize=8)
def table_of(catalogs: tuple[Catalog, ...]) -> ValveTable:
    listings = []
    for catalog in catalogs:
        series = {each.name: each for each in catalog.series}
        listings += [Listing(entry, series[entry.series], catalog) for entry in catalog.entries]
    return ValveTable(listings)
