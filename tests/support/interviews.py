"""Answers to the interview, by question, and the command line's own results to compare with."""

import io
import sys
from unittest.mock import patch

import pytest

from valvewise.cli import main
from valvewise.engine.interview.session import Interview

VALVEWISE = [sys.executable, "-m", "valvewise"]
COOLING_WATER = {
    "tag": "TV-101",
    "fluid.name": "cooling water",
    "case.normal.flow": "80 m3/h",
    "case.normal.p1": "5 barg",
    "case.normal.p2": "4 barg",
    "case.normal.temperature": "30 C",
    "pipe.inlet": "4 in",
    "shutoff.fail": "open",
}


def _cases(temperature, **cases):
    answers = {"cases": ", ".join(cases)}
    for name, values in cases.items():
        fields = zip(("flow", "p1", "p2", "temperature"), (*values, temperature), strict=True)
        answers |= {f"case.{name}.{field}": value for field, value in fields}
    return answers


# What the book states, whether or not it would be asked.
_STATED = (
    "description, design.pressure, design.temperature, pipe.outlet, pipe.schedule, pipe.material, "
    "shutoff.pressure_drop, shutoff.leakage_class"
)
_HYDROCARBON = {
    "fluid.name": "light hydrocarbon",
    "fluid.phase": "liquid",
    "fluid.specific_gravity": "0.50",
    "fluid.vapor_pressure": "8.5 bara",
    "fluid.critical_pressure": "42 bara",
    "design.pressure": "30 barg",
    "design.temperature": "150 degC",
    "pipe.inlet": "8 in",
    "pipe.outlet": "8 in",
    "pipe.schedule": "40",
    "pipe.material": "carbon_steel",
    "shutoff.pressure_drop": "25 bar",
    "shutoff.leakage_class": "IV",
    "shutoff.fail": "open",
    "refine": f"{_STATED}, fluid.specific_gravity, fluid.vapor_pressure, fluid.critical_pressure",
}
# Campo López, 9.2. Whatever is not here is answered "I don't know".
BOOK = {
    "fv-001": {
        "tag": "FV-001",
        "description": "Light hydrocarbon flow control (Campo López, 9.2.1)",
        **_HYDROCARBON,
        **_cases(
            "29 degC",
            min=("80 m3/h", "21 bara", "18 bara"),
            normal=("155 m3/h", "20 bara", "19 bara"),
            max=("175 m3/h", "20 bara", "19 bara"),
        ),
    },
    "fv-002": {
        "tag": "FV-002",
        "description": "Light hydrocarbon at a high drop (Campo López, 9.2.2)",
        **_HYDROCARBON,
        **_cases(
            "29 degC",
            min=("80 m3/h", "21 bara", "9 bara"),
            normal=("155 m3/h", "20 bara", "11 bara"),
            max=("175 m3/h", "20 bara", "15 bara"),
        ),
    },
    "pv-001": {
        "tag": "PV-001",
        "description": "Steam pressure reduction (Campo López, 9.2.3)",
        "fluid.name": "steam",
        "design.pressure": "50 barg",
        "design.temperature": "350 degC",
        "pipe.inlet": "6 in",
        "pipe.outlet": "6 in",
        "pipe.schedule": "80",
        "pipe.material": "carbon_steel",
        "shutoff.pressure_drop": "45 bar",
        "shutoff.leakage_class": "V",
        "shutoff.fail": "closed",
        "refine": _STATED,
        **_cases("280 degC", normal=("40 t/h", "37 bara", "17 bara"), max=("55 t/h", "40 bara", "17 bara")),
    },
}


def played(advisor, answers, until=None):
    """The interview when it ends, or when it comes to a question."""
    interview = Interview(advisor, {key: answers[key] for key in ("cases", "refine") if key in answers})
    while interview.question and interview.question.key != until:
        interview = interview.answer(answers.get(interview.question.key, ""))
    return interview


def asked(interview):
    return [step.question.key for step in interview.steps if step.asked]


def in_this_process(arguments, typed=b""):
    """A command's status, and the bytes of its output and of its errors."""
    stdin, stdout, stderr = (io.TextIOWrapper(io.BytesIO(each), "utf-8") for each in (typed, b"", b""))
    with patch.multiple(sys, stdin=stdin, stdout=stdout, stderr=stderr), pytest.raises(SystemExit) as stopped:
        main(list(map(str, arguments)))
    return stopped.value.code or 0, stdout.detach().getvalue(), stderr.detach().getvalue()


def printed(*arguments):
    """What the command line prints as JSON."""
    _, out, err = in_this_process([*arguments, "--format", "json"])
    assert out, err
    return out


def _flat(data, prefix=""):
    for key, value in data.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif isinstance(value, bool):
            yield prefix + key, "yes" if value else "no"
        else:
            yield prefix + key, ", ".join(value) if isinstance(value, list) else str(value)


def from_file(advisor, service):
    """The interview of somebody who has a service's data before them, and answers only what is asked."""
    cases = [{"name": f"case {number}", **case} for number, case in enumerate(service["cases"], 1)]
    known = dict(_flat({key: value for key, value in service.items() if key != "cases"}))
    known |= {f"case.{case['name']}.{key}": text for case in cases for key, text in _flat(case)}
    known["tag"] += f" {known.get('description', '')}"
    known.setdefault("fluid.name", "process fluid")
    known.setdefault("shutoff.fail", "undecided")
    for ours, theirs in (("specific_gravity", "density"), ("released_gas", "released_gas.mass_fraction")):
        known.setdefault(f"fluid.{ours}", known.get(f"fluid.{theirs}", ""))
    for case in cases:
        known.setdefault(f"case.{case['name']}.p2", f"dp {case.get('pressure_drop')}")
    interview = Interview(advisor, {"cases": ", ".join(case["name"] for case in cases)})
    while question := interview.question:
        interview = interview.answer(known.get(question.key, ""))
    return interview
