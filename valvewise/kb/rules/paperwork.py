"""What a data sheet says beside the process, and what reading it left open."""

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Term, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    DesignPressure,
    Extra,
    Fluid,
    Has,
    HazardousArea,
    LeftOut,
    ShutoffInlet,
    Special,
    StrokeTime,
    Task,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import ASSUME, RuleSet, explained

UNREAD_RULE = "data.unread"


def _matters(bears_on: str, job: Job, liquid: bool, gas: bool) -> bool:
    return {"valve": job is Job.SIZE, "liquid": liquid, "gas": gas}.get(bears_on, True)


class PaperworkRules(RuleSet):
    @explained(
        UNREAD_RULE,
        Topic.DATA,
        sources.PRACTICE,
        msg("Ask about whatever a file says that was not understood and could change the answer."),
    )
    @Rule(
        LeftOut(MATCH.question, bears_on=MATCH.bears_on, tabulated=False),
        Task(MATCH.job),
        Fluid(liquid=MATCH.liquid, gas=MATCH.gas),
        TEST(_matters),
    )
    def what_was_left_out_is_asked_about(self, question: Message) -> None:
        self.query(question)

    @explained(
        "data.shutoff_above_design",
        Topic.DATA,
        sources.PRACTICE,
        msg("The design pressure covers the inlet pressure at shut-off."),
    )
    @Rule(ShutoffInlet(MATCH.p1), DesignPressure(MATCH.design), TEST(lambda p1, design: p1 > design * 1.001))
    def shutoff_is_above_design(self, p1: float, design: float) -> None:
        self.query(
            msg(
                "Is the design pressure right? The closed valve sees {p1}, and the body is rated for {design}.",
                p1=Show.GAUGE(p1),
                design=Show.GAUGE(design),
            )
        )

    @explained(
        "actuator.extras",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("A handwheel, a bellows or another extra that the data sheet asks for is part of the order."),
    )
    @Rule(Extra(MATCH.extra), NOT(Special(MATCH.extra)), salience=ASSUME)
    def what_is_asked_for_is_ordered(self, extra: Term) -> None:
        if extra is Requirement.HYGIENIC:
            self.declare(Has(Trait.HYGIENIC))
        if extra is not Requirement.STROKE_TIME:
            self.declare(Special(extra, extra.label))
        elif not self.all(StrokeTime):
            self.ask(
                "stroke_time", msg("What is the longest stroke time? The data sheet asks for one, and gives no figure.")
            )

    @explained(
        "actuator.area",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("In a hazardous area, the positioner and every other electrical part are certified for it."),
    )
    @Rule(HazardousArea(MATCH.area))
    def electrical_parts_are_certified(self, area: str) -> None:
        self.declare(Special("hazardous_area", msg("electrical parts certified for {area}", area=area)))
