"""The fluid and its cases as facts."""

from collections.abc import Iterator

from valvewise.domain.process import LIGHTEST_COOLING_GAS, Process
from valvewise.domain.vocabulary import Phase
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known


def fluid_facts(process: Process, whole: Process) -> Iterator[Known]:
    yield _fluid(process)
    yield from map(facts.Has, sorted(process.traits))
    for duty in process.duties:
        yield facts.Case(
            name=duty.name,
            mass_flow=duty.mass_flow,
            p1=duty.p1,
            p2=duty.p2,
            drop=duty.drop,
            temperature=duty.temperature,
            flashes=duty.flashes,
            vapor_pressure=duty.liquid.vapor_pressure if duty.liquid else None,
            vapor_fraction=duty.outlet.vapor_fraction,
        )
    coldest = min(whole.duties, key=lambda duty: duty.outlet.temperature)
    if coldest.outlet.temperature < coldest.temperature:
        outlet = coldest.outlet
        yield facts.ColdestOutlet(
            case=coldest.name, temperature=outlet.temperature, pressure=coldest.p2, from_tables=outlet.from_tables
        )


def _fluid(process: Process) -> Known:
    duties = process.duties
    liquid, gas = duties[0].liquid, duties[0].gas
    return facts.Fluid(
        phase=process.phase,
        name=process.service.fluid.name,
        molar_mass=gas.molar_mass if gas else None,
        water=process.is_water,
        known=process.chemistry.recognized_as is not None,
        liquid=liquid is not None,
        gas=gas is not None,
        mixture=process.phase is Phase.TWO_PHASE or any(duty.flashes for duty in duties),
        all_flash=all(duty.flashes for duty in duties),
        heavier_than_helium=not (gas and gas.molar_mass and gas.molar_mass < LIGHTEST_COOLING_GAS),
        temperature_known=process.temperature_known,
        vapor_pressure_known=all(duty.liquid and duty.liquid.vapor_pressure is not None for duty in duties),
    )
