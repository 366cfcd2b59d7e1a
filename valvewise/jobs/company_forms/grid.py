"""A blank form's cells as boxes: what each says, and how much it holds."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from valvewise.reports.render.cell_text import lines_taken

_MOST_ROWS, _MOST_COLUMNS = 2000, 300
_USUAL_WIDTH, _USUAL_HEIGHT = 8.43, 15.0  # characters; points


class Box(NamedTuple):
    """A cell, or a merged range by its first cell."""

    row: int
    column: int
    last_row: int
    last_column: int
    text: str
    is_ruled: bool
    is_bold: bool

    @property
    def is_merged(self) -> bool:
        return (self.row, self.column) != (self.last_row, self.last_column)


class Grid:
    """`rows` has each row's boxes, from row 1. One that is merged down is in each of its rows."""

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        said = [at for at, cell in sheet._cells.items() if cell.value is not None and at[0] <= _MOST_ROWS]
        height = max((row for row, _ in said), default=0) + 1
        width = min(sheet.max_column + 1, _MOST_COLUMNS)
        merged = {
            (row, each.min_col): each
            for each in sheet.merged_cells.ranges
            for row in range(each.min_row, min(each.max_row, height) + 1)
        }
        self.rows = {row: list(self._boxes(row, width, merged)) for row in range(1, height + 1)}
        self._widths = {
            column: 0.0 if each.hidden else each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min or 0, min(each.max or 0, _MOST_COLUMNS) + 1)
        }

    def _boxes(self, row: int, width: int, merged: dict[tuple[int, int], Any]) -> Iterator[Box]:
        column = 1
        while column <= width:
            span = merged.get((row, column))
            cell = self.sheet.cell(span.min_row if span else row, column)
            text = "" if cell.value is None else str(cell.value).strip()
            is_ruled = bool(span or (cell.border.bottom and cell.border.bottom.style) or cell.fill.fill_type)
            last_row, last_column = (span.max_row, span.max_col) if span else (row, column)
            yield Box(cell.row, column, last_row, last_column, text, is_ruled, bool(cell.font.b))
            column = last_column + 1

    def at(self, row: int, column: int) -> Box | None:
        return next((box for box in self.rows.get(row, ()) if box.column <= column <= box.last_column), None)

    def covers(self, box: Box, other: Box) -> bool:
        """Whether a box's text runs on well into another, further along its row."""
        widths = list(map(self.width, range(box.column, other.column)))
        return sum(widths) > 1 and lines_taken(box.text, widths, 0.7 * float(self.cell(box).font.sz or 11)) > 1

    def cell(self, box: Box) -> Any:
        return self.sheet.cell(box.row, box.column)

    def width(self, column: int) -> float:
        return float(self._widths.get(column, self.sheet.sheet_format.defaultColWidth or _USUAL_WIDTH))

    def height(self, row: int) -> float:
        return float(self.sheet.row_dimensions[row].height or self.sheet.sheet_format.defaultRowHeight or _USUAL_HEIGHT)
