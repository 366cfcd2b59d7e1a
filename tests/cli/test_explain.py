import json
import re

from tests.reports.reading import SERVICES, Page, run
from tests.support.services import EXAMPLES

BOOK = (EXAMPLES / "fv-001.yaml", "--catalog", EXAMPLES / "book-catalog.csv")


def said(capsys, *arguments):
    status, out, err = run(capsys, "explain", *arguments)
    return status, " ".join(out.split()), err


def test_why_back_to_the_input_and_how_firm(capsys):
    status, out, _ = said(capsys, *BOOK)
    assert status == 0
    assert re.search(r"A216 WCB in class 300[^[]*\[rating.class; [^]]*ASME B16.34", out)
    assert re.search(r"rating.class: [^•]*Rests on: material.body[^•]*design.pressure = 30 barg", out)
    # 90 % of Cv 190 or 220 over the 149 that the largest case needs, less what the reducers take
    assert 110 <= int(re.search(r"Flow: it passes from \d+ % to (\d+) %", out)[1]) <= 130
    assert "Upper end (Travel)" in out


def test_why_not_an_id_gives_the_rule_and_the_margin(capsys):
    _, out, _ = said(capsys, *BOOK, "--candidate", "globe-4-equal")
    assert "It is rejected" in out
    assert re.search(r"misses the limit by 4\.\d+ %\. \[travel.upper", out)  # 94 % against 90 %


def test_why_not_a_style_a_size_or_the_choice_itself(capsys):
    fv_002 = (EXAMPLES / "fv-002.yaml", "--neutral")
    assert re.search(
        r"It is rejected.*cavitation.choked.*by [\d.]+ dB", said(capsys, *fv_002, "--candidate", "butterfly")[1]
    )
    assert re.search("It passes.*loses points on: .*relative cost", said(capsys, *fv_002, "--candidate", "8 in")[1])
    assert "It is the first choice" in said(capsys, *fv_002, "--candidate", "4 in globe")[1]


def test_an_unknown_candidate_is_an_error_of_usage(capsys):
    status, out, err = said(capsys, *BOOK, "--candidate", "globe-4-linaer")
    assert (status, out) == (2, "")
    assert 'Did you mean "globe-4-linear"?' in err


def test_nothing_fits(capsys):
    status, out, _ = said(capsys, EXAMPLES / "hard-services.yaml", "--tag", "PV-105")
    assert status == 1
    assert "Enlarge the outlet line to 8 in" in out


def test_json_and_a_report_with_an_invalid_service(capsys, tmp_path):
    status, out, _ = run(
        capsys,
        "explain",
        SERVICES,
        "--tag",
        "GAS,BAD",
        "--candidate",
        "ball",
        "--format",
        "json",
        "-o",
        tmp_path / "r.html",
    )
    assert status == 2
    assert [each["result"]["status"] for each in json.loads(out)["explanations"]] == ["selected", "invalid"]
    text = Page((tmp_path / "r.html").read_bytes()).text
    assert all(part in text for part in ('Why not "ball"', "What each conclusion rests on", "How firm", "Not worked"))
