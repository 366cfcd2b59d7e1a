"""The body's material: the pipe's, unless temperature or the fluid rules it out."""

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Severity, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Body,
    ColdestOutlet,
    DesignPressure,
    DesignTemperature,
    Flashing,
    Fluid,
    Has,
    ManualValve,
    MinTemperature,
    Pipe,
    PipeAlloy,
    Specified,
    Task,
    Unfit,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule, W
from valvewise.kb.language.rulebook import DECIDE, SETTLE, RuleSet, explained
from valvewise.kb.tables.materials import (
    BODIES_FOR_PIPE,
    HIGH_CARBON_ABOVE,
    MATERIALS,
    STAINLESS_STEELS,
    lowest_class,
    other_than,
    too_cold_for,
    too_hot_for,
)


class BodyRules(RuleSet):
    def _exclude(
        self, grades: tuple[Grade, ...], why: Message, *, firm: bool = False, severity: Severity = Severity.DEVIATION
    ) -> None:
        self.declare(Unfit(grades, firm))
        message = msg("A body of {body_material} does not serve. {why}", why=why)
        self.flag(flag("own_material") & column("body_material").is_in(*grades), severity, message)

    @explained(
        "material.pipe", Topic.MATERIAL, sources.campo_lopez("9.2.1"), msg("The body follows the pipe's material.")
    )
    @Rule(Pipe(material=MATCH.alloy))
    def body_follows_the_pipe(self, alloy: Alloy) -> None:
        self.declare(PipeAlloy(alloy))
        self._exclude(other_than(BODIES_FOR_PIPE[alloy]), msg("The pipe is of {alloy}.", alloy=alloy))

    @explained(
        "material.pipe_unknown",
        Topic.DATA,
        sources.PRACTICE,
        msg("Without the pipe's material, carbon steel is taken to suit the fluid."),
    )
    @Rule(Pipe(), NOT(Pipe(material=W())), NOT(Specified(material=W())))
    def pipe_is_carbon_steel(self) -> None:
        self.assume(
            "pipe.material", Alloy.CARBON, msg("Not given: the usual material, unless a rule calls for better.")
        )

    @explained(
        "material.cold", Topic.MATERIAL, sources.RATINGS, msg("No body material is used below its lowest temperature.")
    )
    @Rule(MinTemperature(MATCH.coldest), TEST(lambda coldest: too_cold_for(coldest)))
    def body_is_not_brittle(self, coldest: float) -> None:
        why = msg(
            "{temperature} is too cold for {grades}.",
            temperature=Show.TEMPERATURE(coldest),
            grades=too_cold_for(coldest),
        )
        self._exclude(too_cold_for(coldest), why, firm=True)
        self.note(why)

    @explained(
        "material.cold_outlet",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("The body must also stand the temperature to which throttling cools the fluid."),
    )
    @Rule(
        ColdestOutlet(case=MATCH.case, temperature=MATCH.outlet, from_tables=MATCH.sure),
        MinTemperature(MATCH.coldest),
        TEST(lambda outlet, coldest: len(too_cold_for(outlet)) > len(too_cold_for(coldest))),
    )
    def body_stands_the_cold_outlet(self, case: str, outlet: float, sure: bool) -> None:
        why = msg(
            "Throttling cools the outlet to about {temperature} at case {case}, below the lower limit of {grades}. Check the outlet pipe too.",
            temperature=Show.TEMPERATURE(outlet),
            case=case,
            grades=too_cold_for(outlet),
        )
        self._exclude(too_cold_for(outlet), why, firm=sure, severity=Severity.DEVIATION if sure else Severity.QUERY)
        self.caution(why, case)

    @explained(
        "material.hot", Topic.MATERIAL, sources.RATINGS, msg("No body material is used above its highest temperature.")
    )
    @Rule(DesignTemperature(MATCH.hottest), TEST(lambda hottest: too_hot_for(hottest)))
    def body_does_not_creep(self, hottest: float) -> None:
        why = msg(
            "{temperature} is too hot for {grades}.", temperature=Show.TEMPERATURE(hottest), grades=too_hot_for(hottest)
        )
        self._exclude(too_hot_for(hottest), why, firm=True)
        self.note(why)

    @explained(
        "material.flashing", Topic.MATERIAL, sources.THESIS, msg("A flashing liquid needs a Cr-Mo or stainless body.")
    )
    @Rule(Flashing())
    def body_resists_flashing(self) -> None:
        why = msg("Flashing erodes carbon steel: the body must be of Cr-Mo or stainless steel.")
        self._exclude(other_than((Alloy.CHROME_MOLY, *STAINLESS_STEELS)), why)
        self.note(why)

    @explained(
        "material.stainless",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Corrosive, oxygen and hygienic services need at least a stainless body."),
    )
    @Rule(Has(MATCH.trait & (L(Trait.CORROSIVE) | L(Trait.OXYGEN) | L(Trait.HYGIENIC))))
    def body_is_stainless(self, trait: Trait) -> None:
        why = msg("The fluid is marked {trait}: the body must be at least of stainless steel.", trait=trait)
        self._exclude(other_than(STAINLESS_STEELS), why)
        self.note(why)

    @explained(
        "material.compatibility",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Chemical compatibility is asked for, never guessed."),
    )
    @Rule(Has(Trait.CORROSIVE), NOT(Specified(material=W())))
    def compatibility_is_a_question(self) -> None:
        self.query(
            msg(
                "Which alloy resists this fluid? Stainless steel is only a starting point: confirm it and set design.material."
            )
        )

    @explained(
        "material.unknown_fluid",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("With neither a known fluid nor the pipe's material, the body material is a question."),
    )
    @Rule(Fluid(known=False), NOT(Pipe(material=W())), NOT(Specified(material=W())), NOT(Has(Trait.CORROSIVE)))
    def nothing_vouches_for_the_body(self) -> None:
        self.query(
            msg(
                "Does the body material suit this fluid? The fluid is not a known one, and the pipe's material is not given. Set pipe.material."
            )
        )

    @explained(
        "material.sour", Topic.MATERIAL, sources.PRACTICE, msg("Sour service limits the hardness of every wetted part.")
    )
    @Rule(Has(Trait.SOUR))
    def sour_service_limits_hardness(self) -> None:
        self.note(
            msg(
                "Sour service: order wetted parts and bolting to NACE MR0175 / ISO 15156 or MR0103, as the plant requires."
            )
        )

    @explained(
        "material.oxygen",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Oxygen service needs cleaning and an ignition assessment."),
    )
    @Rule(Has(Trait.OXYGEN))
    def oxygen_can_ignite_metal(self) -> None:
        self.query(
            msg(
                "Has the ignition hazard been assessed? Oxygen needs cleaned parts, and at high pressure or velocity a nickel-copper alloy."
            )
        )

    @explained(
        "material.specified",
        Topic.MATERIAL,
        sources.DATA_SHEET,
        msg("A body material on the data sheet stands, unless its temperature limits forbid it."),
    )
    @Rule(Specified(material=MATCH.grade), salience=DECIDE)
    def body_is_as_specified(self, grade: Grade) -> None:
        objections = {fact[1] for fact in self.all(Unfit) if grade in fact[0]}
        if True in objections:
            self.rule_out(
                msg(
                    "The specified body, {grade}, is outside its temperature limits here. Change design.material or leave it out.",
                    grade=grade,
                )
            )
        elif objections:
            self.caution(
                msg(
                    "The body is {grade}, as specified, although the pipe or the fluid calls for another material.",
                    grade=grade,
                )
            )
        else:
            self.note(msg("The body is {grade}, as specified.", grade=grade))
        self.declare(Body(grade, alloy=MATERIALS[grade].alloy))
        self.require(
            column("body_alloy").is_in(MATERIALS[grade].alloy),
            msg("The body is {body_material}; the data sheet specifies {grade}.", grade=grade),
        )

    @explained(
        "material.body",
        Topic.MATERIAL,
        sources.campo_lopez("9.2.1"),
        msg("Take the most usual body material that no rule excludes and some class rates."),
    )
    @Rule(
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        NOT(Specified(material=W())),
        salience=DECIDE,
    )
    def body_is_the_plainest_that_serves(self, pressure: float, temperature: float) -> None:
        unfit = self.all(Unfit)
        possible = [grade for grade in MATERIALS if not any(fact[1] and grade in fact[0] for fact in unfit)]
        if possible:
            grade = min(
                possible,
                key=lambda each: (
                    sum(each in fact[0] for fact in unfit),
                    lowest_class(each, pressure, temperature) is None,
                ),
            )
            self.declare(Body(grade, alloy=MATERIALS[grade].alloy))
            self.note(msg("The body is {grade}, a {alloy}.", grade=grade, alloy=MATERIALS[grade].alloy))

    @explained(
        "material.none",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("Where no tabulated body material stands the temperatures, no valve is offered."),
    )
    @Rule(Task(MATCH.job), NOT(Body()), salience=SETTLE)
    def no_body_serves(self, job: Job) -> None:
        self.rule_out(msg("No body material in our tables stands these temperatures. Ask a maker for a special alloy."))
        if job is not Job.SELECT:  # a valve that the user gave is still calculated
            self.declare(Body(Grade.CF8M, alloy=Alloy.STAINLESS))

    @explained(
        "material.pipe_limit",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Query a carbon steel pipe beyond the temperatures that a carbon steel body stands."),
    )
    @Rule(
        PipeAlloy(Alloy.CARBON),
        MinTemperature(MATCH.coldest),
        DesignTemperature(MATCH.hottest),
        TEST(lambda coldest, hottest: Grade.WCB in too_cold_for(coldest) + too_hot_for(hottest)),
    )
    def pipe_is_beyond_its_range(self) -> None:
        self.query(msg("Is the pipe really carbon steel? The design temperatures lie outside that material's range."))

    @explained(
        "material.high_carbon",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("Very hot stainless castings need a minimum carbon content."),
    )
    @Rule(Body(alloy=Alloy.STAINLESS), DesignTemperature(P(lambda hottest: hottest > HIGH_CARBON_ABOVE)))
    def hot_stainless_needs_carbon(self) -> None:
        self.note(
            msg(
                "Above {temperature}, order the stainless casting with at least 0.04 % carbon.",
                temperature=Show.TEMPERATURE(HIGH_CARBON_ABOVE),
            )
        )

    @explained(
        "material.unlisted",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("A body material without a rating table is a question."),
    )
    @Rule(Body())
    def unlisted_material_is_a_question(self) -> None:
        message = msg(
            'We have no rating table for "{body_material}". Confirm its rating and that it suits the service.'
        )
        self.flag(flag("unlisted_material"), Severity.QUERY, message)

    @explained(
        "material.manual_valve",
        Topic.MATERIAL,
        sources.MONTERROSO,
        msg("A manual valve in the line must stand the design pressure and temperature."),
    )
    @Rule(
        AS.valve << ManualValve(max_pressure=MATCH.most, max_temperature=MATCH.hottest),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        TEST(lambda most, hottest, pressure, temperature: pressure > most or temperature > hottest),
    )
    def manual_valve_is_too_weak(self, valve: ManualValve, pressure: float, temperature: float) -> None:
        self.caution(
            msg(
                "The manual valve at {name} is of {material}, typically good for {most} and {hottest}; the design conditions are {pressure} and {temperature}. Use a stronger material.",
                name=valve["name"],
                material=valve["material"],
                most=Show.GAUGE(valve["max_pressure"]),
                hottest=Show.TEMPERATURE(valve["max_temperature"]),
                pressure=Show.GAUGE(pressure),
                temperature=Show.TEMPERATURE(temperature),
            )
        )

    @explained(
        "material.manual_valve_serves",
        Topic.MATERIAL,
        sources.MONTERROSO,
        msg("A manual valve's material that is within its typical limits still needs the valve's own rating."),
    )
    @Rule(
        ManualValve(name=MATCH.name, material=MATCH.material, max_pressure=MATCH.most, max_temperature=MATCH.hottest),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        TEST(lambda most, hottest, pressure, temperature: pressure <= most and temperature <= hottest),
    )
    def manual_valve_is_within_limits(self, name: str, material: object) -> None:
        self.note(
            msg(
                "The design conditions are within the typical limits of {material}, for the manual valve at {name}. Check that valve's own rating, which falls with temperature.",
                material=material,
                name=name,
            )
        )
