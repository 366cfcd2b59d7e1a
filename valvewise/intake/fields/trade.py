"""What the trade's way of writing a field means: `CL300 RF`, `4" Sch 40`, `18-20 weeks ARO`, `< 85 dBA`."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from valvewise.domain.errors import FieldError
from valvewise.domain.line.piping import SCHEDULES
from valvewise.domain.materials import trim_meant_by
from valvewise.domain.pressure_classes import read_pressure_class, written
from valvewise.domain.quantities import read_money, read_number, read_quantity, read_size, split_number
from valvewise.domain.units import Dimension, find_unit, plain
from valvewise.domain.vocabulary import (
    ActuatorType,
    Characteristic,
    Direction,
    Ends,
    FailAction,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Seal,
    Seat,
    Style,
    Term,
    Trim,
)
from valvewise.intake.fields.trade_words import is_wanted, stages_in, term_in, ticked, without_standards

# The field's own value under "", and what else the text says under the names of fields in the same block.
Meant = dict[str, Any]

TERMS: dict[str, type[Term]] = {
    "style": Style, "characteristic": Characteristic, "trim": Trim, "plug": Plug, "seat": Seat, "seal": Seal,
    "packing": Seal, "leakage_class": LeakageClass, "fail": FailAction, "type": ActuatorType, "ends": Ends,
    "phase": Phase, "function": Function, "flow_direction": Direction,
}  # fmt: skip
_SIZE = re.compile(
    r"""(?:dn|nps)[ -]?\d+(?:[ .-]\d/\d|[./]\d+)?"?|(?<![\w.,/])(?:\d+[ .-])?(?:\d+[/.,])?\d+ ?[¼½¾]? ?(?:"|''|″|”|mm\b|in(?:ch(?:es)?)?\b|pu?lg\w*)""",
    re.IGNORECASE,
)
_CLASS = re.compile(
    r"pn[ -]?\d+|(?:class|clase|cl|ansi|asme|#)[ .:-]*\d{3,4}(?!\d)|(?<![\d.])\d{3,4} ?(?:#|lbs?\b|rf\b|rtj\b|ff\b|ansi\b)"
)
_SCHEDULE = re.compile(r"\b(?:sch(?:ed(?:ule)?)?|ced(?:ula)?)\W*(\d+s?|std|xx?s)\b|\b(std|xx?s)\b")
_WEEKS_IN = {"d": 1 / 7, "m": 52 / 12}  # by the first letter of a period other than the week
_SPAN = re.compile(
    r"(\d+(?:[.,]\d)?) ?(?:(?:-|–|/|to|a) ?(\d+))? ?(working |business )?(w(?:ee)?ks?|w|sem\w*|days?|dias|months?|mes\w*)?\b"
)
_CURRENCIES = {"euro": "EUR", "euros": "EUR", "us$": "USD", "u$s": "USD", "u$d": "USD", "r$": "BRL", "c$": "CAD",
               "ca$": "CAD", "a$": "AUD", "au$": "AUD", "mx$": "MXN", "s$": "SGD", "€": "EUR", "£": "GBP"}  # fmt: skip
_PER_VALVE = re.compile(
    r"(?i)\b(each|ea|net|neto|c/u|unit|per unit|exw|ex works|fca|fob|cif|dap|ddp|plus vat|vat|iva)\b\.?|[+/]|[.,]-"
)


def _one(values: set[Any]) -> Meant:
    return {"": values.pop()} if len(values) == 1 else {}


def _as(name: str, meant: Meant) -> Meant:
    return {name: meant[""]} if meant else {}


def _term(kind: type[Term], text: str) -> Meant:
    term = term_in(kind, text)
    return {"": term.value} if term else {}


def _body(kind: type[Term], text: str) -> Meant:
    """A style or a trim may tell the plug's balance too, and a trim its stages."""
    if not (meant := _term(kind, text)):
        return {}
    if re.search("balanc|equilibr", plain(text)):
        meant |= _as("plug", _term(Plug, text))
    if (trim := term_in(Trim, text)) not in (None, Trim.STANDARD):
        meant["trim"] = str(trim)
    if stages := stages_in(text):
        meant["stages"] = stages
    return meant


