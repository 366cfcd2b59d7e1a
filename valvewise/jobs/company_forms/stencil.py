"""A blank sheet's XML with a gap at each cell that may be written, and the styles that the written cells need."""

import html
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from valvewise.intake.files.sheets import column_letters
from valvewise.jobs.company_forms.package import element, parsed, remove, renamed, within
from valvewise.reports.render.cell_text import LONGEST_IN_A_CELL

Address = tuple[int, int]  # the row and the column, from 1
_GAP = re.compile(r"<\?gap (\d+) (\d+)\?>")
_FORMULA = re.compile(r"(<(?:\w+:)?f\b[^>/]*>)([^<]+)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FIRST_OWN_FORMAT = 200


class Look(NamedTuple):
    """How a written cell differs from the blank one. `fit` is "wrapText" or "shrinkToFit"."""

    fit: str = ""
    number_format: str = ""


class Written(NamedTuple):
    value: str | float | bool | None
    look: Look = Look()


def xml_text(text: str) -> str:
    return escape(_CONTROL.sub(" ", text[:LONGEST_IN_A_CELL]))


class Styles:
    def __init__(self, content: bytes) -> None:
        self._styles, self._made = parsed(content), dict[tuple[int, Look], int]()
        (self._cells,) = within(self._styles, "cellXfs")

    def index(self, base: int, look: Look) -> int:
        if any(look) and (base, look) not in self._made:
            known = within(self._cells, "xf")
            style = self._cells.appendChild(known[base].cloneNode(True))
            self._cells.setAttribute("count", str(len(known) + 1))
            self._made[base, look] = len(known)
            if look.fit:
                alignment = within(style, "alignment") or [
                    style.insertBefore(element(style, "alignment"), style.firstChild)
                ]
                alignment[0].setAttribute(look.fit, "1")
                style.setAttribute("applyAlignment", "1")
            if look.number_format:
                style.setAttribute("numFmtId", self._format(look.number_format))
                style.setAttribute("applyNumberFormat", "1")
        return self._made.get((base, look), base)

    def _format(self, code: str) -> str:
        root = self._styles.documentElement
        (formats,) = within(root, "numFmts") or [root.insertBefore(element(root, "numFmts"), root.firstChild)]
        ids = {each.getAttribute("formatCode"): int(each.getAttribute("numFmtId")) for each in within(root, "numFmt")}
        number = max([_FIRST_OWN_FORMAT, *ids.values()]) + len(self._made)
        formats.appendChild(element(root, "numFmt", numFmtId=number, formatCode=code))
        formats.setAttribute("count", str(len(within(formats, "numFmt"))))
        return str(number)

    def content(self) -> bytes:
        return bytes(self._styles.toxml("utf-8"))


class Stencil:
    def __init__(self, content: bytes, addresses: Collection[Address]) -> None:
        sheet = parsed(content)
        (data,) = within(sheet, "sheetData")
        self._prefix = f"{data.prefix}:" if data.prefix else ""
        remove(*within(sheet, "tableParts"), *within(sheet, "dimension"), *within(sheet, "customSheetViews"))
        for name, attribute in (("sheetView", "tabSelected"), ("sheetPr", "codeName")):
            for each in (each for each in within(sheet, name) if each.hasAttribute(attribute)):
                each.removeAttribute(attribute)
        # A formula's last result is that of the blank form.
        remove(*(value for formula in within(data, "f") for value in within(formula.parentNode, "v")))
        rows, self._blanks = _numbered(within(data, "row"), int), dict[Address, tuple[int, str]]()
        for row, column in sorted(addresses):
            line = _made(data, rows, row, "row", str(row))
            cells = _numbered(within(line, "c"), _column_of, row)
            cell = _made(line, cells, column, "c", _name((row, column)))
            self._blanks[row, column] = int(cell.getAttribute("s") or 0), cell.toxml()
        for row, column in self._blanks:
            cell = next(each for each in within(rows[row], "c") if each.getAttribute("r") == _name((row, column)))
            rows[row].replaceChild(sheet.createProcessingInstruction("gap", f"{row} {column}"), cell)
        self._text: str = sheet.toxml()

    def filled(
        self,
        cells: Mapping[Address, Written],
        heights: Mapping[int, float],
        titles: Mapping[str, str],
        styles: Styles,
        fill_text: Callable[[str], str],
    ) -> bytes:
        """`fill_text` is for the placeholders of the page's header and footer."""

        def cell(gap: re.Match[str]) -> str:
            base, blank = self._blanks[address := (int(gap[1]), int(gap[2]))]
            written = cells.get(address)
            return blank if written is None else self._cell(address, written.value, styles.index(base, written.look))

        text = _FORMULA.sub(lambda found: found[1] + escape(renamed(html.unescape(found[2]), titles)), self._text)
        head, end, foot = text.rpartition("sheetData>")
        for row, height in heights.items():
            if start := re.search(rf'<{self._prefix}row [^>]*?\br="{row}"[^>]*?(?=/?>)', head):
                bare = re.sub(r' (ht|customHeight)="[^"]*"', "", start[0])
                head = f'{head[: start.start()]}{bare} ht="{height:.1f}" customHeight="1"{head[start.end() :]}'
        return (_GAP.sub(cell, head) + end + fill_text(foot)).encode()

    def _cell(self, address: Address, value: str | float | bool | None, style: int) -> str:
        """A text is written as such, so it is never a formula."""
        own, kind, body = self._prefix, "n", ""
        if isinstance(value, str):
            text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", xml_text(value))
            kind, body = "inlineStr", f'<{own}is><{own}t xml:space="preserve">{text}</{own}t></{own}is>'
        elif value is not None:
            kind, body = "b" if isinstance(value, bool) else "n", f"<{own}v>{value:.12g}</{own}v>"
        return f'<{own}c r="{_name(address)}" s="{style}" t="{kind}">{body}</{own}c>'


def _name(address: Address) -> str:
    return f"{column_letters(address[1] - 1)}{address[0]}"


def _column_of(name: str) -> int:
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(reversed(name.rstrip("0123456789"))))


def _numbered(nodes: list[Any], number_of: Callable[[str], int], row: int | None = None) -> dict[int, Any]:
    """A row or a cell that does not say where it is follows the last."""
    found, number = {}, 0
    for node in nodes:
        number = number_of(node.getAttribute("r")) if node.hasAttribute("r") else number + 1
        node.setAttribute("r", _name((row, number)) if row else str(number))
        found[number] = node
    return found


def _made(parent: Any, known: dict[int, Any], number: int, kind: str, name: str) -> Any:
    if number not in known:
        following = known.get(min((each for each in known if each > number), default=0))
        known[number] = parent.insertBefore(element(parent, kind, r=name), following)
    return known[number]
