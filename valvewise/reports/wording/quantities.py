"""The lines of figures that a report's tables and a data sheet share, so that they show the same numbers."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from valvewise.domain.applications import Application
from valvewise.domain.messages import Figure, Locale, Message, Show, msg
from valvewise.domain.quantities import Reading
from valvewise.domain.results import ActuatorChoice, Candidate, CaseResult, Part, ProcessCase, Worked
from valvewise.domain.service import Service
from valvewise.domain.units import Basis, Dimension, find_unit
from valvewise.domain.vocabulary import Phase, PressureBasis, Trim
from valvewise.reports.render.blocks import Column, Table, Text, in_groups, row
from valvewise.reports.wording.labels import ASSUMED, FIELDS, NONE, NOT_STATED, TYPICAL, joined, valves_of
from valvewise.reports.wording.paperwork import stated_pairs

Pair = tuple[Text, Any]
CASES_ACROSS = 5


class Line(NamedTuple):
    """A quantity at each case: SI numbers to be shown as `show` says, or else texts. None stands for no value."""

    label: Text
    show: Show | None
    values: Sequence[Any]

    def unit(self, locale: Locale) -> str:
        return locale.unit(self.show) if self.show else ""


def bare(value: Any, show: Show | None, locale: Locale) -> Text:
    """A table's figure, without its unit."""
    if value is None:
        return NONE
    return locale.number(locale.convert(show(value)), show.digits) if show else value


def percent(value: float | None) -> float | None:
    return None if value is None else value / 100


def case_tables(
    names: Sequence[str], lines: Sequence[Line], locale: Locale, title: Text | None = None
) -> Iterator[Table]:
    """Quantities down the side and cases across, in as many tables as the page's width calls for."""
    for some in in_groups(len(names), CASES_ACROSS):
        columns = [Column(msg("Case"), 2.6), Column("", 0.8), *(Column(name, 1.2, True) for name in names[some])]
        rows = [
            row(line.label, line.unit(locale), *(bare(value, line.show, locale) for value in line.values[some]))
            for line in lines
        ]
        yield Table(columns, rows, None if some.start else title)


def _present(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if any(value is not None for value in line.values)]


def _marked(result: Worked, field: str) -> Text:
    """A field's label, which says so if its value was assumed."""
    assumed = any(each.field == field for each in result.assumptions)
    return ASSUMED.filled(label=FIELDS[field]) if assumed else FIELDS[field]


def gauge_zero(result: Worked, locale: Locale) -> float | None:
    """The atmosphere, where the service is shown in its own units and those are gauge."""
    return result.process.atmospheric_pressure_pa if result.process and locale.own and _given_as_gauge(result) else None


def duty_lines(cases: Sequence[ProcessCase], air: float | None = None) -> list[Line]:
    """The flow in the user's kind of unit, and the pressures: gauge, if the atmosphere is given."""
    show, zero = (Show.GAUGE, air) if air else (Show.ABSOLUTE, 0.0)
    kinds = {case.flow.show for case in cases}
    flow = Line(msg("Flow"), Show.MASS_FLOW, [case.mass_flow_kg_s for case in cases])
    return [
        Line(msg("Flow"), kinds.pop(), [case.flow.value for case in cases]) if len(kinds) == 1 else flow,
        Line(msg("Inlet pressure"), show, [case.p1_pa - zero for case in cases]),
        Line(msg("Outlet pressure"), show, [case.p2_pa - zero for case in cases]),
        Line(msg("Pressure drop"), Show.DROP, [case.p1_pa - case.p2_pa for case in cases]),
    ]


def _as_written(reading: Reading | None, locale: Locale) -> str | None:
    if reading is None:
        return None
    digits, _, unit = reading.text.partition(" ")
    return f"{locale.number(float(digits), 6)} {unit}"


