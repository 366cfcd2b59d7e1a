"""The inherent characteristic, judged in the line where the system is known."""

import numpy as np

from valvewise.domain.line.system_curve import SystemCurve, fit_system
from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import FLEXIBLE, Characteristic, Phase, Severity, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Branch,
    DutyCharacteristic,
    Envelope,
    Fluid,
    Restriction,
    Sized,
    Suits,
    System,
    Thresholds,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import ASSUME, DECIDE, RuleSet, explained


class CharacteristicRules(RuleSet):
    @explained(
        "characteristic.system_fit",
        Topic.CHARACTERISTIC,
        sources.both(sources.campo_lopez("9.2.1"), sources.PRACTICE),
        msg("Without a description of the line, fit p1 and p2 against flow squared through the cases."),
    )
    @Rule(
        Envelope(),
        NOT(System()),
        NOT(Branch()),
        NOT(Restriction()),
        Thresholds(system_fit_tolerance=MATCH.tolerance),
        salience=ASSUME,
    )
    def cases_outline_the_system(self, tolerance: float) -> None:
        flow = self.work.flow
        if curve := fit_system(flow.mass_flow[0], flow.p1[0], flow.p2[0], tolerance):
            self.declare(System(curve))
            self.assume(
                "system",
                msg("{drop} across the closed valve", drop=Show.DROP(curve.shut_drop)),
                msg("Not given: p1 and p2 fitted against flow squared through the cases."),
            )
        else:
            self.note(
                msg(
                    "The system is unknown: the cases do not trace a curve of pressure against flow squared, so installed gain and authority are not worked out."
                )
            )

    @explained(
        "characteristic.constant_drop",
        Topic.CHARACTERISTIC,
        sources.PRACTICE,
        msg("Linear suits a valve whose drop is nearly constant."),
    )
    @Rule(
        Envelope(drop_ratio=MATCH.ratio),
        NOT(DutyCharacteristic()),
        Thresholds(constant_drop_ratio=MATCH.least),
        TEST(lambda ratio, least: ratio >= least),
    )
    def constant_drop_suits_linear(self, ratio: float) -> None:
        self.declare(Suits(Characteristic.LINEAR))
        self.note(
            msg(
                "The drop at the largest flow is {ratio} of that at the smallest: a linear characteristic suits.",
                ratio=Show.PERCENT(ratio),
            )
        )

    @explained(
        "characteristic.falling_drop",
        Topic.CHARACTERISTIC,
        sources.PRACTICE,
        msg("Equal percentage suits a valve whose drop falls as the flow rises."),
    )
    @Rule(
        Envelope(drop_ratio=MATCH.ratio),
        NOT(DutyCharacteristic()),
        Thresholds(constant_drop_ratio=MATCH.least),
        TEST(lambda ratio, least: ratio < least),
    )
    def falling_drop_suits_equal_percentage(self, ratio: float) -> None:
        self.declare(Suits(Characteristic.EQUAL_PERCENTAGE))
        self.note(
            msg(
                "The drop at the largest flow is only {ratio} of that at the smallest: equal percentage suits.",
                ratio=Show.PERCENT(ratio),
            )
        )

    @explained(
        "characteristic.mismatch",
        Topic.CHARACTERISTIC,
        sources.both(sources.campo_lopez("9.2.1"), sources.PRACTICE),
        msg("A characteristic that does not suit ranks lower, but a positioner can reshape it."),
    )
    @Rule(Suits(MATCH.suited), NOT(System()), Thresholds(weight_characteristic=MATCH.points), salience=DECIDE)
    def mismatch_ranks_lower(self, suited: Characteristic, points: float) -> None:
        self._prefer("characteristic", (suited,), points)
        self.remark(
            msg(
                "Its characteristic is {characteristic}, where {suited} would suit: set the positioner to reshape it.",
                suited=suited,
            ),
            column("characteristic") != suited,
        )

    @explained(
        "characteristic.quick_opening",
        Topic.CHARACTERISTIC,
        sources.GOLATO,
        msg("Quick opening is for on-off duty rather than throttling."),
    )
    @Rule(Sized())
    def quick_opening_throttles_badly(self) -> None:
        quick = (column("characteristic") == Characteristic.QUICK_OPENING) & ~column("style").is_in(*FLEXIBLE)
        self.flag(
            quick,
            Severity.CAUTION,
            msg("A quick-opening trim gives most of its flow in its first travel, and throttles badly."),
        )

    @explained(
        "characteristic.gain",
        Topic.CHARACTERISTIC,
        sources.both(sources.GOLATO, sources.PRACTICE),
        msg("In its line, a valve's largest gain should be at most a set multiple of its smallest."),
    )
    @Rule(Sized(), System(), Thresholds(max_gain_ratio=MATCH.most, weight_gain=MATCH.points))
    def installed_gain_is_even(self, most: float, points: float) -> None:
        self.penalize(
            "characteristic", lambda grid: points * np.minimum(np.log(grid["gain_ratio"]) / np.log(2 * most), 2)
        )
        self.remark(
            msg("Its installed gain varies by a factor of {gain_ratio} between the cases, within {most}.", most=most),
            column("gain_ratio") <= most,
        )
        self.remark(
            msg(
                "Its installed gain varies by a factor of {gain_ratio} between the cases, more than {most}: set the positioner to reshape it.",
                most=most,
            ),
            column("gain_ratio") > most,
        )

    @explained(
        "characteristic.authority",
        Topic.CHARACTERISTIC,
        sources.both(sources.campo_lopez("9.2.1"), sources.GOLATO),
        msg("A valve of low authority loses control as it opens, and ranks lower."),
    )
    @Rule(Sized(), System(), Thresholds(min_authority=MATCH.least, weight_authority=MATCH.points))
    def authority_is_high_enough(self, least: float, points: float) -> None:
        self.penalize("authority", lambda grid: points * (1 - grid["authority"] / least))
        self.remark(
            msg(
                "Its authority is low: {authority}, below {least}. Near full travel the line, not the valve, sets the flow.",
                least=least,
            ),
            column("authority") < least,
        )

    @explained(
        "characteristic.starved",
        Topic.CHARACTERISTIC,
        sources.both(sources.campo_lopez("9.2.1"), sources.GOLATO),
        msg("Warn when the line leaves so little drop that every valve has low authority."),
    )
    @Rule(
        System(MATCH.curve),
        Envelope(drop_at_largest=MATCH.drop),
        Thresholds(min_authority=MATCH.least),
        TEST(lambda curve, drop, least: drop < least * curve.shut_drop),
    )
    def line_takes_most_of_the_drop(self, curve: SystemCurve, drop: float, least: float) -> None:
        self.caution(
            msg(
                "Low authority: at the largest flow the valve keeps {drop} of {shut}, so no valve reaches an authority of {least}. Allow it more drop, or lose less in the line.",
                drop=Show.DROP(drop),
                shut=Show.DROP(curve.shut_drop),
                least=least,
            )
        )

    @explained(
        "characteristic.pumping_power",
        Topic.CHARACTERISTIC,
        sources.PRACTICE,
        msg("A liquid's drop across the valve is paid for at the pump."),
    )
    @Rule(Fluid(phase=Phase.LIQUID), Envelope(power=MATCH.power))
    def drop_costs_power(self, power: float) -> None:
        self.note(
            msg(
                "The valve's drop spends up to {power} of hydraulic power, before the pump's own losses.",
                power=Show.POWER(power),
            )
        )
