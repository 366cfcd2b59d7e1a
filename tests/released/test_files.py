"""What users stored with a release opens whole. The files in 0.1.0/ were written by it or for it: never edit them."""

import io
import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

import pypdf
import pytest
from ruamel.yaml import YAML

import valvewise
from tests.support.command import run
from tests.support.services import EXAMPLES, example
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.engine.interview.files import read_unfinished
from valvewise.engine.interview.session import Interview
from valvewise.engine.offers import find_listing

FILES = Path(__file__).parent / "0.1.0"


@pytest.fixture
def database(tmp_path):
    file = tmp_path / "catalogs.db"
    file.write_bytes(lzma.decompress((FILES / "catalogs.db.xz").read_bytes()))
    return file


def within(earlier, later):
    """The later document, without the keys that were added since."""
    if isinstance(earlier, dict):
        return {key: within(earlier[key], later[key]) for key in earlier if key in later}
    if isinstance(earlier, list) and len(earlier) == len(later):
        return list(map(within, earlier, later))
    return later


def assert_is_the_imported_catalog(shown):
    earlier = json.loads((FILES / "catalog-shown.json").read_bytes())
    assert within(earlier, json.loads(shown)) == earlier


def test_a_database_keeps_its_catalog_and_selects_from_it(capsys, database):
    assert_is_the_imported_catalog(
        run(capsys, "catalog", "show", "acme", "--database", database, "--format", "json").out
    )
    catalogs = valvewise.load_catalogs("acme", database=str(database))
    service = valvewise.load_services(FILES / "services.yaml")[0]
    assert valvewise.select(service, catalogs=catalogs).candidates[0].maker == "Acme"


def test_a_database_gets_the_present_built_in_catalogs(database):
    stored = {each.name: each.content_hash for each in valvewise.load_catalogs(database=str(database))}
    assert {each.name: each.content_hash for each in builtin_catalogs()}.items() < stored.items()


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_an_exported_catalog_imports_whole(capsys, tmp_path, suffix):
    where = ("--database", tmp_path / "new.db")
    assert run(capsys, "catalog", "import", FILES / f"catalog-export.{suffix}", "--name", "acme", *where).status == 0
    assert_is_the_imported_catalog(run(capsys, "catalog", "show", "acme", *where, "--format", "json").out)


def test_a_full_policy_keeps_every_value_and_runs_its_house_rules():
    policy = valvewise.load_policy(FILES / "policy.yaml")
    written = YAML(typ="safe").load(FILES / "policy.yaml") | {"rules": [str(FILES / "house-rules.py")]}
    assert within(written, policy.as_data()) == written
    result = valvewise.select(example("PV-001"), policy=policy)
    assert "house.lifting_lugs" in {finding.rule for finding in result.candidates[0].findings}
    assert {valve.style for valve in result.candidates} <= {"globe", "angle"}
    silent = valvewise.load_services(FILES / "services.yaml")[0]
    assert valvewise.select(silent, policy=policy).requirements.noise_limit_dba == 82


def test_an_unfinished_interview_goes_on_from_its_answers(advisor):
    interview = Interview(advisor, read_unfinished((FILES / "interview.yaml").read_text("utf-8"), "interview.yaml"))
    while interview.question:
        assert not interview.question.key.startswith("case.")
        interview = interview.answer({"pipe.inlet": "4 in", "shutoff.fail": "open"}.get(interview.question.key, ""))
    service = interview.service()
    assert (service.tag, service.fluid.name, service.cases[0].flow.text) == ("TV-101", "cooling water", "80 m3/h")
    assert advisor.select(service).status == "selected"


def test_services_that_name_generic_valves_are_sized(capsys):
    results = json.loads(run(capsys, "size", FILES / "services.yaml", "--format", "json").out)["services"]
    valves = [(each["candidates"][0]["size_in"], each["candidates"][0]["rated_cv"]) for each in results]
    assert valves == [(3, 108), (3, 67.5), (10, 2610)]


def test_every_built_in_id_still_names_its_valve(database):
    with closing(sqlite3.connect(database)) as connection:
        released = connection.execute("SELECT id, size, rated_cv FROM valvewise_entry").fetchall()
    catalogs, own = builtin_catalogs(), {"g3", "g4", "b6"}
    listed = {entry.id: entry for catalog in catalogs for entry in catalog.entries}
    assert len(released) > 7000
    for id, size, rated_cv in (row for row in released if row[0] not in own):
        entry = listed.get(id) or find_listing(catalogs, id).entry
        assert (entry.id, entry.size, entry.rated_cv) == (id, size, pytest.approx(rated_cv))


@pytest.mark.parametrize("command", ["size", "explain"])
def test_a_generic_id_that_the_catalog_does_not_list_is_still_worked(capsys, tmp_path, command):
    id = "generic-single-seat-3in-cv101-linear-unbalanced"
    service = valvewise.load_services(FILES / "services.yaml")[0].as_data() | {"valve": {"id": id}}
    (tmp_path / "one.json").write_text(json.dumps(service))
    asked = ("--candidate", id) if command == "explain" else ()
    data = json.loads(run(capsys, command, tmp_path / "one.json", *asked, "--format", "json").out)
    valve = data["explanations"][0]["alternative"]["candidate"] if asked else data["services"][0]["candidates"][0]
    assert (valve["id"], valve["rated_cv"], valve["provenance"]) == (id, 101, "generic")


def reports(capsys, folder, templates):
    options = ("--project", "P", "--client", "C", "--revision", "B", "--prepared-by", "X", "--checked-by", "Y")
    outputs = ("-o", folder / "r.html", "-o", folder / "r.pdf", "--date", "2026-01-02", "--detail", "brief")
    ran = run(capsys, "select", EXAMPLES / "fv-001.yaml", "--templates", FILES / templates, *options, *outputs)
    assert ran.status == 0, ran.err
    pages = pypdf.PdfReader(io.BytesIO((folder / "r.pdf").read_bytes())).pages
    return (folder / "r.html").read_text("utf-8"), " ".join(page.extract_text() for page in pages)


def test_templates_that_extend_the_packaged_ones(capsys, tmp_path):
    html, pdf = reports(capsys, tmp_path, "templates")
    assert "Form QA-7: P|C|B|X|Y|2026-01-02|a4|en|valvewise" in html
    assert "First: FV-001" in html and "<i>answer:" in html and "color: #7a1f1f" in html
    assert "Plant title for FV-001" in pdf and "Form QA-7 for C" in pdf


def test_templates_copied_from_the_packaged_ones(capsys, tmp_path):
    for text in reports(capsys, tmp_path, "copied-templates"):
        assert "FV-001" in text and "Required Cv" in text
