"""An interview at one moment. Its whole state is its answers: everything else is worked out from them afresh."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.fluids.identity import identify
from valvewise.domain.fluids.names import suggestions
from valvewise.domain.messages import ENGLISH, Locale, Message, msg
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Trait, squeezed
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview.agenda import Agenda
from valvewise.engine.interview.draft import Draft
from valvewise.engine.interview.questions import NOT_KNOWN, Question
from valvewise.engine.interview.reasoning import Conclusion, Reasoner, Reasoning
from valvewise.engine.interview.replies import field_of, understood
from valvewise.engine.rule_list import RuleEntry, list_rules


class Step(NamedTuple):
    """A question with its answer. One that was not `asked` follows from another, and can be changed all the same."""

    question: Question
    answer: str
    asked: bool


class Fallback(NamedTuple):
    """What "I don't know" leads to: a value, with the reason where a rule assumes it."""

    value: object
    reason: Message | None = None


class Interview:
    """`question` is the one to ask now, or None at the end.

    `problems` says why its earlier answer no longer stands, where a change to another answer has contradicted it.
    With `before`, the interview stops at that question as if nothing later had been said.
    """

    def __init__(
        self, advisor: Advisor | Reasoner, answers: Mapping[str, str] | None = None, *, before: str | None = None
    ) -> None:
        self._reasoner = advisor if isinstance(advisor, Reasoner) else Reasoner(advisor)
        self.answers = dict(answers or {})
        self.steps: list[Step] = []
        self.question: Question | None = None
        self.problems: tuple[Problem, ...] = ()
        self._draft = Draft()
        self._agenda = Agenda(self._draft, self.answers, self._reasoner)
        for question in self._agenda:
            answer = self.answers.get(question.key, question.implied)
            if answer is not None and question.key != before:
                try:
                    self._enter(question, answer)
                except InputError as error:
                    self.problems = error.problems
                else:
                    self.steps.append(Step(question, answer, question.key in self.answers))
                    continue
            self.question = question
            break

    def _enter(self, question: Question, answer: str) -> None:
        try:
            filled = field_of(question, answer)
        except FieldError as error:
            raise InputError.of(error.message, field=question.key) from None
        if filled is None and question.path[-1:] == ("temperature",) and question.path[0] == "cases":
            filled = question.path, self._draft.get("cases", 0, "temperature")
        if filled is None and question.key == "fluid.traits" and not identify(self._draft.get("fluid", "name")).known:
            filled = ("fluid", "no_hazards"), True
        if filled:
            self._draft.put(*filled)

    def answer(self, typed: str, locale: Locale = ENGLISH) -> "Interview":
        """The interview after this answer to its question, or InputError."""
        question = self.question
        if question is None:
            raise InputError.of(msg("The interview is over: there is nothing left to answer."))
        try:
            answer = understood(question, typed, locale)
        except FieldError as error:
            raise InputError.of(error.message, field=question.key) from None
        answers = {**self.answers, question.key: answer}
        if self.answers.get(question.key, question.implied) != answer:
            for key in self._resting_on(question, answer):
                answers.pop(key, None)
        after = Interview(self._reasoner, answers)
        if after.question and after.question.key == question.key:
            raise InputError(after.problems)
        return after

    def _resting_on(self, question: Question, answer: str) -> set[str]:
        if question.key == "refine":
            return {choice.value for choice in set(question.choices) - set(question.chosen(answer))}
        # A new answer may bring an old one into play: a new first case has its own temperature.
        both = (self.resumed(), Interview(self._reasoner, {**self.answers, question.key: answer}))
        known = [each for whole in both for each in (whole.question, *(step.question for step in whole.steps)) if each]
        resting = {each.key for each in known if question.key in each.rests_on}
        if question.key in ("fluid.name", "fluid.phase"):  # also those beyond an answer that is awaited
            resting |= {key for key in self.answers if key.startswith("fluid.") or key.endswith(".vapor_pressure")}
            resting |= {"design.fire_safe", "design.material"} if question.key == "fluid.name" else set()
            resting -= {"fluid.name", question.key, *(["fluid.traits"] if question.key == "fluid.phase" else [])}
        return resting

    def at(self, key: str) -> "Interview":
        """Back at an earlier question. Later answers are kept, unless they rest on this one and it changes."""
        return Interview(self._reasoner, self.answers, before=key)

    def without(self, key: str) -> "Interview":
        """With an answer withdrawn, and every answer that rested on it."""
        back = self.at(key)
        gone = {key, *(back._resting_on(back.question, NOT_KNOWN) if back.question else ())}
        return Interview(self._reasoner, {name: text for name, text in self.answers.items() if name not in gone})

    def resumed(self) -> "Interview":
        """At the first question that has no answer."""
        return Interview(self._reasoner, self.answers)

    @property
    def previous(self) -> Step | None:
        return next((step for step in reversed(self.steps) if step.asked), None)

    @property
    def earlier_answer(self) -> str | None:
        return self.answers.get(self.question.key, self.question.implied) if self.question else None

    @property
    def tag(self) -> str:
        return str(self._draft.get("tag"))

    @cached_property
    def _reasoning(self) -> Reasoning:
        return self._reasoner.about(self._draft.so_far())

    @cached_property
    def conclusions(self) -> tuple[Conclusion, ...]:
        draft = self._draft
        unsettled = {*self._agenda.unsettled, *draft.stand_ins()}
        if draft.whole_cases:
            return self._reasoning.conclusions(unsettled, all_cases=draft.whole_cases == draft.get("cases"))
        fluid = identify(draft.get("fluid", "name"))
        traits = {*map(Trait.read, filter(None, (draft.get("fluid", "traits") or "").split(",")))}
        traits.update(fluid.traits)
        return self._reasoner.about_traits(traits).conclusions(unsettled, all_cases=False)

    def fallback(self, question: Question) -> Fallback | None:
        """None where nothing may be assumed."""
        if question.unknown is None:
            return None
        assumed = self._reasoning.assumed(question.key)
        if assumed is None or question.key == "fluid.vapor_pressure":  # a query, or a typical figure of its family
            return Fallback(question.unknown)
        return Fallback(assumed.value, assumed.reason)

    def shown(self, step: Step) -> object:
        """An answer in words, as a message argument."""
        if step.answer == NOT_KNOWN:
            if step.question.many:
                return msg("none of these")
            fallback = self.fallback(step.question)
            return msg("not given: {value}", value=fallback.value if fallback else "")
        return tuple(choice.label for choice in step.question.chosen(step.answer)) or step.answer

    def rule(self, question: Question) -> RuleEntry:
        """The rule that needs the answer."""
        return next(rule for rule in list_rules(self._reasoner.advisor.policy).rules if rule.id == question.rule)

    @property
    def remark(self) -> Message | None:
        """A word on the last answer: what a fluid's name was taken for, or the known name that it nearly is."""
        name = self._draft.get("fluid", "name")
        if not (self.question and self.question.key == "fluid.phase"):
            return None
        fluid = identify(name)
        if fluid.entry:
            plainly = squeezed(name) in (squeezed(fluid.entry.english[0]), squeezed(fluid.entry.spanish[0]))
            return (
                None
                if plainly
                else msg('"{name}" is taken for {fluid}.', name=name, fluid=fluid.chemistry.recognized_as)
            )
        close = suggestions(name)
        return (
            msg('If "{name}" means {guess}, go back and write that.', name=name, guess=close[0].label)
            if close
            else None
        )

    def service(self) -> Service:
        """The finished interview as a service."""
        if self.question:
            raise InputError.of(msg("This is missing. Add it."), field=self.question.key)
        return check_service(self._draft.data)
