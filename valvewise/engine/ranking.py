"""The short list: best first, finishing no more candidates than it takes to be certain of it."""

import heapq
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple


class Contender(NamedTuple):
    """`bound` is its penalty so far, which finishing can only raise. Ties break by `place`, which follows the id.

    Of one `variant` (differing only in port) the best alone is listed. A second of one `family` pays for repeating.
    """

    bound: float
    place: int
    family: Hashable
    variant: Hashable


class Ranked(NamedTuple):
    place: int
    repeats: bool
    penalty: float = 0.0


def short_list(
    contenders: Iterable[Contender],
    finish: Callable[[int], float | None],
    top: int,
    repeat: float,
    *,
    prune: bool = True,
) -> list[Ranked]:
    """`contenders` come best first, and are drawn as needed. `finish` gives one's further penalty, or None to reject it."""
    queue: list[tuple[float, int, bool, bool, Contender]] = []
    waiting = iter(contenders)
    for each in () if prune else waiting:
        if (more := finish(each.place)) is not None:
            heapq.heappush(queue, (round(each.bound + more, 3), each.place, True, False, each))
    listed: list[Ranked] = []
    seen: set[Hashable] = set()
    drawn = None  # once it has left the queue, the next contender joins
    while len(listed) < top:
        if drawn is None and (drawn := next(waiting, None)):
            heapq.heappush(queue, (drawn.bound, drawn.place, False, False, drawn))
        if not queue:
            break
        penalty, place, finished, repeats, each = heapq.heappop(queue)
        drawn = None if each is drawn else drawn
        if each.variant in seen:
            continue
        if each.family in seen and not repeats:
            heapq.heappush(queue, (round(penalty + repeat, 3), place, finished, True, each))
        elif finished:
            listed.append(Ranked(place, repeats, penalty))
            seen |= {each.family, each.variant}
        elif (more := finish(place)) is not None:
            heapq.heappush(queue, (round(penalty + more, 3), place, True, repeats, each))
    return listed
