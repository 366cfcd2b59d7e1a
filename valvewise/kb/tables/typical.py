"""Typical values for what a catalog or a user leaves out. Whoever uses one lists it as an assumption."""

import math
from typing import NamedTuple

from valvewise.domain.vocabulary import GLOBES, Characteristic, Direction, Style, Trim


class Typical(NamedTuple):
    """FL, xT, Fd, Aη and St are IEC 60534's typical values for the usual direction, but ours for plug, diaphragm and pinch valves.

    The ranges, which tell a doubtful figure from a usual one, and Cv over d² (in inches) are rules of thumb.
    """

    fl: float
    xt: float
    fd: float
    a_eta_gas: float
    a_eta_liquid: float
    st_p: float
    characteristic: Characteristic
    cv_per_d2: float
    most_cv_per_d2: float
    fl_range: tuple[float, float]


_LINEAR, _EQUAL, _QUICK = Characteristic
TYPICAL = {
    Style.GLOBE: Typical(0.90, 0.72, 0.46, -4.2, -4.6, 0.19, _LINEAR, 11, 24, (0.70, 0.98)),
    Style.ANGLE: Typical(0.80, 0.65, 1.00, -4.2, -4.6, 0.19, _LINEAR, 17, 28, (0.45, 0.98)),
    Style.THREE_WAY: Typical(0.90, 0.70, 0.46, -4.2, -4.6, 0.19, _LINEAR, 10, 40, (0.60, 0.96)),
    Style.ECCENTRIC_PLUG: Typical(0.85, 0.60, 0.42, -3.6, -4.6, 0.3, _LINEAR, 12, 28, (0.45, 0.93)),
    Style.SEGMENTED_BALL: Typical(0.60, 0.30, 0.98, -3.6, -4.6, 0.3, _EQUAL, 25, 55, (0.35, 0.80)),
    Style.BALL: Typical(0.74, 0.42, 0.99, -3.6, -4.6, 0.3, _EQUAL, 30, 160, (0.20, 0.85)),
    Style.BUTTERFLY: Typical(0.62, 0.35, 0.57, -4.2, -4.3, 0.3, _EQUAL, 20, 70, (0.35, 0.80)),
    Style.PLUG: Typical(0.70, 0.41, 0.90, -3.6, -4.6, 0.3, _EQUAL, 20, 90, (0.35, 0.90)),
    Style.DIAPHRAGM: Typical(0.68, 0.39, 0.70, -4.2, -4.6, 0.19, _QUICK, 16, 45, (0.45, 0.90)),
    Style.PINCH: Typical(0.65, 0.35, 0.70, -4.2, -4.6, 0.19, _LINEAR, 30, 90, (0.30, 0.90)),
}
# FL, xT and Fd where the direction or a cage makes them other than the style's (IEC 60534-2-1).
_BY_DIRECTION = {
    (Style.GLOBE, False, Direction.TO_CLOSE): (0.80, 0.55, 1.00),
    (Style.GLOBE, True, Direction.TO_OPEN): (0.90, 0.75, 0.41),
    (Style.GLOBE, True, Direction.TO_CLOSE): (0.85, 0.70, 0.41),
    (Style.ANGLE, False, Direction.TO_OPEN): (0.90, 0.72, 0.46),
    (Style.ANGLE, True, Direction.TO_OPEN): (0.90, 0.65, 0.41),
    (Style.ANGLE, True, Direction.TO_CLOSE): (0.85, 0.60, 0.41),
    (Style.ECCENTRIC_PLUG, False, Direction.TO_CLOSE): (0.68, 0.40, 0.42),
}
# How far an estimated xFz may lie from the tested one.
XFZ_SPREAD = 0.1


class UsualLimits(NamedTuple):
    """How far valves of a kind usually go: ours, to tell whether a limit that a catalog leaves out matters.

    Each is a pair: past the first figure the service is near the limit, and past the second, beyond it. In °C and bar.
    """

    hottest: tuple[float, float] = (232, 425)
    coldest: tuple[float, float] = (-29, -73)
    drop: tuple[float, float] = (55, math.inf)
    pressure_class: tuple[int, int] = (300, 600)


USUAL_LIMITS = {
    Style.GLOBE: UsualLimits(hottest=(400, 540)),
    Style.ANGLE: UsualLimits(hottest=(400, 540)),
    Style.THREE_WAY: UsualLimits(drop=(15, 50)),
    Style.ECCENTRIC_PLUG: UsualLimits(drop=(35, 50)),
    Style.SEGMENTED_BALL: UsualLimits(drop=(20, 35)),
    Style.BALL: UsualLimits(drop=(20, 35)),
    Style.BUTTERFLY: UsualLimits(drop=(10, 15)),
    Style.PLUG: UsualLimits(hottest=(150, 204), drop=(10, 15), pressure_class=(150, 300)),
    Style.DIAPHRAGM: UsualLimits((100, 150), (0, -10), (5, 7), (150, 150)),
    Style.PINCH: UsualLimits((70, 110), (0, -20), (3, 5), (150, 150)),
}
HEATING_VALVE_LIMITS = UsualLimits((90, 130), (2, -10), (1, 4), (150, 300))
RANGEABILITY = 50.0
XT_PER_FL_SQUARED = 0.84
# Aη and the peak Strouhal number of IEC 60534-8-3.
PORTED_CAGE_NOISE, DRILLED_NOISE = (-3.8, 0.2), (-4.8, 0.2)
# FL and xT of a multipath trim, by stages; more stages take the last.
STAGED_FACTORS = ((0.90, 0.68), (0.97, 0.812), (0.99, 0.888), (0.99, 0.925), (0.99, 0.95))
STAGE_FL = {Trim.LOW_NOISE: 0.98, Trim.ANTI_CAVITATION: 0.90, Trim.STANDARD: 0.90}
# Ours: hole diameters in m, and how much larger than the valve's Cv each further stage of a gas trim makes the last.
SINGLE_STAGE_HOLE, MULTISTAGE_HOLE = 0.006, 0.003
LAST_STAGE_GROWTH = 1.0
PLATE_FL, PLATE_XT = 0.90, 0.68


def usual_direction(style: Style, trim: Trim, *, caged: bool) -> Direction:
    """Jets that cavitate or flash should meet away from the walls, and a standard cage is steadier with the flow inward."""
    if style not in GLOBES:
        return Direction.TO_OPEN if style is Style.ECCENTRIC_PLUG else Direction.FORWARD
    inward = trim is Trim.STANDARD and (style is Style.ANGLE or (caged and style is Style.GLOBE))
    return Direction.TO_CLOSE if inward or trim is Trim.ANTI_CAVITATION else Direction.TO_OPEN


def plain_factors(style: Style, direction: Direction, *, caged: bool) -> tuple[float, float, float]:
    """FL, xT and Fd of a standard trim."""
    return _BY_DIRECTION.get((style, caged, direction), TYPICAL[style][:3])
