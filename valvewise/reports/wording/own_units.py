"""`--units input`: the units in which a service was written."""

from collections.abc import Iterable, Iterator

from valvewise.domain.messages import Figure, Locale, Show, UnitSystem
from valvewise.domain.quantities import Reading
from valvewise.domain.service import Service
from valvewise.domain.units import UNITS, Dimension, find_unit

_SHOWN_AS = {
    Dimension.PRESSURE: (Show.ABSOLUTE, Show.GAUGE, Show.DROP),
    Dimension.TEMPERATURE: (Show.TEMPERATURE,),
    Dimension.MASS_FLOW: (Show.MASS_FLOW,),
    Dimension.VOLUME_FLOW: (Show.VOLUME_FLOW,),
    Dimension.STANDARD_FLOW: (Show.STANDARD_FLOW,),
    Dimension.DENSITY: (Show.DENSITY,),
}
_US_PRESSURES = ("psi", "inHg", "inH2O", "ftH2O")


def own_units(locale: Locale, service: Service | None) -> Locale:
    """What the service does not write, such as a velocity, is metric or US as its pressures are."""
    if locale.units is not UnitSystem.INPUT or service is None:
        return locale
    own: dict[Show, str] = {}
    for reading, shows in _readings(service):
        for symbol in _symbols(reading):
            own = dict.fromkeys(shows or _SHOWN_AS.get(reading.dimension, ()), symbol) | own
    system = UnitSystem.US if own.get(Show.ABSOLUTE) in _US_PRESSURES else UnitSystem.METRIC
    return locale._replace(units=system, own=tuple(own.items()))


def in_unit_of(reading: Reading | None, figure: Figure, locale: Locale) -> Figure | str:
    """A figure that was given in a unit of its own, as air in psig is beside a process in barg, keeps that unit."""
    symbol = next(_symbols(reading), None) if reading and locale.own else None
    own = locale._replace(own=((figure.show, symbol),)) if symbol else locale
    return figure if own.unit(figure.show) == locale.unit(figure.show) else own.text(figure)


def _symbols(reading: Reading) -> Iterator[str]:
    units = [unit for kind, unit, _ in find_unit(reading.text.partition(" ")[2]) if kind is reading.dimension]
    return (symbol for symbol, unit in UNITS[reading.dimension].items() if unit in units)


def shared_units(locale: Locale, services: Iterable[Service | None]) -> Locale:
    """For what concerns a whole list: its services' units where they agree, and the system that most are in."""
    owns = [own_units(locale, service) for service in services if service]
    if locale.units is not UnitSystem.INPUT or not owns:
        return locale
    is_us = 2 * sum(each.units is UnitSystem.US for each in owns) > len(owns)
    agreed = tuple(pair for pair in owns[0].own if all(pair in each.own for each in owns))
    return locale._replace(units=UnitSystem.US if is_us else UnitSystem.METRIC, own=agreed)


def _readings(service: Service) -> Iterator[tuple[Reading, tuple[Show, ...]]]:
    """The first of each kind decides. A drop may have a unit of its own."""
    design, cases = service.design, service.cases
    yield from ((case.pressure_drop, (Show.DROP,)) for case in cases if isinstance(case.pressure_drop, Reading))
    values = [value for case in cases for value in (case.flow, case.gas_flow, case.p1, case.temperature, case.density)]
    values += [service.fluid.density, design.pressure, design.temperature]
    yield from ((value, ()) for value in values if isinstance(value, Reading))
