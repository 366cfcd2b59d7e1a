"""The policy: every threshold and weight that the rules use. The defaults are in data/policy.yaml."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache, cached_property
from importlib import resources
from typing import Annotated, Any, Self

from pydantic import Field, model_validator
from ruamel.yaml import YAML

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import (
    Area,
    Duration,
    Factor,
    Flag,
    Length,
    LineLoad,
    Noise,
    NonNegative,
    Percent,
    Positive,
    Pressure,
    PressureClass,
    PressureDrop,
    Price,
    Reading,
    Size,
    Temperature,
    Text,
    Typed,
    Velocity,
    number,
    quantity,
    read_quantity,
    split_number,
)
from valvewise.domain.units import Dimension
from valvewise.domain.vocabulary import LeakageClass, Style, Term
from valvewise.kb.tables.compatibility import OwnEntry


class PipingFactors(Term):
    OPERATING = "operating", msg("at the operating Cv")
    RATED = "rated", msg("at the rated Cv")


def _read_warming(value: object) -> Reading:
    reading = read_quantity(value, Dimension.TEMPERATURE)
    rise = reading - read_quantity(f"0 {split_number(reading.text)[1]}", Dimension.TEMPERATURE)
    return Reading(number(0, 500).read(rise), reading.dimension, None, reading.text)


Warming = Annotated[Reading, Typed(_read_warming, lambda reading: reading.text, "15 K")]
Decibels = Annotated[Reading, quantity(Dimension.NOISE, least=-1e-9, most=200, example="3 dB")]
Share = Annotated[float, number(0.05, 0.95)]


class Weights(Model):
    caution: NonNegative
    query: NonNegative
    travel: NonNegative
    oversize: NonNegative
    characteristic: NonNegative
    gain: NonNegative
    authority: NonNegative
    noise_margin: NonNegative
    cavitation: NonNegative
    erosion: NonNegative
    cost: NonNegative
    generic: NonNegative
    arrangement: NonNegative
    repeat: NonNegative
    duty: NonNegative


class Policy(Model):
    """Give only the keys that differ from the defaults: `Policy(noise_limit="82 dBA")`."""

    noise_limit: Noise
    leakage_class: LeakageClass
    air_supply: PressureDrop
    design_pressure_margin: Percent
    design_pressure_allowance: Annotated[Reading, quantity(Dimension.PRESSURE, least=-1e-9, example="1.7 bar")]
    design_temperature_allowance: Warming
    neutral: Flag
    approved_makers: tuple[Text, ...] = Field(max_length=200)
    piping_factors: PipingFactors
    min_body_ratio: Factor
    max_body_ratio: Annotated[float, number(1, 100)]
    min_preliminary_ratio: Annotated[float, number(0, 1)]
    rotary_max_class: PressureClass
    viscous_factor: Factor
    min_travel: Percent
    max_travel: Percent
    preferred_min_travel: Percent
    preferred_max_travel: Percent
    min_utilization: Percent
    preferred_utilization: Percent
    min_top_travel: Percent
    near_miss_travel: Percent
    constant_drop_ratio: Factor
    max_gain_ratio: Annotated[float, number(1, 100)]
    min_authority: Factor
    system_fit_tolerance: Percent
    standard_fl: Factor
    kc_per_fl_squared: Factor
    max_cavitating_drop: PressureDrop
    max_cavitating_stage_drop: PressureDrop
    max_stage_drop: PressureDrop
    max_velocity_carbon_steel: Velocity
    max_velocity_alloy: Velocity
    max_slurry_velocity: Velocity
    max_slurry_velocity_alloy: Velocity
    max_mixture_velocity: Velocity
    max_mach: Factor
    max_mach_intermittent: Factor
    severe_drop: PressureDrop
    max_trim_velocity: Velocity
    max_trim_velocity_cavitating: Velocity
    insulation_per_inch: Noise
    max_insulation_credit: Decibels
    max_bare_noise: Noise
    preferred_noise_margin: Decibels
    near_miss_noise: Decibels
    intermittent_noise_limit: Noise
    tight_shutoff_drop: PressureDrop
    anti_surge_stroke_time: Duration
    bypass_stroke_time: Duration
    min_surge_margin: Annotated[float, number(1, 10)]
    max_surge_margin: Annotated[float, number(1, 10)]
    butterfly_from: Size
    low_drop: PressureDrop
    duct_pressure: PressureDrop
    ptfe_max_temperature: Temperature
    ptfe_min_temperature: Temperature
    extension_bonnet_above: Temperature
    extension_bonnet_below: Temperature
    cryogenic_below: Temperature
    hard_trim_drop: PressureDrop
    hard_trim_temperature: Temperature
    abrasive_drop: PressureDrop
    max_lining_drop: PressureDrop
    grade_91_above: Temperature
    sulfidation_above: Temperature
    hot_oil_above: Temperature
    nelson_margin: Warming
    max_threaded_size: Size
    compatibility: tuple[OwnEntry, ...] = Field(max_length=5000)
    ring_joint_from_class: PressureClass
    icing_temperature: Temperature
    density_tolerance: Percent
    property_tolerance: Percent
    loose_tolerance: Percent
    viscosity_ratio: Annotated[float, number(1)]
    notable_vapor_pressure: Percent
    notable_viscosity: Annotated[Reading, quantity(Dimension.KINEMATIC_VISCOSITY, example="50 cSt")]
    max_unknown_departure: Factor
    erosive_condensation: Percent
    hydrate_temperature: Temperature
    hydrate_pressure: Pressure
    actuator_safety_factor: Annotated[float, number(1, 10)]
    balanced_area: Percent
    pilot_area: Percent
    seal_friction: LineLoad
    class_v_seat_load: LineLoad
    class_v_seat_load_per_bar: LineLoad
    soft_seat_load: LineLoad
    large_actuator_area: Area
    tank_pressure: Percent
    dear_cost_ratio: Positive
    plate_drop_shares: tuple[Share, ...] = Field(max_length=10)
    plate_hole: Length
    plate_open_area: Percent
    series_upstream_share: Share
    max_silencer_attenuation: Noise
    vent_distance: Annotated[Reading, quantity(Dimension.LENGTH, least=0.1, most=1e4, example="3 m")]
    cv_tolerance: Percent
    travel_tolerance: Percent
    noise_tolerance: Decibels
    exchange_rates: dict[Text, Price]
    weights: Weights
    style_points: dict[Style, NonNegative]
    style_costs: dict[Style, Positive]
    rules: tuple[Text, ...]

    @model_validator(mode="before")
    @classmethod
    def _over_the_defaults(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        merged = dict(_defaults())
        for key, value in data.items():
            nested = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
            if value is not None or key not in merged:
                merged[key] = {**merged[key], **value} if nested else value
        return merged

    @model_validator(mode="after")
    def _bands_are_in_order(self) -> Self:
        if self.min_travel >= self.max_travel or self.preferred_min_travel >= self.preferred_max_travel:
            raise FieldError(msg("Each smallest travel must lie below its largest. Correct the travel limits."))
        return self

    @cached_property
    def content_hash(self) -> str:
        return hashlib.sha256(json.dumps(self.as_data(), sort_keys=True).encode()).hexdigest()


class TrustedPolicy(Policy):
    """A policy from a file that the user named. Only such a policy may load house rules, which are code."""


def default_policy_text() -> str:
    return resources.files("valvewise.kb").joinpath("data", "policy.yaml").read_text(encoding="utf-8")


@cache
def _defaults() -> dict[str, Any]:
    return dict(YAML(typ="safe", pure=True).load(default_policy_text()))


@cache
def default_policy() -> Policy:
    return Policy.parse({})
