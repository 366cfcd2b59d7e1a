"""Make the README's pictures: two pages of a report, and the terminal's first screen."""

import io
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from rich.console import Console
from rich.text import Text

import valvewise
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.domain.explanations import Explanation
from valvewise.domain.messages import ENGLISH
from valvewise.engine.advisor import Advisor
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.typesetting import as_pictures, font_folder
from valvewise.reports.selection.report import selection_report
from valvewise.reports.terminal import print_result

IMAGES = Path(__file__).parent.parent / "docs" / "images"
EXAMPLE = Path(valvewise.__file__).parent / "examples" / "pv-001.yaml"
CALCULATION_PAGE = 4
COLUMNS, LINES, CELL, MARGIN = 80, 37, (12, 24), 20
COLOURS = {1: "#f08080", 2: "#7fd18b", 3: "#e6c36c", 6: "#6cc7e6"}  # by ANSI number


def report(found: Explanation) -> Image.Image:
    firmness = {found.tag: found.firmness} if found.firmness else {}
    options = ReportOptions(project="Example", revision="A", date="2027-01-15", firmness=firmness)
    pages = as_pictures(selection_report([found.result], options), options, 96)
    shown = [Image.open(io.BytesIO(pages[number - 1])) for number in (1, CALCULATION_PAGE)]
    width, height = shown[0].size
    picture = Image.new("RGB", (2 * width + 3 * MARGIN, height + 2 * MARGIN), "#d5dae0")
    for place, page in enumerate(shown):
        picture.paste(page, (MARGIN + place * (width + MARGIN), MARGIN))
    return picture


def terminal(found: Explanation) -> Image.Image:
    screen = io.StringIO()
    console = Console(
        file=screen, width=COLUMNS, force_terminal=True, color_system="standard", no_color=False, legacy_windows=False
    )
    print_result(found.result, ENGLISH, console=console)
    lines = [f"$ valvewise select {EXAMPLE.name}", *screen.getvalue().splitlines()][:LINES]
    fonts = {
        bold: ImageFont.truetype(Path(font_folder(), "DejaVuSansMono-Bold.ttf" if bold else "DejaVuSansMono.ttf"), 20)
        for bold in (False, True)
    }
    picture = Image.new("RGB", (COLUMNS * CELL[0] + 2 * MARGIN, len(lines) * CELL[1] + 2 * MARGIN), "#1b1f24")
    pen = ImageDraw.Draw(picture)
    for row, line in enumerate(map(Text.from_ansi, lines)):
        for column, letter in enumerate(line.plain):
            style = line.get_style_at_offset(console, column)
            colour = COLOURS.get(style.color.number if style.color else None, "#e3e6ea")
            pen.text((MARGIN + column * CELL[0], MARGIN + row * CELL[1]), letter, colour, fonts[bool(style.bold)])
    return picture


def main() -> None:
    found = Advisor(builtin_catalogs()).explain(valvewise.load_services(EXAMPLE)[0])
    IMAGES.mkdir(parents=True, exist_ok=True)
    for name, picture, colours in (("report", report(found), 128), ("terminal", terminal(found), 32)):
        picture.quantize(colours, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
