"""One valve or one actuator of a catalog file, from its cells to a checked record."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from valvewise.catalogs.checks import Fault, actuator_faults, entry_faults, series_faults
from valvewise.catalogs.records import Actuator, Entry, Point, Series
from valvewise.domain import quantities
from valvewise.domain.errors import FieldError, InputError, Problem, not_one_of
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import Reading, Typed, listed, quantity, read_number, read_pressure_classes, read_text
from valvewise.domain.units import ATMOSPHERE, BAR, Dimension
from valvewise.domain.valve import LastStage, Valve
from valvewise.domain.vocabulary import ActuatorType, Ends, Feature, Function, LeakageClass, Phase, squeezed
from valvewise.intake.catalogs.columns import ACTUATOR, ACTUATOR_NAMES, CATALOG_COLUMNS
from valvewise.intake.catalogs.curves import Curve, as_percent, xt_of_cg
from valvewise.intake.catalogs.printed import as_printed
from valvewise.intake.fields.assembly import Assembly
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.tables import Tables

_NAMES = CATALOG_COLUMNS.names_by_path | {"valve.rated_cv": "rated_cv", "classes": "pressure_class"}
_NOT_FIELDS = {"travel", "rotation", "pipe_size", "path", "coefficient", "currency", "provenance", "catalog_description"}  # fmt: skip
_MOTIONS = {"linear": False, "lineal": False, "rotary": True, "rotativo": True, "giratorio": True, "quarterturn": True}


def _read_motion(value: object) -> bool:
    if squeezed(str(value)) not in _MOTIONS:
        choices = ("linear", "rotary")
        raise FieldError(not_one_of(value, choices))
    return _MOTIONS[squeezed(str(value))]


class _Limits(Model):
    name: quantities.Text | None = None
    maker: quantities.Text | None = None
    model: quantities.Text | None = None
    source: quantities.Text | None = None
    cage: quantities.Flag | None = None
    min_temperature: quantities.Temperature | None = None
    max_temperature: quantities.Temperature | None = None
    max_pressure: quantities.PressureDrop | None = None
    max_drop: quantities.PressureDrop | None = None
    max_travel: Annotated[Reading, quantity(Dimension.FRACTION, least=0.1, most=1, example="80 %")] | None = None
    features: Annotated[tuple[Feature, ...], listed(Feature.read)] = ()
    body_materials: Annotated[tuple[str, ...], listed(read_text)] = ()
    ends: Annotated[tuple[Ends, ...], listed(Ends.read)] = ()
    media: Annotated[tuple[Medium, ...], listed(Medium.read)] = ()
    phases: Annotated[tuple[Phase, ...], listed(Phase.read)] = ()
    caveat: quantities.Text | None = None


class _Priced(Model):
    price: quantities.Price | None = None
    lead_weeks: quantities.NonNegative | None = None

    def terms(self) -> dict[str, Any]:
        amount, currency = self.price or (None, None)
        return {"price": amount, "currency": currency, "lead_weeks": self.lead_weeks}


class _ValveRow(_Priced):
    valve: Valve = Field(default_factory=Valve)
    series: _Limits = Field(default_factory=_Limits)
    classes: Annotated[tuple[int, ...], Typed(read_pressure_classes)] = ()
    trim_name: quantities.Text | None = None
    modified: quantities.Flag | None = None
    least_cv: quantities.Positive | None = None
    trim_size: quantities.Size | None = None
    metal_leakage_class: LeakageClass | None = None
    function: Function | None = None
    max_torque: quantities.Torque | None = None
    cg: quantities.Positive | None = None


_Spring = Annotated[
    Reading, quantity(Dimension.FORCE, Dimension.TORQUE, Dimension.PRESSURE, least=-1e-9, example="0.4 bar")
]


class _ActuatorRow(_Priced):
    id: quantities.Text
    type: ActuatorType
    motion: Annotated[bool, Typed(_read_motion)] | None = None
    effective_area: quantities.Area | None = None
    torque_per_bar: quantities.Torque | None = None
    spring_start: _Spring | None = None
    spring_end: _Spring | None = None
    thrust: quantities.Force | None = None
    torque: quantities.Torque | None = None
    max_supply: quantities.PressureDrop | None = None
    max_stroke: quantities.Length | None = None


def is_actuator(record: Record) -> bool:
    return record.get("size") is None and any(cell.name in ACTUATOR_NAMES for cell in record.cells)


def curve_cells(record: Record) -> list[Cell]:
    has_travel = bool(record.get("travel") or record.get("rotation"))
    return [cell for cell in record.cells if cell.heading.column.varies and (has_travel or cell.heading.qualifier)]


def _priced(cell: Cell, record: Record) -> Cell:
    currency = record.text("currency").upper() if cell.name == "price" else ""
    return cell._replace(heading=replace(cell.heading, unit=currency)) if currency else cell


class ValveItem:
    """Gathers the rows of one valve."""

    def __init__(self, tables: Tables, first: Record) -> None:
        self.assembly = Assembly(tables, first, _NAMES)
        self.curve = Curve(self.assembly)
        self.has_own_row = False
        self.warnings: list[Problem] = []
        self._pipe: Cell | None = None

    def add(self, record: Record) -> None:
        self.assembly.check_row(record)
        figures = curve_cells(record)
        self.has_own_row |= not figures
        for cell in record.cells:
            if cell.name not in _NOT_FIELDS and cell.name not in ACTUATOR_NAMES and cell not in figures:
                path = "classes" if cell.name == "pressure_class" else cell.heading.column.path
                self.assembly.put(_priced(cell, record), path)
        if figures:
            # Further rows of one block, as FL under Cv, are for the same pipe.
            is_further = not (record.get("size") or record.get("id")) and record.table is self.assembly.first.table
            self._pipe = record.get("pipe_size") or (self._pipe if is_further and record.get("coefficient") else None)
            self.curve.add(record, figures, self._pipe)

    def finish(self, defaults: dict[str, str]) -> tuple[Entry, Series]:
        """The records, the entry as yet without its series' name and maybe its id; or InputError."""
        data = self.assembly.data
        for path, text in defaults.items():
            block, _, key = path.rpartition(".")
            (data.setdefault(block, {}) if block else data).setdefault(key, text)
        self.warnings += as_printed(data, self.assembly.first)
        limit = data.get("series", {}).get("max_travel", "")
        if limit:
            data["series"]["max_travel"] = as_percent(limit, self.curve.full_rotation)
        try:
            row = _ValveRow.parse(data)
        except InputError as error:
            raise InputError(self.assembly.draft().located([*error.problems, *self._missing()])) from None
        valve = row.valve
        if valve.style is None or valve.size is None or self.assembly.problems:
            raise InputError(self.assembly.draft().located(self._missing()))
        points = self.curve.points(valve.size, valve.style, valve.capacity)
        ends = [point for point in points if point.travel == 1 and point.pipe_size is None]
        end = min(ends, key=lambda point: point.cv, default=Point(1, 0))
        # Each path of a three-way valve has its own factors.
        end = end if len(ends) < 2 else end._replace(fl=None, xt=None, fd=None)
        if not (valve.capacity or end.cv):
            missing = Problem("valve.rated_cv", msg("Give the rated Cv, or a curve that reaches full travel."))
            raise InputError(self.assembly.draft().located([] if self.assembly.problems else [missing]))
        entry = _entry(row, valve.size, valve.capacity or end.cv, end, points)
        series = _series(row.series, valve)
        # Only the curve shows the full rotation, of which a limit in degrees is a share.
        if series.max_travel and (percent := as_percent(limit, self.curve.full_rotation)) != limit:
            series = series._replace(max_travel=read_number(percent) / 100)
        faults = [*entry_faults(entry, valve.style), *series_faults(series)]
        if entry.xt and entry.xt > 1:
            faults.append(Fault("cg", msg("Cg is more than 40 times Cv, which makes xT above 1. Check both.")))
        if problems := self.assembly.draft().located(self._problem(each, end) for each in faults if not each.bearable):
            raise InputError(problems)
        self.warnings += [self._problem(fault, end) for fault in faults]
        return entry, series

    def _missing(self) -> list[Problem]:
        valve = self.assembly.data.get("valve", {})
        messages = {
            "style": msg("The style is missing. Add a column for it, or give --set style=globe (or ball, and so on)."),
            "size": msg("This is missing. Add it."),
        }
        return [Problem(f"valve.{name}", message) for name, message in messages.items() if name not in valve]

    def _problem(self, fault: Fault, end: Point) -> Problem:
        is_from_curve = fault.field == "rated_cv" and not self.assembly.data["valve"].keys() & {"rated_cv", "rated_kv"}
        if point := end if is_from_curve else fault.point:
            cell = self.curve.cell_of(point, fault.field)
            return Problem(cell.name, fault.message, place=cell.named_place)
        name = (
            "rated_kv" if fault.field == "rated_cv" and "rated_cv" not in self.assembly.data["valve"] else fault.field
        )
        return Problem(CATALOG_COLUMNS.columns[name].path, fault.message)


