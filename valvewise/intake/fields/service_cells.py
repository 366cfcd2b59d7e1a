"""A service's cells that mean something else than their heading alone says: at shut-off, as a demand, as offered."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from valvewise.domain.applications import Application
from valvewise.domain.errors import FieldError
from valvewise.domain.line.piping import SCHEDULES, bore_and_wall
from valvewise.domain.materials import trim_meant_by
from valvewise.domain.quantities import read_quantity, read_size
from valvewise.domain.units import ATMOSPHERE, BAR, Dimension, find_unit, plain
from valvewise.domain.vocabulary import Phase, squeezed
from valvewise.intake.fields.assembly import as_shown
from valvewise.intake.fields.columns import DEMANDS, SERVICE_COLUMNS
from valvewise.intake.fields.trade import meant_by
from valvewise.intake.fields.trade_words import term_in
from valvewise.intake.fields.whose import with_boxes_settled
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.form_heads import SHUTOFF
from valvewise.intake.layout.headings import CARRIED, NOTES, OFFERED, SPECIFIED, UNKNOWN, Column
from valvewise.intake.layout.wording import meaning

_SHUTOFF_P2 = replace(SERVICE_COLUMNS.columns["shutoff_p1"], name="shutoff_p2", path="shutoff.p2")
# Columns of a form's process data that are no operating case, and what their figures are.
_NO_CASES: dict[str, dict[str, Column]] = {
    SHUTOFF: {
        "p1": SERVICE_COLUMNS.columns["shutoff_p1"],
        "p2": _SHUTOFF_P2,
        "pressure_drop": SERVICE_COLUMNS.columns["shutoff_pressure_drop"],
    },
    "design": {
        "p1": SERVICE_COLUMNS.columns["design_pressure"],
        "temperature": SERVICE_COLUMNS.columns["design_temperature"],
    },
}
_GASES = frozenset({"gas", "steam", "vapor", "air"})


def tidied(records: list[Record]) -> list[Record]:
    """One tag's records, with each cell under the field that it is for."""
    is_gas = any(cell.heading.parts for record in records for cell in record.notes) and _is_gas(records)
    records = [with_boxes_settled(record, SERVICE_COLUMNS, is_gas=is_gas) for record in records]
    cells = [cell for record in records for cell in record.cells]
    stated = {cell.name for cell in cells if cell.heading.column.path.startswith("valve.")}
    has_valve = bool(stated & {"rated_cv", "rated_kv", "valve_id"}) or {"size", "style"} <= stated
    is_plain = (has_valve or not stated) and not any(cell.heading.side or cell.heading.qualifier for cell in cells)
    if is_plain and not any(_no_case(record.text("case")) for record in records):
        return records
    sides = {(cell.name, cell.heading.side) for cell in cells}
    tidy = []
    for record in records:
        meant = [_as_meant(cell, sides, has_valve=has_valve) for cell in _outside_the_cases(record)]
        notes = [*record.notes, *(cell for cell in meant if cell.heading.column.path == NOTES)]
        tidy.append(record._replace(cells=[cell for cell in meant if cell.heading.column.path != NOTES], notes=notes))
    return tidy


def _is_gas(records: list[Record]) -> bool:
    cells = [cell for record in records for cell in record.cells]
    for cell in cells:
        if cell.name == "phase":
            return term_in(Phase, cell.text) in (Phase.GAS, Phase.STEAM) or "vapo" in plain(cell.text)
    units = (unit for cell in cells if cell.name == "flow" for unit in find_unit(cell.heading.unit))
    is_named = any(
        cell.name == "fluid" and meaning(cell.text) & _GASES and "oil" not in meaning(cell.text) for cell in cells
    )
    return is_named or any(dimension is Dimension.STANDARD_FLOW for dimension, _, _ in units)


def _under(cell: Cell, column: Column) -> Cell:
    return cell._replace(heading=replace(cell.heading, column=column, qualifier=""))


def _no_case(name: str) -> str:
    words = meaning(name)
    return min(words) if len(words) == 1 and min(words) in _NO_CASES else ""