def _material(text: str) -> Meant:
    """Under "Trim" or "Plug", people also write what it is made of."""
    return {"": None, "trim_material": text} if trim_meant_by(text) else {}


def _pressure_class(text: str) -> Meant:
    text, classes = without_standards(ticked(text)), set()
    for found in _CLASS.findall(text) or re.findall(r"^\d+$", text.strip()):
        with suppress(FieldError):
            classes.add(written(read_pressure_class(found if "pn" in found else re.sub(r"\D", "", found))))
    # In "150/300#", each figure is a class.
    return _one(classes) if len({*re.findall(r"(?<!\d)(?:150|300|600|900|1500|2500)(?!\d)", text)}) < 2 else {}


def _size(text: str) -> Meant:
    """Of `3" x 2"`, a body and its reduced trim, the first. A size and its twin in the other system are one."""
    sizes = set()
    for found in _SIZE.findall(text) or re.findall(r"^\d+(?:\.5)?(?= \D)|^\d+$", text):
        with suppress(FieldError):
            sizes.add(read_size(found))
    if reduced := re.fullmatch(r"(?i)(.{1,12}?) ?[x×] ?(\d.{0,12})", text):
        with suppress(FieldError):
            first, second = read_size(reduced[1]), read_size(reduced[2])
            sizes = {first} if first >= second else set()
    is_a_range = re.search(r"(?i)\d\W{0,2} (or|to|o|a) \d|^\d+ ?[-/] ?\d+ ?(\"|in)", text)
    return {} if is_a_range else _one({f"{size:g} in" for size in sizes})


def _valve_size(text: str) -> Meant:
    meant = _size(text)
    return meant and meant | _as("pressure_class", _pressure_class(text))


def _pipe_size(text: str) -> Meant:
    meant = {} if re.search(r"(?i)\d\W? ?[x×] ?\d", text) else _size(text)
    return meant and meant | _as("schedule", _schedule(text))


def _schedule(text: str) -> Meant:
    named = [(number or word).upper() for number, word in _SCHEDULE.findall(plain(text))]
    return _one(set(named[:1] if len(named) == 2 and "(" in text else named) & set(SCHEDULES))


def _weeks(text: str) -> Meant:
    """Of a span, its longer end."""
    text = plain(text)
    if not re.search(r"\d", text):
        return {"": 0} if re.fullmatch(r"(ex|in|en|de)?[ -]?stock|inmediat[ao]|immediate", text.strip(" .")) else {}
    spans = list(_SPAN.finditer(text))
    if len(spans) != 1 or not (spans[0][4] or spans[0][0].strip() == text.strip()):
        return {}
    low, high, working, period = spans[0].groups("")
    is_working_days = period[:1] in ("d", "") and (working or "habiles" in text)
    share = 1 / 5 if is_working_days else _WEEKS_IN.get(period[:1], 1)
    return {"": round(read_number(high or low) * share, 1)}


def _price(text: str) -> Meant:
    text = _PER_VALVE.sub(" ", text)
    text = re.sub(
        r"(?i)\b[a-z]{1,2}\$[sd]?|euros?|[€£]", lambda found: f" {_CURRENCIES.get(found[0].lower(), '?')} ", text
    )
    codes, amounts = set(re.findall(r"\b[A-Z]{3}\b", text.upper())), re.findall(r"\d(?:[\d.,' ]*\d)?", text)
    if (
        len(amounts) != 1
        or len(codes or {"$"} & set(text)) != 1
        or re.search(r"[^\W\d]|[?-]", re.sub(r"\b[A-Z]{3}\b", "", text.upper()))
    ):
        return {}
    price = read_money(f"{amounts[0]} {min(codes, default='$')}")
    return {"": f"{price.amount:.12g} {price.currency}"}


