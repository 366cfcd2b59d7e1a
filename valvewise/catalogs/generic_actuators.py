"""Typical ranges of actuators for the `generic` catalog. None is a maker's product."""

from collections.abc import Iterator

from valvewise.catalogs.records import Actuator
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import ActuatorType

# Effective area in cm², and longest stroke in mm.
_DIAPHRAGMS = {160: 20, 300: 40, 450: 55, 700: 80, 1000: 100, 1400: 150}
_PISTONS = {320: 100, 650: 150, 1300: 300, 2000: 400, 3200: 600, 5000: 600, 8000: 600}
# Torque in N·m for each bar of air.
_ROTARY_DIAPHRAGMS = (20, 45, 100, 220, 450)
_ROTARY_PISTONS = (100, 250, 600, 1500, 4000, 10_000, 25_000, 60_000, 150_000)
# Air pressures in bar that balance the spring at the two ends of the stroke.
_DIAPHRAGM_SPRINGS = ((0.2, 1.0), (0.4, 1.2), (0.8, 1.6), (1.2, 2.2), (1.8, 2.9), (2.3, 3.4))
_PISTON_SPRINGS = ((0.8, 1.4), (1.5, 2.4), (2.2, 3.3), (3.0, 4.4))
_ELECTRIC_KN = (2, 5, 10, 20, 40, 80, 150, 300)
_ELECTRIC_NM = (60, 150, 400, 1000, 2500, 6000, 15_000, 40_000, 100_000, 250_000)


def _pneumatic(name: str, kind: ActuatorType, per_bar: float, stroke_mm: int | None) -> Iterator[Actuator]:
    diaphragm = kind is ActuatorType.SPRING_DIAPHRAGM
    bare = Actuator(
        f"generic-{name}-double",
        kind,
        rotary=stroke_mm is None,
        output_per_pressure=per_bar / BAR,
        max_supply=(4.2 if diaphragm else 10) * BAR,
        max_stroke=stroke_mm and stroke_mm / 1000,
    )
    for start, end in _DIAPHRAGM_SPRINGS if diaphragm else _PISTON_SPRINGS:
        yield bare._replace(
            id=f"generic-{name}-spring{start:g}-{end:g}", spring_start=start * per_bar, spring_end=end * per_bar
        )
    if not diaphragm:
        yield bare


def generic_actuators() -> tuple[Actuator, ...]:
    diaphragm, piston, electric = ActuatorType
    found: list[Actuator] = []
    for word, kind, areas, torques in (
        ("diaphragm", diaphragm, _DIAPHRAGMS, _ROTARY_DIAPHRAGMS),
        ("piston", piston, _PISTONS, _ROTARY_PISTONS),
    ):
        for area, stroke in areas.items():
            found += _pneumatic(f"{word}-{area}cm2", kind, area * 10.0, stroke)
        for torque in torques:
            found += _pneumatic(f"rotary-{word}-{torque}", kind, float(torque), None)
    found += [
        Actuator(f"generic-electric-{kn}kN", electric, False, rated_output=kn * 1e3, max_stroke=0.6)
        for kn in _ELECTRIC_KN
    ]
    found += [Actuator(f"generic-electric-{nm}Nm", electric, True, rated_output=float(nm)) for nm in _ELECTRIC_NM]
    return tuple(found)
