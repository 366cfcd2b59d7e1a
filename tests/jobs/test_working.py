import valvewise
from tests.support.services import WATER, example, varied
from valvewise.engine import explanation, selection
from valvewise.engine.advisor import Advisor


def test_explain_selects_once_when_nothing_fits(advisor, monkeypatch):
    service, selected, select = example("PV-105"), [], selection.select

    def counted(context, process, top):
        selected.append(process.service)
        return select(context, process, top)

    monkeypatch.setattr(selection, "select", counted)
    monkeypatch.setattr(explanation, "select", counted)
    result = advisor.explain(service).result
    assert selected.count(service) == 1
    assert result.remedies
    assert result.to_json() == advisor.select(service).to_json()


def test_the_python_api_builds_one_advisor_for_each_policy(monkeypatch):
    built, build = [], Advisor.__init__
    monkeypatch.setattr(Advisor, "__init__", lambda *given: (built.append(given), build(*given))[1])
    service = varied(WATER, noise_limit=None)
    policies = [valvewise.Policy(noise_limit=f"{limit} dBA") for limit in (80, 82)]
    limits = [valvewise.select(service, policy=policy).requirements.noise_limit_dba for policy in policies * 2]
    assert (limits, len(built)) == ([80, 82, 80, 82], 2)
