"""Lists: the summary, streamed JSON and CSV, processes, and files that are written whole or not at all."""

import errno
import json
import os
import subprocess
import sys

import pytest

import valvewise
from tests.reports.reading import SERVICES, Page, csv_rows, run, workbook
from tests.support.services import EXAMPLES
from valvewise.cli import list_run
from valvewise.domain.results import Selections

HARD, FV_001 = EXAMPLES / "hard-services.yaml", EXAMPLES / "fv-001.yaml"


def test_one_bad_service_does_not_stop_the_rest(capsys, tmp_path):
    status, out, err = run(capsys, "select", SERVICES, "--tag", "GAS,BAD,AIR", "-o", tmp_path / "list.csv")
    assert status == 2
    assert "services.yaml, line" in err
    assert "Services: 3 (selected: 2, invalid input: 1)" in out
    rows = csv_rows((tmp_path / "list.csv").read_bytes())
    assert [(row["Tag"], row["Result"]) for row in rows] == [
        ("GAS", "selected"),
        ("AIR", "selected"),
        ("BAD", "invalid input"),
    ]
    assert str(SERVICES.parent) not in rows[2]["Remarks"]


def test_streamed_json_is_the_models_own_whatever_the_jobs(capsys, advisor, tmp_path):
    files = [HARD, EXAMPLES / "valve-list.csv"]
    services = [service for file in files for service in valvewise.load_services(file)]
    expected = Selections(services=tuple(advisor.select(each, 2) for each in services)).to_json("es")
    for more in (["--jobs", "1", "--units", "us"], ["--jobs", "2"]):
        status, out, _ = run(
            capsys, "select", *files, "--top", "2", "--lang", "es", "--format", "json", "-o", tmp_path / "r.json", *more
        )
        assert status == 1
        assert out.encode() == (tmp_path / "r.json").read_bytes() == expected


def test_detail_full_shows_each_service(capsys):
    _, brief, _ = run(capsys, "select", HARD, "--tag", "FV-10[23]")
    _, full, _ = run(capsys, "select", HARD, "--tag", "FV-10[23]", "--detail", "full")
    assert (brief.count("Assumptions"), full.count("Assumptions")) == (0, 2)


def test_a_very_long_list_gets_the_summary_sheet_and_a_warning(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(list_run, "MOST_DATA_SHEETS", 1)
    _, _, err = run(capsys, "select", HARD, "--tag", "FV-10[23]", "-o", tmp_path / "list.xlsx")
    book = workbook((tmp_path / "list.xlsx").read_bytes())
    assert "only the summary" in err
    assert (book.sheetnames, book.active.max_row) == (["Summary"], 3)


def test_a_tag_that_two_services_share_borrows_no_firmness(capsys, tmp_path):
    run(capsys, "select", FV_001, FV_001, "-o", tmp_path / "r.html")
    text = Page((tmp_path / "r.html").read_bytes()).text
    assert text.count("To order") == 2
    assert "How firm" not in text


@pytest.mark.parametrize("name", ["r.html", "r.pdf", "r.xlsx", "r.csv", "r.json"])
def test_a_failed_write_leaves_the_earlier_report_whole(capsys, tmp_path, monkeypatch, name):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run(capsys, "catalog", "list")
    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    status, _, err = run(capsys, "select", FV_001, "-o", tmp_path / name, "--detail", "brief")
    assert (status, (tmp_path / name).read_text()) == (2, "earlier")
    assert f"{name}: The file cannot be written" in err
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_an_interrupted_list_leaves_the_earlier_file_whole(capsys, tmp_path, monkeypatch):
    def stopping(advisor, item, top, work=list_run.result_for):
        if item.service.tag == "FV-103":
            raise KeyboardInterrupt
        return work(advisor, item, top)

    (tmp_path / "r.json").write_text("earlier")
    monkeypatch.setattr(list_run, "result_for", stopping)
    assert run(capsys, "select", HARD, "-o", tmp_path / "r.json")[0] == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("form", "unwanted"), [("json", {"rich", "matplotlib", "jinja2"}), ("table", {"matplotlib", "jinja2"})]
)
def test_heavy_libraries_stay_out_of_start_up(form, unwanted):
    code = (
        "import atexit, json, sys; atexit.register(lambda: json.dump(list(sys.modules), sys.stderr));"
        "from valvewise.cli import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, "select", FV_001, "--format", form], capture_output=True, check=True
    )
    assert not {*unwanted, "typst", "xlsxwriter"} & set(json.loads(done.stderr))


def test_a_report_too_long_for_the_memory_is_refused_before_the_work(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("valvewise.reports.render.options.MOST_SERVICES", 1)
    arguments = ("select", HARD, "--tag", "FV-10[23]", "-o", tmp_path / "r.html")
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "")
    assert "--detail brief" in err
    assert run(capsys, *arguments, "--detail", "brief")[0] == 0
