"""Blocks in the terminal. Nothing here is read as markup, so a user's text stays text."""

from collections.abc import Iterable, Iterator

import rich.box
from rich.cells import cell_len
from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.panel import Panel
from rich.segment import Segment, Segments
from rich.table import Table as Grid
from rich.text import Text

from valvewise.domain.messages import Locale
from valvewise.reports.render.blocks import (
    INSIDE_A_FIGURE,
    UNPRINTABLE,
    Banner,
    Block,
    Cell,
    Chapter,
    Facts,
    Paragraph,
    Section,
    Statements,
    Table,
    sentence,
    written_out,
)

_STYLES = {"plain": "", "good": "green", "doubt": "yellow", "bad": "red", "quiet": "dim"}
_WIDEST = 120
# rich breaks a line at any space, so those inside a figure are held by private characters while it does.
_HELD_SPACE, _HELD_NO_BREAK = "\ue9f0", "\ue9f1"
_SPACES = str.maketrans(_HELD_SPACE + _HELD_NO_BREAK, " \u00a0")


class Screen:
    """With `cite`, each statement is followed by its rule and its source."""

    def __init__(self, locale: Locale, console: Console | None = None, *, cite: bool = False) -> None:
        self.locale, self.cite = locale, cite
        self.console = console or Console(highlight=False, markup=False, emoji=False)
        self.width = min(self.console.width, _WIDEST)

    def show(self, chapter: Chapter) -> None:
        chapter = written_out(chapter, chapter.locale) if chapter.locale else chapter
        parts: list[RenderableType] = []
        if chapter.title is not None:
            subtitle = [self._text(chapter.subtitle)] if chapter.subtitle else []
            parts.append(Text("  ").join([self._text(chapter.title, "bold"), *subtitle]))
        parts += [part for section in chapter.sections for part in self._section(section)]
        self.console.print(Segments(self._tidied(Group(*parts, Text()))), crop=False)

    def _tidied(self, whole: RenderableType) -> Iterator[Segment]:
        """The lines without the padding at their ends, and with their spaces restored."""
        for line in self.console.render_lines(whole, self.console.options.update(width=self.width), pad=False):
            while line and not line[-1].text.strip():
                line.pop()
            for place, piece in enumerate(line, 1):
                text = piece.text.translate(_SPACES)
                yield Segment(text.rstrip() if place == len(line) else text, piece.style)
            yield Segment.line()

    def _text(self, item: object, style: str = "") -> Text:
        text = UNPRINTABLE.sub(" ", self.locale.text(item)).replace("\u00a0", _HELD_NO_BREAK)
        return Text(INSIDE_A_FIGURE.sub(_HELD_SPACE, text), style, overflow="fold")

    def _section(self, section: Section) -> Iterable[RenderableType]:
        if section.title is not None:
            yield Text()
            yield self._text(section.title, "bold cyan")
        for block in section.blocks:
            if title := getattr(block, "title", None):
                yield Padding(self._text(title, "bold"), (0, 0, 0, 1), expand=False)
            yield self._block(block)

    def _block(self, block: Block) -> RenderableType:
        match block:
            case Banner():
                lines = [self._text(sentence(block.headline, self.locale), "bold"), *map(self._text, block.lines)]
                colour = _STYLES[block.tone]
                return Panel(
                    Group(*lines),
                    title=self._text(block.label, f"bold {colour}"),
                    title_align="left",
                    border_style=colour,
                )
            case Paragraph():
                return Padding(self._text(block.text, _STYLES[block.tone]), (0, 0, 0, 1), expand=False)
            case Statements():
                return self._statements(block)
            case Table():
                return self._table(block)
            case Facts():
                grid = Grid.grid(padding=(0, 1), pad_edge=True)
                for label, value in block.pairs:
                    grid.add_row(self._text(label, "dim"), self._text(value))
                return grid
        return Group()

    def _statements(self, block: Statements) -> RenderableType:
        """Wrapped here, which takes a fraction of the time that a table of bullets would."""
        segments, bullet = [], " - " if self.console.options.ascii_only else " • "
        for item in block.items:
            line = self._text(item.text)
            if item.mark:
                mark = self._text(sentence(item.mark, self.locale)).plain
                line = Text.assemble((mark + ": ", f"bold {_STYLES[item.tone]}"), line)
            if self.cite and (cited := [self.locale.text(part) for part in (item.rule, item.source) if part]):
                line.append("\n").append_text(self._text(f"[{'; '.join(cited)}]", "dim"))
            for place, part in enumerate(line.wrap(self.console, max(self.width - len(bullet), 1))):
                segments += [Segment("   " if place else bullet), *part.render(self.console), Segment.line()]
        return Segments(segments)

    def _cell(self, cell: Cell) -> Text:
        text = self._text(cell.text, _STYLES[cell.tone])
        return Text("\n").join([text, self._text(cell.note, "dim")]) if cell.note else text

    def _table(self, block: Table) -> RenderableType:
        """A heading cannot span columns here, so each group of rows is a table of its own with the same widths."""
        titles = [self._text(column.title) for column in block.columns]
        groups: list[tuple[object, list[list[Text]]]] = [(None, [])]
        for each in block.rows:
            if each.heading:
                groups.append((each.heading, []))
            else:
                groups[-1][1].append([self._cell(cell) for cell in each.cells])
        widths = self._widths([titles, *(cells for _, rows in groups for cells in rows)])
        parts: list[RenderableType] = []
        for heading, rows in groups:
            grid = Grid(box=rich.box.SIMPLE_HEAD, show_edge=False, show_header=not heading, padding=(0, 0, 0, 1))
            for column, title, width in zip(block.columns, titles, widths, strict=True):
                grid.add_column(title, justify="right" if column.numeric else "left", overflow="fold", width=width)
            for cells in rows:
                grid.add_row(*cells)
            parts += [Padding(self._text(heading, "bold"), (1, 0, 0, 1)), grid] if heading else [grid]
        return Group(*parts)

    def _widths(self, rows: list[list[Text]]) -> list[int]:
        """Room is taken from the column with the most to spare, so that words break only as a last resort."""
        count = len(rows[0])
        columns = [[cells[place].plain for cells in rows if place < len(cells)] for place in range(count)]
        widths = [max(cell_len(line) for text in column for line in text.split("\n")) or 1 for column in columns]
        words = [
            min(24, max((cell_len(word) for text in column for word in text.split()), default=1)) for column in columns
        ]
        for _ in range(sum(widths) - (self.width - 2 * count - 1)):
            place = max(range(count), key=lambda each: (widths[each] > words[each], widths[each]))
            widths[place] = max(1, widths[place] - 1)
        return widths
