import json
import subprocess
import sys

import pytest

from tests.support.command import run
from tests.support.services import EXAMPLES


def test_rules_lists_every_rule_with_its_source(capsys):
    rules = json.loads(run(capsys, "rules", "--format", "json").out)["rules"]
    assert len(rules) > 150
    assert all(rule["statement"].endswith(".") and rule["source"] for rule in rules)


def test_one_rule_shows_its_thresholds_in_the_users_terms(capsys):
    text = run(capsys, "rules", "velocity.liquid", "--lang", "es", "--units", "us").out
    assert "max_velocity_carbon_steel = 24,9 ft/s" in text
    assert "velocity.mixture" not in text


def test_an_unknown_rule_gets_a_suggestion(capsys):
    status, _, err = run(capsys, "rules", "rating.clas")
    assert status == 2
    assert "rating.class" in err


def test_the_printed_policy_is_a_file_to_edit(capsys, tmp_path):
    file = tmp_path / "policy.yaml"
    file.write_text(run(capsys, "policy").out.replace("noise_limit: 85 dBA", "noise_limit: 75 dBA"), encoding="utf-8")
    assert "noise_limit: 75 dBA" in run(capsys, "policy", "--policy", file).out
    result = json.loads(run(capsys, "select", EXAMPLES / "pv-001.yaml", "--policy", file, "--format", "json").out)[
        "services"
    ][0]
    assert max(case["noise_dba"] for case in result["candidates"][0]["cases"]) <= 75


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pydantic", "rich"}),
        (["select", str(EXAMPLES / "pv-001.yaml"), "--format", "json"], {"CoolProp", "matplotlib", "scipy", "rich"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, unwanted):
    code = f"import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr)); from valvewise.cli import main; main({arguments!r})"
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stderr.split()
    )
    assert "typer" in loaded
    assert loaded & unwanted == set()