def _written_lines(result: Worked, flow: Line, locale: Locale) -> Iterator[Line]:
    """The flows as the data sheet gives them, where that is not how they are shown anyway."""
    cases = result.service.cases if result.service else ()
    units = {unit for _, unit, _ in find_unit(flow.unit(locale))}
    gas = [_as_written(case.gas_flow, locale) for case in cases]
    if any(gas) or any(
        not units & {unit for _, unit, _ in find_unit(case.flow.text.partition(" ")[2])} for case in cases
    ):
        label = msg("Liquid flow, as given") if any(gas) else msg("Flow, as given")
        yield Line(label, None, [_as_written(case.flow, locale) for case in cases])
        yield Line(msg("Gas flow, as given"), None, gas)


def _given_as_gauge(result: Worked) -> bool:
    service = result.service
    readings = [case.p1 for case in service.cases if case.p1] if service else []
    by_default = service is not None and service.pressure_basis is PressureBasis.GAUGE
    return any(each.basis is Basis.GAUGE or (each.basis is None and by_default) for each in readings)


def _without_residue(line: Line, highest: float, locale: Locale) -> Line:
    """Results hold six digits, so a difference of pressures may be off in its fourth: 1 psi, as 0.9994."""
    assert line.show
    unit, error = 1 / locale.convert(line.show(1)), 10.0 ** (math.floor(math.log10(highest)) - 5)

    def roundest(value: float) -> float:
        near = (round(value / unit, decimals) * unit for decimals in range(4))
        return next((each for each in near if abs(each - value) <= error), value)

    return line._replace(values=list(map(roundest, line.values)))


def _viscosity_line(result: Worked, locale: Locale) -> Line:
    """In a service's own units, centipoise stay centipoise."""
    assert result.process
    label, cases, service = _marked(result, "fluid.viscosity"), result.process.cases, result.service
    given = [each.viscosity for each in (service.fluid, *service.cases) if each.viscosity] if service else []
    if locale.own and given and given[0].dimension is Dimension.DYNAMIC_VISCOSITY:
        dynamic = [(case.viscosity_m2_s or 0) * (case.liquid_density_kg_m3 or 0) or None for case in cases]
        return Line(label, Show.DYNAMIC_VISCOSITY, dynamic)
    return Line(label, Show.VISCOSITY, [case.viscosity_m2_s for case in cases])


def process_lines(result: Worked, locale: Locale) -> list[Line]:
    process = result.process
    assert process
    cases, mixed = process.cases, process.phase is Phase.TWO_PHASE

    def line(label: Text, show: Show, of: Callable[[ProcessCase], float | None]) -> Line:
        return Line(label, show, [of(case) for case in cases])

    def of_gas(name: str) -> Text:
        label = FIELDS[f"fluid.{name}"] if mixed else _marked(result, f"fluid.{name}")
        return msg("{property} (gas)", property=label) if mixed else label

    flow, *pressures = duty_lines(cases, gauge_zero(result, locale))
    highest = max(case.p1_pa for case in cases)
    inlet, outlet, drop = (_without_residue(each, highest, locale) for each in pressures)
    lines = [*_written_lines(result, flow, locale), flow]
    if flow.show is not Show.MASS_FLOW:
        lines.append(line(msg("Mass flow"), Show.MASS_FLOW, lambda case: case.mass_flow_kg_s))
    if mixed:
        lines.append(line(msg("Gas, by mass"), Show.PERCENT, lambda case: case.gas_fraction))
    if _given_as_gauge(result) and inlet.show is Show.ABSOLUTE:
        air = process.atmospheric_pressure_pa
        gauge = (Line(each.label, Show.GAUGE, [value - air for value in each.values]) for each in pressures[:2])
        lines += [_without_residue(each, highest, locale) for each in gauge]
    return _present(
        [
            *lines,
            inlet,
            outlet,
            drop,
            line(_marked(result, "cases.temperature"), Show.TEMPERATURE, lambda case: case.temperature_k),
            line(_marked(result, "fluid.density"), Show.DENSITY, lambda case: case.liquid_density_kg_m3),
            line(_marked(result, "fluid.vapor_pressure"), Show.ABSOLUTE, lambda case: case.vapor_pressure_pa),
            line(_marked(result, "fluid.critical_pressure"), Show.ABSOLUTE, lambda case: case.critical_pressure_pa),
            _viscosity_line(result, locale),
            line(of_gas("density"), Show.DENSITY, lambda case: case.gas_density_kg_m3),
            line(of_gas("molar_mass"), Show.CV, lambda case: case.molar_mass),
            line(of_gas("specific_heat_ratio"), Show.NUMBER, lambda case: case.specific_heat_ratio),
            line(of_gas("compressibility"), Show.NUMBER, lambda case: case.compressibility),
        ]
    )


