"""An interview at one moment. Its whole state is its answers: everything else is worked out from them afresh."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.fluids.identity import identify
from valvewise.domain.messages import ENGLISH, Locale, Message, msg
from valvewise.domain.quantities import read_text
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Trait, squeezed
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview import agenda, asking, shorthand
from valvewise.engine.interview.asking import Stake
from valvewise.engine.interview.draft import Draft
from valvewise.engine.interview.outcomes import Outcome
from valvewise.engine.interview.plant_questions import REFINE
from valvewise.engine.interview.process_questions import MEANT, cases_in
from valvewise.engine.interview.questions import NOT_KNOWN, Choice, Question
from valvewise.engine.interview.reasoning import Conclusion, Reasoner, Reasoning, reasoner_of
from valvewise.engine.interview.replies import field_of, reply_text, understood
from valvewise.engine.rule_list import RuleEntry, list_rules
from valvewise.kb.language.rulebook import ANSWERS

_DESIGN = ("design.pressure", "design.temperature", "design.min_temperature")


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
    With `before`, the interview is at that question, as if it had no answer.
    """

    def __init__(
        self, advisor: Advisor | Reasoner, answers: Mapping[str, str] | None = None, *, before: str | None = None
    ) -> None:
        self._reasoner = advisor if isinstance(advisor, Reasoner) else reasoner_of(advisor)
        self.answers, self._before = dict(answers or {}), before
        self.problems: tuple[Problem, ...] = ()
        self._draft, self._steps = Draft(), dict[str, Step]()
        self._worded: dict[str, Question] = {}  # what the rules may ask; empty until the opening is over
        self._stopped_at = next((each for each in self._replay() if not self._take(each)), None)

    def _replay(self) -> Iterator[Question]:
        """The opening, and then each later question that has an answer."""
        draft, answers = self._draft, self.answers
        yield from (each for each in agenda.opening(draft, answers) if each.key not in self._steps)
        self._worded = {each.key: each for each in agenda.askable(draft, answers)}

        def waiting(key: str) -> bool:
            return key in answers and key not in self._steps and key != self._before

        yield from (each for each in self._worded.values() if waiting(each.key))
        if waiting(REFINE.key):
            yield REFINE._replace(choices=tuple(Choice(each.key, each.label) for each in self._worded.values()))
        # A house rule words its own question, and one answer may lead it to another.
        while any(key.startswith(ANSWERS) and waiting(key) for key in answers):
            asked = asking.asked_by_rules(self._reasoner, draft, self._worded)
            if not (found := [each for each in asked.values() if waiting(each.key)]):
                return
            yield from found

    def _take(self, question: Question) -> bool:
        answer = self.answers.get(question.key, question.implied)
        if question.key == self._before:
            return question.later
        if answer is None:
            return False
        try:
            _enter(self._draft, question, answer)
        except InputError as error:
            self.problems = error.problems
            return False
        self._steps[question.key] = Step(question, answer, question.key in self.answers)
        return True

    @cached_property
    def steps(self) -> list[Step]:
        """In the order of answering, and then those that were not asked."""
        places = {key: place for place, key in enumerate(self.answers)}
        return sorted(self._steps.values(), key=lambda step: places.get(step.question.key, len(places)))

    @cached_property
    def _asked(self) -> dict[str, Question]:
        return asking.asked_by_rules(self._reasoner, self._draft, self._worded)

    @cached_property
    def _wanted(self) -> Question | None:
        """The question that is due whatever the rules say."""
        if self._stopped_at or not self._before:
            return self._stopped_at
        if self._before == REFINE.key:
            return REFINE._replace(choices=tuple(self._offered()))
        return self._asked.get(self._before) or self._worded.get(self._before)

    def _offered(self) -> Iterator[Choice]:
        for question in self.left_out:
            fallback = self.fallback(question)
            yield Choice(question.key, question.label, msg("{value}", value=fallback.value) if fallback else None)

    def _open(self) -> Iterator[Question]:
        if self._wanted:
            yield self._wanted
            return
        refine = self._steps.get(REFINE.key)
        picked = {choice.value for choice in refine.question.chosen(refine.answer)} if refine else set()
        chosen = {key: each for key, each in self._worded.items() if key in picked}
        for key, each in (chosen | self._asked).items():
            if key not in self._steps and (each.needed or key in picked or any(self.stakes(each))):
                yield each

    @cached_property
    def open(self) -> tuple[Question, ...]:
        """Every question that could be answered now: those that the rules need or that matter, and those picked."""
        return tuple(self._open())

    @cached_property
    def question(self) -> Question | None:
        return next(self._open(), None)

    @property
    def left_out(self) -> list[Question]:
        """The questions that have no answer, and that the rules do not need."""
        needed = {key for key, each in self._asked.items() if each.needed}
        return [each for key, each in self._worded.items() if key not in self._steps and key not in needed]

    def stakes(self, question: Question) -> Iterator[Stake]:
        """What hangs on the answer."""
        return asking.stakes(self._reasoner, self._draft, question)

    def answer(self, typed: str, locale: Locale = ENGLISH, *, alone: bool = False) -> "Interview":
        """The interview after this reply to its question, or InputError. Unless `alone`, it may answer others too."""
        question = self.question
        if question is None:
            raise InputError.of(msg("The interview is over: there is nothing left to answer."))
        try:
            reply = reply_text(typed)
            replies = {question.key: reply} if alone else shorthand.spread(question, reply, self.answers)
            given = {key: self._understood(question, key, text, locale) for key, text in replies.items()}
        except FieldError as error:
            raise InputError.of(error.message, field=question.key) from None
        answers = dict(self.answers)
        for key, answer in given.items():
            if answers.get(key, question.implied if key == question.key else None) != answer:
                for resting in self._resting_on(key, answer) - given.keys():
                    answers.pop(resting, None)
        if given.get(MEANT):
            given = {"fluid.name": locale.text(question.chosen(given[MEANT])[0].label)}
        if self._worded and question.key in given and not self.problems:
            _enter(self._draft.copy(), question, given[question.key])  # so that a contradiction is laid at its door
        after = Interview(self._reasoner, answers | given)
        if after.problems and after._stopped_at and after._stopped_at.key in given:
            raise InputError(after.problems)
        return after

    def _understood(self, question: Question, key: str, text: str, locale: Locale) -> str:
        if key == "cases" and question.key != key:
            return text
        own = question if key == question.key or key.startswith("case.") else agenda.beside_the_opening(key)
        return understood(own, shorthand.with_unit(key, read_text(text), self.answers), locale)

    def _resting_on(self, key: str, answer: str) -> set[str]:
        """The answers that go when this one changes."""
        resting = {step.question.key for step in self.resumed().steps if key in step.question.rests_on}
        if key == "cases" and cases_in({key: answer})[0] != cases_in(self.answers)[0]:
            resting.add("fluid.vapor_pressure")  # it was the first case's
        if key in ("fluid.name", "fluid.phase"):  # also those beyond an answer that is awaited
            resting |= {each for each in self.answers if each.startswith("fluid.") or each.endswith(".vapor_pressure")}
            resting |= {"design.fire_safe", "design.material"} if key == "fluid.name" else set()
            resting -= {"fluid.name", key, *(["fluid.traits", MEANT] if key == "fluid.phase" else [])}
        return resting

    def at(self, key: str) -> "Interview":
        """At another question. Later answers are kept, unless they rest on this one and it changes."""
        return Interview(self._reasoner, self.answers, before=key)

    def with_answers(self, answers: Mapping[str, str]) -> "Interview":
        return Interview(self._reasoner, {**self.answers, **answers})

    def without(self, key: str) -> "Interview":
        """With an answer withdrawn, and every answer that rested on it; at that question."""
        gone = {key, *self._resting_on(key, NOT_KNOWN)}
        kept = {name: text for name, text in self.answers.items() if name not in gone}
        return Interview(self._reasoner, kept, before=key)

    def resumed(self) -> "Interview":
        """At the first question that has no answer."""
        return Interview(self._reasoner, self.answers) if self._before else self

    @property
    def previous(self) -> Step | None:
        keys = list(self.answers)
        earlier = keys[: keys.index(self._before)] if self._before in keys else keys
        return next((step for step in reversed(self.steps) if step.question.key in earlier), None)

    @property
    def earlier_answer(self) -> str | None:
        return self.answers.get(self.question.key, self.question.implied) if self.question else None

    @property
    def tag(self) -> str:
        return str(self._draft.get("tag"))

    @cached_property
    def _reasoning(self) -> Reasoning:
        return self._reasoner.about(self._draft.so_far())

    @property
    def outcome(self) -> Outcome | None:
        """The leading valve, once the opening is over."""
        return self._reasoning.outcome if self._worded else None

    @cached_property
    def conclusions(self) -> tuple[Conclusion, ...]:
        """None that rests on a field which is still to be asked for."""
        draft = self._draft
        if not draft.whole_cases:
            traits = {*map(Trait.read, filter(None, (draft.get("fluid", "traits") or "").split(",")))}
            traits.update(identify(draft.get("fluid", "name")).traits)
            unsettled = {"fluid", "cases", "pipe", *_DESIGN}
            return self._reasoner.about_traits(traits).conclusions(unsettled, all_cases=False)
        unsettled = {"pipe", *_DESIGN}
        if self._worded:  # those before the present question are settled; trying the later ones would take time
            keys, now = list(self._asked), self.question.key if self.question else None
            unsettled = {*filter(None, [now]), *(keys[keys.index(now) :] if now in keys else ())} - self._steps.keys()
        needed = {each.field for each in self._reasoning.asked if each.needed} - self.answers.keys()
        if any(field.startswith("fluid.") and field != "fluid.traits" for field in needed | unsettled):
            unsettled |= {"fluid", "cases"}
        return self._reasoning.conclusions(unsettled, all_cases=draft.whole_cases == draft.get("cases"))

    def fallback(self, question: Question) -> Fallback | None:
        """None where nothing may be assumed."""
        if question.unknown is None:
            return None
        assumed = self._reasoning.assumed(question.key)
        if question.key.endswith("specific_gravity"):
            assumed = assumed or self._reasoning.assumed("fluid.density")
        unchecked = question.key == "fluid.vapor_pressure" and "cavitation.vapor_pressure" in self._reasoning.supports
        return Fallback(question.unknown) if assumed is None or unchecked else Fallback(assumed.value, assumed.reason)

    def shown(self, step: Step) -> object:
        """An answer in words, as a message argument."""
        if step.answer == NOT_KNOWN:
            if step.question.many or step.question.key == MEANT:
                return msg("none of these")
            fallback = self.fallback(step.question)
            return msg("not given: {value}", value=fallback.value if fallback else "")
        return tuple(choice.label for choice in step.question.chosen(step.answer)) or step.answer

    def assumed(self) -> list[tuple[Question, Fallback]]:
        """The questions that are left out although something is assumed for them."""
        asking_now = {each.key for each in self.open}
        pairs = ((each, self.fallback(each)) for each in self.left_out if each.key not in asking_now)
        return [
            (question, fallback)
            for question, fallback in pairs
            if fallback and fallback.reason and not self._is_tabulated(question)
        ]

    def _is_tabulated(self, question: Question) -> bool:
        return question.key.startswith("fluid.") and question.key not in self._asked

    def unit(self, question: Question) -> str:
        """The unit that a bare number takes."""
        return shorthand.carried_unit(question.key, self.answers)

    def rule(self, question: Question) -> RuleEntry:
        """The rule that asks."""
        return next(rule for rule in list_rules(self._reasoner.advisor.policy).rules if rule.id == question.rule)

    @property
    def remark(self) -> Message | None:
        """A word on the last answer: what a fluid's name was taken for."""
        name, last = self._draft.get("fluid", "name"), list(self.answers)[-1:]
        fluid = identify(name)
        if last not in (["fluid.name"], ["fluid.phase"]) or not fluid.entry:
            return None
        phase = self._steps.get("fluid.phase")
        taken = fluid.chemistry.recognized_as
        if phase and not phase.asked and not fluid.is_water:
            return msg('"{name}" is taken for {fluid}: {phase}.', name=name, fluid=taken, phase=self.shown(phase))
        plainly = squeezed(name) in (squeezed(fluid.entry.english[0]), squeezed(fluid.entry.spanish[0]))
        if plainly or last != ["fluid.name"]:
            return None
        return msg('"{name}" is taken for {fluid}.', name=name, fluid=taken)

    def service(self) -> Service:
        """The finished interview as a service."""
        if self.question:
            raise InputError.of(msg("This is missing. Add it."), field=self.question.key)
        return check_service(self._draft.data)


def _enter(draft: Draft, question: Question, answer: str) -> None:
    try:
        filled = field_of(question, answer)
    except FieldError as error:
        raise InputError.of(error.message, field=question.key) from None
    if filled is None and question.path[-1:] == ("temperature",) and question.path[0] == "cases":
        filled = question.path, draft.get("cases", 0, "temperature")
    if filled is None and question.key == "fluid.traits" and not identify(draft.get("fluid", "name")).known:
        filled = ("fluid", "no_hazards"), True
    if filled:
        draft.put(*filled)
