"""Whether the fluid is known, and whether the data sheet's figures agree with it."""

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Case,
    Flows,
    Frozen,
    Has,
    Named,
    PartialPressure,
    Stated,
    Thresholds,
    Typical,
    Unchecked,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained

_LIBRARY = msg("The fluid library; its hazards and typical figures are common practice")
_QUANTITIES = {
    "density": msg("density"),
    "specific_gravity": msg("specific gravity"),
    "molar_mass": msg("molar mass"),
    "vapor_pressure": msg("vapor pressure"),
    "critical_pressure": msg("critical pressure"),
    "viscosity": msg("viscosity"),
    "compressibility": msg("compressibility"),
    "specific_heat_ratio": msg("isentropic exponent"),
}
_WEIGHT = L("density") | L("specific_gravity") | L("molar_mass")


class FluidRules(RuleSet):
    @explained("data.fluid", Topic.DATA, _LIBRARY, msg("Say what a fluid's name was taken for."))
    @Rule(Named(block=MATCH.block, name=MATCH.name, recognized_as=MATCH.fluid, by_composition=False))
    def name_is_taken_for_a_fluid(self, block: str, name: str, fluid: Message) -> None:
        if plain(name) not in (plain(text) for _, text in fluid.arguments if isinstance(text, str)):
            self.assume(f"{block}.name", fluid, msg('What "{name}" was taken for.', name=name))

    @explained(
        "data.unknown_fluid",
        Topic.DATA,
        _LIBRARY,
        msg("The hazards of a fluid that is not recognized are a question, unless the data sheet gives them."),
    )
    @Rule(AS.fluid << Named(known=False, hazards_given=False))
    def hazards_are_unknown(self, fluid: Named) -> None:
        question = msg(
            'Is it toxic, flammable, sour, corrosive, oxidizing or abrasive? None of these is allowed for. State which of these it is, or "none".'
        )
        if name := fluid.get("name"):
            self.ask("fluid.traits", msg('"{name}" is not a known fluid. {question}', name=name, question=question))
        else:
            self.ask("fluid.traits", msg("The fluid has no name. {question}", question=question))

    @explained(
        "data.near_name", Topic.DATA, _LIBRARY, msg("A name that is nearly a known one is pointed out, never taken.")
    )
    @Rule(Named(block=MATCH.block, name=MATCH.name, suggestions=MATCH.fluids & P(bool), hazards_given=MATCH.given))
    def name_is_nearly_known(self, block: str, name: str, fluids: tuple[Message, ...], given: bool) -> None:
        message = msg('Does "{name}" mean one of these: {fluids}? If so, write that name.', name=name, fluids=fluids)
        if given:
            self.note(message)
        else:
            self.ask(f"{block}.name", message)

    @explained(
        "data.concentration",
        Topic.DATA,
        _LIBRARY,
        msg("A solution takes its typical concentration. Where materials or properties turn on it, it is asked for."),
    )
    @Rule(AS.fluid << Named(concentration_known=False), salience=DECIDE)
    def concentration_is_typical(self, fluid: Named) -> None:
        question = msg("What is the concentration ({fluid})?", fluid=fluid["recognized_as"])
        if not (typical := fluid.get("typical_concentration")):
            self.ask("fluid.concentration", question)
            return
        self.assume("fluid.concentration", Show.PERCENT(typical), msg("Not given: a typical one, by mass."))
        sized_on_it = self._knows(Typical, "fluid.density")
        if fluid["concentration_decides"] or (fluid["varies"] and sized_on_it):
            message = msg("{question} Its properties and the materials rest on a typical {typical}.")
            self.ask("fluid.concentration", message.filled(question=question, typical=Show.PERCENT(typical)))
        self.wonder("fluid.concentration", Show.PERCENT(typical / 2), Show.PERCENT(min(1.3 * typical, 0.98)))

    @explained(
        "data.typical_figures",
        Topic.DATA,
        _LIBRARY,
        msg("Where a family of fluids varies widely, its typical figures are a question."),
    )
    @Rule(Named(block=MATCH.block, varies=True, solution=False, recognized_as=MATCH.fluid), salience=DECIDE)
    def family_varies(self, block: str, fluid: Message) -> None:
        typical = [key for key in ("molar_mass", "density", "viscosity") if self._knows(Typical, f"{block}.{key}")]
        if typical:
            message = msg("The figures for {fluid} are typical ones, and plants differ widely. Give its own: {wanted}.")
            self.query(message.filled(fluid=fluid, wanted=tuple(_QUANTITIES[key] for key in typical)))
        for key in typical:
            self.wonder(f"{block}.specific_gravity" if key == "density" else f"{block}.{key}")

    @explained(
        "data.typical_vapor_pressure",
        Topic.DATA,
        sources.PRACTICE,
        msg("A typical vapor pressure is a question where twice as much would come near cavitation or flashing."),
    )
    @Rule(
        Typical("fluid.vapor_pressure"),
        Thresholds(notable_vapor_pressure=MATCH.least),
        salience=DECIDE,
    )
    def vapor_pressure_may_decide(self, least: float) -> None:
        for case in self.all(Case):
            pv = case["vapor_pressure"]
            if pv > least * case["p1"] and case["drop"] > (case["p1"] - 2 * pv) / 2:
                message = msg(
                    "What is the vapor pressure? At case {case}, cavitation and flashing turn on it, and {pv} is only a typical figure."
                )
                self.ask(
                    "fluid.vapor_pressure", message.filled(case=case["name"], pv=Show.ABSOLUTE(pv)), case=case["name"]
                )
                return

    @explained(
        "data.typical_viscosity",
        Topic.DATA,
        sources.PRACTICE,
        msg("A typical viscosity is a question where it is high."),
    )
    @Rule(
        Typical("fluid.viscosity"),
        Named(block="fluid", varies=False),
        Thresholds(notable_viscosity=MATCH.least),
        salience=DECIDE,
    )
    def viscosity_may_decide(self, least: float) -> None:
        case = max(self.all(Case), key=lambda case: case.get("viscosity", 0.0))
        if case.get("viscosity", 0.0) > least:
            message = msg(
                "What is the viscosity? At case {case} the Cv may turn on it, and {viscosity} is only a typical figure."
            )
            message = message.filled(case=case["name"], viscosity=Show.VISCOSITY(case["viscosity"]))
            self.ask("fluid.viscosity", message, case=case["name"])

    @explained(
        "data.stated_weight",
        Topic.DATA,
        sources.PRACTICE,
        msg("A density or a molar mass that is not the known fluid's is used, and is a question."),
    )
    @Rule(
        AS.stated << Stated(quantity=_WEIGHT, ratio=MATCH.ratio, typical=MATCH.typical),
        Thresholds(density_tolerance=MATCH.close, loose_tolerance=MATCH.loose),
        TEST(lambda ratio, typical, close, loose: ratio > 1 + (loose if typical else close)),
    )
    def weight_contradicts_the_fluid(self, stated: Stated) -> None:
        # A slurry's weight tells how much solids it holds.
        if not (stated["typical"] and stated["higher"] and self._knows(Has, Trait.SLURRY)):
            self._contradicts(stated)

    @explained(
        "data.stated_vapor_pressure",
        Topic.DATA,
        sources.PRACTICE,
        msg("A vapor pressure that is not the known fluid's is a question, where the difference counts against p1."),
    )
    @Rule(
        AS.stated << Stated(quantity="vapor_pressure", typical=False, ratio=MATCH.ratio, share_of_p1=MATCH.share),
        Thresholds(property_tolerance=MATCH.close, notable_vapor_pressure=MATCH.least),
        TEST(lambda ratio, share, close, least: ratio > 1 + close and share > least),
    )
    def vapor_pressure_contradicts_the_fluid(self, stated: Stated) -> None:
        self._contradicts(stated)

    @explained(
        "data.stated_property",
        Topic.DATA,
        sources.PRACTICE,
        msg("A Z or a critical pressure that is not the known fluid's is a question, as is a k that is far too high."),
    )
    @Rule(
        AS.stated
        << Stated(
            quantity=MATCH.quantity & (L("compressibility") | L("critical_pressure") | L("specific_heat_ratio")),
            typical=MATCH.typical,
            ratio=MATCH.ratio,
            higher=MATCH.higher,
        ),
        Thresholds(property_tolerance=MATCH.close, loose_tolerance=MATCH.loose),
        # Data sheets often give cp/cv for k, and too low a k only makes the Cv larger.
        TEST(
            lambda quantity, typical, ratio, higher, close, loose: (
                (higher and ratio > 1 + loose)
                if quantity == "specific_heat_ratio"
                else ratio > 1 + (loose if typical else close)
            )
        ),
    )
    def property_contradicts_the_fluid(self, stated: Stated) -> None:
        self._contradicts(stated)

    @explained(
        "data.stated_viscosity",
        Topic.DATA,
        sources.PRACTICE,
        msg(
            "A viscosity that is several times off is a question, where either figure is high enough to bear on the Cv."
        ),
    )
    @Rule(
        AS.stated << Stated(quantity="viscosity", typical=False, ratio=MATCH.ratio, largest=MATCH.viscosity),
        Thresholds(viscosity_ratio=MATCH.most, notable_viscosity=MATCH.least),
        TEST(lambda ratio, viscosity, most, least: ratio > most and viscosity > least),
    )
    def viscosity_contradicts_the_fluid(self, stated: Stated) -> None:
        self._contradicts(stated)

    def _contradicts(self, stated: Stated) -> None:
        message = msg(
            "Which {quantity} is right? The data sheet's {stated} is used, but at case {case} it is {known} by {source}. Correct it or the fluid's name, or leave it out.",
            quantity=_QUANTITIES[stated["quantity"]],
            **{key: stated[key] for key in ("stated", "case", "source", "known")},
        )
        self.query(message, stated["case"])

    @explained(
        "data.beyond_tables",
        Topic.DATA,
        sources.PRACTICE,
        msg("Where a known fluid's tables do not reach the inlet, nothing checks the data sheet's figures."),
    )
    @Rule(Unchecked(case=MATCH.case, source=MATCH.source), NOT(Frozen()))
    def inlet_is_beyond_the_tables(self, case: str, source: Message | str) -> None:
        message = msg(
            "Are the pressure and the temperature of case {case} right? They lie outside the range of {source} for this fluid, so the properties given are not checked."
        )
        self.query(message.filled(case=case, source=source), case)

    @explained("data.frozen", Topic.DATA, _LIBRARY, msg("A liquid below its freezing point is a question."))
    @Rule(Frozen(case=MATCH.case, temperature=MATCH.temperature, freezing_point=MATCH.freezes))
    def liquid_would_freeze(self, case: str, temperature: float, freezes: float) -> None:
        message = msg(
            "Is the fluid liquid at case {case}? It is at {temperature}, and freezes or crystallizes at about {freezing}. Check the temperature, the name and the concentration.",
            case=case,
            temperature=Show.TEMPERATURE(temperature),
            freezing=Show.TEMPERATURE(freezes),
        )
        self.query(message, case)

    @explained(
        "data.flow_order",
        Topic.DATA,
        sources.DATA_SHEET,
        msg("The flows called min, normal and max rise in that order."),
    )
    @Rule(AS.flows << Flows(ratio=P(lambda ratio: ratio < 0.999)))
    def flows_are_out_of_order(self, flows: Flows) -> None:
        message = msg(
            "Are the flows right? Case {higher}, {higher_flow}, is below case {lower}, {lower_flow}. The valve is sized for them as written.",
            **{key: flows[key] for key in ("higher", "higher_flow", "lower", "lower_flow")},
        )
        self.query(message, flows["higher"])

    @explained(
        "data.partial_pressure",
        Topic.DATA,
        sources.PRACTICE,
        msg("Hydrogen and H₂S attack steel by their partial pressures, which follow from the composition."),
    )
    @Rule(PartialPressure(gas=MATCH.gas, pressure=MATCH.pressure, share=MATCH.share))
    def mixture_has_a_partial_pressure(self, gas: Message, pressure: float, share: float) -> None:
        message = msg("The partial pressure of {gas} is {pressure}: {share} of the highest p1.")
        self.note(message.filled(gas=gas, pressure=Show.ABSOLUTE(pressure), share=Show.PERCENT(share)))
