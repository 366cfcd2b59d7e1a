"""PDFs and workbooks of a plant's list, each as a whole command."""

import json

from benchmarks.plant import ordinary_service
from benchmarks.running import RELEASE
from benchmarks.table import at_least, at_most, best, no_release, row

# Tags: beside the release, in a shorter list, and in the longest.
SIZES, QUICK_SIZES = (50, 100, 1000), (2, 2, 6)
FULL = ("--detail", "full")


def list_of(folder, count):
    file = folder / f"documents-{count}.json"
    file.write_text(json.dumps({"services": [ordinary_service(seed) for seed in range(count)]}))
    return file


def pdf(folder, tree, file, *options):
    return lambda: tree.run("select", file, "-o", folder / "report.pdf", *options)


def beside_release(folder, ours, release, count):
    for what, given, target in (
        (f"Full PDF of {count} tags", (list_of(folder, count), *FULL), 4),
        ("Full PDF of one tag, start-up and all", (list_of(folder, 1),), None),
    ):
        times = best(*(pdf(folder, tree, *given) for tree in (ours, release) if tree))
        if release:
            at_least(f"{what} / {RELEASE}", *times, target)
        else:
            no_release(what, *times)


def growth(folder, ours, few, many, what, name, *options):
    """A run's peak is that of its largest process. A PDF's parts are set one at a time, by a small one beside it."""
    before, longest, after = (
        ours.run("select", list_of(folder, count), "-o", folder / name, *options) for count in (few, many, few)
    )
    shorter = (before.seconds + after.seconds) / 2
    at_most(f"{what}, {many} tags / {few} tags", longest.seconds, shorter, 1.1 * many / few)
    memory = longest.megabytes
    row(f"{what}, {many} tags, peak memory", f"{memory:.0f} MB", "", "", "under 1000 MB", memory < 1000)


def documents(folder, ours, release, quick):
    """PDFs and workbooks of a list"""
    count, few, many = QUICK_SIZES if quick else SIZES
    beside_release(folder, ours, release, count)
    growth(folder, ours, few, many, "Full PDF", "report.pdf", *FULL)
    times = best(*(pdf(folder, ours, list_of(folder, few), *FULL, "--jobs", jobs) for jobs in (2, 1)))
    at_least(f"Full PDF of {few} tags, `--jobs 2` / `--jobs 1`", *times)
    growth(folder, ours, few, many, "Workbook of data sheets", "sheets.xlsx")
