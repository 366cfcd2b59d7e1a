import pytest

import valvewise
from tests.support.services import WATER, example, varied
from valvewise import InputError, Policy
from valvewise.domain.materials import Grade
from valvewise.intake.policies import policy_text
from valvewise.kb.tables.ratings import lowest_class, rating


def test_a_policy_changes_the_answer():
    strict = valvewise.select(example("FV-001"), policy=Policy(noise_limit="60 dBA")).candidates
    assert max(case.noise_dba for valve in strict for case in valve.cases) <= 60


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


@pytest.mark.parametrize(
    ("grade", "pressure_class", "celsius", "bar"),
    [
        (Grade.WCB, 300, -29, 51.1),
        (Grade.WCB, 600, 275, (83.9 + 79.6) / 2),
        (Grade.WC9, 600, 500, 56.5),
        (Grade.WC6, 150, 560, 0),
    ],
)
def test_ratings_are_interpolated_and_never_extrapolated(grade, pressure_class, celsius, bar):
    assert rating(grade, pressure_class, celsius + 273.15) == pytest.approx(bar * 1e5)


def test_a_pressure_on_the_rating_is_covered():
    assert [lowest_class(Grade.WCB, bar * 1e5, 423.15) for bar in (45.1, 45.2)] == [300, 600]
