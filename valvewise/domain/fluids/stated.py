"""A fluid as the user states it."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationInfo, field_validator, model_validator

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.composition import read_composition
from valvewise.domain.fluids.names import read_name
from valvewise.domain.messages import Show, msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import (
    Density,
    Flag,
    MolarMass,
    Pressure,
    Reading,
    Text,
    Typed,
    Velocity,
    Viscosity,
    number,
    quantity,
)
from valvewise.domain.units import Dimension
from valvewise.domain.vocabulary import Phase, Term, Trait, squeezed

_NONE = ("none", "nohazards", "nonhazardous", "ninguno", "ninguna", "nopeligroso")


def _listed(value: Any) -> Any:
    return [word for word in re.split("[,;/+]", value) if word.strip()] if isinstance(value, str) else value


def _share(most: float, example: str) -> Typed:
    """A percentage. A bare number of 1 or less could as well be a fraction."""
    percent = quantity(Dimension.FRACTION, least=-1e-12, most=most, example=example)

    def read(value: object) -> Reading:
        reading: Reading = percent.read(value)
        if 0 < reading <= 0.01 and not re.search("[%a-z]", str(getattr(value, "text", value))):
            message = msg('"{text}" may be a fraction or a percentage. Write it with %, as in {example}.')
            raise FieldError(message.filled(text=str(value), example=example))
        return reading

    return Typed(read, percent.write, example)


class CompositionBasis(Term):
    MOLE = "mole", msg("by mole"), "molar, mol, mol%, mole%, moles, volume, vol, vol%, volumen, en moles"
    MASS = "mass", msg("by mass"), "weight, wt, wt%, mass%, masa, peso, masica, en masa, en peso"


class Properties(Model):
    """Fluid properties. What is given here wins over what a known fluid supplies."""

    specific_gravity: Annotated[float, number(0.01, 25)] | None = None
    density: Density | None = None
    vapor_pressure: Pressure | None = None
    critical_pressure: Pressure | None = None
    viscosity: Viscosity | None = None
    sound_speed: Velocity | None = None
    molar_mass: MolarMass | None = None
    specific_heat_ratio: Annotated[float, number(1.001, 3)] | None = None
    compressibility: Annotated[float, number(0.1, 3)] | None = None


class Named(Properties):
    """`composition` is in mole per cent or fractions, unless `composition_basis` says mass."""

    name: Text | None = None
    composition: Annotated[dict[str, float], Typed(read_composition, example="methane 90, ethane 6, CO2 4")] | None = (
        None
    )
    composition_basis: CompositionBasis | None = None


class Gas(Named):
    """The gas of a two-phase service."""


class ReleasedGas(Model):
    """What has left solution at the outlet, as a share of the whole flow. 0 % says that nothing does."""

    mass_fraction: Annotated[Reading, _share(0.9, "3 %")]
    molar_mass: MolarMass | None = None


class Fluid(Named):
    concentration: Annotated[Reading, _share(1.15, "50 %")] | None = None  # by mass; oleum passes 100 %
    phase: Phase | None = None
    traits: Annotated[tuple[Trait, ...], BeforeValidator(_listed)] = ()
    no_hazards: Flag | None = None  # `traits: none` or `traits: []` sets it
    gas: Gas | None = None
    released_gas: ReleasedGas | None = None

    @model_validator(mode="before")
    @classmethod
    def _none_is_an_answer(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and "traits" in data:
            traits = data["traits"]
            words = [traits] if isinstance(traits, str) else traits
            if isinstance(words, list) and all(squeezed(str(word)) in _NONE for word in words):
                return {**data, "traits": (), "no_hazards": True}
        return data

    @field_validator("concentration")
    @classmethod
    def _agrees_with_the_name(cls, value: Reading | None, others: ValidationInfo) -> Reading | None:
        name = read_name(others.data.get("name"))
        if value and name and name.concentration and abs(name.concentration - value) > 1e-6:
            message = msg("The fluid's name says {share}, which is not this. Give only one of them.")
            raise FieldError(message.filled(share=Show.PERCENT(name.concentration)))
        return value

    @field_validator("released_gas", mode="before")
    @classmethod
    def _a_share_is_enough(cls, value: Any) -> Any:
        return {"mass_fraction": value} if isinstance(value, str | int | float) else value
