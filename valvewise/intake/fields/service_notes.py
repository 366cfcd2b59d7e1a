"""What a service's notes say that is understood: NACE, accessories, a gas analysis, the size in a line's number."""

import re
from collections.abc import Sequence
from typing import Any

from valvewise.domain.paperwork import Accessory
from valvewise.domain.special import Requirement
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Trait
from valvewise.intake.fields.analysis import is_share, take_analysis
from valvewise.intake.fields.assembly import Assembly
from valvewise.intake.fields.remarks import could_matter, specials_in
from valvewise.intake.fields.trade import meant_by
from valvewise.intake.layout.cells import Cell
from valvewise.intake.layout.headings import SHARED, UNKNOWN

_CLASS = "(150|[369]00|[12]500)"
_DEMANDS = {
    ("design", "pressure_class"): rf"{_CLASS} ?(#|lb)|\b(cl|class|clase|ansi) ?{_CLASS}\b|\bpn ?\d",
    ("shutoff", "leakage_class"): r"\b(cl|class|clase|ansi)\.? ?(iv|vi?)\b|\btso\b",
    ("shutoff", "fail"): r"^(f[co]|fail (open|closed?))$",
}
# The others follow from the service, or have words that a remark may use in another sense.
_DEMANDED = (Requirement.BELLOWS, Requirement.LOW_EMISSION, Requirement.OXYGEN_CLEANING, Requirement.DEGREASING,
             Requirement.JACKET, Requirement.NO_COPPER, Requirement.STRESS_RELIEF)  # fmt: skip


def take_notes(assembly: Assembly, notes: Sequence[Cell]) -> None:
    data = assembly.data
    analysed = take_analysis(data, notes)
    for cell in notes:
        if cell.name == "unread":
            assembly.leave_open(cell)
            continue
        assembly.note(cell)
        specials = specials_in(cell)
        for kind, _, is_wanted in specials:
            if is_wanted:
                _demand(data, kind)
        is_hedged = any(kind == "nace" and is_wanted is None for kind, _, is_wanted in specials)
        if (
            is_hedged
            or _is_a_lost_demand(cell, data)
            or (cell not in analysed and (is_share(cell) or could_matter(cell)))
        ):
            assembly.leave_open(cell)
        if cell.name == "line_number" and "inlet" not in data["pipe"] and '"' in cell.text:
            _take_line_size(data, cell.text)


def _is_a_lost_demand(cell: Cell, data: dict[str, Any]) -> bool:
    """Whether a heading that is not known has a class or a fail action under it, which the service lacks."""
    return cell.heading.column in (UNKNOWN, SHARED) and any(
        key not in data.get(block, {})
        and key not in data.get("valve", {})
        and re.search(pattern, plain(cell.text[:60]))
        for (block, key), pattern in _DEMANDS.items()
    )


def _demand(data: dict[str, Any], kind: str) -> None:
    if kind == "nace" and Trait.SOUR not in map(Trait.meant_by, re.split("[,;/+]", data["fluid"].get("traits", ""))):
        data["fluid"]["traits"] = f"{data['fluid'].get('traits', '')},{Trait.SOUR}"
    elif kind == "fire_safe":
        data.setdefault("design", {}).setdefault("fire_safe", "yes")
    elif kind in _DEMANDED:
        data["special_requirements"] = f"{data.get('special_requirements', '')},{kind}"
    elif kind in tuple(Accessory):
        data["accessories"] = f"{data.get('accessories', '')},{kind}"


def _take_line_size(data: dict[str, Any], number: str) -> None:
    sizes = re.findall(r'(?:^|(?<=[-_ ]))(?:[12][ .-](?=\d/))?(?:\d[/.])?\d{1,2}"', number)
    if len(sizes) == 1 and (size := meant_by("pipe.inlet", sizes[0])):
        data["pipe"]["inlet"] = size[""]
        data.setdefault("as_written", {})["pipe.inlet"] = str(number)
