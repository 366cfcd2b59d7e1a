"""A figure in the unit that a form asks for."""

from valvewise.domain.messages import Figure, Show
from valvewise.domain.quantities import DN_OF_NPS
from valvewise.domain.results import ProcessCase
from valvewise.domain.units import INCH, Basis, Dimension, find_unit
from valvewise.domain.vocabulary import Phase

_FLOWS = (Show.MASS_FLOW, Show.VOLUME_FLOW, Show.STANDARD_FLOW)


def in_unit(figure: Figure, unit: str, case: ProcessCase | None, air: float, phase: Phase | None) -> float | None:
    """None if that unit cannot hold it, or would leave open whether a pressure is gauge or absolute."""
    show, value = figure.show, figure.value
    if show.dimension is None and show is not Show.SIZE:
        return value
    for dimension, own, basis in find_unit(unit.strip("[] ")):
        if show is Show.SIZE and dimension is Dimension.LENGTH:
            return value if own.factor == INCH else own.from_si(DN_OF_NPS.get(value, 25 * value) / 1000)
        if show.basis and dimension is Dimension.PRESSURE:
            absolute = value + (air if show is Show.GAUGE else 0)
            return None if basis is None else own.from_si(absolute - (air if basis is Basis.GAUGE else 0))
        if dimension is show.dimension:
            return own.from_si(value)
        if case and (other := _as_other_kind(figure, dimension, case, phase)) is not None:
            return own.from_si(other)
    return None


def _as_other_kind(figure: Figure, dimension: Dimension, case: ProcessCase, phase: Phase | None) -> float | None:
    density = case.liquid_density_kg_m3
    if figure.show is Show.VISCOSITY and dimension is Dimension.DYNAMIC_VISCOSITY:
        return density and figure.value * density
    if figure.show not in _FLOWS or phase is Phase.TWO_PHASE:
        return None
    per = {
        Dimension.MASS_FLOW: 1.0,
        Dimension.VOLUME_FLOW: density,
        Dimension.ACTUAL_FLOW: case.gas_density_kg_m3,
        Dimension.STANDARD_FLOW: case.molar_mass,
    }.get(dimension)
    return case.mass_flow_kg_s / per if per else None
