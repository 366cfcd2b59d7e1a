"""Bids and the award, and what each document carries and keeps back."""

import io
import json

import openpyxl
import pytest
from pypdf import PdfReader

from tests.reports.reading import Page
from tests.support.projects import LIST_A, OFFERS, VALVE, written
from tests.support.services import merged
from valvewise.intake.proposals import load_proposals

MARKUP = "=1+1 <b>#bold[x]</b> {tag}"


def text_of(file):
    if file.suffix == ".xlsx":
        cells = [cell for sheet in openpyxl.load_workbook(file) for row in sheet.iter_rows() for cell in row]
        assert not [cell for cell in cells if cell.data_type == "f"]
        return " ".join(str(cell.value) for cell in cells if cell.value is not None)
    if file.suffix == ".pdf":
        return " ".join(
            " ".join(page.extract_text() for page in PdfReader(io.BytesIO(file.read_bytes())).pages).split()
        )
    return Page(file.read_bytes()).text if file.suffix == ".html" else file.read_text(encoding="utf-8")


def document(project, folder, kind, suffix, *options):
    project("report", "--document", kind, "-o", file := folder / f"{kind}.{suffix}", *options)
    return text_of(file)


def quotes(project, tag):
    return {each["vendor"]: each for each in project.tags()[tag]["bids"]}


@pytest.fixture
def bid(project, tmp_path):
    project("bids", written(tmp_path, "bids.json", OFFERS))
    return project


def test_a_revised_offer_replaces_the_earlier_and_the_history_keeps_both(bid, tmp_path):
    assert "Unchanged: 3" in bid("bids", tmp_path / "bids.json").out
    revised = [{**OFFERS[2], "vendor": "SUR", "valve": VALVE, "price": "3900 USD"}, {**OFFERS[2], "tag": "FV-99"}]
    assert "FV-99" in bid("bids", written(tmp_path, "again.json", revised)).err
    assert quotes(bid, "FV-2")["Sur"].items() >= {"offer": 2, "price": 3900, "verdict": "open_queries"}.items()
    assert "3777 USD" in bid("history", "--tag", "FV-2", "--format", "json").out


def test_a_bid_can_be_typed_in_and_withdrawn(project):
    typed = [f"--set=valve.{key}={value}" for key, value in VALVE.items()]
    project(
        "bids", "--vendor", "Este", "--tag", "FV-1", *typed, "--set", "claims.normal.cv=30", "--set", "price=900 EUR"
    )
    assert any(id.startswith("claim.cv@") for id in quotes(project, "FV-1")["Este"]["open"])
    project("bids", "--vendor", "este", "--tag", "FV-1", "--set", "claims.normal.cv=")
    assert not any(id.startswith("claim.") for id in quotes(project, "FV-1")["Este"]["open"])
    project("bids", "--vendor", "Este", "--clear", "--yes")
    assert quotes(project, "FV-1") == {}


def test_words_settle_a_query_but_only_acceptance_settles_a_deviation(bid, tmp_path):
    bid("answer", "FV-2", "--vendor", "Sur", "--point", "leakage.class", "--text", "It is tight enough")
    assert quotes(bid, "FV-2")["Sur"]["verdict"] == "non_compliant"
    bid("accept", "FV-2", "--vendor", "Sur", "--point", "leakage.class", "--reason", "A block valve shuts off")
    assert quotes(bid, "FV-2")["Sur"].items() >= {"verdict": "open_queries", "accepted": 1}.items()

    asked = next(id for id in quotes(bid, "FV-1")["Norte"]["open"] if id in quotes(bid, "FV-2")["Norte"]["open"])
    bid("answer", "FV-1", "--vendor", "Norte", "--point", asked, "--text", "Next week", "--keep-open")
    assert asked in quotes(bid, "FV-1")["Norte"]["open"]
    bid("answer", "FV-1", "--vendor", "Norte", "--point", asked, "--text", "Confirmed", "--all")
    assert [asked in quotes(bid, tag)["Norte"]["open"] for tag in ("FV-1", "FV-2")] == [False, False]

    tabulation = document(bid, tmp_path, "tabulation", "html")
    assert all(part in tabulation for part in ("with accepted deviations", "A block valve shuts off", "Confirmed"))
    letter = document(bid, tmp_path, "queries", "html", "--vendor", "sur")
    assert "FV-2" in letter
    assert not any(part in letter for part in ("A block valve", "Norte", "3777"))


