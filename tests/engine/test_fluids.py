"""Selections that turn on knowing the fluid."""

import math
import subprocess
import sys

import pytest

from tests.support.fluids import letdown
from valvewise import load_services

LIQUIDS = (
    "cooling water;boiler feedwater;demineralized water;sea water;ethylene glycol 30%;calcium chloride brine 25%;"
    "caustic soda 50%;sulphuric acid 98%;hydrochloric acid 32%;nitric acid 60%;sodium hypochlorite;lean MDEA;lean TEG;"
    "methanol;ethanol;acetone;toluene;benzene;styrene;acetic acid;diesel;kerosene;gasoline;crude oil;Therminol 66;leche"
)
GASES = "air;nitrogen;oxygen;hydrogen;argon;CO2;methane;natural gas;fuel gas;propane;ethylene;ammonia;chlorine;biogás"


def rules(result, severity):
    return {each.rule for each in result.candidates[0].findings if each.severity == severity}


def test_a_list_of_names_alone_is_worked(advisor, tmp_path):
    rows = [f"{name},12 m3/h,5,4,35" for name in LIQUIDS.split(";")] + [
        f"{name},400 kg/h,5,4,35" for name in GASES.split(";")
    ]
    lines = [f"V-{number},{row},2 in" for number, row in enumerate(rows)]
    path = tmp_path / "list.csv"
    path.write_text(
        "\n".join(["Tag,Fluid,Flow,P1 [barg],P2 [barg],Temperature [°C],Line size", *lines]), encoding="utf-8"
    )
    results = [advisor.select(service, top=1) for service in load_services(path)]
    assert [result.status for result in results] == ["selected"] * 40
    assert all(result.process.recognized_as for result in results)
    assert {rule for result in results for rule in rules(result, "query") if rule.startswith("data.")} == set()


