"""`explain`."""

from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli.job_options import JobOptions, with_job_options


@with_job_options
def explain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Services or a valve list; pick one with --tag.")],
    given: JobOptions,
    candidate: Annotated[
        str | None,
        typer.Option(
            "--candidate", metavar="ID", help='Why not this id, style, trim or size: "butterfly", "6 in globe".'
        ),
    ] = None,
) -> int:
    """Say why the first choice, and why not another."""
    from valvewise.cli.explain_run import run_explain

    return run_explain(file, candidate, given)
