"""Results as files. Each kind imports its own libraries, so that JSON costs none of them."""

from typing import Literal

from valvewise.domain.results import PackageReview, Selections
from valvewise.reports.file_names import safe_file_name
from valvewise.reports.options import Kind, ReportOptions

__all__ = ["ReportOptions", "render", "safe_file_name", "vendor_queries"]


def render(document: Selections | PackageReview, kind: Kind, options: ReportOptions) -> bytes:
    """The file's content. InputError means that the user's logo or templates cannot be used."""
    if kind == "json":
        return document.to_json(options.locale.language)
    raise NotImplementedError(kind)


def vendor_queries(
    package: PackageReview, vendor: str, kind: Literal["html", "pdf", "xlsx"], options: ReportOptions
) -> bytes:
    """One vendor's technical queries, ready to send. They tell nothing of the other bids, nor of our own choice."""
    raise NotImplementedError(kind)
