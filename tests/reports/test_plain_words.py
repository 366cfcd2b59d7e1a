"""Documents for people hold no input key, rule id, "policy" or hash outside their closing record."""

import re

import pytest

from tests.reports.reading import Page, cells
from tests.support.services import varied
from valvewise.domain.messages import Language, Locale
from valvewise.domain.results import Selections
from valvewise.domain.reviews import PackageReview
from valvewise.domain.valve import Proposal
from valvewise.reports.documents import ReportOptions, render, vendor_queries

# Keys and rule ids alike are words joined by points or underscores.
CODE = re.compile(r"(?i)\b[a-z]{3,}(?:[._][a-z]{2,})+\b|\bpolicy\b|\bpol[ií]tica\b|\b[0-9a-f]{40,}|--[a-z]{3,}")
SECOND_HAND = re.compile("(?i)second.hand|public copies|segunda mano|fuentes? secundarias?|copias públicas")
TEXT = '=1+1 <b>x</b> #emph[a] {{ 7*7 }} "q" {tag}'
POOR = {
    "valve": {"style": "butterfly", "size": "2 in", "rated_cv": 20, "body_material": "cast iron", "fl": 0.99},
    "actuator": {"fail": "last"},
    "claims": [{"case": "max", "cv": 3, "travel": 50, "noise": 99}],
}


@pytest.fixture(scope="module")
def sound(results):
    """An error has to name the key that must be corrected."""
    return Selections(services=tuple(each for each in results.values() if not each.errors))


@pytest.fixture(scope="module")
def bids(advisor, sound):
    def review(service):
        offers = (("Mute", {"price": "900 EUR"}), (TEXT, {**POOR, "price": "700 USD", "remarks": TEXT}))
        return advisor.review(service, [Proposal(vendor=name, tag=service.tag, **own) for name, own in offers])

    services = [each.service for each in sound.services[::2]]
    return PackageReview(reviews=tuple(map(review, [varied(services[0], tag=TEXT), *services[1:]])))


def files(sound, bids, kind, language):
    options = ReportOptions(Locale(language))
    yield "tabulation", render(bids, kind, options)
    yield "letter", vendor_queries(bids, TEXT, kind, options)
    if kind == "html":
        yield "justification", render(sound, kind, options)


@pytest.mark.parametrize("language", Language)
def test_pages(sound, bids, language):
    for name, content in files(sound, bids, "html", language):
        page = Page(content.decode().partition('<section class="record"')[0])
        assert not set(CODE.findall(page.text)), name
        assert len([each for each in page.text.split(". ") if SECOND_HAND.search(each)]) == (name != "letter"), name
        assert name == "justification" or (TEXT in page.text and b"<b>x</b>" not in content)


@pytest.mark.parametrize("language", Language)
def test_workbooks(sound, bids, language):
    for name, content in files(sound, bids, "xlsx", language):
        found = cells(content)
        record = found[-1].parent if name == "tabulation" else None
        text = " ".join(str(cell.value) for cell in found if cell.parent is not record)
        assert not {*CODE.findall(text), *SECOND_HAND.findall(text)}, name
        assert TEXT in text and not [cell for cell in found if cell.data_type == "f"]


@pytest.mark.parametrize("language", Language)
def test_the_full_calculation_says_second_hand_once(results, language):
    text = Page(render(Selections(services=(results["FV-001"],)), "html", ReportOptions(Locale(language)))).text
    assert len([each for each in text.split(". ") if SECOND_HAND.search(each)]) == 1
