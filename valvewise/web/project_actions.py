"""What the forms of the project pages do. Each returns what the page is to do next."""

import base64
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from valvewise.domain.errors import InputError, by_cause, not_one_of
from valvewise.domain.messages import Language, Message, UnitSystem, msg
from valvewise.domain.quantities import read_text
from valvewise.engine.advisor import Advisor, tag_key
from valvewise.intake.files.documents import read_document
from valvewise.intake.files.sources import ReadOptions, Upload
from valvewise.jobs import project_bids, project_decisions, project_keeping, project_services
from valvewise.jobs.exchange_rates import read_rates
from valvewise.jobs.project_desk import Desk, some
from valvewise.jobs.project_documents import KINDS_OF, Document, Request, render_document
from valvewise.kb.tables.policy import Policy
from valvewise.projects.basis import own_keys
from valvewise.projects.store import ProjectStore, Row
from valvewise.reports.render.file_names import file_word, safe_file_name
from valvewise.reports.render.options import Kind
from valvewise.web import project_tag_views, project_views
from valvewise.web.orders import one_service
from valvewise.web.project_visits import Entries, Visit, whole_number
from valvewise.web.refusals import RULES_ARE_CODE
from valvewise.web.rendering import address
from valvewise.web.uploads import Uploads

Next = dict[str, Any]


class Action(NamedTuple):
    do: Callable[[Advisor, Visit, Entries], Next]
    is_long: bool


ACTIONS: dict[str, Action] = {}


def perform(advisor: Advisor, visit: Visit, name: str, form: Entries) -> Next:
    return ACTIONS[name].do(advisor, visit, form)


def _action(name: str, *, long: bool = False) -> Callable[[Callable[[Desk, Entries], Next | Message]], None]:
    """An action on the project that the form names. A message is told once the page has been loaded again."""

    def register(do: Callable[[Desk, Entries], Next | Message]) -> None:
        def on_desk(advisor: Advisor, visit: Visit, form: Entries) -> Next:
            desk = visit.desk(advisor, form.text("project"))
            return _told(desk, do(desk, form))

        ACTIONS[name] = Action(on_desk, long)

    return register


def _told(desk: Desk, done: Next | Message) -> Next:
    answer: Next = {"notices": [done]} if isinstance(done, Message) else done
    notices = [desk.locale.text(each) for each in answer.get("notices", ())]
    return {**answer, "notices": notices, "warnings": [each.text(desk.locale) for each in dict.fromkeys(desk.warnings)]}


def _saved(*rows: Row) -> Message:
    return msg("Saved: {tags}.", tags=some([row.tag for row in rows]))


def _one_of(form: Entries, name: str, choices: Any) -> Any:
    if (text := form.text(name)) not in tuple(choices):
        raise InputError.of(not_one_of(text, map(str, choices)), field=name)
    return text


def _file(name: str, content: bytes) -> Next:
    return {"name": name, "content": base64.b64encode(content).decode()}


def _new_project(advisor: Advisor, visit: Visit, name: str, **settings: Any) -> str:
    """It starts from the server's policy and catalogs, and the user's language."""
    usual = {"language": visit.locale.language, "catalogs": visit.catalogs}
    return project_keeping.create(
        visit.database, name, visit.user, usual | settings | project_keeping.policy_settings(advisor.policy)
    )


def _found_or_made(advisor: Advisor, visit: Visit, name: str) -> Desk:
    if read_text(name).casefold() not in (each.head.name.casefold() for each in ProjectStore(visit.database).listed()):
        _new_project(advisor, visit, name)
    return visit.desk(advisor, name)


def _create(advisor: Advisor, visit: Visit, form: Entries) -> Next:
    return {"go": address("project", name=_new_project(advisor, visit, form.text("name"), client=form.text("client")))}


def _restore(advisor: Advisor, visit: Visit, form: Entries) -> Next:
    file = form.files("file")[0]
    name = project_keeping.restore(
        visit.database, file.content, file.name, form.text("name").strip() or None, visit.user
    )
    return {"go": address("project", name=name), "notices": [visit.locale.text(msg('Restored "{name}".', name=name))]}


def _save(advisor: Advisor, visit: Visit, form: Entries) -> Next:
    """A data sheet or an interview, into a project that is made if need be. It asks before it replaces a tag."""
    service, name = one_service(form.text("file")), form.text("project").strip()
    desk = _found_or_made(advisor, visit, name)
    row = next((each for each in desk.store.rows(desk.head, keys=[tag_key(service.tag)]) if not each.dropped), None)
    if row and not form.text("version"):
        question = msg(
            "{project} already has {tag}. Replace its data? Its decision and bids stay, and are checked again."
        )
        return {
            "confirm": desk.locale.text(question.filled(project=desk.head.name, tag=row.tag)),
            "version": row.version,
        }
    project_services.save_service(desk, service, form.number("version") if row else 0)
    if form.text("candidate") and form.text("reason").strip():
        project_decisions.choose(desk, service.tag, form.text("candidate"), form.text("reason"))
    elif form.text("candidate"):
        desk.warn(msg("The valve that you picked was not recorded, since it had no reason. Choose it here."))
    going = address("project-tag", name=desk.head.name, tag=service.tag)
    return _told(desk, {"go": going, "notices": [msg("Saved in {project}.", project=desk.head.name)]})


