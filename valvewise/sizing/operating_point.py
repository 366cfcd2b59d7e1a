"""Where each valve works at each case: its Cv, travel, factors, velocity and noise."""

from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array, as_arrays, refine, shape_of, take, widen
from valvewise.sizing.capacity import (
    Trim,
    choked_drop,
    choked_ratio,
    expansion_factor,
    flow_per_cv,
    piping_factors,
    reducer_losses,
    turbulent_cv,
)
from valvewise.sizing.characteristics import on_curve, relative_cv, travel_for
from valvewise.sizing.gas_noise import gas_noise
from valvewise.sizing.inputs import Conditions, Curves, Pipes, Valves
from valvewise.sizing.liquid_noise import incipient_ratio, liquid_noise
from valvewise.sizing.spectrum import SILENT, Jet, Noise
from valvewise.sizing.stages import last_stage_gas_pressure, last_stage_share
from valvewise.sizing.viscous import TURBULENT_REYNOLDS, ViscousPoint, reynolds_factor, valve_reynolds, viscous_cv

# Long runs of points are worked in pieces whose spectra fit the processor's cache.
_CHUNK = 4096


class Sized(NamedTuple):
    """One value for each point. NaN stands for "does not apply" or "cannot be had"."""

    cv: Array  # needed from the valve as installed; NaN where no Cv in that body could pass the flow
    travel: Array  # 0 to 1; NaN above the rated Cv
    choked: Array
    choked_drop: Array  # Pa; the smaller of the two phases' limits
    fl: Array  # FL, xT and Fd at that travel
    xt: Array
    fd: Array
    fp: Array
    flp: Array
    xtp: Array
    y: Array
    reynolds: Array
    fr: Array
    laminar: Array
    velocity: Array  # m/s at the valve's outlet
    mach: Array
    noise: Array  # dBA, 1 m downstream and 1 m from the pipe
    internal_noise: Array  # dB, inside the pipe
    peak_frequency: Array  # Hz
    noise_regime: Array  # gas: 1 to 5; liquid: 0 turbulent, 1 cavitating
    sound_power: Array  # W, given to the stream
    octaves: Array  # dBA in the octave bands from 16 Hz to 16 kHz, on a last axis; only with `spectrum`


def size(
    valves: Valves,
    conditions: Conditions,
    pipes: Pipes,
    curves: Curves | None = None,
    *,
    rated_piping_factors: bool = False,
    noise: bool = True,
    spectrum: bool = False,
) -> Sized:
    """Size valves at operating points by IEC 60534-2-1, with noise by IEC 60534-8-3 and -8-4.

    Fp, FLP and xTP are taken at the operating Cv, or with `rated_piping_factors` at the rated Cv.
    """
    valves, flow, pipes = as_arrays(valves), as_arrays(conditions), as_arrays(pipes)
    shape = shape_of(valves, flow, pipes)
    if not shape:
        point = size(
            widen(valves),
            flow,
            pipes,
            curves,
            rated_piping_factors=rated_piping_factors,
            noise=noise,
            spectrum=spectrum,
        )
        return Sized(*(field[0] for field in point))
    kinds = np.ceil(flow.gas_fraction) + np.floor(flow.gas_fraction)
    options = (curves, rated_piping_factors, noise, spectrum)
    with np.errstate(all="ignore"):
        if kinds.min() == kinds.max() and (len(shape) > 1 or shape[0] <= _CHUNK):
            return _size_one_kind(valves, flow, pipes, shape, *options)
        return _size_in_pieces(valves, flow, pipes, np.broadcast_to(kinds, shape), options)


def _size_in_pieces(
    valves: Valves, flow: Conditions, pipes: Pipes, kinds: Array, options: tuple[Curves | None, bool, bool, bool]
) -> Sized:
    whole: list[Array] = []
    for kind in np.unique(kinds):
        chosen = kinds == kind
        places, records = np.flatnonzero(chosen), (take(valves, chosen), take(flow, chosen), take(pipes, chosen))
        for start in range(0, len(places), _CHUNK):
            piece = slice(start, start + _CHUNK)
            some = [type(record)(*(field[piece] if field.ndim else field for field in record)) for record in records]
            part = _size_one_kind(some[0], some[1], some[2], places[piece].shape, *options)  # type: ignore[arg-type]
            whole = whole or [np.empty((kinds.size, *field.shape[1:]), field.dtype) for field in part]
            for target, field in zip(whole, part, strict=True):
                target[places[piece]] = field
    return Sized(*(field.reshape(kinds.shape + field.shape[1:]) for field in whole))


