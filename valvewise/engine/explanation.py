"""Why this valve, why not that one, and what each conclusion rests on."""

import re

import numpy as np

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.explanations import Alternative, Explanation, Support
from valvewise.domain.messages import msg
from valvewise.domain.process import Process
from valvewise.domain.quantities import read_size
from valvewise.domain.vocabulary import Style, Trim, squeezed
from valvewise.engine.assessment import assess
from valvewise.engine.candidates import candidates_of
from valvewise.engine.firmness import firmness
from valvewise.engine.inference.expert import describe_rules
from valvewise.engine.offers import Offer, find_listing, on_offer, unknown_id
from valvewise.engine.ranking import Ranked
from valvewise.engine.rejections import by_nearness, failures
from valvewise.engine.remedies import with_remedies
from valvewise.engine.run import Context, Run
from valvewise.engine.selection import Selection, select
from valvewise.kb.columns.grid import Job
from valvewise.kb.columns.valve_table import Listing


def explain(context: Context, process: Process, target: str | None, top: int) -> Explanation:
    selection = select(context, process, top)
    known = {info.id: info for info in describe_rules(context.expert.house)}
    supports = selection.run.supports
    return Explanation(
        tag=process.service.tag,
        result=with_remedies(context, selection),
        supports=tuple(
            Support(
                rule=id,
                statement=info.statement,
                source=info.source,
                rules=tuple(each for each in known if each in supports[id]),
                inputs=tuple(sorted(supports[id] - known.keys())),
            )
            for id, info in known.items()
            if id in supports
        ),
        alternative=_alternative(context, selection, target) if target else None,
        firmness=firmness(selection.run, process, selection.choices[0]) if selection.choices else None,
    )


def _rows_of_product(listings: list[Listing], target: str) -> tuple[int, ...]:
    """A maker, a model, or both."""
    wanted = squeezed(target)
    series = {
        each
        for each in {listing.series for listing in listings}
        if each.maker
        and wanted
        in {squeezed(name) for name in (each.maker, each.name, f"{each.maker} {each.name}", each.model or "")}
    }
    return tuple(row for row, listing in enumerate(listings) if listing.series in series) if series else ()


def _rows_meant(context: Context, target: str) -> tuple[int, ...]:
    """An id, a maker or a model, or any of a style, a trim and a size: `butterfly`, `6 in`, `4 in globe`."""
    listings = on_offer(context.catalogs, context.policy).listings
    if named := find_listing(context.catalogs, target):
        return (listings.index(named),)
    if rows := _rows_of_product(listings, target):
        return rows
    size, words = None, target
    if (
        found := re.search(r'(?i)(dn|nps)? *\d[\d ./½¼¾]*("|in\b|mm\b)?', target)
        if Style.meant_by(target) is None
        else None
    ):
        words = target.replace(found[0], " ")
        try:
            size = read_size(found[0])
        except FieldError:
            raise unknown_id(context.catalogs, target, "--candidate") from None
    style, trim = Style.meant_by(words), Trim.meant_by(words)
    if not (style or trim) and words.strip(" ,"):
        raise unknown_id(context.catalogs, target, "--candidate")
    rows = tuple(
        row
        for row, (entry, series, *_) in enumerate(listings)
        if size in (None, entry.size) and style in (None, series.style) and trim in (None, entry.trim or Trim.STANDARD)
    )
    if not rows:
        raise InputError.of(
            msg('The catalogs in use have no "{target}". Try another size or style.', target=target),
            field="--candidate",
        )
    return rows


def _unlisted(context: Context, target: str) -> Listing | None:
    """The valve that an id names, if it is one that its catalog no longer lists or that the policy does not rank."""
    named = find_listing(context.catalogs, target)
    return named if named and named not in on_offer(context.catalogs, context.policy).listings else None


def _alternative(context: Context, selection: Selection, target: str) -> Alternative:
    listed = {choice.candidate.id: choice.candidate for choice in selection.choices}
    candidate, count = listed.get(target), 1
    if candidate is None and (unlisted := _unlisted(context, target)):
        candidate = assess(context, Job.SELECT, selection.run.work.process, Offer(unlisted))
        candidate = candidate.model_copy(update={"rank": 0})
    if candidate is None:
        rows = _rows_meant(context, target)
        run, count = (
            Run(
                context, Job.SELECT, on_offer(context.catalogs, context.policy), selection.run.work.process, focus=rows
            ),
            len(rows),
        )
        if run.judgement is None:
            raise InputError.of(run.blockers[0].message, field="--candidate")
        among = np.flatnonzero(np.isin(run.grid.rows, rows))
        ranked = run.short_list(1, among)
        if not ranked:
            order = by_nearness(run, failures(run), found=False)
            ranked = [Ranked(int(order[np.isin(order, among)][0]), False)]
        candidate = candidates_of(run, ranked)[0]
        candidate = listed.get(candidate.id, candidate.model_copy(update={"rank": 0}))
    first = selection.choices[0].candidate if selection.choices else candidate
    terms = dict.fromkeys([*first.score_terms, *candidate.score_terms])
    gaps = {term: round(candidate.score_terms.get(term, 0.0) - first.score_terms.get(term, 0.0), 3) for term in terms}
    return Alternative(
        asked=target,
        matches=count,
        candidate=candidate,
        rejected=not candidate.acceptable,
        score_gaps={term: gap for term, gap in sorted(gaps.items(), key=lambda item: item[1]) if gap},
    )
