"""`review`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.job_options import JobOptions


class QueryKind(StrEnum):
    HTML = "html"
    PDF = "pdf"
    XLSX = "xlsx"


@o.gathering(JobOptions)
def review(
    services: Annotated[Path, typer.Argument(metavar="SERVICES", help="The enquiry: services or a valve list.")],
    proposals: Annotated[
        list[Path] | None, typer.Argument(metavar="PROPOSALS", help="The bids: one file, or one for each vendor.")
    ] = None,
    return_sheet: Annotated[
        Path | None,
        typer.Option("--return-sheet", metavar="FILE", help="Write the blank .xlsx sheet for vendors to fill in."),
    ] = None,
    queries: Annotated[
        Path | None, typer.Option("--queries", metavar="DIR", help="Write each vendor's own technical queries here.")
    ] = None,
    queries_as: Annotated[
        list[QueryKind] | None,
        typer.Option(
            "--queries-as",
            metavar="html|pdf|xlsx",
            case_sensitive=False,
            help="Their kind of file; default: html and xlsx. Repeatable.",
        ),
    ] = None,
    unpriced: o.Unpriced = False,
    exchange_rate: Annotated[
        list[str] | None,
        typer.Option(
            "--exchange-rate", metavar="RATE", help='For totals in one currency, as "EUR=1.08 USD". Repeatable.'
        ),
    ] = None,
    *,
    given: JobOptions,
) -> int:
    """Check vendors' proposals and compare them."""
    from valvewise.cli.review_run import run_review

    kinds = [kind.value for kind in queries_as or (QueryKind.HTML, QueryKind.XLSX)]
    return run_review(
        services, proposals or [], given, return_sheet, queries, kinds, unpriced=unpriced, rates=exchange_rate or ()
    )
