"""What each actuator gives at the four points of its stroke, and the smallest that serves."""

import operator
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from valvewise.catalogs.generic_actuators import generic_actuators
from valvewise.catalogs.records import Actuator, Catalog
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import ActuatorType, FailAction, Provenance
from valvewise.kb.tables.costs import actuator_cost


class Stroke(NamedTuple):
    """A thrust or a torque at each end of the travel, in each direction."""

    seating: float
    unseating: float
    reaching_open: float
    leaving_open: float


POINT_NAMES = (msg("seating"), msg("leaving the seat"), msg("reaching full travel"), msg("leaving full travel"))


class Output(NamedTuple):
    actuator: Actuator
    gives: Stroke
    cost: float


def output_of(actuator: Actuator, supply: float | None, fail: FailAction | None, tank_share: float) -> Stroke:
    """At the lowest air supply. With no fail action, the worse of the two ways."""
    if actuator.type is ActuatorType.ELECTRIC:
        # A motor stays where it is when its power fails.
        rated = (actuator.rated_output or 0.0) if fail in (FailAction.LAST, None) or supply is None else 0.0
        return Stroke(rated, rated, rated, rated)
    air = (actuator.output_per_pressure or 0.0) * min(supply or 0.0, actuator.max_supply or float("inf"))
    if not actuator.spring_start:
        tripped = air if fail is FailAction.LAST else air * tank_share
        closing, opening = (
            (air if fail is FailAction.OPEN else tripped),
            (air if fail is FailAction.CLOSED else tripped),
        )
        return Stroke(closing, opening, opening, closing)
    relaxed, compressed = actuator.spring_start, actuator.spring_end or actuator.spring_start
    spring_closes = Stroke(relaxed, air - relaxed, air - compressed, compressed)
    spring_opens = Stroke(air - compressed, compressed, relaxed, air - relaxed)
    if fail is None:
        return Stroke(*map(min, spring_closes, spring_opens))
    return spring_opens if fail is FailAction.OPEN else spring_closes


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
            Output(each, output_of(each, supply, fail, tank_share), actuator_cost(each))
            for each in self.actuators
            if each.rotary == rotary
        ]
        return [output for output in found if min(output.gives) > 0]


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


def smallest(outputs: list[Output], needs: Stroke, travel: float) -> Output | None:
    for output in outputs:
        if all(map(operator.ge, output.gives, needs)) and (output.actuator.max_stroke or travel) >= travel:
            return output
    return None