def _trim(valves: Valves, pipes: Pipes, rated_piping_factors: bool) -> Trim:
    total, inlet = reducer_losses(valves.diameter, pipes)
    piping_cv = np.asarray(np.nan)
    if rated_piping_factors:
        # With an expander alone, Fp may not exist at the rated Cv; the operating Cv serves then.
        piping_cv = np.where(1 + total * valves.rated_cv**2 > 0.1, valves.rated_cv, np.nan)
    return Trim(valves.fl, valves.xt, total, inlet, piping_cv)


def _viscous_point(valves: Valves, flow: Conditions, fl: Array, fd: Array) -> ViscousPoint:
    viscosity = np.where(flow.gas_fraction == 0, flow.viscosity, np.nan)
    return ViscousPoint(flow.mass_flow / flow.liquid_density, viscosity, valves.diameter, valves.rated_cv, fl, fd)


def _open_fd(full: Array, cv: Array, valves: Valves) -> Array:
    """A drilled cage has Fd = 1/√(open holes), and the holes open in step with Cv."""
    return np.minimum(full / np.sqrt(np.minimum(cv / valves.rated_cv, 1)), 1)


def _size_one_kind(
    valves: Valves,
    flow: Conditions,
    pipes: Pipes,
    shape: tuple[int, ...],
    curves: Curves | None,
    rated_piping_factors: bool,
    with_noise: bool,
    spectrum: bool,
) -> Sized:
    trim, fd = _trim(valves, pipes, rated_piping_factors), valves.fd
    curved = np.broadcast_to(valves.curve >= 0, shape)
    point = None
    if curves is not None and curved.any():
        point = _point_on_curve(take(valves, curved), take(trim, curved), take(flow, curved), curves, curved.sum())
        fl, xt, fd = (
            _merged(fixed, curved, varied) for fixed, varied in zip((trim.fl, trim.xt, fd), point[2:], strict=True)
        )
        trim = trim._replace(fl=fl, xt=xt)

    share = flow.gas_fraction.flat[0]
    turbulent = cv = np.broadcast_to(turbulent_cv(trim, flow), shape)
    fd = np.where(valves.drilled, _open_fd(fd, turbulent, valves), fd)
    reynolds, fr, laminar = np.nan, 1.0, False
    if share == 0 and not np.isnan(flow.viscosity).all():
        viscous = _viscous_point(valves, flow, trim.fl, fd)
        cv = viscous_cv(turbulent, viscous)
        if point is not None and cv is not turbulent:
            # In laminar flow Cv·FR can fall as Cv rises, so one point's factors may allow a smaller Cv than the curve does.
            cv[curved] = np.where(
                point.travel > 0,
                point.cv,
                np.where(np.isnan(point.travel) & (cv[curved] <= point.cv), np.inf, cv[curved]),
            )
        reynolds = valve_reynolds(cv, viscous)
        if cv is not turbulent:
            fr, laminar = reynolds_factor(cv, viscous)
    impossible = np.isinf(cv)
    cv = np.where(impossible, np.nan, cv)
    travel = travel_for(cv, valves)
    if point is not None:
        travel[curved] = point.travel

    piping = piping_factors(np.where(impossible, np.nan, turbulent), trim)
    recovery = piping.flp / piping.fp
    limit, y = np.inf, np.nan
    if share < 1:
        limit = choked_drop(flow.p1, flow.vapor_pressure, flow.critical_pressure, recovery)
    if share > 0:
        limit = np.minimum(limit, choked_ratio(flow.k, piping.xtp) * flow.p1)
        y = expansion_factor(flow, piping.xtp)
        if flow.nozzle_weight.any():
            real = recovery**2 * flow.nozzle_exponent * flow.nozzle_drop
            limit = np.where(flow.nozzle_weight > 0, limit - flow.nozzle_weight * np.maximum(limit - real, 0), limit)
    flow = _with_outlet(flow)
    velocity = flow.mass_flow / (flow.outlet_density * np.pi / 4 * valves.outlet**2)
    mach = velocity / flow.outlet_sound_speed if share == 1 else np.nan
    noise = SILENT
    if with_noise and share in (0, 1):
        noise = _noise(valves, flow, pipes, Jet(cv, np.minimum(recovery, 1), fd, flow.p1), spectrum)
        if not flow.has_noise_method.all():
            known = flow.has_noise_method > 0
            octaves = np.where(known[..., None], noise.octaves, np.nan) if spectrum else noise.octaves
            noise = Noise(*(np.where(known, figure, np.nan) for figure in noise[:-1]), octaves)  # type: ignore[call-arg]
    fields = (
        cv, travel, flow.p1 - flow.p2 >= limit * (1 - 1e-12), limit, trim.fl, trim.xt, fd, *piping, y,
        reynolds, fr, laminar, velocity, mach, *noise[:-1],
    )  # fmt: skip
    octaves = np.broadcast_to(noise.octaves, (*shape, 11)) if spectrum else np.empty((*shape, 0))
    return Sized(*(_filled(field, shape) for field in fields), octaves)  # type: ignore[call-arg]


