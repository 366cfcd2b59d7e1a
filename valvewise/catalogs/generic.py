"""The `generic` catalog: typical valves, computed from the short tables below. None is a maker's product.

FL, xT and Fd are the typical values of IEC 60534-2-1 where it has the style. Everything else (capacities, sizes,
classes, limits, hole sizes, the way factors vary with rotation) is our own typical figure.
"""

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from valvewise.catalogs.generic_actuators import generic_actuators
from valvewise.catalogs.records import Catalog, Entry, Point, Series
from valvewise.domain.messages import msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.units import BAR, INCH, ZERO_CELSIUS
from valvewise.domain.vocabulary import Characteristic, Plug, Provenance, Seat, Style, Trim
from valvewise.sizing.stages import CV_PER_AREA, last_stage_share, staged_ratio

SOURCE = "Typical values chosen by valvewise; no maker's product"
SIZES = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0)
LINEAR, EQUAL, QUICK = Characteristic

# The largest size in which each class is made.
_GLOBE_CLASSES = {150: 24, 300: 24, 600: 24, 900: 20, 1500: 16, 2500: 12}
# Reduced ports, as shares of the full Cv.
_PORTS = (1.0, 0.72, 0.52, 0.37, 0.26, 0.18, 0.125, 0.085, 0.055, 0.035)
_MICRO_CV = (0.4, 0.25, 0.16, 0.1, 0.063, 0.04, 0.025, 0.016, 0.01, 0.0063, 0.004)
_PLUG_SIZES = {Plug.UNBALANCED: (0.5, 8), Plug.BALANCED: (1.5, 24), Plug.PILOT: (3, 24)}


class Body(NamedTuple):
    """One generic series; its name is in users' files, and must stay. `cv_per_d2` is the full-port Cv over the size in inches, squared."""

    name: str
    style: Style
    sizes: tuple[float, float]
    classes: dict[int, int]
    cv_per_d2: float
    fl: float
    xt: float
    fd: float | None
    characteristics: tuple[Characteristic, ...]
    ports: tuple[float, ...] = (1.0,)
    plugs: tuple[Plug | None, ...] = (None,)
    rangeability: float = 50.0
    celsius: tuple[float, float] = (-198, 595)
    max_drop_bar: float | None = None
    max_barg: float | None = None
    fl_near_seat: float | None = None  # rotary valves recover less pressure as they close
    seat: Seat | None = None
    trim: Trim = Trim.STANDARD
    stages: int = 1
    hole_mm: float | None = None
    last_stage_ratio: float | None = None  # the last stage's Cv over the valve's


_UNBALANCED, _BALANCED = (Plug.UNBALANCED,), (Plug.BALANCED, Plug.PILOT)
_BOTH, _ALL = (LINEAR, EQUAL), (LINEAR, EQUAL, QUICK)
# fmt: off
_STANDARD = (
    Body("single-seat", Style.GLOBE, (0.5, 8), _GLOBE_CLASSES, 12, 0.90, 0.72, 0.46, _ALL, _PORTS, _UNBALANCED),
    Body("cage", Style.GLOBE, (1.5, 24), _GLOBE_CLASSES, 14, 0.90, 0.75, 0.41, _ALL, _PORTS, _BALANCED),
    # Angle bodies discharge straight into the pipe, so their factors are those for flow to close.
    Body("angle", Style.ANGLE, (0.5, 8), _GLOBE_CLASSES, 14, 0.80, 0.65, 1.00, _BOTH, _PORTS, _UNBALANCED),
    Body("angle-cage", Style.ANGLE, (2, 16), _GLOBE_CLASSES, 12, 0.85, 0.60, 0.41, _BOTH, _PORTS, _BALANCED),
    Body("three-way", Style.THREE_WAY, (0.5, 12), {150: 12, 300: 12, 600: 8}, 10, 0.90, 0.70, 0.46, (LINEAR,),
         _PORTS[:7], _UNBALANCED, celsius=(-46, 425)),
    Body("eccentric-plug", Style.ECCENTRIC_PLUG, (1, 12), {150: 12, 300: 12, 600: 8}, 13, 0.85, 0.60, 0.42, (LINEAR,),
         (1.0, 0.6, 0.4), rangeability=100.0, celsius=(-198, 425), max_drop_bar=50),
    Body("segmented-ball", Style.SEGMENTED_BALL, (1, 24), {150: 24, 300: 20, 600: 12}, 28, 0.60, 0.30, 0.98, (EQUAL,),
         rangeability=100.0, celsius=(-46, 425), max_drop_bar=35, fl_near_seat=0.90),
    Body("ball", Style.BALL, (1, 24), {150: 24, 300: 24, 600: 16, 900: 12}, 45, 0.55, 0.25, 0.99, (EQUAL,),
         rangeability=100.0, celsius=(-198, 425), max_drop_bar=35, fl_near_seat=0.92),
    Body("butterfly", Style.BUTTERFLY, (3, 24), {150: 24, 300: 24, 600: 16}, 27, 0.60, 0.30, 0.57, (EQUAL,),
         rangeability=33.0, celsius=(-198, 425), max_drop_bar=15, fl_near_seat=0.80),
    Body("plug", Style.PLUG, (0.5, 12), {150: 12, 300: 12}, 20, 0.70, 0.41, 0.90, (EQUAL,), (1.0, 0.5),
         rangeability=25.0, celsius=(-29, 204), max_drop_bar=15, seat=Seat.SOFT),
    Body("diaphragm", Style.DIAPHRAGM, (0.5, 8), {150: 8}, 16, 0.68, 0.39, 0.70, (QUICK,), (1.0, 0.5, 0.25),
         rangeability=15.0, celsius=(-10, 150), max_drop_bar=7, max_barg=10, seat=Seat.SOFT),
)
# Stages: full Cv over d², FL, xT, hole diameter in mm, the last stage's Cv over the valve's.
_LOW_NOISE = {1: (10.5, 0.90, 0.68, 6, None), 2: (7.5, 0.97, 0.812, 3, 2.0), 3: (5.5, 0.99, 0.888, 2.5, 3.2),
              4: (4.0, 0.99, 0.925, 2, 5.0)}
