"""Gas that leaves solution: neither flashing nor cavitation, and a trim for either would be wrong."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Severity, Style, Topic, Trim
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Envelope,
    Erosive,
    Fluid,
    HardTrim,
    Outgassing,
    ReleasedGas,
    Sized,
    Thresholds,
    VeryHardTrim,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.rules.patterns import BEYOND_ONE_STAGE


class OutgassingRules(RuleSet):
    @explained(
        "flashing.outgassing",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("A liquid and the gas that it releases are sized apart, and their two Cv are added."),
    )
    @Rule(AS.gas << ReleasedGas())
    def gas_leaves_solution(self, gas: ReleasedGas) -> None:
        self.declare(Outgassing())
        message = msg(
            "Gas leaves solution: {share} of the mass at case {case}, of molar mass {molar_mass}. The Cv is the liquid's plus the gas's, a method that no standard covers.",
            share=Show.PERCENT(gas["share"]),
            case=gas["case"],
            molar_mass=gas["molar_mass"],
        )
        self.note(message, gas["case"])
        if not gas["molar_mass_known"]:
            self.assume("fluid.released_gas.molar_mass", gas["molar_mass"], msg("Not given: typical of such a liquid."))

    @explained(
        "flashing.released_gas",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("Where the fluid or the duty suggests dissolved gas, ask how much, and meanwhile take a high estimate."),
    )
    @Rule(ReleasedGas(estimated=True, share=MATCH.share, case=MATCH.case))
    def released_gas_is_needed(self, share: float, case: str) -> None:
        reason = msg("Not given: a typical figure on the high side, for a liquid saturated with gas at p1.")
        self.assume("fluid.released_gas", Show.PERCENT(share), reason)
        message = msg(
            "How much gas leaves solution at the outlet? The Cv and the velocity rest on an estimate of {share} of the mass. State the released gas from a process simulation, or 0 % if there is none."
        )
        plausible = ("0 %", Show.PERCENT(share / 4))
        self.ask("fluid.released_gas", message.filled(share=Show.PERCENT(share)), case=case, plausible=plausible)

    @explained(
        "flashing.outgassing_trim",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("Released gas drives the liquid fast: it takes an angle body and a hard trim with no small holes."),
    )
    @Rule(Fluid(gassy=True))
    def gassy_jet_erodes(self) -> None:
        self.declare(Erosive(), HardTrim())
        self.note(
            msg(
                "The released gas cushions cavitation, and drives the liquid fast: an angle body and a hard trim with large passages are called for."
            )
        )
        self.require(
            (column("trim") == Trim.STANDARD) | flag("large_passage"),
            msg("Gas released inside a drilled cage would choke its holes, and their jets would erode it."),
        )

    @explained(
        "flashing.outgassing_body",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("At a high drop, a gassy jet wears any body that it strikes: only an angle body sends it down the pipe."),
    )
    @Rule(
        Sized(),
        Fluid(gassy=True),
        Envelope(drop=MATCH.drop),
        Thresholds(hard_trim_drop=MATCH.least),
        TEST(lambda drop, least: drop > least),
    )
    def gassy_jet_leaves_straight(self) -> None:
        self.flag(
            column("style") != Style.ANGLE,
            Severity.CAUTION,
            msg(
                "The gassy jet strikes this body's wall, and will wear it. An angle body would discharge straight into the pipe."
            ),
        )

    @explained(
        "flashing.outgassing_stages",
        Topic.FLASHING,
        sources.PRACTICE,
        msg("Outgassing across a very large drop takes stages with large passages, or else a carbide trim."),
    )
    @Rule(Sized(), Fluid(gassy=True), NOT(VeryHardTrim()), *BEYOND_ONE_STAGE)
    def high_drop_is_staged(self, most: float) -> None:
        self.flag(
            column("drop_per_stage") > most,
            Severity.CAUTION,
            msg(
                "A stage takes {drop_per_stage} of a gassy liquid at case {case}, above {limit}: order a carbide trim, or more stages with large passages.",
                limit=Show.DROP(most),
            ),
        )
