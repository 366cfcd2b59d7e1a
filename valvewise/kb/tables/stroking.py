"""How long an actuator takes over its stroke. All figures are typical values of ours, good to perhaps 30 %.

A pneumatic stroke is the air that must pass, over the flow of the positioner or booster by IEC 60534-2-1.
"""

import math
from typing import NamedTuple

from valvewise.catalogs.records import Actuator
from valvewise.domain.units import ATMOSPHERE, BAR, HOUR

POSITIONER_CV = 0.3
QUICK_EXHAUST_CV = 3.0
# How many boosters on each port of the actuator, and the Cv of each.
BOOSTERS = ((1, 1.0), (1, 3.0), (1, 8.0), (2, 8.0), (4, 8.0))
_XT, _AIR_DENSITY_PER_PA = 0.65, 1.188e-5  # at 20 °C
_CLEARANCE = 0.3  # of the swept volume
_DEAD_TIME = 0.3  # s, before the positioner acts
_LINKAGE_EFFICIENCY = 0.8
# The share of the supply at which a double-acting piston's chambers work, and the most that a moving chamber reaches.
_DOUBLE_ACTING_SHARE, _MOVING_SHARE = 0.7, 0.9
_LEAST_VENTING_PRESSURE = 0.1 * BAR
_MOTOR_SPEED = 1e-3  # m/s
_MOTOR_TURN_TIME, _AT_TORQUE = 20.0, 150.0  # s for a quarter turn at that many N·m


class Times(NamedTuple):
    """In s: the stroke that air drives, and the one in which it is let out."""

    filling: float
    venting: float


def _air_flow(upstream: float, downstream: float) -> float:
    """In kg/s through a Cv of 1, between absolute pressures in Pa."""
    x = min(1 - downstream / upstream, _XT)
    return 27.3 / HOUR * (1 - x / (3 * _XT)) * math.sqrt(x * upstream / BAR * _AIR_DENSITY_PER_PA * upstream)


def pneumatic_times(actuator: Actuator, travel: float, supply: float, friction: float) -> Times:
    """Through a Cv of 1, without the dead time. `travel` is in m, `supply` gauge, `friction` in N or N·m."""
    area = actuator.output_per_pressure or 0.0
    swept = area * (math.pi / 2 / _LINKAGE_EFFICIENCY if actuator.rotary else travel)
    clear, supply = _CLEARANCE * swept, min(supply, actuator.max_supply or math.inf)
    if actuator.spring_start:
        relaxed, compressed = actuator.spring_start, actuator.spring_end or actuator.spring_start
        driving = min((compressed + friction) / area, _MOVING_SHARE * supply)
        returning = min(max(((relaxed + compressed) / 2 - friction) / area, _LEAST_VENTING_PRESSURE), supply)
    else:
        driving = returning = _DOUBLE_ACTING_SHARE * supply
    full, driving, returning = (ATMOSPHERE + each for each in (supply, driving, returning))
    filled = _AIR_DENSITY_PER_PA * ((swept + clear) * driving - clear * ATMOSPHERE)
    # A positioner at the end of its stroke holds the whole supply in the chamber, which must blow down first.
    blown, pushed = (
        _AIR_DENSITY_PER_PA * (swept + clear) * (full - returning),
        _AIR_DENSITY_PER_PA * swept * returning,
    )
    return Times(
        filled / _air_flow(full, driving),
        blown / _air_flow(math.sqrt(full * returning), ATMOSPHERE) + pushed / _air_flow(returning, ATMOSPHERE),
    )


def stroke_time(per_cv: Times, filling_cv: float = POSITIONER_CV, venting_cv: float = POSITIONER_CV) -> float:
    """The slower of the two strokes, from the times through a Cv of 1."""
    return _DEAD_TIME + max(per_cv.filling / filling_cv, per_cv.venting / venting_cv)


def motor_time(actuator: Actuator, travel: float) -> float:
    if actuator.rotary:
        return float(_MOTOR_TURN_TIME * ((actuator.rated_output or _AT_TORQUE) / _AT_TORQUE) ** 0.25)
    return travel / _MOTOR_SPEED
