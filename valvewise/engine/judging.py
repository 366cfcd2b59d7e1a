"""The rules' requirements and preferences, applied as masks to every sized entry at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from valvewise.domain.messages import Figure, Message, placeholders
from valvewise.domain.vocabulary import Severity
from valvewise.kb.columns.grid import COLUMNS, Grid, Job
from valvewise.kb.language.conditions import Hits, hits
from valvewise.kb.language.narrowing import PASSED, TOPICS, Narrowed, first_of
from valvewise.kb.language.records import Check, Note, Preference
from valvewise.kb.language.rulebook import Workings
from valvewise.kb.tables.valve_fields import FIELD_WORDS, only_an_indication
from valvewise.sizing.arrays import Array

# In `size`, typical factors are assumptions like any other; only a stand-in for the valve itself is too weak to fail it.
_ESSENTIAL = ("size", "rated_cv")
_BATCH = 80  # nearly always enough for a short list of five


def _points_of(preference: Preference, grid: Grid) -> Array:
    return np.fmax(preference.points(grid), np.zeros((len(grid), 1)))[:, 0]


class Judgement:
    """`failed` is by topic and place in the grid; `points` holds each ranking term by place."""

    def __init__(self, work: Workings, narrowed: Narrowed) -> None:
        self.work, self.grid = work, narrowed.grid
        grid, count, weights = narrowed.grid, len(narrowed.grid), work.policy.weights
        self._hits: dict[int, Hits] = {}
        self.failed = np.zeros((PASSED + 1, count), dtype=bool)
        self._own: dict[str, Array] = {"cautions": np.zeros(count), "queries": np.zeros(count)}
        for index, check in enumerate(work.checks):
            if check.severity is Severity.NOTE:
                continue
            rows = self._hit(index).rows
            if check.severity is Severity.DEVIATION:
                self.failed[TOPICS.index(check.rule.topic)] |= rows
            elif check.severity is Severity.CAUTION:
                self._own["cautions"] += weights.caution * rows
            else:
                self._own["queries"] += weights.query * rows
        first = first_of(self.failed)
        if work.job is Job.SELECT and count > 1 and not work.focus:
            grid.standing = np.flatnonzero(first == PASSED)
        self._preferences = sorted(work.preferences, key=lambda each: each.rule.order)
        self._points: list[Array] = []
        self._late: list[int] = []  # the preferences that read a costly column: they give nothing until `settle`
        for index, preference in enumerate(self._preferences):
            readings, points = grid.costly_readings, _points_of(preference, grid)
            self._late += [index] * (grid.costly_readings > readings)
            self._points.append(np.zeros(count) if index in self._late else points)
        self._unsettled = np.zeros(count, dtype=bool)
        if grid.standing is not None and grid.setting.system:
            self._unsettled[grid.standing] = True
        self.points, self.penalty = self._added(slice(None))

        self.first_fault = narrowed.first_fault.copy()
        unfailed = self.first_fault[grid.rows] == PASSED
        self.first_fault[grid.rows[unfailed]] = first[unfailed]

    def _added(self, places: Any) -> tuple[dict[str, Array], Array]:
        totals = {term: points[places] for term, points in self._own.items()}
        for preference, points in zip(self._preferences, self._points, strict=True):
            totals[preference.term] = totals.get(preference.term, 0.0) + points[places]
        rounded = np.array(list(totals.values())).round(3)
        return dict(zip(totals, rounded, strict=True)), sum(rounded).round(3)  # type: ignore[union-attr]

    def settle(self, places: Array) -> None:
        """Complete the points of these places. Until then, those of one that stands are only its least."""
        if not len(places := places[self._unsettled[places]]):
            return
        self._unsettled[places] = False
        part = self.grid.settle(places)
        for index in self._late:
            self._points[index][places] = _points_of(self._preferences[index], part)
        points, self.penalty[places] = self._added(places)
        for term, values in points.items():
            self.points[term][places] = values
        self._hits = {
            index: hit for index, hit in self._hits.items() if self.work.checks[index].severity is not Severity.NOTE
        }

    def in_order(self, places: Array) -> Iterator[tuple[float, int]]:
        """These places with their whole penalty, the least first. They are settled a batch at a time."""
        while len(places):
            places = places[np.lexsort((places, self.penalty[places]))]
            waiting = self._unsettled[places]
            ready = int(waiting.argmax()) if waiting.any() else len(places)
            yield from zip(self.penalty[places[:ready]].tolist(), places[:ready].tolist(), strict=True)
            self.settle(places[waiting][:_BATCH])
            places = places[ready:]

    def _hit(self, index: int) -> Hits:
        if index not in self._hits:
            self._hits[index] = hits(self.work.checks[index].when, self.grid, len(self.grid))
        return self._hits[index]

    def shortfall(self) -> Array:
        """For each place, the sum of the margins by which it fails; 1 for a failure that has no figure."""
        total = np.zeros(len(self.grid))
        for index, check in enumerate(self.work.checks):
            if check.severity is Severity.DEVIATION and self._hit(index).rows.any():
                excess = np.nan_to_num(check.when.excess(self.grid), nan=1.0, posinf=1.0) if check.when.excess else 1.0
                total += np.round(np.where(self._hit(index).cells, excess, 0.0).max(axis=1), 6)
        return np.round(total, 6)

    def notes(self, place: int, *, only: Severity | None = None) -> list[Note]:
        return [
            self._note(check, self._hit(index), place)
            for index, check in enumerate(self.work.checks)
            if only in (None, check.severity) and self._hit(index).rows[place]
        ]

    def _note(self, check: Check, hit: Hits, place: int) -> Note:
        """The finding at the case that lies farthest past the limit."""
        grid, row = self.grid, hit.cells[place if len(hit.cells) > 1 else 0]
        cases, margins = np.flatnonzero(row).tolist(), None
        if check.when.excess and check.severity is not Severity.NOTE:
            excess = check.when.excess(grid)
            margins = np.resize(excess[place if len(excess) > 1 else 0], len(row)).tolist()
        case = max(cases, key=lambda each: round(margins[each], 9)) if margins else cases[0]
        name = self.work.process.duties[case].name
        # A figure just past its limit must not be rounded to the limit itself.
        more_digits = sum(0 < margins[case] < nearness for nearness in (5e-3, 5e-4, 5e-5)) if margins else 0
        given, figures = dict(check.message.arguments), dict[str, object]()
        for key in placeholders(check.message.template):
            if key == "case":
                figures[key] = name
            elif key not in given:
                show, value = COLUMNS[key].show, grid.value(key, place, case)
                figures[key] = Figure(float(value), show, more_digits) if show else value
        severity, message = self._with_its_basis(check, check.message.filled(**figures), place, case)
        return Note(
            check.rule, severity, message, name if "case" in figures else None, margins[case] if margins else None
        )

    def _with_its_basis(self, check: Check, message: Message, place: int, case: int) -> tuple[Severity, Message]:
        """A typical value may give an indication, but never a pass, and never by itself a deviation."""
        if self.work.job is Job.SELECT or check.severity is Severity.QUERY:
            return check.severity, message
        names = {
            *check.rests_on,
            *(name for used in check.when.columns if used in COLUMNS for name in COLUMNS[used].rests_on),
        }
        duty = self.work.process.duties[case]
        if "recovery" in names:
            names.remove("recovery")
            names |= {"xt"} if duty.gas else set()
            names |= {"fl"} if duty.liquid and self.grid.value("choked", place, case) else set()
        if self.work.job is Job.SIZE:
            names &= set(_ESSENTIAL)
        missing = tuple(
            FIELD_WORDS.get(name, name) for name in sorted(names) if self.grid.value(f"unstated:{name}", place)
        )
        if not missing:
            return check.severity, message
        doubtful = only_an_indication(message, missing)
        return Severity.QUERY if check.severity is Severity.DEVIATION else check.severity, doubtful
