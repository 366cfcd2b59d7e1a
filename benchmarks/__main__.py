"""Prints a table of ratios. Each pair is timed in turn, several times, and the best time of each side is kept."""

import argparse
import hashlib
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import valvewise
from benchmarks import peer, projects
from benchmarks.plant import ordinary_service
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.domain.resolving.checking import check_service
from valvewise.engine.advisor import Advisor

VALVEWISE = [sys.executable, "-m", "valvewise"]


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(*works, rounds=3):
    return [min(times) for times in zip(*([timed(work) for work in works] for _ in range(rounds)), strict=True)]


def row(what, ours, peers, ratio, target, met):
    print(f"| {what} | {ours} | {peers} | {ratio} | {target} | {'yes' if met else '**no**'} |", flush=True)


def at_most(what, ours, peers, limit, unit="s"):
    scale = 1000 if unit == "ms" else 1
    row(
        what,
        f"{ours * scale:.3g} {unit}",
        f"{peers * scale:.3g} {unit}",
        f"{ours / peers:.2f}" if limit >= 0.1 else f"{ours / peers:.3f}",
        f"at most {limit:.3g}",
        ours / peers <= limit,
    )


def at_least(what, ours, peers, times):
    row(
        what,
        f"{ours:.3g} s",
        f"{peers:.3g} s",
        f"{peers / ours:.2f} times as fast",
        f"at least {times}",
        peers / ours >= times,
    )


def core():
    points = peer.mixed_points(100_000)
    rows = peer.as_rows(*points)
    at_least(
        "Sizing and noise, 100 000 points / `fluids` loop",
        *best(lambda: peer.our_core(*points), lambda: peer.fluids_loop(rows)),
        20,
    )


def selections(advisor, services):
    return lambda: [len(advisor.select(service).to_json()) for service in services]


def in_process():
    services = [check_service(ordinary_service(seed)) for seed in range(100)]
    advisor, rows = Advisor(builtin_catalogs()), [each for service in services for each in peer.rows_for(service)]
    generic = builtin_catalogs()[0]
    copies = [
        entry._replace(id=f"{entry.id}-{copy}", rated_cv=entry.rated_cv * (1 + copy / 100))
        for copy in range(10)
        for entry in generic.entries
    ]
    large = Advisor([replace(generic, entries=tuple(copies)), *builtin_catalogs()[1:]])
    ours, peers, tenfold = best(
        selections(advisor, services), lambda: peer.fluids_loop(rows), selections(large, services)
    )
    at_most("One selection with its JSON / `fluids` loop over 300 valves", ours / 100, peers / 100, 0.5, "ms")
    at_most("One selection, catalog ten times as large / as it is", tenfold / 100, ours / 100, 10, "ms")


def command(*arguments):
    return lambda: subprocess.run(arguments, stdout=subprocess.DEVNULL, check=True)


def start_up():
    example = Path(valvewise.__file__).parent / "examples" / "fv-001.yaml"
    imports, usage, select = best(
        command(sys.executable, "-c", "import numpy, pydantic, sqlalchemy.orm"),
        command(*VALVEWISE, "--help"),
        command(*VALVEWISE, "select", example),
        rounds=9,
    )
    at_most("`--help` / importing NumPy, pydantic and sqlalchemy.orm", usage, imports, 1 / 3)
    at_most("One `select` / the same imports", select, imports, 3)


def list_run(folder, count, jobs):
    """Seconds, peak memory in MB (where the system tells it), and the hash of the JSON."""
    file = folder / f"{count}.json"
    file.write_text(json.dumps({"services": [ordinary_service(seed) for seed in range(count)]}, indent=1))
    start, digest, memory = time.perf_counter(), hashlib.sha256(), float("nan")
    with subprocess.Popen(
        [*VALVEWISE, "select", file, "--format", "json", "--jobs", str(jobs)], stdout=subprocess.PIPE
    ) as child:
        while block := child.stdout.read(1 << 20):
            digest.update(block)
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            memory = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if child.returncode not in (0, 1):
        sys.exit(f"The list of {count} tags failed.")
    return time.perf_counter() - start, memory, digest.hexdigest()


def lists(folder, quick):
    (one, _, first), (two, _, second) = list_run(folder, 1000, 1), list_run(folder, 1000, 2)
    at_least(
        f"1000 tags, `--jobs 2` / `--jobs 1`; output {'identical' if first == second else 'DIFFERS'}", two, one, 1.6
    )
    if not quick:
        long, memory, _ = list_run(folder, 10_000, 1)
        at_most("10 000 tags / 1000 tags", long, one, 11)
        row("10 000 tags, peak memory", f"{memory:.0f} MB", "", "", "under 1000 MB", memory < 1000)


def project(folder):
    """Whole commands and whole requests, each beside the import that works all the tags."""
    every, measures = projects.measured(folder, VALVEWISE, timed, best)
    for what, seconds in measures.items():
        at_most(f"Project of 1000 tags: {what} / working them all", seconds, every, 1 / 20)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the list of 10 000 tags")
    parser.add_argument("--project", action="store_true", help="only the project of 1000 tags")
    given = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Measure | Ours | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["VALVEWISE_DATA_DIR"] = folder
        os.environ.pop("VALVEWISE_DATABASE", None)
        if given.project:
            return project(Path(folder))
        # First, while this process is small: a child's peak memory counts what it inherits.
        lists(Path(folder), given.quick)
        project(Path(folder))
        start_up()
        core()
        in_process()


if __name__ == "__main__":
    main()
