"""Reading what people type: numbers, quantities with units, nominal sizes, classes and prices."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, Self

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import ENGLISH, Show, msg
from valvewise.domain.pressure_classes import IRON_CLASSES, Pn, family_of, read_pressure_class, written
from valvewise.domain.units import UNITS, Basis, Dimension, find_unit, plain

# Nominal pipe sizes: NPS and DN.
DN_OF_NPS = {
    0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1.0: 25, 1.25: 32, 1.5: 40, 2.0: 50, 2.5: 65, 3.0: 80, 3.5: 90, 4.0: 100,
    5.0: 125, 6.0: 150, 8.0: 200, **{float(nps): 25 * nps for nps in (*range(10, 50, 2), 52, 54, 56, 60, 64, 66, 72)},
}  # fmt: skip
_NPS_OF_DN = {dn: nps for nps, dn in DN_OF_NPS.items()}

_NUMBER = re.compile(r"[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)[\d.,]*|\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_LARGEST = 1e15
_MOST_ITEMS = 100
_USUAL_CASES = {
    **dict.fromkeys(["min", "minimum", "minimo", "minima"], "min"),
    **dict.fromkeys(["normal", "norm", "nor"], "normal"),
    **dict.fromkeys(["max", "maximum", "maximo", "maxima"], "max"),
}


class Reading(float):
    """A value in SI that remembers how it was written. A pressure is as written: see `absolute` and `gauge`."""

    dimension: Dimension
    basis: Basis | None
    text: str

    def __new__(cls, value: float, dimension: Dimension, basis: Basis | None, text: str) -> Self:
        reading = super().__new__(cls, value)
        reading.dimension, reading.basis, reading.text = dimension, basis, text
        return reading

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (float(self), self.dimension, self.basis, self.text)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Reading) and (self.dimension, self.basis) != (other.dimension, other.basis):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__

    def __repr__(self) -> str:
        return repr(self.text)

    def absolute(self, atmosphere: float, default: Basis) -> float:
        return float(self) + (atmosphere if (self.basis or default) is Basis.GAUGE else 0.0)

    def gauge(self, atmosphere: float) -> float:
        return float(self) - (atmosphere if self.basis is Basis.ABSOLUTE else 0.0)


class Money(NamedTuple):
    amount: float
    currency: str


def split_number(text: str) -> tuple[str, str]:
    """The leading number of a text, still as text, and what follows it."""
    text = re.sub(r"\s+", " ", text.replace("−", "-").replace("–", "-")).strip()
    found = _NUMBER.match(text)
    return (found[0], text[found.end() :].strip()) if found else ("", text)


def read_number(value: object) -> float:
    """A number, with a decimal point or comma and with or without thousands marks. `1,500` is refused."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if not abs(value) < _LARGEST or 0 < abs(value) < 1 / _LARGEST:
            raise FieldError(msg("The number is out of any physical range. Check it."))
        return float(value)
    digits, rest = split_number(value) if isinstance(value, str) else ("", "")
    digits = re.sub("[ '’]", "", digits)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        message = msg('"{text}" can be read in two ways. Write {whole} or {decimal}.')
        raise FieldError(message.filled(text=digits, whole=digits.replace(",", ""), decimal=digits.replace(",", ".")))
    for thousands, decimal in (",.", ".,"):
        grouped = re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{thousands}\d{{3}})+(\{decimal}\d+)?", digits)
        if grouped and len(re.findall("[.,]", digits)) > 1:
            digits = digits.replace(thousands, "")
    try:
        number = float(digits.replace(",", ".") + ("?" if rest else ""))
    except ValueError:
        raise FieldError(msg('"{text}" is not a number. Write one, such as 12.5.', text=str(value)[:60])) from None
    return read_number(number)


