"""The data files that ship with the package."""

import csv
from importlib import resources


def data_rows(package: str, name: str, delimiter: str = ",") -> list[dict[str, str]]:
    """The rows of a CSV file in a package's data folder. Lines that start with # say where the figures come from."""
    text = resources.files(package).joinpath("data", name).read_text(encoding="utf-8")
    lines = (line for line in text.splitlines() if line and not line.startswith("#"))
    return list(csv.DictReader(lines, delimiter=delimiter))
