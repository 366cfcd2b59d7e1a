"""Where each valve works at each case: its Cv, travel, factors, velocity and noise."""

from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array, Record, along_last, as_arrays, shape_of, some, take, turned, widen
from valvewise.sizing.capacity import (
    choked_drop,
    choked_ratio,
    expansion_factor,
    piping_factors,
    turbulent_cv,
)
from valvewise.sizing.characteristics import travel_for
from valvewise.sizing.gas_noise import gas_noise
from valvewise.sizing.inputs import Conditions, Curves, Pipes, Valves
from valvewise.sizing.liquid_noise import incipient_ratio, liquid_noise
from valvewise.sizing.openings import is_viscous, open_fd, point_on_curve, trim_of, viscous_point
from valvewise.sizing.spectrum import SILENT, Jet, Noise
from valvewise.sizing.stages import last_stage_gas_pressure, last_stage_share
from valvewise.sizing.viscous import reynolds_factor, valve_reynolds, viscous_cv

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
        if not some(kinds != kinds.flat[0]) and (len(shape) > 1 or shape[0] <= _CHUNK):
            if valves.curve.size == (valves.curve.shape or (1,))[-1] and (len(shape) != 2 or shape[0] <= shape[1]):
                return _size_one_kind(valves, flow, pipes, shape, *options)
            if len(shape) == 2 and valves.curve.shape[-1:] in ((), (1,)):
                # NumPy is several times as fast along a long last axis, so the valves are put there.
                sized = _size_one_kind(turned(valves), turned(flow), turned(pipes), shape[::-1], *options)
                return Sized(*(field.swapaxes(0, 1) for field in sized))
        return _size_in_pieces(valves, flow, pipes, np.broadcast_to(kinds, shape), options)


def _size_in_pieces(
    valves: Valves, flow: Conditions, pipes: Pipes, kinds: Array, options: tuple[Curves | None, bool, bool, bool]
) -> Sized:
    whole: list[Array] = []
    for kind in np.unique(kinds):
        chosen = kinds == kind
        places = np.flatnonzero(chosen)
        its_valves, its_flow, its_pipes = take(valves, chosen), take(flow, chosen), take(pipes, chosen)
        for start in range(0, len(places), _CHUNK):
            piece = slice(start, start + _CHUNK)
            these = _piece_of(its_valves, piece), _piece_of(its_flow, piece), _piece_of(its_pipes, piece)
            part = _size_one_kind(these[0], these[1], these[2], places[piece].shape, *options)
            whole = whole or [np.empty((kinds.size, *field.shape[1:]), field.dtype) for field in part]
            for target, field in zip(whole, part, strict=True):
                target[places[piece]] = field
    return Sized(*(field.reshape(kinds.shape + field.shape[1:]) for field in whole))


def _piece_of(record: Record, piece: slice) -> Record:
    return type(record)(*(field[piece] if field.ndim else field for field in record))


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
    trim, fd = trim_of(valves, pipes, rated_piping_factors), valves.fd
    point = None
    if curves is not None and some(valves.curve >= 0):
        index = np.flatnonzero(np.full(shape[-1], valves.curve.reshape(-1)) >= 0)
        records = (along_last(valves, index), along_last(trim, index), along_last(flow, index))
        point, curved = point_on_curve(*records, curves, (*shape[:-1], len(index))), (..., index)
        fl, xt, fd = (np.full(shape, fixed, dtype=float) for fixed in (trim.fl, trim.xt, fd))
        fl[curved], xt[curved], fd[curved] = point[2:]
        trim = trim._replace(fl=fl, xt=xt)

    share = flow.gas_fraction.flat[0]
    turbulent = cv = _filled(turbulent_cv(trim, flow), shape)
    fd = np.where(valves.drilled, open_fd(fd, turbulent, valves), fd)
    reynolds, fr, laminar = np.nan, 1.0, False
    if share == 0 and is_viscous(flow):
        viscous = viscous_point(valves, flow, trim.fl, fd)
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
            fr, laminar = reynolds_factor(cv, viscous, reynolds)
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
        if some(flow.nozzle_weight):
            real = recovery**2 * flow.nozzle_exponent * flow.nozzle_drop
            limit = np.where(flow.nozzle_weight > 0, limit - flow.nozzle_weight * np.maximum(limit - real, 0), limit)
    flow = _with_outlet(flow)
    velocity = flow.mass_flow / (flow.outlet_density * np.pi / 4 * valves.outlet**2)
    mach = velocity / flow.outlet_sound_speed if share == 1 else np.nan
    noise = SILENT
    if with_noise and share in (0, 1):
        noise = _noise(valves, flow, pipes, Jet(cv, np.minimum(recovery, 1), fd, flow.p1), spectrum)
    fields = (
        cv, travel, flow.p1 - flow.p2 >= limit * (1 - 1e-12), limit, trim.fl, trim.xt, fd, *piping, y,
        reynolds, fr, laminar, velocity, mach, *noise[:-1],
    )  # fmt: skip
    octaves = np.broadcast_to(noise.octaves, (*shape, 11)) if spectrum else np.empty((*shape, 0))
    return Sized(*(_filled(field, shape) for field in fields), octaves)  # type: ignore[call-arg]


