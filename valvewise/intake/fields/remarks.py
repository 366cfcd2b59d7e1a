"""Cells that belong to no field: all are carried as notes, some are understood, and some must be asked about."""

import re
from contextlib import suppress
from functools import lru_cache

from valvewise.domain.errors import FieldError
from valvewise.domain.paperwork import Accessory
from valvewise.domain.quantities import read_number, read_quantity, split_number
from valvewise.domain.special import Requirement, grants
from valvewise.domain.units import ZERO_CELSIUS, Dimension, find_unit, plain
from valvewise.intake.fields.assembly import as_shown
from valvewise.intake.fields.trade_words import is_wanted
from valvewise.intake.layout.cells import Cell
from valvewise.intake.layout.headings import NOTES, SHARED, UNKNOWN
from valvewise.intake.layout.wording import meaning

_KINDS = (*Requirement, *Accessory, "hazardous_area")
_YES = frozenset({"yes", "y", "si", "x", "required", "included", "incluido", "true"})
_TAG = re.compile(r"\bFV[- ]?\d\w*")  # which is not full vacuum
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


def specials_in(cell: Cell) -> tuple[tuple[str, str, bool | None], ...]:
    """Each special requirement that a cell speaks of: its kind, the words, and whether it says yes. None hedges."""
    return _specials(cell.name.replace("_", " "), *as_shown(cell))


@lru_cache(maxsize=1024)
def _specials(name: str, label: str, text: str) -> tuple[tuple[str, str, bool | None], ...]:
    label = re.sub(r"(?i)\(?\b(y(es)?|s[ií]?) ?/ ?no?\b\)?|\?", "", label).strip()
    if kinds := [kind for kind in _KINDS if grants(label, kind)] or [kind for kind in _KINDS if grants(name, kind)]:
        title, answer = label if grants(label, kinds[0]) else name, is_wanted(text)
        words = title if meaning(text) <= _YES else f"{title}: {'no' if answer is False else text}"
        return tuple((kind, words, answer) for kind in kinds)
    return tuple(
        (kind, clause.strip(), answer)
        for clause in re.split(r"[;,]|\.(?:\s|$)| / ", _TAG.sub("", text[:2000]))
        if len(clause) > 2
        for kind in _KINDS
        if (answer := grants(clause, kind)) is not None
        or (kind is Requirement.NACE and "nace" in plain(clause).split())
    )


def could_matter(cell: Cell) -> bool:
    """Whether a note holds a figure of the process, which the answer does not allow for."""
    label, text = as_shown(cell)
    if cell.name == "ambient_temperature":
        return _is_cold(text, label)
    if cell.name in ("remarks", "special_requirements"):
        return _has_process_figure(text) and meaning(text).isdisjoint(_BESIDE_THE_POINT)
    if any(part.column.path not in (NOTES, "") and not part.column.free for part in cell.heading.parts):
        return is_wanted(text) is not False
    return cell.heading.column in (UNKNOWN, SHARED) and _could_matter(label, re.sub(r"(?i)\bdeg\.? ", "°", text))


@lru_cache(maxsize=1024)
def _could_matter(label: str, text: str) -> bool:
    words, digits = meaning(label), split_number(text.lstrip("<>≤≥~ "))[0]
    if (not words.isdisjoint(_BESIDE_THE_POINT) and "design" not in words) or (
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
