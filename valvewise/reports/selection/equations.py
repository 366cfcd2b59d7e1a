"""The sizing equations with a result's numbers put in, for a checker with a calculator.

Each figure that the result holds is printed as the engine gave it. Only the small steps between them, such as x or
ΣK, are the arithmetic of the printed line.
"""

import math
from collections.abc import Iterator, Sequence

from valvewise.domain.fluids.outgassing import TYPICAL_K
from valvewise.domain.messages import Locale, Message, Show, UnitSystem, msg
from valvewise.domain.results import Candidate, CaseResult, ProcessCase, ServiceResult
from valvewise.domain.units import GAS_CONSTANT, WATER_DENSITY
from valvewise.domain.vocabulary import Characteristic
from valvewise.reports.render.blocks import Block, Equations, Paragraph, Section
from valvewise.reports.render.formulas import Equation, value_of
from valvewise.reports.wording.labels import ROLES, joined
from valvewise.reports.wording.quantities import case_tables, factor_lines

# The standard's constants for Cv, some with a digit more than it prints. `a` and `b` turn a flow into a velocity;
# a trim is full size from a Cv over d² of `full`, and the viscous method ends at `most`.
_CONSTANTS = {
    UnitSystem.METRIC: {"N_1": 0.865, "N_2": 0.00214, "N_4": 76000, "N_5": 0.00241, "N_6": 27.34, "N_32": 127,
                        "a": 353.7, "b": 353.7, "full": 0.016, "most": 0.047},
    UnitSystem.US: {"N_1": 1, "N_2": 890.7, "N_4": 17261, "N_5": 1003, "N_6": 63.34, "N_32": 1.701,
                    "a": 0.4085, "b": 0.05093, "full": 10.32256, "most": 30.32},
}  # fmt: skip
_DIGITS = 4
_AGREES = 2e-3
_NEAR_CHOKING = 0.8


class _Working:
    """One case's lines. Values are kept as they are printed, in the reader's units."""

    def __init__(self, locale: Locale) -> None:
        self.locale, self.lines = locale, list[Equation]()
        self.values: dict[str, float] = dict(_CONSTANTS.get(locale.units, _CONSTANTS[UnitSystem.METRIC]))
        self.digits: dict[str, int] = {}

    def given(self, name: str, value: float | None, show: Show = Show.NUMBER, digits: int = _DIGITS) -> None:
        self.digits[name] = digits
        self.values[name] = self._as_printed(self.locale.convert(show(value or 0.0)), digits)

    @staticmethod
    def _as_printed(value: float, digits: int) -> float:
        return float(round(value)) if abs(value) >= 10**digits else float(f"{value:.{digits}g}")

    def gives(self, expression: str, value: float | None, show: Show = Show.NUMBER) -> bool:
        """Whether a formula applies: it does not to a maker's own curve, nor to a state that the result lacks."""
        worked = value_of(expression, self.values)
        return value is not None and math.isclose(worked, self.locale.convert(show(value)), rel_tol=_AGREES)

    def line(
        self, label: Message, name: str, expression: str, value: float | None = None, show: Show = Show.NUMBER
    ) -> None:
        used = (key for key in self.values if key in expression)
        numbers = {key: self.locale.number(self.values[key], self.digits.get(key, 6)) for key in used}
        if value is None:
            self.values[name], self.digits[name] = self._as_printed(value_of(expression, self.values), _DIGITS), _DIGITS
        else:
            self.given(name, value, show)
        result, mark = self.locale.number(self.values[name], _DIGITS), self.locale.number(0.5)[1]
        self.lines.append(Equation(label, name, expression, numbers, result, self.locale.unit(show), mark))


