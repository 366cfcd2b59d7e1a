import json

import openpyxl
import pytest

from valvewise import load_services
from valvewise.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(line):
        with pytest.raises(SystemExit) as done:
            main(["example", *line.split()])
        return done.value.code, *capsys.readouterr()

    return command


def test_every_listed_example_can_be_saved_in_each_of_its_forms(run, tmp_path):
    examples = json.loads(run("--format json")[1])["examples"]
    files = [each["name"] + suffix for each in examples for suffix in each["suffixes"]]
    assert {"fv-001.yaml", "lista-de-valvulas.csv", "service-template.yaml", "service-template.xlsx"} <= set(files)
    assert [name for name in files if run(f"{name} -o {name}")[0] or not (tmp_path / name).stat().st_size] == []
    assert [service.tag for service in load_services("lista-de-valvulas.csv")] == ["FV-001", "FV-002", "PV-001"]


def test_printing_one(run):
    assert "tag: FV-001" in run("fv-001")[1]
    assert "Agua de refrigeración" in run("service-template --lang es")[1]


def test_a_template_follows_the_language_and_units(run):
    run("list-template -o . --lang es --units us")
    headings = [cell.value for cell in openpyxl.load_workbook("list-template.xlsx").active[1]]
    assert "Presión de diseño [psig]" in headings


def test_a_changed_file_is_not_written_over_unasked(run, tmp_path):
    assert run("fv-001 -o mine.yaml")[0] == run("fv-001 -o mine.yaml")[0] == 0
    (tmp_path / "mine.yaml").write_text("my work")
    assert (run("fv-001 -o mine.yaml")[0], (tmp_path / "mine.yaml").read_text()) == (2, "my work")
    assert run("fv-001 -o mine.yaml --replace")[0] == 0


@pytest.mark.parametrize(
    ("line", "expected"),
    [("fv001", "Did you mean"), ("list-template", "-o list-template.xlsx"), ("fv-001 -o a.xlsx", "ends in: .yaml")],
)
def test_refusals(run, line, expected):
    status, output, errors = run(line)
    assert (status, output, expected in errors) == (2, "", True)
