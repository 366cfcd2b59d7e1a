"""The fluid, its cases, and what it does as it is throttled."""

from valvewise.kb.language.facts.known import Known


class Fluid(Known):
    """phase, name, molar_mass, and these as yes or no: known, water, liquid, gas, mixture (it flashes or is two-phase),
    all_flash, heavier_than_helium, temperature_known, vapor_pressure_known.
    """

    inputs = ("fluid",)


class Has(Known):
    """Has(trait), for each of the fluid's traits."""

    inputs = ("fluid.traits",)


class Case(Known):
    """name, mass_flow, p1, p2, drop, temperature, flashes, vapor_pressure, vapor_fraction."""

    inputs = ("cases",)


class ColdestOutlet(Known):
    """case, temperature, pressure, from_tables: the coldest outlet, where throttling cools the fluid."""

    inputs = ("cases", "fluid")


class Flashing(Known):
    """Some case flashes."""


class Outgassing(Known):
    """Gas leaves solution as the liquid is let down."""


class Dense(Known):
    """The fluid is a dense gas or supercritical."""


class Erosive(Known):
    """The stream wears the body."""


class RequiredFl(Known):
    """RequiredFl(value), with the case."""


class Preliminary(Known):
    """cv (the largest), cvs, noise, case (the loudest): the figures of a typical line-size globe valve."""
