"""Pressures along a described line, by Darcy–Weisbach with Colebrook's friction factor.

Velocity heads are left out, except as the `entrance` and `exit` fittings count them.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from valvewise.domain.errors import FieldError
from valvewise.domain.line.fittings import FIXED_K, GATE_LENGTH_RATIOS, LENGTH_RATIOS, ManualValveType, resistance
from valvewise.domain.line.piping import Piping, bore_and_wall, not_made, usual_schedule
from valvewise.domain.line.system import COEFFICIENTS, Element, System
from valvewise.domain.line.system_curve import FARTHEST, SystemCurve
from valvewise.domain.messages import Show, msg
from valvewise.domain.process import Assumed, Duty
from valvewise.domain.quantities import Reading
from valvewise.domain.units import GRAVITY, Dimension

STEEL_ROUGHNESS = 0.0457e-3
# A gas's line is worked as isothermal, with no acceleration, which holds while each side loses little of its pressure.
GAS_DROP_LIMIT = 0.10
_TYPICAL_LIQUID_VISCOSITY, _TYPICAL_GAS_VISCOSITY = 1e-3, 1.5e-5  # Pa·s
_LAMINAR, _TURBULENT = 2000.0, 4000.0
_POINTS = 121


class Ends(NamedTuple):
    """Absolute pressures at the source and at the destination."""

    source: float
    destination: float


def darcy_friction(reynolds: float, relative_roughness: float) -> float:
    """64/Re, then Colebrook; a straight line joins them, so that a line's loss has no jump."""
    from fluids.friction import Clamond

    if reynolds <= _LAMINAR:
        return 64 / reynolds
    turbulent = float(Clamond(max(reynolds, _TURBULENT), relative_roughness))
    return float(np.interp(reynolds, (_LAMINAR, _TURBULENT), (64 / _LAMINAR, turbulent)))


