"""`project`: the commands that change tags."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli import project_options as p
from valvewise.cli.output import print_bytes, say, tell
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Locale, Message, msg

if TYPE_CHECKING:
    from valvewise.jobs.project_desk import Desk
    from valvewise.projects.store import Row


def confirm(question: Message, locale: Locale, *, yes: bool) -> None:
    if yes:
        return
    print(locale.text(question), locale.text(msg("[yes/no]")), end=" ", file=sys.stderr, flush=True)
    reply = sys.stdin.readline() if sys.stdin else ""
    if not reply.endswith("\n"):
        print(file=sys.stderr)
    if reply.strip().casefold() not in ("y", "yes", "s", "si", "sí"):
        raise InputError.of(msg("Nothing was removed. Answer yes, or add --yes."))


def _tell_standing(desk: "Desk", rows: "list[Row]") -> None:
    from valvewise.reports.project.listings import standing_text

    for row in rows:
        say(desk.locale, standing_text(row.tag, desk.overview(row)))


def import_files(
    name: p.Name, files: o.Files,
    replace: Annotated[bool, typer.Option("--replace", help="Also drop the tags that the files lack.")] = False,
    pressure_basis: o.PressureBasisOption = None, column_map: o.ColumnMap = None, decimal: o.DecimalOption = None,
    sheet: o.Sheet = None, format: o.FormatOption = o.Format.TABLE, jobs: o.Jobs = 1, by: p.By = None,
    lang: p.Lang = None, units: p.Units = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Add services, or update them by tag. Only the tags that changed are worked."""
    from valvewise.cli.read_options import read_options
    from valvewise.jobs import project_services

    with p.opened(database, name, lang, units, by, jobs) as desk:
        options = read_options(pressure_basis, column_map, decimal, sheet)
        done = project_services.import_files(desk, files, options, replace=replace)
        tell(done.problems, desk.locale)
        if format is o.Format.JSON:
            from valvewise.jobs.project_documents import changes_json

            print_bytes(changes_json(done.changes, desk.locale.language, unchanged=done.unchanged))
        else:
            if told := [change for change in done.changes if change.change != "added"]:
                from valvewise.cli.project_pages import print_changes

                print_changes(told, (), desk.locale)
            say(desk.locale, done.summary)
    raise typer.Exit(o.BAD_INPUT if done.problems else o.DONE)


