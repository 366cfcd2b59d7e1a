"""A valid service for each fluid of the library, by its name alone wherever the library has its figures."""

import pytest

from valvewise import InputError, Service
from valvewise.domain.fluids.identity import identify
from valvewise.domain.fluids.library import library
from valvewise.domain.fluids.sources import substance_of
from valvewise.domain.fluids.substances import OutOfRangeError, Pure
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.vocabulary import Phase

P1, P2 = 6e5, 5e5
_WITHOUT_FIGURES = {
    Phase.GAS: {"molar_mass": 30},
    Phase.LIQUID: {"specific_gravity": 0.8, "vapor_pressure": "0.1 bara"},
}


def phase_of(key):
    return library()[key].phase or Phase.LIQUID


def temperature_range(key):
    """Where the fluid is in its usual phase at P1, and a liquid does not flash at P2, in K."""
    substance = substance_of(identify(library()[key].english[0], phase_of(key)))
    if phase_of(key) is not Phase.LIQUID:
        condenses = substance.saturated(P1, 1).temperature if _boils(substance) else 0.0
        return max(condenses + 10, 283.15), max(condenses + 60, 673.15)
    if substance is None:
        return 283.15, 473.15
    liquid = [t for t in range(105, 700, 4) if t > substance.freezing_point + 3 and _stays_liquid(substance, t)]
    usual = [t for t in liquid if t > 283] or liquid
    return float(usual[0]), float(usual[-1])


def _boils(substance):
    return isinstance(substance, Pure) and substance.triple_pressure < P1 < substance.critical_pressure


def _stays_liquid(substance, temperature):
    try:
        subcritical = temperature < substance.critical_temperature
        return subcritical and substance.saturation_pressure(temperature) < P2 / 2 and substance.state(P1, temperature)
    except OutOfRangeError:
        return False


def usual_service(key, temperature=None, **changes):
    """A mild duty in a 3 in line, at the cold end of the fluid's range unless a temperature is given, in K."""
    entry, phase = library()[key], phase_of(key)
    fluid = {"name": entry.english[0], "phase": phase, **({} if entry.model else _WITHOUT_FIGURES[phase])}
    case = {
        "flow": "20 m3/h" if phase is Phase.LIQUID else "150 Am3/h",
        "p1": f"{P1} Pa abs",
        "p2": f"{P2} Pa abs",
        "temperature": f"{temperature or temperature_range(key)[0]} K",
    }
    data = {"tag": key, "fluid": fluid, "pipe": {"inlet": "3 in"}, "shutoff": {"fail": "closed"}, "cases": [case]}
    return Service.parse(data | changes)


def letdown(fluid, p1, p2, temperature, flow="2 t/h", **changes):
    """A service of one case. Pressures are in bara, and a bare temperature in °C."""
    temperature = temperature if temperature is None or isinstance(temperature, str) else f"{temperature} degC"
    case = {"flow": flow, "p1": f"{p1} bara", "p2": f"{p2} bara", "temperature": temperature}
    pipe = {"inlet": "2 in", "outlet": "8 in"}
    return Service.parse(
        {"tag": "T", "fluid": fluid, "pipe": pipe, "shutoff": {"fail": "closed"}, "cases": [case]} | changes
    )


def worked(*arguments, **changes):
    """The one case of a `letdown`."""
    return resolve(letdown(*arguments, **changes)).duties[0]


def refusal(*arguments, **changes):
    """The field and the words with which a `letdown` is refused."""
    with pytest.raises(InputError) as caught:
        worked(*arguments, **changes)
    (problem,) = caught.value.problems
    return problem.field, str(problem.message)
