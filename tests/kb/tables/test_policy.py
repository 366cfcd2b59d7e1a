import pytest

import valvewise
from tests.support.services import WATER, example, varied
from valvewise import InputError, Policy
from valvewise.intake.policies import policy_text


def test_a_policy_changes_the_answer():
    strict = valvewise.select(example("FV-001"), policy=Policy(noise_limit="60 dBA")).candidates
    assert strict[0].id != valvewise.select(example("FV-001")).candidates[0].id
    # A liquid's noise on an estimated xFz is a band: where that straddles the limit, the valve stays with a query.
    for valve in strict:
        asked = any(each.rule == "noise.band" and each.severity == "query" for each in valve.findings)
        assert asked or max(case.noise_dba for case in valve.cases) <= 60


def test_the_services_own_limit_wins():
    assert valvewise.select(varied(WATER), policy=Policy(noise_limit="60 dBA")).requirements.noise_limit_dba == 85


def test_the_printed_policy_reads_back_the_same(tmp_path):
    policy = Policy(
        max_travel="85 %",
        weights={"cost": 3},
        exchange_rates={"EUR": "1.1 USD"},
        design_temperature_allowance="27 degF",
    )
    (tmp_path / "p.yaml").write_text(policy_text(policy), encoding="utf-8")
    again = valvewise.load_policy(tmp_path / "p.yaml")
    assert again.content_hash == policy.content_hash != Policy().content_hash
    assert (again.weights.cost, again.weights.caution, again.design_temperature_allowance) == (3, 12, pytest.approx(15))


def test_a_bad_policy_names_each_line(tmp_path):
    (tmp_path / "p.yaml").write_text("noise_limt: 82 dBA\nmax_mach: fast\n")
    with pytest.raises(InputError) as caught:
        valvewise.load_policy(tmp_path / "p.yaml")
    assert 'line 1, noise_limt: "noise_limt" is not a known key. Did you mean "noise_limit"?' in str(caught.value)
    assert "line 2, max_mach:" in str(caught.value)
