"""What a run concluded about the service itself, as plain data."""

from typing import Any

import numpy as np

from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.process import Duty
from valvewise.domain.results import Assumption, ProcessCase, ProcessData, Requirements, Source, SystemPoint
from valvewise.domain.vocabulary import Trim
from valvewise.engine.candidates import findings_of
from valvewise.engine.run import Run
from valvewise.kb.language import facts
from valvewise.sizing.capacity import critical_pressure_ratio


def conclusions_of(run: Run) -> dict[str, Any]:
    """The fields that the results of all three jobs share."""
    process, context = run.work.process, run.context
    by_rules = [assumed for _, assumed in sorted(run.work.assumptions, key=lambda pair: (pair[0].order, pair[1].field))]
    return {
        "tag": process.service.tag,
        "description": process.service.description,
        "requirements": _requirements(run),
        "assumptions": tuple(
            Assumption(field=field, value=value, reason=reason)
            for field, value, reason in (*process.assumptions, *by_rules)
        ),
        "process": _process(run),
        "trace": findings_of(run.work.notes, worst_first=False),
        "catalogs": tuple(Source(name=each.name, sha256=each.content_hash) for each in context.catalogs),
        "policy": Source(name="policy", sha256=context.policy.content_hash),
        "service": process.service,
    }


def _requirements(run: Run) -> Requirements:
    policy = run.context.policy
    return Requirements(
        pressure_class=run.value(facts.Rating),
        body_material=run.value(facts.Body),
        min_size_in=run.value(facts.MinSize),
        required_fl=run.value(facts.RequiredFl),
        trim=run.value(facts.TrimCalled) or Trim.STANDARD,
        leakage_class=run.value(facts.Leakage),
        design_pressure_pag=run.value(facts.DesignPressure),
        design_temperature_k=run.value(facts.DesignTemperature),
        min_temperature_k=run.value(facts.MinTemperature),
        rating_pag=run.value(facts.Rating, "pressure"),
        shutoff_drop_pa=run.value(facts.ShutoffDrop),
        noise_limit_dba=run.value(facts.NoiseLimit),
        air_supply_pag=run.value(facts.AirSupply),
        fail=run.value(facts.Fail),
        characteristic=run.value(facts.Suits),
        preferred_travel_pct=(100 * policy.preferred_min_travel, 100 * policy.preferred_max_travel),
        allowed_travel_pct=(100 * policy.min_travel, 100 * policy.max_travel),
    )


def _process(run: Run) -> ProcessData:
    process, system = run.work.process, run.value(facts.System)
    piping, cvs = process.piping, run.value(facts.Preliminary, "cvs") or [None] * len(process.duties)
    cases = {duty.name: _case(duty, cv) for duty, cv in zip(process.duties, cvs, strict=True)}
    return ProcessData(
        phase=process.phase,
        traits=tuple(sorted(process.traits)),
        atmospheric_pressure_pa=process.atmosphere,
        inlet_in=piping.inlet,
        outlet_in=piping.outlet,
        schedule=piping.schedule,
        inlet_bore_m=piping.inlet_bore,
        outlet_bore_m=piping.outlet_bore,
        wall_m=piping.wall,
        cases=tuple(cases[name] for name in process.case_order),
        system=_system_points(system, process.duties[-1].mass_flow) if system else (),
        system_fitted=system.fitted if system else None,
        pumping_power_w=run.value(facts.Envelope, "power"),
    )


def _system_points(system: SystemCurve, largest: float) -> tuple[SystemPoint, ...]:
    flows = np.linspace(0, min(system.flows[-1], 1.6 * largest), 17)
    pump = flows * np.nan if system.pump is None else np.interp(flows**2, system.flows**2, system.pump)
    points = np.array([flows, *system.pressures(flows), pump]).T.tolist()
    return tuple(SystemPoint(mass_flow_kg_s=flow, p1_pa=p1, p2_pa=p2, pump_pa=rise) for flow, p1, p2, rise in points)


def _case(duty: Duty, preliminary_cv: float | None) -> ProcessCase:
    phases: dict[str, Any] = {}
    if liquid := duty.liquid:
        phases |= {
            "liquid_density_kg_m3": liquid.density,
            "vapor_pressure_pa": liquid.vapor_pressure,
            "critical_pressure_pa": liquid.critical_pressure,
            "viscosity_m2_s": liquid.viscosity,
            "ff": critical_pressure_ratio(liquid.vapor_pressure or 0.0, liquid.critical_pressure),
        }
    if gas := duty.gas:
        phases |= {
            "gas_density_kg_m3": gas.density,
            "molar_mass": gas.molar_mass,
            "specific_heat_ratio": gas.k,
            "compressibility": gas.compressibility,
        }
    return ProcessCase(
        name=duty.name,
        flow=duty.flow_figure(),
        mass_flow_kg_s=duty.mass_flow,
        gas_fraction=duty.gas_fraction,
        p1_pa=duty.p1,
        p2_pa=duty.p2,
        temperature_k=duty.temperature,
        outlet_density_kg_m3=duty.outlet.density,
        outlet_temperature_k=duty.outlet.temperature,
        outlet_sound_speed_m_s=duty.outlet.sound_speed,
        preliminary_cv=preliminary_cv,
        **phases,
    )
