"""Proposals from a table: a row for each tag and vendor (and case), or vendors across the columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from valvewise.domain.messages import msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import KV_PER_CV, Dimension, plain
from valvewise.intake.fields.assembly import Assembly
from valvewise.intake.fields.columns import (
    CASE,
    CONDITIONS,
    FAIL,
    LENGTH,
    TAG,
    VALVE,
    factor,
    measured,
    varying,
    within,
)
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.files.sources import File, ReadOptions
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.headings import IGNORED, Column, Heading, Holds, Vocabulary
from valvewise.intake.layout.tables import Tables

_ACTUATOR = [
    Column("actuator_type", "type", "actuator"),
    measured("thrust", "thrust", "actuator thrust", Dimension.FORCE),
    measured("torque", "torque", "actuator torque", Dimension.TORQUE),
    Column("fail", "fail", f"{FAIL}, actuator fail, actuator fail action, actuator fail position"),
]
_PLATE = [
    Column("cv", "cv", "", Holds.NUMBER),
    measured("hole_diameter", "hole_diameter", "", LENGTH),
    factor("fl", "fl"),
    factor("xt", "xt"),
    measured("attenuation", "attenuation", "atenuacion", Dimension.NOISE),
]
_CLAIMS = varying(
    Column("claimed_cv", "cv", "claim cv, ?cv", Holds.NUMBER),
    Column("claimed_kv", "cv", "claim kv, ?kv", Holds.NUMBER, convert=lambda kv: kv / KV_PER_CV),
    measured("claimed_travel", "travel", "claim travel, travel, valve travel, stroke", Dimension.FRACTION),
    measured("claimed_noise", "noise", "claim noise, noise, noise level, required noise level, sound level, "
             "level sonoro, sound pressure level", Dimension.NOISE),
)  # fmt: skip
# The buyer's own data, which a return sheet shows and a vendor's table repeats.
_OURS = [
    *(replace(column, path="") for column in CONDITIONS),
    Column("specification", "", "especificacion, description, service, fluid, phase"),
]
_NO_BID = re.compile(r"no (bid|quote|offer|cotiza\w*|oferta\w*)|not (quoted|offered|bid)|declined|sin oferta")


def _refine(heading: Heading, others: Sequence[Heading]) -> Heading | None:
    column, firm = heading.column, {other.column.name for other in others if not other.weak}
    if not column.path and column.name in BID_COLUMNS.columns:
        return replace(heading, column=IGNORED)
    meant = None
    if heading.weak and column.name in ("rated_cv", "rated_kv") and firm & {"rated_cv", "rated_kv", "case"}:
        meant = column.name.replace("rated", "claimed")
    elif heading.weak and column.name == "stroke" and not heading.unit:
        meant = "claimed_travel"
    elif heading.weak and column.name == "vendor" and "vendor" in firm:
        meant = "model"
    return replace(heading, column=BID_COLUMNS.columns[meant], weak=False) if meant else heading


BID_COLUMNS = Vocabulary(
    [
        Column("vendor", "vendor", "vendor name, company, empresa, ?maker"),
        TAG,
        replace(CASE, path="case"),
        *within("valve", "", VALVE),
        *within("actuator", "", _ACTUATOR),
        Column("arrangement", "arrangement"),
        *within("plate", "plate", _PLATE),
        *within("second_valve", "second", VALVE),
        *within("second_actuator", "second", _ACTUATOR),
        *_CLAIMS,
        Column("price", "price", "unit price, price unitario, ?total price", Holds.MONEY),
        Column("currency", "currency"),
        factor("delivery_weeks", "delivery_weeks", "delivery"),
        Column("model", "remarks", "valve model, model number"),
        Column("remarks", "remarks"),
        *_OURS,
    ],
    anchors=["vendor", "tag"],
    essential=["rated_cv", "rated_kv", "style", "size", "id", "price"],
    above=["vendor", "tag", "currency", "delivery_weeks"],
    refine=_refine,
)
_NAMES = {column.path: name for name, column in reversed(BID_COLUMNS.columns.items())}
_KEYS = ("vendor", "tag", "case", "currency")


def drafts_of_bids(file: File, options: ReadOptions) -> list[Draft]:
    tables = Tables(file, options, BID_COLUMNS)
    currencies: dict[str, str] = {}
    drafts = []
    for vendor, tag, records in _by_offer(tables.records):
        offered = [cell for record in records for cell in record.cells if cell.name not in _KEYS]
        declines = any(_NO_BID.fullmatch(plain(cell.text).strip(" .")) for cell in offered)
        if declines or all(cell.name in ("remarks", "delivery_weeks") for cell in offered):
            continue
        currencies[vendor] = next(filter(None, (each.text("currency") for each in records)), currencies.get(vendor, ""))
        drafts.append(_draft(tables, records, {"vendor": vendor, "tag": tag}, currencies[vendor]))
    return drafts


def _by_offer(records: list[Record]) -> list[tuple[str, str, list[Record]]]:
    """A blank vendor or tag is that of the row above. Sheets that name no vendor and repeat tags are vendors'."""
    sheets_by_tag: dict[str, set[str | None]] = {}
    for record in records:
        sheets_by_tag.setdefault(record.text("tag"), set()).add(record.sheet.name)
    by_sheet = any(tag and len(sheets) > 1 for tag, sheets in sheets_by_tag.items())
    offers: list[tuple[str, str, list[Record]]] = []
    by_key: dict[tuple[str, str], tuple[list[Record], set[str]]] = {}
    vendor, tag, sheet = "", "", None
    for record in records:
        if record.sheet is not sheet:
            vendor, tag, sheet = (record.sheet.name or "") if by_sheet else "", "", record.sheet
        vendor, tag = str(record.text("vendor") or vendor), str(record.text("tag") or tag)
        case, key = usual_case_name(record.text("case")), (vendor.casefold(), tag.casefold())
        if key not in by_key or not case or case in by_key[key][1]:
            by_key[key] = [], set()
            offers.append((vendor, tag, by_key[key][0]))
        by_key[key][0].append(record)
        by_key[key][1].add(case)
    return offers


def _draft(tables: Tables, records: list[Record], names: dict[str, str], currency: str) -> Draft:
    assembly = Assembly(tables, records[0], _NAMES)
    remarks: list[str] = []
    for record in records:
        assembly.check_row(record)
        claims: dict[str, list[Cell]] = {}
        for cell in record.cells:
            column = cell.heading.column
            if column.varies:
                claims.setdefault(cell.heading.qualifier or usual_case_name(record.text("case")), []).append(cell)
            elif column.path == "remarks":
                remarks.append(str(cell.text))
            elif column.name == "price" and currency:
                assembly.put(cell._replace(heading=replace(cell.heading, unit=currency.upper())), "price")
            elif column.name not in _KEYS:
                assembly.put(cell, column.path)
        for case, cells in claims.items():
            if not case:
                message = msg(
                    '"{heading}" names no case, so it was not checked. Add the case to it, as in "{heading} max".',
                    heading=cells[0].heading.text,
                )
                tables.warn(message, cells[0].place)
                continue
            item = assembly.add_item("claims", record, "" if record.get("case") else case)
            item[0]["case"] = str(case)
            for cell in cells:
                assembly.put(cell, cell.heading.column.path, item)
    assembly.data.update(names, remarks="; ".join(dict.fromkeys(remarks)))
    return assembly.draft()
