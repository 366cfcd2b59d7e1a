"""XLSX, XLS and ODS workbooks as sheets of text."""

import io
import json
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.intake.files import workbook_cells
from valvewise.intake.files.caps import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TEXT, MAX_UNPACKED_BYTES, MEGABYTE
from valvewise.intake.files.sheets import Exact, Sheet, too_many_cells
from valvewise.intake.files.sources import ZIP_MAGIC, File, one_line, tidy
from valvewise.intake.files.syntax import too_long
from valvewise.intake.files.workbook_views import View, column_number, ods_views, xlsx_view

NOT_CALCULATED = "#FORMULA!"
_CHILD_SECONDS = 60
_REFERENCE = rb"""\sr=["']([A-Za-z]{1,7})(\d{1,10})["']"""
_FILLED = re.compile(rb"<(?:\w+:)?c(?=\s)[^<>]*?" + _REFERENCE + rb"[^<>]*(?<!/)>(?!</)")
# The library gives an error or a formula with no stored result as an empty cell, which would become a default.
_FAULTY = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?:[^<>]* t="e"[^<>]*>(?:<f[^<>]*(?:/>|>[^<]*</f>))?<v>([^<]*)'
    rb'|(?![^<>]* t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_REPEATED = re.compile(rb"""-repeated=["'](\d{1,12})""")

Faults = dict[tuple[int, int], str]


def read_workbook(file: File, wanted: str | None) -> list[Sheet]:
    """The visible sheets, or the one that is wanted, by its name or number."""
    faults: dict[str, Faults] = {}
    views: dict[str | int, View] = {}
    try:
        if file.content.startswith(ZIP_MAGIC) and _inspect(file, faults, views):
            found = workbook_cells.read(_with_errors_shown(file.content))
        else:
            found = _read_apart(file)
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
        _sheet(file, name, rows, merged, faults.get(name, {}), views.get(name) or views.get(names.index(name)))
        for name, visible, rows, merged in found
        if visible or wanted
    ]


def _damaged(file: File) -> InputError:
    return file.error(
        msg("This workbook is damaged, has a password, or is not a workbook. Open it and save it again as XLSX.")
    )


def _inspect(file: File, faults: dict[str, Faults], views: dict[str | int, View]) -> bool:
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
            for name, path in _sheet_parts(archive).items():
                xml = archive.read(path)
                extents.append(_xlsx_extent(xml))
                views[name] = xlsx_view(xml)
                if b"<f" in xml or b't="e"' in xml:
                    faults[name] = {
                        (int(found[2]) - 1, column_number(found[1]) - 1): (found[3] or b"").decode() or NOT_CALCULATED
                        for found in _FAULTY.finditer(xml)
                    }
        else:
            return False
    too_long_or_wide = any(rows > MAX_ROWS or columns > MAX_COLUMNS for rows, columns in extents)
    if too_long_or_wide or sum(rows * columns for rows, columns in extents) > MAX_CELLS:
        raise too_many_cells(file)
    return True


def _with_errors_shown(content: bytes) -> bytes:
    """LibreOffice gives a formula's error an empty value, which hides its text from the library."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
        mended = xml.replace(b' office:string-value="" calcext:value-type="error"', b"")
        if len(mended) == len(xml):
            return content
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, mended if name == "content.xml" else archive.read(name))
    return stream.getvalue()


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    from xml.etree.ElementTree import fromstring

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


def _read_apart(file: File) -> list[workbook_cells.RawSheet]:
    """Read a binary workbook in another process: on a damaged one the library may abort, not raise."""
    import subprocess

    command = [sys.executable, "-P", str(Path(workbook_cells.__file__)), str(MAX_CELLS)]
    done = subprocess.run(command, input=file.content, capture_output=True, timeout=_CHILD_SECONDS, check=False)
    if done.returncode == workbook_cells.TOO_LARGE:
        raise too_many_cells(file)
    if done.returncode:
        raise _damaged(file)
    found: list[workbook_cells.RawSheet] = json.loads(done.stdout)
    return found


def _sheet(
    file: File, name: str, values: list[list[Any]], merged: list[Any], faults: Faults, view: View | None
) -> Sheet:
    rows = [[value if value == "" else _text(value) for value in row] for row in values]
    if any(max(map(len, row), default=0) > MAX_TEXT for row in rows):
        raise file.error(too_long())
    for (row, column), text in faults.items():
        if 0 <= row < MAX_ROWS and column < MAX_COLUMNS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    sheet = Sheet(one_line(tidy(name)), rows)
    if view:
        sheet.hidden_rows, sheet.hidden_columns, sheet.asides = view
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


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.15g}")
    return one_line(tidy(str(value)))
