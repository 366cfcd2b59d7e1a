"""Proposals from a table or from forms: a row or a sheet for each tag and vendor, or vendors across the columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_money, read_number, split_number, usual_case_name
from valvewise.domain.units import KV_PER_CV, Dimension, plain
from valvewise.intake.catalogs.columns import CATALOG_COLUMNS
from valvewise.intake.fields.assembly import Assembly, as_shown
from valvewise.intake.fields.bid_totals import quantity_in, wrong_total
from valvewise.intake.fields.bid_words import currency_in, described, dollars_of, vendor_in
from valvewise.intake.fields.columns import (
    CASE,
    CONDITIONS,
    FAIL,
    LENGTH,
    NOTED,
    PROCESS,
    SERVICE_COLUMNS,
    STATED,
    TAG,
    VALVE,
    factor,
    is_a_counter,
    is_value,
    measured,
    named,
    varying,
    with_leeway,
    within,
)
from valvewise.intake.fields.contents import Contents, mistaken
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.fields.own_sheets import no_records_if_ours, own_records
from valvewise.intake.fields.remarks import could_matter, is_pending, specials_in
from valvewise.intake.fields.whose import with_boxes_settled
from valvewise.intake.files.sources import File, ReadOptions, Upload
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.form_heads import SHUTOFF
from valvewise.intake.layout.form_records import VALVE_TAG
from valvewise.intake.layout.headings import IGNORED, NOTES, SPECIFIED, Column, Heading, Holds, Vocabulary
from valvewise.intake.layout.shared_boxes import pieces_of
from valvewise.intake.layout.tables import KnownLayout, NoTableError, Tables
from valvewise.intake.layout.wording import meaning

_ACTUATOR = [
    Column("actuator_type", "type", "actuator"),
    measured(
        "thrust",
        "thrust",
        "actuator thrust, available thrust, available actuator thrust, thrust disponible",
        Dimension.FORCE,
    ),
    measured("torque", "torque", "actuator torque, available torque, torque disponible", Dimension.TORQUE),
    Column("fail", "fail", FAIL),
]
_PLATE = [
    Column("cv", "cv", "", Holds.NUMBER),
    measured("hole_diameter", "hole_diameter", "", LENGTH),
    factor("fl", "fl"),
    factor("xt", "xt"),
    measured("attenuation", "attenuation", "atenuacion", Dimension.NOISE),
]
_CLAIMS = varying(
    Column("claimed_cv", "cv", "claim cv, sizing cv, required flow coefficient cv, flow coefficient cv, ?cv", Holds.NUMBER),
    Column("claimed_kv", "cv", "claim kv, ?kv", Holds.NUMBER, convert=lambda kv: kv / KV_PER_CV),
    measured("claimed_travel", "travel", "claim travel, travel, valve travel, stroke, percent travel", Dimension.FRACTION),
    measured("claimed_noise", "noise", "claim noise, noise, noise level, required noise level, sound level, "
             "level sonoro, sound pressure level", Dimension.NOISE),
)  # fmt: skip
# The buyer's own data, which a return sheet shows and a vendor's table repeats.
_OURS = [
    *(replace(column, path="") for column in CONDITIONS),
    named("specification", "", "especificacion, service, service description"),
    measured("noise_limit", "", "max noise limit, noise level limit", Dimension.NOISE),
    *(
        replace(column, path="" if column.path.startswith(("fluid", "pipe")) else NOTES)
        for column in PROCESS
        if column.name not in ("description", "noise_limit", "leakage_class", "fail")
    ),
]
_NO_BID = re.compile(r"no (bid|quote|offer|cotiza\w*|oferta\w*)|not (quoted|offered|bid)|declined|sin oferta")


def _refine(heading: Heading, others: Sequence[Heading]) -> Heading | None:
    column, firm = heading.column, {other.column.name for other in others if not other.weak}
    if (not column.path and column.name in BID_COLUMNS.columns) or is_a_counter(heading, others):
        return replace(heading, column=IGNORED, weak=False)
    meant = None
    if heading.weak and column.name in ("rated_cv", "rated_kv") and firm & {"rated_cv", "rated_kv", "case"}:
        meant = column.name.replace("rated", "claimed")
    elif heading.weak and column.name == "stroke" and not heading.unit:
        meant = "claimed_travel"
    elif heading.weak and column.name == "vendor" and "vendor" in firm:
        meant = "model"
    elif heading.weak and column.name == "price" and "price" in firm:
        return Heading(named("total_price", NOTES), text=heading.text)
    return replace(heading, column=BID_COLUMNS.columns[meant], weak=False) if meant else heading


BID_COLUMNS = Vocabulary(
    with_leeway([
        named("vendor", "vendor", "vendor name, company, empresa, quoted by, ?from, ?maker"),
        TAG,
        replace(CASE, path="case"),
        *within("valve", "", (replace(each, words=f"{each.words}, ?type") if each.name == "style" else each
                              for each in (*VALVE, *STATED))),
        *within("actuator", "", _ACTUATOR),
        Column("expanded_outlet", "valve.outlet_size", "salida expandida", Holds.SIZE),
        Column("arrangement", "arrangement"),
        *within("plate", "plate", _PLATE),
        *within("second_valve", "second", VALVE),
        *within("second_actuator", "second", _ACTUATOR),
        *_CLAIMS,
        Column("price", "price", "unit price, price unitario, price each, net price, unit net price, p unitario, "
               "?total price, ?total, ?amount, ?extended price", Holds.MONEY),
        Column("currency", "currency"),
        factor("delivery_weeks", "delivery_weeks", "delivery, delivery aro, delivery weeks aro, delivery period"),
        replace(factor("delivery_days", "delivery_weeks", "delivery dias"), convert=lambda days: round(days / 7, 1)),
        named("model", "remarks", "valve model, model number, series"),
        named("description", NOTES, "item description, valve description"),
        *NOTED,
        named("remarks", "remarks"),
        *_OURS,
    ]),
    anchors=["vendor", "tag"],
    essential=["rated_cv", "rated_kv", "style", "size", "id", "price"],
    above=["vendor", "tag", "currency", "delivery_weeks"],
    refine=_refine,
    is_value=is_value,
)  # fmt: skip
_KEYS = ("vendor", "tag", "case", "currency")


def drafts_of_bids(file: File, options: ReadOptions) -> tuple[list[Draft], str]:
    """The drafts, and the company that heads the file, if one does."""
    try:
        tables = Tables(file, options, BID_COLUMNS, no_records_if_ours)
    except NoTableError as error:
        _refuse_other_tables(file, options, error.problems)
        raise
    dollars = cache(lambda heading: dollars_of(tables.sheets, heading))
    currencies: dict[str, str] = {}
    drafts, lines = [], list[Record]()
    of_valves = [_offered(record) for record in tables.records if not _is_a_charge(tables, record)]
    for vendor, tag, records in _by_offer(of_valves):
        offered = [cell for record in records for cell in record.cells if cell.name not in _KEYS]
        said = (*offered, *(cell for record in records for cell in record.notes))
        declines = any(_NO_BID.fullmatch(plain(cell.text).strip(" .")) for cell in said)
        is_described = any(map(_described, records))
        if declines or (all(cell.name in ("remarks", "delivery_weeks") for cell in offered) and not is_described):
            continue
        currencies[vendor] = next(filter(None, (each.text("currency") for each in records)), currencies.get(vendor, ""))
        price = next((cell for cell in offered if cell.name == "price"), None)
        is_dollars = price is not None and re.search(r"(?<![A-Za-z])\$", price.text + price.heading.unit)
        currency = currencies[vendor] or (
            dollars(price.heading.text) if price and is_dollars and not price.heading.unit.isalpha() else ""
        )
        drafts.append(_draft(tables, records, {"vendor": vendor, "tag": tag}, currency))
        lines += records
    if drafts and not _is_plainly_a_bid(drafts, lines):
        _refuse_other_tables(file, options, file.warnings)
    _check_total(tables, drafts, lines)
    return drafts, vendor_in(tables.sheets[0].rows) or (vendor_in(lines[0].sheet.rows) if lines else "")


def _is_plainly_a_bid(drafts: list[Draft], lines: list[Record]) -> bool:
    """Whether it names a vendor, and not just a maker, or offers something for a tag."""
    cells = [cell for record in lines for cell in record.cells]
    if any(cell.name == "vendor" and not cell.heading.weak for cell in cells):
        return True
    return any(map(_is_a_tag, cells)) and any(map(_offers_a_valve, drafts))


def _is_a_tag(cell: Cell) -> bool:
    """Under "Id" or "Code", a catalog has its own."""
    may_be_an_id = cell.heading.weak and meaning(cell.heading.text) <= {"id", "code"}
    return cell.name == "tag" and not (may_be_an_id and not VALVE_TAG.fullmatch(cell.text))


def _offers_a_valve(draft: Draft) -> bool:
    valve = draft.data.get("valve", {}).keys()
    is_named = valve & {"rated_cv", "rated_kv", "id", "model"} or valve >= {"size", "style"}
    return bool(is_named or draft.data.keys() & {"price", "delivery_weeks", "claims"})


def _refuse_other_tables(file: File, options: ReadOptions, problems: Sequence[Problem]) -> None:
    """InputError if the file reads as services or as a catalog.

    The `problems` of its reading as bids follow, since it may still be a bid with headings of its own.
    """

    def records(vocabulary: Vocabulary, known_layout: KnownLayout = lambda _: None) -> list[Record]:
        try:
            again = File(Upload(file.name, file.content))
            return Tables(again, ReadOptions(sheet=options.sheet), vocabulary, known_layout).records
        except InputError:
            return []

    if any(record.get("tag") and record.get("p1") for record in records(SERVICE_COLUMNS, own_records)):
        raise InputError([mistaken(file.name, Contents.SERVICES, Contents.BIDS), *problems])
    if any(record.get("size") and any(map(_is_a_capacity, record.cells)) for record in records(CATALOG_COLUMNS)):
        no_tags = Problem("", msg('If it is a bid, give it a column "Tag".'), file.name)
        raise InputError([mistaken(file.name, Contents.CATALOG, Contents.BIDS), no_tags, *problems])


def _is_a_capacity(cell: Cell) -> bool:
    return cell.heading.column.path in ("valve.rated_cv", "valve.rated_kv")


def _check_total(tables: Tables, drafts: list[Draft], lines: list[Record]) -> None:
    """Of a file that holds one vendor's quotation."""
    price = next((draft.data["price"] for draft in drafts if draft.data.get("price")), None)
    if price is None or len({draft.data["vendor"] for draft in drafts}) > 1:
        return
    try:
        found = wrong_total(tables, lines, read_money(price).currency)
    except FieldError:  # the price's own fault is told with its bid
        return
    if found:
        stated, added = (f"{each.amount:.12g} {each.currency}" for each in found[1:])
        drafts[0].data["wrong_total"] = {"stated": stated, "lines": added}
        message = msg("The stated total is {stated}, but the lines add up to {lines}. Ask the vendor which holds.")
        tables.warn(message.filled(stated=stated, lines=added), found[0].place)


