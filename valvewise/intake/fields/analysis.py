"""A column or a line for each component of a mixture, in mol % or wt %."""

import re
from collections.abc import Sequence
from typing import Any

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.composition import component, read_composition
from valvewise.domain.units import plain
from valvewise.intake.fields.assembly import as_shown
from valvewise.intake.layout.cells import Cell
from valvewise.intake.layout.headings import UNKNOWN

_SHARE = re.compile(
    r"(?i)[(\[]?(?:\b(mol(?:e|ar)?|vol|wt|mass|peso|masa)\.? ?%|% ?(mol(?:e|ar)?|vol|wt|mass|peso|masa)\b)[)\]]?"
)


def _bare(text: str) -> str:
    return re.sub(r"(?i)^(gas )?composi[tc]i[oó]n\W*", "", _SHARE.sub("", text).strip(" ,/"))


def names_a_share(heading: str, value: str = "") -> bool:
    if "%" not in heading + value or not _SHARE.search(f"{heading} {value}"):
        return False
    try:
        component(_bare(heading))
    except FieldError:
        return False
    return True


def is_share(cell: Cell) -> bool:
    return cell.heading.column is UNKNOWN and names_a_share(*as_shown(cell))


def take_analysis(data: dict[str, Any], notes: Sequence[Cell]) -> list[Cell]:
    """The cells that were taken. They are a composition only if they add up."""
    cells = list(filter(is_share, notes))
    shares = {_bare(name): _bare(share) for name, share in map(as_shown, cells)}
    units = (plain(found[1] or found[2]) for cell in cells if (found := _SHARE.search(" ".join(as_shown(cell)))))
    bases = {"mole" if unit[:3] in ("mol", "vol") else "mass" for unit in units}
    if len(bases) != 1 or len(shares) < 2 or "composition" in data["fluid"]:
        return []
    try:
        data["fluid"].update(composition=read_composition(shares), composition_basis=bases.pop())
    except FieldError:
        return []
    return cells
