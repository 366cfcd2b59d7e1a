"""From what a person types to a plain answer, and from a plain answer to fields of a service."""

import re
from typing import Any

from valvewise.domain.applications import Application
from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.composition import read_composition
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Language, Locale, msg
from valvewise.domain.model import Path
from valvewise.domain.quantities import read_quantity, read_text, split_number
from valvewise.domain.units import Dimension, plain
from valvewise.domain.vocabulary import Ends, FailAction, Function, LeakageClass, Phase, Term, Trait, squeezed
from valvewise.engine.inference.answers import choice_meant
from valvewise.engine.interview.process_questions import MEANT, case_names
from valvewise.engine.interview.questions import NOT_KNOWN, Question

MAX_ANSWER = 500
_DONT_KNOW = {"idontknow", "dontknow", "idonotknow", "unknown", "skip", "nolose", "nose", "desconocido", "omitir"}
_NONE = {"none", "no", "n", "0", "ninguno", "ninguna", "nada"}
_ALL = {"all", "todo", "todos", "todas"}
_YES = {"yes", "y", "si", "s"}
_TERMS: dict[str, type[Term]] = {
    "fluid.phase": Phase,
    "fluid.traits": Trait,
    "pipe.material": Alloy,
    "design.material": Grade,
    "design.ends": Ends,
    "shutoff.fail": FailAction,
    "shutoff.leakage_class": LeakageClass,
    "function": Function,
    "application": Application,
}
_FREE_TEXT = ("tag", "name", "description")
DROP = re.compile(r"(?i)(?:dp|[δΔ]p|delta ?p|drop|ca[ií]da)[ :=]*(.+)")
_GRAVITY = re.compile(r"(?i)(?:sg|dr|ge)[ :=]*([\d.,].*)")
_FIGURE = re.compile(r"(?<![\w.,])\d")
_THREE_DIGITS = re.compile(r"(?<![\d.,])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])")


def choice_number(question: Question, position: int) -> int:
    """The number that picks a choice. A leakage class goes by its own, so that 4 is always class IV."""
    return position + (2 if _TERMS.get(question.key) is LeakageClass else 1)


def reply_text(typed: str) -> str:
    text = read_text(typed)
    if len(text) > MAX_ANSWER:
        raise FieldError(msg("This is too long. Keep it within {limit} characters.", limit=MAX_ANSWER))
    return text


def understood(question: Question, typed: str, locale: Locale) -> str:
    """The answer as it is kept, which reads the same in every language."""
    text = reply_text(typed)
    if question.path[:1] == ("answers",):
        return _to_house_rule(question, text, locale)
    word = squeezed(text)
    if is_dont_know(text) or (word in _NONE and (question.many or question.key == MEANT)):
        return NOT_KNOWN
    if question.many:
        return _several(question, text, locale)
    if question.choices:
        if (value := _choice(question, text, locale)) is not None:
            return value
        if not question.takes_text or text.isdigit():
            raise _no_such_choice(question, text)
        return ", ".join(case_names(text))
    if question.path[-1] not in _FREE_TEXT and not _is_composition(question, text):
        _refuse_two_readings(question, text, locale.language)
    return text


def _is_composition(question: Question, text: str) -> bool:
    """A list with several figures is one even if it is wrong, so that its own fault is told."""
    if question.path[-1] not in ("molar_mass", "specific_gravity"):
        return False
    try:
        return bool(read_composition(text))
    except FieldError:
        return len(_FIGURE.findall(text)) > 1 and bool(re.search("[,;] ", text))


def is_dont_know(text: str) -> bool:
    return not text or squeezed(text) in _DONT_KNOW


def _to_house_rule(question: Question, text: str, locale: Locale) -> str:
    """A choice's own text comes first: it may be a number, or "unknown"."""
    if meant := choice_meant(text, [choice.value for choice in question.choices]):
        return meant
    if is_dont_know(text):
        return NOT_KNOWN
    if (answer := _choice(question, text, locale) if question.choices else text) is None:
        raise _no_such_choice(question, text)
    return answer


