"""A vendor's proposal: what it leaves out, what is implausible, its actuator, and its claims."""

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import GLOBES, ActuatorType, FailAction, Phase, Plug, Severity, Topic, Trim
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import ALWAYS, Condition, column, unstated
from valvewise.kb.language.facts import (
    AirSupply,
    Candidate,
    Claimed,
    Drive,
    Explained,
    Fail,
    Fluid,
    Load,
    NoiseLimit,
    OfferedDrive,
    Recalculated,
    Restriction,
    Task,
    Thresholds,
    WrongCv,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, Rule, W
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained
from valvewise.kb.rules.actuator import FOR_THE_WORST_PLUG, shown
from valvewise.kb.rules.patterns import GIVEN_VALVE
from valvewise.kb.tables.valve_fields import FIELD_WORDS, please_state

_REVIEW = Task(Job.REVIEW)
# A recalculation explains a claim when it comes this close; vendors round to two or three digits.
_REPRODUCES = 0.015


def _off(claimed: float, ours: float) -> float:
    return abs(claimed / ours - 1)


class ProposalRules(RuleSet):
    def _ask(self, when: Condition, what: Message | str) -> None:
        self.flag(when, Severity.QUERY, please_state(what))

    @explained(
        "data.valve",
        Topic.DATA,
        sources.PRACTICE,
        msg("A proposal states the valve's style, size, rated Cv and characteristic."),
    )
    @Rule(_REVIEW)
    def valve_is_described(self) -> None:
        for name in ("style", "size", "rated_cv", "characteristic"):
            self._ask(unstated(name), FIELD_WORDS[name])

    @explained("data.liquid_factor", Topic.DATA, sources.SIZING, msg("A proposal for a liquid states FL."))
    @Rule(_REVIEW, Fluid(liquid=True))
    def fl_is_stated(self) -> None:
        self._ask(unstated("fl"), msg("the liquid pressure recovery factor FL"))

    @explained("data.gas_factor", Topic.DATA, sources.SIZING, msg("A proposal for a gas states xT."))
    @Rule(_REVIEW, Fluid(gas=True))
    def xt_is_stated(self) -> None:
        self._ask(unstated("xt"), msg("the pressure differential ratio factor xT"))

    @explained(
        "noise.geometry",
        Topic.NOISE,
        sources.NOISE,
        msg("A proposal states what the noise method needs: Fd, or a multistage trim's last stage."),
    )
    @Rule(_REVIEW, Fluid(all_flash=False, phase=~L(Phase.TWO_PHASE)))
    def jet_is_stated(self) -> None:
        self._ask(
            unstated("jet") & (column("stages") <= 1), msg("the valve style modifier Fd, which the noise check needs")
        )
        self._ask(
            unstated("jet") & (column("stages") > 1),
            msg("the last stage's open area, FL and Fd, which the noise check needs"),
        )

    @explained("rating.offered", Topic.RATING, sources.PRACTICE, msg("A proposal states its pressure class."))
    @Rule(_REVIEW)
    def class_is_stated(self) -> None:
        self._ask(unstated("one_pressure_class"), FIELD_WORDS["pressure_class"])

    @explained(
        "material.offered",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A proposal states its body material, and the seal of a balanced plug."),
    )
    @Rule(_REVIEW)
    def materials_are_stated(self) -> None:
        self._ask(unstated("body_material"), FIELD_WORDS["body_material"])
        self._ask(unstated("seal") & (column("plug") == Plug.BALANCED), FIELD_WORDS["seal"])

    @explained(
        "leakage.offered", Topic.LEAKAGE, sources.PRACTICE, msg("A proposal states its leakage class and its seat.")
    )
    @Rule(_REVIEW)
    def leakage_is_stated(self) -> None:
        self._ask(unstated("leakage_class"), FIELD_WORDS["leakage_class"])
        self._ask(unstated("seat"), msg("whether the seat is metal or soft"))

    @explained("data.plate", Topic.DATA, sources.NOISE, msg("A proposal states the size of a plate's holes."))
    @Rule(_REVIEW, Restriction(holes_stated=False))
    def holes_are_stated(self) -> None:
        self._ask(ALWAYS, msg("the diameter of the plate's holes, which the noise check needs"))

    @explained("data.silencer", Topic.DATA, sources.PRACTICE, msg("A proposal states a silencer's attenuation."))
    @Rule(_REVIEW, Restriction(silencer=True), NOT(Restriction(attenuation=W())))
    def attenuation_is_stated(self) -> None:
        self._ask(ALWAYS, msg("the silencer's guaranteed attenuation"))

    @explained(
        "data.implausible",
        Topic.DATA,
        sources.both(sources.SIZING, sources.PRACTICE),
        msg("Query coefficients that are implausible for the style."),
    )
    @Rule(GIVEN_VALVE)
    def coefficients_are_plausible(self) -> None:
        standard = column("trim") == Trim.STANDARD
        self.flag(
            column("cv_per_d2") > column("most_cv_per_d2"),
            Severity.QUERY,
            msg(
                "A rated Cv of {rated_cv} is implausibly high for this style in {size}. Please confirm it with test data."
            ),
        )
        self.flag(
            ((column("fl") > column("highest_usual_fl")) | (column("fl") < column("lowest_usual_fl")))
            & standard
            & ~unstated("fl"),
            Severity.QUERY,
            msg(
                "An FL of {fl} is implausible for this style, where {lowest_usual_fl} to {highest_usual_fl} is usual. Please confirm it with test data."
            ),
        )
        self.flag(
            (column("xt") > column("highest_usual_xt")) & standard & ~unstated("xt"),
            Severity.QUERY,
            msg("An xT of {xt} is implausibly high for this style. Please confirm it with test data."),
        )
        self.flag(
            (column("fd") < column("lowest_usual_fd")) & standard & ~unstated("fd"),
            Severity.QUERY,
            msg(
                "An Fd of {fd} is implausibly low for a standard trim. Please state the number and size of its passages."
            ),
        )

    @explained(
        "actuator.basis",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("A proposal for a globe valve states the plug and the port, which set the thrust."),
    )
    @Rule(_REVIEW)
    def plug_is_stated(self) -> None:
        self._ask(unstated("plug"), msg("whether the plug is unbalanced, balanced or pilot-operated"))
        self._ask(unstated("port") & column("style").is_in(*GLOBES), FIELD_WORDS["port"])

    @explained(
        "actuator.offered",
        Topic.ACTUATOR,
        sources.HANDBOOK,
        msg("An offered actuator carries the load at the lowest air supply."),
    )
    @Rule(AS.offer << OfferedDrive(), AS.load << Load(), Candidate(stated=MATCH.stated), AirSupply(MATCH.supply))
    def offered_actuator_carries_the_load(self, offer: OfferedDrive, load: Load, stated: bool, supply: float) -> None:
        rotary, needed = load["rotary"], max(load["seated"], load["open_end"])
        output = offer.get("torque" if rotary else "thrust")
        self.declare(Drive(type=offer.get("type"), offered=output, fail=offer.get("fail")))
        if output is None:
            what = msg("the actuator's torque") if rotary else msg("the actuator's thrust")
            self.query(
                msg(
                    "Please state {what} at an air supply of {supply}; we estimate a need of {load}.",
                    what=what,
                    supply=Show.GAUGE(supply),
                    load=shown(needed, rotary),
                )
            )
        elif output < needed * (1 - 1e-5):
            message = msg(
                "The actuator gives {output}; the valve needs {load}.",
                output=shown(output, rotary),
                load=shown(needed, rotary),
            )
            if not stated:
                message = FOR_THE_WORST_PLUG.filled(finding=message)
            self.report(Severity.DEVIATION if stated else Severity.QUERY, message, margin=1 - output / needed)

    @explained(
        "actuator.no_air",
        Topic.ACTUATOR,
        sources.DATA_SHEET,
        msg("Without an air supply, the actuator cannot be pneumatic."),
    )
    @Rule(Candidate(), OfferedDrive(type=~L(ActuatorType.ELECTRIC)), AirSupply(0.0))
    def pneumatic_actuator_has_no_air(self) -> None:
        self.reject(msg("The actuator is pneumatic, and the service has no air supply."))

    @explained(
        "fail_action.offered", Topic.FAIL_ACTION, sources.DATA_SHEET, msg("An offered fail action is the one required.")
    )
    @Rule(
        Candidate(),
        OfferedDrive(fail=MATCH.offered),
        Fail(MATCH.required),
        TEST(lambda offered, required: offered is not required),
    )
    def fail_action_is_wrong(self, offered: FailAction, required: FailAction) -> None:
        self.reject(msg("It is offered as {offered}; {required} is required.", offered=offered, required=required))

    @explained("fail_action.unstated", Topic.FAIL_ACTION, sources.DATA_SHEET, msg("A proposal states its fail action."))
    @Rule(Candidate(), OfferedDrive(), NOT(OfferedDrive(fail=W())), Fail(MATCH.required))
    def fail_action_is_stated(self, required: FailAction) -> None:
        self.query(msg("Please state the fail action; {required} is required.", required=required))

    @explained(
        "claim.unknown_case", Topic.CLAIM, sources.DATA_SHEET, msg("A claim names one of the data sheet's cases.")
    )
    @Rule(Claimed(case=MATCH.case, known=False))
    def claim_names_another_case(self, case: str) -> None:
        self.query(
            msg(
                'Your figures name a case "{case}", which is not on our data sheet. Please quote for: {cases}.',
                case=case,
                cases=self.work.whole.case_order,
            ),
            case,
        )

    @explained(
        "claim.cv",
        Topic.CLAIM,
        sources.SIZING,
        msg("A claimed Cv agrees with ours, with the piping factors at either the operating or the rated Cv."),
    )
    @Rule(
        Claimed(case=MATCH.case, cv=MATCH.claimed, our_cv=MATCH.ours),
        Thresholds(cv_tolerance=MATCH.tolerance),
        TEST(lambda claimed, ours, tolerance: _off(claimed, ours) > tolerance and round(ours, 1) != claimed),
    )
    def claimed_cv_is_off(self, case: str, claimed: float, ours: float) -> None:
        """A small Cv that is ours to one decimal, as vendors print it, is not off."""
        self.declare(WrongCv(case, claimed=claimed))
        way = msg("too low") if claimed < ours else msg("too high")
        message = msg(
            "The claimed Cv of {claimed} at case {case} is {way}: we calculate {ours}.",
            claimed=Show.CV(claimed),
            case=case,
            way=way,
            ours=Show.CV(ours),
        )
        self.report(Severity.QUERY, message, case, _off(claimed, ours))

    @explained(
        "claim.cause", Topic.CLAIM, sources.PRACTICE, msg("Where a known mistake reproduces a wrong Cv, name it.")
    )
    @Rule(
        WrongCv(MATCH.case, claimed=MATCH.claimed),
        Recalculated(case=MATCH.case, cause=MATCH.cause, cv=MATCH.cv),
        TEST(lambda claimed, cv: _off(claimed, cv) <= _REPRODUCES),
    )
    def mistake_explains_the_claim(self, case: str, cause: Message, cv: float) -> None:
        self.declare(Explained(case))
        self.query(
            msg(
                "Likely cause at case {case}: {cause}, which gives {cv}. Please check.",
                case=case,
                cause=cause,
                cv=Show.CV(cv),
            ),
            case,
        )

    @explained(
        "claim.other_data",
        Topic.CLAIM,
        sources.PRACTICE,
        msg("A wrong Cv that no known mistake reproduces suggests other process data."),
    )
    @Rule(WrongCv(MATCH.case), NOT(Explained(MATCH.case)), salience=DECIDE)
    def other_data_may_explain_the_claim(self, case: str) -> None:
        self.query(
            msg(
                "No usual mistake gives your Cv at case {case}; it may rest on other process data than ours. Please send the data that you used.",
                case=case,
            ),
            case,
        )

    @explained("claim.travel", Topic.CLAIM, sources.SIZING, msg("A claimed travel agrees with ours."))
    @Rule(
        Claimed(case=MATCH.case, travel=MATCH.claimed, our_travel=MATCH.ours),
        Thresholds(travel_tolerance=MATCH.tolerance),
        TEST(lambda claimed, ours, tolerance: abs(claimed - ours) > tolerance),
    )
    def claimed_travel_is_off(self, case: str, claimed: float, ours: float) -> None:
        self.query(
            msg(
                "The claimed travel of {claimed} at case {case} differs from our {ours}. Please send the valve's Cv curve.",
                claimed=Show.PERCENT(claimed),
                case=case,
                ours=Show.PERCENT(ours),
            ),
            case,
        )

    @explained(
        "claim.noise",
        Topic.CLAIM,
        sources.NOISE,
        msg("A claimed noise level agrees with ours within the method's accuracy."),
    )
    @Rule(
        Claimed(case=MATCH.case, noise=MATCH.claimed, our_noise=MATCH.ours),
        Thresholds(noise_tolerance=MATCH.tolerance),
        TEST(lambda claimed, ours, tolerance: abs(claimed - ours) > tolerance),
    )
    def claimed_noise_is_off(self, case: str, claimed: float, ours: float) -> None:
        way = msg("too low") if claimed < ours else msg("too high")
        self.query(
            msg(
                "The claimed noise of {claimed} at case {case} is {way}: IEC 60534-8 gives {ours}. Please send your calculation.",
                claimed=Show.NOISE(claimed),
                case=case,
                way=way,
                ours=Show.NOISE(ours),
            ),
            case,
        )

    @explained(
        "claim.noise_limit",
        Topic.NOISE,
        sources.DATA_SHEET,
        msg("A proposal whose own noise figure is above the limit does not comply."),
    )
    @Rule(
        Claimed(case=MATCH.case, noise=MATCH.claimed),
        NoiseLimit(MATCH.limit),
        TEST(lambda claimed, limit: claimed > limit),
    )
    def claimed_noise_is_too_loud(self, case: str, claimed: float, limit: float) -> None:
        self.reject(
            msg(
                "The proposal itself states {claimed} at case {case}; the limit is {limit}.",
                claimed=Show.NOISE(claimed),
                case=case,
                limit=Show.NOISE(limit),
            ),
            case,
        )