def noise_line(cases: Sequence[CaseResult]) -> Line:
    return Line(msg("Noise"), Show.NOISE, [case.noise_dba for case in cases])


def choice_lines(choice: Candidate | None) -> list[Line]:
    """How it meets the cases. Two valves have only their noise in common: each has its `part_lines`."""
    if choice is None:
        return []
    return [noise_line(choice.cases)] if len(valves_of(choice)) > 1 else result_lines(choice.cases)


def result_lines(cases: Sequence[CaseResult], *, is_valve: bool = True) -> list[Line]:
    """What a reader looks for first. A figure that should exist and does not is said in words."""
    lines = [
        Line(msg("Required Cv"), Show.CV, [case.cv for case in cases]),
        Line(msg("Travel"), Show.PERCENT, [percent(case.travel_pct) for case in cases]),
        Line(
            msg("Regime"), None, [joined(", ", case.regime, msg("choked") if case.choked else None) for case in cases]
        ),
        Line(msg("Outlet velocity"), Show.VELOCITY, [case.velocity_m_s for case in cases]),
        Line(msg("Outlet Mach number"), Show.NUMBER, [case.mach for case in cases]),
        noise_line(cases),
    ]
    always = {0, 1, 5} if is_valve else {0}
    return [line for place, line in enumerate(lines) if place in always or _present([line])]


def part_lines(part: Part, air: float | None = None) -> list[Line]:
    """One part of an arrangement has its own flow and pressures: gauge, if the atmosphere is given."""
    show, zero = (Show.GAUGE, air) if air else (Show.ABSOLUTE, 0.0)
    cases = [case.model_copy(update={"noise_dba": case.own_noise_dba}) for case in part.cases]
    lines = result_lines(cases, is_valve=part.role not in ("plate", "silencer"))
    return [
        Line(msg("Mass flow"), Show.MASS_FLOW, [case.mass_flow_kg_s for case in cases]),
        Line(msg("Inlet pressure"), show, [case.p1_pa and case.p1_pa - zero for case in cases]),
        Line(msg("Outlet pressure"), show, [case.p2_pa and case.p2_pa - zero for case in cases]),
        *(line._replace(label=msg("Noise of this part")) if line.show is Show.NOISE else line for line in lines),
    ]


def factor_lines(cases: Sequence[CaseResult]) -> list[Line]:
    def line(label: Text, of: Callable[[CaseResult], float | None], show: Show = Show.NUMBER) -> Line:
        return Line(label, show, [of(case) for case in cases])

    liquid = any(case.fr is not None or case.xt is None for case in cases)
    viscous = any(case.fr is not None and case.fr < 1 for case in cases)
    return _present(
        [
            line(msg("Required Kv"), lambda case: case.kv, Show.CV),
            line(FIELDS["valve.fl"], lambda case: case.fl if liquid else None),
            line(FIELDS["valve.xt"], lambda case: case.xt),
            line(msg("Piping factor, Fp"), lambda case: case.fp),
            line(msg("FL with reducers, FLP"), lambda case: case.flp if liquid else None),
            line(msg("xT with reducers, xTP"), lambda case: case.xtp),
            line(msg("Expansion factor, Y"), lambda case: case.y),
            line(msg("Valve Reynolds number"), lambda case: case.reynolds if viscous else None),
            line(msg("Reynolds factor, FR"), lambda case: case.fr if viscous else None),
            line(msg("Drop at which it chokes"), lambda case: case.choked_drop_pa, Show.DROP),
            line(msg("Drop at which it cavitates"), lambda case: case.cavitation_drop_pa, Show.DROP),
            line(msg("Cavitation index, σ"), lambda case: case.sigma),
        ]
    )


def figure(show: Show, value: float | None) -> Figure | None:
    return None if value is None else show(value)


