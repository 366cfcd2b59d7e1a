"""The bid tabulation, the register, and the vendors' own lists."""

import re

import pytest

from tests.reports.reading import Page, cells, csv_rows, pdf_pages, workbook, workbook_text
from tests.support.services import example, varied
from valvewise import Proposal
from valvewise.domain.results import Source
from valvewise.domain.reviews import PackageReview, UnknownBid
from valvewise.reports.documents import ReportOptions, render, vendor_queries

OPTIONS = ReportOptions(inputs=(Source(name="Bidder A.xlsx", sha256="0" * 64),))


def text_of(content, kind):
    return {
        "html": lambda: content.decode(),
        "pdf": lambda: " ".join(pdf_pages(content)),
        "xlsx": lambda: workbook_text(content),
    }[kind]()


def test_requirements_in_rows_and_vendors_in_columns(package):
    page = Page(render(package, "html", OPTIONS))
    assert page.row("Requirement") == ["Requirement", "Required", "Bidder A", "Bidder C", "Bidder B"]
    assert page.row("Verdict")[2:] == ["compliant", "open queries", "non-compliant"]
    assert page.row("Pressure class")[1:] == ["≥ 600", "600", "600", "300"]
    assert page.row("Rating")[2:] == ["complies", "complies", "deviation D1"]
    assert re.search(r"D1 · Rating: [^.]*class 300[^.]* is rated", page.text, re.IGNORECASE)


def test_a_typical_figure_is_neither_offered_nor_a_pass(package):
    page = Page(render(package, "html", OPTIONS))
    for label in ("Body material", "xT", "Plug", "Seat", "Leakage class", "Actuator output", "Fail action"):
        assert page.row(label)[3] == "not stated"
    assert page.row("Capacity")[2:] == ["complies", "not proven", "complies"]
    assert ["indicative" in cell for cell in page.row("Required Cv")[2:]] == [False, True, False]


def test_an_empty_bid_complies_with_nothing(advisor):
    review = advisor.review(example("FV-002"), [Proposal(vendor="Silent", tag="FV-002")])
    page = Page(render(PackageReview(reviews=(review,)), "html", OPTIONS))
    assert "complies" not in [row[2] for row in page.rows if len(row) == 3]
    assert [page.row(label)[2] for label in ("Style", "Size", "Rated Cv", "FL")] == ["not stated"] * 4


def test_the_workbook_and_csv_hold_the_same_review(package):
    content, (review,) = render(package, "xlsx", OPTIONS), package.reviews
    book = workbook(content)
    assert book.sheetnames == ["Summary", "Deviations", "Queries", "PV-001", "Record"]
    failures = [str(each.message) for each in review.proposals[2].findings if each.severity == "deviation"]
    assert [(row[0], row[5]) for row in list(book["Deviations"].values)[1:]] == [
        (f"D{n}", text) for n, text in enumerate(failures, 1)
    ]
    table = {row[0]: row[2:] for row in reversed(list(book["PV-001"].values))}
    assert table["Price, USD"] == (41000, 33000, 16500)
    assert table["Required Cv"] == tuple(bid.cases[0].cv for bid in review.proposals)
    assert any("indicative" in cell.number_format for cell in cells(content))
    rows = csv_rows(render(package, "csv", OPTIONS))
    assert [(row["Vendor"], int(row["Deviations"])) for row in rows] == [
        ("Bidder A", 0),
        ("Bidder C", 0),
        ("Bidder B", len(failures)),
    ]


@pytest.mark.parametrize("kind", ["html", "pdf", "xlsx"])
def test_a_vendors_queries_reveal_nothing_else(package, kind):
    text = text_of(vendor_queries(package, "Bidder B", kind, OPTIONS), kind)
    assert "PTFE plug seal" in text
    yardstick = package.reviews[0].yardstick
    for secret in (
        "Bidder A",
        "Bidder C",
        "41000",
        "33000",
        "USD",
        "Rank",
        "generic",
        "low-noise",
        f"Cv {yardstick.rated_cv:g}",
        "D1 ",
    ):
        assert secret not in text


def test_a_vendors_list_is_the_same_whoever_else_bid(advisor, proposals, package):
    alone = PackageReview(reviews=(advisor.review(example("PV-001"), proposals[1:2]),))
    assert vendor_queries(alone, "Bidder B", "html", OPTIONS) == vendor_queries(package, "Bidder B", "html", OPTIONS)


def test_a_question_for_us_does_not_go_to_the_vendor(advisor):
    bid = Proposal.parse({"vendor": "V", "tag": "FV-001", "valve": {"style": "globe", "size": "4 in", "rated_cv": 190}})
    review = advisor.review(varied(example("FV-001"), fluid={"name": "solvent", "vapor_pressure": None}), [bid])
    ours = [
        str(each.message) for each in review.trace if each.severity == "query" and each in review.proposals[0].findings
    ]
    package = PackageReview(reviews=(review,))
    assert ours
    for message in ours:
        assert message in Page(render(package, "html", OPTIONS)).text
        assert message not in Page(vendor_queries(package, "V", "html", OPTIONS)).text


def test_a_package_tells_what_was_not_bid_and_what_is_unknown(advisor, proposals, package):
    whole = PackageReview(
        reviews=(*package.reviews, advisor.review(example("FV-001"), proposals)),
        unknown_bids=(UnknownBid(vendor="Bidder A", tag="XV-9"),),
    )
    page = Page(render(whole, "html", OPTIONS))
    assert page.row("FV-001") == ["FV-001", "not bid", "not bid", "not bid", "–"]
    assert "Bidder A bid for XV-9" in page.text
    assert "No vendor bid for this tag" in " ".join(pdf_pages(render(whole, "pdf", OPTIONS)))
    letter = Page(vendor_queries(whole, "Bidder A", "html", OPTIONS)).text
    assert all(
        part in letter for part in ("no query at present on: PV-001", "no offer for: FV-001", "our enquiry: XV-9")
    )
    assert "XV-9" not in Page(vendor_queries(whole, "Bidder B", "html", OPTIONS)).text
