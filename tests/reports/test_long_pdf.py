"""Long PDFs: one that is set in parts reads as if set in one go, and nothing runs off a page."""

import io
import re
from dataclasses import replace

import pypdf
import pypdfium2
import pytest

from tests.reports.reading import pdf_pages
from tests.support.services import WATER, varied
from valvewise.domain.results import Selections
from valvewise.reports.documents import ReportOptions, render
from valvewise.reports.render import pdf

TAGS = ("FV-001", "PV-105", "FV-104")


@pytest.fixture
def in_parts(monkeypatch):
    def rendered(document, options):
        with monkeypatch.context() as patch:
            patch.setattr(pdf, "MOST_AT_ONCE", 0)
            patch.setattr(pdf, "MOST_IN_A_PART", 200)
            patch.setattr(pdf, "MOST_BORDERS", 9)
            return render(document, "pdf", options)

    return rendered


def bookmarks(reader, items=None):
    return [
        bookmarks(reader, item) if isinstance(item, list) else (item.title, reader.get_destination_page_number(item))
        for item in (reader.outline if items is None else items)
    ]


def links(reader):
    """From which page to which."""
    places = {page.indirect_reference.idnum: place for place, page in enumerate(reader.pages)}

    def target(link):
        goal = link["/Dest"]
        return places[(reader.named_destinations[goal].raw_get("/Page") if isinstance(goal, str) else goal[0]).idnum]

    return [
        (place, target(link.get_object())) for place, page in enumerate(reader.pages) for link in page.annotations or ()
    ]


@pytest.mark.parametrize(
    "options",
    [ReportOptions(detail="full", jobs=2), ReportOptions(), ReportOptions(document="data-sheets")],
    ids=["full", "short", "sheets"],
)
def test_pages_numbers_bookmarks_and_links(results, in_parts, options):
    document, options = Selections(services=tuple(results[tag] for tag in TAGS)), replace(options, project="Unit 300")
    whole, joined = render(document, "pdf", options), in_parts(document, options)
    pages = pdf_pages(joined)
    assert joined != whole
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert all(tag in " ".join(pages[1:]) for tag in TAGS[1:])
    one, other = (pypdf.PdfReader(io.BytesIO(content), strict=True) for content in (whole, joined))
    if options.detail or options.document == "data-sheets":  # short chapters run on, but not from part to part
        assert [sorted(page.replace(" ", "")) for page in pages] == [
            sorted(page.replace(" ", "")) for page in pdf_pages(whole)
        ]
        assert (bookmarks(other), links(other)) == (bookmarks(one), links(one))
    starts = dict(each for each in bookmarks(other) if isinstance(each, tuple))
    assert all(tag in pages[starts[tag]] for tag in TAGS)
    assert {goal for _, goal in links(other)} <= {starts[tag] for tag in TAGS}


def test_a_users_own_footer_and_title_stand_where_they_should(results, in_parts, tmp_path):
    (tmp_path / "report.typ.j2").write_text(
        '{% extends "packaged/report.typ.j2" %}{% block title %}= Our title{% endblock %}'
        "{% block page %}#set page(footer: context [Sheet #here().page();.]){% endblock %}"
    )
    document = Selections(services=(results["PV-105"], results["FV-001"]))
    pages = pdf_pages(in_parts(document, ReportOptions(templates=tmp_path)))
    assert [page.count("Our title") for page in pages] == [1] + [0] * (len(pages) - 1)
    assert [re.findall(r"Sheet (\d+)\.", page) for page in pages] == [[str(n + 1)] for n in range(len(pages))]


@pytest.mark.parametrize("options", [ReportOptions(detail="full"), ReportOptions()], ids=["full", "short"])
@pytest.mark.parametrize(
    "notes",
    [{"Remarks": "a long remark, " * 600 + "The-End"}, {f"Note {place}": "The-End" for place in range(200)}],
    ids=["long", "many"],
)
def test_what_is_too_long_for_a_page_runs_on_to_the_next(advisor, results, notes, options):
    document = Selections(services=(advisor.select(varied(WATER, notes=notes), 1), results["BAD"]))
    found = []
    for page in pypdfium2.PdfDocument(render(document, "pdf", options)):
        found.append(page.get_textpage().get_text_bounded(bottom=50))  # above the footer
    assert "".join(found).count("End") >= len(notes)
    assert "".join(found).count("remark,") == "".join(notes.values()).count("remark,")
