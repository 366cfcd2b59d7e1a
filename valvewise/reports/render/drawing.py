"""Charts as plain SVG, measured in points. They have no ids or style sheet, so that several can stand in one page."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from typing import Literal, NamedTuple

from valvewise.domain.messages import Locale
from valvewise.reports.render.blocks import UNPRINTABLE

# Each differs from the others in lightness, so that a grey print keeps them apart.
INK, ACCENT, MID, PALE, ALERT = "#1a1a1a", "#1f4e79", "#8fb0d0", "#e3ebf3", "#a32020"
WIDTH, HEIGHT = 244.8, 176.4
TYPE, SMALL_TYPE = 7.0, 6.5
DASHED, DOTTED = (3.7, 1.6), (1.0, 1.65)  # in widths of the line
Point = tuple[float, float]
Tick = tuple[float, str]

_TOP, _BOTTOM, _RIGHT = 23.0, 150.0, 237.0
_SWATCH, _GAP = 10.5, 7.0  # in the legend
# DejaVu Sans, in ems. Every other Latin letter or digit is near 0.63.
_WIDTHS = {
    **dict.fromkeys("ijlIJí'.,:;/ \u00a0", 0.3),
    **dict.fromkeys("frt()-³²", 0.39),
    **dict.fromkeys("csz", 0.53),
    **dict.fromkeys("ABCDGHKNOQRUVXZΔ", 0.73),
    **dict.fromkeys("mwMW%#…", 0.94),
}


def width_of(text: str, size: float = TYPE) -> float:
    return size * sum(_WIDTHS.get(letter, 0.63 if letter < "\u2e80" else 1.0) for letter in text)


class Pen(NamedTuple):
    colour: str
    width: float = 1.3
    dashes: tuple[float, ...] = ()

    def along(self, path: str) -> str:
        dashes = " ".join(f"{each * self.width:.3g}" for each in self.dashes)
        dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
        return f'<path d="{path}" fill="none" stroke="{self.colour}" stroke-width="{self.width}"{dashed}/>'

    def swatch(self, x: float, y: float) -> str:
        return self.along(f"M{x - _SWATCH / 2:.1f} {y:.1f}h{_SWATCH}")


class Shade(NamedTuple):
    colour: str

    def within(self, path: str) -> str:
        return f'<path d="{path}z" fill="{self.colour}"/>'

    def swatch(self, x: float, y: float) -> str:
        return self.within(f"M{x - _SWATCH / 2:.1f} {y - 2.3:.1f}h{_SWATCH}v4.6h-{_SWATCH}")


class Marker(NamedTuple):
    shape: Literal["dot", "cross", "diamond", "bar"]
    colour: str = INK
    radius: float = 2.7

    def swatch(self, x: float, y: float) -> str:
        r = self.radius
        if self.shape == "dot":
            return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{r}" fill="{self.colour}"/>'
        if self.shape == "diamond":
            outline = f"M{x - r:.1f} {y:.1f}l{r} -{r}l{r} {r}l-{r} {r}z"
            return f'<path d="{outline}" fill="#fff" stroke="{self.colour}"/>'
        if self.shape == "bar":
            return Pen(self.colour, 2).along(f"M{x:.1f} {y - r:.1f}v{2 * r}")
        return Pen(self.colour, 1.6).along(f"M{x - r:.1f} {y - r:.1f}l{2 * r} {2 * r}m0 -{2 * r}l-{2 * r} {2 * r}")


RULE, _GRID = Pen("#555", 0.6), Pen("#ddd", 0.4)


class Drawing:
    """Shades lie under the grid, the grid under all other shapes, and words over everything."""

    def __init__(self) -> None:
        self.shades, self.grid, self.shapes = list[str](), list[str](), list[str]()
        self._words, self._keys = list[str](), list[tuple[Pen | Shade | Marker, str]]()

    def write(
        self,
        x: float,
        y: float,
        text: str,
        anchor: Literal["start", "middle", "end"] = "middle",
        size: float = TYPE,
        *,
        bold: bool = False,
        upward: bool = False,
    ) -> None:
        """`y` is the middle of the line of type."""
        place = f'transform="translate({x + 0.35 * size:.1f} {y:.1f}) rotate(-90)"' if upward else ""
        place = place or f'x="{x:.1f}" y="{y + 0.35 * size:.1f}"'
        style = (f' font-size="{size:.2g}"' if size != TYPE else "") + (' font-weight="bold"' if bold else "")
        self._words.append(f'<text {place} text-anchor="{anchor}"{style}>{_escaped(text)}</text>')

    def key(self, look: Pen | Shade | Marker, label: str | None) -> None:
        if label:
            self._keys.append((look, label))

    def _legend(self) -> None:
        """One line above the chart, or two where that is too long."""
        widths = [_SWATCH + 3 + width_of(label, SMALL_TYPE) + _GAP for _, label in self._keys]
        entries, half = list(zip(self._keys, widths, strict=True)), (len(widths) + 1) // 2
        lines = [(10.0, entries)] if sum(widths) <= WIDTH else [(5.5, entries[:half]), (14.5, entries[half:])]
        for y, line in lines:
            x = (WIDTH + _GAP - sum(width for _, width in line)) / 2
            for (look, label), width in line:
                self.shapes.append(look.swatch(x + _SWATCH / 2, y))
                self.write(x + _SWATCH + 3, y, label, "start", SMALL_TYPE)
                x += width

    def svg(self, title: str) -> str:
        self._legend()
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}pt" height="{HEIGHT}pt" viewBox="0 0 {WIDTH} {HEIGHT}"'
            f' role="img" aria-label="{_escaped(title)}" stroke-linejoin="round" fill="{INK}" font-size="{TYPE:g}"'
            f" font-family=\"'DejaVu Sans', Verdana, sans-serif\">"
            + "".join([*self.shades, *self.grid, *self.shapes, *self._words, "</svg>"])
        )


def _escaped(text: str) -> str:
    return escape(UNPRINTABLE.sub(" ", text))


class Axis(NamedTuple):
    """`start` is the value at the left, or at the bottom."""

    start: float
    end: float
    ticks: Sequence[Tick] = ()
    heading: str = ""
    size: float = TYPE

    @classmethod
    def numbered(cls, start: float, end: float, heading: str, locale: Locale, most: int = 6) -> "Axis":
        """With round numbers, at most so many steps apart, and with the language's decimal mark."""
        end = end if end > start else start + 1
        decade = 10.0 ** math.floor(math.log10((end - start) / most))
        step = next(each * decade for each in (1, 2, 2.5, 5, 10, 20) if each * decade * most >= (end - start) * 0.9999)
        counts = range(math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9) + 1)
        digits = 3 + max(0, math.ceil(math.log10(max(abs(start), abs(end)) / step)))
        return cls(start, end, [(count * step, locale.number(count * step, digits)) for count in counts], heading)

    def share(self, value: float) -> float:
        return (value - self.start) / (self.end - self.start)

    @property
    def margin(self) -> float:
        """The room that it takes beside a plot."""
        longest = max((width_of(text, self.size) for _, text in self.ticks), default=0)
        return longest + (18 if self.heading else 7)


