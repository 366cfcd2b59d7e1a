"""A workbook's raw cells. Also a program, from the workbook's bytes to JSON, so it imports nothing of ours."""

import io
import json
import sys
from typing import Any

TOO_LARGE = 3

# The name, whether it is visible, the rows, and the corners of the merged ranges.
RawSheet = tuple[str, bool, list[list[Any]], list[Any]]


def read(content: bytes, max_cells: int | None = None) -> list[RawSheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets: list[RawSheet] = []
    cells = 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            if max_cells and cells > max_cells:
                raise SystemExit(TOO_LARGE)
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            sheets.append((about.name, about.visible == SheetVisibleEnum.Visible, rows, sheet.merged_cell_ranges or []))
    return sheets


if __name__ == "__main__":
    sys.stdout.write(json.dumps(read(sys.stdin.buffer.read(), int(sys.argv[1])), default=str))