def _described(record: Record) -> dict[str, tuple[object, str]]:
    return described("; ".join(cell.text for cell in record.notes if cell.name == "description"))


def _is_a_charge(tables: Tables, record: Record) -> bool:
    """Freight, spares or a discount: a price with no tag and nothing of a valve. It is no part of the row above."""
    own = {cell.name for cell in record.cells if cell.row == record.row and cell.sheet is record.sheet}
    is_only_a_price = "price" in own and own <= {"price", "currency", "delivery_weeks", "remarks"}
    if record.is_form or record.get("tag") or not is_only_a_price:
        return False
    text = " ".join(text for _, text in record.sheet.own(record.row))
    tables.warn(msg('This row was not read: "{text}".', text=text[:80]), record.place)
    return True


def _offered(record: Record) -> Record:
    """Without what the buyer specified, where a form has a column for that."""
    record = with_boxes_settled(record, BID_COLUMNS, is_gas=False)
    own = [cell for cell in record.cells if cell.heading.side != SPECIFIED or cell.name in _KEYS]
    cells = [
        each
        for cell in own
        if cell.heading.qualifier != SHUTOFF and not is_pending(cell.text)
        for each in _in_cases(cell)
    ]
    return record._replace(cells=cells, notes=[cell for cell in record.notes if cell.heading.side != SPECIFIED])


