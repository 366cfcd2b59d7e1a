"""A user's text comes out as that text, whatever it looks like."""

import pytest

from tests.reports.reading import Page, cells, csv_rows, pdf_pages, shown, unspaced, workbook
from tests.support.services import WATER, varied
from valvewise.domain.results import Selections
from valvewise.domain.reviews import PackageReview
from valvewise.reports.documents import ReportOptions, render, vendor_queries
from valvewise.reports.render.file_names import safe_file_name
from valvewise.reports.terminal import print_result, print_review

TEXTS = [
    '=1+1 <b>x</b> &amp; "q" [red]y[/red] :smile: {{ 7*7 }} {% raw %} {tag}',
    r"@ref #emph[a] $x^2$ *b* _c_ `d` \u{41} // e <f> -- ~ \ ",
    "-2+3 ../../up & &A 'x'",
    "+<r>ñ Ω Ж</r>",
    "<r>a & b</r>",
]


@pytest.fixture(scope="module", params=TEXTS, ids=range(len(TEXTS)))
def text(request):
    return request.param.strip()


@pytest.fixture(scope="module")
def documents(advisor, proposals, text):
    service = varied(WATER, tag=text, description=text, cases=[{**WATER["cases"][0], "name": text}])
    bid = proposals[1].model_copy(update={"vendor": text, "tag": text, "remarks": text})
    return Selections(services=(advisor.select(service, 2),)), PackageReview(reviews=(advisor.review(service, [bid]),))


def files(documents, kind, text):
    options = ReportOptions(project=text, revision=text)
    return [*(render(each, kind, options) for each in documents), vendor_queries(documents[1], text, kind, options)]


def test_in_the_terminal(documents, text):
    assert text in shown(print_result, documents[0].services[0], width=120)
    assert text in shown(print_review, documents[1], width=120)


def test_in_html(documents, text):
    for content in files(documents, "html", text):
        page = Page(content)
        assert page.text.count(text) >= 4
        assert not {"r", "f"} & {tag for tag, _ in page.tags}
        assert b"<b>x</b>" not in content


def test_in_pdf(documents, text):
    for content in files(documents, "pdf", text):
        assert unspaced(pdf_pages(content)[0]).count(unspaced(text)) >= 3


def test_in_workbooks(documents, text):
    for content in files(documents, "xlsx", text):
        found = cells(content)
        assert text in [cell.value for cell in found]
        assert not [cell for cell in found if cell.data_type == "f" or cell.hyperlink]


def test_in_csv(documents, text):
    for document in documents:
        (row,) = csv_rows(render(document, "csv", ReportOptions()))
        assert row["Tag"] == ("'" + text if text[0] in "=+-@" else text)


def test_tags_that_a_sheet_cannot_be_named(results):
    tags = ["a/b", "A?B", "History", "'", "Summary", "x" * 40, "x" * 41]
    document = Selections(services=tuple(results["PV-105"].model_copy(update={"tag": tag}) for tag in tags))
    book = workbook(render(document, "xlsx", ReportOptions()))
    assert [sheet["D5"].value for sheet in book.worksheets[1:]] == tags


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("Válvulas Núñez, S.A.", "Valvulas-Nunez-S.A"),
        ("../../up", "up"),
        ("C:\\temp\\x", "C-temp-x"),
        ("..", "unnamed"),
        ("阀门", "unnamed"),
        ("nul.txt", "_nul.txt"),
        ("-rf *", "rf"),
        ("x" * 300, "x" * 80),
    ],
)
def test_file_names(name, safe):
    assert safe_file_name(name) == safe
