"""A fixed resistance, stated in any of the usual ways. Av = Q·√(ρ/Δp), in m², is the common ground."""

import numpy as np

from valvewise.sizing.arrays import Array
from valvewise.sizing.capacity import N6

AV_PER_CV = N6


def av_of_k(k: Array, bore: Array) -> Array:
    """From Δp = K·ρv²/2, with the velocity in that bore."""
    return np.pi / 4 * bore**2 * np.sqrt(2 / k)


def k_of_av(av: Array, bore: Array) -> Array:
    return 2 * (np.pi / 4 * bore**2 / av) ** 2


def slope_through_origin(x: Array, y: Array) -> tuple[float, float]:
    """The least-squares slope of y = slope·x, and its standard error (NaN from a single point)."""
    slope = x @ y / (x @ x)
    scatter = np.sum((y - slope * x) ** 2) / (len(x) - 1) if len(x) > 1 else np.nan
    return float(slope), float(np.sqrt(scatter / (x @ x)))
