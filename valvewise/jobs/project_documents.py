"""A project's documents and its JSON, of the working copy or of an issued revision."""

import base64
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic_core import to_json

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, msg
from valvewise.domain.projects import Change, Decision, Dossier, FieldChange, Inputs, Revision, Settings
from valvewise.domain.results import SCHEMA_VERSION, Selections, ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor
from valvewise.engine.decisions import pick_named
from valvewise.intake.files.sources import Source
from valvewise.jobs.project_desk import NO_TAGS, Desk, signature
from valvewise.kb.tables.policy import Policy
from valvewise.projects.changes import changes_between
from valvewise.projects.fields import differences
from valvewise.projects.freezing import unpacked
from valvewise.projects.outcomes import Task, outcome_of, shown_json
from valvewise.projects.store import Listed
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result, settled_review
from valvewise.reports.render.options import Kind, ReportOptions
from valvewise.reports.wording.labels import joined

Document = Literal["justification", "data-sheets", "enquiry", "tabulation", "queries"]
KINDS_OF: dict[Document, tuple[Kind, ...]] = {
    "justification": ("pdf", "html", "xlsx", "csv", "json"),
    "data-sheets": ("pdf", "html", "xlsx", "csv", "json"),
    "enquiry": ("pdf", "html", "xlsx"),
    "tabulation": ("pdf", "html", "xlsx", "csv", "json"),
    "queries": ("pdf", "html", "xlsx"),
}


class Request(NamedTuple):
    """`vendor` is whose queries are wanted. With no `tags`, the document has them all."""

    document: Document = "justification"
    revision: str | None = None
    tags: Sequence[str] = ()
    vendor: str | None = None
    detail: str | None = None
    templates: Path | None = None
    unpriced: bool = False
    form: Source | None = None  # the company's own data sheet
    jobs: int = 1


def check_kind(document: Document, kind: str, file: str = "") -> None:
    if kind not in KINDS_OF[document]:
        message = msg(
            "The name must end in one of: {suffixes}.", suffixes=tuple(f".{each}" for each in KINDS_OF[document])
        )
        raise InputError.of(message, field="-o", file=file)


def render_document(desk: Desk, request: Request, kind: Kind) -> bytes:
    check_kind(request.document, kind)
    revision, tags = desk.open_revision(request.revision), request.tags or None
    if revision is None:
        desk.refresh_if_possible(tags)
    if not (count := len(desk.rows(revision, tags))):
        raise InputError.of(NO_TAGS)
    ReportOptions(templates=request.templates, detail=request.detail).check_length(kind, count)
    if kind == "json" and request.document != "tabulation":
        return b"".join(project_json(desk, revision, tags))
    folder = _folder(desk, revision, tags)
    options = _options(desk, folder, request)
    if request.form:
        from valvewise.jobs.company_forms import CompanyForm

        if kind != "xlsx" or request.document not in ("justification", "data-sheets"):
            raise InputError.of(
                msg("A form is filled into a workbook of data sheets. Add -o FILE.xlsx."), field="--form"
            )
        results = [settled_result(each.outcome) for each in folder.dossiers]
        content, warnings = CompanyForm(request.form).filled(results, options)
        desk.warnings += warnings
        return content
    if request.document in ("tabulation", "queries"):
        return _of_bids(desk, folder, request, kind, options)
    if request.document == "enquiry":
        return _enquiry(folder, kind, options, Policy.parse((revision or desk.head).settings.policy))
    if request.document == "justification" and kind in ("pdf", "html") and not revision and options.in_full(count):
        folder = _with_firmness(desk, folder)
    return _of_services(folder, request.document, kind, options)


def _folder(desk: Desk, revision: Revision | None, tags: Sequence[str] | None) -> Folder:
    since, issued = desk.before(revision), desk.head.revisions[: revision.number if revision else None]
    present = {row.key for row in desk.rows(revision)} if since and not tags else None
    gone = [row for row in desk.rows(since) if row.key not in present] if present is not None else []
    removed = changes_between(desk.store, gone, [], desk.locale.language)
    return Folder(desk.dossiers(revision, tags), revision, since, issued, removed)


def _with_firmness(desk: Desk, folder: Folder) -> Folder:
    """It takes longer than a selection, so it is found only when a document needs it."""
    lacking = [each for each in folder.dossiers if each.outcome.chosen and not each.outcome.firmness]
    try:
        rows = desk.worked([Task(each.inputs, with_firmness=True) for each in lacking])
    except InputError as error:
        desk.warnings += error.problems
        return folder
    found = {row.tag: desk.outcome(row).firmness for row in rows}

    def completed(dossier: Dossier) -> Dossier:
        if (firmness := found.get(dossier.inputs.tag)) is None:
            return dossier
        return dossier.model_copy(update={"outcome": dossier.outcome.model_copy(update={"firmness": firmness})})

    return folder._replace(dossiers=list(map(completed, folder.dossiers)))


