"""The valves that the rules want to set beside the first choice."""

from collections.abc import Iterator

import numpy as np

from valvewise.engine.names import name_of
from valvewise.engine.run import Run
from valvewise.kb.language import facts
from valvewise.kb.language.conditions import hits
from valvewise.kb.language.narrowing import TOPICS


def rivals_of(run: Run, first: int | None) -> Iterator[facts.Rival]:
    """For each `Sought`, the best valve that answers to it."""
    for sought in run.context.expert.all(facts.Sought) if not run.blockers else ():
        grid, failed, penalty = run.grid, run.judged.failed, run.judged.penalty
        allowed = np.arange(len(failed)) == (TOPICS.index(sought["failing"]) if "failing" in sought else -1)
        places = np.flatnonzero(
            (failed == allowed[:, None]).all(axis=0) & hits(sought["among"], grid, len(penalty)).rows
        )
        if "least" in sought and len(places):
            figures = np.ceil(grid[sought["least"]][places, 0])
            places = places[~(np.nan_to_num(figures, nan=np.inf) > np.fmin.reduce(figures))]
        if sought.get("ahead"):
            places = places[penalty[places] < (-np.inf if first is None else penalty[first])]
        if not len(places):
            continue
        points, place = next(run.judged.in_order(places))
        if sought.get("ahead") and points >= penalty[first]:
            continue
        finished = None if "failing" in sought else run.finish(place)
        yield facts.Rival(
            sought[0],
            name=name_of(grid, place),
            least=grid.value(sought["least"], place) if "least" in sought else None,
            load=finished and finished.value(facts.Load, "seated"),
            actuator=finished and finished.value(facts.Drive, "actuator"),
        )
