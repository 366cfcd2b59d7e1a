"""A PDF with a text layer as sheets, one for each page."""

import json
import re
import subprocess
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.intake.files import pdf_marks
from valvewise.intake.files.caps import MAX_PDF_MEMORY, MAX_PDF_PAGES, MAX_PDF_RUNS, MAX_PDF_SECONDS, MAX_TEXT, MEGABYTE
from valvewise.intake.files.pdf_cells import Piece, rows_of
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.files.sources import File, one_line, tidy

_FEW_CHARACTERS = 40  # as in a scanner's stamp
_SAME_PLACE = 2.0  # points
_LEADER = re.compile(r"\s*(?:\.\s?){4,}\s*|\s*_{3,}\s*")
_PAGE_NUMBER = re.compile(r"(?i)(page|p[aá]g(ina|\.)?) ?\d+( ?(of|de|/) ?\d+)?|\d+ ?(of|de|/) ?\d+")
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})

Rows = list[list[Piece]]


@dataclass(eq=False)
class _Page(Sheet):
    number: int = 1

    def place(self, row: int, column: int | None = None) -> Message:
        return msg("page {page}, line {line}", page=self.number, line=row + 1)


def read_pdf(file: File) -> list[Sheet]:
    pages = _marks(file)
    if any(len(page["runs"]) > MAX_PDF_RUNS for page in pages):
        raise _too_large(file)
    laid = {number: _rows(page) for number, page in enumerate(pages, 1) if _has_text(page)}
    if not laid:
        raise file.error(
            msg(
                "This PDF has no text that can be read: it is a scan or a picture. "
                "Ask for the original workbook or for a PDF printed from it, or type its figures into a template."
            )
        )
    if scans := tuple(
        number for number, page in enumerate(pages, 1) if number not in laid and (page["pictures"] or page["runs"])
    ):
        message = msg("These pages are pictures, and were not read: {pages}. Check what they say.", pages=scans)
        file.warnings.append(Problem("", message, file.name))
    sheets: list[Sheet] = []
    columns: list[tuple[float, int]] = []
    for number, rows in laid.items():
        is_same = bool(sheets) and _fits(rows, columns)
        columns = columns if is_same else _columns(rows)
        sheet = _Page(
            None, [], is_page=True, follows=sheets[-1] if sheets else None, same_columns=is_same, number=number
        )
        _fill(sheet, rows, columns)
        sheets.append(sheet)
    return sheets


