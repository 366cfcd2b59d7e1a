import json
import os
import re
import signal
import sys
from contextlib import chdir
from unittest.mock import patch

import pytest

from tests.support.house_rules import STAMP, policy_with
from tests.support.interviews import BOOK, VALVEWISE, in_this_process, printed
from tests.support.services import EXAMPLES
from valvewise.engine.interview.files import read_unfinished
from valvewise.engine.interview.session import Interview

WATER = ["TV-101", "cooling water", "80 m3/h", "5 barg", "4", "30 C", "4 in", "open"]
needs_terminal = pytest.mark.skipif(sys.platform == "win32", reason="pexpect needs a Unix terminal")


def piped(folder, lines, *arguments, encoding="utf-8"):
    typed = "".join(f"{line}\r\n" for line in lines).encode(encoding)
    with chdir(folder), patch.dict(os.environ, COLUMNS="100"):
        status, out, err = in_this_process(["interview", *arguments], typed)
    return status, out.decode(), err.decode()


def terminal(folder, *arguments):
    import pexpect

    environment = {**os.environ, "TERM": "xterm-256color", "PYTHONIOENCODING": "utf-8"}
    command, *rest = [*VALVEWISE, "interview", *arguments]
    child = pexpect.spawn(
        command,
        rest,
        90,
        cwd=folder,
        env=environment,
        encoding="utf-8",
        dimensions=(40, 100),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    child.delaybeforesend = None
    return child


def reply(child, text):
    """What the terminal showed before it waited for this answer."""
    child.expect(r"\n(\x1b\[[?0-9]+[a-z])*> ")
    child.sendline(text)
    return re.sub(r"\x1b\[[?0-9;]*[A-Za-z]", "", child.before)


def status_of(child):
    child.read()
    child.close()
    return child.exitstatus


@needs_terminal
def test_a_book_case_in_a_terminal_gives_the_first_choice_of_its_file(advisor, tmp_path):
    child = terminal(tmp_path, "-o", "result.json")
    opening = [
        "FV-002 reflux",
        "light hydrocarbon",
        "liquid",
        "0.50",
        "80 / 155 / 175 m3/h",
        "21/20/20 bara",
        "9/11/15",
        "29 C",
    ]
    screens = "".join(reply(child, text) for text in (*opening, '8" sch 40'))
    interview = Interview(advisor, {"tag": "FV-002", "fluid.name": "light hydrocarbon", "fluid.phase": "liquid"})
    for text in (*opening[3:], '8" sch 40'):
        interview = interview.answer(text)
    while question := interview.question:
        screens += (screen := reply(child, text := BOOK["fv-002"].get(question.key, "")))
        assert str(question.prompt) in screen
        interview = interview.answer(text)
    assert status_of(child) == 0
    assert all(said in screens for said in ("Class 300", "Leading so far", "A bare number is in bara"))
    ours, its = (tmp_path / "result.json").read_bytes(), printed("select", EXAMPLES / "fv-002.yaml")
    assert len({json.loads(each)["services"][0]["candidates"][0]["id"] for each in (ours, its)}) == 1
    assert "name: light hydrocarbon" in (tmp_path / "FV-002.yaml").read_text()


@needs_terminal
def test_tab_completes_a_fluid_and_a_choice(tmp_path):
    child = terminal(tmp_path, "--save", "a.json", "--lang", "es")
    shown = [reply(child, text) for text in ("TV-1", "Nitróge\t", "lí\t", "salir")]
    assert (status_of(child), "completar el nombre" in shown[0]) == (0, True)
    answers = json.loads((tmp_path / "a.json").read_bytes())["answers"]
    assert (answers["fluid.name"], answers["fluid.phase"]) == ("Nitrógeno", "liquid")


def test_a_house_rules_question_is_asked_in_a_pipe(tmp_path):
    policy_with(tmp_path, STAMP)
    steam = "interview: 1\nanswers: " + json.dumps(BOOK["pv-001"] | {"noise_limit": "", "intermittent": ""})
    (tmp_path / "a.yaml").write_text(steam, encoding="utf-8")
    status, out, _ = piped(tmp_path, ["why", "yes"], "--resume", "a.yaml", "--policy", "policy.yaml")
    assert status == 0
    assert all(said in out for said in ("inside the boiler's limits?", "house.asme_stamp", "with a code stamp."))
    assert re.search("in_boiler_limits: '?yes", (tmp_path / "a.yaml").read_text(encoding="utf-8"))


@needs_terminal
def test_ctrl_c_loses_nothing(tmp_path):
    child = terminal(tmp_path, "--save", "my valve.yaml")
    for text in WATER[:4]:
        reply(child, text)
    child.expect(r"just after the valve[\s\S]*\n> ")
    assert "5 barg" in (tmp_path / "my valve.yaml").read_text()
    child.sendintr()
    child.expect_exact("valvewise interview --resume 'my valve.yaml'")
    assert status_of(child) == 130

    status, out, _ = piped(tmp_path, WATER[4:], "--resume", "my valve.yaml", "--format", "json")
    assert status == 0
    assert json.loads(out)["services"][0]["process"]["cases"][0]["p1_pa"] == 601_325
    assert out.encode() == printed("select", tmp_path / "my valve.yaml")
    assert piped(tmp_path, [], "--resume", "my valve.yaml", "--format", "json")[:2] == (0, out)


def test_a_pipe_can_ask_why_be_corrected_and_go_back(tmp_path):
    (tmp_path / "TV-101.yaml").write_text("mine")
    lines = [
        *WATER[:3],
        "5 bar",
        *WATER[3:7],
        "more",
        "design pressure",
        "why",
        "40 barg",
        "back",
        "",
        "change 3",
        "60",
    ]
    status, out, _ = piped(tmp_path, [*lines, "open"])
    assert status == 0
    for said in (
        "gauge or absolute",
        "Rule data.design_pressure needs it",
        "class 300 instead of class 150",
        "Class 150",
        "Selected",
    ):
        assert said in out
    assert "\x1b" not in out
    assert (tmp_path / "TV-101.yaml").read_text() == "mine"
    assert "flow: 60 m3/h" in (tmp_path / "TV-101-2.yaml").read_text()


def test_input_that_ends_early_is_saved_in_spanish_too(tmp_path):
    lines = ["TV-1", "agua fría", "por qué", "9 m3/h", "atrás", "8 m3/h"]
    status, out, err = piped(tmp_path, lines, "--lang", "es", "--save", "a.json", encoding="cp1252")
    assert status == 2
    assert "¿Qué fluido pasa por la válvula?" in out
    assert "--resume a.json" in err
    assert json.loads((tmp_path / "a.json").read_bytes()) == {
        "interview": 1,
        "answers": {"tag": "TV-1", "fluid.name": "agua fría", "case.normal.flow": "8 m3/h"},
    }


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--save", "kept.yaml"], "exists already"),
        (["--save", "no/a.yaml"], "folder does not exist"),
        (["--save", "a" * 300 + ".yaml"], "cannot be written"),
        (["--resume", "gone.yaml"], "no such file"),
    ],
)
def test_a_bad_file_is_refused_before_the_first_question(tmp_path, arguments, said):
    (tmp_path / "kept.yaml").write_text("mine")
    status, out, err = piped(tmp_path, WATER, *arguments)
    assert (status, out) == (2, "")
    assert said in err
    assert (tmp_path / "kept.yaml").read_text() == "mine"


def test_a_pasted_page_is_refused_before_it_is_taken_apart(tmp_path):
    status, out, _ = piped(tmp_path, [*WATER[:6], "4" + " " * 90_000 + "sch 40 x", *WATER[6:]])
    assert (status, "This is too long" in out) == (0, True)


@pytest.mark.parametrize("text", ["%YAML 1.3\n---\ninterview: 1", 'interview: 1\nanswers: {tag: "\\UFFFFFFFF"}'])
def test_a_saved_file_that_the_parser_chokes_on_is_refused_and_kept(tmp_path, text):
    (tmp_path / "a.yaml").write_text(text)
    status, _, err = piped(tmp_path, WATER, "--resume", "a.yaml")
    assert (status, "not the answers of an interview" in err, (tmp_path / "a.yaml").read_text()) == (2, True, text)


def test_blank_lines_do_not_hold_up_the_search_for_an_interview():
    assert read_unfinished("\n" * 100_000 + "tag: FV-1", "a.yaml") is None
    assert read_unfinished('\n\n{\n  "interview": 1, "answers": {"tag": "A"}}', "a.json") == {"tag": "A"}
