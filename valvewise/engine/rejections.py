"""Why not the others: how many fail on each topic, and the nearest misses."""

import numpy as np

from valvewise.domain.results import Miss, Rejected
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.engine.candidates import findings_of
from valvewise.engine.names import name_of
from valvewise.engine.run import Run
from valvewise.kb.language.narrowing import PASSED, TOPICS
from valvewise.sizing.arrays import Array

# A catalog this small has all its rejections listed.
_FEW = 12


def failures(run: Run) -> Array:
    """By topic and place: the masks' failures, and those of the candidates that were finished."""
    failed = run.judged.failed.copy()
    for place, finished in run.finished.items():
        for note in finished.notes if finished.rejected else ():
            failed[TOPICS.index(note.rule.topic), place] |= note.severity is Severity.DEVIATION
    return failed


def by_nearness(run: Run, failed: Array, *, found: bool) -> Array:
    """Places, the nearest to passing first. Beside a choice, the telling miss is the one that would have beaten it."""
    count, penalty = failed.sum(axis=0), run.judged.penalty
    return np.lexsort((penalty, count) if found else (penalty, run.judged.shortfall(), count))


def rejected_of(run: Run, *, found: bool) -> Rejected:
    total = len(run.work.table)
    blocked_on = min((note.rule for note in run.blockers), key=lambda rule: rule.order).topic if run.blockers else None
    if run.judgement is None:
        return Rejected(by_topic={blocked_on.value: total} if blocked_on and total else {})
    failed, first, rows = failures(run), run.judged.first_fault.copy(), run.grid.rows
    late = failed.any(axis=0) & (first[rows] == PASSED)
    first[rows[late]] = failed[:, late].argmax(axis=0)
    counts = np.bincount(first, minlength=PASSED + 1).tolist()
    by_topic = {topic.value: count for topic, count in zip(TOPICS, counts, strict=False) if count}

    if blocked_on:
        run.judged.settle(np.arange(len(rows)))
    order = by_nearness(run, failed, found=found)
    order = order if blocked_on else order[failed.any(axis=0)[order]]
    if len(order) > _FEW:
        catalogs = run.grid["catalog"].codes[order, 0]
        firsts = {
            0,
            *(int(row.argmax()) for row in failed[:, order] if row.any()),
            *np.unique(catalogs, return_index=True)[1].tolist(),
        }
        order = order[sorted(firsts)]
    return Rejected(
        by_topic={blocked_on.value: total} if blocked_on else by_topic,
        nearest=tuple(_miss(run, place) for place in order.tolist()),
    )


def _miss(run: Run, place: int) -> Miss:
    late = run.finished[place].notes if place in run.finished else []
    notes = [
        *run.judged.notes(place, only=Severity.DEVIATION),
        *(note for note in late if note.severity is Severity.DEVIATION),
    ]
    entry, _, catalog, *_ = run.listing(place)
    return Miss(
        id=entry.id, findings=findings_of([*notes, *run.blockers]), name=name_of(run.grid, place), catalog=catalog.name
    )


def binding_topics(run: Run) -> list[Topic]:
    return [topic for topic, row in zip(TOPICS, failures(run), strict=False) if row.any()] if run.judgement else []
