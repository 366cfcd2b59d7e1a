"""A service's phase: as stated, else from the fluid's name, its state, the flow's unit or the properties given."""

from collections.abc import Sequence
from typing import NamedTuple

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.sources import substance_of
from valvewise.domain.fluids.substances import OutOfRangeError, Pure, Substance
from valvewise.domain.messages import Message, msg
from valvewise.domain.resolving.inlet_states import DENSE_FROM, is_liquid_like, with_suggestion
from valvewise.domain.service import Service
from valvewise.domain.units import Dimension
from valvewise.domain.vocabulary import Phase

# No gas short of a dense one reaches this density, and no liquid but hydrogen and helium is below the other, in kg/m³.
_LIGHTEST_LIQUID, _HEAVIEST_GAS = 400.0, 150.0
_HEAVIEST_GAS_VISCOSITY = 1e-4  # Pa·s
# A family's typical liquid is taken for a gas only where its bubble point is this far above p1.
_WELL_BOILED = 2.0


class Inlet(NamedTuple):
    pressure: float
    temperature: float | None  # None: saturated


def phase_of(service: Service, fluid: Identity, inlets: Sequence[Inlet | None]) -> tuple[Phase, Message | None]:
    """The phase, with the reason if it is not the one stated. FieldError where it is open or impossible."""
    stated = service.fluid.phase
    if stated is Phase.STEAM and fluid.known and not fluid.is_water:
        message = msg("Steam is water vapor. For the vapor of {name}, write gas.")
        raise FieldError(message.filled(name=service.fluid.name or fluid.chemistry.recognized_as))
    phase, reason = stated or _implied(service, fluid, inlets), None
    if phase is None:
        message = msg("The phase is missing. Write liquid, gas, steam or two-phase.")
        raise FieldError(message if fluid.known else with_suggestion(message, service.fluid.name))
    if stated is None:
        reason = msg("Not given: it follows from the fluid and the cases.")
    if phase is Phase.LIQUID and _is_supercritical(fluid, inlets):
        phase, reason = Phase.GAS, msg("Above its critical point the fluid is no liquid: it is worked as a dense gas.")
    return Phase.STEAM if phase is Phase.GAS and fluid.is_water else phase, reason


def _is_supercritical(fluid: Identity, inlets: Sequence[Inlet | None]) -> bool:
    """Whether some case of a liquid is a dense fluid above its critical temperature, and no case is far from it."""
    pure = fluid.composition or (fluid.entry and fluid.entry.pure)
    substance = substance_of(fluid) if pure else None
    known = [(inlet.pressure, inlet.temperature) for inlet in inlets if inlet and inlet.temperature]
    if substance is None or len(known) < len(inlets):
        return False
    critical = substance.critical_temperature
    return any(t >= critical for _, t in known) and all(
        t >= DENSE_FROM * critical and is_liquid_like(substance, p, t) and not _has_bubble_point(substance, t)
        for p, t in known
    )


def _has_bubble_point(substance: Substance, temperature: float) -> bool:
    """A mixture's true critical point lies above the average of its components'."""
    try:
        return not isinstance(substance, Pure) and substance.saturation_pressure(temperature) > 0
    except OutOfRangeError:
        return False


def _implied(service: Service, fluid: Identity, inlets: Sequence[Inlet | None]) -> Phase | None:
    cases, entry = service.cases, fluid.entry
    kinds = {case.flow.dimension for case in cases}
    if any(case.gas_flow for case in cases):
        return Phase.TWO_PHASE
    if fluid.said_phase:
        return fluid.said_phase
    if any(each.vapor_pressure is not None for each in (service.fluid, *cases)):
        return Phase.LIQUID
    if kinds & {Dimension.STANDARD_FLOW, Dimension.ACTUAL_FLOW}:
        return Phase.GAS
    by_volume = Dimension.VOLUME_FLOW in kinds
    # Only these can be in either phase; the tables of the others need not be loaded to know.
    either = fluid.composition or (entry and (entry.pure or (entry.model == "mixture" and entry.phase is Phase.LIQUID)))
    if either and (substance := substance_of(fluid)):
        found = {_by_state(substance, inlet, exact=fluid.is_exact) for inlet in inlets}
        if None not in found:
            if found == {Phase.LIQUID, "dense"} or (found == {"dense"} and by_volume):
                return Phase.LIQUID
            if Phase.LIQUID not in found:
                return Phase.GAS
            return Phase.LIQUID if len(found) == 1 else None
        return _by_figures(service, by_volume, named=True) or _unless_saturated(fluid, inlets)
    usual = entry.phase if entry else None
    return _by_figures(service, by_volume and not usual, named=bool(usual)) or usual


def _unless_saturated(fluid: Identity, inlets: Sequence[Inlet | None]) -> Phase | None:
    """The usual phase, so that the fault in the case itself is the one reported."""
    if any(inlet and inlet.temperature is None for inlet in inlets):
        return None
    return (fluid.entry and fluid.entry.phase) or Phase.GAS


def _by_state(substance: Substance, inlet: Inlet | None, *, exact: bool) -> Phase | str | None:
    if inlet is None or inlet.temperature is None:
        return None
    pressure, temperature = inlet.pressure, inlet.temperature
    critical = substance.critical_temperature
    try:
        if not isinstance(substance, Pure) and exact:
            state = substance.state(pressure, temperature)
            if state.quality is not None:
                return Phase.GAS if state.quality > 0.5 else Phase.LIQUID
            if state.density < substance.critical_density:
                return Phase.GAS
            return Phase.LIQUID if temperature < critical or _has_bubble_point(substance, temperature) else "dense"
        if temperature >= critical:
            return "dense" if is_liquid_like(substance, pressure, temperature) else Phase.GAS
        if temperature < substance.freezing_point:
            return Phase.LIQUID if pressure > getattr(substance, "triple_pressure", 0.0) else Phase.GAS
        boils = substance.saturation_pressure(temperature) > pressure * (1 if exact else _WELL_BOILED)
    except OutOfRangeError:
        return None
    return Phase.GAS if boils else Phase.LIQUID


def _by_figures(service: Service, by_volume: bool, *, named: bool) -> Phase | None:
    """What only one phase would be given. A `named` fluid's molar mass says nothing of its phase."""
    blocks = (service.fluid, *service.cases)
    densities = [each.density for each in blocks if each.density]
    if service.fluid.released_gas or any(density > _LIGHTEST_LIQUID for density in densities):
        return Phase.LIQUID
    if any(each.specific_heat_ratio or each.compressibility for each in blocks):
        return Phase.GAS
    if not named and (any(each.molar_mass for each in blocks) or any(each < _HEAVIEST_GAS for each in densities)):
        return None if by_volume and any(each.specific_gravity for each in blocks) else Phase.GAS
    viscosities = [each.viscosity for each in blocks if each.viscosity]
    thick = any(
        each.dimension is Dimension.DYNAMIC_VISCOSITY and each > _HEAVIEST_GAS_VISCOSITY for each in viscosities
    )
    return Phase.LIQUID if by_volume or thick else None
