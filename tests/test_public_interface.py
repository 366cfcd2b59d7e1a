"""What programs may rely on. A name may be added here, but never removed or renamed."""

import inspect

import pytest

import valvewise
import valvewise.rules
from tests.support.services import EXAMPLES

FUNCTIONS = {
    "load_services": ["path", "pressure_basis"],
    "load_proposals": ["path"],
    "load_policy": ["path"],
    "load_catalogs": ["names_or_files", "database"],
    "select": ["service", "top", "policy", "catalogs"],
    "size": ["service", "policy", "catalogs"],
    "review": ["service", "proposals", "policy", "catalogs"],
}


@pytest.mark.parametrize("module", [valvewise, valvewise.sizing, valvewise.rules])
def test_every_public_name_exists(module):
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_keep_their_arguments(name):
    assert list(inspect.signature(getattr(valvewise, name)).parameters)[: len(FUNCTIONS[name])] == FUNCTIONS[name]


def test_json_keeps_its_keys():
    service = valvewise.load_services(EXAMPLES / "pv-001.yaml")[0]
    result = valvewise.select(service).as_json()
    valve = result["candidates"][0]
    proposal = valvewise.review(service, valvewise.load_proposals(EXAMPLES / "pv-001-proposals.yaml")).as_json()[
        "proposals"
    ][0]
    for data, keys in (
        (result, "tag status requirements assumptions candidates considered rejected trace"),
        (result["requirements"], "pressure_class body_material min_size_in required_fl trim leakage_class"),
        (result["assumptions"][0], "field value reason"),
        (result["rejected"], "by_topic nearest"),
        (result["rejected"]["nearest"][0], "id findings"),
        (valve, "rank id catalog provenance style trim stages plug size_in pressure_class rated_cv fl characteristic"),
        (valve, "arrangement materials leakage_class actuator installed score score_terms cases findings"),
        (valve["materials"], "body trim seat seal packing"),
        (valve["actuator"], "type fail required available unit"),
        (valve["cases"][0], "name cv kv travel_pct choked regime noise_dba velocity_m_s mach"),
        (result["trace"][0], "rule topic severity message source"),
        (proposal, "vendor rank verdict cases findings"),
    ):
        assert set(keys.split()) <= data.keys()
