"""Relative costs, with a 2 inch class 300 globe valve as 1. They are typical ratios of ours, good only for ranking."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from valvewise.catalogs.records import Actuator
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import ActuatorType, Feature, Plug, Style
from valvewise.sizing.arrays import Array

_CLASSES, _CLASS_COSTS = (150, 300, 600, 900, 1500, 2500), (0.9, 1.0, 1.3, 1.8, 2.4, 3.6)
_PLUG_COSTS = {Plug.BALANCED: 1.2, Plug.PILOT: 1.45}
_DRILLED_COST, _STAGE_COST = 1.5, 1.35
_FEATURE_COSTS = {
    Feature.LINED: 2.0,
    Feature.JACKETED: 1.7,
    Feature.HYGIENIC: 1.7,
    Feature.CHOKE: 2.5,
    Feature.DAMPER: 0.6,
    Feature.LARGE_PASSAGE: 1.5,
    Feature.CHARACTERISED: 1.4,
}
# The cost of the smallest usual actuator of each type, and the exponent of its output.
_ACTUATOR_COSTS = {
    ActuatorType.SPRING_DIAPHRAGM: (0.12, 0.7),
    ActuatorType.PISTON: (0.3, 0.6),
    ActuatorType.ELECTRIC: (0.9, 0.4),
}
_TRIP_SYSTEM_COST = 0.5


def _size_cost(size: Array, linear: Array) -> Array:
    """Small bodies all cost much the same; large globes grow in cost faster than rotary valves."""
    return 0.3 + 0.7 * (size / 2) ** np.where(linear, 1.6, 1.3)


def trim_cost(drilled: Array, stages: Array) -> Array:
    """A trim's cost as a multiple of the same valve's with a standard trim."""
    return np.where(drilled, _DRILLED_COST, 1.0) * _STAGE_COST ** (stages - 1)


def valve_cost(style_cost: Array, size: Array, linear: Array, pressure_class: Array) -> Array:
    """With a standard trim and an unbalanced plug. `linear` is true of a valve with a sliding stem."""
    by_class = np.interp(np.nan_to_num(pressure_class, nan=_CLASSES[-1]), _CLASSES, _CLASS_COSTS)
    return style_cost * _size_cost(size, linear) * by_class


def plug_cost(plug: Plug | None) -> float:
    return _PLUG_COSTS.get(plug, 1.0) if plug else 1.0


def feature_cost(features: Iterable[Feature]) -> float:
    return math.prod(_FEATURE_COSTS.get(each, 1.0) for each in features)


def outlet_cost(expansion: Array) -> Array:
    """A body whose outlet is that many times its inlet, as a multiple of the plain body."""
    return np.where(expansion > 1, 1.15 * expansion**0.6, 1.0)


def plainest_cost(size: float, pressure_class: int, style_costs: Mapping[Style, float]) -> float:
    """The cheapest style in that size and class: the zero of the ranking's cost term."""
    return float(valve_cost(min(style_costs.values()), size, False, pressure_class))


def plate_cost(size: float, *, silencer: bool) -> float:
    return float((1.5 if silencer else 0.25) * _size_cost(size, False))


def actuator_cost(actuator: Actuator) -> float:
    output = actuator.rated_output or (actuator.output_per_pressure or 0.0) * BAR
    base, exponent = _ACTUATOR_COSTS[actuator.type]
    cost = base * (output / (25.0 if actuator.rotary else 1600.0)) ** exponent
    return float(cost + (_TRIP_SYSTEM_COST if actuator.output_per_pressure and not actuator.spring_start else 0.0))
