"""Choosing a valve, answering queries and accepting deviations, from the command line."""

import json

import pytest

from tests.support.command import run
from tests.support.projects import LIST_A, LIST_B, TENFOLD, written
from tests.support.services import EXAMPLES, merged
from valvewise.domain.vocabulary import Arrangement
from valvewise.engine.decisions import judge, pick_named
from valvewise.intake.services import load_services

# A Cv of 69 takes 99 % of this valve's travel.
TIGHT = ("--valve", "style=globe", "--valve", "size=3 in", "--valve", "rated_cv=70", "--valve", "characteristic=linear")


def points(service, severity):
    return [each for each in service["points"] if each["finding"]["severity"] == severity and not each["vendor"]]


def test_a_tag_is_shown_as_select_gives_it(project, tmp_path, capsys):
    options = ("--catalog", "generic", "--database", project.database, "--format", "json")
    selected = json.loads(run(capsys, "select", written(tmp_path, "a.json", LIST_A), *options).out)["services"]
    shown = project.json("show")
    assert (shown["schema_version"], shown["project"], shown["revisions"]) == (1, "Job", [])
    for ours, theirs in zip(shown["services"], selected, strict=True):
        assert {key: ours[key] for key in theirs} == theirs
        assert (ours["chosen"], ours["decision"]) == (theirs["candidates"][0], None)


def test_a_decision_stays_and_is_checked_again(project, tmp_path):
    third = project.tags()["FV-1"]["candidates"][2]
    project("choose", "fv 1", "--candidate", third["id"], "--reason", "Spares in store", "--by", "Luis")
    tag = project.tags()["FV-1"]
    assert tag["chosen"] == third
    assert (
        tag["decision"].items() >= {"id": third["id"], "reason": "Spares in store", "by": "Luis", "holds": True}.items()
    )

    project("import", written(tmp_path, "b.json", LIST_B))
    tag = project.tags()["FV-1"]
    assert (tag["chosen"]["id"], tag["decision"]["holds"], tag["standing"]) == (third["id"], False, "deviation")
    assert tag["chosen"]["cases"][0]["mass_flow_kg_s"] == pytest.approx(600 * 998.4 / 3600, rel=1e-3)

    project("choose", "FV-1", "--clear")
    assert project.tags()["FV-1"]["decision"] is None
    assert "Spares in store" in project("history", "--tag", "FV-1", "--format", "json").out


def test_any_candidate_can_be_judged_again_as_it_was_listed(advisor):
    services = [*load_services(EXAMPLES / "pv-001.yaml"), *load_services(EXAMPLES / "hard-services.yaml")[3:4]]
    arranged = 0
    for service in services:
        for listed in advisor.select(service).candidates:
            if listed.arrangement is not Arrangement.SINGLE and arranged < 3:
                arranged += 1
                pick = pick_named(advisor, service, listed.id)
                assert judge(advisor, service, pick).decided == listed
                # Under another id it is not found on the short list, and is worked from its parts.
                again = judge(advisor, service, pick.model_copy(update={"id": "other"})).decided
                assert (again.id, again.rank, again.acceptable) == (listed.id, 0, True)
                assert [case.cv for case in again.cases] == pytest.approx([case.cv for case in listed.cases], rel=1e-3)
    assert arranged


def test_a_valve_can_be_chosen_where_none_fits(project, tmp_path):
    project("import", EXAMPLES / "hard-services.yaml")
    some_id = project.tags()["FV-1"]["chosen"]["id"]
    assert project.tags()["PV-105"]["chosen"] is None
    project("choose", "PV-105", "--candidate", some_id, "--reason", "Trial")
    assert project.tags()["PV-105"]["decision"]["holds"] is False
    project("report", "--tag", "PV-105", "-o", tmp_path / "a.html")
    assert "choice fails" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_chosen_valve_whose_catalog_has_gone_is_not_replaced_in_silence(project, tmp_path, capsys):
    catalog = ("--database", project.database)
    assert run(capsys, "catalog", "import", EXAMPLES / "book-catalog.csv", "--name", "book", *catalog).status == 0
    project("set", "--catalog", "generic", "--catalog", "book")
    project("choose", "FV-1", "--candidate", "globe-4-linear", "--reason", "Frame contract")
    assert "Their result changed: FV-1" in project("set", "--catalog", "generic").err
    tag = project.tags()["FV-1"]
    assert (tag["chosen"], tag["decision"]["id"], tag["decision"]["holds"]) == (None, "globe-4-linear", False)
    project("report", "--tag", "FV-1", "-o", tmp_path / "a.html", "-o", tmp_path / "a.xlsx")
    assert "cannot be checked" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_an_acceptance_holds_only_for_its_figures(project, tmp_path):
    project("choose", "FV-1", *TIGHT, "--reason", "Existing valve")
    for point in points(project.tags()["FV-1"], "deviation"):
        project("accept", "FV-1", "--point", point["id"], "--reason", "Never above 50 m3/h", "--by", "Eva")
    tag = project.tags()["FV-1"]
    assert tag["standing"] != "deviation"
    assert tag["decision"]["holds"] is False
    assert {(each["settlement"]["by"], each["settlement"]["text"]) for each in points(tag, "deviation")} == {
        ("Eva", "Never above 50 m3/h")
    }
    more = merged(LIST_A[0], {"cases": [{**TENFOLD["cases"][0], "flow": "60.3 m3/h"}]})
    project("import", written(tmp_path, "more.json", more))
    tag = project.tags()["FV-1"]
    assert tag["standing"] == "deviation"
    assert any(each["lapsed"] and not each["settlement"] for each in points(tag, "deviation"))


