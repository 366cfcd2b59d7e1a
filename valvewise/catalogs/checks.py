"""What cannot be true of a catalog's records, whatever file they came from."""

from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

from valvewise.catalogs.records import Actuator, Entry, Point, Series
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import INCH
from valvewise.domain.valve import BEARABLE_DIP
from valvewise.domain.vocabulary import ActuatorType, LeakageClass, Style

# The most Cv for each square inch of nominal size. These are our own bounds, set well above what each style
# reaches, to catch a slipped decimal mark or a DN read as inches. A full-bore ball is nearly open pipe.
_MOST_CV_PER_D2 = {
    Style.GLOBE: 35,
    Style.THREE_WAY: 45,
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
    bearable: bool = False  # a warning, and the record stands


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
        if (diameter := getattr(entry, field)) and diameter > (1.5 * max(entry.size, 1) + 0.5) * INCH:
            message = msg("{diameter} does not fit in a {size} valve. Check the figure and its unit.")
            yield Fault(field, message.filled(diameter=Show.LENGTH(diameter), size=Show.SIZE(entry.size)))
    for field in ("least_cv", "staged_cv"):
        if (getattr(entry, field) or 0) >= entry.rated_cv:
            yield Fault(field, msg("This is not below the rated Cv of {cv}. Check both.", cv=Show.CV(entry.rated_cv)))
    if (entry.trim_size or 0) > entry.size:
        yield Fault(
            "trim_size", msg("The trim is larger than the {size} ends. Check both.", size=Show.SIZE(entry.size))
        )
    if (
        entry.metal_leakage_class
        and entry.metal_leakage_class.tightness > (entry.leakage_class or LeakageClass.VI).tightness
    ):
        yield Fault(
            "metal_leakage_class",
            msg("This is tighter than the leakage class, which is the tightest offered. Check both."),
        )
    paths = {point.path for point in entry.curve}
    if paths - {None} and (style is not Style.THREE_WAY or None not in paths):
        message = msg("Only a three-way valve has a second path, beside its first. Correct the path or the style.")
        yield Fault("cv", message, entry.curve[-1])
        return
    for (_, pipe), points in groupby(entry.curve, key=lambda point: (point.path, point.pipe_size)):
        yield from _curve_faults(entry, pipe, list(points), paired=len(paths) > 1)


def _curve_faults(entry: Entry, pipe: float | None, points: list[Point], *, paired: bool) -> Iterator[Fault]:
    last = points[-1]
    if len(points) < 2 or not any(point.cv for point in points):
        yield Fault("cv", msg("A curve needs at least two points, and a Cv above zero. Add them."), last)
    if pipe is not None and pipe < entry.size:
        message = msg("The pipe, {pipe}, is smaller than the valve, {size}. Check both.")
        yield Fault("pipe_size", message.filled(pipe=Show.SIZE(pipe), size=Show.SIZE(entry.size)), last)
    for peak, point in zip(accumulate((each.cv for each in points), max), points, strict=True):
        if point.cv < peak:
            figures = {"low": Show.CV(peak), "high": Show.CV(point.cv), "travel": Show.PERCENT(point.travel)}
            if point.cv < peak * (1 - BEARABLE_DIP):
                message = msg("Cv falls from {low} to {high} as the valve opens to {travel}. Correct the curve.")
                yield Fault("cv", message.filled(**figures), point)
                return
            message = msg(
                "Cv dips from {low} to {high} as the valve opens to {travel}. Sizing takes the lower figure for both."
            )
            yield Fault("cv", message.filled(**figures), point, bearable=True)
    excess = last.cv / entry.rated_cv - 1
    # A three-way valve is rated by its weaker path.
    if (excess > _AGREEMENT and not paired) or (pipe is None and last.travel == 1 and excess < -_AGREEMENT):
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
            "effective_area", msg("A pneumatic actuator needs its effective area or its torque per bar. Add it.")
        )
    start, end = actuator.spring_start, actuator.spring_end
    has_spring = actuator.type is ActuatorType.SPRING_DIAPHRAGM or start is not None or end is not None
    if has_spring and (start is None or end is None or end <= start):
        yield Fault("spring_end", msg("A spring needs its start and a larger end. Give both."))
