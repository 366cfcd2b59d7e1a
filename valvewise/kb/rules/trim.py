"""What the trim and the outlet of a valve must bear."""

from functools import partial

import numpy as np

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.columns.grid import Grid
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import Condition, column, flag
from valvewise.kb.language.facts import Envelope, Pipe, Sized, Thresholds
from valvewise.kb.language.pyknow import MATCH, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.sizing.arrays import Array

# The limits are makers' guidance rather than a standard's, so only a velocity this many times over is a caution.
_FAR_ABOVE = 1.5


class TrimRules(RuleSet):
    @explained(
        "size.outlet", Topic.SIZE, sources.PRACTICE, msg("An expanded outlet is no larger than the outlet pipe.")
    )
    @Rule(Pipe(outlet=MATCH.line))
    def outlet_fits_the_line(self, line: float) -> None:
        self.require(
            (column("outlet_size") <= line) | ~flag("expanded_outlet"),
            msg("Its {outlet_size} outlet is larger than the {pipe} line.", pipe=Show.SIZE(line)),
        )

    @explained(
        "velocity.trim_exit",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("In severe service, the jets leave the trim slowly enough not to erode or shake the valve."),
    )
    @Rule(
        Sized(),
        Envelope(drop=MATCH.largest),
        Thresholds(severe_drop=MATCH.severe, max_trim_velocity=MATCH.usual, max_trim_velocity_cavitating=MATCH.least),
        TEST(lambda largest, severe: largest >= severe),
    )
    def jets_leave_slowly(self, severe: float, usual: float, least: float) -> None:
        # A choke is made of carbide so as to bear its jets.
        judged, speed = (column("drop") >= severe) & ~flag("choke"), column("trim_velocity_as_water")
        for cases, limit in ((judged & ~flag("cavitating"), usual), (judged & flag("cavitating"), least)):
            jets = msg(
                "At case {case} the jets leave the trim at {trim_velocity}, with the energy of water at {trim_velocity_as_water}; the usual limit is {limit}. More stages would slow them.",
                limit=Show.VELOCITY(limit),
            )
            self.flag((speed > _FAR_ABOVE * limit) & cases, Severity.CAUTION, jets)
            self.remark(jets, (speed > limit) & (speed <= _FAR_ABOVE * limit) & cases)
            self.penalize("margins", partial(_excess_points, cases, limit, self.work.policy.weights.caution))
        self.remark(
            msg("At case {case} the jets leave the trim at {trim_velocity}, within the usual limit."),
            judged & ((speed <= least) | ((speed <= usual) & ~flag("cavitating"))),
        )


def _excess_points(cases: Condition, limit: float, most: float, grid: Grid) -> Array:
    """Nothing at the limit, rising to half a caution's points where the caution begins."""
    excess = np.where(cases.holds(grid), grid["trim_velocity_as_water"] / limit - 1, 0.0) / (_FAR_ABOVE - 1)
    return most / 2 * np.fmax.reduce(np.minimum(excess, 1), axis=1, keepdims=True)
