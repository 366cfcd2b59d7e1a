"""How a sheet looks, beyond its values: what is hidden or struck through, units in number formats, drop-down lists."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree.ElementTree import fromstring

from valvewise.domain.units import find_unit
from valvewise.intake.files.caps import MAX_COLUMNS, MAX_ROWS

_LARGEST_LIST = 2000  # cells
_MOST_LISTS = 500
_HIDDEN = rb"""[^<>]*\shidden=["'](?:1|true)["'][^<>]*>"""
_LIST = re.compile(rb"<(?:\w+:)?formula1>(?:<xm:f>)?\$([A-Z]{1,3})\$(\d{1,7}):\$([A-Z]{1,3})\$(\d{1,7})<")
# The library gives an error or a formula with no stored result as an empty cell, which would become a default.
_FAULTY = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?:[^<>]* t="e"[^<>]*>(?:<f[^<>]*(?:/>|>[^<]*</f>))?<v>([^<]*)'
    rb'|(?![^<>]* t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_NOT_CALCULATED = "#FORMULA!"
_STYLED = re.compile(rb"""<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? s="(\d{1,6})"[^<>]*(?<!/)>""")
_RICH_TEXT = re.compile(rb"(?:<r>(?:[^<]++|<(?!/?r>))*+</r>)++")
_STRIKE = re.compile(rb'<strike(?: val="(?:1|true)")? ?/>')

Spot = tuple[int, int]
Styles = dict[int, tuple[bool, str]]  # whether struck through, and the number format


@dataclass
class View:
    """`errors` has what a cell shows in place of a formula's value."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    asides: set[Spot] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)
    formats: dict[Spot, str] = field(default_factory=dict)
    errors: dict[Spot, str] = field(default_factory=dict)


@lru_cache(maxsize=256)
def unit_shown(number_format: str) -> str:
    """The unit of `0.0 "barg"`. A comma after the digits would show thousands."""
    found = re.fullmatch(r'[#0,.]*[#0]((?:"[^"]*"|\\.| )+)', number_format.partition(";")[0])
    unit = re.sub(r'"([^"]*)"|\\(.)', lambda part: part[1] or part[2] or "", found[1]).strip() if found else ""
    return unit if find_unit(unit) else ""


def xlsx_styles(xml: bytes) -> Styles:
    """Those that bear on what a cell says."""
    root = fromstring(xml)
    formats = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/*")}
    struck = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/*"))
        if any(each.get("val", "1") in ("1", "true") for each in font.iterfind("{*}strike"))
    }
    styles = (
        (each.get("fontId") in struck, formats.get(each.get("numFmtId"), "")) for each in root.iterfind("{*}cellXfs/*")
    )
    return {number: style for number, style in enumerate(styles) if style[0] or unit_shown(style[1])}


def without_struck_words(xml: bytes) -> bytes:
    """An old figure that is struck through beside the new one would join it: `100 120` is a number too."""

    def mended(text: re.Match[bytes]) -> bytes:
        kept = b"".join(run for run in re.split(rb"(?=<r>)", text[0]) if not _STRIKE.search(run))
        return kept if re.sub(rb"<[^<>]*>", b"", kept).strip() else text[0]

    return _RICH_TEXT.sub(mended, xml) if b"<strike" in xml else xml


def column_number(letters: bytes) -> int:
    """From 1."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def xlsx_view(xml: bytes, styles: Styles) -> View:
    view = View()
    for found in _STYLED.finditer(xml) if styles else ():
        if style := styles.get(int(found[3])):
            spot = int(found[2]) - 1, column_number(found[1]) - 1
            view.formats[spot] = style[1]
            if style[0]:
                view.struck.add(spot)
    for found in _FAULTY.finditer(xml) if b"<f" in xml or b't="e"' in xml else ():
        view.errors[int(found[2]) - 1, column_number(found[1]) - 1] = (found[3] or b"").decode() or _NOT_CALCULATED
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
            views.append(View())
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
