"""Faults in a house rule's pattern: what experta would accept, and then never match or match wrongly."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum
from typing import Any, NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.kb.language.facts import Answer
from valvewise.kb.language.public import FIELDS
from valvewise.kb.language.pyknow import AND, EXISTS, FORALL, NOT, OR, TEST, Fact, FieldConstraint, L, P, W

# By the name of each question that a rule asks: its choices, or none if it takes any text.
Choices = Mapping[str, tuple[str, ...]]


class Fault(NamedTuple):
    """`word` is the text to look for in the rule's source, which gives the line."""

    word: str
    message: Message


def faults_of(rule: Any, choices: Choices) -> Iterator[Fault]:
    bound: set[str] = set()
    if len(rule) and isinstance(rule[0], TEST):
        yield Fault("TEST", msg("A rule cannot begin with TEST. Put a fact before it."))
    for element in rule:
        yield from _element(element, None, bound, choices)
    for name in _needed(rule._wrapped)[1:]:
        if name not in bound:
            yield Fault(f"def {rule._wrapped.__name__}", _unbound(name))


def _element(element: Any, within: str | None, bound: set[str], choices: Choices) -> Iterator[Fault]:
    """`within` is the nearest NOT, EXISTS or FORALL around it."""
    form = element.__name__ if isinstance(element, type) else type(element).__name__
    cannot = msg(
        "{form} cannot be matched under {outer}. Put a test on a field as P(...), or let a second rule declare a fact."
    )
    quantified = within in ("EXISTS", "FORALL")
    if isinstance(element, Fact):
        yield from _pattern(element, choices)
        bound.update(part.__bind__ for value in element.values() for part in _parts(value) if part.__bind__)
        bound.update(filter(None, [element.__bind__]))
    elif not isinstance(element, AND | OR | NOT | TEST | EXISTS | FORALL):
        yield Fault(form, msg("{name} is not a pattern. Write a fact with its brackets, as in Flashing().", name=form))
    elif (within and isinstance(element, TEST | EXISTS | FORALL)) or (quantified and isinstance(element, OR | NOT)):
        yield Fault(form, cannot.filled(form=form, outer=within))
    elif isinstance(element, TEST):
        yield from (Fault("TEST", _unbound(name)) for name in _needed(element[0]) if name not in bound)
    elif isinstance(element, AND | OR):
        for inner in element:
            yield from _element(inner, within, bound, choices)
    else:
        own = set(bound)  # what is bound inside is not known outside
        for inner in element:
            yield from _element(inner, form, own, choices)
        if isinstance(element, NOT) and len(element) != 1:
            yield Fault(form, msg("NOT takes one pattern. Write NOT(AND(...)), or a NOT for each."))


def _unbound(name: str) -> Message:
    return msg('Nothing before it gives "{name}" a value. Bind it with MATCH.{name}, outside any NOT.', name=name)


def _needed(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [
        each.name
        for each in parameters
        if each.default is each.empty and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    ]


def _parts(value: Any) -> Iterator[Any]:
    """The simple constraints of a field."""
    if isinstance(value, L | P | W):
        yield value
    elif isinstance(value, FieldConstraint):
        for inner in value:
            yield from _parts(inner)
    else:
        yield L(value)


def _literals(value: Any) -> list[Any]:
    return [part.value for part in _parts(value) if isinstance(part, L)]


def _nearest(word: object, among: Iterable[str]) -> tuple[str, ...]:
    return tuple(difflib.get_close_matches(str(word), list(among), 3, 0))


def _pattern(pattern: Any, choices: Choices) -> Iterator[Fault]:
    fields, fact = FIELDS.get(type(pattern)), type(pattern).__name__
    for key, value in pattern.items() if fields is not None else ():
        assert fields is not None
        named = [name for name in fields if isinstance(name, str)]
        if key in fields:
            yield from (fault for each in _literals(value) if (fault := _misfit(each, fields[key])))
        elif isinstance(key, int):
            yield Fault(fact, msg("{fact} has no value in this place. Name a field, or leave it out.", fact=fact))
        elif not Fact.is_special(key):
            message = (
                msg('{fact} has no field "{name}". The nearest are: {guesses}.', guesses=_nearest(key, named))
                if named
                else msg('{fact} has no field "{name}". Leave the name out.')
            )
            yield Fault(key, message.filled(fact=fact, name=key))
    if isinstance(pattern, Answer):
        yield from _answer(pattern, choices)


def _misfit(value: Any, kind: type) -> Fault | None:
    if issubclass(kind, Enum) and all(value != member for member in kind):
        return _never(value, (str(member.value) for member in kind))
    if kind is bool and not isinstance(value, int):
        return _never(value, ("True", "False"))
    if kind is float and isinstance(value, str):
        return Fault(value, msg('"{text}" can never match. Write a number in SI, with no quotes.', text=value))
    if kind is str and not isinstance(value, str):
        return Fault(str(value), msg("{text} can never match. Write a text, in quotes.", text=str(value)))
    return None


def _never(value: object, among: Iterable[str]) -> Fault:
    message = msg('"{text}" can never match. The nearest are: {guesses}.')
    return Fault(str(value), message.filled(text=str(value), guesses=_nearest(value, among)))


def _answer(pattern: Any, choices: Choices) -> Iterator[Fault]:
    for name in map(str, _literals(pattern.get(0, W()))):
        if name not in choices and (close := difflib.get_close_matches(name, list(choices), 1, 0.85)):
            yield Fault(name, msg('No rule asks "{name}". Did you mean "{guess}"?', name=name, guess=close[0]))
        for value in _literals(pattern.get(1, W())):
            if choices.get(name) and value not in choices[name]:
                yield _never(value, choices[name])
