"""Inherent characteristics: Cv against travel, by formula or from a curve."""

import numpy as np

from valvewise.sizing.arrays import Array
from valvewise.sizing.inputs import EQUAL_PERCENTAGE, LINEAR, Curves, Valves


def relative_cv(travel: Array, valves: Valves) -> Array:
    """Cv over rated Cv. Quick opening is taken as the square root of travel."""
    kind = valves.characteristic
    equal = valves.rangeability ** (travel - 1)
    return np.where(kind == LINEAR, travel, np.where(kind == EQUAL_PERCENTAGE, equal, np.sqrt(travel)))


def travel_for(cv: Array, valves: Valves) -> Array:
    """Travel from 0 to 1; NaN above the rated Cv."""
    share, kind = cv / valves.rated_cv, valves.characteristic
    equal = np.maximum(1 + np.log(share) / np.log(valves.rangeability), 0)
    travel = np.where(kind == LINEAR, share, np.where(kind == EQUAL_PERCENTAGE, equal, share**2))
    return np.where(share <= 1 + 1e-9, np.minimum(travel, 1), np.nan)


def on_curve(travel: Array, rows: Array, curves: Curves) -> Curves:
    """The point at each travel on the curve of each row, interpolated linearly. The arguments are flat."""
    upper = np.clip((curves.travel[rows] < travel[:, None]).sum(axis=1), 1, curves.travel.shape[1] - 1)
    start, end = curves.travel[rows, upper - 1], curves.travel[rows, upper]
    part = np.where(end > start, (travel - start) / (end - start), 1.0)
    return Curves(*(values[rows, upper - 1] * (1 - part) + values[rows, upper] * part for values in curves))
