"""The body's material: the cheapest that the pipe, the temperatures and the fluid all allow."""

from collections import Counter

import numpy as np

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import IRON_CLASSES, PRESSURE_CLASSES, class_name
from valvewise.domain.vocabulary import Phase, Severity, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Bodies,
    Body,
    ColdestOutlet,
    DesignPressure,
    DesignTemperature,
    Envelope,
    Exposed,
    Flashing,
    Fluid,
    Has,
    MinTemperature,
    Pipe,
    PipeAlloy,
    Sized,
    Specified,
    Task,
    Thresholds,
    Unfit,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule, W
from valvewise.kb.language.records import Note
from valvewise.kb.language.rulebook import DECIDE, SETTLE, explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.tables.compatibility import Compatibility, Wetted
from valvewise.kb.tables.materials import (
    CARBON_STEELS,
    EASILY_ERODED,
    HIGH_CARBON_ABOVE,
    LININGS,
    MATERIALS,
    PIPES,
    ROUNDING,
    grades_of,
    other_than,
    too_cold_for,
    too_hot_for,
)
from valvewise.kb.tables.ratings import classes_for, lowest_class

_STEELS = grades_of(*CARBON_STEELS, Alloy.STAINLESS)
# A lining is worth offering beside a metal body that costs at least this much.
_DEAR = 2.0


def _invites_a_lining(grade: Grade) -> bool:
    return MATERIALS[grade].cost >= _DEAR or MATERIALS[grade].alloy in LININGS


def _pipe_is_beyond(alloy: Alloy, coldest: float, hottest: float, pressure: float) -> bool:
    """No plastic pipe stands more than a lined one."""
    grade = PIPES[alloy].match or Grade.PFA_LINED
    if not any(MATERIALS[each].span.holds(coldest, hottest) for each in grades_of(MATERIALS[grade].alloy)):
        return True
    return classes_for(grade)[-1] < PRESSURE_CLASSES[-1] and lowest_class(grade, pressure, hottest) is None


