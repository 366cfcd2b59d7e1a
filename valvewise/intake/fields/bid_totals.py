"""A quotation's stated total, set against its lines."""

import re
from collections.abc import Iterator, Sequence

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import msg
from valvewise.domain.quantities import Money, read_money, read_number, split_number
from valvewise.domain.units import plain
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.tables import Tables

_TOTAL = re.compile(r"(?:(?:grand|sub|net|importe|precio|monto)[ -]?)?totale?s?\b.*|suma?\W*")
_MORE_THAN_THE_LINES = re.compile(r"\b(incl\w*|with|con|after|less|plus|mas)\b")  # tax, freight or a discount
_ROUNDING = 0.5  # of each line, which may be shown in whole units


def wrong_total(tables: Tables, records: Sequence[Record], currency: str) -> tuple[Cell, Money, Money] | None:
    """The first total under the priced rows, what it states and what the rows above it add up to, if the two differ.

    `records` are one vendor's, and `currency` is that of its prices. Freight, spares and discounts above the total count,
    and a total that is right with or without them passes. A sum of part of the list is not checked, nor whatever
    cannot be read for certain.
    """
    tagged = (record for record in records if record.get("tag") and not record.is_form)
    priced = [(record, cell) for record in tagged if (cell := record.get("price"))]
    if len({(id(cell.sheet), cell.at) for _, cell in priced}) != 1:
        return None
    first, lines = priced[0][1], {cell.row for _, cell in priced}
    by_tag = {record.text("tag"): (record, cell) for record, cell in priced}  # a tag may have a row for each case
    try:
        sums = []
        for record, cell in by_tag.values():
            if (count := 1 if cell.heading.weak else quantity_in(record)) is None:
                return None
            sums.append((_amount(tables, cell, currency), count))
        others: list[float] = []
        for cell, is_total in _other_figures(first, priced[0][0], lines):
            if not is_total:
                others.append(_amount(tables, cell, currency))
            elif cell.row < max(lines) or _MORE_THAN_THE_LINES.search(plain(" ".join(cell.sheet.rows[cell.row]))):
                return None
            else:
                stated, whole = _amount(tables, cell, currency), sum(price * count for price, count in sums)
                fair = (whole, whole + sum(others), whole - sum(others), sum(price for price, _ in sums))
                if any(abs(stated - each) <= _ROUNDING * len(lines) for each in fair):
                    return None
                return cell, Money(stated, currency), Money(round(whole + sum(others), 2), currency)
    except FieldError:
        pass
    return None


def _other_figures(first: Cell, record: Record, lines: set[int]) -> Iterator[tuple[Cell, bool]]:
    """The figures below the first price that are no valve's, and whether each is called a total."""
    columns = [*(cell.at for cell in record.notes if cell.name == "total_price"), first.at]
    for row in range(first.row + 1, len(first.sheet.rows)):
        own = {} if row in lines else dict(first.sheet.own(row))
        if (at := next((at for at in columns if re.search(r"\d", own.get(at, ""))), None)) is not None:
            is_total = any(_TOTAL.fullmatch(plain(text)) for text in own.values())
            yield first._replace(text=own[at], row=row, at=at), is_total


def _amount(tables: Tables, cell: Cell, currency: str) -> float:
    text = tables.values.of(cell).replace("−", "-")
    money = read_money(re.sub(r"[-()]", "", text if re.search(r"[^\d\s.,'’()-]", text) else f"{text} {currency}"))
    if money.currency not in (currency, "$"):
        raise FieldError(msg("not compared"))
    return -money.amount if re.search(r"[-(]", text) else money.amount


def quantity_in(record: Record) -> float | None:
    """How many valves a line is for: 1 if it gives no figure, and None if its figure has no one reading, as `2,000`."""
    stated = next((split_number(cell.text)[0] for cell in record.notes if cell.name == "quantity"), "")
    try:
        return read_number(stated) if stated else 1
    except FieldError:
        return None
