"""Searching for the arrangements that the rules ask to try."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from valvewise.domain.line.piping import Piping
from valvewise.domain.process import Process
from valvewise.domain.results import Candidate
from valvewise.domain.vocabulary import Arrangement
from valvewise.engine.assessment import assess, branch_piping, in_series, with_duties, with_restriction
from valvewise.engine.candidates import candidates_of
from valvewise.engine.offers import Offer
from valvewise.engine.restrictions import HALF_POWER_DB, design_plate, restrict
from valvewise.engine.run import Context, Run
from valvewise.kb.columns.grid import Companions, Job
from valvewise.kb.columns.valve_table import Listing, ValveTable
from valvewise.kb.language import facts

_BRANCH_SIZES = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0)
# How many valves are proposed for each place in a pair. Every pair is then assessed as a whole.
_PROPOSED = 4
# The small valve is proposed for this much more than the least Cv at which it may hand over.
_HAND_OVER_MARGIN = 1.02
_ROUNDING = 0.05  # points; a score's terms are rounded one by one


class Choice(NamedTuple):
    candidate: Candidate
    offer: Offer


def arranged(context: Context, table: ValveTable, base: Run, arrangement: Arrangement, top: int) -> list[Choice]:
    """The best ways to serve with one kind of arrangement: at most one for each family of main valve."""
    process = base.work.process
    if arrangement is Arrangement.SERIES:
        found = _series(context, table, process, base.value(facts.NoiseLimit))
    elif arrangement is Arrangement.PARALLEL:
        found = _parallel(context, table, process, base.value(facts.Preliminary, "cvs"))
    else:
        found = _restricted(context, table, process, arrangement, top)
    best: dict[object, Choice] = {}
    for choice in sorted(found, key=lambda each: (-each.candidate.score, each.candidate.id)):
        valve = choice.candidate
        best.setdefault((valve.catalog, valve.style, valve.size_in, valve.trim), choice)
    return list(best.values())[:top]


def _restricted(
    context: Context, table: ValveTable, process: Process, arrangement: Arrangement, top: int
) -> Iterator[Choice]:
    tried = []
    for share in context.policy.plate_drop_shares:
        plate = design_plate(process, share, context.policy)
        restricted = restrict(process, plate, context.policy, silencer=arrangement is Arrangement.WITH_SILENCER)
        run = Run(
            context,
            Job.SELECT,
            table,
            restricted.process,
            process,
            extra=restricted.facts,
            companions=restricted.companions,
        )
        tried.append((run, [each for each in run.short_list(top) if not each.repeats], restricted, plate))
    # Where only the best is wanted, one that is plainly behind is not written out.
    least = min((each.penalty for _, ranked, *_ in tried for each in ranked), default=0.0)
    for run, ranked, restricted, plate in tried:
        ranked = [each for each in ranked if top > 1 or each.penalty < least + _ROUNDING]
        for each, valve in zip(ranked, candidates_of(run, ranked), strict=True):
            yield Choice(
                with_restriction(valve, run, each.place, restricted, plate),
                Offer(run.listing(each.place), arrangement, plate),
            )


def _proposed(
    context: Context,
    table: ValveTable,
    part: Process,
    whole: Process,
    other_noise: float | None = None,
    least_cv: float | None = None,
) -> list[Listing]:
    companions = Companions((other_noise,) * len(part.duties)) if other_noise else None
    run = Run(context, Job.SELECT, table, part, whole, extra=(facts.Branch(least_cv=least_cv),), companions=companions)
    return [run.listing(each.place) for each in run.short_list(_PROPOSED)]


def _first_that_passes(context: Context, process: Process, offers: Iterator[Offer]) -> Iterator[Choice]:
    for offer in offers:
        if (candidate := assess(context, Job.SELECT, process, offer)).acceptable:
            yield Choice(candidate, offer)
            return


def _series(context: Context, table: ValveTable, process: Process, noise_limit: float) -> Iterator[Choice]:
    upstream, downstream = in_series(process, context.policy)
    half = noise_limit - HALF_POWER_DB
    seconds = _proposed(context, table, downstream, process, half)
    for first in _proposed(context, table, upstream, process, half) if seconds else ():
        yield from _first_that_passes(
            context, process, (Offer(first, Arrangement.SERIES, second=second) for second in seconds)
        )


def _branches(piping: Piping, flow_share: float) -> list[Piping]:
    """Small lines that carry their share of the flow no faster than the main one."""
    line = max(piping.inlet, piping.outlet)
    sizes = [size for size in _BRANCH_SIZES if line * flow_share**0.5 <= size <= line]
    return [branch_piping(piping, size) for size in sizes[:2] or [piping.inlet]]


def _parallel(
    context: Context, table: ValveTable, process: Process, preliminary: tuple[float, ...]
) -> Iterator[Choice]:
    """The cases are parted where their Cv lie farthest apart, then at the next gap, until a pair serves."""
    by_cv = sorted(zip(preliminary, process.duties, strict=True), key=lambda pair: (pair[0], pair[1].name))
    largest_cv, largest = by_cv[-1]
    for cut in sorted(range(1, len(by_cv)), key=lambda cut: by_cv[cut - 1][0] / by_cv[cut][0])[:3]:
        low, high = [duty for _, duty in by_cv[:cut]], [duty for _, duty in by_cv[cut:]]
        found: list[Choice] = []
        for large in _proposed(context, table, with_duties(process, high), process):
            least = large.least_cv
            hand_over = max(least * _HAND_OVER_MARGIN, by_cv[cut - 1][0]) / largest_cv
            part = with_duties(process, [*low, replace(largest, mass_flow=largest.mass_flow * hand_over)])
            offers = (
                Offer(large, Arrangement.PARALLEL, second=small)
                for piping in _branches(process.piping, part.duties[-1].mass_flow / process.duties[-1].mass_flow)
                for small in _proposed(context, table, replace(part, piping=piping), process, least_cv=least)
            )
            found += _first_that_passes(context, process, offers)
        if found:
            yield from found
            return