def _in_cases(cell: Cell) -> list[Cell]:
    """Three figures for Cv or travel that rise or fall are those of min, normal and max, whatever the heading says."""
    pieces = pieces_of(cell.text) if cell.heading.column.varies and not cell.heading.qualifier else []
    if len(pieces) != 3 or cell.name == "claimed_noise":
        return [cell]
    try:
        rises = {low < high for low, high in pairwise(read_number(split_number(piece)[0]) for piece in pieces)}
    except FieldError:
        return [cell]
    if len(rises) > 1:
        return [cell]
    cases = zip(pieces if all(rises) else pieces[::-1], ("min", "normal", "max"), strict=True)
    return [cell._replace(text=text, heading=replace(cell.heading, qualifier=case)) for text, case in cases]


def _by_offer(records: list[Record]) -> list[tuple[str, str, list[Record]]]:
    """A blank vendor or tag is that of the row above. A table of prices and a tag's own sheet make one offer."""
    by_sheet = _has_a_sheet_for_each_vendor(records)
    vendors = {record.text("vendor") for record in records} - {""}
    only = min(vendors) if len(vendors) == 1 and not by_sheet else ""
    offers: list[tuple[str, str, list[Record]]] = []
    by_key: dict[tuple[str, str], tuple[list[Record], set[str]]] = {}
    vendor, tag, sheet = "", "", None
    for record in records:
        if record.sheet is not sheet and not (record.sheet.same_columns and not record.is_form):
            vendor, tag = (record.sheet.name or "") if by_sheet else only, ""
        sheet = record.sheet
        vendor, tag = str(record.text("vendor") or vendor), str(record.text("tag") or tag)
        case, key = usual_case_name(record.text("case")), (vendor.casefold(), tag.casefold())
        is_more = key in by_key and all(_complete_each_other(record, other) for other in by_key[key][0])
        if not is_more and (key not in by_key or not case or case in by_key[key][1]):
            by_key[key] = [], set()
            offers.append((vendor, tag, by_key[key][0]))
        by_key[key][0].append(record)
        by_key[key][1].add(case)
    return offers


