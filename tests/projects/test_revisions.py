"""Importing, issuing, comparing, exporting and removing."""

import io
import json
from pathlib import Path

import pytest

from tests.reports.reading import Page
from tests.support.command import run
from tests.support.projects import LIST_A, LIST_B, OFFERS, Commands, written
from tests.support.services import EXAMPLES, example, merged
from valvewise.domain import messages
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.domain.results import ServiceResult
from valvewise.engine.advisor import Advisor
from valvewise.jobs import project_desk
from valvewise.projects import basis
from valvewise.projects.freezing import freeze, thaw
from valvewise.reports.render.screen import Screen
from valvewise.reports.terminal import result_chapter

KEPT = Path(__file__).parent / "kept"


def test_a_diff_has_only_what_differs(project, tmp_path):
    project("issue", "--revision", "A")
    in_other_units = merged(LIST_B[1], {"design": {"pressure": "1600 kPag"}})
    project("import", written(tmp_path, "b.json", [LIST_B[0], in_other_units, LIST_B[2]]), "--replace")
    changes = {each["tag"]: each for each in project.json("diff", "A")["changes"]}
    assert {tag: each["change"] for tag, each in changes.items()} == {
        "FV-1": "changed",
        "FV-4": "added",
        "FV-3": "removed",
    }
    assert changes["FV-1"]["fields"] == [{"field": "cases[0].flow", "from": "60 m3/h", "to": "600 m3/h"}]
    assert changes["FV-1"]["valve_changed"]
    project("issue", "--revision", "B")
    assert project.json("diff", "a", "b")["changes"] == list(changes.values())
    assert project.json("diff", "B")["changes"] == []
    assert "never changes" in project.refused("issue", "--revision", "b")


def test_only_changed_tags_are_worked(project, tmp_path, monkeypatch):
    worked, work = [], project_desk.work_tag
    monkeypatch.setattr(
        project_desk,
        "work_tag",
        lambda advisor, task, **more: worked.append(task.inputs.tag) or work(advisor, task, **more),
    )
    project("import", written(tmp_path, "b.json", LIST_B))
    project("show")
    project("set", "--client", "Another")
    assert worked == ["FV-1", "FV-4"]


def test_a_dropped_tag_comes_back_with_its_decision(project, tmp_path):
    project("choose", "FV-3", "--candidate", "2", "--reason", "Spares")
    project("import", written(tmp_path, "b.json", LIST_A[:1]), "--replace")
    assert list(project.tags()) == ["FV-1"]
    project("import", written(tmp_path, "a.json", LIST_A))
    assert project.tags()["FV-3"]["decision"]["reason"] == "Spares"


def test_a_row_that_cannot_be_read_marks_its_tag_and_loses_nothing(project, tmp_path):
    before = project.tags()["FV-1"]["chosen"]
    bad = {"cases": [{**LIST_A[0]["cases"][0], "p2": "9 bara"}]}
    file = written(tmp_path, "b.json", [merged(LIST_A[0], bad), LIST_B[2], merged(LIST_A[0], {"tag": "FV-5", **bad})])
    assert "b.json" in project.refused("import", file, "--replace")
    tags = project.tags()
    assert {name: tag["standing"] == "invalid" for name, tag in tags.items()} == {
        "FV-1": True,
        "FV-4": False,
        "FV-5": True,
    }
    assert (tags["FV-1"]["chosen"], tags["FV-5"]["chosen"], tags["FV-5"]["status"]) == (before, None, "invalid")
    for document in ("justification", "data-sheets", "enquiry"):
        project(
            "report", "--document", document, "--detail", "brief", "-o", tmp_path / "a.html", "-o", tmp_path / "a.xlsx"
        )
        assert "these are the earlier data" in Page((tmp_path / "a.html").read_bytes()).text
    assert "Nothing was imported" in project.refused(
        "import", written(tmp_path, "c.json", [LIST_A[1], {**LIST_A[0], "tag": None}]), "--replace"
    )
    project("import", written(tmp_path, "a.json", LIST_A))
    assert project.tags()["FV-1"]["standing"] != "invalid"


def test_an_issued_revision_is_the_same_under_a_later_release(project, tmp_path, monkeypatch):
    def issued(language):
        file = tmp_path / "a.html"
        project(
            "report", "--revision", "A", "--tag", "FV-2", "--lang", language, "--document", "data-sheets", "-o", file
        )
        return project("show", "--revision", "A", "--lang", language, "--format", "json").out, Page(
            file.read_bytes()
        ).text

    project("issue", "--revision", "A")
    before = {language: issued(language) for language in ("en", "es")}
    query = next(each["finding"]["message"] for each in project.tags("--lang", "es")["FV-2"]["points"])
    project("import", written(tmp_path, "b.json", LIST_B), "--replace")
    project(
        "set", "--client", "Another", "--units", "us", "--policy", written(tmp_path, "p.json", {"max_travel": "60 %"})
    )

    # A later release: another version, no engine to ask, and no trace of that query's wording.
    spanish = messages.translations(Language.ES)
    monkeypatch.delitem(spanish, next(english for english, text in spanish.items() if text == query))
    monkeypatch.setattr(basis, "__version__", "9.0")
    monkeypatch.setattr("valvewise.reports.render.options.__version__", "9.0")
    monkeypatch.delattr(Advisor, "working")
    for language, (shown, document) in before.items():
        assert issued(language) == (shown, document)
    assert query.partition("?")[0] in before["es"][1]  # the rest names an input key, which a document puts in words