def worked_case(valve: Candidate | None, case: CaseResult, fluid: ProcessCase, locale: Locale) -> list[Equation]:
    """The lines that lead to a case's Cv. A plate has no `valve`."""
    work, drop = _Working(locale), (case.p1_pa or 0) - (case.p2_pa or 0)
    # A small drop is the difference of two large pressures, which then need more digits.
    digits = _DIGITS + max(0, math.floor(math.log10((case.p1_pa or 1) / max(drop, 1e-3)) + 0.5))
    work.given("p_1", case.p1_pa, Show.ABSOLUTE, digits)
    work.given("p_2", case.p2_pa, Show.ABSOLUTE, digits)
    work.given("W", case.mass_flow_kg_s, Show.MASS_FLOW)
    for name, value in (("F_L", case.fl), ("x_T", case.xt), ("F_d", case.fd), ("F_p", case.fp), ("C_v", case.cv)):
        work.given(name, value)
    liquid, gas = fluid.gas_fraction < 1, fluid.gas_fraction > 0
    work.line(msg("Pressure drop"), "dp", "p_1 - p_2", drop, Show.DROP)
    reduced = valve is not None and bool(valve.inlet_reducer_m or valve.outlet_reducer_m)
    if valve:
        work.given("d", valve.diameter_m or valve.bore_m, Show.LENGTH)
        work.given("C_100", valve.rated_cv)
    if valve and reduced:
        _reducers(work, valve, case, liquid, gas or bool(fluid.released_gas_fraction))
    if liquid:
        _liquid_limit(work, case, fluid, reduced)
    if gas:
        _gas_limit(work, case, fluid, reduced)
    piping = " * F_p" if reduced else ""
    if fluid.released_gas_fraction or fluid.nozzle_weight:
        _cv_beyond_the_standard(work, case, fluid, reduced)
    elif liquid and gas:
        _two_phase_cv(work, case, fluid, piping)
    elif gas:
        ratio = "x_crit" if case.choked else "x"
        label = msg("Required Cv, choked") if case.choked else msg("Required Cv")
        work.line(label, "C_v", f"W / (N_6{piping} * Y * sqrt({ratio} * p_1 * rho_1))", case.cv)
    else:
        _liquid_cv(work, case, fluid, reduced, has_body=valve is not None)
    if valve:
        _travel_and_velocity(work, valve, case, fluid)
    return work.lines


def _reducers(work: _Working, valve: Candidate, case: CaseResult, liquid: bool, gas: bool) -> None:
    terms = []
    for end, bore, label in (
        ("1", valve.inlet_reducer_m, msg("Inlet reducer")),
        ("2", valve.outlet_reducer_m, msg("Outlet reducer")),
    ):
        if bore is None:
            continue
        work.given(f"D_{end}", bore, Show.LENGTH)
        ratio = f"d / D_{end}" if work.values["d"] <= work.values[f"D_{end}"] else f"min(d / D_{end}, 1)"
        work.line(label, f"beta_{end}", ratio)
        if end == "1":
            work.line(msg("Inlet losses"), "K_i", "0.5 * (1 - beta_1**2)**2 + 1 - beta_1**4")
        terms.append("K_i" if end == "1" else "(1 - beta_2**2)**2 - 1 + beta_2**4")
    work.values.setdefault("K_i", 0.0)
    if terms == ["K_i"]:
        total = "K_i"
    else:
        total = "SumK"
        work.line(msg("Losses of both ends"), total, " + ".join(terms))

    def fp_at(cv: str) -> str:
        return f"(1 + {total} / N_2 * ({cv} / d**2)**2)**-0.5"

    # The policy takes the factors at the rated Cv or at the operating one; Fp itself tells which.
    work.given("F_R", case.fr or 1.0)
    choices = ("C_v * F_R" if work.values["F_R"] < 1 else "C_v", "C_100")
    misses = [abs(value_of(fp_at(cv), work.values) - (case.fp or 1)) for cv in choices]
    cv = choices[1] if misses[1] < misses[0] else choices[0]
    if work.gives(fp_at(cv), case.fp):
        work.line(msg("Piping factor"), "F_p", fp_at(cv), case.fp)
    if liquid:
        work.line(
            msg("FL with reducers"), "F_LP", f"F_L * (1 + F_L**2 * (K_i / N_2) * ({cv} / d**2)**2)**-0.5", case.flp
        )
    if gas:
        work.line(
            msg("xT with reducers"), "x_TP", f"x_T / F_p**2 * (1 + x_T * (K_i / N_5) * ({cv} / d**2)**2)**-1", case.xtp
        )


