"""What people call the fields that files and results name by keys."""

import re

from valvewise.domain.messages import Message, msg

FIELDS = {
    "fluid.name": msg("Fluid"),
    "fluid.concentration": msg("Concentration"),
    "fluid.composition": msg("Composition"),
    "fluid.released_gas": msg("Released gas"),
    "fluid.released_gas.molar_mass": msg("Molar mass of the released gas"),
    "fluid.phase": msg("Phase"),
    "fluid.density": msg("Density"),
    "fluid.specific_gravity": msg("Specific gravity"),
    "fluid.vapor_pressure": msg("Vapor pressure"),
    "fluid.critical_pressure": msg("Critical pressure"),
    "fluid.viscosity": msg("Viscosity"),
    "fluid.sound_speed": msg("Speed of sound"),
    "fluid.molar_mass": msg("Molar mass"),
    "fluid.specific_heat_ratio": msg("Isentropic exponent, k"),
    "fluid.compressibility": msg("Compressibility, Z"),
    "fluid.traits": msg("Nature of the fluid"),
    "cases.temperature": msg("Temperature"),
    "atmospheric_pressure": msg("Atmospheric pressure"),
    "design.pressure": msg("Design pressure"),
    "design.temperature": msg("Design temperature"),
    "design.min_temperature": msg("Lowest temperature"),
    "design.ends": msg("End connections"),
    "pipe.outlet": msg("Outlet pipe"),
    "pipe.schedule": msg("Pipe schedule"),
    "pipe.material": msg("Pipe material"),
    "shutoff.pressure_drop": msg("Shut-off drop"),
    "shutoff.leakage_class": msg("Leakage class"),
    "shutoff.fail": msg("Fail action"),
    "noise_limit": msg("Noise limit"),
    "air_supply": msg("Air supply"),
    "vent": msg("Vent to atmosphere"),
    "system": msg("System curve"),
    "system.roughness": msg("Pipe roughness"),
    "system.viscosity": msg("Viscosity in the line"),
    "system.fittings": msg("Losses in fittings"),
    "system.elevation": msg("Elevations"),
    "system.pump": msg("Pump curve"),
    "system.drop": msg("Known drops in the line"),
    "outlet_temperature": msg("Outlet temperature"),
    "application": msg("Application"),
    "intermittent": msg("Intermittent duty"),
    "stroke_time": msg("Longest stroke time"),
    "design.material": msg("Body material"),
    "valve.hole_diameter": msg("Diameter of the trim's holes"),
    "valve.flow_direction": msg("Flow direction"),
    "cases": msg("Operating cases"),
    "neutral": msg("Maker"),
    "approved_makers": msg("Maker"),
    "valve.xfz": msg("Incipient cavitation ratio, xFz"),
    "price": msg("Price"),
    "plate": msg("Plate"),
    "valve": msg("Valve"),
    "valve.style": msg("Style"),
    "valve.size": msg("Size"),
    "valve.rated_cv": msg("Rated Cv"),
    "valve.characteristic": msg("Characteristic"),
    "valve.fl": msg("Recovery factor, FL"),
    "valve.xt": msg("Drop ratio factor, xT"),
    "valve.fd": msg("Style modifier, Fd"),
    "valve.last_stage.area": msg("Last stage: area"),
    "valve.last_stage.fl": msg("Last stage: FL"),
    "valve.last_stage.fd": msg("Last stage: Fd"),
    "valve.kc": msg("Cavitation coefficient, Kc"),
    "valve.a_eta": msg("Acoustic efficiency, Aη"),
    "valve.st_p": msg("Peak Strouhal number"),
    "valve.rangeability": msg("Rangeability"),
    "valve.plug": msg("Plug"),
    "valve.port": msg("Port diameter"),
}
# By the last step of their paths, where that is enough.
_BY_KEY = {field.rpartition(".")[2]: label for field, label in reversed(FIELDS.items())} | {
    "tag": msg("Tag"), "description": msg("Description"), "fluid": msg("Fluid"), "gas": msg("Gas"),
    "composition_basis": msg("Basis of the composition"), "composition_by_mass": msg("Composition"),
    "molar_mass": msg("Molar mass"),
    "no_hazards": msg("Free of hazards"), "mass_fraction": msg("Gas released, by mass"),
    "design": msg("Design and shut-off"), "shutoff": msg("Design and shut-off"), "fire_safe": msg("Fire-safe design"),
    "pipe": msg("Pipe"), "inlet": msg("Inlet pipe"), "inlet_bore": msg("Inlet pipe bore"),
    "outlet_bore": msg("Outlet pipe bore"), "inlet_schedule": msg("Inlet pipe schedule"),
    "wall": msg("Pipe wall thickness"), "insulation": msg("Insulation"), "function": msg("Duty of the valve"),
    "pressure_basis": msg("Unmarked pressures are"), "name": msg("Case"), "case": msg("Case"), "flow": msg("Flow"),
    "gas_flow": msg("Gas flow"), "p1": msg("Inlet pressure"), "p2": msg("Outlet pressure"),
    "pressure_drop": msg("Pressure drop"), "id": msg("Catalog id"),
    "maker": msg("Maker"), "model": msg("Model"), "bore": msg("Bore"), "rated_kv": msg("Rated Kv"),
    "curve": msg("Curves by travel"), "cv": msg("Cv"), "travel": msg("Travel"), "noise": msg("Noise"),
    "trim": msg("Trim"), "stages": msg("Stages"), "stroke": msg("Stroke"), "pressure_class": msg("Pressure class"),
    "body_material": msg("Body material"), "trim_material": msg("Trim material"), "seat": msg("Seat"),
    "seal": msg("Plug seal"), "packing": msg("Packing"), "last_stage": msg("Last stage"),
    "outlet_size": msg("Outlet size"), "staged_cv": msg("Cv of the stages"), "features": msg("Construction"),
    "special_requirements": msg("Special requirements"), "accessories": msg("Accessories"),
    "area_class": msg("Area classification"), "answers": msg("Your answers"), "notes": msg("Notes"),
    "as_written": msg("The source's own words"), "unread": msg("Not understood"), "vendor": msg("Vendor"),
    "actuator": msg("Actuator"), "type": msg("Actuator"), "thrust": msg("Thrust"), "torque": msg("Torque"),
    "arrangement": msg("Arrangement"), "attenuation": msg("Attenuation"), "second_valve": msg("Second valve"),
    "second_actuator": msg("Second actuator"), "claims": msg("Claims"), "delivery_weeks": msg("Delivery, weeks"),
    "remarks": msg("Remarks"), "currency": msg("Currency"), "effective_area": msg("Effective area"),
    "torque_per_bar": msg("Torque per bar"), "spring_start": msg("Spring range"), "spring_end": msg("Spring range"),
}  # fmt: skip
_WHOLE = FIELDS | {
    "design.pressure_class": msg("Class specified"),
    "design.trim_material": msg("Trim material specified"),
    "shutoff.p1": msg("Inlet pressure at shut-off"),
    "plate.hole_diameter": msg("Hole diameter"),
}
# What reading a sheet calls a note that has no heading, and the columns of a form that it names after one.
_OWN_LABELS = {"Note": msg("Note"), "Application": msg("Application")}
_COLUMNS = {"specified": msg("as specified"), "offered": msg("as offered"), "shutoff": msg("at shut-off")}
_PARTS = ("plate", "second_valve", "second_actuator")


