"""A service's `system` block as it was given: what lies before and after the valve."""

from collections.abc import Iterator

from valvewise.domain.line.system import Element, End, System
from valvewise.domain.messages import Show, msg
from valvewise.domain.quantities import Reading
from valvewise.domain.units import Basis, Dimension
from valvewise.reports.wording.labels import joined

_FLOWS = {
    Dimension.MASS_FLOW: Show.MASS_FLOW,
    Dimension.VOLUME_FLOW: Show.VOLUME_FLOW,
    Dimension.STANDARD_FLOW: Show.STANDARD_FLOW,
}
_COEFFICIENTS = {"k": "K", "le_d": "Le/D", "cv": "Cv", "kv": "Kv"}


def line_pairs(system: System | None) -> list[tuple[object, object]]:
    """In the order of flow."""
    if system is None:
        return []
    pump = [
        _at_flow((Show.HEAD if each.head.dimension is Dimension.LENGTH else Show.DROP)(each.head), each.flow)
        for each in system.pump
    ]
    parts: list[tuple[object, list[object]]] = [
        (msg("Origin of the flow"), [_end(system.source)]),
        (msg("Pump curve"), pump),
        (msg("Before the valve"), [joined(", ", *_element(each)) for each in system.before]),
        (msg("Valve"), [] if system.valve_elevation is None else [_elevation(system.valve_elevation)]),
        (msg("After the valve"), [joined(", ", *_element(each)) for each in system.after]),
        (msg("Destination"), [_end(system.destination)]),
    ]
    return [(label, joined("; ", *items)) for label, items in parts if items]


def _elevation(height: float) -> object:
    return msg("elevation {height}", height=Show.HEAD(height))


def _end(end: End) -> object:
    show = {Basis.GAUGE: Show.GAUGE, Basis.ABSOLUTE: Show.ABSOLUTE, None: Show.DROP}[end.pressure.basis]
    return joined(", ", show(end.pressure), None if end.elevation is None else _elevation(end.elevation))


def _at_flow(value: object, flow: Reading) -> object:
    show = _FLOWS.get(flow.dimension)
    return msg("{value} at a flow of {flow}", value=value, flow=show(flow) if show else flow.text)


def _element(element: Element) -> Iterator[object]:
    kind = (
        msg("{length} of pipe", length=Show.HEAD(element.pipe))
        if element.pipe
        else element.fitting or element.manual_valve
    )
    if element.name or kind or element.count > 1:
        yield joined(" ", f"{element.count} ×" if element.count > 1 else None, joined(": ", element.name, kind))
    yield element.material
    if element.opening is not None:
        yield msg("{opening} open", opening=Show.PERCENT(element.opening))
    yield from (
        joined(" ", symbol, Show.CV(value)) for key, symbol in _COEFFICIENTS.items() if (value := getattr(element, key))
    )
    if element.av:
        yield joined(" ", "Av", Show.AREA(element.av))
    if element.drop and element.at_flow:
        yield _at_flow(Show.DROP(element.drop), element.at_flow)
    if element.size:
        yield Show.SIZE(element.size)
    if element.schedule:
        yield f"Sch {element.schedule}"
    for symbol, length in (("Ø", element.bore), ("ε", element.roughness)):
        if length is not None:
            yield joined(" ", symbol, Show.LENGTH(length))
