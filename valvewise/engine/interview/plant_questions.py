"""The wording of the questions on the pipe, the design conditions and what the plant demands."""

from valvewise.domain.applications import Application
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import Ends, FailAction, Function
from valvewise.engine.interview.questions import YES_NO, Choice, Question, Section

_BY_THE_RULES = msg("The rules choose it.")
_YES_NO = tuple(Choice(value, label) for value, label in YES_NO.items())


def _question(
    key: str,
    section: Section,
    rule: str,
    label: Message,
    prompt: Message,
    explanation: Message,
    *examples: str | Message,
    choices: tuple[Choice, ...] = (),
    unknown: Message | None = _BY_THE_RULES,
    rests_on: tuple[str, ...] = (),
) -> Question:
    return Question(
        key,
        tuple(key.split(".")),
        section,
        label,
        prompt,
        explanation,
        rule,
        examples,
        choices,
        takes_text=not choices,
        unknown=unknown,
        rests_on=rests_on,
    )


INLET = _question(
    "pipe.inlet",
    Section.LINE,
    "size.half_line",
    msg("Inlet pipe"),
    msg("What size is the pipe before the valve?"),
    msg("Its nominal size. The valve is often a size or two smaller, but never much smaller."),
    msg('4" sch 40, or DN100'),
    unknown=None,
)
OUTLET = _question(
    "pipe.outlet",
    Section.LINE,
    "velocity.gas_line",
    msg("Outlet pipe"),
    msg("What size is the pipe after the valve?"),
    msg("A gas, or a liquid that boils, expands in the valve and often needs a larger pipe after it."),
    msg("6 in, or DN150"),
)
PIPE_MATERIAL = _question(
    "pipe.material",
    Section.LINE,
    "material.pipe",
    msg("Pipe material"),
    msg("What is the pipe made of?"),
    msg("Whoever chose the pipe has already weighed corrosion, so the body is at least as good."),
    choices=tuple(Choice(alloy.value, alloy.label) for alloy in Alloy),
)
DESIGN_PRESSURE = _question(
    "design.pressure",
    Section.LINE,
    "rating.class",
    msg("Design pressure"),
    msg("What is the line's design pressure?"),
    msg("The most that the line may ever see, often the setting of its relief valve. The line list gives it."),
    "10 barg",
    "150 psig",
)
DESIGN_TEMPERATURE = _question(
    "design.temperature",
    Section.LINE,
    "rating.class",
    msg("Design temperature"),
    msg("What is the line's design temperature?"),
    msg("The hottest that the line may ever be. Steel holds less pressure as it gets hotter."),
    "80 C",
    "180 F",
)
BODY = _question(
    "design.material",
    Section.LINE,
    "material.compatibility",
    msg("Body material"),
    msg("Must the body be of a particular material?"),
    msg("Choose one if your piping class or a materials engineer lays it down."),
    choices=tuple(Choice(grade.value, grade.label) for grade in Grade),
    rests_on=("fluid.name",),
)
SCHEDULE = _question(
    "pipe.schedule",
    Section.LINE,
    "noise.limit",
    msg("Pipe schedule"),
    msg("What is the pipe's schedule?"),
    msg("The thickness of its wall. A thicker wall lets less noise out."),
    msg("40, 80 or STD"),
)
FAIL = _question(
    "shutoff.fail",
    Section.DUTY,
    "fail_action.missing",
    msg("Fail action"),
    msg("What must the valve do if its air or signal is lost?"),
    msg("Choose the position that leaves the plant safe. This is a safety decision, so it is never assumed."),
    msg("closed for a fuel valve, open for cooling water"),
    choices=(
        Choice(FailAction.OPEN.value, FailAction.OPEN.label, msg("The flow must go on, as in cooling.")),
        Choice(FailAction.CLOSED.value, FailAction.CLOSED.label, msg("The flow must stop, as with fuel or heating.")),
        Choice(FailAction.LAST.value, FailAction.LAST.label, msg("Any sudden change would do harm.")),
        Choice("undecided", msg("not decided yet"), msg("The report carries it as an open query."), leaves_open=True),
    ),
    unknown=None,
)
SHUTOFF_DROP = _question(
    "shutoff.pressure_drop",
    Section.DUTY,
    "actuator.thrust",
    msg("Shut-off drop"),
    msg("What pressure difference must the valve close against?"),
    msg("The largest difference across the shut valve, such as a pump's dead-head pressure. It sizes the actuator."),
    "25 bar",
    "360 psi",
)
LEAKAGE = _question(
    "shutoff.leakage_class",
    Section.DUTY,
    "leakage.class",
    msg("Leakage class"),
    msg("How tightly must it shut?"),
    msg("A control valve always leaks a little. A tighter class costs more, and rules out some valves."),
    "IV",
    choices=(
        Choice("II", msg("class {name}", name="II"), msg("It need not shut tightly.")),
        Choice("III", msg("class {name}", name="III")),
        Choice("IV", msg("class {name}", name="IV"), msg("The usual one, with a metal seat.")),
        Choice("V", msg("class {name}", name="V"), msg("It stays shut for long against a high pressure.")),
        Choice("VI", msg("class {name}", name="VI"), msg("Nearly bubble-tight, with a soft seat.")),
    ),
)
FIRE_SAFE = _question(
    "design.fire_safe",
    Section.DUTY,
    "material.flammable",
    msg("Fire-safe"),
    msg("Must the valve be fire-safe?"),
    msg("A fire-safe valve keeps a flammable fluid in during a fire. Your plant's fire zones decide it."),
    choices=_YES_NO,
    unknown=msg("It is not, and the report says that it may need to be."),
    rests_on=("fluid.name", "fluid.traits"),
)
VENT = _question(
    "vent",
    Section.DUTY,
    "data.vent",
    msg("Vent"),
    msg("Does it discharge straight to the open air?"),
    msg("An open end lets all the noise out, and may need a silencer."),
    choices=_YES_NO,
    unknown=YES_NO["no"],
)
INTERMITTENT = _question(
    "intermittent",
    Section.DUTY,
    "velocity.mach_limit",
    msg("Intermittent duty"),
    msg("Is the valve open only now and then?"),
    msg("A valve that seldom opens, as for start-up or blowdown, may let the gas out faster."),
    choices=_YES_NO,
    unknown=YES_NO["no"],
)
NOISE_LIMIT = _question(
    "noise_limit",
    Section.DUTY,
    "noise.limit",
    msg("Noise limit"),
    msg("How loud may the valve be?"),
    msg("At 1 m from the pipe. A lower limit calls for a dearer trim."),
    "85 dBA",
)
AIR_SUPPLY = _question(
    "air_supply",
    Section.DUTY,
    "actuator.smallest",
    msg("Air supply"),
    msg("What is the lowest pressure of the instrument air?"),
    msg("The actuator must still work at it. Write none if there is no air: the actuator is then electric."),
    "4 barg",
    "60 psig",
)
MIN_TEMPERATURE = _question(
    "design.min_temperature",
    Section.LINE,
    "material.cold",
    msg("Minimum temperature"),
    msg("How cold may the valve get?"),
    msg("Think of winter and of depressurizing. Carbon steel turns brittle in the cold."),
    "-10 C",
    "14 F",
)
PRESSURE_CLASS = _question(
    "design.pressure_class",
    Section.LINE,
    "rating.specified",
    msg("Pressure class"),
    msg("Does your piping class lay down a pressure class?"),
    msg("The valve's class will be no lower than this, so that its flanges match the line's."),
    "300",
)
ENDS = _question(
    "design.ends",
    Section.LINE,
    "material.ends",
    msg("End connections"),
    msg("How is the valve joined to the pipe?"),
    msg("Flanges let it be taken out; welded ends cannot leak."),
    choices=tuple(Choice(ends.value, ends.label) for ends in Ends),
)
INSULATION = _question(
    "pipe.insulation",
    Section.LINE,
    "noise.insulated",
    msg("Acoustic insulation"),
    msg("How thick is the acoustic insulation on the outlet pipe?"),
    msg("It lowers the noise that is heard, and may allow a plainer trim."),
    "50 mm",
    "2 in",
    unknown=msg("The pipe is bare."),
)
FUNCTION = _question(
    "function",
    Section.DUTY,
    "style.three_way",
    msg("Valve function"),
    msg("Does the valve throttle one stream, mix two, or divide one?"),
    msg("Mixing and dividing take a valve with three ports."),
    choices=tuple(Choice(function.value, function.label) for function in Function),
    unknown=Function.THROTTLING.label,
)
ATMOSPHERE = _question(
    "atmospheric_pressure",
    Section.LINE,
    "capacity.sizing",
    msg("Atmospheric pressure"),
    msg("What is the atmospheric pressure at the site?"),
    msg("It turns gauge pressures into absolute ones. It matters at altitude, where pressures are low."),
    msg("0.78 bar"),
    msg("11.3 psi"),
    unknown=msg("That at sea level."),
)
DESCRIPTION = _question(
    "description",
    Section.FLUID,
    "duty.recognised",
    msg("Description"),
    msg("What is the valve for?"),
    msg("A few words. A known duty, such as anti-surge or boiler blowdown, settles much and saves you questions."),
    msg("Cooling water to the condenser"),
    unknown=msg("There is none."),
)
APPLICATION = _question(
    "application",
    Section.DUTY,
    "duty.recognised",
    msg("Application"),
    msg("Which of these duties is it?"),
    msg("A duty brings its usual leakage class, trim and speed with it."),
    choices=tuple(Choice(each.value, each.label) for each in Application),
    unknown=Application.GENERAL.label,
)
STROKE_TIME = _question(
    "stroke_time",
    Section.DUTY,
    "actuator.smallest",
    msg("Stroke time"),
    msg("How long may a full stroke take?"),
    msg("A fast stroke takes boosters, or another actuator."),
    "2 s",
    unknown=msg("There is no limit."),
)
# The fail action is always asked, and so comes last: with it, a terminal says what has been left out.
IN_ORDER = (
    *(OUTLET, PIPE_MATERIAL, BODY, DESIGN_PRESSURE, DESIGN_TEMPERATURE, MIN_TEMPERATURE, SCHEDULE, PRESSURE_CLASS),
    *(ENDS, INSULATION, ATMOSPHERE, DESCRIPTION, APPLICATION, FUNCTION, SHUTOFF_DROP, LEAKAGE, FIRE_SAFE, VENT),
    *(INTERMITTENT, NOISE_LIMIT, STROKE_TIME, AIR_SUPPLY, FAIL),
)
REFINE = Question(
    "refine",
    (),
    Section.DETAILS,
    msg("Further details"),
    msg("Do you know better for any of these?"),
    msg("Each is taken as shown, unless you pick it and give your own value."),
    "data.shutoff_drop",
    many=True,
    takes_text=False,
    unknown=msg("They all stand as shown."),
)
