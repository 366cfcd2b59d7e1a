"""A catalog as a file that `read_catalog` reads back whole: CSV, TSV, XLSX, JSON or YAML."""

import csv
import io
import json
from typing import Any

from valvewise.catalogs.records import Actuator, Catalog, Entry, Point, Series
from valvewise.domain.errors import InputError
from valvewise.domain.messages import ENGLISH, Locale, UnitSystem, msg
from valvewise.domain.units import BAR, find_unit
from valvewise.intake.files.numbers import is_ambiguous
from valvewise.intake.files.sheets import csv_bytes, guarded

SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".yaml", ".yml")
# The metric and the US unit of each column that has one.
_UNITS = {
    **dict.fromkeys(["size", "pipe_size", "trim_size", "outlet_size"], ("in", "in")),
    **dict.fromkeys(["bore", "port", "stroke", "hole_diameter", "max_stroke"], ("mm", "in")),
    **dict.fromkeys(["min_temperature", "max_temperature"], ("degC", "degF")),
    **dict.fromkeys(["max_pressure", "max_supply"], ("barg", "psig")),
    **dict.fromkeys(["travel", "max_travel"], ("%", "%")),
    **dict.fromkeys(["torque", "torque_per_bar", "max_torque"], ("N.m", "lbf.in")),
    "max_drop": ("bar", "psi"),
    "last_stage_area": ("mm2", "in2"),
    "effective_area": ("cm2", "in2"),
    "thrust": ("N", "lbf"),
}

Row = dict[str, Any]


def export_catalog(catalog: Catalog, suffix: str, locale: Locale = ENGLISH) -> bytes:
    """The content of a file with that extension, in the locale's units."""
    if (kind := suffix.lower()) not in SUFFIXES:
        raise InputError.of(
            msg(
                "A catalog cannot be written as {suffix}. Use one of: {choices}.",
                suffix=suffix or "?",
                choices=SUFFIXES,
            )
        )
    units = {name: pair[locale.units is UnitSystem.US] for name, pair in _UNITS.items()}
    series = {each.name: each for each in catalog.series}
    valves = [_converted(_valve_row(entry, series[entry.series]), units) for entry in catalog.entries]
    curves = [[_converted(_point_row(point), units) for point in entry.curve] for entry in catalog.entries]
    actuators = [_converted(_actuator_row(actuator, units), units) for actuator in catalog.actuators]
    about = {"provenance": str(catalog.provenance), "catalog_description": catalog.description}
    if kind in (".json", ".yaml", ".yml"):
        return _document(about, valves, curves, actuators, units, as_json=kind == ".json")
    for row in valves[:1] or actuators[:1]:
        row.update({key: text for key, text in about.items() if text})
    points = [{"id": valve["id"], **point} for valve, curve in zip(valves, curves, strict=True) for point in curve]
    if kind == ".xlsx":
        return _workbook({"Valves": valves, "Curves": points, "Actuators": actuators}, units)
    return _delimited([*valves, *points, *actuators], units, "\t" if kind == ".tsv" else ",")


def _valve_row(entry: Entry, series: Series) -> Row:
    row = {"id": entry.id, "series": series.name, "style": series.style, **entry._asdict(), **series._asdict()}
    row["pressure_classes"] = "/".join(map(str, entry.pressure_classes)) or None
    del row["curve"], row["name"]
    row |= {name: ", ".join(value) or None for name, value in row.items() if isinstance(value, tuple)}
    return {"pressure_class" if key == "pressure_classes" else key: value for key, value in row.items()}


def _point_row(point: Point) -> Row:
    return {"pipe_size": point.pipe_size, **point._asdict()}


def _actuator_row(actuator: Actuator, units: dict[str, str]) -> Row:
    output = "torque" if actuator.rotary else "thrust"
    per_pressure = actuator.output_per_pressure
    row: Row = {
        "id": actuator.id,
        "actuator_type": actuator.type,
        "motion": "rotary" if actuator.rotary else "linear",
        "effective_area": None if actuator.rotary else per_pressure,
        "torque_per_bar": per_pressure * BAR if actuator.rotary and per_pressure else None,
        output: actuator.rated_output,
    }
    for name in ("spring_start", "spring_end"):
        if (value := getattr(actuator, name)) is not None:
            row[name] = f"{_digits(_in_unit(value, units[output], output))} {units[output]}"
    return {**row, **{name: getattr(actuator, name) for name in Actuator._fields[-5:]}}


