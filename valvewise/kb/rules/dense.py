"""Where IEC 60534-2-1 ends: dense and supercritical fluids, and gases whose k or xT is outside its range."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Severity, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import Case, Dense, Depressurized, Expansion, Fluid, Sized, Thresholds
from valvewise.kb.language.pyknow import AS, MATCH, TEST, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.materials import too_cold_for

# The range for which the standard states its gas equations.
LEAST_K, MOST_K, MOST_XT = 1.08, 1.65, 0.84
_ORDINARY_K = 1.0, 1.75  # from heavy vapors to argon and helium, which are sized so every day


class DenseRules(RuleSet):
    @explained(
        "capacity.k_range",
        Topic.CAPACITY,
        sources.SIZING,
        msg("The standard's gas equations hold for an isentropic exponent from 1.08 to 1.65."),
    )
    @Rule(Expansion(k=MATCH.k & P(lambda k: not LEAST_K <= round(k, 2) <= MOST_K), k_case=MATCH.case))
    def exponent_is_out_of_range(self, k: float, case: str) -> None:
        message = msg(
            "At case {case}, k is {k}: outside {least} to {most}, for which IEC 60534-2-1 states its accuracy. The Cv and the noise are less sure."
        )
        severity = Severity.NOTE if _ORDINARY_K[0] <= k <= _ORDINARY_K[1] else Severity.CAUTION
        self.report(severity, message.filled(case=case, k=k, least=LEAST_K, most=MOST_K), case)

    @explained(
        "capacity.xt_range",
        Topic.CAPACITY,
        sources.SIZING,
        msg("The standard's gas equations hold for an xT up to 0.84."),
    )
    @Rule(Sized(), Fluid(liquid=False))
    def xt_is_out_of_range(self) -> None:
        # A note, for a caution would rank every multistage trim below a louder one.
        self.remark(
            msg(
                "Its xT of {xt} is above {most}, up to which IEC 60534-2-1 states its accuracy: have the maker confirm the Cv.",
                most=MOST_XT,
            ),
            column("xt") > MOST_XT,
        )

    @explained(
        "capacity.real_fluid",
        Topic.CAPACITY,
        sources.both(sources.SIZING, sources.PRACTICE),
        msg("Beyond the standard's range, take the larger of its Cv and that of the fluid's own isentropic expansion."),
    )
    @Rule(Expansion(weight=MATCH.weight & P(lambda weight: weight > 0), case=MATCH.case))
    def fluid_expands_by_its_tables(self, weight: float, case: str) -> None:
        message = msg(
            "At case {case} the fluid is dense, near its critical point or condensing, which IEC 60534-2-1 does not cover. The Cv is raised by {weight} of the way to that of its isentropic expansion, where that is larger. Have the maker confirm it."
        )
        if weight > 0.995:
            message = msg(
                "At case {case} the fluid is dense, near its critical point or condensing, which IEC 60534-2-1 does not cover. The Cv is the larger of the standard's and that of its isentropic expansion. Have the maker confirm it."
            )
        self.caution(message.filled(case=case, weight=Show.PERCENT(weight)), case)

    @explained(
        "material.dense",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A gas that is nearly as dense as at its critical point, or more, is a dense fluid."),
    )
    @Rule(Case(dense=True), Fluid(water=False))
    def fluid_is_dense(self) -> None:
        self.declare(Dense())

    @explained(
        "material.depressurizing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A dense fluid chills far more when the line is vented than in service."),
    )
    @Rule(
        AS.vented << Depressurized(temperature=MATCH.cold, allowed_for=MATCH.allowed),
        TEST(lambda cold, allowed: len(too_cold_for(cold)) > len(too_cold_for(allowed))),
    )
    def venting_chills_a_dense_fluid(self, vented: Depressurized, cold: float) -> None:
        message = msg(
            "Vented to atmosphere, this dense fluid falls to {temperature}, and so does what leaks through the closed valve into an empty line. If the body must stand that, state it as the minimum design temperature.",
            temperature=Show.TEMPERATURE(cold),
        )
        (self.caution if vented["stated"] else self.query)(message)

    @explained(
        "velocity.dense",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("A fluid that leaves as dense as a liquid keeps to a liquid's velocity, whatever its Mach number."),
    )
    @Rule(Sized(), Fluid(leaves_liquid_like=True), Thresholds(max_velocity_alloy=MATCH.most))
    def dense_outlet_is_not_too_fast(self, most: float) -> None:
        self.flag(
            column("velocity") > most,
            Severity.CAUTION,
            msg(
                "The dense fluid leaves at {velocity} at case {case}, above a liquid's limit of {limit}.",
                limit=Show.VELOCITY(most),
            ),
        )

    @explained(
        "noise.dense",
        Topic.NOISE,
        sources.NOISE,
        msg("No standard predicts the noise of a gas that leaves dense or condensing."),
    )
    @Rule(Fluid(liquid=False, has_noise_method=False))
    def dense_noise_is_unknown(self) -> None:
        self.query(
            msg(
                "Noise is not predicted for a fluid that leaves dense or in two phases, which IEC 60534-8-3 does not cover. Ask the maker for a figure."
            )
        )
