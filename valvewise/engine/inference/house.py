"""House rules: a company's own rules, in Python files that its policy names."""

import runpy
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import Topic
from valvewise.engine.inference.expert import describe_rules
from valvewise.engine.inference.house_class import HouseClass
from valvewise.engine.inference.house_source import HouseSource
from valvewise.engine.inference.patterns import faults_of
from valvewise.kb.language.pyknow import DefFacts, KnowledgeEngine, RuleType
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.policy import Policy, TrustedPolicy

_MODULE = "house_rules"


def house_rules(policy: Policy) -> tuple[type, ...]:
    """The classes of rules that a policy adds."""
    if policy.rules and not isinstance(policy, TrustedPolicy):
        message = msg("House rules are code: only a policy file that you name yourself may load them. Remove this key.")
        raise InputError.of(message, field="rules")
    return _load(policy.rules)


@cache
def _load(paths: tuple[str, ...]) -> tuple[type, ...]:
    """One class for the engine, with every rule under a name of its own, and the `choices` of their questions."""
    files = [_read(path) for path in paths]
    choices: dict[str, tuple[str, ...]] = {}
    for source, _ in files:
        for name, own in source.questions():
            choices[name] = tuple(dict.fromkeys((*choices.get(name, ()), *own)))
    ids, members = {info.id for info in describe_rules()}, list[Any]()
    problems: list[Problem] = []
    for source, classes in files:
        own_members = list(_members(classes))
        if not any(isinstance(method, RuleType) for _, _, method, _ in own_members):
            message = msg("The file holds no rules. Put them in a class derived from RuleSet.")
            raise InputError.of(message, file=source.path)
        for house, name, method, again in own_members:
            members.append(copy := house.for_engine(method))
            if isinstance(method, RuleType):
                faults = [*faults_of(method, choices), *_name(copy, name, house.written, source, ids, again=again)]
                place = method._wrapped.__code__.co_filename
                for word, message in faults:
                    line = source.line_of(method._wrapped, word) if place == source.path else None
                    problems.append(_at(place, line or method._wrapped.__code__.co_firstlineno, message))
    if problems:
        raise InputError(dict.fromkeys(problems))
    named = {f"house_{place}": member for place, member in enumerate(members)}
    return (type("HouseRules", (RuleSet,), {**named, "choices": choices}),) if paths else ()


def _at(path: str, line: int, message: Message) -> Problem:
    return Problem("", message, path, msg("line {line}", line=line))


def _read(path: str) -> tuple[HouseSource, list[type]]:
    if not Path(path).is_file():
        raise InputError.of(msg("There is no such file of rules. Correct its path in the policy."), file=path)
    with blamed_on((path,), always=True):
        names = runpy.run_path(path, run_name=_MODULE)
        source = HouseSource(path, names)
    repeated = msg('"{name}" is defined twice, and the earlier one would be lost. Rename it.')
    bare = msg("A rule is a method of a class, under @Rule(...) with its pattern in brackets.")
    problems = [_at(path, node.lineno, repeated.filled(name=node.name)) for node in source.lost_rules()]
    problems += [_at(path, line, bare) for line in source.bare_decorators()]
    if problems:
        raise InputError(problems)
    found = (each for each in names.values() if isinstance(each, type) and each.__module__ == _MODULE)
    return source, list(dict.fromkeys(found))


def _attributes(written: type) -> Mapping[str, Any]:
    """Its own and those that it inherits, but for ours and pyknow's."""
    bases = [base for base in written.__mro__ if base not in (*KnowledgeEngine.__mro__, RuleSet)]
    return {name: value for base in reversed(bases) for name, value in vars(base).items() if not name.startswith("__")}


def _members(classes: list[type]) -> Iterator[tuple[HouseClass, str, Any, bool]]:
    """Each rule and DefFacts with the class that runs it, and whether another class runs it too.

    A class that others derive from runs through them. A rule that two inherit runs once, unless what it reads differs.
    """
    houses: list[HouseClass] = []
    for written in classes:
        has_rules = any(isinstance(each, RuleType) for each in _attributes(written).values())
        if has_rules and not any(other is not written and issubclass(other, written) for other in classes):
            houses.append(HouseClass(written, houses))
    runs: dict[int, list[dict[str, int]]] = {}
    for house in houses:
        attributes = _attributes(house.written)
        for name, method in attributes.items():
            if isinstance(method, RuleType | DefFacts) and method._wrapped:
                earlier, read = runs.setdefault(id(method), []), _read_by(method._wrapped, attributes, {})
                if read not in earlier:
                    yield house, name, method, bool(earlier)
                    earlier.append(read)


def _read_by(function: Any, attributes: Mapping[str, Any], found: dict[str, int]) -> dict[str, int]:
    """The identity of each of its class's attributes that a method names, itself or through others."""
    function = getattr(function, "fget", None) or getattr(function, "__func__", function)
    codes = [function.__code__] if hasattr(function, "__code__") else []
    for code in codes:
        codes += [each for each in code.co_consts if hasattr(each, "co_names")]
        for name in code.co_names:
            if name in attributes and name not in found:
                found[name] = id(attributes[name])
                _read_by(attributes[name], attributes, found)
    return found


def _name(
    rule: Any, name: str, written: type, source: HouseSource, ids: set[str], *, again: bool
) -> Iterator[tuple[str, Message]]:
    """Give a rule an id that no other has, or say why it cannot have one."""
    function = rule._wrapped
    if not hasattr(function, "info"):
        own = f"house.{written.__name__}.{name}" if f"house.{name}" in ids else f"house.{name}"
        explained(own, Topic.DATA, Path(source.path).name, (function.__doc__ or name).strip())(rule)
    elif again:
        function.info = function.info._replace(id=f"{function.info.id}.{written.__name__}")
    if hasattr(RuleSet, name) or name in RuleSet.__annotations__ or function.info.id in ids:
        yield "", msg("Another rule has this name or id. Rename it.")
    ids.add(function.info.id)


@contextmanager
def blamed_on(paths: tuple[str, ...], *, always: bool = False) -> Iterator[None]:
    """Turn an error that passed through one of these files into a message that names the line."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in paths]
        if not (frames or always):
            raise
        line = frames[-1].lineno if frames else getattr(error, "lineno", None)
        detail = error.message if isinstance(error, FieldError) else f"{type(error).__name__}: {error}"
        raise InputError.of(
            msg("This house rule fails ({detail}). Correct it.", detail=detail),
            file=frames[-1].filename if frames else paths[0],
            place=msg("line {line}", line=line) if line else None,
        ) from None
