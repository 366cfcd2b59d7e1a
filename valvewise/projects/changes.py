"""What differs between two states of a project."""

from collections.abc import Sequence

from valvewise.domain.messages import Language
from valvewise.domain.projects import Change, Data, Inputs, Overview
from valvewise.domain.service import Service
from valvewise.projects.fields import differences
from valvewise.projects.store import ProjectStore, Row


def changes_between(
    store: ProjectStore, before: Sequence[Row], after: Sequence[Row], language: Language
) -> list[Change]:
    """Only the tags that differ, in the later list's order; the removed ones last."""
    old, new = ({row.key: row for row in rows if not row.dropped} for rows in (before, after))
    found = (_change(store, old.get(key), new.get(key), language) for key in {**new, **old})
    return [change for change in found if change]


def _decided(inputs: Inputs) -> Data:
    """Vendors' offers and answers are no change to what we specify; the award is."""
    decision, award = inputs.decision, inputs.award
    return {
        "decision": decision and f"{decision.pick.id}: {decision.reason}",
        "award": award and f"{award.vendor}: {award.reason}",
        "settled": {each.point: each.text for each in inputs.settlements if each.vendor is None},
    }


def _change(store: ProjectStore, old: Row | None, new: Row | None, language: Language) -> Change | None:
    if old and new and (old.inputs, old.overview) == (new.inputs, new.overview):
        return None
    was, now = (row and store.record(Overview, row.overview, language) for row in (old, new))
    valves = {
        "valve_changed": (was.build if was else "") != (now.build if now else ""),
        "valve_before": was and was.order_line,
        "valve_after": now and now.order_line,
        "standing_before": was and was.standing,
        "standing_after": now and now.standing,
    }
    if old is None or new is None:
        return Change.model_validate({"tag": (new or old).tag, "change": "added" if new else "removed", **valves})  # type: ignore[union-attr]
    first, second = store.record(Inputs, old.inputs), store.record(Inputs, new.inputs)
    fields = differences(first.service, second.service, Service)
    decisions = differences(_decided(first), _decided(second))
    if not (fields or decisions or valves["valve_changed"] or valves["standing_before"] != valves["standing_after"]):
        return None
    return Change.model_validate(
        {"tag": new.tag, "change": "changed", "fields": fields, "decisions": decisions, **valves}
    )
