"""Gas that leaves solution: as the data sheet states it, from a composition, or estimated where the fluid suggests it."""

from dataclasses import replace

from valvewise.domain.errors import InputError
from valvewise.domain.fluids.mixtures import Mixture
from valvewise.domain.fluids.outgassing import Released, typical_release
from valvewise.domain.messages import msg
from valvewise.domain.process import Duty, Process
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Phase, Trait

# A stock liquid whose stated vapor pressure is this far above its family's own holds gas.
_LIVE_FROM = 2 * BAR


def with_released_gas(process: Process) -> Process:
    stated = process.service.fluid.released_gas
    if process.phase is not Phase.LIQUID:
        if stated and stated.mass_fraction:
            message = msg("Only a liquid releases gas. Remove this, or give the phase as liquid.")
            raise InputError.of(message, field="fluid.released_gas")
        return process
    if stated and not stated.mass_fraction:
        return replace(process, traits=process.traits - {Trait.OUTGASSING})
    if stated:
        molar_mass = stated.molar_mass or typical_release(process.chemistry.media)[1]
        process = process.releasing([Released(float(stated.mass_fraction), float(molar_mass))] * len(process.duties))
    elif any(found := list(map(_by_composition, process.duties))):
        process = process.releasing(found)
    elif Trait.OUTGASSING in process.traits or any(map(_is_live, process.duties)):
        process = process.outgassing()
    else:
        return process
    return replace(process, traits=process.traits | {Trait.OUTGASSING})


def _is_live(duty: Duty) -> bool:
    liquid = duty.liquid
    if not (liquid and liquid.vapor_pressure and liquid.bulk_vapor_pressure is not None and duty.flashes):
        return False
    return liquid.vapor_pressure > 2 * liquid.bulk_vapor_pressure + _LIVE_FROM


def _by_composition(duty: Duty) -> Released | None:
    mixture, outlet = duty.tabulated and duty.tabulated.substance, duty.outlet
    if not (isinstance(mixture, Mixture) and not mixture.typical and outlet.vapor_fraction and outlet.vapor_molar_mass):
        return None
    share = outlet.vapor_fraction * mixture.outgassing(duty.temperature)
    return Released(share, outlet.vapor_molar_mass, tabulated=True) if share else None