def _choice(question: Question, text: str, locale: Locale) -> str | None:
    word = squeezed(text)
    terms = _TERMS.get(question.key)
    meant = terms.meant_by(text) if terms else "yes" if word in _YES else "no" if word == "n" else None
    for position, choice in enumerate(question.choices):
        spellings = (choice.value, str(choice.label), locale.text(choice.label))
        if text == str(choice_number(question, position)) or choice.value == meant or word in map(squeezed, spellings):
            return choice.value
    return None


def _several(question: Question, text: str, locale: Locale) -> str:
    if question.key == "refine" and squeezed(text) in _ALL | _YES:
        return "all"
    picked: set[str | None] = set()
    for part in filter(None, map(str.strip, re.split(r"[,;+]| (?:and|y) ", text))):
        whole = _choice(question, part, locale)
        values = [whole] if whole else [_choice(question, word, locale) for word in part.split()]
        if None in values:
            raise _no_such_choice(question, part)
        picked.update(values)
    return ", ".join(choice.value for choice in question.choices if choice.value in picked)


def _no_such_choice(question: Question, text: str) -> FieldError:
    return FieldError(
        msg(
            '"{text}" is not one of the choices. Give its name, or its number from {first} to {last}.',
            text=text[:60],
            first=choice_number(question, 0),
            last=choice_number(question, len(question.choices) - 1),
        )
    )


def _refuse_two_readings(question: Question, text: str, language: Language) -> None:
    """`1.500 kg/h` is a ton and a half to many engineers. A bare factor such as 1.275 is never in thousands."""
    found = _THREE_DIGITS.search(text)
    if not found or not text[found.end() :].strip():
        return
    whole, mark, part = found.groups()
    may_be_large = str(question.path[-1]).endswith("flow") or not re.search("bar|mpa|cm", plain(text))
    if mark == "," or (may_be_large and (part.endswith("0") or language is Language.ES)):
        decimals = part.rstrip("0")
        raise FieldError(
            msg(
                '"{text}" can be read in two ways. Write {whole} or {decimal}.',
                text=found[0],
                whole=whole + part,
                decimal=whole + (mark + decimals.ljust(4 if len(decimals) == 3 else 0, "0") if decimals else ""),
            )
        )


def field_of(question: Question, answer: str) -> tuple[Path, Any] | None:
    """The field that an answer fills and its value. Some answers take one of several forms, each with its own field."""
    if answer == NOT_KNOWN and question.unknown is None:
        if any(choice.leaves_open for choice in question.choices):
            raise FieldError(msg('Nothing can be assumed here. If it is still open, choose "not decided yet".'))
        raise FieldError(msg("Nothing can safely be assumed here. Give your best figure: you can change it later."))
    if answer == NOT_KNOWN or not question.path or any(choice.leaves_open for choice in question.chosen(answer)):
        return None
    if question.path[0] == "answers":
        if question.choices and not question.chosen(answer):
            raise _no_such_choice(question, answer)
        return question.path, answer
    *block, field = question.path
    if field == "cases":
        return question.path, [{"name": name} for name in case_names(answer)]
    if field == "p2" and (drop := DROP.fullmatch(answer)):
        return (*block, "pressure_drop"), drop[1]
    if field in ("p1", "p2") and read_quantity(answer, Dimension.PRESSURE).basis is None:
        raise FieldError(msg('Is "{text}" gauge or absolute? Write barg or bara (psig, psia).', text=answer))
    if _is_composition(question, answer):
        return (*block, "composition"), answer
    if field in ("molar_mass", "specific_gravity") and (gravity := _GRAVITY.fullmatch(answer)):
        return (*block, "specific_gravity"), gravity[1]
    if field == "specific_gravity" and all(split_number(answer)):
        return (*block, "density"), answer
    return question.path, answer
