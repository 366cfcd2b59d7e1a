"""A workbook's raw cells. Also a program, from the workbook's bytes to JSON, so it imports nothing of ours."""

import io
import json
import re
import sys
from contextlib import suppress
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


def _xls_looks(content: bytes) -> dict[str, Any]:
    """What the first library leaves out of an XLS file: by sheet, its hidden rows and columns, and its odd cells."""
    import xlrd  # type: ignore[import-untyped]

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = {key: text for key, each in book.format_map.items() if re.search(r'["\\]', text := each.format_str or "")}
    styles = [(bool(book.font_list[xf.font_index].struck_out), formats.get(xf.format_key, "")) for xf in book.xf_list]
    looks = {}
    for sheet in book.sheets():
        cells = []
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                runs = sheet.rich_text_runlist_map.get((row, column), ())
                is_struck, number_format = styles[cell.xf_index]
                is_struck = is_struck or any(book.font_list[font].struck_out for _, font in runs)
                error = xlrd.error_text_from_code.get(cell.value, "#N/A") if cell.ctype == xlrd.XL_CELL_ERROR else ""
                if cell.value != "" and (is_struck or number_format or error):
                    cells.append((row, column, is_struck, number_format, error))
        hidden = ([at for at, each in some.items() if each.hidden] for some in (sheet.rowinfo_map, sheet.colinfo_map))
        looks[sheet.name] = *hidden, cells
    return looks


def _main(max_cells: int) -> None:
    content, looks = sys.stdin.buffer.read(), {}
    sheets = read(content, max_cells)
    with suppress(Exception):  # XLSB, or a flaw that the cells were read in spite of
        looks = _xls_looks(content)
    sys.stdout.write(json.dumps([sheets, looks], default=str))


if __name__ == "__main__":
    _main(int(sys.argv[1]))
