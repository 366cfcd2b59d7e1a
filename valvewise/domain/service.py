"""A service: the process data sheet of one control valve, as the user wrote it."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from valvewise.domain.applications import Application
from valvewise.domain.fluids.stated import Fluid, Gas, Properties
from valvewise.domain.line.piping import Schedule
from valvewise.domain.line.system import System
from valvewise.domain.materials import Alloy, Grade, TrimMaterial
from valvewise.domain.model import Model
from valvewise.domain.paperwork import MAX_NOTES, Accessories, Notes, Specials, Unreads
from valvewise.domain.quantities import (
    TEMPERATURE,
    Duration,
    Flag,
    Flow,
    Length,
    Noise,
    Pressure,
    PressureClass,
    PressureDrop,
    Reading,
    Size,
    Temperature,
    Text,
    Typed,
    quantity,
    read_text,
)
from valvewise.domain.units import Dimension
from valvewise.domain.valve import Valve
from valvewise.domain.vocabulary import Ends, FailAction, Function, LeakageClass, PressureBasis, squeezed

MAX_CASES = 100


def _or_word(typed: Typed, word: str, spellings: set[str]) -> Typed:
    """A quantity field that also takes one word."""
    return Typed(
        lambda value: word if squeezed(str(value)) in spellings else typed.read(value),
        lambda value: value if value == word else typed.write(value),
        typed.example,
    )


_SATURATED = _or_word(TEMPERATURE, "saturated", {"saturated", "sat", "saturado", "saturada", "saturacion"})
_AIR_SUPPLY = _or_word(
    quantity(Dimension.PRESSURE, most=3e6, example="4 barg"), "none", {"none", "no", "ninguno", "sinaire", "noair"}
)


def _read_answer(value: object) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else read_text(value)


Answers = Annotated[dict[Text, Annotated[str, Typed(_read_answer)]], Field(max_length=MAX_NOTES)]


class Case(Properties):
    """One operating point. Give `p1` with `p2` or `pressure_drop`, unless the service has a `system`."""

    name: Text | None = None
    flow: Flow
    gas_flow: Flow | None = None
    p1: Pressure | None = None
    p2: Pressure | None = None
    pressure_drop: PressureDrop | None = None
    temperature: Annotated[Reading | Literal["saturated"], _SATURATED] | None = None
    gas: Gas | None = None


class Design(Model):
    pressure: Pressure | None = None
    temperature: Temperature | None = None
    min_temperature: Temperature | None = None
    material: Grade | None = None
    trim_material: TrimMaterial | None = None
    pressure_class: PressureClass | None = None
    ends: Ends | None = None
    fire_safe: Flag | None = None


class Pipe(Model):
    inlet: Size
    outlet: Size | None = None
    schedule: Schedule | None = None
    material: Alloy | None = None
    inlet_bore: Length | None = None
    outlet_bore: Length | None = None
    wall: Length | None = None
    insulation: Length | None = None


class Shutoff(Model):
    p1: Pressure | None = None  # before the closed valve
    pressure_drop: PressureDrop | None = None
    leakage_class: LeakageClass | None = None
    fail: FailAction | None = None


class Service(Model):
    """One valve's data sheet. Quantities are written with their units: `flow="80 m3/h"`."""

    tag: Text
    description: Text | None = None
    fluid: Fluid
    design: Design = Field(default_factory=Design)
    pipe: Pipe
    shutoff: Shutoff = Field(default_factory=Shutoff)
    noise_limit: Noise | None = None
    air_supply: Annotated[Reading | Literal["none"], _AIR_SUPPLY] | None = None
    function: Function | None = None
    application: Application | None = None
    stroke_time: Duration | None = None
    intermittent: Flag | None = None
    vent: Flag | None = None
    pressure_basis: PressureBasis | None = None
    atmospheric_pressure: Annotated[
        Reading | None, quantity(Dimension.PRESSURE, least=4e4, most=1.2e5, example="1.013 bar")
    ] = None
    system: System | None = None
    cases: tuple[Case, ...] = Field(min_length=1, max_length=MAX_CASES)
    valve: Valve | None = None
    accessories: Accessories = ()
    special_requirements: Specials = ()
    area_class: Text | None = None
    answers: Answers = Field(default_factory=dict)  # to the questions of house rules, by name
    notes: Notes = Field(default_factory=dict)
    as_written: Notes = Field(default_factory=dict)  # by field: the file's own words, where they were interpreted
    unread: Unreads = ()

    @field_validator("fluid", mode="before")
    @classmethod
    def _a_name_is_a_fluid(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    @field_validator("answers", mode="before")
    @classmethod
    def _a_blank_is_no_answer(cls, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return value
        return {name: text for name, text in value.items() if text is not None and str(text).strip()}

    @field_validator("cases", mode="before")
    @classmethod
    def _one_case_needs_no_list(cls, value: Any) -> Any:
        return [value] if isinstance(value, Mapping) and "flow" in value else value