def test_a_package_leaves_other_awards_alone(bid, tmp_path):
    assert "nobody has accepted" in bid("award", "--vendor", "Sur", "--tag", "FV-2", "--reason", "Delivery").err
    assert "These stay" in bid("award", "--vendor", "Norte", "--reason", "Frame contract").err
    awards = {name: tag["award"] and tag["award"]["vendor"] for name, tag in bid.tags().items()}
    assert awards == {"FV-1": "Norte", "FV-2": "Sur", "FV-3": None}
    bid("award", "--vendor", "Norte", "--tag", "FV-2", "--reason", "Tighter")
    bid("report", "--document", "tabulation", "-o", tmp_path / "a.html", "-o", tmp_path / "a.json")
    assert Page((tmp_path / "a.html").read_bytes()).row("Total")[:4] == ["Total", "Norte", "", "8400 USD"]
    assert [each["reason"] for each in json.loads((tmp_path / "a.json").read_bytes())["awards"]] == [
        "Frame contract",
        "Tighter",
    ]
    bid("bids", "--vendor", "Norte", "--tag", "FV-1", "--set", "price=9000 USD")
    assert "revised since it was awarded" in document(bid, tmp_path, "data-sheets", "html", "--tag", "FV-1")


def test_every_document_carries_the_decision_its_deviation_and_the_changes(bid, tmp_path):
    bid("issue", "--revision", "A")
    own = ("style=globe", "size=3 in", "rated_cv=70", "characteristic=linear", "id=Old Faithful")
    bid("choose", "FV-1", *(f"--valve={each}" for each in own), "--reason", MARKUP, "--by", "Luis")
    bid(
        "import",
        written(
            tmp_path,
            "b.json",
            [merged(LIST_A[0], {"cases": [{**LIST_A[0]["cases"][0], "flow": "58 m3/h"}]}), LIST_A[1]],
        ),
        "--replace",
    )
    bid("accept", "FV-1", "--point", "travel.upper", "--reason", "Start-up only", "--by", "Eva")
    bid("award", "--vendor", "Norte", "--reason", "Frame contract")
    bid("issue", "--revision", "B", "--date", "1 May")
    for kind, suffixes in {
        "justification": "html csv",
        "data-sheets": "pdf xlsx",
        "enquiry": "pdf xlsx",
        "tabulation": "html xlsx",
    }.items():
        for suffix in suffixes.split():
            text = document(bid, tmp_path, kind, suffix, "--revision", "B", "--detail", "brief")
            for part in ("Old Faithful", MARKUP, "Luis", "Accepted by Eva", "Start-up only", "60 m3/h → 58 m3/h"):
                assert part in text, (kind, suffix, part)
            assert ("Frame contract" in text) == ("Norte" in text) == (kind != "enquiry"), (kind, suffix)
            assert ("4100 USD" in text or "4100" in text.split()) <= (kind == "tabulation"), (kind, suffix)
            assert suffix == "csv" or ("1 May" in text and "FV-3" in text), (kind, suffix)

    sheet = openpyxl.load_workbook(tmp_path / "data-sheets.xlsx")["FV-1"]
    marks = {row[1]: row[0] for row in sheet.iter_rows(values_only=True)}
    assert (marks["Flow"], type(marks["Inlet pipe"])) == ("▲B", int)
    page = Page((tmp_path / "justification.html").read_bytes())
    assert (page.row("Flow")[-1], page.row("Pressure drop")[-1]) == ("58\u00a0▲B", "1")
    assert "not issued" in document(bid, tmp_path, "enquiry", "html")


def test_the_enquirys_workbook_comes_back_as_a_bid(project, tmp_path):
    project("choose", "FV-1", "--candidate", "2", "--reason", "Size: as the spares")
    project("report", "--document", "enquiry", "-o", file := tmp_path / "Oeste.xlsx")
    book = openpyxl.load_workbook(file)
    rows = list(book.worksheets[0].iter_rows())
    headings = next(row for row in rows if row[0].value == "Tag")
    column = next(place for place, cell in enumerate(headings) if cell.value == "Rated Cv")
    next(row for row in rows if row[0].value == "FV-2")[column].value = 110
    book.save(file)
    assert [(each.vendor, each.tag, each.valve.rated_cv) for each in load_proposals(file)] == [("Oeste", "FV-2", 110)]


def test_an_exchange_rate_gives_the_award_one_total(bid, tmp_path):
    bid("bids", "--vendor", "Norte", "--tag", "FV-1", "--set", "price=800 EUR")
    bid("bids", "--vendor", "Sur", "--tag", "FV-2", "--set", "price=700 USD")
    bid("set", "--exchange-rate", "EUR=1.25 USD")
    for vendor, tag in (("Norte", "FV-1"), ("Sur", "FV-2")):
        bid("award", "--vendor", vendor, "--tag", tag, "--reason", "Delivery")
    assert "Norte (1), Sur (1) The total is 1700 USD" in document(bid, tmp_path, "tabulation", "html")
