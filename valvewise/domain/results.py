"""What a run returns: complete, plain data. Units are named in the fields, and are the same in the JSON."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    WithJsonSchema,
    computed_field,
)
from pydantic_core import core_schema

from valvewise.domain.applications import Application
from valvewise.domain.errors import Problem
from valvewise.domain.materials import Grade, Polymer
from valvewise.domain.messages import ENGLISH, Figure, Language, Locale, Message
from valvewise.domain.pressure_classes import read_pressure_class, written
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import (
    ActuatorType,
    Arrangement,
    Characteristic,
    Ends,
    FailAction,
    Feature,
    LeakageClass,
    Phase,
    Plug,
    Provenance,
    Regime,
    Seal,
    Seat,
    Severity,
    Status,
    Style,
    Topic,
    Trait,
    Trim,
)

SCHEMA_VERSION = 1


@lru_cache(maxsize=4096)  # half of a result's figures recur in it
def _six_digits(value: float | None) -> float | None:
    """More digits would only show how the processor rounds. What is not finite becomes None."""
    return None if value is None or not math.isfinite(value) else float(f"{value:.6g}") + 0.0


def _written(value: object, info: SerializationInfo) -> str:
    locale: Locale = info.context or ENGLISH
    return locale.text(value)


# PlainValidator would do the same, but calls back into Python for each figure that is written.
_ROUNDED = GetPydanticSchema(
    lambda *_: core_schema.no_info_plain_validator_function(
        _six_digits, serialization=core_schema.nullable_schema(core_schema.float_schema())
    )
)
Real = Annotated[float, _ROUNDED, WithJsonSchema({"type": "number"})]
MaybeReal = Annotated[float | None, _ROUNDED, WithJsonSchema({"type": ["number", "null"]})]
_AS_IT_IS = GetPydanticSchema(lambda *_: core_schema.any_schema())
_AS_TEXT = (_AS_IT_IS, PlainSerializer(_written, str), WithJsonSchema({"type": "string"}))
Words = Annotated[Message, *_AS_TEXT]  # str() gives the English; Locale.text gives any language and units
Shown = Annotated[object, *_AS_TEXT]
PressureClass = Annotated[
    int,
    PlainValidator(read_pressure_class),
    PlainSerializer(written, when_used="json"),
    WithJsonSchema({"type": ["integer", "string"], "examples": [300, "PN 40"]}),
]


class Result(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    def as_json(self, language: str = "en") -> dict[str, Any]:
        """Plain data as in the JSON output. Messages are in that language, and always in metric units."""
        return self.model_dump(mode="json", context=Locale(Language(language)))

    def to_json(self, language: str = "en") -> bytes:
        """The JSON output itself, in UTF-8. The same input gives the same bytes."""
        return self.model_dump_json(indent=2, context=Locale(Language(language))).encode() + b"\n"


class Finding(Result):
    """`margin_pct` is how far past its limit a figure lies, as a share of the limit.

    `after_order` marks a detail that a bid leaves out and that cannot change its verdict.
    """

    rule: str
    topic: Topic
    severity: Severity
    message: Words
    source: Words
    case: str | None = None
    margin_pct: MaybeReal = None
    after_order: bool = False


class Assumption(Result):
    field: str
    value: Shown
    reason: Words


class FieldProblem(Result):
    field: str
    message: Words
    file: str | None = None
    place: Words | None = None

    @classmethod
    def of(cls, problem: Problem) -> "FieldProblem":
        return cls(field=problem.field, message=problem.message, file=problem.file or None, place=problem.place)

    def as_problem(self) -> Problem:
        return Problem(self.field, self.message, self.file or "", self.place)


class Requirements(Result):
    """What the rules concluded from the service alone."""

    pressure_class: PressureClass | None = None
    body_material: Grade | None = None
    min_size_in: MaybeReal = None
    required_fl: MaybeReal = None
    trim: Trim | None = None
    leakage_class: LeakageClass | None = None
    design_pressure_pag: MaybeReal = None
    design_temperature_k: MaybeReal = None
    min_temperature_k: MaybeReal = None
    rating_pag: MaybeReal = None
    shutoff_drop_pa: MaybeReal = None
    noise_limit_dba: MaybeReal = None
    air_supply_pag: MaybeReal = None
    fail: FailAction | None = None
    characteristic: Characteristic | None = None
    preferred_travel_pct: tuple[Real, Real] | None = None
    allowed_travel_pct: tuple[Real, Real] | None = None
    special_requirements: tuple[Words, ...] = ()
    application: Application = Application.GENERAL
    stroke_time_s: MaybeReal = None


class ProcessCase(Result):
    """A case as it was worked. `flow` is the mass flow in the kind of unit that the user chose."""

    name: str
    flow: Annotated[Figure, *_AS_TEXT]
    mass_flow_kg_s: Real
    gas_fraction: Real
    p1_pa: Real
    p2_pa: Real
    temperature_k: Real
    liquid_density_kg_m3: MaybeReal = None
    vapor_pressure_pa: MaybeReal = None
    critical_pressure_pa: MaybeReal = None
    viscosity_m2_s: MaybeReal = None
    ff: MaybeReal = None
    gas_density_kg_m3: MaybeReal = None
    molar_mass: MaybeReal = None
    specific_heat_ratio: MaybeReal = None
    compressibility: MaybeReal = None
    outlet_density_kg_m3: MaybeReal = None
    outlet_temperature_k: MaybeReal = None
    outlet_sound_speed_m_s: MaybeReal = None
    preliminary_cv: MaybeReal = None
    outlet_vapor_fraction: MaybeReal = None  # by mass; None in one phase, or where it is not known
    outlet_solids: bool = False
    outlet_basis: str = "estimate"  # or tables, typical (a family's composition), failed (the tables do not reach it)
    released_gas_fraction: MaybeReal = None
    released_gas_molar_mass: MaybeReal = None
    nozzle_weight: MaybeReal = None  # how far a dense fluid's own expansion replaces the standard's equations


class SystemPoint(Result):
    mass_flow_kg_s: Real
    p1_pa: Real
    p2_pa: Real
    pump_pa: MaybeReal = None  # the pump's rise in pressure


class ProcessData(Result):
    """The service as it was worked. `system` is empty where the system is unknown."""

    phase: Phase
    traits: tuple[Trait, ...]
    atmospheric_pressure_pa: Real
    inlet_in: Real
    outlet_in: Real
    schedule: str
    inlet_bore_m: Real
    outlet_bore_m: Real
    wall_m: Real
    cases: tuple[ProcessCase, ...]
    system: tuple[SystemPoint, ...] = ()
    system_fitted: bool | None = None
    hydrogen_pressure_pa: MaybeReal = None  # partial pressures at the highest p1, of a fluid given by composition
    hydrogen_sulfide_pressure_pa: MaybeReal = None
    pumping_power_w: MaybeReal = None
    recognized_as: Words | None = None


class CaseResult(Result):
    """One valve or plate at one case. `noise_dba` is that of the whole arrangement, after any insulation."""

    name: str
    cv: MaybeReal
    kv: MaybeReal
    travel_pct: MaybeReal
    choked: bool
    regime: Regime
    noise_dba: MaybeReal
    velocity_m_s: MaybeReal
    mach: MaybeReal
    mass_flow_kg_s: MaybeReal = None
    p1_pa: MaybeReal = None
    p2_pa: MaybeReal = None
    gas_density_kg_m3: MaybeReal = None  # at this part's own inlet
    fl: MaybeReal = None
    xt: MaybeReal = None
    fd: MaybeReal = None
    fp: MaybeReal = None
    flp: MaybeReal = None
    xtp: MaybeReal = None
    y: MaybeReal = None
    fr: MaybeReal = None
    reynolds: MaybeReal = None
    choked_drop_pa: MaybeReal = None
    cavitation_drop_pa: MaybeReal = None
    kc: MaybeReal = None
    sigma: MaybeReal = None
    vapor_fraction: MaybeReal = None
    trim_velocity_m_s: MaybeReal = None  # out of the trim's last stage
    quietest_noise_dba: MaybeReal = None  # the band of a liquid's noise, where xFz is only estimated
    loudest_noise_dba: MaybeReal = None
    own_noise_dba: MaybeReal = None  # this part alone, in bare pipe
    peak_frequency_hz: MaybeReal = None
    octaves_dba: tuple[MaybeReal, ...] = ()  # of `own_noise_dba`, in the bands from 16 Hz to 16 kHz


_GRADES = {grade.value: grade for grade in Grade}


class Materials(Result):
    """A `body` that is one of our grades has that grade's label in each language."""

    body: Annotated[str, AfterValidator(lambda text: _GRADES.get(text, text))] | None = None
    trim: Words | None = None
    seat: Seat | None = None
    seal: Seal | None = None
    packing: Seal | None = None
    bonnet: Words | None = None
    hardened: bool = False
    soft_part: Polymer | None = None  # of a soft seat, a diaphragm or a sleeve


