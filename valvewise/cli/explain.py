"""`explain`."""

from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.job_options import JobOptions


@o.gathering(JobOptions)
def explain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Services or a valve list; pick one with --tag.")],
    candidate: Annotated[
        str | None, o.text("--candidate", 'Why not this id, style, trim or size: "butterfly", "6 in globe".', "ID")
    ] = None,
    *,
    given: JobOptions,
) -> int:
    """Say why the first choice, and why not another."""
    from valvewise.cli.explain_run import run_explain

    return run_explain(file, candidate, given)
