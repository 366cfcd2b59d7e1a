"""A service's answers to house rules, as facts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from valvewise.domain.errors import FieldError
from valvewise.domain.quantities import read_flag, read_number
from valvewise.domain.units import plain
from valvewise.kb.language.facts import Answer


def answer_facts(answers: Mapping[str, str], choices: Mapping[str, Sequence[str]]) -> Iterator[Answer]:
    """An answer that is none of its question's choices is no fact, so that the rule asks again."""
    for name, text in answers.items():
        meant = choice_meant(text, choices[name]) if choices.get(name) else text
        if meant is not None:
            number = None
            with suppress(FieldError):
                number = read_number(meant)
            yield Answer(name, meant, number=number)


def choice_meant(text: str, choices: Sequence[str]) -> str | None:
    """Whatever its capitals and accents; yes and no in either language."""
    if text in choices:
        return text
    alike = (choice for choice in choices if plain(choice) == plain(text))
    same_flag = (choice for choice in choices if _flag(choice) is not None and _flag(choice) is _flag(text))
    return next(alike, None) or next(same_flag, None)


def _flag(text: str) -> bool | None:
    with suppress(FieldError):
        return None if text.isdigit() else read_flag(text)
    return None
