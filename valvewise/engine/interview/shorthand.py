"""Less typing: a unit carried over, and one reply that answers several questions."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_number, read_quantity, split_number
from valvewise.domain.units import Dimension
from valvewise.engine.interview.process_questions import CASE_FIELDS, MAX_CASES, case_names, cases_in
from valvewise.engine.interview.questions import Question
from valvewise.engine.interview.replies import DROP, is_dont_know
from valvewise.kb.language.rulebook import ANSWERS

_KINDS = {
    **dict.fromkeys(["p1", "p2", "pressure"], "pressure"),
    **dict.fromkeys(["temperature", "min_temperature"], "temperature"),
    **{name: name for name in ("flow", "gas_flow", "vapor_pressure")},
}
_BASIS = re.compile(r"(?i) ?\(?(?:gauge|abs|man|g|a)\.?\)?$")
_BETWEEN = re.compile(r";|\s/\s|/(?=\s*[-+]?[\d.])")
_NAMED = re.compile(r"([^\W\d].*?)(?:\s*[:=]\s*|\s+)([\d.].*)")
_TAG = re.compile(r"((?:[A-Z]{1,4} (?=\d\d))?(?=\S*(?:\d\d|[^\W\d][-_.]\d))\S+?)(?:\s*[,:;]\s+|\s+[-–]\s+|\s+)(\D.*)")
_SCHEDULE = re.compile(r"(?i)[\s,]*(?:(?<![a-z])(?:sch(?:ed|edule)?|c[eé]d(?:ula)?)[\s.-]*(\w+)|\b(std|xx?s)\b)")
_TO = re.compile(r"(?i)\s*×\s*|(?<=[\d\s\"”])x\s*(?=\d|dn)|\s+(?:to|a)\s+")
_USUAL_NAMES = {1: ("normal",), 2: ("min", "max"), 3: ("min", "normal", "max")}


def carried_unit(key: str, answers: Mapping[str, str], *, drop: bool = False) -> str:
    """The unit of the latest answer of the same kind, which a bare number takes; or nothing."""
    field = key.rpartition(".")[2]
    drop = drop or field == "pressure_drop"
    kind = "pressure" if drop else _KINDS.get(field)
    if not kind or key.startswith(ANSWERS):
        return ""
    for other, text in reversed(list(answers.items())):
        number, unit = split_number(text)
        if number and unit and _KINDS.get(other.rpartition(".")[2]) == kind and not other.startswith(ANSWERS):
            if not drop:
                return unit
            unit = _BASIS.sub("", unit)  # a drop is neither gauge nor absolute
            with suppress(FieldError):
                return unit if read_quantity(f"1 {unit}", Dimension.PRESSURE) else ""
    return ""


def with_unit(key: str, text: str, answers: Mapping[str, str]) -> str:
    drop = DROP.fullmatch(text) if key.endswith(".p2") else None
    number, unit = split_number(drop[1] if drop else text)
    return f"{text} {carried_unit(key, answers, drop=bool(drop))}".strip() if number and not unit else text


def fellow_cases(question: Question, answers: Mapping[str, str]) -> list[str]:
    """All the cases' names, if their flows were given together and this question is the first of its row."""
    field = question.path[-1] if question.path[:2] == ("cases", 0) else None
    names = cases_in(answers) if field in CASE_FIELDS[1:] else []
    waiting = all(f"case.{name}.flow" in answers and f"case.{name}.{field}" not in answers for name in names)
    return names if waiting and len(names) > 1 else []


def usual_names(flows: Sequence[str]) -> list[str]:
    """min, normal and max go by the size of the flows, where their units are alike."""
    names, places = _USUAL_NAMES.get(len(flows)), list(range(len(flows)))
    if names is None:
        return [str(place + 1) for place in places]
    numbers, units = zip(*map(split_number, flows), strict=True)
    with suppress(FieldError):
        if len(set(filter(None, units))) <= 1:
            places = sorted(places, key=lambda place: read_number(numbers[place]))
    return [names[places.index(place)] for place in range(len(flows))]


def spread(question: Question, text: str, answers: Mapping[str, str]) -> dict[str, str]:
    """By key, the replies that one holds."""
    if question.key == "tag":
        return _tag_and_duty(text, answers)
    if question.key == "pipe.inlet":
        return _pipe(text)
    if question.path[:2] == ("cases", 0) and question.path[-1] in CASE_FIELDS:
        return _row(question, text, answers)
    return {question.key: text}


def _tag_and_duty(text: str, answers: Mapping[str, str]) -> dict[str, str]:
    if (
        (both := _TAG.fullmatch(text))
        and re.search(r"[^\W\d]{3}", both[2])
        and not re.match(r"[A-Z]+[ -]\d\d", both[2])
    ):
        return {"tag": both[1], "description": both[2]}
    in_words = re.search(r"[a-záéíóúñ]{3}", text) and (" " in text or text.isalpha()) and not re.search(r"\d\d$", text)
    if in_words and not is_dont_know(text):
        return {"tag": answers.get("tag", ""), "description": text}
    return {"tag": text}


def _pipe(text: str) -> dict[str, str]:
    found = _SCHEDULE.search(text)
    sizes = _TO.split(text[: found.start()] if found and found.start() else text, maxsplit=1)
    replies = dict(zip(("pipe.inlet", "pipe.outlet"), sizes, strict=False))
    if found and found.start():
        replies["pipe.schedule"] = found[1] or found[2]
        if material := text[found.end() :].strip(" ,;"):
            replies["pipe.material"] = material
    return replies


def _row(question: Question, text: str, answers: Mapping[str, str]) -> dict[str, str]:
    """`80 / 155 / 175 m3/h`. The flows may also name their cases: `start-up 10; normal 80 m3/h`."""
    field, parts = question.path[-1], [part.strip() for part in _BETWEEN.split(text) if part.strip()]
    names, replies = cases_in(answers), {}
    if len(parts) < 2:
        return {f"case.{name}.{field}": text for name in fellow_cases(question, answers)} or {question.key: text}
    if field == "flow":
        named = [found for part in parts if (found := _NAMED.fullmatch(part))]
        if len(named) == len(parts):
            names, parts = case_names(", ".join(found[1] for found in named)), [found[2] for found in named]
        elif len(parts) != len(names):
            names = usual_names(parts[:MAX_CASES])
        replies["cases"] = ", ".join(names)
    if len(parts) != len(names):
        raise FieldError(msg("Give one figure for each case: {cases}.", cases=tuple(names)))
    unit, drop = split_number(parts[-1])[1], "dp " if field == "p2" and DROP.fullmatch(parts[0]) else ""
    for name, part in zip(names, parts, strict=True):
        figure = found[1] if drop and (found := DROP.fullmatch(part)) else part
        number, own = split_number(figure)
        if drop and own and figure is part and _BASIS.search(own) and not own.lower().endswith("pa"):
            raise FieldError(msg("Give either drops or outlet pressures for all the cases."))
        replies[f"case.{name}.{field}"] = drop + (f"{figure} {unit}".strip() if number and not own else figure)
    return replies
