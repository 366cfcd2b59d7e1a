"""The `generic` catalog: typical valves, computed from the tables of generic_bodies.py. None is a maker's product."""

import math
import re
from collections.abc import Iterator
from functools import cache
from itertools import product

from valvewise.catalogs.bores import end_bore
from valvewise.catalogs.generic_actuators import generic_actuators
from valvewise.catalogs.generic_bodies import MICRO, PORTS, QUICK, Body, bodies
from valvewise.catalogs.records import Catalog, Entry, Point, Series
from valvewise.domain.messages import msg
from valvewise.domain.units import BAR, INCH, ZERO_CELSIUS
from valvewise.domain.vocabulary import GLOBES, Characteristic, Feature, Plug, Provenance, Style
from valvewise.sizing.stages import CV_PER_AREA

SOURCE = "Typical values chosen by valvewise; no maker's product"
SIZES = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0, 28.0, 30.0, 32.0, 36.0,
         40.0, 42.0, 48.0, 54.0, 60.0, 66.0, 72.0)  # fmt: skip
_MICRO_CV = (1.6, 1.0, 0.63, 0.4, 0.25, 0.16, 0.1, 0.063, 0.04, 0.025, 0.016, 0.01, 0.0063, 0.004, 0.0025, 0.0016, 0.001)  # fmt: skip
# The smallest body with a row of steps takes them in ever smaller plugs, where holes could no longer be drilled.
_SMALL_STEPS = (0.125, 0.085, 0.055, 0.035, 0.022, 0.014)
_PLUG_SIZES = {Plug.UNBALANCED: (0.5, 8), Plug.BALANCED: (1.5, 24), Plug.PILOT: (3, 24)}
# A cage needs several rows of holes to throttle. A small one takes finer holes, down to what would not clog.
_FEWEST_HOLES, _HOLES_MM = 12, (6, 4, 3, 2.5, 2, 1.5)
# Makers' high-class bodies keep about this much more Cv than their bores alone would leave.
_CLASS_ALLOWANCE = 1.1
_EARLIER_CV = 2.5  # times a series' full Cv, up to which a stored id may go: releases have listed larger trims
_ID = re.compile(
    r"generic-(?P<series>.+)-(?P<size>\d+(\.\d+)?)(x(?P<outlet>\d+(\.\d+)?))?in-cv(?P<cv>\d+(\.\d+)?)"
    r"-(?P<shape>linear|equal|quick)(-(?P<plug>[a-z]+))?"
)


