"""The wording of the questions on the fluid and its operating cases."""

import re
from collections.abc import Iterator, Mapping, Sequence

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.library import Entry
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.vocabulary import Phase, Trait
from valvewise.engine.interview.questions import Choice, Question, Section

MAX_CASES = 10
MEANT = "fluid.meant"
CASE_FIELDS = ("flow", "gas_flow", "p1", "p2", "temperature")
_OF_THE_FLUID = ("fluid.name", "fluid.phase")
_TYPICAL = msg("A typical value is taken, and listed among the assumptions.")

TAG = Question(
    "tag",
    ("tag",),
    Section.FLUID,
    msg("Tag"),
    msg("Which valve is it, and what is it for?"),
    msg("Its tag, its duty in a few words, or both. A known duty settles much, and saves you questions."),
    "duty.recognised",
    (msg("FV-001 feed pump recirculation"),),
    unknown=msg("It is called CV-001."),
)
FLUID = Question(
    "fluid.name",
    ("fluid", "name"),
    Section.FLUID,
    msg("Fluid"),
    msg("What flows through the valve?"),
    msg("For water, steam, air and many pure fluids the properties come from tables. For others, you will be asked."),
    "capacity.preliminary",
    (msg("cooling water"),),
)
PHASE = Question(
    "fluid.phase",
    ("fluid", "phase"),
    Section.FLUID,
    msg("Phase"),
    msg("In what state does it reach the valve?"),
    msg("Only the inlet counts. A liquid that boils inside the valve is still a liquid here."),
    "capacity.preliminary",
    choices=(
        Choice(Phase.LIQUID.value, Phase.LIQUID.label),
        Choice(Phase.GAS.value, Phase.GAS.label, msg("Any gas or vapor other than steam.")),
        Choice(Phase.STEAM.value, Phase.STEAM.label),
        Choice(Phase.TWO_PHASE.value, Phase.TWO_PHASE.label, msg("Liquid and gas arrive together.")),
    ),
    takes_text=False,
    rests_on=("fluid.name",),
)
CONCENTRATION = Question(
    "fluid.concentration",
    ("fluid", "concentration"),
    Section.FLUID,
    msg("Concentration"),
    msg("What is its concentration, by mass?"),
    msg("It sets the density and the viscosity, and which materials resist it."),
    "data.concentration",
    ("50 %",),
    unknown=_TYPICAL,
    rests_on=_OF_THE_FLUID,
)
RELEASED_GAS = Question(
    "fluid.released_gas",
    ("fluid", "released_gas"),
    Section.CASES,
    msg("Released gas"),
    msg("What share of the mass leaves solution as gas at the outlet?"),
    msg("A process simulation gives it. The gas needs room of its own in the valve. Write 0 % if there is none."),
    "flashing.released_gas",
    ("3 %",),
    unknown=msg("A high estimate is taken, and the report carries this as an open query."),
    rests_on=_OF_THE_FLUID,
)
OF_ITS_FAMILY = msg("The typical figure for such a fluid is taken, and listed among the assumptions.")
GRAVITY = Question(
    "fluid.specific_gravity",
    ("fluid", "specific_gravity"),
    Section.FLUID,
    msg("Specific gravity"),
    msg("What is the liquid's specific gravity, or its density?"),
    msg(
        "At the operating temperature. Water is 1. For a density, add the unit. For a mixture of pure liquids you may give its composition instead, by mole: propane 60, butane 40."
    ),
    "capacity.preliminary",
    (msg("0.85, or 850 kg/m3"), msg("0.85, or 53 lb/ft3")),
    rests_on=_OF_THE_FLUID,
)
MOLAR_MASS = Question(
    "fluid.molar_mass",
    ("fluid", "molar_mass"),
    Section.FLUID,
    msg("Composition or molar mass"),
    msg("What is the gas's composition, or its molar mass?"),
    msg(
        "A composition, in mole per cent, gives all its properties and hazards. The molar mass is also called molecular weight; air is 29. For a specific gravity relative to air, put sg before the number."
    ),
    "capacity.preliminary",
    (msg("methane 90, ethane 6, CO2 4; or 19.5; or sg 0.67"),),
    rests_on=_OF_THE_FLUID,
)
GAS = Question(
    "fluid.gas.name",
    ("fluid", "gas", "name"),
    Section.FLUID,
    msg("Gas"),
    msg("Which gas arrives with the liquid?"),
    msg("The gas takes up most of the room in the valve, so its properties weigh heavily on the size."),
    "capacity.two_phase",
    (msg("nitrogen"),),
    rests_on=_OF_THE_FLUID,
)
OWN_VAPOR = msg("The gas is the liquid's own vapor.")
GAS_MOLAR_MASS = MOLAR_MASS._replace(
    key="fluid.gas.molar_mass", path=("fluid", "gas", "molar_mass"), rests_on=(*_OF_THE_FLUID, GAS.key)
)
TRAITS = Question(
    "fluid.traits",
    ("fluid", "traits"),
    Section.FLUID,
    msg("Hazards and traits"),
    msg("Does any of these describe the fluid?"),
    msg("They decide the materials, the packing and the styles of valve that can serve."),
    "material.stainless",
    choices=tuple(
        Choice(trait.value, trait.label, hint)
        for trait, hint in (
            (Trait.FLAMMABLE, msg("A leak could burn.")),
            (Trait.TOXIC, msg("A leak could harm people.")),
            (Trait.CORROSIVE, msg("It attacks carbon steel.")),
            (Trait.SLURRY, msg("It carries solids or fibres.")),
            (Trait.SOUR, msg("It holds hydrogen sulfide.")),
            (Trait.OXYGEN, msg("Oxygen, or a gas rich in it.")),
            (Trait.HYGIENIC, msg("Food, drink or medicine.")),
            (Trait.OUTGASSING, msg("A liquid that holds dissolved gas.")),
            (Trait.SOLIDIFYING, msg("It sets if it cools.")),
            (Trait.COKING, msg("It lays down coke or gum.")),
            (Trait.LETHAL, msg("A small leak could kill.")),
        )
    ),
    many=True,
    takes_text=False,
    unknown=msg("None of these, beyond what the fluid's name tells."),
    rests_on=("fluid.name",),
)
CASES = Question(
    "cases",
    ("cases",),
    Section.CASES,
    msg("Operating cases"),
    msg("For which operating cases do you have figures?"),
    msg(
        "A valve must pass the largest flow and still control the smallest, so more cases give a surer choice. You may also write your own names, between commas."
    ),
    "travel.lower",
    (msg("start-up, normal, max"),),
    choices=(
        Choice("normal", msg("one case"), msg("Give the largest flow that the valve must pass.")),
        Choice("normal, max", msg("normal and maximum")),
        Choice("min, normal, max", msg("minimum, normal and maximum")),
        Choice("min, max", msg("minimum and maximum")),
    ),
)


