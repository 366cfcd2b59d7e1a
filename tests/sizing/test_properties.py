"""Properties of the equations on seeded random points, and their agreement with the fluids library."""

import numpy as np
import pytest
from fluids import control_valve as peer

from valvewise.sizing import Conditions, Curves, Pipes, Valves, flow_at_travel, size

COUNT = 600
KV = 0.86498
R = 8314.462618


def points(share, seed=1, *, line_size=False, viscous=False):
    rng = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), COUNT))

    d = rng.choice([1, 2, 3, 4, 6, 8, 12], COUNT) * 0.0254
    inlet, outlet = (d if line_size else d * rng.choice([1, 1.33, 1.5, 2], COUNT) for _ in range(2))
    fl = rng.uniform(0.55, 0.97, COUNT)
    valves = Valves(
        d, between(8, 28) * (d / 0.0254) ** 2, fl, 0.84 * fl**2, rng.uniform(0.2, 1, COUNT), rng.integers(0, 3, COUNT)
    )
    p1 = between(2e5, 1e7)
    molar_mass, temperature = between(4, 60), between(280, 600)
    flow = Conditions(
        1.0, p1, p1 * rng.uniform(0.04, 0.98, COUNT), share, between(500, 1300), p1 * between(1e-3, 0.5), 2.2e7,
        between(1e-6, 3e-3) if viscous else np.nan, between(700, 1500),
        p1 * molar_mass / (R * temperature), rng.uniform(1.1, 1.6, COUNT),
    )  # fmt: skip
    pipes = Pipes(inlet, outlet, between(0.003, 0.012))
    travel = rng.uniform(0.1, 0.95, COUNT)
    return valves, flow._replace(mass_flow=flow_at_travel(travel, valves, flow, pipes)), pipes, travel


PHASES = pytest.mark.parametrize("share", [0.0, 1.0, 0.05], ids=["liquid", "gas", "two-phase"])


@PHASES
def test_cv_rises_with_flow(share):
    valves, flow, pipes, _ = points(share)
    less = size(valves, flow._replace(mass_flow=flow.mass_flow * 0.97), pipes)
    assert (less.cv < size(valves, flow, pipes).cv).all()


@pytest.mark.parametrize("share", [0.0, 1.0])
def test_choked_cv_ignores_p2(share):
    valves, flow, pipes, _ = points(share)
    sized, lower = size(valves, flow, pipes), size(valves, flow._replace(p2=flow.p2 / 2), pipes)
    assert 100 < sized.choked.sum() < COUNT - 100
    assert lower.cv[sized.choked] == pytest.approx(sized.cv[sized.choked], rel=1e-9)
    assert (lower.cv[~sized.choked] < sized.cv[~sized.choked]).all()


@PHASES
@pytest.mark.parametrize("rated", [False, True])
def test_sizing_then_solving_for_flow_returns_the_flow(share, rated):
    valves, flow, pipes, _ = points(share)
    flow = flow._replace(mass_flow=flow.mass_flow * 0.6)
    travel = size(valves, flow, pipes, rated_piping_factors=rated).travel
    inside = travel > 0
    passed = flow_at_travel(travel, valves, flow, pipes, rated_piping_factors=rated)
    assert inside.sum() > 0.9 * COUNT
    assert passed[inside] == pytest.approx(flow.mass_flow[inside], rel=1e-6)


def test_viscous_sizing_returns_the_flow():
    valves, flow, pipes, _ = points(0.0, viscous=True)
    sized = size(valves, flow, pipes)
    inside = sized.travel > 0
    assert (sized.fr < 0.9).sum() > 50
    passed = flow_at_travel(sized.travel, valves, flow, pipes, settle=False)
    assert passed[inside] == pytest.approx(flow.mass_flow[inside], rel=1e-6)