def _bound(text: str) -> Meant:
    """`< 85 dBA at 1 m`: a limit, or a claim that is at most that."""
    found = re.fullmatch(
        r"(?:<=?|≤|max\.?|less than|menor (?:a|de|que))? ?(\d{2,3}(?:[.,]\d)?) ?(?:db ?\(?a?\)?)?( max\.?| ?(?:@|at|a) ?(?:1 ?m|3 ?ft)\w*\.?)*( dba?)?",
        plain(text),
    )
    return {"": f"{found[1]} dBA"} if found else {}


def _outlet_pressure(text: str) -> Meant:
    return {"": "0 barg"} if re.fullmatch(r"atm\.?|atmos(ph|f)\w*\.?", plain(text)) else {}


def _design_pressure(text: str) -> Meant:
    """Full vacuum, or a lowest pressure of none, is no further demand on a valve's rating."""
    rest = re.sub(r"(?i)\W*\b(f\.?v|full vacuum|vac[ií]o( total)?)\b[\s./&+]*", " ", text).strip()
    rest = re.sub(r"^(0|[−-][\d.,]+) ?/ ?(?=\d)", "", rest)
    return {"": rest} if rest != text else {}


def _design_temperature(text: str) -> Meant:
    found = re.fullmatch(r"([+−-]?[\d.,]+) ?([^\d/]*?) ?(?:/|to|a|\.\.+|…|~) ?([+−-]?[\d.,]+) ?(.*)", text)
    if not found or not find_unit(unit := found[4].split()[-1] if found[4] else "") or found[2] not in ("", unit):
        return {}
    low, high = sorted(map(read_number, (found[1], found[3])))
    return {"": f"{high:g} {unit}", "min_temperature": f"{low:g} {unit}"}


def _in_two_units(text: str) -> Meant:
    """Of `30 barg (435 psig)` the first, if the two agree as far as rounding lets them."""
    found = re.fullmatch(r"(.+?) ?[(\[]([+−-]?\d.*)[)\]]", text)
    units = [find_unit(split_number(each)[1]) for each in found.groups()] if found else []
    if not (found and all(units)) or units[0] == units[1]:
        return {}
    one, other = (read_quantity(each, units[0][0][0]) for each in found.groups())
    rounding = 1 if one.dimension is Dimension.TEMPERATURE else 0.02 * abs(one)
    return {"": found[1]} if one.basis == other.basis and abs(one - other) <= rounding else {}


def _ratio(text: str) -> Meant:
    found = re.fullmatch(r">? ?(\d+) ?: ?1|1 ?: ?(\d+)", text)
    return {"": found[1] or found[2]} if found else {}


def _flag(text: str) -> Meant:
    return _one({is_wanted(text)} - {None})


_READERS: dict[str, Callable[[str], Meant]] = {
    **{key: partial(_term, kind) for key, kind in TERMS.items()},
    "style": partial(_body, Style),
    "trim": lambda text: _body(Trim, text) or _material(text),
    "plug": lambda text: _term(Plug, text) or _material(text),
    "ends": lambda text: (ends := _term(Ends, text)) and ends | _as("pressure_class", _pressure_class(text)),
    "pressure_class": _pressure_class,
    "size": _valve_size,
    "inlet": _pipe_size,
    "outlet": _pipe_size,
    "schedule": _schedule,
    "delivery_weeks": _weeks,
    "price": _price,
    "noise": _bound,
    "noise_limit": _bound,
    "p2": _outlet_pressure,
    "design.pressure": _design_pressure,
    "design.temperature": _design_temperature,
    "rangeability": _ratio,
    "fire_safe": _flag,
    "insulation": lambda text: {"": None} if is_wanted(text) is False else {},
}


def meant_by(field: str, text: str) -> Meant:
    """What a text says for the field at a path such as `valve.style`. Empty if that is not plain."""
    read = _READERS.get(field) or _READERS.get(field.rpartition(".")[2])
    try:
        text = text[:300].strip()
        return (read(text) if read else {}) or _in_two_units(text)
    except FieldError:
        return {}
