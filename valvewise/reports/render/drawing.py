"""The sheet that every chart is drawn on, and its SVG made fit to stand inside a page."""

import hashlib
import io
import re
import threading
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from valvewise.domain.messages import Locale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Each differs from the others in lightness, so that a grey print keeps them apart.
INK, ACCENT, MID, PALE, ALERT = "#1a1a1a", "#1f4e79", "#8fb0d0", "#e3ebf3", "#a32020"
_SIZE = (3.4, 2.45)
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "valvewise",
    "text.parse_math": False,
    "text.usetex": False,
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "axes.linewidth": 0.6,
    "axes.edgecolor": "#555555",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.labelpad": 3,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 6.5,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.1,
    "xtick.major.size": 2,
    "ytick.major.size": 2,
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
}
_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
# matplotlib's settings and its font cache are shared by all threads.
_ONE_AT_A_TIME = threading.Lock()


def drawn(draw: Callable[["Figure"], None], title: str, identity: str) -> str:
    """The SVG of what `draw` puts on a blank figure. `identity` keeps its ids apart from other charts'."""
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        import matplotlib
        from matplotlib.backends.backend_svg import FigureCanvasSVG
        from matplotlib.figure import Figure

        # Text stays text, so a glyph that this font lacks is the viewer's to find.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        with matplotlib.rc_context(_STYLE):
            figure, stream = Figure(_SIZE, frameon=False), io.StringIO()
            draw(figure)
            FigureCanvasSVG(figure).print_svg(stream, metadata={"Date": None})  # type: ignore[no-untyped-call]
    return _for_a_page(stream.getvalue(), title, identity)


def axes_on(figure: "Figure", left: float = 0.14, right: float = 0.97) -> "Axes":
    """Fixed margins leave room for a legend above, and cost a third of the time of fitted ones."""
    return figure.add_axes((left, 0.15, right - left, 0.72))


def legend_above(figure: "Figure", columns: int = 3) -> None:
    figure.legend(loc="upper center", ncols=columns, borderaxespad=0, labelspacing=0.2)


def numbered(axis: Any, locale: Locale, most: int = 6) -> None:
    """Ticks with the language's decimal mark."""
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(lambda value, _: locale.number(value, 5))


def numbered_upward(axes: "Axes", locale: Locale) -> None:
    """The left axis, with as much margin as its longest number needs. Call it once the limits are set."""
    numbered(axes.yaxis, locale)
    longest = max(len(locale.number(tick, 5)) for tick in axes.get_yticks() if tick <= axes.get_ylim()[1])
    place, left = axes.get_position(), 0.08 + 0.019 * max(longest, 3)
    axes.set_position((left, place.y0, place.x1 - left, place.height))


def _for_a_page(svg: str, title: str, identity: str) -> str:
    """No style sheet, which would reach the whole page, no style attributes, and only ids of its own."""
    root = ElementTree.fromstring(re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", svg[svg.index("<svg") :]))
    prefix = "c" + hashlib.sha256((identity + svg).encode()).hexdigest()[:10]
    used = {
        name: f"{prefix}-{place}"
        for place, name in enumerate(dict.fromkeys(re.findall(r'(?:url\(|href=")#([\w-]+)', svg)))
    }
    for element in list(root.iter()):
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        element[:] = [child for child in element if not child.tag.endswith(("style", "metadata"))]
        element.tail, element.text = None, element.text if element.tag in ("text", "tspan") else None
        attributes = element.attrib
        if (name := attributes.pop("id", None)) in used:
            attributes["id"] = used[str(name)]
        if target := attributes.pop(f"{{{_XLINK}}}href", None):
            attributes["href"] = "#" + used[target[1:]]
        attributes.update(_presentation(attributes.pop("style", "")))
        for key, value in attributes.items():
            if value.startswith("url(#"):
                attributes[key] = f"url(#{used[value[5:-1]]})"
            elif key in ("d", "x", "y", "transform"):
                attributes[key] = re.sub(r"(\.\d\d)\d+", r"\1", " ".join(value.split()))
    root.attrib.update(
        {
            "xmlns": _SVG,
            "role": "img",
            "aria-label": title,
            "stroke-linejoin": "round",
            "font-family": "'DejaVu Sans', Verdana, sans-serif",
        }
    )
    return ElementTree.tostring(root, encoding="unicode")


def _presentation(style: str) -> dict[str, str]:
    found = {
        key.strip(): value.strip() for key, _, value in (part.partition(":") for part in style.split(";")) if value
    }
    if short := re.match(r"(?:(\d00) )?([\d.]+px)", found.pop("font", "")):
        found |= {"font-weight": short[1] or "400", "font-size": short[2]}
    found.pop("font-family", None)
    return found
