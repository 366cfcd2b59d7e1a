"""Turbulent flow through a valve and its reducers (IEC 60534-2-1): the flow of a Cv, and the Cv of a flow."""

from typing import NamedTuple

import numpy as np

from valvewise.sizing.arrays import Array, refine, some
from valvewise.sizing.inputs import Conditions, Pipes

N6 = 0.86498 / 3600 * (999.1 / 1e5) ** 0.5  # kg/s for Cv 1, with Pa and kg/m³
N2 = 0.00214e12  # Cv², with m⁴
N5 = 0.00241e12
_SMALLEST_RADICAND = 1e-6


class Trim(NamedTuple):
    """A valve's factors at one opening, with its reducers."""

    fl: Array
    xt: Array
    total_loss: Array  # ΣK / (N2·d⁴)
    inlet_loss: Array  # (K1 + KB1) / (N2·d⁴)
    piping_cv: Array = None  # the Cv at which the piping factors are taken; None or NaN: the operating Cv


class PipingFactors(NamedTuple):
    fp: Array
    flp: Array
    xtp: Array


def reducer_losses(diameter: Array, pipes: Pipes) -> tuple[Array, Array]:
    """ΣK and the inlet's K of short concentric reducers, each over N2·d⁴."""
    inlet = np.where(pipes.inlet_reducer, np.minimum(diameter / pipes.inlet_bore, 1) ** 2, 1.0)
    outlet = np.where(pipes.outlet_reducer, np.minimum(diameter / pipes.outlet_bore, 1) ** 2, 1.0)
    before = 0.5 * (1 - inlet) ** 2 + (1 - inlet**2)
    after = (1 - outlet) ** 2 - (1 - outlet**2)
    scale = N2 * diameter**4
    return (before + after) / scale, before / scale


def piping_factors(cv: Array, trim: Trim) -> PipingFactors:
    """Fp, FLP and xTP. An expander alone leaves Fp undefined at a very large Cv; choking governs there."""
    square = np.square(cv if trim.piping_cv is None else np.where(np.isnan(trim.piping_cv), cv, trim.piping_cv))
    radicand = np.maximum(1 + trim.total_loss * square, _SMALLEST_RADICAND)
    inlet = trim.inlet_loss * square
    return PipingFactors(
        1 / np.sqrt(radicand),
        trim.fl / np.sqrt(1 + trim.fl**2 * inlet),
        trim.xt * radicand / (1 + trim.xt * N2 / N5 * inlet),
    )


def critical_pressure_ratio(pv: Array, pc: Array) -> Array:
    """FF, the liquid critical pressure ratio factor."""
    return 0.96 - 0.28 * np.sqrt(pv / pc)


def choked_drop(p1: Array, pv: Array, pc: Array, fl: Array) -> Array:
    """Largest pressure drop that still raises a liquid's flow, in Pa. With reducers, pass FLP / Fp as `fl`."""
    return fl**2 * (p1 - critical_pressure_ratio(pv, pc) * pv)


def choked_ratio(k: Array, xt: Array) -> Array:
    """Largest Δp / p1 that still raises a gas's flow. With reducers, pass xTP as `xt`."""
    return k / 1.4 * xt


def expansion_factor(flow: Conditions, xt: Array) -> Array:
    """Y, which falls to 2/3 when the flow chokes."""
    return 1 - np.minimum((1 - flow.p2 / flow.p1) / choked_ratio(flow.k, xt), 1) / 3


def _liquid_flow_per_cv(flow: Conditions, piping: PipingFactors) -> Array:
    limit = choked_drop(flow.p1, flow.vapor_pressure, flow.critical_pressure, piping.flp / piping.fp)
    return N6 * piping.fp * np.sqrt(np.minimum(flow.p1 - flow.p2, limit) * flow.liquid_density)


def _gas_flow_per_cv(flow: Conditions, piping: PipingFactors) -> Array:
    drop = np.minimum(flow.p1 - flow.p2, choked_ratio(flow.k, piping.xtp) * flow.p1)
    return N6 * piping.fp * expansion_factor(flow, piping.xtp) * np.sqrt(drop * flow.gas_density)


def nozzle_drop(flow: Conditions, recovery: Array) -> Array:
    """The drop that a liquid of the inlet's density would need for the flux of a real fluid, in Pa.

    The vena contracta lies Δp/FL² below p1. The flux rises with that as a liquid's at first, and levels off to choke.
    """
    throat = (flow.p1 - flow.p2) / (recovery**2 * flow.nozzle_exponent * flow.nozzle_drop)
    return recovery**2 * flow.nozzle_drop * (1 - (1 - np.minimum(throat, 1)) ** flow.nozzle_exponent)