def _plain(value: float | None) -> float | None:
    return None if value is None else float(value)


def _entry(row: _ValveRow, size: float, rated_cv: float, end: Point, points: tuple[Point, ...]) -> Entry:
    valve, last = row.valve, row.valve.last_stage or LastStage()
    same = {name: getattr(valve, name) for name in Entry._fields if name in Valve.model_fields}
    same.update({name: _plain(same[name]) for name in ("bore", "port", "stroke", "hole_diameter")})
    same.update(
        id=valve.id or "",
        size=size,
        rated_cv=rated_cv,
        fl=valve.fl or end.fl,
        xt=valve.xt or end.xt or (row.cg and xt_of_cg(row.cg, rated_cv)),
        fd=valve.fd or end.fd,
        curve=points,
    )
    return Entry(
        series="",
        pressure_classes=row.classes,
        last_stage_area=_plain(last.area),
        last_stage_fl=last.fl,
        last_stage_fd=last.fd,
        max_torque=_plain(row.max_torque),
        **{
            name: getattr(row, name)
            for name in ("trim_name", "modified", "least_cv", "trim_size", "metal_leakage_class", "function")
        },
        **same,
        **row.terms(),
    )


def _series(limits: _Limits, valve: Valve) -> Series:
    assert valve.style
    return Series(
        limits.name or limits.model or "",
        valve.style,
        limits.maker,
        limits.model,
        limits.source,
        limits.cage,
        _plain(limits.min_temperature),
        _plain(limits.max_temperature),
        limits.max_pressure and limits.max_pressure.gauge(ATMOSPHERE),
        _plain(limits.max_drop),
        _plain(limits.max_travel),
        limits.features,
        limits.body_materials,
        limits.ends,
        limits.media,
        limits.phases,
        limits.caveat,
    )


