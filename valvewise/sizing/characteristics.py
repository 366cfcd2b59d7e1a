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
    below = (curves.travel[rows] < travel[:, None]).sum(axis=1)
    upper = np.minimum(np.maximum(below, 1), curves.travel.shape[1] - 1)
    start, end = (np.array([values[rows, index] for values in curves]) for index in (upper - 1, upper))
    part = np.where(end[0] > start[0], (travel - start[0]) / (end[0] - start[0]), 1.0)
    return Curves(*(start * (1 - part) + end * part))
