"""`project`: the commands that keep a project as a whole, and show it."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from valvewise.cli import options as o
from valvewise.cli import project_edits as edits
from valvewise.cli import project_options as p
from valvewise.cli.job_options import Detail
from valvewise.cli.output import check_writable, print_bytes, refuse_overwriting, say, write_file
from valvewise.domain.errors import InputError, cause_of
from valvewise.domain.messages import Language, Locale, msg

app = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="Keep a project: decisions, revisions, bids, the award."
)


@app.command()
@o.gathering(p.SettingOptions)
def create(
    name: p.Name, given: p.SettingOptions, lang: p.Lang = None, by: p.By = None, database: o.Database = None
) -> None:
    """Start a project, with its title block, language, units and policy."""
    from valvewise.jobs import project_keeping

    name = project_keeping.create(database, name, by, given.settings(lang))
    say(
        Locale(lang or Language.EN), msg('Created "{name}". Add its services with: valvewise project import', name=name)
    )


@app.command("set")
@o.gathering(p.SettingOptions)
def set_settings(
    name: p.Name, given: p.SettingOptions, lang: p.OwnLang = None, jobs: o.Jobs = 1, by: p.By = None,
    database: o.Database = None,
) -> None:  # fmt: skip
    """Change a project's title block, language, units, policy or catalogs."""
    from valvewise.jobs import project_keeping

    with p.opened(database, name, None, by=by, jobs=jobs) as desk:
        project_keeping.configure(desk, given.settings(lang))
        say(desk.locale, msg("The settings are saved."))


@app.command("list")
def list_projects(
    format: o.FormatOption = o.Format.TABLE, lang: o.Lang = Language.EN, database: o.Database = None
) -> None:
    """List the projects."""
    from valvewise.projects.store import ProjectStore

    projects = ProjectStore(database).listed(lang)
    if format is o.Format.JSON:
        from valvewise.jobs.project_documents import listing_json

        return print_bytes(listing_json(projects))
    from valvewise.cli.project_pages import print_projects

    print_projects(projects, Locale(lang))


app.command("import")(edits.import_files)


@app.command()
def show(
    name: p.Name, revision: p.Revision = None, tag: p.Tags = None, format: o.FormatOption = o.Format.TABLE,
    lang: p.Lang = None, units: p.Units = None, jobs: o.Jobs = 1, database: o.Database = None,
) -> None:  # fmt: skip
    """Show the working copy or an issued revision: every tag in a line, or with --tag in full."""
    with p.opened(database, name, lang, units, jobs=jobs) as desk:
        issued = desk.open_revision(revision)
        tags = p.tags_meant(desk, tag, issued) or None
        if issued is None:
            desk.refresh_if_possible(tags)
        if format is o.Format.JSON:
            from valvewise.jobs.project_documents import project_json

            for piece in project_json(desk, issued, tags):
                print_bytes(piece)
            return
        from valvewise.cli import project_pages

        if tags:
            project_pages.print_tags(desk, issued, tags)
        else:
            project_pages.print_project(desk, issued)


for command in (edits.choose, edits.answer, edits.accept, edits.drop):
    app.command()(command)


