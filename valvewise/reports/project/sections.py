"""What a project adds to a tag's pages: the decision, what was settled, and the changes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Change, Dossier, FieldChange, Revision
from valvewise.domain.vocabulary import Severity
from valvewise.reports.project.settled import deviation_statements, rating_of, settled_statement
from valvewise.reports.render.blocks import (
    Banner,
    Block,
    Cell,
    Column,
    Paragraph,
    Section,
    Statement,
    Table,
    Text,
    Tone,
    listed,
    row,
)
from valvewise.reports.render.options import Issue
from valvewise.reports.wording.closing import issues_table
from valvewise.reports.wording.labels import NONE, field_label, joined, origin_note

TRIANGLE = "▲"
KINDS_OF_CHANGE = {"added": msg("added"), "changed": msg("changed"), "removed": msg("removed")}
_LABELS = {
    "design.pressure_class": msg("Pressure class"),
    "decision": msg("The engineer's choice"),
    "award": msg("Award"),
}


class Folder(NamedTuple):
    """The tags of one document. With no `revision` they are the working copy's; changes are counted from `since`."""

    dossiers: Sequence[Dossier]
    revision: Revision | None = None
    since: Revision | None = None
    issued: Sequence[Revision] = ()
    removed: Sequence[Change] = ()

    @property
    def mark(self) -> str:
        return TRIANGLE + (self.revision.label if self.revision else "")

    @property
    def changes(self) -> list[Change]:
        return [*(each.change for each in self.dossiers if each.change), *self.removed]


def label_of(field: str, case: str | None = None) -> Text:
    if found := re.fullmatch(r"cases\[(\d+)\]\.(.*)", field):
        return joined(", ", msg("Case {number}", number=case or int(found[1]) + 1), field_label(found[2]))
    if field.startswith("settled."):
        return msg("Settled: {rule}", rule=field.removeprefix("settled.").rpartition("@")[0])
    return _LABELS.get(field) or (field.removeprefix("notes.") if field.startswith("notes.") else field_label(field))


def change_text(change: FieldChange) -> Message:
    return joined(": ", label_of(change.field, change.case), joined(" → ", change.before, change.after or NONE))


def standing_change(change: Change) -> Message | None:
    """Such as a decision that no longer holds."""
    if change.change != "changed" or change.standing_before == change.standing_after:
        return None
    return joined(": ", msg("Result"), joined(" → ", change.standing_before, change.standing_after))


def answer(dossier: Dossier) -> Section | None:
    """In place of the usual banner, where the valve is the engineer's or a deviation was accepted."""
    outcome, valve, decision = dossier.outcome, dossier.outcome.chosen, dossier.inputs.decision
    if outcome.lost and decision:
        headline = msg("The chosen valve, {id}, cannot be checked", id=decision.pick.id)
        return Section("answer", None, [Banner(msg("Result"), headline, [outcome.lost], "bad")])
    if valve is None or not decision:
        return None
    tone: Tone = "doubt"
    if outcome.count_open(Severity.DEVIATION):
        label, tone = msg("The engineer's choice fails"), "bad"
    elif not valve.acceptable:
        label = msg("The engineer's choice, with accepted deviations")
    elif outcome.count_open(Severity.QUERY):
        label = msg("The engineer's choice, with open queries")
    else:
        label, tone = msg("The engineer's choice"), "good"
    lines = [msg("To order: {description}.", description=valve.description), origin_note(valve)]
    return Section("answer", None, [Banner(label, valve.name, lines, tone)])


def decision_statements(dossier: Dossier, *, with_rival: bool = True) -> Iterator[Statement]:
    inputs, outcome, valve = dossier.inputs, dossier.outcome, dossier.outcome.chosen
    if inputs.unread and inputs.service:
        text = msg("Its row in the last file could not be read, so these are the earlier data.")
        yield Statement(joined(" ", text, *(each.message for each in inputs.unread)), msg("error"), "bad")
    if (decision := inputs.decision) is None:
        return
    chosen = msg("{id}, chosen by {by} on {day}.") if decision.by else msg("{id}, chosen on {day}.")
    named: Text = decision.pick.id if "id" in decision.pick.valve else msg("given by its figures")
    if valve and valve.catalog != "user":
        named = valve.name
    yield Statement(chosen.filled(id=named, by=decision.by, day=decision.day), msg("Valve"))
    if decision.reason:
        yield Statement(decision.reason, msg("Reason"))
    if outcome.lost:
        yield Statement(outcome.lost, msg("error"), "bad")
    if valve is None:
        return
    if decision.rating and decision.rating != rating_of(valve):
        text = msg("When it was chosen, its class and body were {then}. The present data make them {now}.")
        yield Statement(text.filled(then=decision.rating, now=rating_of(valve)), Severity.CAUTION, "doubt")
    if valve.acceptable:
        yield Statement(msg("On the present data, the rules find no deviation in it."), msg("Check"))
    yield from deviation_statements(outcome.points_of(None))
    if with_rival and valve.rank != 1:
        first = next(iter(outcome.selection.candidates), None)
        yield Statement(first.name if first else msg("no valve fits"), msg("First by the rules"))


