"""A process and a policy as the facts from which a run starts."""

import math
from collections.abc import Iterator
from typing import Any

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.line.fittings import MATERIAL_LIMITS
from valvewise.domain.materials import Alloy
from valvewise.domain.messages import msg
from valvewise.domain.process import Process
from valvewise.domain.quantities import Reading
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Function
from valvewise.engine.inference.fluid_facts import fluid_facts
from valvewise.engine.inference.paperwork_facts import paperwork_facts, shutoff_inlet
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.kb.tables.policy import Policy

_PLACES = {"before": msg("item {number} before the valve"), "after": msg("item {number} after the valve")}


def thresholds_of(policy: Policy) -> dict[str, Any]:
    """The policy's single values, for the `Thresholds` fact."""
    values = {**dict(policy), **{f"weight_{name}": weight for name, weight in policy.weights}}
    return {
        name: float(value) if isinstance(value, Reading) else value
        for name, value in values.items()
        if isinstance(value, float | int | str)
    }


def facts_of(job: Job, process: Process, whole: Process) -> Iterator[Known]:
    """`process` is what the valve sees. Design conditions and the line are those of the `whole` service."""
    yield facts.Task(job)
    yield from fluid_facts(process, whole)
    yield from _extremes(process, whole)
    piping = process.piping
    yield facts.Pipe(
        inlet=piping.inlet,
        outlet=piping.outlet,
        larger=max(piping.inlet, piping.outlet),
        material=Alloy.CHROME_MOLY if piping.material is Alloy.CHROME_MOLY_22 else piping.material,
        insulation=piping.insulation,
    )
    yield from _materials(whole)
    yield _line(whole)
    yield from _data_sheet(whole)
    yield from paperwork_facts(whole)
    yield from (facts.Defaulted(assumed.field) for assumed in whole.assumptions)
    if process.system:
        yield facts.System(process.system)
    for side in ("before", "after") if (system := whole.service.system) else ():
        for index, element in enumerate(getattr(system, side)):
            if element.material:
                pressure, temperature = MATERIAL_LIMITS[element.material]
                name = element.name or _PLACES[side].filled(number=index + 1)
                yield facts.ManualValve(
                    name=name, material=element.material, max_pressure=pressure, max_temperature=temperature
                )


def _extremes(process: Process, whole: Process) -> Iterator[Known]:
    duties, smallest, largest = whole.duties, process.duties[0], process.duties[-1]
    powers = [duty.drop * duty.mass_flow / duty.liquid.density for duty in duties if duty.liquid and not duty.gas]
    highest = max(*(duty.p1 for duty in duties), float(whole.system.p1[0]) if whole.system else 0.0) - whole.atmosphere
    yield facts.Envelope(
        p1=max(highest, shutoff_inlet(whole)) if whole.service.shutoff.p1 else highest,
        drop=max(duty.drop for duty in process.duties),
        whole_drop=max(duty.drop for duty in duties),
        hottest=max(duty.temperature for duty in duties),
        coldest=min(duty.temperature for duty in duties),
        lowest_p2=min(duty.p2 for duty in duties) / whole.atmosphere,
        power=max(powers, default=None),
        count=len(process.duties),
        drop_at_largest=largest.drop,
        drop_ratio=largest.drop / smallest.drop if largest.mass_flow > 1.05 * smallest.mass_flow else None,
    )


def _materials(process: Process) -> Iterator[Known]:
    chemistry = process.chemistry
    yield from (facts.Holds(medium, concentration=chemistry.concentration) for medium in sorted(chemistry.media))
    if chemistry.hydrogen or chemistry.media & {Medium.HYDROGEN, Medium.SYNTHESIS_GAS}:
        yield facts.Hydrogen(chemistry.hydrogen or 1.0)
    if process.piping.material:
        yield facts.PipeAlloy(process.piping.material)


def _line(process: Process) -> Known:
    """Velocities are taken on the nominal size, like a valve's, so that a line-size valve and its line agree."""
    piping, liquids, machs, mixtures, gases = process.piping, [], [], [], []
    larger = max(piping.inlet, piping.outlet)
    larger_area, outlet_area = (math.pi / 4 * (size * INCH) ** 2 for size in (larger, piping.outlet))
    for duty in process.duties:
        velocity = duty.mass_flow / (duty.outlet.density * outlet_area)
        if duty.liquid:
            liquids.append(duty.mass_flow * (1 - duty.gas_fraction) / (duty.liquid.density * larger_area))
            if duty.outlet.vapor_fraction is not None:
                mixtures.append(velocity)
        elif duty.outlet.sound_speed:
            machs.append(velocity / duty.outlet.sound_speed)
            gases.append((velocity * duty.p2, velocity, duty.p2))
    return facts.Line(
        larger=larger,
        outlet=piping.outlet,
        liquid_velocity=max(liquids, default=None),
        gas_velocity=max(gases)[1] if gases else None,
        gas_pressure=max(gases)[2] if gases else None,
        mach=max(machs, default=None),
        mixture_velocity=max(mixtures, default=None),
    )


def _data_sheet(process: Process) -> Iterator[Known]:
    service, atmosphere = process.service, process.atmosphere
    design, shutoff, air = service.design, service.shutoff, service.air_supply
    yield facts.Specified(
        material=design.material,
        trim_material=design.trim_material,
        pressure_class=design.pressure_class,
        ends=design.ends,
        fire_safe=design.fire_safe,
    )
    yield facts.Use(
        function=service.function or Function.THROTTLING,
        intermittent=bool(service.intermittent),
        vent=service.vent,
        # "1 bara" is the atmosphere; a few mbarg are a tank's blanket or a burner.
        to_atmosphere=all(0.985 < duty.p2 / atmosphere < 1.001 for duty in process.duties),
    )
    if service.intermittent:
        yield facts.Intermittent()
    for kind, value in (
        (facts.Duty, service.application),
        (facts.Described, service.description),
        (facts.DesignPressure, None if design.pressure is None else design.pressure.gauge(atmosphere)),
        (facts.DesignTemperature, design.temperature),
        (facts.MinTemperature, design.min_temperature),
        (facts.ShutoffDrop, shutoff.pressure_drop),
        (facts.Leakage, shutoff.leakage_class),
        (facts.Fail, shutoff.fail),
        (facts.StrokeTime, service.stroke_time),
        (facts.NoiseLimit, service.noise_limit),
        (facts.AirSupply, max(air.gauge(atmosphere), 0.0) if isinstance(air, Reading) else air and 0.0),
        (facts.EndsKind, design.ends),
    ):
        if value is not None:
            yield kind(float(value) if isinstance(value, Reading) else value)