# fmt: on
# Cv over d² of one drilled cage, and of the last of several, which is as open as a standard cage.
_ONE_CAGE_CV_PER_D2, _LAST_CAGE_CV_PER_D2 = 9.5, 14.0
_ANTI_CAVITATION_STAGE_FL = 0.94
_ANTI_CAVITATION_HOLE_MM = 3
_LOW_NOISE_STAGE_FL = 0.98
_MICRO = Body("micro-flow", Style.GLOBE, (0.5, 2), _GLOBE_CLASSES, 12, 0.98, 0.84, 0.70, _BOTH)
_ID = re.compile(
    r"generic-(?P<series>.+)-(?P<size>\d+(\.\d+)?)in-cv(?P<cv>\d+(\.\d+)?)-(?P<shape>linear|equal|quick)(-(?P<plug>[a-z]+))?"
)


def _staged_bodies() -> Iterator[Body]:
    """Drilled cages. In an angle body they come linear only."""
    for style, largest, characteristics in ((Style.GLOBE, 24, _BOTH), (Style.ANGLE, 12, (LINEAR,))):
        cage = Body("", style, (1, largest), _GLOBE_CLASSES, 0, 0, 0, None, characteristics, _PORTS[:7], tuple(Plug))
        for stages, (cv_per_d2, fl, xt, hole, ratio) in _LOW_NOISE.items():
            yield cage._replace(
                name=f"{style}-lodb{stages}", cv_per_d2=cv_per_d2, fl=fl, xt=xt, trim=Trim.LOW_NOISE, stages=stages,
                hole_mm=hole, last_stage_ratio=ratio, ports=_PORTS[:8],
            )  # fmt: skip
        for stages in range(1, 7):
            share = float(last_stage_share(stages))
            cv_per_d2 = _LAST_CAGE_CV_PER_D2 * math.sqrt(share) if stages > 1 else _ONE_CAGE_CV_PER_D2
            fl = round(math.sqrt(staged_ratio(_ANTI_CAVITATION_STAGE_FL**2, share)), 3)
            yield cage._replace(
                name=f"{style}-anticav{stages}", sizes=(1, min(largest, 16 if stages < 4 else 12)), cv_per_d2=cv_per_d2,
                fl=fl, xt=round(0.84 * fl**2, 2), trim=Trim.ANTI_CAVITATION, stages=stages,
                hole_mm=_ANTI_CAVITATION_HOLE_MM, last_stage_ratio=share**-0.5 if stages > 1 else None,
            )  # fmt: skip