def flow_per_cv(piping: PipingFactors, flow: Conditions) -> Array:
    """Mass flow for each unit of Cv, in kg/s.

    A dense fluid passes the smaller of the standard's flow and its own nozzle's. A liquid and the gas that it releases
    each need their Cv, and these add up.
    """
    passed = _standard_flow_per_cv(flow, piping)
    if some(flow.nozzle_weight):
        density = np.where(flow.gas_fraction == 1, flow.gas_density, flow.liquid_density)
        real = N6 * piping.fp * np.sqrt(density * nozzle_drop(flow, piping.flp / piping.fp))
        passed = passed - flow.nozzle_weight * np.fmax(passed - real, 0)
    if some(flow.released):
        gas = np.where(flow.released > 0, flow.released / _gas_flow_per_cv(flow, piping), 0)
        passed = 1 / ((1 - flow.released) / passed + gas)
    return passed


def _standard_flow_per_cv(flow: Conditions, piping: PipingFactors) -> Array:
    """Two phases combine by the homogeneous method."""
    share = flow.gas_fraction
    if not some(share):
        return _liquid_flow_per_cv(flow, piping)
    gas = _gas_flow_per_cv(flow, piping)
    if not some(share != 1):
        return gas
    liquid = _liquid_flow_per_cv(flow, piping)
    return 1 / np.sqrt(np.where(share < 1, (1 - share) / liquid**2, 0) + np.where(share > 0, share / gas**2, 0))


def _with_losses(bare: Array, loss: Array) -> Array:
    """Solve C / √(1 + loss·C²) = bare. Infinite where the fittings alone would take the whole drop."""
    radicand = 1 - loss * bare**2
    return np.where(radicand > 0, bare / np.sqrt(radicand), np.inf)


def liquid_cv(trim: Trim, flow: Conditions) -> Array:
    """The Cv that a liquid needs, with the piping factors at that Cv; the larger of unchoked and choked."""
    bare = flow.mass_flow / (N6 * np.sqrt(flow.liquid_density))
    limit = choked_drop(flow.p1, flow.vapor_pressure, flow.critical_pressure, trim.fl)
    return np.maximum(
        _with_losses(bare / np.sqrt(flow.p1 - flow.p2), trim.total_loss),
        _with_losses(bare / np.sqrt(limit), trim.fl**2 * trim.inlet_loss),
    )


def gas_cv(trim: Trim, flow: Conditions) -> Array:
    """The Cv that a gas needs, with the piping factors at that Cv.

    With u = Fp·Cv, xTP = xT / (1 + e·u²), so choked flow is closed-form and unchoked flow is a cubic in u.
    """
    x, limit = 1 - flow.p2 / flow.p1, choked_ratio(flow.k, trim.xt)
    bare = flow.mass_flow / (N6 * np.sqrt(flow.p1 * flow.gas_density))
    inlet = trim.xt * N2 / N5 * trim.inlet_loss
    e = inlet - trim.total_loss
    at_limit = 1.5 * bare / np.sqrt(limit)
    u = _with_losses(at_limit, e)
    choked = np.isinf(u) | (x * (1 + e * u**2) >= limit)
    # The choked u lies below the root, on the rising part of the cubic, so Newton's method is safe from there.
    s, target = x / (3 * limit), bare / np.sqrt(x)
    for _ in range(6):
        bend = s * e * u**2
        u = u - (u * (1 - s - bend) - target) / (1 - s - 3 * bend)
    return np.where(choked, _with_losses(at_limit, inlet), _with_losses(u, trim.total_loss))


def two_phase_cv(trim: Trim, flow: Conditions) -> Array:
    """The Cv that a mixture needs. It lies between those that its whole mass would need as liquid and as gas."""
    ends = liquid_cv(trim, flow), gas_cv(trim, flow)
    low = np.minimum(*ends) * 0.999
    return _cv_between(low, np.minimum(np.maximum(*ends) * 1.001, low * 1e4), trim, flow)


def _cv_between(low: Array, high: Array, trim: Trim, flow: Conditions) -> Array:
    def excess(log_cv: Array) -> Array:
        cv = np.exp(log_cv)
        return np.log(cv * flow_per_cv(piping_factors(cv, trim), flow) / flow.mass_flow)

    above = excess(np.log(high))
    root = refine(excess, np.log(low), np.log(high), excess(np.log(low)), np.maximum(above, 0))
    return np.where(above >= 0, np.exp(root), np.inf)


def turbulent_cv(trim: Trim, flow: Conditions) -> Array:
    """The Cv that points of one kind (liquid, gas or two-phase) need; infinite where no Cv would pass the flow."""
    share = flow.gas_fraction.flat[0]
    cv = (liquid_cv if share == 0 else gas_cv if share == 1 else two_phase_cv)(trim, flow)
    beyond = (flow.nozzle_weight > 0) | (flow.released > 0)
    if some(beyond):
        cv = np.where(beyond & np.isfinite(cv), _cv_between(cv / 2, cv * 100, trim, flow), cv)
    if trim.piping_cv is None:
        return cv
    return np.where(np.isnan(trim.piping_cv), cv, flow.mass_flow / flow_per_cv(piping_factors(cv, trim), flow))