def case_names(answer: str) -> list[str]:
    names = [usual_case_name(name.strip()) for name in re.split("[,;]| (?:and|y) ", answer) if name.strip()]
    if not 1 <= len(names) <= MAX_CASES or len(set(names)) < len(names):
        raise FieldError(msg("Give from 1 to {limit} different names, between commas.", limit=MAX_CASES))
    return names


def cases_in(answers: Mapping[str, str]) -> list[str]:
    """The cases' names so far. An answer that cannot be read is refused when its own question comes."""
    try:
        return case_names(answers.get(CASES.key) or "normal")
    except FieldError:
        return ["normal"]


def meant(name: str, close: Sequence[Entry]) -> Question:
    return Question(
        MEANT,
        (),
        Section.FLUID,
        msg("Did you mean"),
        msg('"{name}" is not a known fluid. Did you mean one of these?', name=name),
        msg("A known fluid brings its properties and its hazards with it."),
        "data.near_name",
        choices=tuple(Choice(each.key, each.label) for each in close),
        takes_text=False,
        unknown=msg("The name stays as you wrote it, and you are asked for its properties."),
        rests_on=("fluid.name",),
    )


def of_case(index: int, name: str, phase: Phase, first: tuple[str, str] | None) -> Iterator[Question]:
    yield flow(index, name, phase)
    if phase is Phase.TWO_PHASE:
        yield gas_flow(index, name)
    yield from (inlet_pressure(index, name), outlet_pressure(index, name), temperature(index, name, phase, first))


def _of_case(index: int, name: str, field: str) -> tuple[str, tuple[str, int, str], Section]:
    return f"case.{name}.{field}", ("cases", index, field), Section.CASES


def _labelled(what: Message, name: str) -> Message:
    return msg("{what} ({case})", what=what, case=name)


def flow(index: int, name: str, phase: Phase) -> Question:
    by_mass_or_volume = msg("By mass or by volume, in any unit.")
    explanation, *examples = {
        Phase.LIQUID: (by_mass_or_volume, "80 m3/h", "350 gpm"),
        Phase.TWO_PHASE: (msg("The liquid alone; the gas comes next."), "80 m3/h", "350 gpm"),
        Phase.STEAM: (msg("By mass, in any unit."), "12 t/h", "26000 lb/h"),
        Phase.GAS: (
            msg("By mass, or by volume with its basis: Nm3/h, Sm3/h, scfh, or Am3/h at the inlet."),
            "4500 Nm3/h",
            "160000 scfh",
        ),
    }[phase]
    return Question(
        *_of_case(index, name, "flow"),
        _labelled(msg("Flow"), name),
        msg("What is the flow at case {case}?", case=name),
        explanation,
        "capacity.rated",
        tuple(examples),
    )


def gas_flow(index: int, name: str) -> Question:
    key, path, _ = _of_case(index, name, "gas_flow")
    return flow(index, name, Phase.GAS)._replace(
        key=key,
        path=path,
        label=_labelled(msg("Gas flow"), name),
        prompt=msg("What is the flow of gas at case {case}?", case=name),
        rule="capacity.two_phase",
    )


