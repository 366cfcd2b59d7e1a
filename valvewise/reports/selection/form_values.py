"""What may go into a company's own data sheet: each value under a name, and the labels by which forms ask for it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from valvewise.domain.messages import ENGLISH, Figure, Message, Show, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.special import Requirement, grants
from valvewise.domain.units import WATER_DENSITY
from valvewise.reports.render.blocks import Text
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection.service_sections import assumptions_of, first_choice
from valvewise.reports.selection.sheet_pages import form_of
from valvewise.reports.selection.valve_panels import REQUIRED
from valvewise.reports.wording.labels import CALCULATED, FIELDS, NONE, NOT_STATED, is_generic, joined, unmarked
from valvewise.reports.wording.quantities import service_pairs

# A name, which is also its placeholder: our own label, and other labels in either language.
NAMES: dict[str, tuple[Message, str]] = {
    "tag": (msg("Tag"), "item tag, identificacion, identificacion tag"),
    "description": (msg("Description"), "service, service description, servicio"),
    "project": (msg("Project"), "job, project name, obra"),
    "client": (msg("Client"), "customer, owner, buyer, purchaser"),
    "document_number": (msg("Document no."), "doc, data sheet no, spec no, documento"),
    "revision": (msg("Revision"), "rev"),
    "date": (msg("Date"), ""),
    "prepared_by": (msg("Prepared by"), "by, prepared, elaboro, elaborado por, preparado por, realizo"),
    "checked_by": (msg("Checked by"), "checked, chk, chkd, reviso, revisado por"),
    "approved_by": (msg("Approved by"), "approved, appr, appd, aprobo"),
    "fluid": (msg("Fluid"), ""), "phase": (msg("Phase"), "state, estado"),
    "specific_gravity": (msg("Specific gravity"), ""),
    "design_pressure": (msg("Design pressure"), ""), "design_temperature": (msg("Design temperature"), ""),
    "design_min_temperature": (msg("Lowest temperature"), ""),
    "pipe_inlet": (msg("Inlet pipe"), ""), "pipe_outlet": (msg("Outlet pipe"), ""),
    "schedule": (msg("Pipe schedule"), ""), "pipe_material": (msg("Pipe material"), ""),
    "shutoff_pressure_drop": (msg("Shut-off drop"), ""), "noise_limit": (msg("Noise limit"), ""),
    "air_supply": (msg("Air supply"), ""), "area_class": (msg("Area classification"), "nec class group div, clasif electrica del area, clasificacion electrica"),
    "stroke_time": (msg("Longest stroke time"), ""),
    "flow": (msg("Flow"), ""), "mass_flow": (msg("Mass flow"), ""), "gas_flow": (msg("Gas flow, as given"), ""),
    "p1": (msg("Inlet pressure"), ""), "p2": (msg("Outlet pressure"), ""), "pressure_drop": (msg("Pressure drop"), ""),
    "temperature": (msg("Temperature"), "inlet temperature"), "density": (msg("Density"), ""),
    "vapor_pressure": (msg("Vapor pressure"), ""), "critical_pressure": (msg("Critical pressure"), ""),
    "viscosity": (msg("Viscosity"), ""), "molar_mass": (msg("Molar mass"), ""),
    "specific_heat_ratio": (msg("Isentropic exponent, k"), ""), "compressibility": (msg("Compressibility, Z"), ""),
    "cv": (msg("Required Cv"), "calculated cv, cv calculated, cv required, calc cv, cv calculado, flow coefficient cv"),
    "kv": (msg("Required Kv"), "calculated kv, kv calculated, kv required, kv calculado"),
    "travel": (msg("Travel"), "opening, valve opening, valve travel, lift, carrera"),
    "noise": (msg("Noise"), "predicted noise, calculated noise, predicted spl, spl, sound level, nivel de ruido, ruido calculado"),
    "regime": (msg("Regime"), "flow condition"), "velocity": (msg("Outlet velocity"), "velocity, velocidad"),
    "mach": (msg("Outlet Mach number"), "mach, mach number"),
    "style": (msg("Style"), "body type, valve type, body style, tipo de cuerpo, tipo de valvula"),
    "size": (msg("Size"), "body size, valve size, tamano del cuerpo"),
    "pressure_class": (msg("Pressure class"), "rating, class, body rating, ansi class, clase"),
    "body_material": (msg("Body material"), "body bonnet material"),
    "ends": (msg("End connections"), "ends, end connection, end conn, end conn in, end conn out, conexiones, extremos"),
    "flow_direction": (msg("Flow direction"), ""), "bonnet": (msg("Bonnet"), "bonnet type, bonete, tipo de bonete"),
    "packing": (msg("Packing"), "packing material, packing type, empaque, estopada"),
    "trim": (msg("Trim"), "trim type, tipo de trim, tipo de internos"), "stages": (msg("Stages"), ""),
    "characteristic": (msg("Characteristic"), ""), "rated_cv": (msg("Rated Cv"), "selected cv, cv seleccionado"),
    "fl": (FIELDS["valve.fl"], "fl"), "xt": (FIELDS["valve.xt"], "xt"), "rangeability": (msg("Rangeability"), ""),
    "plug": (msg("Plug"), "balanced unbalanced, plug type"), "port": (msg("Port diameter"), "port size, trim size"),
    "trim_material": (msg("Trim material"), "material de internos, material de los internos"),
    "plug_material": (msg("Plug material"), "plug ball disc material, plug ball disk material, disc material, ball material"),
    "seat_material": (msg("Seat ring material"), "seat material, material de asiento"), "seat": (msg("Seat"), "seat type, tipo de asiento"),
    "seal": (msg("Plug seal"), ""), "leakage_class": (msg("Leakage class"), ""), "fail": (msg("Fail action"), ""),
    "actuator": (msg("Actuator"), "actuator type, tipo de actuador"), "action": (msg("Action"), "actuator action"),
    "thrust": (msg("Thrust required"), "required thrust"), "torque": (msg("Torque required"), "required torque"),
    "shell_test": (msg("Shell test pressure"), "hydro pressure, hydrotest pressure, hydrostatic test, prueba hidrostatica"),
    "positioner": (msg("Positioner"), "positioner type"), "signal": (msg("Input signal"), "signal, senal"),
    "air_set": (msg("Air set, with gauge"), "air set, filter regulator, filtro regulador"),
    "limit_switches": (msg("Limit switches"), "switches, interruptores de limite"), "solenoid": (msg("Solenoid valve"), "solenoid, solenoide"),
    "handwheel": (msg("Handwheel"), ""), "accessories": (msg("Other accessories"), "accessories, accesorios"),
    "special_requirements": (msg("Special requirements"), ""),
    "maker": (msg("Maker"), "manufacturer, mfr, marca"), "model": (msg("Model"), "model no"),
    "maker_and_model": (msg("Maker and model"), "manufacturer model, mfr model"),
    "order_line": (msg("Valve to quote"), ""), "remarks": (msg("Remarks"), "notes, comments, notas"),
    "assumptions": (msg("Assumptions"), ""),
}  # fmt: skip
BY_CASE = frozenset(
    {"flow", "mass_flow", "gas_flow", "p1", "p2", "pressure_drop", "temperature", "density", "specific_gravity",
     "vapor_pressure", "critical_pressure", "viscosity", "molar_mass", "specific_heat_ratio", "compressibility", "cv",
     "kv", "travel", "noise", "regime", "velocity", "mach"}
)  # fmt: skip
_BY_LABEL = {label: name for name, (label, _) in NAMES.items()} | {msg("Ball, disc or plug material"): "plug_material"}
# Nobody misses these: they follow from others, or only say that nothing is asked for.
_NOT_MISSED = {"mass_flow", "kv", "maker", "model", "order_line", "date", "plug_material", "seat_material", "regime"}
_SAYS_NOTHING = (NONE, NOT_STATED, msg("not specified"))
_OUR_OWN = {msg("Result"), msg("Taken for"), msg("Catalog id"), msg("Flow, as given"), msg("Liquid flow, as given")}


class Value(NamedTuple):
    """With `cases`, it has a value for each. `matters` if it would be missed."""

    label: Text
    values: Sequence[Any]
    cases: Sequence[str] = ()
    matters: bool = True
    mark: Message | None = None  # says that it was assumed, or is typical


def form_values(result: ServiceResult, options: ReportOptions) -> dict[str, Value]:
    """By name. The user's notes are under "note:" and their label, each special requirement under "special:",
    and what has no name under "?" and a number.
    """
    form = form_of(result, options)
    found: dict[str, Value] = {}
    for panel in (*form.left, *form.right):
        for entry in panel.entries:
            label, mark = unmarked(entry.label)
            if entry.for_vendor or label in _OUR_OWN or all(each in _SAYS_NOTHING[:2] for each in entry.values):
                continue
            name = f"note:{label}" if isinstance(label, str) else _BY_LABEL.get(label, f"?{len(found)}")  # type: ignore[call-overload]
            is_derived = mark == CALCULATED
            matters = not (is_derived or name in _NOT_MISSED or entry.values[0] in _SAYS_NOTHING)
            # What the valve has goes before what the service asks for; a flow or a pressure stays as first shown.
            if not (panel.cases and name in found):
                mark = found[name].mark if name in ("leakage_class", "fail") and name in found else mark
                found[name] = Value(label, entry.values, panel.cases, matters, None if is_derived else mark)
    # The page may show these in the unit that they were given in, but a form has units of its own.
    for label, value in service_pairs(result) if result.process else ():
        if isinstance(value, Figure) and (key := _BY_LABEL.get(label)) in found:  # type: ignore[call-overload]
            found[key] = found[key]._replace(values=[value])
    own = {name: value for name, value in _further(result, options, found, dict(form.remarks)) if value}
    found |= {name: Value(NAMES[name][0], [value], matters=name not in _NOT_MISSED) for name, value in own.items()}
    valve, cases = first_choice(result), result.process.cases if result.process else ()
    names = [case.name for case in cases]
    asked = tuple(map(ENGLISH.text, found["special_requirements"].values)) if "special_requirements" in found else ()
    for kind in (kind for kind in Requirement if any(grants(text, kind) for text in asked)):
        found[f"special:{kind}"] = Value(kind.label, [REQUIRED], matters=False)
    if cases:
        found.setdefault(
            "mass_flow", Value(msg("Mass flow"), [Show.MASS_FLOW(case.mass_flow_kg_s) for case in cases], names, False)
        )
    if cases and all(densities := [case.liquid_density_kg_m3 or 0 for case in cases]):
        found.setdefault(
            "specific_gravity",
            Value(msg("Specific gravity"), [Show.CV(each / WATER_DENSITY) for each in densities], names, False),
        )
    if valve and not valve.parts:
        found["kv"] = Value(msg("Required Kv"), [case.kv and Show.CV(case.kv) for case in valve.cases], names, False)
    return found


def _further(
    result: ServiceResult, options: ReportOptions, found: Mapping[str, Value], remarks: Mapping[Text, Text]
) -> Iterator[tuple[str, object]]:
    for name in ("project", "client", "document_number", "revision", "prepared_by", "checked_by", "approved_by"):
        yield name, getattr(options, name)
    yield "date", options.dated
    assumed = [joined(": ", label, each.value) for label, each in assumptions_of(result) if each.field != "valve"]
    yield "assumptions", joined("; ", *assumed) if assumed else None
    valve = first_choice(result)
    # One form has room for one valve: of an arrangement, the remarks tell the whole.
    told = [
        msg("error"),
        msg("Deviations"),
        msg("Queries"),
        msg("Cautions"),
        *([msg("Valve")] if valve and valve.parts else []),
    ]
    said = [joined(": ", label, remarks[label]) for label in told if label in remarks]
    yield "remarks", joined(" ", *said) if said else None
    if valve:
        yield "order_line", valve.description
        yield from (() if is_generic(valve) else (("maker", valve.maker), ("model", valve.model)))
        for name in ("plug_material", "seat_material"):
            if name in found and found[name].values[0] == msg("as the trim"):
                yield name, valve.materials.trim
