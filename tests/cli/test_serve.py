import socket
import subprocess

import httpx

from tests.support.interviews import VALVEWISE, printed
from tests.support.servers import served
from tests.support.services import EXAMPLES, WATER

HOUSE_RULES = '''
from valvewise.kb.language.facts import Pipe
from valvewise.kb.language.pyknow import Rule
from valvewise.kb.language.rulebook import RuleSet


class Ours(RuleSet):
    @Rule(Pipe())
    def painted(self):
        """Valves are painted blue."""
        self.note("Paint it blue.")
'''


def test_the_server_takes_a_policy_catalogs_and_a_language(tmp_path):
    (tmp_path / "house.py").write_text(HOUSE_RULES)
    (tmp_path / "policy.yaml").write_text("noise_limit: 82 dBA\nrules: [house.py]")
    options = ("--policy", tmp_path / "policy.yaml", "--catalog", EXAMPLES / "book-catalog.csv", "--lang", "es")
    with served(*options, "--units", "us") as url, httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
        assert url.startswith("http://127.0.0.1:")
        body = (EXAMPLES / "fv-001.yaml").read_bytes()
        answer = client.post("/api/v1/select", content=body, headers={"content-type": "application/yaml"})
        assert answer.content == printed("select", EXAMPLES / "fv-001.yaml", *options)

        changed = {**WATER, "noise_limit": None, "policy": {"max_travel": "85 %"}}
        result = client.post("/api/v1/select", json=changed).json()["services"][0]
        assert result["requirements"]["noise_limit_dba"] == 82
        assert result["requirements"]["allowed_travel_pct"] == [10, 85]
        assert "Paint it blue." in [finding["message"] for finding in result["trace"]]

        page = client.get("/rules").text
        assert '<html lang="es" data-units="us">' in page
        assert "Valves are painted blue." in page


def test_a_port_in_use_is_a_plain_error():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        done = subprocess.run([*VALVEWISE, "serve", "--port", port], capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert f"cannot listen on 127.0.0.1, port {port}" in done.stderr
