"""`interview`."""

from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.job_options import JobOptions
from valvewise.domain.messages import Language, UnitSystem


def interview(
    save: Annotated[
        Path | None,
        typer.Option("--save", metavar="FILE", help="Where the answers go (.yaml, .json); default: named for the tag."),
    ] = None,
    resume: Annotated[
        Path | None, typer.Option("--resume", metavar="FILE", help="Go on with an interview that was saved.")
    ] = None,
    format: o.FormatOption = o.Format.TABLE,
    output: o.Outputs = None,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    policy: o.PolicyFile = None,
    catalog: o.Catalogs = None,
    database: o.Database = None,
    top: o.Top = 5,
    neutral: o.Neutral = False,
) -> None:
    """Answer guided questions, and get a selection."""
    from valvewise.cli.interview_run import run_interview

    raise typer.Exit(
        run_interview(
            save, resume, JobOptions(format, output, lang, units, policy, catalog, database, top, neutral=neutral)
        )
    )
