"""Every rule has a scenario in which it fires and one in which it does not.

A scenario in scenarios/*.yaml starts from a `base` service (water, gas or steam; `bases.yaml`) and a `job`. With the
changes under `when`, everything under `fires` must hold; with those under `unless` instead (by default, none), none
of it may. `rule` means that the rule fired; `rule:severity`, that it gave a finding of that severity.
`case` changes every case, and `valve` and `bid` change the sound valve and proposal that go with the base;
`catalog` keeps one catalog, and `policy` changes the policy.
"""

from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.support.services import merged, varied
from valvewise import Policy, Proposal
from valvewise.engine.advisor import Advisor
from valvewise.engine.inference.expert import Expert, describe_rules, rules_of
from valvewise.kb.rules import RULE_SETS

FILES = {
    file.stem: YAML(typ="safe").load(file) for file in sorted((Path(__file__).parent / "scenarios").glob("*.yaml"))
}
# They only gather facts for other rules, in every service.
ALWAYS_FIRE = {"material.exposure", "material.temperatures", "material.soft_seat"}
BASES = FILES.pop("bases")
SCENARIOS = [scenario for scenarios in FILES.values() for scenario in scenarios]


def happenings(advisor, scenario, changes):
    data = merged(BASES[scenario.get("base", "water")], changes)
    case, valve, bid = data.pop("case", {}), data.pop("valve"), data.pop("bid")
    if name := data.pop("catalog", None):
        advisor = Advisor([catalog for catalog in advisor.catalogs if catalog.name == name])
    if policy := data.pop("policy", None):
        advisor = Advisor(advisor.catalogs, Policy.parse(policy))
    data["cases"] = [merged(each, case) for each in data["cases"]]
    job, histories, begin = scenario.get("job", "select"), [], Expert.begin

    def spied(expert, *arguments):
        begin(expert, *arguments)
        histories.append(expert.history())

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Expert, "begin", spied)
        if job == "review":
            result = advisor.review(
                varied(data), [Proposal.parse({"vendor": "V", "tag": data["tag"], "valve": valve, **bid})]
            )
            judged, histories = result.proposals, histories[1:]  # the first run is the yardstick's
        elif job == "size":
            result = advisor.size(varied(data, valve=valve))
            judged = result.candidates
        else:
            patch.setattr("valvewise.engine.remedies.remedies", lambda *_: ())
            result = advisor.select(varied(data))
            judged = (*result.candidates, *result.rejected.nearest)
    found = [*result.trace, *(finding for each in judged for finding in each.findings)]
    return {rule for history in histories for rule in history.supports()} | {
        f"{each.rule}:{each.severity}" for each in found
    }


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["name"])
def test_scenario(advisor, scenario):
    expected = set(scenario["fires"])
    assert expected - happenings(advisor, scenario, scenario.get("when", {})) == set()
    assert expected & happenings(advisor, scenario, scenario.get("unless", {})) == set()


def test_every_rule_has_a_scenario():
    covered = {item.partition(":")[0] for scenario in SCENARIOS for item in scenario["fires"]}
    assert {rule.id for rule in describe_rules()} - ALWAYS_FIRE == covered


def test_no_two_rules_share_a_name_or_an_id():
    count = sum(len(rules_of([each])) for each in RULE_SETS)
    assert len(rules_of(RULE_SETS)) == len({rule.id for rule in describe_rules()}) == count
