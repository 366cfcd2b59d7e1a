"""The real rules, run on the answers so far: what they conclude, what they assume, and what they still lack."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.results import Assumption, Finding, Requirements
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Topic
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview.outcomes import Outcome
from valvewise.engine.listening import listening
from valvewise.engine.selection import select
from valvewise.kb.language.records import Asked

QUIET = frozenset(
    # Working notes, which belong in a report and would crowd a conversation
    {"capacity.sizing", "characteristic.system_fit", "characteristic.pumping_power"}
    # It only suggests what the interview asks itself
    | {"material.flammable"}
)


class Conclusion(NamedTuple):
    """A rule's finding, with a headline where it is one of the main ones."""

    finding: Finding
    headline: Message | None


@dataclass(frozen=True)
class Reasoning:
    """`supports` holds every rule that fired, with the rules that it used and the fields that it read or assumed."""

    trace: tuple[Finding, ...] = ()
    requirements: Requirements = field(default_factory=Requirements)
    assumptions: tuple[Assumption, ...] = ()
    supports: dict[str, frozenset[str]] = field(default_factory=dict)
    asked: tuple[Asked, ...] = ()
    outcome: Outcome | None = None

    def assumed(self, name: str) -> Assumption | None:
        return next((each for each in self.assumptions if each.field == name), None)

    def conclusions(self, unsettled: Collection[str], *, all_cases: bool) -> tuple[Conclusion, ...]:
        """The findings that rest on no unsettled field, however indirectly."""
        headlines = headlines_of(self.requirements)
        quiet = QUIET | {each.rule.id for each in self.asked if each.question}
        return tuple(
            Conclusion(finding, headlines.get(finding.rule))
            for finding in self.trace
            if finding.rule not in quiet
            and (all_cases or finding.topic is not Topic.CHARACTERISTIC)
            and self._grounds(finding.rule).isdisjoint(unsettled)
        )

    def _grounds(self, rule: str) -> set[str]:
        found, waiting = set[str](), [rule]
        while waiting:
            new = self.supports.get(waiting.pop(), frozenset()) - found
            found |= new
            waiting += new
        return found


def headlines_of(requirements: Requirements) -> dict[str, Message]:
    """By the id of the rule whose finding they head."""
    body = msg("Body of {grade}", grade=requirements.body_material)
    return {
        "rating.class": msg("Class {name}", name=requirements.pressure_class),
        "material.body": body,
        "material.specified": body,
        "flashing.regime": msg("This will flash"),
        "cavitation.trim": msg("This will cavitate in an ordinary valve"),
        "noise.trim": msg("An ordinary valve would be too loud"),
        "velocity.gas_line": msg("The outlet pipe is too small"),
    }


class Reasoner:
    """Runs the rules, and remembers the latest runs."""

    _KEPT = 128

    def __init__(self, advisor: Advisor) -> None:
        self.advisor = advisor
        self._runs: dict[str, Reasoning] = {}

    def about(self, data: dict[str, Any] | None) -> Reasoning:
        key = json.dumps(data, sort_keys=True)
        found = self._runs.pop(key, None) or self._run(data)
        self._runs = dict([*self._runs.items(), (key, found)][-self._KEPT :])
        return found

    def about_traits(self, traits: Collection[str]) -> Reasoning:
        """Before there is a case, the traits ride on a stand-in service. Only what rests on them alone is true."""
        case = {"flow": "1 kg/s", "p1": "3 bara", "p2": "2 bara", "temperature": "20 degC"}
        fluid = {"name": "water", "traits": sorted(traits)}
        return self.about({"tag": "?", "fluid": fluid, "pipe": {"inlet": "2 in"}, "cases": [case]} if traits else None)

    def _run(self, data: dict[str, Any] | None) -> Reasoning:
        if data is None:
            return Reasoning()
        try:
            process = resolve(Service.parse(data))
        except InputError:
            return Reasoning()
        with listening(self.advisor) as (context, asked):
            result, _, run = select(context, process, 1)
            supports = {rule: frozenset(grounds) for rule, grounds in run.supports.items()}
            for rule, assumed in run.work.assumptions:
                supports[rule.id] |= {assumed.field}
        outcome = Outcome.of(result)
        # Other valves than the first choice were finished too, and what was asked of them is dropped.
        own = (each for each in asked if each.rule.id in (outcome.findings if each.question else supports))
        return Reasoning(result.trace, result.requirements, result.assumptions, supports, tuple(own), outcome)


@lru_cache(maxsize=2)
def reasoner_of(advisor: Advisor) -> Reasoner:
    """Kept, since each step in a browser starts again from the answers."""
    return Reasoner(advisor)