def test_water_and_steam_load_no_heavy_library():
    script = """
import sys, valvewise
for fluid, temperature in (("agua", "30 C"), ("boiler feedwater", "150 C"), ("HP steam", "300 C"), ("water", "saturated")):
    case = {"flow": "5 t/h", "p1": "12 bara", "p2": "4 bara", "temperature": temperature}
    service = valvewise.Service(tag="A", fluid=fluid, pipe={"inlet": "4 in", "outlet": "8 in"}, cases=[case])
    assert valvewise.select(service).candidates
print(sorted({"CoolProp", "thermo", "chemicals", "pyaga8", "pandas", "scipy"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"


@pytest.mark.parametrize(
    ("fluid", "p1", "p2", "celsius", "coldest"),
    [
        ("CO2", 50, 1.1, 20, -65),
        ("CO2", 20, 1.1, -25, -77),
        ({"name": "LPG", "specific_gravity": 0.51, "vapor_pressure": "9 bara"}, 12, 1.2, 25, -38),
        ({"name": "monomer", "molar_mass": 28, "specific_heat_ratio": 1.24, "compressibility": 0.5}, 60, 2, 20, -80),
    ],
    ids=str,
)
def test_a_cold_outlet_gets_a_body_for_it(advisor, fluid, p1, p2, celsius, coldest):
    result = advisor.select(letdown(fluid, p1, p2, celsius), top=1)
    assert result.process.cases[0].outlet_temperature_k < 273.15 + coldest
    assert result.candidates[0].materials.body == "A351 CF8M"


def test_a_dense_fluid_gets_more_than_the_standard_s_cv_and_no_noise_figure(advisor):
    result = advisor.select(letdown("CO2", 80, 30, 31.1, "20 t/h"), top=1)
    fluid, case = result.process.cases[0], result.candidates[0].cases[0]
    standard = 20e3 / (27.3 * case.fp * case.y * math.sqrt(50 * fluid.gas_density_kg_m3))
    assert (case.cv > 1.25 * standard, case.noise_dba) == (True, None)
    assert {"capacity.k_range", "capacity.real_fluid"} <= rules(result, "caution")


def test_a_dense_fluid_may_be_called_a_liquid(advisor):
    service = letdown({"name": "carbon dioxide", "phase": "liquid"}, 150, 100, 35, "100 m3/h", pipe={"inlet": "6 in"})
    result = advisor.select(service, top=1)
    assert result.process.cases[0].mass_flow_kg_s == pytest.approx(100 / 3600 * 815, rel=0.005)  # NIST: 815 kg/m³
    assert "decompression" in str(result.candidates[0].description)
    assert "material.depressurizing" in rules(result, "query")


def test_released_gas_adds_its_own_cv(advisor):
    fluid = {"name": "rich amine", "density": "1070 kg/m3", "released_gas": {"mass_fraction": "3 %", "molar_mass": 34}}
    valve = {"style": "angle", "size": "8 in", "rated_cv": 90, "fl": 0.9, "xt": 0.7, "characteristic": "linear"}
    result = advisor.size(letdown(fluid, 60, 30, 60, "200 t/h", pipe={"inlet": "8 in"}, valve=valve))
    liquid = 0.97 * 200e3 / (27.3 * math.sqrt(30 * 1070))
    gas = 0.03 * 200e3 / (94.8 * 60 * (1 - 0.5 / (3 * 0.7 * 1.3 / 1.4)) * math.sqrt(0.5 * 34 / 333.15))
    assert result.candidates[0].cases[0].cv == pytest.approx(liquid + gas, rel=0.005)
    assert "flashing.released_gas" not in rules(result, "query")


@pytest.mark.parametrize(
    "fluid",
    [
        {"name": "crude oil", "specific_gravity": 0.8, "vapor_pressure": "69 bara"},
        {"name": "rich MDEA", "specific_gravity": 1.07, "vapor_pressure": "0.2 bara"},
        "rich TEG",
        {"specific_gravity": 0.9, "vapor_pressure": "0.1 bara", "traits": ["outgassing"]},
    ],
    ids=str,
)
def test_a_gassy_liquid_gets_an_angle_body_and_no_drilled_cage(advisor, fluid):
    result = advisor.select(letdown(fluid, 69, 9, 55, "100 m3/h", pipe={"inlet": "6 in"}))
    first, case = result.candidates[0], result.process.cases[0]
    assert first.style == "angle"
    assert all(each.trim == "standard" or "large passages" in str(each.description) for each in result.candidates)
    assert first.cases[0].cv > 1.05 * 100 / 0.865 * math.sqrt(case.liquid_density_kg_m3 / 999 / 60)
    assert "flashing.released_gas" in rules(result, "query")
    assert "fluid.released_gas" in {each.field for each in result.assumptions}


def test_a_composition_tells_the_released_gas_itself(advisor):
    service = letdown(
        {"composition": "methane 15, hexane 35, decane 50"}, 45, 10, 50, "60 m3/h", pipe={"inlet": "6 in"}
    )
    result = advisor.select(service, top=1)
    # The methane is 2.3 % of the mass; about a quarter of it stays in solution at a quarter of the bubble pressure.
    assert result.process.cases[0].released_gas_fraction == pytest.approx(0.02, abs=0.004)
    assert "flashing.released_gas" not in rules(result, "query")


def test_partial_pressures(advisor):
    process = advisor.select(letdown({"composition": "H2 80, CH4 18, H2S 2"}, 100, 90, 60), top=1).process
    assert (process.hydrogen_pressure_pa, process.hydrogen_sulfide_pressure_pa) == pytest.approx((80e5, 2e5))


def test_a_contradiction_is_a_query_with_both_values(advisor):
    result = advisor.select(letdown({"name": "water", "vapor_pressure": "0.07 bara"}, 16, 10, 192, "20 t/h"), top=1)
    (query,) = (str(each.message) for each in result.trace if each.rule == "data.stated_vapor_pressure")
    assert "0.07 bara" in query
    assert "13.11 bara" in query
    assert result.process.cases[0].vapor_pressure_pa == pytest.approx(7e3)
