"""The leak that each class permits in the seat test."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import LeakageClass, Seat, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Candidate, Construction, LeakRate, SeatKind, ShutoffDrop
from valvewise.kb.language.pyknow import MATCH, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables import loads


class LeakRateRules(RuleSet):
    @explained(
        "leakage.rate_by_capacity",
        Topic.LEAKAGE,
        sources.LEAKAGE,
        msg("Classes II to IV permit a share of the rated capacity."),
    )
    @Rule(
        Candidate(rated_cv=MATCH.cv, fl=MATCH.fl),
        Construction(MATCH.leakage & P(lambda leakage: leakage in loads.LEAK_SHARES)),
    )
    def leak_is_a_share_of_capacity(self, cv: float, fl: float, leakage: LeakageClass) -> None:
        rate = loads.capacity_leak(leakage, cv, fl)
        self.declare(LeakRate(rate))
        self.note(
            msg(
                "Class {leakage} permits {share} of rated capacity: {rate} of water at a test drop of {drop}.",
                leakage=leakage,
                share=Show.PERCENT(loads.LEAK_SHARES[leakage]),
                rate=Show.LEAK_RATE(rate),
                drop=Show.DROP(loads.LEAK_TEST_DROP),
            )
        )

    @explained(
        "leakage.rate_v",
        Topic.LEAKAGE,
        sources.LEAKAGE,
        msg("Class V permits a leak in proportion to the port and the shut-off drop."),
    )
    @Rule(Candidate(port=MATCH.port), Construction(LeakageClass.V), ShutoffDrop(MATCH.drop), SeatKind(MATCH.seat))
    def leak_follows_port_and_drop(self, port: float, drop: float, seat: Seat) -> None:
        rate = loads.class_v_leak(port, drop)
        self.declare(LeakRate(rate))
        self.note(
            msg(
                "Class V, with a {seat}, permits {rate} of water through the {port} port at {drop}.",
                seat=msg("lapped metal seat") if seat is Seat.METAL else seat,
                rate=Show.LEAK_RATE(rate),
                port=Show.LENGTH(port),
                drop=Show.DROP(drop),
            )
        )

    @explained(
        "leakage.rate_vi",
        Topic.LEAKAGE,
        sources.LEAKAGE,
        msg("Class VI permits a tabulated leak of air for each port."),
    )
    @Rule(Candidate(port=MATCH.port), Construction(LeakageClass.VI))
    def leak_is_tabulated(self, port: float) -> None:
        if rate := loads.class_vi_leak(port):
            self.declare(LeakRate(rate))
            self.note(
                msg(
                    "Class VI permits {rate} of air through the {port} port at {drop}.",
                    rate=Show.LEAK_RATE(rate),
                    port=Show.LENGTH(port),
                    drop=Show.DROP(loads.LEAK_TEST_DROP),
                )
            )
        else:
            self.note(
                msg(
                    "The {port} port is beyond the class VI table: agree the permitted leak with the maker.",
                    port=Show.LENGTH(port),
                )
            )
