"""The files that a page offers for download."""

import pickle
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from valvewise.domain.errors import InputError, Problem, not_one_of
from valvewise.domain.messages import msg
from valvewise.domain.quantities import Text
from valvewise.domain.reviews import PackageReview
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor
from valvewise.intake.files.sources import Upload
from valvewise.jobs.reading import Item
from valvewise.reports.render.file_names import file_word, safe_file_name
from valvewise.reports.render.options import Kind, Paperwork, ReportOptions
from valvewise.reports.review.bid_points import vendors_of
from valvewise.web.orders import Batch, document_of

_Caption = Annotated[Text, Field(max_length=200)] | None


class Wanted(BaseModel):
    """With a `vendor`, the file is that vendor's queries. A return sheet is for vendors to fill in.

    With a `candidate`, the one service's report is of that valve, as the engineer's choice.
    """

    kind: Kind | Literal["return-sheet"] = "pdf"
    vendor: str | None = None
    candidate: _Caption = None
    reason: Annotated[Text, Field(max_length=2000)] | None = None
    project: _Caption = None
    client: _Caption = None
    revision: _Caption = None
    prepared_by: _Caption = None
    checked_by: _Caption = None
    approved_by: _Caption = None
    document_number: _Caption = None
    detail: Literal["full", "brief", ""] | None = None
    document: Paperwork = "justification"
    unpriced: bool = False
    paper: Literal["a4", "letter"] = "a4"


def prepared(batch: Batch, wanted: Wanted) -> Batch:
    """A full report also says how firm each choice is."""
    full = wanted.kind in ("html", "pdf") and not wanted.candidate and wanted.document == "justification"
    full = full and ReportOptions(detail=wanted.detail).in_full(len(batch.items))
    return batch._replace(order=batch.order._replace(with_firmness=full))


def filled_form(
    advisor: Advisor, batch: Batch, results: Sequence[bytes], wanted: Wanted, form: Upload
) -> tuple[str, bytes, list[Problem]]:
    """The file's name and its content, and warnings of what found no place in the company's form."""
    from valvewise.jobs.company_forms import CompanyForm

    document, _ = document_of(batch, results)
    if isinstance(document, PackageReview):
        raise InputError.of(msg("A form is filled into a workbook of data sheets. Add -o FILE.xlsx."), field="form")
    name = f"{_stem(batch)}-{file_word('data-sheets', batch.order.locale)}.xlsx"
    return name, *CompanyForm(form).filled(document.services, _options(batch, wanted))


def _stem(batch: Batch) -> str:
    return safe_file_name(PurePath(batch.inputs[0].name).stem)


def _options(batch: Batch, wanted: Wanted) -> ReportOptions:
    given = wanted.model_dump(exclude={"kind", "vendor", "candidate", "reason"})
    return ReportOptions(
        batch.order.locale, "size" if batch.order.job == "size" else "select", inputs=batch.inputs, **given
    )


def report_file(advisor: Advisor, batch: Batch, results: Sequence[bytes], wanted: Wanted) -> tuple[str, bytes]:
    """The file's name and its content."""
    from valvewise.jobs.return_sheets import return_sheet_of
    from valvewise.reports import documents

    order, kind, stem = batch.order, wanted.kind, _stem(batch)
    if kind == "return-sheet":
        items: list[Item] = [pickle.loads(item) for item in batch.items]
        services = [item.service for item in items if isinstance(item.service, Service)]
        if not services:
            raise InputError.of(msg("The input must be corrected first"), field="services")
        return f"{stem}-{file_word(kind, order.locale)}.xlsx", return_sheet_of(advisor, services, order.locale)
    document, firmness = document_of(batch, results)
    options = replace(_options(batch, wanted), firmness=firmness)
    if not isinstance(document, PackageReview):
        word = "report" if wanted.document == "justification" else wanted.document
        name = f"{stem}-{file_word(word, order.locale)}.{kind}"
        if wanted.candidate and order.job == "select" and len(document.services) == 1:
            from valvewise.jobs.project_documents import of_candidate

            if service := document.services[0].service:
                return name, of_candidate(advisor, service, wanted.candidate, wanted.reason, kind, options)
        return name, documents.render(document, kind, options)
    if wanted.vendor is None:
        return f"{stem}-{file_word('review', order.locale)}.{kind}", documents.render(document, kind, options)
    vendors = tuple(vendors_of(document))
    for field, value, choices in (("vendor", wanted.vendor, vendors), ("kind", kind, ("html", "pdf", "xlsx"))):
        if value not in choices:
            raise InputError.of(not_one_of(value, map(str, choices)), field=field)
    content = documents.vendor_queries(document, wanted.vendor, kind, options)  # type: ignore[arg-type]
    return f"{safe_file_name(wanted.vendor)}-{file_word('queries', order.locale)}.{kind}", content
