"""The data sheets that valvewise writes, read back: what was given, without what was assumed or calculated."""

import re
from collections.abc import Iterator
from functools import cache

from valvewise.domain.messages import Language, Locale, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Trait
from valvewise.intake.fields.columns import SERVICE_COLUMNS, UNREAD, named
from valvewise.intake.files.caps import MAX_COLUMNS
from valvewise.intake.files.sheets import Exact, Sheet
from valvewise.intake.layout.cells import Cell, Record, is_blank
from valvewise.intake.layout.headings import NOTES, UNKNOWN, Heading

_LABEL, _UNIT, _VALUE = 1, 2, 3
_LISTS = ("accessories", "special_requirements")  # which in other files are running text
_CARRIED = named("carried", NOTES)
_OF_THE_SERVICE = {
    "tag": msg("Tag"), "description": msg("Description"), "fluid": msg("Fluid"), "phase": msg("Phase"),
    "traits": msg("Nature of the fluid"), "specific_gravity": msg("Specific gravity"),
    "design_pressure": msg("Design pressure"), "design_temperature": msg("Design temperature"),
    "design_min_temperature": msg("Lowest temperature"), "pipe_inlet": msg("Inlet pipe"),
    "pipe_outlet": msg("Outlet pipe"), "schedule": msg("Pipe schedule"), "pipe_material": msg("Pipe material"),
    "insulation": msg("Insulation"), "shutoff_pressure_drop": msg("Shut-off drop"),
    "leakage_class": msg("Leakage class"), "fail": msg("Fail action"), "noise_limit": msg("Noise limit"),
    "air_supply": msg("Air supply"), "design_material": msg("Material specified"),
    "design_pressure_class": msg("Class specified"), "ends": msg("End connections"),
    "fire_safe": msg("Fire-safe design"), "function": msg("Duty of the valve"),
    "intermittent": msg("Intermittent duty"), "vent": msg("Vent to atmosphere"),
    "atmospheric_pressure": msg("Atmospheric pressure"), "inlet_bore": msg("Inlet pipe bore"),
    "outlet_bore": msg("Outlet pipe bore"), "wall": msg("Pipe wall thickness"), "sound_speed": msg("Speed of sound"),
    "concentration": msg("Concentration, by mass"), "composition": msg("Composition"),
    "composition_basis": msg("Basis of the composition"), "released_gas": msg("Gas released, by mass"),
    "released_gas_molar_mass": msg("Molar mass of the gas released"), "application": msg("Application"),
    "design_trim_material": msg("Trim material specified"), "shutoff_p1": msg("Inlet pressure at shut-off"),
    "stroke_time": msg("Longest stroke time"), "accessories": msg("Accessories specified"),
    "special_requirements": msg("Special requirements specified"),
    "area_class": msg("Area classification"), "flow": msg("Flow"),
    "gas_flow": msg("Gas flow, as given"), "p1": msg("Inlet pressure"),
    "p2": msg("Outlet pressure"), "pressure_drop": msg("Pressure drop"), "temperature": msg("Temperature"),
    "density": msg("Density"), "vapor_pressure": msg("Vapor pressure"), "critical_pressure": msg("Critical pressure"),
    "viscosity": msg("Viscosity"), "molar_mass": msg("Molar mass"), "compressibility": msg("Compressibility, Z"),
    "specific_heat_ratio": msg("Isentropic exponent, k"),
}  # fmt: skip
_OF_THE_VALVE = {
    "style": msg("Style"), "size": msg("Size"), "pressure_class": msg("Pressure class"),
    "body_material": msg("Body material"), "trim": msg("Trim"), "stages": msg("Stages"),
    "characteristic": msg("Characteristic"), "rated_cv": msg("Rated Cv"), "fl": msg("Recovery factor, FL"),
    "xt": msg("Drop ratio factor, xT"), "rangeability": msg("Rangeability"), "plug": msg("Plug"),
    "port": msg("Port diameter"), "valve_id": msg("Catalog id"),
}  # fmt: skip
_SECTIONS = {
    msg("General"): "title", msg("Fluid, design and line"): "service", msg("Service conditions"): "cases",
    msg("Notes of the data sheet"): "notes", msg("Not understood"): "unread", msg("Body and bonnet"): "valve",
    msg("Trim"): "valve", msg("Purchase"): "valve",
}  # fmt: skip
_CONCLUDED = (msg("Duty recognized"), msg("Taken for"), msg("Special requirements"))
_NOT_GIVEN = (msg("{label} (assumed)"), msg("{label} (typical)"), msg("{label} (calculated)"))


def own_records(sheet: Sheet) -> list[Record] | None:
    """The one record of our data sheet, none for a list's summary, and None for any other sheet."""
    top = sheet.rows[0] if sheet.rows else []
    for locale in map(Locale, Language) if top else ():
        if top[0].startswith(f"{locale.text(msg('Control valve data sheet'))}: "):
            sections = {locale.text(title): kind for title, kind in _SECTIONS.items()}
            if sum(bool(row) and row[0] in sections for row in sheet.rows) > 2:
                return [_record(sheet, locale, sections)]
        if top[:3] == [locale.text(each) for each in (msg("Tag"), msg("Description"), msg("Result"))]:
            return []
    return None


