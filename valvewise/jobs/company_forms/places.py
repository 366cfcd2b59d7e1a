"""Where a blank form wants each value: in the empty box beside a label, under it, or in the label's own cell."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from valvewise.jobs.company_forms.grid import Box, Grid
from valvewise.jobs.company_forms.labels import Meaning, case_in, is_unit, key_of, meaning, section_of, unit_in
from valvewise.jobs.company_forms.ticks import Control, Option, Question, has_marks, options_in
from valvewise.reports.selection.form_values import BY_CASE

PLACEHOLDER = re.compile(r"\{\{\s*([^{}]+?)\s*\}\}")
BLANK_LINE = re.compile(r"(?:_{3,}|\.{4,})")
_UNIT, _NO_CASE = "unit", "other"
_HEADS = {
    **dict.fromkeys(("unit", "units", "unidad", "unidades", "uom", "und", "ud"), _UNIT),
    **dict.fromkeys(("shutoff", "cierre", "notes", "notas", "rev", "remarks"), _NO_CASE),
}
_INLET, _OUTLET = ("in", "inlet", "entrada"), ("out", "outlet", "salida")
_FARTHEST_HEADING = 12  # rows above


class Place(NamedTuple):
    """A label that we do not know may still be one of the user's notes."""

    label: str
    meaning: Meaning
    box: Box
    unit_box: Box | None = None  # an empty one, for us to write the unit in