def read_actuator(tables: Tables, record: Record) -> Actuator:
    assembly = Assembly(tables, record, {"type": "actuator_type"})
    assembly.check_row(record)
    paths = {"id": "id", "stroke": "max_stroke", "price": "price", "lead_weeks": "lead_weeks"}
    paths.update({column.name: column.path for column in ACTUATOR}, **({} if record.get("id") else {"model": "id"}))
    for cell in record.cells:
        if cell.name in paths:
            assembly.put(_priced(cell, record), paths[cell.name])
    try:
        row = _ActuatorRow.parse(assembly.data)
    except InputError as error:
        raise InputError(assembly.draft().located(error.problems)) from None
    rotary = bool(row.torque_per_bar or row.torque) if row.motion is None else row.motion
    per_pressure = (row.torque_per_bar and row.torque_per_bar / BAR) if rotary else _plain(row.effective_area)
    faults = []
    springs = []
    for name, spring in (("spring_start", row.spring_start), ("spring_end", row.spring_end)):
        if spring is not None and spring.dimension is (Dimension.FORCE if rotary else Dimension.TORQUE):
            faults.append(
                Fault(name, msg("A linear actuator's spring gives a force, a rotary one's a torque. Check the unit."))
            )
        # A bench set is the air pressure that balances the spring.
        is_bench_set = spring is not None and spring.dimension is Dimension.PRESSURE
        springs.append(None if spring is None else spring * ((per_pressure or 1.0) if is_bench_set else 1.0))
    actuator = Actuator(
        row.id,
        row.type,
        rotary,
        per_pressure,
        springs[0],
        springs[1],
        _plain(row.torque if rotary else row.thrust),
        row.max_supply and row.max_supply.gauge(ATMOSPHERE),
        _plain(row.max_stroke),
        **row.terms(),
    )
    faults += actuator_faults(actuator)
    if problems := assembly.draft().located(Problem(fault.field, fault.message) for fault in faults):
        raise InputError(problems)
    return actuator
