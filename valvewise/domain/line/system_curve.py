"""The pressures that the rest of the line leaves on either side of the valve, against flow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valvewise.sizing.arrays import Array

# Where the drop never runs out, the curve is drawn to this many times the largest flow.
FARTHEST = 60.0


@dataclass(frozen=True, eq=False)
class SystemCurve:
    """Mass flows in kg/s, rising from zero to the last that leaves a drop, with p1 and p2 in Pa absolute.

    Between the points, pressures are linear in the square of the flow.
    """

    flows: Array
    p1: Array
    p2: Array
    fitted: bool
    pump: Array | None = None  # its rise in pressure

    def pressures(self, flow: Array) -> tuple[Array, Array]:
        squares = self.flows**2
        return np.interp(np.square(flow), squares, self.p1), np.interp(np.square(flow), squares, self.p2)

    @property
    def shut_drop(self) -> float:
        """The valve's drop at zero flow."""
        return float(self.p1[0] - self.p2[0])


def fit_system(
    flows: Sequence[float], p1: Sequence[float], p2: Sequence[float], tolerance: float
) -> SystemCurve | None:
    """Straight lines of p1 and p2 against flow squared, if the cases lie on them within a share of their drops."""
    squares, pressures = (np.array(flows) / max(flows)) ** 2, np.array([p1, p2])
    if squares.min() > 0.85:
        return None
    offsets = squares - squares.mean()
    slopes = pressures @ offsets / (offsets @ offsets)
    at_zero = pressures.mean(axis=1) - slopes * squares.mean()
    drops, loss = pressures[0] - pressures[1], slopes[1] - slopes[0]
    misfit = np.abs(at_zero[:, None] + slopes[:, None] * squares - pressures).sum(axis=0)
    if (misfit > tolerance * drops).any() or loss < -tolerance * drops.min() or at_zero.min() <= 0:
        return None
    last = FARTHEST**2
    if loss > 0:
        last = min(last, (at_zero[0] - at_zero[1]) / loss * (1 - 1e-9))
    if slopes[1] < 0:
        last = min(last, -at_zero[1] / slopes[1] * (1 - 1e-6))
    if last <= 1:
        return None
    ends = at_zero[:, None] + slopes[:, None] * np.array([0.0, last])
    return SystemCurve(np.array([0.0, last**0.5 * max(flows)]), ends[0], ends[1], fitted=True)
