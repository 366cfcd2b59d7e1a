"""The service as it was worked, as plain data."""

from typing import Any

import numpy as np

from valvewise.domain.line.system_curve import SystemCurve
from valvewise.domain.process import Duty
from valvewise.domain.results import ProcessCase, ProcessData, SystemPoint
from valvewise.engine.run import Run
from valvewise.kb.language import facts
from valvewise.sizing.capacity import critical_pressure_ratio


def process_data(run: Run) -> ProcessData:
    process, system = run.work.process, run.value(facts.System)
    piping, cvs = process.piping, run.value(facts.Preliminary, "cvs") or [None] * len(process.duties)
    cases = {duty.name: _case(duty, cv) for duty, cv in zip(process.duties, cvs, strict=True)}
    highest = max(duty.p1 for duty in process.duties)
    by_composition = any(identity.composition for identity in process.identities)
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
        recognized_as=process.chemistry.recognized_as,
        hydrogen_pressure_pa=process.chemistry.hydrogen * highest if by_composition else None,
        hydrogen_sulfide_pressure_pa=process.chemistry.hydrogen_sulfide * highest if by_composition else None,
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
        outlet_vapor_fraction=duty.outlet.vapor_fraction,
        outlet_solids=duty.outlet.frozen,
        outlet_basis=duty.outlet.basis.value,
        released_gas_fraction=duty.released.mass_fraction if duty.released else None,
        released_gas_molar_mass=duty.released.molar_mass if duty.released else None,
        nozzle_weight=duty.nozzle.weight if duty.nozzle else None,
        preliminary_cv=preliminary_cv,
        **phases,
    )
