"""The manual's commands and examples run, its links lead somewhere, and its generated tables are current."""

import json
import re
import shlex
from pathlib import Path

import pdfplumber
import pytest
from pypdf import PdfReader
from typer.main import get_command

import valvewise
from tests.support.command import run
from tools.reference import regenerated
from valvewise.cli.app import app
from valvewise.domain.messages import Language, Locale, msg
from valvewise.engine.interview.files import read_unfinished

ROOT = Path(__file__).parents[1]
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WALK_THROUGH = ROOT / "docs" / "walkthrough.md"
PAGES = pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Runs a page's commands as a new user, and yields each once it has run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(tmp_path / "data"))

    def followed(page):
        for line in re.findall(r"(?m)^\$ (valvewise .*)", "".join(blocks(page, "console"))):
            ran = run(capsys, *shlex.split(line, comments=True)[1:])
            assert (line, ran.status) == (line, 1 if "exits with 1" in line else 0), ran.err
            yield line

    return followed


def test_the_walk_through_goes_as_it_says(follow, capsys):
    def project(command, *more):
        return json.loads(run(capsys, "project", command, "unit-300", *more, "--format", "json").out)

    # The project as it stands after the last command that holds each of these.
    steps, after = ("import unit-300 unit-300.csv", "concentration", "choose", "bids.csv", "valve.plug", "award"), {}
    for line in follow(WALK_THROUGH):
        for step in steps:
            if step in line and " project " in line:
                after[step] = {each["tag"]: each for each in project("show")["services"]}
    imported, answered, chosen, bid, revised, awarded = (after[step] for step in steps)

    def unsettled(tags):
        return {
            (tag, each["vendor"]): each["verdict"]
            for tag in tags
            for each in tags[tag]["bids"]
            if each["verdict"] != "compliant"
        }

    assert [tag for tag in imported if imported[tag]["standing"] != "selected"] == ["TV-301", "FV-302"]
    assert {each["standing"] for each in answered.values()} == {"selected"}
    assert answered["LV-304"]["chosen"]["size_in"] == 1.5
    assert chosen["LV-304"]["chosen"]["rank"] > 1 and awarded["LV-304"]["decision"]["holds"]
    (change,) = project("diff", "A", "B")["changes"]
    assert (change["tag"], len(change["fields"]), change["valve_changed"]) == ("TV-301", 2, True)
    assert unsettled(revised) == {("TV-301", "Bidder B"): "non_compliant", ("FV-303", "Bidder B"): "non_compliant"}
    assert unsettled(bid) == unsettled(revised) | {("FV-303", "Bidder A"): "open_queries"}
    assert "Split the order" in PdfReader("tabulation.pdf").pages[0].extract_text()
    assert [each["award"]["vendor"] for each in awarded.values()] == ["Bidder A", "Bidder B"] * 2


@pytest.mark.parametrize("page", [each for each in MANUAL if each != WALK_THROUGH], ids=lambda page: page.name)
def test_commands_and_examples_run(page, follow):
    list(follow(page))
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), {"__name__": "example"})
    for text in blocks(page, "yaml"):
        Path("example.yaml").write_text(text, encoding="utf-8")
        if text.startswith("tag:"):
            assert valvewise.select(valvewise.load_services("example.yaml")[0]).status == "selected"
        elif text.startswith("interview:"):
            assert read_unfinished(text, page.name)
        elif text.startswith("proposals:"):
            assert valvewise.load_proposals("example.yaml")
        else:
            assert valvewise.load_policy("example.yaml").content_hash != valvewise.Policy().content_hash


def test_the_templates_that_are_shown_work(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in zip(("report.html", "report.typ.j2"), blocks(ROOT / "docs/templates.md", "jinja"), strict=True):
        Path(name).write_text(text, encoding="utf-8")
    service = ROOT / "valvewise/examples/fv-001.yaml"
    ran = run(capsys, "select", service, "--templates", ".", "--client", "Acme", "-o", "own.html", "-o", "own.pdf")
    assert ran.status == 0, ran.err
    assert "Form QA-7, for Acme" in Path("own.html").read_text(encoding="utf-8")
    with pdfplumber.open("own.pdf") as pdf:
        colours = {tuple(round(255 * part) for part in each["non_stroking_color"]) for each in pdf.pages[0].chars}
    assert (0x7A, 0x1F, 0x1F) in colours


def test_every_option_that_is_named_exists():
    def options(command):
        yield from (name for each in command.params for name in (*each.opts, *each.secondary_opts))
        for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
            yield from options(command.get_command(None, name))

    text = "".join(page.read_text(encoding="utf-8") for page in MANUAL if page.name != "performance.md")
    of_other_programs = {"--data-binary"}
    named = set(re.findall(r"(?<![\w-])--[a-z][\w-]+", text)) - of_other_programs
    assert named <= {"--help", *options(get_command(app))}


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)", MANUAL[0].read_text(encoding="utf-8")))
    assert linked == {page.name for page in MANUAL[1:]}


@PAGES
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@PAGES
def test_what_the_reader_is_told_to_click_is_on_the_pages(page):
    """Such labels are in bold. A whole sentence in bold is a warning."""
    web = [file for kind in ("*.py", "templates/*.html") for file in (ROOT / "valvewise" / "web").glob(kind)]
    labels = re.findall(r'(?:_|msg)\("([^"{]+)"\)', "".join(file.read_text(encoding="utf-8") for file in web))
    if page.name == "inicio-rapido.md":
        labels = [Locale(Language.ES).text(msg(label)) for label in labels]
    bold = {" ".join(each.split()) for each in re.findall(r"(?s)\*\*(.+?)\*\*", page.read_text(encoding="utf-8"))}
    assert {each for each in bold if not each.endswith(".")} <= set(labels)


@PAGES
def test_generated_tables_are_current(page):
    text = page.read_text(encoding="utf-8")
    assert regenerated(text) == text, "Run make docs."
