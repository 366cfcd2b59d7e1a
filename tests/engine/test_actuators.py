"""Loads written out term by term, from the handbook's tables and the default policy."""

import math

import pytest

from tests.support.services import WATER, example, varied

LBF, PSI, LBF_IN = 4.448222, 0.06894757, 0.1129848


def sized(advisor, service, valve, **changes):
    return advisor.size(varied(service, valve=valve, **changes)).candidates[0]


def globe(size, port, plug):
    return {"style": "globe", "size": size, "rated_cv": 150, "port": port, "plug": plug}


def test_thrust_of_an_unbalanced_plug(advisor):
    unbalance = math.pi / 4 * 76.2**2 * 1.0  # mm² at 10 bar, which is 1 N/mm²
    seat = 7 * math.pi * 76.2  # class IV, port up to 111 mm
    packing = 50 * LBF  # 1/2 in stem, single PTFE
    drive = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced")).actuator
    assert [term.value for term in drive.terms] == pytest.approx([unbalance, seat, packing], rel=1e-5)
    assert (drive.required, drive.unit) == (pytest.approx(1.25 * (unbalance + seat + packing), rel=1e-5), "N")


def test_thrust_of_a_balanced_plug(advisor):
    unbalance = 0.04 * math.pi / 4 * 152.4**2 * 2.5  # at 25 bar
    seat = 14 * math.pi * 152.4  # class IV, port above 111 mm
    packing = 75 * LBF  # 3/4 in stem, single PTFE
    seal = 4 * math.pi * 152.4
    drive = sized(advisor, example("FV-001"), globe("6 in", "6 in", "balanced")).actuator
    assert drive.required == pytest.approx(1.25 * (unbalance + seat + packing + seal), rel=1e-5)
    assert drive.other_end_required == pytest.approx(1.25 * (packing + seal), rel=1e-5)


def test_thrust_of_a_pilot_plug(advisor):
    unbalance = 0.10 * math.pi / 4 * 127**2 * 4.5  # at 45 bar
    seat = (45 + 0.25 * 45) * math.pi * 127  # class V
    packing = 660 * LBF  # 3/4 in stem, graphite, class 600
    seal = 4 * math.pi * 127
    drive = sized(advisor, example("PV-001"), globe("6 in", "5 in", "pilot")).actuator
    assert drive.required == pytest.approx(1.25 * (unbalance + seat + packing + seal), rel=1e-5)


@pytest.mark.parametrize(("style", "a", "b", "c"), [("segmented_ball", 1.8, 500, 36), ("butterfly", 2.3, 438, 46.7)])
def test_torque_of_a_rotary_valve(advisor, style, a, b, c):
    breakout, dynamic = (a * 25 / PSI + b) * LBF_IN, c * 1 / PSI * LBF_IN
    drive = sized(advisor, example("FV-001"), {"style": style, "size": "6 in", "rated_cv": 900}).actuator
    assert (drive.required, drive.other_end_required) == pytest.approx((1.25 * breakout, 1.25 * dynamic), rel=1e-5)
    assert drive.unit == "N.m"


def test_the_spring_seats_a_fail_closed_valve_and_the_air_a_fail_open_one(advisor):
    """The load is 8.07 kN over a 38 mm stroke, which is too long for the 160 cm² diaphragm."""
    closed = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced")).actuator
    opened = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced"), shutoff={"fail": "open"}).actuator
    # 300 cm² with the stiffest spring gives only 300 × 23 = 6.9 kN; 450 cm² with 1.8 to 2.9 bar gives 8.1 kN.
    assert (closed.available, closed.other_end_available) == pytest.approx((450 * 18, 450 * (40 - 29)))
    assert (opened.available, opened.other_end_available) == pytest.approx((300 * (40 - 10), 300 * 2))
    assert (str(closed.action), str(opened.action)) == ("air to open, spring to close", "air to close, spring to open")


def test_a_double_acting_piston_comes_with_a_trip_valve_and_a_tank(advisor):
    drive = sized(
        advisor,
        example("PV-001"),
        globe("6 in", "8 in", "unbalanced"),
        air_supply="4.3 barg",
        shutoff={"pressure_drop": "44 bar"},
    ).actuator
    assert drive.type == "piston"
    assert {"positioner", "trip valve", "air tank"} <= set(map(str, drive.accessories))


def test_without_air_the_actuator_is_electric(advisor):
    assert (
        advisor.select(varied(WATER, air_supply="none", shutoff={"fail": "last"})).candidates[0].actuator.type
        == "electric"
    )


@pytest.mark.parametrize(
    ("leakage", "ml_per_minute"),
    [
        ("II", 0.005 * 150 * 0.865 * 3.5**0.5 * 1e6 / 60),
        ("IV", 0.0001 * 150 * 0.865 * 3.5**0.5 * 1e6 / 60),
        ("V", 5e-12 * 76.2 * 10 * 6e7),
        ("VI", 0.90),
    ],
)
def test_permitted_leak_rates(advisor, leakage, ml_per_minute):
    valve = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced"), shutoff={"leakage_class": leakage})
    assert valve.leak_rate_m3_s * 6e7 == pytest.approx(ml_per_minute, rel=1e-3)


def test_the_shell_test_is_one_and_a_half_times_the_cold_rating(advisor):
    assert advisor.select(example("FV-001")).candidates[0].shell_test_pag == math.ceil(1.5 * 51.1) * 1e5
