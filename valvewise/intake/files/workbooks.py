"""XLSX, XLS and ODS workbooks as sheets of text."""

import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import fromstring

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.intake.files import workbook_cells
from valvewise.intake.files.caps import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TEXT, MAX_UNPACKED_BYTES, MEGABYTE
from valvewise.intake.files.sheets import Exact, Sheet, exact, too_many_cells
from valvewise.intake.files.sources import ZIP_MAGIC, File, one_line, tidy
from valvewise.intake.files.syntax import too_long
from valvewise.intake.files.workbook_views import (
    View,
    column_number,
    ods_views,
    unit_shown,
    without_struck_words,
    xlsx_styles,
    xlsx_view,
)

_CHILD_SECONDS = 60
_REFERENCE = rb"""\sr=["']([A-Za-z]{1,7})(\d{1,10})["']"""
_FILLED = re.compile(rb"<(?:\w+:)?c(?=\s)[^<>]*?" + _REFERENCE + rb"[^<>]*(?<!/)>(?!</)")
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_REPEATED = re.compile(rb"""-repeated=["'](\d{1,12})""")


def read_workbook(file: File, wanted: str | None) -> list[Sheet]:
    """The visible sheets, or the one that is wanted, by its name or number."""
    views: dict[str | int, View] = {}
    try:
        if file.content.startswith(ZIP_MAGIC) and _inspect(file, views):
            found = workbook_cells.read(_as_seen(file.content))
        else:
            found = _read_apart(file, views)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library is not an Exception
        raise _damaged(file) from None
    names = tuple(name for name, *_ in found)
    if wanted:
        chosen = [sheet for sheet in found if sheet[0].strip().casefold() == wanted.strip().casefold()]
        found = chosen or [sheet for number, sheet in enumerate(found, 1) if str(number) == wanted]
        if not found:
            raise file.error(msg('No sheet is called "{name}". The sheets are: {names}.', name=wanted, names=names))
    return [
        _sheet(file, name, rows, merged, views.get(name) or views.get(names.index(name)) or View())
        for name, visible, rows, merged in found
        if visible or wanted
    ]


def _damaged(file: File) -> InputError:
    return file.error(
        msg("This workbook is damaged, has a password, or is not a workbook. Open it and save it again as XLSX.")
    )


