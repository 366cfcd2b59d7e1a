"""The interview in the browser. The page holds the answers, and sends them all with each step."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, msg
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview.files import checked_answers, read_unfinished, unfinished_file
from valvewise.engine.interview.questions import Section
from valvewise.engine.interview.session import Interview
from valvewise.intake.files.sources import File, Upload
from valvewise.reports.render.blocks import TONES
from valvewise.reports.render.file_names import safe_file_name
from valvewise.web.rendering import render
from valvewise.web.result_views import result_html


def step(
    advisor: Advisor, answers: Mapping[str, str], at: str | None, reply: str | None, locale: Locale
) -> dict[str, Any]:
    """The page at the question `at` or, with a `reply` to that question, at the next one that is open."""
    whole = Interview(advisor, checked_answers(answers))
    shown = whole.at(at) if at else whole
    problems, typed = shown.problems, shown.earlier_answer
    if reply is not None and shown.question and shown.question.key == at:
        try:
            whole = shown = shown.answer(reply, locale)
            problems, typed = shown.problems, shown.earlier_answer
        except InputError as error:
            problems, typed = error.problems, reply
    question = shown.question
    html = render(
        "interview_step",
        locale,
        interview=shown,
        question=question,
        typed=typed or "",
        problems=problems,
        rule=question and shown.rule(question),
        fallback=question and shown.fallback(question),
        sections=list(Section),
        tones=TONES,
        answered=[
            (section, [(each, whole.shown(each)) for each in steps])
            for section, steps in groupby(whole.steps, lambda each: each.question.section)
        ],
        result=None if question else result_html(advisor, shown.service(), "select", locale),
    )
    return {
        "html": html,
        "answers": whole.answers,
        "at": question.key if question else None,
        "file": unfinished_file(whole.answers, locale).decode(),
        "file_name": f"{safe_file_name(whole.tag)}-interview.yaml",
    }


def opened(advisor: Advisor, upload: Upload) -> dict[str, Any]:
    answers = read_unfinished(File(upload).text, upload.name)
    if answers is None:
        message = msg("This is not a saved interview. Open a finished service file on the data sheet.")
        raise InputError.of(message, file=upload.name)
    return {"answers": answers}
