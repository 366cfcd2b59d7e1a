"""A catalog as plain records, in SI. None means that the source does not say."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import NamedTuple

from valvewise.domain.vocabulary import (
    ActuatorType,
    Characteristic,
    LeakageClass,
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


class Point(NamedTuple):
    """One point of a curve. With a pipe size, its Cv already includes the reducers to that pipe."""

    travel: float  # fraction of full travel or rotation
    cv: float
    fl: float | None = None
    xt: float | None = None
    fd: float | None = None
    pipe_size: float | None = None  # nominal inches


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
    curve: tuple[Point, ...] = ()  # sorted by pipe size (none first), then travel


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
            text = json.dumps(sorted(records, key=lambda record: record[0]))
            rounded = json.loads(text, parse_float=lambda digits: float(f"{float(digits):.9g}"), parse_int=float)
            digest.update(json.dumps(rounded).encode())
        return digest.hexdigest()
