"""What a real product is offered in and made for, and how it ranks against a generic valve."""

from functools import reduce

import numpy as np

from valvewise.domain.line.piping import USUAL_SIZES
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES, class_name, steel_class
from valvewise.domain.vocabulary import ROTARY, Ends, Function, Seal, Severity, Style, Topic
from valvewise.kb.columns.grid import Grid, Job
from valvewise.kb.columns.valve_table import is_approved
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag, hits, unstated
from valvewise.kb.language.facts import (
    AirSupply,
    Branch,
    Candidate,
    Fluid,
    NoPtfe,
    Pipe,
    Rating,
    Restriction,
    Sized,
    Specified,
    Task,
    Thresholds,
    Use,
)
from valvewise.kb.language.pyknow import AS, MATCH, P, Rule
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained
from valvewise.kb.rules.patterns import GIVEN_VALVE, THREE_WAY_DUTY
from valvewise.kb.tables.valve_fields import FIELD_WORDS
from valvewise.sizing.arrays import Array

# Points: to break a tie between like products, for what is unusual, and for each class above the need.
_SLIGHT, _UNUSUAL, _HEAVIER = 1.0, 3.0, 8.0
_CONSTRUCTIONS = (flag("lined"), flag("damper"), flag("choke"), column("style") == Style.PINCH)


