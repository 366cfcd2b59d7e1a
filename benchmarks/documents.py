"""PDFs and workbooks of a plant's list, each as a whole command."""

import json

from benchmarks.plant import ordinary_service
from benchmarks.table import at_least, at_most, best, no_release, row

# Tags: beside the release, in a shorter list, and in the longest.
SIZES, QUICK_SIZES = (50, 100, 1000), (2, 2, 6)
FULL = ("--detail", "full")


def list_of(folder, count):
    file = folder / f"documents-{count}.json"
    file.write_text(json.dumps({"services": [ordinary_service(seed) for seed in range(count)]}))
    return file


def beside_release(folder, ours, release, count):
    def pdf(tree, file, *options):
        return lambda: tree.run("select", file, "-o", folder / "report.pdf", *options)

    for what, given, rounds, target in (
        (f"Full PDF of {count} tags", (list_of(folder, count), *FULL), 1, 4),
        ("Full PDF of one tag, start-up and all", (list_of(folder, 1),), 3, None),
    ):
        times = best(*(pdf(tree, *given) for tree in (ours, release) if tree), rounds=rounds)
        if release:
            at_least(f"{what} / the release", *times, target)
        else:
            no_release(what, *times)


def growth(folder, ours, few, many, what, name, *options):
    """A run's peak is that of its largest process. A PDF's parts are set one at a time, by a small one beside it."""
    shorter, longest = (
        ours.run("select", list_of(folder, count), "-o", folder / name, *options) for count in (few, many)
    )
    at_most(f"{what}, {many} tags / {few} tags", longest.seconds, shorter.seconds, 1.1 * many / few)
    memory = longest.megabytes
    row(f"{what}, {many} tags, peak memory", f"{memory:.0f} MB", "", "", "under 1000 MB", memory < 1000)
    return shorter.seconds


def documents(folder, ours, release, quick):
    """PDFs and workbooks of a list"""
    count, few, many = QUICK_SIZES if quick else SIZES
    beside_release(folder, ours, release, count)
    alone = growth(folder, ours, few, many, "Full PDF", "report.pdf", *FULL)
    two = ours.run("select", list_of(folder, few), "-o", folder / "report.pdf", *FULL, "--jobs", 2)
    at_least(f"Full PDF of {few} tags, `--jobs 2` / `--jobs 1`", two.seconds, alone)
    growth(folder, ours, few, many, "Workbook of data sheets", "sheets.xlsx")
