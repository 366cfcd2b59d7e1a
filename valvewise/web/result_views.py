"""One service's result as a part of a page: the choice, the short list, the comparison and "why not?"."""

import base64
import math
from collections.abc import Callable, Sequence
from typing import Any, cast

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import Candidate, ServiceResult
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Severity, Style
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview.files import service_file
from valvewise.jobs.working import Order, work_service
from valvewise.reports.render.blocks import Cell, Column, Paragraph, Row, Statement, Statements, Table, filled
from valvewise.reports.render.file_names import safe_file_name
from valvewise.reports.render.options import Job
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.selection.explanation_sections import why_not as why_not_section
from valvewise.reports.wording import reasons
from valvewise.reports.wording.labels import FIELDS, NONE, joined, origin, origin_note
from valvewise.reports.wording.own_units import own_units
from valvewise.web.orders import one_service
from valvewise.web.rendering import render

_COMPARED: tuple[tuple[Message, Callable[[Candidate], object]], ...] = (
    (msg("Origin"), origin),
    (FIELDS["valve.style"], lambda valve: valve.style),
    (FIELDS["valve.size"], lambda valve: Show.SIZE(valve.size_in)),
    (msg("Arrangement"), lambda valve: valve.arrangement),
    (msg("Trim"), lambda valve: valve.trim),
    (msg("Stages"), lambda valve: valve.stages),
    (FIELDS["valve.characteristic"], lambda valve: valve.characteristic),
    (FIELDS["valve.rated_cv"], lambda valve: Show.CV(valve.rated_cv)),
    (msg("Required Cv"), lambda valve: reasons.span([case.cv for case in valve.cases], Show.CV)),
    (msg("Travel"), lambda valve: reasons.span([case.travel_pct for case in valve.cases], Show.PERCENT, 0.01)),
    (msg("Noise"), lambda valve: reasons.span([case.noise_dba for case in valve.cases], Show.NOISE)),
    (msg("Outlet velocity"), lambda valve: reasons.span([case.velocity_m_s for case in valve.cases], Show.VELOCITY)),
    (FIELDS["valve.fl"], lambda valve: valve.fl),
    (msg("Pressure class"), lambda valve: valve.pressure_class),
    (msg("Body material"), lambda valve: valve.materials.body),
    (msg("Trim material"), lambda valve: valve.materials.trim),
    (msg("Special requirements"), lambda valve: valve.special_requirements or None),
    (FIELDS["valve.plug"], lambda valve: valve.plug),
    (msg("Seat"), lambda valve: valve.materials.seat),
    (FIELDS["shutoff.leakage_class"], lambda valve: valve.leakage_class),
    (msg("Actuator"), lambda valve: valve.actuator and valve.actuator.type),
    (msg("Relative cost"), lambda valve: valve.relative_cost),
    (msg("Open queries and cautions"), lambda valve: sum(f.severity is not Severity.NOTE for f in valve.findings)),
    (msg("Score"), lambda valve: round(valve.score, 1)),
)


def result_of(advisor: Advisor, service: Service, job: Job) -> ServiceResult:
    return cast(ServiceResult, work_service(advisor, Order(job), service).result)


def result_html(advisor: Advisor, service: Service, job: Job, locale: Locale) -> str:
    locale = own_units(locale, service)
    return render("result", locale, **result_context(result_of(advisor, service, job), job, locale))


def result_context(result: ServiceResult, job: Job, locale: Locale) -> dict[str, Any]:
    """Its first candidate is the one that is told of, which in a project need not rank first."""
    first, service = sections.first_choice(result), result.service
    assert service
    ranked = sorted(result.candidates, key=lambda valve: valve.rank or math.inf)
    styles = [Style.GLOBE, Style.BUTTERFLY, Style.BALL, Style.ECCENTRIC_PLUG]
    return dict(  # noqa: C408
        result=result,
        job=job,
        file=service_file(service).decode(),
        file_name=f"{safe_file_name(service.tag)}.yaml",
        answer=sections.answer(result, job),
        summary=filled(sections.why(result), sections.remedies(result), sections.still_open(result)),
        valves=[_listed(result, valve, ranked[0], locale) for valve in ranked],
        duty=None if first else sections.cases(result, locale),
        comparison=_comparison(ranked, locale) if len(ranked) > 1 else None,
        suggestions=[*styles, Show.SIZE(service.pipe.inlet)],
        rejections=sections.rejections(result, most=5),
        reasoning=sections.reasoning(result, job),
        data=filled(sections.assumptions(result), sections.process_data(result, locale)),
    )


def _alone(result: ServiceResult, valve: Candidate) -> ServiceResult:
    """The result as it would be told if this valve were the choice."""
    return result.model_copy(update={"candidates": (valve,)})


def _gaps(valve: Candidate, first: Candidate) -> dict[str, float]:
    terms = {*valve.score_terms, *first.score_terms}
    return {term: valve.score_terms.get(term, 0) - first.score_terms.get(term, 0) for term in terms}


def _listed(result: ServiceResult, valve: Candidate, first: Candidate, locale: Locale) -> dict[str, Any]:
    alone = _alone(result, valve)
    open_points = [Statement.of(finding) for finding in reasons.open_points(result, valve)]
    return {
        "valve": valve,
        "origin": origin(valve),
        "lost": None if valve is first else sections.points_lost(_gaps(valve, first)),
        "notes": []
        if valve is result.candidates[0]
        else [Paragraph(joined(". ", valve.description, origin_note(valve))), Statements(open_points)],
        "cases": filled(sections.cases(alone, locale), sections.parts(valve, locale)),
        "specification": sections.specification(alone),
    }


def _comparison(valves: Sequence[Candidate], locale: Locale) -> Table:
    """What differs from the first choice is marked."""
    rows = []
    for label, of in _COMPARED:
        texts = [NONE if (value := of(valve)) is None else locale.text(value) for valve in valves]
        cells = [Cell(text, "quiet" if place and text == texts[0] else "plain") for place, text in enumerate(texts)]
        rows.append(Row([Cell(label), *cells]))
    return Table([Column(""), *(Column(f"#{valve.rank}" if valve.rank else NONE) for valve in valves)], rows)


def result_of_file(advisor: Advisor, file: str, job: Job, locale: Locale) -> dict[str, str]:
    return {"html": result_html(advisor, one_service(file), job, locale)}


def charts(advisor: Advisor, file: str, job: Job, rank: int, locale: Locale) -> dict[str, str]:
    return charts_of(result_of(advisor, one_service(file), job), rank, locale)


def charts_of(result: ServiceResult, rank: int, locale: Locale) -> dict[str, str]:
    from valvewise.reports.selection.charts import charts_for

    locale = own_units(locale, result.service)
    drawn = [chart for valve in result.candidates if valve.rank == rank for chart in charts_for(result, valve, locale)]
    pictures = [(chart.title, base64.b64encode(chart.svg.encode()).decode()) for chart in drawn]
    return {"html": render("charts", locale, pictures=pictures)}


def why_not(advisor: Advisor, file: str, asked: str, locale: Locale) -> dict[str, str]:
    return why_not_for(advisor, one_service(file), asked, locale)


def why_not_for(advisor: Advisor, service: Service, asked: str, locale: Locale) -> dict[str, str]:
    try:
        explanation = advisor.explain(service, asked)
    except InputError as error:
        raise InputError(problem._replace(field="candidate") for problem in error.problems) from None
    locale = own_units(locale, service)
    section = why_not_section(explanation, locale)
    return {"html": render("blocks", locale, blocks=section.blocks if section else ())}
