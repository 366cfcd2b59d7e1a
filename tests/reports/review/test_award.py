"""The recommendation, what waits for after the order, and the unpriced tabulation."""

import io
import re
import zipfile

import pytest

from tests.engine.test_review import LIQUID_BID
from tests.reports.reading import Page, pdf_pages
from tests.support.services import example, merged, varied
from valvewise.domain.reviews import PackageReview
from valvewise.domain.valve import Proposal
from valvewise.engine.advisor import Advisor
from valvewise.kb.tables.policy import Policy
from valvewise.reports.documents import render
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.review.award import award_of

ORDINARY = merged(
    LIQUID_BID, {"valve": {"fd": None, "plug": None, "port": None, "seat": None}, "actuator": {"thrust": None}}
)
FAILS = {"actuator": {"fail": "closed"}}


def package_of(advisor, *offers):
    """Each offer is a vendor's name and its bids for FV-1 and FV-2."""
    bids = [
        Proposal(**merged(ORDINARY, {"vendor": vendor, "tag": f"FV-{number}", **bid}))
        for vendor, *own in offers
        for number, bid in enumerate(own, 1)
    ]
    return PackageReview(
        reviews=tuple(advisor.review(varied(example("FV-001"), tag=tag), bids) for tag in ("FV-1", "FV-2"))
    )


@pytest.fixture(scope="module")
def priced(advisor):
    commercial = {"remarks": "Spares at EUR 777; list price 4321", "notes": {"Total amount": "8642", "Paint": "grey"}}
    return package_of(
        Advisor(advisor.catalogs, Policy(exchange_rates={"EUR": "1.25 USD"})),
        ("Zeta", {"price": "4321 EUR", **commercial}, {"price": "6543 USD"}),
        ("Beta", {"price": "5876 USD"}, {"price": "5987 USD"}),
        ("Cheap", {"price": "1234 USD", **FAILS}),
    )


def test_an_ordinary_quotation_complies_and_its_details_wait(priced):
    assert [bid.verdict for bid in priced.reviews[0].proposals] == ["compliant", "compliant", "non_compliant"]
    text = Page(render(priced, "html", ReportOptions())).text
    assert "Details for after the order" in text
    assert "could change a verdict" not in text
    assert text.count("Please state the port diameter") == 3  # once a vendor


def test_the_best_single_vendor_and_the_best_split(priced):
    award = award_of(priced)
    assert [(each.vendors, each.total) for each in award.singles] == [(["Beta"], 11863), (["Zeta"], 4321 * 1.25 + 6543)]
    assert (award.split.vendors, award.split.total) == (["Zeta", "Beta"], 4321 * 1.25 + 5987)
    first = pdf_pages(render(priced, "pdf", ReportOptions()))[0]
    assert "Split the order: Zeta (1), Beta (1)" in first
    assert "475 USD less than Beta alone" in first


def test_without_a_rate_price_does_not_decide(advisor):
    package = package_of(
        advisor, ("A", {"price": "9000 USD"}, {"price": "9000 USD"}), ("B", {"price": "100 JPY"}, {"price": "100 JPY"})
    )
    assert not award_of(package).splits
    assert "no exchange rate was given" in Page(render(package, "html", ReportOptions())).text


def test_nothing_is_recommended_where_all_fail(advisor):
    assert "Award nothing yet" in Page(render(package_of(advisor, ("A", FAILS, FAILS)), "html", ReportOptions())).text


@pytest.mark.parametrize("detail", [None, "full"])
@pytest.mark.parametrize("kind", ["html", "pdf", "xlsx", "csv", "json"])
def test_an_unpriced_file_holds_no_price(priced, kind, detail):
    content = render(priced, kind, ReportOptions(unpriced=True, detail=detail))
    if kind == "xlsx":
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b" ".join(archive.read(name) for name in archive.namelist() if "heet" in name or "String" in name)
    text = " ".join(pdf_pages(content)) if kind == "pdf" else content.decode()
    assert not re.findall(r"(?<![\w.])(4321|6543|5876|5987|1234|777|8642|5401|USD|EUR)\b", text)
    assert text.index("Beta") < text.index("Zeta")  # by price, Zeta led at the first tag