def test_an_answer_serves_all_that_share_the_query_and_outlives_a_list_that_is_silent(project, tmp_path):
    def fail_actions():
        return {name: tag["requirements"]["fail"] for name, tag in project.tags().items()}

    project("answer", "FV-2", "--set", "shutoff.fail=open", "--all")
    assert fail_actions() == {"FV-1": "closed", "FV-2": "open", "FV-3": "open"}
    assert "Unchanged: 3" in project("import", written(tmp_path, "a.json", LIST_A)).out
    stated = merged(LIST_A[2], {"shutoff": {"fail": "closed"}})
    assert "replace the answer" in project("import", written(tmp_path, "c.json", [LIST_A[1], stated])).err
    assert fail_actions() == {"FV-1": "closed", "FV-2": "open", "FV-3": "closed"}


def test_an_answer_in_words_closes_one_query_in_someones_name(project):
    project("answer", "FV-2", "--point", "fail_action.missing", "--text", "Either will do", "--by", "Eva")
    still_open = {
        name: [each["finding"]["rule"] for each in points(tag, "query") if not each["settlement"]]
        for name, tag in project.tags().items()
    }
    assert "fail_action.missing" in set(still_open["FV-3"]) - set(still_open["FV-2"])
    assert "Answered by Eva" in " ".join(project("show", "--tag", "FV-2").out.split())
    project("accept", "FV-2", "--point", "fail_action.missing", "--clear")
    assert project.tags()["FV-2"]["standing"] == "open_queries"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("choose", "FV-1", "--candidate", "2"), "Say why"),
        (("choose", "FV-1", "--candidate", "no-such", "--reason", "x"), "No catalog in use"),
        (("choose", "FV-11", "--candidate", "2", "--reason", "x"), 'Did you mean "FV-1"'),
        (("choose", "FV-1", "--valve", "size=3 in", "--reason", "x"), "rated_cv, style"),
        (("choose", "FV-1", "--valve", "colour=red", "--reason", "x"), "not a known key"),
        (("choose", "FV-1", "--as-listed", "--reason", "x"), "gives no valve"),
        (("choose", "FV-1", "--candidate", "2", "--clear"), "Give one of"),
        (("choose", "FV-1", "--candidate", "2", "--reason", "x", "--if-version", "1"), "changed in the meantime"),
        (("answer", "FV-2", "--set", "shutoff.fail=sideways"), "Fail action"),
        (("answer", "FV-2", "--set", "cases[7].flow=1 m3/h"), "no such place"),
        (("answer", "FV-2", "--set", "cases.p2=9 bara"), "Outlet pressure"),
        (("answer", "FV-2", "--set", "tag=FV-9"), "cannot be renamed"),
        (("answer", "FV-2", "--text", "yes"), "Name the query"),
        (("accept", "FV-2", "--point", "fail_action.missing", "--reason", "x"), "This is a query"),
        (("accept", "FV-2", "--point", "nothing", "--reason", "x"), "fail_action.missing@"),
        (("award", "--vendor", "Nobody", "--reason", "x"), "has not bid"),
        (("show", "--revision", "Z"), "No revision"),
        (("report", "-o", "a.docx"), "must end in"),
        (("report", "-o", "nowhere/a.pdf"), "folder does not exist"),
        (("history", "--tag", "FV-9"), "FV-9"),
        (("report", "--document", "tabulation", "-o", "a.html"), "no bids yet"),
        (("set", "--catalog", "mine.csv"), "Install this one first"),
        (("create",), "already a project"),
    ],
)
def test_a_bad_command_says_what_to_do_and_changes_nothing(project, arguments, said):
    before = project.json("history")
    assert said in project.refused(*arguments)
    assert project.json("history") == before


@pytest.mark.parametrize("field", ["as_written", "unread"])
def test_the_readers_notes_on_a_file_are_no_field_to_set(project, field):
    assert "no such place" in project.refused("answer", "FV-2", "--set", f"{field}=x")
    assert "no such place" in project.refused("bids", "--vendor", "Sur", "--tag", "FV-2", "--set", f"{field}=x")