class ProductRules(RuleSet):
    @explained(
        "style.made_for",
        Topic.STYLE,
        sources.CATALOG,
        msg("A series that is made for certain fluids, as a heating valve is for water, is used for no other."),
    )
    @Rule(Fluid())
    def series_is_made_for_the_fluid(self) -> None:
        self.require(
            flag("made_for_the_fluid"),
            msg("Its series is made only for certain fluids, and this is not known to be one."),
        )

    @explained(
        "style.three_way_function",
        Topic.STYLE,
        sources.CATALOG,
        msg("A three-way valve's table holds for mixing or for diverting, not both."),
    )
    @Rule(Use(function=MATCH.needed & THREE_WAY_DUTY))
    def paths_run_the_right_way(self, needed: Function) -> None:
        self.require(
            column("function") == needed, msg("It is listed for {function}; the duty is {needed}.", needed=needed)
        )

    @explained(
        "style.ends_on_offer",
        Topic.STYLE,
        sources.CATALOG,
        msg("A series is ordered only with ends that it is made with."),
    )
    @Rule(AS.valve << Candidate(), Specified(ends=MATCH.ends))
    def ends_are_on_offer(self, valve: Candidate, ends: Ends) -> None:
        assert self.work.narrowed
        offered = self.work.narrowed.grid.value("series", valve["place"]).ends
        if offered and ends not in offered:
            self.reject(msg("It is made with {offered}; the data sheet asks for {ends}.", offered=offered, ends=ends))

    @explained(
        "actuator.motorised",
        Topic.ACTUATOR,
        sources.CATALOG,
        msg("A valve made for its maker's electric actuators suits a service that has no air."),
    )
    @Rule(Task(Job.SELECT), AirSupply(P(lambda supply: supply > 0)))
    def motorised_valves_are_for_buildings(self) -> None:
        self.flag(
            flag("motorised"),
            Severity.CAUTION,
            msg("It is a valve for building services, and takes only its maker's electric actuators."),
        )

    @explained(
        "data.approved_makers",
        Topic.DATA,
        sources.DATA_SHEET,
        msg("Where there is a list of approved makers, no other maker's valve is accepted."),
    )
    @Rule(Task(MATCH.job), Thresholds())
    def maker_is_approved(self, job: Job) -> None:
        approved = self.work.policy.approved_makers
        if not approved:
            return
        self.require(flag("approved"), msg("{maker} is not among the approved makers: {makers}.", makers=approved))
        listed = [maker for maker in self.work.table.columns["maker"].labels if maker]
        absent = tuple(name for name in approved if not any(is_approved(maker, (name,)) for maker in listed))
        if job is Job.SELECT and not self.work.policy.neutral:
            reason = msg("No other maker's valves are ranked.")
            if absent:
                reason = msg(
                    "No other maker's valves are ranked, and no catalog in use has any of: {makers}.", makers=absent
                )
            self.assume("approved_makers", approved, reason)

    @explained(
        "data.neutral",
        Topic.DATA,
        sources.DATA_SHEET,
        msg("A neutral selection ranks generic valves alone, and says so."),
    )
    @Rule(Task(Job.SELECT), Thresholds(neutral=True))
    def selection_names_no_maker(self) -> None:
        self.assume("neutral", msg("generic valves alone"), msg("As asked: a specification that names no maker."))

    @explained(
        "ranking.product",
        Topic.STYLE,
        sources.PRACTICE,
        msg(
            "A real product leads if it serves about as well, with no further caution and no unusual alloy; a generic valve fills the gaps."
        ),
    )
    @Rule(Sized(), Task(Job.SELECT), Thresholds(weight_generic=MATCH.points, neutral=False))
    def real_products_lead(self, points: float) -> None:
        assert self.work.narrowed
        whole = Grid(self.work.table, None, self.work.narrowed.grid.setting)
        # One valve before two: in an arrangement, being a product only settles a near tie.
        arranged = bool(self.all(Branch) or self.all(Restriction))
        if not (whole["product"].any() or self.all(Branch)):
            return
        advantage = min(points, _UNUSUAL) if arranged else points
        # A construction that no product has is a gap in itself.
        gaps = [kind for kind in _CONSTRUCTIONS if not (kind.holds(whole) & whole["product"]).any()]
        checks = self.work.checks

        def lacks_the_advantage(grid: Grid) -> Array:
            cautions = sum(
                (hits(each.when, grid, len(grid)).rows for each in checks if each.severity is Severity.CAUTION),
                np.zeros(len(grid)),
            )[:, None]
            standing = cautions if grid.standing is None else cautions[grid.standing]
            as_well = grid["product"] & (cautions <= standing.min(initial=np.inf)) & ~grid["unusual_body"]
            rare_alloy = ~grid["product"] & grid["unusual_body"]
            fills_a_gap = reduce(np.logical_or, (kind.holds(grid) for kind in gaps), rare_alloy)
            return points - advantage * (as_well | fills_a_gap) + _UNUSUAL * grid["representative"]

        self.penalize("generic", lacks_the_advantage)

    @explained(
        "ranking.plainer_build",
        Topic.STYLE,
        sources.PRACTICE,
        msg(
            "Of like products, prefer a usual size, no higher class than is needed, and a PTFE seal to graphite rings, which leak more."
        ),
    )
    @Rule(Sized(), Rating(MATCH.needed), Pipe(inlet=MATCH.line), salience=DECIDE)
    def needless_build_ranks_lower(self, needed: int, line: float) -> None:
        def unusual(grid: Grid) -> Array:
            steps = np.searchsorted(PRESSURE_CLASSES, grid["pressure_class"]) - PRESSURE_CLASSES.index(
                steel_class(needed)
            )
            # A globe's body can be had with other flanges; a wafer or a disc is made for its own class alone.
            first = grid["style"].mapped(lambda style: _HEAVIER if style in ROTARY else _SLIGHT)
            odd = ~np.isin(grid["size"], (*USUAL_SIZES, line))
            return np.where(steps > 0, first + _HEAVIER * (steps - 1), 0.0) + _UNUSUAL * odd

        self.penalize("cost", unusual)
        if self.work.job is Job.SELECT:
            self.remark(
                msg(
                    "It is listed only from {class_words}, where {needed} would do: it needs mating flanges of its own class, unless its maker offers the lower one.",
                    needed=class_name(needed),
                ),
                (column("pressure_class") > steel_class(needed)) & flag("product") & ~unstated("pressure_class"),
            )
        if not self.all(NoPtfe):
            self.penalize("margins", lambda grid: grid["seal"].mapped(lambda seal: _SLIGHT * (seal is Seal.GRAPHITE)))

    @explained(
        "claim.catalog",
        Topic.CLAIM,
        sources.CATALOG,
        msg(
            "A bid that names a known model takes its missing figures from the catalog, and is queried where they differ."
        ),
    )
    @Rule(GIVEN_VALVE, AS.valve << Candidate())
    def stated_model_agrees_with_its_catalog(self, valve: Candidate) -> None:
        assert self.work.narrowed
        grid = self.work.narrowed.grid
        if (match := grid.listing(valve["place"]).match) is None:
            return
        about = {"product": match.product, "source": match.source}
        if match.taken:
            taken = tuple(FIELD_WORDS[name] for name in match.taken)
            self.note(
                msg("Not stated, and taken from the table of {product} ({source}): {fields}.", fields=taken, **about)
            )
        for name, claimed, listed in match.conflicts:
            show = {"rated_cv": Show.CV, "size": Show.SIZE}.get(name, lambda value: value)
            self.query(
                msg(
                    "Please confirm {field}: {claimed} is stated, where the table of {product} ({source}) has {listed}.",
                    field=FIELD_WORDS[name],
                    claimed=show(claimed),
                    listed=tuple(map(show, listed)),
                    **about,
                )
            )
