"""The pressure class, from the design pressure and temperature."""

import math

from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import Pn, class_name
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    BeyondRating,
    Body,
    Candidate,
    DesignPressure,
    DesignTemperature,
    LeastClass,
    Pipe,
    Rating,
    ServiceTemperatures,
    ShellTest,
    Specified,
)
from valvewise.kb.language.pyknow import AS, MATCH, TEST, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.materials import MATERIALS, Span
from valvewise.kb.tables.ratings import PN_SHARE, classes_for, is_tabulated, lowest_class, rating

_AMPLE = 2.0  # a stand-in table is taken to be right within this factor
_DESIGN = (Body(MATCH.grade), DesignPressure(MATCH.pressure), DesignTemperature(MATCH.temperature))


class RatingRules(RuleSet):
    @explained(
        "rating.class",
        Topic.RATING,
        sources.both(sources.campo_lopez("9.2.1"), sources.RATINGS),
        msg("Take the lowest class whose rating at the design temperature covers the design pressure."),
    )
    @Rule(*_DESIGN, AS.specified << Specified(), Pipe(inlet=MATCH.size))
    def class_covers_the_design(
        self, grade: Grade, pressure: float, temperature: float, specified: Specified, size: float
    ) -> None:
        least = specified.get("pressure_class", 0)
        if floor := self._value(LeastClass):
            if isinstance(least, Pn):
                floor = next(each for each in Pn if each >= floor * PN_SHARE)
            least = max(least, floor)
        classes = classes_for(grade, least)
        if (chosen := lowest_class(grade, pressure, temperature, classes, size)) is None:
            self.declare(BeyondRating(classes[-1], pressure=rating(grade, classes[-1], temperature, size)))
            return
        working = rating(grade, chosen, temperature, size)
        self.declare(Rating(chosen, pressure=working, least=least))
        message = msg(
            "A body of {grade} in {chosen} is rated {working} at {temperature}, which covers the design pressure of {pressure}."
        )
        if not is_tabulated(grade, chosen):
            message = msg(
                "A body of {grade} in {chosen} would stand roughly {working} at {temperature}, which covers the design pressure of {pressure}."
            )
        self.note(
            message.filled(
                chosen=class_name(chosen),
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
    @Rule(*_DESIGN, BeyondRating(MATCH.highest, pressure=MATCH.working))
    def no_class_covers_the_design(
        self, grade: Grade, pressure: float, temperature: float, highest: int, working: float
    ) -> None:
        figures = {"working": Show.GAUGE(working), "pressure": Show.GAUGE(pressure)} if working else {}
        if not working:
            message = msg(
                "Our tables do not rate {grade} at {temperature}, even in {highest}. Ask a maker for its rating."
            )
        elif highest < Pn.PN400:
            message = msg(
                "Even {highest} in {grade} is rated only {working} at {temperature}; the design pressure is {pressure}. It needs a stronger body material."
            )
        else:
            message = msg(
                "Even {highest} in {grade} is rated only {working} at {temperature}; the design pressure is {pressure}. Ask a maker for a special class."
            )
        self.rule_out(
            message.filled(
                highest=class_name(highest), grade=grade, temperature=Show.TEMPERATURE(temperature), **figures
            )
        )

    @explained(
        "rating.untabulated",
        Topic.RATING,
        sources.RATINGS,
        msg(
            "A material with no confirmed rating table is still named. Its class is a question, unless a like material has twice the pressure in hand."
        ),
    )
    @Rule(Rating(), DesignPressure(MATCH.pressure), DesignTemperature(MATCH.temperature))
    def untabulated_rating_is_a_question(self, pressure: float, temperature: float) -> None:
        figures = {"pressure": Show.GAUGE(pressure), "temperature": Show.TEMPERATURE(temperature)}
        ample = column("class_rating") >= _AMPLE * pressure
        self.remark(
            msg(
                "We have no confirmed rating table for {body_material}; a like material's gives {class_rating} in {class_words} at {temperature}, at least twice the design pressure of {pressure}.",
                **figures,
            ),
            ~flag("rating_tabulated") & ample,
        )
        self.flag(
            ~flag("rating_tabulated") & ~ample,
            Severity.QUERY,
            msg(
                "Does {class_words} in {body_material} cover {pressure} at {temperature}? We have no confirmed rating table for it; a like material's gives {class_rating}.",
                **figures,
            ),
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
                "In {class_words} it is rated at most {class_rating} at {temperature}; the design pressure is {pressure}.",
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
            msg("Its {class_words} is below the specified {specified}.", specified=class_name(specified)),
        )
        self.require(
            flag("pn_flanges") if isinstance(specified, Pn) else ~flag("pn_flanges"),
            msg(
                "Its flanges, of {class_words}, do not mate with the specified {specified}.",
                specified=class_name(specified),
            ),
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
                "Is {specified} on the data sheet right? The service needs {needed}, which is used instead.",
                specified=class_name(specified),
                needed=class_name(needed),
            )
        )

    @explained(
        "rating.series_limits",
        Topic.RATING,
        sources.CATALOG,
        msg("A series is used only within its own pressure and temperature limits."),
    )
    @Rule(DesignPressure(MATCH.pressure), ServiceTemperatures(MATCH.span), Rating())
    def series_stands_the_design(self, pressure: float, span: Span) -> None:
        coldest, hottest = span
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
        if is_tabulated(grade, pressure_class):
            self.declare(ShellTest(math.ceil(1.5 * rating(grade, pressure_class, 0.0) / BAR - 1e-9) * BAR))
