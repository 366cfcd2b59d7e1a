"""Sizing, and whether a valve passes every case at a travel where it controls."""

import numpy as np

from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Phase, Severity, Topic
from valvewise.kb.columns.grid import Grid, Job, Setting
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Bodies,
    Body,
    DesignPressure,
    DesignTemperature,
    Fluid,
    Preliminary,
    Rating,
    Sized,
    Specified,
    System,
    Task,
    Thresholds,
)
from valvewise.kb.language.narrowing import narrow
from valvewise.kb.language.pyknow import AS, MATCH, Rule
from valvewise.kb.language.rulebook import INVOKE, RuleSet, explained
from valvewise.sizing.arrays import Array


class CapacityRules(RuleSet):
    @explained(
        "capacity.shortlist",
        Topic.CAPACITY,
        sources.campo_lopez("9.2.1"),
        msg("Valves far below the preliminary Cv are set aside unsized."),
    )
    @Rule(Task(Job.SELECT), Preliminary(cv=MATCH.cv), Thresholds(min_preliminary_ratio=MATCH.ratio))
    def rated_cv_is_near_the_preliminary(self, cv: float, ratio: float) -> None:
        self.require(
            column("rated_cv") >= cv * ratio,
            msg("Its rated Cv of {rated_cv} is far below the preliminary Cv of {needed}.", needed=Show.CV(cv)),
        )

    @explained(
        "capacity.sizing",
        Topic.CAPACITY,
        sources.SIZING,
        msg("Size every valve that remains at every case, with its own factors and reducers."),
    )
    @Rule(
        Preliminary(cv=MATCH.cv),
        Body(MATCH.body),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        AS.specified << Specified(),
        salience=INVOKE,
    )
    def remaining_entries_are_sized(
        self, cv: float, body: Grade, pressure: float, temperature: float, specified: Specified
    ) -> None:
        work = self.work
        setting = Setting(
            work.job,
            work.process,
            work.flow,
            work.policy,
            work.companions,
            body,
            pressure,
            temperature,
            next((fact["least"] for fact in self.all(Rating)), specified.get("pressure_class", 0)),
            self._value(System),
            self._value(Bodies, ()),
        )
        if len(work.table):
            work.narrowed = narrow(Grid(work.table, None, setting), work.checks, cv, work.focus)
            self.declare(Sized())
            self.note(
                msg(
                    "Sized {count} of {total} valves at every case, with the piping factors {convention}.",
                    count=len(work.narrowed.grid),
                    total=len(work.table),
                    convention=work.policy.piping_factors,
                )
            )

    @explained(
        "capacity.rated", Topic.CAPACITY, sources.SIZING, msg("A valve must pass every case, with its reducers.")
    )
    @Rule(Sized())
    def valve_passes_the_flow(self) -> None:
        self.require(
            ~flag("impassable"),
            msg(
                "No Cv in a {size} body could pass case {case}: the body itself, with any reducers, takes the whole drop."
            ),
        )
        self.flag(
            flag("too_small").measured_by(column("cv") > column("open_cv")),
            Severity.DEVIATION,
            msg("Case {case} needs a Cv of {cv}; fully open it has {open_cv}."),
        )

    @explained(
        "capacity.oversized",
        Topic.CAPACITY,
        sources.campo_lopez("9.2.1"),
        msg("A valve is oversized when its largest case opens it little, and uses a small share of its Cv."),
    )
    @Rule(Sized(), Thresholds(min_utilization=MATCH.least, min_top_travel=MATCH.travel))
    def valve_is_not_oversized(self, least: float, travel: float) -> None:
        self.flag(
            (column("highest_travel") < travel) & (column("utilization") < least),
            Severity.CAUTION,
            msg(
                "Oversized: the largest case opens it only {highest_travel}, less than {least}, and uses {utilization} of its rated Cv.",
                least=Show.PERCENT(travel),
            ),
        )
        self.remark(
            msg(
                "It is large for the duty, which uses {utilization} of its rated Cv; but at {highest_travel} of travel it controls well."
            ),
            (column("highest_travel") >= travel) & (column("utilization") < least),
        )

    @explained(
        "capacity.viscous",
        Topic.CAPACITY,
        sources.SIZING,
        msg("In flow that is not turbulent, sizing methods differ widely."),
    )
    @Rule(Sized(), Fluid(phase=Phase.LIQUID), Thresholds(viscous_factor=MATCH.least))
    def viscous_flow_is_uncertain(self, least: float) -> None:
        self.flag(
            column("fr") < least,
            Severity.CAUTION,
            msg(
                "The flow is not turbulent at case {case} (FR {fr}). Methods differ up to threefold in laminar flow: have the maker confirm the Cv."
            ),
        )

    @explained("travel.upper", Topic.TRAVEL, sources.PRACTICE, msg("A valve needs travel in hand at its largest case."))
    @Rule(Sized(), Thresholds(max_travel=MATCH.most, near_miss_travel=MATCH.slack))
    def valve_is_not_nearly_open(self, most: float, slack: float) -> None:
        self._require_nearly(
            column("travel") <= most,
            column("travel") <= most + slack,
            msg("{travel} open at case {case}; the limit is {limit}.", limit=Show.PERCENT(most)),
        )
        self.flag(
            (column("utilization") > (1 + most) / 2) & (column("highest_travel") <= most),
            Severity.CAUTION,
            msg(
                "Its curve flattens near full travel: the largest case takes {utilization} of its rated Cv, which leaves little in hand."
            ),
        )

    @explained("travel.lower", Topic.TRAVEL, sources.PRACTICE, msg("A valve near its seat controls badly and wears."))
    @Rule(Sized(), Thresholds(min_travel=MATCH.least, near_miss_travel=MATCH.slack))
    def valve_is_not_nearly_shut(self, least: float, slack: float) -> None:
        self._require_nearly(
            column("travel") >= least,
            column("travel") >= least - slack,
            msg("Only {travel} open at case {case}; the least is {limit}.", limit=Show.PERCENT(least)),
        )

    @explained(
        "travel.maker",
        Topic.TRAVEL,
        sources.CATALOG,
        msg("A valve works within its maker's largest travel and its rangeability."),
    )
    @Rule(Sized())
    def valve_is_within_its_range(self) -> None:
        self.require(
            column("travel") <= column("max_travel"),
            msg("{travel} open at case {case}; its maker sizes at no more than {max_travel}."),
        )
        self.require(
            column("cv") >= column("least_cv"),
            msg(
                "Case {case} needs a Cv of {cv}; with a rangeability of {rangeability} it controls only down to {least_cv}."
            ),
        )

    @explained("travel.preferred", Topic.TRAVEL, sources.GOLATO, msg("Travel is best kept within the preferred band."))
    @Rule(
        Sized(), Thresholds(preferred_min_travel=MATCH.low, preferred_max_travel=MATCH.high, weight_travel=MATCH.points)
    )
    def travel_is_best_in_mid_range(self, low: float, high: float, points: float) -> None:
        def outside(grid: Grid) -> Array:
            return (
                100
                * points
                * (np.maximum(low - grid["lowest_travel"], 0) + np.maximum(grid["highest_travel"] - high, 0))
            )

        self.penalize("travel", outside)
        band = {"low": Show.PERCENT(low), "high": Show.PERCENT(high)}
        spread = column("highest_travel") > column("lowest_travel")
        self.remark(
            msg("It works from {lowest_travel} to {highest_travel} of travel; {low} to {high} is preferred.", **band),
            spread,
        )
        self.remark(msg("It works at {highest_travel} of travel; {low} to {high} is preferred.", **band), ~spread)
