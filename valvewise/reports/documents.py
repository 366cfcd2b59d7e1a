"""Results as files. Each kind imports its own libraries, so that JSON costs none of them."""

from dataclasses import replace
from typing import Literal

from valvewise.domain.explanations import Explanations
from valvewise.domain.results import Selections
from valvewise.domain.reviews import PackageReview
from valvewise.reports.render.blocks import Document
from valvewise.reports.render.options import Kind, ReportOptions
from valvewise.reports.wording.plain import PlainLocale


def for_people(options: ReportOptions) -> ReportOptions:
    return replace(options, locale=PlainLocale(*options.locale))


def render(document: Selections | PackageReview | Explanations, kind: Kind, options: ReportOptions) -> bytes:
    """The file's content. InputError means that the user's logo or templates cannot be used."""
    if options.unpriced and isinstance(document, PackageReview):
        from valvewise.reports.review.unpriced import unpriced

        document = unpriced(document)
    if kind == "json":
        return document.to_json(options.locale.language)
    options = for_people(options)
    if isinstance(document, PackageReview):
        return _review(document, kind, options)
    explanations = document.explanations if isinstance(document, Explanations) else ()
    results = document.services if isinstance(document, Selections) else tuple(each.result for each in explanations)
    if kind == "csv":
        from valvewise.reports.render.csv_tables import as_csv
        from valvewise.reports.selection.summary import HEADINGS, summary_of, values_of

        rows = (values_of(summary_of(each, options.locale), options.job) for each in results)
        return as_csv(HEADINGS.values(), rows, options.locale)
    if kind == "xlsx":
        from valvewise.reports.selection.data_sheets import selection_workbook

        return selection_workbook(results, options)
    if options.document == "data-sheets":
        from valvewise.reports.selection.data_sheets import selection_sheets

        return typeset(selection_sheets(results, options), kind, options, document)
    from valvewise.reports.selection.report import selection_report

    return typeset(selection_report(results, options, explanations), kind, options, document)


def vendor_queries(
    package: PackageReview, vendor: str, kind: Literal["html", "pdf", "xlsx"], options: ReportOptions
) -> bytes:
    """One vendor's technical queries, ready to send. They tell nothing of the other bids, nor of our own choice."""
    options = for_people(options)
    if kind == "xlsx":
        from valvewise.reports.review.workbooks import queries_workbook

        return queries_workbook(package, vendor, options)
    from valvewise.reports.review.queries import vendor_letter

    # Not even a user's own template can reach the package, or the names of the other bids' files.
    return typeset(vendor_letter(package, vendor, options.locale), kind, replace(options, inputs=()), None)


def _review(package: PackageReview, kind: Kind, options: ReportOptions) -> bytes:
    if kind == "csv":
        from valvewise.reports.render.csv_tables import as_csv
        from valvewise.reports.review.rows import bid_headings, bid_rows

        priced = not options.unpriced
        return as_csv(bid_headings(priced=priced), bid_rows(package, options.locale, priced=priced), options.locale)
    if kind == "xlsx":
        from valvewise.reports.review.workbooks import review_workbook

        return review_workbook(package, options)
    from valvewise.reports.review.report import review_report

    return typeset(review_report(package, options), kind, options, package)


def typeset(document: Document, kind: Kind, options: ReportOptions, data: object) -> bytes:
    if kind == "pdf":
        from valvewise.reports.render.pdf import as_pdf

        return as_pdf(document, options, data)
    from valvewise.reports.render.typesetting import as_html

    return as_html(document, options, data)
