import copy
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from ruamel.yaml import YAML

from tests.support.interviews import printed
from tests.support.services import EXAMPLES, WATER, merged

VALVE = {"style": "globe", "size": "3 in", "rated_cv": 110, "characteristic": "linear", "fl": 0.9}
BID = {"vendor": "A", "tag": "T-1", "valve": VALVE}


def data_of(name):
    return YAML(typ="safe", pure=True).load(EXAMPLES / f"{name}.yaml")


def saved(folder, name, data):
    (folder / name).write_text(json.dumps(data))
    return folder / name


def fields(response):
    return [error["field"] for error in response.json()["errors"]]


def test_eight_clients_at_once_get_the_command_lines_answers(client, tmp_path):
    services = [*map(data_of, ("fv-001", "fv-002", "pv-001")), *data_of("hard-services")["services"]]
    expected = json.loads(printed("select", saved(tmp_path, "all.json", services)))["services"]
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda service: client.post("/api/v1/select", json=service), services * 3))
    assert len(services) == 8
    assert [answer.json()["services"] for answer in answers] == [[each] for each in expected] * 3
    assert answers[0].content == printed("select", EXAMPLES / "fv-001.yaml")
    for body in (services, {"services": services}):
        assert client.post("/api/v1/select", json=body).content == printed("select", tmp_path / "all.json")


def test_options_do_what_the_command_lines_do(client, tmp_path):
    policy = {"noise_limit": "82 dBA", "piping_factors": "rated", "weights": {"cost": 4}}
    options = ("--top", 2, "--lang", "es", "--catalog", "generic", "--policy", saved(tmp_path, "policy.json", policy))
    expected = printed("select", EXAMPLES / "fv-002.yaml", *options)
    body = {**data_of("fv-002"), "policy": policy}
    in_body = {**body, "top": 2, "lang": "es", "catalogs": ["generic"]}
    assert client.post("/api/v1/select", json=in_body).content == expected
    assert client.post("/api/v1/select?top=2&lang=es&catalog=Generic", json=body).content == expected


def test_size_and_review_give_the_command_lines_bytes(client, tmp_path):
    service = {**WATER, "valve": VALVE}
    assert client.post("/api/v1/size", json=service).content == printed("size", saved(tmp_path, "a.json", service))
    services = [data_of("pv-001"), WATER]
    bids = [*data_of("pv-001-proposals")["proposals"], {**BID, "vendor": "bidder a"}, {**BID, "tag": "X-9"}]
    expected = printed("review", saved(tmp_path, "s.json", services), saved(tmp_path, "p.json", bids))
    assert client.post("/api/v1/review", json={"services": services, "proposals": bids}).content == expected
    forms = [
        {**WATER, "proposals": [BID]},
        {"service": WATER, "proposals": [BID]},
        {"services": [WATER], "proposals": [BID]},
    ]
    answers = [client.post("/api/v1/review", json=body) for body in forms]
    assert {(answer.status_code, answer.content) for answer in answers} == {(200, answers[0].content)}


def test_one_bad_service_in_a_list_does_not_stop_the_others(client):
    answer = client.post("/api/v1/select", json=[WATER, {**WATER, "tag": "T-2", "pipe": {"inlet": "7 in"}}])
    good, bad = answer.json()["services"]
    assert (good["status"], bad["status"], bad["errors"][0]["field"]) == ("selected", "invalid", "pipe.inlet")