def _options(desk: Desk, folder: Folder, request: Request) -> ReportOptions:
    revision = folder.revision
    settings = revision.settings if revision else desk.head.settings
    locale = desk.locale
    offers = (
        bid.offers[-1] for each in folder.dossiers for bid in each.inputs.bids if request.document == "tabulation"
    )
    sources = (*(each.inputs.source for each in folder.dossiers), *(offer.source for offer in offers))
    options = ReportOptions(
        locale,
        project=settings.title or desk.head.name,
        client=settings.client,
        revision=revision.label if revision else locale.text(joined(", ", settings.revision, msg("not issued"))),
        prepared_by=settings.prepared_by,
        checked_by=settings.checked_by,
        date=revision.date if revision else settings.date,
        paper=settings.paper,
        logo=base64.b64decode(settings.logo) if settings.logo else None,
        templates=request.templates,
        inputs=tuple(dict.fromkeys(filter(None, sources))),
        detail=request.detail,
        document_number=settings.document_number,
        approved_by=settings.approved_by,
        unpriced=request.unpriced,
        jobs=request.jobs,
    )
    return replace(options, program=revision.program, methods=revision.methods) if revision else options


def _of_services(
    folder: Folder, document: Document, kind: Kind, options: ReportOptions, *, of_project: bool = True
) -> bytes:
    from valvewise.reports.documents import for_people, typeset
    from valvewise.reports.project import enquiry, reports, spreadsheets

    results, options = [settled_result(each.outcome) for each in folder.dossiers], for_people(options)
    if kind == "xlsx":
        return spreadsheets.data_sheet_workbook(folder, results, options, of_project=of_project)
    if kind == "csv":
        return spreadsheets.summary_csv(folder, results, options.locale)
    if "data-sheets" in (document, options.document):
        told = enquiry.data_sheets(folder, options)
    else:
        told = reports.justification(folder, results, options, of_project=of_project)
    return typeset(told, kind, options, Selections(services=tuple(results)))


def of_candidate(
    advisor: Advisor, service: Service, candidate: str, reason: str | None, kind: Kind, options: ReportOptions
) -> bytes:
    """Outside a project: one service's report, of a valve that need not be the first."""
    signed = signature(None) | {"by": options.prepared_by or ""}
    decision = Decision(pick=pick_named(advisor, service, candidate), reason=reason or "", **signed)
    inputs = Inputs(tag=service.tag, service=service.as_data(), decision=decision)
    outcome = outcome_of(advisor, inputs, with_firmness=kind in ("pdf", "html"))
    if kind == "json":
        return Selections(services=(settled_result(outcome),)).to_json(options.locale.language)
    return _of_services(
        Folder([Dossier(inputs=inputs, outcome=outcome)]), "justification", kind, options, of_project=False
    )


def _enquiry(folder: Folder, kind: Kind, options: ReportOptions, policy: Policy) -> bytes:
    from valvewise.reports.documents import for_people, typeset
    from valvewise.reports.project.enquiry import enquiry

    results, options = [settled_result(each.outcome) for each in folder.dossiers], for_people(options)
    if kind == "xlsx":
        return _return_sheet(folder, results, options, policy)
    return typeset(enquiry(folder, results, options, policy), kind, replace(options, inputs=()), None)


def _return_sheet(folder: Folder, results: Sequence[ServiceResult], options: ReportOptions, policy: Policy) -> bytes:
    from valvewise.jobs.return_sheets import Line, return_sheet
    from valvewise.reports.project.enquiry import tag_form, wanted_valve

    if not any(result.process for result in results):
        raise InputError.of(msg("The input must be corrected first"), field="services")
    lines = [
        Line(result, tag_form(each, folder, options, for_bidders=True), wanted_valve(each))
        for each, result in zip(folder.dossiers, results, strict=True)
    ]
    removed = tuple(change.tag for change in folder.removed)
    subtitle = joined(
        " · ",
        options.project,
        options.document_number,
        joined(": ", msg("Revision"), options.revision),
        options.dated,
        msg("No longer wanted: {tags}", tags=removed) if removed else None,
    )
    return return_sheet(lines, policy, options.locale, subtitle)


