"""A list's assumptions: one line for each item and reason, with the tags that share it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.results import Worked
from valvewise.reports.render.blocks import Column, Section, Table, Text, row
from valvewise.reports.selection.service_sections import assumptions_of
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.shared_lines import tags_text

_Lines = dict[tuple[str, str], dict[str, list[str]]]  # by item and reason, the tags of each value
_MOST_VALUES = 3  # in one line; more are given with their tags' own figures


def _items(result: Worked) -> Iterator[tuple[Text, Text | None, Text, bool]]:
    """Each label, value and reason, and whether it is the valve's."""
    for label, each in assumptions_of(result):
        said, of_valve = dict(each.reason.arguments), each.field.startswith(("valve", "plate"))
        if each.field != "valve":
            yield label, each.value, each.reason, of_valve
        elif said.get("source"):
            reason = msg("Published by {maker}. Confirm them with the maker.", maker=said.get("maker"))
            yield msg("Valve's figures"), said["source"], reason, True
        else:  # its id says nothing to a reader
            yield label, None, each.reason, True


def _lines(results: Sequence[Worked], locale: Locale) -> _Lines:
    """The services' come before the valves', and the lines of one item stand together."""
    lines: _Lines = defaultdict(lambda: defaultdict(list))
    places: dict[str, tuple[bool, int]] = {}
    for result in results:
        own = own_units(locale, result.service)
        for label, value, reason, of_valve in _items(result):
            places.setdefault(own.text(label), (of_valve, len(places)))
            lines[own.text(label), own.text(reason)][own.text(value or "")].append(result.tag)
    return dict(sorted(lines.items(), key=lambda item: places[item[0][0]]))


def by_tag(results: Sequence[Worked], locale: Locale) -> set[str]:
    """The items whose values `assumptions` leaves to each tag's own page."""
    return {label for (label, _), values in _lines(results, locale).items() if len(values) > _MOST_VALUES}


def assumed_values(result: Worked, wanted: Callable[[Text], bool]) -> Message | None:
    found = [joined(": ", label, value) for label, value, _, _ in _items(result) if value and wanted(label)]
    return joined("; ", *found) if found else None


def assumptions(results: Sequence[Worked], locale: Locale) -> Section:
    everyone, rows, last = [result.tag for result in results], [], None
    for (label, reason), values in _lines(results, locale).items():
        shown: list[tuple[Text, list[str]]] = list(values.items())
        if len(shown) > _MOST_VALUES:
            sharing = {tag for tags in values.values() for tag in tags}
            shown = [(msg("given with each tag"), [tag for tag in everyone if tag in sharing])]
        taken = (
            joined("", value, " (", tags_text(tags, everyone), ")") if value else tags_text(tags, everyone)
            for value, tags in shown
        )
        rows.append(row("" if label == last else label, joined("; ", *taken), reason))
        last = label
    columns = [Column(msg("Item"), 1.4), Column(msg("Value taken, and its tags"), 2.8), Column(msg("Reason"), 2.6)]
    return Section("assumptions", msg("Assumptions"), [Table(columns, rows)] if rows else [])