def test_a_new_release_works_the_working_copy_again_and_says_so(project, monkeypatch):
    monkeypatch.setattr(basis, "__version__", "9.0")
    assert "worked again: 3" in project("show").err
    assert project("show").err == ""


@pytest.mark.parametrize("tag", ["PV-001", "FV-104", "PV-105"])
def test_a_stored_result_reads_as_it_did_in_every_language_and_unit(advisor, tag):
    from rich.console import Console

    def printed(result, locale):
        Screen(locale, Console(file=(stream := io.StringIO()), width=120)).show(
            result_chapter(result, locale, "select")
        )
        return stream.getvalue()

    result = advisor.select(example(tag))
    for locale in (Locale(Language.EN, UnitSystem.US), Locale(Language.ES)):
        again = thaw(ServiceResult, freeze(result), locale.language)
        assert again.to_json(locale.language) == result.to_json(locale.language)
        assert printed(again, locale) == printed(result, locale)
        assert again.service == result.service


def test_a_stored_message_can_do_no_more_than_name_its_figures():
    def finding(template):
        message = {"$": "message", "en": template, "with": [["a", "b"]]}
        return json.dumps({"tag": "T", "status": "invalid", "errors": [{"field": "", "message": message}]})

    assert str(thaw(ServiceResult, finding("{a}!")).errors[0].message) == "b!"
    for template in ("{a.upper}", "{a:99999999}", "{c}", "{a", "{a!r}"):
        with pytest.raises(ValueError, match=r"message names|expected"):
            thaw(ServiceResult, finding(template))


def test_an_export_restores_everything(project, tmp_path, capsys, url):
    project("choose", "FV-1", "--candidate", "2", "--reason", "Spares")
    project("bids", written(tmp_path, "bids.json", OFFERS))
    project("issue", "--revision", "A")
    project("import", written(tmp_path, "b.json", LIST_B), "--replace")
    project("export", "-o", file := tmp_path / "job.json")
    assert "already a project" in run(capsys, "project", "restore", file, "--database", project.database).err
    assert run(capsys, "project", "restore", file, "--database", url).status == 0
    copy = Commands(capsys, url)
    for command in (("show",), ("show", "--revision", "A", "--lang", "es"), ("diff", "A")):
        assert copy.json(*command) == project.json(*command)
    assert copy.json("history")["history"][:-1] == project.json("history")["history"]
    copy("award", "--vendor", "Norte", "--reason", "Price")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda text: text[:-200], "cut short or edited"),
        (lambda text: text.replace("60 m3/h", "66 m3/h"), "cut short or edited"),
        (lambda text: "[]", "not an exported project"),
        (lambda text: text.replace('"valvewise_project":1', '"valvewise_project":2'), "later release"),
    ],
)
def test_a_spoiled_export_is_refused_whole(project, tmp_path, capsys, spoil, said):
    project("export", "-o", file := tmp_path / "job.json")
    file.write_text(spoil(file.read_text()))
    ran = run(capsys, "project", "restore", file, "--name", "Copy", "--database", project.database)
    assert (ran.status, said in ran.err) == (2, True)
    assert "Copy" not in run(capsys, "project", "list", "--database", project.database).out


def test_an_export_of_an_earlier_day_opens_with_its_own_figures(project, tmp_path, capsys):
    """The file is never written again: it stands for what users have stored."""
    assert run(capsys, "project", "restore", KEPT / "format-1.json", "--database", project.database).status == 0
    old, expected = (
        Commands(capsys, project.database, "Kept"),
        json.loads((KEPT / "format-1-shown.json").read_text("utf-8")),
    )
    for language, services in expected.items():
        for name, tag in old.tags("--revision", "B", "--lang", language).items():
            assert [tag["chosen"]["description"], [each["message"] for each in tag["chosen"]["findings"]]] == services[
                name
            ]
    for document in ("justification", "data-sheets", "enquiry", "tabulation"):
        old(
            "report",
            "--revision",
            "B",
            "--lang",
            "es",
            "--detail",
            "brief",
            "--document",
            document,
            "-o",
            tmp_path / "a.html",
            "-o",
            tmp_path / "a.xlsx",
        )
        assert "Repuestos" in Page((tmp_path / "a.html").read_bytes()).text


def test_removing_asks_first(project, monkeypatch, capsys):
    for reply in ("", "no\n"):
        monkeypatch.setattr("sys.stdin", io.StringIO(reply))
        assert "Nothing was removed" in project.refused("remove")
    assert "destroy" in project.refused("export", "-o", project.database)
    monkeypatch.setattr("sys.stdin", io.StringIO("sí\n"))
    project("remove")
    assert (
        json.loads(run(capsys, "project", "list", "--format", "json", "--database", project.database).out)["projects"]
        == []
    )


def test_house_rules_run_only_where_their_file_was_named(project, tmp_path, monkeypatch):
    (tmp_path / "house.py").write_bytes((EXAMPLES / "house-rules.py").read_bytes())
    project("set", "--policy", policy := written(tmp_path, "policy.json", {"rules": ["house.py"]}))
    monkeypatch.setenv("VALVEWISE_DATA_DIR", str(tmp_path / "a colleague"))
    assert len(project.tags()) == 3
    assert "have not been named on this machine" in project.refused(
        "choose", "FV-1", "--candidate", "2", "--reason", "x"
    )
    project("set", "--policy", policy)
    project("choose", "FV-1", "--candidate", "2", "--reason", "x")
