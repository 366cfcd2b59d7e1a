"""Choking, cavitation short of it, and flashing: three separate tests."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Phase, Severity, Topic, Trim
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import Condition, column, flag
from valvewise.kb.language.facts import Case, Flashing, Fluid, RequiredFl, Sized, Thresholds, TrimCalled
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class CavitationRules(RuleSet):
    @explained(
        "cavitation.trim",
        Topic.CAVITATION,
        sources.campo_lopez("9.2.2"),
        msg("A required FL above a standard trim's calls for an anti-cavitation trim."),
    )
    @Rule(
        RequiredFl(MATCH.needed, flashes=False),
        Fluid(gassy=False),
        Thresholds(standard_fl=MATCH.usual),
        TEST(lambda needed, usual: needed > usual),
    )
    def high_fl_calls_for_special_trim(self, needed: float, usual: float) -> None:
        self.declare(TrimCalled(Trim.ANTI_CAVITATION))
        self.note(
            msg(
                "The required FL of {needed} is above a standard trim's {usual}: an anti-cavitation trim is called for.",
                needed=needed,
                usual=usual,
            )
        )

    @explained(
        "cavitation.severe",
        Topic.CAVITATION,
        sources.both(sources.GOLATO, sources.PRACTICE),
        msg("Where a standard globe valve would cavitate at a high drop, an anti-cavitation trim is called for."),
    )
    @Rule(
        Case(name=MATCH.case, flashes=False, p1=MATCH.p1, drop=MATCH.drop, vapor_pressure=MATCH.pv),
        RequiredFl(MATCH.needed),
        Fluid(gassy=False),
        Thresholds(standard_fl=MATCH.fl, kc_per_fl_squared=MATCH.factor, max_cavitating_drop=MATCH.most),
        TEST(
            lambda p1, drop, pv, needed, fl, factor, most: needed <= fl and drop > max(most, factor * fl**2 * (p1 - pv))
        ),
    )
    def severe_cavitation_calls_for_special_trim(self, case: str, drop: float) -> None:
        self.declare(TrimCalled(Trim.ANTI_CAVITATION))
        self.note(
            msg(
                "A standard globe valve would cavitate at case {case}, across {drop}: an anti-cavitation trim is called for.",
                case=case,
                drop=Show.DROP(drop),
            ),
            case,
        )

    @explained(
        "cavitation.choked",
        Topic.CAVITATION,
        sources.campo_lopez("9.2.2"),
        msg("A liquid that chokes and then recovers above its vapor pressure destroys the valve."),
    )
    @Rule(Sized(), Fluid(phase=Phase.LIQUID, gassy=False))
    def valve_does_not_choke(self) -> None:
        self.flag(
            (column("drop") >= column("choked_drop")) & ~flag("flashing"),
            Severity.DEVIATION,
            msg(
                "It chokes and cavitates at case {case}: the drop is {drop}, and with FL {working_fl} it chokes at {choked_drop}. It needs a higher FL or an anti-cavitation trim."
            ),
        )

    @explained(
        "cavitation.standard_trim",
        Topic.CAVITATION,
        sources.both(sources.GOLATO, sources.PRACTICE),
        msg("Above Kc·(p1 − pv) a standard trim cavitates: bearable with a hard trim at low drops, not at high ones."),
    )
    @Rule(Sized(), Fluid(phase=Phase.LIQUID, gassy=False), Thresholds(max_cavitating_drop=MATCH.most))
    def standard_trim_bears_little_cavitation(self, most: float) -> None:
        cavitating, limit = _cavitating_unchoked() & (column("trim") == Trim.STANDARD), Show.DROP(most)
        self.flag(
            cavitating & (column("drop") > most),
            Severity.DEVIATION,
            msg(
                "It cavitates at case {case}: the drop is {drop} and cavitation starts at {cavitation_drop} (σ {sigma}). A standard trim bears that only up to {limit}.",
                limit=limit,
            ),
        )
        self.flag(
            cavitating & (column("drop") <= most),
            Severity.CAUTION,
            msg(
                "It cavitates at case {case}: the drop is {drop} and cavitation starts at {cavitation_drop} (σ {sigma}). At so low a drop a hard trim bears it."
            ),
        )

    @explained(
        "cavitation.last_stage",
        Topic.CAVITATION,
        sources.PRACTICE,
        msg("An anti-cavitation trim contains cavitation only up to a limit of drop on its last stage."),
    )
    @Rule(
        Sized(),
        Fluid(phase=Phase.LIQUID, gassy=False),
        Thresholds(max_cavitating_stage_drop=MATCH.most, weight_cavitation=MATCH.points),
    )
    def last_stage_contains_cavitation(self, most: float, points: float) -> None:
        cavitating, limit = _cavitating_unchoked() & (column("trim") == Trim.ANTI_CAVITATION), Show.DROP(most)
        self.flag(
            (column("last_stage_drop") > most) & cavitating,
            Severity.DEVIATION,
            msg(
                "Its last stage cavitates at case {case} with a drop of {last_stage_drop}; the limit is {limit}. It needs more stages.",
                limit=limit,
            ),
        )
        self.remark(
            msg(
                "The trim does not choke, and contains the cavitation at case {case} (σ {sigma}): its last stage takes {last_stage_drop}, within {limit}.",
                limit=limit,
            ),
            cavitating & (column("last_stage_drop") <= most),
        )
        self.penalize("margins", lambda grid: points * cavitating.holds(grid).any(axis=1, keepdims=True))

    @explained(
        "cavitation.stage_drop",
        Topic.CAVITATION,
        sources.PRACTICE,
        msg("Each stage of a liquid trim takes only so much drop before its jets erode it."),
    )
    @Rule(Sized(), Fluid(phase=Phase.LIQUID, gassy=False), Thresholds(max_stage_drop=MATCH.most))
    def stages_share_the_drop(self, most: float) -> None:
        self.require(
            (column("drop_per_stage") <= most) | flag("flashing"),
            msg(
                "Each of its stages takes {drop_per_stage} on average at case {case}; the limit is {limit}.",
                limit=Show.DROP(most),
            ),
        )

    @explained(
        "cavitation.clear",
        Topic.CAVITATION,
        sources.GOLATO,
        msg("Below Kc·(p1 − pv) a valve is taken as free of damaging cavitation."),
    )
    @Rule(Sized(), Fluid(phase=Phase.LIQUID, gassy=False, vapor_pressure_known=True), NOT(Flashing()))
    def valve_is_clear_of_cavitation(self) -> None:
        self.remark(
            msg(
                "No damaging cavitation: the nearest case, {case}, drops {drop}, and it would start at {cavitation_drop} (σ {sigma})."
            ),
            (column("cavitation_margin") <= 1) & flag("nearest_to_cavitation"),
        )

    @explained(
        "flashing.trim",
        Topic.FLASHING,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("An anti-cavitation trim is no cure for flashing."),
    )
    @Rule(Flashing(), Fluid(gassy=False), NOT(Case(flashes=False)))
    def flashing_has_no_cure(self) -> None:
        self.note(msg("No trim prevents flashing: the valve must resist it instead."))
        self.require(
            column("trim") != Trim.ANTI_CAVITATION,
            msg("An anti-cavitation trim is no cure for flashing, which would erode its passages."),
        )

    @explained(
        "flashing.mixed",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("Where some cases flash and others do not, an anti-cavitation trim is a compromise."),
    )
    @Rule(Flashing(), Fluid(all_flash=False, gassy=False))
    def flashing_wears_a_drilled_trim(self) -> None:
        self.flag(
            column("trim") == Trim.ANTI_CAVITATION,
            Severity.CAUTION,
            msg("The cases that flash will erode an anti-cavitation trim: agree the design with the maker."),
        )

    @explained(
        "flashing.high_drop",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("Flashing across a very large drop is a severe service."),
    )
    @Rule(
        Case(flashes=True, name=MATCH.case, drop=MATCH.drop),
        Fluid(gassy=False),
        Thresholds(max_stage_drop=MATCH.most),
        TEST(lambda drop, most: drop > most),
    )
    def flashing_at_high_drop_is_severe(self, case: str, drop: float) -> None:
        if case != max(self.all(Case), key=lambda each: (each["flashes"], each["drop"], each["mass_flow"]))["name"]:
            return
        self.caution(
            msg(
                "Case {case} flashes across {drop}: a severe service. Ask makers for a carbide or expanding multistage trim.",
                case=case,
                drop=Show.DROP(drop),
            ),
            case,
        )


def _cavitating_unchoked() -> Condition:
    return (column("drop") > column("cavitation_drop")) & ~flag("choked") & ~flag("flashing")
