"""Whatever the service, the engine gives a result that can be written, or an InputError."""

import json

import pytest

from tests.support.services import varied
from tests.support.wild import Wild
from valvewise import InputError, Proposal


def work(advisor, seed):
    wild = Wild(seed)
    try:
        service = varied(wild.service(), valve=wild.valve())
    except InputError:
        return 0
    results = (
        advisor.select(service, top=2),
        advisor.size(service),
        advisor.review(service, [Proposal.parse(wild.proposal())]),
    )
    for result in results:
        json.loads(result.to_json("es"), parse_constant=pytest.fail)
    for valve in results[0].candidates:
        assert all(each.severity != "deviation" for each in valve.findings), seed
        slack = any(each.topic == "travel" and each.severity == "caution" for each in valve.findings)  # a near miss
        assert all(case.cv > 0 and 10 - slack <= case.travel_pct <= 90 + slack for case in valve.cases), seed
    return 1


@pytest.mark.parametrize("first_seed", [0, 40])
def test_far_corners(advisor, first_seed):
    assert sum(work(advisor, seed) for seed in range(first_seed, first_seed + 40)) > 20