def settled_statements(dossier: Dossier) -> Iterator[Statement]:
    """Of our own valve. Its accepted deviations stand with the decision."""
    for each in dossier.inputs.answers:
        text = msg("{value}, answered by {by} on {day}.", value=str(each.value or NONE), by=each.by, day=each.day)
        yield Statement(text, label_of(each.field))
    for point in dossier.outcome.points_of(None):
        if point.settlement and point.finding.severity is not Severity.DEVIATION:
            yield settled_statement(point.finding, point.settlement)


def change_statements(change: Change | None, *, with_valves: bool = True) -> Iterator[Statement]:
    """Without `with_valves`, as for vendors, it tells of the data alone, and names no valve, reason or award."""
    if change is None:
        return
    if change.change != "changed":
        yield Statement(msg("This tag is new.") if change.change == "added" else msg("This tag was removed."))
        return
    yield from (Statement(change_text(each)) for each in (*change.fields, *(change.decisions if with_valves else ())))
    if with_valves and (standing := standing_change(change)):
        yield Statement(standing)
    if change.valve_changed and with_valves:
        yield Statement(change.valve_before or msg("no valve fits"), msg("Valve before"))
        yield Statement(change.valve_after or msg("no valve fits"), msg("Valve now"), "doubt")
    elif change.valve_changed:
        yield Statement(msg("The valve that is specified has changed."))


def changes_title(since: Revision | None) -> Message:
    return msg("Changes since revision {label}", label=since.label if since else "")


def decision_section(dossier: Dossier, *, with_rival: bool = True) -> Section:
    return listed("decision", msg("Decision"), decision_statements(dossier, with_rival=with_rival))


def settled_section(dossier: Dossier) -> Section:
    return listed("settled", msg("Answered and accepted"), settled_statements(dossier))


def changes_section(dossier: Dossier, folder: Folder, *, with_valves: bool = True) -> Section:
    change = dossier.change
    if change and dossier.inputs.award:  # it has a section of its own
        change = change.model_copy(
            update={"decisions": tuple(each for each in change.decisions if each.field != "award")}
        )
    section = listed("changes", changes_title(folder.since), change_statements(change, with_valves=with_valves))
    figures = dossier.change and (dossier.change.fields or dossier.change.valve_changed)
    legend = Paragraph(msg("{mark} marks each figure that has changed.", mark=folder.mark), "quiet")
    return (
        section._replace(blocks=[*section.blocks, legend])
        if section.blocks and dossier.earlier and figures
        else section
    )


def changes_table(changes: Sequence[Change], *, with_valves: bool = True) -> Table:
    def what(change: Change) -> Text:
        fields = [*change.fields, *(change.decisions if with_valves else ())]
        told = [*map(change_text, fields), standing_change(change) if with_valves else None]
        return joined("; ", *told) if any(told) else NONE

    def valve(change: Change) -> Cell:
        if change.change != "changed":
            return Cell(NONE)
        return Cell(msg("another"), "doubt") if change.valve_changed else Cell(msg("the same"))

    columns = [
        Column(msg("Tag"), 1.8),
        Column(msg("Change"), 1),
        Column(msg("What changed"), 3.8),
        Column(msg("Valve"), 1),
    ]
    alike = defaultdict(list)  # as when a package is awarded
    for each in changes:
        alike[each.change, str(what(each)), each.valve_changed].append(each)
    rows = [
        row(tuple(each.tag for each in same), KINDS_OF_CHANGE[same[0].change], what(same[0]), valve(same[0]))
        for same in alike.values()
    ]
    return Table(columns, rows)


def revision_sections(folder: Folder, *, with_valves: bool = True) -> list[Section]:
    issues = (Issue(each.label, each.date, each.note or NONE, each.by) for each in folder.issued)
    blocks: list[Block] = [issues_table(issues)] if folder.issued else []
    if folder.revision is None:
        blocks.append(Paragraph(msg("This is the working copy. It has not been issued."), "doubt"))
    sections = [Section("items", msg("Revisions"), blocks)]
    if folder.since:
        changes = [
            each
            for each in folder.changes
            if with_valves or each.fields or each.valve_changed or each.change != "changed"
        ]
        told = changes_table(changes, with_valves=with_valves) if changes else Paragraph(msg("Nothing has changed."))
        sections.append(Section("items", changes_title(folder.since), [told]))
    return sections
