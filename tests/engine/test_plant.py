"""Seeded random services: each gets a sound valve, and the answer does not depend on any order."""

import os
import random
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.plant import ordinary_service
from tests.support.recheck import faults
from tests.support.services import EXAMPLES, WATER, example, varied
from valvewise import InputError, Policy
from valvewise.engine import advisor as advisor_module
from valvewise.engine.advisor import Advisor
from valvewise.engine.inference.expert import build_expert
from valvewise.engine.inference.matcher import JoinMatcher, SalienceStrategy

TAGS = ("FV-001", "FV-002", "PV-001", "LV-101", "FV-102", "FV-103", "FV-104", "PV-105", "FV-201")


def some_services():
    return [*map(example, TAGS), *(varied(ordinary_service(seed)) for seed in range(5))]


@pytest.mark.parametrize(("neutral", "count"), [(False, 200), (True, 100)])
def test_every_ordinary_service_gets_a_valve_that_passes_a_separate_check(advisor, neutral, count):
    advisor, real, wrong = Advisor(advisor.catalogs, Policy(neutral=neutral)), 0, {}
    curves = {entry.id: entry.curve for catalog in advisor.catalogs for entry in catalog.entries}
    for seed in range(count):
        data = ordinary_service(seed)
        result = advisor.select(varied(data), top=1)
        assert (seed, result.status) == (seed, "selected")
        first = result.as_json()["candidates"][0]
        real += first["catalog"] == "fisher"
        if found := faults(data, first, curves.get(first["id"], ())):
            wrong[seed] = first["id"], found
    assert wrong == {}
    assert real == 0 if neutral else real >= 150


def test_the_order_of_catalog_rows_does_not_matter(advisor):
    rng = random.Random(1)
    shuffled = [
        replace(
            catalog,
            **{
                name: tuple(rng.sample(rows, len(rows)))
                for name in ("entries", "series", "actuators")
                if (rows := getattr(catalog, name))
            },
        )
        for catalog in reversed(advisor.catalogs)
    ]
    other = Advisor(shuffled)
    assert [
        service.tag
        for service in some_services()
        if other.select(service).to_json() != advisor.select(service).to_json()
    ] == []


def by_case_name(data):
    if isinstance(data, dict):
        return {
            key: sorted(by_case_name(value), key=lambda each: each["name"]) if key == "cases" else by_case_name(value)
            for key, value in data.items()
        }
    return [by_case_name(each) for each in data] if isinstance(data, list) else data


def test_the_order_of_cases_does_not_matter(advisor):
    for service in some_services():
        backward = advisor.select(service.model_copy(update={"cases": service.cases[::-1]}))
        assert by_case_name(backward.as_json()) == by_case_name(advisor.select(service).as_json())
        assert [each.name for each in backward.process.cases] == [each.name for each in service.cases[::-1]]


class Shuffled(SalienceStrategy):
    rng = random.Random(2)

    def _update_agenda(self, agenda, added, removed):
        super()._update_agenda(agenda, added, removed)
        agenda.activations.sort(key=lambda each: (each.rule.salience, self.rng.random()))


@pytest.mark.parametrize(
    "plug_ins",
    [{"__matcher__": JoinMatcher, "__strategy__": Shuffled}, {}],
    ids=["random order", "experta's Rete network"],
)
def test_the_order_of_firing_and_the_matcher_do_not_matter(advisor, monkeypatch, plug_ins):
    expected = [advisor.select(service).to_json() for service in some_services()]
    monkeypatch.setattr(advisor_module, "expert_for", lambda house: build_expert(house, **plug_ins))
    other = Advisor(advisor.catalogs)
    assert [other.select(service).to_json() for service in some_services()] == expected


def test_the_hash_seed_does_not_matter():
    files = [EXAMPLES / "hard-services.yaml", EXAMPLES / "valve-list.csv"]
    command = [sys.executable, "-m", "valvewise", "select", *files, "--format", "json"]
    outputs = {
        subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": seed}, capture_output=True).stdout
        for seed in "012"
    }
    assert len(outputs) == 1
    assert outputs.pop().count(b'"status"') == 8


def test_pruning_gives_the_ranking_of_finishing_everything(advisor):
    exhaustive = Advisor(advisor.catalogs, prune=False)
    weak_air = varied(example("PV-001"), air_supply="1.6 barg")
    for service in (*some_services(), weak_air, *(varied(ordinary_service(seed)) for seed in range(5, 25))):
        assert exhaustive.select(service, top=8).candidates == advisor.select(service, top=8).candidates


