"""Figures for actuator loads and seat leakage.

Seat loads, packing friction and rotary torques are those of Fisher's handbook; leak rates are those of
ANSI/FCI 70-2. Stems, strokes and whatever lies beyond the tables are typical values of ours.
"""

from typing import NamedTuple

import numpy as np

from valvewise.domain.pressure_classes import PRESSURE_CLASSES, steel_class
from valvewise.domain.units import BAR, HOUR, INCH, KV_PER_CV, POUND_FORCE, PSI
from valvewise.domain.vocabulary import LeakageClass, Seal, Style

# Largest size in inches: stem diameter in inches, stroke in mm.
_STEMS = {1.5: (0.375, 19), 2: (0.5, 29), 3: (0.5, 38), 4: (0.5, 51), 6: (0.75, 51), 8: (0.75, 76), 12: (1.0, 102),
          16: (1.25, 140), 100: (2.0, 200)}  # fmt: skip
# Stem diameter: friction in lbf with single PTFE packing, then with graphite by class. None: not in the table.
_PACKING: dict[float, tuple[float, tuple[float | None, ...]]] = {
    0.375: (38, (125, 190, 250, 320, 380, None)),
    0.5: (50, (180, 230, 320, 410, 500, 590)),
    0.75: (75, (350, 440, 660, 880, 1100, 1320)),
    1.0: (100, (None, 610, 850, 1060, 1300, 1540)),
    1.25: (120, (None, 800, 1100, 1400, 1700, 2040)),
    2.0: (200, (None, 1225, 1725, 2250, 2750, 3245)),
}
_HEAVY_STEM_FROM_CLASS = 900
# Size: A, B and C in lbf·in and psi. Breakout = A·Δp shut + B; dynamic = C·Δp flowing.
_BALL = {2: (0.19, 175, 2.4), 3: (0.10, 280, 3.8), 4: (0.10, 380, 18), 6: (1.8, 500, 36), 8: (1.8, 750, 60),
         10: (1.8, 1250, 125), 12: (4.0, 3000, 143), 14: (42, 2400, 413), 16: (60, 2800, 578), 20: (97, 5200, 1044)}  # fmt: skip
_BUTTERFLY = {2: (0.30, 100, 2.45), 3: (0.56, 150, 10.8), 4: (0.99, 232, 21.2), 6: (2.3, 438, 46.7),
              8: (4.8, 705, 223), 10: (8.1, 1056, 358), 12: (12.5, 1470, 626)}  # fmt: skip
# The handbook has neither of the other three styles: ours are multiples of the nearest table's breakout torque.
_TORQUES = {
    Style.SEGMENTED_BALL: (_BALL, 1.0),
    Style.BUTTERFLY: (_BUTTERFLY, 1.0),
    Style.ECCENTRIC_PLUG: (_BUTTERFLY, 1.5),
    Style.BALL: (_BUTTERFLY, 4.0),
    Style.PLUG: (_BUTTERFLY, 6.0),
}
# Ours: the handbook's torques are for soft seals. A metal seat needs more to break out, and a damper has no seat.
METAL_SEAT_TORQUE, DAMPER_TORQUE = 1.5, 0.3
# The share of the breakout friction that the packing and bearings keep once the valve is off its seat. Ours.
RUNNING_FRICTION = 0.5
# Size: the most that a usual shaft stands, in N·m. From Fisher's sourcebook, with the weaker shaft for butterflies.
_BALL_SHAFTS = {2: 138, 3: 240, 4: 240, 6: 468, 8: 1110, 10: 1110, 12: 1356, 14: 2658, 16: 2658, 20: 6300}
_BUTTERFLY_SHAFTS = {2: 58, 3: 116, 4: 175, 6: 468, 8: 853, 10: 1046, 12: 1356}
# Ours: a sleeve is pinched over this share of its bore, and resists with this many N for each m of bore.
PINCH_STROKE, SLEEVE_LOAD = 0.7, 30e3
LEAK_SHARES = {LeakageClass.II: 5e-3, LeakageClass.III: 1e-3, LeakageClass.IV: 1e-4}
LEAK_TEST_DROP = 3.5 * BAR
_CLASS_V_LEAK = 5e-12  # m³/s of water for each mm of port and each bar
_CLASS_VI_ML_MIN = {25: 0.15, 38: 0.30, 51: 0.45, 64: 0.60, 76: 0.90, 102: 1.70, 152: 4.00, 203: 6.75, 250: 11.1,
                    300: 16.0, 350: 21.6, 400: 28.4}  # fmt: skip


def stem_and_stroke(size: float, pressure_class: int) -> tuple[float, float]:
    """A typical stem diameter in inches, and stroke in m."""
    stem, stroke = next(figures for largest, figures in _STEMS.items() if size <= largest)
    if steel_class(pressure_class) >= _HEAVY_STEM_FROM_CLASS:
        stem = next((larger for larger in _PACKING if larger > stem), stem)
    return stem, stroke / 1000


def packing_friction(stem: float, packing: Seal, pressure_class: int) -> float:
    """In N. A class that the table skips takes the next higher one's figure."""
    ptfe, graphite = _PACKING[stem]
    if packing is Seal.PTFE:
        return ptfe * POUND_FORCE
    return next(filter(None, graphite[PRESSURE_CLASSES.index(steel_class(pressure_class)) :])) * POUND_FORCE


def metal_seat_load(leakage: LeakageClass, port: float) -> float:
    """In N for each m of the port's circumference, for every class but V."""
    if leakage is LeakageClass.IV and port > 0.1115:
        return 14e3
    return {LeakageClass.II: 3.5e3, LeakageClass.VI: 52.5e3}.get(leakage, 7e3)


class TorqueFactors(NamedTuple):
    """In N·m and Pa. `tabulated` is false where the figures are scaled from another size or style."""

    per_shutoff_drop: float
    friction: float
    per_flowing_drop: float
    shaft_limit: float
    tabulated: bool


def torque_factors(style: Style, size: float) -> TorqueFactors:
    """A size between rows takes the next larger row; beyond the last, torque grows as the cube of the size."""
    table, multiple = _TORQUES[style]
    row = next((each for each in table if each >= size), max(table))
    growth = max(size / row, 1) ** 3
    a, b, c = (factor * POUND_FORCE * INCH * growth for factor in table[row])
    shaft = (_BALL_SHAFTS if table is _BALL else _BUTTERFLY_SHAFTS)[row] * growth * multiple
    return TorqueFactors(a * multiple / PSI, b * multiple, c / PSI, shaft, size in table and multiple == 1)


def capacity_leak(leakage: LeakageClass, rated_cv: float, fl: float) -> float:
    """Classes II to IV: m³/s of water at the test drop, discharging to the atmosphere."""
    drop = min(LEAK_TEST_DROP, fl**2 * (LEAK_TEST_DROP + BAR))
    return float(LEAK_SHARES[leakage] * rated_cv * KV_PER_CV / HOUR * (drop / BAR) ** 0.5)


def class_v_leak(port: float, drop: float) -> float:
    return _CLASS_V_LEAK * port * 1e3 * drop / BAR


def class_vi_leak(port: float) -> float | None:
    """m³/s of air; None beyond the table."""
    if port * 1e3 > max(_CLASS_VI_ML_MIN) * 1.02:
        return None
    return float(np.interp(round(port * 1e3), list(_CLASS_VI_ML_MIN), list(_CLASS_VI_ML_MIN.values()))) * 1e-6 / 60
