"""The built-in catalogs of makers' products, from data/makers.yaml and the tables that it names."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import resources
from typing import Any

from ruamel.yaml import YAML

from valvewise.catalogs.records import Catalog, Entry, Point, Series
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import msg
from valvewise.domain.pressure_classes import written
from valvewise.domain.quantities import read_pressure_classes, read_size
from valvewise.domain.tables import data_rows
from valvewise.domain.units import BAR, INCH, KV_PER_CV, ZERO_CELSIUS
from valvewise.domain.vocabulary import (
    ROTARY,
    Characteristic,
    Direction,
    Ends,
    Feature,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Provenance,
    Seal,
    Seat,
    Style,
    Trim,
)

_DESCRIPTIONS = {
    "Fisher": msg(
        "Fisher globe, angle, three-way and rotary valves, from its Catalog 12 at second hand. Confirm them with the maker, to whom valvewise has no tie"
    ),
    "Danfoss": msg(
        "Danfoss valves for heating and cooling circuits, from copies of its data sheets. Confirm them with the maker, to whom valvewise has no tie"
    ),
    "Siemens": msg(
        "Siemens valves for heating and cooling circuits, from copies of its data sheets. Confirm them with the maker, to whom valvewise has no tie"
    ),
}
_Facts = dict[str, Any]


def makers() -> tuple[Catalog, ...]:
    text = resources.files(__package__).joinpath("data", "makers.yaml").read_text(encoding="utf-8")
    return tuple(_catalog(maker, about) for maker, about in YAML(typ="safe").load(text).items())


def _catalog(maker: str, about: _Facts) -> Catalog:
    found = list(_tabulated(maker, about) if "tables" in about else _by_kvs(maker, about))
    entries = _told_apart([entry for entry, _ in found], lambda entry: f"cl{written(entry.pressure_classes[0])}")
    entries = _told_apart(entries, lambda entry: f"stroke{(entry.stroke or 0) / INCH:g}")
    series = tuple(dict.fromkeys(series for _, series in found))
    return Catalog(maker.lower(), Provenance.PUBLISHED, _DESCRIPTIONS[maker].template, series, tuple(entries))


def _told_apart(entries: list[Entry], mark: Callable[[Entry], str]) -> list[Entry]:
    """Two tables of one model can share a size and a Cv. Their ids take the mark, if it differs."""
    shared = {id for id, count in Counter(entry.id for entry in entries).items() if count > 1}
    differing = {id for id in shared if len({mark(entry) for entry in entries if entry.id == id}) > 1}
    return [entry._replace(id=_slug(entry.id, mark(entry))) if entry.id in differing else entry for entry in entries]


def _slug(*words: object) -> str:
    return re.sub(r"[^a-z0-9.]+", "-", "-".join(str(word) for word in words if word).lower()).strip("-")


def _series(maker: str, model: str, name: str, facts: _Facts, source: str) -> Series:
    return Series(
        name,
        Style(facts["style"]),
        maker,
        facts.get("sold_as", model),
        source,
        facts.get("cage", facts["style"] == "three_way" and "kvs" not in facts),
        facts["coldest"] + ZERO_CELSIUS if "coldest" in facts else None,
        facts["hottest"] + ZERO_CELSIUS if "hottest" in facts else None,
        max_drop=facts["drop"] * BAR if "drop" in facts else None,
        features=(Feature.MOTORISED,) if "kvs" in facts else (),
        body_materials=tuple(facts.get("bodies", ())),
        ends=(Ends(facts["ends"]),) if "ends" in facts else (),
        media=tuple(map(Medium, facts.get("media", ()))),
        phases=tuple(map(Phase, facts.get("phases", ()))),
        caveat=" ".join(filter(None, (facts.get("caveat"), facts.get("note")))) or None,
    )


def _entry(series: Series, facts: _Facts, id: str, size: float, cv: float, shape: str, **fields: Any) -> Entry:
    characteristic = Characteristic.meant_by(shape.removeprefix("modified "))
    equal = characteristic is Characteristic.EQUAL_PERCENTAGE
    port = (fields.get("port") or 0) / INCH
    by_port = next((each for most, each in facts.get("leakage_by_port", {}).items() if port <= most + 1e-6), None)
    tightest = LeakageClass.meant_by(facts.get("leakage", by_port))
    return Entry(
        id,
        series.name,
        size,
        cv,
        characteristic,
        Trim(facts.get("kind", "standard")),
        facts.get("stages", 1),
        Plug.meant_by(facts.get("plug")),
        rangeability=facts.get("equal_rangeability") if equal else None,
        leakage_class=tightest,
        metal_leakage_class=min(filter(None, (tightest, LeakageClass.meant_by(facts.get("metal")))), default=None,
                                key=lambda each: each.tightness),
        seat=Seat.meant_by(facts.get("seat")),
        seal=Seal.meant_by(facts.get("seal")),
        modified=shape.startswith("modified") or None,
        **fields,
    )  # fmt: skip


def _by_kvs(maker: str, about: _Facts) -> Iterator[tuple[Entry, Series]]:
    for model, facts in about["models"].items():
        series, shapes = _series(maker, model, model, facts, facts["document"]), facts.get("characteristics", [""])
        classes = read_pressure_classes(facts["classes"])
        for dn, capacities in facts["kvs"].items():
            for kvs, shape in ((kvs, shape) for kvs in capacities for shape in shapes):
                id = _slug(maker, model.replace(" ", ""), f"dn{dn}", f"kvs{kvs}", len(shapes) > 1 and shape)
                size, cv = read_size(f"DN{dn}"), float(f"{kvs / KV_PER_CV:.4g}")
                yield _entry(series, facts, id, size, cv, shape, pressure_classes=classes), series


def _points(row: dict[str, str], steps: int) -> tuple[Point, ...]:
    columns = [
        [None if figure == "-" else float(figure) for figure in ["-"] * (steps - len(figures)) + figures]
        for figures in (row[name].split() for name in ("cv", "fl", "xt", "fd"))
    ]
    return tuple(
        Point(step / steps, cv, fl, xt, fd, path=int(row["path"]) if row["path"] else None)
        for step, (cv, fl, xt, fd) in enumerate(zip(*columns, strict=True), 1)
        if cv is not None
    )


def _tabulated(maker: str, about: _Facts) -> Iterator[tuple[Entry, Series]]:
    rows = [row for table in about["tables"] for row in data_rows("valvewise.catalogs", f"{table}.csv")]
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        paths = [row, following] if following and following["path"] else [row]
        for model in () if row["path"] else row["models"].split():
            own, trim = about["models"][model], about["trims"].get(row["trim"], {})
            facts = own | trim | {"note": " ".join(filter(None, (own.get("note"), trim.get("note"))))}
            name = " ".join(filter(None, (model, row["trim"] if "kind" in trim else trim.get("series"))))
            series = _series(maker, model, name, facts, f"{about['document']}, pages {own['pages']}")
            for sizes in row["sizes"].split():
                yield _from_table(series, facts, paths, sizes), series


def _from_table(series: Series, facts: _Facts, paths: list[dict[str, str]], sizes: str) -> Entry:
    row, steps = paths[0], 9 if series.style in ROTARY else 10
    curves = [_points(path, steps) for path in paths]
    end = min((curve[-1] for curve in curves), key=lambda point: point.cv)
    size, _, trim_size = sizes.partition("x")
    trim, variants = "" if facts.get("unnamed") else row["trim"], list(filter(None, row["variant"].split("; ")))
    # A level or a count of flutes belongs to the trim's name; the rest describes the body.
    if trim and variants and re.match(r"[A-D]?\d", variants[0]):
        trim = f"{trim} {variants.pop(0)}"
    function = Function.meant_by(row["flow"])
    words = (trim.replace(" Trim", ""), f"{sizes}in", f"cv{end.cv:g}", row["characteristic"], function)
    return _entry(
        series,
        facts,
        _slug(series.maker, series.name.split()[0], facts.get("series") == "balanced" and "balanced", *words),
        float(size),
        end.cv,
        row["characteristic"],
        pressure_classes=read_pressure_classes(row["classes"]) if row["classes"] else (),
        # A three-way valve's factors are on its two curves.
        **({} if function else {"fl": end.fl, "xt": end.xt, "fd": end.fd}),
        port=float(row["port"]) * INCH if row["port"] else None,
        stroke=float(row["stroke"]) * INCH if row["stroke"] else None,
        curve=tuple(point for curve in curves for point in curve),
        trim_name=", ".join(filter(None, (trim, *(each for each in variants if each != "restricted")))) or None,
        flow_direction=Direction.meant_by(row["flow"]),
        least_cv=float(row["least_cv"]) if row["least_cv"] else None,
        trim_size=float(trim_size) if trim_size else None,
        function=function,
    )
