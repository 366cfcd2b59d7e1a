"""The columns of a catalog: valves, their curves, and actuators."""

import re
from collections.abc import Sequence
from dataclasses import replace

from valvewise.domain.units import KV_PER_CV, Dimension, plain
from valvewise.intake.fields.columns import LENGTH, PRESSURE, TEMPERATURE, VALVE, factor, measured, varying, within
from valvewise.intake.layout.headings import IGNORED, Column, Heading, Holds, Vocabulary
from valvewise.intake.layout.wording import meaning

PERCENT, DEGREES = "%", "°"
_FORCE, _TORQUE = Dimension.FORCE, Dimension.TORQUE
_VALVE = {column.name: column for column in within("valve", "", VALVE)}

# What a curve may hold. With no travel, each is the figure at full travel.
COEFFICIENTS = {
    column.name: column
    for column in varying(
        Column("cv", "valve.rated_cv", "valve cv, flow coefficient cv, coefficient cv", Holds.NUMBER),
        Column(
            "kv", "valve.rated_cv", "valve kv, flow coefficient kv", Holds.NUMBER, convert=lambda kv: kv / KV_PER_CV
        ),
        Column("cg", "cg", "", Holds.NUMBER),
        *(_VALVE[name] for name in ("fl", "km", "xt", "c1", "fd")),
    )
}
_CURVE = [
    measured("travel", "travel", "valve travel, percent travel, stroke, position", Dimension.FRACTION),
    Column("rotation", "travel", "rotation °, rotation deg, rotation degrees, rotation grados, degrees, grados, deg, "
           "valve rotation, travel °, travel deg, travel degrees, travel grados", Holds.SMALL_NUMBER),
    Column("pipe_size", "pipe_size", "pipe, pipe diameter", Holds.SIZE),
    Column("path", "path", "flow path, via, paso"),
    Column("coefficient", "coefficient", "coefficients, flow coefficient, parameter, parametro"),
    Column("figure", "valve.rated_cv", "-", Holds.NUMBER, varies=True),  # under a bare travel
]  # fmt: skip
SERIES = [
    Column("series", "series.name", "series name, family, familia"),
    Column("maker", "series.maker", "?vendor"),
    Column("model", "series.model", "valve model, model number"),
    Column("source", "series.source"),
    Column("cage", "series.cage", "jaula, cage guided"),
    measured("min_temperature", "series.min_temperature", "", TEMPERATURE),
    measured("max_temperature", "series.max_temperature", "", TEMPERATURE),
    measured("max_pressure", "series.max_pressure", "", PRESSURE),
    measured("max_drop", "series.max_drop", "max pressure drop", PRESSURE),
    measured("max_travel", "series.max_travel", "", Dimension.FRACTION),
    Column("features", "series.features", "construction, construccion"),
    Column("body_materials", "series.body_materials", "materials offered, materials available, materiales"),
    Column("ends", "series.ends", "ends offered, ends available"),
    Column("media", "series.media", "fluids, fluidos"),
    Column("phases", "series.phases", "fases"),
    Column("caveat", "series.caveat", "caveats, salvedades"),
]
_PRODUCT = [
    Column("trim_name", "trim_name"),
    Column("modified", "modified", "modified characteristic, modificada"),
    Column("flow_direction", "valve.flow_direction", "direction, flow dir, sentido flow, direccion flow"),
    Column("least_cv", "least_cv", "min cv, min throttling cv, min controllable cv", Holds.NUMBER),
    Column("trim_size", "trim_size", "", Holds.SIZE),
    Column("outlet_size", "valve.outlet_size", "", Holds.SIZE),
    Column("staged_cv", "valve.staged_cv", "", Holds.NUMBER),
    Column("metal_leakage_class", "metal_leakage_class", "metal seat leakage class, metal seat leakage"),
    Column("function", "function"),
    measured("max_torque", "max_torque", "max shaft torque, shaft torque", _TORQUE),
]
ACTUATOR = [
    Column("actuator_type", "type", "actuator"),
    Column("motion", "motion", "movimiento, actuator motion"),
    measured("effective_area", "effective_area", "area, diaphragm area, piston area, actuator area", Dimension.AREA),
    measured("torque_per_bar", "torque_per_bar", "", _TORQUE),
    measured("spring_start", "spring_start", "spring min, bench set min, bench set low", _FORCE, _TORQUE, PRESSURE),
    measured("spring_end", "spring_end", "spring final, spring max, bench set max, bench set high", _FORCE, _TORQUE,
             PRESSURE),
    measured("thrust", "thrust", "rated thrust, max thrust", _FORCE),
    measured("torque", "torque", "rated torque", _TORQUE),
    measured("max_supply", "max_supply", "max air supply, max supply pressure, max air pressure", PRESSURE),
    measured("max_stroke", "max_stroke", "", LENGTH),
]  # fmt: skip
ACTUATOR_NAMES = frozenset(column.name for column in ACTUATOR)


