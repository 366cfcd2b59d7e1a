"""Which question comes next. Each answer is in the draft before the agenda goes on, so it can look at what is known."""

from collections.abc import Iterator, Mapping

from valvewise.domain.fluids.identity import Identity, identify
from valvewise.domain.fluids.stated import Fluid
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import read_quantity
from valvewise.domain.units import Dimension
from valvewise.domain.vocabulary import Phase
from valvewise.engine.interview import plant_questions as plant
from valvewise.engine.interview import process_questions as process
from valvewise.engine.interview.draft import Draft
from valvewise.engine.interview.questions import NOT_KNOWN, Choice, Question, Section
from valvewise.engine.interview.reasoning import Reasoner, Reasoning

_SAME_TEMPERATURE = 2.0  # K: closer than this, one vapor pressure serves two cases
# Up to this class, water that does not flash is so ordinary a service that the usual values are not asked about.
_ORDINARY_CLASS = 300


class Agenda:
    """`unsettled` names the fields that questions to come will fill; no conclusion that rests on one is shown."""

    def __init__(self, draft: Draft, answers: Mapping[str, str], reasoner: Reasoner) -> None:
        self.draft, self.answers, self.reasoner = draft, answers, reasoner
        self.unsettled = {"fluid", "cases", "design.pressure", "design.temperature", "design.min_temperature"}
        self._optional: list[Question] = []

    def __iter__(self) -> Iterator[Question]:
        yield process.TAG
        yield from self._fluid()
        yield from self._cases()
        yield from self._line()
        yield from self._duty()
        yield from self._details()

    @property
    def _phase(self) -> Phase:
        return Phase.read(self.draft.get("fluid", "phase"))

    def _rules(self) -> Reasoning:
        return self.reasoner.about(self.draft.so_far())

    def _ask(self, question: Question, *, matters: bool) -> Iterator[Question]:
        """Ask now if it matters to this service; otherwise offer it at the end."""
        if matters:
            yield question
        else:
            self._optional.append(question)

    def _fluid(self) -> Iterator[Question]:
        yield process.FLUID
        name = self.draft.get("fluid", "name")
        named = identify(name)
        plain = named.said_phase if named.is_water else Phase.GAS if named.entry and named.entry.key == "air" else None
        yield process.PHASE._replace(implied=plain.value if plain else None)
        self._is_water = plain is Phase.LIQUID
        fluid = identify(name, self._phase)
        if fluid.entry and fluid.entry.concentration and fluid.concentration is None:
            yield from self._ask(
                process.CONCENTRATION, matters=fluid.entry.varies and self._is_open(process.CONCENTRATION)
            )
            fluid = identify(Fluid(name=name, concentration=self.draft.get("fluid", "concentration")), self._phase)
        weight = process.MOLAR_MASS if self._phase is Phase.GAS else process.GRAVITY
        # Figures that were once given stay, though the library has since learnt the fluid.
        self._tabulated = self._phase is Phase.STEAM or (
            _is_tabulated(fluid, self._phase) and weight.key not in self.answers
        )
        self._typical = _has_figures(fluid, self._phase)
        if not self._tabulated:
            yield weight._replace(unknown=process.OF_ITS_FAMILY) if self._typical else weight
        self._gas_tabulated = True
        if self._phase is Phase.TWO_PHASE:
            own_vapor = self._tabulated and _is_tabulated(fluid, Phase.GAS)
            yield process.GAS._replace(unknown=process.OWN_VAPOR if own_vapor else None)
            gas = identify(self.draft.get("fluid", "gas", "name") or name, Phase.GAS)
            self._gas_tabulated = _is_tabulated(gas, Phase.GAS) and process.GAS_MOLAR_MASS.key not in self.answers
            if not self._gas_tabulated:
                yield process.GAS_MOLAR_MASS._replace(
                    unknown=process.OF_ITS_FAMILY if _has_figures(gas, Phase.GAS) else None
                )
        hazards_known = self._phase is Phase.STEAM or (fluid.is_exact and self._gas_tabulated)
        yield from self._ask(process.TRAITS, matters=not hazards_known)

    def _is_open(self, question: Question) -> bool:
        """False in an interview that was finished without this question, which is then only offered."""
        return question.key in self.answers or plant.REFINE.key not in self.answers

    def _cases(self) -> Iterator[Question]:
        yield process.CASES
        draft, phase = self.draft, self._phase
        names = [case["name"] for case in draft.get("cases")]
        for index, name in enumerate(names):
            yield process.flow(index, name, phase)
            if phase is Phase.TWO_PHASE:
                yield process.gas_flow(index, name)
            yield process.inlet_pressure(index, name)
            yield process.outlet_pressure(index, name)
            first = draft.get("cases", 0, "temperature")
            yield process.temperature(index, name, phase, (names[0], first) if index else None)
            own = draft.get("cases", index, "temperature")
            if index == 0:
                yield from self._properties(name, own)
                self.unsettled -= {"fluid", "cases"}
            elif (boils := draft.get("fluid", "vapor_pressure")) and _differ(first, own):
                yield process.own_vapor_pressure(index, name, own, (names[0], boils))

    def _properties(self, case: str, temperature: str) -> Iterator[Question]:
        """Those that no table supplies, and that the rules would otherwise have to assume."""
        if not self._tabulated and self._phase is Phase.GAS:
            yield from process.gas_properties("fluid")
        elif not self._tabulated:
            question = process.vapor_pressure(case, temperature)
            yield question._replace(unknown=process.OF_ITS_FAMILY) if self._typical else question
            if self.draft.get("fluid", "vapor_pressure"):
                yield process.CRITICAL_PRESSURE
            yield process.VISCOSITY
        if not self._gas_tabulated:
            yield from process.gas_properties("fluid", "gas")

    def _line(self) -> Iterator[Question]:
        yield plant.INLET
        rules = self._rules()
        if rules.fired("flashing.released_gas"):
            yield from self._ask(process.RELEASED_GAS, matters=self._is_open(process.RELEASED_GAS))
            rules = self._rules()
        self._expands = self._phase is not Phase.LIQUID or rules.fired("flashing.regime", "flashing.outgassing")
        yield from self._ask(plant.OUTLET, matters=self._expands)
        yield from self._ask(plant.PIPE_MATERIAL, matters=self._expands or not self._is_water)
        # The library now answers for many fluids of which an older interview asked this.
        asked = bool(self.answers.get(plant.BODY.key)) and plant.BODY.key not in self.answers.get(plant.REFINE.key, "")
        yield from self._ask(plant.BODY, matters=asked or rules.fired("material.compatibility"))
        yield from self._ask(plant.MIN_TEMPERATURE, matters=rules.fired("material.cold", "material.cold_outlet"))
        self.unsettled.remove("design.min_temperature")
        yield plant.DESIGN_PRESSURE
        self.unsettled.remove("design.pressure")
        yield plant.DESIGN_TEMPERATURE
        self.unsettled.remove("design.temperature")

    def _duty(self) -> Iterator[Question]:
        rules, gas = self._rules(), self._phase in (Phase.GAS, Phase.STEAM)
        heavy = (rules.requirements.pressure_class or 0) > _ORDINARY_CLASS
        demanding = heavy or self._expands or not self._is_water
        loud = demanding and rules.fired("noise.trim")
        yield from self._ask(plant.SCHEDULE._replace(section=Section.DUTY), matters=loud or heavy)
        yield plant.FAIL
        yield from self._ask(plant.SHUTOFF_DROP, matters=demanding)
        yield from self._ask(plant.LEAKAGE, matters=demanding)
        if rules.fired("material.flammable"):
            yield plant.FIRE_SAFE
        if rules.fired("data.vent"):
            yield plant.VENT
        if gas:
            yield from self._ask(plant.INTERMITTENT, matters=rules.fired("velocity.gas_line", "data.vent"))
        yield from self._ask(plant.NOISE_LIMIT, matters=loud)
        self._optional += [plant.AIR_SUPPLY, plant.PRESSURE_CLASS, plant.ENDS]
        if rules.fired("noise.trim"):
            self._optional.append(plant.INSULATION)
        self._optional += [plant.FUNCTION, plant.ATMOSPHERE, plant.DESCRIPTION]
        self._fire_safe_asked = rules.fired("material.flammable")

    def _details(self) -> Iterator[Question]:
        rules = self._rules()
        offered = plant.REFINE._replace(
            choices=tuple(Choice(each.key, each.label, self._standing(each, rules)) for each in self._optional)
        )
        yield offered
        picked = {choice.value for choice in offered.chosen(self.answers[offered.key])}
        for question in self._optional:
            # An answer that was once given stays, even where a change has made it matter less.
            if question.key in picked or self.answers.get(question.key):
                yield question._replace(section=Section.DETAILS)
        if (
            not self._fire_safe_asked
            and self.draft.get("fluid", "traits")
            and self._rules().fired("material.flammable")
        ):
            yield plant.FIRE_SAFE._replace(section=Section.DETAILS)

    def _standing(self, question: Question, rules: Reasoning) -> Message | None:
        if given := self.answers.get(question.key, NOT_KNOWN):
            return msg("{value}", value=tuple(choice.label for choice in question.chosen(given)) or given)
        assumed = rules.assumed(question.key)
        return msg("{value}", value=assumed.value) if assumed else question.unknown


def _has_figures(fluid: Identity, phase: Phase) -> bool:
    """In that phase: a solution or an oil has none for its vapor, nor a family of gases for its liquid."""
    entry = fluid.entry
    if not (entry and fluid.has_figures) or entry.model in ("water", "coolprop", "correlations"):
        return fluid.has_figures
    return entry.model == "mixture" if phase is Phase.GAS else entry.phase is Phase.LIQUID


def _is_tabulated(fluid: Identity, phase: Phase) -> bool:
    """Whether there is no call to ask for its properties. A solution's follow from its concentration."""
    return _has_figures(fluid, phase) and (fluid.is_exact or fluid.chemistry.concentration is not None)


def _differ(one: str, other: str) -> bool:
    first, second = (read_quantity(text, Dimension.TEMPERATURE) for text in (one, other))
    return abs(first - second) > _SAME_TEMPERATURE
