"""Pressure classes: ASME's for steel, ASME's for iron, and EN 1092's PN. All are numbers on one scale."""

import re
from enum import IntEnum
from functools import cache

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import Message, msg
from valvewise.domain.units import plain

PRESSURE_CLASSES = (150, 300, 600, 900, 1500, 2500)
IRON_CLASSES = (125, 250)


class Pn(IntEnum):
    """As a number, a PN is its place among the ASME classes by cold rating. It is never shown as that number."""

    PN6 = 45
    PN10 = 75
    PN16 = 120
    PN25 = 175
    PN40 = 245
    PN63 = 370
    PN100 = 590
    PN160 = 940
    PN250 = 1470
    PN320 = 1880
    PN400 = 2350

    @property
    def nominal(self) -> int:
        """The number after "PN", in bar."""
        return int(self.name[2:])

    def __str__(self) -> str:
        return f"PN {self.nominal}"

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)


ALL_CLASSES: tuple[int, ...] = tuple(sorted((*PRESSURE_CLASSES, *IRON_CLASSES, *Pn)))
_BY_NUMBER = {int(each): each for each in ALL_CLASSES}
_WRITTEN = re.compile(
    r"(?:(?:en|din)[ 0-9-]*?)? *pn[ -]*(?P<pn>\d+) *(?:rf|ff|b1)?"
    r"|(?:ansi|asme)? *(?:class|clase|cl\.?|#)? *(?P<asme>\d+)(?:\.0)? *(?:#|lbs?\.?)? *(?:rf|rtj|ff)?"
)


def class_numbered(number: float) -> int:
    """The class that a column of numbers stands for."""
    return _BY_NUMBER[round(number)]


def family_of(pressure_class: int) -> tuple[int, ...]:
    """The classes of the same standard, whose flanges are of one system."""
    if isinstance(pressure_class, Pn):
        return tuple(Pn)
    return IRON_CLASSES if pressure_class in IRON_CLASSES else PRESSURE_CLASSES


@cache
def steel_class(pressure_class: int) -> int:
    """The lowest ASME class for steel that is as strong: the row to take in tables of stems, bores and costs."""
    return next(each for each in PRESSURE_CLASSES if each >= pressure_class)


def written(pressure_class: int) -> int | str:
    """As in a file or in JSON: `300`, or `"PN 40"`."""
    return str(pressure_class) if isinstance(pressure_class, Pn) else pressure_class


def class_name(pressure_class: int) -> Message:
    """`class 300` or `PN 40`."""
    if isinstance(pressure_class, Pn):
        return msg("PN {number}", number=pressure_class.nominal)
    return msg("class {number}", number=pressure_class)


def read_pressure_class(value: object) -> int:
    """From `300`, `300#`, `CL300`, `ANSI 300 lb`, `Clase 300` or `PN 40`."""
    found = _WRITTEN.fullmatch(plain(str(value)[:60]).strip())
    if found and found["pn"] and (name := f"PN{found['pn']}".replace("PN64", "PN63")) in Pn.__members__:
        return Pn[name]
    if found and found["asme"] and int(found["asme"]) in (*PRESSURE_CLASSES, *IRON_CLASSES):
        return int(found["asme"])
    classes = (*sorted((*PRESSURE_CLASSES, *IRON_CLASSES)), *Pn)
    raise FieldError(msg('"{text}" is not a pressure class. Use one of: {classes}.', text=str(value), classes=classes))
