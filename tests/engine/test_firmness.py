"""Firmness, which is forecast as one array, against a plain search that assesses the valve anew at each factor."""

import math
from dataclasses import replace

import pytest

from benchmarks.plant import ordinary_service
from tests.support.services import example
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.resolving.resolve import resolve
from valvewise.engine import firmness as module
from valvewise.engine.assessment import assess
from valvewise.engine.selection import select
from valvewise.kb.columns.grid import Job


def plain_search(context, process, choice):
    offer = choice.offer._replace(main=module._as_ordered(choice.offer.main, choice.candidate))

    def fault(of_flow, factor):
        duties = tuple(
            replace(duty, mass_flow=duty.mass_flow * factor) if of_flow else duty.down_to(duty.p1 - duty.drop * factor)
            for duty in process.duties
        )
        findings = assess(context, Job.SELECT, replace(process, duties=duties, system=None), offer).findings
        return next((finding for finding in findings if finding.severity == "deviation"), None)

    def edge(of_flow, farthest):
        good = 1.0
        for bad in (farthest ** (step / 4) for step in range(1, 5)):
            if found := fault(of_flow, bad):
                for _ in range(6):
                    middle = math.sqrt(good * bad)
                    closer = fault(of_flow, middle)
                    good, bad, found = (good, middle, closer) if closer else (middle, bad, found)
                return {"factor": good, "finding": found}
            good = bad
        return {"factor": good, "finding": None}

    to_vacuum = max(min(0.99 * duty.p1 / duty.drop for duty in process.duties), 1.0)
    return module.Firmness(
        flow_down=edge(True, 1 / 4),
        flow_up=edge(True, 4),
        drop_down=edge(False, 1 / 4),
        drop_up=edge(False, min(4, to_vacuum)),
    )


@pytest.mark.parametrize("name", ["FV-002", "PV-001", "LV-101", "FV-104", "FV-201", 0, 1, 2])
def test_the_edges_are_those_of_a_plain_search(advisor, name):
    process = resolve(example(name) if isinstance(name, str) else check_service(ordinary_service(name)))
    with advisor.working() as context:
        _, (choice,), run = select(context, process, 1)
        assert module.firmness(run, process, choice) == plain_search(context, process, choice)


def test_an_ordinary_valve_takes_a_run_for_each_edge(advisor, monkeypatch):
    runs, run = [], module.Run
    monkeypatch.setattr(module, "Run", lambda *given, **named: runs.append(given) or run(*given, **named))
    assert advisor.explain(example("FV-001")).firmness
    assert len(runs) == 4
