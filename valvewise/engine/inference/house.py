"""House rules: a company's own rules, in Python files that its policy names."""

import difflib
import runpy
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import Message, msg, placeholders
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.engine.inference.expert import Expert, describe_rules, rules_of
from valvewise.kb.columns.grid import COLUMNS
from valvewise.kb.language.conditions import Condition
from valvewise.kb.language.facts import Candidate
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.rules import RULE_SETS
from valvewise.kb.tables.policy import Policy, TrustedPolicy


def house_rules(policy: Policy) -> tuple[type, ...]:
    """The classes of rules that a policy adds."""
    if policy.rules and not isinstance(policy, TrustedPolicy):
        message = msg("House rules are code: only a policy file that you name yourself may load them. Remove this key.")
        raise InputError.of(message, field="rules")
    return _load(policy.rules)


@cache
def _load(paths: tuple[str, ...]) -> tuple[type, ...]:
    classes: list[type] = []
    names = {*dir(Expert), *rules_of(RULE_SETS)}
    ids = {info.id for info in describe_rules()}
    for path in paths:
        if not Path(path).is_file():
            raise InputError.of(msg("There is no such file of rules. Correct its path in the policy."), file=path)
        with blamed_on((path,), always=True):
            found = runpy.run_path(path, run_name="house_rules").values()
        own = [each for each in found if isinstance(each, type) and each.__module__ == "house_rules"]
        if not rules_of(own):
            raise InputError.of(msg("The file holds no rules. Put them in a class derived from RuleSet."), file=path)
        for name, rule in rules_of(own).items():
            if not hasattr(rule._wrapped, "info"):
                explained(f"house.{name}", Topic.DATA, Path(path).name, (rule._wrapped.__doc__ or name).strip())(rule)
            if name in names or rule._wrapped.info.id in ids:
                raise InputError.of(msg("Another rule has this name or id. Rename it."), file=path, field=name)
            names.add(name)
            ids.add(rule._wrapped.info.id)
        # Only the methods are taken, so that a class may also derive from pyknow's KnowledgeEngine.
        methods = {name: value for each in own if rules_of([each]) for name, value in vars(each).items()}
        classes.append(
            type(
                "HouseRules",
                (RuleSet,),
                {"flag": _checked_flag} | {k: v for k, v in methods.items() if not k.startswith("__")},
            )
        )
    return tuple(classes)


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


def _checked_flag(
    rules: RuleSet, when: Condition, severity: Severity | str, message: Message | str, *rests_on: str
) -> None:
    """`RuleSet.flag`, with a mistake caught while the rule that made it can still be named."""
    if rules.all(Candidate):
        raise FieldError(msg("a rule that matches Candidate comes after the requirements; use self.reject there"))
    template = message.template if isinstance(message, Message) else message
    given = {"case", *(name for name, _ in (message.arguments if isinstance(message, Message) else ()))}
    for name in {*when.columns, *(name for name in placeholders(template) if name not in given)}:
        if name not in COLUMNS and name.removeprefix("unstated:") not in rules.work.table.unstated:
            raise FieldError(
                msg(
                    'there is no column "{name}"; the nearest are: {guesses}',
                    name=name,
                    guesses=tuple(difflib.get_close_matches(name, COLUMNS, 3, 0)),
                )
            )
    RuleSet.flag(rules, when, severity, message, *rests_on)
