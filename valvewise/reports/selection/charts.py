"""A candidate's charts, as SVG. Shapes and line styles carry the meaning, so that they read in grey."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import Candidate, CaseResult, Installed, ProcessData, Requirements, ServiceResult
from valvewise.reports.render.blocks import Chart
from valvewise.reports.render.drawing import (
    ACCENT,
    ALERT,
    DASHED,
    DOTTED,
    HEIGHT,
    INK,
    MID,
    PALE,
    RULE,
    SMALL_TYPE,
    WIDTH,
    Axis,
    Drawing,
    Marker,
    Pen,
    Plot,
    Shade,
    rectangle,
    width_of,
)
from valvewise.reports.wording.labels import ROLES, joined, shortened, term_label

_OCTAVES = ("16", "31", "63", "125", "250", "500", "1k", "2k", "4k", "8k", "16k")
_MOST_CASES, _MOST_NOISE_BARS, _MOST_RANKS = 8, 3, 5
_CURVE, _LIMIT, _CASE = Pen(ACCENT), Pen(ALERT, 0.9, DASHED), Marker("dot")
_Draw = Callable[[Drawing, Locale], None]


def charts_for(result: ServiceResult, candidate: Candidate, locale: Locale) -> list[Chart]:
    """Every chart that has something to show."""
    charts = []
    for key, title, draw in _plan(result, candidate):
        draw(drawing := Drawing(), locale)
        charts.append(Chart(key, title, drawing.svg(locale.text(title))))
    return charts


def _plan(result: ServiceResult, candidate: Candidate) -> Iterator[tuple[str, Message, _Draw]]:
    needs, process = result.requirements, result.process
    valves = [(part.role, part.valve) for part in candidate.parts if part.valve] or [("valve", candidate)]
    for place, (role, valve) in enumerate(valves):
        suffix, part = f"_{role}" if place else "", ROLES[role] if len(valves) > 1 else None
        if valve.cv_curve:
            yield (
                "cv_curve" + suffix,
                joined(". ", part, msg("The cases on the Cv curve")),
                partial(_cv_curve, valve, needs),
            )
        if cases := [case for case in valve.cases if case.choked_drop_pa]:
            cavitates = any(case.cavitation_drop_pa for case in cases)
            title = (
                msg("Drop against the cavitation and choking limits")
                if cavitates
                else msg("Drop against the choking limit")
            )
            yield "limits" + suffix, joined(". ", part, title), partial(_limits, cases)
    if heard := [case for case in candidate.cases if case.noise_dba is not None]:
        yield "noise", msg("Noise against its limit, and its spectrum"), partial(_noise, heard, needs.noise_limit_dba)
    if len(result.candidates) > 1:
        title = msg("Points lost by each valve of the short list")
        yield "ranking", title, partial(_ranking, result.candidates[:_MOST_RANKS], candidate)
    if process and process.system:
        title = msg("System curves, fitted to the cases") if process.system_fitted else msg("System curves")
        yield "system", title, partial(_system, process)
    if process and candidate.installed and any(point.mass_flow_kg_s for point in candidate.installed.curve):
        yield (
            "installed",
            msg("Installed flow and gain"),
            partial(_installed, process, candidate.installed, candidate.cases),
        )


def _heading(label: Message, show: Show, locale: Locale) -> str:
    return f"{locale.text(label)} ({locale.unit(show)})"


def _travel(locale: Locale) -> Axis:
    return Axis.numbered(0, 100, _heading(msg("Travel"), Show.PERCENT, locale), locale)


def _fitted(name: str, room: float, size: float) -> str:
    """As much of a name as has room."""
    cuts = (shortened(name, most) for most in range(min(len(name), 40), 2, -1))
    return next((cut for cut in cuts if width_of(cut, size) <= room), shortened(name, 2))


def _cv_curve(valve: Candidate, needs: Requirements, drawing: Drawing, locale: Locale) -> None:
    cases = [(case.travel_pct, case.cv, shortened(case.name)) for case in valve.cases if case.cv]
    inside = [(travel, cv, name) for travel, cv, name in cases if travel is not None]
    beyond = [(100.0, cv, name) for travel, cv, name in cases if travel is None]
    top = 1.1 * max(valve.rated_cv, *(cv for _, cv, _ in cases), 0)
    plot = Plot(drawing, _travel(locale), Axis.numbered(0, top, "Cv", locale))
    plot.frame()
    if band := needs.preferred_travel_pct:
        plot.shade(rectangle((band[0], 0), (band[1], top)), Shade(PALE), locale.text(msg("preferred band")))
    for place, limit in enumerate(needs.allowed_travel_pct or ()):
        plot.line([(limit, 0), (limit, top)], _LIMIT, None if place else locale.text(msg("travel limits")))
    plot.line([(travel, math.nan if cv is None else cv) for travel, cv in valve.cv_curve], _CURVE)
    plot.marks((point[:2] for point in inside), _CASE, locale.text(msg("cases")))
    plot.marks((point[:2] for point in beyond), Marker("cross", radius=2.4), locale.text(msg("beyond its Cv")))
    plot.name(inside + beyond)


def _limits(cases: Sequence[CaseResult], drawing: Drawing, locale: Locale) -> None:
    def drop(case: CaseResult) -> float:
        return (case.p1_pa or 0) - (case.p2_pa or 0)

    def shown(values: Iterator[float | None]) -> list[tuple[float, float]]:
        return [(locale.convert(Show.DROP(value)), place) for place, value in enumerate(values) if value]

    nearest = sorted(cases, key=lambda case: -drop(case) / (case.choked_drop_pa or math.inf))[:_MOST_CASES]
    cases = [case for case in cases if case in nearest]
    drops, onsets = shown(map(drop, cases)), shown(case.cavitation_drop_pa for case in cases)
    chokes = shown(case.choked_drop_pa for case in cases)
    widest, margin = 1.05 * max(drops + onsets + chokes)[0], max(0.6, (4 - len(cases)) / 2)
    across = Axis.numbered(0, widest, _heading(msg("Pressure drop"), Show.DROP, locale), locale)
    names = [(place, shortened(case.name)) for place, case in enumerate(cases)]
    plot = Plot(drawing, across, Axis(len(cases) - 1 + margin, -margin, names))
    plot.frame("across")
    plot.bars(
        (((0, place - 0.225), (end, place + 0.225)) for end, place in drops), Shade(MID), locale.text(msg("drop"))
    )
    plot.marks(onsets, Marker("diamond", radius=3.2), locale.text(msg("cavitation starts")))
    plot.marks(chokes, Marker("bar", ALERT, 6), locale.text(msg("choking")))


def _noise(cases: Sequence[CaseResult], limit: float | None, drawing: Drawing, locale: Locale) -> None:
    by_level = sorted(cases, key=lambda case: -(case.noise_dba or 0))
    cases = [case for case in cases if case in by_level[:_MOST_NOISE_BARS]]
    loudest = next((case for case in by_level if len(case.octaves_dba) == len(_OCTAVES)), None)
    levels = [case.noise_dba or 0 for case in cases]
    top = 10 * math.ceil(max(*levels, limit or 0) / 10 + 0.5)
    bottom = max(0, min(top - 70, 10 * math.floor(min(levels) / 10 - 1)))
    if loudest and max(level or 0 for level in loudest.octaves_dba) <= bottom:
        loudest = None
    up, right = Axis.numbered(bottom, top, "dBA", locale, 8), 126 if loudest else WIDTH - 8
    room = (right - up.margin) / (len(cases) + 0.2) - 1.5
    names = [(place, _fitted(case.name, room, SMALL_TYPE)) for place, case in enumerate(cases)]
    heading = locale.text(msg("Case") if len(cases) == len(by_level) else msg("Loudest cases"))
    bars = Plot(drawing, Axis(-0.6, len(cases) - 0.4, names, heading, SMALL_TYPE), up, right=right)
    bars.frame()
    bars.bars((((place - 0.3, bottom), (place + 0.3, level)) for place, level in enumerate(levels)), Shade(MID))
    for place, level in enumerate(levels):
        x, y = bars.at(place, level)
        # In the head of its bar, or above a bar that is too short for it.
        drawing.write(x, y + (6 if y + 11 < bars.at(place, bottom)[1] else -5), locale.number(level), size=SMALL_TYPE)
    if limit:
        label = locale.text(msg("limit, {limit}", limit=Show.NOISE(limit)))
        bars.line([(bars.across.start, limit), (bars.across.end, limit)], _LIMIT, label)
    if loudest:
        octaves = list(zip(range(0, 9, 2), _OCTAVES[2::2], strict=True))
        bands = Plot(drawing, Axis(-0.5, 8.5, octaves, locale.text(msg("Octave band (Hz)")), SMALL_TYPE), up, right + 9)
        bands.frame(numbers_up=False)
        spectrum = [(place, level or 0) for place, level in enumerate(loudest.octaves_dba[2:])]
        bands.line(spectrum, _CURVE, locale.text(msg("valve alone, case {case}", case=shortened(loudest.name, 10))))
        bands.marks(spectrum, Marker("dot", ACCENT, 1.7))


def _ranking(listed: Sequence[Candidate], shown: Candidate, drawing: Drawing, locale: Locale) -> None:
    """A bar for each term and valve, so that no legend of shades is needed."""
    lost = [{term: -points for term, points in each.score_terms.items() if term != "base"} for each in listed]
    worst = {term: max(abs(each.get(term, 0)) for each in lost) for term in {term for each in lost for term in each}}
    terms = sorted((term for term in worst if worst[term] >= 0.05), key=lambda term: (-worst[term], term))
    left, top = 84.0, 26.0
    width, height = (WIDTH - 2 - left) / len(listed), (HEIGHT - 3 - top) / max(len(terms), 5)
    scale, size = 0.88 * width / max([*worst.values(), 1.0]), min(SMALL_TYPE, 0.6 * height)
    middles = {term: top + (place + 0.55) * height for place, term in enumerate(terms)}
    for column, (valve, points) in enumerate(zip(listed, lost, strict=True)):
        x = left + column * width
        if valve.id == shown.id:
            drawing.shades.append(
                Shade(PALE).within(f"M{x - 1.5:.1f} {top}h{width - 0.5:.1f}V{HEIGHT - 3}H{x - 1.5:.1f}")
            )
        drawing.write(x, top - 15.5, f"#{valve.rank}", "start", bold=True)
        drawing.write(x, top - 6, locale.number(round(valve.score, 1)), "start")
        for term, y in middles.items():
            if abs(value := points.get(term, 0)) >= 0.05:
                drawing.write(x, y - 0.45 * size, locale.number(round(value, 1)), "start", size)
                bar = f"M{x:.1f} {y + 0.5 * size:.1f}h{max(abs(value) * scale, 0.3):.1f}"
                drawing.shapes.append(Pen(ACCENT, round(0.52 * size, 1)).along(bar))
    labels = [(msg("Rank"), top - 15.5), (msg("Score, of 100"), top - 6)]
    for label, y in (*labels, *((term_label(term), y) for term, y in middles.items())):
        drawing.write(left - 4, y, _fitted(locale.text(label), left - 4, 7), "end")
    drawing.shapes.append(RULE.along(f"M{left - 1.5} {top}H{WIDTH - 2}"))


def _flow_scale(process: ProcessData, locale: Locale) -> tuple[Callable[[float | None], float], str]:
    """Mass flows in the kind of unit of the largest case, and that axis's heading."""
    largest = max(process.cases, key=lambda case: case.mass_flow_kg_s)
    factor = locale.convert(largest.flow) / largest.mass_flow_kg_s
    return lambda flow: math.nan if flow is None else flow * factor, _heading(msg("Flow"), largest.flow.show, locale)


