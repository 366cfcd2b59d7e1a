"""A form as rows of boxes, without what is no part of its data: line numbers, revision blocks and pick lists."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import mode
from typing import NamedTuple

from valvewise.domain.units import find_unit
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import is_left_to_others, starts_with_number
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.headings import UNIT, Heading
from valvewise.intake.layout.wording import meaning

_WIDEST = 200  # boxes in a row
_LINE_NUMBER = re.compile(r"(\d{1,3})[.)]?|\d{1,2}\.(\d{1,2})")
_NUMBERED = re.compile(r"\d{1,3}(?:\.\d{1,2})?[.)]? +([^\W\d].*)")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|(?<![^\W\d])[A-Za-z]{3}\w*\.?[-/ ](\d\d?, )?(20)?\d\d\b|^4\d{4}$")
_SPACED_OUT = re.compile(r"(?:[^\W\d] +){3,}[^\W\d]")
_REVISION_WORDS = frozenset(
    {"date", "by", "description", "checked", "chk", "chkd", "approved", "app", "appd", "apr", "prepared", "elaboro",
     "reviso", "aprobo", "status", "issue", "remarks", "revision", "orig", "drawn", "issued", "purpose"}
)  # fmt: skip


class Box(NamedTuple):
    """A cell, over columns `at` to `end` (exclusive). `repeated` is merged with the one above it."""

    text: str
    row: int
    at: int
    end: int
    repeated: bool = False
    numbered: bool = False
    is_title: bool = False
    source: int = 0  # the sheet's row, where `row` does not count those that only space the lines

    @property
    def is_figure(self) -> bool:
        return starts_with_number(self.text.lstrip("<>≤≥~$€£ "))

    def overlaps(self, other: "Box") -> bool:
        return self.at < other.end and other.at < self.end


Rows = dict[int, list[Box]]


def firm_label(text: str, match: Matcher) -> Heading | None:
    """The field that a text names, unless it could as well be a value or a unit."""
    heading = None if starts_with_number(text) or is_left_to_others(text) else match(text.partition(":")[0])
    return heading if heading and not heading.weak and heading.column is not UNIT and not find_unit(text) else None


def boxes_of(sheet: Sheet, wanted: Sequence[int], match: Matcher) -> Rows:
    rows = _without_spacers({row: boxes for row in wanted if (boxes := _with_colons(_row(sheet, row)))})
    _drop_revisions(rows)
    _drop_line_numbers(rows, match)
    if not sheet.is_page:
        _drop_pick_lists(rows, match)
    return {row: boxes for row, boxes in rows.items() if boxes}


def _row(sheet: Sheet, row: int) -> list[Box]:
    if sheet.is_page:
        return [Box(_closed_up(text), row, at, end, again) for text, at, end, again in sheet.spans[row][:_WIDEST]]
    boxes: list[Box] = []
    for at, text in enumerate(sheet.rows[row]):
        if not text or (row, at) in sheet.asides:
            continue
        is_copy = (row, at) in sheet.copies
        if is_copy and boxes and boxes[-1].end == at and sheet.rows[row][at - 1] == text:
            boxes[-1] = boxes[-1]._replace(end=at + 1)
        elif len(boxes) < _WIDEST:
            boxes.append(Box(_closed_up(text), row, at, at + 1, is_copy))
    return boxes


def _without_spacers(rows: Rows) -> Rows:
    steps = [after - before for before, after in pairwise(rows)]
    usual = mode(steps) if len(steps) > 3 else 1
    places = accumulate((1 if step <= usual else step - usual + 1 for step in steps), initial=0)
    return {
        place: [box._replace(row=place, source=row) for box in boxes]
        for place, (row, boxes) in zip(places, rows.items(), strict=False)
    }


def _with_colons(boxes: list[Box]) -> list[Box]:
    """A colon may have a column of its own."""
    joined: list[Box] = []
    for box in boxes:
        if box.text not in (":", "="):
            joined.append(box)
        elif joined:
            joined[-1] = joined[-1]._replace(text=f"{joined[-1].text.rstrip(':')}:", end=box.end)
    return joined


def _closed_up(text: str) -> str:
    return text.replace(" ", "") if _SPACED_OUT.fullmatch(text) else text


def _drop_revisions(rows: Rows) -> None:
    """A row such as `Rev | Date | By | Description`, and the dated entries under it or, as on drawings, over it."""
    for row, boxes in list(rows.items()):
        words = [meaning(box.text) - {"number"} for box in boxes]
        if {"revision"} not in words:
            continue
        first = last = words.index(frozenset({"revision"}))
        while last + 1 < len(boxes) and not (boxes[last + 1].is_figure or len(boxes[last + 1].text) < 2):
            last += 1
        known = [at for at in range(first + 1, last + 1) if (words[at] or {"by"}) & _REVISION_WORDS]
        if len(known) * 2 < last - first or len(known) < 2 - (last + 1 == len(boxes)):
            continue
        block = boxes[first]._replace(end=boxes[last].end)
        rows[row] = [box for box in boxes if not box.overlaps(block)]
        for step in (1, -1):
            other = row + step
            while inside := [box for box in rows.get(other, ()) if box.overlaps(block)]:
                is_entry = inside[0].overlaps(boxes[first]) and re.fullmatch(r"[A-Z]{0,2}\d{0,2}", inside[0].text)
                if not (is_entry and any(_DATE.search(box.text) for box in inside)):
                    break
                rows[other] = [box for box in rows[other] if box not in inside]
                other += step


def _drop_line_numbers(rows: Rows, match: Matcher) -> None:
    """Small numbers that count down a column, each before a label; and the letters of the sections among them."""
    columns: dict[int, list[tuple[Box, int, bool]]] = defaultdict(list)
    for boxes in rows.values():
        for place, (box, after) in enumerate(zip(boxes, [*boxes[1:], None], strict=False)):
            if (found := _LINE_NUMBER.fullmatch(box.text)) and not box.repeated:
                before_label = after is not None and not after.is_figure and not find_unit(after.text)
                is_a_value = place > 0 and firm_label(boxes[place - 1].text, match) is not None
                columns[box.at].append(
                    (box, int(found[1] or found[2]), place == 0 or (before_label and not is_a_value))
                )
    numbers: set[Box] = set()
    for column in columns.values():
        for run in _runs(column):
            sure = sum(is_sure for _, _, is_sure in run)
            first_in_row = all(rows[box.row][0] is box and rows[box.row][1:] for box, _, _ in run)
            if (len(run) > 1 and sure * 3 >= len(run) * 2) or len(run) > 5 or first_in_row:
                numbers.update(box for box, _, _ in run)
    counted = {box.at for box in numbers}
    # The sections of lines 2.01, 2.02 are numbered too.
    decimal = {(box.at, box.text.partition(".")[0]) for box in numbers if "." in box.text[:-1]}
    numbers.update(
        box
        for column in columns.values()
        for box, _, _ in column
        if (box.at, box.text.partition(".")[0]) in decimal and _leads(rows[box.row], box)
    )
    spots = {(box.row, box.at) for box in numbers}
    for row, boxes in rows.items():
        kept: list[Box] = []
        for before, box in zip([None, *boxes], boxes, strict=False):
            if _titles_lines(box, spots) and (kept or (box.text.isupper() and not box.repeated)):
                kept.append(box._replace(numbered=bool(kept), is_title=not box.repeated))
                continue
            is_letter = box.at in counted and re.fullmatch(r"[A-Z]\.?|[IVX]{1,4}\.?", box.text) and box is not boxes[-1]
            if box in numbers or (
                is_letter and not (before and (before.is_figure or match(before.text)) and before.end == box.at)
            ):
                continue
            found = _NUMBERED.fullmatch(box.text)
            if found and (firm_label(found[1], match) or (not kept and len(boxes) > 1 and not find_unit(found[1]))):
                kept.append(box._replace(text=found[1], numbered=True))
                continue
            is_numbered = before in numbers and not box.is_figure and not find_unit(box.text)
            is_title = is_numbered and before is not None and (before.at, before.text) in decimal
            kept.append(box._replace(numbered=is_numbered, is_title=is_title))
        rows[row] = kept


def _titles_lines(box: Box, numbers: set[tuple[int, int]]) -> bool:
    """Whether a text heads numbered lines, in either half of a form: among their numbers, or merged down beside them."""
    is_among = (box.row + 1, box.at) in numbers and len(box.text) > 3
    return not box.is_figure and (is_among or (box.repeated and (box.row, box.end) in numbers))


def _leads(boxes: list[Box], number: Box) -> bool:
    after = boxes[boxes.index(number) + 1 :]
    return bool(after) and not after[0].is_figure and not find_unit(after[0].text)


def _runs(column: list[tuple[Box, int, bool]]) -> Iterator[list[tuple[Box, int, bool]]]:
    run = column[:1]
    for last, this in pairwise(column):
        if this[1] != last[1] + 1 or this[0].row > last[0].row + 4:
            yield run
            run = []
        run.append(this)
    yield run


def _drop_pick_lists(rows: Rows, match: Matcher) -> None:
    """The choices of drop-down lists, parked to the right of the form beyond an empty column."""
    used = {at for boxes in rows.values() for box in boxes for at in range(box.at, box.end)}
    regions = [list(run) for filled, run in groupby(range(max(used, default=0) + 1), used.__contains__) if filled]
    for before, region in reversed(list(pairwise(regions))):
        inside = {row: own for row, boxes in rows.items() if (own := [box for box in boxes if box.at >= region[0]])}
        left = [box for boxes in rows.values() for box in boxes if box.at < region[0]]
        is_beside_a_form = sum(box.is_figure for box in left) > 2
        if not (is_beside_a_form and _is_pick_list(inside, match, far=region[0] - before[-1] > 2)):
            return
        for row in inside:
            rows[row] = [box for box in rows[row] if box.at < region[0]]


def _is_pick_list(rows: Rows, match: Matcher, *, far: bool) -> bool:
    labelled = [boxes for boxes in rows.values() if firm_label(boxes[0].text, match)]
    later = [box for boxes in rows.values() for box in boxes[1:] if firm_label(box.text, match)]
    top = next(iter(rows.values()), [])
    # Down the columns: at most the top row has labels.
    if len(rows) > 2 and all(box in top for box in (*later, *(boxes[0] for boxes in labelled))):
        has_names = all(not box.is_figure for box in top) and (bool(labelled) or bool(later))
        return has_names or (far and not any(box.is_figure for boxes in rows.values() for box in boxes))
    # Along the rows: a label and its choices, none of them a unit.
    choices = [
        boxes
        for boxes in rows.values()
        if len({box.text for box in boxes[1:] if not find_unit(box.text)}) > 1
        if not ((heading := match(boxes[0].text)) and (heading.parts or heading.column.varies))
    ]
    return bool(labelled) and not later and len(choices) > 1 and len(choices) * 3 >= len(rows) * 2