class Places:
    """Read from the top, since a row of cases and a section's title hold for the lines below them."""

    def __init__(self, grid: Grid, controls: Sequence[Control]) -> None:
        self._grid, self._heads, self._sections = grid, dict[int, str](), dict[int, str]()
        self.places, self.questions = list[Place](), list[Question]()
        self._used, self._carried = set[Box](), dict[int, Box]()
        for row, boxes in grid.rows.items():
            own = [box for box in boxes if box.row == row or box.text]
            self._take_heads(own)
            self._take_questions(own, [each for each in controls if each.row == row])
            if not self._take_headings(own):
                self._take_labels([box for box in own if box.row == row], own)

    def _meaning(self, box: Box, text: str | None = None) -> Meaning:
        start = max((column for column in self._sections if column <= box.column), default=0)
        return meaning(text or box.text, self._sections.get(start, ""))

    def _take_heads(self, boxes: list[Box]) -> None:
        cases = {box: case for box in boxes if box.text and (case := case_in(box.text))}
        # With an empty box after each, they are labels: "Max __ Normal __".
        if len(cases) > 1 and not all(self._free_after(box, boxes)[:1] for box in list(cases)[:-1]):
            heads = cases | {box: kind for box in boxes if (kind := _HEADS.get(key_of(box.text)))}
            self._heads = {box.column: kind for box, kind in heads.items()}
            before = [box for box in boxes if box.text and box.column < min(self._heads)][-1:]
            self._used |= {*heads, *before}
            self._sections |= {box.column: "" for box in before}
            self._carried |= {box.row + 1: box for box in before if BY_CASE.intersection(self._meaning(box).names)}

    def _take_questions(self, boxes: list[Box], controls: list[Control]) -> None:
        asked: dict[Box | None, list[Option]] = {}
        options = list(options_in(boxes, controls))
        self._used |= {box for each in options for box in each.boxes}
        for option in options:
            labels = [box for box in boxes if box.text and box.column < option.column and box not in self._used]
            label = next((box for box in reversed(labels) if not box.text.isdigit()), None)
            asked.setdefault(option.boxes[0] if option.label else label, []).append(option)
        for label, own in asked.items():
            text = own[0].label or (label.text if label else "")
            self.questions.append(Question(text, self._meaning(label, text).names if label else (), own))
            self._used |= {label} if label and len(own) > 1 else set()

    def _take_headings(self, boxes: list[Box]) -> bool:
        """A row of nothing but labels, each over an empty box, as a title block has."""
        said = [box for box in boxes if box.text and box not in self._used]
        below = [self._grid.at(box.last_row + 1, box.column) for box in said]
        is_over = all(each and each.is_ruled and not each.text for each in below)
        is_boxed_in = not any(each.is_ruled for box in said for each in self._free_after(box, boxes))
        if not (said and is_over and is_boxed_in and any(self._meaning(box).names for box in said)):
            return False
        for box, under in zip(said, below, strict=True):
            if under and under not in self._used and (len(said) > 1 or box.is_merged == under.is_merged):
                self.places.append(Place(box.text, self._meaning(box), under))
                self._used |= {box, under}
        return True

    def _free_after(self, box: Box, boxes: list[Box]) -> list[Box]:
        return list(takewhile(lambda each: not each.text, boxes[boxes.index(box) + 1 :]))

    def _take_labels(self, own: list[Box], boxes: list[Box]) -> None:
        last = None
        # A label may serve the next row too: that under its row of cases, or the outlet's under the inlet's.
        if own and (label := self._carried.get(own[0].row)):
            under = next(box for box in self._grid.rows[own[0].row] if box.last_column >= label.column)
            if under == label or not under.text:
                self._take_label(label, [box for box in boxes if box.column > label.last_column], own[0].row)
        for box in own:
            if not box.text or box in self._used or box.text[0] == "=" or box.text.rstrip(".").isdigit():
                continue
            if PLACEHOLDER.search(box.text) or has_marks(box.text):
                continue
            following = boxes[boxes.index(box) + 1 :]
            if _is_title(box, boxes):
                self._start_section(box)
            elif case := case_in(box.text):
                self._take_case(box, case, self._free_after(box, boxes), last)
            elif BLANK_LINE.search(box.text) and key_of(words := BLANK_LINE.split(box.text)[0]):
                unit = BLANK_LINE.split(box.text)[1].strip()
                asked = self._meaning(box, words)
                self.places.append(Place(words, asked._replace(unit=unit if is_unit(unit) else asked.unit), box))
            else:
                last = self._take_label(box, following, box.row)

    def _start_section(self, title: Box) -> None:
        inside = range(title.column, title.last_column + 1)
        self._sections = {column: name for column, name in self._sections.items() if column not in inside}
        self._sections[title.column] = section_of(title.text)

    def _take_case(self, box: Box, case: str, free: list[Box], last: Place | None) -> None:
        """A case's name follows a label on its line, or starts a row of a table with the labels above."""
        if last and free:
            self.places.append(last._replace(meaning=last.meaning._replace(cases=(case,)), box=free[0]))
        for each in () if last else free:
            above = (self._grid.at(row, each.column) for row in range(box.row - 1, box.row - _FARTHEST_HEADING, -1))
            texts = [one.text for one in above if one and one.text] or [""]
            unit = texts.pop(0) if texts[1:] and is_unit(texts[0]) else ""
            asked = self._meaning(each, texts[0] or "?")
            if asked.names and each.is_ruled:
                self.places.append(Place(texts[0], asked._replace(unit=unit or asked.unit, cases=(case,)), each))

    def _take_label(self, box: Box, following: list[Box], row: int) -> Place:
        """Its line goes on to the next label. A unit may stand before the empty boxes, or after them."""
        asked = self._meaning(box)
        if "pipe_inlet" in asked.names and following and _is_a_side(following[0]):
            side = key_of(following[0].text)
            names = (name.replace("inlet", "outlet") if side in _OUTLET else name for name in asked.names)
            asked = asked._replace(names=tuple(names))
            self._carried |= {row + 1: box} if side in _INLET else {}
            self._used.add(following.pop(0))
        free, units = list[Box](), list[Box]()
        for each in following:
            if _is_free(each):
                free += [each] if each.row == row and each not in self._used else []
            elif unit_in([one.text for one in (*units, each)]):
                units.append(each)
            else:
                break
        self._used.update(units)
        place = Place(box.text, asked._replace(unit=unit_in([each.text for each in units]) or asked.unit), box)
        if box.text.endswith(":") and box.is_ruled and not any(each.is_ruled for each in free):
            self.places += [] if following and PLACEHOLDER.search(following[0].text) else [place]
        elif free:
            self.places += self._placed(place, free)
        return place

    def _placed(self, first: Place, free: list[Box]) -> Iterator[Place]:
        # A box that is merged across several columns stands under none of their heads.
        names = first.meaning.names
        heads = self._heads if BY_CASE.intersection(names) else {}
        under = [box for box in free if not any(box.column < column <= box.last_column for column in self._heads)]
        cases = [box for box in under if heads.get(box.column, _UNIT) not in (_UNIT, _NO_CASE)]
        unit_box = next((box for box in under if self._heads.get(box.column) == _UNIT), None)
        unit_box = unit_box if unit_box and (heads or unit_box.is_ruled) else None
        rest = [box for box in free if box != unit_box]
        ruled = [box for box in rest if box.is_ruled]
        clear = [box for box in rest if not self._grid.covers(first.box, box)]
        if len(cases) > 1:
            for box in cases:
                yield Place(first.label, first.meaning._replace(cases=(heads[box.column],)), box, unit_box)
        elif len(ruled) == len(names) > 1:
            yield from (
                Place(first.label, Meaning((name,), first.meaning.unit), box)
                for name, box in zip(names, ruled, strict=True)
            )
        else:
            yield first._replace(box=[*ruled, *clear, *rest, *free][0], unit_box=unit_box if rest else None)


def _is_a_side(box: Box) -> bool:
    return key_of(box.text) in _INLET + _OUTLET


def _is_free(box: Box) -> bool:
    return not box.text or BLANK_LINE.fullmatch(box.text) is not None


def _is_title(box: Box, boxes: list[Box]) -> bool:
    """A section's title has a letter, is merged down the side of its lines, or is a band with no box of its own to fill."""
    at = boxes.index(box)
    following = boxes[at + 1 :]
    if at and re.fullmatch(r"[A-Z]\.?", boxes[at - 1].text) and section_of(box.text):
        return True
    if box.last_row > box.row and following and following[0].text and not _is_a_side(following[0]):
        return True
    is_band = box.is_merged and not (following and following[0].is_ruled and not following[0].text)
    return box.is_bold and is_band and not box.text.endswith(":")
