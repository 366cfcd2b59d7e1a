"""The time of a full stroke, and what it takes to shorten it."""

from valvewise.catalogs.records import Actuator
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import ActuatorType, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import AirSupply, Drive, Load, Special, Speed, StrokeTime
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables import stroking

_PNEUMATIC = (
    Drive(actuator=MATCH.actuator, type=~L(ActuatorType.ELECTRIC)),
    AS.load << Load(),
    AirSupply(MATCH.supply),
)


def _per_cv(actuator: Actuator, load: Load, supply: float) -> stroking.Times:
    return stroking.pneumatic_times(actuator, load["stroke"], supply, load["friction"])


def _aids(actuator: Actuator, times: stroking.Times) -> list[tuple[float, Message | None]]:
    """The stroke time with nothing but the positioner, and with each further aid, the cheapest first."""
    aids: list[tuple[float, Message | None]] = [(stroking.stroke_time(times), None)]
    if actuator.spring_start:
        aids.append((stroking.stroke_time(times, venting_cv=stroking.QUICK_EXHAUST_CV), msg("quick-exhaust valve")))
    for count, cv in stroking.BOOSTERS:
        pieces = count * (1 if actuator.spring_start else 2)
        name = msg("{count} volume boosters of Cv {cv}") if pieces > 1 else msg("volume booster of Cv {cv}")
        aids.append((stroking.stroke_time(times, count * cv, count * cv), name.filled(count=pieces, cv=Show.CV(cv))))
    return aids


class StrokingRules(RuleSet):
    @explained(
        "actuator.stroke_time",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("A pneumatic stroke lasts as long as its air takes to pass the positioner."),
    )
    @Rule(*_PNEUMATIC, NOT(StrokeTime()))
    def positioner_sets_the_pace(self, actuator: Actuator, load: Load, supply: float) -> None:
        time = stroking.stroke_time(_per_cv(actuator, load, supply))
        self.declare(Speed(time))
        self.note(msg("With a typical positioner, a full stroke takes about {time}.", time=Show.TIME(time)))

    @explained(
        "actuator.booster",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg(
            "Where the positioner alone is too slow, add a quick exhaust for the spring's stroke, or boosters for both."
        ),
    )
    @Rule(*_PNEUMATIC, StrokeTime(MATCH.most))
    def accessories_make_it_fast_enough(self, actuator: Actuator, load: Load, supply: float, most: float) -> None:
        aids = _aids(actuator, _per_cv(actuator, load, supply))
        time, aid = next((each for each in aids if each[0] <= most), aids[-1])
        self.declare(Speed(time, accessories=(aid,) if aid else ()))
        figures = {"time": Show.TIME(time), "limit": Show.TIME(most)}
        if aid is None:
            self.note(msg("With a typical positioner, a full stroke takes about {time}, within {limit}.", **figures))
            return
        self.declare(Special("stroking_aid", aid))
        if time <= most:
            self.note(
                msg(
                    "A typical positioner alone would take about {alone} over a full stroke. Added: {aid}; that gives about {time}, within {limit}. Size the air set and tubing to match, and have the stroke timed at the works.",
                    alone=Show.TIME(aids[0][0]),
                    aid=aid,
                    **figures,
                )
            )
        else:
            self.caution(
                msg(
                    "Even with {aid}, a full stroke takes about {time}; the limit is {limit}. It needs a hydraulic actuator, or a higher air supply.",
                    aid=aid,
                    **figures,
                )
            )

    @explained(
        "actuator.motor_time",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("An electric actuator strokes at its motor's speed."),
    )
    @Rule(Drive(actuator=MATCH.actuator, type=ActuatorType.ELECTRIC), Load(stroke=MATCH.travel))
    def motor_sets_the_pace(self, actuator: Actuator, travel: float) -> None:
        time = stroking.motor_time(actuator, travel)
        self.declare(Speed(time))
        self.note(msg("With a typical motor, a full stroke takes about {time}.", time=Show.TIME(time)))

    @explained(
        "actuator.slow_motor",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("No booster speeds up a motor: a fast stroke without air needs an electro-hydraulic actuator."),
    )
    @Rule(
        Drive(type=ActuatorType.ELECTRIC),
        Speed(MATCH.time),
        StrokeTime(MATCH.most),
        TEST(lambda time, most: time > most),
    )
    def motor_is_too_slow(self, time: float, most: float) -> None:
        self.caution(
            msg(
                "A usual motor takes about {time} over a full stroke; the limit is {limit}. It needs a fast electro-hydraulic actuator.",
                time=Show.TIME(time),
                limit=Show.TIME(most),
            )
        )