def _rounded(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def _full_cv(body: Body, size: float) -> float:
    """Large bodies lose some capacity for their size; a disc does not."""
    return float(body.cv_per_d2 * size**2 * (1.0 if body.style is Style.BUTTERFLY else min(1.0, (size / 8) ** -0.15)))


@cache
def _narrowing(size: float, pressure_class: int) -> float:
    return float(end_bore(size, pressure_class) / end_bore(size, 150))


def _classes(body: Body, size: float, cv: float) -> tuple[int, ...]:
    """Those whose bore leaves room for that Cv: by its area for a plain trim, by its circumference for a staged one."""
    made = [each for each, largest in body.classes.items() if size <= largest]
    share, power = cv / _full_cv(body, size), 1 if body.stages > 1 else 2
    if body.disc_shares:
        fitting = [each for each in made if share <= body.disc_shares[each] * 1.01]
    else:
        fitting = [each for each in made if share <= _narrowing(size, each) ** power * _CLASS_ALLOWANCE]
    return tuple(fitting or made[:1])


def _rotary_curve(body: Body, rated_cv: float) -> tuple[Point, ...]:
    if body.turn is None:
        return ()
    return tuple(
        Point(step / 9, _rounded(rated_cv * share, 4), fl, round(body.xt * (fl / body.fl) ** 2, 3))
        for step, (share, fl) in enumerate(zip((*body.turn.cv, 1.0), (*body.turn.fl, body.fl), strict=True), 1)
    )


def _holes(cv: float, hole_mm: float) -> float:
    return cv / CV_PER_AREA / (math.pi / 4 * (hole_mm / 1000) ** 2)


def _hole_mm(body: Body, cv: float) -> float | None:
    """The series' own hole, or the largest finer one of which there would be enough; None if none could be made."""
    staged = cv * (body.staged_share or 1.0)
    return next((mm for mm in _HOLES_MM if mm <= (body.hole_mm or 0) and _holes(staged, mm) >= _FEWEST_HOLES), None)


def _entry(
    body: Body, size: float, cv: float, characteristic: Characteristic, plug: Plug | None, outlet: float | None = None
) -> Entry:
    share = cv / (body.cv_per_d2 * size**2)
    # A cage keeps most of its diameter and closes holes or windows; a contoured plug gets a smaller seat.
    port = size * min(share, 1.0) ** (0.25 if body.hole_mm or plug in (Plug.BALANCED, Plug.PILOT) else 0.5)
    if body.style not in GLOBES and body.style is not Style.ECCENTRIC_PLUG:
        port = size
    ends = f"{size:g}x{outlet:g}in" if outlet else f"{size:g}in"
    hole = body.hole_mm and (_hole_mm(body, cv) or _HOLES_MM[-1])
    last_cv = cv * (body.last_stage_ratio or 1.0)
    staged = body.stages > 1

    def fd_of(stage_cv: float) -> float | None:
        return _rounded(min(1.0, _holes(stage_cv, hole) ** -0.5)) if hole else body.fd

    return Entry(
        "-".join(filter(None, ["generic", body.name, ends, f"cv{cv:g}", characteristic.split("_")[0], plug])),
        body.name,
        size,
        cv,
        characteristic,
        body.trim,
        body.stages,
        plug,
        _classes(body, size, cv),
        body.fl,
        body.xt,
        fd_of(cv),
        rangeability=body.rangeability,
        port=INCH / 4 if body is MICRO else max(round(port * 8), 1) / 8 * INCH,
        hole_diameter=hole and hole / 1000,
        last_stage_area=_rounded(last_cv / CV_PER_AREA, 4) if staged else None,
        last_stage_fl=body.stage_fl if staged else None,
        last_stage_fd=fd_of(last_cv) if staged else None,
        leakage_class=body.leakage_class,
        seat=body.seat,
        curve=_rotary_curve(body, cv),
        flow_direction=body.direction,
        outlet_size=outlet,
        staged_cv=body.staged_share and _rounded(cv * body.staged_share, 4),
    )


def _outlets(body: Body, size: float) -> list[float | None]:
    larger = [each for each in SIZES if each > size]
    nearest = (min(larger, key=lambda each: abs(each - size * multiple)) for multiple in body.outlets)
    return list(dict.fromkeys(nearest)) or [None]


def _capacities(body: Body, size: float, characteristic: Characteristic, plug: Plug | None) -> list[float]:
    if body is MICRO:
        return [cv for cv in _MICRO_CV if cv < body.cv_per_d2 * size**2 * PORTS[-1]]
    shares = body.ports[:1] if characteristic is QUICK and plug else body.ports
    if Feature.LARGE_PASSAGE in body.features and size <= 2 and plug is Plug.UNBALANCED:
        shares += _SMALL_STEPS
    if body.disc_shares:
        shares = tuple(share for each, share in body.disc_shares.items() if size <= body.classes[each])
    listed = (_rounded(_full_cv(body, size) * share) for share in shares)
    return [cv for cv in listed if not body.hole_mm or _hole_mm(body, cv)]


def _entries(body: Body) -> Iterator[Entry]:
    for size, characteristic, plug in product(SIZES, body.characteristics, body.plugs):
        smallest, largest = _PLUG_SIZES[plug] if plug and body.style is not Style.THREE_WAY else body.sizes
        if not max(smallest, body.sizes[0]) <= size <= min(largest, body.sizes[1]):
            continue
        for cv, outlet in product(_capacities(body, size, characteristic, plug), _outlets(body, size)):
            entry = _entry(body, size, cv, characteristic, plug, outlet)
            # A thicker disc is made only for its own class.
            yield entry._replace(pressure_classes=entry.pressure_classes[-1:]) if body.disc_shares else entry


def entry_named(id: str) -> Entry | None:
    """A generic id describes its valve, so one that a user stored still resolves when the catalog's steps change."""
    parts = _ID.fullmatch(id.casefold())
    body = bodies().get(parts["series"]) if parts else None
    if not (parts and body):
        return None
    size, cv, plug = float(parts["size"]), float(parts["cv"]), Plug.meant_by(parts["plug"])
    outlet = float(parts["outlet"]) if parts["outlet"] else None
    largest = _EARLIER_CV * body.cv_per_d2 * size**2
    if size not in SIZES or not body.sizes[0] <= size <= body.sizes[1] or not 0 < cv <= largest:
        return None
    outlets = [each for each in SIZES if each > size] if body.outlets else [None]
    if plug not in body.plugs or outlet not in outlets:
        return None
    characteristic = next(each for each in Characteristic if each.startswith(parts["shape"]))
    return _entry(body, size, cv, characteristic, plug, outlet)


def generic() -> Catalog:
    series = tuple(
        Series(
            body.name,
            body.style,
            source=SOURCE,
            cage=body.hole_mm is not None or (Plug.BALANCED in body.plugs and not body.features),
            min_temperature=body.celsius[0] + ZERO_CELSIUS,
            max_temperature=body.celsius[1] + ZERO_CELSIUS,
            max_pressure=body.max_barg and body.max_barg * BAR,
            max_drop=body.max_drop_bar and body.max_drop_bar * BAR,
            features=body.features,
        )
        for body in bodies().values()
    )
    entries = tuple(entry for body in bodies().values() for entry in _entries(body))
    description = msg(
        "Typical valves and actuators, to specify with before choosing a maker; no maker's products"
    ).template
    return Catalog("generic", Provenance.GENERIC, description, series, entries, generic_actuators())
