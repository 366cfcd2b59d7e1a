"""The inside diameter of a valve's end, which shrinks as the class thickens the wall."""

from functools import cache
from importlib import resources

import numpy as np

from valvewise.domain.pressure_classes import steel_class
from valvewise.domain.units import INCH
from valvewise.sizing.arrays import Array


@cache
def _shares() -> dict[int, tuple[Array, Array]]:
    """For each class: nominal sizes in inches, and the bore over the nominal size."""
    text = resources.files(__package__).joinpath("data", "end_bores.csv").read_text(encoding="utf-8")
    head, *rows = (line.split(",") for line in text.splitlines() if not line.startswith("#"))
    found = {}
    for pressure_class, *bores in rows:
        sizes = np.array(head[1 : len(bores) + 1], dtype=float)
        found[int(pressure_class)] = sizes, np.minimum(np.array(bores, dtype=float) / 1e3 / (sizes * INCH), 1)
    return found


def end_bore(size: Array, pressure_class: int) -> Array:
    """In m, for nominal sizes in inches. Beyond the table, the bore keeps its last share of the size."""
    return size * INCH * np.interp(size, *_shares()[steel_class(pressure_class)])
