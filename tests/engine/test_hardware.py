"""End bores, flow direction, expanded outlets, characterised cages and the band of a liquid's noise."""

import math

import pytest

from tests.support.services import WATER, example, varied

GAS = {"name": None, "phase": "gas", "molar_mass": 28, "specific_heat_ratio": 1.4, "compressibility": 1}


def sized(advisor, valve, service=WATER, **changes):
    return advisor.size(varied(service, valve=valve, **changes)).candidates[0]


@pytest.mark.parametrize(
    ("valve", "inlet_mm", "outlet_mm"),
    [
        ({"pressure_class": 600}, 152.4, 152.4),
        ({"pressure_class": 2500}, 111.0, 111.0),
        ({"pressure_class": 2500, "outlet_size": "8 in"}, 111.0, 146.1),
        ({"pressure_class": 2500, "bore": "120 mm"}, 120, 120),
    ],
)
def test_mach_is_taken_in_the_outlets_real_bore(advisor, valve, inlet_mm, outlet_mm):
    cases = [{"flow": "5 kg/s", "p1": "12 bara", "p2": "6 bara", "temperature": "300 K"}]
    checked = sized(
        advisor, {"style": "globe", "size": "6 in", "rated_cv": 250, **valve},
        fluid=GAS, cases=cases, pipe={"inlet": "6 in", "outlet": "8 in"},
    )  # fmt: skip
    density, sound = 6e5 * 28 / (8314.46 * 300), math.sqrt(1.4 * 8314.46 * 300 / 28)
    assert (checked.bore_m, checked.outlet_bore_m) == pytest.approx((inlet_mm / 1e3, outlet_mm / 1e3), rel=1e-3)
    assert checked.cases[0].mach == pytest.approx(
        5 / (density * math.pi / 4 * (outlet_mm / 1e3) ** 2) / sound, rel=0.01
    )
    assert checked.port_m <= checked.bore_m
    assert checked.diameter_m == pytest.approx(0.120 if "bore" in valve else 0.1524)


@pytest.mark.parametrize(
    ("valve", "fl", "direction"),
    [
        ({"style": "angle"}, 0.80, "flow to close"),
        ({"style": "angle", "flow_direction": "up"}, 0.90, "flow to open"),
        ({"style": "globe"}, 0.90, "flow to open"),
        ({"style": "globe", "flow_direction": "flow to close"}, 0.80, "flow to close"),
        ({"style": "globe", "plug": "balanced"}, 0.85, "flow to close"),
        ({"style": "eccentric_plug", "flow_direction": "to_close"}, 0.68, "flow to close"),
    ],
)
def test_a_typical_fl_is_that_of_the_flow_direction(advisor, valve, fl, direction):
    """The typical values of IEC 60534-2-1. Water at 7 to 2.2 bara chokes with an FL below 0.83."""
    cases = [{"flow": "20 m3/h", "p1": "7 bara", "p2": "2.2 bara", "temperature": "20 degC"}]
    checked = sized(
        advisor, {"size": "2 in", "rated_cv": 20, **valve}, cases=cases, pipe={"inlet": "2 in", "outlet": "2 in"}
    )
    assert (checked.fl, str(checked.flow_direction), checked.cases[0].choked) == (fl, direction, fl < 0.83)


def start_up(**changes):
    cases = [
        {"name": "fill", "flow": "12 t/h", "p1": "150 barg", "p2": "8 barg", "temperature": "100 degC"},
        {"name": "open", "flow": "85 t/h", "p1": "148 barg", "p2": "130 barg", "temperature": "150 degC"},
    ]
    design = {"pressure": "175 barg", "temperature": "200 degC"}
    return varied(WATER, design=design, shutoff={"pressure_drop": "150 bar"}, **{"cases": cases, **changes})


def test_a_characterised_cage_is_staged_only_at_low_lift(advisor):
    first = advisor.select(start_up()).candidates[0]
    assert (first.arrangement, first.features) == ("single", ("characterised",))
    assert first.cases[0].fl > 0.99 > 0.95 > first.cases[1].fl
    fast = [{"name": "fast", "flow": "250 t/h", "p1": "150 barg", "p2": "8 barg", "temperature": "100 degC"}]
    open_wide = advisor.size(start_up(cases=fast, valve={"id": first.id})).candidates[0]
    assert {"cavitation.choked", "cavitation.stage_drop"} <= {
        f.rule for f in open_wide.findings if f.severity == "deviation"
    }


def test_the_trims_exit_velocity_is_the_flow_over_its_last_stages_area(advisor):
    valve = {"style": "globe", "size": "4 in", "rated_cv": 10, "characteristic": "linear", "trim": "anti_cavitation",
             "stages": 4, "fl": 0.995, "last_stage": {"area": "800 mm2"}}  # fmt: skip
    cases = [{"flow": "50 m3/h", "p1": "101 bara", "p2": "11 bara", "temperature": "20 degC"}]
    case = advisor.size(start_up(cases=cases, valve=valve)).candidates[0].cases[0]
    assert case.trim_velocity_m_s == pytest.approx(50 / 3600 / (800e-6 * case.cv / 10), rel=0.01)


def test_the_noise_band_is_what_a_stated_xfz_would_give_either_side(advisor):
    valve = {"style": "globe", "size": "4 in", "rated_cv": 150, "fl": 0.9, "fd": 0.46}
    cases = [{"flow": "100 m3/h", "p1": "8 bara", "p2": "5.5 bara", "temperature": "20 degC"}]
    case = sized(advisor, valve, cases=cases).cases[0]
    estimate = 0.9 / math.sqrt(1 + 3 * 0.46 * math.sqrt(case.cv / (1.17 * 0.9)))  # IEC 60534-8-4
    late, early = (sized(advisor, {**valve, "xfz": estimate + step}, cases=cases).cases[0] for step in (0.1, -0.1))
    assert (case.quietest_noise_dba, case.loudest_noise_dba) == pytest.approx(
        (late.noise_dba, early.noise_dba), abs=0.05
    )
    assert case.quietest_noise_dba < case.noise_dba < case.loudest_noise_dba
    assert late.quietest_noise_dba is None
    assert advisor.select(example("PV-001")).candidates[0].cases[0].loudest_noise_dba is None


@pytest.mark.parametrize(("line", "flow"), [(40, 9000), (72, 30_000)])
def test_a_very_large_line_gets_a_butterfly_and_an_actuator(advisor, line, flow):
    cases = [{"flow": f"{flow} m3/h", "p1": "4 bara", "p2": "3.75 bara", "temperature": "25 degC"}]
    pipe = {"inlet": f"{line} in", "outlet": f"DN{25 * line}", "schedule": None}
    result = advisor.select(
        varied(WATER, cases=cases, pipe=pipe, design={"pressure": "6 barg"}, shutoff={"pressure_drop": "5 bar"})
    )
    first = result.candidates[0]
    assert result.process.outlet_bore_m == pytest.approx(line * 0.0254 - 2 * 0.00953, abs=1e-3)
    assert (first.style, line / 2 <= first.size_in <= line) == ("butterfly", True)
    assert all(point.available >= point.required for point in first.actuator.points)
