"""A candidate's charts, as SVG. Shapes and line styles carry the meaning, so that they read in grey."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import Candidate, CaseResult, Installed, ProcessData, Requirements, ServiceResult
from valvewise.reports.render.blocks import Chart
from valvewise.reports.render.drawing import (
    ACCENT,
    ALERT,
    INK,
    MID,
    PALE,
    axes_on,
    drawn,
    legend_above,
    numbered,
    numbered_upward,
)
from valvewise.reports.wording.labels import ROLES, joined, shortened, term_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OCTAVES = ("16", "31", "63", "125", "250", "500", "1k", "2k", "4k", "8k", "16k")
_MOST_CASES, _MOST_NOISE_BARS, _MOST_RANKS = 8, 3, 5
_LETTER, _LINE = 0.024, 0.065  # of a name, as shares of a chart's width and height
_Draw = Callable[["Figure", Locale], None]


def charts_for(result: ServiceResult, candidate: Candidate, locale: Locale) -> list[Chart]:
    """Every chart that has something to show. Safe to call from several threads, and to inline in one page."""
    return [
        Chart(key, title, drawn(partial(draw, locale=locale), locale.text(title), f"{result.tag} {candidate.id} {key}"))  # type: ignore[call-arg]
        for key, title, draw in _plan(result, candidate)
    ]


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


def _name_points(axes: "Axes", points: Sequence[tuple[float, float, str]]) -> None:
    """Each name takes the first free corner of its point, the two ends first. One that finds none is left out."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    ordered, taken = sorted(points), list[tuple[float, float, float]]()
    for x, y, name in dict.fromkeys([*ordered[-1:], *ordered]):
        across, up, width = (x - left) / (right - left), (y - bottom) / (top - bottom), _LETTER * len(shortened(name))
        for side, rise in ((-1, 1), (1, -1), (1, 1), (-1, -1)):
            start, height = across + 0.02 * side - (width if side < 0 else 0), up + _LINE * rise * 0.8
            clear = all(
                abs(height - other) > _LINE or start > end or start + width < begin for begin, end, other in taken
            )
            if clear and start > 0 and start + width < 1.03 and height > _LINE / 2:
                taken.append((start, start + width, height))
                place: Any = {"ha": "right" if side < 0 else "left", "va": "center", "textcoords": "offset points"}
                axes.annotate(shortened(name), (x, y), (4 * side, 6.5 * rise), **place)
                break


def _cv_curve(valve: Candidate, needs: Requirements, figure: "Figure", locale: Locale) -> None:
    axes = axes_on(figure)
    if band := needs.preferred_travel_pct:
        axes.axvspan(*band, color=PALE, lw=0, zorder=0, label=locale.text(msg("preferred band")))
    for place, limit in enumerate(needs.allowed_travel_pct or ()):
        axes.axvline(limit, color=ALERT, ls="--", lw=0.8, label=None if place else locale.text(msg("travel limits")))
    axes.plot(*zip(*valve.cv_curve, strict=True), color=ACCENT)
    inside = [(case.travel_pct, case.cv, case.name) for case in valve.cases if case.cv and case.travel_pct is not None]
    beyond = [(100.0, case.cv, case.name) for case in valve.cases if case.cv and case.travel_pct is None]
    for points, marker, label in ((inside, "o", msg("cases")), (beyond, "X", msg("beyond its Cv"))):
        if points:
            travels, cvs, _ = zip(*points, strict=True)
            axes.plot(travels, cvs, marker, color=INK, clip_on=False, label=locale.text(label))
    highest = max(valve.rated_cv, *(cv for _, cv, _ in inside + beyond), 0)
    axes.set(xlim=(0, 100), ylim=(0, 1.1 * highest), xlabel=_heading(msg("Travel"), Show.PERCENT, locale), ylabel="Cv")
    _name_points(axes, inside + beyond)
    numbered_upward(axes, locale)
    axes.grid(axis="y")
    legend_above(figure, 2 if inside and beyond else 3)


