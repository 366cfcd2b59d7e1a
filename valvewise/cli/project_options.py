"""The options of the `project` commands, and the one way in which they open a project."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from valvewise.cli.job_options import Paper
from valvewise.cli.output import tell, warner, with_progress
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, UnitSystem, msg

if TYPE_CHECKING:
    from valvewise.jobs.project_desk import Desk


class Document(StrEnum):
    JUSTIFICATION = "justification"
    DATA_SHEETS = "data-sheets"
    ENQUIRY = "enquiry"
    TABULATION = "tabulation"
    QUERIES = "queries"


def _text(name: str, help: str, metavar: str = "TEXT") -> Any:
    return typer.Option(name, metavar=metavar, help=help)


Name = Annotated[str, typer.Argument(metavar="NAME", help="The project.")]
Tag = Annotated[str, typer.Argument(metavar="TAG", help="One of its tags.")]
Tags = Annotated[list[str] | None, _text("--tag", "Only this tag; * and ? are wildcards. Repeatable.", "TAG")]
Revision = Annotated[str | None, _text("--revision", "An issued revision; default: the working copy.", "R")]
Reason = Annotated[str | None, _text("--reason", "Why. The documents carry it.")]
Vendor = Annotated[str | None, _text("--vendor", "The vendor.", "NAME")]
Point = Annotated[str | None, _text("--point", "Its id or its rule's, as show --tag gives them.", "ID")]
Values = Annotated[list[str] | None, _text("--set", "A field and its value. Repeatable.", "FIELD=VALUE")]
Clear = Annotated[bool, typer.Option("--clear", help="Withdraw it.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")]
By = Annotated[str | None, _text("--by", "Who does this; default: VALVEWISE_USER, or your log-in name.", "NAME")]
IfVersion = Annotated[
    int | None, typer.Option("--if-version", metavar="N", help="Refuse if the tag's version is no longer this one.")
]
Lang = Annotated[
    Language | None,
    typer.Option("--lang", envvar="VALVEWISE_LANG", case_sensitive=False, help="Default: the project's language."),
]
Units = Annotated[
    UnitSystem | None, typer.Option("--units", case_sensitive=False, help="Default: the project's units.")
]

Title = Annotated[
    str | None, typer.Option("--project", "--title", metavar="TEXT", help="Its title; default: its name.")
]
Client = Annotated[str | None, _text("--client", "The client.")]
NextRevision = Annotated[str | None, _text("--revision", "What documents call the working copy.")]
PreparedBy = Annotated[str | None, _text("--prepared-by", "Who prepares its documents.")]
CheckedBy = Annotated[str | None, _text("--checked-by", "Who checks them.")]
ApprovedBy = Annotated[str | None, _text("--approved-by", "Who approves them.")]
DocumentNumber = Annotated[str | None, _text("--document-number", "Their number.")]
Date = Annotated[str | None, _text("--date", "The documents' date; default: today.")]
PaperSize = Annotated[Paper | None, typer.Option("--paper", case_sensitive=False, help="Paper size; default: a4.")]
Logo = Annotated[Path | None, _text("--logo", "A PNG, JPEG or SVG logo.", "FILE")]
Neutral = Annotated[
    bool | None, typer.Option("--neutral/--no-neutral", help="Rank generic valves alone, naming no maker.")
]
ExchangeRates = Annotated[
    list[str] | None,
    _text("--exchange-rate", 'For totals in one currency, as "EUR=1.08 USD", or "none". Repeatable.', "RATE"),
]
OwnLang = Annotated[Language | None, typer.Option("--lang", case_sensitive=False, help="The project's language.")]
OwnUnits = Annotated[UnitSystem | None, typer.Option("--units", case_sensitive=False, help="The project's units.")]
Catalogs = Annotated[
    list[str] | None, _text("--catalog", 'Only these installed catalogs, or "all". Repeatable.', "NAME")
]


@contextmanager
def opened(
    database: str | None,
    name: str,
    lang: Language | None,
    units: UnitSystem | None = None,
    by: str | None = None,
    jobs: int = 1,
) -> Iterator["Desk"]:
    """Warnings are told at the end, and errors in the project's language."""
    from valvewise.cli.options import BAD_INPUT
    from valvewise.jobs.batch import work_all
    from valvewise.jobs.project_desk import Desk

    def run(tasks: Sequence[Any], work: Any, basis: Any) -> Any:
        return with_progress(work_all(tasks, work, basis, jobs, warner(desk.locale)), len(tasks), desk.locale)

    desk = Desk(database, name, by, lang, units, run)
    try:
        try:
            yield desk
        finally:
            tell(dict.fromkeys(desk.warnings), desk.locale, warning=True)
    except InputError as error:
        tell(error.problems, desk.locale)
        raise typer.Exit(BAD_INPUT) from None


def values_of(pairs: Sequence[str] | None, option: str = "--set") -> dict[str, str]:
    split = [text.partition("=") for text in pairs or ()]
    if any(not (field.strip() and equals) for field, equals, _ in split):
        raise InputError.of(msg('Write it as FIELD=VALUE, such as "shutoff.fail=closed".'), field=option)
    return {field.strip(): value.strip() for field, _, value in split}


def tags_meant(desk: "Desk", patterns: Sequence[str] | None, revision: Any = None) -> list[str]:
    """A pattern that matches nothing stays as it is, for the project to refuse by name."""
    from fnmatch import fnmatchcase

    if not any(sign in pattern for pattern in patterns or () for sign in "*?,"):
        return list(patterns or ())
    known = [row.tag for row in desk.rows(revision)]
    parts = [part.strip() for each in patterns or () for part in ([each] if each in known else each.split(","))]
    found = [
        [tag for tag in known if tag == part or fnmatchcase(tag.casefold(), part.casefold())] or [part]
        for part in parts
    ]
    return list(dict.fromkeys(tag for tags in found for tag in tags))