def _filled(field: Array, shape: tuple[int, ...]) -> Array:
    return field if type(field) is np.ndarray and field.shape == shape else np.full(shape, field)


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


def _noise(valves: Valves, flow: Conditions, pipes: Pipes, jet: Jet, spectrum: bool) -> Noise:
    """A multistage trim is as loud as its last stage."""
    jet = _last_jet(valves, flow, jet)
    noise = (gas_noise if flow.gas_fraction.flat[0] == 1 else liquid_noise)(jet, valves, flow, pipes, spectrum=spectrum)
    if not some(flow.has_noise_method == 0):
        return noise
    known = flow.has_noise_method > 0
    octaves = np.where(known[..., None], noise.octaves, np.nan) if spectrum else noise.octaves
    return Noise(*(np.where(known, figure, np.nan) for figure in noise[:-1]), octaves)  # type: ignore[call-arg]


def _jet_of(sized: Sized, flow: Conditions) -> Jet:
    return Jet(sized.cv, np.minimum(sized.flp / sized.fp, 1), sized.fd, flow.p1)


def with_octaves(valves: Valves, flow: Conditions, pipes: Pipes, sized: Sized) -> Sized:
    """What `size` would have given with `spectrum`, for points that are all of one kind."""
    valves, flow, pipes = as_arrays(valves), as_arrays(flow), as_arrays(pipes)
    octaves = np.nan
    if flow.gas_fraction.flat[0] in (0, 1):
        with np.errstate(all="ignore"):
            octaves = _noise(valves, _with_outlet(flow), pipes, _jet_of(sized, flow), True).octaves
    return sized._replace(octaves=_filled(octaves, (*sized.cv.shape, 11)))


def liquid_noise_band(
    valves: Valves, flow: Conditions, pipes: Pipes, sized: Sized, spread: float
) -> tuple[Array, Array]:
    """The lowest and highest noise of a sized liquid, in dBA, where xFz may lie `spread` either side of its estimate.

    A stated xFz does not vary, and an estimate falls to no less than its half.
    """
    valves, flow, pipes = as_arrays(valves), as_arrays(flow), as_arrays(pipes)
    with np.errstate(all="ignore"):
        jet = _last_jet(valves, flow, _jet_of(sized, flow))
        estimate, spreads = incipient_ratio(jet, valves), np.where(np.isnan(valves.xfz), spread, 0.0)
        either = valves._replace(xfz=np.array([np.maximum(estimate - spreads, estimate / 2), estimate + spreads]))
        early, late = np.where(flow.gas_fraction == 0, liquid_noise(jet, either, flow, pipes).level, np.nan)
    return np.fmin(sized.noise, np.fmin(early, late)), np.fmax(sized.noise, np.fmax(early, late))


def _last_jet(valves: Valves, flow: Conditions, jet: Jet) -> Jet:
    gas, staged = flow.gas_fraction.flat[0] == 1, (valves.stages > 1) & ~(jet.cv > valves.staged_cv)
    if some(staged):
        if gas:
            ratio = valves.rated_cv / valves.last_stage_cv
            pressure = last_stage_gas_pressure(flow.p1, flow.p2, ratio)
        else:
            stated = np.minimum((valves.rated_cv / valves.last_stage_cv) ** 2, 1)
            share = np.where(np.isnan(stated), last_stage_share(valves.stages), stated)
            ratio, pressure = np.sqrt(share), flow.p2 + share * (flow.p1 - flow.p2)
        last = Jet(jet.cv / ratio, valves.last_stage_fl, open_fd(valves.last_stage_fd, jet.cv, valves), pressure)
        jet = Jet(*(np.where(staged, ours, whole) for ours, whole in zip(last, jet, strict=True)))
    return jet