def _save_list(advisor: Advisor, visit: Visit, form: Entries) -> Next:
    """The list that a page has worked. It asks before it goes into a project that has tags."""
    form.files("services")
    desk = _found_or_made(advisor, visit, form.text("project"))
    if desk.rows() and not form.text("version"):
        question = msg("{project} already has tags. Add this list to it? Tags of the same name take its data.")
        return {"confirm": desk.locale.text(question.filled(project=desk.head.name)), "version": desk.head.version}
    return _import(advisor, visit, form)


def _read_options(form: Entries) -> ReadOptions:
    given = {name: text for name in ("pressure_basis", "decimal", "sheet", "columns") if (text := form.text(name))}
    return Uploads.model_validate(given).options


def _import(advisor: Advisor, visit: Visit, form: Entries) -> Next:
    desk = visit.desk(advisor, form.text("project"))
    files, replace = form.files("services"), bool(form.text("replace"))
    done = project_services.import_files(desk, files, _read_options(form), replace=replace, most=visit.most_services)
    going = address("project", name=desk.head.name, tab="revisions" if desk.head.revisions and done.changes else None)
    problems = [each.text(desk.locale) for each in by_cause(done.problems)]
    return _told(desk, {"go": going, "notices": [done.summary], "problems": problems})


# These make their project, or need more of the visit than its desk.
ACTIONS |= {
    "create": Action(_create, is_long=False),
    "restore": Action(_restore, is_long=True),
    "save": Action(_save, is_long=False),
    "save-list": Action(_save_list, is_long=True),
    "import": Action(_import, is_long=True),
}


@_action("refresh", long=True)
def _refresh(desk: Desk, form: Entries) -> Next:
    desk.refresh()
    return {}


@_action("settings", long=True)
def _settings(desk: Desk, form: Entries) -> Message:
    other = form.text("other").strip()
    data = (read_document(Upload("policy.yaml", other.encode(errors="replace"))).data if other else None) or {}
    if not isinstance(data, dict):
        raise InputError.of(msg("Write keys and values here, as in a policy file."), field="other")
    if data.get("rules"):
        raise InputError.of(RULES_ARE_CODE, field="rules")
    boxes: dict[str, Any] = form.filled("policy.")
    if "approved_makers" in boxes:
        boxes["approved_makers"] = [name for name in boxes["approved_makers"].split(",") if name.strip()]
    if "exchange_rates" in boxes:
        boxes["exchange_rates"] = read_rates([boxes["exchange_rates"]], "exchange_rates")
    policy = Policy.parse(data | boxes)
    changes: dict[str, Any] = {name: form.text(name) for name in project_keeping.CAPTIONS}
    changes |= {"language": _one_of(form, "language", Language), "units": _one_of(form, "units", UnitSystem)}
    changes |= {
        "paper": _one_of(form, "paper", ("a4", "letter")),
        "policy": own_keys(policy),
        "catalogs": form.every("catalog"),
    }
    if form.uploads or form.text("no_logo"):
        changes["logo"] = form.files("logo")[0].content if form.uploads else None
    project_keeping.configure(desk, changes, form.number("version"))
    return msg("The settings are saved.")


@_action("issue", long=True)
def _issue(desk: Desk, form: Entries) -> Message:
    revision = project_keeping.issue(
        desk, form.text("label"), form.text("note"), form.text("date"), form.number("version")
    )
    return msg("Revision {label} issued.", label=revision.label)


@_action("remove")
def _remove(desk: Desk, form: Entries) -> Next:
    if form.text("name").strip().casefold() != desk.head.name.casefold():
        raise InputError.of(msg("Nothing was removed. Type the project's name to confirm."), field="name")
    project_keeping.remove(desk, form.number("version"))
    return {"go": "projects", "notices": [msg('Removed "{name}".', name=desk.head.name)]}


@_action("export", long=True)
def _export(desk: Desk, form: Entries) -> Next:
    return _file(f"{safe_file_name(desk.head.name)}.valvewise.json", project_keeping.export(desk))


