"""Neither the outlet's temperature nor the Cv jumps where a table ends or one method hands over to another."""

import numpy as np
import pytest

from valvewise import Service
from valvewise.domain.resolving.resolve import resolve
from valvewise.kb.columns.sizing_inputs import conditions_of
from valvewise.sizing import Pipes, Valves, size

BAR = 1e5
# A globe valve and a butterfly valve.
VALVES = Valves(0.5, 5000.0, fl=np.array([[0.9], [0.62]]), xt=np.array([[0.68], [0.32]]))
RICH_GAS = {"composition": {"methane": 80, "ethane": 10, "propane": 6, "butane": 4}}
UNKNOWN_LIQUID = {"phase": "liquid", "specific_gravity": 0.51, "vapor_pressure": "9 bara"}


def figures(fluid, p1, p2, temperature):
    """The outlet's temperature, and each valve's Cv as a percentage in a logarithm."""
    case = {"flow": "2 kg/s", "p1": f"{p1:.9f} bara", "p2": f"{p2:.9f} bara", "temperature": f"{temperature:.9f} K"}
    (duty,) = resolve(Service.parse({"tag": "T", "fluid": fluid, "pipe": {"inlet": "20 in"}, "cases": [case]})).duties
    assert duty.outlet.basis != "failed", case
    cv = size(VALVES, conditions_of([duty]), Pipes(0.5, 0.5, 0.01, 0, 0), noise=False).cv[:, 0]
    return np.array([duty.outlet.temperature, *(100 * np.log(cv))])


def largest_jump(at, low, high, steps):
    """Halve the step that stands out most from its neighbours: a slope's change shrinks away, and a jump stays."""
    points = np.geomspace(low, high, steps + 1)
    values = np.array([at(point) for point in points])
    changes = np.diff(values, axis=0)
    padded = np.concatenate([changes[1:2], changes, changes[-2:-1]])
    odd = np.abs(changes - (padded[:-2] + padded[2:]) / 2)
    jumps = []
    for figure, step in enumerate(odd.argmax(axis=0)):
        (a, b), (first, last) = points[step : step + 2], values[step : step + 2, figure]
        for _ in range(9):
            if abs(last - first) < 0.3:
                break
            middle = at((a + b) / 2)[figure]
            if abs(middle - first) > abs(last - middle):
                b, last = (a + b) / 2, middle
            else:
                a, first = (a + b) / 2, middle
        jumps.append((abs(last - first), float(a)))
    return max(jumps)


@pytest.mark.parametrize(
    ("fluid", "p1", "temperature", "lowest"),
    [
        ("CO2", 50, 293, 0.3),  # the gas passes below the triple point's temperature
        ("CO2", 20, 248, 0.3),  # the liquid flashes, and then freezes
        ("CO2", 80, 304.3, 0.3),
        ("CO2", 150, 298, 0.3),  # the critical pressure, and the vapor pressure
        ("nitrous oxide", 60, 293, 0.3),
        ("ethylene", 60, 293, 0.3),
        ("nitrogen", 200, 150, 0.05),
        ("water", 10, 400, 0.002),  # down to ice
        ("steam", 2, 400, 0.002),
        ("steam", 240, 660, 1),
        ("propane", 30, 300, 0.3),
        ("butadiene", 12, 320, 0.3),
        ("natural gas", 200, 300, 1),
        ("caustic soda 30 %", 10, 410, 0.3),
        ("rich amine", 60, 330, 1),
        (UNKNOWN_LIQUID, 12, 298, 0.3),
        ({"molar_mass": 28, "compressibility": 0.5}, 60, 293, 0.3),
        (RICH_GAS, 70, 300, 5),  # into the dew point and out again
    ],
    ids=str,
)
def test_no_jump_as_the_outlet_pressure_falls(fluid, p1, temperature, lowest):
    steps = 16 if fluid is RICH_GAS else 60
    jump, p2 = largest_jump(lambda p2: figures(fluid, p1, p2, temperature), lowest, 0.9 * p1, steps)
    assert jump < 0.5, p2


@pytest.mark.parametrize(
    ("fluid", "p1", "p2", "coldest", "hottest"),
    [
        ("CO2", 80, 30, 275, 380),  # liquid, dense and gas
        ("CO2", 80, 76, 275, 380),
        ("CO2", 150, 100, 275, 420),
        ("CO2", 74.5, 10, 295, 315),  # a hair above the critical pressure
        ("ethylene", 60, 20, 250, 350),
        ("propane", 50, 25, 330, 420),
        ("ethylene", 30, 10, 400, 520),  # its equation of state ends at 450 K
        ("flue gas", 3, 1.5, 600, 900),  # GERG-2008 at 700 K
        ("steam", 30, 10, 1000, 1150),  # IAPWS-IF97 at 1073 K
        ("sea water", 10, 8, 272, 420),
        ("ethylene glycol 50 %", 10, 8, 240, 420),
        ("caustic soda 30 %", 10, 8, 276, 430),
        ("hydrochloric acid 20 %", 10, 8, 260, 400),
    ],
)
def test_no_jump_as_the_temperature_rises(fluid, p1, p2, coldest, hottest):
    jump, temperature = largest_jump(lambda t: figures(fluid, p1, p2, t), coldest, hottest, 30)
    assert jump < 0.5, temperature


@pytest.mark.parametrize(("fluid", "critical", "p1", "p2"), [("CO2", 304.128, 80, 30), ("water", 647.096, 240, 100)])
def test_a_liquid_and_a_gas_meet_at_the_critical_temperature(fluid, critical, p1, p2):
    liquid = figures({"name": fluid, "phase": "liquid"}, p1, p2, critical - 0.01)
    gas = figures({"name": fluid, "phase": "gas"}, p1, p2, critical + 0.01)
    assert gas == pytest.approx(liquid, abs=0.3)


def test_the_search_finds_a_jump():
    assert largest_jump(lambda x: np.array([20 * x + (x > 1.37)]), 1, 2, 30)[0] > 0.9
