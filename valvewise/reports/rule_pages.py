"""The knowledge base for reading: in the terminal, and as the manual's table."""

import shutil
import textwrap
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Locale, msg
from valvewise.domain.vocabulary import Topic
from valvewise.engine.rule_list import RuleEntry
from valvewise.reports.render.blocks import works_in


def _by_topic(rules: Sequence[RuleEntry]) -> Iterator[tuple[Topic, list[RuleEntry]]]:
    for topic in Topic:
        if own := [rule for rule in rules if rule.topic is topic]:
            yield topic, own


def _thresholds(rule: RuleEntry, locale: Locale) -> tuple[str, ...]:
    return tuple(f"{each.key} = {locale.text(each.value)}" for each in rule.thresholds)


def print_rules(rules: Sequence[RuleEntry], locale: Locale) -> None:
    width = min(shutil.get_terminal_size().columns, 110)
    for topic, own in _by_topic(rules):
        print(locale.text(topic).upper())
        for rule in own:
            print(f"  {rule.id}")
            lines = [rule.statement, msg("Source: {source}", source=rule.source)]
            if rule.thresholds:
                lines.insert(1, msg("Policy: {thresholds}", thresholds=_thresholds(rule, locale)))
            for line in lines:
                print(textwrap.fill(locale.text(line), width, initial_indent="    ", subsequent_indent="      "))
        print()


def rules_markdown(rules: Sequence[RuleEntry], locale: Locale) -> str:
    """A table for each topic. Sources are numbered, since many rules share one."""
    sources = list(dict.fromkeys(part for rule in rules for part in _sources(rule, locale)))
    lines = []
    for topic, own in _by_topic(rules):
        lines += [f"### {locale.text(topic)}", "", "| Rule | Statement | Policy | Source |", "|---|---|---|---|"]
        for rule in own:
            cited = ", ".join(str(sources.index(part) + 1) for part in _sources(rule, locale))
            keys = ", ".join(f"`{each.key}`" for each in rule.thresholds)
            lines.append(f"| `{rule.id}` | {locale.text(rule.statement)} | {keys} | {cited} |")
        lines.append("")
    return "\n".join([*lines, "### Sources", "", *(f"{number}. {text}" for number, text in enumerate(sources, 1)), ""])


def _sources(rule: RuleEntry, locale: Locale) -> list[str]:
    return list(map(locale.text, works_in(rule.source)))