def _filled(field: Array, shape: tuple[int, ...]) -> Array:
    return field if np.shape(field) == shape else np.full(shape, field)


def _merged(fixed: Array, where: Array, varied: Array) -> Array:
    merged = np.full(where.shape, fixed, dtype=float)
    merged[where] = varied
    return merged


def _with_outlet(flow: Conditions) -> Conditions:
    share = flow.gas_fraction
    gas = np.where(share > 0, share * flow.p1 / (flow.gas_density * flow.p2), 0)
    liquid = np.where(share < 1, (1 - share) / flow.liquid_density, 0)
    sound = np.where(np.isnan(flow.gas_sound_speed), np.sqrt(flow.k * flow.p1 / flow.gas_density), flow.gas_sound_speed)
    return flow._replace(
        gas_sound_speed=sound,
        outlet_density=np.where(np.isnan(flow.outlet_density), 1 / (gas + liquid), flow.outlet_density),
        outlet_sound_speed=np.where(np.isnan(flow.outlet_sound_speed), sound, flow.outlet_sound_speed),
    )


def _passed(point: Curves, valves: Valves, trim: Trim, flow: Conditions) -> Array:
    """The mass flow through an opening, with FR taken at the flow in `flow`."""
    trim = trim._replace(fl=point.fl, xt=point.xt)
    cv = point.cv
    if not np.isnan(flow.viscosity).all():
        fd = np.where(valves.drilled, _open_fd(point.fd, cv, valves), point.fd)
        viscous = _viscous_point(valves, flow, point.fl, fd)
        slow = (valve_reynolds(cv, viscous) < TURBULENT_REYNOLDS) & (cv > 0)
        if slow.any():
            cv = np.where(slow, cv * reynolds_factor(cv, viscous)[0], cv)
    return cv * flow_per_cv(cv, trim, flow)


def _point_on_curve(valves: Valves, trim: Trim, flow: Conditions, curves: Curves, count: int) -> Curves:
    """Solve for travel where the factors vary with it: capacity at the curve's points, bracket, refine."""
    rows, every = np.full(count, valves.curve, dtype=int), np.arange(count)
    points = Curves(*(values[rows] for values in curves))
    excess = _passed(points, widen(valves), widen(trim), widen(flow)) / flow.mass_flow[..., None] - 1
    enough = excess >= -1e-9
    reached = enough.any(axis=1)
    upper = np.where(reached, enough.argmax(axis=1), excess.shape[1] - 1)
    lower = np.where(reached, np.maximum(upper - 1, 0), upper)
    start = np.array([values[every, lower] for values in points])
    rise = np.array([values[every, upper] for values in points]) - start

    def excess_at(part: Array) -> Array:
        return _passed(Curves(*(start + rise * part)), valves, trim, flow) / flow.mass_flow - 1

    part = refine(excess_at, np.zeros(count), np.ones(count), excess[every, lower], excess[every, upper])
    point = Curves(*(start + rise * part))
    return point._replace(travel=np.where(reached, point.travel, np.nan))


def _noise(valves: Valves, flow: Conditions, pipes: Pipes, jet: Jet, spectrum: bool) -> Noise:
    """A multistage trim is as loud as its last stage."""
    jet = _last_jet(valves, flow, jet)
    return (gas_noise if flow.gas_fraction.flat[0] == 1 else liquid_noise)(jet, valves, flow, pipes, spectrum=spectrum)


