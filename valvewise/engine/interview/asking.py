"""What the rules ask of a draft, and what hangs on each answer."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import ENGLISH, Figure, Message, msg
from valvewise.domain.model import field_path
from valvewise.engine.interview.draft import Draft
from valvewise.engine.interview.questions import YES_NO, Choice, Question, Section
from valvewise.engine.interview.reasoning import Reasoner
from valvewise.engine.interview.replies import field_of
from valvewise.kb.language.records import Asked
from valvewise.kb.language.rulebook import ANSWERS, as_message

_MOST_TRIED = 6


class Stake(NamedTuple):
    """An answer that was tried, and what it would change."""

    answer: object
    changes: tuple[Message, ...]


def asked_by_rules(reasoner: Reasoner, draft: Draft, worded: Mapping[str, Question]) -> dict[str, Question]:
    """By key, in the order of `worded`, with those of house rules before its last."""
    by_field = {field_path(question.path): question for question in worded.values()}
    found: dict[str, Question] = {}
    for asked in sorted(reasoner.about(draft.so_far()).asked, key=lambda each: (not each.needed, each.rule.order)):
        question = _of_house(asked) if asked.field.startswith(ANSWERS) else by_field.get(asked.field)
        if question:
            first = found.get(question.key) or question._replace(rule=asked.rule.id, needed=asked.needed)
            found[question.key] = first._replace(plausible=tuple(dict.fromkeys((*first.plausible, *asked.plausible))))
    places = {key: float(place) for place, key in enumerate(worded)}
    return dict(sorted(found.items(), key=lambda pair: places.get(pair[0], len(places) - 1.5)))


def _of_house(asked: Asked) -> Question:
    assert asked.question
    return Question(
        asked.field,
        ("answers", asked.field.removeprefix(ANSWERS)),
        Section.DUTY,
        asked.question,
        asked.question,
        asked.rule.statement,
        asked.rule.id,
        choices=tuple(Choice(each, YES_NO.get(each) or as_message(each)) for each in asked.choices),
        takes_text=not asked.choices,
        unknown=msg("The report carries it as an open query."),
    )


def stakes(reasoner: Reasoner, draft: Draft, question: Question) -> Iterator[Stake]:
    """Each plausible answer that changes something. A selection is run for each, as it is asked for."""
    now = reasoner.about(draft.so_far()).outcome
    if now is None:
        return
    for plausible in question.plausible[:_MOST_TRIED]:
        text = ENGLISH.text(plausible) if isinstance(plausible, Figure) else str(plausible)
        try:
            filled = field_of(question, text)
        except FieldError:
            continue
        if filled and (then := reasoner.about(draft.changed(*filled)).outcome):
            changes = then.changes_from(now)
            if question.key.startswith(ANSWERS):
                changes += then.adds_to(now)
            elif not (changes or question.needed):
                changes = then.settles(now)
            if changes:
                yield Stake(tuple(choice.label for choice in question.chosen(text)) or plausible, changes)
