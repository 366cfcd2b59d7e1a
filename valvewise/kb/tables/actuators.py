"""What each actuator gives at the two ends of its stroke, and the smallest that serves."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from valvewise.catalogs.generic_actuators import generic_actuators
from valvewise.catalogs.records import Actuator, Catalog
from valvewise.domain.vocabulary import ActuatorType, FailAction, Provenance
from valvewise.kb.tables.costs import actuator_cost


class Output(NamedTuple):
    """Thrust or torque with the valve seated, and with it fully open."""

    actuator: Actuator
    seated: float
    open: float
    cost: float


def output_of(
    actuator: Actuator, supply: float | None, fail: FailAction | None, tank_share: float
) -> tuple[float, float]:
    """At the seat and at the open end, at the lowest air supply. With no fail action, the worse of the two ways."""
    if actuator.type is ActuatorType.ELECTRIC:
        # A motor stays where it is when its power fails.
        rated = (actuator.rated_output or 0.0) if fail in (FailAction.LAST, None) or supply is None else 0.0
        return rated, rated
    air = (actuator.output_per_pressure or 0.0) * min(supply or 0.0, actuator.max_supply or float("inf"))
    if not actuator.spring_start:
        tripped = air if fail is FailAction.LAST else air * tank_share
        return (air if fail is FailAction.OPEN else tripped), (air if fail is FailAction.CLOSED else tripped)
    spring, against_spring = actuator.spring_start, air - (actuator.spring_end or actuator.spring_start)
    if fail is FailAction.OPEN:
        return against_spring, spring
    if fail is None:
        return (min(spring, against_spring),) * 2
    return spring, against_spring


class ActuatorRange:
    """The actuators of some catalogs, in order of preference. The generic ones stand in for a motion that they lack."""

    def __init__(self, catalogs: Iterable[Catalog]) -> None:
        listed = [
            (each, catalog.provenance is Provenance.GENERIC) for catalog in catalogs for each in catalog.actuators
        ]
        motions = {each.rotary for each, _ in listed}
        listed += [(each, True) for each in generic_actuators() if each.rotary not in motions]
        self.actuators = [each for each, _ in sorted(listed, key=lambda pair: (pair[1], *_preference(pair[0])))]
        self.outputs = lru_cache(maxsize=64)(self._outputs)

    def _outputs(self, rotary: bool, supply: float | None, fail: FailAction | None, tank_share: float) -> list[Output]:
        found = [
            Output(each, *output_of(each, supply, fail, tank_share), actuator_cost(each))
            for each in self.actuators
            if each.rotary == rotary
        ]
        return [output for output in found if output.seated > 0 and output.open > 0]


def _preference(actuator: Actuator) -> tuple[object, ...]:
    """Spring-diaphragm, then piston with a spring, then double-acting, then electric; the smallest first."""
    size = actuator.output_per_pressure or actuator.rated_output or 0.0
    return (
        list(ActuatorType).index(actuator.type),
        not actuator.spring_start,
        size,
        actuator.spring_start or 0,
        actuator.id,
    )


def smallest(outputs: list[Output], seated: float, open_end: float, stroke: float) -> Output | None:
    for output in outputs:
        if output.seated >= seated and output.open >= open_end and (output.actuator.max_stroke or stroke) >= stroke:
            return output
    return None