@app.command()
def issue(
    name: p.Name,
    revision: Annotated[str, typer.Option("--revision", metavar="R", help="Its name, such as A or 0.")],
    note: Annotated[str | None, typer.Option("--note", metavar="TEXT", help="What it is issued for.")] = None,
    date: p.Date = None, by: p.By = None, jobs: o.Jobs = 1, lang: p.Lang = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Freeze the inputs, decisions and results as a revision, which never changes."""
    from valvewise.jobs import project_keeping

    with p.opened(database, name, lang, by=by, jobs=jobs) as desk:
        say(desk.locale, msg("Revision {label} issued.", label=project_keeping.issue(desk, revision, note, date).label))


@app.command()
def diff(
    name: p.Name,
    first: Annotated[str, typer.Argument(metavar="R", help="An issued revision.")],
    second: Annotated[str | None, typer.Argument(metavar="[R2]", help="Another; default: the working copy.")] = None,
    format: o.FormatOption = o.Format.TABLE, lang: p.Lang = None, units: p.Units = None, jobs: o.Jobs = 1,
    database: o.Database = None,
) -> None:  # fmt: skip
    """Show what changed, in the data and in the valves."""
    from valvewise.jobs.project_documents import changes_json, policy_changes

    with p.opened(database, name, lang, units, jobs=jobs) as desk:
        since, until = desk.revision(first), desk.revision(second)
        assert since
        if until is None:
            desk.refresh_if_possible()
        changes, settings = desk.changes(since, until), policy_changes(desk, since, until)
        if format is o.Format.JSON:
            return print_bytes(changes_json(changes, desk.locale.language, settings=settings))
        from valvewise.cli.project_pages import print_changes

        print_changes(changes, settings, desk.locale)


app.command()(edits.bids)
app.command()(edits.award)


@app.command()
def report(
    name: p.Name,
    output: Annotated[
        list[Path], typer.Option("-o", "--output", metavar="FILE", help=".pdf, .html, .xlsx, .csv or .json. Repeatable.")
    ],
    document: Annotated[p.Document, typer.Option("--document", case_sensitive=False, help="Which.")] = p.Document.JUSTIFICATION,
    revision: p.Revision = None, tag: p.Tags = None, vendor: p.Vendor = None,
    detail: Annotated[Detail | None, typer.Option("--detail", case_sensitive=False, help="Full, or the short form.")] = None,
    templates: Annotated[Path | None, typer.Option("--templates", metavar="DIR", help="Your own templates.")] = None,
    unpriced: o.Unpriced = False, form: o.FormFile = None,
    lang: p.Lang = None, units: p.Units = None, jobs: o.Jobs = 1, database: o.Database = None,
) -> None:  # fmt: skip
    """Write a document, with the decisions, what was accepted, the changes and the award."""
    from valvewise.jobs.project_documents import Request, check_kind, render_document
    from valvewise.reports.render.options import ReportOptions

    with p.opened(database, name, lang, units, jobs=jobs) as desk:
        kinds: dict[Path, Any] = {path: re.sub("^htm$", "html", path.suffix[1:].lower()) for path in output}
        for path, kind in kinds.items():
            check_kind(document.value, kind, str(path))
            check_writable(path)
        own_templates = templates.iterdir() if templates and templates.is_dir() else ()
        refuse_overwriting(output, [*desk.store.files, *filter(None, [form]), *own_templates])
        if templates:
            from valvewise.reports.render.typesetting import check_templates

            check_templates(ReportOptions(templates=templates))
        tags = p.tags_meant(desk, tag, desk.revision(revision))
        request = Request(
            document.value, revision, tags, vendor, detail and detail.value, templates, unpriced, form, jobs
        )
        for path, kind in kinds.items():
            write_file(path, render_document(desk, request, kind))
            say(desk.locale, msg("Wrote {file}.", file=str(path)))


@app.command()
def history(
    name: p.Name,
    tag: Annotated[str | None, typer.Option("--tag", metavar="TAG", help="Only this tag's.")] = None,
    last: Annotated[int | None, typer.Option("--last", min=1, max=10**9, metavar="N", help="Only the latest.")] = None,
    format: o.FormatOption = o.Format.TABLE, lang: p.Lang = None, units: p.Units = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Show who changed what, and when."""
    with p.opened(database, name, lang, units) as desk:
        events = desk.store.history(desk.head, desk.locale.language, tag, last)[::-1]
        if tag and not events:  # a dropped tag still has a history
            desk.row(tag)
        if format is o.Format.JSON:
            from valvewise.jobs.project_documents import as_json

            return print_bytes(as_json(history=[each.as_json(desk.locale.language) for each in events]))
        from valvewise.cli.project_pages import print_history

        print_history(events, desk.locale)


@app.command()
def export(
    name: p.Name,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The file to write.")],
    lang: p.Lang = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Write the whole project as one file: revisions, bids and history."""
    from valvewise.jobs import project_keeping

    with p.opened(database, name, lang) as desk:
        refuse_overwriting([output], desk.store.files)
        write_file(output, project_keeping.export(desk))
        if output.is_file():
            say(desk.locale, msg("Wrote {file}.", file=str(output)))


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An exported project.")],
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Default: the name that it had.")] = None,
    by: p.By = None, lang: o.Lang = Language.EN, database: o.Database = None,
) -> None:  # fmt: skip
    """Bring back an exported project. It never replaces one."""
    from valvewise.jobs import project_keeping

    try:
        content = file.read_bytes() if file.is_file() or not file.exists() else b""
    except OSError as error:
        message = msg("The file cannot be read ({detail}). Check its name.", detail=cause_of(error))
        raise InputError.of(message, file=str(file)) from None
    say(Locale(lang), msg('Restored "{name}".', name=project_keeping.restore(database, content, str(file), name, by)))


@app.command()
def remove(name: p.Name, yes: p.Yes = False, lang: p.Lang = None, database: o.Database = None) -> None:
    """Remove a project for good, with its revisions. It asks first."""
    from valvewise.jobs import project_keeping

    with p.opened(database, name, lang) as desk:
        question = msg(
            'Remove "{name}" for good, with its tags ({tags}), revisions ({revisions}) and history?',
            name=desk.head.name,
            tags=len(desk.rows()),
            revisions=len(desk.head.revisions),
        )
        edits.confirm(question, desk.locale, yes=yes)
        project_keeping.remove(desk)
        say(desk.locale, msg('Removed "{name}".', name=desk.head.name))