def _inspect(file: File, views: dict[str | int, View]) -> bool:
    """Refuse a workbook whose sheets would fill the memory. False if its form does not show that beforehand."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        names = archive.namelist()
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            message = msg("The workbook unpacks to more than the limit of {limit} MB. Split it.")
            raise file.error(message.filled(limit=MAX_UNPACKED_BYTES // MEGABYTE))
        if "content.xml" in names:
            extents = _ods_extents(xml := archive.read("content.xml"))
            views.update(enumerate(ods_views(xml) if b"visibility=" in xml else ()))
        elif "xl/workbook.xml" in names:
            extents = []
            styles = xlsx_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in names else {}
            for name, path in _sheet_parts(archive).items():
                xml = archive.read(path)
                extents.append(_xlsx_extent(xml))
                views[name] = xlsx_view(xml, styles)
        else:
            return False
    too_long_or_wide = any(rows > MAX_ROWS or columns > MAX_COLUMNS for rows, columns in extents)
    if too_long_or_wide or sum(rows * columns for rows, columns in extents) > MAX_CELLS:
        raise too_many_cells(file)
    return True


def _as_seen(content: bytes) -> bytes:
    """The workbook with its parts mended, where the library would read something else than a user does."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names, mended = dict.fromkeys(archive.namelist()), {}
        for name in names:
            if name == "content.xml":  # LibreOffice gives a formula's error an empty value, which hides its text
                new = (xml := archive.read(name)).replace(b' office:string-value="" calcext:value-type="error"', b"")
            elif name.startswith(("xl/sharedStrings", "xl/worksheets/")):
                new = without_struck_words(xml := archive.read(name))
            else:
                continue
            if len(new) != len(xml):
                mended[name] = new
        if not mended:
            return content
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            for name in names:
                copy.writestr(name, mended.get(name) or archive.read(name))
    return stream.getvalue()


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    paths = {name.lower(): name for name in archive.namelist()}
    targets = {
        link.get("Id"): link.get("Target", "").lower().removeprefix("/").removeprefix("xl/")
        for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    return {
        sheet.get("name", ""): paths["xl/" + targets[link]]
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link
    }


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    last_row, columns = 0, set()
    for found in _FILLED.finditer(xml):
        last_row = max(last_row, int(found[2]))
        columns.add(found[1])
    last_column = max(map(column_number, columns), default=0)
    # A cell may go without a reference, and then follows the last.
    if re.search(rb"<(?:\w+:)?c(?=[\s>])(?![^<>]*\sr=)", xml):
        rows = re.split(rb"<(?:\w+:)?row(?=[\s>])", xml)
        numbers = (re.match(rb"""[^>]*\sr=["'](\d{1,10})""", row) for row in rows)
        last_row = max(last_row, len(rows), *(int(number[1]) for number in numbers if number))
        last_column += max(len(re.findall(rb"<(?:\w+:)?c[\s/>]", row)) for row in rows)
    return last_row, last_column


def _ods_extents(xml: bytes) -> list[tuple[int, int]]:
    extents = [(0, 0)]
    row = column = 0
    for found in _ODS_PART.finditer(xml):
        repeated = _REPEATED.search(found[2])
        count = int(repeated[1]) if repeated else 1
        if found[1] == b"table":
            extents.append((0, 0))
            row = 0
        elif found[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in found[2]:
                extents[-1] = row, max(column, extents[-1][1])
    return extents


def _read_apart(file: File, views: dict[str | int, View]) -> list[workbook_cells.RawSheet]:
    """Read a binary workbook in another process: on a damaged one the library may abort, not raise."""
    command = [sys.executable, "-P", str(Path(workbook_cells.__file__)), str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=file.content, capture_output=True, timeout=_CHILD_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        message = msg("The workbook was not read in {seconds} s. Save it as XLSX, or split it.", seconds=_CHILD_SECONDS)
        raise file.error(message) from None
    if done.returncode == workbook_cells.TOO_LARGE:
        raise too_many_cells(file)
    if done.returncode:
        raise _damaged(file)
    found, looks = json.loads(done.stdout)
    if not looks:
        message = msg("Hidden rows and errors in formulas cannot be seen in this workbook. Save it as XLSX to be sure.")
        file.warnings.append(Problem("", message, file.name))
    for name, (rows, columns, cells) in looks.items():
        view = views[name] = View(set(rows), set(columns))
        for row, column, is_struck, number_format, error in cells:
            view.formats[row, column] = number_format
            if is_struck:
                view.struck.add((row, column))
            if error:
                view.errors[row, column] = error
    return list(found)


def _sheet(file: File, name: str, values: list[list[Any]], merged: list[Any], view: View) -> Sheet:
    rows = [[value if value == "" else exact(value) or one_line(tidy(str(value))) for value in row] for row in values]
    if any(max(map(len, row), default=0) > MAX_TEXT for row in rows):
        raise file.error(too_long())
    for (row, column), number_format in view.formats.items():
        figure = rows[row][column] if 0 <= row < len(rows) and column < len(rows[row]) else ""
        if type(figure) is Exact and (unit := unit_shown(number_format)):
            rows[row][column] = Exact(f"{figure} {unit}")
    for (row, column), text in view.errors.items():
        if 0 <= row < MAX_ROWS and column < MAX_COLUMNS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    sheet = Sheet(one_line(tidy(name)), rows)
    sheet.hidden_rows, sheet.hidden_columns = view.hidden_rows, view.hidden_columns
    sheet.asides, sheet.struck = view.asides, view.struck
    budget = MAX_CELLS // 10
    for (top, left), (bottom, right) in merged:
        text = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        for row in range(top, min(bottom + 1, len(rows))) if text else ():
            columns = range(left, min(right + 1, len(rows[row])))
            if (budget := budget - len(columns) - 1) < 0:
                raise too_many_cells(file)
            for column in columns:
                if (row, column) != (top, left):
                    rows[row][column] = text
                    sheet.copies.add((row, column))
    return sheet