class LoadTerm(Result):
    name: Words
    value: Real


class StrokePoint(Result):
    """The load, with the safety factor, and what the actuator gives, at one of the four points of the stroke."""

    point: Literal["seating", "unseating", "reaching_open", "leaving_open"]
    name: Words
    required: Real
    available: MaybeReal


class ActuatorChoice(Result):
    """Loads include the safety factor; `terms` do not. `other_end_*` is the end of the stroke that does not govern."""

    type: ActuatorType | None
    fail: FailAction | None
    required: MaybeReal
    available: MaybeReal
    unit: Literal["N", "N.m"]
    id: str | None = None
    action: Words | None = None
    terms: tuple[LoadTerm, ...] = ()
    safety_factor: MaybeReal = None
    other_end_required: MaybeReal = None
    other_end_available: MaybeReal = None
    accessories: tuple[Words, ...] = ()
    stroke_time_s: MaybeReal = None
    points: tuple[StrokePoint, ...] = ()


class InstalledPoint(Result):
    """`gain` is the slope of flow against travel, with the largest case's flow as 1."""

    travel_pct: Real
    mass_flow_kg_s: MaybeReal
    gain: MaybeReal


class Installed(Result):
    authority: MaybeReal
    gain_ratio: MaybeReal
    open_flow_kg_s: MaybeReal = None
    turndown: MaybeReal = None
    curve: tuple[InstalledPoint, ...] = ()


