"""Catalog entries as columns, with typical values where an entry is silent."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from valvewise.catalogs.records import Catalog, Entry, Series
from valvewise.domain.line.piping import Piping
from valvewise.domain.units import INCH, plain
from valvewise.domain.vocabulary import GLOBES, Characteristic, Feature, Plug, Trim
from valvewise.kb.columns.curves import CurveShelf, Factors, characterised_curve, published_curve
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
        return np.array(list(map(function, self.labels)), dtype=dtype).take(self.codes)

    def relabelled(self, function: Callable[[Any], Any]) -> "Category":
        return Category(self.codes, tuple(map(function, self.labels)))

    def merged(self) -> "Category":
        """The same column with each label once, so that a function of it is called less often."""
        distinct = Category.of(self.labels)
        return Category(distinct.codes[:, 0].take(self.codes), distinct.labels)

    def taken(self, rows: Array) -> "Category":
        return Category(self.codes.take(rows, 0), self.labels)

    def at(self, row: int) -> Any:
        return self.labels[self.codes[row, 0]]


class Listing(NamedTuple):
    """An entry with what it belongs to. `unstated` names required figures for which it holds only stand-ins."""

    entry: Entry
    series: Series
    catalog: Catalog
    unstated: frozenset[str] = frozenset()
    match: "Match | None" = None

    @property
    def least_cv(self) -> float:
        return self.entry.rated_cv / (self.entry.rangeability or typical.RANGEABILITY)


class Match(NamedTuple):
    """What a catalog says of the model that a bid names: the figures `taken` from it, and those that it contradicts."""

    product: str
    source: str
    taken: tuple[str, ...] = ()
    conflicts: tuple[tuple[str, Any, tuple[Any, ...]], ...] = ()  # the field, the bid's value, the catalog's


_NUMBERS = (
    "size", "rated_cv", "stages", "fl", "xt", "fd", "kc", "xfz", "a_eta", "st_p", "rangeability", "bore", "port",
    "stroke", "hole_diameter", "last_stage_area", "last_stage_fl", "last_stage_fd", "price", "least_cv", "outlet_size",
    "staged_cv", "max_torque",
)  # fmt: skip
_CODES = dict(zip(Characteristic, (LINEAR, EQUAL_PERCENTAGE, QUICK_OPENING), strict=True))
WORD_COLUMNS = ("characteristic", "trim", "plug", "leakage_class", "seat", "seal", "packing", "currency", "flow_direction",
                "metal_leakage_class", "function")  # fmt: skip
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
            **{each.value: series.mapped(lambda own, each=each: each in own.features) for each in Feature},  # type: ignore[misc]
            "series": series,
            "style": series.relabelled(lambda each: each.style),
            "maker": series.relabelled(lambda each: each.maker),
            "catalog": catalog.relabelled(lambda each: each.name),
            "provenance": catalog.relabelled(lambda each: each.provenance),
            "build": Category.of([(entry.pressure_classes, entry.body_material) for entry in entries]),
        }
        self.curved = np.array([bool(curve) for curve in fields.get("curve", ())], dtype=bool)[:, None]
        self.unstated = self._unstated()
        self._fill_typical()
        self.curved = self.curved | ~self.unstated["staged_cv"]
        for name in ("style", "maker", "plug", "characteristic", "flow_direction"):
            self.columns[name] = self.columns[name].merged()
        kinds, codes = np.unique(np.hstack([self.columns[each] for each in Feature]) > 0, axis=0, return_inverse=True)
        self.columns["features"] = Category(
            codes.reshape(-1, 1), tuple(tuple(compress(Feature, kind)) for kind in kinds)
        )
        by_pipe = [bool(curve) and any(point.pipe_size for point in curve) for curve in fields.get("curve", ())]
        self._curves = CurveShelf(np.array(by_pipe, dtype=bool))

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
        unstated["rangeability"] &= unstated["least_cv"]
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
        columns["characterised"] = np.maximum(columns["characterised"], ~unstated["staged_cv"])
        columns["expanded_outlet"] = (fill("outlet_size", columns["size"]) > columns["size"]) * 1.0
        special_trim = trim.mapped(lambda label: label is not Trim.STANDARD)
        drilled = columns["drilled"] = special_trim * (1 - columns["large_passage"])
        balanced = columns["plug"].mapped(lambda plug: plug in (Plug.BALANCED, Plug.PILOT))
        cage = fill("cage", np.maximum(drilled, balanced) * (1 - columns["large_passage"]))
        ported = (cage > 0) & ~unstated["cage"] | (balanced > 0)
        plain = self._plain_factors(ported)
        staged = np.array(typical.STAGED_FACTORS)[np.minimum(stages, len(typical.STAGED_FACTORS)).astype(int) - 1]
        special = (stages > 1) | ((special_trim > 0) & style.mapped(GLOBES.__contains__, bool))
        from_xt = np.minimum(np.sqrt(columns["xt"] / typical.XT_PER_FL_SQUARED), 0.99)
        fl = fill("fl", np.where(unstated["xt"], np.where(special, staged[..., 0], plain[..., 0]), from_xt))
        usual_xt = np.where(special, staged[..., 1], plain[..., 1])
        fill("xt", np.where(unstated["fl"], usual_xt, typical.XT_PER_FL_SQUARED * fl**2))
        fill(
            "rangeability",
            np.where(self.curved & ~unstated["least_cv"], rated_cv / columns["least_cv"], typical.RANGEABILITY),
        )
        fill("least_cv", rated_cv / columns["rangeability"])
        fill("port", columns["size"] * INCH)
        fill("bore", columns["size"] * INCH)

        hole = fill("hole_diameter", np.where(stages > 1, typical.MULTISTAGE_HOLE, typical.SINGLE_STAGE_HOLE))
        hole_cv = np.pi / 4 * hole**2 * CV_PER_AREA
        fill("fd", np.where(drilled, np.minimum(np.sqrt(hole_cv / rated_cv), 1), plain[..., 2]))
        for_gas = trim.mapped(lambda label: label is Trim.LOW_NOISE, bool)
        growth = np.where(for_gas, 1 + typical.LAST_STAGE_GROWTH * (stages - 1), last_stage_share(stages) ** -0.5)
        last_cv = columns["last_stage_cv"] = fill("last_stage_area", growth * rated_cv / CV_PER_AREA) * CV_PER_AREA
        fill("last_stage_fl", trim.mapped(typical.STAGE_FL.__getitem__))
        fill(
            "last_stage_fd",
            np.where(columns["large_passage"], columns["fd"], np.minimum(np.sqrt(hole_cv / last_cv), 1)),
        )
        for name, index in (("a_eta_gas", 0), ("st_p", 1)):
            usual = np.where(ported, typical.PORTED_CAGE_NOISE[index], of_style(name))
            columns[name] = columns["a_eta"] if name == "a_eta_gas" else columns[name]
            fill(name, np.where(drilled, typical.DRILLED_NOISE[index], usual))
        columns["a_eta_liquid"] = np.where(unstated["a_eta"], of_style("a_eta_liquid"), columns["a_eta"])
        columns["characteristic_code"] = columns["characteristic"].mapped(_CODES.get)

    def _plain_factors(self, caged: Array) -> Array:
        """Typical FL, xT and Fd of a standard trim, on a last axis, for the direction in which each entry is piped."""
        columns = self.columns
        words = [columns[name] for name in ("style", "trim", "flow_direction")]
        codes = np.ravel_multi_index(
            (*(each.codes for each in words), caged.astype(int)), (*(max(len(each.labels), 1) for each in words), 2)
        )
        _, first, kinds = np.unique(codes, return_index=True, return_inverse=True)
        directions, factors = [], []
        for row in first.tolist():
            style, trim, stated = (each.at(row) for each in words)
            directions.append(stated or typical.usual_direction(style, trim, caged=bool(caged[row, 0])))
            factors.append(typical.plain_factors(style, directions[-1], caged=bool(caged[row, 0])))
        kinds = kinds.reshape(-1, 1)
        columns["flow_direction"] = Category(kinds, tuple(directions))
        return np.array(factors).reshape(-1, 3)[kinds]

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
            curves, index[curved, 0], installed[curved, 0] = self._curves.of(rows[curved], pipe, self._curve)
        names = {"diameter": "bore", "characteristic": "characteristic_code"}
        fields = (
            self.columns[names.get(name, name)].take(rows, 0)
            for name in Valves._fields[: Valves._fields.index("curve")]
        )
        return Valves(*fields, curve=index, staged_cv=self.columns["staged_cv"][rows]), curves, installed  # type: ignore[misc]

    def _curve(self, row: int, pipe: float | None) -> tuple[Array, bool]:
        """The maker's curve for that pipe and True, or else the line-size one and False."""
        entry = self.listings[row].entry
        full = Factors(*(float(self.columns[name][row, 0]) for name in Factors._fields))
        if entry.curve:
            xt_from_fl = self.unstated["xt"][row, 0] and not self.unstated["fl"][row, 0]
            return published_curve(entry, pipe, full, xt_from_fl=xt_from_fl)
        names = ("characteristic_code", "rangeability", "last_stage_cv", "last_stage_fl")
        return characterised_curve(entry, full, *(float(self.columns[name][row, 0]) for name in names)), False