def _in_unit(value: float, unit: str, name: str) -> float:
    converted = value if name.endswith("size") else find_unit(unit)[0][1].from_si(value)
    # Twelve digits drop the noise of the conversion, and keep more than a catalog's hash counts.
    return float(f"{round(converted, 11):.12g}")


def _converted(row: Row, units: dict[str, str]) -> Row:
    converted: Row = {}
    for name, value in row.items():
        if isinstance(value, bool):
            converted[name] = "yes" if value else "no"
        elif isinstance(value, str):
            converted[name] = str(value)
        elif value is not None:
            converted[name] = _in_unit(value, units[name], name) if name in units else value
    return converted


def _digits(number: float) -> str:
    text = repr(float(number)).removesuffix(".0")
    return text + "0" if is_ambiguous(text) else text


def _names(rows: list[Row]) -> list[str]:
    order = ["id", "series", "style", "size", "pressure_class", *Entry._fields, *Series._fields]
    used = dict.fromkeys(name for row in rows for name in row)
    if "travel" in used and "size" not in used:
        order = ["id", "pipe_size", *Point._fields]
    elif "size" not in used:
        order = []
    return list(dict.fromkeys([*(name for name in order if name in used), *used]))


def _heading(name: str, units: dict[str, str]) -> str:
    return f"{name} [{units[name]}]" if name in units else name


def _delimited(rows: list[Row], units: dict[str, str], separator: str) -> bytes:
    names = _names(rows)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerow(_heading(name, units) for name in names)
    for row in rows:
        values = (row.get(name, "") for name in names)
        writer.writerow(guarded(value) if isinstance(value, str) else _digits(value) for value in values)
    return csv_bytes(text.getvalue())


def _workbook(sheets: dict[str, list[Row]], units: dict[str, str]) -> bytes:
    from valvewise.intake.blanks.workbook import Book

    with Book() as book:
        for title, rows in sheets.items():
            if names := _names(rows):
                sheet = book.add_sheet(title, [_heading(name, units) for name in names])
                sheet.set_column(0, 0, min(60, max(len(row["id"]) for row in rows) + 2))
                for index, row in enumerate(rows, 1):
                    sheet.write_row(index, 0, [row.get(name) for name in names])
    return book.content


def _document(
    about: Row,
    valves: list[Row],
    curves: list[list[Row]],
    actuators: list[Row],
    units: dict[str, str],
    *,
    as_json: bool,
) -> bytes:
    def with_units(row: Row) -> Row:
        return {name: f"{_digits(value)} {units[name]}" if name in units else value for name, value in row.items()}

    def line(row: Row) -> str:
        if as_json:
            return json.dumps(row, ensure_ascii=False)
        return "{" + ", ".join(f"{name}: {value_text(value)}" for name, value in row.items()) + "}"

    def value_text(value: Any) -> str:
        if isinstance(value, list):
            return "[\n      " + ",\n      ".join(map(line, value)) + "]"
        return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else _digits(value)

    lists = {
        "valves": [
            line({**with_units(valve), **({"curve": [with_units(point) for point in curve]} if curve else {})})
            for valve, curve in zip(valves, curves, strict=True)
        ],
        "actuators": [line(with_units(actuator)) for actuator in actuators],
    }
    if as_json:
        parts = [f'"{key}": {value_text(text)}' for key, text in about.items()]
        parts += [f'"{key}": [\n  ' + ",\n  ".join(lines) + "\n]" for key, lines in lists.items() if lines]
        return ("{\n" + ",\n".join(parts) + "\n}\n").encode()
    parts = [f"{key}: {value_text(text)}" for key, text in about.items()]
    parts += [f"{key}:\n  - " + "\n  - ".join(lines) for key, lines in lists.items() if lines]
    return ("\n".join(parts) + "\n").encode()
