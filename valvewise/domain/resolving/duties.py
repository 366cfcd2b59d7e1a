"""Each case to its duty: its pressures, stated or from the line, its temperature and its properties."""

from functools import partial

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.substances import WATER
from valvewise.domain.fluids.throttling import GasPhase, LiquidPhase, Tabulated
from valvewise.domain.line.piping import Piping
from valvewise.domain.line.system import System
from valvewise.domain.messages import Figure, Message, Show, msg
from valvewise.domain.process import Assumed, Doubts, Duty
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.conditions import AMBIENT, StatedConditions
from valvewise.domain.resolving.line_pressures import Ends, Line
from valvewise.domain.resolving.notes import CaseError
from valvewise.domain.resolving.properties import PhaseReader
from valvewise.domain.service import Case
from valvewise.domain.units import Dimension
from valvewise.domain.vocabulary import Phase

_SYSTEM_TOLERANCE = 0.1  # of the drop


class DutyReader:
    """`gas` is that of a two-phase service. A `saturated` fluid's name stands for its temperature."""

    def __init__(
        self,
        stated: StatedConditions,
        piping: Piping,
        phase: Phase | None,
        fluid: Identity,
        gas: Identity | None,
        *,
        saturated: bool,
    ) -> None:
        self.stated, self.service, self.piping = stated, stated.service, piping
        self.phase, self.fluid, self.gas, self.saturated = phase, fluid, gas, saturated
        self.temperature_known = saturated or any(case.temperature for case in self.service.cases)
        self.readers: dict[str, list[PhaseReader]] = {}
        self.lines: dict[str, Line] = {}

    def duty(self, name: str, case: Case, path: str) -> Duty:
        self.stated.check_flows(case, path, self.phase)
        system = self.service.system
        p1, p2, saturation = (
            self._in_system(system, name, case, path) if system else (*self.stated.pressures(case, path), None)
        )
        reader = self._reader(name, case, path)
        temperature = self._temperature(case, reader, saturation or p1)
        self.stated.check_within_design(path, p1, temperature if self.temperature_known else None)
        return self._with_properties(name, case, reader, p1, p2, temperature)

    def doubts(self, duties: list[Duty]) -> Doubts:
        readers = [(duty.name, reader) for duty in duties for reader in self.readers[duty.name]]
        return Doubts(
            tuple(each._replace(case=case) for case, reader in readers for each in reader.compared),
            frozenset(field for _, reader in readers for field in reader.typical),
            tuple((case, reader.unchecked) for case, reader in readers if reader.unchecked),
            tuple((case, reader.freezes) for case, reader in readers if reader.freezes),
        )

    def assumptions(self, duties: list[Duty]) -> list[Assumed]:
        """One line for each field, with a range where the cases differ."""
        grouped: dict[tuple[str, Message], list[object]] = {}
        for duty in duties:
            for assumed in (each for reader in self.readers[duty.name] for each in reader.assumed):
                grouped.setdefault((assumed.field, assumed.reason), []).append(assumed.value)
        merged = []
        for (field, reason), values in grouped.items():
            figures = sorted((value for value in values if isinstance(value, Figure)), key=lambda figure: figure.value)
            varies = figures and figures[-1].value - figures[0].value > 8e-3 * abs(figures[-1].value)
            value = msg("{low} to {high}", low=figures[0], high=figures[-1]) if varies else values[0]
            merged.append(Assumed(field, value, reason))
        return merged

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
            temperature, reason = AMBIENT, msg("Not given: ambient.")
        reader.assumed.append(Assumed("cases.temperature", Show.TEMPERATURE(temperature), reason))
        return temperature

    def _reader(self, name: str, case: Case, path: str) -> PhaseReader:
        self.readers[name] = [PhaseReader(self.fluid, self.service.fluid, case, "fluid", path, self.stated.atmosphere)]
        return self.readers[name][0]

    def _in_system(self, system: System, name: str, case: Case, path: str) -> tuple[float, float, float]:
        """p1 and p2 from the line, and the source's pressure, at which "saturated" holds."""
        if self.phase is Phase.TWO_PHASE or (system.pump and self.phase is not Phase.LIQUID):
            raise CaseError(
                "system",
                msg("A system is calculated for a liquid, or for a gas without a pump. Give p1 and p2 instead."),
            )
        ends = Ends(
            self.stated.absolute(system.source.pressure, "system.source.pressure"),
            self.stated.absolute(system.destination.pressure, "system.destination.pressure"),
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
        given = self.stated.pressures(case, path)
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
            raise CaseError(*self.stated.notes.problems[0][:2])
        kind = case.flow.dimension
        if self.phase in (Phase.GAS, Phase.STEAM):
            gas = reader.gas(p1, temperature, temperature_known=known)
            flow = _gas_mass_flow(case.flow, gas, "fluid")
            return Duty(name, flow, p1, p2, temperature, None, gas, 1.0, kind, reader.tabulated, basis=reader.basis)
        liquid = reader.liquid(p1, temperature)
        flow = _liquid_mass_flow(case.flow, liquid)
        if case.gas_flow is None or self.phase is Phase.LIQUID:
            return Duty(name, flow, p1, p2, temperature, liquid, None, 0.0, kind, reader.tabulated, basis=reader.basis)

        # With no gas block, the gas is the liquid's own vapor.
        gas_reader = PhaseReader(self.gas or self.fluid, fluid.gas, case.gas, "fluid.gas", path, self.stated.atmosphere)
        self.readers[name].append(gas_reader)
        gas = gas_reader.gas(p1, temperature, temperature_known=known)
        gas_flow = _gas_mass_flow(case.gas_flow, gas, "fluid.gas")
        share = gas_flow / (flow + gas_flow)
        ours, its, mixed = reader.tabulated, gas_reader.tabulated, None
        if ours and its and ours.substance is its.substance:
            enthalpy = share * its.inlet.enthalpy + (1 - share) * ours.inlet.enthalpy
            mixed = Tabulated(ours.substance, ours.inlet._replace(enthalpy=enthalpy))
        return Duty(name, flow + gas_flow, p1, p2, temperature, liquid, gas, share, Dimension.MASS_FLOW, mixed)


def _liquid_mass_flow(flow: Reading, liquid: LiquidPhase) -> float:
    return float(flow) if flow.dimension is Dimension.MASS_FLOW else flow * liquid.density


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
    return _liquid_mass_flow(flow, duty.liquid)
