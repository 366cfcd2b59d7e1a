"""The worked examples of IEC 60534-8-3:2010 and -8-4, as printed (known at second hand)."""

import numpy as np
import pytest

from valvewise.sizing import Conditions, Pipes, Valves, size
from valvewise.sizing.gas_noise import gas_noise
from valvewise.sizing.liquid_noise import liquid_noise
from valvewise.sizing.spectrum import A_WEIGHTS, BANDS, Jet, combined
from valvewise.sizing.stages import CV_PER_AREA, last_stage_gas_pressure


def arrays(record):
    return type(record)(*(np.atleast_1d(np.asarray(field, dtype=float)) for field in record))


def predict(method, *records):
    with np.errstate(all="ignore"):
        return method(*map(arrays, records), spectrum=True)


def example_gas(mass_flow, p2, cv, bore):
    flow = Conditions(
        mass_flow, 10e5, p2, 1, gas_density=5.3, k=1.22, gas_sound_speed=(1.22 * 8314 * 450 / 19.8) ** 0.5
    )
    valve = Valves(0.1, 195, a_eta_gas=-3.8, st_p=0.2)
    return predict(gas_noise, Jet(cv, 0.805, 0.296, 10e5), valve, flow, Pipes(bore, bore, 0.008))


@pytest.mark.parametrize(
    ("mass_flow", "p2", "cv", "bore", "regime", "printed"),
    [(2.22, 7.2e5, 90, 0.2031, 1, 92), (2.59, 4.8e5, 90, 0.2031, 3, 98), (0.89, 0.5e5, 30, 0.150, 5, 94)],
)
def test_gas_examples_1_3_and_6(mass_flow, p2, cv, bore, regime, printed):
    noise = example_gas(mass_flow, p2, cv, bore)
    assert noise.regime == regime
    assert noise.level == pytest.approx(printed, abs=1)


def test_octaves_add_up_to_the_level():
    noise = example_gas(2.22, 7.2e5, 90, 0.2031)
    assert combined(*noise.octaves[0]) == pytest.approx(noise.level[0])


def test_gas_example_7_is_judged_at_its_last_stage():
    last_cv = CV_PER_AREA * 6440e-6
    assert last_cv == pytest.approx(315, abs=0.5)
    pressure = last_stage_gas_pressure(70e5, 14e5, 81.5 / last_cv)
    assert pressure == pytest.approx(21.0e5, rel=0.003)
    flow = Conditions(23.1, 70e5, 14e5, 1, gas_density=55.3, k=1.31, gas_sound_speed=(1.31 * 8314 * 290 / 19) ** 0.5)
    valve = Valves(0.2, 81.5, a_eta_gas=-4.8, st_p=0.1)
    noise = predict(gas_noise, Jet(last_cv, 0.98, 0.028, pressure), valve, flow, Pipes(0.2, 0.2, 0.008))
    assert noise.peak_frequency == pytest.approx(14381, rel=0.018)  # Fd is printed to two digits
    assert noise.level == pytest.approx(89, abs=1)


@pytest.mark.parametrize(("mass_flow", "p2", "expected", "cavitating"), [(30, 8e5, 65.5, 0), (40, 6.5e5, 81.6, 1)])
def test_liquid_examples_1_and_2(mass_flow, p2, expected, cavitating):
    """The expected levels are those of the fluids library for the 2015 edition."""
    flow = Conditions(mass_flow, 10e5, p2, liquid_density=997, vapor_pressure=2320, liquid_sound_speed=1400)
    noise = predict(
        liquid_noise, Jet(90, 0.92, 0.42, 10e5), Valves(0.1, 195, xfz=0.2543), flow, Pipes(0.1071, 0.1071, 0.0036)
    )
    assert noise.regime == cavitating
    assert noise.level == pytest.approx(expected, abs=0.3)


def test_flashing_and_two_phase_flow_have_no_level():
    flow = Conditions(5, 10e5, [2e5, 6e5], [0, 0.1], 900, 4e5, gas_density=8, k=1.3)
    sized = size(Valves(0.1, 190), flow, Pipes(0.1, 0.1, 0.006))
    assert np.isnan(sized.noise).all()
    assert np.isfinite(sized.cv).all()


@pytest.mark.parametrize(("band", "weight"), [(12.5, -63.4), (100, -19.1), (1000, 0), (2500, 1.3), (20000, -9.3)])
def test_a_weighting_matches_its_table(band, weight):
    assert 10 * np.log10(A_WEIGHTS[np.isclose(BANDS, band)]) == pytest.approx(weight, abs=0.06)
