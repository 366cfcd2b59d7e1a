"""What the outlet's temperature and state can do."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    ColdestOutlet,
    Fluid,
    Has,
    Thresholds,
)
from valvewise.kb.language.pyknow import AS, MATCH, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class OutletRules(RuleSet):
    @explained(
        "material.icing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A gas that throttling cools below freezing forms ice, inside if it is wet and outside in any case."),
    )
    @Rule(
        Fluid(liquid=False),
        AS.outlet << ColdestOutlet(temperature=MATCH.cold),
        Thresholds(icing_temperature=MATCH.freezing),
        TEST(lambda cold, freezing: cold < freezing),
    )
    def outlet_may_ice(self, outlet: ColdestOutlet, cold: float) -> None:
        self.caution(
            msg(
                "The outlet falls to about {temperature} at case {case}: ice can form on the valve, and in it if the gas is wet. Dry or preheat the gas.",
                temperature=Show.TEMPERATURE(cold),
                case=outlet["case"],
            ),
            outlet["case"],
        )

    @explained(
        "material.hydrates",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A cold, wet hydrocarbon gas under pressure forms hydrates well above freezing."),
    )
    @Rule(
        Fluid(liquid=False, heavier_than_helium=True),
        Has(Trait.FLAMMABLE),
        ColdestOutlet(case=MATCH.case, temperature=MATCH.cold, pressure=MATCH.p2),
        Thresholds(hydrate_temperature=MATCH.warmest, hydrate_pressure=MATCH.least),
        TEST(lambda cold, p2, warmest, least: cold < warmest and p2 > least),
    )
    def outlet_may_form_hydrates(self, case: str, cold: float, p2: float) -> None:
        self.caution(
            msg(
                "At about {temperature} and {p2} (case {case}), a wet hydrocarbon gas can form hydrates. Check its water dew point.",
                temperature=Show.TEMPERATURE(cold),
                p2=Show.ABSOLUTE(p2),
                case=case,
            ),
            case,
        )

    @explained(
        "data.outlet_temperature",
        Topic.DATA,
        sources.PRACTICE,
        msg("The cooling of a gas that is not a known fluid is estimated by a rule of thumb."),
    )
    @Rule(Fluid(liquid=False), ColdestOutlet(temperature=MATCH.cold, from_tables=False))
    def outlet_temperature_is_estimated(self, cold: float) -> None:
        self.assume(
            "outlet_temperature",
            Show.TEMPERATURE(cold),
            msg("Estimated from a typical cooling of half a kelvin for each bar of drop."),
        )
