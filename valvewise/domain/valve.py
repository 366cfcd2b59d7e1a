"""A valve that a user or a vendor states, and a vendor's proposal around it."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import msg
from valvewise.domain.model import Model
from valvewise.domain.paperwork import Notes, Unreads
from valvewise.domain.quantities import (
    Area,
    Factor,
    Force,
    Length,
    Noise,
    NonNegative,
    Positive,
    PressureClass,
    Price,
    Size,
    Text,
    Torque,
    Typed,
    listed,
    number,
    read_number,
)
from valvewise.domain.units import KV_PER_CV
from valvewise.domain.vocabulary import (
    ActuatorType,
    Arrangement,
    Characteristic,
    Direction,
    FailAction,
    Feature,
    LeakageClass,
    Plug,
    Seal,
    Seat,
    Style,
    Trim,
)

# Published curves sometimes dip a little. By more than this share, it is a mistake.
BEARABLE_DIP = 0.03
Coefficient = Annotated[float, number(1e-6, 1e6)]
Travel = Annotated[float, Typed(lambda value: number(0, 100).read(str(value).rstrip(" %")), example=50)]
ClaimedTravel = Annotated[float, Typed(lambda value: read_number(str(value).rstrip(" %")), example=50)]


class CurvePoint(Model):
    """The coefficients at one travel, in percent."""

    travel: Travel
    cv: NonNegative
    fl: Factor | None = None
    xt: Factor | None = None
    fd: Factor | None = None


class LastStage(Model):
    """The last stage of a multistage trim at full travel; its open area follows Cv."""

    area: Area | None = None
    fl: Factor | None = None
    fd: Factor | None = None


class Valve(Model):
    """A catalog id, or the valve's own figures, or an id with some figures replaced."""

    id: Text | None = None
    maker: Text | None = None
    model: Text | None = None  # with its trim's name, as in "ET, Cavitrol III 2-stage"
    style: Style | None = None
    size: Size | None = None
    bore: Length | None = None
    rated_cv: Coefficient | None = None
    rated_kv: Coefficient | None = None
    characteristic: Characteristic | None = None
    curve: tuple[CurvePoint, ...] = Field(default=(), max_length=200)
    fl: Factor | None = None
    xt: Factor | None = None
    fd: Factor | None = None
    trim: Trim | None = None
    stages: Annotated[int, number(1, 40, whole=True)] | None = None
    rangeability: Annotated[float, number(2, 5000)] | None = None
    plug: Plug | None = None
    port: Length | None = None
    stroke: Length | None = None
    pressure_class: PressureClass | None = None
    body_material: Text | None = None
    trim_material: Text | None = None
    special_requirements: Text | None = None  # in the vendor's words, such as "NACE MR0175, bellows"
    leakage_class: LeakageClass | None = None
    seat: Seat | None = None
    seal: Seal | None = None
    packing: Seal | None = None
    kc: Factor | None = None
    xfz: Factor | None = None
    a_eta: Annotated[float, number(-8, 0)] | None = None
    st_p: Factor | None = None
    hole_diameter: Length | None = None
    last_stage: LastStage | None = None
    flow_direction: Direction | None = None
    outlet_size: Size | None = None
    staged_cv: Coefficient | None = None
    features: Annotated[tuple[Feature, ...], listed(Feature.read)] = ()

    @model_validator(mode="before")
    @classmethod
    def _characteristic_may_be_a_curve(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("characteristic"), list) and not data.get("curve"):
            return {**data, "curve": data["characteristic"], "characteristic": None}
        if isinstance(data, dict) and data.get("characteristic") == "curve" and data.get("curve"):
            return {**data, "characteristic": None}
        return data

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.rated_cv and self.rated_kv and abs(self.rated_kv / KV_PER_CV / self.rated_cv - 1) > 0.02:
            raise FieldError(msg("The rated Cv and Kv disagree (Kv = 0.865 Cv). Give only one."))
        if self.size and self.outlet_size and self.outlet_size < self.size:
            raise FieldError(msg("The outlet is smaller than the valve's size. Check both."))
        points = sorted(self.curve, key=lambda point: point.travel)
        if len(points) == 1 or (points and not points[-1].cv):
            raise FieldError(msg("A curve needs at least two points, and a Cv above zero. Add them."))
        for low, high in pairwise(points):
            if high.travel == low.travel or high.cv < low.cv * (1 - BEARABLE_DIP):
                raise FieldError(
                    msg("The curve repeats a travel or its Cv falls, at {travel} %. Correct it.", travel=high.travel)
                )
        return self

    @property
    def capacity(self) -> float | None:
        """The rated Cv, however it was stated."""
        if self.rated_cv:
            return self.rated_cv
        if self.rated_kv:
            return self.rated_kv / KV_PER_CV
        return max((point.cv for point in self.curve), default=None)


class Plate(Model):
    """A drilled plate after the valve, or the diffuser of a vent silencer."""

    cv: Coefficient
    hole_diameter: Length | None = None
    fl: Factor | None = None
    xt: Factor | None = None
    attenuation: Noise | None = None


class OfferedActuator(Model):
    type: ActuatorType | None = None
    thrust: Force | None = None
    torque: Torque | None = None
    fail: FailAction | None = None


class Claim(Model):
    """What a vendor says its valve does at one of our cases."""

    case: Text
    cv: Positive | None = None
    travel: ClaimedTravel | None = None
    noise: Noise | None = None


class WrongTotal(Model):
    """A quotation's stated total, and what its lines add up to."""

    stated: Price
    lines: Price


class Proposal(Model):
    """One vendor's offer for one tag. `valve` is the upstream one of a series, or the larger of a parallel pair."""

    vendor: Text
    tag: Text
    valve: Valve = Field(default_factory=Valve)
    actuator: OfferedActuator | None = None
    arrangement: Arrangement | None = None
    plate: Plate | None = None
    second_valve: Valve | None = None
    second_actuator: OfferedActuator | None = None
    claims: tuple[Claim, ...] = Field(default=(), max_length=200)
    price: Price | None = None
    quantity: Annotated[int, number(1, 999, whole=True)] | None = None  # of valves; the price is that of one
    wrong_total: WrongTotal | None = None  # on a quotation's first line
    delivery_weeks: NonNegative | None = None
    remarks: Text | None = None
    notes: Notes = Field(default_factory=dict)
    as_written: Notes = Field(default_factory=dict)  # by field: the vendor's own words, where they were interpreted
    unread: Unreads = ()

    @model_validator(mode="after")
    def _has_its_parts(self) -> Self:
        if (self.arrangement in (Arrangement.SERIES, Arrangement.PARALLEL)) != (self.second_valve is not None):
            raise FieldError(
                msg("A second valve needs its arrangement, in series or in parallel. Give both or neither.")
            )
        if self.arrangement in (Arrangement.WITH_PLATE, Arrangement.WITH_SILENCER) and self.plate is None:
            raise FieldError(msg("This arrangement needs a plate with its cv. Add it."))
        if self.plate and self.second_valve:
            raise FieldError(msg("A plate and a second valve cannot be checked together. Give one of them."))
        return self
