"""What ranks one acceptable valve above another, besides its cautions, travel, gain and margins."""

import numpy as np

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import (
    Topic,
)
from valvewise.kb import costs, sources
from valvewise.kb.facts import (
    Limits,
    Rating,
    Sized,
)
from valvewise.kb.pyknow import MATCH, Rule
from valvewise.kb.rulebook import RuleSet, explained

# A real price can lie well below the typical cost, and must still rank above a higher one.
_BARGAIN = 4.0


class RankingRules(RuleSet):
    @explained(
        "ranking.oversize",
        Topic.CAPACITY,
        sources.both(sources.campo_lopez("9.2.1"), sources.PRACTICE),
        msg("A valve that uses little of its Cv ranks lower."),
    )
    @Rule(Sized(), Limits(preferred_utilization=MATCH.share, weight_oversize=MATCH.points))
    def spare_capacity_ranks_lower(self, share: float, points: float) -> None:
        self.penalize("oversize", lambda sheet: points * (share - sheet["utilization"]))

    @explained(
        "ranking.style",
        Topic.STYLE,
        sources.THESIS,
        msg("Other things being equal, styles that control more finely rank higher."),
    )
    @Rule(Sized(), Limits())
    def finer_styles_rank_higher(self) -> None:
        points = self.work.policy.style_points
        self.penalize("style", lambda sheet: sheet["style"].mapped(points.__getitem__))

    @explained(
        "ranking.cost",
        Topic.STYLE,
        sources.THESIS,
        msg(
            "A cheaper valve ranks higher: by price where the catalog has prices, and otherwise by typical relative cost."
        ),
    )
    @Rule(Sized(), Rating(MATCH.pressure_class), Limits(weight_cost=MATCH.points, min_body_ratio=MATCH.ratio))
    def cheaper_valves_rank_higher(self, pressure_class: int, points: float, ratio: float) -> None:
        work = self.work
        plainest = costs.plainest_cost(work.process.piping.inlet * ratio, pressure_class, work.policy.style_costs)
        if not work.table.unstated["price"].all():
            plainest /= _BARGAIN
        self.penalize("cost", lambda sheet: points * np.log((sheet["cost"] + work.companions.cost) / plainest))