def _complete_each_other(one: Record, other: Record) -> bool:
    """Whether two records are in tables of different kinds, as of prices and of technical data."""
    first, second = ({cell.name for cell in record.cells} - {*_KEYS} for record in (one, other))
    return one.table is not other.table and len(first & second) * 2 <= len(first | second) and first != second


def _has_a_sheet_for_each_vendor(records: list[Record]) -> bool:
    """Sheets of one kind that repeat tags are vendors'."""
    first: dict[str, Record] = {}
    for record in records:
        other = first.setdefault(record.text("tag"), record)
        is_again = record.get("tag") and other.sheet is not record.sheet and not record.sheet.is_page
        if is_again and not _complete_each_other(record, other):
            return True
    return False


def _draft(tables: Tables, records: list[Record], names: dict[str, str], currency: str) -> Draft:
    assembly = Assembly(tables, records[0], BID_COLUMNS.names_by_path)
    remarks: list[str] = []
    models: list[str] = []
    items: dict[str, tuple[dict[str, object], str]] = {}
    for record in records:
        assembly.check_row(record)
        for cell in record.cells:
            column = cell.heading.column
            case = cell.heading.qualifier or usual_case_name(record.text("case"))
            if column.varies and case:
                if case not in items:
                    items[case] = assembly.add_item("claims", record, "" if record.get("case") else case)
                    items[case][0]["case"] = str(case)
                assembly.put(cell, column.path, items[case])
            elif column.varies:
                message = msg(
                    '"{heading}" names no case, so it was not checked. Add the case to it, as in "{heading} max".'
                )
                tables.warn(message.filled(heading=cell.heading.text), cell.place)
                assembly.note(cell)
            elif column.path == "remarks":
                remarks.append(str(cell.text))
                models += [str(cell.text)] if column.name == "model" else []
            elif column.name == "price" and cell.heading.weak and quantity_in(record) != 1:
                # A total for several valves, with no unit price beside it.
                assembly.leave_open(cell, "price")
            elif column.name == "price":
                _put_price(assembly, cell, currency)
            elif column.name not in _KEYS:
                assembly.put(cell, column.path)
    assembly.data.update(names, remarks="; ".join(dict.fromkeys(remarks)))
    if models:
        # The catalogs may know it, and so the figures that the bid leaves out.
        assembly.data.setdefault("valve", {}).setdefault("model", " ".join(dict.fromkeys(models))[:200])
    _put_quantity(assembly, records)
    _take_notes(assembly, records)
    return assembly.draft()


def _put_quantity(assembly: Assembly, records: list[Record]) -> None:
    counts = [quantity_in(record) for record in records]
    count = 0 if None in counts else max(each or 0 for each in counts)
    if count in range(2, 1000):
        assembly.data["quantity"] = int(count)
    elif count != 1:
        for cell in (cell for record in records for cell in record.notes if cell.name == "quantity"):
            assembly.leave_open(cell, "quantity")


def _put_price(assembly: Assembly, cell: Cell, currency: str) -> None:
    if currency:
        cell = cell._replace(heading=replace(cell.heading, unit=currency_in(currency)))
    assembly.put(cell, "price")
    if "$" in cell.text and "$" not in assembly.data["price"] and not re.search("[A-Za-z]", cell.text):
        assembly.data.setdefault("as_written", {})["price"] = str(cell.text)


def _take_notes(assembly: Assembly, records: list[Record]) -> None:
    """Carry the notes, fill gaps from a description, and gather what is said of special requirements."""
    data, specials = assembly.data, []
    for record in records:
        for cell in record.notes:
            assembly.note(cell)
            if could_matter(cell):
                assembly.leave_open(cell)
        for field, (value, clause) in _described(record).items():
            block, key = field.split(".")
            if key not in data.setdefault(block, {}):
                data[block][key] = value
                data.setdefault("as_written", {})[field] = clause
        specials += [
            " ".join(("stroke time", as_shown(cell)[1])) for cell in record.notes if cell.name == "stroke_time"
        ]
        specials += [str(cell.text) for cell in record.notes if cell.name == "special_requirements"]
        for cell in (*record.cells, *record.notes):
            if cell.heading.column.holds is Holds.TEXT and cell.name not in (*_KEYS, "special_requirements"):
                specials += [words for _, words, is_offered in specials_in(cell) if is_offered is not None]
    if specials:
        data.setdefault("valve", {})["special_requirements"] = "; ".join(dict.fromkeys(specials))