def choose(
    name: p.Name, tag: p.Tag,
    candidate: Annotated[
        str | None, typer.Option("--candidate", metavar="ID", help="A catalog's id, or a place on the short list.")
    ] = None,
    valve: Annotated[
        list[str] | None, typer.Option("--valve", metavar="FIELD=VALUE", help="A valve of your own, field by field.")
    ] = None,
    as_listed: Annotated[bool, typer.Option("--as-listed", help="The valve that the tag's data sheet gives.")] = False,
    reason: p.Reason = None, clear: p.Clear = False, if_version: p.IfVersion = None, by: p.By = None,
    lang: p.Lang = None, units: p.Units = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Use this valve, and say why. The rules still judge it."""
    from valvewise.jobs import project_decisions as decisions

    with p.opened(database, name, lang, units, by) as desk:
        if [candidate is not None, bool(valve), as_listed, clear].count(True) != 1:
            raise InputError.of(
                msg("Give one of: {options}.", options=("--candidate", "--valve", "--as-listed", "--clear"))
            )
        if clear:
            row = decisions.withdraw(desk, tag, if_version)
        else:
            wanted = decisions.own_valve(p.values_of(valve, "--valve")) if valve else candidate
            row = decisions.choose(desk, tag, wanted, reason, if_version)
        _tell_standing(desk, [row])


def answer(
    name: p.Name, tag: p.Tag, point: p.Point = None, values: p.Values = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="The answer in words.")] = None,
    everywhere: Annotated[bool, typer.Option("--all", help="Also for every tag that shares the query.")] = False,
    vendor: Annotated[str | None, typer.Option("--vendor", metavar="NAME", help="It is this vendor's answer.")] = None,
    keep_open: Annotated[bool, typer.Option("--keep-open", help="The vendor's answer does not settle it.")] = False,
    if_version: p.IfVersion = None, jobs: o.Jobs = 1, by: p.By = None, lang: p.Lang = None, units: p.Units = None,
    database: o.Database = None,
) -> None:  # fmt: skip
    """Answer a query, with data or in words; or record a vendor's answer."""
    from valvewise.jobs import project_bids, project_decisions

    with p.opened(database, name, lang, units, by, jobs) as desk:
        given = p.values_of(values)
        if vendor is None:
            others = project_decisions.sharing(desk, tag, point, given) if everywhere else None
            return _tell_standing(desk, project_decisions.answer(desk, tag, point, given, text, others, if_version))
        rows = project_bids.record_answer(
            desk, tag, vendor, point, given, text, closes=not keep_open, everywhere=everywhere, based_on=if_version
        )
        _tell_standing(desk, rows)


def accept(
    name: p.Name, tag: p.Tag,
    point: Annotated[str, typer.Option("--point", metavar="ID", help="Its id or its rule's, as show --tag gives them.")],
    reason: p.Reason = None, vendor: p.Vendor = None,
    clear: Annotated[bool, typer.Option("--clear", help="Reopen a point that was accepted or answered.")] = False,
    if_version: p.IfVersion = None, by: p.By = None, lang: p.Lang = None, units: p.Units = None,
    database: o.Database = None,
) -> None:  # fmt: skip
    """Accept a caution or a deviation, of our valve or of a vendor's."""
    from valvewise.jobs import project_decisions as decisions

    with p.opened(database, name, lang, units, by) as desk:
        if clear:
            return _tell_standing(desk, [decisions.reopen(desk, tag, point, vendor, if_version)])
        _tell_standing(desk, [decisions.accept(desk, tag, point, reason, vendor, if_version)])


def drop(
    name: p.Name, tag: p.Tag, yes: p.Yes = False, by: p.By = None, lang: p.Lang = None, database: o.Database = None
) -> None:
    """Drop a tag from the working copy. It asks first."""
    from valvewise.jobs import project_services

    with p.opened(database, name, lang, by=by) as desk:
        row = desk.row(tag)
        confirm(msg("Drop {tag} from the working copy?", tag=row.tag), desk.locale, yes=yes)
        project_services.drop(desk, tag, row.version)
        say(desk.locale, msg("{tag} was dropped.", tag=row.tag))


def bids(
    name: p.Name,
    files: Annotated[list[Path] | None, typer.Argument(metavar="FILE...", help="Vendors' proposals.")] = None,
    vendor: Annotated[str | None, typer.Option("--vendor", metavar="NAME", help="Whose they are, whatever the files say.")] = None,
    tag: p.Tags = None, values: p.Values = None,
    clear: Annotated[bool, typer.Option("--clear", help="Withdraw the vendor's bids. It asks first.")] = False,
    yes: p.Yes = False, column_map: o.ColumnMap = None, decimal: o.DecimalOption = None, sheet: o.Sheet = None,
    jobs: o.Jobs = 1, by: p.By = None, lang: p.Lang = None, units: p.Units = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Add vendors' proposals or revised offers, from files or typed in; then show where the vendors stand."""
    from valvewise.cli.project_pages import print_vendors
    from valvewise.cli.read_options import read_options
    from valvewise.jobs import project_bids

    with p.opened(database, name, lang, units, by, jobs) as desk:
        tags, problems = p.tags_meant(desk, tag), tuple[Problem, ...]()
        if [bool(files), bool(values), clear].count(True) > 1 or (files and tags):
            raise InputError.of(msg("Give one of: {options}.", options=("FILE", "--tag --set", "--clear")))
        if files:
            options = read_options(None, column_map, decimal, sheet)
            received = project_bids.add_files(desk, files, options, vendor)
            tell(problems := received.problems, desk.locale)
            say(desk.locale, received.summary)
        elif (values or clear) and not vendor:
            raise InputError.of(msg("This is missing. Add it."), field="--vendor")
        elif values and vendor:
            if len(tags) != 1:
                raise InputError.of(msg("A bid is typed in for one tag. Name it."), field="--tag")
            say(desk.locale, project_bids.type_in(desk, tags[0], vendor, p.values_of(values)).summary)
        elif clear and vendor:
            confirm(
                msg("Withdraw the bids of {vendor}, with their answers and awards?", vendor=vendor),
                desk.locale,
                yes=yes,
            )
            project_bids.withdraw_bid(desk, vendor, tags, desk.head.version)
        print_vendors(desk)
    raise typer.Exit(o.BAD_INPUT if problems else o.DONE)


def award(
    name: p.Name, vendor: p.Vendor = None, tag: p.Tags = None, reason: p.Reason = None, clear: p.Clear = False,
    jobs: o.Jobs = 1, by: p.By = None, lang: p.Lang = None, units: p.Units = None, database: o.Database = None,
) -> None:  # fmt: skip
    """Award tags to a vendor; with no --tag, the package of all that it bid for and that are still free."""
    from valvewise.jobs import project_bids

    with p.opened(database, name, lang, units, by, jobs) as desk:
        tags = p.tags_meant(desk, tag)
        if clear:
            rows = project_bids.withdraw_award(desk, tags, vendor)
            return say(desk.locale, msg("Awards withdrawn: {count}.", count=len(rows)))
        if vendor is None:
            raise InputError.of(msg("This is missing. Add it."), field="--vendor")
        rows = project_bids.award(desk, vendor, reason, tags)
        say(desk.locale, msg("Tags awarded to {vendor}: {count}.", vendor=vendor, count=len(rows)))
