"""A table's filled cells under their headings, and their values as the domain reads them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import read_number, split_number
from valvewise.domain.units import Dimension, find_unit, plain
from valvewise.intake.files.numbers import Numbers
from valvewise.intake.files.sheets import Exact, Sheet
from valvewise.intake.files.sources import Seen
from valvewise.intake.layout.headings import NOTES, SHARED, UNKNOWN, Column, Heading, Holds
from valvewise.intake.layout.wording import units_in

BLANKS = frozenset(
    {"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "n.a", "n/d", "s/d", "null", "nan", "no aplica"}
)
_SPREADSHEET_ERROR = re.compile(r"#(?:[¡¿]?[A-Z/0]{3,8}[!?]|N/[AD]|#{2,})|Err:\d{3}")
_FOOTNOTE = re.compile(r"(?i)(?<=\S)\s*(?:\((?:(?:see |ver )?not[ea]s? ?[\d, ]+|\d\d?(?:, ?\d\d?)*)\)|[*†‡]{1,3}|⁽.⁾)$")
_COMMON_FRACTION = re.compile(r"(?:(\d{1,2})[ .-]+)?(\d\d?)/(2|4|8|16|32|64)(?!\d)\s*(.*)")
# What a form holds where the other party is to answer.
_LEFT_TO_OTHERS = re.compile(
    r"\(?\*{1,3}\)?|_+|\.{2,}|v\.?t\.?[asc]\.?|(to be \w+ )?(by|por|segun|per)( el| the)? "
    r"(vendor|supplier|bidder|mf[gr]r?|manufacturer|maker|proveedor|fabricante|vendedor|oferente)\.?"
    r"|(vendor|supplier|bidder|mf[gr]r?\.?|manufacturer)('?s)?( to \w+| std\.?| standard)|(std\.?|estandar) (del )?fabricante"
    r"|a definir por (el )?\w+|not applicable"
)
_WEEKS = re.compile(r"(?i)(?<=\d) ?(weeks?|wks?|w|semanas?|sem)\.?$")
_GROUPED_PRICE = re.compile(r"(\D*[1-9]\d{0,2})[.,](\d{3})(\D*)")  # no price has three decimals
_MOST_HEADINGS, _MOST_CASES = 300, 6
_FRACTION = (Dimension.FRACTION,)
_NUMERIC = (Holds.SMALL_NUMBER, Holds.NUMBER, Holds.QUANTITY, Holds.MONEY)


class Cell(NamedTuple):
    text: str
    heading: Heading
    sheet: Sheet
    row: int
    at: int  # the column's index

    @property
    def name(self) -> str:
        return self.heading.column.name

    @property
    def place(self) -> Message:
        return self.sheet.place(self.row, self.at)

    @property
    def named_place(self) -> Message:
        """With the heading as the user wrote it, by which a problem then names the field."""
        text = self.heading.text.rstrip(" :")[:60]
        return self.place.filled(heading=text) if text else self.place


class Record(NamedTuple):
    """A row of a list, or one valve's column of a data sheet. Records of one `table` stand under one header.

    `notes` are its cells that belong to no field.
    """

    sheet: Sheet
    row: int
    cells: list[Cell]
    table: object
    fault: Message | None = None
    notes: Sequence[Cell] = ()
    is_form: bool = False

    def get(self, name: str) -> Cell | None:
        return next((cell for cell in self.cells if cell.heading.column.name == name), None)

    def text(self, name: str) -> str:
        cell = self.get(name)
        return cell.text if cell else ""

    @property
    def place(self) -> Message:
        return self.sheet.place(self.row)


def is_blank(text: str) -> bool:
    return len(text) < 10 and text.lower() in BLANKS


def is_left_to_others(text: str) -> bool:
    """Whether a cell only says "by vendor"."""
    return len(text) < 40 and _LEFT_TO_OTHERS.fullmatch(plain(text)) is not None


def starts_with_number(text: str) -> bool:
    return re.match(r"[+−-]?[.,]?\d", text) is not None


def note_headings(seen: dict[str, Seen], records: Iterable[Record], named: Iterable[str]) -> None:
    """Fill in how each heading was read. Those that the user `named` stay, even if they were left out."""
    for cell in (cell for record in records for cell in (*record.cells, *record.notes)):
        heading = cell.heading
        if heading.text and (heading.text in seen or len(seen) < _MOST_HEADINGS):
            name = "" if heading.column in (UNKNOWN, SHARED) else cell.name
            own = Seen(cell.text[:60], name, heading.unit, (), heading.weak, heading.column.path == NOTES)
            own = seen.setdefault(heading.text, own)
            if heading.qualifier and heading.qualifier not in own.cases and len(own.cases) < _MOST_CASES:
                seen[heading.text] = own._replace(cases=(*own.cases, heading.qualifier))
    for text in named:
        seen.setdefault(text, Seen("", "ignore", is_note=True))


class Values:
    """Reads the cells of one file, whose way of writing numbers it learns from all of them.

    `meant` has what the user says that a column's text stands for.
    """

    def __init__(self, records: list[Record], numbers: Numbers, meant: Mapping[tuple[str, str], str]) -> None:
        self._numbers, self._meant = numbers, meant
        self._known: dict[tuple[str, Heading, bool], str] = {}
        # A workbook's cell that shows 62 % holds 0.62. Such a column has nothing above 1.
        self._in_percent: set[Column] = set()
        for record in records:
            for text, heading, _, _, _ in record.cells:
                column = heading.column
                if type(text) is not Exact and column.holds in _NUMERIC:
                    numbers.observe(text, small=column.holds is Holds.SMALL_NUMBER)
                elif type(text) is Exact and column.dimensions == _FRACTION and float(text.split()[0].rstrip("%")) > 1:
                    self._in_percent.add(column)

    def of(self, cell: Cell) -> str:
        """The cell's text with its unit and a settled number, or FieldError."""
        key = cell.text, cell.heading, type(cell.text) is Exact
        if key not in self._known:
            self._known[key] = self._read(*key)
        return self._known[key]

    def _read(self, text: str, heading: Heading, exact: bool) -> str:
        column, unit, text = heading.column, heading.unit, str(text)
        text = self._meant.get((column.name, text[:60].strip().casefold()), text)
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise FieldError(
                msg("The cell holds {text} and no value. Correct its formula, and save the file again.", text=text)
            )
        if column.holds is Holds.TEXT:
            return text
        if unit.endswith(")") and len(twins := units_in(unit)) == 2:  # "24 (348)" in "barg (psig)"
            unit, text = twins[0], re.sub(r"(?<=\d) ?\(([+−-]?[\d.,]+)\)$", rf" {twins[0]} (\1 {twins[1]})", text)
        text = _FOOTNOTE.sub("", text)
        if Dimension.LENGTH in column.dimensions and (found := _COMMON_FRACTION.fullmatch(text)):
            text, exact = f"{int(found[1] or 0) + int(found[2]) / int(found[3])} {found[4] or unit or 'in'}", True
        if column.holds is Holds.SIZE:
            if not unit or re.search(r'[^\W\d¼½¾⅜]|["″”\']', text):
                return text
            return f"{unit} {text}" if unit.lower() in ("dn", "nps") else f"{text} {unit}"
        digits, own_unit = split_number(text)
        if exact and not own_unit and column.dimensions == _FRACTION and column not in self._in_percent:
            text = f"{float(text) * 100:.12g}"
        if column.name.endswith("weeks"):
            text = _WEEKS.sub("", text)
        if column.holds is Holds.MONEY and unit.isalpha():
            text = re.sub(r"(?<![A-Z])\$", unit, text)
        # The unit is also that of the last figure in "FV / 16" and "0 / 110".
        is_pair = column.holds is Holds.QUANTITY and re.search(r"(?:/|\bto|\ba) ?[+−-]?[\d.,]+$", text)
        if unit and (is_pair or (digits and not own_unit)):
            text = f"{text} {unit}"
        if digits and Dimension.PRESSURE in column.dimensions:
            text += _missing_basis(own_unit or unit, heading)
        if column.holds is Holds.MONEY and not exact and (found := _GROUPED_PRICE.fullmatch(text)):
            text = found[1] + found[2] + found[3]
        if not exact:
            text = self._numbers.settle(text, small=column.holds is Holds.SMALL_NUMBER)
        if column.convert is None:
            return text
        number = read_number(text)
        try:
            return f"{column.convert(number):.12g}"
        except (ValueError, ZeroDivisionError):
            raise FieldError(msg("The number is out of any physical range. Check it.")) from None


def _missing_basis(unit: str, heading: Heading) -> str:
    """Gauge or absolute from the heading, for a pressure whose own unit does not say."""
    readings, stated = find_unit(unit), find_unit(heading.unit)
    basis = heading.basis or (stated[0][2] or "" if stated else "")[:1]
    return f"({basis})" if basis and readings and readings[0][2] is None else ""