def _liquid_limit(work: _Working, case: CaseResult, fluid: ProcessCase, reduced: bool) -> None:
    work.given("p_v", fluid.vapor_pressure_pa, Show.ABSOLUTE, _DIGITS + 1)
    work.given("p_c", fluid.critical_pressure_pa, Show.ABSOLUTE)
    work.given("rho_l", fluid.liquid_density_kg_m3, Show.DENSITY)
    work.line(msg("Critical pressure ratio"), "F_F", "0.96 - 0.28 * sqrt(p_v / p_c)", fluid.ff)
    recovery = "(F_LP / F_p)" if reduced else "F_L"
    limit = None if fluid.gas_fraction else case.choked_drop_pa
    label = msg("The liquid's choking drop") if fluid.gas_fraction else msg("Drop at which it chokes")
    work.line(label, "dp_crit", f"{recovery}**2 * (p_1 - F_F * p_v)", limit, Show.DROP)
    if case.cavitation_drop_pa and case.sigma:
        work.given("K_c", case.kc)
        if work.gives("K_c * (p_1 - p_v)", case.cavitation_drop_pa, Show.DROP):
            work.line(
                msg("Drop at which it cavitates"), "dp_cav", "K_c * (p_1 - p_v)", case.cavitation_drop_pa, Show.DROP
            )


def _gas_limit(work: _Working, case: CaseResult, fluid: ProcessCase, reduced: bool) -> None:
    work.given("k", fluid.specific_heat_ratio)
    work.given("rho_1", case.gas_density_kg_m3, Show.DENSITY)
    work.line(msg("Drop ratio"), "x", "dp / p_1")
    work.line(msg("Ratio at which it chokes"), "x_crit", f"k / 1.4 * {'x_TP' if reduced else 'x_T'}")
    ratio = "x" if work.values["x"] < work.values["x_crit"] else "min(x, x_crit)"
    work.line(msg("Expansion factor"), "Y", f"1 - {ratio} / (3 * x_crit)", case.y)


def _two_phase_cv(work: _Working, case: CaseResult, fluid: ProcessCase, piping: str) -> None:
    work.given("f_g", fluid.gas_fraction)
    work.values["rho_g"] = work.values["rho_1"]
    work.line(msg("The liquid's drop"), "dp_l", "min(dp, dp_crit)", show=Show.DROP)
    work.line(msg("The gas's drop"), "dp_g", "min(dp, x_crit * p_1)", show=Show.DROP)
    mixture = "sqrt((1 - f_g) / (dp_l * rho_l) + f_g / (dp_g * rho_g * Y**2))"
    work.line(msg("Required Cv"), "C_v", f"W / (N_6{piping}) * {mixture}", case.cv)


def _cv_beyond_the_standard(work: _Working, case: CaseResult, fluid: ProcessCase, reduced: bool) -> None:
    """The standard's Cv, then what a released gas adds to it, or what a dense fluid's own expansion makes of it."""
    piping, share = " * F_p" if reduced else "", fluid.released_gas_fraction or 0.0
    # Of two valves in series, the first sees only the gas that its own drop releases.
    work.given("f_g", share * (fluid.p1_pa - (case.p2_pa or 0)) / (fluid.p1_pa - fluid.p2_pa))
    gas_cv = f"W / (N_6{piping} * Y * sqrt(min(x, x_crit) * p_1 * rho_1))"
    liquid_cv = f"W / (N_6{piping} * sqrt(min(dp, dp_crit) * rho_l))"
    if share:
        density = (case.p1_pa or 0) * (fluid.released_gas_molar_mass or 0) / (GAS_CONSTANT * fluid.temperature_k)
        gassy = fluid.model_copy(update={"specific_heat_ratio": TYPICAL_K})
        work.line(msg("The liquid's Cv"), "C_l", f"(1 - f_g) * {liquid_cv}")
        _gas_limit(work, case.model_copy(update={"gas_density_kg_m3": density}), gassy, reduced)
        work.line(msg("The released gas's Cv"), "C_g", f"f_g * {gas_cv}")
    else:
        work.line(msg("Cv by the standard"), "C_s", gas_cv if fluid.gas_fraction else liquid_cv)
    total = "C_l + C_g" if share else "C_s"
    if not work.gives(total, case.cv):
        work.given("F_x", (case.cv or 0) / value_of(total, work.values))
        label = msg("Required Cv, by its own expansion") if fluid.nozzle_weight else msg("Required Cv, viscous")
        work.line(label, "C_v", f"({total}) * F_x" if share else "C_s * F_x", case.cv)
    else:
        work.line(msg("Required Cv"), "C_v", total, case.cv)


