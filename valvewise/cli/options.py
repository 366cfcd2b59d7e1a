"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from valvewise.domain.messages import Language, UnitSystem


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


class Basis(StrEnum):
    GAUGE = "gauge"
    ABSOLUTE = "absolute"


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


def text(name: str, help: str, metavar: str = "TEXT") -> Any:
    return typer.Option(name, metavar=metavar, help=help)


def gathering(options: type) -> Callable[[Callable[..., int | None]], Callable[..., None]]:
    """Give a command a dataclass's fields as options, in place of its parameter `given`. It may return its exit status."""

    def decorate(command: Callable[..., int | None]) -> Callable[..., None]:
        shared = inspect.signature(options).parameters
        parameters = [
            each.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for each in (shared.values() if own.name == "given" else [own])
        ]

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            given = options(**{name: arguments.pop(name) for name in shared})
            raise typer.Exit(command(given=given, **arguments) or DONE)

        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate


# Exit statuses
DONE, NOTHING_ACCEPTABLE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", help="Valve lists or data sheets (XLSX, XLS, ODS, CSV, PDF), or YAML or JSON."),
]
FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="What to print.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option("-o", "--output", metavar="FILE", help="Also write .html, .pdf, .xlsx, .csv or .json. Repeatable."),
]
Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write to this file.")]
Lang = Annotated[
    Language,
    typer.Option("--lang", envvar="VALVEWISE_LANG", case_sensitive=False, help="Language of messages and reports."),
]
Units = Annotated[
    UnitSystem,
    typer.Option("--units", case_sensitive=False, help="Units shown; input: each service's own. JSON keeps its own."),
]
PolicyFile = Annotated[
    Path | None, typer.Option("--policy", metavar="FILE", help="Your own limits, weights and rules.")
]
Catalogs = Annotated[
    list[str] | None, typer.Option("--catalog", metavar="NAME_OR_FILE", help="Use only these catalogs. Repeatable.")
]
Database = Annotated[
    str | None,
    typer.Option(
        "--database",
        metavar="URL",
        help="Database of catalogs and projects; default: VALVEWISE_DATABASE, or SQLite in your data folder.",
    ),
]
Top = Annotated[int, typer.Option("--top", min=1, metavar="N", help="Length of the short list.")]
PressureBasisOption = Annotated[
    Basis | None, typer.Option("--pressure-basis", case_sensitive=False, help="For p1 and p2 that do not say.")
]
Jobs = Annotated[int, typer.Option("--jobs", min=1, max=256, metavar="N", help="Processes to work a list with.")]
Tags = Annotated[
    list[str] | None,
    typer.Option("--tag", metavar="TAG", help="Only these services; * and ? are wildcards. Repeatable."),
]
ColumnMap = Annotated[
    list[str] | None, typer.Option("--map", metavar="HEADER=FIELD", help="Say what a list's column holds. Repeatable.")
]
DecimalOption = Annotated[
    Decimal | None,
    typer.Option("--decimal", case_sensitive=False, help="The decimal mark, where the file does not settle it."),
]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="Read only this sheet of a workbook.")]
Unpriced = Annotated[bool, typer.Option("--unpriced", help="Leave every price out, for the technical evaluation.")]
FormFile = Annotated[
    Path | None, typer.Option("--form", metavar="FILE.xlsx", help="Your own data sheet, to fill in for each tag.")
]
Neutral = Annotated[
    bool, typer.Option("--neutral", help="Rank generic valves alone, for a specification that names no maker.")
]
