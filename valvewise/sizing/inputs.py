"""What the equations take. Every field is an array or a number, in SI; NaN stands for "does not apply"."""

from math import nan
from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array

LINEAR, EQUAL_PERCENTAGE, QUICK_OPENING = 0, 1, 2


class Conditions(NamedTuple):
    """Operating points. `gas_fraction` is 0 for a liquid, 1 for a gas, and the gas's share of the mass between."""

    mass_flow: Array  # kg/s
    p1: Array  # Pa absolute
    p2: Array
    gas_fraction: Array = 0.0
    liquid_density: Array = nan
    vapor_pressure: Array = 0.0
    critical_pressure: Array = 22.064e6
    viscosity: Array = nan  # m²/s; NaN: the flow is turbulent
    liquid_sound_speed: Array = 1400.0
    gas_density: Array = nan  # at the inlet
    k: Array = nan  # isentropic exponent
    gas_sound_speed: Array = nan  # for noise; NaN: √(k·p1/ρ1)
    outlet_density: Array = nan  # for velocity; NaN: the liquid's, or the gas's in proportion to pressure
    outlet_sound_speed: Array = nan  # for Mach; NaN: `gas_sound_speed`
    released: Array = 0.0  # of a liquid's mass, which leaves solution as a gas of `gas_density` and `k`
    nozzle_weight: Array = 0.0  # from 0 to 1: how far the fluid's own expansion replaces the standard's equations
    nozzle_drop: Array = nan  # G²/(2·ρ1) of the most that an ideal nozzle passes
    nozzle_exponent: Array = 1.0  # see `capacity.nozzle_drop`
    has_noise_method: Array = 1.0


class Valves(NamedTuple):
    """Valves, with their factors at full travel."""

    diameter: Array  # m
    rated_cv: Array
    fl: Array = 0.9
    xt: Array = 0.72
    fd: Array = 0.46
    characteristic: Array = LINEAR
    rangeability: Array = 50.0
    drilled: Array = 0.0  # 1 for a drilled cage, whose Fd follows the number of open holes
    stages: Array = 1.0
    last_stage_cv: Array = nan  # with more than one stage
    last_stage_fl: Array = nan
    last_stage_fd: Array = nan
    xfz: Array = nan  # NaN: estimated as IEC 60534-8-4 does
    a_eta_gas: Array = -4.2
    a_eta_liquid: Array = -4.6
    st_p: Array = 0.19
    curve: Array = -1  # a row of Curves, which then replaces the characteristic and the factors
    outlet_bore: Array = nan  # m, for velocity, Mach and the outlet's noise; NaN: `diameter`
    staged_cv: Array = nan  # a characterised cage has all its stages up to this Cv, and one above it

    @property
    def outlet(self) -> Array:
        return np.where(np.isnan(self.outlet_bore), self.diameter, self.outlet_bore)


class Curves(NamedTuple):
    """Coefficients against travel (0 to 1), one curve in each row. Short rows repeat their last point."""

    travel: Array
    cv: Array
    fl: Array
    xt: Array
    fd: Array


class Pipes(NamedTuple):
    """The pipe on either side, in m. Where `inlet_reducer` or `outlet_reducer` is 0, that side has no fitting."""

    inlet_bore: Array
    outlet_bore: Array
    wall: Array  # of the outlet pipe
    inlet_reducer: Array = 1.0
    outlet_reducer: Array = 1.0
