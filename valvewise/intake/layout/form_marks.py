"""Marks beside a form's lines that are no values: a line's revision, its symbol, and the X beside a choice."""

import re
from itertools import pairwise

from valvewise.domain.units import find_unit, plain
from valvewise.intake.layout.cells import is_blank
from valvewise.intake.layout.form_boxes import Box, Rows, firm_label
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.wording import meaning

_REVISION = re.compile(r"[A-Z]{0,2}\d{0,2}")
_SYMBOL = re.compile(r"[qw][mvsn]?|p[12vcs]|t[1s]|ρ1?|[ηνμγκχmzk]|(δ|∆|d) ?p( ?max)?|lp?ae?|g[fg]?|sg|mw|pmax|tmax")
_CONDITIONS = re.compile(r"(?i)\(?(@|at|a|en) ?(([pt]\b\W*(y|and)?\W*){1,2}|(oper|flow|cond)\D{0,25})")
_TICKS = frozenset("xX✓✔")


def without_marks(rows: Rows, match: Matcher) -> Rows:
    _drop_revision_column(rows)
    _settle_ticks(rows, match)
    return {row: _without_symbols(boxes, match) for row, boxes in rows.items() if boxes}


def _drop_revision_column(rows: Rows) -> None:
    """`Rev` at a form's right edge, with nothing under it but the marks of the lines that changed."""
    for row, boxes in rows.items():
        if boxes and meaning((head := boxes[-1]).text) - {"number"} == {"revision"}:
            under = [box for other in rows if other > row for box in rows[other] if box.end > head.at]
            is_bare = all(_REVISION.fullmatch(box.text) and box.at >= head.at for box in under)
            if is_bare and all(len(rows[box.row]) > 1 for box in under):
                for box in (head, *under):
                    rows[box.row].remove(box)


def _without_symbols(boxes: list[Box], match: Matcher) -> list[Box]:
    """`Inlet pressure | p1 | 9` and `Density | at P, T | 720`. In `Pressure | P1 | 9` the symbol is needed."""
    symbols = []
    for (label, box), after in zip(pairwise(boxes), boxes[2:], strict=False):
        is_a_condition = _CONDITIONS.fullmatch(box.text) and meaning(box.text).isdisjoint({"min", "normal", "max"})
        if label.end != box.at or label.is_figure or not (is_a_condition or _SYMBOL.fullmatch(plain(box.text))):
            continue
        if not (after.is_figure or is_blank(after.text) or find_unit(after.text)):
            continue
        if field := firm_label(label.text, match):
            own, together = match(box.text), match(f"{label.text} {box.text}")
            is_needed = together and together.column is not field.column
            is_another = own and own.column is not field.column and len(meaning(label.text)) < 2
            if is_a_condition or not (is_needed or is_another or field.parts or field.column.takes(box.text)):
                symbols.append(box)
    return [box for box in boxes if box not in symbols]


def _settle_ticks(rows: Rows, match: Matcher) -> None:
    """Of choices in a row, keep the one with the X. Whether it stands before or after, only a row's end can show."""
    ticked = {row: place for row, boxes in rows.items() if (place := _tick_in(boxes, match))}
    leads = any(place == 1 for place in ticked.values())
    follows = any(place == len(rows[row]) - 1 for row, place in ticked.items())
    if leads != follows:
        for row, place in ticked.items():
            label = rows[row][0]
            choice = rows[row][place + 1 if leads else place - 1]
            rows[row] = [label, choice._replace(at=label.end, end=label.end + 1)]


def _tick_in(boxes: list[Box], match: Matcher) -> int:
    """The place of the one X in a row of a label and its choices, or 0."""
    ticks = [place for place, box in enumerate(boxes) if box.text in _TICKS]
    if len(ticks) != 1 or len(boxes) < 4 or not firm_label(boxes[0].text, match):
        return 0
    choices = [box for box in boxes[1:] if box.text not in _TICKS]
    have_boxes = all(one.end < other.at for one, other in pairwise(choices))
    are_words = not any(box.is_figure or box.text.endswith(":") or firm_label(box.text, match) for box in choices)
    return ticks[0] if have_boxes and are_words else 0
