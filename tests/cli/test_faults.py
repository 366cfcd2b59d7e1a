"""Faults around a run: each gives one clear line, and leaves earlier files whole."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import pytest
from pydantic import PlainSerializer, TypeAdapter

from benchmarks.plant import ordinary_service
from tests.support.services import EXAMPLES
from valvewise.cli.app import main

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="These faults are staged with Linux's signals and /proc."
)
VALVEWISE = [sys.executable, "-m", "valvewise"]


@pytest.fixture
def long_list(tmp_path):
    file = tmp_path / "plant.json"
    file.write_text(json.dumps({"services": [ordinary_service(seed) for seed in range(1500)]}))
    return file


@pytest.fixture
def running(long_list, tmp_path):
    """Starts a long run over an earlier result, and waits until it is writing."""
    started, earlier = [], tmp_path / "out.json"
    earlier.write_text("earlier")

    def start(*options):
        child = subprocess.Popen(
            [*VALVEWISE, "select", long_list, "-o", earlier, *options],
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )  # fmt: skip
        started.append(child)
        while not any(file.stat().st_size for file in tmp_path.glob(".*.part")):
            assert child.poll() is None
            time.sleep(0.05)
        return child

    yield start
    for child in started:
        child.kill()
    assert earlier.read_text() == "earlier"
    assert sorted(file.name for file in tmp_path.iterdir()) == ["out.json", "plant.json"]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c(running, jobs):
    child = running("--jobs", jobs)
    os.killpg(child.pid, signal.SIGINT)
    assert child.communicate(timeout=120)[1].strip() == "error: Interrupted. No file was left half written."
    # Python ends by the signal itself if that landed in an exec(), as in making a class. A shell shows 130 for both.
    assert child.returncode in (130, -signal.SIGINT)


def test_ctrl_c_inside_the_json_serializer(monkeypatch, capsys):
    def interrupt(value):
        raise KeyboardInterrupt

    serializer = TypeAdapter(Annotated[int, PlainSerializer(interrupt)])
    monkeypatch.setattr("valvewise.cli.app.app", lambda *_, **__: serializer.dump_json(1))
    with pytest.raises(SystemExit) as done:
        main([])
    assert done.value.code == 130
    assert capsys.readouterr().err.strip() == "error: Interrupted. No file was left half written."


def test_a_dead_worker(running):
    child = running("--jobs", "2")
    children = Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()
    os.kill(
        next(int(pid) for pid in children if "spawn_main" in Path(f"/proc/{pid}/cmdline").read_text()), signal.SIGKILL
    )
    assert child.communicate(timeout=120)[1].splitlines() == [
        "error: A worker process died, perhaps for lack of memory. Run again with --jobs 1."
    ]
    assert child.returncode == 2


@pytest.mark.parametrize(
    "arguments",
    [("select", EXAMPLES / "fv-001.yaml", "--format", "json"), ("select", EXAMPLES / "fv-001.yaml"), ("rules",)],
)
@pytest.mark.parametrize("fault", ["closed pipe", "full disk"])
def test_standard_output_cannot_be_written(arguments, fault):
    if fault == "closed pipe":
        reader, writer = os.pipe()
        os.close(reader)
    else:
        writer = os.open("/dev/full", os.O_WRONLY)
    done = subprocess.run([*VALVEWISE, *arguments], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert done.stderr.startswith("error: The output could not be written")


def test_a_disk_that_fills_while_a_file_is_written(tmp_path):
    import resource

    earlier = tmp_path / "out.json"
    earlier.write_text("earlier")
    done = subprocess.run(
        [*VALVEWISE, "select", EXAMPLES / "fv-001.yaml", "--catalog", EXAMPLES / "book-catalog.csv", "-o", earlier],
        capture_output=True, text=True, env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )  # fmt: skip
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "out.json: The file cannot be written" in done.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.json", "earlier")]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp850"])
def test_a_console_that_is_not_utf_8(encoding):
    command = [*VALVEWISE, "select", EXAMPLES / "fv-002.yaml", "--lang", "es"]
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    table, data = (
        subprocess.run([*command, *more], env=environment, capture_output=True) for more in ([], ["--format", "json"])
    )
    assert (table.returncode, table.stderr) == (0, b"")
    assert "válvula" in json.loads(data.stdout)["services"][0]["candidates"][0]["name"]


IN_PARTS = [
    sys.executable, "-c",
    "from valvewise.reports.render import pdf; from valvewise.cli import main; pdf.MOST_AT_ONCE = 0; main()",
]  # fmt: skip


def children_of(child, named):
    """Waits until it has such a one."""
    while True:
        assert child.poll() is None
        with suppress(OSError):
            pids = Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()
            if found := [int(pid) for pid in pids if named in Path(f"/proc/{pid}/cmdline").read_text()]:
                return found
        time.sleep(0.01)


@pytest.fixture
def started(tmp_path):
    """Starts a command with a folder of its own for temporary files, which it must leave empty."""
    children, scratch = [], tmp_path / "scratch"
    scratch.mkdir()

    def start(*command, most_bytes=None):
        def prepare():
            import resource

            signal.signal(signal.SIGINT, signal.SIG_DFL)
            if most_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

        children.append(subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True,
            preexec_fn=prepare, env={**os.environ, "TMPDIR": str(scratch), "PYTHONDONTWRITEBYTECODE": "1"},
        ))  # fmt: skip
        return children[-1]

    yield start
    for child in children:
        child.kill()
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    ("fault", "status", "told"),
    [("ctrl-c", 130, "Interrupted"), ("killed", 2, "sets the PDF died"), ("full", 2, "temporary files")],
)
def test_faults_while_a_pdf_is_set_in_parts(started, tmp_path, fault, status, told):
    earlier = tmp_path / "out.pdf"
    earlier.write_text("earlier")
    given = ["select", EXAMPLES / "fv-001.yaml", EXAMPLES / "fv-002.yaml", "--catalog", EXAMPLES / "book-catalog.csv"]
    child = started(*IN_PARTS, *given, "-o", earlier, most_bytes=fault == "full" and 40_000)
    if fault == "ctrl-c":
        children_of(child, "typst_run")
        os.killpg(child.pid, signal.SIGINT)
    elif fault == "killed":
        os.kill(children_of(child, "typst_run")[0], signal.SIGKILL)
    (line,) = child.communicate(timeout=120)[1].splitlines()
    assert (child.returncode, earlier.read_text()) == (status, "earlier")
    assert told in line


def test_ctrl_c_while_the_workers_start(started, long_list):
    child = started(*VALVEWISE, "select", long_list, "--jobs", "2")
    children_of(child, "spawn_main")
    time.sleep(0.1)
    os.killpg(child.pid, signal.SIGINT)
    assert child.communicate(timeout=120)[1].strip() == "error: Interrupted. No file was left half written."


def test_workers_end_with_a_parent_that_is_killed(started, long_list):
    child = started(*VALVEWISE, "select", long_list, "--jobs", "2")
    children_of(child, "spawn_main")
    time.sleep(0.1)
    child.kill()
    child.communicate(timeout=120)  # standard error ends only with the last process that has it
    assert child.returncode == -signal.SIGKILL
