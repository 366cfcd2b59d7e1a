"""The opening questions, without which no rule can run, and the wording of whatever the rules may ask after them."""

from collections.abc import Iterator, Mapping

from valvewise.domain.fluids.identity import Identity, identify
from valvewise.domain.fluids.names import suggestions
from valvewise.domain.fluids.stated import Fluid
from valvewise.domain.vocabulary import Phase
from valvewise.engine.interview import plant_questions as plant
from valvewise.engine.interview import process_questions as process
from valvewise.engine.interview.draft import Draft
from valvewise.engine.interview.questions import Question


def opening(draft: Draft, answers: Mapping[str, str]) -> Iterator[Question]:
    """Each answer is in the draft before the next question is made."""
    yield process.TAG
    yield process.FLUID
    name = draft.get("fluid", "name")
    named = identify(name)
    if not named.known and (close := suggestions(name)) and not any(key.startswith("case") for key in answers):
        yield process.meant(name, close)
    yield process.PHASE._replace(implied=_implied_phase(named))
    yield from _figures(draft)
    # What is known of the fluid comes before the cases, which are checked against it.
    yield from (each._replace(later=True) for each in _of_the_fluid(draft, answers) if each.key in answers)
    yield process.CASES._replace(implied="normal")
    phase, names = _phase(draft), [case["name"] for case in draft.get("cases")]
    for index, case in enumerate(names):
        yield from process.of_case(
            index, case, phase, (names[0], draft.get("cases", 0, "temperature")) if index else None
        )
    yield plant.INLET


def _phase(draft: Draft) -> Phase:
    return Phase.read(draft.get("fluid", "phase"))


def _implied_phase(fluid: Identity) -> str | None:
    entry, phase = fluid.entry, fluid.said_phase
    if entry and not (phase or fluid.blended):
        is_a_gas = entry.key == "air" or (entry.model == "mixture" and entry.phase is Phase.GAS)
        phase = Phase.GAS if is_a_gas else Phase.LIQUID if entry.concentration else None
    return phase.value if phase else None


def _figures(draft: Draft) -> Iterator[Question]:
    """Those that the library lacks, and that nothing can stand in for."""
    phase, name = _phase(draft), draft.get("fluid", "name")
    fluid = identify(Fluid(name=name), phase)
    if phase is not Phase.STEAM and not _has_figures(fluid, phase):
        yield process.MOLAR_MASS if phase is Phase.GAS else process.GRAVITY
    if phase is Phase.TWO_PHASE:
        own_vapor = fluid.is_exact and _has_figures(fluid, Phase.GAS)
        yield process.GAS._replace(unknown=process.OWN_VAPOR if own_vapor else None)
        if not _has_figures(identify(draft.get("fluid", "gas", "name") or name, Phase.GAS), Phase.GAS):
            yield process.GAS_MOLAR_MASS


def _of_the_fluid(draft: Draft, answers: Mapping[str, str]) -> Iterator[Question]:
    phase = _phase(draft)
    entry, typical = identify(draft.get("fluid", "name"), phase).entry, process.OF_ITS_FAMILY
    if entry and entry.concentration is not None:
        yield process.CONCENTRATION
    if phase is Phase.GAS:
        yield process.MOLAR_MASS._replace(unknown=typical)
    yield process.TRAITS
    if phase in (Phase.GAS, Phase.STEAM):
        yield from process.gas_properties("fluid")
        return
    first = process.cases_in(answers)[0]
    yield process.GRAVITY._replace(unknown=typical)
    yield process.vapor_pressure(first, answers.get(f"case.{first}.temperature", ""))
    yield from (process.CRITICAL_PRESSURE, process.VISCOSITY, process.RELEASED_GAS)
    if phase is Phase.TWO_PHASE:
        yield process.GAS_MOLAR_MASS._replace(unknown=typical)
        yield from process.gas_properties("fluid", "gas")


def askable(draft: Draft, answers: Mapping[str, str]) -> Iterator[Question]:
    """After the opening, in the order in which they are asked. The rules decide which are."""
    yield from _of_the_fluid(draft, answers)
    first, *others = draft.get("cases")
    if boils := draft.get("fluid", "vapor_pressure"):
        for index, case in enumerate(others, 1):
            yield process.own_vapor_pressure(index, case["name"], case["temperature"], (first["name"], boils))
    yield from plant.IN_ORDER


def beside_the_opening(key: str) -> Question:
    """A later question that a reply to an opening one may answer too."""
    return next(each for each in plant.IN_ORDER if each.key == key)


def _has_figures(fluid: Identity, phase: Phase) -> bool:
    """In that phase: a solution or an oil has none for its vapor, nor a family of gases for its liquid."""
    entry = fluid.entry
    if not (entry and fluid.has_figures) or entry.model in ("water", "coolprop", "correlations"):
        return fluid.has_figures
    return entry.model == "mixture" if phase is Phase.GAS else entry.phase is Phase.LIQUID