def _rounded(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def _rotary_curve(body: Body, rated_cv: float) -> tuple[Point, ...]:
    if body.fl_near_seat is None:
        return ()
    points = []
    for travel in (step / 10 for step in range(11)):
        fl = body.fl_near_seat + (body.fl - body.fl_near_seat) * travel**2
        cv = rated_cv * body.rangeability ** (travel - 1)
        points.append(Point(travel, _rounded(cv, 4), round(fl, 3), round(body.xt * (fl / body.fl) ** 2, 3)))
    return tuple(points)


def _entry(body: Body, size: float, cv: float, characteristic: Characteristic, plug: Plug | None) -> Entry:
    share = cv / (body.cv_per_d2 * size**2)
    # A cage keeps most of its diameter and closes holes or windows; a contoured plug gets a smaller seat.
    port = size * share ** (0.25 if body.hole_mm or plug in _BALANCED else 0.5)
    entry = Entry(
        "-".join(filter(None, ["generic", body.name, f"{size:g}in", f"cv{cv:g}", characteristic.split("_")[0], plug])),
        body.name,
        size,
        cv,
        characteristic,
        body.trim,
        body.stages,
        plug,
        tuple(rating for rating in PRESSURE_CLASSES if size <= body.classes.get(rating, 0)),
        body.fl,
        body.xt,
        body.fd,
        rangeability=body.rangeability,
        port=max(round(port * 8), 1) / 8 * INCH,
        seat=body.seat,
        curve=_rotary_curve(body, cv),
    )
    if body.hole_mm is None:
        return entry
    area = cv * (body.last_stage_ratio or 1.0) / CV_PER_AREA
    fd = _rounded(min(1.0, (math.pi / 4 * (body.hole_mm / 1000) ** 2 / area) ** 0.5))
    if body.stages == 1:
        return entry._replace(hole_diameter=body.hole_mm / 1000, fd=fd)
    return entry._replace(
        hole_diameter=body.hole_mm / 1000,
        last_stage_area=_rounded(area, 4),
        last_stage_fl=_LOW_NOISE_STAGE_FL if body.trim is Trim.LOW_NOISE else _ANTI_CAVITATION_STAGE_FL,
        last_stage_fd=fd,
    )


def _entries(body: Body) -> Iterator[Entry]:
    for size, characteristic, plug in product(SIZES, body.characteristics, body.plugs):
        smallest, largest = _PLUG_SIZES[plug] if plug and body.style is not Style.THREE_WAY else body.sizes
        if not max(smallest, body.sizes[0]) <= size <= min(largest, body.sizes[1]):
            continue
        # Large bodies lose some capacity for their size.
        full = body.cv_per_d2 * size**2 * min(1.0, (size / 8) ** -0.15)
        for share in body.ports[:1] if characteristic is QUICK and plug else body.ports:
            yield _entry(body, size, _rounded(full * share), characteristic, plug)


def _micro_entry(size: float, cv: float, characteristic: Characteristic) -> Entry:
    return _entry(_MICRO, size, cv, characteristic, Plug.UNBALANCED)._replace(port=INCH / 4)


def _micro_flow() -> Iterator[Entry]:
    for size, characteristic, cv in product((0.5, 0.75, 1.0, 1.5, 2.0), _BOTH, (1.6, 1.0, 0.63, *_MICRO_CV)):
        if cv < 12 * size**2 * _PORTS[-1]:
            yield _micro_entry(size, cv, characteristic)


def _bodies() -> tuple[Body, ...]:
    return (*_STANDARD, *_staged_bodies())


def entry_named(id: str) -> Entry | None:
    """A generic id describes its valve, so one that a user stored still resolves when the catalog's steps change."""
    parts = _ID.fullmatch(id.casefold())
    body = parts and next((each for each in (*_bodies(), _MICRO) if each.name == parts["series"]), None)
    if not (parts and body):
        return None
    size, cv, plug = float(parts["size"]), float(parts["cv"]), Plug.meant_by(parts["plug"])
    if size not in SIZES or not body.sizes[0] <= size <= body.sizes[1] or not 0 < cv <= 1.5 * body.cv_per_d2 * size**2:
        return None
    characteristic = next(each for each in Characteristic if each.startswith(parts["shape"]))
    if body is _MICRO:
        return _micro_entry(size, cv, characteristic)
    return _entry(body, size, cv, characteristic, plug) if plug in body.plugs else None


def generic() -> Catalog:
    bodies = _bodies()
    series = tuple(
        Series(
            body.name,
            body.style,
            source=SOURCE,
            cage=body.hole_mm is not None or Plug.BALANCED in body.plugs,
            min_temperature=body.celsius[0] + ZERO_CELSIUS,
            max_temperature=body.celsius[1] + ZERO_CELSIUS,
            max_pressure=body.max_barg and body.max_barg * BAR,
            max_drop=body.max_drop_bar and body.max_drop_bar * BAR,
        )
        for body in (*bodies, _MICRO)
    )
    entries = (*(entry for body in bodies for entry in _entries(body)), *_micro_flow())
    description = msg(
        "Typical valves and actuators, to specify with before choosing a maker; no maker's products"
    ).template
    return Catalog("generic", Provenance.GENERIC, description, series, entries, generic_actuators())
