import pickle

import pytest
from pydantic import ValidationError

from tests.support.services import WATER, example, merged, varied
from valvewise import InputError, Service
from valvewise.domain.resolving.resolve import resolve

CASE = WATER["cases"][0]


def duty(fluid, **case):
    design = {"pressure": "100 barg", "temperature": "600 degC", "min_temperature": None}
    return resolve(
        varied(WATER, fluid={"name": None, "phase": None, **fluid}, design=design, cases=[merged(CASE, case)])
    ).duties[0]


def refused(**changes):
    with pytest.raises(InputError) as caught:
        varied(WATER, **changes)
    return {problem.field: str(problem.message) for problem in caught.value.problems}


def test_water_matches_the_if97_check_values():
    liquid = duty({"name": "agua"}, p1="3 MPa abs", temperature="500 K").liquid
    assert (1 / liquid.density, liquid.vapor_pressure, liquid.sound_speed) == pytest.approx(
        (0.120241800e-2, 2.63889776e6, 1240.71337)
    )


def test_steam_uses_the_isentropic_exponent():
    assert resolve(example("PV-001")).duties[0].gas.k == pytest.approx(1.28, abs=0.006)


@pytest.mark.parametrize("temperature", ["saturated", "saturado", "179.6 degC"])
def test_saturated_steam(temperature):
    """Steam tables: at 10 bar, 179.9 degC and 0.1943 m3/kg."""
    assert 1 / duty(
        {"phase": "steam"}, flow="1 t/h", p1="10 bara", temperature=temperature
    ).gas.density == pytest.approx(0.1943, rel=1e-3)


def test_a_named_fluid_supplies_what_is_left_out_and_the_user_wins():
    """Propane at 25 degC: 9.52 bar and 493 kg/m3 at saturation; critical pressure 42.5 bar."""
    tabled = duty({"name": "Propano"}, p1="12 bara", p2="11 bara", temperature="25 degC").liquid
    assert (tabled.vapor_pressure, tabled.density, tabled.critical_pressure) == pytest.approx(
        (9.52e5, 493, 42.5e5), rel=0.004
    )
    own = duty(
        {"name": "propane", "phase": "liquid", "specific_gravity": 0.6},
        p1="12 bara",
        p2="11 bara",
        vapor_pressure="3 bar",
    ).liquid
    assert (own.density, own.vapor_pressure, own.critical_pressure) == pytest.approx((599.46, 3e5, 42.5e5), rel=0.001)


def test_a_named_gas_cools_by_its_own_tables():
    """Methane's Joule-Thomson coefficient near 300 K is about 0.42 K a bar."""
    outlet = duty({"name": "methane"}, flow="1 t/h", p1="20 bara", p2="10 bara", temperature="300 K").outlet
    assert outlet.temperature == pytest.approx(300 - 4.25, abs=0.2)


