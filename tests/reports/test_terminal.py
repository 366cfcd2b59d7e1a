import pytest

import valvewise
from tests.reports.reading import SPANISH, shown, unspaced
from valvewise.domain.messages import ENGLISH
from valvewise.reports.terminal import print_result, print_review
from valvewise.reports.wording.reasons import main_statements


@pytest.mark.parametrize("locale", [ENGLISH, SPANISH], ids=["en", "es"])
def test_the_choice_and_its_reasons_fit_the_first_screen(results, locale):
    for result in (each for each in results.values() if each.candidates):
        lines, valve = shown(print_result, result, locale).splitlines(), result.candidates[0]
        screen = unspaced("".join(lines[:24]).replace("│", "")).lower()
        reasons = [statement.text for statement in main_statements(result, valve)]
        assert 3 <= len(reasons) <= 4
        assert [each for each in (valve.name, *reasons) if unspaced(locale.text(each)).lower() not in screen] == [], (
            result.tag
        )
        assert max(map(len, lines)) <= 80


def test_the_first_reason_is_what_called_for_the_valve(results):
    first = {
        tag: str(main_statements(each, each.candidates[0])[0].text) for tag, each in results.items() if each.candidates
    }
    assert "anti-cavitation" in first["FV-002"]
    assert "low-noise" in first["PV-001"]
    assert "solids" in first["FV-103"]
    assert "parallel" in first["FV-104"]


def test_every_assumption_is_shown(results):
    for result in results.values():
        text = unspaced(shown(print_result, result))
        assert all(unspaced(str(each.reason)) in text for each in result.assumptions)


def test_nothing_fits_and_the_remedy_is_on_the_first_screen(results):
    screen = "\n".join(shown(print_result, results["PV-105"]).splitlines()[:24])
    assert "No valve fits" in screen
    assert "Enlarge the outlet line to 8 in" in screen


@pytest.mark.parametrize("width", [50, 80, 200])
def test_no_figure_is_cut_off_at_any_width(results, package, width):
    text = shown(print_result, results["MANY-CASES"], width=width) + shown(print_review, package, width=width)
    assert max(map(len, text.splitlines())) <= width
    assert "…" not in text.replace("… as", "")
    assert all(f"{case.cv:.4g}" in text for case in results["MANY-CASES"].candidates[0].cases)


def test_an_alloy_is_explained_where_it_stands_in_for_the_body_that_was_required():
    case = {"flow": "24 m3/h", "p1": "11 barg", "p2": "4 barg", "temperature": "130 degC"}
    service = {"tag": "LV-1", "fluid": "brine", "pipe": {"inlet": "3 in"}, "cases": [case]}
    result = valvewise.select(valvewise.Service.parse(service))
    valve = result.candidates[0]
    assert valve.materials.body != result.requirements.body_material
    assert any(reason.rule.startswith("material.") for reason in main_statements(result, valve) if reason.rule)
