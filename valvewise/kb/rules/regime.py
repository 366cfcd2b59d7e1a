"""The kind of flow, and the first figures: required FL and preliminary Cv."""

import numpy as np

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Phase, Severity, Topic
from valvewise.kb.columns.sizing_inputs import line_size_globe
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Body,
    Case,
    Envelope,
    Erosive,
    Flashing,
    Fluid,
    Line,
    Pipe,
    Preliminary,
    ReleasedGas,
    RequiredFl,
    Sized,
    Thresholds,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, Rule, W
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.typical import XT_PER_FL_SQUARED
from valvewise.sizing.capacity import critical_pressure_ratio


class RegimeRules(RuleSet):
    @explained(
        "flashing.regime",
        Topic.FLASHING,
        sources.CAMPO_LOPEZ,
        msg("A liquid flashes when its outlet pressure is at or below its vapor pressure."),
    )
    @Rule(AS.case << Case(flashes=True))
    def liquid_flashes(self, case: Case) -> None:
        self.declare(Flashing(), Erosive())
        figures = {"case": case["name"], "p2": Show.ABSOLUTE(case["p2"]), "pv": Show.ABSOLUTE(case["vapor_pressure"])}
        self.note(msg("Case {case} flashes: p2, {p2}, is not above the vapor pressure, {pv}.", **figures), case["name"])

    @explained(
        "flashing.vapor",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("The share of a known liquid that flashes follows from constant enthalpy."),
    )
    @Rule(Case(flashes=True, name=MATCH.case, vapor_fraction=MATCH.share))
    def part_of_it_leaves_as_vapor(self, case: str, share: float) -> None:
        self.note(
            msg("At case {case}, {share} of the mass leaves as vapor.", case=case, share=Show.PERCENT(share)), case
        )

    @explained(
        "flashing.vapor_unknown",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("The outlet velocity of a flashing liquid that is not a known fluid is a question."),
    )
    @Rule(Case(flashes=True, name=MATCH.case), NOT(Case(name=MATCH.case, vapor_fraction=W())), NOT(ReleasedGas()))
    def vapor_share_is_unknown(self, case: str) -> None:
        self.query(
            msg(
                "How much vapor leaves at case {case}? No table gives it, so the velocity shown is an estimate from the vapor pressure.",
                case=case,
            ),
            case,
        )

    @explained(
        "velocity.estimated_mixture",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("Where the vapor or the released gas is only estimated, too fast an outlet is a caution."),
    )
    @Rule(
        Sized(),
        Fluid(phase=Phase.LIQUID, mixture=True),
        NOT(Line(mixture_velocity=W())),
        Thresholds(max_mixture_velocity=MATCH.most),
    )
    def estimated_mixture_may_be_too_fast(self, most: float) -> None:
        message = msg(
            "By the estimate of its vapor or gas, the mixture leaves at {velocity} at case {case}; the limit is {limit}."
        )
        self.flag(column("velocity") > most, Severity.CAUTION, message.filled(limit=Show.VELOCITY(most)))

    @explained(
        "cavitation.vapor_pressure",
        Topic.CAVITATION,
        sources.SIZING,
        msg("Without a vapor pressure, cavitation and flashing cannot be ruled out."),
    )
    @Rule(Fluid(liquid=True, vapor_pressure_known=False))
    def vapor_pressure_is_needed(self) -> None:
        self.assume(
            "fluid.vapor_pressure", Show.ABSOLUTE(0), msg("Not given: taken as zero for the Cv and the noise only.")
        )
        question = msg("What is the vapor pressure? Without it, cavitation and flashing are not checked.")
        lowest = min(duty.p1 for duty in self.work.whole.duties)
        self.ask("fluid.vapor_pressure", question, plausible=(Show.ABSOLUTE(0.9 * lowest),))

    @explained(
        "cavitation.required_fl",
        Topic.CAVITATION,
        sources.campo_lopez("9.2.2"),
        msg("To stay unchoked, a valve needs an FL of at least √(Δp / (p1 − FF·pv))."),
    )
    @Rule(Fluid(phase=Phase.LIQUID))
    def process_needs_an_fl(self) -> None:
        flow, duties = self.work.flow, self.work.process.duties
        limit = flow.p1 - critical_pressure_ratio(flow.vapor_pressure, flow.critical_pressure) * flow.vapor_pressure
        needs = np.sqrt((flow.p1 - flow.p2) / limit)[0].tolist()
        # No FL keeps a case from flashing, so such a case counts only when all do.
        worst, needed = max(zip(duties, needs, strict=True), key=lambda pair: (not pair[0].flashes, round(pair[1], 9)))
        self.declare(RequiredFl(needed, flashes=worst.flashes))
        message = msg("The flow chokes in a valve with an FL below {fl} (case {case}, drop {drop}).", fl=needed)
        if needed > 1:
            message = msg("The flow chokes in any valve (case {case}, drop {drop}).")
        self.note(message.filled(case=worst.name, drop=Show.DROP(worst.drop)), worst.name)

    @explained(
        "capacity.two_phase",
        Topic.CAPACITY,
        sources.PRACTICE,
        msg("A two-phase inlet is sized by the homogeneous method, which no standard covers."),
    )
    @Rule(Fluid(phase=Phase.TWO_PHASE))
    def two_phase_is_uncertain(self) -> None:
        self.caution(
            msg(
                "Two phases enter the valve. The Cv is by the homogeneous method, which no standard covers: have the maker confirm it."
            )
        )

    @explained(
        "capacity.preliminary",
        Topic.CAPACITY,
        sources.campo_lopez("9.2.1"),
        msg("Work a preliminary Cv for a typical globe valve of the pipe's size."),
    )
    @Rule(Body(), Fluid(), Pipe(), Envelope(), Thresholds(standard_fl=MATCH.fl))
    def preliminary_cv_shows_the_scale(self, fl: float) -> None:
        sized = line_size_globe(self.work.flow, self.work.process.piping, fl, XT_PER_FL_SQUARED * fl**2)
        cvs, levels = tuple(sized.cv[0].tolist()), np.nan_to_num(sized.noise[0], nan=0.0)
        loudest = int(np.round(levels, 6).argmax())
        self.declare(
            Preliminary(cv=max(cvs), cvs=cvs, noise=float(levels[loudest]), case=self.work.process.duties[loudest].name)
        )
        self.note(
            msg("Preliminary Cv, with no reducers and an FL of {fl}: {cvs}.", fl=fl, cvs=tuple(map(Show.CV, cvs)))
        )
