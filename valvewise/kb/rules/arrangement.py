"""More than one valve, or a valve with a plate or a silencer: when to try them, and what their parts must meet."""

from valvewise.domain.applications import Application
from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Arrangement, Function, Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Binding,
    Blocked,
    Branch,
    Duty,
    Envelope,
    Exposed,
    Fluid,
    Has,
    Outcome,
    Precaution,
    Restriction,
    RestrictionCase,
    Sized,
    Thresholds,
    Try,
    TryNearMiss,
    Use,
    Vent,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.compatibility import Compatibility, Wetted
from valvewise.kb.tables.precautions import Care

_SINGLE_PHASE = Fluid(mixture=False)
_TWO_WAY = Use(function=Function.THROTTLING)


class ArrangementRules(RuleSet):
    @explained(
        "arrangement.vent",
        Topic.ARRANGEMENT,
        sources.DATA_SHEET,
        msg("A gas service marked as a vent discharges to the atmosphere."),
    )
    @Rule(Use(vent=True), Fluid(liquid=False))
    def service_is_a_vent(self) -> None:
        self.declare(Vent(True))

    @explained(
        "arrangement.try_plate",
        Topic.ARRANGEMENT,
        sources.campo_lopez("9.2.3"),
        msg(
            "Where one valve fails on noise or cavitation, or its trim is far dearer than a standard one, try a plate after it."
        ),
    )
    @Rule(
        Outcome(found=MATCH.found, trim_cost=MATCH.cost),
        Binding(L(Topic.NOISE) | L(Topic.CAVITATION)),
        Thresholds(dear_cost_ratio=MATCH.dear),
        _SINGLE_PHASE,
        _TWO_WAY,
        NOT(Has(L(Trait.SLURRY) | L(Trait.HYGIENIC) | L(Trait.COKING) | L(Trait.SOLIDIFYING))),
        NOT(Precaution(Care.POLYMERIZES)),
        NOT(Duty(L(Application.FLARE) | L(Application.DEPRESSURING))),  # ice or dirt in its holes would shut the relief
        NOT(Vent()),
        NOT(Blocked()),
        TEST(lambda found, cost, dear: not found or cost >= dear),
    )
    def plate_may_help(self) -> None:
        if self.declare(Try(Arrangement.WITH_PLATE)):
            self.note(
                msg(
                    "Also tried: a valve with a plate that takes part of the drop. A plate helps only near its design flow, so it is checked at every case."
                )
            )

    @explained(
        "arrangement.try_silencer",
        Topic.ARRANGEMENT,
        sources.CAMPO_LOPEZ,
        msg("On a vent, try a silencer whose diffuser takes part of the drop."),
    )
    @Rule(Outcome(), Vent(), _TWO_WAY, NOT(Blocked()))
    def silencer_may_help(self) -> None:
        self.declare(Try(Arrangement.WITH_SILENCER))
        self.note(msg("Also tried: a valve with a vent silencer."))

    @explained(
        "arrangement.near_miss",
        Topic.ARRANGEMENT,
        sources.PRACTICE,
        msg("One valve before two: one that misses a limit of travel or noise by very little comes ahead of a pair."),
    )
    @Rule(Outcome(found=False), Binding(L(Topic.TRAVEL) | L(Topic.NOISE)), NOT(Blocked()))
    def near_miss_may_do(self) -> None:
        self.declare(TryNearMiss())

    @explained(
        "arrangement.try_series",
        Topic.ARRANGEMENT,
        sources.both(sources.GOLATO, sources.THESIS),
        msg("Where the drop is beyond one trim, try two valves in series."),
    )
    @Rule(
        Outcome(found=False),
        Binding(L(Topic.NOISE) | L(Topic.CAVITATION)),
        _SINGLE_PHASE,
        _TWO_WAY,
        NOT(Vent()),
        NOT(Blocked()),
    )
    def series_may_help(self) -> None:
        if self.declare(Try(Arrangement.SERIES)):
            self.note(msg("No single valve serves. Tried: two valves in series, sharing the drop."))

    @explained(
        "arrangement.try_parallel",
        Topic.ARRANGEMENT,
        sources.GOLATO,
        msg("Where the range is beyond one valve, try two in parallel, in split range."),
    )
    @Rule(
        Outcome(found=False),
        Binding(Topic.TRAVEL),
        Envelope(count=P(lambda count: count > 1)),
        _TWO_WAY,
        NOT(Blocked()),
    )
    def parallel_may_help(self) -> None:
        self.declare(Try(Arrangement.PARALLEL))
        self.note(msg("No single valve serves. Tried: two valves in parallel, in split range."))

    @explained(
        "arrangement.plate_fits",
        Topic.ARRANGEMENT,
        sources.PRACTICE,
        msg("A plate's holes must fit the pipe's section."),
    )
    @Rule(
        Restriction(silencer=False, open_area=MATCH.share),
        Thresholds(plate_open_area=MATCH.most),
        TEST(lambda share, most: share > most),
    )
    def plate_does_not_fit(self, share: float, most: float) -> None:
        self.reject(
            msg(
                "The plate's holes would take {share} of the pipe's section; the limit is {limit}.",
                share=Show.PERCENT(share),
                limit=Show.PERCENT(most),
            )
        )

    @explained(
        "arrangement.plate_passes",
        Topic.ARRANGEMENT,
        sources.SIZING,
        msg("A plate must pass every case and leave the valve some drop."),
    )
    @Rule(RestrictionCase(passable=False, case=MATCH.case))
    def plate_is_too_tight(self, case: str) -> None:
        self.reject(msg("The plate alone would take the whole drop at case {case}.", case=case), case)

    @explained(
        "arrangement.plate_cavitation",
        Topic.CAVITATION,
        sources.both(sources.GOLATO, sources.THESIS),
        msg("A plate must not cavitate at any case."),
    )
    @Rule(RestrictionCase(cavitating=True, case=MATCH.case, drop=MATCH.drop))
    def plate_cavitates(self, case: str, drop: float) -> None:
        self.reject(
            msg("The plate cavitates at case {case}, where it takes {drop}.", case=case, drop=Show.DROP(drop)), case
        )

    @explained(
        "arrangement.plate_material",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A plate or a silencer meets the same fluid as the trim, and has thinner walls."),
    )
    @Rule(Restriction(), Exposed(MATCH.fluid))
    def plate_may_need_an_alloy(self, fluid: Compatibility) -> None:
        if fluid.attacks("316", Wetted.TRIM) or self._knows(Has, Trait.OXYGEN):
            self.query(
                msg(
                    "What is the plate or the silencer to be made of? The usual stainless steel does not serve in this fluid."
                )
            )

    @explained(
        "arrangement.silencer",
        Topic.NOISE,
        sources.PRACTICE,
        msg("A silencer must take the vent's open-end noise down to its share of the limit."),
    )
    @Rule(
        Sized(),
        AS.silencer << Restriction(silencer=True, allowed=MATCH.allowed),
        Thresholds(max_silencer_attenuation=MATCH.best, vent_distance=MATCH.distance),
    )
    def silencer_is_good_enough(self, silencer: Restriction, allowed: float, best: float, distance: float) -> None:
        attenuation = silencer.get("attenuation", best)
        figures = {"distance": Show.HEAD(distance), "allowed": Show.NOISE(allowed)}
        self.require(
            column("vent_noise") <= allowed + attenuation,
            msg(
                "The vent would give roughly {vent_noise} at {distance}; a silencer of {attenuation} dB does not bring that down to {allowed}.",
                attenuation=float(attenuation),
                **figures,
            ),
        )
        self.remark(
            msg(
                "The silencer must bring roughly {top_vent_noise} at {distance} down to {allowed}; its maker must guarantee that.",
                **figures,
            )
        )

    @explained(
        "arrangement.hand_over",
        Topic.ARRANGEMENT,
        sources.GOLATO,
        msg("In split range, the small valve must reach the smallest Cv that the large one controls."),
    )
    @Rule(Branch(least_cv=MATCH.least))
    def small_valve_leaves_no_gap(self, least: float) -> None:
        self.require(
            column("hand_over_cv") >= least,
            msg(
                "The small valve hands over at a Cv of {hand_over_cv}, but the large one controls only from {least}: that leaves a gap.",
                least=Show.CV(least),
            ),
        )
