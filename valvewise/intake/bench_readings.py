"""Bench readings: a table of flow against head loss or pressure drop, for one valve or several."""

from typing import NamedTuple

from valvewise.domain.bench import BenchReading
from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.quantities import Reading, read_quantity, read_text
from valvewise.domain.units import GRAVITY, Dimension
from valvewise.intake.files.sources import NO_OPTIONS, File, ReadOptions, Source
from valvewise.intake.layout.cells import Record
from valvewise.intake.layout.headings import Column, Holds, Vocabulary
from valvewise.intake.layout.tables import Tables

_FLOWS, _LOSSES = (Dimension.VOLUME_FLOW, Dimension.MASS_FLOW), (Dimension.LENGTH, Dimension.PRESSURE)
_NAMES = {"flow": msg("Flow"), "head_loss": msg("Head loss")}
_COLUMNS = Vocabulary(
    (
        Column("valve", "valve", "válvula, tag, name, nombre"),
        Column("flow", "flow", "caudal, flujo, q, flow rate", Holds.QUANTITY, _FLOWS),
        Column(
            "head_loss",
            "head_loss",
            "pérdida de carga, pérdida, head, h, hl, pressure drop, dp, delta p, presión diferencial, caída de presión",
            Holds.QUANTITY,
            _LOSSES,
        ),
    ),
    anchors=("flow",),
    essential=("flow",),
    has_forms=False,
)


class BenchFile(NamedTuple):
    """`used_density` says that a mass flow or a pressure had to be converted."""

    readings: tuple[BenchReading, ...]
    used_density: bool
    warnings: tuple[Problem, ...]


def read_bench(source: Source, density: float, options: ReadOptions = NO_OPTIONS) -> BenchFile:
    """A valve's name may stand on its first row alone. With no names, the file is one valve's."""
    file, problems = File(source), list[Problem]()
    tables = Tables(file, options, _COLUMNS)

    def figure(record: Record, name: str, dimensions: tuple[Dimension, ...]) -> Reading | None:
        cell = record.get(name)
        try:
            if cell is None:
                raise FieldError(msg("This is missing. Add it."))
            reading = read_quantity(tables.values.of(cell), *dimensions)
            if reading < 0:
                raise FieldError(msg("{value} is too small. Give at least {least}.", value=reading.text, least=0))
        except FieldError as error:
            place = cell.named_place if cell else record.place.filled(heading=_NAMES[name])
            problems.append(Problem(name, error.message, file.name, place))
            return None
        return reading

    readings, valve, used_density = [], read_text(file.stem), False
    for record in tables.records:
        valve = read_text(record.text("valve")) or valve
        if record.fault:
            problems.append(Problem("", record.fault, file.name, record.place))
        flow, loss = figure(record, "flow", _FLOWS), figure(record, "head_loss", _LOSSES)
        if flow and loss is not None:
            by_mass, by_pressure = flow.dimension is Dimension.MASS_FLOW, loss.dimension is Dimension.PRESSURE
            used_density |= by_mass or by_pressure
            readings.append(
                BenchReading(
                    valve, flow / (density if by_mass else 1), loss / (density * GRAVITY if by_pressure else 1)
                )
            )
    lossless = {reading.valve for reading in readings} - {reading.valve for reading in readings if reading.head_loss}
    if not problems and (lossless or not readings):
        problems.append(
            Problem(
                min(lossless, default=""), msg("There is no reading with both a flow and a loss. Add some."), file.name
            )
        )
    if problems:
        raise InputError([*problems[:50], *file.warnings])
    return BenchFile(tuple(readings), used_density, tuple(file.warnings))
