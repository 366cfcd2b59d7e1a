"""One run of the rules on one process and one table of valves."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from valvewise.catalogs.records import Catalog
from valvewise.domain.messages import Message
from valvewise.domain.pressure_classes import class_numbered
from valvewise.domain.process import Process
from valvewise.domain.special import place_in_order
from valvewise.domain.vocabulary import GLOBES, ROTARY, Phase, Severity, Trait
from valvewise.engine.inference.expert import Expert
from valvewise.engine.inference.loading import facts_of
from valvewise.engine.judging import Judgement
from valvewise.engine.ranking import Contender, Ranked, short_list
from valvewise.kb.columns.grid import Companions, Grid, Job
from valvewise.kb.columns.hardware import candidate_fields
from valvewise.kb.columns.sizing_inputs import conditions_of
from valvewise.kb.columns.valve_table import Listing, ValveTable
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.kb.language.records import Note
from valvewise.kb.language.rulebook import Workings
from valvewise.kb.tables.actuators import ActuatorRange
from valvewise.kb.tables.policy import Policy
from valvewise.sizing.arrays import Array


class Context(NamedTuple):
    """What every run of one advisor shares. Without `prune`, every survivor is finished before any is ranked."""

    expert: Expert
    policy: Policy
    thresholds: dict[str, Any]
    catalogs: tuple[Catalog, ...]
    actuators: ActuatorRange
    prune: bool = True


class Finished(NamedTuple):
    """A candidate after the rules have completed it. `points` are the ranking terms that this added."""

    notes: list[Note]
    known: dict[type, Any]
    points: dict[str, float]
    specials: tuple[Message, ...]
    rejected: bool

    def value(self, kind: type, key: int | str = 0) -> Any:
        """A field of what the rules concluded, or None."""
        return self.known[kind].get(key) if kind in self.known else None


class Run:
    """The expert is shared, so a run can finish candidates only until the next one begins."""

    def __init__(
        self,
        context: Context,
        job: Job,
        table: ValveTable,
        process: Process,
        whole: Process | None = None,
        *,
        extra: Iterable[Known] = (),
        companions: Companions | None = None,
        focus: tuple[int, ...] = (),
        faults_only: bool = False,
    ) -> None:
        """With `faults_only`, it tells what fails a valve, and neither remarks on it nor ranks it."""
        self.context, extra = context, tuple(extra)

        def begin(process: Process, whole: Process) -> Workings:
            flow, others = conditions_of(process.duties), companions or Companions()
            work = Workings(job, process, whole, flow, context.policy, table, context.actuators, others, focus)
            context.expert.begin(work, (facts.Thresholds(**context.thresholds), *facts_of(job, process, whole), *extra))
            return work

        self.work = begin(process, whole or process)
        # A duty can show a liquid to be gassy. Its gas changes the cases themselves, so the rules start again.
        gassy = any(fact[0] is Trait.OUTGASSING for fact in context.expert.all(facts.Has))
        if gassy and (with_gas := process.outgassing()) is not process:
            self.work = begin(with_gas, whole.outgassing() if whole else with_gas)
        self.known = context.expert.known()
        self.specials = self._specials()
        self._history = context.expert.history()
        self.blockers = [note for note in self.work.notes if note.severity is Severity.DEVIATION]
        if faults_only:
            self.work.checks = [check for check in self.work.checks if check.severity is Severity.DEVIATION]
            self.work.preferences = []
        self.judgement = Judgement(self.work, self.work.narrowed) if self.work.narrowed else None
        self.finished: dict[int, Finished] = {}

    @property
    def supports(self) -> dict[str, set[str]]:
        """For each rule that fired: the rules whose conclusions it matched, and the inputs that it read."""
        return self._history.supports()

    @property
    def judged(self) -> Judgement:
        assert self.judgement
        return self.judgement

    @property
    def grid(self) -> Grid:
        return self.judged.grid

    def value(self, kind: type, key: int | str = 0) -> Any:
        """A field of what the rules concluded about the service, or None."""
        return self.known[kind].get(key) if kind in self.known else None

    def listing(self, place: int) -> Listing:
        return self.grid.listing(place)

    def survivors(self) -> Array:
        if self.judgement is None or self.blockers:
            return np.array([], dtype=int)
        return np.flatnonzero(~self.judgement.failed.any(axis=0))

    def short_list(self, top: int, among: Array | None = None) -> list[Ranked]:
        places = self.survivors() if among is None else np.intersect1d(self.survivors(), among)
        if not len(places):
            return []
        contenders = (self._contender(*each) for each in self.judged.in_order(places))
        return short_list(contenders, self._further, top, self.context.policy.weights.repeat, prune=self.context.prune)

    def _contender(self, bound: float, place: int) -> Contender:
        entry, series, catalog, *_ = self.listing(place)
        family = (catalog.name, series.style, entry.size, entry.trim)
        return Contender(bound, place, family, (family, entry.characteristic, entry.stages))

    def _further(self, place: int) -> float | None:
        finished = self.finish(place)
        return None if finished.rejected else sum(finished.points.values())

    def finish(self, place: int, *extra: Known) -> Finished:
        """Let the rules complete one candidate, and forget it again."""
        if place not in self.finished:
            expert, work, weights = self.context.expert, self.work, self.context.policy.weights
            mark, service_notes, work.notes = expert.mark(), work.notes, []
            expert.consider(self._candidate(place), *extra)
            notes, work.notes, known = work.notes, service_notes, expert.known()
            specials = self._specials()
            expert.forget(mark)
            drive_cost = known[facts.Drive].get("cost", 0.0) if facts.Drive in known else 0.0
            valve_cost = self.grid.value("cost", place) + work.companions.cost
            severities = [note.severity for note in notes]
            points = {
                "cautions": weights.caution * severities.count(Severity.CAUTION),
                "queries": weights.query * severities.count(Severity.QUERY),
                "actuator": round(weights.cost * math.log1p(drive_cost / valve_cost), 3),
            }
            self.finished[place] = Finished(notes, known, points, specials, Severity.DEVIATION in severities)
        return self.finished[place]

    def _specials(self) -> tuple[Message, ...]:
        found = sorted(self.context.expert.all(facts.Special), key=lambda fact: place_in_order(fact[0]))
        return tuple(fact[1] for fact in found)

    def conclude(self, *outcome: Known) -> None:
        """Tell the rules how the selection came out."""
        self.context.expert.consider(*outcome)

    def _candidate(self, place: int) -> Known:
        grid, (entry, series, catalog, stand_ins, *_) = self.grid, self.listing(place)
        liquid = self.work.process.phase is Phase.LIQUID
        own_plug = series.style not in GLOBES or (entry.plug is not None and entry.port is not None)
        return facts.Candidate(
            id=entry.id,
            catalog=catalog.name,
            style=series.style,
            rotary=series.style in ROTARY,
            size=entry.size,
            rated_cv=entry.rated_cv,
            stages=entry.stages or 1,
            stroke=entry.stroke,
            pressure_class=class_numbered(grid.value("pressure_class", place)),
            body=grid.value("body_material", place),
            cavitating=liquid and bool(grid["cavitating"][place].any()),
            stated=own_plug and not stand_ins & {"size", "style"},
            seat=entry.seat,
            seal=entry.seal,
            packing=entry.packing,
            leakage_class=entry.leakage_class,
            **candidate_fields(grid, place),
        )