def _liquid_cv(work: _Working, case: CaseResult, fluid: ProcessCase, reduced: bool, has_body: bool) -> None:
    work.given("Q", (case.mass_flow_kg_s or 0) / (fluid.liquid_density_kg_m3 or 1), Show.VOLUME_FLOW)
    work.given("rho_0", WATER_DENSITY, Show.DENSITY)
    work.line(msg("Specific gravity"), "G", "rho_l / rho_0")
    viscous = case.fr is not None and case.fr < 1
    if viscous and has_body:
        _reynolds_factor(work, case, fluid)
    work.given("F_R", case.fr)
    slowed = " * F_R" if viscous else ""
    if case.choked:
        expression = f"Q / (N_1 * {'F_LP' if reduced else 'F_L'}{slowed}) * sqrt(G / (p_1 - F_F * p_v))"
        work.line(msg("Required Cv, choked"), "C_v", expression, case.cv)
    else:
        work.line(msg("Required Cv"), "C_v", f"Q / (N_1{' * F_p' if reduced else ''}{slowed}) * sqrt(G / dp)", case.cv)


def _reynolds_factor(work: _Working, case: CaseResult, fluid: ProcessCase) -> None:
    values = work.values
    work.given("nu", fluid.viscosity_m2_s, Show.VISCOSITY)
    reynolds = "N_4 * F_d * Q / (nu * sqrt(C_v * F_L)) * ((F_L * C_v)**2 / (N_2 * d**4) + 1)**0.25"
    work.line(msg("Valve Reynolds number"), "Re_v", reynolds, case.reynolds)
    relative = "(C_v / d**2)" if values["C_v"] / values["d"] ** 2 <= values["most"] else repr(values["most"])
    if values["C_100"] / values["d"] ** 2 < values["full"]:
        work.line(msg("Reduced trim"), "n", f"1 + N_32 * {relative}**0.6667")
    else:
        full = f"N_2 * {relative}**-2"
        work.line(msg("Full-size trim"), "n", full if value_of(full, values) >= 1 else f"max({full}, 1)")
    held = "Re_v" if values["Re_v"] >= 10 else "10"
    work.line(msg("Laminar term"), "F_lam", "0.026 / F_L * sqrt(n * Re_v)")
    work.line(msg("Transitional term"), "F_tr", f"1 + 0.33 * sqrt(F_L) / n**0.25 * log({held} / 10000)")
    work.line(msg("Reynolds factor"), "F_R", "min(F_lam, F_tr)", case.fr)