class Plot:
    """Two axes on a drawing. What is drawn on it is given in their units; NaN breaks a line."""

    def __init__(
        self, drawing: Drawing, across: Axis, up: Axis, left: float | None = None, right: float = _RIGHT
    ) -> None:
        self.drawing, self.across, self.up = drawing, across, up
        self.left, self.right = max(up.margin, 28) if left is None else left, right

    def at(self, x: float, y: float) -> Point:
        width, height = self.right - self.left, _BOTTOM - _TOP
        return self.left + self.across.share(x) * width, _BOTTOM - self.up.share(y) * height

    def frame(self, grid: Literal["across", "up", None] = "up", *, numbers_up: bool = True) -> None:
        """The axes, their ticks and headings, and a grid line at each tick of one."""
        drawing, left, right = self.drawing, self.left, self.right
        xs = [(self.at(value, 0)[0], text) for value, text in self.across.ticks]
        ys = [(self.at(0, value)[1], text) for value, text in self.up.ticks]
        if grid == "up":
            drawing.grid.append(_GRID.along("".join(f"M{left:.1f} {y:.1f}H{right:.1f}" for y, _ in ys)))
        elif grid:
            drawing.grid.append(_GRID.along("".join(f"M{x:.1f} {_TOP}V{_BOTTOM}" for x, _ in xs)))
        ticks = "".join(f"M{x:.1f} {_BOTTOM}v2" for x, _ in xs)
        drawing.grid.append(RULE.along(f"M{left:.1f} {_TOP}V{_BOTTOM}H{right:.1f}{ticks}"))
        for x, text in xs:
            reach = width_of(text, self.across.size) / 2
            drawing.write(min(x, WIDTH - reach), _BOTTOM + 7.5, text, size=self.across.size)
        drawing.write((left + right) / 2, _BOTTOM + 18, self.across.heading)
        if numbers_up:
            self._side(left, -1)

    def frame_on_the_right(self) -> None:
        """For a second plot over the first."""
        self.drawing.grid.append(RULE.along(f"M{self.right:.1f} {_TOP}V{_BOTTOM}"))
        self._side(self.right, 1)

    def _side(self, x: float, outward: int) -> None:
        ys = [(self.at(0, value)[1], text) for value, text in self.up.ticks]
        self.drawing.grid.append(RULE.along("".join(f"M{x:.1f} {y:.1f}h{2 * outward}" for y, _ in ys)))
        for y, text in ys:
            self.drawing.write(x + 4 * outward, y, text, "end" if outward < 0 else "start")
        if self.up.heading:
            self.drawing.write(x + (self.up.margin - 6) * outward, (_TOP + _BOTTOM) / 2, self.up.heading, upward=True)

    def _path(self, points: Iterable[Point]) -> str:
        runs = groupby((self.at(*point) for point in points), lambda point: math.isfinite(sum(point)))
        return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in run) for known, run in runs if known)

    def line(self, points: Sequence[Point], pen: Pen, label: str | None = None) -> None:
        shape = pen.along(self._path(points))
        if not all(self.holds(*point) for point in points):  # an inner picture cuts off what lies outside it
            box = f"{self.left:.1f}", _TOP, f"{self.right - self.left:.1f}", _BOTTOM - _TOP
            shape = '<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">{4}</svg>'.format(
                *box, shape
            )
        self.drawing.shapes.append(shape)
        self.drawing.key(pen, label)

    def holds(self, x: float, y: float) -> bool:
        return -1e-6 <= self.across.share(x) <= 1 + 1e-6 and -1e-6 <= self.up.share(y) <= 1 + 1e-6

    def marks(self, points: Iterable[Point], marker: Marker, label: str | None = None) -> None:
        if shown := [marker.swatch(*self.at(*point)) for point in points if self.holds(*point)]:
            self.drawing.shapes += shown
            self.drawing.key(marker, label)

    def shade(self, outline: Iterable[Point], shade: Shade, label: str | None = None) -> None:
        if path := self._path(point for point in outline if math.isfinite(sum(point))):
            self.drawing.shades.append(shade.within(path))
            self.drawing.key(shade, label)

    def bars(self, corners: Iterable[tuple[Point, Point]], shade: Shade, label: str | None = None) -> None:
        self.drawing.shapes += [shade.within(self._path(rectangle(*each))) for each in corners]
        self.drawing.key(shade, label)

    def name(self, points: Sequence[tuple[float, float, str]]) -> None:
        """Each name takes the first free corner of its point, the two ends first. One that finds none is left out."""
        ordered = sorted((*self.at(x, y), name) for x, y, name in points if self.holds(x, y))
        taken = [(x - 2, x + 2, y, 5.5) for x, y, _ in ordered]  # from, to, height, and how far to keep off
        for x, y, name in dict.fromkeys([*ordered[-1:], *ordered]):
            width = width_of(name)
            for side, rise in ((-1, 1), (1, -1), (1, 1), (-1, -1)):
                start, height = x + 4 * side - (width if side < 0 else 0), y - 6.5 * rise
                clear = all(
                    abs(height - other) > room or start > end + 1 or start + width < begin - 1
                    for begin, end, other, room in taken
                )
                if clear and start > self.left and start + width < self.right + 3 and height < _BOTTOM - 3.5:
                    taken.append((start, start + width, height, 8))
                    self.drawing.write(x + 4 * side, height, name, "end" if side < 0 else "start")
                    break


def rectangle(corner: Point, opposite: Point) -> list[Point]:
    return [corner, (corner[0], opposite[1]), opposite, (opposite[0], corner[1])]
