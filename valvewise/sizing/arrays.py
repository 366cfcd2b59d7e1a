"""Array types, and the root finder that the equations share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def refine(excess: Callable[[Array], Array], low: Array, high: Array, below: Array, above: Array) -> Array:
    """The roots of `excess` in brackets where it rises from `below` ≤ 0 to `above` ≥ 0 (Anderson–Björck).

    Each element stops on its own, so its result does not depend on what else is in the array.
    """
    done = ~(above > below)
    for _ in range(60):
        guess = np.where(done, high, (low * above - high * below) / np.where(done, 1.0, above - below))
        value = excess(guess)
        crossed = value * above < 0
        damping = 1 - value / np.where(above == 0, 1.0, above)
        low, below = np.where(crossed, high, low), np.where(crossed, above, below * np.where(damping > 0, damping, 0.5))
        high, above = guess, value
        done = done | ~(np.abs(value) > 1e-8) | (above == below)
        if done.all():
            break
    return high
