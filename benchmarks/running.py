"""Whole commands of this checkout and of the last release, each with a data folder of its own."""

import hashlib
import io
import os
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[1]
RELEASE = "cfea3db"


class Run(NamedTuple):
    seconds: float
    megabytes: float  # at the peak, of the largest process; NaN where the system does not tell
    digest: str  # of standard output


class Tree:
    """A copy of valvewise's source, run by this Python. As after an install, its bytecode is kept."""

    def __init__(self, source, folder):
        self.command, self.source = [sys.executable, "-m", "valvewise"], source
        kept = {
            name: value
            for name, value in os.environ.items()
            if name != "PYTHONDONTWRITEBYTECODE" and not name.startswith("VALVEWISE_")
        }
        self.place = {"cwd": source, "env": {**kept, "PYTHONPATH": str(source), "VALVEWISE_DATA_DIR": str(folder)}}
        self.run("select", self.example("fv-001.yaml"))  # fills the catalog database

    def example(self, name):
        return self.source / "valvewise" / "examples" / name

    def run(self, *arguments):
        """`valvewise ARGUMENTS`. Paths must be absolute."""
        return self._run([*self.command, *arguments])

    def python(self, *arguments):
        return self._run([sys.executable, *arguments])

    def _run(self, command):
        start, digest, memory = time.perf_counter(), hashlib.sha256(), float("nan")
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, **self.place) as child:
            while block := child.stdout.read(1 << 20):
                digest.update(block)
            if hasattr(os, "wait4"):
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
                memory = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        if child.returncode not in (0, 1):  # 1 says that some service has no valve
            sys.exit(f"This failed in {self.source}: {' '.join(map(str, command))}")
        return Run(time.perf_counter() - start, memory, digest.hexdigest())


def released(folder):
    """The last release, taken from git's history, or None where there is none."""
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE, "valvewise", "benchmarks"], cwd=CHECKOUT, capture_output=True, check=True
        ).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder / "release")
    return Tree(folder / "release", folder / "release-data")
