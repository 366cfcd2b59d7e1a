"""A list's rows, and the review of a package."""

import pickle
from collections.abc import Sequence

from valvewise.domain.messages import Show, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.reviews import PackageReview
from valvewise.domain.vocabulary import Severity
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview.files import service_file
from valvewise.reports.review.bid_points import vendors_of
from valvewise.reports.review.report import review_chapters
from valvewise.reports.review.tabulation import VERDICT_TONES
from valvewise.reports.selection.summary import summary_of
from valvewise.reports.wording import reasons
from valvewise.reports.wording.own_units import own_units, shared_units
from valvewise.web.orders import Batch, Commission, document_of, worked
from valvewise.web.rendering import VENDORS_ACROSS, render


def row_of(advisor: Advisor, order: Commission, item: bytes) -> str:
    result = worked(advisor, order, pickle.loads(item)).result
    assert isinstance(result, ServiceResult)
    locale = own_units(order.locale, result.service)
    summary = summary_of(result, locale)
    findings = result.candidates[0].findings if result.candidates else ()
    status, tone = result.status.label, "bad"
    if result.acceptable and any(finding.severity is Severity.QUERY for finding in findings):
        status, tone = msg("open queries"), "doubt"
    elif result.acceptable:
        status, tone = msg("passes") if order.job == "size" else status, "good"
    elif result.candidates:
        status = msg("fails")
    return render(
        "list_row",
        locale,
        summary=summary,
        status=status,
        tone=tone,
        file=service_file(result.service).decode() if result.service else None,
        travel=summary.most_travel and reasons.span([summary.least_travel, summary.most_travel], Show.PERCENT),
        noise=summary.noise and Show.NOISE(summary.noise),
    )


def reviews_of(advisor: Advisor, batch: Batch, results: Sequence[bytes]) -> dict[str, object]:
    """All at once, since deviations and queries are numbered through the package, as in the reports."""
    package, locale = document_of(batch, results)[0], batch.order.locale
    assert isinstance(package, PackageReview)
    locale = shared_units(locale, (review.service for review in package.reviews))
    chapters = review_chapters(package, locale, VENDORS_ACROSS)
    overview, own = chapters[: -len(package.reviews)], chapters[-len(package.reviews) :]
    reviews = list(zip(package.reviews, own, strict=True))
    html = render("reviews", locale, overview=overview, reviews=reviews, tones=VERDICT_TONES)
    return {"html": html, "vendors": vendors_of(package)}