def _limits(cases: Sequence[CaseResult], figure: "Figure", locale: Locale) -> None:
    def drop(case: CaseResult) -> float:
        return (case.p1_pa or 0) - (case.p2_pa or 0)

    def shown(value: float | None) -> float:
        return locale.convert(Show.DROP(value)) if value else math.nan

    nearest = sorted(cases, key=lambda case: -drop(case) / (case.choked_drop_pa or math.inf))[:_MOST_CASES]
    cases = [case for case in cases if case in nearest]
    names, places = [shortened(case.name) for case in cases], range(len(cases))
    axes = axes_on(figure, 0.05 + 0.019 * max(map(len, names)))
    axes.barh(places, [shown(drop(case)) for case in cases], 0.45, color=MID, label=locale.text(msg("drop")))
    for limits, style, label in (
        (
            [case.cavitation_drop_pa for case in cases],
            {"marker": "D", "mfc": "white", "color": INK},
            msg("cavitation starts"),
        ),
        ([case.choked_drop_pa for case in cases], {"marker": "|", "ms": 13, "mew": 2, "color": ALERT}, msg("choking")),
    ):
        if any(limits):
            axes.plot([shown(limit) for limit in limits], places, ls="", label=locale.text(label), **style)
    margin = max(0.6, (4 - len(cases)) / 2)
    axes.set_yticks(places, names)
    axes.set(ylim=(len(cases) - 1 + margin, -margin), xlabel=_heading(msg("Pressure drop"), Show.DROP, locale))
    axes.set_xlim(left=0)
    numbered(axes.xaxis, locale)
    axes.grid(axis="x")
    legend_above(figure)


