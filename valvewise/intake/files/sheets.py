"""A sheet of a workbook, or a delimited text file, as rows of text."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.caps import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TEXT
from valvewise.intake.files.sources import File, one_line
from valvewise.intake.files.syntax import at_line, too_long

_SEPARATORS = ("\t", ";", "|", ",")
_SAMPLE_ROWS = 80


class Exact(str):
    """A cell that a workbook holds as a number: its point is a decimal point, whoever typed it."""

    __slots__ = ()


def exact(value: object) -> Exact | None:
    """The cell for a number; None for any other value."""
    return Exact(f"{value:.15g}") if isinstance(value, int | float) and not isinstance(value, bool) else None


@dataclass(eq=False)
class Sheet:
    """Rows may differ in length. Merged cells all hold the value; `copies` are those but the first.

    `asides` are the cells that only feed drop-down lists. A PDF's page is a sheet too,
    and `follows` the page before it; `spans` has, by row, each text, where it starts and ends across the page,
    and whether it is merged with the one above.
    """

    name: str | None
    rows: list[list[str]]
    copies: set[tuple[int, int]] = field(default_factory=set)
    separator: str | None = None
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    asides: set[tuple[int, int]] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    is_page: bool = False
    spans: dict[int, list[tuple[str, int, int, bool]]] = field(default_factory=dict)
    follows: "Sheet | None" = None
    same_columns: bool = False  # as the page that it follows

    def own(self, row: int) -> list[tuple[int, str]]:
        """A row's filled cells by column, without the copies."""
        copies = self.copies
        return [(at, text) for at, text in enumerate(self.rows[row]) if text and not (copies and (row, at) in copies)]

    def place(self, row: int, column: int | None = None) -> Message:
        place = msg("row {row}", row=row + 1)
        if column is not None:
            place = msg("row {row}, column {column}", row=row + 1, column=column_letters(column))
        return msg("sheet {sheet}, {place}", sheet=self.name, place=place) if self.name else place


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def too_many_cells(file: File) -> InputError:
    message = msg(
        "The sheet is past the limit of {rows} rows, {columns} columns or {cells} cells. "
        "Delete stray cells far from the table, or split the file.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
        cells=MAX_CELLS,
    )
    return file.error(message)


def read_delimited(file: File, is_heading: Callable[[str], object]) -> Sheet:
    """The separator is the one that brings out the most headings."""
    text = file.text
    if text.count("\n") > 6 * MAX_ROWS:  # a spreadsheet may save all its million empty rows
        raise too_many_cells(file)
    if stated := re.match(r'(?i)"?sep=(.)"?[,;\t]*\n', text):
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _merit(text[:200_000], each, is_heading))
    rows: list[list[str]] = []
    cells = 0
    for row in _rows(file, text, separator):
        filled = any(row)
        cells += len(row) if filled else 0
        if filled and (len(rows) >= MAX_ROWS or any(row[MAX_COLUMNS:]) or cells > MAX_CELLS):
            raise too_many_cells(file)
        if len(rows) < MAX_ROWS:
            rows.append([_unguarded(one_line(cell)) for cell in row[:MAX_COLUMNS]] if filled else [])
    return Sheet(None, rows, separator=separator)


def csv_bytes(text: str) -> bytes:
    """Without a byte-order mark Excel takes UTF-8 for the system's code page."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def guarded(text: str) -> str:
    """Text for a CSV cell that a spreadsheet will not run as a formula. Reading undoes this."""
    return "'" + text if re.match(r"'*[=+@-]", text) else text


def _unguarded(text: str) -> str:
    if text[:1] == "'" and re.match(r"'+[=+@\d-]", text):
        return text[1:]
    return text[2:-1] if text[:2] == '="' and text[-1] == '"' else text


def _merit(sample: str, separator: str, is_heading: Callable[[str], object]) -> tuple[int, int]:
    lines = islice(filter(lambda line: line.strip(" ,;\t|"), sample.split("\n")), _SAMPLE_ROWS)
    rows = [line.split(separator)[:MAX_COLUMNS] for line in lines if separator in line]
    named = {cell.strip(' "') for row in rows for cell in row if re.match(r'[ "]*[^\W\d]', cell)}
    return sum(bool(is_heading(cell)) for cell in islice(sorted(named), 2000)), len(rows)


def _rows(file: File, text: str, separator: str) -> Iterator[list[str]]:
    if crowded := re.search(rf"(?m)^[^\n]{{{100 * MAX_TEXT}}}", text):
        raise file.error(too_long(), at_line(text.count("\n", 0, crowded.start()) + 1))
    # The reader closes an open quote at the end of the text without a word, so a last row tells whether one was.
    reader = csv.reader(io.StringIO(text + "\n\x00"), delimiter=separator, skipinitialspace=separator not in "\t ")
    line = 1
    try:
        for row in reader:
            if row == ["\x00"]:
                return
            if row and (row[-1].endswith("\x00") or _swallowed_rows(row, separator)):
                break
            if row and max(map(len, row)) > MAX_TEXT:
                raise file.error(too_long(), at_line(line))
            yield row
            line = reader.line_num + 1
    except csv.Error:
        raise file.error(too_long(), at_line(line)) from None
    raise file.error(msg("A quote opens here and is not closed in its cell. Close it or remove it."), at_line(line))


def _swallowed_rows(row: list[str], separator: str) -> bool:
    """Whether a cell runs over a line end with the figures of other cells inside it."""
    pattern = rf"(?:{re.escape(separator)}\d[\d.]*){{3}}|{re.escape(separator)}{{3}}"
    return any("\n" in cell and re.search(pattern, cell) for cell in row)
