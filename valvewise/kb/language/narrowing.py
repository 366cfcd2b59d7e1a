"""Requirements on catalog columns narrow the catalog before it is sized."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.columns.grid import COLUMNS, Grid
from valvewise.kb.language.conditions import hits
from valvewise.kb.language.records import Check
from valvewise.sizing.arrays import Array

# At least this many entries are sized, rejected or not, so that there are near misses to show.
_FEWEST, _OF_EACH_TOPIC = 40, 4
TOPICS = tuple(Topic)
PASSED = len(TOPICS)
_EARLINESS = np.arange(PASSED, -1, -1, dtype=np.uint8)[:, None]


class Narrowed(NamedTuple):
    """`grid` holds the rows to size. `first_fault` is, for every row of the table, an index of TOPICS, or PASSED."""

    grid: Grid
    first_fault: Array


def needs_sizing(check: Check) -> bool:
    return any(name in COLUMNS and COLUMNS[name].sized for name in check.when.columns)


def faults(checks: Iterable[Check], grid: Grid) -> Array:
    """For each topic and row, whether a deviation holds."""
    failed = np.zeros((PASSED + 1, len(grid)), dtype=bool)
    for check in checks:
        if check.severity is Severity.DEVIATION:
            failed[TOPICS.index(check.rule.topic)] |= hits(check.when, grid, len(grid)).rows
    return failed


def first_of(failed: Array) -> Array:
    """For each row, its first topic that fails, or PASSED."""
    return PASSED - (failed.view(np.uint8) * _EARLINESS).max(axis=0, initial=0)


def narrow(whole: Grid, checks: Iterable[Check], preliminary_cv: float, focus: tuple[int, ...]) -> Narrowed:
    failed = faults((check for check in checks if not needs_sizing(check)), whole)
    first = first_of(failed)
    keep = first == PASSED
    if np.count_nonzero(keep) < _FEWEST:
        misfit = np.abs(np.log(whole["rated_cv"][:, 0] / (1.4 * preliminary_cv)))
        nearest = np.lexsort((np.round(misfit, 6), failed.sum(axis=0)))
        keep[nearest[:_FEWEST]] = True
        for on_topic in failed[:, nearest]:
            keep[nearest[on_topic][:_OF_EACH_TOPIC]] = True
    keep[list(focus)] = True
    return Narrowed(whole.part(np.flatnonzero(keep)), first)
