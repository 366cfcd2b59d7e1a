"""Cells that belong to no field: all are carried as notes, some are understood, and some must be asked about."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from valvewise.domain.errors import FieldError
from valvewise.domain.quantities import read_number, read_quantity, split_number
from valvewise.domain.units import ZERO_CELSIUS, Dimension, find_unit, plain
from valvewise.intake.fields.assembly import as_shown
from valvewise.intake.fields.trade_words import is_wanted
from valvewise.intake.layout.cells import Cell
from valvewise.intake.layout.headings import SHARED, UNKNOWN
from valvewise.intake.layout.wording import meaning

# What a data sheet may ask for, or a bid offer, in a column of its own or in passing.
_SPECIALS = {
    "nace": r"nace|mr ?-?01-?(75|03)|iso ?15156|sour service|servicio (amargo|agrio)",
    "low_emission": r"low[ -]e(missions?)?|fugitive|iso ?15848|ta[ -]luft|bajas? emision\w*|emisiones fugitivas",
    "bellows": r"bellows?|fuelle",
    "oxygen_cleaning": r"(oxygen|o2)[ -](clean\w*|service)|clean\w* for oxygen|degreas\w+|desengras\w+|limpieza (para )?oxigeno",
    "jacket": r"jacket\w*|encamisad\w|enchaquetad\w|camisa",
    "liner": r"lined|liner|lining|revestid\w|revestimiento",
    "fire_safe": r"fire[ -]?safe|api ?607|prueba de fuego",
    "stroke_time": r"strok(e|ing) time|tiempo de carrera",
    "handwheel": r"hand ?wheels?|manual override|volante",
    "solenoid": r"solenoide?s?|electrovalvula",
    "limit_switches": r"limit switch(es)?|final(es)? de carrera",
    "position_transmitter": r"position transmitter|transmisor de posicion",
    "travel_stop": r"(travel|limit) stops?|tope (mecanico|de carrera)",
    "area_class": r"atex|iecex|ex ?(d|ia|db)|zon[ea] [012]|explosion[ -]?proof",
}
_SPECIAL = re.compile("|".join(rf"\b(?P<{name}>{pattern})\b" for name, pattern in _SPECIALS.items()))
_DENIED = re.compile(r"\b(no|not|non|none|without|w/o|sin|n/a|exclu\w+|except\w*)\b")
_HEDGED = re.compile(r"\b(option\w*|opcion\w*|extra|adder|if|tb[acd]|hold|available|request|may|by others)\b|\?")
_PROCESS = frozenset(
    {Dimension.PRESSURE, Dimension.TEMPERATURE, Dimension.MASS_FLOW, Dimension.VOLUME_FLOW, Dimension.STANDARD_FLOW,
     Dimension.ACTUAL_FLOW, Dimension.DENSITY, Dimension.KINEMATIC_VISCOSITY, Dimension.DYNAMIC_VISCOSITY,
     Dimension.NOISE}
)  # fmt: skip
_BEARING = frozenset(
    {"pressure", "temperature", "flow", "viscosity", "density", "gravity", "molecular", "drop", "noise", "solids",
     "solidos", "sand", "arena", "particle", "h2s", "co2", "chloride", "chlorides", "cloruros", "ph", "ppm", "flash",
     "flashing", "quality", "min", "max", "normal", "vacuum", "shutoff", "leakage"}
)  # fmt: skip
_BESIDE_THE_POINT = frozenset(
    {"test", "hydro", "bench", "spring", "signal", "senal", "positioner", "gauges", "airset", "set", "actuator",
     "solenoid", "casing", "weight", "voltage", "price", "travel", "speed", "cv", "kv", "ambient", "storage"}
)  # fmt: skip
_FIGURE = re.compile(r"(?<![\w.-])[+−-]?\d+(?:[.,]\d+)* ?(°? ?[^\s\d.,;:)][^\s,;:)]*)")
_PENDING = re.compile(r"tb[acd]|hold|later|pending|pendiente|por (definir|confirmar)|\?+")
# Carbon steel needs no impact test down to this.
_COLD = ZERO_CELSIUS - 29


def specials_in(cell: Cell) -> Iterator[tuple[str, str, bool | None]]:
    """Each special requirement that a cell speaks of: its kind, the words, and whether it says yes. None hedges."""
    label, text = as_shown(cell)
    return iter(_specials(cell.name, label, text))


@lru_cache(maxsize=1024)
def _specials(name: str, label: str, text: str) -> tuple[tuple[str, str, bool | None], ...]:
    in_label = _SPECIAL.search(plain(label))
    kind = name if name in _SPECIALS else in_label.lastgroup if in_label else None
    if kind:
        is_bare = meaning(text) <= {"yes", "y", "si", "x", "required", "included", "incluido", "true"}
        return ((kind, label if is_bare else f"{label} {text}", is_wanted(text)),)
    return tuple(
        (str(found.lastgroup), clause.strip(), None if _HEDGED.search(words) else not _DENIED.search(words))
        for clause in re.split(r"[;,]|\.(?:\s|$)| / ", text)
        for words in [plain(clause)]
        for found in _SPECIAL.finditer(words)
    )


def could_matter(cell: Cell) -> bool:
    """Whether a note holds a figure of the process, which the answer does not allow for."""
    label, text = as_shown(cell)
    if cell.name == "ambient_temperature":
        return _is_cold(text, label)
    if cell.name in ("remarks", "special_requirements"):
        return _has_process_figure(text) and meaning(text).isdisjoint(_BESIDE_THE_POINT)
    return cell.heading.column in (UNKNOWN, SHARED) and _could_matter(label, text)


@lru_cache(maxsize=1024)
def _could_matter(label: str, text: str) -> bool:
    words, digits = meaning(label), split_number(text.lstrip("<>≤≥~ "))[0]
    if not words.isdisjoint(_BESIDE_THE_POINT) or (
        digits and not re.search("[1-9]", text) and "temperature" not in words
    ):
        return False
    units = re.findall(r"[^\s()\[\],]+", label)[1:]
    is_measured = not words.isdisjoint(_BEARING) or any(_is_of_the_process(unit) for unit in units)
    return (is_measured and bool(digits)) or _has_process_figure(text)


def _has_process_figure(text: str) -> bool:
    return any(_is_of_the_process(unit.rstrip(".")) or unit.startswith("ppm") for unit in _FIGURE.findall(text))


def _is_of_the_process(unit: str) -> bool:
    return len(unit) > 1 and any(dimension in _PROCESS for dimension, _, _ in find_unit(unit))


def _is_cold(text: str, label: str) -> bool:
    unit = "degF" if re.search(r"(°|deg|\() ?F\b", f"{label} {text}") else "degC"
    for digits in re.findall(r"(?<![\d])[−-]\d+", text):
        with suppress(FieldError):
            if read_quantity(f"{read_number(digits)} {unit}", Dimension.TEMPERATURE) < _COLD - 0.5:
                return True
    return False


def is_pending(text: str) -> bool:
    """Whether a cell says that its value is still to come."""
    return len(text) < 16 and _PENDING.fullmatch(plain(text).strip(" .()")) is not None