def field_name(field: str) -> Message | str:
    """`cases[1].p1` as "Case 2, Inlet pressure". What is no field, such as an option, stays as it is."""
    if case := re.fullmatch(r"cases\[(\d+)\]\.?(.*)", field):
        return _within(msg("Case {number}", number=int(case[1]) + 1), field_name(case[2]))
    path = re.sub(r"\[\d+\]", "", field)
    block, _, rest = path.partition(".")
    if block in ("notes", "answers") and rest:
        return rest
    if of_gas := re.fullmatch(r"(?:fluid\.)?gas\.(.+)", path):
        return msg("{property} (gas)", property=field_name(f"fluid.{of_gas[1]}"))
    if block in _PARTS and rest:
        return _within(_BY_KEY[block], _WHOLE.get(path) or field_name(f"valve.{rest}"))
    return _WHOLE.get(path) or _BY_KEY.get(path.rpartition(".")[2]) or field


def note_label(label: str) -> Message | str:
    """The label of a service's or a bid's note. The user's own words stay as they are."""
    own, comma, column = label.rpartition(", ")
    return _within(own, _COLUMNS[column]) if comma and column in _COLUMNS else _OWN_LABELS.get(label, label)


def _within(whole: Message | str, part: Message | str) -> Message | str:
    return Message("{whole}, {part}", (("whole", whole), ("part", part))) if part else whole