def liquid_noise_band(
    valves: Valves, flow: Conditions, pipes: Pipes, sized: Sized, spread: float
) -> tuple[Array, Array]:
    """The lowest and highest noise of a sized liquid, in dBA, where xFz may lie `spread` either side of its estimate.

    A stated xFz does not vary, and an estimate falls to no less than its half.
    """
    valves, flow, pipes = as_arrays(valves), as_arrays(flow), as_arrays(pipes)
    with np.errstate(all="ignore"):
        jet = _last_jet(valves, flow, Jet(sized.cv, np.minimum(sized.flp / sized.fp, 1), sized.fd, flow.p1))
        estimate, spreads = incipient_ratio(jet, valves), np.where(np.isnan(valves.xfz), spread, 0.0)
        early, late = (
            np.where(flow.gas_fraction == 0, liquid_noise(jet, valves._replace(xfz=xfz), flow, pipes).level, np.nan)
            for xfz in (np.maximum(estimate - spreads, estimate / 2), estimate + spreads)
        )
    return np.fmin(sized.noise, np.fmin(early, late)), np.fmax(sized.noise, np.fmax(early, late))


def _last_jet(valves: Valves, flow: Conditions, jet: Jet) -> Jet:
    gas, staged = flow.gas_fraction.flat[0] == 1, (valves.stages > 1) & ~(jet.cv > valves.staged_cv)
    if staged.any():
        if gas:
            ratio = valves.rated_cv / valves.last_stage_cv
            pressure = last_stage_gas_pressure(flow.p1, flow.p2, ratio)
        else:
            stated = np.minimum((valves.rated_cv / valves.last_stage_cv) ** 2, 1)
            share = np.where(np.isnan(stated), last_stage_share(valves.stages), stated)
            ratio, pressure = np.sqrt(share), flow.p2 + share * (flow.p1 - flow.p2)
        last = Jet(jet.cv / ratio, valves.last_stage_fl, _open_fd(valves.last_stage_fd, jet.cv, valves), pressure)
        jet = Jet(*(np.where(staged, ours, whole) for ours, whole in zip(last, jet, strict=True)))
    return jet


def opening_at(travel: Array, valves: Valves, curves: Curves | None = None) -> Curves:
    """Cv, FL, xT and Fd at a travel from 0 to 1."""
    valves, travel = as_arrays(valves), np.asarray(travel, dtype=float)
    point = Curves(travel, valves.rated_cv * relative_cv(travel, valves), valves.fl, valves.xt, valves.fd)
    curved = np.broadcast_to(valves.curve >= 0, shape_of(point, valves))
    if curves is None or not curved.any():
        return point
    rows, travels = (np.broadcast_to(values, curved.shape)[curved] for values in (valves.curve, travel))
    with np.errstate(all="ignore"):
        varied = on_curve(travels, rows.astype(int), curves)
    return Curves(*(_merged(fixed, curved, values) for fixed, values in zip(point, varied, strict=True)))


def flow_at_travel(
    travel: Array,
    valves: Valves,
    conditions: Conditions,
    pipes: Pipes,
    curves: Curves | None = None,
    *,
    rated_piping_factors: bool = False,
    settle: bool = True,
) -> Array:
    """The mass flow that valves pass at a travel from 0 to 1, between the pressures of `conditions`, in kg/s.

    A viscous liquid's flow bears on its own Reynolds number. Without `settle`, that number is taken at the flow
    in `conditions`, which is enough to tell whether the valve passes more or less than that flow.
    """
    valves, flow, pipes = as_arrays(valves), as_arrays(conditions), as_arrays(pipes)
    point = opening_at(travel, valves, curves)
    with np.errstate(all="ignore"):
        trim = _trim(valves, pipes, rated_piping_factors)
        if not settle:
            return _passed(point, valves, trim, flow)
        passed = _passed(point, valves, trim, flow._replace(viscosity=np.asarray(np.nan)))
        # FR grows no faster than √flow, so substitution from the turbulent flow converges.
        for _ in range(200):
            passed, previous = _passed(point, valves, trim, flow._replace(mass_flow=passed)), passed
            if np.allclose(passed, previous, rtol=1e-10, atol=0, equal_nan=True):
                break
    return passed