def _also(name: str, words: str) -> Column:
    return replace(_VALVE[name], words=f"{_VALVE[name].words}, {words}")


_GENERAL = [
    replace(_VALVE["id"], words="valve id, catalog id, actuator id, code, part number, sku, ?tag, ?name"),
    _also("style", "?type"),
    replace(_VALVE["rated_cv"], words="cvs, max cv, valve rated cv"),
    replace(_VALVE["rated_kv"], words="kvs, max kv, valve rated kv"),
    replace(_VALVE["stroke"], words="rated stroke, valve stroke, rated travel, total travel, ?travel"),
    _also("size", "valvesize, ?inch, ?inches, ?pulgadas, ?pulg"),
    _also("characteristic", "flow character, flowcharacter, character"),
    _also("pressure_class", "rating c, rating class"),
    # Here "trim size" is a column of its own.
    replace(_VALVE["port"], words=_VALVE["port"].words.replace("trim size", "seat bore") + ", seatbore, port bore"),
    _also("trim", "trimtype"),
    Column("price", "price", "unit price, list price, price lista, price unitario", Holds.MONEY),
    Column("currency", "currency"),
    factor("lead_weeks", "lead_weeks", "delivery"),
    Column("provenance", "provenance", "procedencia"),
    Column("catalog_description", "description"),
    Column("remarks", "", "description"),
]
_TRAVEL_WORDS = meaning(
    "valve travel rotation stroke percent porcentaje pct total rated flow coefficient vs segun "
    "deg degrees grados ° position versus function gas liquid vapor steam recovery pressure"
)


def travel_qualifier(text: str) -> tuple[str, str] | None:
    """The travel in a heading such as `Cv 30 %`, `deg_27` or `40`, with its unit if it shows; and the coefficient."""
    text = re.sub(r"\b(cv|kv|cg|fl|xt|fd|km|deg)(?=\d)", r"\1 ", plain(text).replace("_", " "))
    numbers = list(re.finditer(r"(?<![\w.,])\d{1,3}(?:[.,]\d+)?(?![\d.,])", text))
    if len(numbers) != 1 or (number := float(numbers[0][0].replace(",", "."))) > 100:
        return None
    words = meaning(f"{text[: numbers[0].start()]} {text[numbers[0].end() :]}")
    named = words & COEFFICIENTS.keys()
    if len(named) > 1 or not words - named <= _TRAVEL_WORDS:
        return None
    unit = ""
    if "%" in text or words & {"percent", "porcentaje", "pct"}:
        unit = PERCENT
    elif words & {"deg", "degrees", "grados", "°"}:
        unit = DEGREES
    return f"{number:g} {unit}".strip(), "".join(named)


def _refine(heading: Heading, others: Sequence[Heading]) -> Heading | None:
    name, names = heading.column.name, {other.column.name for other in others}
    meant = None
    if name == "remarks":
        return replace(heading, column=IGNORED)
    if name in ("travel", "rotation") and "figure" in names and names.isdisjoint({"size", "id", "coefficient"}):
        meant = "coefficient"  # the corner of a small table of factors
    elif name == "stroke" and not heading.unit and heading.weak:
        meant = "travel"
    elif names.isdisjoint({"size", "cv", "kv", "rated_cv", "rated_kv", "figure"}) and names & ACTUATOR_NAMES:
        meant = {"style": "actuator_type", "stroke": "max_stroke", "max_torque": "torque"}.get(name)
    return replace(heading, column=CATALOG_COLUMNS.columns[meant], weak=False) if meant else heading


_FOR_ALL_SIZES = (
    "style", "characteristic", "trim", "plug", "seat", "seal", "pressure_class", "body_material", "leakage_class",
    "flow_direction", "function", "trim_name", "rangeability", "fl", "xt", "fd", "km", "c1", "currency", "lead_weeks",
    "provenance", "catalog_description",
)  # fmt: skip
_COLUMNS = {
    **_VALVE,
    **COEFFICIENTS,
    **{column.name: column for column in (*_GENERAL, *_PRODUCT, *_CURVE, *SERIES, *ACTUATOR)},
}
CATALOG_COLUMNS = Vocabulary(
    _COLUMNS.values(),
    anchors=["id", "size", "coefficient"],
    essential=["rated_cv", "rated_kv", "figure", "actuator_type", *COEFFICIENTS, "size"],
    above=[*(column.name for column in SERIES), *_FOR_ALL_SIZES],
    has_forms=False,
    qualifier=travel_qualifier,
    refine=_refine,
)
