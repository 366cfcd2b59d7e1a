"""A fluid as the user states it."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator

from valvewise.domain.model import Model
from valvewise.domain.quantities import (
    Density,
    MolarMass,
    Pressure,
    Text,
    Velocity,
    Viscosity,
    number,
)
from valvewise.domain.vocabulary import Phase, Trait


def _listed(value: Any) -> Any:
    return [word for word in re.split("[,;/+]", value) if word.strip()] if isinstance(value, str) else value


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


class Gas(Properties):
    """The gas of a two-phase service."""

    name: Text | None = None


class Fluid(Properties):
    name: Text | None = None
    phase: Phase | None = None
    traits: Annotated[tuple[Trait, ...], BeforeValidator(_listed)] = ()
    gas: Gas | None = None
