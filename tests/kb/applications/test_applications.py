"""Whole services, each held to what an application engineer would expect of its first choice.

In `expect`, a list holds what is allowed, and for `size`, `stages`, `cv` and `margin` the two ends of a range. `stock` is a
pattern in the trim's material and `not_in_order` one that the order line must lack. `open` names rules that must raise a
query or a caution. Unless `arrangement` says otherwise, it is one valve.
"""

import re
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.support.services import varied
from valvewise import Policy
from valvewise.domain.materials import Grade
from valvewise.engine.advisor import Advisor
from valvewise.kb.tables.materials import MATERIALS

CASES = [case for file in sorted(Path(__file__).parent.glob("*.yaml")) for case in YAML(typ="safe").load(file)]


def unmet(result, expect):
    if not result.candidates:
        return ["no valve"]
    valve = result.candidates[0]
    order, cv = str(valve.description), max(case.cv for case in valve.cases)
    raised = {finding.rule for finding in valve.findings if finding.severity != "note"}
    among = {
        "arrangement": valve.arrangement,
        "style": valve.style,
        "trim": valve.trim,
        "class": valve.pressure_class,
        "leakage": valve.leakage_class,
        "characteristic": valve.characteristic,
        "body": MATERIALS[Grade(valve.materials.body)].alloy,
    }
    within = {"size": valve.size_in, "stages": valve.stages, "cv": cv, "margin": valve.rated_cv / cv}
    checks = {
        "application": lambda wanted: result.requirements.application == wanted,
        "stock": lambda pattern: re.search(str(pattern), str(valve.materials.trim)),
        "hard": lambda _: valve.materials.hardened,
        "undrilled": lambda _: valve.trim == "standard" or "large_passage" in valve.features,
        "in_order": lambda words: all(word in order for word in words),
        "not_in_order": lambda pattern: not re.search(pattern, order.partition("Cv")[2].partition(",")[2]),
        "open": lambda rules: raised.issuperset(rules),
        "nothing_asked": lambda _: all(finding.severity != "query" for finding in valve.findings),
    }

    def holds(key, wanted):
        if key in among:
            return among[key] in wanted
        return wanted[0] <= within[key] <= wanted[1] if key in within else checks[key](wanted)

    return [key for key, wanted in ({"arrangement": ["single"]} | expect).items() if not holds(key, wanted)]


@pytest.fixture(scope="module", params=["neutral", "with makers"])
def chooser(request, advisor):
    return Advisor(advisor.catalogs, Policy(neutral=request.param == "neutral"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["service"]["tag"])
def test_the_first_choice_is_what_the_duty_takes(chooser, case):
    result = chooser.select(varied(case["service"]), top=1)
    assert unmet(result, case["expect"]) == [], [str(valve.description) for valve in result.candidates]
