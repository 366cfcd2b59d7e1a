"""The recommendation, what waits for after the order, and the unpriced tabulation."""

import io
import re
import zipfile
from functools import reduce

import pytest

from tests.engine.test_review import LIQUID_BID
from tests.reports.reading import Page, pdf_pages
from tests.support.services import WATER, example, merged, varied
from valvewise.domain.reviews import PackageReview
from valvewise.domain.valve import Proposal
from valvewise.engine.advisor import Advisor
from valvewise.kb.tables.policy import Policy
from valvewise.reports.documents import render
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.review.award import award_of
from valvewise.reports.review.recommendation import recommendation

ORDINARY = merged(
    LIQUID_BID, {"valve": {"fd": None, "plug": None, "port": None, "seat": None}, "actuator": {"thrust": None}}
)
UNREAD = {"label": "Price", "text": "700-800", "field": "price"}
OPEN = {"valve": {"fl": None}}
FAILS = {"actuator": {"fail": "closed"}}


def package_of(advisor, *offers):
    """Each offer is a vendor's name and its bids for FV-1 and FV-2."""
    bids = [
        Proposal(**merged(ORDINARY, {"vendor": vendor, "tag": f"FV-{number}", **bid}))
        for vendor, *own in offers
        for number, bid in enumerate(own, 1)
        if bid is not None
    ]
    return PackageReview(
        reviews=tuple(advisor.review(varied(example("FV-001"), tag=tag), bids) for tag in ("FV-1", "FV-2"))
    )


@pytest.fixture(scope="module")
def priced(advisor):
    commercial = {
        "remarks": "Spares at EUR 777; add 8642 for a heater; list price 4321",
        "notes": {"Total amount": "8642", "Paint": "grey"},
    }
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
    assert [(each.vendor, each.total) for each in award.singles] == [("Beta", 11863), ("Zeta", 4321 * 1.25 + 6543)]
    assert (award.split.vendors, award.split.total) == ({"Zeta": 1, "Beta": 1}, 4321 * 1.25 + 5987)
    first = pdf_pages(render(priced, "pdf", ReportOptions()))[0]
    assert "Split the order: Zeta (1), Beta (1)" in first
    assert "475 USD less than Beta alone" in first


def at(price, *changes, **more):
    bid = {"price": f"{price} USD" if isinstance(price, int) else price, **more}
    return reduce(merged, changes, bid)


SURE, PROVISIONAL = "Recommendation", "Provisional recommendation"
CORNERS = {
    "cheaper": ([("A", at(900), at(900)), ("B", at(800), at(850))], SURE, "B, for 2", "cheapest, by 150 USD. The total is 1650 USD"),
    "cheap but failing": ([("A", at(900), at(900)), ("B", at(500, FAILS), at(500, FAILS))], SURE, "A, for 2", "No other vendor has an acceptable"),
    "nobody complies": ([("A", FAILS, FAILS)], "Technical recommendation", "Award nothing yet", "No offer complies"),
    "one vendor": ([("A", at(900), at(900))], SURE, "A, for 2", "compared with none"),
    "a tag nobody bid for": ([("A", at(900), None)], SURE, "A, for 1 of 2", "No vendor bid for: FV-2"),
    "a tag each": ([("A", at(900), None), ("B", None, at(700))], SURE, "Split the order: A (1), B (1)", "The total is 1600 USD"),
    "a small total for few tags": ([("A", at(900), at(900)), ("B", at(950), None)], SURE, "A, for 2", "2, against 1 of B"),
    "a tie": ([("A", at(900), at(900)), ("B", at(900), at(900))], PROVISIONAL, "A or B, for 2", "nothing else"),
    "a tie but for delivery": (
        [("A", *[at(900, delivery_weeks=30)] * 2), ("B", *[at(900, delivery_weeks=0)] * 2)], SURE, "B, for 2", "then delivery"),
    "a trifling saving": ([("A", at(900), at(900)), ("B", at(890), at(990))], SURE, "A, for 2", "would save only 10 USD"),
    "no rate": ([("A", at(900), at(900)), ("B", at("9 JPY"), at("9 JPY"))], PROVISIONAL, "A or B, for 2", "no exchange rate"),
    "no rate for a failing bid": (
        [("A", at(900), at(900)), ("B", at(800), at(800)), ("C", *[at("9 CHF", FAILS)] * 2)], SURE, "B, for 2", "1600 USD"),
    "a rival with no price": ([("A", at(900), at(900)), ("B", at(None), at(None))], PROVISIONAL, "A, for 2", "Ask for it: FV-1, FV-2"),
    "prices for different tags": ([("A", at(900), at(None)), ("B", at(None), at(800))], PROVISIONAL, "Split the order", "The total is 1700 USD"),
    "the only offer has no price": ([("A", at(900), at(None))], PROVISIONAL, "A, for 2", "state no price: FV-2"),
    "a slip of the pen": ([("A", at(9), at(900)), ("B", at(900), at(950))], PROVISIONAL, "A, for 2", "their scope: FV-1"),
    "cheaper, once it answers": (
        [("A", at(900), at(900)), ("B", at(600, OPEN), at(600, OPEN))], PROVISIONAL, "A, for 2", "would save 600 USD"),
    "an alternative": (
        [("A", at(900, FAILS), at(900)), ("A (2)", at(950), None), ("B", at(990), at(990))], SURE, "A, for 2", "by 130 USD. The total is 1850"),
    "several valves of a tag": (
        [("A", at(900, quantity=4), at(900)), ("B", at(920, quantity=4), at(870))], SURE, "A, for 2", "The total is 4500"),
    "different quantities": ([("A", at(900, quantity=2), at(900)), ("B", at(990), at(990))], PROVISIONAL, "A, for 2", "for all: FV-1"),
    "a price that was not read": (
        [("A", at(900), at(900)), ("B", at(None, unread=[UNREAD]), at(900))], PROVISIONAL, "A, for 2", "Ask for it: FV-1"),
    "a smaller scope": (
        [("A", at(800, remarks="Actuator not included"), at(900)), ("B", at(900), at(900))], PROVISIONAL, "A, for 2", "Read them: FV-1"),
    "cheaper but slow": (
        [("A", *[at(890, delivery_weeks=60)] * 2), ("B", *[at(900, delivery_weeks=9)] * 2)], PROVISIONAL, "A, for 2", "much longer"),
}  # fmt: skip


