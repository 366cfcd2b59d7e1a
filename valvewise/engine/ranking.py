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


def short_list(
    contenders: Iterable[Contender],
    finish: Callable[[int], float | None],
    top: int,
    repeat: float,
    *,
    prune: bool = True,
) -> list[Ranked]:
    """`finish` gives a contender's further penalty, or None to reject it."""
    queue = [(each.bound, each.place, False, False, each) for each in contenders]
    if not prune:
        further = [finish(each.place) for *_, each in queue]
        queue = [
            (round(bound + more, 3), place, True, False, each)
            for (bound, place, _, _, each), more in zip(queue, further, strict=True)
            if more is not None
        ]
    heapq.heapify(queue)
    listed: list[Ranked] = []
    seen: set[Hashable] = set()
    while queue and len(listed) < top:
        penalty, place, finished, repeats, each = heapq.heappop(queue)
        if each.variant in seen:
            continue
        if each.family in seen and not repeats:
            heapq.heappush(queue, (round(penalty + repeat, 3), place, finished, True, each))
        elif finished:
            listed.append(Ranked(place, repeats))
            seen |= {each.family, each.variant}
        elif (more := finish(place)) is not None:
            heapq.heappush(queue, (round(penalty + more, 3), place, True, repeats, each))
    return listed
