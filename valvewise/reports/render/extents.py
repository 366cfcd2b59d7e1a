"""Roughly how much a block holds, known before it is set: measuring would take typst as long as setting."""

from collections.abc import Iterable, Sequence

from valvewise.reports.render.blocks import (
    Banner,
    Block,
    Chapter,
    Charts,
    Equations,
    Facts,
    Form,
    Paragraph,
    Row,
    Statements,
    Table,
    Text,
)

# A page holds some 60 lines of 110 letters.
_LINES, _LETTERS = 50, 95
_MOST_IN_A_CELL = 400


def weight(chapter: Chapter) -> int:
    """In table cells, or what costs typst as much: about 15 kB each."""

    def of(block: Block) -> int:
        match block:
            case Table():
                return len(block.rows) * len(block.columns)
            case Facts():
                return 2 * len(block.pairs)
            case Statements():
                return 4 * len(block.items)
            case Equations():
                return 10 * len(block.lines)
            case Charts():
                return 15 * len(block.charts)
            case Form():  # it is tried in several sizes of type
                return 8 * sum(len(panel.entries) for panel in (*block.left, *block.right))
        return 4

    return sum(map(of, chapter.blocks))


def fit_a_page(blocks: Iterable[Block]) -> bool:
    """Whether blocks that are written out may be kept together. What is kept so, and is too long, runs off its page."""
    return sum(map(_height, blocks)) <= _LINES


def is_long(row: Row) -> bool:
    """Whether a row that is written out had better run on to the next page than move there."""
    return any(len(f"{cell.text}{cell.note or ''}") > _MOST_IN_A_CELL for cell in row.cells)


def _lines(share: float, *texts: Text) -> int:
    return sum(1 + int(len(str(text)) / (share * _LETTERS)) for text in texts if text is not None)


def _height(block: Block) -> int:
    match block:
        case Paragraph():
            return _lines(1, block.text)
        case Banner():
            return 2 + _lines(0.7, block.headline) + _lines(1, *block.lines)
        case Statements():
            return 1 + sum(_lines(1, f"{item.mark or ''} {item.text} {item.rule}") for item in block.items)
        case Facts():
            heights = [_lines(0.5 / block.across, max(map(str, pair), key=len)) for pair in block.pairs]
            half = (len(heights) + 1) // 2
            return sum(heights) if block.across == 1 else max(sum(heights[:half]), sum(heights[half:]))
        case Table():
            shares = [column.width / sum(each.width for each in block.columns) for column in block.columns]
            rows: list[Sequence[tuple[Text, ...]]] = [
                [(column.title,) for column in block.columns],
                *([(cell.text, cell.note) for cell in row.cells] for row in block.rows),
            ]
            return sum(
                max((_lines(share, *texts) for share, texts in zip(shares, row, strict=False)), default=1)
                for row in rows
            )
    return _LINES + 1
