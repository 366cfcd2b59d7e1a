"""The fluid and its cases as facts."""

import itertools
import math
from collections.abc import Iterator

from valvewise.domain.fluids.library import library
from valvewise.domain.fluids.names import suggestions
from valvewise.domain.fluids.throttling import LIGHTEST_COOLING_GAS
from valvewise.domain.process import Compared, Duty, Process
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.vocabulary import Phase
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known

# The tables' own precision, in K: a liquid that cools less than this has not cooled.
_NO_COOLING = 0.1
_USUAL_K = 1.365  # the middle of the range of IEC 60534-2-1


def fluid_facts(process: Process, whole: Process) -> Iterator[Known]:
    yield _fluid(process)
    yield from map(facts.Has, sorted(process.traits))
    yield from map(_case, process.duties)
    cooled = [duty for duty in whole.duties if duty.outlet.temperature < duty.temperature - _NO_COOLING]
    if coldest := min(cooled, key=lambda duty: duty.outlet.temperature, default=None):
        outlet = coldest.outlet
        yield facts.ColdestOutlet(
            case=coldest.name,
            temperature=outlet.temperature,
            pressure=coldest.p2,
            from_tables=outlet.from_tables,
            basis=outlet.basis,
            cooling=coldest.temperature - outlet.temperature,
        )
    yield from _expansion(whole)
    yield from _names(whole)
    yield from _doubts(whole)
    yield from _flows(whole)
    yield from _gases(whole)


def _case(duty: Duty) -> Known:
    gas = None if duty.liquid else duty.gas
    return facts.Case(
        name=duty.name,
        mass_flow=duty.mass_flow,
        p1=duty.p1,
        p2=duty.p2,
        drop=duty.drop,
        temperature=duty.temperature,
        flashes=duty.flashes,
        vapor_pressure=duty.liquid.vapor_pressure if duty.liquid else None,
        viscosity=duty.liquid.viscosity if duty.liquid else None,
        vapor_fraction=duty.outlet.vapor_fraction,
        outlet_temperature=duty.outlet.temperature,
        basis=duty.outlet.basis,
        frozen=duty.outlet.frozen,
        compressibility=gas and gas.compressibility,
        condensed=duty.condensed if gas else None,
        dense=duty.dense,
    )


def _expansion(process: Process) -> Iterator[Known]:
    duties, design = process.duties, process.service.design
    farthest = max(duties, key=lambda duty: duty.nozzle.weight if duty.nozzle else 0.0)
    exponents = [(duty.gas.k, duty.name) for duty in duties if duty.gas]
    k, k_case = max(exponents, key=lambda pair: abs(pair[0] - _USUAL_K), default=(None, None))
    weight = farthest.nozzle.weight if farthest.nozzle else 0.0
    yield facts.Expansion(weight=weight, case=farthest.name, k=k, k_case=k_case)
    dense = [duty for duty in duties if duty.dense and duty.p2 > 2 * process.atmosphere]
    if dense and not process.is_water:
        cold = min(duty.down_to(process.atmosphere).outlet.temperature for duty in dense)
        allowed = min(design.min_temperature or math.inf, *(duty.outlet.temperature for duty in duties))
        yield facts.Depressurized(temperature=cold, allowed_for=float(allowed), stated=bool(design.min_temperature))


def _names(process: Process) -> Iterator[Known]:
    fluid = process.service.fluid
    for block, stated, identity in zip(("fluid", "fluid.gas"), (fluid, fluid.gas), process.identities, strict=False):
        name, entry = stated.name if stated else None, None if identity.composition else identity.entry
        solution = entry is not None and entry.concentration is not None and identity.concentration is None
        yield facts.Named(
            block=block,
            name=name,
            recognized_as=identity.chemistry.recognized_as,
            known=identity.known,
            by_composition=bool(identity.composition),
            hazards_given=bool(fluid.traits or fluid.no_hazards),
            suggestions=tuple(each.label for each in suggestions(name)) if name and not identity.known else (),
            varies=bool(entry and entry.varies),
            solution=entry is not None and entry.concentration is not None,
            concentration_decides=bool(entry and entry.concentration_decides),
            concentration_known=not solution,
            typical_concentration=identity.chemistry.concentration if solution else None,
        )


