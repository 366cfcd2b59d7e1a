"""How a multistage trim shares its pressure drop."""

import numpy as np
from numpy.typing import ArrayLike

from valvewise.sizing.arrays import Array

CV_PER_AREA = 4.89e4  # Cv of a last stage for each m² of open area (IEC 60534-8-3)


def last_stage_share(stages: ArrayLike) -> Array:
    """The share of a liquid's drop that falls on the last stage, when each takes half as much as the one before."""
    return np.asarray(1 / (2.0 ** np.asarray(stages) - 1))


def staged_ratio(stage_ratio: ArrayLike, share: ArrayLike) -> Array:
    """Δp / (p1 − pv) of the whole trim when its last stage, taking `share` of the drop, reaches `stage_ratio`.

    It turns a stage's Kc or FL² into the trim's. The last stage is nearest to the vapor pressure, so it is the
    first to pass any ratio above one half.
    """
    ratio, part = np.asarray(stage_ratio), np.asarray(share)
    return np.asarray(ratio / (part + ratio * (1 - part)))


def last_stage_gas_pressure(p1: Array, p2: Array, cv_ratio: Array) -> Array:
    """Stagnation pressure before the last stage of a gas trim, in Pa (IEC 60534-8-3). `cv_ratio` is C / Cn."""
    mild = np.sqrt(cv_ratio**2 * (p1**2 - p2**2) + p2**2)
    severe = np.sqrt((p1 * cv_ratio / 1.155) ** 2 + p2**2)
    severe = np.where(severe < 2 * p2, severe, p1 * cv_ratio)
    return np.minimum(np.where(p1 < 2 * p2, mild, severe), p1)
