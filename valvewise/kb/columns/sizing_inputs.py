"""A process and its piping as the sizing core takes them."""

from collections.abc import Sequence
from math import nan

import numpy as np

from valvewise.domain.fluids.outgassing import TYPICAL_K
from valvewise.domain.line.piping import Piping
from valvewise.domain.process import Duty
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Style
from valvewise.kb.tables.typical import TYPICAL
from valvewise.sizing import Conditions, Pipes, Sized, Valves, size
from valvewise.sizing.arrays import Array


def conditions_of(duties: Sequence[Duty]) -> Conditions:
    """Arrays of shape (1, cases)."""
    rows = []
    for duty in duties:
        liquid, gas = duty.liquid, duty.gas
        released, nozzle = duty.released, duty.nozzle
        if gas:
            vapor = (gas.density, gas.k, duty.acoustic_speed)
        else:
            vapor = (released.density(duty.p1, duty.temperature), TYPICAL_K, nan) if released else (nan, nan, nan)
        rows.append(
            (
                duty.mass_flow,
                duty.p1,
                duty.p2,
                duty.gas_fraction,
                *(
                    (
                        liquid.density,
                        liquid.vapor_pressure or 0.0,
                        liquid.critical_pressure,
                        liquid.viscosity,
                        liquid.sound_speed,
                    )
                    if liquid
                    else (nan,) * 5
                ),
                *vapor,
                duty.outlet.density,
                duty.outlet.sound_speed,
                released.mass_fraction if released else 0.0,
                *((nozzle.weight, nozzle.choked_drop, nozzle.exponent) if nozzle else (0.0, nan, 1.0)),
                duty.has_noise_method,
            )
        )
    return Conditions(*np.array(rows, dtype=float).T[:, None, :])


def pipes_of(piping: Piping, valve_size: Array, installed: Array = np.False_) -> Pipes:
    """Equal nominal sizes mean no reducer; nor does a curve that already includes them."""
    return Pipes(
        piping.inlet_bore,
        piping.outlet_bore,
        piping.wall,
        (valve_size != piping.inlet) & ~installed,
        (valve_size != piping.outlet) & ~installed,
    )


def line_size_globe(flow: Conditions, piping: Piping, fl: float, xt: float) -> Sized:
    """The preliminary calculation: a typical globe valve as large as the larger pipe, with no reducers."""
    nominal, usual = max(piping.inlet, piping.outlet), TYPICAL[Style.GLOBE]
    valve = Valves(nominal * INCH, usual.cv_per_d2 * nominal**2, fl, xt, usual.fd)
    return size(valve, flow._replace(viscosity=nan), Pipes(piping.inlet_bore, piping.outlet_bore, piping.wall, 0, 0))