def _outside_the_cases(record: Record) -> Iterator[Cell]:
    """A column or a row for shut-off is no case, nor one for the design unless it has a flow."""
    row = record.text("case")
    flowing = {cell.heading.qualifier or row for cell in record.cells if cell.name == "flow" and cell.text != "0"}
    for cell in record.cells:
        case = cell.heading.qualifier or row
        kind = _no_case(case) if cell.heading.column.varies or cell.name == "case" else ""
        if not kind or (case in flowing and kind != SHUTOFF):
            yield cell
        elif cell.name in _NO_CASES[kind]:
            yield _under(cell, _NO_CASES[kind][cell.name])
        elif cell.name != "case" and cell.text != "0":
            column = UNKNOWN if cell.name == "flow" else CARRIED
            yield _under(cell._replace(heading=replace(cell.heading, text=f"{as_shown(cell)[0]}, {case}")), column)


def _carried(cell: Cell) -> Cell:
    text = ", ".join(filter(None, (as_shown(cell)[0], cell.heading.side)))
    return _under(cell._replace(heading=replace(cell.heading, text=text)), CARRIED)


def _as_meant(cell: Cell, sides: set[tuple[str, str]], *, has_valve: bool) -> Cell:
    """The valve is the one offered, and all else is as specified. With no valve, its class and materials are demands."""
    side, name = cell.heading.side, cell.name
    if not cell.heading.column.path.startswith("valve."):
        is_a_demand = cell.heading.column.path.startswith(("design", "shutoff", "noise")) or (name, SPECIFIED) in sides
        return _carried(cell) if side == OFFERED and is_a_demand and name != "tag" else cell
    if name in DEMANDS and (side == SPECIFIED or not has_valve) and (DEMANDS[name], "") not in sides:
        return _under(cell, SERVICE_COLUMNS.columns[DEMANDS[name]])
    return _carried(cell) if not has_valve or (side == SPECIFIED and (name, OFFERED) in sides) else cell


def complete(data: dict[str, Any]) -> None:
    """Work in the figures that a form has and a service does not: the outlet at shut-off, the inlet's schedule."""
    _application(data)
    if by_mass := data["fluid"].pop("composition_by_mass", None):
        data["fluid"].update(composition=by_mass, composition_basis="mass")
    if (trim := data.get("design", {}).get("trim_material")) and not trim_meant_by(trim):
        data.setdefault("unread", []).append({"label": "Trim", "text": data["design"].pop("trim_material")})
    gas = data["fluid"].get("gas", {})
    if "composition" in gas and Phase.meant_by(data["fluid"].get("phase")) is not Phase.TWO_PHASE:
        data["fluid"].setdefault("composition", gas.pop("composition"))
    _shutoff(data.get("shutoff", {}))
    _inlet_schedule(data["pipe"])


def _application(data: dict[str, Any]) -> None:
    """People also describe the service under this heading, in words of their own."""
    text = data.get("application")
    if text and Application.meant_by(text) is None:
        del data["application"]
        if data.setdefault("description", text) != text:
            data.setdefault("notes", {})["Application"] = text


def _shutoff(shutoff: dict[str, Any]) -> None:
    """Without p2, or with one that cannot be read, the outlet is taken as vented: the safe side."""
    p2 = shutoff.pop("p2", None)
    with suppress(FieldError, KeyError):
        if p2:
            inlet, outlet = (read_quantity(each, Dimension.PRESSURE) for each in (shutoff["p1"], p2))
            drop = inlet.gauge(ATMOSPHERE) - outlet.gauge(ATMOSPHERE)
            shutoff.setdefault("pressure_drop", f"{drop / BAR:.6g} bar")


def _inlet_schedule(pipe: dict[str, Any]) -> None:
    """The schedule is the outlet's, whose wall lets the noise out. Another one at the inlet gives its bore."""
    text = pipe.pop("inlet_schedule", None)
    if text is None or pipe.setdefault("schedule", text) == text:
        return
    schedule = meant_by("schedule", text).get("", squeezed(text).upper())
    with suppress(FieldError, KeyError):
        size = read_size(meant_by("pipe.inlet", pipe["inlet"]).get("", pipe["inlet"]))
        if schedule in SCHEDULES and (found := bore_and_wall(size, schedule)):
            pipe.setdefault("inlet_bore", f"{found[0] * 1e3:.6g} mm")