def _of_bids(desk: Desk, folder: Folder, request: Request, kind: Kind, options: ReportOptions) -> bytes:
    from valvewise.jobs.project_bids import vendors_of
    from valvewise.reports import documents
    from valvewise.reports.project import reports, spreadsheets

    if not (vendors := vendors_of(desk, desk.rows(folder.revision))):
        if folder.revision:
            raise InputError.of(
                msg("Revision {label} was issued before any bid. Use the working copy.", label=folder.revision.label)
            )
        raise InputError.of(msg("The project has no bids yet. Add the vendors' files first."))
    package = package_for(folder, vendors, only_open=request.document == "queries")
    if request.unpriced:
        from valvewise.reports.review.unpriced import unpriced, without_prices

        folder = folder._replace(**{name: without_prices(getattr(folder, name), package) for name in folder._fields})
        package = unpriced(package)
    if kind != "json":
        options = documents.for_people(options)
    if request.document == "queries":
        if (vendor := {each.casefold(): each for each in vendors}.get((request.vendor or "").casefold())) is None:
            raise InputError.of(msg("Name one of these vendors: {vendors}.", vendors=tuple(vendors)), field="vendor")
        return documents.vendor_queries(package, vendor, kind, options)  # type: ignore[arg-type]
    if kind == "json":
        awards = [
            {"tag": each.inputs.tag, **each.inputs.award.as_json()} for each in folder.dossiers if each.inputs.award
        ]
        return as_json(**package.as_json(options.locale.language), awards=awards)
    if kind == "csv":
        return spreadsheets.bids_csv(folder, package, options.locale, priced=not request.unpriced)
    if kind == "xlsx":
        return spreadsheets.tabulation_workbook(folder, package, options)
    return documents.typeset(reports.tabulation(folder, package, options), kind, options, package)


def package_for(folder: Folder, vendors: Sequence[str], *, only_open: bool = False) -> PackageReview:
    reviews = (settled_review(each.outcome, vendors, only_open=only_open) for each in folder.dossiers)
    return PackageReview(reviews=tuple(reviews))


def as_json(**keys: object) -> bytes:
    return to_json({"schema_version": SCHEMA_VERSION, **keys}, indent=2) + b"\n"


def _settings_json(settings: Settings) -> dict[str, object]:
    return settings.as_json() | {"logo": settings.logo is not None}


def project_json(desk: Desk, revision: Revision | None, tags: Sequence[str] | None = None) -> Iterator[bytes]:
    """In pieces. Each tag's JSON was written when it was worked, so that a long list opens without reading results."""
    head, language = desk.head, desk.locale.language
    start = as_json(
        project=head.name,
        revisions=[each.label for each in head.revisions],
        revision=revision and revision.label,
        settings=_settings_json(revision.settings if revision else head.settings),
        services=[],
    )
    yield start.removesuffix(b"]\n}\n")
    rows = desk.rows(revision, tags, ["outcome", "shown"])
    for place, row in enumerate(rows):
        with desk.store.decoding():
            shown = unpacked(row.shown)
        if shown.startswith(language.encode()):
            shown = shown[len(language) :]
        else:
            shown = shown_json(desk.store.record(Inputs, row.inputs, language), desk.outcome(row), language)
        own = b'{\n  "version": %d,' % row.version + shown[1:]
        yield (b",\n    " if place else b"\n    ") + own.replace(b"\n", b"\n    ")
    yield b"\n  ]\n}\n" if rows else b"]\n}\n"


def _fields_json(fields: Sequence[FieldChange]) -> list[dict[str, str | None]]:
    return [{"field": each.field, "from": each.before, "to": each.after} for each in fields]


def policy_changes(desk: Desk, first: Revision, second: Revision | None) -> tuple[FieldChange, ...]:
    keys = {"policy", "house_rules", "catalogs"}
    before, after = first.settings, second.settings if second else desk.head.settings
    return differences(before.model_dump(mode="json", include=keys), after.model_dump(mode="json", include=keys))


def changes_json(changes: Sequence[Change], language: Language, **more: object) -> bytes:
    def one(change: Change) -> dict[str, object]:
        lists = {"fields": _fields_json(change.fields), "decisions": _fields_json(change.decisions)}
        return change.as_json(language) | lists

    more = {key: _fields_json(value) if isinstance(value, tuple) else value for key, value in more.items()}
    return as_json(changes=list(map(one, changes)), **more)


def listing_json(projects: Sequence[Listed]) -> bytes:
    return as_json(
        projects=[
            {
                "name": head.name,
                "title": head.settings.title,
                "client": head.settings.client,
                "tags": tags,
                "revisions": [each.label for each in head.revisions],
                "changed_by": last and last.by,
                "changed_at": last and last.at,
            }
            for head, tags, last in projects
        ]
    )
