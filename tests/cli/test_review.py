import json

import pytest

from tests.reports.reading import SERVICES, run, workbook, workbook_text
from tests.support.services import EXAMPLES

PV_001, BIDS, LIST = EXAMPLES / "pv-001.yaml", EXAMPLES / "pv-001-proposals.yaml", EXAMPLES / "valve-list.csv"


def bids(path, *pairs):
    valve = {"style": "globe", "size": "2 in", "rated_cv": 46}
    path.write_text(
        json.dumps({"proposals": [{"vendor": vendor, "tag": tag, "valve": valve} for vendor, tag in pairs]})
    )
    return path


def test_the_three_bidders(capsys, tmp_path):
    status, out, err = run(
        capsys, "review", PV_001, BIDS, "-o", tmp_path / "r.json", "--queries", tmp_path / "to" / "send"
    )
    (review,) = json.loads((tmp_path / "r.json").read_bytes())["reviews"]
    assert (status, err) == (0, "")
    assert [(each["vendor"][-1], each["verdict"]) for each in review["proposals"]] == [
        ("A", "compliant"),
        ("C", "open_queries"),
        ("B", "non_compliant"),
    ]
    assert all(
        part in out for part in ("Bid tabulation", "Register of deviations", "Queries to the vendors", "Yardstick")
    )
    assert {path.name for path in (tmp_path / "to" / "send").iterdir()} == {
        f"Bidder-{name}.{kind}" for name in "ABC" for kind in ("html", "xlsx")
    }


def test_several_files_with_tags_not_bid_and_unknown(capsys, tmp_path):
    more = bids(tmp_path / "more.json", ("bidder a", "fv 001"), ("Late", "XV-9"))
    status, out, err = run(capsys, "review", LIST, BIDS, more, "--format", "json")
    package = json.loads(out)
    assert status == 1
    assert [each["not_bid"] for each in package["reviews"]] == [
        ["Bidder B", "Bidder C", "Late"],
        ["Bidder A", "Bidder B", "Bidder C", "Late"],
        ["Late"],
    ]
    assert package["unknown_bids"] == [{"vendor": "Late", "tag": "XV-9"}]
    assert "warning: Late bid for XV-9" in err
    status, out, _ = run(capsys, "review", LIST, BIDS, more, "--format", "json", "--tag", "PV-001")
    assert (status, json.loads(out)["unknown_bids"]) == (0, package["unknown_bids"])


def test_a_package_shows_its_summary_unless_more_is_asked(capsys):
    summary, full = (run(capsys, "review", LIST, BIDS, *more)[1] for more in ((), ("--detail", "full")))
    assert all(part in summary for part in ("Bidder A", "PV-001", "--detail"))
    assert "Register of deviations" in full
    assert "Register of deviations" not in summary


def test_an_invalid_service_does_not_stop_the_rest(capsys, tmp_path):
    offers = bids(tmp_path / "bids.json", ("V", "GAS"), ("V", "BAD"))
    outputs = [part for kind in ("json", "pdf", "xlsx", "csv") for part in ("-o", tmp_path / f"r.{kind}")]
    status, out, err = run(capsys, "review", SERVICES, offers, "--tag", "GAS,BAD", *outputs)
    gas, bad = json.loads((tmp_path / "r.json").read_bytes())["reviews"]
    assert (status, len(gas["proposals"]), bad["status"]) == (2, 1, "invalid")
    assert "cases[0].p2" in err
    assert "Summary" in out


def test_vendors_names_cannot_steer_or_share_a_path(capsys, tmp_path):
    offers = bids(tmp_path / "bids.json", ("../up", "PV-001"), ("UP", "PV-001"), ("/up/", "PV-001"))
    run(capsys, "review", PV_001, offers, "--queries", tmp_path / "q", "--queries-as", "html")
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.html")}
    assert written == {"q/up.html", "q/up-2.html", "q/UP-3.html"}


def test_queries_do_not_overwrite_a_vendors_own_file(capsys, tmp_path):
    path = tmp_path / "Acme.xlsx"
    assert run(capsys, "review", PV_001, "--return-sheet", path)[:2] == (0, "")
    book = workbook(path.read_bytes())
    sheet = book.worksheets[0]
    sheet.cell(6, next(cell.column for cell in sheet[5] if str(cell.value).lower().startswith("rated cv")), 170)
    book.save(path)
    filled = path.read_bytes()
    assert (
        json.loads(run(capsys, "review", PV_001, path, "--format", "json")[1])["reviews"][0]["proposals"][0]["vendor"]
        == "Acme"
    )
    status, _, err = run(capsys, "review", PV_001, path, "--queries", tmp_path)
    assert (status, path.read_bytes()) == (2, filled)
    assert "This is an input file" in err


def test_the_return_sheet_leaves_out_an_invalid_service_and_says_so(capsys, tmp_path):
    status, _, err = run(capsys, "review", SERVICES, "--tag", "GAS,BAD", "--return-sheet", tmp_path / "blank.xlsx")
    lines = workbook_text((tmp_path / "blank.xlsx").read_bytes()).splitlines()
    assert (status, "GAS" in lines, "BAD" in lines) == (2, True, False)
    assert "cases[0].p2" in err


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ([], "Name the files of proposals"),
        (["--return-sheet", "blank.csv"], "ends in .xlsx"),
        ([BIDS, BIDS], "also offers PV-001"),
        ([BIDS, "--queries", BIDS], "folder cannot be made"),
        ([BIDS, "--queries", ".", "-o", "Bidder-A.html"], "another name"),
        (["absent.yaml"], "absent.yaml"),
    ],
)
def test_bad_usage(capsys, tmp_path, monkeypatch, arguments, told):
    monkeypatch.chdir(tmp_path)
    status, out, err = run(capsys, "review", PV_001, *arguments)
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert told in err


def test_an_exchange_rate_brings_prices_into_one_currency(capsys, tmp_path):
    bids = tmp_path / "bids.csv"
    bids.write_text("Vendor,Tag,Size,Price\nA,PV-001,6 in,800 EUR\nB,PV-001,6 in,1100 USD\n", encoding="utf-8")
    arguments = ("review", EXAMPLES / "pv-001.yaml", bids, "--format", "json", "--exchange-rate")
    (review,) = json.loads(run(capsys, *arguments, "EUR=1.25 USD")[1])["reviews"]
    prices = {bid["vendor"]: bid["compared_price"] for bid in review["proposals"]}
    assert prices["B"] / prices["A"] == pytest.approx(1.1)
