"""One valve before two."""

import pytest

from tests.support.services import WATER, findings, varied
from valvewise.catalogs.records import Catalog, Entry, Series
from valvewise.domain.vocabulary import Characteristic, Provenance, Style
from valvewise.engine.advisor import Advisor

ENTRIES = tuple(
    Entry(f"cv{cv}", "G", size, cv, Characteristic.LINEAR, fl=0.9) for size, cv in ((4, 100), (2, 30), (1, 12))
)
ADVISOR = Advisor([Catalog("linear", Provenance.USER, series=(Series("G", Style.GLOBE),), entries=ENTRIES)])


def down_to(cv):
    """Water at a drop of 1 bar needs a Cv of its flow in m³/h over 0.865."""
    cases = [
        WATER["cases"][0] | {"name": name, "flow": f"{each * 0.865} m3/h"} for name, each in (("min", cv), ("max", 80))
    ]
    return ADVISOR.select(varied(WATER, cases=cases))


def test_half_a_point_of_travel_is_a_caution_and_comes_before_a_pair():
    result = down_to(9.5)
    single, *others = result.candidates
    assert (single.id, single.cases[0].travel_pct) == ("cv100", pytest.approx(9.5, abs=0.05))
    assert [each.rule for each in findings(single, "caution")] == ["travel.lower"]
    assert {each.arrangement for each in others} == {"parallel"}


def test_a_larger_miss_takes_the_pair():
    assert {each.arrangement for each in down_to(8).candidates} == {"parallel"}


def test_a_near_miss_is_not_listed_beside_a_valve_that_passes(advisor):
    for valve in advisor.select(varied(WATER), top=30).candidates:
        assert 10 <= valve.cases[0].travel_pct <= 90
