"""The interview a screen at a time: the valve and its fluid, the cases as a table, and then whatever is open."""

from collections.abc import Iterator, Mapping
from typing import Literal

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.quantities import read_text
from valvewise.domain.vocabulary import Phase
from valvewise.engine.interview import plant_questions as plant
from valvewise.engine.interview import process_questions as process
from valvewise.engine.interview.questions import Question
from valvewise.engine.interview.session import Interview
from valvewise.engine.interview.shorthand import usual_names

Kind = Literal["opening", "cases", "questions"]
Refusals = dict[str, list[Message]]  # by box
_REPEATED = ("p1", "p2", "temperature")  # an empty cell takes the one above it


def kind_of(key: str) -> Kind:
    if key in (process.TAG.key, process.FLUID.key):
        return "opening"
    is_cell = key.startswith("case.") and key.rpartition(".")[2] in process.CASE_FIELDS
    return "cases" if is_cell or key in (process.CASES.key, plant.INLET.key) else "questions"


def columns(interview: Interview) -> list[Question]:
    """The questions of one case."""
    phase = next(step.answer for step in interview.steps if step.question.key == process.PHASE.key)
    return list(process.of_case(0, "", Phase.read(phase), None))


def boxes(interview: Interview) -> dict[str, str]:
    """What each box holds before anything is typed. A cell of the table goes by its row: `0.flow`."""
    found = dict(interview.answers)
    names = [name for name in process.cases_in(found) if "cases" in found or f"case.{name}.flow" in found]
    for row, name in enumerate(names):
        found[f"{row}.name"] = name
        found |= {f"{row}.{field}": found.get(f"case.{name}.{field}", "") for field in process.CASE_FIELDS}
    return found


def box_of(question: Question) -> str:
    """The box in which a question's answer stands."""
    key = question.key
    if key.startswith("case.") and kind_of(key) == "cases":
        return f"{question.path[1]}.{question.path[2]}"
    return key


def filled_in(whole: Interview, at: str, typed: Mapping[str, str], locale: Locale) -> tuple[Interview, Refusals]:
    """The interview after the screen that holds the question `at`; or, with what is refused, as it was."""
    typed, kind = {box: read_text(text) for box, text in typed.items()}, kind_of(at)
    after, refusals = whole, Refusals()
    try:
        replies = list(
            _cells(whole.at(at), typed) if kind == "cases" else ((box, box, text) for box, text in typed.items())
        )
    except FieldError as error:
        return whole, {"0.name": [error.message]}
    if kind == "opening":  # in the order of the questions, whatever that of the boxes
        replies.sort(key=lambda reply: (reply[1] != process.TAG.key, reply[1] == process.PHASE.key))
    for box, key, text in replies:
        try:
            after = _answered(after, key, text, kind, locale)
        except InputError as error:
            refusals[box] = [problem.message for problem in error.problems]
            if kind != "questions":  # the later boxes rest on this one
                break
    return (whole if refusals else after.resumed()), refusals


def _answered(interview: Interview, key: str, text: str, kind: Kind, locale: Locale) -> Interview:
    if kind == "opening" and key == plant.DESCRIPTION.key:
        return interview.with_answers({key: text}) if text or key in interview.answers else interview
    if kind == "opening" and key == process.PHASE.key and not text:
        return interview.without(key) if key in interview.answers else interview
    there = interview.at(key)
    if there.question and there.question.key == key:
        return there.answer(text, locale, alone=key != plant.INLET.key)
    # "Did you mean" comes between the fluid and its phase.
    return interview.with_answers({key: text}) if key == process.PHASE.key and Phase.meant_by(text) else interview


def _cells(interview: Interview, typed: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
    """The box, the key and the text of each reply of the table."""
    fields = process.CASE_FIELDS
    rows = [row for row in range(process.MAX_CASES) if any(typed.get(f"{row}.{field}") for field in fields)] or [0]
    usual = usual_names([typed.get(f"{row}.flow", "") for row in rows])
    own = [typed.get(f"{row}.name") or name for row, name in zip(rows, usual, strict=True)]
    names = process.case_names(", ".join(own))
    if len(names) != len(rows):
        raise FieldError(msg('The name of a case cannot hold a comma or "and".'))
    yield "0.name", process.CASES.key, ", ".join(names)
    above: dict[str, str] = {}
    for row, name in zip(rows, names, strict=True):
        for field in fields:
            above[field] = typed.get(f"{row}.{field}") or (above.get(field, "") if field in _REPEATED else "")
            yield f"{row}.{field}", f"case.{name}.{field}", above[field]
    yield plant.INLET.key, plant.INLET.key, typed.get(plant.INLET.key, "")
