"""The fluid, its cases, and what it does as it is throttled."""

from valvewise.kb.language.facts.known import Known


class Fluid(Known):
    """phase, name, molar_mass, and these as yes or no: known, water, liquid, gas, mixture (it flashes or is two-phase),
    all_flash, heavier_than_helium, temperature_known, vapor_pressure_known, has_noise_method, gassy (enough gas
    leaves solution to cushion cavitation), leaves_liquid_like (a gas, denser than at its critical point).
    """

    inputs = ("fluid",)


class Has(Known):
    """Has(trait), for each of the fluid's traits."""

    inputs = ("fluid.traits",)


class Case(Known):
    """name, mass_flow, p1, p2, drop, temperature, flashes, vapor_pressure, viscosity, vapor_fraction, dense;
    outlet_temperature, what that rests on as basis, and frozen if a solid forms; and for a gas, compressibility and
    condensed, the share that does not leave as one.
    """

    inputs = ("cases",)


class ColdestOutlet(Known):
    """case, temperature, pressure, from_tables, basis, cooling: the coldest outlet, where throttling cools the fluid."""

    inputs = ("cases", "fluid")


class Expansion(Known):
    """weight, case: how far the farthest case lies outside IEC 60534-2-1, from 0 to 1; k, k_case: the least usual k."""

    inputs = ("cases", "fluid")


class Depressurized(Known):
    """temperature of a dense fluid at the atmosphere's pressure; allowed_for, the lowest in service; stated, if the
    data sheet gives a lowest temperature.
    """

    inputs = ("cases", "fluid", "design.min_temperature")


class Named(Known):
    """block, name, known, recognized_as, by_composition, hazards_given, suggestions, and of a known fluid: varies (too much to size on its
    typical figures unasked), solution, concentration_known, concentration_decides (the materials), and
    typical_concentration (where none is stated).
    """

    inputs = ("fluid",)


class Typical(Known):
    """Typical(field): a family's typical figure stands in for it."""

    inputs = ("fluid",)


class Stated(Known):
    """quantity, case, stated, known, source, typical, ratio (the larger over the smaller), share_of_p1 (their
    difference), higher, largest: a figure of the user's beside the known fluid's own, at the case where they differ most.
    """

    inputs = ("fluid", "cases")


class Unchecked(Known):
    """case, source: the inlet lies outside the known fluid's tables."""

    inputs = ("fluid", "cases")


class Frozen(Known):
    """case, temperature, freezing_point: a liquid is colder than it freezes."""

    inputs = ("fluid", "cases")


class Flows(Known):
    """lower, higher (cases named min, normal or max), lower_flow, higher_flow, ratio (higher over lower)."""

    inputs = ("cases",)


class PartialPressure(Known):
    """gas, pressure, share: of hydrogen or H₂S in a mixture, at the highest p1."""

    inputs = ("fluid", "cases")


class ReleasedGas(Known):
    """case, share, molar_mass, estimated, molar_mass_known: at the case that releases most."""

    inputs = ("fluid", "cases")


class Flashing(Known):
    """Some case flashes."""


class Outgassing(Known):
    """Gas leaves solution as the liquid is let down."""


class Dense(Known):
    """The fluid is a dense gas or supercritical."""


class Erosive(Known):
    """The stream wears the body."""


class RequiredFl(Known):
    """RequiredFl(value), and whether its case `flashes`."""


class Preliminary(Known):
    """cv (the largest), cvs, noise, case (the loudest): the figures of a typical line-size globe valve."""