def _system(process: ProcessData, drawing: Drawing, locale: Locale) -> None:
    def point(mass_flow: float | None, pressure: float | None) -> tuple[float, float]:
        return flow(mass_flow), math.nan if pressure is None else locale.convert(Show.ABSOLUTE(pressure))

    flow, heading = _flow_scale(process, locale)
    inlet = [point(each.mass_flow_kg_s, each.p1_pa) for each in process.system]
    outlet = [point(each.mass_flow_kg_s, each.p2_pa) for each in process.system]
    pump = [point(each.mass_flow_kg_s, each.pump_pa) for each in process.system if each.pump_pa is not None]
    drops = [[point(case.mass_flow_kg_s, each) for each in (case.p2_pa, case.p1_pa)] for case in process.cases]
    pressures = [y for line in (inlet, outlet, pump, *drops) for _, y in line if not math.isnan(y)]
    low, high = min(pressures), max(pressures)
    margin, label = 0.12 * (high - low), _heading(msg("Pressure"), Show.ABSOLUTE, locale)
    up = Axis.numbered(low - margin, high + margin, label, locale)
    up = up._replace(ticks=[tick for tick in up.ticks if tick[0] >= 0])
    widest = max(inlet[-1][0], *(ends[0][0] for ends in drops))
    plot = Plot(drawing, Axis.numbered(0, widest, heading, locale, 5), up, right=WIDTH - 18)
    plot.frame(None)
    plot.line(inlet, _CURVE, locale.text(msg("valve inlet")))
    plot.line(outlet, Pen(ACCENT, dashes=DASHED), locale.text(msg("valve outlet")))
    plot.shade([*inlet, *reversed(outlet)], Shade(PALE), locale.text(msg("the valve's share")))
    if pump:
        plot.line(pump, Pen(INK, dashes=DOTTED), locale.text(msg("the pump's rise")))
    for ends in drops:
        plot.line(ends, Pen(INK, 0.7))
        plot.marks(ends, Marker("dot", radius=1.9))
    plot.name([(*ends[0], shortened(case.name)) for ends, case in zip(drops, process.cases, strict=True)])