class Part(Result):
    """One piece of an arrangement, at every case that flows through it. A plate or a silencer has no `valve`."""

    role: Literal["valve", "upstream", "downstream", "large", "small", "plate", "silencer"]
    description: Words
    rated_cv: Real
    cases: tuple[CaseResult, ...]
    valve: "Candidate | None" = None
    hole_diameter_m: MaybeReal = None
    attenuation_db: MaybeReal = None


class Candidate(Result):
    """A valve, or an arrangement with its main valve. `score` is the sum of `score_terms`; higher is better."""

    rank: int
    id: str
    catalog: str
    provenance: Provenance
    style: Style
    trim: Trim
    stages: int
    plug: Plug | None
    size_in: Real
    pressure_class: PressureClass | None
    rated_cv: Real
    fl: Real
    characteristic: Characteristic
    arrangement: Arrangement
    materials: Materials
    leakage_class: LeakageClass | None
    actuator: ActuatorChoice | None
    installed: Installed | None
    score: Real
    score_terms: dict[str, Real]
    cases: tuple[CaseResult, ...]
    findings: tuple[Finding, ...]
    name: Words  # a few words: size, style, trim
    description: Words  # one line to order by
    special_requirements: tuple[Words, ...] = ()
    maker: str | None = None
    model: str | None = None
    source: str | None = None
    xt: MaybeReal = None
    fd: MaybeReal = None
    rangeability: MaybeReal = None
    trim_name: str | None = None
    neutral_name: Words | None = None  # `name` and `description`, with nothing of a maker's
    neutral_description: Words | None = None
    features: tuple[Feature, ...] = ()
    outlet_size_in: MaybeReal = None
    diameter_m: MaybeReal = None  # d of the sizing equations
    bore_m: MaybeReal = None  # inside the inlet end, in its class
    outlet_bore_m: MaybeReal = None
    inlet_reducer_m: MaybeReal = None  # the pipe's bore, where a reducer enters the equations
    outlet_reducer_m: MaybeReal = None
    port_m: MaybeReal = None
    ends: Ends | None = None
    flow_direction: Words | None = None
    leak_rate_m3_s: MaybeReal = None
    shell_test_pag: MaybeReal = None
    relative_cost: MaybeReal = None
    price: MaybeReal = None
    currency: str | None = None
    lead_weeks: MaybeReal = None
    cv_curve: tuple[tuple[Real, Real], ...] = ()  # travel in percent, Cv
    parts: tuple[Part, ...] = ()
    split_flow_kg_s: MaybeReal = None
    assumptions: tuple[Assumption, ...] = ()
    unstated: tuple[str, ...] = ()  # in a review, what the bid leaves out; `jet` is what the noise method needs

    @property
    def acceptable(self) -> bool:
        return all(finding.severity is not Severity.DEVIATION for finding in self.findings)


class Miss(Result):
    """An entry that was rejected, and why."""

    id: str
    findings: tuple[Finding, ...]
    name: Words
    catalog: str


class Rejected(Result):
    """Each rejected entry is counted once, under the first topic on which it fails."""

    by_topic: dict[str, int] = Field(default_factory=dict)
    nearest: tuple[Miss, ...] = ()


class Remedy(Result):
    """A change to the service that was run, and gave `candidate`."""

    field: str
    message: Words
    candidate: Words


class Source(Result):
    """A catalog, the policy or an input, with the hash of its content."""

    name: str
    sha256: str


class Worked(Result):
    """What the answers of all three jobs share."""

    tag: str
    status: Status
    errors: tuple[FieldProblem, ...] = ()
    description: str | None = None
    requirements: Requirements = Field(default_factory=Requirements)
    assumptions: tuple[Assumption, ...] = ()
    process: ProcessData | None = None
    trace: tuple[Finding, ...] = ()
    catalogs: tuple[Source, ...] = ()
    policy: Source | None = None
    service: Annotated[Service | None, _AS_IT_IS] = Field(default=None, exclude=True)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def notes(self) -> dict[str, str]:
        """The data sheet's own fields, which were carried and not interpreted."""
        return self.service.notes if self.service else {}


class ServiceResult(Worked):
    """The answer of `select` or `size` for one service."""

    candidates: tuple[Candidate, ...] = ()
    considered: int = 0
    rejected: Rejected = Field(default_factory=Rejected)
    remedies: tuple[Remedy, ...] = ()

    @property
    def acceptable(self) -> bool:
        return bool(self.candidates) and self.candidates[0].acceptable


class Selections(Result):
    schema_version: int = SCHEMA_VERSION
    services: tuple[ServiceResult, ...]
