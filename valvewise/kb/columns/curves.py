"""An entry's curve as the equations take it: rows of travel, Cv, FL, xT and Fd, from shut to full travel."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from valvewise.catalogs.records import Entry, Point
from valvewise.kb.tables import typical
from valvewise.sizing import Curves, Valves
from valvewise.sizing.arrays import Array
from valvewise.sizing.characteristics import relative_cv, travel_for
from valvewise.sizing.stages import staged_ratio


class Factors(NamedTuple):
    """At full travel, stated or typical."""

    fl: float
    xt: float
    fd: float


class CurveShelf:
    """The curves of a table's rows in one array, each worked out when it is first needed.

    `by_pipe` marks the rows whose curve depends on the pipe.
    """

    def __init__(self, by_pipe: Array) -> None:
        self._by_pipe = by_pipe
        self._places: dict[float | None, Array] = {}  # by pipe and row; -1 until the curve is on the shelf
        self._points, self._lengths, self._installed = np.empty((5, 0, 1)), np.empty(0, int), np.empty(0, bool)

    def of(
        self, rows: Array, pipe: float | None, curve: Callable[[int, float | None], tuple[Array, bool]]
    ) -> tuple[Curves, Array, Array]:
        """The shelf, each row's place on it, and whether that curve includes the reducers."""
        places, by_pipe = np.empty(len(rows), int), self._by_pipe[rows]
        for key, chosen in ((None, ~by_pipe), (pipe, by_pipe)):
            if key not in self._places:
                self._places[key] = np.full(len(self._by_pipe), -1)
            known, wanted = self._places[key], rows[chosen]
            if len(missing := wanted[known[wanted] < 0]):
                known[missing] = self._add([curve(row, key) for row in missing.tolist()])
            places[chosen] = known[wanted]
        return Curves(*self._points[..., : self._lengths[places].max()]), places, self._installed[places]

    def _add(self, found: list[tuple[Array, bool]]) -> Array:
        lengths = np.array([points.shape[1] for points, _ in found])
        _, count, width = self._points.shape
        # Short curves repeat their last point.
        steps = np.arange(max(width, lengths.max()))
        new = np.concatenate([points for points, _ in found], axis=1)
        new = new[:, np.minimum(steps, lengths[:, None] - 1) + (lengths.cumsum() - lengths)[:, None]]
        self._points = np.concatenate([self._points.take(np.minimum(steps, width - 1), axis=2), new], axis=1)
        self._lengths = np.append(self._lengths, lengths)
        self._installed = np.append(self._installed, [installed for _, installed in found])
        return count + np.arange(len(found))


def published_curve(entry: Entry, pipe: float | None, full: Factors, *, xt_from_fl: bool) -> tuple[Array, bool]:
    """The curve for that pipe and True, or else the line-size one and False.

    A case does not say which path of a three-way valve it takes, so that valve gets the worse of its two at each opening.
    """
    first = [point for point in entry.curve if not point.path]
    own = [point for point in first if pipe and point.pipe_size == pipe]
    nearest = min(point.pipe_size or 0 for point in first)
    points = own or [point for point in first if (point.pipe_size or 0) == nearest]
    curve = _rows(entry, points, full, to_rated=not own)
    if second := [point for point in entry.curve if point.path]:
        other = _rows(entry, second, full, to_rated=False)
        curve[1:] = np.minimum(curve[1:], [np.interp(curve[0], other[0], values) for values in other[1:]])
    if xt_from_fl:
        curve[3] = typical.XT_PER_FL_SQUARED * curve[2] ** 2
    return curve, bool(own)


def _rows(entry: Entry, points: list[Point], full: Factors, *, to_rated: bool) -> Array:
    travel, cv = [point.travel for point in points], [point.cv for point in points]
    if travel[0] > 0:
        travel, cv = [0.0, *travel], [0.0, *cv]
    if travel[-1] < 1 and entry.rated_cv > cv[-1] and to_rated:
        travel, cv = [*travel, 1.0], [*cv, entry.rated_cv]
    curve = np.empty((5, len(travel)))
    # Where a published curve dips, the valve is credited with no more than it keeps from there on.
    curve[0], curve[1] = travel, np.minimum.accumulate(cv[::-1])[::-1]
    for row, (name, value) in enumerate(zip(Factors._fields, full, strict=True), 2):
        stated = [(point.travel, figure) for point in points if (figure := point[row])]
        if not stated or (stated[-1][0] < 1 and getattr(entry, name)):
            stated.append((1.0, value))
        curve[row] = stated[0][1] if len(stated) == 1 else np.interp(travel, *np.transpose(stated))
    return curve


def characterised_curve(
    entry: Entry, full: Factors, characteristic: float, rangeability: float, last_stage_cv: float, stage_fl: float
) -> Array:
    """Up to its staged Cv the cage has the FL of all its stages; once a single-stage row opens, that row's."""
    valve = Valves(0.0, entry.rated_cv, characteristic=characteristic, rangeability=rangeability)
    change = min(float(travel_for(np.asarray(min(entry.staged_cv or 0, entry.rated_cv)), valve)), 0.99)
    travel = np.concatenate([np.linspace(0, change, 9), np.linspace(change + 1e-4, 1, 6)])
    staged = float(staged_ratio(stage_fl**2, min((entry.rated_cv / last_stage_cv) ** 2, 1))) ** 0.5
    fl = np.where(travel <= change, max(staged, full.fl), full.fl)
    return np.array(
        [travel, entry.rated_cv * relative_cv(travel, valve), fl, np.full_like(fl, full.xt), np.full_like(fl, full.fd)]
    )