def _shape_of(entry: Entry) -> Characteristic:
    """The standard characteristic that a curve is most like, judged at half travel."""
    points = [point for point in entry.curve if point.pipe_size == entry.curve[0].pipe_size and not point.path]
    half = np.interp(0.5, [point.travel for point in points], [point.cv for point in points]) / entry.rated_cv
    if half < 0.33:
        return Characteristic.EQUAL_PERCENTAGE
    return Characteristic.LINEAR if half < 0.62 else Characteristic.QUICK_OPENING


def is_approved(maker: str | None, approved: tuple[str, ...]) -> bool:
    """`Spirax` approves Spirax Sarco, and `Emerson (Fisher)` Fisher."""
    if not (maker and approved):
        return True
    own = set(re.findall(r"\w+", plain(maker)))
    names = (set(re.findall(r"\w+", plain(name))) for name in approved)
    return any(words and (words <= own or own <= words) for words in names)


@lru_cache(maxsize=8)
def table_of(catalogs: tuple[Catalog, ...], makers: tuple[str, ...] = ()) -> ValveTable:
    """With `makers`, the entries that name another maker are left out."""
    listings = []
    for catalog in catalogs:
        series = {each.name: each for each in catalog.series if is_approved(each.maker, makers)}
        listings += [
            Listing(entry, series[entry.series], catalog) for entry in catalog.entries if entry.series in series
        ]
    return ValveTable(listings)
