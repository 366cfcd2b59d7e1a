"""The options that `select`, `size`, `review` and `explain` all take, declared once."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.domain.messages import Language, Locale, UnitSystem


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


class Detail(StrEnum):
    FULL = "full"
    BRIEF = "brief"


class Paperwork(StrEnum):
    JUSTIFICATION = "justification"
    DATA_SHEETS = "data-sheets"


WhichDocument = Annotated[
    Paperwork, typer.Option("--document", case_sensitive=False, help="What a PDF or HTML file is.")
]


@dataclass(frozen=True)
class JobOptions:
    format: o.FormatOption = o.Format.TABLE
    output: o.Outputs = None
    lang: o.Lang = Language.EN
    units: o.Units = UnitSystem.METRIC
    policy: o.PolicyFile = None
    catalog: o.Catalogs = None
    database: o.Database = None
    top: o.Top = 5
    pressure_basis: o.PressureBasisOption = None
    jobs: o.Jobs = 1
    tag: o.Tags = None
    column_map: o.ColumnMap = None
    decimal: o.DecimalOption = None
    sheet: o.Sheet = None
    detail: Annotated[
        Detail | None,
        typer.Option(
            "--detail",
            case_sensitive=False,
            help="How much to tell of each service; default: full for one, brief for a list.",
        ),
    ] = None
    project: Annotated[str | None, o.text("--project", "Project, for a report's title block.")] = None
    client: Annotated[str | None, o.text("--client", "Client, for a report's title block.")] = None
    revision: Annotated[str | None, o.text("--revision", "The report's revision.")] = None
    prepared_by: Annotated[str | None, o.text("--prepared-by", "Who prepared the report.")] = None
    checked_by: Annotated[str | None, o.text("--checked-by", "Who checked the report.")] = None
    date: Annotated[str | None, o.text("--date", "The report's date; default: today.")] = None
    paper: Annotated[Paper, typer.Option("--paper", case_sensitive=False, help="Paper size of reports.")] = Paper.A4
    logo: Annotated[
        Path | None, typer.Option("--logo", metavar="FILE", help="A PNG, JPEG or SVG logo for reports.")
    ] = None
    templates: Annotated[
        Path | None, typer.Option("--templates", metavar="DIR", help="Your own templates for HTML and PDF reports.")
    ] = None
    neutral: o.Neutral = False
    approved_by: Annotated[str | None, o.text("--approved-by", "Who approved the report.")] = None
    document_number: Annotated[str | None, o.text("--document-number", "The report's number.")] = None
    history: Annotated[
        list[str] | None,
        typer.Option("--history", metavar='"REV; DATE; NOTE; BY"', help="A line of the revision history. Repeatable."),
    ] = None

    @property
    def locale(self) -> Locale:
        return Locale(self.lang, self.units)
