"""Fluids whose dangers a table of pairs cannot hold: they depend on pressure, on a curve, or on more than the metal."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.special import Requirement
from valvewise.domain.units import ATMOSPHERE, BAR, ZERO_CELSIUS
from valvewise.domain.vocabulary import Severity, Topic, Trait, Trim
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Body,
    Candidate,
    DesignPressure,
    DesignTemperature,
    Envelope,
    Erosive,
    Flashing,
    Has,
    Holds,
    Hydrogen,
    Line,
    PipeAlloy,
    Special,
    StressRelief,
    Thresholds,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, P, Rule
from valvewise.kb.language.rulebook import explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import HOT_FOR_SULFUR, POISONOUS
from valvewise.kb.tables.materials import (
    CARBON_STEELS,
    COPPER_ALLOYS,
    IRONS,
    LININGS,
    LOW_ALLOYS,
    MATERIALS,
    PIPES,
    RUSTING,
    STOCKS,
    grades_of,
    limit_on,
    other_than,
    oxygen_velocity,
    stocks_of,
    too_cold_for,
)

_HYDROGEN_SCREENING = 177 + ZERO_CELSIUS, 3.45 * BAR
_OXYGEN_UNTESTED_BELOW = 3 * BAR
_CHLORINE_BOILS, _AMMONIA_BOILS = ZERO_CELSIUS - 34, ZERO_CELSIUS - 33


def _hydrogen_attacks(share: float, pressure: float, temperature: float) -> bool:
    return temperature > _HYDROGEN_SCREENING[0] and share * (pressure + ATMOSPHERE) > _HYDROGEN_SCREENING[1]


class MediumRules(MaterialRuleSet):
    @explained(
        "material.hydrogen",
        Topic.MATERIAL,
        sources.HYDROGEN,
        msg(
            "Hot hydrogen attacks steel: no carbon steel past the screening limit, and Cr-Mo by the Nelson curves, with a margin."
        ),
    )
    @Rule(
        Hydrogen(MATCH.share),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        Envelope(hottest=MATCH.hottest),
        Thresholds(nelson_margin=MATCH.margin),
        TEST(_hydrogen_attacks),
    )
    def hot_hydrogen_attacks_steel(
        self, share: float, pressure: float, temperature: float, hottest: float, margin: float
    ) -> None:
        partial, reached = share * (pressure + ATMOSPHERE), max(temperature, hottest + margin)
        figures = {"partial": Show.ABSOLUTE(partial), "temperature": Show.TEMPERATURE(temperature)}
        why = msg(
            "Hydrogen at {partial} and {temperature} attacks it from within: the limit is {limit}.",
            limit=Show.TEMPERATURE(_HYDROGEN_SCREENING[0]),
            **figures,
        )
        unfit = {why: grades_of(*IRONS, *CARBON_STEELS)}
        for grade, material in MATERIALS.items():
            if material.nelson and reached > (limit := limit_on(material.nelson, partial / BAR)):
                why = msg(
                    "At {partial} of hydrogen its Nelson curve ends at {limit}; with a margin, the service reaches {reached}.",
                    partial=figures["partial"],
                    limit=Show.TEMPERATURE(limit),
                    reached=Show.TEMPERATURE(reached),
                )
                unfit[why] = (*unfit.get(why, ()), grade)
        for why, grades in unfit.items():
            self._exclude(grades, why, firm=True)
            self._challenge_pipe(grades, why)

    @explained("material.hydrogen_leaks", Topic.MATERIAL, sources.PRACTICE, msg("Hydrogen finds the smallest leak."))
    @Rule(Holds(Medium.HYDROGEN), NOT(Has(POISONOUS)))
    def hydrogen_must_not_escape(self) -> None:
        self._order(
            Requirement.LOW_EMISSION, msg("Hydrogen leaks easily and burns unseen: order low-emission packing.")
        )

    @explained(
        "material.hot_sour_hydrogen",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Hot hydrogen with H₂S corrodes low alloys, and its scale cracks stainless steel that is not stabilized."),
    )
    @Rule(Hydrogen(), Has(Trait.SOUR), *HOT_FOR_SULFUR)
    def hot_sour_hydrogen_takes_347(self, most: float) -> None:
        above = Show.TEMPERATURE(most)
        self._exclude(grades_of(*RUSTING), msg("Hydrogen with H₂S corrodes it above {limit}.", limit=above), firm=True)
        why = msg("Sulfide scale turns to polythionic acid at a shutdown, which cracks it unless it is stabilized.")
        self._exclude(grades_of(Alloy.STAINLESS, Alloy.DUPLEX, Alloy.SUPER_DUPLEX), why, severity=Severity.QUERY)

    @explained(
        "material.oxygen",
        Topic.MATERIAL,
        sources.both(sources.OXYGEN, sources.PRACTICE),
        msg(
            "Oxygen needs cleaning always. Above an alloy's exemption pressure it may burn, since no trim keeps to its velocity limit."
        ),
    )
    @Rule(Has(Trait.OXYGEN), DesignPressure(MATCH.gauge))
    def oxygen_can_ignite_metal(self, gauge: float) -> None:
        pressure = gauge + ATMOSPHERE
        self._order(
            Requirement.OXYGEN_CLEANING,
            msg("Oxygen service: every wetted part is cleaned, with no ordinary lubricant."),
        )
        why = msg(
            "In oxygen at {pressure} it could burn: that is above its exemption pressure.",
            pressure=Show.ABSOLUTE(pressure),
        )
        # Beyond every exemption, the alloys that burn least readily remain, and the question below is asked.
        pressure = min(pressure, max(each.oxygen_pressure for each in MATERIALS.values()))
        self._exclude((grade for grade, each in MATERIALS.items() if each.oxygen_pressure < pressure), why, firm=True)
        self._exclude_trim((stock for stock, each in STOCKS.items() if each.oxygen_pressure < pressure), why)
        self.query(
            msg(
                "Has the ignition hazard been assessed? The alloys are chosen by their exemption pressures, which hold only for clean, dust-free oxygen up to 200 °C."
            )
        )

    @explained(
        "material.oxygen_thin_parts",
        Topic.MATERIAL,
        sources.OXYGEN,
        msg("The walls between a drilled trim's holes are too thin for stainless steel's exemption."),
    )
    @Rule(Has(Trait.OXYGEN), Candidate(trim=~L(Trim.STANDARD)))
    def thin_parts_burn_first(self) -> None:
        thick_only = (stock for stock, each in STOCKS.items() if each.family not in ("monel", "nickel"))
        self._exclude_trim(thick_only, msg("In oxygen, its thin drilled walls could burn."))

    @explained(
        "material.oxygen_pipe",
        Topic.MATERIAL,
        sources.OXYGEN,
        msg("A pipe that is not exempt keeps to oxygen's velocity limit."),
    )
    @Rule(
        Has(Trait.OXYGEN),
        PipeAlloy(MATCH.alloy),
        Line(gas_velocity=MATCH.velocity, gas_pressure=MATCH.pressure),
        TEST(
            lambda alloy, velocity, pressure: (
                pressure > max(_OXYGEN_UNTESTED_BELOW, MATERIALS[PIPES[alloy].match or Grade.WCB].oxygen_pressure)
                and velocity > oxygen_velocity(pressure)
            )
        ),
    )
    def oxygen_pipe_is_too_fast(self, alloy: Alloy, velocity: float, pressure: float) -> None:
        self.query(
            msg(
                "Is {alloy} safe for the outlet pipe? The oxygen runs at {velocity} and {pressure}; where it strikes the wall, the limit is {limit}.",
                alloy=alloy,
                velocity=Show.VELOCITY(velocity),
                pressure=Show.ABSOLUTE(pressure),
                limit=Show.VELOCITY(oxygen_velocity(pressure)),
            )
        )

    @explained(
        "material.sour",
        Topic.MATERIAL,
        sources.both(sources.SOUR, sources.PRACTICE),
        msg("Sour service limits the hardness of every wetted part."),
    )
    @Rule(Has(Trait.SOUR))
    def sour_service_limits_hardness(self) -> None:
        self._order(
            Requirement.NACE,
            msg(
                "Sour service: order wetted parts and bolting to NACE MR0175 / ISO 15156 or MR0103, as the plant requires."
            ),
        )

    @explained(
        "material.nace",
        Topic.MATERIAL,
        sources.both(sources.SOUR, sources.PRACTICE),
        msg("An order to NACE allows no hard martensitic trim, iron or copper alloy."),
    )
    @Rule(Special(Requirement.NACE))
    def nace_excludes_what_cracks(self) -> None:
        why = msg("H₂S cracks or corrodes it.")
        self._exclude(grades_of(*IRONS, *COPPER_ALLOYS), why, firm=True)
        self._exclude_trim(stocks_of("martensitic", "17-4ph", "bronze", "al_bronze"), why)

    @explained(
        "material.sour_erosion",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Where a sour liquid flashes, the body is stainless: Cr-Mo welds are too hard for H₂S."),
    )
    @Rule(Has(Trait.SOUR), Flashing())
    def sour_flashing_takes_stainless(self) -> None:
        why = msg("Its welds are too hard for sour service.")
        self._exclude(grades_of(*LOW_ALLOYS), why, severity=Severity.QUERY)

    @explained("material.peroxide", Topic.MATERIAL, sources.PRACTICE, msg("Hydrogen peroxide takes a degreased valve."))
    @Rule(Holds(Medium.PEROXIDE))
    def peroxide_needs_a_clean_valve(self) -> None:
        self._order(
            Requirement.DEGREASING, msg("Dirt and oil decompose peroxide: the valve is degreased, and passivated.")
        )

    @explained(
        "material.chlorine",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Dry chlorine takes a steel that stands its boiling point."),
    )
    @Rule(Holds(Medium.DRY_CHLORINE))
    def chlorine_needs_a_tough_body(self) -> None:
        why = msg("Escaping chlorine chills it to about {temperature}.", temperature=Show.TEMPERATURE(_CHLORINE_BOILS))
        self._exclude(too_cold_for(_CHLORINE_BOILS), why, severity=Severity.QUERY)

    @explained(
        "material.caustic",
        Topic.MATERIAL,
        sources.CAUSTIC,
        msg(
            "Warm caustic cracks steel: first it needs stress relief and a nickel-alloy trim, and then a nickel-alloy body."
        ),
    )
    @Rule(
        Holds(Medium.CAUSTIC, concentration=MATCH.share),
        Envelope(hottest=MATCH.hottest),
        TEST(lambda share, hottest: hottest > limit_on("caustic as welded", 100 * share)),
    )
    def caustic_cracks_steel(self, share: float, hottest: float) -> None:
        why = msg("Caustic of {share} cracks it above {limit}.", share=Show.PERCENT(share))
        first, second = (limit_on(curve, 100 * share) for curve in ("caustic as welded", "caustic stress-relieved"))
        steels = ("304", "316", "347", "martensitic", "17-4ph", "duplex", "super_duplex", "6mo")
        self._exclude_trim(stocks_of(*steels), why.filled(limit=Show.TEMPERATURE(first)))
        if hottest > second:
            unfit = other_than(Alloy.MONEL, Alloy.NICKEL, Alloy.INCONEL, Alloy.HASTELLOY_C, *LININGS)
            self._exclude(unfit, why.filled(limit=Show.TEMPERATURE(second)), firm=True)
            self._challenge_pipe(grades_of(Alloy.STAINLESS), why.filled(limit=Show.TEMPERATURE(second)))
        else:
            self.declare(StressRelief(why.filled(limit=Show.TEMPERATURE(first))))

    @explained("material.amine", Topic.MATERIAL, sources.PRACTICE, msg("Amines crack carbon steel as welded."))
    @Rule(Holds(Medium.AMINE))
    def amine_cracks_welds(self) -> None:
        self.declare(StressRelief(msg("Amines crack it as welded.")))

    @explained(
        "material.stress_relief",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A carbon steel body that the fluid could crack is stress-relieved after any welding."),
    )
    @Rule(StressRelief(MATCH.why), Body(alloy=MATCH.alloy & P(CARBON_STEELS.__contains__)))
    def steel_is_stress_relieved(self, why: Message, alloy: Alloy) -> None:
        self._order(
            Requirement.STRESS_RELIEF, msg("Stress-relieve the {alloy} after welding. {why}", alloy=alloy, why=why)
        )

    @explained(
        "material.amine_letdown",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Acid gas that leaves an amine in the valve eats carbon steel: a letdown takes stainless."),
    )
    @Rule(Holds(Medium.AMINE), Erosive())
    def amine_letdown_takes_stainless(self) -> None:
        self._exclude(
            grades_of(*RUSTING), msg("Acid gas leaves the amine in the valve, and strips its protective scale.")
        )

    @explained(
        "material.ammonia_letdown",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "Liquid ammonia that flashes can chill the valve to its boiling point: low-temperature or stainless steel."
        ),
    )
    @Rule(Holds(Medium.AMMONIA), Flashing(), NOT(Holds(Medium.AMMONIA, concentration=P(lambda share: share < 0.9))))
    def ammonia_chills_the_body(self) -> None:
        why = msg(
            "With its outlet vented, flashing ammonia chills it to about {temperature}.",
            temperature=Show.TEMPERATURE(_AMMONIA_BOILS),
        )
        self._exclude(too_cold_for(_AMMONIA_BOILS), why, severity=Severity.QUERY)