@cache
def _names(locale: Locale) -> dict[str, dict[str, str]]:
    """For each kind of section, its labels and their columns."""
    service = {locale.text(label): name for name, label in _OF_THE_SERVICE.items()}
    service |= dict.fromkeys(map(locale.text, (msg("Flow, as given"), msg("Liquid flow, as given"))), "flow")
    of_gas = {
        locale.text(msg("{property} (gas)", property=label)): f"gas_{name}"
        for name, label in _OF_THE_SERVICE.items()
        if f"gas_{name}" in SERVICE_COLUMNS.columns
    }
    return {
        "title": {label: name for label, name in service.items() if name in ("tag", "description")},
        "service": service,
        "cases": service | of_gas,
        "valve": {locale.text(label): name for name, label in _OF_THE_VALVE.items()},
    }


def _record(sheet: Sheet, locale: Locale, sections: dict[str, str]) -> Record:
    """A sheet has two halves, side by side; that of an earlier release has one."""
    general = next((row for row, texts in enumerate(sheet.rows) if texts and sections.get(texts[0]) == "title"), 0)
    starts = [at for at, _ in sheet.own(general)][:2]
    halves = [range(start, end) for start, end in zip(starts, [*starts[1:], MAX_COLUMNS], strict=True)]
    cells = [cell for half in halves for cell in _cells(sheet, half, locale, sections)]
    notes = [cell for cell in cells if cell.heading.column.path == NOTES]
    return Record(sheet, 0, _mended([cell for cell in cells if cell not in notes]), object(), None, notes, True)


def _cells(sheet: Sheet, half: range, locale: Locale, sections: dict[str, str]) -> Iterator[Cell]:
    marks = tuple(locale.text(mark.filled(label="")) for mark in _NOT_GIVEN)
    empty = (locale.text(msg("not stated")), locale.text(msg("by vendor")))
    kind, cases = "", dict[int, str]()
    for row, texts in enumerate(sheet.rows):
        own = [(at, text) for at, text in sheet.own(row) if at in half]
        values = [(at, text) for at, text in own if at >= half.start + _VALUE and not is_blank(text)]
        first = own[0][1] if own and own[0][0] == half.start else ""
        if values and first == locale.text(msg("Case")):
            cases = {at: usual_case_name(text) for at, text in values}
        elif first and not values and not first.isdigit() and not first.startswith("▲"):
            kind = sections.get(first, "")
        elif values and kind and not (label := texts[half.start + _LABEL]).endswith(marks):
            for at, text in values:
                case = cases.get(at, "") if kind == "cases" else ""
                if (heading := _heading(kind, label, texts[half.start + _UNIT], case, locale)) and text not in empty:
                    yield Cell(_as_read(text, heading, locale), heading, sheet, row, at)


def _heading(kind: str, label: str, unit: str, case: str, locale: Locale) -> Heading | None:
    if kind in ("notes", "unread"):
        return Heading(_CARRIED if kind == "notes" else UNREAD, text=label)
    if name := _names(locale)[kind].get(label):
        return Heading(
            named(name, name) if name in _LISTS else SERVICE_COLUMNS.columns[name], unit, qualifier=case, text=label
        )
    if kind in ("title", "valve") or label in map(locale.text, _CONCLUDED):
        return None
    # A line that the user added.
    found = SERVICE_COLUMNS.match(label)
    column = found.column if found and not found.parts else UNKNOWN
    return Heading(column, unit or (found.unit if found else ""), qualifier=case if column.varies else "", text=label)


@cache
def _traits(locale: Locale) -> dict[str, str]:
    return {locale.text(trait): trait.value for trait in Trait}


def _as_read(text: str, heading: Heading, locale: Locale) -> str:
    """A figure with its unit was written with the language's decimal mark, and a trait by its label."""
    if heading.column.name == "traits":
        return ",".join(_traits(locale).get(each, each) for each in text.split(", "))
    if not heading.column.varies:
        return text
    mark = re.escape(locale.number(0.5)[1])
    return Exact(text.replace(",", ".")) if re.fullmatch(rf"[\d ]+{mark}\d+ \S+", text) else text


def _mended(cells: list[Cell]) -> list[Cell]:
    """A two-phase fluid is shown as "water + air", no air as no pressure, and a valve with no id as "valve"."""
    has_gas = any(cell.name == "gas_flow" for cell in cells)
    mended = []
    for cell in cells:
        if cell.name == "fluid" and has_gas and " + " in cell.text:
            liquid, _, gas = cell.text.rpartition(" + ")
            mended += [
                cell._replace(text=liquid),
                cell._replace(text=gas, heading=Heading(SERVICE_COLUMNS.columns["gas_name"])),
            ]
        elif cell.name == "special_requirements":
            named_in = (
                each for each in Requirement for locale in map(Locale, Language) if locale.text(each) in cell.text
            )
            mended.append(cell._replace(text=",".join(named_in)))
        elif cell.name == "air_supply" and cell.text == "0":
            mended.append(cell._replace(text="none"))
        elif (cell.name, cell.text) != ("valve_id", "valve"):
            mended.append(cell)
    return mended
