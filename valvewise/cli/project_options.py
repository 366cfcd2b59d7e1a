"""The options of the `project` commands, and the one way in which they open a project."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from valvewise.cli import options as o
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


Name = Annotated[str, typer.Argument(metavar="NAME", help="The project.")]
Tag = Annotated[str, typer.Argument(metavar="TAG", help="One of its tags.")]
Tags = Annotated[list[str] | None, o.text("--tag", "Only this tag; * and ? are wildcards. Repeatable.", "TAG")]
Revision = Annotated[str | None, o.text("--revision", "An issued revision; default: the working copy.", "R")]
Reason = Annotated[str | None, o.text("--reason", "Why. The documents carry it.")]
Vendor = Annotated[str | None, o.text("--vendor", "The vendor.", "NAME")]
Point = Annotated[str | None, o.text("--point", "Its id or its rule's, as show --tag gives them.", "ID")]
Values = Annotated[list[str] | None, o.text("--set", "A field and its value. Repeatable.", "FIELD=VALUE")]
Clear = Annotated[bool, typer.Option("--clear", help="Withdraw it.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")]
By = Annotated[str | None, o.text("--by", "Who does this; default: VALVEWISE_USER, or your log-in name.", "NAME")]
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

Date = Annotated[str | None, o.text("--date", "The documents' date; default: today.")]
OwnLang = Annotated[Language | None, typer.Option("--lang", case_sensitive=False, help="The project's language.")]


@dataclass(frozen=True)
class SettingOptions:
    """What `create` and `set` take. Each but `policy` goes by the name of its setting; None leaves that as it is."""

    title: Annotated[
        str | None, typer.Option("--project", "--title", metavar="TEXT", help="Its title; default: its name.")
    ] = None
    client: Annotated[str | None, o.text("--client", "The client.")] = None
    revision: Annotated[str | None, o.text("--revision", "What documents call the working copy.")] = None
    prepared_by: Annotated[str | None, o.text("--prepared-by", "Who prepares its documents.")] = None
    checked_by: Annotated[str | None, o.text("--checked-by", "Who checks them.")] = None
    date: Date = None
    paper: Annotated[Paper | None, typer.Option("--paper", case_sensitive=False, help="Paper size; default: a4.")] = (
        None
    )
    approved_by: Annotated[str | None, o.text("--approved-by", "Who approves them.")] = None
    document_number: Annotated[str | None, o.text("--document-number", "Their number.")] = None
    logo: Annotated[Path | None, o.text("--logo", "A PNG, JPEG or SVG logo.", "FILE")] = None
    units: Annotated[UnitSystem | None, typer.Option("--units", case_sensitive=False, help="The project's units.")] = (
        None
    )
    policy: o.PolicyFile = None
    catalogs: Annotated[
        list[str] | None, o.text("--catalog", 'Only these installed catalogs, or "all". Repeatable.', "NAME")
    ] = None
    neutral: Annotated[
        bool | None, typer.Option("--neutral/--no-neutral", help="Rank generic valves alone, naming no maker.")
    ] = None
    exchange_rates: Annotated[
        list[str] | None,
        o.text("--exchange-rate", 'For totals in one currency, as "EUR=1.08 USD", or "none". Repeatable.', "RATE"),
    ] = None

    def settings(self, language: Language | None) -> dict[str, Any]:
        from valvewise.intake.policies import load_policy
        from valvewise.jobs.project_keeping import policy_settings

        given = vars(self) | {"language": language, "policy": None}
        settings = {name: getattr(value, "value", value) for name, value in given.items() if value not in (None, [])}
        if self.catalogs == ["all"]:
            settings["catalogs"] = []
        return settings | (policy_settings(load_policy(self.policy)) if self.policy else {})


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
    from valvewise.jobs.batch import work_all
    from valvewise.jobs.project_desk import Desk

    def run(tasks: Sequence[Any], work: Any, basis: Any) -> Any:
        return with_progress(work_all(tasks, work, basis, jobs, warner(desk.locale)), len(tasks), desk.locale)

    desk = Desk(database, name, by, lang, units, run)
    try:
        try:
            yield desk
        finally:
            tell(desk.warnings, desk.locale, warning=True)
    except InputError as error:
        tell(error.problems, desk.locale)
        raise typer.Exit(o.BAD_INPUT) from None


def values_of(pairs: Sequence[str] | None, option: str = "--set") -> dict[str, str]:
    split = [text.partition("=") for text in pairs or ()]
    if any(not (field.strip() and equals) for field, equals, _ in split):
        raise InputError.of(msg('Write it as FIELD=VALUE, such as "shutoff.fail=closed".'), field=option)
    return {field.strip(): value.strip() for field, _, value in split}


def tags_meant(desk: "Desk", patterns: Sequence[str] | None, revision: Any = None) -> list[str]:
    """A pattern that matches nothing stays as it is, for the project to refuse by name."""
    from valvewise.domain.wildcards import matches, patterns_in

    if not patterns or not any(sign in pattern for pattern in patterns for sign in "*?,"):
        return list(patterns or ())
    known = [row.tag for row in desk.rows(revision)]
    found = ([tag for tag in known if matches(tag, part)] or [part] for part in patterns_in(patterns, known))
    return list(dict.fromkeys(tag for tags in found for tag in tags))
