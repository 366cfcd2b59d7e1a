"""What ranks one acceptable valve above another, besides its cautions, travel, gain and margins."""

import numpy as np

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Rating, Sized, Thresholds
from valvewise.kb.language.pyknow import MATCH, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables import costs

# A real price can lie well below the typical cost, and must still rank above a higher one.
_BARGAIN = 4.0


class RankingRules(RuleSet):
    @explained(
        "ranking.oversize",
        Topic.CAPACITY,
        sources.both(sources.campo_lopez("9.2.1"), sources.PRACTICE),
        msg("A valve that uses little of its Cv ranks lower."),
    )
    @Rule(Sized(), Thresholds(preferred_utilization=MATCH.share, weight_oversize=MATCH.points))
    def spare_capacity_ranks_lower(self, share: float, points: float) -> None:
        self.penalize("oversize", lambda grid: points * (share - grid["utilization"]))

    @explained(
        "ranking.style",
        Topic.STYLE,
        sources.THESIS,
        msg("Other things being equal, styles that control more finely rank higher."),
    )
    @Rule(Sized(), Thresholds())
    def finer_styles_rank_higher(self) -> None:
        points = self.work.policy.style_points
        self.penalize("style", lambda grid: grid["style"].mapped(points.__getitem__))

    @explained(
        "ranking.cost",
        Topic.STYLE,
        sources.THESIS,
        msg(
            "A cheaper valve ranks higher: by price where the catalog has prices, and otherwise by typical relative cost."
        ),
    )
    @Rule(Sized(), Rating(MATCH.pressure_class), Thresholds(weight_cost=MATCH.points, min_body_ratio=MATCH.ratio))
    def cheaper_valves_rank_higher(self, pressure_class: int, points: float, ratio: float) -> None:
        work = self.work
        plainest = costs.plainest_cost(work.process.piping.inlet * ratio, pressure_class, work.policy.style_costs)
        if not work.table.unstated["price"].all():
            plainest /= _BARGAIN
        self.penalize("cost", lambda grid: points * np.log((grid["cost"] + grid.setting.companions.cost) / plainest))
