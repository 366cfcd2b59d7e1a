"""The work of our sizing core done by the fluids library, point by point, and its inputs."""

import numpy as np
from fluids import control_valve

from valvewise.domain.resolving.resolve import resolve
from valvewise.sizing import Conditions, Pipes, Valves

GAS_CONSTANT, TEMPERATURE, NORMAL_M3_PER_KMOL = 8314.46, 350.0, 22.414


def mixed_points(count):
    """Half liquid and half gas, every valve between reducers, all within their bodies' reach."""
    rng = np.random.default_rng(0)
    d = rng.choice([0.05, 0.08, 0.1, 0.15, 0.2], count)
    p1 = rng.uniform(5e5, 40e5, count)
    p2, gas = p1 * rng.uniform(0.3, 0.95, count), rng.integers(0, 2, count).astype(float)
    fl, liquid_density = rng.uniform(0.6, 0.95, count), rng.uniform(600, 1100, count)
    gas_density = p1 * rng.uniform(16, 44, count) / (GAS_CONSTANT * TEMPERATURE)
    cv = rng.uniform(1, 6, count) * (d / 0.0254) ** 2
    flow = 1.6e-5 * cv * np.sqrt((p1 - p2) * np.where(gas, gas_density, liquid_density))
    valves = Valves(d, 12 * (d / 0.0254) ** 2, fl, 0.84 * fl**2, rng.uniform(0.2, 0.9, count))
    conditions = Conditions(
        flow, p1, p2, gas, liquid_density, 2e4, 2.2e7, 1e-6, 1400.0, gas_density, rng.uniform(1.2, 1.4, count)
    )
    return valves, conditions, Pipes(1.5 * d, 1.5 * d, 0.008)


def as_rows(valves, flow, pipes):
    """Plain floats, so that the peer's loop pays nothing for NumPy."""
    fields = (
        flow.gas_fraction, flow.mass_flow, flow.p1, flow.p2, flow.liquid_density, flow.vapor_pressure, flow.gas_density,
        flow.k, valves.diameter, pipes.inlet_bore, pipes.wall, valves.fl, valves.xt, valves.fd,
    )  # fmt: skip
    return np.stack(np.broadcast_arrays(*fields), axis=-1).reshape(-1, len(fields)).tolist()


def rows_for(service, count=300):
    """A service's own cases for so many valves from half the line's size up to it."""
    process, rng = resolve(service), np.random.default_rng(0)
    bore, rows = process.piping.inlet_bore, []
    for share, fl, fd in rng.uniform((0.6, 0.6, 0.1), (1.0, 0.97, 0.9), (count, 3)).tolist():
        for duty in process.duties:
            liquid, gas = duty.liquid, duty.gas
            phase = (liquid.density, liquid.vapor_pressure, 0, 0) if liquid else (0, 0, gas.density, gas.k)
            rows.append(
                (
                    duty.gas_fraction,
                    duty.mass_flow,
                    duty.p1,
                    duty.p2,
                    *phase,
                    share * bore,
                    bore,
                    process.piping.wall,
                    fl,
                    0.84 * fl**2,
                    fd,
                )
            )
    return rows


def fluids_loop(rows):
    for gas, mass, p1, p2, rho, pv, gas_rho, k, d, bore, wall, fl, xt, fd in rows:
        try:
            if gas:
                molar_mass = gas_rho * GAS_CONSTANT * TEMPERATURE / p1
                normal = mass / molar_mass * NORMAL_M3_PER_KMOL
                kv = control_valve.size_control_valve_g(
                    TEMPERATURE, molar_mass, 1.5e-5, k, 1.0, p1, p2, normal, bore, bore, d, fl, fd, xt
                )
                control_valve.control_valve_noise_g_2011(
                    mass, p1, p2, TEMPERATURE, gas_rho, k, molar_mass, kv, d, bore, wall, fd, fl
                )
            else:
                kv = control_valve.size_control_valve_l(
                    rho, pv, 2.2e7, 1e-6 * rho, p1, p2, mass / rho, bore, bore, d, fl, fd
                )
                control_valve.control_valve_noise_l_2015(mass, p1, p2, pv, rho, 1400.0, kv, d, bore, fl, fd, wall)
        except (ArithmeticError, ValueError):  # a valve that is too small for its reducers
            continue