class Line:
    """The line with one case's fluid in it. `mass_flow_of` converts a flow as the user wrote it."""

    def __init__(
        self, system: System, ends: Ends, piping: Piping, duty: Duty, mass_flow_of: Callable[[Reading], float]
    ) -> None:
        self.system, self.ends, self.piping, self.duty, self._mass_flow_of = system, ends, piping, duty, mass_flow_of
        if duty.liquid:
            self.density = duty.liquid.density
            self.viscosity = (duty.liquid.viscosity or 0.0) * self.density or _TYPICAL_LIQUID_VISCOSITY
        else:
            assert duty.gas
            self.density, self.viscosity = duty.gas.density, _TYPICAL_GAS_VISCOSITY
        self._before = [self._loss(element, piping.inlet_bore) for element in system.before]
        self._after = [self._loss(element, piping.outlet_bore) for element in system.after]
        self._pump = sorted(
            (mass_flow_of(flow) ** 2, head * (self.density * GRAVITY if head.dimension is Dimension.LENGTH else 1.0))
            for flow, head in ((point.flow, point.head) for point in system.pump)
        )

    def _loss(self, element: Element, side_bore: float) -> Callable[[float], float]:
        """Drop times density against mass flow, which is the same for a gas at any pressure."""
        if element.drop and element.at_flow:
            known = element.count * element.drop * self.density / self._mass_flow_of(element.at_flow) ** 2
            return lambda flow: known * flow**2
        bore = _bore(element, side_bore)
        area = math.pi / 4 * bore**2
        if element.pipe:
            lengths, roughness = element.count * element.pipe / bore, _roughness(element) / bore
            return lambda flow: (
                flow
                and darcy_friction(flow * bore / (area * self.viscosity), roughness) * lengths * (flow / area) ** 2 / 2
            )
        k = element.count * _k(element, bore)
        return lambda flow: k * (flow / area) ** 2 / 2

    def pump_rise(self, flow: float) -> float:
        """Between and beyond its points, the curve is straight against flow squared."""
        if not self._pump:
            return 0.0
        upper = next((index for index, point in enumerate(self._pump) if index and point[0] >= flow**2), -1)
        (low_square, low), (high_square, high) = self._pump[upper - 1], self._pump[upper]
        return low + (high - low) * (flow**2 - low_square) / (high_square - low_square)

    def pressures(self, flow: float) -> tuple[float, float]:
        system, ends = self.system, self.ends
        before, after = (sum(loss(flow) for loss in side) / self.density for side in (self._before, self._after))
        if self.duty.gas:
            twice = 2 * self.duty.p1
            return math.sqrt(max(ends.source**2 - twice * before, 0.0)), math.sqrt(ends.destination**2 + twice * after)
        weight, valve = self.density * GRAVITY, system.valve_elevation or 0.0
        return (
            ends.source + weight * ((system.source.elevation or 0.0) - valve) + self.pump_rise(flow) - before,
            ends.destination + weight * ((system.destination.elevation or 0.0) - valve) + after,
        )

    def _within_method(self, flow: float) -> bool:
        p1, p2 = self.pressures(flow)
        return not self.duty.gas or min(p1 / self.ends.source, self.ends.destination / p2) >= 1 - GAS_DROP_LIMIT

    def _delivers(self, flow: float) -> bool:
        p1, p2 = self.pressures(flow)
        boiling = (self.duty.liquid.vapor_pressure or 0.0) * (1 - 1e-9) if self.duty.liquid else 0.0
        return p1 > p2 + 1 and p1 >= boiling

    def _largest(self, holds: Callable[[float], bool], high: float) -> float:
        low = 0.0
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if holds(middle) else (low, middle)
        return low

    def at_case(self) -> tuple[float, float]:
        """p1 and p2 at the case's flow, or FieldError."""
        duty, flow = self.duty, self.duty.mass_flow
        most = self._largest(self._delivers, flow) if not self._delivers(flow) else None
        if most == 0:
            before, after = map(Show.ABSOLUTE, self.pressures(0.0))
            message = msg(
                "The system delivers no flow: at rest it leaves {p1} before the valve and {p2} after it. Check the pressures and elevations."
            )
            raise FieldError(message.filled(p1=before, p2=after))
        if not self._within_method(most or flow):
            message = msg(
                "Above {most} this gas line loses more than {limit} of its pressure, which is beyond the method. Give p1 and p2 instead of the system."
            )
            within = duty.flow_figure(self._largest(self._within_method, flow))
            raise FieldError(message.filled(most=within, limit=Show.PERCENT(GAS_DROP_LIMIT)))
        if self._pump and (most or flow) ** 2 > self._pump[-1][0] * (1 + 1e-9):
            message = msg("The pump's curve ends at {most}. Extend it, or lower the flow.")
            raise FieldError(message.filled(most=duty.flow_figure(self._pump[-1][0] ** 0.5)))
        if most:
            message = msg(
                "The system cannot deliver {flow}: even with no drop left for the valve it gives {most}. Lower the flow, or the line's losses."
            )
            raise FieldError(message.filled(flow=duty.flow_figure(), most=duty.flow_figure(most)))
        p1, p2 = self.pressures(flow)
        if p2 <= (max(duty.liquid.vapor_pressure or 0.0, 1.0) if duty.liquid and self._after else 1.0):
            raise FieldError(
                msg(
                    "The liquid would boil in the line after the valve, and two-phase lines are not calculated. Give p1 and p2 instead of the system."
                )
            )
        return p1, p2

    def curve(self) -> SystemCurve:
        """Out to where the drop runs out, or the method does."""
        flow = self.duty.mass_flow
        last = self._largest(lambda each: self._delivers(each) and self._within_method(each), FARTHEST * flow)
        near = min(last, 2 * flow)
        flows = np.unique(np.concatenate([np.linspace(0, near, _POINTS), np.geomspace(near, last, _POINTS // 4)]))
        p1, p2 = np.array([self.pressures(each) for each in flows.tolist()]).T
        pump = np.array([self.pump_rise(each) for each in flows.tolist()]) if self._pump else None
        return SystemCurve(flows, p1, np.maximum(p2, 1.0), fitted=False, pump=pump)

    def assumptions(self) -> Iterator[Assumed]:
        system, duty = self.system, self.duty
        elements = (*system.before, *system.after)
        pipes = [element for element in elements if element.pipe]
        if any(element.roughness is None for element in pipes):
            yield Assumed("system.roughness", Show.LENGTH(STEEL_ROUGHNESS), msg("Not given: that of clean steel pipe."))
        if pipes and not (duty.liquid and duty.liquid.viscosity):
            yield Assumed(
                "system.viscosity",
                Show.VISCOSITY(self.viscosity / self.density),
                msg("A typical value, for the pipe's friction."),
            )
        if any(element.fitting or element.manual_valve or element.le_d for element in elements):
            yield Assumed(
                "system.fittings", "K = fT·Le/D", msg("Typical equivalent lengths, which hold in turbulent flow.")
            )
        if duty.liquid and None in (system.source.elevation, system.valve_elevation, system.destination.elevation):
            yield Assumed("system.elevation", Show.HEAD(0), msg("Not given: elevations left out are taken as zero."))
        if self._pump:
            yield Assumed(
                "system.pump",
                msg("straight against flow squared"),
                msg("The curve between and beyond its points; no case lies past the last."),
            )
        if duty.gas and any(element.drop for element in elements):
            yield Assumed(
                "system.drop",
                Show.ABSOLUTE(duty.p1),
                msg("A gas's known drops are taken as stated at the valve's inlet pressure."),
            )


def _roughness(element: Element) -> float:
    return STEEL_ROUGHNESS if element.roughness is None else float(element.roughness)


def _bore(element: Element, side_bore: float) -> float:
    if element.bore or not element.size:
        return float(element.bore or side_bore)
    schedule = element.schedule or usual_schedule(element.size)
    if (made := bore_and_wall(element.size, schedule)) is None:
        raise FieldError(not_made(element.size, schedule))
    return made[0]


def _k(element: Element, bore: float) -> float:
    stated = {name: float(value) for name in COEFFICIENTS if (value := getattr(element, name))}
    if stated:
        return resistance(bore, **stated).k
    if element.fitting in FIXED_K:
        return FIXED_K[element.fitting]
    if element.manual_valve is ManualValveType.GATE:
        logs = np.interp(element.opening or 1.0, list(GATE_LENGTH_RATIOS), np.log(list(GATE_LENGTH_RATIOS.values())))
        return resistance(bore, le_d=math.exp(logs)).k
    kind = element.manual_valve or element.fitting
    assert kind
    return resistance(bore, le_d=LENGTH_RATIOS[kind]).k
