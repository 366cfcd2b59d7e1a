"""The interview in the browser. The page holds the answers, and sends them all with each step."""

from collections.abc import Mapping
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, msg
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview import plant_questions, process_questions, screens
from valvewise.engine.interview.files import checked_answers, read_unfinished, unfinished_file
from valvewise.engine.interview.questions import Section
from valvewise.engine.interview.session import Interview
from valvewise.intake.files.sources import File, Upload
from valvewise.reports.render.blocks import TONES
from valvewise.reports.render.file_names import safe_file_name
from valvewise.web.data_sheet_fields import CASE_FIELDS, RARE_CASE_FIELDS
from valvewise.web.rendering import render
from valvewise.web.result_views import result_html

_STAGES = (Section.FLUID.label, Section.CASES.label, msg("What the rules ask"), msg("Result"))
_HEADINGS = {field.name: field.label for field in (*CASE_FIELDS, *RARE_CASE_FIELDS)}


def step(
    advisor: Advisor, answers: Mapping[str, str], at: str | None, reply: str | Mapping[str, str] | None, locale: Locale
) -> dict[str, Any]:
    """The screen of the question `at` or, with a `reply` to that question or to its screen, the next one."""
    before = whole = Interview(advisor, checked_answers(answers))
    typed: dict[str, str] = {}
    refusals: screens.Refusals = {}
    if at and isinstance(reply, str):
        try:
            whole = whole.at(at).answer(reply, locale)
        except InputError as error:
            typed, refusals = {at: reply}, {at: [problem.message for problem in error.problems]}
    elif at and isinstance(reply, Mapping):
        whole, refusals = screens.filled_in(whole, at, checked_answers(dict(reply)), locale)
        typed = dict(reply) if refusals else {}
    stays = at and (reply is None or refusals) and not (whole.question and whole.question.key == at)
    shown = whole.at(at) if at and stays else whole
    question = shown.question
    kind = question and screens.kind_of(question.key)
    if question and shown.problems and not refusals:
        refusals = {screens.box_of(question): [problem.message for problem in shown.problems]}
    now, earlier, assumed = whole.outcome, before.outcome, whole.assumed()
    listed = {each.key for each in (*whole.open, *(asked for asked, _ in assumed))}
    html = render(
        "interview_step",
        locale,
        interview=shown,
        question=question,
        kind=kind,
        typed=screens.boxes(whole) | typed,
        refusals=refusals,
        process=process_questions,
        plant=plant_questions,
        columns=screens.columns(shown) if kind == "cases" else (),
        headings=_HEADINGS,
        stages=_STAGES,
        stage=1 if kind == "cases" else 2 if shown.outcome else 0,
        back=_back(shown, kind),
        leader=now and now.headline,
        changes=now.changes_from(earlier) if now and earlier else (),
        tones=TONES,
        answered=[
            (section, [(each, whole.shown(each)) for each in steps])
            for section in Section
            if (steps := [each for each in whole.steps if each.question.section is section])
        ],
        assumed=assumed,
        others=[each for each in whole.left_out if each.key not in listed],
        result=None if question else result_html(advisor, shown.service(), "select", locale),
    )
    return {
        "html": html,
        "answers": whole.answers,
        "at": question.key if question else None,
        "file": unfinished_file(whole.answers, locale).decode(),
        "file_name": f"{safe_file_name(whole.tag)}-interview.yaml",
    }


def _back(shown: Interview, kind: screens.Kind | None) -> str | None:
    """The latest answer that is on another screen."""
    last = shown.previous
    earlier = shown.steps[: shown.steps.index(last) + 1] if last and kind != "opening" else []
    keys = ("tag" if key == "description" else key for key in reversed([each.question.key for each in earlier]))
    return next((key for key in keys if kind == "questions" or screens.kind_of(key) != kind), None)


def opened(advisor: Advisor, upload: Upload) -> dict[str, Any]:
    answers = read_unfinished(File(upload).text, upload.name)
    if answers is None:
        message = msg("This is not a saved interview. Open a finished service file on the data sheet.")
        raise InputError.of(message, file=upload.name)
    return {"answers": answers}