def _stated(pairs: Sequence[Pair]) -> list[Pair]:
    return [(label, value) for label, value in pairs if value is not None and value != ()]


def service_pairs(result: Worked) -> list[Pair]:
    """The fluid, the design conditions and the line."""
    process, needs, service = result.process, result.requirements, result.service
    assert process
    name = service.fluid.name if service else None
    gas = service.fluid.gas.name if service and service.fluid.gas else None
    stated = (service.fluid.traits or ()) if service else process.traits
    return _stated(
        [
            (msg("Fluid"), joined(" + ", name, gas) if name else None),
            (msg("Duty recognized"), None if needs.application is Application.GENERAL else needs.application),
            (
                msg("Taken for"),
                None if str(process.recognized_as).casefold() == (name or "").casefold() else process.recognized_as,
            ),
            (_marked(result, "fluid.phase"), process.phase),
            (FIELDS["fluid.traits"], tuple(each for each in process.traits if each in stated)),
            (
                ASSUMED.filled(label=FIELDS["fluid.traits"]),
                tuple(each for each in process.traits if each not in stated),
            ),
            (FIELDS["fluid.specific_gravity"], figure(Show.CV, service.fluid.specific_gravity if service else None)),
            (_marked(result, "design.pressure"), figure(Show.GAUGE, needs.design_pressure_pag)),
            (_marked(result, "design.temperature"), figure(Show.TEMPERATURE, needs.design_temperature_k)),
            (_marked(result, "design.min_temperature"), figure(Show.TEMPERATURE, needs.min_temperature_k)),
            (msg("Inlet pipe"), Show.SIZE(process.inlet_in)),
            (_marked(result, "pipe.outlet"), Show.SIZE(process.outlet_in)),
            (_marked(result, "pipe.schedule"), process.schedule),
            (FIELDS["pipe.material"], (service.pipe.material if service else None) or NOT_STATED),
            (msg("Insulation"), figure(Show.LENGTH, service.pipe.insulation if service else None)),
            (_marked(result, "shutoff.pressure_drop"), figure(Show.DROP, needs.shutoff_drop_pa)),
            (_marked(result, "shutoff.leakage_class"), needs.leakage_class),
            (FIELDS["shutoff.fail"], needs.fail or NOT_STATED),
            (_marked(result, "noise_limit"), figure(Show.NOISE, needs.noise_limit_dba)),
            (_marked(result, "air_supply"), figure(Show.GAUGE, needs.air_supply_pag)),
            (
                msg("Longest stroke time"),
                None if service and service.stroke_time else figure(Show.TIME, needs.stroke_time_s),
            ),
            (msg("Special requirements"), needs.special_requirements),
            *(_further_demands(service) if service else ()),
        ]
    )


def _further_demands(service: Service) -> list[Pair]:
    """What only some data sheets give."""
    design, yes = service.design, msg("yes")
    return [
        *stated_pairs(service),
        (msg("Material specified"), design.material),
        (msg("Class specified"), design.pressure_class),
        (FIELDS["design.ends"], design.ends),
        (msg("Fire-safe design"), yes if design.fire_safe else None),
        (msg("Duty of the valve"), service.function),
        (msg("Intermittent duty"), yes if service.intermittent else None),
        (FIELDS["vent"], yes if service.vent else None),
        (FIELDS["atmospheric_pressure"], figure(Show.ABSOLUTE, service.atmospheric_pressure)),
        (msg("Inlet pipe bore"), figure(Show.LENGTH, service.pipe.inlet_bore)),
        (msg("Outlet pipe bore"), figure(Show.LENGTH, service.pipe.outlet_bore)),
        (msg("Pipe wall thickness"), figure(Show.LENGTH, service.pipe.wall)),
        (FIELDS["fluid.sound_speed"], figure(Show.VELOCITY, service.fluid.sound_speed)),
    ]


def _typical(valve: Candidate, field: str) -> Text:
    typical = any(each.field == field for each in valve.assumptions)
    return TYPICAL.filled(label=FIELDS[field]) if typical else FIELDS[field]


