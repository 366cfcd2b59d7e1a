"""The columns of a valve list, and those of a valve, which proposals and catalogs share.

To accept another heading, add it to the column's words; to accept another word, add it in wording.py.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from valvewise.domain.quantities import FLOWS
from valvewise.domain.units import Dimension
from valvewise.intake.fields.analysis import names_a_share
from valvewise.intake.fields.trade import meant_by
from valvewise.intake.layout.headings import IGNORED, NOTES, Column, Heading, Holds, Vocabulary
from valvewise.intake.layout.wording import meaning

PRESSURE, TEMPERATURE, LENGTH = Dimension.PRESSURE, Dimension.TEMPERATURE, Dimension.LENGTH


def measured(name: str, path: str, words: str, *dimensions: Dimension) -> Column:
    return Column(name, path, words, Holds.QUANTITY, dimensions)


def factor(name: str, path: str, words: str = "") -> Column:
    return Column(name, path, words, Holds.SMALL_NUMBER)


def named(name: str, path: str, words: str = "") -> Column:
    return Column(name, path, words, free=True)


def varying(*columns: Column) -> list[Column]:
    return [replace(column, varies=True) for column in columns]


def within(block: str, prefix: str, columns: Iterable[Column]) -> list[Column]:
    """The same columns for another block of the model, with a word before their headings."""
    return [
        replace(
            column,
            name=f"{prefix}_{column.name}".lstrip("_"),
            path=f"{block}.{column.path}",
            words=",".join(f"{prefix} {words}" for words in column.words.split(",") if words),
        )
        for column in columns
    ]


def _or_with(word: str, column: Column) -> Column:
    """The column, whose headings may also hold a word that changes nothing."""
    words = [column.name, *filter(None, column.words.split(","))]
    return replace(column, words=",".join([*words, *(f"{word} {each}" for each in words)]))


TAG = named("tag", "tag", "tag number, valve tag, valve tag number, valve number, tag id, instrument tag, customer tag, "
            "client tag, instrument number, equipment number, equipment code, control valve number, kks, kks number, tag name, item tag, ?valve, ?id, ?item, ?item number, ?code, ?instrument, ?loop, ?mark, ?position number")  # fmt: skip
CASE = named(
    "case",
    "name",
    "case name, case number, load case, load point, condition, condicion, scenario, escenario, ?point, ?punto",
)
LEAKAGE = (
    "leakage, seat leakage, seat leakage class, shutoff class, required leakage class, ansi leakage class, "
    "max leakage, leakage ansi, leakage iec, seal class, seat drop limit"
)
FAIL = (
    "fail action, fail position, air fail, air fail position, air fail action, air fail valve, valve fail position, "
    "fo fc, safety position, safe position, fail air supply, air supply fail position, air drop position, spring action, fail state, "
    "actuator fail, actuator fail action, actuator fail position"
)

VALVE = [
    _or_with("valve", column)
    for column in (
        named("id", "id", "catalog id"),
        Column("style", "style", "body style, body type, valve type"),
        Column("size", "size", "body size, body rated size, rated size, rated diameter, ?diameter", Holds.SIZE),
        measured("bore", "bore", "", LENGTH),
        Column("rated_cv", "rated_cv", "cvs, cv100, cv 100, trim rated cv, trim cv, ?cv", Holds.NUMBER),
        Column("rated_kv", "rated_kv", "kvs, rated kvs, kv100, ?kv", Holds.NUMBER),
        Column("characteristic", "characteristic", "flow characteristic, inherent characteristic, trim characteristic, curva"),
        factor("fl", "fl", "cf, recovery, pressure recovery, recuperacion, fl recovery, fl pressure recovery, "
               "rated fl, fl cf, liquid pressure recovery fl"),
        replace(factor("km", "fl"), convert=math.sqrt),
        factor("xt", "xt", "rated xt, drop ratio xt, pressure drop ratio xt"),
        replace(factor("c1", "xt"), convert=lambda c1: math.copysign((c1 / 40) ** 2, c1)),
        factor("fd", "fd", "style modifier, style modifier fd"),
        Column("trim", "trim", "trim type, trim style"),
        factor("stages", "stages", "number stages"),
        Column("rangeability", "rangeability", "turndown", Holds.NUMBER),
        Column("plug", "plug", "plug type, balance, balancing, balanced unbalanced, trim balance"),
        measured("port", "port", "port size, port diameter, seat diameter, seat size, trim size", LENGTH),
        measured("stroke", "stroke", "rated stroke, rated travel, ?travel", LENGTH),
        Column("pressure_class", "pressure_class", "class, rating, pressure rating, body rating, body class, "
               "ansi class, asme class, ansi rating, asme rating, flange rating, libraje, body pressure class, ends rating, ends class, flange class, rated pressure"),
        named("body_material", "body_material", "body bonnet material, ?body, ?material"),
        Column("leakage_class", "leakage_class", LEAKAGE),
        Column("seat", "seat", "seat type, seat material, seat style"),
        Column("seal", "seal", "plug seal, seal material, seal type"),
        Column("packing", "packing", "packing material, packing type"),
        factor("kc", "kc"),
        factor("xfz", "xfz"),
        factor("a_eta", "a_eta", "aη, aeta"),
        factor("st_p", "st_p", "stp, strouhal"),
        measured("hole_diameter", "hole_diameter", "hole size", LENGTH),
        measured("last_stage_area", "last_stage.area", "", Dimension.AREA),
        factor("last_stage_fl", "last_stage.fl"),
        factor("last_stage_fd", "last_stage.fd"),
    )
]  # fmt: skip

_PROPERTIES = varying(
    factor("specific_gravity", "specific_gravity", "relative density, relative density sg, gf, ge, gg"),
    replace(factor("api_gravity", "specific_gravity", "api, ° api, grados api"),
            convert=lambda api: 141.5 / (131.5 + api)),
    measured("density", "density", "inlet density, specific weight, density ρ1", Dimension.DENSITY),
    measured("vapor_pressure", "vapor_pressure", "inlet vapor pressure, tension vapor, saturation pressure", PRESSURE),
    measured("critical_pressure", "critical_pressure", "", PRESSURE),
    measured("viscosity", "viscosity", "inlet viscosity, kinematic viscosity, dynamic viscosity",
             Dimension.KINEMATIC_VISCOSITY, Dimension.DYNAMIC_VISCOSITY),
    measured("sound_speed", "sound_speed", "", Dimension.VELOCITY),
    Column("molar_mass", "molar_mass", "molecular weight, molecular mass, molar weight, m, molar mass m",
           Holds.SMALL_NUMBER, (Dimension.MOLAR_MASS,)),
    factor("specific_heat_ratio", "specific_heat_ratio", "k, cp cv, cp cv k, cp cv ratio, specific heat ratio k, "
           "specific heat ratio cp cv, gamma, γ, isentropic exponent, isentropic exponent k, exponente isentropico, "
           "exponente isentropico k, heat capacity ratio, coefficient adiabatico, exponente adiabatico, adiabatic exponent, adiabatic index"),
    factor("compressibility", "compressibility", "z, compressibility z"),
)  # fmt: skip

CONDITIONS = varying(
    measured("flow", "flow", "mass flow, volume flow, liquid flow, steam flow, "
             "flow vapor, required flow, ?w", *FLOWS),
    measured("gas_flow", "gas_flow", "gas mass flow", *FLOWS),
    measured("p1", "p1", "pressure in, ?pressure", PRESSURE),
    measured("p2", "p2", "", PRESSURE),
    measured("pressure_drop", "pressure_drop", "valve pressure drop, drop carga", PRESSURE),
    measured("temperature", "temperature", "inlet temperature, fluid temperature, flowing temperature, steam temperature, temperature vapor, gas temperature, liquid temperature", TEMPERATURE),
)  # fmt: skip

PROCESS = [
    named("description", "description", "service, service description"),
    named("application", "application", "application type, service type"),
    named("fluid", "fluid.name", "fluid name, flowing fluid, fluid nature, system fluid, ?fluid type"),
    Column("phase", "fluid.phase", "fluid phase, inlet phase, phase fisico, inlet condition, inlet cond, aggregate state, physical state"),
    Column("traits", "fluid.traits", "fluid traits, hazards, rasgos, fluid caracteristicas, caracteristicas"),
    measured("concentration", "fluid.concentration", "fluid concentration, conc, concentracion, concentracion fluid",
             Dimension.FRACTION),
    Column("composition", "fluid.composition", "fluid composition, composicion, composicion fluid, composition mol, "
           "composicion mol, composition molar, composicion molar, composition vol"),
    Column("composition_by_mass", "fluid.composition_by_mass", "composition wt, composition mass, composicion peso, "
           "composicion masa"),
    Column("composition_basis", "fluid.composition_basis", "base composicion"),
    measured("released_gas", "fluid.released_gas.mass_fraction", "released gas mass fraction, gas liberado",
             Dimension.FRACTION),
    Column("released_gas_molar_mass", "fluid.released_gas.molar_mass", "released gas molecular weight, molar mass gas liberado, molecular weight gas liberado", Holds.SMALL_NUMBER,
           (Dimension.MOLAR_MASS,)),
    named("gas_name", "fluid.gas.name"),
    Column("gas_composition", "fluid.gas.composition", "composicion gas"),
    *(_or_with("liquid", _or_with("fluid", column)) for column in within("fluid", "", _PROPERTIES)),
    *within("fluid.gas", "gas", _PROPERTIES),
    measured("design_pressure", "design.pressure", "max body pressure, max limit pressure ps, pdes, pdis", PRESSURE),
    measured("design_temperature", "design.temperature", "max body temperature, max limit temperature ts, tdes, tdis", TEMPERATURE),
    measured("design_min_temperature", "design.min_temperature", "mdmt", TEMPERATURE),
    Column("design_material", "design.material", "design body material, required body material"),
    named("design_trim_material", "design.trim_material", "required trim material"),
    Column("design_pressure_class", "design.pressure_class", "design class, design rating, required class"),
    Column("ends", "design.ends", "design ends, ends type, valve ends, body ends, flange facing"),
    Column("fire_safe", "design.fire_safe", "firesafe, design fire safe, prueba fuego"),
    Column("pipe_inlet", "pipe.inlet", "pipe inlet size, size in, pipe inlet diameter, pipe size in, pipe size, pipe diameter, "
           "rated pipe size, rated pipe diameter, inlet size, inlet diameter, ?pipe, ?inlet, ?d1", Holds.SIZE),
    Column("pipe_outlet", "pipe.outlet", "pipe outlet size, pipe outlet diameter, outlet size, outlet diameter, "
           "?outlet, ?d2", Holds.SIZE),
    Column("schedule", "pipe.schedule", "pipe schedule, schedule number, thickness schedule, outlet schedule, pipe outlet schedule"),
    Column("inlet_schedule", "pipe.inlet_schedule", "pipe inlet schedule, pipe schedule in, schedule in"),
    Column("pipe_material", "pipe.material"),
    measured("inlet_bore", "pipe.inlet_bore", "pipe inlet bore, inlet inside diameter, pipe inlet inside diameter",
             LENGTH),
    measured("outlet_bore", "pipe.outlet_bore", "pipe outlet bore, outlet inside diameter, pipe outlet inside diameter",
             LENGTH),
    measured("wall", "pipe.wall", "pipe wall, wall thickness, pipe wall thickness, pipe thickness", LENGTH),
    measured("insulation", "pipe.insulation", "pipe insulation, insulation thickness", LENGTH),
    measured("shutoff_pressure_drop", "shutoff.pressure_drop", "max shutoff pressure drop, shutoff pressure, "
             "max shutoff pressure, shutoff drop, max shutoff drop, closed pressure drop, max closed pressure drop, "
             "pressure drop cerrada, max pressure drop cerrada, actuator sizing pressure drop, ?shutoff", PRESSURE),
    measured("shutoff_p1", "shutoff.p1", "max shutoff p1", PRESSURE),
    Column("leakage_class", "shutoff.leakage_class", f"{LEAKAGE}, shutoff leakage class, shutoff leakage"),
    Column("fail", "shutoff.fail", f"{FAIL}, shutoff fail, shutoff fail action, shutoff fail position"),
    measured("noise_limit", "noise_limit", "max noise, max noise limit, max noise level, noise level limit, "
             "max noise level limit, max sound level, sound level limit, "
             "max sound level limit, sound pressure level limit, max sound pressure level", Dimension.NOISE),
    measured("stroke_time", "stroke_time", "stroking, max stroking, required stroking, stroking speed", Dimension.TIME),
    measured("air_supply", "air_supply", "air supply pressure, min air supply, air pressure, instrument air, "
             "supply pressure, min air supply pressure, available air supply pressure, "
             "min available air supply pressure, min supply pressure, instrument air pressure, instrument air supply, "
             "min instrument air pressure, actuator supply pressure", PRESSURE),
    Column("function", "function", "valve function"),
    Column("intermittent", "intermittent", "intermitente, intermittent service, service intermitente"),
    Column("vent", "vent", "venteo"),
    Column("pressure_basis", "pressure_basis", "base pressure type, pressure code"),
    measured("atmospheric_pressure", "atmospheric_pressure", "ambient pressure, atm pressure", PRESSURE),
    named("area_class", "area_class", "area classification, hazardous area, hazardous area class, hazardous area "
          "classification, electrical area class, electrical area classification, electrical classification, "
          "area peligrosa, classification electrica, classification electrica area, area clasificada, atex, nec class group div"),
]  # fmt: skip

UNREAD = named("unread", NOTES)  # on our own data sheet: what an earlier reading left open
# Known, and carried as notes. Those that `remarks` reads are also understood.
NOTED = [
    *(named(name, NOTES, words) for name, words in {
        "remarks": "", "special_requirements": "other requirements, special, options, opciones",
        "accessories": "", "nace": "nace mr0175, nace mr0103, nace required, sour service, service amargo, nace compliance",
        "handwheel": "handwheel type, manual override, actuator handwheel, handwheel required, handwheel manual",
        "solenoid": "solenoid valve, sov", "limit_switches": "limit switch, switches, finales stroke, interruptores limit",
        "position_transmitter": "transmisor position", "travel_stop": "travel stops, limit stops",
        "bellows": "bellows seal, fuelle", "jacket": "steam jacket, camisa", "liner": "lining, revestimiento",
        "low_emission": "low emissions, fugitive emissions, fugitive emission, emisiones fugitivas",
        "oxygen_cleaning": "oxygen clean, degreasing, limpieza oxigeno",
        "line_number": "line id, line tag, line ref", "pid": "pid number, pid ref, dti, dti number, pid drawing",
        "pipe_class": "pipe spec, pipe specification, pipe especificacion", "quantity": "",
        "project": "proyecto, project number, project name, job, job number", "client": "cliente, customer, buyer, purchaser",
        "plant": "planta, plant unit, purchase order, p o, po number, requisition, contract, contrato, site, location, ubicacion, area, plant area", "document": "spec number, specification number, doc, doc number, document number, documento",
        "offer_number": "quotation, quotation number, quote number, quote, oferta number, cotizacion, cotizacion number",
        "positioner": "positioner type, positioner model", "airset": "filter regulator, filtro regulador", "signal": "input signal, senal, senal inlet",
        "bonnet": "bonnet type, bonnet style", "stem_material": "", "guiding": "guide, guia", "bolting": "", "painting": "paint, pintura",
        "gasket": "gaskets, gasket material", "weight": "", "bench_range": "bench set, spring range",
        "actuator_size": "", "actuator_model": "", "test_pressure": "hydro pressure, hydrotest, hydrostatic test, test hidrostatica",
        "ambient_temperature": "min ambient temperature, max ambient temperature",
        "max_air_supply": "max air supply pressure, max available air supply pressure, max supply pressure",
    }.items()),
    replace(measured("velocity", NOTES, "outlet velocity, valve velocity, inlet velocity", Dimension.VELOCITY), varies=True),
    *varying(named("outlet_temperature", NOTES), named("mach", NOTES, "outlet mach, mach number, outlet mach number")),
    # The file's own bookkeeping: it changes with every issue, and says nothing of a valve.
    named("bookkeeping", "", "revision, revision number, date, by, prepared by, checked by, approved by, checked, "
          "approved, chk, app, sheet, sheet number, page, hoja, hoja sheet, pagina, elaboro, reviso, aprobo, ?item number, ?item, "
          "?number, ?position"),
]  # fmt: skip
# On a data sheet, what the sizing gave and what is bought.
_REPORTED = [
    *varying(
        named(
            "required_cv",
            NOTES,
            "required kv, sizing cv, sizing coefficient cv, required flow coefficient cv, flow coefficient cv, required cv kv",
        ),
        measured("opening", NOTES, "valve travel, required travel, ?travel", Dimension.FRACTION),
        measured(
            "predicted_noise",
            NOTES,
            "required noise level, required sound level, ?noise, ?noise level, valve noise, sound level, sound pressure level",
            Dimension.NOISE,
        ),
    ),
    named("maker", NOTES, "vendor"),
    named("model", NOTES, "valve model, model number"),
    named("actuator_type", NOTES, "actuator"),
]
# Of a valve that a data sheet or a bid states, but not of a catalog's.
STATED = [
    named("trim_material", "trim_material", "plug material, plug seat material, cage material, valve trim material"),
    Column("flow_direction", "flow_direction", "flow action, flow tends, flow action direction, flow tendency"),
]

# In a list, these headings are the service's own; the valve's take the word "valve".
_PREFIXED = ("id", "leakage_class")
_LIST_VALVE = [
    *within("valve", "", (column for column in (*VALVE, *STATED) if column.name not in _PREFIXED)),
    named("valve_id", "valve.id", "catalog id, valve catalog id"),
    Column("valve_leakage_class", "valve.leakage_class", "valve leakage"),
]
DEMANDS = {
    "pressure_class": "design_pressure_class",
    "body_material": "design_material",
    "trim_material": "design_trim_material",
}


# Words that a heading may have beside its own, by the names of columns.
_ALSO = {
    "flow": "inlet total fluid valve actual required volume mass through flowing sizing standard",
    "tag": "instrument equipment valve control number",
    "p1 p2 pressure_drop": "valve fluid flowing actual working trabajo sizing across static en",
    "temperature": "valve fluid flowing actual working trabajo inlet",
    "specific_gravity density vapor_pressure critical_pressure viscosity molar_mass specific_heat_ratio compressibility":
        "inlet flowing fluid liquid actual true thermodynamic average mean medio",
    "molar_mass specific_heat_ratio compressibility": "vapor",
    "specific_gravity": "temperature t g relative",
    "design_pressure design_temperature": "max valve body mechanical pipe inlet",
    "design_min_temperature": "valve body metal mechanical pipe",
    "pipe_inlet pipe_outlet schedule inlet_schedule pipe_material": "rated pipe adjacent connecting",
    "shutoff_pressure_drop": "max valve required actuator design sizing con with when",
    "shutoff_p1": "max valve",
    "leakage_class": "class seat required max ansi asme fci iec shutoff limit 70 2 60534 4 grado requirements acc according segun en rating",
    "fail": "valve air supply position action actuator ante drop instrument spring open close closed power case en required condition condicion",
    "noise_limit": "max level required sound pressure valve 1 m 1m",
    "air_supply": "min available disponible instrument pressure actuator",
    "fluid": "handled manejado flowing regular controlar controlled",
    "style": "valve body design",
    "size": "valve body rated",
    "pressure_class": "valve body ansi asme rated ends flange pressure class rating",
    "body_material": "valve bonnet",
    "characteristic": "valve trim inherent inherente flow control plug",
    "rated_cv rated_kv": "valve trim flow coefficient capacity capacidad full travel 100 offered",
    "claimed_cv claimed_kv": "flow coefficient valve",
    "claimed_noise": "required sound pressure level valve",
    "claimed_travel": "required valve percent",
    "fl xt": "valve rated liquid full travel",
    "ends": "valve body type flange in inlet outlet",
    "price": "net neto valve each fob exw",
    "delivery_weeks": "estimated required period aro exw ex works",
    "handwheel": "actuator required manual type",
}  # fmt: skip


def is_value(column: Column, text: str) -> bool:
    return bool(meant_by(column.path, text).get(""))


def with_leeway(columns: Iterable[Column]) -> list[Column]:
    return [
        replace(column, also=" ".join(words for names, words in _ALSO.items() if column.name in names.split()))
        for column in columns
    ]


def is_a_counter(heading: Heading, others: Sequence[Heading]) -> bool:
    """Beside a column of tags, "Item" only counts the rows."""
    is_tagged = any(other.column is heading.column and not other.weak for other in others)
    return (
        heading.column.name == "tag" and heading.weak and is_tagged and meaning(heading.text) - {"number"} == {"item"}
    )


def _refine(heading: Heading, others: Sequence[Heading]) -> Heading | None:
    name, names = heading.column.name, {other.column.name for other in others}
    if name == "bookkeeping" or is_a_counter(heading, others):
        return replace(heading, column=IGNORED, weak=False)
    # A bare "Pressure" is the inlet's only beside a drop or an outlet pressure.
    if name == "p1" and heading.weak and names.isdisjoint({"p2", "pressure_drop"}):
        return None
    # Where the list states no valve, a class or a body material is a demand on the one to be chosen.
    if name in DEMANDS and names.isdisjoint({"rated_cv", "rated_kv", "valve_id", DEMANDS[name]}):
        return replace(heading, column=SERVICE_COLUMNS.columns[DEMANDS[name]])
    # "Max temperature" is a case's only beside "max flow".
    by_case = any(other.qualifier for other in others if other.column.name in ("flow", "gas_flow"))
    names_a_case = heading.qualifier and heading.column.varies and heading.column.path != NOTES
    return None if names_a_case and not by_case else heading


SERVICE_COLUMNS = Vocabulary(
    with_leeway([TAG, CASE, *CONDITIONS, *PROCESS, *_LIST_VALVE, *NOTED, *_REPORTED]),
    anchors=["tag"],
    essential=["flow", "gas_flow"],
    above=["atmospheric_pressure", "pressure_basis", "air_supply", "noise_limit", "area_class"],
    refine=_refine,
    is_value=is_value,
    is_read_later=names_a_share,
)