def _too_large(file: File) -> InputError:
    message = msg(
        "The PDF is past the limit of {pages} pages, {seconds} s or {memory} MB of memory, or a page is too crowded. "
        "Print only the pages with the valves' data."
    )
    return file.error(message.filled(pages=MAX_PDF_PAGES, seconds=MAX_PDF_SECONDS, memory=MAX_PDF_MEMORY // MEGABYTE))


def _marks(file: File) -> list[dict[str, Any]]:
    """Read in another process, which can be held to the limits: a small PDF may unpack without end."""
    command = [sys.executable, "-P", str(Path(pdf_marks.__file__)), str(MAX_PDF_PAGES), str(MAX_PDF_MEMORY)]
    try:
        done = subprocess.run(command, input=file.content, capture_output=True, timeout=MAX_PDF_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise _too_large(file) from None
    if done.returncode == pdf_marks.TOO_LARGE:
        raise _too_large(file)
    if done.returncode == pdf_marks.LOCKED:
        raise file.error(msg("This PDF has a password. Save a copy without one."))
    pages: list[dict[str, Any]] = [] if done.returncode else json.loads(done.stdout)
    if not pages:
        raise file.error(msg("This PDF is damaged and cannot be read. Open it and print it to a new PDF."))
    return pages


def _has_text(page: dict[str, Any]) -> bool:
    text = "".join(run[0] for run in page["runs"])
    # A font that does not say which letter each shape is gives only their numbers.
    return len(text) > (_FEW_CHARACTERS if page["pictures"] else 0) and text.count("(cid:") * 20 < len(text)


def _rows(page: dict[str, Any]) -> Rows:
    runs = []
    for text, left, right, top, bottom, kind in page["runs"]:
        whole = one_line(tidy(text[:MAX_TEXT].translate(_LIGATURES)))
        step, start = (right - left) / max(len(whole), 1), 0
        # Dots or a line may lead from a label to its value.
        for found in (*_LEADER.finditer(whole), None):
            end = found.start() if found else len(whole)
            if whole[start:end]:
                runs.append(Piece(whole[start:end], left + step * start, left + step * end + 0.01, top, bottom, kind))
            start = found.end() if found else 0
    rows = rows_of(runs, page["uprights"], page["levels"])
    return [row for row in rows if not _is_a_foot(row, page["height"])]


def _is_a_foot(row: list[Piece], height: float) -> bool:
    is_in_margin = not 0.08 < row[0].middle / height < 0.9 and not any(piece.ruled for piece in row)
    return (
        is_in_margin
        and len(row) < 4
        and any(_PAGE_NUMBER.fullmatch(piece.text) for piece in row)
        and (row[0].middle > height / 2 or len(row) == 1)
    )


def _inside(piece: Piece) -> tuple[float, float]:
    margin = min(_SAME_PLACE, (piece.right - piece.left) / 4)
    return piece.left + margin, piece.right - margin


def _columns(rows: Rows) -> list[tuple[float, int]]:
    """Places down the page that most cells lie across, each with the number of those cells."""
    waiting = [_inside(piece) for row in rows for piece in row]
    columns = []
    while waiting:
        ends = sorted([*((left, -1) for left, _ in waiting), *((right, 1) for _, right in waiting)])
        depths = list(accumulate(-step for _, step in ends))
        at = depths.index(max(depths))
        place = (ends[at][0] + ends[at + 1][0]) / 2
        columns.append((place, depths[at]))
        waiting = [(left, right) for left, right in waiting if not left <= place <= right]
    return sorted(columns)


def _covered(piece: Piece, columns: Sequence[tuple[float, int]]) -> range:
    """The columns that a cell lies across, but for those of some other part of the page."""
    left, right = _inside(piece)
    inside = range(bisect_left(columns, (left, 0)), bisect_right(columns, (right, sys.maxsize)))
    most = max((columns[at][1] for at in inside), default=0)
    own = [at for at in inside if columns[at][1] * 2 > most]
    return range(own[0], own[-1] + 1) if own else range(inside.start, inside.start)


def _fits(rows: Rows, columns: Sequence[tuple[float, int]]) -> bool:
    """Whether a page goes on with the table of the page before."""
    wide = [row for row in rows if len(row) > 3]
    most = max((count for _, count in columns), default=0)
    main = [column for column in columns if column[1] * 4 > most]
    fitting = sum(sum(len(_covered(piece, main)) == 1 for piece in row) >= 0.8 * len(row) for row in wide)
    return fitting * 4 >= len(wide) * 3 > 0


def _fill(sheet: Sheet, rows: Rows, columns: Sequence[tuple[float, int]]) -> None:
    """Each cell goes to its columns, as a table needs, and keeps its place on the page, as a form does."""
    edges: list[float] = []
    for edge in sorted(edge for row in rows for piece in row for edge in (piece.left, piece.right)):
        if not edges or edge > edges[-1] + _SAME_PLACE:
            edges.append(edge)
    for number, row in enumerate(rows):
        texts: list[str] = []
        for piece in row:
            covered = _covered(piece, columns)
            if covered:
                start = max(covered.start, min(len(texts), covered.stop - 1))
            else:
                start = min(range(len(columns)), key=lambda at: abs(columns[at][0] - piece.left))
            is_again = number > 0 and piece.ruled and piece in rows[number - 1]
            if start < len(texts):  # two in one column must not push the others into the next
                texts[-1] += f" {piece.text}"
            else:
                texts += [""] * (start - len(texts)) + [piece.text] * max(covered.stop - start, 1)
                sheet.copies.update((number, at) for at in range(start + (not is_again), len(texts)))
            left, right = (bisect_right(edges, edge) - 1 for edge in (piece.left, piece.right))
            sheet.spans.setdefault(number, []).append((piece.text, left, max(right, left + 1), is_again))
        sheet.rows.append(texts)
