"""Settling `40.000` and `1,500`: by the way the rest of the file writes numbers, or by asking."""

import re
from functools import lru_cache

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import msg
from valvewise.domain.quantities import split_number
from valvewise.domain.units import BAR, Dimension, find_unit
from valvewise.intake.files.sources import DecimalMark

_CURRENCY = r"(?:[A-Za-z]{3} ?|US\$ ?|[$€£] ?)?"
_AMBIGUOUS = re.compile(rf"({_CURRENCY}[+−-]?)([1-9]\d{{0,2}})([.,])(\d{{3}})(?![\d.,]|[eE][+-]?\d)(.*)", re.DOTALL)
_MARKED = re.compile(rf"{_CURRENCY}([+−-]?[\d '’]*[.,]\d.*)", re.DOTALL)
_MARKS = {".": DecimalMark.POINT, ",": DecimalMark.COMMA}
_OTHER = {".": DecimalMark.COMMA, ",": DecimalMark.POINT}
# In SI. No control valve sees this much, so a number that would reach it as thousands is a decimal.
_UNHEARD_OF = {
    Dimension.PRESSURE: 1000 * BAR,
    Dimension.TEMPERATURE: 1273.0,
    Dimension.LENGTH: 5.0,
    Dimension.DENSITY: 25e3,
    Dimension.NOISE: 200.0,
    Dimension.FRACTION: 10.0,
    Dimension.MOLAR_MASS: 1000.0,
}


class Numbers:
    """Show it every number of a file with `observe`; then `settle` each one."""

    def __init__(self, stated: DecimalMark | str | None = None) -> None:
        if stated and stated not in tuple(DecimalMark):
            raise InputError.of(msg('"{text}" is not a decimal mark. Write point or comma.', text=str(stated)[:60]))
        self._stated = DecimalMark(stated) if stated else None
        self._seen: set[DecimalMark] = set()
        self._surely_decimal: set[str] = set()

    def observe(self, text: str, *, small: bool = False) -> None:
        """`small` says that the field never reaches a thousand."""
        if "." not in text and "," not in text:
            return
        if mark := _mark_shown(text, small):
            self._seen.add(mark)
        elif (
            (found := _AMBIGUOUS.match(text))
            and found[3] == "."
            and _is_unheard_of(float(found[2] + found[4]), found[5])
        ):
            self._surely_decimal.add(text)

    @property
    def mark(self) -> DecimalMark | None:
        # One `1.013 bar` may be copied from a book; several such figures are the writer's habit.
        if not (self._stated or self._seen) and len(self._surely_decimal) > 1:
            return DecimalMark.POINT
        return self._stated or (next(iter(self._seen)) if len(self._seen) == 1 else None)

    def settle(self, text: str, *, small: bool = False) -> str:
        """The text with its number written so that it has one reading, or FieldError."""
        found = _AMBIGUOUS.match(text) if "." in text or "," in text else None
        if not found:
            return text
        before, whole, sign, part, after = found.groups()
        as_decimal, as_thousands = f"{before}{whole}.{part}{after}", f"{before}{whole}{part}{after}"
        if small:
            return as_decimal
        if self.mark is _MARKS[sign]:
            # No price has three decimals.
            if (
                self._stated
                or not (before.strip("+−-") or re.fullmatch(" ?([A-Z]{3}|[$€£])", after))
                or find_unit(after)
            ):
                return as_decimal
        elif _is_unheard_of(float(whole + part), after):
            if self.mark is None:
                return as_decimal
        elif self.mark:
            return as_thousands
        decimals = part.rstrip("0")
        raise FieldError(
            msg(
                '"{text}" may be {whole} or {decimal}, and the file does not settle which. '
                "Write one of those, or give --decimal point or --decimal comma.",
                text=text[:60],
                whole=whole + part,
                decimal=whole + (sign + decimals.ljust(4 if len(decimals) == 3 else 0, "0") if decimals else ""),
            )
        )


def is_ambiguous(text: str) -> bool:
    return _AMBIGUOUS.match(text) is not None


@lru_cache(maxsize=4096)
def _mark_shown(text: str, small: bool) -> DecimalMark | None:
    if found := _AMBIGUOUS.match(text):
        # Three decimals on a small figure are how a constant is copied from a book, whatever the writer's habit.
        return _MARKS[found[3]] if small and found[3] == "," else None
    found = _MARKED.match(text)
    signs = re.findall(r"[.,](?=\d)", split_number(found[1])[0]) if found else []
    if not signs:
        return None
    return _OTHER[signs[0]] if len(signs) > 1 and signs[0] == signs[-1] else _MARKS[signs[-1]]


def _is_unheard_of(number: float, symbol: str) -> bool:
    readings = find_unit(symbol)
    return bool(readings) and all(
        dimension in _UNHEARD_OF and unit.to_si(number) >= _UNHEARD_OF[dimension] for dimension, unit, _ in readings
    )
