"""The pressures, temperatures and flows as stated, held against each other and against the design."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.notes import CaseError, Notes
from valvewise.domain.resolving.phases import Inlet
from valvewise.domain.service import Case, Service
from valvewise.domain.units import ATMOSPHERE, ZERO_CELSIUS, Basis, Dimension
from valvewise.domain.vocabulary import Phase

AMBIENT = ZERO_CELSIUS + 20
_ROUNDING = 1e-6


class StatedConditions:
    def __init__(self, service: Service, notes: Notes) -> None:
        self.service, self.notes = service, notes
        self.atmosphere = float(service.atmospheric_pressure or ATMOSPHERE)

    def inlets(self, *, saturated: bool) -> list[Inlet | None]:
        """Each case's inlet, as far as it can be told before the phase is. Its faults are reported later."""
        service, inlets = self.service, list[Inlet | None]()
        stated = [case.temperature for case in service.cases if case.temperature]
        for case in service.cases:
            temperature = case.temperature or (stated[0] if stated else "saturated" if saturated else AMBIENT)
            try:
                if case.p1 is None and case.pressure_drop and case.p2 is not None:
                    p1 = self.absolute(case.p2, "") + case.pressure_drop
                else:
                    given = service.system.source.pressure if case.p1 is None and service.system else case.p1
                    p1 = self.absolute(given, "")
                inlets.append(Inlet(p1, float(temperature) if isinstance(temperature, float) else None))
            except CaseError:
                inlets.append(None)
        return inlets

    def check_design(self) -> None:
        design = self.service.design
        if design.temperature and design.min_temperature and design.min_temperature > design.temperature:
            self.notes.refuse("design.min_temperature", msg("This is above the design temperature. Check both."))

    def absolute(self, pressure: Reading | None, field: str) -> float:
        if pressure is None:
            raise CaseError(field, msg("This is missing. Add it."))
        basis = pressure.basis or self.service.pressure_basis
        if basis is None:
            message = msg(
                '"{text}" does not say gauge or absolute. Write barg or bara (psig, psia), or set pressure_basis.'
            )
            raise CaseError(field, message.filled(text=pressure.text))
        value = pressure.absolute(self.atmosphere, Basis(basis))
        if value < 1:
            raise CaseError(field, msg('"{text}" is at or below a perfect vacuum. Check it.', text=pressure.text))
        return value

    def pressures(self, case: Case, path: str) -> tuple[float, float]:
        """p1 and p2. A fault in p2 is noted and a stand-in returned, so that the case's other faults are found too."""
        try:
            p2 = None if case.p2 is None else self.absolute(case.p2, f"{path}.p2")
        except CaseError as error:
            self.notes.problems.append(error.problem)
            p1 = self.absolute(case.p1, f"{path}.p1")
            return p1, p1 / 2
        drop = case.pressure_drop
        p1 = p2 + drop if case.p1 is None and p2 and drop else self.absolute(case.p1, f"{path}.p1")
        if p2 is None and drop is None:
            self.notes.refuse(f"{path}.p2", msg("The outlet pressure is missing. Give it, or the pressure drop."))
        elif p2 is None and drop is not None:
            if 1 <= drop <= p1 - 1:
                return p1, p1 - drop
            message = msg("The drop must lie between zero and p1, {p1}. Check both.", p1=Show.ABSOLUTE(p1))
            self.notes.refuse(f"{path}.pressure_drop", message)
        elif p2 is not None and p2 > p1 - 1:
            message = msg(
                "p2, {p2}, is not below p1, {p1}. A valve needs a pressure drop: check both.",
                p1=Show.ABSOLUTE(p1),
                p2=Show.ABSOLUTE(p2),
            )
            self.notes.refuse(f"{path}.p2", message)
        elif p2 is not None and drop is not None and abs(p1 - p2 - drop) > 0.02 * drop:
            message = msg("p1 − p2 is {drop}, which is not this. Give only one of them.", drop=Show.DROP(p1 - p2))
            self.notes.refuse(f"{path}.pressure_drop", message)
        elif p2 is not None:
            return p1, p2
        return p1, p1 / 2

    def check_within_design(self, path: str, p1: float, temperature: float | None) -> None:
        design = self.service.design
        if design.pressure is not None and p1 - self.atmosphere > design.pressure.gauge(self.atmosphere) + 1:
            message = msg(
                "p1, {p1}, is above the design pressure, {design}. Correct one of them.",
                p1=Show.GAUGE(p1 - self.atmosphere),
                design=Show.GAUGE(design.pressure.gauge(self.atmosphere)),
            )
            self.notes.refuse(f"{path}.p1", message)
        if temperature is None:
            return
        too_hot = msg("{value} is above the design temperature, {limit}. Correct one of them.")
        too_cold = msg("{value} is below the minimum design temperature, {limit}. Correct one of them.")
        for limit, sign, message in ((design.temperature, 1, too_hot), (design.min_temperature, -1, too_cold)):
            if limit and sign * (temperature - limit) > _ROUNDING:
                filled = message.filled(value=Show.TEMPERATURE(temperature), limit=Show.TEMPERATURE(limit))
                self.notes.refuse(f"{path}.temperature", filled)

    def check_flows(self, case: Case, path: str, phase: Phase | None) -> None:
        two_phase = phase is Phase.TWO_PHASE
        if two_phase and case.gas_flow is None:
            self.notes.refuse(f"{path}.gas_flow", msg("This is missing. Add it."))
        if phase and not two_phase and case.gas_flow is not None:
            self.notes.refuse(
                f"{path}.gas_flow", msg("Only a two-phase service has a gas flow. Give the phase as two-phase.")
            )
        if phase in (Phase.LIQUID, Phase.TWO_PHASE) and case.flow.dimension is Dimension.STANDARD_FLOW:
            message = msg('"{text}" is a gas flow. For a liquid write m3/h, gpm or kg/h.', text=case.flow.text)
            self.notes.refuse(f"{path}.flow", message)
        key, flow = ("gas_flow", case.gas_flow) if two_phase else ("flow", case.flow)
        # A dense fluid that was given as a liquid keeps a liquid's units.
        as_gas = phase not in (None, Phase.LIQUID) and self.service.fluid.phase is not Phase.LIQUID
        if as_gas and flow and flow.dimension is Dimension.VOLUME_FLOW:
            message = msg(
                '"{text}" is ambiguous for a gas. Write Nm3/h, Sm3/h or Am3/h (scfh or acfm).', text=flow.text
            )
            self.notes.refuse(f"{path}.{key}", message)
