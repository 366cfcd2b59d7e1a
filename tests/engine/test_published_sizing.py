"""Published sizing examples, through the whole product. The manual's validation page lists them with their sources."""

import pytest

from tests.support.published import SIZING
from tests.support.services import WATER, example, topics, varied
from valvewise import Policy
from valvewise.engine.advisor import Advisor


@pytest.mark.parametrize("row", SIZING, ids=lambda row: row.name)
def test_published_cv(row):
    assert row.ours() == pytest.approx(row.expected, rel=row.tolerance)


def row(name):
    return next(each for each in SIZING if each.name == name).candidate()


def test_fv_001_velocity_is_as_printed():
    assert [case.velocity_m_s for case in row("FV-001").cases] == pytest.approx([2.75, 5.3, 6.0], rel=0.01)


def test_fv_002_travel_is_as_printed_and_nothing_chokes():
    cases = row("FV-002").cases
    assert [case.travel_pct for case in cases] == pytest.approx([23, 52, 79], abs=0.6)
    assert not any(case.choked for case in cases)


@pytest.mark.parametrize(
    ("name", "choked"), [("IEC example 1", False), ("IEC example 2", True), ("Crude, choked", True)]
)
def test_choking_is_reported(name, choked):
    assert row(name).cases[0].choked is choked


def test_a_valve_above_its_rated_cv_has_no_travel():
    valve = row("Crude, 3 in, rated factors")
    assert valve.cases[0].travel_pct is None
    assert "capacity" in topics(valve)


def test_viscous_crude_is_adequate_with_a_caution():
    valve = row("Crude, 4000 cSt")
    assert (valve.cases[0].regime, topics(valve), "capacity" in topics(valve, "caution")) == (
        "transitional",
        set(),
        True,
    )


def test_two_phase_has_a_caution_and_no_noise():
    valve = row("Liquid with gas")
    assert (valve.cases[0].regime, valve.cases[0].noise_dba) == ("two_phase", None)
    assert "capacity" in topics(valve, "caution")


def test_no_cv_passes_a_flow_that_the_reducers_alone_would_stop(advisor):
    service = varied(
        WATER,
        fluid={"name": None, "density": "965.4 kg/m3", "vapor_pressure": "70.1 kPa", "critical_pressure": "22120 kPa"},
        pipe={"inlet": "6 in", "outlet": "6 in"},
        cases=[{"flow": "600 m3/h", "p1": "680 kPa abs", "p2": "220 kPa abs", "temperature": "20 degC"}],
        valve={"style": "globe", "size": "2 in", "rated_cv": 50, "fl": 0.9},
    )
    valve = advisor.size(service).candidates[0]
    assert (valve.cases[0].cv, valve.cases[0].travel_pct) == (None, None)
    assert "capacity" in topics(valve)


def test_iec_noise_example_7_through_a_valve_block(advisor):
    service = varied(
        WATER,
        fluid={"name": None, "phase": "gas", "density": "55.3 kg/m3", "molar_mass": 19, "specific_heat_ratio": 1.31},
        design={"pressure": "80 barg"},
        pipe={"inlet": "8 in", "outlet": "8 in", "outlet_bore": "200 mm", "wall": "8 mm"},
        cases=[{"flow": "23.1 kg/s", "p1": "70 bara", "p2": "14 bara", "temperature": "290 K"}],
        valve={
            "style": "globe", "size": "8 in", "bore": "200 mm", "trim": "low_noise", "stages": 4, "rated_cv": 81.5, "fl": 0.98,
            "xt": 0.87, "a_eta": -4.8, "st_p": 0.1, "last_stage": {"area": "6440 mm2", "fl": 0.98, "fd": 0.028},
        },
    )  # fmt: skip
    assert advisor.size(service).candidates[0].cases[0].noise_dba == pytest.approx(89, abs=1)


def test_a_makers_installed_cv_gets_no_fp_on_top(advisor):
    """Spirax Sarco's table: DN50 in a DN100 line has Cv 51.26 at 72° of 90°."""
    flow = 51.26 * 0.865
    fluid = {"name": None, "specific_gravity": 1, "vapor_pressure": "0.02 bara"}
    case = {"flow": f"{flow} m3/h", "p1": "6 bara", "p2": "5 bara", "temperature": "20 degC"}
    result = advisor.size(varied(WATER, fluid=fluid, cases=[case], valve={"id": "m45-dn50"})).candidates[0].cases[0]
    assert (result.fp, result.travel_pct, result.fl) == pytest.approx((1, 80, 0.68), abs=0.01)


def test_piping_factors_follow_the_policy():
    service = varied(example("FV-001"), valve={"style": "globe", "size": "4 in", "rated_cv": 190, "fl": 0.9})
    rated = Advisor((), Policy(piping_factors="rated")).size(service).candidates[0].cases
    assert len({case.fp for case in rated}) == 1
    assert rated[0].fp == pytest.approx(0.936, abs=0.005)


def test_a_figure_just_past_its_limit_is_not_shown_as_the_limit(advisor):
    """FV-001's largest case needs Cv 148.8 of a 4 in valve, which is 90.02 % of 165.3."""
    valve = advisor.size(
        varied(example("FV-001"), valve={"style": "globe", "size": "4 in", "rated_cv": 165.3})
    ).candidates[0]
    assert str(valve.findings[0].message).startswith("90.0")
