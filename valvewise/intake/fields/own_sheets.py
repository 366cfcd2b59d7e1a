"""The data sheets that valvewise writes, read back: what was given, without what was assumed or calculated."""

import re
import sys
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, starmap
from typing import NamedTuple

from valvewise.domain.messages import Language, Locale, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Trait
from valvewise.intake.fields.columns import SERVICE_COLUMNS, UNREAD, named
from valvewise.intake.files.caps import MAX_COLUMNS
from valvewise.intake.files.sheets import Exact, Sheet
from valvewise.intake.layout.cells import Cell, Record, is_blank
from valvewise.intake.layout.headings import CARRIED, NOTES, UNKNOWN, Heading, Holds

_LABEL, _UNIT, _VALUE = 1, 2, 3
_CHANGED = "▲"
_ONLY_TOLD = (
    msg("Control valves: specification"), msg("How to fill in"), msg("Enquiry for control valves"),
)  # fmt: skip
_LISTS = ("accessories", "special_requirements")  # which in other files are running text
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


class _Line(NamedTuple):
    """A row of one half of a sheet. It starts with a line's number, a section's title or the word "Case"."""

    row: int
    first: str
    label: str
    unit: str
    values: list[tuple[int, str]]


def own_records(sheet: Sheet) -> list[Record] | None:
    """The one record of our data sheet, none for the other pages that we write, and None for any other sheet."""
    top = [text for _, text in sheet.own(0)] if sheet.rows else []
    for locale in map(Locale, Language) if top else ():
        if top[0].startswith(f"{locale.text(msg('Control valve data sheet'))}: "):
            sections = {locale.text(title): kind for title, kind in _SECTIONS.items()}
            halves = [list(half) for half in (_printed if sheet.is_page else _celled)(sheet, sections)]
            if halves and sum(line.first in sections for line in halves[0]) > 2:
                return [_record(sheet, halves, locale, sections)]
        if top[:3] == [locale.text(each) for each in (msg("Tag"), msg("Description"), msg("Result"))]:
            return []
    return no_records_if_ours(sheet)


def no_records_if_ours(sheet: Sheet) -> list[Record] | None:
    """None, unless it is a page of ours that only tells something, such as the specification beside a return sheet."""
    first = next((text.casefold() for _, text in sheet.own(0)), "") if sheet.rows else ""
    titles = (*_ONLY_TOLD, *([msg("Revisions")] if first == (sheet.name or "").casefold() else []))
    return [] if any(first == Locale(each).text(title).casefold() for each in Language for title in titles) else None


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


def _celled(sheet: Sheet, sections: dict[str, str]) -> Iterator[Iterator[_Line]]:
    """A sheet has two halves, side by side; that of an earlier release has one."""

    def lines(start: int, end: int) -> Iterator[_Line]:
        for row in range(general, len(sheet.rows)):
            own = {at: text for at, text in sheet.own(row) if start <= at < end}
            values = [(at, text) for at, text in own.items() if at >= start + _VALUE]
            yield _Line(row, own.get(start, ""), own.get(start + _LABEL, ""), own.get(start + _UNIT, ""), values)

    general = next((row for row, texts in enumerate(sheet.rows) if texts and sections.get(texts[0]) == "title"), 0)
    return starmap(lines, pairwise([*[at for at, _ in sheet.own(general)][:2], MAX_COLUMNS]))


def _printed(sheet: Sheet, sections: dict[str, str]) -> Iterator[Iterator[_Line]]:
    """On a page, an empty box leaves nothing, so a unit is told from a value by where the values start."""

    def lines(start: int, end: int) -> Iterator[_Line]:
        first_case = None
        for row in range(general, len(sheet.rows)):
            own = [(at, text) for text, at, _, is_again in sheet.spans[row] if start <= at < end and not is_again]
            if own and not _is_a_number(own[0][1]):
                first_case = own[1][0] if own[1:] else None
                yield _Line(row, own[0][1], "", "", own[1:])
            elif own[2:]:
                has_unit = own[2][0] < first_case if first_case else len(own) > _VALUE
                label = own[_LABEL][1].partition(_CHANGED)[0].strip(" ;:")
                yield _Line(row, own[0][1], label, own[_UNIT][1] if has_unit else "", own[_UNIT + has_unit :])

    general = next((row for row, spans in sheet.spans.items() if sections.get(spans[0][0]) == "title"), 0)
    return starmap(lines, pairwise([*[at for _, at, _, _ in sheet.spans[general]][:2], sys.maxsize]))


def _is_a_number(text: str) -> bool:
    """In a workbook, a revision's mark stands for a line's number."""
    return text.isdigit() or text.startswith(_CHANGED)


def _record(sheet: Sheet, halves: list[list[_Line]], locale: Locale, sections: dict[str, str]) -> Record:
    cells = [cell for half in halves for cell in _cells(sheet, half, locale, sections)]
    notes = [cell for cell in cells if cell.heading.column.path == NOTES]
    return Record(sheet, 0, _mended([cell for cell in cells if cell not in notes]), object(), None, notes, True)


def _cells(sheet: Sheet, half: list[_Line], locale: Locale, sections: dict[str, str]) -> Iterator[Cell]:
    marks = tuple(locale.text(mark.filled(label="")) for mark in _NOT_GIVEN)
    empty = (locale.text(msg("not stated")), locale.text(msg("by vendor")))
    kind, cases = "", dict[int, str]()
    for line in half:
        values = [(at, text) for at, text in line.values if not is_blank(text) and text not in empty]
        if values and line.first == locale.text(msg("Case")):
            cases = {at: usual_case_name(text) for at, text in values}
        elif line.first and not line.label and not _is_a_number(line.first):
            kind = sections.get(line.first, "")
        elif kind and not line.label.endswith(marks):
            for at, text in values:
                case = cases.get(at, "") if kind == "cases" else ""
                if heading := _heading(kind, line.label, line.unit, case, locale):
                    yield Cell(_as_read(text, heading, locale), heading, sheet, line.row, at)


def _heading(kind: str, label: str, unit: str, case: str, locale: Locale) -> Heading | None:
    if kind in ("notes", "unread"):
        return Heading(CARRIED if kind == "notes" else UNREAD, text=label)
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
    mark = re.escape(locale.number(0.5)[1])
    figure = re.fullmatch(rf"(-?\d+(?:\s\d{{3}})*(?:{mark}\d+)?)( [^\d\s]\S*)?", text)
    if figure is None or heading.column.holds is Holds.TEXT:
        return text
    return Exact("".join(figure[1].split()).replace(",", ".") + (figure[2] or ""))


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
        elif cell.name == "air_supply" and cell.text.split()[0] == "0":
            mended.append(cell._replace(text="none"))
        elif (cell.name, cell.text) != ("valve_id", "valve"):
            mended.append(cell)
    return mended
