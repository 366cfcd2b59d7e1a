"""The knowledge base as plain data: each rule, with the policy keys and the input that it reads."""

from collections.abc import Iterator
from typing import Any

from valvewise.domain.messages import Show
from valvewise.domain.quantities import Reading
from valvewise.domain.results import SCHEMA_VERSION, Result, Shown, Words
from valvewise.domain.units import Basis, Dimension
from valvewise.domain.vocabulary import Topic
from valvewise.engine.inference.expert import rules_of
from valvewise.engine.inference.house import house_rules
from valvewise.kb.language.facts import Thresholds
from valvewise.kb.language.pyknow import TEST, Fact
from valvewise.kb.rules import RULE_SETS
from valvewise.kb.tables.policy import Policy, default_policy

_SHOWS = {
    Dimension.PRESSURE: Show.DROP,
    Dimension.TEMPERATURE: Show.TEMPERATURE,
    Dimension.VELOCITY: Show.VELOCITY,
    Dimension.AREA: Show.AREA,
}


class Threshold(Result):
    key: str
    value: Shown


class RuleEntry(Result):
    id: str
    topic: Topic
    statement: Words
    source: Words
    thresholds: tuple[Threshold, ...]
    inputs: tuple[str, ...]  # the service's fields that its pattern reads


class RuleList(Result):
    schema_version: int = SCHEMA_VERSION
    rules: tuple[RuleEntry, ...]


def list_rules(policy: Policy | None = None) -> RuleList:
    """The built-in rules and the policy's house rules, in the order in which an engineer reasons."""
    policy = policy or default_policy()
    entries = []
    for rule in sorted(
        rules_of((*RULE_SETS, *house_rules(policy))).values(), key=lambda each: each._wrapped.info.order
    ):
        info, patterns = rule._wrapped.info, list(_patterns(rule))
        keys = [
            key for pattern in patterns if type(pattern) is Thresholds for key in pattern if not Fact.is_special(key)
        ]
        inputs = {
            name for pattern in patterns if type(pattern) is not Thresholds for name in getattr(pattern, "inputs", ())
        }
        entries.append(
            RuleEntry(
                id=info.id,
                topic=info.topic,
                statement=info.statement,
                source=info.source,
                thresholds=tuple(_threshold(policy, key) for key in keys),
                inputs=tuple(sorted(inputs)),
            )
        )
    return RuleList(rules=tuple(entries))


def _patterns(element: Any) -> Iterator[Any]:
    if isinstance(element, Fact):
        yield element
    elif not isinstance(element, TEST):
        for inner in element:
            yield from _patterns(inner)


def _threshold(policy: Policy, key: str) -> Threshold:
    if key.startswith("weight_"):
        return Threshold(
            key=key.replace("weight_", "weights."), value=getattr(policy.weights, key.removeprefix("weight_"), None)
        )
    value = getattr(policy, key, None)
    if isinstance(value, Reading):
        show = {Basis.GAUGE: Show.GAUGE, Basis.ABSOLUTE: Show.ABSOLUTE, None: _SHOWS.get(value.dimension)}[value.basis]
        value = show(value) if show and key != "design_temperature_allowance" else value.text
    return Threshold(key=key, value=value)
