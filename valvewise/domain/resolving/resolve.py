"""From a service as written to its process, refusing what is impossible with all errors at once."""

from collections import Counter
from dataclasses import replace
from functools import partial

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.fluids.identity import Identity, identify, together
from valvewise.domain.fluids.substances import WATER
from valvewise.domain.fluids.throttling import GasPhase, Tabulated
from valvewise.domain.line.piping import Piping, bore_and_wall, usual_schedule
from valvewise.domain.line.system import System
from valvewise.domain.messages import Figure, Message, Show, msg
from valvewise.domain.process import Assumed, Doubts, Duty, Process
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.inlet_states import CaseError
from valvewise.domain.resolving.line_pressures import Ends, Line
from valvewise.domain.resolving.phases import Inlet, phase_of
from valvewise.domain.resolving.properties import PhaseReader
from valvewise.domain.resolving.released_gas import with_released_gas
from valvewise.domain.service import Case, Service
from valvewise.domain.units import ATMOSPHERE, INCH, ZERO_CELSIUS, Basis, Dimension
from valvewise.domain.vocabulary import Phase

_AMBIENT = ZERO_CELSIUS + 20
_ROUNDING = 1e-6
_SYSTEM_TOLERANCE = 0.1  # of the drop


def resolve(service: Service) -> Process:
    """Work a service out, or raise InputError."""
    return _Resolver(service).process()


def case_names(service: Service) -> tuple[str, ...]:
    return tuple(case.name or str(index + 1) for index, case in enumerate(service.cases))


