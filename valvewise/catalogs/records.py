"""A catalog as plain records, in SI. None means that the source does not say."""

import gc
import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.vocabulary import (
    ActuatorType,
    Characteristic,
    Direction,
    Ends,
    Feature,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Provenance,
    Seal,
    Seat,
    Style,
    Trim,
)


class Series(NamedTuple):
    """A maker's model, and the limits that hold for all its entries."""

    name: str
    style: Style
    maker: str | None = None
    model: str | None = None
    source: str | None = None
    cage: bool | None = None  # the flow passes through a cage
    min_temperature: float | None = None  # K
    max_temperature: float | None = None  # K
    max_pressure: float | None = None  # Pa gauge, where lower than the class allows
    max_drop: float | None = None  # Pa, while throttling
    max_travel: float | None = None  # fraction: the maker sizes at no more than this
    features: tuple[Feature, ...] = ()
    body_materials: tuple[str, ...] = ()  # on offer
    ends: tuple[Ends, ...] = ()  # on offer
    media: tuple[Medium, ...] = ()  # it is made for these fluids alone; with none, it is a process valve
    phases: tuple[Phase, ...] = ()  # likewise
    caveat: str | None = None  # how far its figures can be trusted


@contextmanager
def uncollected() -> Iterator[None]:
    """Records hold no cycles, and the collector would walk them again and again while they are being made."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Point(NamedTuple):
    """One point of a curve. With a pipe size, its Cv already includes the reducers to that pipe."""

    travel: float  # fraction of full travel or rotation
    cv: float
    fl: float | None = None
    xt: float | None = None
    fd: float | None = None
    pipe_size: float | None = None  # nominal inches
    path: int | None = None  # 2 for the second path of a three-way valve, whose travel is then that path's own opening


class Entry(NamedTuple):
    """One size and trim of a series. Factors are those at full travel."""

    id: str
    series: str
    size: float  # nominal inches
    rated_cv: float
    characteristic: Characteristic | None = None
    trim: Trim | None = None
    stages: int | None = None
    plug: Plug | None = None
    pressure_classes: tuple[int, ...] = ()  # ascending
    fl: float | None = None
    xt: float | None = None
    fd: float | None = None
    kc: float | None = None
    xfz: float | None = None
    a_eta: float | None = None
    st_p: float | None = None
    rangeability: float | None = None
    bore: float | None = None  # m, where it is not the nominal size
    port: float | None = None  # m
    stroke: float | None = None  # m
    hole_diameter: float | None = None  # m, of a drilled cage; the last one if there are several
    last_stage_area: float | None = None  # m²
    last_stage_fl: float | None = None
    last_stage_fd: float | None = None
    body_material: str | None = None
    leakage_class: LeakageClass | None = None  # the tightest offered
    seat: Seat | None = None
    seal: Seal | None = None
    packing: Seal | None = None
    price: float | None = None
    currency: str | None = None
    lead_weeks: float | None = None
    curve: tuple[Point, ...] = ()  # sorted by path and pipe size (none first), then travel
    trim_name: str | None = None  # the maker's
    modified: bool | None = None  # the characteristic is a modified one
    flow_direction: Direction | None = None  # for which the factors hold
    least_cv: float | None = None  # the least at which it may throttle
    trim_size: float | None = None  # nominal inches, where the ends are larger than the body's trim
    outlet_size: float | None = None  # nominal inches, where the outlet is larger than the inlet
    staged_cv: float | None = None  # a characterised cage has all its stages up to this Cv, and one above it
    metal_leakage_class: LeakageClass | None = None  # the tightest offered with a metal seat
    function: Function | None = None  # of a three-way valve that only mixes or only diverts
    max_torque: float | None = None  # N·m, that the shaft stands


class Actuator(NamedTuple):
    """Outputs are in N, or in N·m for a rotary actuator. A pneumatic one without a spring is double-acting."""

    id: str
    type: ActuatorType
    rotary: bool
    output_per_pressure: float | None = None  # for each Pa of air: the effective area of a linear actuator
    spring_start: float | None = None  # the spring's output with no air, at the fail position
    spring_end: float | None = None  # the spring's output fully compressed
    rated_output: float | None = None  # of an electric actuator
    max_supply: float | None = None  # Pa gauge
    max_stroke: float | None = None  # m
    price: float | None = None
    currency: str | None = None
    lead_weeks: float | None = None


# The fields that always count in a hash. Later ones count only where they are stated, so adding one changes no hash.
_ALWAYS_HASHED: dict[type, int] = {Series: 11, Point: 6, Entry: 33, Actuator: 12}


def _hashed(record: Any) -> list[Any]:
    count = _ALWAYS_HASHED[type(record)]
    values = list(record[:count])
    if type(record) is Entry:
        values[-1] = list(map(_hashed, record.curve))
    later = zip(record._fields[count:], record[count:], strict=True)
    return values + [pair for pair in later if pair[1] not in (None, ())]


@dataclass(frozen=True, eq=False)
class Catalog:
    """Compared by identity, so that what is derived from one can be cached."""

    name: str
    provenance: Provenance
    description: str = ""  # a built-in catalog's is a message's template, so `Locale.gettext` translates it
    series: tuple[Series, ...] = field(default=(), repr=False)
    entries: tuple[Entry, ...] = field(default=(), repr=False)
    actuators: tuple[Actuator, ...] = field(default=(), repr=False)
    content_hash: str = ""

    def __post_init__(self) -> None:
        if not self.content_hash:
            object.__setattr__(self, "content_hash", self._hash())

    def _hash(self) -> str:
        """SHA-256 of the records, whatever their order. Figures count to nine digits, as unit conversions keep."""
        digest = hashlib.sha256()
        for records in (self.series, self.entries, self.actuators):
            text = json.dumps([_hashed(record) for record in sorted(records, key=lambda record: record[0])])
            rounded = json.loads(text, parse_float=lambda digits: float(f"{float(digits):.9g}"), parse_int=float)
            digest.update(json.dumps(rounded).encode())
        return digest.hexdigest()
