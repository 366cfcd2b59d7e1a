"""A selection: single valves first, then the arrangements that the rules ask for, in one ranking."""

from collections.abc import Iterator
from typing import NamedTuple

from valvewise.domain.process import Process
from valvewise.domain.results import Candidate, ServiceResult
from valvewise.domain.vocabulary import Arrangement, Status
from valvewise.engine.arrangements import Choice, arranged
from valvewise.engine.candidates import candidates_of
from valvewise.engine.conclusions import conclusions_of
from valvewise.engine.offers import Offer, on_offer
from valvewise.engine.ranking import Ranked
from valvewise.engine.rejections import binding_topics, rejected_of
from valvewise.engine.rivals import rivals_of
from valvewise.engine.run import Context, Run
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.kb.tables import costs


class Selection(NamedTuple):
    result: ServiceResult
    choices: list[Choice]
    run: Run


def select(context: Context, process: Process, top: int, *, near_misses: bool = True) -> Selection:
    table = on_offer(context.catalogs, context.policy)
    run = Run(context, Job.SELECT, table, process)
    ranked = run.short_list(top)
    choices = _singles(run, ranked)
    rejected = rejected_of(run, found=bool(ranked))
    first = ranked[0].place if ranked else None
    run.conclude(*list(_outcome(run, first)))
    run.conclude(*list(rivals_of(run, first)))
    tried = {fact[0] for fact in context.expert.all(facts.Try)}
    if near_misses and context.expert.all(facts.TryNearMiss):
        again = Run(context, Job.SELECT, table, process, extra=(facts.NearMiss(),))
        choices = _singles(again, again.short_list(max(top - 1, 1)))
    one_serves = bool(choices)
    for arrangement in Arrangement:
        if arrangement in tried:
            choices += arranged(context, table, run, arrangement, 1 if one_serves else top)
    choices.sort(key=lambda choice: (one_serves and choice.offer.second is not None, -choice.candidate.score))
    choices = [Choice(_at_rank(valve, rank), offer) for rank, (valve, offer) in enumerate(choices[:top], 1)]

    shared = conclusions_of(run)
    if choices:
        shared["assumptions"] += choices[0].candidate.assumptions
    result = ServiceResult(
        status=Status.SELECTED if choices else Status.NO_CANDIDATE,
        candidates=tuple(choice.candidate for choice in choices),
        considered=len(table),
        rejected=rejected,
        **shared,
    )
    return Selection(result, choices, run)


def _singles(run: Run, ranked: list[Ranked]) -> list[Choice]:
    valves = candidates_of(run, ranked)
    return [Choice(valve, Offer(run.listing(each.place))) for valve, each in zip(valves, ranked, strict=True)]


def _at_rank(candidate: Candidate, rank: int) -> Candidate:
    return candidate if candidate.rank == rank else candidate.model_copy(update={"rank": rank})


def _outcome(run: Run, first: int | None) -> Iterator[Known]:
    """What the rules need to know of the ranking in order to go on."""
    if run.judgement is None:
        return
    grid = run.grid
    cost = 0.0 if first is None else float(costs.trim_cost(grid.value("drilled", first), grid.value("stages", first)))
    yield facts.Outcome(found=first is not None, trim_cost=cost)
    yield from map(facts.Binding, binding_topics(run))
    if first is not None:
        fields = {name: grid.value(name, first) for name in ("plug", "trim", "cost")}
        yield facts.Leader(load=run.finish(first).value(facts.Load, "seated"), **fields)
