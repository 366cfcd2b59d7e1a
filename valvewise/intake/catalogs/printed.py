"""Sizes and words as makers print them in their tables."""

import difflib
import re
from typing import Any

from valvewise.domain.errors import FieldError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_number, read_size
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Trim, squeezed
from valvewise.intake.fields.trade import TERMS
from valvewise.intake.fields.trade_words import stages_in, term_in
from valvewise.intake.layout.cells import Record

_WORDED = ("style", "characteristic", "plug", "seat", "flow_direction")


def as_printed(data: dict[str, Any], record: Record) -> list[Problem]:
    """Put a row's printed forms into the fields that they stand for. Returns warnings of what had to be assumed."""
    valve = data.get("valve", {})
    _split_size(data, valve)
    return [*_port_unit(valve, record), *_words(data, valve, record)]


def _port_unit(valve: dict[str, Any], record: Record) -> list[Problem]:
    """A port with no unit is in mm if it is too large for inches, and in inches beside a size in inches."""
    try:
        port, size = read_number(valve.get("port")), read_size(valve.get("size"))
    except FieldError:
        return []
    could_be_inches = port <= 1.5 * size + 0.5
    if could_be_inches and ((port < size / 4 and port > 3) or re.search("(?i)dn|mm", str(valve["size"]))):
        return []
    valve["port"] = f"{port:g} {'in' if could_be_inches else 'mm'}"
    unit = msg("inches") if could_be_inches else msg("millimetres")
    message = msg("A port has no unit, and was read in {unit}. Put the unit in its heading to be sure.", unit=unit)
    return [Problem("port", message, place=(record.get("port") or record).place)]


def _words(data: dict[str, Any], valve: dict[str, Any], record: Record) -> list[Problem]:
    if re.search(r"\bmod(?:ified|ificad[ao])?\b", plain(str(valve.get("characteristic", "")))):
        data.setdefault("modified", True)
    for name in _WORDED:
        if name in valve:
            valve[name] = term_in(TERMS[name], str(valve[name])) or valve[name]
    if "trim" not in valve or Trim.meant_by(valve["trim"]) or _is_misspelt(valve["trim"]):
        return []
    name = str(valve.pop("trim"))
    data.setdefault("trim_name", name)
    if stages := stages_in(name):
        valve.setdefault("stages", stages)
    if kind_of_trim := term_in(Trim, name):
        valve["trim"] = kind_of_trim
        return []
    message = msg(
        '"{text}" was kept as the trim\'s name, and taken for a standard trim. If it is not, write anti-cavitation or low noise there, and the name under "Trim name".',
        text=name[:60],
    )
    return [Problem("trim", message, place=(record.get("trim") or record).place)]


def _is_misspelt(text: object) -> bool:
    return bool(difflib.get_close_matches(squeezed(str(text)), [squeezed(each) for each in Trim], 1, 0.85))


def _split_size(data: dict[str, Any], valve: dict[str, Any]) -> None:
    """`2 x 3` is an inlet and a larger outlet; `8 x 6`, ends on a smaller trim. One unit serves for both."""
    found = re.fullmatch(
        r"(?i)(dn|nps)? *([\d.,/ ½¼¾-]+)\"? *[x×] *(?:dn|nps)? *([\d.,/ ½¼¾-]+)(.*)", str(valve.get("size", ""))
    )
    if not found:
        return
    first, second = (f"{found[1] or ''}{found[at].strip()}{found[4] and ' ' + found[4]}" for at in (2, 3))
    try:
        expands = read_size(second) > read_size(first)
    except FieldError:
        return
    valve["size"] = first
    if expands:
        valve.setdefault("outlet_size", second)
    elif read_size(second) < read_size(first):
        data.setdefault("trim_size", second)