def test_a_vendors_total_counts_the_valves_of_each_tag(advisor):
    (vendor,) = package_of(advisor, ("A", at(900, quantity=4), at(870))).vendors
    assert vendor.total_price == 4 * 900 + 870


@pytest.mark.parametrize(("offers", "label", "headline", "said"), CORNERS.values(), ids=CORNERS)
def test_a_recommendation_is_firm_only_where_nothing_could_change_it(advisor, offers, label, headline, said):
    package = package_of(advisor, *offers)
    banner = recommendation(package, award_of(package))
    assert (str(banner.label), str(banner.headline)[: len(headline)]) == (label, headline)
    assert said in " ".join(" ".join(map(str, banner.lines)).split())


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


@pytest.mark.parametrize(
    ("rated_cv", "travel", "verdict"),
    [(260, 72, "compliant"), (200, 82, "open_queries"), (200, 75, "non_compliant"), (260, 50, "open_queries")],
)
def test_a_real_equal_percentage_curve_is_allowed_for(advisor, rated_cv, travel, verdict):
    """A Cv of 149 of 260 is 57 % open on the straight line and 86 % on the ideal curve; of 200, 75 % and 92 %."""
    valve = {"characteristic": "equal_percentage", "rated_cv": rated_cv}
    bid = {"valve": valve, "claims": [{"case": "max", "cv": 149, "travel": travel, "noise": 60}]}
    assert package_of(advisor, ("A", bid)).reviews[0].proposals[0].verdict == verdict


def test_a_mistake_that_fits_one_case_alone_is_not_named(advisor):
    service = varied(WATER, cases=[{**WATER["cases"][0], "name": name} for name in ("normal", "max")])

    def causes(*cvs):
        """60 m³/h of water at 1 bar needs a Kv of 60, which is a Cv of 69.4."""
        claims = [{"case": name, "cv": cv} for name, cv in zip(("normal", "max"), cvs, strict=True)]
        bid = Proposal(**merged(ORDINARY, {"vendor": "A", "tag": service.tag, "claims": claims}))
        return [
            each for each in advisor.review(service, [bid]).proposals[0].findings if "Kv quoted" in str(each.message)
        ]

    assert causes(60, 60)
    assert not causes(60, 69.4)


def test_rates_lead_on_from_one_to_the_next(advisor):
    policy = Policy(exchange_rates={"EUR": "0.8 GBP", "GBP": "1.5 USD"})
    package = package_of(Advisor(advisor.catalogs, policy), ("A", at("100 EUR")), ("B", at(130)))
    assert [(each.vendor, each.total) for each in award_of(package).singles] == [("A", 120), ("B", 130)]


@pytest.mark.parametrize(("travel", "verdict"), [(30, "open_queries"), (None, "non_compliant")])
def test_a_rotary_valves_rated_fl_does_not_fail_it_at_part_travel(advisor, travel, verdict):
    """Cold water from 6 to 4 bara needs an FL of 0.58. It takes a sixth of this valve's Cv, where FL is above 0.5."""
    case = {"name": "max", "flow": "100 m3/h", "p1": "6 bara", "p2": "4 bara", "temperature": "20 degC"}
    service = varied(WATER, cases=[case], pipe={"inlet": "4 in"})
    valve = {
        "style": "butterfly",
        "rated_cv": 500,
        "fl": 0.5,
        "trim_material": "316 SS",
        "characteristic": "equal_percentage",
    }
    bid = merged(ORDINARY, {"valve": valve, "claims": [{"case": "max", "cv": 82, "travel": travel}]})
    result = advisor.review(service, [Proposal(**merged(bid, {"vendor": "A", "tag": service.tag, **FAILS}))]).proposals[
        0
    ]
    choked = next(each for each in result.findings if each.rule == "cavitation.choked")
    assert (result.verdict, choked.severity == "query") == (verdict, bool(travel))
