"""One tag of a project: its result, the decision, its open points and its bids."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from valvewise.domain.messages import Locale
from valvewise.domain.projects import Dossier, Inputs
from valvewise.domain.quantities import read_text, usual_case_name
from valvewise.engine.advisor import Advisor
from valvewise.jobs.project_desk import Desk
from valvewise.projects.fields import value_at, written
from valvewise.reports.project import listings, sections
from valvewise.reports.project.reports import added_sections, superseded
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result, settled_review
from valvewise.reports.render.blocks import TONES, Section, Statements, filled, listed
from valvewise.reports.review.bid_points import points_of
from valvewise.reports.review.tabulation import tabulation, verdict_cell
from valvewise.reports.selection.service_sections import invalid
from valvewise.reports.wording.own_units import own_units
from valvewise.reports.wording.quantities import money
from valvewise.web import project_fields, result_views
from valvewise.web.project_views import shared_queries
from valvewise.web.project_visits import Visit
from valvewise.web.rendering import VENDORS_ACROSS, render

_EVENTS_SHOWN = 50


def tag_page(advisor: Advisor, visit: Visit, query: Mapping[str, str]) -> str:
    desk = visit.desk(advisor, query.get("name", ""))
    revision, tags = desk.open_revision(query.get("revision") or None), [query.get("tag", "")]
    # The version is read first: if the tag changes in between, a form on this page is refused, and never trusted.
    [row], [dossier] = desk.rows(revision, tags), desk.dossiers(revision, tags)
    rows = desk.rows(revision)
    order = [each.tag for each in rows]
    asked = any(point.vendor and point.is_open for point in dossier.outcome.points) and not revision
    quotes = (quote for each in rows if asked and each.key != row.key for quote in desk.overview(each).quotes)
    place = order.index(row.tag) if row.tag in order else 0
    result, outcome = settled_result(dossier.outcome), dossier.outcome
    folder = Folder([dossier], revision, desk.before(revision))
    locale = own_units(desk.locale, outcome.selection.service)
    return render(
        "project_tag",
        locale,
        chosen_units=desk.locale.units,
        head=desk.head,
        revision=revision,
        row=row,
        inputs=dossier.inputs,
        outcome=outcome,
        stale=0 if revision else len(desk.stale([row])),
        previous=order[place - 1] if place else None,
        following=next(iter(order[place + 1 :]), None),
        told=_without_points(added_sections(dossier.model_copy(update={"earlier": None}), folder)),
        elsewhere=Counter((quote.vendor, id) for quote in quotes for id in quote.open),
        shared=shared_queries(desk) if not revision and desk.overview(row).queries else {},
        history=listings.history_table(desk.store.history(desk.head, desk.locale.language, row.tag, _EVENTS_SHOWN)),
        fields=project_fields,
        standing_of=listings.point_standing,
        tones=TONES,
        money=money,
        **_bids(dossier),
        **(_unworked(dossier, locale) if result.errors else _worked(dossier, locale)),
        **visit.context,
    )


def _without_points(told: list[Section]) -> list[Section]:
    """The page lists each point once, with its forms."""
    kept = (
        listed(each.key, each.title, (item for item in block.items if not item.rule))
        for each in told
        for block in each.blocks
        if isinstance(block, Statements)
    )
    return filled(*kept)


def _unworked(dossier: Dossier, locale: Locale) -> dict[str, Any]:
    return {"result": None, "answer": invalid(dossier.outcome.selection, locale), "summary": []}


def _worked(dossier: Dossier, locale: Locale) -> dict[str, Any]:
    result, outcome = settled_result(dossier.outcome), dossier.outcome
    context = result_views.result_context(outcome.selection if outcome.lost else result, "select", locale)
    summary = filled(*(each for each in context["summary"] if each.key not in ("open", *superseded(dossier))))
    chosen = outcome.chosen.rank if outcome.chosen else None
    return context | {"answer": sections.answer(dossier) or context["answer"], "summary": summary, "chosen": chosen}


def _bids(dossier: Dossier) -> dict[str, Any]:
    review, process = settled_review(dossier.outcome), dossier.outcome.selection.process
    cases = [case.name for case in process.cases] if process else []
    return {
        "bids": [(bid, verdict_cell(bid), _typed(dossier.inputs, bid.vendor, cases)) for bid in review.proposals],
        "tables": list(tabulation(review, points_of([review]), VENDORS_ACROSS)),
        "case_names": cases,
    }


def _typed(inputs: Inputs, vendor: str, cases: list[str]) -> dict[str, str | None]:
    """The vendor's present offer, as its boxes hold it."""
    bid = inputs.bid_of(vendor)
    data = bid.offers[-1].proposal if bid else {}
    claims = {usual_case_name(each["case"]): each for each in data.get("claims", ())}
    return {field.name: written(value_at(data, field.name)) for field in project_fields.BID} | {
        f"claims.{case}.{key}": written(claims.get(usual_case_name(case), {}).get(key))
        for case in cases
        for key, _ in project_fields.CLAIMS
    }


def charts(desk: Desk, tag: str, label: str | None, rank: int) -> dict[str, str]:
    outcome = desk.outcome(desk.rows(desk.open_revision(label), [tag], ["outcome"])[0])
    return result_views.charts_of(outcome.selection if outcome.lost else settled_result(outcome), rank, desk.locale)


def why_not(desk: Desk, tag: str, asked: str) -> dict[str, str]:
    service = desk.service(desk.inputs(desk.row(tag)))
    return result_views.why_not_for(desk.basis.advisor(), service, read_text(asked)[:200] or "?", desk.locale)
