"""What cannot be true of a catalog's records, whatever file they came from."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from valvewise.catalogs.records import Actuator, Entry, Point, Series
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import ActuatorType, Style

# The most Cv for each square inch of nominal size. These are our own bounds, set well above what each style
# reaches, to catch a slipped decimal mark or a DN read as inches. A full-bore ball is nearly open pipe.
_MOST_CV_PER_D2 = {
    Style.GLOBE: 35,
    Style.THREE_WAY: 35,
    Style.ANGLE: 45,
    Style.ECCENTRIC_PLUG: 45,
    Style.DIAPHRAGM: 70,
    Style.SEGMENTED_BALL: 90,
    Style.BUTTERFLY: 130,
    Style.PLUG: 200,
    Style.BALL: 250,
    Style.PINCH: 250,
}
_AGREEMENT = 0.02


class Fault(NamedTuple):
    """A field of the record, or of one point of its curve."""

    field: str
    message: Message
    point: Point | None = None


def entry_faults(entry: Entry, style: Style) -> Iterator[Fault]:
    most = _MOST_CV_PER_D2[style] * max(entry.size, 0.5) ** 2
    if entry.rated_cv > most:
        message = msg(
            "Cv {cv} is impossible for a {size} {style}; the most accepted is {most}. Check the Cv and the size.",
            cv=Show.CV(entry.rated_cv),
            size=Show.SIZE(entry.size),
            style=style,
            most=Show.CV(most),
        )
        yield Fault("rated_cv", message)
    for field in ("bore", "port"):
        if (diameter := getattr(entry, field)) and diameter > (1.5 * entry.size + 0.5) * INCH:
            message = msg("{diameter} does not fit in a {size} valve. Check the figure and its unit.")
            yield Fault(field, message.filled(diameter=Show.LENGTH(diameter), size=Show.SIZE(entry.size)))
    for pipe, points in groupby(entry.curve, key=lambda point: point.pipe_size):
        yield from _curve_faults(entry, pipe, list(points))


def _curve_faults(entry: Entry, pipe: float | None, points: list[Point]) -> Iterator[Fault]:
    last = points[-1]
    if len(points) < 2 or not any(point.cv for point in points):
        yield Fault("cv", msg("A curve needs at least two points, and a Cv above zero. Add them."), last)
    if pipe is not None and pipe < entry.size:
        message = msg("The pipe, {pipe}, is smaller than the valve, {size}. Check both.")
        yield Fault("pipe_size", message.filled(pipe=Show.SIZE(pipe), size=Show.SIZE(entry.size)), last)
    for low, high in pairwise(points):
        if high.cv < low.cv:
            message = msg(
                "Cv falls from {low} to {high} as the valve opens to {travel}. Correct the curve.",
                low=Show.CV(low.cv),
                high=Show.CV(high.cv),
                travel=Show.PERCENT(high.travel),
            )
            yield Fault("cv", message, high)
            return
    excess = last.cv / entry.rated_cv - 1
    if excess > _AGREEMENT or (pipe is None and last.travel == 1 and excess < -_AGREEMENT):
        message = msg("The curve ends at Cv {end}, but the rated Cv is {rated}. Correct one of them.")
        yield Fault("cv", message.filled(end=Show.CV(last.cv), rated=Show.CV(entry.rated_cv)), last)


def series_faults(series: Series) -> Iterator[Fault]:
    if series.min_temperature and series.max_temperature and series.min_temperature >= series.max_temperature:
        yield Fault("min_temperature", msg("This is not below the highest temperature. Check both."))


def actuator_faults(actuator: Actuator) -> Iterator[Fault]:
    if actuator.type is ActuatorType.ELECTRIC:
        if not actuator.rated_output:
            yield Fault("thrust", msg("An electric actuator needs its thrust or its torque. Add it."))
        return
    if not actuator.output_per_pressure:
        yield Fault(
            "effective_area", msg("A pneumatic actuator needs its effective_area or its torque_per_bar. Add it.")
        )
    start, end = actuator.spring_start, actuator.spring_end
    has_spring = actuator.type is ActuatorType.SPRING_DIAPHRAGM or start is not None or end is not None
    if has_spring and (start is None or end is None or end <= start):
        yield Fault("spring_end", msg("A spring needs spring_start and a larger spring_end. Give both."))