@PHASES
def test_factors_that_vary_with_travel_are_taken_where_the_valve_works(share):
    valves, flow, pipes, travel = points(share)
    steps = np.tile(np.linspace(0, 1, 6), (COUNT, 1))
    fl = 0.95 - 0.4 * steps
    curves = Curves(steps, valves.rated_cv[:, None] * steps**2, fl, 0.84 * fl**2, 0 * steps + 0.6)
    valves = valves._replace(curve=np.arange(COUNT))
    flow = flow._replace(mass_flow=flow_at_travel(travel * 0.8, valves, flow, pipes, curves))
    sized = size(valves, flow, pipes, curves)
    assert sized.travel == pytest.approx(travel * 0.8, abs=1e-6)
    assert sized.fl == pytest.approx(0.95 - 0.4 * travel * 0.8, abs=1e-6)


def test_a_mixed_batch_equals_its_phases_alone():
    valves, flow, pipes, _ = points(1.0)
    share = np.tile([0.0, 1.0, 0.2], COUNT // 3)
    mixed = size(valves, flow._replace(gas_fraction=share), pipes)
    for kind in (0.0, 1.0, 0.2):
        alone = size(valves, flow._replace(gas_fraction=kind), pipes)
        np.testing.assert_allclose(mixed.cv[share == kind], alone.cv[share == kind], rtol=1e-12)
        np.testing.assert_allclose(mixed.noise[share == kind], alone.noise[share == kind], rtol=1e-12)


@pytest.mark.parametrize("rated_cv", [163, 30], ids=["full trim", "reduced trim"])
def test_cv_is_continuous_from_1_to_10000_cst(rated_cv):
    viscosity = np.geomspace(1e-6, 1e-2, 2000)
    flow = Conditions(1.8, 1.31e5, 1.034e5, liquid_density=948, viscosity=viscosity)
    cv = size(Valves(0.0508, rated_cv, 0.6, 0.3, 0.98), flow, Pipes(0.0508, 0.0508, 0.004)).cv
    steps = np.diff(np.log(cv))
    assert steps.min() >= 0
    assert steps.max() < 0.01
    assert cv[-1] > 1.3 * cv[0]


def test_liquids_agree_with_fluids():
    valves, flow, pipes, _ = points(0.0, line_size=True)
    sized = size(valves, flow, pipes)
    compared = 0
    for i in range(COUNT):
        rho, pv, p1, p2, mass = (
            field[i] for field in (flow.liquid_density, flow.vapor_pressure, flow.p1, flow.p2, flow.mass_flow)
        )
        kv = peer.size_control_valve_l(rho, pv, 2.2e7, 1e-9, p1, p2, mass / rho, FL=valves.fl[i])
        assert sized.cv[i] * KV == pytest.approx(kv, rel=0.005)
        if p2 > pv:
            d = valves.diameter[i]
            level = peer.control_valve_noise_l_2015(
                mass, p1, p2, pv, rho, flow.liquid_sound_speed[i], kv, d, d, valves.fl[i], valves.fd[i], pipes.wall[i]
            )
            assert sized.noise[i] == pytest.approx(level, abs=0.5)
            compared += 1
    assert compared > 400


def test_gases_agree_with_fluids():
    valves, flow, pipes, _ = points(1.0, line_size=True)
    flow = flow._replace(mass_flow=flow.mass_flow * 0.3)
    sized = size(valves, flow, pipes)
    regimes = set()
    for i in range(COUNT):
        rho, k, p1, p2, mass = (field[i] for field in (flow.gas_density, flow.k, flow.p1, flow.p2, flow.mass_flow))
        molar_mass = rho * R * 400 / p1
        normal_flow = mass / molar_mass * R * 273.15 / 101325
        kv = peer.size_control_valve_g(400, molar_mass, 1e-9, k, 1, p1, p2, normal_flow, xT=valves.xt[i])
        assert sized.cv[i] * KV == pytest.approx(kv, rel=0.005)
        if sized.mach[i] < 0.3:  # above it the standard adds outlet noise, which the peer takes otherwise
            d = valves.diameter[i]
            level = peer.control_valve_noise_g_2011(
                mass,
                p1,
                p2,
                400,
                rho,
                k,
                molar_mass,
                kv,
                d,
                d,
                pipes.wall[i],
                valves.fd[i],
                valves.fl[i],
                An=-4.2,
                Stp=0.19,
            )
            assert sized.noise[i] == pytest.approx(level, abs=0.5)
            regimes.add(sized.noise_regime[i])
    assert regimes >= {1, 2, 3, 4}
