import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from tests.reports.reading import SPANISH, US
from valvewise.domain.messages import ENGLISH
from valvewise.reports.selection.charts import charts_for


def drawn(result, locale=ENGLISH, rank=0):
    return {chart.key: chart.svg for chart in charts_for(result, result.candidates[rank], locale)}


def words(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize(
    ("tag", "keys"),
    [
        ("FV-002", ["cv_curve", "limits", "noise", "ranking"]),
        ("FV-201", ["cv_curve", "limits", "noise", "ranking", "system", "installed"]),
        ("TWO-PHASE", ["cv_curve", "limits", "ranking"]),
        ("SERIES", ["cv_curve", "limits", "cv_curve_downstream", "limits_downstream", "noise", "ranking"]),
    ],
)
def test_only_charts_with_something_to_show(results, tag, keys):
    assert list(drawn(results[tag])) == keys


def test_they_name_the_cases_in_the_readers_language_and_units(results):
    spanish, us = drawn(results["FV-201"], SPANISH), drawn(results["FV-201"], US)
    assert {"min", "normal", "max", "zona preferida", "Apertura (%)"} <= set(words(spanish["cv_curve"]))
    assert not [word for svg in spanish.values() for word in words(svg) if re.search(r"\d\.\d", word)]
    assert {"Flow (gpm)", "Pressure (psia)", "the pump's rise"} <= set(words(us["system"]))
    assert "limit, 85 dBA" in words(us["noise"])


def test_several_can_stand_in_one_page(results):
    svgs = [*drawn(results["FV-201"]).values(), *drawn(results["FV-201"], rank=1).values()]
    ids = [name for svg in svgs for name in re.findall(r' id="([^"]+)"', svg)]
    assert len(ids) == len(set(ids))
    for svg in svgs:
        assert set(re.findall(r'(?:url\(|href=")#([\w-]+)', svg)) == set(re.findall(r' id="([^"]+)"', svg))
        assert svg.startswith("<svg")
        assert not re.search("<style| style=", svg)


def test_threads_draw_the_same_as_one(results):
    jobs = [(results["PV-001"], locale) for locale in (ENGLISH, SPANISH, US)]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda job: drawn(*job), jobs)) == [drawn(*job) for job in jobs]