def test_actual_volume_is_at_the_inlet():
    assert duty({"phase": "gas", "density": "7 kg/m3"}, flow="3600 Am3/h").mass_flow == pytest.approx(7)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"cases": [{**CASE, "p2": "6 bara"}]}, "cases[0].p2", "not below p1"),
        ({"cases": [{**CASE, "p1": "6 bar"}]}, "cases[0].p1", "gauge or absolute"),
        ({"cases": [{**CASE, "p1": "30 barg"}]}, "cases[0].p1", "above the design pressure"),
        ({"cases": [{**CASE, "temperature": "90 degC"}]}, "cases[0].temperature", "above the design temperature"),
        ({"cases": [{**CASE, "pressure_drop": "3 bar"}]}, "cases[0].pressure_drop", "only one"),
        ({"cases": [{**CASE, "flow": "5 bar"}]}, "cases[0].flow", "measures something else"),
        ({"cases": [{**CASE, "flow": "-5 m3/h"}]}, "cases[0].flow", "out of range"),
        ({"cases": [{**CASE, "flow": 60}]}, "cases[0].flow", "has no unit"),
        ({"cases": [CASE, CASE]}, "cases", "Two cases"),
        ({"cases": []}, "cases", "missing"),
        (
            {"design": {"temperature": "300 degC"}, "cases": [{**CASE, "temperature": "170 degC"}]},
            "cases[0].temperature",
            "boils at the inlet",
        ),
        ({"fluid": {"vapor_pressure": "7 bar"}}, "cases[0].p1", "boils at the inlet"),
        (
            {"fluid": {"phase": "steam"}, "cases": [{**CASE, "flow": "1 t/h"}]},
            "cases[0].temperature",
            "below saturation",
        ),
        ({"fluid": {"name": None, "phase": "gas", "molar_mass": 19}}, "cases[0].flow", "Nm3/h, Sm3/h or Am3/h"),
        ({"fluid": {"name": None}}, "fluid.specific_gravity", "not a known one"),
        ({"fluid": {"phase": "liquit"}}, "fluid.phase", "Did you mean liquid"),
        ({"pipe": {"shedule": 80}}, "pipe.shedule", 'Did you mean "schedule"'),
        ({"pipe": {"schedule": "60"}}, "pipe.schedule", "not made"),
        ({"valve": {"curve": [{"travel": 10, "cv": 9}, {"travel": 20, "cv": 8}]}}, "valve", "falls"),
    ],
)
def test_impossible_input_is_refused_by_field(changes, field, words):
    problems = refused(**changes)
    assert list(problems) == [field]
    assert words in problems[field]


def test_all_errors_come_at_once():
    cases = [
        {**CASE, "flow": "5 bar", "p2": "7 bara"},
        {**CASE, "name": "b", "p1": "30 barg", "temperature": "90 degC"},
    ]
    assert set(refused(cases=cases, noise_limt=80)) == {
        "noise_limt",
        "cases[0].flow",
        "cases[0].p2",
        "cases[1].p1",
        "cases[1].temperature",
    }


def test_pressure_basis_and_atmosphere():
    service = varied(WATER, pressure_basis="gauge", atmospheric_pressure="0.8 bar", cases=[{**CASE, "p1": "6 bar"}])
    assert (resolve(service).duties[0].p1, resolve(service).duties[0].p2) == pytest.approx((6.8e5, 5e5))


@pytest.mark.parametrize("tag", ["FV-001", "PV-105", "FV-201"])
def test_a_service_is_frozen_and_survives_being_written_out(tag):
    service = example(tag)
    assert Service.parse(service.as_data()) == service == pickle.loads(pickle.dumps(service))
    with pytest.raises(ValidationError):
        service.tag = "other"


def test_a_named_gas_with_its_own_properties_still_cools_by_its_tables():
    """Carbon dioxide cools by more than 1 K a bar at room temperature, twice the rule of thumb."""
    fluid = {"name": "CO2", "phase": "gas", "molar_mass": 44, "compressibility": 0.7, "specific_heat_ratio": 1.3}
    found = duty(fluid, flow="1 t/h", p1="50 bara", p2="10 bara", temperature="300 K")
    assert (found.gas.k, found.gas.compressibility) == (1.3, 0.7)
    assert found.outlet.temperature < 300 - 40


@pytest.mark.parametrize(
    ("fluid", "trait", "source"),
    [
        ({"name": "diesel"}, "flammable", "name"),
        ({"name": None, "composition": "hexane 50, heptane 50"}, "flammable", "data"),
        ({"released_gas": "2 %"}, "outgassing", "data"),
    ],
)
def test_a_trait_is_credited_to_the_name_only_if_the_name_gave_it(fluid, trait, source):
    [assumed] = [each for each in resolve(varied(WATER, fluid=fluid)).assumptions if each.field == "fluid.traits"]
    assert trait in assumed.value
    assert str(assumed.reason) == f"Known from the fluid's {source}."