@pytest.mark.parametrize(
    ("job", "changes", "field"),
    [
        ("select", {"tag": None}, "tag"),
        ("select", {"pipe": {"inlte": "4 in"}}, "pipe.inlte"),
        ("select", {"cases": [{**WATER["cases"][0], "p2": "9 bara"}]}, "cases[0].p2"),
        ("select", {"top": 0}, "top"),
        ("select", {"top": 10**9}, "top"),
        ("select", {"lang": "fr"}, "lang"),
        ("select", {"policy": {"noise_limit": "loud"}}, "policy.noise_limit"),
        ("select", {"policy": {"rules": [__file__]}}, "policy.rules"),
        ("select", {"policy": __file__}, "policy"),
        ("select", {"rules": [__file__]}, "rules"),
        ("select", {"catalogs": [str(EXAMPLES / "book-catalog.csv")]}, "catalogs"),
        ("select", {"database": "sqlite://"}, "database"),
        ("select?database=x", {}, "database"),
        ("size", {}, "valve"),
        ("size", {"valve": {"id": "no-such"}}, "valve.id"),
        ("review", {}, "proposals"),
        ("review", {"proposals": [BID, {**BID, "vendor": "B", "valve": {"fl": 7}}]}, "proposals[1].valve.fl"),
    ],
)
def test_a_bad_request_names_its_field(client, job, changes, field):
    answer = client.post(f"/api/v1/{job}", json=merged(WATER, changes))
    assert (answer.status_code, fields(answer)) == (422, [field])


def test_errors_speak_the_language_that_was_asked_for(client):
    for address, body in (("?lang=es", {}), ("", {"lang": "es"})):
        answer = client.post(f"/api/v1/select{address}", json=merged(WATER, {"tag": None, **body}))
        assert answer.json()["errors"][0]["message"].startswith("Falta")


@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"null", b"[]", b"7", b'"x"', b"[[]]", b"\xff\x00\xfe", b"[" * 50_000, b'{"tag": NaN}', b"PK\x03\x04",
     b'{"tag": "\\ud800", "\\udc00": 1}', b'{"top": 1, "top": 2}', b'{"services": 3, "proposals": 4}', b'{"lang": {}}'],
    ids=lambda body: repr(body[:20]),
)  # fmt: skip
def test_a_broken_body_is_a_422(client, body):
    for job in ("select", "review"):
        answer = client.post(f"/api/v1/{job}", content=body)
        assert answer.status_code == 422
        assert all(fields(answer))


def test_no_mutation_of_a_good_request_is_a_500(client):
    whole = {
        **WATER,
        "valve": VALVE,
        "top": 2,
        "policy": {"weights": {"cost": 1}},
        "proposals": [{**BID, "claims": []}],
    }
    odd = [None, True, -1, 0, 1e300, "", "x", "{0}", "1e-9 bara", [], [1], {}, {"a": 1}, [[]], "\x00", 10**40]
    chance, statuses = random.Random(1), set()
    for _ in range(150):
        body = block = copy.deepcopy(whole)
        key = chance.choice(list(block))
        while isinstance(block[key], dict | list) and block[key] and chance.random() < 0.75:
            block = block[key]
            key = chance.choice(list(block) if isinstance(block, dict) else range(len(block)))
        block[key] = chance.choice(odd)
        job = chance.choice(["select", "size", "review"])
        if job != "review":
            del body["proposals"]
        statuses.add(client.post(f"/api/v1/{job}", json=body).status_code)
    assert statuses == {200, 422}


def test_wrong_addresses_and_methods_are_told_as_json(client):
    assert (client.get("/api/v1/select").status_code, client.post("/api/v2/select").status_code) == (405, 404)
    assert fields(client.get("/api/v1/select")) == ["method"]


def test_the_schema_is_whole_and_its_examples_work(client):
    text = client.get("/openapi.json").text
    schema = json.loads(text)
    names = {part.partition('"')[0] for part in text.split('"#/components/schemas/')[1:]}
    assert {"Service", "Proposal", "Selections", "PackageReview"} <= names <= schema["components"]["schemas"].keys()
    assert list(schema["paths"]) == ["/api/v1/select", "/api/v1/size", "/api/v1/review"]
    for path, methods in schema["paths"].items():
        answer = client.post(path, json=methods["post"]["requestBody"]["content"]["application/json"]["example"])
        assert answer.status_code == 200
        result = (answer.json().get("services") or answer.json()["reviews"])[0]
        described = schema["components"]["schemas"]["Review" if "review" in path else "ServiceResult"]
        assert result.keys() == described["properties"].keys()
