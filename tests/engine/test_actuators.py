"""Loads written out term by term, from the handbook's tables and the default policy."""

import math
import re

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
    flowing = 0.04 * math.pi / 4 * 152.4**2 * 0.3  # at FV-001's largest drop, 3 bar
    assert drive.other_end_required == pytest.approx(1.25 * (packing + seal + flowing), rel=1e-5)


def test_thrust_of_a_pilot_plug(advisor):
    unbalance = 0.10 * math.pi / 4 * 127**2 * 4.5  # at 45 bar
    seat = (45 + 0.25 * 45) * math.pi * 127  # class V
    packing = 660 * LBF  # 3/4 in stem, graphite, class 600
    seal = 4 * math.pi * 127
    drive = sized(advisor, example("PV-001"), globe("6 in", "5 in", "pilot")).actuator
    assert drive.required == pytest.approx(1.25 * (unbalance + seat + packing + seal), rel=1e-5)


@pytest.mark.parametrize(("style", "a", "b", "c"), [("segmented_ball", 1.8, 500, 36), ("butterfly", 2.3, 438, 46.7)])
@pytest.mark.parametrize(("seat", "multiple"), [("soft", 1), ("metal", 1.5)])
def test_torque_of_a_rotary_valve(advisor, style, a, b, c, seat, multiple):
    breakout, dynamic = multiple * (a * 25 / PSI + b) * LBF_IN, c * 1 / PSI * LBF_IN
    drive = sized(advisor, example("FV-001"), {"style": style, "size": "6 in", "rated_cv": 900, "seat": seat}).actuator
    assert (drive.required, drive.other_end_required) == pytest.approx((1.25 * breakout, 1.25 * dynamic), rel=1e-5)
    assert drive.unit == "N.m"


def test_the_spring_seats_a_fail_closed_valve_and_the_air_a_fail_open_one(advisor):
    """The load is 8.07 kN over a 38 mm stroke, which is too long for the 160 cm² diaphragm."""
    closed = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced")).actuator
    opened = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced"), shutoff={"fail": "open"}).actuator
    # 300 cm² with the stiffest spring gives only 300 × 23 = 6.9 kN; 450 cm² with 1.8 to 2.9 bar gives 8.1 kN.
    assert [each.available / 450 for each in closed.points] == pytest.approx([18, 40 - 18, 40 - 29, 29])
    assert [each.available / 300 for each in opened.points] == pytest.approx([40 - 10, 10, 2, 40 - 2])
    assert (closed.available, opened.available) == pytest.approx((450 * 18, 300 * 30))
    assert (str(closed.action), str(opened.action)) == ("air to open, spring to close", "air to close, spring to open")


def test_the_spring_of_a_fail_open_valve_lifts_a_plug_that_the_flow_holds_shut(advisor):
    valve = {"style": "angle", "size": "3 in", "rated_cv": 150, "port": "2 in", "plug": "unbalanced"}
    drive = sized(advisor, WATER, valve, shutoff={"fail": "open"}).actuator
    area, relaxed, compressed = map(float, re.fullmatch(r".*-(\d+)cm2-spring(.+)-(.+)", drive.id).groups())
    lifting = 1.25 * (math.pi / 4 * 50.8**2 * 1.0 + 50 * LBF)  # at 10 bar, with packing friction
    assert drive.points[1].required == pytest.approx(lifting, rel=1e-5)
    assert area * 10 * compressed >= lifting
    assert [point.available for point in drive.points] == pytest.approx(
        [area * 10 * bar for bar in (4 - compressed, compressed, relaxed, 4 - relaxed)]
    )


def test_the_spring_of_a_fail_open_butterfly_breaks_it_out(advisor):
    valve = {"style": "butterfly", "size": "4 in", "rated_cv": 400}
    drive = sized(advisor, WATER, valve, shutoff={"fail": "open", "pressure_drop": "16 bar"}).actuator
    per_bar, compressed = map(float, re.fullmatch(r".*-(\d+)-spring.+-(.+)", drive.id).groups())
    assert per_bar * compressed >= 1.25 * 1.5 * (0.99 * 16 / PSI + 232) * LBF_IN


def test_a_metal_seat_of_class_vi_takes_the_handbooks_seat_load(advisor):
    changes = {"design": {"temperature": "300 degC", "pressure": "12 barg"}, "shutoff": {"leakage_class": "VI"}}
    valve = advisor.select(varied(WATER, **changes)).candidates[0]
    assert (valve.materials.seat, valve.leakage_class, valve.plug) == ("metal", "VI", "unbalanced")
    assert valve.actuator.terms[1].value == pytest.approx(52.5 * math.pi * valve.port_m * 1e3, rel=1e-4)
    assert "leakage.metal_vi" in {each.rule for each in valve.findings if each.severity == "query"}


def test_the_stroke_time_is_near_that_of_a_stepwise_venting(advisor):
    """450 cm², 38 mm, springs of 1.8 to 2.9 bar, 30 % clearance, vented through Cv 0.3 from 4 barg, at 20 °C."""
    drive = sized(advisor, WATER, globe("3 in", "3 in", "unbalanced")).actuator
    swept, friction = 0.045 * 0.038, 50 * LBF / 0.045 / 1e5
    lift, bar, time = 1.0, 5.013, 0.3
    mass = 1.188 * bar * 1.3 * swept
    while lift > 0:
        x = min(1 - 1.013 / bar, 0.65)
        mass -= 27.3 / 3600 * 0.3 * (1 - x / 1.95) * (x * bar * 1.188 * bar) ** 0.5 * 1e-3
        while lift > 0 and (bar := mass / 1.188 / swept / (0.3 + lift)) < 1.013 + 1.8 + 1.1 * lift - friction:
            lift -= 1e-4
        time += 1e-3
    assert drive.stroke_time_s == pytest.approx(time, rel=0.25)


@pytest.mark.parametrize(("limit", "aid"), [("30 s", None), ("2 s", "booster")])
def test_a_short_stroke_time_brings_a_booster_into_the_order(advisor, limit, aid):
    valve = advisor.select(varied(example("PV-001"), stroke_time=limit)).candidates[0]
    assert valve.actuator.stroke_time_s <= float(limit[:-2])
    assert ("booster" in str(valve.description)) == any("booster" in str(each) for each in valve.actuator.accessories)
    assert ("booster" in str(valve.description)) == bool(aid)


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
