"""A project as a whole: making it, its settings, issuing a revision, and taking it out and back."""

import base64
import datetime
from collections.abc import Mapping
from typing import Any

from valvewise.catalogs.store import CatalogStore
from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.domain.projects import Event, Revision, Settings, Standing
from valvewise.domain.quantities import read_text
from valvewise.jobs.exchange_rates import read_rates
from valvewise.jobs.knowledge import is_file_name
from valvewise.jobs.project_desk import LONGEST_TEXT, NO_TAGS, Desk, signature, some
from valvewise.kb.tables.policy import Policy
from valvewise.projects.archive import archive_of, read_archive
from valvewise.projects.basis import Basis, own_keys, trust_rules
from valvewise.projects.fields import differences
from valvewise.projects.outcomes import Task
from valvewise.projects.store import Head, ProjectStore, Whole
from valvewise.reports.project.settled import settled_result
from valvewise.reports.render.logos import read_logo
from valvewise.reports.render.options import ReportOptions, program
from valvewise.reports.wording.closing import methods_of

CAPTIONS = ("title", "client", "revision", "prepared_by", "checked_by", "approved_by", "document_number", "date")
_LONGEST_CAPTION, _LONGEST_LABEL = 200, 20


def policy_settings(policy: Policy) -> dict[str, Any]:
    """For a policy file that the user named, whose house rules may therefore run."""
    return {"policy": own_keys(policy), "house_rules": trust_rules(policy)}


def _changed(store: ProjectStore, settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """A logo is given as a path or bytes. An empty caption or logo takes it away."""
    changes = dict(changes)
    for name in changes.keys() & CAPTIONS:
        changes[name] = read_text(changes[name] or "")[:_LONGEST_CAPTION] or None
    if "exchange_rates" in changes:
        changes["exchange_rates"] = read_rates(changes["exchange_rates"])
    if keys := {name: changes.pop(name) for name in ("neutral", "exchange_rates") if name in changes}:
        changes["policy"] = own_keys(Policy.parse({**changes.get("policy", settings.policy), **keys}))
    if "logo" in changes:
        logo = read_logo(changes["logo"] or None)
        changes["logo"] = logo and base64.b64encode(logo.content).decode()
    if names := changes.get("catalogs"):
        if file := next(filter(is_file_name, names), None):
            message = msg("A project uses installed catalogs. Install this one first: valvewise catalog import FILE.")
            raise InputError.of(message, file=file, field="catalog")
        known = {name.casefold(): name for name in store.installed}
        if unknown := [name for name in names if name.casefold() not in known]:
            CatalogStore(store.url).load(unknown)  # it refuses, and names those that there are
        changes["catalogs"] = sorted({known[name.casefold()] for name in names})
    changed = Settings.model_validate({**dict(settings), **changes})
    if changed.house_rules and changed.house_rules != settings.house_rules:
        Basis.of(store, changed).advisor()  # rules that do not load must not be stored
    return changed


def create(database: str | None, name: str, by: str | None, settings: Mapping[str, Any]) -> str:
    """Returns its name as it is kept."""
    store = ProjectStore(database)
    head = Head("", name, 0, _changed(store, Settings(), settings), 0)
    store.create(Whole(head, (), (), ()), Event(text=msg("Project created."), **signature(by)))
    return read_text(name)


def configure(desk: Desk, changes: Mapping[str, Any], based_on: int | None = None) -> None:
    """`based_on` is the settings' version as the user saw it. A new policy or catalog has every tag worked again."""
    head = desk.head if based_on is None else desk.head._replace(settings_version=based_on)
    settings = _changed(desk.store, head.settings, changes)
    if settings != head.settings:
        before, after = (
            each.as_json() | {"logo": each.logo and f"{len(each.logo) * 3 // 4} B"}
            for each in (head.settings, settings)
        )
        desk.store.save_settings(head, settings, desk.event(msg("Settings changed."), None, differences(before, after)))
        desk.reload()
    desk.refresh_if_possible()


def issue(
    desk: Desk, label: str, note: str | None = None, date: str | None = None, based_on: int | None = None
) -> Revision:
    """Freeze the working copy. `based_on` is the project's version as the user saw it."""
    label = read_text(label)
    if not 0 < len(label) <= _LONGEST_LABEL:
        message = msg("Name the revision in 1 to {most} characters, such as A or 0.", most=_LONGEST_LABEL)
        raise InputError.of(message, field="revision")
    if any(each.label.casefold() == label.casefold() for each in desk.head.revisions):
        message = msg(
            "Revision {label} has been issued, and never changes. Give the new one another name.", label=label
        )
        raise InputError.of(message, field="revision")
    if based_on not in (None, desk.head.version):
        raise desk.store.conflict(desk.head)
    if desk.refresh():
        raise InputError.of(msg("Results have just changed, so nothing was issued. Look at them, then issue again."))
    head, rows = desk.head, desk.rows(also=["outcome"])
    if not rows:
        raise InputError.of(NO_TAGS)
    outcomes = [desk.outcome(row) for row in rows]
    if ReportOptions().in_full(len(rows)):
        # How firm each choice is must be frozen with it: a later release would find other figures.
        pairs = zip(rows, outcomes, strict=True)
        lacking = [row for row, each in pairs if each.chosen and each.chosen.acceptable and not each.firmness]
        tasks = [Task(desk.inputs(row), row.version, row.position, with_firmness=True) for row in lacking]
        desk.store.save_results(head, desk.worked(tasks))
    revision = Revision(
        number=len(head.revisions) + 1,
        label=label,
        date=read_text(date or "")[:_LONGEST_CAPTION] or str(datetime.date.today()),
        note=read_text(note or "")[:LONGEST_TEXT] or None,
        settings=head.settings,
        program=program(),
        methods=tuple(methods_of(list(map(settled_result, outcomes)))),
        **desk.signed,
    )
    desk.store.issue(head, revision, desk.basis.digest, desk.event(msg("Revision {label} issued.", label=label)))
    desk.reload()
    if unsettled := [row.tag for row in rows if desk.overview(row).standing is not Standing.SELECTED]:
        desk.warn(msg("It was issued with these tags unsettled, as its documents say: {tags}.", tags=some(unsettled)))
    return revision


def export(desk: Desk) -> bytes:
    whole = desk.store.whole(desk.head.name)
    with desk.store.decoding():
        return archive_of(whole)


def restore(database: str | None, content: bytes, file: str, name: str | None, by: str | None) -> str:
    """Returns the project's name. It never replaces one."""
    whole = read_archive(content, file)
    name = read_text(whole.head.name if name is None else name)
    event = Event(text=msg("Restored from an export of {name}.", name=whole.head.name), **signature(by))
    ProjectStore(database).create(whole._replace(head=whole.head._replace(name=name)), event)
    return name


def remove(desk: Desk, based_on: int | None = None) -> None:
    desk.store.remove(desk.head if based_on is None else desk.head._replace(version=based_on))
