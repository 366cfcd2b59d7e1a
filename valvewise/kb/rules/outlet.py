"""What the outlet's temperature and state can do."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.throttling import Basis
from valvewise.domain.messages import Show, msg
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Case, ColdestOutlet, Erosive, Fluid, HardTrim, Has, Thresholds
from valvewise.kb.language.pyknow import AS, MATCH, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained

_DRIED_BELOW = ZERO_CELSIUS - 40  # a gas that arrives colder has already lost its water
_SELDOM_PURE = frozenset({"air", "methane", "carbon_dioxide"})  # names that often stand for a moist gas
_MOIST = frozenset({Medium.WET_ACID_GAS, Medium.WET_CHLORINE, Medium.HYDROCHLORIC_ACID})


class OutletRules(RuleSet):
    def _may_be_wet(self) -> bool:
        whole = self.work.whole
        if max(duty.temperature for duty in whole.duties) < _DRIED_BELOW:
            return False
        return not whole.is_neat or bool(whole.chemistry.keys & _SELDOM_PURE or whole.chemistry.media & _MOIST)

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
        if not self._may_be_wet():
            message = msg(
                "The outlet falls to about {temperature}: frost will form on the valve. The gas is taken as dry."
            )
            self.note(message.filled(temperature=Show.TEMPERATURE(cold)))
            return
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
        if not self._may_be_wet():
            return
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
        msg(
            "Without tables, a gas's cooling is estimated from its drop and its Z, and a liquid's from its vapor pressure."
        ),
    )
    @Rule(Fluid(liquid=MATCH.liquid), ColdestOutlet(temperature=MATCH.cold, from_tables=False, basis=MATCH.basis))
    def outlet_temperature_is_estimated(self, cold: float, liquid: bool, basis: Basis) -> None:
        if basis is Basis.TYPICAL:
            reason = msg("At constant enthalpy, for a typical composition.")
        elif liquid:
            reason = msg("Estimated on the cold side, from the vapor pressure and from any gas.")
        else:
            reason = msg(
                "Estimated from a typical cooling of half a kelvin for each bar of drop, or more where Z is low."
            )
        self.assume("outlet_temperature", Show.TEMPERATURE(cold), reason)

    @explained(
        "data.dense_cooling",
        Topic.DATA,
        sources.PRACTICE,
        msg("No rule of thumb tells how far a gas with a low Z cools, nor whether it condenses."),
    )
    @Rule(
        ColdestOutlet(case=MATCH.case, temperature=MATCH.cold, basis=Basis.ESTIMATE),
        Case(name=MATCH.case, compressibility=MATCH.z, p1=MATCH.p1, drop=MATCH.drop),
        Thresholds(max_unknown_departure=MATCH.most),
        TEST(lambda z, p1, drop, most: (1 - z) * drop / p1 > most),
    )
    def cooling_of_a_dense_gas_is_unknown(self, case: str, cold: float, z: float) -> None:
        message = msg(
            "How cold is the outlet at case {case}, and does it condense? With a Z of {z} no rule of thumb holds, and {temperature} is a rough estimate. Give the fluid's name or its composition."
        )
        self.query(message.filled(case=case, z=z, temperature=Show.TEMPERATURE(cold)), case)

    @explained(
        "data.outlet_beyond_tables",
        Topic.DATA,
        sources.PRACTICE,
        msg("Where a known fluid's tables do not reach the outlet, its state is a question."),
    )
    @Rule(Case(name=MATCH.case, basis=Basis.FAILED, outlet_temperature=MATCH.cold))
    def outlet_is_beyond_the_tables(self, case: str, cold: float) -> None:
        message = msg(
            "What is the outlet's state at case {case}? The fluid's tables do not reach it, so {temperature}, the velocity and the Cv of a dense fluid are estimates."
        )
        self.query(message.filled(case=case, temperature=Show.TEMPERATURE(cold)), case)

    @explained(
        "material.solids",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Below its triple point's pressure a fluid cannot be liquid: what condenses is a solid, such as dry ice."),
    )
    @Rule(AS.case << Case(frozen=True))
    def outlet_makes_a_solid(self, case: Case) -> None:
        self.declare(Erosive())
        carbon_dioxide = any("carbon_dioxide" in key for key in self.work.process.chemistry.keys)
        message = msg(
            "At case {case}, {solid} forms at {temperature}: {share} of the mass does not leave as gas. Solids can block the valve and the line: keep the outlet short and straight, or its pressure above the triple point's.",
            case=case["name"],
            share=Show.PERCENT(1 - case["vapor_fraction"]),
            solid=msg("dry ice") if carbon_dioxide else msg("a solid"),
            temperature=Show.TEMPERATURE(case["outlet_temperature"]),
        )
        self.caution(message, case["name"])

    @explained(
        "material.condensation",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A gas that throttling takes below its dew point carries droplets, which erode."),
    )
    @Rule(
        AS.case << Case(condensed=MATCH.share, frozen=False),
        Thresholds(erosive_condensation=MATCH.most),
        TEST(lambda share: share > 1e-4),
    )
    def outlet_condenses(self, case: Case, share: float, most: float) -> None:
        message = msg(
            "At case {case}, {share} of the mass condenses, at {temperature}.",
            case=case["name"],
            share=Show.PERCENT(share),
            temperature=Show.TEMPERATURE(case["outlet_temperature"]),
        )
        if share <= most:
            self.note(message, case["name"])
            return
        self.declare(Erosive(), HardTrim())
        self.caution(msg("{finding} Its droplets erode the trim and the outlet.", finding=message), case["name"])