@_action("document", long=True)
def _document(desk: Desk, form: Entries) -> Next:
    document = cast(Document, _one_of(form, "document", KINDS_OF))
    blank = form.files("form")[0] if form.text("kind") == "form" else None
    kind: Kind = "xlsx" if blank else _one_of(form, "kind", KINDS_OF[document])
    language = Language(_one_of(form, "language", Language)) if form.text("language") else None
    units = UnitSystem(_one_of(form, "units", UnitSystem)) if form.text("units") else None
    own = Desk(desk.store.url, desk.head.name, None, language, units)
    request = Request(document, form.text("revision") or None, form.every("tag"), form.text("vendor"))
    detail = _one_of(form, "detail", ("full", "brief")) if form.text("detail") else None
    request = request._replace(detail=detail, form=blank, unpriced=bool(form.text("unpriced")))
    content = render_document(own, request, kind)
    desk.warnings += own.warnings
    parts = (desk.head.name, *request.tags[:1], request.vendor, file_word(document, own.locale), request.revision)
    return _file("-".join(safe_file_name(part) for part in parts if part) + f".{kind}", content)


@_action("charts")
def _charts(desk: Desk, form: Entries) -> Next:
    return project_tag_views.charts(desk, form.text("tag"), form.text("revision") or None, form.number("rank"))


@_action("recommendation", long=True)
def _recommendation(desk: Desk, form: Entries) -> Next:
    return {"html": project_views.recommendation(desk, form.text("revision") or None)}


@_action("why-not")
def _why_not(desk: Desk, form: Entries) -> Next:
    return project_tag_views.why_not(desk, form.text("tag"), form.text("candidate"))


@_action("choose")
def _choose(desk: Desk, form: Entries) -> Message:
    valve = (
        None if form.text("as_listed") else form.text("candidate") or project_decisions.own_valve(form.filled("set."))
    )
    return _saved(project_decisions.choose(desk, form.text("tag"), valve, form.text("reason"), form.number("version")))


@_action("withdraw")
def _withdraw(desk: Desk, form: Entries) -> Message:
    return _saved(project_decisions.withdraw(desk, form.text("tag"), form.number("version")))


@_action("answer", long=True)
def _answer(desk: Desk, form: Entries) -> Message:
    others = {
        tag: whole_number(seen, "version") for each in form.every("also") for seen, _, tag in [each.partition(" ")]
    }
    tag, point, version = form.text("tag"), form.text("point"), form.number("version")
    return _saved(*project_decisions.answer(desk, tag, point, form.filled("set."), form.text("text"), others, version))


@_action("accept")
def _accept(desk: Desk, form: Entries) -> Message:
    given = form.text("tag"), form.text("point"), form.text("reason"), form.text("vendor") or None
    return _saved(project_decisions.accept(desk, *given, form.number("version")))


@_action("reopen")
def _reopen(desk: Desk, form: Entries) -> Message:
    given = form.text("tag"), form.text("point"), form.text("vendor") or None
    return _saved(project_decisions.reopen(desk, *given, form.number("version")))


@_action("drop")
def _drop(desk: Desk, form: Entries) -> Next:
    project_services.drop(desk, form.text("tag"), form.number("version"))
    return {"go": address("project", name=desk.head.name), "notices": [msg("{tag} was dropped.", tag=form.text("tag"))]}


@_action("bids", long=True)
def _bids(desk: Desk, form: Entries) -> Next:
    received = project_bids.add_files(desk, form.files("proposals"), _read_options(form), form.text("vendor"))
    return {"notices": [received.summary], "problems": [each.text(desk.locale) for each in by_cause(received.problems)]}


@_action("bid")
def _bid(desk: Desk, form: Entries) -> Message:
    if form.text("new") and (bid := desk.inputs(desk.row(form.text("tag"))).bid_of(form.text("vendor").strip())):
        raise InputError.of(
            msg("{vendor} has already bid for this tag. Revise its offer.", vendor=bid.vendor), field="vendor"
        )
    return project_bids.type_in(
        desk, form.text("tag"), form.text("vendor"), form.under("set."), form.number("version")
    ).summary


@_action("vendor-answer", long=True)
def _vendor_answer(desk: Desk, form: Entries) -> Message:
    given = form.text("tag"), form.text("vendor"), form.text("point")
    closes, everywhere = bool(form.text("closes")), bool(form.text("everywhere"))
    return _saved(
        *project_bids.record_answer(
            desk, *given, {}, form.text("text"), closes=closes, everywhere=everywhere, based_on=form.number("version")
        )
    )


@_action("withdraw-bid")
def _withdraw_bid(desk: Desk, form: Entries) -> Message:
    return _saved(*project_bids.withdraw_bid(desk, form.text("vendor"), [form.text("tag")], form.number("version")))


@_action("award", long=True)
def _award(desk: Desk, form: Entries) -> Message:
    rows = project_bids.award(desk, form.text("vendor"), form.text("reason"), form.every("tag"), form.number("version"))
    return msg("Tags awarded to {vendor}: {count}.", vendor=form.text("vendor"), count=len(rows))


@_action("withdraw-award", long=True)
def _withdraw_award(desk: Desk, form: Entries) -> Message:
    rows = project_bids.withdraw_award(desk, form.every("tag"), None, form.number("version"))
    return msg("Awards withdrawn: {count}.", count=len(rows))
