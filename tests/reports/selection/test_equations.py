"""The printed lines are keyed into a calculator, which here is Python, and must give the printed results."""

import math
import re

import pytest

from benchmarks.plant import ordinary_service
from tests.reports.reading import SPANISH, US, Page
from tests.support.fluids import letdown
from tests.support.published import SIZING
from tests.support.services import example, varied
from valvewise import Policy
from valvewise.domain.messages import ENGLISH
from valvewise.domain.results import Selections
from valvewise.engine.advisor import Advisor
from valvewise.reports.documents import ReportOptions, render
from valvewise.reports.render.blocks import Equations
from valvewise.reports.selection.equations import calculation, worked_case

KEYS = {"×": "*", "−": "-", "^": "**", "√": "sqrt", ",": ".", ";": ",", "\u00a0": ""}
CALCULATOR = {"__builtins__": {}, "sqrt": math.sqrt, "log": math.log10, "ln": math.log, "min": min, "max": max}


def keyed_in(text):
    return eval(text.translate(str.maketrans(KEYS)), CALCULATOR)


def check(lines):
    """Each line's result by symbol."""
    printed = {}
    for line in lines:
        symbol, _, numbers, result = line.split(" = ")
        printed[symbol] = keyed_in(re.match(r"−?[\d.,]+(\u00a0\d{3})*", result)[0])
        assert keyed_in(numbers) == pytest.approx(printed[symbol], rel=3e-3), line
    return printed


def check_every_case(result, valve, locale):
    fluids = {case.name: case for case in result.process.cases}
    pieces = [(valve if part.role == "valve" else part.valve, part.cases) for part in valve.parts]
    for piece, cases in pieces or [(valve, valve.cases)]:
        for case in (each for each in cases if each.cv):
            printed = check(map(str, worked_case(piece, case, fluids[case.name], locale)))
            assert printed["Cv"] == pytest.approx(case.cv, rel=1e-3)


@pytest.mark.parametrize("locale", [ENGLISH, US, SPANISH], ids=["metric", "us", "spanish"])
def test_every_line_of_every_candidate_reproduces(results, locale):
    for result in results.values():
        for valve in result.candidates:
            check_every_case(result, valve, locale)


def test_those_services_take_every_path(results):
    valves = [valve for result in results.values() for valve in result.candidates]
    assert {valve.arrangement for valve in valves} == {"single", "with_plate", "with_silencer", "series", "parallel"}
    assert {case.regime for valve in valves for case in valve.cases} >= {
        "transitional",
        "laminar",
        "flashing",
        "two_phase",
    }


@pytest.mark.parametrize("row", SIZING, ids=lambda row: row.name)
def test_the_printed_lines_reach_the_published_cv(row):
    advisor = Advisor((), Policy(piping_factors="rated" if row.rated else "operating"))
    result = advisor.size(varied(example(row.service) if isinstance(row.service, str) else row.service, **row.changes))
    valve = result.candidates[0]
    for locale in (ENGLISH, US):
        cvs = [
            check(map(str, worked_case(valve, case, fluid, locale)))["Cv"] * (0.865 if row.kv else 1)
            for case, fluid in zip(valve.cases, result.process.cases, strict=True)
        ]
        assert cvs == pytest.approx(row.expected, rel=row.tolerance)


def test_random_services_reproduce(advisor):
    for seed in range(40):
        result = advisor.select(varied(ordinary_service(seed)), 2)
        for valve in result.candidates:
            check_every_case(result, valve, US if seed % 2 else ENGLISH)


@pytest.mark.parametrize("viscosity", ["300 cSt", "20000 cSt", "400000 cSt"])
@pytest.mark.parametrize("rated_cv", [12, 163])
def test_laminar_flow_and_reduced_trim_reproduce(advisor, viscosity, rated_cv):
    result = advisor.size(
        varied(
            example("FV-001"),
            fluid={"viscosity": viscosity},
            pipe={"inlet": "3 in", "outlet": "3 in"},
            cases=[{"flow": "1 m3/h", "p1": "20 bara", "p2": "17 bara", "temperature": "29 degC"}],
            valve={"style": "globe", "size": "2 in", "rated_cv": rated_cv},
        )
    )
    assert result.candidates[0].cases[0].fr < 1
    for locale in (ENGLISH, US):
        check_every_case(result, result.candidates[0], locale)


def test_the_report_prints_those_lines_and_the_case_that_decides_the_trim(results):
    result = results["FV-002"]
    page = Page(render(Selections(services=(result,)), "html", ReportOptions()))
    lines = [attributes["aria-label"] for _, attributes in page.tags if attributes.get("role") == "math"]
    assert check(lines)["Cv"] == pytest.approx(64.5, rel=0.01)
    titles = [
        str(each.title)
        for each in calculation(result, result.candidates[0], ENGLISH).blocks
        if isinstance(each, Equations)
    ]
    assert titles == ["Case max", "Case min, the nearest to choking"]


@pytest.mark.parametrize("locale", [ENGLISH, US], ids=["metric", "us"])
@pytest.mark.parametrize(
    ("fluid", "celsius", "symbol"), [("rich amine", 50, "Cg"), ("CO2", 33, "Fx"), ("CO2", 28, "Fx")]
)
def test_the_methods_beyond_the_standard_reproduce(advisor, fluid, celsius, symbol, locale):
    result = advisor.select(letdown(fluid, 80, 30, celsius, "20 t/h"))
    for valve in result.candidates:
        check_every_case(result, valve, locale)
    first = result.candidates[0]
    assert symbol in " ".join(map(str, worked_case(first, first.cases[0], result.process.cases[0], locale)))
