"""Long work, large files, and a server that stops or loses its database."""

import json
from base64 import b64decode
from contextlib import ExitStack

from tests.support.pages import act, clients, started
from tests.support.servers import served
from tests.support.services import WATER
from valvewise.web.dispatch import EVENTS
from valvewise.web.settings import Quotas


def importing(client, name, count):
    act(client, "create", name=name).raise_for_status()
    files = {"services": ("a.json", json.dumps([{**WATER, "tag": f"T-{number}"} for number in range(count)]))}
    return client.stream("POST", "/ui/project/import", data={"project": name}, files=files, headers={"Accept": EVENTS})


def test_an_import_counts_its_tags(client):
    with importing(client, "Counted", 3) as answer:
        *counts, told, done = map(json.loads, answer.iter_lines())
    assert counts == [{"worked": number, "total": 3} for number in (1, 2, 3)]
    assert (told["answer"]["notices"][0][:9], done) == ("Added: 3.", {"done": True})


def test_only_an_exported_project_may_be_larger_than_a_list(client):
    started(client, "Large", [WATER])
    padded = b64decode(act(client, "export", project="Large").json()["content"]) + b" " * Quotas().body_bytes
    assert act(client, "restore", {"file": ("a.json", padded)}, name="Larger").status_code == 200
    assert act(client, "import", {"services": ("a.json", padded)}, project="Large").status_code == 413
    stranger = {"Origin": "http://other.example"}
    assert client.post("/ui/project/restore", files={"file": ("a.json", padded)}, headers=stranger).status_code == 413


def test_a_server_that_is_stopped_says_so_to_those_who_wait(tmp_path):
    with ExitStack() as stack:
        with served("--jobs", "1", "--database", tmp_path / "own.db") as url:  # which fails on a traceback
            lines = stack.enter_context(importing(stack.enter_context(clients(url)), "Cut", 2000)).iter_lines()
            assert json.loads(next(lines))["total"] == 2000
        *_, last = map(json.loads, lines)
    assert (last["status"], last["errors"][0]["message"][:22]) == (503, "The server was stopped")


def test_a_database_that_goes_away_loses_nothing_and_is_used_again_when_it_is_back(postgresql_url, postgresql):
    import psycopg

    name = postgresql_url.partition("@/")[2].partition("?")[0]
    with (
        psycopg.connect(host=str(postgresql), user="tester", dbname="postgres", autocommit=True) as keeper,
        served("--jobs", "1", "--database", postgresql_url) as url,
        clients(url) as client,
    ):
        with importing(client, "Job", 30) as answer:
            lines = answer.iter_lines()
            next(lines)
            keeper.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            *_, last = map(json.loads, lines)
        assert "cannot be reached" in last["errors"][0]["message"]
        assert "cannot be reached" in client.get("/projects").text
        assert client.get("/").status_code == client.post("/api/v1/select", json=WATER).status_code == 200
        keeper.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        again = act(client, "import", {"services": ("a.json", json.dumps({**WATER, "tag": "T-0"}))}, project="Job")
        assert again.json()["notices"][0].startswith("Added: 1.")
