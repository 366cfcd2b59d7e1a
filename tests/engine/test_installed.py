"""The valve in its line, against closed forms and a separate calculation."""

import math

import pytest

from tests.support.services import WATER, example, merged, varied
from valvewise import InputError

LIQUID = {"name": None, "specific_gravity": 1, "vapor_pressure": "0.02 bara", "critical_pressure": "221 bara"}


def square_law(flows, shut, loss, line="4 in", **changes):
    """The valve's drop is `shut` bar at no flow, and `loss` bar less at the largest."""
    cases = [
        {
            "name": f"q{index}",
            "flow": f"{flow} m3/h",
            "p1": f"{20 + shut - loss * (flow / max(flows)) ** 2} bara",
            "p2": "20 bara",
            "temperature": "20 degC",
        }
        for index, flow in enumerate(flows)
    ]
    return varied(
        WATER,
        fluid=LIQUID,
        design={"pressure": "40 barg"},
        pipe={"inlet": line, "outlet": line},
        cases=cases,
        **changes,
    )


@pytest.mark.parametrize("characteristic", ["linear", "equal_percentage"])
def test_flow_authority_and_gain_match_the_closed_forms(advisor, characteristic):
    valve = {"style": "globe", "size": "4 in", "rated_cv": 120, "characteristic": characteristic, "fl": 0.9}
    result = advisor.size(square_law([20, 50, 70], shut=4, loss=3, valve=valve)).candidates[0]
    kv, resistance = 120 * 0.86498, 3 / 70**2
    authority = 1 / (1 + resistance * kv**2)
    wide_open = kv * math.sqrt(4 * authority)

    def share(travel):
        return travel if characteristic == "linear" else 50 ** (travel - 1)

    def flow(travel):
        return wide_open * share(travel) / math.sqrt(authority + (1 - authority) * share(travel) ** 2)

    def gain(travel):
        slope = 1 if characteristic == "linear" else math.log(50) * share(travel)
        return wide_open * slope * authority / (authority + (1 - authority) * share(travel) ** 2) ** 1.5

    installed = result.installed
    assert installed.authority == pytest.approx(authority, rel=0.01)
    assert installed.open_flow_kg_s * 3600 / 999.1 == pytest.approx(wide_open, rel=0.01)
    assert installed.turndown == pytest.approx(flow(0.9) / flow(0.1), rel=0.01)
    for point in installed.curve:
        assert point.mass_flow_kg_s * 3600 / 999.1 == pytest.approx(flow(point.travel_pct / 100), rel=0.01)
        assert point.gain * 70 == pytest.approx(gain(point.travel_pct / 100), rel=0.01)
    low, high = result.cases[0].travel_pct / 100, result.cases[-1].travel_pct / 100
    gains = [gain(low + (high - low) * step / 500) for step in range(501)]
    assert installed.gain_ratio == pytest.approx(max(gains) / min(gains), rel=0.01)


def test_choking_caps_the_installed_flow(advisor):
    cases = [{"flow": f"{flow} m3/h", "p1": "10 bara", "p2": "1.5 bara", "temperature": "20 degC"} for flow in (30, 60)]
    valve = {"style": "butterfly", "size": "4 in", "rated_cv": 100, "fl": 0.6}
    installed = advisor.size(varied(WATER, fluid=LIQUID, cases=cases, valve=valve)).candidates[0].installed
    assert installed.open_flow_kg_s * 3600 / 999.1 == pytest.approx(
        86.498 * 0.6 * math.sqrt(10 - 0.957 * 0.02), rel=0.002
    )
    assert installed.authority == 1


@pytest.mark.parametrize(
    ("line", "largest"), [("2 in", 14), ("3 in", 35), ("4 in", 60), ("6 in", 140), ("8 in", 260), ("12 in", 600)]
)
@pytest.mark.parametrize("shut", [2, 5])
def test_the_line_decides_the_characteristic(advisor, line, largest, shut):
    flows = [0.3 * largest, 0.7 * largest, largest]
    for loss, suited in ((0, "linear"), (0.8 * shut, "equal_percentage")):
        valve = advisor.select(square_law(flows, shut, loss, line)).candidates[0]
        # A large line at a low drop takes a butterfly, whose disc leaves little choice of characteristic.
        assert valve.characteristic == suited or (line, shut, valve.style) == ("12 in", 2, "butterfly")


def test_pumping_power_is_flow_times_drop(advisor):
    assert advisor.select(varied(WATER)).process.pumping_power_w == pytest.approx(60 / 3600 * 1e5, rel=1e-5)


def colebrook(reynolds, relative_roughness):
    root = 7.0
    for _ in range(50):
        root = -2 * math.log10(relative_roughness / 3.7 + 2.51 * root / reynolds)
    return root**-2


