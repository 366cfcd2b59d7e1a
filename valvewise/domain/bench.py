"""A valve's resistance, fitted to bench readings of flow and loss."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from valvewise.domain.line.fittings import resistance
from valvewise.domain.results import SCHEMA_VERSION, Assumption, MaybeReal, Real, Result
from valvewise.domain.units import GRAVITY
from valvewise.sizing.losses import slope_through_origin


class BenchReading(NamedTuple):
    valve: str
    flow: float  # m³/s
    head_loss: float  # m of the liquid


class FitPoint(Result):
    flow_m3_s: Real
    velocity_head_m: Real
    head_loss_m: Real


class Fit(Result):
    valve: str
    k: Real
    k_standard_error: MaybeReal
    cv: Real
    kv: Real
    av_m2: Real
    le_d: Real
    bore_m: Real
    points: tuple[FitPoint, ...]


class Fits(Result):
    schema_version: int = SCHEMA_VERSION
    fits: tuple[Fit, ...]
    assumptions: tuple[Assumption, ...] = ()


def fit_valves(readings: Sequence[BenchReading], bore: float) -> tuple[Fit, ...]:
    """For each valve, the line through the origin of head loss against velocity head: h = K·v²/2g."""
    by_valve: dict[str, list[BenchReading]] = {}
    for reading in readings:
        by_valve.setdefault(reading.valve, []).append(reading)
    fits = []
    for valve, own in by_valve.items():
        flows, losses = np.array([(reading.flow, reading.head_loss) for reading in own]).T
        heads = (flows / (math.pi / 4 * bore**2)) ** 2 / (2 * GRAVITY)
        k, error = slope_through_origin(heads, losses)
        same = resistance(bore, k=k)
        points = tuple(
            FitPoint(flow_m3_s=flow, velocity_head_m=head, head_loss_m=loss)
            for flow, head, loss in zip(flows, heads, losses, strict=True)
        )
        fits.append(
            Fit(
                valve=valve,
                k=k,
                k_standard_error=error,
                cv=same.cv,
                kv=same.kv,
                av_m2=same.av,
                le_d=same.le_d,
                bore_m=bore,
                points=points,
            )
        )
    return tuple(fits)
