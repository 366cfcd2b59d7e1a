"""A fixed restriction after the valve: a drilled plate, or the diffuser of a vent silencer."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valvewise.domain.messages import Show, msg
from valvewise.domain.process import Duty, Process
from valvewise.domain.results import Part
from valvewise.domain.units import INCH
from valvewise.domain.valve import Plate
from valvewise.engine.candidates import case_results, in_written_order
from valvewise.kb.columns.grid import Companions
from valvewise.kb.columns.sizing_inputs import conditions_of
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.kb.tables import costs, typical
from valvewise.kb.tables.policy import Policy
from valvewise.sizing import Pipes, Sized, Valves, flow_at_travel, size
from valvewise.sizing.arrays import Array, refine
from valvewise.sizing.stages import CV_PER_AREA

# Two equal sources are 3 dB louder than one.
HALF_POWER_DB = 10 * math.log10(2)
# A silencer's shell is so wide that its diffuser's jets are its only source.
_SHELL_DIAMETERS = 10.0
_LEAST_VALVE_SHARE = 1e-3


class Restricted(NamedTuple):
    """The process that the valve is left with, and what the rules must know of the restriction."""

    process: Process
    facts: tuple[Known, ...]
    companions: Companions
    duties: tuple[Duty, ...]
    sized: Sized
    cavitation_drop: Array


def between(duty: Duty, downstream_share: float) -> float:
    """The pressure that leaves a share of a liquid's drop, or of a gas's logarithmic ratio, to what follows."""
    if duty.liquid:
        return duty.p2 + downstream_share * duty.drop
    return float(duty.p2 * (duty.p1 / duty.p2) ** downstream_share)


def _hardware(process: Process, plate: Plate, policy: Policy, silencer: bool) -> tuple[Valves, Pipes]:
    piping, scale = process.piping, _SHELL_DIAMETERS if silencer else 1.0
    hole = plate.hole_diameter or policy.plate_hole
    fd = min(1.0, math.sqrt(math.pi / 4 * hole**2 * CV_PER_AREA / plate.cv))
    a_eta, strouhal = typical.DRILLED_NOISE
    diameter = np.full((1, 1), piping.outlet * INCH * scale)
    valve = Valves(
        diameter,
        plate.cv,
        plate.fl or typical.PLATE_FL,
        plate.xt or typical.PLATE_XT,
        fd,
        drilled=1.0,
        a_eta_gas=a_eta,
        st_p=strouhal,
    )
    return valve, Pipes(piping.outlet_bore * scale, piping.outlet_bore * scale, piping.wall, 0, 0)


def design_plate(process: Process, share: float, policy: Policy) -> Plate:
    """The plate that takes that share at its hardest case, and less at the others."""
    flow = conditions_of([duty.down_from(between(duty, share)) for duty in process.duties])._replace(viscosity=np.nan)
    valve, pipes = _hardware(process, Plate(cv=1.0), policy, silencer=False)
    cv = min(max(float(size(valve, flow, pipes, noise=False).cv.max()), 1e-6), 1e6)
    return Plate(cv=float(f"{cv:.3g}"), hole_diameter=policy.plate_hole)


def restrict(process: Process, plate: Plate, policy: Policy, *, silencer: bool) -> Restricted:
    """Work out the pressure between the valve and the restriction at every case."""
    valve, pipes = _hardware(process, plate, policy, silencer)
    duties, whole = process.duties, conditions_of(process.duties)
    highest = whole.p1 - _LEAST_VALVE_SHARE * (whole.p1 - whole.p2)
    # Density is taken in proportion to pressure: first from the inlet's state, then from the first answer's.
    for _ in range(2 if duties[0].gas else 1):
        flow = conditions_of(duties)

        def excess(pressure: Array, flow: Array = flow) -> Array:
            at = flow._replace(p1=pressure, gas_density=flow.gas_density * pressure / flow.p1)
            return (flow_at_travel(1.0, valve, at, pipes, settle=False) / flow.mass_flow) ** 2 - 1

        above = excess(highest)
        pressures = refine(excess, whole.p2, highest, np.full(above.shape, -1.0), np.maximum(above, 0))
        pressures = np.where(above < 0, highest, np.maximum(pressures, whole.p2 + 1e-3))[0].tolist()
        duties = tuple(duty.down_from(pressure) for duty, pressure in zip(process.duties, pressures, strict=True))

    flow = conditions_of(duties)
    sized = size(valve, flow, pipes, spectrum=True)
    onset = policy.kc_per_fl_squared * valve.fl**2 * (flow.p1 - flow.vapor_pressure)[0]
    allowed = float(process.service.noise_limit or policy.noise_limit) - HALF_POWER_DB
    known = [
        facts.Restriction(
            silencer=silencer,
            open_area=plate.cv / CV_PER_AREA / (math.pi / 4 * process.piping.outlet_bore**2),
            holes_stated=plate.hole_diameter is not None,
            attenuation=plate.attenuation,
            allowed=allowed if silencer else None,
        )
    ]
    for duty, drop, reached in zip(duties, onset.tolist(), above[0].tolist(), strict=True):
        cavitating = duty.gas is None and duty.drop > drop
        known.append(
            facts.RestrictionCase(case=duty.name, drop=duty.drop, cavitating=cavitating, passable=reached >= 0)
        )
    companions = Companions(
        (allowed,) * len(duties) if silencer else tuple(sized.noise[0].tolist()),
        tuple(np.nan_to_num(sized.sound_power[0]).tolist()),
        costs.plate_cost(process.piping.outlet, silencer=silencer),
    )
    upstream = tuple(duty.down_to(pressure) for duty, pressure in zip(process.duties, pressures, strict=True))
    return Restricted(replace(process, duties=upstream, system=None), tuple(known), companions, duties, sized, onset)


def restriction_part(
    restricted: Restricted, plate: Plate, policy: Policy, totals: list[float], attenuation: float | None
) -> Part:
    """`totals` is the whole arrangement's noise at each case; `attenuation` is given for a silencer alone."""
    hole, sized, duties = plate.hole_diameter or policy.plate_hole, restricted.sized, restricted.duties
    more = {
        "noise": totals,
        "kc": [policy.kc_per_fl_squared * (plate.fl or typical.PLATE_FL) ** 2] * len(duties),
        "cavitation_drop": restricted.cavitation_drop.tolist(),
        "cavitating": [fact["cavitating"] for fact in restricted.facts[1:]],
    }
    figures = {"cv": Show.CV(plate.cv), "hole": Show.LENGTH(hole)}
    unknown = np.full_like(sized.travel, np.nan)
    sized = sized._replace(travel=unknown)
    if attenuation is None:
        description = msg("drilled plate of Cv {cv}, with {hole} holes", **figures)
    else:
        description = msg(
            "vent silencer of {attenuation} dB, with a diffuser of Cv {cv} and {hole} holes",
            attenuation=attenuation,
            **figures,
        )
        sized = sized._replace(
            noise=unknown + restricted.companions.noise, velocity=unknown, mach=unknown, octaves=sized.octaves[..., :0]
        )
    return Part(
        role="plate" if attenuation is None else "silencer",
        description=description,
        rated_cv=plate.cv,
        cases=in_written_order(case_results(duties, sized, 0, more), restricted.process.case_order),
        hole_diameter_m=hole,
        attenuation_db=attenuation,
    )