def by_hand(flow):
    """FV-201: water at 25 degC in 4 in schedule 40 pipe, for which Crane's fT is 0.016."""
    density, bore, weight = 997.2, 0.10226, 997.2 * 9.80665
    velocity = flow / 3600 / (math.pi / 4 * bore**2)
    dynamic, friction = density * velocity**2 / 2, colebrook(velocity * bore / 0.8925e-6, 0.0457e-3 / bore)
    before = (0.5 + friction * 40 / bore + 0.0162 * (4 * 30 + 135 + 13)) * dynamic
    after = 0.7e5 * (flow / 70) ** 2 + (friction * 120 / bore + 0.0162 * 6 * 30 + 1) * dynamic
    return 101325 + weight * (2 - 1 + 55 - 0.0015 * flow**2) - before, 151325 + weight * (15 - 1) + after


def test_the_pump_line_and_tank_example(advisor):
    result = advisor.select(example("FV-201"))
    for case, flow in zip(result.process.cases, (25, 55, 70), strict=True):
        assert (case.p1_pa, case.p2_pa) == pytest.approx(by_hand(flow), rel=0.001)
    assert result.candidates[0].characteristic == "equal_percentage"
    assert result.process.system[0].pump_pa == pytest.approx(997.2 * 9.80665 * 55, rel=0.001)


def test_a_flow_that_the_system_cannot_deliver_names_the_largest_that_it_can():
    largest = next(flow / 100 for flow in range(7000, 12000) if by_hand(flow / 100)[0] <= by_hand(flow / 100)[1])
    with pytest.raises(InputError) as caught:
        varied(example("FV-201"), cases=[{"flow": "100 m3/h", "temperature": "25 degC"}])
    problem = caught.value.problems[0]
    assert problem.field == "cases[0].flow"
    assert dict(problem.message.arguments)["most"].value * 3600 == pytest.approx(largest, rel=0.003)


AIR_LINE = merged(
    WATER,
    {
        "fluid": {"name": None, "phase": "gas", "molar_mass": 29, "specific_heat_ratio": 1.4, "compressibility": 1},
        "system": {"source": {"pressure": "10 bara"}, "before": [{"k": 20}], "destination": {"pressure": "6 bara"}},
    },
)


def test_a_gas_line_with_a_small_drop(advisor):
    result = advisor.select(varied(AIR_LINE, cases=[{"flow": "1.2 kg/s", "temperature": "300 K"}]))
    flux = 1.2 / (math.pi / 4 * 0.10226**2)
    assert result.process.cases[0].p1_pa == pytest.approx(math.sqrt(1e12 - 20 * flux**2 * 8314.46 * 300 / 29), rel=1e-4)


@pytest.mark.parametrize(
    ("base", "changes", "words"),
    [
        (AIR_LINE, {"cases": [{"flow": "3.2 kg/s", "temperature": "300 K"}]}, "beyond the method"),
        ("FV-201", {"system": {"destination": {"elevation": "90 m"}}}, "delivers no flow"),
        (
            "FV-201",
            {"system": {"after": [], "destination": {"elevation": "0 m"}}, "cases": [{"flow": "125 m3/h"}]},
            "curve ends at 120",
        ),
        ("FV-201", {"system": {"destination": {"elevation": "-30 m"}}}, "would boil"),
        ("FV-201", {"cases": [{"flow": "25 m3/h", "p1": "9 bara", "p2": "3 bara"}]}, "not the pressures stated"),
        ("FV-201", {"system": {"before": [{"pipe": "3 m", "k": 2}]}}, "just one of"),
        ("FV-201", {"system": {"before": [{"manual_valve": "globe", "opening": "50 %"}]}}, "only for a gate valve"),
        ("FV-201", {"system": {"before": [{"drop": "1 bar"}]}}, "drop and at_flow"),
        ("FV-201", {"system": {"source": {"pressure": "0 bar"}}}, "gauge or absolute"),
    ],
)
def test_an_impossible_system_is_refused(base, changes, words):
    with pytest.raises(InputError, match=words):
        varied(example(base) if isinstance(base, str) else base, **changes)


@pytest.mark.parametrize(
    "item",
    [
        {"k": 10},
        {"le_d": 10 / 0.01622},
        {"cv": 29.84 * 4.026**2 / 10**0.5},
        {"k": 10 * 0.5**4, "bore": "51.13 mm"},
        {"k": 2.5, "count": 4},
    ],
)
def test_one_resistance_stated_in_different_ways(advisor, item):
    system = {"source": {"pressure": "6 bara"}, "before": [item], "destination": {"pressure": "2 bara"}}
    result = advisor.select(varied(WATER, fluid=LIQUID, system=system, cases=[{"flow": "60 m3/h"}]))
    assert 6e5 - result.process.cases[0].p1_pa == pytest.approx(10 * 999.1 / 2 * (60 / 3600 / 0.008213) ** 2, rel=0.005)
