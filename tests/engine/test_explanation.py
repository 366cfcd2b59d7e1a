import pytest

from tests.support.services import WATER, example, topics, varied
from valvewise import InputError, Policy
from valvewise.engine.advisor import Advisor


@pytest.mark.parametrize(
    ("asked", "topic"),
    [("3 in", "size"), ("three way", "style"), ("DN100 butterfly", "cavitation"), ("m45-dn100", "cavitation")],
)
def test_why_not_names_the_rule_and_the_margin(advisor, asked, topic):
    alternative = advisor.explain(example("FV-002"), asked).alternative
    assert alternative.rejected
    assert topic in topics(alternative.candidate)
    assert any(each.margin_pct for each in alternative.candidate.findings)


def test_an_acceptable_valve_loses_by_named_terms(advisor):
    found = advisor.explain(example("FV-001"), "8 in globe")
    alternative = found.alternative
    assert not alternative.rejected
    assert next(iter(alternative.score_gaps)) == "cost"
    assert sum(alternative.score_gaps.values()) == pytest.approx(
        alternative.candidate.score - found.result.candidates[0].score, abs=0.01
    )


@pytest.mark.parametrize("asked", ["m45-dn999", "teapot", "7 in", "26 in"])
def test_what_no_catalog_has_is_refused(advisor, asked):
    with pytest.raises(InputError, match="--candidate"):
        advisor.explain(example("FV-001"), asked)


def test_a_conclusion_leads_back_to_the_input(advisor):
    given, assumed = (
        {each.rule: each for each in advisor.explain(service).supports}
        for service in (varied(WATER), varied(WATER, design={"pressure": None}))
    )
    assert "design.pressure" in given["rating.class"].inputs
    assert "data.design_pressure" in assumed["rating.class"].rules
    assert "cases" in assumed["data.design_pressure"].inputs


def test_firmness_of_a_linear_valve_follows_its_travel(advisor):
    found = Advisor(advisor.catalogs, Policy(neutral=True)).explain(
        varied(WATER, pipe={"inlet": "2 in", "outlet": "2 in"}, cases=[{**WATER["cases"][0], "flow": "4 m3/h"}])
    )
    first, firmness = found.result.candidates[0], found.firmness
    share = first.cases[0].cv / first.rated_cv
    most = 0.9 if first.characteristic == "linear" else first.rangeability**-0.1
    assert (firmness.flow_up.factor, firmness.flow_up.finding.rule) == (
        pytest.approx(most / share, rel=0.02),
        "travel.upper",
    )
    assert firmness.drop_down.factor == pytest.approx((share / most) ** 2, rel=0.04)