class _Resolver:
    def __init__(self, service: Service) -> None:
        self.service = service
        self.problems: list[Problem] = []
        self.assumptions: list[Assumed] = []
        self.readers: dict[str, list[PhaseReader]] = {}
        self.lines: dict[str, Line] = {}
        self.atmosphere = float(service.atmospheric_pressure or ATMOSPHERE)
        named = identify(service.fluid)
        # "Saturated steam" needs no temperature.
        self.saturated = "saturated" in named.qualifiers and named.entry is not None and named.entry.pure
        self.temperature_known = self.saturated or any(case.temperature for case in service.cases)
        inlets = self._inlets()
        self.phase = self._phase(named, inlets)
        highest = max((inlet.pressure for inlet in inlets if inlet), default=1e7)
        self.fluid = identify(service.fluid, self.phase, highest)
        if self.phase is Phase.STEAM and not self.fluid.is_water:
            self.fluid = identify("steam")
        self.gas = identify(service.fluid.gas, Phase.GAS, highest) if service.fluid.gas else None

    def process(self) -> Process:
        service = self.service
        names = case_names(service)
        for name in (name for name, count in Counter(names).items() if count > 1):
            self._refuse("cases", msg('Two cases are called "{name}". Give each its own name.', name=name))
        self._check_design()
        piping = self.piping = self._piping()
        duties = []
        for index, (name, case) in enumerate(zip(names, service.cases, strict=True)):
            try:
                duties.append(self._duty(name, case, f"cases[{index}]"))
            except CaseError as error:
                self.problems.append(error.problem)
        if self.problems or self.phase is None:
            raise InputError(dict.fromkeys(self.problems))
        duties.sort(key=lambda duty: (duty.mass_flow, duty.name))
        line = self.lines.get(duties[-1].name)
        self.assumptions += line.assumptions() if line else ()
        fluid, gas, stated = self.fluid, self.gas, service.fluid.traits
        implied = fluid.traits | (gas.traits if gas else frozenset())
        process = Process(
            service,
            self.phase,
            frozenset((*stated, *implied)),
            self.atmosphere,
            piping,
            tuple(duties),
            names,
            (),
            is_water=fluid.is_water,
            temperature_known=self.temperature_known,
            system=line.curve() if line else None,
            chemistry=together(fluid.chemistry, gas.chemistry) if gas else fluid.chemistry,
            identities=(fluid, gas) if gas else (fluid,),
            doubts=self._doubts(duties),
        )
        process = with_released_gas(process)
        if implied := process.traits - set(stated):
            self._assume("fluid.traits", tuple(sorted(implied)), msg("Known from the fluid's name."))
        return replace(process, assumptions=(*self._case_assumptions(duties), *dict.fromkeys(self.assumptions)))

    def _doubts(self, duties: list[Duty]) -> Doubts:
        readers = [(duty.name, reader) for duty in duties for reader in self.readers[duty.name]]
        return Doubts(
            tuple(each._replace(case=case) for case, reader in readers for each in reader.compared),
            frozenset(field for _, reader in readers for field in reader.typical),
            tuple((case, reader.unchecked) for case, reader in readers if reader.unchecked),
            tuple((case, reader.freezes) for case, reader in readers if reader.freezes),
        )

    def _refuse(self, field: str, message: Message) -> None:
        self.problems.append(Problem(field, message))

    def _assume(self, field: str, value: object, reason: Message) -> None:
        self.assumptions.append(Assumed(field, value, reason))

    def _case_assumptions(self, duties: list[Duty]) -> list[Assumed]:
        """One line for each field, with a range where the cases differ."""
        grouped: dict[tuple[str, Message], list[object]] = {}
        for duty in duties:
            for assumed in (each for reader in self.readers[duty.name] for each in reader.assumed):
                grouped.setdefault((assumed.field, assumed.reason), []).append(assumed.value)
        merged = []
        for (field, reason), values in grouped.items():
            figures = sorted((value for value in values if isinstance(value, Figure)), key=lambda figure: figure.value)
            varies = figures and figures[-1].value - figures[0].value > 8e-3 * abs(figures[-1].value)
            merged.append(
                Assumed(
                    field, msg("{low} to {high}", low=figures[0], high=figures[-1]) if varies else values[0], reason
                )
            )
        return merged

    def _inlets(self) -> list[Inlet | None]:
        """Each case's inlet, as far as it can be told before the phase is. Its faults are reported later."""
        service, inlets = self.service, list[Inlet | None]()
        stated = [case.temperature for case in service.cases if case.temperature]
        for case in service.cases:
            temperature = case.temperature or (stated[0] if stated else "saturated" if self.saturated else _AMBIENT)
            try:
                if case.p1 is None and case.pressure_drop and case.p2 is not None:
                    p1 = self._absolute(case.p2, "") + case.pressure_drop
                else:
                    p1 = self._absolute(
                        service.system.source.pressure if case.p1 is None and service.system else case.p1, ""
                    )
                inlets.append(Inlet(p1, float(temperature) if isinstance(temperature, float) else None))
            except CaseError:
                inlets.append(None)
        return inlets

    def _phase(self, named: Identity, inlets: list[Inlet | None]) -> Phase | None:
        try:
            phase, reason = phase_of(self.service, named, inlets)
        except FieldError as error:
            self._refuse("fluid.phase", error.message)
            return None
        if reason:
            self._assume("fluid.phase", phase, reason)
        return phase

    def _piping(self) -> Piping:
        pipe = self.service.pipe
        outlet = pipe.outlet or pipe.inlet
        if pipe.outlet is None:
            self._assume("pipe.outlet", Show.SIZE(outlet), msg("Not given: the same as the inlet."))
        found = []
        for side, size, bore in (("inlet", pipe.inlet, pipe.inlet_bore), ("outlet", outlet, pipe.outlet_bore)):
            schedule = pipe.schedule or usual_schedule(size)
            made = bore_and_wall(size, schedule)
            overridden = bore and (side == "inlet" or pipe.wall)
            if not (made or overridden):
                message = msg(
                    "{size} pipe is not made in schedule {schedule}. Give another, or the bores and the wall.",
                    size=Show.SIZE(size),
                    schedule=schedule,
                )
                self._refuse("pipe.schedule", message)
            if bore and not 0.4 < bore / (size * INCH) < 1.8:
                self._refuse(
                    f"pipe.{side}_bore", msg("This bore is impossible for {size}. Check it.", size=Show.SIZE(size))
                )
            if not (pipe.schedule or overridden):
                self._assume("pipe.schedule", schedule, msg("Not given: the usual wall. It bears on noise."))
            found.append(made or (size * INCH, 0.0))
        if pipe.wall and pipe.wall > outlet * INCH:
            self._refuse("pipe.wall", msg("This wall is impossible for {size}. Check it.", size=Show.SIZE(outlet)))
        same_pipe = pipe.inlet_bore if outlet == pipe.inlet else None
        return Piping(
            pipe.inlet,
            outlet,
            float(pipe.inlet_bore or found[0][0]),
            float(pipe.outlet_bore or same_pipe or found[1][0]),
            float(pipe.wall or found[1][1]),
            schedule,
            pipe.material,
            float(pipe.insulation or 0.0),
        )

    def _check_design(self) -> None:
        design = self.service.design
        if design.temperature and design.min_temperature and design.min_temperature > design.temperature:
            self._refuse("design.min_temperature", msg("This is above the design temperature. Check both."))

    def _absolute(self, pressure: Reading | None, field: str) -> float:
        if pressure is None:
            raise CaseError(field, msg("This is missing. Add it."))
        basis = pressure.basis or self.service.pressure_basis
        if basis is None:
            raise CaseError(
                field,
                msg(
                    '"{text}" does not say gauge or absolute. Write barg or bara (psig, psia), or set pressure_basis.',
                    text=pressure.text,
                ),
            )
        value = pressure.absolute(self.atmosphere, Basis(basis))
        if value < 1:
            raise CaseError(field, msg('"{text}" is at or below a perfect vacuum. Check it.', text=pressure.text))
        return value

    def _pressures(self, case: Case, path: str) -> tuple[float, float]:
        """p1 and p2. A fault in p2 is noted and a stand-in returned, so that the case's other faults are found too."""
        try:
            p2 = None if case.p2 is None else self._absolute(case.p2, f"{path}.p2")
        except CaseError as error:
            self.problems.append(error.problem)
            p1 = self._absolute(case.p1, f"{path}.p1")
            return p1, p1 / 2
        drop = case.pressure_drop
        p1 = p2 + drop if case.p1 is None and p2 and drop else self._absolute(case.p1, f"{path}.p1")
        if p2 is None and drop is None:
            self._refuse(f"{path}.p2", msg("The outlet pressure is missing. Give p2 or pressure_drop."))
        elif p2 is None and drop is not None:
            if 1 <= drop <= p1 - 1:
                return p1, p1 - drop
            message = msg("The drop must lie between zero and p1, {p1}. Check both.", p1=Show.ABSOLUTE(p1))
            self._refuse(f"{path}.pressure_drop", message)
        elif p2 is not None and p2 > p1 - 1:
            message = msg(
                "p2, {p2}, is not below p1, {p1}. A valve needs a pressure drop: check both.",
                p1=Show.ABSOLUTE(p1),
                p2=Show.ABSOLUTE(p2),
            )
            self._refuse(f"{path}.p2", message)
        elif p2 is not None and drop is not None and abs(p1 - p2 - drop) > 0.02 * drop:
            message = msg("p1 − p2 is {drop}, which is not this. Give only one of them.", drop=Show.DROP(p1 - p2))
            self._refuse(f"{path}.pressure_drop", message)
        elif p2 is not None:
            return p1, p2
        return p1, p1 / 2

    def _temperature(self, case: Case, reader: PhaseReader, p1: float) -> float:
        if isinstance(case.temperature, Reading):
            return float(case.temperature)
        boiling = partial(reader.saturation_temperature, p1, liquid=self.phase is Phase.LIQUID)
        if case.temperature or self.saturated:
            return boiling()
        stated = {other.temperature for other in self.service.cases} - {None}
        if len(stated) == 1:
            only = stated.pop()
            temperature = float(only) if isinstance(only, Reading) else boiling()
            reason = msg("Not given for every case: as in the others.")
        elif stated or (self.phase is Phase.STEAM and "density" not in reader.given):
            raise CaseError(
                f"{reader.case}.temperature", msg("The temperature is missing. Give it, or for steam write saturated.")
            )
        elif self.phase is Phase.STEAM and p1 < WATER.critical_pressure:
            temperature, reason = boiling(), msg("Not given: saturation.")
        else:
            temperature, reason = _AMBIENT, msg("Not given: ambient.")
        reader.assumed.append(Assumed("cases.temperature", Show.TEMPERATURE(temperature), reason))
        return temperature

    def _check_within_design(self, path: str, p1: float, temperature: float | None) -> None:
        design = self.service.design
        if design.pressure is not None and p1 - self.atmosphere > design.pressure.gauge(self.atmosphere) + 1:
            message = msg(
                "p1, {p1}, is above the design pressure, {design}. Correct one of them.",
                p1=Show.GAUGE(p1 - self.atmosphere),
                design=Show.GAUGE(design.pressure.gauge(self.atmosphere)),
            )
            self._refuse(f"{path}.p1", message)
        if temperature is None:
            return
        for limit, sign, message in (
            (design.temperature, 1, msg("{value} is above the design temperature, {limit}. Correct one of them.")),
            (
                design.min_temperature,
                -1,
                msg("{value} is below the minimum design temperature, {limit}. Correct one of them."),
            ),
        ):
            if limit and sign * (temperature - limit) > _ROUNDING:
                filled = message.filled(value=Show.TEMPERATURE(temperature), limit=Show.TEMPERATURE(limit))
                self._refuse(f"{path}.temperature", filled)

    def _check_flows(self, case: Case, path: str) -> None:
        two_phase = self.phase is Phase.TWO_PHASE
        if two_phase and case.gas_flow is None:
            self._refuse(f"{path}.gas_flow", msg("This is missing. Add it."))
        if self.phase and not two_phase and case.gas_flow is not None:
            self._refuse(f"{path}.gas_flow", msg("Only a two-phase service has a gas flow. Set phase: two_phase."))
        if self.phase in (Phase.LIQUID, Phase.TWO_PHASE) and case.flow.dimension is Dimension.STANDARD_FLOW:
            message = msg('"{text}" is a gas flow. For a liquid write m3/h, gpm or kg/h.', text=case.flow.text)
            self._refuse(f"{path}.flow", message)
        key, flow = ("gas_flow", case.gas_flow) if two_phase else ("flow", case.flow)
        # A dense fluid that was given as a liquid keeps a liquid's units.
        as_gas = self.phase not in (None, Phase.LIQUID) and self.service.fluid.phase is not Phase.LIQUID
        if as_gas and flow and flow.dimension is Dimension.VOLUME_FLOW:
            message = msg(
                '"{text}" is ambiguous for a gas. Write Nm3/h, Sm3/h or Am3/h (scfh or acfm).', text=flow.text
            )
            self._refuse(f"{path}.{key}", message)

    def _duty(self, name: str, case: Case, path: str) -> Duty:
        self._check_flows(case, path)
        system = self.service.system
        p1, p2, saturation = (
            self._in_system(system, name, case, path) if system else (*self._pressures(case, path), None)
        )
        reader = self._reader(name, case, path)
        temperature = self._temperature(case, reader, saturation or p1)
        self._check_within_design(path, p1, temperature if self.temperature_known else None)
        return self._with_properties(name, case, reader, p1, p2, temperature)

    def _reader(self, name: str, case: Case, path: str) -> PhaseReader:
        self.readers[name] = [PhaseReader(self.fluid, self.service.fluid, case, "fluid", path, self.atmosphere)]
        return self.readers[name][0]

    def _in_system(self, system: System, name: str, case: Case, path: str) -> tuple[float, float, float]:
        """p1 and p2 from the line, and the source's pressure, at which "saturated" holds."""
        if self.phase is Phase.TWO_PHASE or (system.pump and self.phase is not Phase.LIQUID):
            raise CaseError(
                "system",
                msg("A system is calculated for a liquid, or for a gas without a pump. Give p1 and p2 instead."),
            )
        ends = Ends(
            *(
                self._absolute(end.pressure, f"system.{key}.pressure")
                for key, end in (("source", system.source), ("destination", system.destination))
            )
        )
        p1, p2 = ends.source, ends.source / 2
        # The properties depend a little on p1, and p1 on them.
        for _ in range(3):
            reader = self._reader(name, case, path)
            duty = self._with_properties(name, case, reader, p1, p2, self._temperature(case, reader, ends.source))
            try:
                self.lines[name] = Line(system, ends, self.piping, duty, partial(_mass_flow, duty=duty))
                p1, p2 = self.lines[name].at_case()
            except FieldError as error:
                raise CaseError(f"{path}.flow" if name in self.lines else "system", error.message) from None
        if case.p1 is None and case.p2 is None and case.pressure_drop is None:
            return p1, p2, ends.source
        given = self._pressures(case, path)
        if max(abs(given[0] - p1), abs(given[1] - p2)) > _SYSTEM_TOLERANCE * (p1 - p2):
            message = msg(
                "The system gives p1 {p1} and p2 {p2} at this flow, not the pressures stated. Remove one or the other."
            )
            raise CaseError(f"{path}.p1", message.filled(p1=Show.ABSOLUTE(p1), p2=Show.ABSOLUTE(p2)))
        return *given, ends.source

    def _with_properties(
        self, name: str, case: Case, reader: PhaseReader, p1: float, p2: float, temperature: float
    ) -> Duty:
        fluid, path, known = self.service.fluid, reader.case, self.temperature_known
        if self.phase is None:
            raise CaseError(*self.problems[0][:2])
        kind = case.flow.dimension
        if self.phase in (Phase.GAS, Phase.STEAM):
            gas = reader.gas(p1, temperature, temperature_known=known)
            flow = _gas_mass_flow(case.flow, gas, "fluid")
            return Duty(name, flow, p1, p2, temperature, None, gas, 1.0, kind, reader.tabulated, basis=reader.basis)
        liquid = reader.liquid(p1, temperature)
        flow = case.flow * (1.0 if kind is Dimension.MASS_FLOW else liquid.density)
        if case.gas_flow is None or self.phase is Phase.LIQUID:
            return Duty(name, flow, p1, p2, temperature, liquid, None, 0.0, kind, reader.tabulated, basis=reader.basis)

        # With no gas block, the gas is the liquid's own vapor.
        gas_reader = PhaseReader(self.gas or self.fluid, fluid.gas, case.gas, "fluid.gas", path, self.atmosphere)
        self.readers[name].append(gas_reader)
        gas = gas_reader.gas(p1, temperature, temperature_known=known)
        gas_flow = _gas_mass_flow(case.gas_flow, gas, "fluid.gas")
        share = gas_flow / (flow + gas_flow)
        ours, its, mixed = reader.tabulated, gas_reader.tabulated, None
        if ours and its and ours.substance is its.substance:
            enthalpy = share * its.inlet.enthalpy + (1 - share) * ours.inlet.enthalpy
            mixed = Tabulated(ours.substance, ours.inlet._replace(enthalpy=enthalpy))
        return Duty(name, flow + gas_flow, p1, p2, temperature, liquid, gas, share, Dimension.MASS_FLOW, mixed)


def _gas_mass_flow(flow: Reading, gas: GasPhase, block: str) -> float:
    if flow.dimension is Dimension.MASS_FLOW:
        return float(flow)
    if flow.dimension is not Dimension.STANDARD_FLOW:
        return flow * gas.density
    if gas.molar_mass is None:
        raise CaseError(f"{block}.molar_mass", msg("A standard volume needs the gas's molar mass. Give it."))
    return flow * gas.molar_mass


def _mass_flow(flow: Reading, duty: Duty) -> float:
    """A flow in the system block, of the case's own fluid."""
    if flow.dimension is (Dimension.VOLUME_FLOW if duty.gas else Dimension.STANDARD_FLOW):
        raise FieldError(msg('"{text}" is not a flow of this phase. Write it as the cases do.', text=flow.text))
    if duty.gas:
        return _gas_mass_flow(flow, duty.gas, "fluid")
    assert duty.liquid
    return flow * (1.0 if flow.dimension is Dimension.MASS_FLOW else duty.liquid.density)
