"""What a workbook's user does not see as data: hidden rows and columns, and the cells that feed drop-down lists."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from valvewise.intake.files.caps import MAX_COLUMNS, MAX_ROWS

_LARGEST_LIST = 2000  # cells
_MOST_LISTS = 500
_HIDDEN = rb"""[^<>]*\shidden=["'](?:1|true)["'][^<>]*>"""
_LIST = re.compile(rb"<(?:\w+:)?formula1>(?:<xm:f>)?\$([A-Z]{1,3})\$(\d{1,7}):\$([A-Z]{1,3})\$(\d{1,7})<")


class View(NamedTuple):
    hidden_rows: set[int]
    hidden_columns: set[int]
    asides: set[tuple[int, int]]


def column_number(letters: bytes) -> int:
    """From 1."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def xlsx_view(xml: bytes) -> View:
    view = View(set(), set(), set())
    if b"hidden=" in xml:
        for tag in re.findall(rb"<(?:\w+:)?row(?=\s)" + _HIDDEN, xml):
            view.hidden_rows.update(number - 1 for number in _numbers(tag, b"r"))
        for tag in re.findall(rb"<(?:\w+:)?col(?=\s)" + _HIDDEN, xml)[:MAX_COLUMNS]:
            for first, last in zip(_numbers(tag, b"min"), _numbers(tag, b"max"), strict=False):
                view.hidden_columns.update(range(first - 1, min(last, MAX_COLUMNS)))
    for left, top, right, bottom in list(dict.fromkeys(_LIST.findall(xml)))[:_MOST_LISTS]:
        rows, columns = range(int(top) - 1, int(bottom)), range(column_number(left) - 1, column_number(right))
        if len(rows) * len(columns) <= _LARGEST_LIST:
            view.asides.update((row, column) for row in rows for column in columns)
    return view


def _numbers(tag: bytes, name: bytes) -> Iterable[int]:
    return map(int, re.findall(rb"\s" + name + rb"""=["'](\d{1,7})["']""", tag))


def ods_views(xml: bytes) -> list[View]:
    """One for each sheet, in order."""
    views: list[View] = []
    row = column = 0
    for kind, rest in re.findall(rb"<table:(table|table-row|table-column)(?=[\s/>])([^<>]*)>", xml):
        count = next(iter(_numbers(rest.replace(b"-repeated", b" repeated"), b"repeated")), 1)
        is_hidden = re.search(rb"""visibility=["'](collapse|filter)""", rest) is not None
        if kind == b"table":
            views.append(View(set(), set(), set()))
            row = column = 0
        elif kind == b"table-row" and views:
            views[-1].hidden_rows.update(
                range(row, min(row + min(count, _LARGEST_LIST), MAX_ROWS)) if is_hidden else ()
            )
            row += count
        elif views:
            views[-1].hidden_columns.update(range(column, min(column + count, MAX_COLUMNS)) if is_hidden else ())
            column += count
    return views
