"""The manual's commands and examples run, its links lead somewhere, and its generated tables are current."""

import re
import shlex
from pathlib import Path

import pytest

import valvewise
from tests.support.command import run
from tools.reference import regenerated
from valvewise.engine.interview.files import read_unfinished

ROOT = Path(__file__).parents[1]
PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
# They wait for a person, or need a server of the reader's. Their own tests drive them.
NOT_RUN = ("valvewise serve", "valvewise interview", "postgresql")


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@PAGES
def test_commands_and_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(tmp_path / "data"))
    for line in re.findall(r"(?m)^\$ (valvewise .*)", "".join(blocks(page, "console")).replace("\\\n", " ")):
        if not any(words in line for words in NOT_RUN):
            ran = run(capsys, *shlex.split(line, comments=True)[1:])
            assert (line, ran.status) == (line, 1 if "exits with 1" in line else 0), ran.err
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


@PAGES
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@PAGES
def test_generated_tables_are_current(page):
    text = page.read_text(encoding="utf-8")
    assert regenerated(text) == text, "Run make docs."