def read_quantity(value: object, *dimensions: Dimension) -> Reading:
    """A number and its unit. A dimension that has a single unit also takes a bare number."""
    if isinstance(value, Reading) and value.dimension in dimensions:
        return value
    digits, symbol = split_number(value) if isinstance(value, str) else ("", "")
    choices = tuple(name for dimension in dimensions for name in list(UNITS[dimension])[: max(2, 5 // len(dimensions))])
    if isinstance(value, str) and not digits:
        raise FieldError(
            msg('"{text}" does not start with a number. Write a number and one of: {units}.', text=value, units=choices)
        )
    number = read_number(digits or value)
    if not symbol and len(choices) > 1:
        raise FieldError(msg('"{text}" has no unit. Add one, such as {units}.', text=str(value), units=choices))
    symbol = symbol or choices[0]
    readings = find_unit(symbol)
    for dimension, unit, basis in readings:
        if dimension in dimensions:
            return Reading(unit.to_si(number), dimension, basis, f"{number:.12g} {symbol}")
    if readings:
        raise FieldError(
            msg('"{unit}" measures something else. Use a unit such as {units}.', unit=symbol, units=choices)
        )
    raise FieldError(msg('"{unit}" is not a known unit. Use one such as {units}.', unit=symbol, units=choices))


def read_size(value: object) -> float:
    """A nominal size in inches, from `4 in`, `4"`, `NPS 4`, `1 1/2"`, `1½`, `DN100` or `100 mm`."""
    text = re.sub("[¼½¾⅜]", lambda glyph: " " + unicodedata.normalize("NFKD", glyph[0]), str(value)[:60])
    text = plain(re.sub("''|[″”“]", '"', text)).replace("⁄", "/").replace(",", ".").strip()
    found = re.fullmatch(
        r'(dn|nps|ø)?[ -]*(?:(\d*\.?\d+)(?![\d/]))?[ .-]*(?:(\d)/([1-9]))? *(mm|"|in(?:ch|ches)?|pu?lg|pulgadas?)?\.?',
        text,
    )
    if found and (found[2] or found[3]):
        number = float(found[2] or 0) + (int(found[3]) / int(found[4]) if found[3] else 0)
        metric = found[1] == "dn" or found[5] == "mm"
        bare = found[1] not in ("dn", "nps") and not found[5]
        if bare and number in (20, 32):
            raise FieldError(msg('"{text}" may be inches or DN. Write {text} in or DN{text}.', text=int(number)))
        # A bare 40 is far more often DN40 than 40 in.
        if not metric and number in DN_OF_NPS and not (bare and number in _NPS_OF_DN and number > 32):
            return number
        if (metric or bare) and number in _NPS_OF_DN:
            return _NPS_OF_DN[int(number)]
        for nps in DN_OF_NPS:
            if found[5] == "mm" and math.isclose(nps * 25.4, number, abs_tol=0.1):
                return nps
    raise FieldError(msg('"{text}" is not a nominal size. Write it as 4 in, 1 1/2 in or DN100.', text=str(value)[:60]))


def read_pressure_classes(value: object) -> tuple[int, ...]:
    """Ascending, from `300`, `150/300/600`, `150-600`, `PN 16/25/40` or `150/300, PN10-40`."""
    found: set[int] = set()
    prefix = ""
    for part in re.split(r"(?i)(?<=[\d#]) ?(?:[,;/&+]| y | and | (?=\d|pn))", str(value)[:200]):
        ends: list[int] = []
        for end in re.split(r"(?i)(?<=[\d#]) ?(?:-|–|to|a) ?(?=\d|cl|pn)", part, maxsplit=1):
            # After a PN, a bare number that could be one is one too.
            is_pn = prefix and f"PN{end.strip()}" in Pn.__members__ and (ends or int(end) not in IRON_CLASSES)
            ends.append(read_pressure_class(prefix + end if is_pn else end))
            prefix = "PN" if isinstance(ends[-1], Pn) else ""
        family = {each for end in ends for each in family_of(end)}
        found |= {each for each in family if min(ends) <= each <= max(ends)}
    return tuple(sorted(found))


def read_money(value: object) -> Money:
    """A price, from `8400 USD`, `EUR 8400` or `8400 €`. A bare `$` stays `$`: it names many currencies."""
    if isinstance(value, Money):
        return value
    text = str(value)[:60].upper().replace("US$", "USD").replace("€", "EUR").replace("£", "GBP").strip()
    found = re.fullmatch(r"([A-Z]{3}|\$)?\s*(\d[\d.,'’\s]*?)\s*([A-Z]{3}|\$)?", text)
    if not found or not (found[1] or found[3]) or read_number(found[2]) <= 0:
        raise FieldError(msg('"{text}" is not a price with a currency. Write it as 8400 USD.', text=str(value)))
    return Money(read_number(found[2]), found[3] or found[1])


def read_text(value: object) -> str:
    """Text; a tag or a name that the file holds as a number becomes its digits."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise FieldError(msg("This must be a single text. Put it in quotes."))
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    # Control characters would steer a terminal and are not allowed in a workbook.
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", text).strip()


def usual_case_name(name: str) -> str:
    """`min`, `normal` or `max` for their spellings in English and Spanish; any other name as it is."""
    return _USUAL_CASES.get(plain(name).strip(" ."), name)


def read_flag(value: object) -> bool:
    word = plain(str(value)).strip()
    if word in ("true", "yes", "y", "si", "s", "verdadero", "1", "x"):
        return True
    if word in ("false", "no", "n", "falso", "0"):
        return False
    raise FieldError(msg('"{text}" is neither yes nor no. Write one of them.', text=str(value)[:60]))


@dataclass(frozen=True)
class Typed:
    """Field metadata: how a value is read from what a user typed, and written back."""

    read: Any
    write: Any = lambda value: value
    example: str | float | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(self.write)
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        kinds = ["boolean", "string"] if self.read is read_flag else ["string", "number"]
        return {"type": kinds, **({"examples": [self.example]} if self.example else {})}


def quantity(*dimensions: Dimension, least: float = 0.0, most: float = math.inf, example: str) -> Typed:
    """A field that takes a quantity above `least` and at most `most`, in SI."""

    def read(value: object) -> Reading:
        reading = read_quantity(value, *dimensions)
        if not least < reading <= most:
            message = msg('"{text}" is out of range. Check its sign and unit, as in {example}.')
            raise FieldError(message.filled(text=reading.text, example=example))
        return reading

    return Typed(read, lambda reading: reading.text, example)


def number(least: float = 0.0, most: float = math.inf, *, whole: bool = False) -> Typed:
    """A field that takes a plain number from `least` to `most`."""

    def read(value: object) -> float:
        result = read_number(value)
        if not least <= result <= most:
            if most == math.inf:
                raise FieldError(msg("{value} is too small. Give at least {least}.", value=result, least=least))
            message = msg("{value} is out of range. Give a value from {least} to {most}.")
            raise FieldError(message.filled(value=result, least=least, most=most))
        if whole and not result.is_integer():
            raise FieldError(msg("{value} is not a whole number. Give one.", value=result))
        return int(result) if whole else result

    return Typed(read)


def listed(read: Any) -> Typed:
    """A field that takes a list, or one text with commas or semicolons between its items."""

    def read_all(value: object) -> tuple[Any, ...]:
        items = value if isinstance(value, list | tuple) else re.split("[,;]", read_text(value))
        if len(items) > _MOST_ITEMS:
            raise FieldError(msg("There are too many items; the limit is {limit}.", limit=_MOST_ITEMS))
        return tuple(dict.fromkeys(read(item) for item in items if str(item).strip()))

    return Typed(read_all, lambda items: ", ".join(map(str, items)))


FLOWS = (Dimension.VOLUME_FLOW, Dimension.MASS_FLOW, Dimension.STANDARD_FLOW, Dimension.ACTUAL_FLOW)
_VISCOSITIES = (Dimension.KINEMATIC_VISCOSITY, Dimension.DYNAMIC_VISCOSITY)
TEMPERATURE = quantity(Dimension.TEMPERATURE, least=1, most=2300, example="29 degC")

Text = Annotated[str, Typed(read_text)]
Flag = Annotated[bool, Typed(read_flag)]
Pressure = Annotated[Reading, quantity(Dimension.PRESSURE, least=-1.1e5, most=1e9, example="21 bara")]
PressureDrop = Annotated[Reading, quantity(Dimension.PRESSURE, most=1e9, example="3 bar")]
Temperature = Annotated[Reading, TEMPERATURE]
Flow = Annotated[Reading, quantity(*FLOWS, least=1e-12, most=1e6, example="80 m3/h")]
Density = Annotated[Reading, quantity(Dimension.DENSITY, least=1e-5, most=25e3, example="998 kg/m3")]
Viscosity = Annotated[Reading, quantity(*_VISCOSITIES, most=1e5, example="40 cSt")]
MolarMass = Annotated[Reading, quantity(Dimension.MOLAR_MASS, least=1, most=1000, example="19.5")]
Length = Annotated[Reading, quantity(Dimension.LENGTH, least=1e-5, most=5, example="100 mm")]
Area = Annotated[Reading, quantity(Dimension.AREA, least=1e-10, most=20, example="6440 mm2")]
Velocity = Annotated[Reading, quantity(Dimension.VELOCITY, least=1e-3, most=1e4, example="7.6 m/s")]
Duration = Annotated[Reading, quantity(Dimension.TIME, least=0.05, most=3600, example="2 s")]
Force = Annotated[Reading, quantity(Dimension.FORCE, example="9 kN")]
LineLoad = Annotated[Reading, quantity(Dimension.LINE_LOAD, example="7 N/mm")]
Torque = Annotated[Reading, quantity(Dimension.TORQUE, example="400 N.m")]
Noise = Annotated[Reading, quantity(Dimension.NOISE, most=200, example="85 dBA")]
Percent = Annotated[Reading, quantity(Dimension.FRACTION, least=-1e-12, most=1, example="80 %")]
Size = Annotated[float, Typed(read_size, lambda size: ENGLISH.text(Show.SIZE(size)), "4 in")]
PressureClass = Annotated[int, Typed(read_pressure_class, written, example=300)]
Price = Annotated[Money, Typed(read_money, lambda price: f"{price.amount:.12g} {price.currency}", "8400 USD")]
Positive = Annotated[float, number(1e-9)]
NonNegative = Annotated[float, number()]
Factor = Annotated[float, number(0.001, 1.0)]