class BodyRules(MaterialRuleSet):
    @explained(
        "material.pipe", Topic.MATERIAL, sources.campo_lopez("9.2.1"), msg("The body follows the pipe's material.")
    )
    @Rule(PipeAlloy(MATCH.alloy), Exposed(MATCH.fluid))
    def body_follows_the_pipe(self, alloy: Alloy, fluid: Compatibility) -> None:
        pipe = PIPES[alloy]
        lesser = (
            grade
            for grade, material in MATERIALS.items()
            if material.alloy not in pipe.bodies and not (pipe.vouched and fluid.suits(material.family, Wetted.BODY))
        )
        self._exclude(lesser, msg("The pipe is of {alloy}.", alloy=alloy))

    @explained(
        "material.high_carbon",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("Very hot stainless castings need a minimum carbon content."),
    )
    @Rule(
        Body(alloy=L(Alloy.STAINLESS) | L(Alloy.STABILIZED)),
        DesignTemperature(P(lambda hottest: hottest > HIGH_CARBON_ABOVE)),
    )
    def hot_stainless_needs_carbon(self) -> None:
        self.note(
            msg(
                "Above {temperature}, order the stainless casting with at least 0.04 % carbon.",
                temperature=Show.TEMPERATURE(HIGH_CARBON_ABOVE),
            )
        )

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
        "material.pipe_limit",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Query a pipe beyond the temperatures, or the pressure, that a body of its material stands."),
    )
    @Rule(
        PipeAlloy(MATCH.alloy),
        MinTemperature(MATCH.coldest),
        DesignTemperature(MATCH.hottest),
        DesignPressure(MATCH.pressure),
        TEST(_pipe_is_beyond),
    )
    def pipe_is_beyond_its_range(self, alloy: Alloy) -> None:
        self.query(
            msg("Is the pipe really of {alloy}? The design conditions lie outside that material's range.", alloy=alloy)
        )

    @explained(
        "material.cold", Topic.MATERIAL, sources.RATINGS, msg("No body material is used below its lowest temperature.")
    )
    @Rule(MinTemperature(MATCH.coldest), TEST(lambda coldest: too_cold_for(coldest)))
    def body_is_not_brittle(self, coldest: float) -> None:
        why = msg("{temperature} is too cold for it.", temperature=Show.TEMPERATURE(coldest))
        self._exclude(too_cold_for(coldest), why, firm=True)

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
    def body_stands_the_cold_outlet(self, case: str, outlet: float, coldest: float, sure: bool) -> None:
        figures = {"temperature": Show.TEMPERATURE(outlet), "case": case}
        why = msg("Throttling cools the outlet to about {temperature} at case {case}.", **figures)
        self._exclude(too_cold_for(outlet), why, firm=sure, severity=Severity.DEVIATION if sure else Severity.QUERY)
        steels = [each for each in too_cold_for(outlet) if each in _STEELS]
        if by_throttling := tuple(each for each in steels if each not in too_cold_for(coldest)):
            message = msg(
                "Throttling cools the outlet to about {temperature} at case {case}, below the lower limit of {grades}. Check the outlet pipe too.",
                grades=tuple(each for each in steels if MATERIALS[each].usual) or by_throttling,
                **figures,
            )
            self.caution(message, case)

    @explained(
        "material.hot", Topic.MATERIAL, sources.RATINGS, msg("No body material is used above its highest temperature.")
    )
    @Rule(DesignTemperature(MATCH.hottest), TEST(lambda hottest: too_hot_for(hottest)))
    def body_does_not_creep(self, hottest: float) -> None:
        why = msg("{temperature} is too hot for it.", temperature=Show.TEMPERATURE(hottest))
        self._exclude(too_hot_for(hottest), why, firm=True)

    @explained(
        "material.creep",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("The hottest steam takes grade 91, for its strength in creep."),
    )
    @Rule(
        Fluid(phase=Phase.STEAM),
        DesignTemperature(MATCH.hottest),
        Thresholds(grade_91_above=MATCH.most),
        TEST(lambda hottest, most: most + ROUNDING < hottest <= MATERIALS[Grade.C12A].span.hottest),
    )
    def hot_steam_takes_grade_91(self, most: float) -> None:
        why = msg(
            "In steam above {limit}, lower alloys creep and austenitic steels crack from thermal cycling.",
            limit=Show.TEMPERATURE(most),
        )
        self._exclude(other_than(Alloy.GRADE_91, Alloy.INCONEL), why, severity=Severity.QUERY)

    @explained(
        "material.flashing", Topic.MATERIAL, sources.THESIS, msg("A flashing liquid needs a Cr-Mo or stainless body.")
    )
    @Rule(Flashing())
    def body_resists_flashing(self) -> None:
        why = msg("Flashing erodes it: the body must be of Cr-Mo steel, stainless steel or a higher alloy.")
        self._exclude(grades_of(*EASILY_ERODED), why)

    @explained(
        "material.lining",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A lining is torn off by a high drop."),
    )
    @Rule(Envelope(whole_drop=MATCH.drop), Thresholds(max_lining_drop=MATCH.most), TEST(lambda drop, most: drop > most))
    def lining_bears_little_drop(self, drop: float, most: float) -> None:
        why = msg("A lining bears a drop of about {limit}, not {drop}.", limit=Show.DROP(most), drop=Show.DROP(drop))
        self._exclude(grades_of(*LININGS), why, severity=Severity.QUERY)

    @explained(
        "material.iron",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Grey iron is brittle and bronze melts in a fire: neither holds a flammable or toxic fluid."),
    )
    @Rule(Has(MATCH.trait & (L(Trait.FLAMMABLE) | L(Trait.TOXIC) | L(Trait.LETHAL))))
    def hazards_need_a_tough_body(self, trait: Trait) -> None:
        if self._is_gravest(trait, Trait.LETHAL, Trait.TOXIC, Trait.FLAMMABLE):
            why = msg("The fluid is {trait}, and this material may break or melt.", trait=trait)
            self._exclude(grades_of(Alloy.GREY_IRON, Alloy.COPPER_ALLOY), why, firm=trait is not Trait.FLAMMABLE)

    @explained(
        "material.specified",
        Topic.MATERIAL,
        sources.DATA_SHEET,
        msg("A body material on the data sheet stands, unless its temperature limits or the fluid forbid it."),
    )
    @Rule(Specified(material=MATCH.grade), Exposed(), salience=DECIDE + 1)
    def body_is_as_specified(self, grade: Grade) -> None:
        objections = sorted((fact for fact in self.all(Unfit) if grade in fact[0]), key=_weightiest_first)
        if any(fact[1] and fact["rule"].id in _OF_TEMPERATURE for fact in objections):
            self.rule_out(
                msg(
                    "The specified body, {grade}, is outside its temperature limits here. Specify another body material, or none.",
                    grade=grade,
                )
            )
        elif objections and objections[0][1]:
            message = msg("Is the specified body, {grade}, right? It does not serve, and is not followed. {why}")
            self.query(message.filled(grade=grade, why=objections[0]["why"]))
            return
        elif objections:
            message = msg(
                "The body is {grade}, as specified, although the pipe or the fluid calls for another material."
            )
            self.caution(msg("{first} {second}", first=message.filled(grade=grade), second=objections[0]["why"]))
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
        msg(
            "Take the pipe's own material or else the cheapest that no rule excludes, and that is known to suit the fluid."
        ),
    )
    @Rule(
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        Exposed(MATCH.fluid),
        AS.specified << Specified(),
        NOT(Body()),
        salience=DECIDE,
    )
    def body_is_the_plainest_that_serves(
        self, pressure: float, temperature: float, fluid: Compatibility, specified: Specified
    ) -> None:
        unfit, least = sorted(self.all(Unfit), key=_weightiest_first), specified.get("pressure_class", 0)
        named = next((PIPES[fact[0]].match for fact in self.all(PipeAlloy)), None)
        named = Grade.GREY_IRON if least in IRON_CLASSES and named in (None, Grade.WCB) else named
        barred = {grade for fact in unfit if fact[1] for grade in fact[0]}
        objections = Counter(grade for fact in unfit for grade in fact[0])
        possible = [
            grade for grade, each in MATERIALS.items() if (each.usual or grade is named) and grade not in barred
        ]

        def doubts(grade: Grade) -> tuple[int, bool, bool]:
            unrated = lowest_class(grade, pressure, temperature, classes_for(grade, least)) is None
            return objections[grade], not fluid.suits(MATERIALS[grade].family, Wetted.BODY), unrated

        if not possible:
            return
        grade = min(possible, key=lambda each: (doubts(each), each is not named))
        self.declare(Body(grade, alloy=MATERIALS[grade].alloy))
        if _invites_a_lining(grade) or self._knows(Has, Trait.SLURRY):
            others = tuple(each for each in possible if each is not grade and doubts(each) <= doubts(grade))
            self.declare(Bodies(others))
        if MATERIALS[grade].alloy in LININGS:
            self.note(msg("The body is of {grade}.", grade=grade))
        else:
            self.note(msg("The body is {grade} ({alloy}).", grade=grade.value, alloy=MATERIALS[grade].alloy))
        # A pipe whose own material is ruled out is queried elsewhere.
        unmet = [
            fact for fact in unfit if grade in fact[0] and not (fact["rule"].id == "material.pipe" and named in barred)
        ]
        if unmet:
            message = msg(
                "Can a body of {grade} be accepted? No material meets every demand, and it comes nearest. {why}"
            )
            self.query(message.filled(grade=grade, why=unmet[0]["why"]))
        self._say_why_not(unfit, fluid, grade)

    def _say_why_not(self, unfit: list[Unfit], fluid: Compatibility, chosen: Grade) -> None:
        """Each cheaper grade once, under the rule and the source that weigh most against it."""
        cheaper = [grade for grade, each in MATERIALS.items() if each.usual and each.cost < MATERIALS[chosen].cost]
        if not _invites_a_lining(chosen):
            cheaper = [each for each in cheaper if MATERIALS[each].alloy not in LININGS]
        for fact in unfit:
            if grades := tuple(each for each in cheaper if each in fact[0]):
                cheaper = [each for each in cheaper if each not in grades]
                message = msg("Ruled out for the body: {grades}. {why}", grades=grades, why=fact["why"])
                self.work.notes.append(Note(fact["rule"], Severity.NOTE, message))
        unvouched = tuple(each for each in cheaper if not fluid.suits(MATERIALS[each].family, Wetted.BODY))
        if unvouched and fluid.suits(MATERIALS[chosen].family, Wetted.BODY):
            self.note(msg("Passed over, since nothing vouches for them in this fluid: {grades}.", grades=unvouched))

    @explained(
        "material.none",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("Where no tabulated body material stands the temperatures and the fluid, no valve is offered."),
    )
    @Rule(Task(MATCH.job), NOT(Body()), salience=SETTLE)
    def no_body_serves(self, job: Job) -> None:
        self.rule_out(
            msg(
                "No body material in our tables stands this fluid at these temperatures. Ask a maker for a special alloy."
            )
        )
        if job is not Job.SELECT:  # a valve that the user gave is still calculated
            self.declare(Body(Grade.CF8M, alloy=Alloy.STAINLESS))

    @explained(
        "material.construction",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A lined valve is ranked only where a lining is called for, and a bare one only where a metal serves."),
    )
    @Rule(Task(Job.SELECT), Body(MATCH.grade))
    def entry_comes_in_the_material(self, grade: Grade) -> None:
        self.require(
            flag("made_in_material"),
            msg("It is not made with a body of {grade}, or of another that serves.", grade=grade),
        )
        if (highest := classes_for(grade)[-1]) < PRESSURE_CLASSES[-1]:
            self.require(
                (column("pressure_class") <= highest) | flag("own_material"),
                msg(
                    "It is listed in {class_words}, and {grade} stops at {highest}.",
                    grade=grade,
                    highest=class_name(highest),
                ),
            )

    @explained(
        "material.cost",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Of two bodies that both serve, the cheaper material ranks higher."),
    )
    @Rule(Sized(), Bodies(), Body(MATCH.grade), Thresholds(weight_cost=MATCH.points))
    def dearer_material_ranks_lower(self, grade: Grade, points: float) -> None:
        def dearer(material: object) -> float:
            return MATERIALS[material].cost / MATERIALS[grade].cost if isinstance(material, Grade) else 1.0

        self.remark(
            msg("This valve is not made in {grade}: its body is {body_material}, which serves as well.", grade=grade),
            flag("own_material"),
        )
        self.penalize(
            "cost",
            lambda grid: points * np.log(grid["body_material"].mapped(dearer)) * grid["unstated:price"],
        )

    @explained(
        "material.unlisted",
        Topic.MATERIAL,
        sources.RATINGS,
        msg("A body material that is not recognised is a question."),
    )
    @Rule(Body())
    def unlisted_material_is_a_question(self) -> None:
        message = msg(
            'We have no rating table for "{body_material}". Confirm its rating and that it suits the service.'
        )
        self.flag(flag("unlisted_material"), Severity.QUERY, message)


_OF_TEMPERATURE = ("material.cold", "material.cold_outlet", "material.hot")


def _weightiest_first(fact: Unfit) -> tuple[object, ...]:
    return not fact[1], fact["rule"].order, fact[0], fact["why"].template
