"""The files shown in the manual are read as it says."""

import re
from pathlib import Path

from tests.support.files import services, upload
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.proposals import read_proposals


def shown(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    return [upload(content, f"shown.{kind}") for kind, content in re.findall(r"```(yaml|csv)\n(.*?)```", text, re.S)]


def test_the_services_and_proposals():
    *lists, service = shown("input-files.md")
    table, offer = shown("review.md")
    assert services(service)[0].tag == "FV-001"
    flows = [[(case.name, round(case.flow * 3600)) for case in services(each)[0].cases] for each in lists]
    assert flows == [[("min", 20), ("max", 60)]] * 3
    assert read_proposals(offer).proposals[0].price == read_proposals(table).proposals[0].price == (5200, "USD")


def test_the_catalogs():
    flat, curves = (read_catalog(each) for each in shown("catalogs.md"))
    assert (flat.warnings, curves.warnings) == ((), ())
    assert [entry.pressure_classes for entry in flat.catalog.entries] == [(150, 300)] * 2
    assert [(entry.rated_cv, entry.fl, len(entry.curve)) for entry in curves.catalog.entries] == [(110, 0.5, 6)]