def inlet_pressure(index: int, name: str) -> Question:
    return Question(
        *_of_case(index, name, "p1"),
        _labelled(msg("Inlet pressure"), name),
        msg("What is the pressure just before the valve at case {case}?", case=name),
        msg("Say whether it is gauge (barg, psig), as a dial shows it, or absolute (bara, psia)."),
        "capacity.rated",
        ("6 barg", "90 psig"),
    )


def outlet_pressure(index: int, name: str) -> Question:
    return Question(
        *_of_case(index, name, "p2"),
        _labelled(msg("Outlet pressure"), name),
        msg("What is the pressure just after the valve at case {case}?", case=name),
        msg("What the line downstream needs at this flow. If you know the drop across the valve, put dp before it."),
        "capacity.rated",
        (msg("4.5 barg, or dp 1.5 bar"), msg("65 psig, or dp 25 psi")),
    )


def temperature(index: int, name: str, phase: Phase, first: tuple[str, str] | None) -> Question:
    """`first` is the first case's name and temperature, which a later case may repeat."""
    steam = phase is Phase.STEAM
    return Question(
        *_of_case(index, name, "temperature"),
        _labelled(msg("Temperature"), name),
        msg("What is the temperature at the inlet at case {case}?", case=name),
        msg("It sets the fluid's properties, and the materials that can serve."),
        "data.temperature",
        (msg("280 C, or saturated"), msg("540 F, or saturated")) if steam else ("30 C", "85 F"),
        unknown=msg("{value}, as at case {case}.", case=first[0], value=first[1]) if first else None,
    )


def vapor_pressure(name: str, at: str) -> Question:
    return Question(
        "fluid.vapor_pressure",
        ("fluid", "vapor_pressure"),
        Section.CASES,
        msg("Vapor pressure"),
        msg("What is the liquid's vapor pressure at {temperature}?", temperature=at),
        msg(
            "The absolute pressure at which it boils. Below it, bubbles form in the valve and can destroy it. A safety data sheet or a process simulation gives it."
        ),
        "cavitation.vapor_pressure",
        (msg("0.4 bara"), "6 psia"),
        unknown=msg("Cavitation and flashing are not checked, and the report carries this as an open query."),
        rests_on=(*_OF_THE_FLUID, f"case.{name}.temperature"),
    )


def own_vapor_pressure(index: int, name: str, at: str, first: tuple[str, str]) -> Question:
    """For a case at another temperature. `first` is the first case's name and vapor pressure."""
    key, path, _ = _of_case(index, name, "vapor_pressure")
    return vapor_pressure(name, at)._replace(
        key=key,
        path=path,
        label=_labelled(msg("Vapor pressure"), name),
        unknown=msg("{value}, as at case {case}. A hotter liquid boils sooner.", case=first[0], value=first[1]),
    )


CRITICAL_PRESSURE = Question(
    "fluid.critical_pressure",
    ("fluid", "critical_pressure"),
    Section.CASES,
    msg("Critical pressure"),
    msg("What is the liquid's critical pressure?"),
    msg("With the vapor pressure, it sets the drop at which the flow chokes. A rough figure will do."),
    "cavitation.required_fl",
    ("42 bara", "610 psia"),
    unknown=_TYPICAL,
    rests_on=_OF_THE_FLUID,
)
VISCOSITY = Question(
    "fluid.viscosity",
    ("fluid", "viscosity"),
    Section.CASES,
    msg("Viscosity"),
    msg("What is the liquid's viscosity?"),
    msg("It matters only for a thick liquid, such as a heavy oil or a syrup, which needs a larger valve."),
    "capacity.viscous",
    (msg("400 cSt, or 380 cP"),),
    unknown=_TYPICAL,
    rests_on=_OF_THE_FLUID,
)


def gas_properties(*block: str) -> tuple[Question, Question]:
    """`block` is the place of the gas in the service."""
    prefix, rests_on = ".".join(block), (*_OF_THE_FLUID, GAS.key)
    return (
        Question(
            f"{prefix}.specific_heat_ratio",
            (*block, "specific_heat_ratio"),
            Section.CASES,
            msg("Specific heat ratio"),
            msg("What is the gas's ratio of specific heats, k?"),
            msg("It sets the drop at which the gas chokes. Most gases lie between 1.1 and 1.4."),
            "capacity.sizing",
            (msg("1.27"),),
            unknown=_TYPICAL,
            rests_on=rests_on,
        ),
        Question(
            f"{prefix}.compressibility",
            (*block, "compressibility"),
            Section.CASES,
            msg("Compressibility"),
            msg("What is the gas's compressibility factor, Z, at the inlet?"),
            msg("How far it departs from an ideal gas. It is near 1 at low pressure."),
            "capacity.sizing",
            (msg("0.95"),),
            unknown=_TYPICAL,
            rests_on=rests_on,
        ),
    )
