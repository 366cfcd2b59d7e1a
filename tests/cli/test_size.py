import json

import pytest

from tests.reports.reading import run
from tests.support.services import EXAMPLES


def with_valve(tmp_path, characteristic):
    valve = f"valve: {{style: globe, size: 4 in, rated_cv: 190, fl: 0.9, characteristic: {characteristic}}}\n"
    path = tmp_path / "service.yaml"
    path.write_text((EXAMPLES / "fv-001.yaml").read_text(encoding="utf-8") + valve, encoding="utf-8")
    return path


def test_the_books_linear_valve_passes(capsys, tmp_path):
    status, out, _ = run(capsys, "size", with_valve(tmp_path, "linear"), "-o", tmp_path / "r.json")
    cases = json.loads((tmp_path / "r.json").read_bytes())["services"][0]["candidates"][0]["cases"]
    assert status == 0
    assert "The valve passes" in out
    assert [case["cv"] for case in cases] == pytest.approx([37.9, 130.6, 148.8], rel=0.01)


def test_its_equal_percentage_twin_fails_on_travel(capsys, tmp_path):
    status, out, _ = run(capsys, "size", with_valve(tmp_path, "equal_percentage"))
    screen = " ".join(out.splitlines()[:24])
    assert status == 1
    assert "The valve fails" in screen
    assert "% open at case max" in screen


def test_a_service_without_a_valve_is_invalid_and_the_other_is_checked(capsys, tmp_path):
    status, out, err = run(capsys, "size", with_valve(tmp_path, "linear"), EXAMPLES / "fv-002.yaml")
    assert status == 2
    assert "fv-002.yaml, tag FV-002, valve: There is no valve to check" in err
    assert "passes: 1, invalid input: 1" in out
