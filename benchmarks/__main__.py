"""Measures valvewise beside its last release and the fluids library. With no part named, it measures them all."""

import argparse
import json
import os
import platform
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.documents import documents
from benchmarks.plant import ordinary_service
from benchmarks.projects import project
from benchmarks.running import CHECKOUT, RELEASE, Tree, released
from benchmarks.table import at_least, at_most, best, no_release, row

# A name, then p1 and p2 in bara and the largest flow in kg/h.
NAMED = (("nitrogen", 12, 6, 3000), ("hexane", 12, 6, 30000), ("propane", 25, 18, 20000))


def named_service(folder, fluid, p1, p2, flow):
    cases = [
        {"flow": f"{flow * share:.0f} kg/h", "p1": f"{p1 - loss} bara", "p2": f"{p2} bara", "temperature": "30 degC"}
        for share, loss in ((0.35, 0), (0.75, 1), (1, 2))
    ]
    file = folder / f"{fluid}.json"
    file.write_text(json.dumps({"tag": "CV-1", "fluid": fluid, "pipe": {"inlet": "3 in"}, "cases": cases}))
    return file


def start(folder, ours, release, quick):
    """whole commands for one valve"""
    imports, usage, *selects = best(
        partial(ours.python, "-c", "import numpy, pydantic, sqlalchemy.orm"),
        partial(ours.run, "--help"),
        *(partial(tree.run, "select", tree.example("fv-001.yaml")) for tree in (ours, release) if tree),
        rounds=1 if quick else 7,
    )
    at_most("`--help` / importing NumPy, pydantic and sqlalchemy.orm", usage, imports, 1 / 3)
    at_most("One `select` / the same imports", selects[0], imports, 3)
    if release:
        at_least(f"One `select` / {RELEASE}", *selects)
    for named in NAMED:
        file, what = named_service(folder, *named), f"One `select` of {named[0]} / {RELEASE}"
        works = [partial(tree.run, "select", file) for tree in (ours, release) if tree]
        times = best(*works, rounds=1 if quick else 3)
        at_least(what, *times, 2) if release else no_release(what, *times)


def selection(folder, ours, release, quick):
    """one selection in a running process"""

    def measured(tree, *flags):
        result = folder / "selections.json"
        result.unlink(missing_ok=True)
        tree.python(Path(__file__).with_name("selecting.py"), 10 if quick else 200, result, *flags)
        return json.loads(result.read_text())

    what, times = "One selection with its JSON / `fluids` loop over 300 valves", measured(ours, "--tenfold")
    at_least(what, times["ours"], times["fluids"], 1.25)
    if release:
        earlier = measured(release)
        at_least(f"The same at {RELEASE}", earlier["ours"], earlier["fluids"])
    at_most("One selection, generic catalog ten times as large / as it is", times["tenfold"], times["ours"], 10)


def lists(folder, ours, release, quick):
    """long lists written as JSON"""

    def run(count, jobs):
        file = folder / f"{count}.json"
        with file.open("w") as lines:  # one at a time, to keep this process small
            for seed in range(count):
                lines.write(("," if seed else "[") + json.dumps(ordinary_service(seed), indent=1))
            lines.write("]")
        return ours.run("select", file, "--format", "json", "--jobs", jobs)

    count = 20 if quick else 1000
    one, two = run(count, 1), run(count, 2)
    output = "identical" if one.digest == two.digest else "**differs**"
    at_least(f"{count} tags, `--jobs 2` / `--jobs 1`; output {output}", two.seconds, one.seconds, 1.6)
    long = run(10 * count, 2)
    at_most(f"{10 * count} tags / {count} tags, with `--jobs 2`", long.seconds, two.seconds, 11)
    memory = f"{long.megabytes:.0f} MB"
    row(
        f"{10 * count} tags, peak memory of the largest process", memory, "", "", "under 1000 MB", long.megabytes < 1000
    )


def core(folder, ours, release, quick):
    """the sizing equations on arrays"""
    from benchmarks import peer
    from valvewise.sizing import size

    count = 10_000 if quick else 100_000
    points = peer.mixed_points(count)
    times = best(partial(size, *points), partial(peer.fluids_loop, peer.as_rows(*points)))
    at_least(f"Sizing and noise, {count} points / `fluids` loop", *times, 20)


# Those that read a child's peak memory come before those that make this process grow, since a child inherits it.
PARTS = {part.__name__: part for part in (start, selection, documents, lists, project, core)}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the benchmark itself")
    for name, part in PARTS.items():
        parser.add_argument(f"--{name}", action="store_true", help=(part.__doc__ or "").partition("\n")[0])
    given = vars(parser.parse_args())
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Measure | Ours | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, release = Tree(CHECKOUT, folder / "data"), released(folder)
        for part in [part for name, part in PARTS.items() if given[name]] or PARTS.values():
            part(folder, ours, release, given["quick"])


if __name__ == "__main__":
    main()