def test_units_do_not_change_a_result(advisor):
    def service(flow, p1, p2, temperature, line):
        return varied(
            WATER,
            pipe={"inlet": line, "outlet": line},
            cases=[{"flow": flow, "p1": p1, "p2": p2, "temperature": temperature}],
        )

    psi, rng = 6894.757293168, random.Random(3)
    for _ in range(10):
        flow, p1, celsius = rng.uniform(10, 90), rng.uniform(4e5, 15e5), rng.uniform(10, 70)
        p2 = p1 * rng.uniform(0.4, 0.9)
        metric = service(f"{flow} m3/h", f"{p1 / 1e5} bara", f"{p2 / 1e3} kPa abs", f"{celsius} degC", "DN100")
        us = service(
            f"{flow / 0.22712470704} gpm",
            f"{(p1 - 101325) / psi} psig",
            f"{p2 / psi} psia",
            f"{celsius * 1.8 + 32} degF",
            '4"',
        )
        ours, theirs = (advisor.select(each).candidates for each in (metric, us))
        assert [(each.id, each.cases[0].cv) for each in ours] == [
            (each.id, pytest.approx(each.cases[0].cv, rel=1e-5)) for each in theirs
        ]


LOWEST_C = {"A216 WCB": -29, "A216 WCC": -29, "A352 LCC": -46, "A217 WC6": -29, "A217 WC9": -29, "A995 CD3MN": -46}


@pytest.mark.parametrize("first_seed", [0, 60])
def test_materials_and_actuators_hold_from_cryogenic_to_red_hot(advisor, first_seed):
    seen = 0
    for seed in range(first_seed, first_seed + 60):
        rng = random.Random(seed)
        celsius, bar = rng.uniform(-196, 550), 2 * 200 ** rng.random()
        gas = {"phase": "gas", "molar_mass": 28, "specific_heat_ratio": 1.4, "compressibility": 1}
        liquid = {
            "phase": "liquid",
            "specific_gravity": 0.8,
            "vapor_pressure": "0.1 bara",
            "critical_pressure": "30 bara",
        }
        fluid, size = rng.choice([gas, liquid]), rng.choice([2, 4, 8])
        data = {
            "tag": str(seed),
            "fluid": fluid,
            "design": {"pressure": f"{bar} barg", "temperature": f"{celsius} degC"},
            "pipe": {"inlet": f"{size} in", "schedule": "160", "material": "carbon steel"},
            "shutoff": {"leakage_class": rng.choice(["III", "IV", "V", "VI"]), "fail": rng.choice(["open", "closed", "last", None])},
            "air_supply": f"{rng.uniform(2.5, 7)} barg",
            "cases": [{"flow": f"{size**2 * (3 if fluid is liquid else 10)} {'m3/h' if fluid is liquid else 'Am3/h'}", "p1": f"{bar} bara",
                       "p2": f"{bar * rng.uniform(0.6, 0.95)} bara", "temperature": f"{celsius} degC"}],
        }  # fmt: skip
        for valve in advisor.select(varied(data)).candidates:
            seen += 1
            parts, drive = valve.materials, valve.actuator
            assert -73 <= celsius <= 232 or "ptfe" not in {parts.seal, parts.packing}, seed
            assert celsius <= 260 or parts.seat == "metal", seed
            assert celsius >= LOWEST_C.get(parts.body, -254), seed
            assert celsius <= 425 or not parts.body.startswith(("A216", "A352")), seed
            asked = "leakage.metal_vi" in {finding.rule for finding in valve.findings}
            assert valve.leakage_class != "VI" or parts.seat == "soft" or asked, seed
            assert all(point.available >= point.required for point in drive.points), seed
    assert seen > 150


def test_a_service_built_in_python_is_checked_too(advisor):
    impossible = example("FV-001").model_copy(update={"design": varied(WATER).design})
    with pytest.raises(InputError, match=r"cases\[0\].p1: p1, 19.99 barg, is above the design pressure"):
        advisor.select(impossible)


def test_every_listed_valve_passes_a_viscous_flow_at_the_travel_that_it_states(advisor):
    rng, listed = random.Random(4), 0
    curves = {entry.id: entry.curve for catalog in advisor.catalogs for entry in catalog.entries}
    for _ in range(40):
        size, flow = rng.choice([1.5, 2, 4]), rng.uniform(0.5, 3)
        fluid = {
            "name": None,
            "specific_gravity": 0.95,
            "vapor_pressure": "0.01 bara",
            "viscosity": f"{10 ** rng.uniform(3, 4.7):.0f} cSt",
        }
        cases = [
            {"flow": f"{flow * size**2 * part} m3/h", "p1": "6 bara", "p2": f"{rng.uniform(4, 5.8)} bara"}
            for part in (0.5, 1)
        ]
        for valve in advisor.select(
            varied(WATER, fluid=fluid, pipe={"inlet": f"{size} in", "outlet": None}, cases=cases), top=20
        ).candidates:
            listed += 1
            for case in valve.cases if valve.arrangement == "single" else ():
                assert 10 <= case.travel_pct <= 90
                table = [(100 * point.travel, point.cv) for point in curves[valve.id] if not point.pipe_size]
                curve = [(0, 0), *table] if table and valve.catalog != "spirax-m45" else valve.cv_curve
                assert np.interp(case.travel_pct, *zip(*curve, strict=True)) == pytest.approx(case.cv, rel=0.02)
    assert listed > 100
