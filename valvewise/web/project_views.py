"""The list of projects, and a project's page with its tabs."""

import io
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from ruamel.yaml import YAML

from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Query, Revision, Standing
from valvewise.engine.advisor import Advisor
from valvewise.jobs.exchange_rates import rates_text
from valvewise.jobs.project_bids import vendors_of
from valvewise.jobs.project_desk import Desk, some
from valvewise.jobs.project_documents import KINDS_OF, package_for, policy_changes
from valvewise.kb.tables.policy import default_policy
from valvewise.projects.fields import written
from valvewise.projects.store import ProjectStore
from valvewise.reports.project import listings, sections
from valvewise.reports.review.award_page import award_sections
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.quantities import money
from valvewise.web import project_fields
from valvewise.web.project_visits import Visit, whole_number
from valvewise.web.rendering import render

_EVENTS_ON_A_PAGE = 200
_Context = dict[str, Any]
DOCUMENTS = {
    "justification": (msg("Justification"), msg("Each choice with its reasons, calculation and charts, to be signed.")),
    "data-sheets": (msg("Data sheets"), msg("One for each tag, with what changed marked.")),
    "enquiry": (
        msg("Enquiry"),
        msg("For vendors: no prices, bids or award. They fill in the Excel file and send it back."),
    ),
    "tabulation": (msg("Bid tabulation"), msg("The bids side by side, with their answers, the prices and the award.")),
}


def projects_page(visit: Visit) -> str:
    return render("projects", visit.locale, projects=ProjectStore(visit.database).listed(), **visit.context)


def project_page(advisor: Advisor, visit: Visit, query: Mapping[str, str]) -> str:
    desk = visit.desk(advisor, query.get("name", ""))
    revision = desk.open_revision(query.get("revision") or None)
    tabs = {key: label for key, (label, _, issued_too) in _TABS.items() if issued_too or not revision}
    tab = query["tab"] if query.get("tab") in tabs else "tags"
    context = _TABS[tab][1](desk, revision, query)
    stale = 0 if revision else len(desk.stale(desk.rows()))
    shared = {"head": desk.head, "revision": revision, "since": desk.before(revision), "tabs": tabs, "tab": tab}
    return render(f"project_{tab}", desk.locale, stale=stale, **shared, **context, **visit.context)


def _tags(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    lines = desk.lines(revision)
    counts = Counter(line.overview.standing for line in lines)
    return {
        "lines": lines,
        "counts": [(each, counts[each]) for each in reversed(Standing) if counts[each]],
        "tones": listings.STANDING_TONES,
        "remarks": listings.remarks,
    }


def shared_queries(desk: Desk) -> dict[str, list[tuple[str, int, Query, str | None]]]:
    """The open queries that one answer would serve, each with its tag, the tag's version and its fluid."""
    found = defaultdict(list)
    for row in desk.rows():
        for query in (line := desk.overview(row)).queries:
            found[query.share].append((row.tag, row.version, query, line.fluid))
    return found


def _queries(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    groups = sorted(shared_queries(desk).values(), key=len, reverse=True)
    rows = {row.tag: row for row in desk.rows()}

    def worded(tag: str, query: Query) -> str:
        return own_units(desk.locale, desk.service(desk.inputs(rows[tag])) if tag in rows else None).text(query.message)

    return {"groups": groups, "worded": worded, "fields": project_fields}


def _revisions(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    start = desk.revision(query["from"]) if query.get("from") else desk.before(revision)
    return {
        "start": start,
        "changes": desk.changes(start, revision) if start else [],
        "policy": [sections.change_text(each) for each in policy_changes(desk, start, revision)] if start else [],
        "kinds": sections.KINDS_OF_CHANGE,
        "standing_change": sections.standing_change,
        "tones": listings.STANDING_TONES,
        "label_of": sections.label_of,
        "unsettled": some([row.tag for row in desk.rows() if desk.overview(row).standing is not Standing.SELECTED]),
        "next_label": _following(desk.head.revisions[-1].label) if desk.head.revisions else "A",
    }


def _following(label: str) -> str:
    if label.isascii() and label.isdecimal():
        return str(int(label) + 1).zfill(len(label))
    return chr(ord(label) + 1) if len(label) == 1 and "A" <= label.upper() < "Z" else ""


def _bids(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    lines, vendors = desk.lines(revision), vendors_of(desk, desk.rows(revision))
    table = listings.vendors_table(lines, (revision or desk.head).settings.policy.get("exchange_rates"))
    return {"lines": lines, "vendors": vendors, "totals": table, "cell": listings.quote_cell, "money": money}


def recommendation(desk: Desk, label: str | None) -> str:
    """The tabulation's. It reads every result, so the page asks for it once it is shown."""
    revision = desk.open_revision(label)
    if not (vendors := vendors_of(desk, desk.rows(revision))):
        return ""
    package = package_for(sections.Folder(desk.dossiers(revision), revision, None), vendors)
    return render("blocks", desk.locale, blocks=award_sections(package)[0].blocks)


def _documents(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    return {"documents": DOCUMENTS, "kinds": KINDS_OF, "vendors": vendors_of(desk, desk.rows(revision))}


def _settings(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    other, usual = dict(desk.head.settings.policy), default_policy().as_data()
    other["exchange_rates"] = rates_text(other.get("exchange_rates", {}))
    boxes = [
        (field._replace(hint=field.hint or written(usual[field.name]) or ""), written(other.pop(field.name, None)))
        for field in project_fields.POLICY
    ]
    stream = io.StringIO()
    if other:
        YAML(typ="safe", pure=True).dump(other, stream)
    return {
        "boxes": boxes,
        "other": stream.getvalue(),
        "catalogs": sorted({*desk.store.installed, *desk.head.settings.catalogs}),
    }


def _history(desk: Desk, revision: Revision | None, query: Mapping[str, str]) -> _Context:
    skip = whole_number(query.get("skip", "0"), "skip")
    events = desk.store.history(desk.head, desk.locale.language, None, _EVENTS_ON_A_PAGE + 1, skip)
    further = skip + _EVENTS_ON_A_PAGE if len(events) > _EVENTS_ON_A_PAGE else None
    return {"history": listings.history_table(events[:_EVENTS_ON_A_PAGE]), "further": further}


# Each tab's label, what it shows, and whether an issued revision has it too.
_TABS: dict[str, tuple[Message, Callable[[Desk, Revision | None, Mapping[str, str]], _Context], bool]] = {
    "tags": (msg("Tags"), _tags, True),
    "queries": (msg("Queries"), _queries, False),
    "revisions": (msg("Revisions"), _revisions, True),
    "bids": (msg("Bids"), _bids, True),
    "documents": (msg("Documents"), _documents, True),
    "settings": (msg("Settings"), _settings, False),
    "history": (msg("History"), _history, False),
}
