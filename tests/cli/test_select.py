import json
import shutil

import pytest

from tests.reports.reading import Page, pdf_pages, run, workbook
from tests.support.services import EXAMPLES
from valvewise.cli import errand

FV_001 = EXAMPLES / "fv-001.yaml"


def test_one_run_prints_and_writes_every_kind(capsys, tmp_path):
    outputs = [part for kind in ("HTML", "pdf", "xlsx", "csv", "json") for part in ("-o", tmp_path / f"r.{kind}")]
    status, out, err = run(
        capsys, "select", FV_001, *outputs, "--project", "Unit 300", "--top", "2", "--paper", "Letter"
    )
    assert (status, err) == (0, "")
    assert "Selected valve" in out
    page = Page((tmp_path / "r.HTML").read_bytes())
    assert all(part in page.text for part in ("Unit 300", "How firm the choice is", "Input fv-001.yaml"))
    assert "Unit 300" in pdf_pages((tmp_path / "r.pdf").read_bytes())[0]
    assert workbook((tmp_path / "r.xlsx").read_bytes()).sheetnames == ["FV-001"]
    assert len(json.loads((tmp_path / "r.json").read_bytes())["services"][0]["candidates"]) == 2
    assert (
        run(capsys, "select", FV_001, "--top", "2", "--format", "json")[1].encode()
        == (tmp_path / "r.json").read_bytes()
    )


def test_no_valve_is_status_1(capsys):
    status, out, _ = run(capsys, "select", EXAMPLES / "hard-services.yaml", "--tag", "pv-105", "--lang", "es")
    assert status == 1
    assert "Ninguna válvula sirve" in out


def test_a_catalog_file_is_named_as_the_valves_origin(capsys):
    _, out, _ = run(capsys, "select", FV_001, "--catalog", EXAMPLES / "book-catalog.csv")
    assert "From catalog book-catalog" in out
    assert "Generic valve" not in out


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["-o", "report.docx"], "must end in one of"),
        (["-o", "nowhere/report.pdf"], "folder does not exist"),
        (["-o", "folder.pdf"], "This is a folder"),
        (["-o", "./list.csv"], "This is an input file"),
        (["--catalog", "catalog.csv", "-o", "catalog.csv"], "This is an input file"),
        (["-o", "x" * 300 + ".pdf"], "cannot be written"),
        (["--logo", "list.csv", "-o", "r.pdf"], "PNG, JPEG or SVG"),
        (["--logo", "absent.png", "-o", "r.pdf"], "logo cannot be read"),
        (["--templates", "folder.pdf", "-o", "r.pdf"], "report.typ.j2"),
    ],
)
def test_outputs_are_checked_before_any_work(capsys, tmp_path, monkeypatch, arguments, told):
    shutil.copy(EXAMPLES / "valve-list.csv", tmp_path / "list.csv")
    shutil.copy(EXAMPLES / "book-catalog.csv", tmp_path / "catalog.csv")
    (tmp_path / "folder.pdf").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(errand, "work_all")
    status, out, err = run(capsys, "select", "list.csv", *arguments)
    assert (status, out) == (2, "")
    assert told in err
    assert (tmp_path / "list.csv").read_bytes() == (EXAMPLES / "valve-list.csv").read_bytes()


@pytest.mark.parametrize("command", ["select", "size", "review", "explain"])
def test_every_job_takes_the_common_options(capsys, command):
    _, out, _ = run(capsys, command, "--help")
    common = (
        "format output lang units policy catalog database top pressure-basis jobs tag map decimal sheet project logo"
    )
    assert [name for name in common.split() if f"--{name} " not in out] == []


def test_an_input_name_that_is_too_long_is_not_blamed_on_the_output(capsys, tmp_path):
    status, _, err = run(capsys, "select", "a" * 300 + ".yaml", "-o", tmp_path / "out.json")
    assert status == 2
    assert "aaa.yaml: The file cannot be opened (File name too long)" in err
