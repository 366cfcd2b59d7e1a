"""Install valvewise into a clean environment outside the checkout, and use it as a newcomer would.

Usage: python tools/try_install.py WHEEL_OR_GIT_URL [PYTHON]
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from functools import partial
from pathlib import Path

CONSTRAINTS = Path(__file__).resolve().parents[1] / "constraints.txt"
# No proxy may stand between this script and its own server.
LOCAL = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def service(fluid):
    case = {"flow": "10 m3/h", "p1": "14 barg", "p2": "13 barg", "temperature": "20 degC"}
    return {"tag": f"FV-{fluid}", "fluid": fluid, "pipe": {"inlet": "2 in"}, "cases": [case]}


def served_selection(valvewise, folder, environment):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen(
        [valvewise, "serve", "--port", str(port)], cwd=folder, env=environment, stdout=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(240):
                try:
                    page = LOCAL.open(address, timeout=60).read()
                    break
                except OSError:
                    time.sleep(0.25)
            else:
                sys.exit("The server did not start.")
            body = json.dumps(service("water")).encode()
            request = urllib.request.Request(f"{address}/api/v1/select", body, {"Content-Type": "application/json"})
            return (
                b"valvewise" in page
                and json.load(LOCAL.open(request, timeout=120))["services"][0]["status"] == "selected"
            )
        finally:
            server.terminate()


def main(source, python=sys.executable):
    source = str(Path(source).resolve()) if Path(source).exists() else source
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        # Neither the checkout nor the developer's own settings may stand in for what the install lacks.
        environment = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "VALVEWISE_"))}
        environment["VALVEWISE_DATA_DIR"] = str(folder / "data")

        def run(*command):
            return subprocess.run(command, cwd=folder, env=environment, check=True, stdout=subprocess.PIPE).stdout

        run(python, "-m", "venv", "env")
        run(scripts / "python", "-m", "pip", "install", "-q", "--disable-pip-version-check", "-c", CONSTRAINTS, source)
        valvewise = partial(run, scripts / "valvewise")
        valvewise("example", "pv-001", "-o", "pv-001.yaml")
        shown = valvewise("select", "pv-001.yaml", "--lang", "es", "-o", "informe.pdf", "-o", "hojas.xlsx")
        (folder / "named.json").write_text(json.dumps([service(fluid) for fluid in ("hexane", "LPG", "diesel")]))
        valvewise("project", "create", "plant")
        valvewise("project", "import", "plant", "named.json")
        checks = {
            "the terminal speaks Spanish": b"bajo ruido" in shown,
            "the report is a PDF": (folder / "informe.pdf").read_bytes().startswith(b"%PDF"),
            "the data sheets are a workbook": (folder / "hojas.xlsx").read_bytes().startswith(b"PK"),
            "a project works named fluids": valvewise("project", "show", "plant", "--format", "json").count(
                b'"selected"'
            )
            >= 3,
            "py.typed ships": any((folder / "env").rglob("valvewise/py.typed")),
            "the server answers": served_selection(scripts / "valvewise", folder, environment),
        }
    for what, passed in checks.items():
        print("ok    " if passed else "FAILED", what)
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main(*sys.argv[1:])