def _travel_and_velocity(work: _Working, valve: Candidate, case: CaseResult, fluid: ProcessCase) -> None:
    work.given("R", valve.rangeability)
    linear = valve.characteristic is Characteristic.LINEAR
    travel = "100 * (C_v / C_100)" if linear else "100 * (1 + (ln(C_v) - ln(C_100)) / ln(R))"
    if case.travel_pct and work.gives(travel, case.travel_pct):
        work.line(msg("Travel"), "h", travel, case.travel_pct / 100, Show.PERCENT)
    work.given("rho_2", fluid.outlet_density_kg_m3, Show.DENSITY)
    work.given("c_2", fluid.outlet_sound_speed_m_s, Show.VELOCITY)
    work.given("d_2", valve.outlet_bore_m or valve.bore_m, Show.LENGTH)
    bore = "d" if work.values["d_2"] == work.values["d"] else "d_2"
    by_volume = [f"{work.values['a']} * (Q / {bore}**2)"] if "Q" in work.values else []
    for velocity in (*by_volume, f"{work.values['b']} * (W / (rho_2 * {bore}**2))"):
        if work.gives(velocity, case.velocity_m_s, Show.VELOCITY):
            work.line(msg("Outlet velocity"), "v_2", velocity, case.velocity_m_s, Show.VELOCITY)
            if work.gives("v_2 / c_2", case.mach):
                work.line(msg("Outlet Mach number"), "M", "v_2 / c_2", case.mach)
            break


def _telling(cases: Sequence[CaseResult]) -> Iterator[CaseResult]:
    """The case that needs the most Cv, and the largest of each kind that follows other equations."""
    kinds = set()
    for case in sorted((case for case in cases if case.cv), key=lambda case: -(case.cv or 0)):
        if (kind := (case.choked, (case.fr or 1) < 1)) not in kinds:
            kinds.add(kind)
            yield case


def _near_its_limit(cases: Sequence[CaseResult]) -> CaseResult | None:
    """The case that decides the trim, if it is not worked anyway."""

    def share(case: CaseResult) -> float:
        return ((case.p1_pa or 0) - (case.p2_pa or 0)) / (case.choked_drop_pa or math.inf) if case.cv else 0.0

    nearest = max(cases, key=share)
    return nearest if _NEAR_CHOKING < share(nearest) < 1 and nearest not in _telling(cases) else None


def calculation(result: ServiceResult, choice: Candidate | None, locale: Locale) -> Section | None:
    if choice is None or result.process is None:
        return None
    fluids = {case.name: case for case in result.process.cases}
    own, locale = locale, locale._replace(own=())  # the constants hold for a system's units alone
    units = tuple(
        map(locale.unit, (Show.VOLUME_FLOW, Show.MASS_FLOW, Show.ABSOLUTE, Show.DENSITY, Show.LENGTH, Show.VISCOSITY))
    )
    introduction = msg(
        "By IEC 60534-2-1, with Q, W, p, ρ, d and ν in {units}. Factors that depend on Cv were solved together with it; the lines show the solution. C₁₀₀ is the rated Cv.",
        units=units,
    )
    blocks: list[Block] = [Paragraph(introduction, "quiet")]
    pieces: list[tuple[Message | None, Candidate | None, Sequence[CaseResult]]] = [
        (ROLES[part.role], choice if part.role == "valve" else part.valve, part.cases) for part in choice.parts
    ]
    for role, valve, cases in pieces or [(None, choice, choice.cases)]:
        shown: set[str] = set()
        for case in _telling(cases):
            lines = [line for line in worked_case(valve, case, fluids[case.name], locale) if str(line) not in shown]
            shown |= set(map(str, lines))
            blocks.append(Equations(joined(". ", role, msg("Case {name}", name=case.name)), lines))
        if nearest := _near_its_limit(cases):
            lines = worked_case(valve, nearest, fluids[nearest.name], locale)
            last = max(place for place, line in enumerate(lines) if line.symbol in ("dp_crit", "dp_cav", "x_crit"))
            title = joined(". ", role, msg("Case {name}, the nearest to choking", name=nearest.name))
            blocks.append(Equations(title, [line for line in lines[: last + 1] if str(line) not in shown]))
        blocks += [
            Paragraph(
                msg(
                    "At case {name} no Cv in this body could pass the flow: the equations have no solution.",
                    name=case.name,
                )
            )
            for case in cases
            if case.cv is None
        ]
        title = joined(". ", role, msg("Factors at every case"))
        blocks += case_tables([case.name for case in cases], factor_lines(cases), own, title)
    return Section("calculation", msg("Calculation"), blocks)