def body_pairs(valve: Candidate) -> list[Pair]:
    outlet = valve.outlet_size_in
    return _stated(
        [
            (_typical(valve, "valve.style"), valve.style),
            (_typical(valve, "valve.size"), Show.SIZE(valve.size_in)),
            (msg("Outlet size"), Show.SIZE(outlet) if outlet and outlet != valve.size_in else None),
            (msg("Pressure class"), valve.pressure_class),
            (msg("Body material"), valve.materials.body),
            (FIELDS["design.ends"], valve.ends),
            (msg("Flow direction"), valve.flow_direction),
            (msg("Bonnet"), valve.materials.bonnet),
            (msg("Packing"), valve.materials.packing),
            (msg("Special requirements"), valve.special_requirements),
        ]
    )


def trim_pairs(valve: Candidate, phase: Phase) -> list[Pair]:
    return _stated(
        [
            (msg("Trim"), valve.trim),
            (msg("Stages"), valve.stages if valve.trim is not Trim.STANDARD or valve.stages > 1 else None),
            (_typical(valve, "valve.characteristic"), valve.characteristic),
            (_typical(valve, "valve.rated_cv"), Show.CV(valve.rated_cv)),
            (_typical(valve, "valve.fl"), Show.NUMBER(valve.fl)),
            (_typical(valve, "valve.xt"), None if phase is Phase.LIQUID else figure(Show.NUMBER, valve.xt)),
            (_typical(valve, "valve.rangeability"), figure(Show.NUMBER, valve.rangeability)),
            (_typical(valve, "valve.plug"), valve.plug),
            (_typical(valve, "valve.port"), figure(Show.LENGTH, valve.port_m) if valve.plug else None),
            (msg("Trim material"), valve.materials.trim),
            (msg("Seat"), valve.materials.seat),
            (msg("Soft parts"), valve.materials.soft_part),
            (msg("Plug seal"), valve.materials.seal),
        ]
    )


def load(actuator: ActuatorChoice, value: float | None) -> Figure | None:
    return figure(Show.FORCE if actuator.unit == "N" else Show.TORQUE, value)


def actuator_pairs(valve: Candidate) -> list[Pair]:
    actuator = valve.actuator
    if actuator is None:
        return []
    thrust = actuator.unit == "N"
    return _stated(
        [
            (msg("Actuator"), actuator.type),
            (FIELDS["shutoff.fail"], actuator.fail or NOT_STATED),
            (msg("Action"), actuator.action),
            (msg("Thrust required") if thrust else msg("Torque required"), load(actuator, actuator.required)),
            (msg("Thrust available") if thrust else msg("Torque available"), load(actuator, actuator.available)),
            (msg("Stroke time, estimated"), figure(Show.TIME, actuator.stroke_time_s)),
            (msg("Accessories"), actuator.accessories),
        ]
    )


def inspection_pairs(valve: Candidate) -> list[Pair]:
    return _stated(
        [
            (FIELDS["shutoff.leakage_class"], valve.leakage_class),
            (msg("Permitted leakage"), figure(Show.LEAK_RATE, valve.leak_rate_m3_s)),
            (msg("Shell test pressure"), figure(Show.GAUGE, valve.shell_test_pag)),
        ]
    )


def installed_pairs(valve: Candidate) -> list[Pair]:
    installed = valve.installed
    if installed is None:
        return []
    return _stated(
        [
            (msg("Authority"), figure(Show.NUMBER, installed.authority)),
            (msg("Gain, largest over smallest"), figure(Show.NUMBER, installed.gain_ratio)),
            (msg("Usable turndown"), figure(Show.NUMBER, installed.turndown)),
            (msg("Flow fully open"), figure(Show.MASS_FLOW, installed.open_flow_kg_s)),
        ]
    )


def money(amount: float | None, currency: str | None) -> Message | None:
    return None if amount is None else joined(" ", Show.CV(amount), currency)


def by_currency(prices: Iterable[tuple[float, str | None]]) -> dict[str | None, float]:
    sums = defaultdict[str | None, float](float)
    for amount, currency in prices:
        sums[currency] += amount
    return sums


def sums_text(sums: dict[str | None, float]) -> Message:
    return joined(" + ", *(money(amount, currency) for currency, amount in sums.items()))