def _noise(cases: Sequence[CaseResult], limit: float | None, figure: "Figure", locale: Locale) -> None:
    by_level = sorted(cases, key=lambda case: -(case.noise_dba or 0))
    cases = [case for case in cases if case in by_level[:_MOST_NOISE_BARS]]
    loudest = next((case for case in by_level if len(case.octaves_dba) == len(_OCTAVES)), None)
    levels = [case.noise_dba or 0 for case in cases]
    top = 10 * math.ceil(max(*levels, limit or 0) / 10 + 0.5)
    bottom = max(0, min(top - 70, 10 * math.floor(min(levels) / 10 - 1)))
    if loudest and max(level or 0 for level in loudest.octaves_dba) <= bottom:
        loudest = None
    bars = axes_on(figure, 0.12, 0.5 if loudest else 0.97)
    bars.bar(range(len(cases)), levels, 0.6, color=MID)
    for place, level in enumerate(levels):
        bars.annotate(
            locale.number(level),
            (place, max(level, bottom + 6)),
            (0, -8),
            textcoords="offset points",
            ha="center",
            size=6.5,
        )
    bars.set_xticks(range(len(cases)), [shortened(case.name, 20 // len(cases)) for case in cases], size=6.5)
    bars.set(
        xlim=(-0.7, len(cases) - 0.3),
        ylim=(bottom, top),
        ylabel="dBA",
        xlabel=locale.text(msg("Case") if len(cases) == len(by_level) else msg("Loudest cases")),
    )
    bars.grid(axis="y")
    if limit:
        label = locale.text(msg("limit, {limit}", limit=Show.NOISE(limit)))
        bars.axhline(limit, color=ALERT, ls="--", lw=1, label=label)
    if loudest:
        bands = axes_on(figure, 0.54)
        label = locale.text(msg("valve alone, case {case}", case=shortened(loudest.name, 10)))
        bands.plot([level or 0 for level in loudest.octaves_dba[2:]], "o-", color=ACCENT, ms=2.5, label=label)
        bands.set_xticks(range(0, 9, 2), _OCTAVES[2::2], size=6.5)
        bands.set(xlim=(-0.5, 8.5), ylim=(bottom, top), xlabel=locale.text(msg("Octave band (Hz)")))
        bands.tick_params(labelleft=False, left=False)
        bands.grid(axis="y")
    legend_above(figure)


def _ranking(listed: Sequence[Candidate], shown: Candidate, figure: "Figure", locale: Locale) -> None:
    """A bar for each term and valve, so that no legend of shades is needed."""
    lost = [{term: -points for term, points in each.score_terms.items() if term != "base"} for each in listed]
    worst = {term: max(abs(each.get(term, 0)) for each in lost) for term in {term for each in lost for term in each}}
    terms = sorted((term for term in worst if worst[term] >= 0.05), key=lambda term: (-worst[term], term))
    scale = 0.88 / max([*worst.values(), 1.0])
    axes = figure.add_axes((0.33, 0.03, 0.66, 0.8))
    for column, (valve, points) in enumerate(zip(listed, lost, strict=True)):
        if valve.id == shown.id:
            axes.axvspan(column - 0.04, column + 0.94, color=PALE, lw=0)
        own = [(place, points[term]) for place, term in enumerate(terms) if abs(points.get(term, 0)) >= 0.05]
        axes.hlines(
            [place + 0.22 for place, _ in own],
            column,
            [column + abs(value) * scale for _, value in own],
            ACCENT,
            lw=3.5,
        )
        for place, value in own:
            axes.text(column, place + 0.02, locale.number(round(value, 1)), size=6.5)
        score = locale.number(round(valve.score, 1))
        axes.annotate(f"#{valve.rank}", (column, -0.6), (0, 13), textcoords="offset points", weight="bold")
        axes.annotate(score, (column, -0.6), (0, 3.5), textcoords="offset points")
    for label, height in ((msg("Rank"), 13), (msg("Score, of 100"), 3.5)):
        axes.annotate(locale.text(label), (-0.04, -0.6), (-2, height), textcoords="offset points", ha="right")
    axes.set_yticks(range(len(terms)), [shortened(locale.text(term_label(term)), 21) for term in terms])
    axes.set(xlim=(-0.04, len(listed)), ylim=(max(len(terms), 5) - 0.4, -0.6), xticks=[])
    axes.tick_params(left=False)
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)


def _flow_scale(process: ProcessData, locale: Locale) -> tuple[Callable[[float | None], float], str]:
    """Mass flows in the kind of unit of the largest case, and that axis's heading."""
    largest = max(process.cases, key=lambda case: case.mass_flow_kg_s)
    factor = locale.convert(largest.flow) / largest.mass_flow_kg_s
    return lambda flow: math.nan if flow is None else flow * factor, _heading(msg("Flow"), largest.flow.show, locale)


def _system(process: ProcessData, figure: "Figure", locale: Locale) -> None:
    def pressure(value: float | None) -> float:
        return math.nan if value is None else locale.convert(Show.ABSOLUTE(value))

    axes, (flow, heading) = axes_on(figure, right=0.92), _flow_scale(process, locale)
    flows = [flow(point.mass_flow_kg_s) for point in process.system]
    p1, p2 = [pressure(point.p1_pa) for point in process.system], [pressure(point.p2_pa) for point in process.system]
    axes.plot(flows, p1, color=ACCENT, label=locale.text(msg("valve inlet")))
    axes.plot(flows, p2, color=ACCENT, ls="--", label=locale.text(msg("valve outlet")))
    axes.fill_between(flows, p2, p1, color=PALE, lw=0, label=locale.text(msg("the valve's share")))
    pump = [pressure(point.pump_pa) for point in process.system]
    if has_pump := not all(map(math.isnan, pump)):
        axes.plot(flows, pump, color=INK, ls=":", label=locale.text(msg("the pump's rise")))
    for case in process.cases:
        axes.plot(
            [flow(case.mass_flow_kg_s)] * 2, [pressure(case.p2_pa), pressure(case.p1_pa)], "o-", color=INK, lw=0.7, ms=3
        )
    axes.set(xlim=(0, flows[-1]), xlabel=heading, ylabel=_heading(msg("Pressure"), Show.ABSOLUTE, locale))
    axes.margins(y=0.12)
    _name_points(axes, [(flow(case.mass_flow_kg_s), pressure(case.p2_pa), case.name) for case in process.cases])
    numbered(axes.xaxis, locale, 5)
    numbered_upward(axes, locale)
    legend_above(figure, 2 if has_pump else 3)


def _installed(
    process: ProcessData, installed: Installed, cases: Sequence[CaseResult], figure: "Figure", locale: Locale
) -> None:
    flow, heading = _flow_scale(process, locale)
    travels, flows = (
        [point.travel_pct for point in installed.curve],
        [flow(point.mass_flow_kg_s) for point in installed.curve],
    )
    highest = max(value for value in flows if not math.isnan(value))
    axes = axes_on(figure, right=0.87)
    axes.plot(travels, flows, color=ACCENT, label=locale.text(msg("installed flow")))
    points = [(case.travel_pct, flow(case.mass_flow_kg_s), case.name) for case in cases if case.travel_pct is not None]
    axes.plot(
        [point[0] for point in points], [point[1] for point in points], "o", color=INK, label=locale.text(msg("cases"))
    )
    axes.set(
        xlim=(0, 100), ylim=(0, 1.1 * highest), xlabel=_heading(msg("Travel"), Show.PERCENT, locale), ylabel=heading
    )
    _name_points(axes, points)
    numbered_upward(axes, locale)
    gain = axes.twinx()
    gains = [math.nan if point.gain is None else point.gain for point in installed.curve]
    gain.plot(travels, gains, color=ALERT, ls="--", lw=1, label=locale.text(msg("gain")))
    gain.set(ylim=(0, 1.25 * max(point.gain or 0.1 for point in installed.curve)), ylabel=locale.text(msg("Gain")))
    gain.spines["right"].set_visible(True)
    numbered(gain.yaxis, locale)
    axes.grid(axis="y")
    legend_above(figure)
