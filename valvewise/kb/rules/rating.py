"""The pressure class, from the design pressure and temperature."""

import math

from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Body,
    Candidate,
    DesignPressure,
    DesignTemperature,
    MinTemperature,
    Rating,
    ShellTest,
    Specified,
)
from valvewise.kb.language.pyknow import AS, MATCH, TEST, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.materials import (
    MATERIALS,
    lowest_class,
    rating,
)

_DESIGN = (Body(MATCH.grade), DesignPressure(MATCH.pressure), DesignTemperature(MATCH.temperature))


class RatingRules(RuleSet):
    @explained(
        "rating.class",
        Topic.RATING,
        sources.both(sources.campo_lopez("9.2.1"), sources.RATINGS),
        msg("Take the lowest class whose rating at the design temperature covers the design pressure."),
    )
    @Rule(
        *_DESIGN,
        AS.specified << Specified(),
        TEST(lambda grade, pressure, temperature: lowest_class(grade, pressure, temperature)),
    )
    def class_covers_the_design(self, grade: Grade, pressure: float, temperature: float, specified: Specified) -> None:
        chosen = max(lowest_class(grade, pressure, temperature) or 0, specified.get("pressure_class", 0))
        working = rating(grade, chosen, temperature)
        self.declare(Rating(chosen, pressure=working))
        self.note(
            msg(
                "Class {chosen} in {grade} is rated {working} at {temperature}, which covers the design pressure of {pressure}.",
                chosen=chosen,
                grade=grade,
                working=Show.GAUGE(working),
                temperature=Show.TEMPERATURE(temperature),
                pressure=Show.GAUGE(pressure),
            )
        )

    @explained(
        "rating.beyond",
        Topic.RATING,
        sources.RATINGS,
        msg("Where the highest class does not cover the design conditions, no valve is offered."),
    )
    @Rule(*_DESIGN, TEST(lambda grade, pressure, temperature: not lowest_class(grade, pressure, temperature)))
    def no_class_covers_the_design(self, grade: Grade, pressure: float, temperature: float) -> None:
        self.rule_out(
            msg(
                "Even class {highest} in {grade} is rated only {working} at {temperature}; the design pressure is {pressure}. Ask a maker for a special class.",
                highest=PRESSURE_CLASSES[-1],
                grade=grade,
                working=Show.GAUGE(rating(grade, PRESSURE_CLASSES[-1], temperature)),
                temperature=Show.TEMPERATURE(temperature),
                pressure=Show.GAUGE(pressure),
            )
        )

    @explained(
        "rating.covers",
        Topic.RATING,
        sources.RATINGS,
        msg("A valve's own class and material must cover the design conditions."),
    )
    @Rule(Rating(), DesignPressure(MATCH.pressure), DesignTemperature(MATCH.temperature))
    def valve_is_rated_for_the_design(self, pressure: float, temperature: float) -> None:
        self.require(
            column("class_rating") >= max(pressure, 1.0),
            msg(
                "Class {pressure_class} is rated at most {class_rating} at {temperature}; the design pressure is {pressure}.",
                temperature=Show.TEMPERATURE(temperature),
                pressure=Show.GAUGE(pressure),
            ),
        )

    @explained(
        "rating.specified",
        Topic.RATING,
        sources.DATA_SHEET,
        msg("A valve's class is not below the one on the data sheet."),
    )
    @Rule(Specified(pressure_class=MATCH.specified))
    def class_is_as_specified(self, specified: int) -> None:
        self.require(
            column("pressure_class") >= specified,
            msg("Class {pressure_class} is below the specified class {specified}.", specified=specified),
        )

    @explained(
        "rating.specified_too_low",
        Topic.RATING,
        sources.RATINGS,
        msg("Query a specified class that does not cover the design conditions."),
    )
    @Rule(
        Specified(pressure_class=MATCH.specified),
        Rating(MATCH.needed),
        TEST(lambda specified, needed: specified < needed),
    )
    def specified_class_is_too_low(self, specified: int, needed: int) -> None:
        self.query(
            msg(
                "Is class {specified} on the data sheet right? The design conditions need class {needed}, which is used instead.",
                specified=specified,
                needed=needed,
            )
        )

    @explained(
        "rating.series_limits",
        Topic.RATING,
        sources.CATALOG,
        msg("A series is used only within its own pressure and temperature limits."),
    )
    @Rule(DesignPressure(MATCH.pressure), DesignTemperature(MATCH.hottest), MinTemperature(MATCH.coldest), Rating())
    def series_stands_the_design(self, pressure: float, hottest: float, coldest: float) -> None:
        self.require(
            column("max_pressure") >= pressure,
            msg(
                "The series is limited to {max_pressure}; the design pressure is {pressure}.",
                pressure=Show.GAUGE(pressure),
            ),
        )
        self.require(
            column("max_temperature") >= hottest,
            msg(
                "The series is limited to {max_temperature}; the design temperature is {hottest}.",
                hottest=Show.TEMPERATURE(hottest),
            ),
        )
        self.require(
            column("min_temperature") <= coldest,
            msg(
                "The series goes down only to {min_temperature}; the service reaches {coldest}.",
                coldest=Show.TEMPERATURE(coldest),
            ),
        )

    @explained(
        "rating.shell_test",
        Topic.RATING,
        sources.RATINGS,
        msg("The shell is tested at one and a half times its cold rating, rounded up to the next bar."),
    )
    @Rule(Candidate(pressure_class=MATCH.pressure_class, body=MATCH.grade & P(lambda body: body in MATERIALS)))
    def shell_is_tested(self, pressure_class: int, grade: Grade) -> None:
        self.declare(ShellTest(math.ceil(1.5 * rating(grade, pressure_class, 0.0) / BAR - 1e-9) * BAR))
