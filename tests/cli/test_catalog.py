import json

import pytest

from valvewise.cli import main
from valvewise.intake.blanks.examples import get_example


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("catalog")


@pytest.fixture
def run(folder, monkeypatch, capsys):
    """Runs a command in a folder that holds the examples; gives its status, output and errors."""
    monkeypatch.chdir(folder)
    monkeypatch.setenv("VALVEWISE_DATABASE", str(folder / "catalogs.db"))
    for example in map(get_example, ("book-catalog", "fv-001", "fv-002", "pv-001", "valve-list", "lista-de-valvulas")):
        (folder / example.file_name).write_bytes(example.content())

    def command(line):
        with pytest.raises(SystemExit) as done:
            main(line.split())
        return done.value.code, *capsys.readouterr()

    return command


def listed(run):
    return {each["name"]: each for each in json.loads(run("catalog list --format json")[1])["catalogs"]}


def test_import_show_replace_and_remove(run):
    assert run("catalog import book-catalog.csv --name book") == (0, 'Installed "book". Valves: 9. Actuators: 0.\n', "")
    assert "globe-4-equal   4 in" in run("catalog show book")[1]
    status, _, errors = run("catalog import book-catalog.csv --name book --lang es")
    assert (status, "ya está instalado" in errors) == (2, True)
    assert run("catalog import book-catalog.csv --name book --replace --set maker=Acme")[0] == 0
    assert "Acme" in run("catalog show book")[1]
    assert run("catalog remove book")[0] == 0
    assert "book" not in listed(run)


def test_a_faulty_file_changes_nothing(run, folder):
    run("catalog import book-catalog.csv --name kept")
    before = listed(run)
    (folder / "bad.csv").write_text(get_example("book-catalog").text.replace("0.62", "6.2"))
    status, output, errors = run("catalog import bad.csv --name kept --replace")
    assert (status, output, listed(run)) == (2, "", before)
    assert errors.startswith("error: bad.csv, row 9, column G, fl: 6.2 is out of range")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_export_and_import_keep_the_curves(run, suffix):
    assert run(f"catalog export spirax-m45 -o m45.{suffix} --units us")[0] == 0
    assert run(f"catalog import m45.{suffix} --name copy --replace")[0] == 0
    assert listed(run)["copy"]["content_hash"] == listed(run)["spirax-m45"]["content_hash"]
    (entry,) = json.loads(run("catalog show copy --size DN100 --format json")[1])["entries"]
    # Spirax Sarco TI-P133-47: DN100 in a DN150 pipe, at 72°.
    assert {
        "travel_pct": 80,
        "cv": 260.27,
        "fl": 0.68,
        "xt": None,
        "fd": None,
        "pipe_size_in": 6,
        "path": None,
    } in entry["curve"]


def test_the_generic_catalog_is_summarised_and_never_passes_for_a_product(run):
    _, output, _ = run("catalog show generic")
    assert len(output.splitlines()) < 90
    for text in (output, run("catalog show generic --size 4 --style ball")[1], run("catalog list")[1]):
        assert "no maker's product" in text
    shown = json.loads(run("catalog show generic --series butterfly --format json")[1])
    assert {entry["provenance"] for entry in shown["entries"]} == {"generic"}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("show spirax", 'Did you mean "spirax-m45"'),
        ("show spirax-m45 --size 24", "No valve in"),
        ("show spirax-m45 --style gate", '"gate" is not known'),
        ("export spirax-m45 -o m45.pdf", "cannot be written as .pdf"),
        ("export book-catalog.csv -o book-catalog.csv", "is an input file"),
        ("import none.csv", "no such file"),
        ("import book-catalog.csv --set colour=red", "--set cannot give"),
        ("remove generic", "is built in"),
    ],
)
def test_refusals(run, line, expected):
    status, output, errors = run(f"catalog {line}")
    assert (status, output, expected in errors) == (2, "", True)


def test_fv_001_with_the_books_catalog(run):
    """Campo López, 9.2.1: the linear 4 in globe and the 4 in eccentric plug lead."""
    (service,) = json.loads(run("select fv-001.yaml --catalog book-catalog.csv --format json")[1])["services"]
    ids = [candidate["id"] for candidate in service["candidates"]]
    assert set(ids[:2]) == {"globe-4-linear", "plug-4"}
    assert not {"globe-4-equal", "plug-3"} & set(ids)


def test_both_lists_give_the_results_of_the_three_services(run):
    def results(files):
        services = json.loads(run(f"select {files} --format json")[1])["services"]
        return [(each["tag"], each["requirements"], each["candidates"], each["trace"]) for each in services]

    expected = results("fv-001.yaml fv-002.yaml pv-001.yaml")
    assert results("valve-list.csv") == expected
    assert results("lista-de-valvulas.csv") == expected
