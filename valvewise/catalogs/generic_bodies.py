"""The series of the `generic` catalog. None is a maker's product.

FL, xT and Fd start from the typical values of IEC 60534-2-1, and follow the built-in makers' tables where those have
the style and differ. Everything else (sizes, classes, limits, hole sizes) is our own typical figure.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from valvewise.domain.vocabulary import Characteristic, Direction, Feature, LeakageClass, Plug, Seat, Style, Trim
from valvewise.sizing.stages import last_stage_share, staged_ratio

LINEAR, EQUAL, QUICK = Characteristic
# The largest size in which each class is made.
_GLOBE_CLASSES = {150: 24, 300: 24, 600: 24, 900: 20, 1500: 16, 2500: 12}
# Reduced ports, as shares of the full Cv.
PORTS = (1.0, 0.72, 0.52, 0.37, 0.26, 0.18, 0.125, 0.085, 0.055, 0.035)


class Turn(NamedTuple):
    """A valve at each ninth of its travel, or every 10°, short of the last: its share of the rated Cv, and its FL. It recovers less as it closes."""

    cv: tuple[float, ...]
    fl: tuple[float, ...]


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
    turn: Turn | None = None
    seat: Seat | None = None
    leakage_class: LeakageClass | None = None
    direction: Direction | None = None
    features: tuple[Feature, ...] = ()
    trim: Trim = Trim.STANDARD
    stages: int = 1
    hole_mm: float | None = None
    stage_fl: float | None = None
    last_stage_ratio: float | None = None  # the last stage's Cv over the valve's
    staged_share: float | None = None  # of the rated Cv, in a characterised cage
    outlets: tuple[float, ...] = ()  # of an expanded outlet, as multiples of the size
    disc_shares: dict[int, float] | None = None  # of the full Cv, left by each class's thicker disc


_UNBALANCED, _BALANCED = (Plug.UNBALANCED,), (Plug.BALANCED, Plug.PILOT)
_BOTH, _ALL = (LINEAR, EQUAL), (LINEAR, EQUAL, QUICK)
_UP, _DOWN = Direction.TO_OPEN, Direction.TO_CLOSE
_TO_HELIUM = (-272, 595)  # only a plain, unbalanced globe valve is made for liquid hydrogen and helium
# fmt: off
_DISC = Turn((0.025, 0.07, 0.14, 0.23, 0.35, 0.50, 0.68, 0.86), (0.80, 0.80, 0.79, 0.76, 0.73, 0.69, 0.65, 0.60))
_SEGMENT = Turn((0.008, 0.03, 0.075, 0.14, 0.22, 0.32, 0.45, 0.64), (0.92, 0.92, 0.91, 0.89, 0.86, 0.81, 0.77, 0.70))
_BALL = Turn((0.012, 0.028, 0.046, 0.077, 0.13, 0.215, 0.36, 0.60), (0.92, 0.90, 0.88, 0.85, 0.81, 0.76, 0.70, 0.63))
_CAM = Turn((0.09, 0.20, 0.33, 0.47, 0.61, 0.74, 0.85, 0.94), (0.92, 0.89, 0.86, 0.83, 0.81, 0.79, 0.78, 0.77))
_SLEEVE = Turn(tuple(step / 9 for step in range(1, 9)), (0.86, 0.85, 0.83, 0.81, 0.78, 0.75, 0.72, 0.68))

_GLOBE = Body("single-seat", Style.GLOBE, (0.5, 8), _GLOBE_CLASSES, 12, 0.90, 0.72, 0.46, _ALL, PORTS, _UNBALANCED,
              celsius=_TO_HELIUM, direction=_UP)
_ANGLE = Body("angle", Style.ANGLE, (0.5, 8), _GLOBE_CLASSES, 14, 0.80, 0.65, 1.00, _BOTH, PORTS, _UNBALANCED,
              direction=_DOWN)
_ECCENTRIC = Body("eccentric-plug", Style.ECCENTRIC_PLUG, (1, 12), {150: 12, 300: 12, 600: 8}, 13, 0.76, 0.46, 0.42,
                  (LINEAR,), (1.0, 0.6, 0.4), rangeability=100.0, celsius=(-198, 425), max_drop_bar=50, turn=_CAM,
                  direction=_UP)
_SEGMENTED = Body("segmented-ball", Style.SEGMENTED_BALL, (1, 24), {150: 24, 300: 20, 600: 12}, 28, 0.56, 0.23, 0.98,
                  (EQUAL,), rangeability=100.0, celsius=(-46, 425), max_drop_bar=35, turn=_SEGMENT)
_BUTTERFLY = Body("butterfly", Style.BUTTERFLY, (3, 72), {150: 72, 300: 48, 600: 24}, 32, 0.55, 0.22, 0.57, (EQUAL,),
                  (1.0, 0.85, 0.6), rangeability=33.0, celsius=(-198, 425), max_drop_bar=15, turn=_DISC,
                  disc_shares={150: 1.0, 300: 0.85, 600: 0.6})
_PLUG = Body("plug", Style.PLUG, (0.5, 12), {150: 12, 300: 12}, 20, 0.70, 0.41, 0.90, (EQUAL,), (1.0, 0.5),
             rangeability=25.0, celsius=(-29, 204), max_drop_bar=15, seat=Seat.SOFT)
_DIAPHRAGM = Body("diaphragm", Style.DIAPHRAGM, (0.5, 8), {150: 8}, 16, 0.68, 0.39, 0.70, (QUICK,), (1.0, 0.5, 0.25),
                  rangeability=15.0, celsius=(-10, 150), max_drop_bar=7, max_barg=10, seat=Seat.SOFT)
MICRO = Body("micro-flow", Style.GLOBE, (0.5, 2), _GLOBE_CLASSES, 12, 0.98, 0.84, 0.70, _BOTH, plugs=_UNBALANCED,
             celsius=_TO_HELIUM, direction=_UP)
_STANDARD = (
    _GLOBE,
    Body("cage", Style.GLOBE, (1.5, 24), _GLOBE_CLASSES, 14, 0.85, 0.70, 0.30, _ALL, PORTS, _BALANCED, direction=_DOWN),
    _ANGLE,
    _ANGLE._replace(name="angle-expanded", sizes=(1, 8), ports=PORTS[:8], outlets=(1.4, 2.0)),
    Body("angle-cage", Style.ANGLE, (2, 16), _GLOBE_CLASSES, 12, 0.81, 0.60, 0.30, _BOTH, PORTS, _BALANCED,
         direction=_DOWN),
    Body("three-way", Style.THREE_WAY, (0.5, 12), {150: 12, 300: 12, 600: 8}, 13, 0.85, 0.66, 0.46, (LINEAR,),
         PORTS[:8], _UNBALANCED, celsius=(-46, 425)),
    _ECCENTRIC,
    _SEGMENTED,
    Body("ball", Style.BALL, (1, 24), {150: 24, 300: 24, 600: 16, 900: 12}, 45, 0.55, 0.25, 0.99, (EQUAL,),
         rangeability=100.0, celsius=(-198, 425), max_drop_bar=35, turn=_BALL),
    _BUTTERFLY,
    _PLUG,
    _DIAPHRAGM,
    # Reduced ports are those of a cone sleeve.
    Body("pinch", Style.PINCH, (1, 24), {150: 24}, 30, 0.65, 0.35, 0.70, (LINEAR,), PORTS[:7], rangeability=15.0,
         celsius=(-20, 110), max_drop_bar=5, max_barg=10, turn=_SLEEVE, seat=Seat.SOFT),
    # A disc that swings through, with no seat.
    _BUTTERFLY._replace(name="damper", sizes=(6, 72), classes={150: 72}, cv_per_d2=38, ports=(1.0,), disc_shares=None,
                        celsius=(-29, 650), max_drop_bar=0.7, max_barg=3.5, seat=Seat.METAL,
                        leakage_class=LeakageClass.II, features=(Feature.DAMPER,)),
    Body("choke", Style.ANGLE, (1, 8), {600: 8, 900: 8, 1500: 8, 2500: 8}, 10, 0.85, 0.65, 0.41, _BOTH, PORTS[:9],
         (Plug.UNBALANCED, Plug.BALANCED), celsius=(-46, 345), seat=Seat.METAL, direction=_DOWN,
         features=(Feature.CHOKE,)),
)
# fmt: on


def _lined() -> Iterator[Body]:
    """Lined with a fluoropolymer, which limits the temperature and the drop."""
    for body, name, largest, classes, barg, drop in (
        (_GLOBE._replace(characteristics=_BOTH, ports=(*PORTS, 0.02, 0.012, 0.007)), "globe", 6, (150, 300), 19, 10),
        (_SEGMENTED._replace(style=Style.BALL, ports=(1.0, 0.5, 0.25)), "ball", 8, (150,), 19, 7),
        (_PLUG, "plug", 12, (150, 300), 19, 7),
        (_BUTTERFLY._replace(ports=(1.0,), disc_shares=None), "butterfly", 48, (150,), 10, 5),
        (_DIAPHRAGM, "diaphragm", 8, (150,), 10, 7),
    ):
        yield body._replace(
            name=f"lined-{name}", sizes=(body.sizes[0], largest), classes=dict.fromkeys(classes, largest),
            celsius=(max(body.celsius[0], -29), min(body.celsius[1], 180)), max_barg=barg, max_drop_bar=drop,
            seat=Seat.SOFT, features=(Feature.LINED,),
        )  # fmt: skip


def _jacketed() -> Iterator[Body]:
    for body, name in (
        (_GLOBE._replace(characteristics=_BOTH, ports=PORTS[:8]), "globe"),
        (_ECCENTRIC, "eccentric-plug"),
        (_SEGMENTED, "segmented-ball"),
    ):
        largest = min(int(body.sizes[1]), 12)
        yield body._replace(
            name=f"jacketed-{name}", sizes=(body.sizes[0], largest), classes={150: largest, 300: largest},
            celsius=(-29, 400), features=(Feature.JACKETED,),
        )  # fmt: skip


def _hygienic() -> Iterator[Body]:
    angle = _GLOBE._replace(style=Style.ANGLE, characteristics=_BOTH, max_barg=16, max_drop_bar=10)
    for body, name, hottest in ((angle, "angle", 200), (_DIAPHRAGM, "diaphragm", 150)):
        yield body._replace(
            name=f"hygienic-{name}",
            sizes=(0.5, 4),
            classes={150: 4},
            celsius=(-10, hottest),
            features=(Feature.HYGIENIC,),
        )


# Stages: full Cv over d², FL, xT, hole diameter in mm, the last stage's Cv over the valve's.
# fmt: off
_LOW_NOISE = {1: (10.5, 0.90, 0.68, 6, None), 2: (7.5, 0.97, 0.812, 3, 2.0), 3: (5.5, 0.99, 0.888, 2.5, 3.2),
              4: (4.0, 0.99, 0.925, 2, 5.0)}
# fmt: on
# Cv over d² of a liquid trim's last stage, and its FL.
_DRILLED_CV_PER_D2, _DRILLED_FL = 9.5, 0.94
# From the third stage, the sleeves take room from the port: Fisher's three-stage cages pass half what its two-stage ones do.
_SLEEVED_CV_PER_D2, _SLEEVED_FROM = 6.5, 3
_AXIAL_CV_PER_D2, _AXIAL_FL = 11.0, 0.90
# Stages of a characterised cage, and its Cv over d². A quarter of that Cv, in its first 70 % of travel, is staged.
_CHARACTERISED = {2: 8.0, 3: 7.0, 4: 6.0, 6: 4.2}


def _for_liquid(body: Body, stages: int, last_cv_per_d2: float, stage_fl: float) -> Body:
    """Each stage takes half the drop of the one before."""
    share = float(last_stage_share(stages))
    fl = round(math.sqrt(staged_ratio(stage_fl**2, share)), 3)
    return body._replace(
        cv_per_d2=last_cv_per_d2 * math.sqrt(share), fl=fl, xt=round(0.84 * fl**2, 2), trim=Trim.ANTI_CAVITATION,
        stages=stages, stage_fl=stage_fl, last_stage_ratio=share**-0.5 if stages > 1 else None, direction=_DOWN,
    )  # fmt: skip


def _staged() -> Iterator[Body]:
    """Drilled cages, which in an angle body come linear only, and plugs with a row of large throttling steps."""
    for style, largest, characteristics in ((Style.GLOBE, 24, _BOTH), (Style.ANGLE, 12, (LINEAR,))):
        cage = Body("", style, (1, largest), _GLOBE_CLASSES, 0, 0, 0, None, characteristics, PORTS[:7], tuple(Plug))
        for stages, (cv_per_d2, fl, xt, hole, ratio) in _LOW_NOISE.items():
            quiet = cage._replace(
                name=f"{style}-lodb{stages}", cv_per_d2=cv_per_d2, fl=fl, xt=xt, trim=Trim.LOW_NOISE, stages=stages,
                hole_mm=hole, stage_fl=0.98, last_stage_ratio=ratio, ports=PORTS[:8], direction=_UP,
            )  # fmt: skip
            yield quiet
            if stages > 1:
                yield quiet._replace(
                    name=f"{quiet.name}-expanded", sizes=(2, min(largest, 16)), characteristics=(LINEAR,),
                    ports=PORTS[:5], plugs=_BALANCED, outlets=(1.4, 2.0, 2.7),
                )  # fmt: skip
        for stages in range(1, 7):
            last = _DRILLED_CV_PER_D2 if stages < _SLEEVED_FROM else _SLEEVED_CV_PER_D2
            yield _for_liquid(cage, stages, last, _DRILLED_FL)._replace(
                name=f"{style}-anticav{stages}", sizes=(1, min(largest, 16 if stages < 4 else 12)), hole_mm=3
            )
        for stages in (2, 3, 4, 6):
            yield _for_liquid(cage, stages, _AXIAL_CV_PER_D2, _AXIAL_FL)._replace(
                name=f"{style}-axial{stages}", sizes=(0.5, 12), fd=0.46, characteristics=(LINEAR,),
                features=(Feature.LARGE_PASSAGE,), ports=PORTS[:6], plugs=(Plug.UNBALANCED, Plug.BALANCED),
            )  # fmt: skip
    cage = Body("", Style.GLOBE, (1, 12), _GLOBE_CLASSES, 0, 0, 0, None, (EQUAL,), PORTS[:6], tuple(Plug))
    for stages, cv_per_d2 in _CHARACTERISED.items():
        yield _for_liquid(cage, stages, _DRILLED_CV_PER_D2, _DRILLED_FL)._replace(
            name=f"globe-characterised{stages}", cv_per_d2=cv_per_d2, fl=_DRILLED_FL, xt=0.74, hole_mm=3,
            rangeability=100.0, staged_share=0.25, features=(Feature.CHARACTERISED,),
        )  # fmt: skip


@cache
def bodies() -> dict[str, Body]:
    return {body.name: body for body in (*_STANDARD, *_lined(), *_jacketed(), *_hygienic(), *_staged(), MICRO)}