def _doubts(process: Process) -> Iterator[Known]:
    doubts, temperatures = process.doubts, {duty.name: duty.temperature for duty in process.duties}
    yield from map(facts.Typical, sorted(doubts.typical))
    for case, source in doubts.unchecked[:1]:
        yield facts.Unchecked(case=case, source=source)
    for case, point in sorted(doubts.frozen, key=lambda each: temperatures[each[0]])[:1]:
        yield facts.Frozen(case=case, temperature=temperatures[case], freezing_point=point)
    by_field = itertools.groupby(sorted(doubts.compared, key=lambda each: each.field), lambda each: each.field)
    for field, group in by_field:
        quantity = field.rpartition(".")[2]
        worst = max(group, key=_share_of_p1 if quantity == "vapor_pressure" else _ratio)
        yield facts.Stated(
            quantity=quantity,
            case=worst.case,
            stated=worst.stated,
            known=worst.known,
            source=worst.source,
            typical=worst.typical,
            ratio=_ratio(worst),
            higher=worst.stated.value > worst.known.value,
            share_of_p1=_share_of_p1(worst),
            largest=max(worst.stated.value, worst.known.value),
        )


def _ratio(compared: Compared) -> float:
    smaller, larger = sorted((compared.stated.value, compared.known.value))
    return larger / max(smaller, 1e-12)


def _share_of_p1(compared: Compared) -> float:
    return abs(compared.stated.value - compared.known.value) / compared.p1


def _flows(process: Process) -> Iterator[Known]:
    """Flows are compared as they were written: the same volume of a colder liquid weighs more."""
    written = dict(zip(process.case_order, process.service.cases, strict=True))
    named = {usual_case_name(duty.name): duty for duty in process.duties}
    for low, high in itertools.combinations([named[name] for name in ("min", "normal", "max") if name in named], 2):
        lower, higher = written[low.name].flow, written[high.name].flow
        alike = lower.dimension is higher.dimension and not low.gas_fraction % 1
        yield facts.Flows(
            lower=low.name,
            higher=high.name,
            lower_flow=low.flow_figure(),
            higher_flow=high.flow_figure(),
            ratio=higher / lower if alike else high.mass_flow / low.mass_flow,
        )


def _gases(process: Process) -> Iterator[Known]:
    chemistry, highest = process.chemistry, max(duty.p1 for duty in process.duties)
    if any(identity.composition for identity in process.identities):
        for key, share in (("hydrogen", chemistry.hydrogen), ("hydrogen_sulfide", chemistry.hydrogen_sulfide)):
            if share:
                yield facts.PartialPressure(gas=library()[key].label, pressure=share * highest, share=share)
    releasing = [(duty.released, duty.name) for duty in process.duties if duty.released]
    if releasing:
        (released, case), stated = max(releasing), process.service.fluid.released_gas
        yield facts.ReleasedGas(
            case=case,
            share=released.mass_fraction,
            molar_mass=released.molar_mass,
            estimated=released.estimated,
            molar_mass_known=released.tabulated or bool(stated and stated.molar_mass),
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
        mixture=process.phase is Phase.TWO_PHASE or any(duty.flashes or duty.released for duty in duties),
        gassy=any(duty.gassy for duty in duties),
        leaves_liquid_like=liquid is None and all(duty.outlet_liquidness > 1 and not duty.condensed for duty in duties),
        has_noise_method=all(duty.has_noise_method for duty in duties),
        all_flash=all(duty.flashes for duty in duties),
        heavier_than_helium=not (gas and gas.molar_mass and gas.molar_mass < LIGHTEST_COOLING_GAS),
        temperature_known=process.temperature_known,
        vapor_pressure_known=all(duty.liquid and duty.liquid.vapor_pressure is not None for duty in duties),
    )