def _installed(
    process: ProcessData, installed: Installed, cases: Sequence[CaseResult], drawing: Drawing, locale: Locale
) -> None:
    flow, heading = _flow_scale(process, locale)
    flows = [(point.travel_pct, flow(point.mass_flow_kg_s)) for point in installed.curve]
    gains = [(point.travel_pct, math.nan if point.gain is None else point.gain) for point in installed.curve]
    points = [
        (case.travel_pct, flow(case.mass_flow_kg_s), shortened(case.name))
        for case in cases
        if case.travel_pct is not None
    ]
    heights = [height for _, height in flows] + [height for _, height, _ in points]
    highest = max(height for height in heights if not math.isnan(height))
    steepest = max(point.gain or 0.1 for point in installed.curve)
    up_right = Axis.numbered(0, 1.25 * steepest, locale.text(msg("Gain")), locale)
    plot = Plot(
        drawing, _travel(locale), Axis.numbered(0, 1.1 * highest, heading, locale), right=WIDTH - up_right.margin
    )
    plot.frame()
    plot.line(flows, _CURVE, locale.text(msg("installed flow")))
    plot.marks((point[:2] for point in points), _CASE, locale.text(msg("cases")))
    plot.name(points)
    gain = Plot(drawing, plot.across, up_right, plot.left, plot.right)
    gain.frame_on_the_right()
    gain.line(gains, _LIMIT, locale.text(msg("gain")))
