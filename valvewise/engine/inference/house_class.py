"""A class of house rules at work. It has an object of its own, so that its names never meet another class's."""

import difflib
import inspect
from collections.abc import Iterable, Sequence
from functools import wraps
from typing import Any

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import Message, msg, placeholders
from valvewise.domain.vocabulary import Severity
from valvewise.kb.columns.grid import COLUMNS
from valvewise.kb.language.conditions import Condition
from valvewise.kb.language.facts import Answer, Candidate
from valvewise.kb.language.pyknow import KnowledgeEngine
from valvewise.kb.language.rulebook import ANSWERS, RuleSet, as_message

# What pyknow's own engine class would otherwise answer for.
_OF_THE_ENGINE = ("declare", "retract", "modify", "duplicate", "halt", "asked")


class _Verbs(RuleSet):
    """The verbs, with a mistake caught while the rule that made it can still be named."""

    _engine: Any
    _siblings: Sequence["HouseClass"]

    def __getattr__(self, name: str) -> Any:
        """What the class lacks may be another's of its file, or the engine's."""
        for sibling in self._siblings:
            if hasattr(sibling.written, name):
                return getattr(sibling.at_work(self._engine), name)
        return getattr(self._engine, name)

    def flag(self, when: Condition, severity: Severity | str, message: Message | str, *rests_on: str) -> None:
        if self.all(Candidate):
            raise FieldError(msg("a rule that matches Candidate comes after the requirements; use self.reject there"))
        template = message.template if isinstance(message, Message) else message
        given = {"case", *(name for name, _ in (message.arguments if isinstance(message, Message) else ()))}
        for name in {*when.columns, *(name for name in placeholders(template) if name not in given)}:
            if name not in COLUMNS and name.removeprefix("unstated:") not in self.work.table.unstated:
                raise FieldError(
                    msg(
                        'there is no column "{name}"; the nearest are: {guesses}',
                        name=name,
                        guesses=tuple(difflib.get_close_matches(name, COLUMNS, 3, 0)),
                    )
                )
        super().flag(when, severity, message, *rests_on)

    def ask(
        self,
        name: str,
        question: Message | str,
        choices: Iterable[str] = (),
        case: str | None = None,
        plausible: Iterable[object] = (),
    ) -> None:
        """The answer is kept under the service's `answers`."""
        choices = ("",) if isinstance(choices, str) else tuple(choices)
        if not all(isinstance(each, str) and each for each in (name, *choices)):
            raise FieldError(msg('ask takes a name, a question and a list of texts, as in choices=["yes", "no"]'))
        if any(fact[0] == name for fact in self.all(Answer)):
            return
        field, prompt = ANSWERS + name, as_message(question)
        self._record(field, prompt, choices, choices, needed=True)
        how = msg("Set {field} to one of: {choices}.", choices=choices) if choices else msg("Set {field}.")
        if given := self.work.whole.service.answers.get(name):
            how = msg('"{text}" is not one of the choices. {remedy}', text=given, remedy=how.filled(field=field))
        else:
            how = how.filled(field=field)
        self.query(msg("{question} {remedy}", question=prompt, remedy=how), case)


class HouseClass:
    """`siblings` are the other classes of its file."""

    def __init__(self, written: type, siblings: Sequence["HouseClass"]) -> None:
        self.written, self._siblings = written, siblings
        self._class = type(written.__name__, (written, _Verbs), {})
        self._object: Any = None

    def at_work(self, engine: Any) -> Any:
        """A new object for each service: nothing that a rule stores on `self` reaches the next."""
        if self._object is None or self._object.work is not engine.work:
            own: Any = object.__new__(self._class)
            self._object = own
            vars(own).update({name: getattr(engine, name) for name in _OF_THE_ENGINE})
            own._engine, own._siblings, own.work = engine, self._siblings, engine.work
            parameters = inspect.signature(own.__init__).parameters.values()
            needs = any(each.default is each.empty and each.kind is each.POSITIONAL_OR_KEYWORD for each in parameters)
            if not (needs or isinstance(own, KnowledgeEngine)):
                own.__init__()
        return self._object

    def for_engine(self, method: Any) -> Any:
        """A rule or a DefFacts for the engine's class, which runs on this class's object."""
        function = method._wrapped

        @wraps(function)
        def fire(engine: Any, /, **bound: Any) -> Any:
            return function(self.at_work(engine), **bound)

        def facts(engine: Any) -> Any:
            yield from function(self.at_work(engine))

        if inspect.isgeneratorfunction(function) and not hasattr(method, "salience"):
            return type(method)(order=method.order)(facts)
        return type(method)(*method, salience=method.salience)(fire)
