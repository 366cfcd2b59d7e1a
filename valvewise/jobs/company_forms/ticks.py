"""A form's tick boxes: characters in a cell, small cells beside a word, and controls that float over the sheet."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from valvewise.domain.messages import Language, Locale
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import ActuatorType, Characteristic, FailAction, LeakageClass, Plug, Style, Term
from valvewise.intake.fields.trade_words import term_in
from valvewise.jobs.company_forms.grid import Box, Grid
from valvewise.jobs.company_forms.labels import key_of

YES, NO = frozenset({"yes", "y", "si", "required", "requerido"}), frozenset({"no", "n", "none"})
_MARK = re.compile(r"[☐□❑○]|\[ {1,3}\]|\( {1,3}\)")
_TICKED = {"☐": "☒", "□": "☒", "❑": "☒", "○": "●", "[": "[X]", "(": "(X)"}
_CHOICES = (FailAction, Characteristic, Style, Plug, ActuatorType, LeakageClass)
_SHAPE = re.compile(r"(?s)<v:shape\b.*?</v:shape>")
_ANOTHER_FACING = re.compile(r"\b(rtj|ff|wafer|lug)\b")
_PIXELS_PER_POINT = 4 / 3


class Control(NamedTuple):
    """`link` is the cell that holds its state, if one does."""

    shape: str
    row: int
    column: int
    caption: str
    link: str


class Option(NamedTuple):
    """Its mark is a control, or is in the first of its `boxes`, from `start`. `label` is one in that same cell."""

    text: str
    column: int
    boxes: tuple[Box, ...]
    start: int = 0
    control: Control | None = None
    label: str = ""


class Question(NamedTuple):
    label: str
    names: tuple[str, ...]
    options: Sequence[Option]


def has_marks(text: str) -> bool:
    return _MARK.search(text) is not None


def ticked(text: str, starts: Sequence[int]) -> str:
    return _MARK.sub(lambda mark: _TICKED[mark[0][0]] if mark.start() in starts else mark[0], text) or "X"


def _shapes(drawing: str) -> Iterator[tuple[str, str]]:
    """Each control's id and its VML. LibreOffice gives them all one id, so there they go by their order."""
    controls = (shape for shape in _SHAPE.findall(drawing) if "#_x0000_t201" in shape)
    for place, shape in enumerate(controls):
        yield next(iter(re.findall(r"_x0000_s(\d+)", shape)), f"#{place}"), shape


def controls_in(drawing: str, grid: Grid) -> Iterator[Control]:
    """The drawing is VML, which is seldom well-formed XML."""
    for name, shape in _shapes(drawing):
        anchor = re.search(r"<x:Anchor>([-\s\d,]+)<", shape)
        if anchor and re.search(r'ObjectType="(Checkbox|Radio)"', shape):
            column, _, top, above, _, _, bottom, below = map(int, anchor[1].split(","))
            is_lower = bottom == top + 1 and below > grid.height(top + 1) * _PIXELS_PER_POINT - above
            caption = "".join(re.findall(r"(?s)<v:textbox.*?</v:textbox>", shape))
            link = "".join(re.findall(r"<x:FmlaLink>([$A-Z]+\d+)<", shape)) if "Checkbox" in shape else ""
            text = " ".join(re.sub(r"<[^>]*>|&nbsp;", " ", caption).split())
            yield Control(name, 1 + (top + bottom) // 2 + is_lower, column + 1, text, link.replace("$", ""))


def with_controls_ticked(drawing: str, shapes: Sequence[str]) -> str:
    for name, shape in _shapes(drawing):
        if name in shapes:
            bare = re.sub(r"<x:Checked>\d</x:Checked>", "", shape)
            drawing = drawing.replace(shape, bare.replace("</x:ClientData>", "<x:Checked>1</x:Checked></x:ClientData>"))
    return drawing


def options_in(boxes: list[Box], controls: Sequence[Control]) -> Iterator[Option]:
    """Those of one row."""
    for control in sorted(controls, key=lambda each: each.column):
        near = [box for box in boxes if box.text and 0 <= box.column - control.column <= 1]
        beside = [] if control.caption else near[:1]
        yield Option(beside[0].text if beside else control.caption, control.column, tuple(beside), control=control)
    lone = [place for place, box in enumerate(boxes) if _MARK.fullmatch(box.text)]
    yield from _beside_words(boxes, lone, leads=bool(lone and boxes[lone[-1] + 1 :][:1] and boxes[lone[-1] + 1].text))
    for box in boxes:
        if has_marks(box.text) and not _MARK.fullmatch(box.text):
            yield from _in_one_cell(box)
    if not (lone or controls):
        yield from _empty_boxes(boxes)


def _beside_words(boxes: list[Box], marks: Sequence[int], *, leads: bool) -> Iterator[Option]:
    for place in marks:
        word = boxes[place + 1 if leads else place - 1]
        yield Option(word.text, min(word.column, boxes[place].column), (boxes[place], word))


def _in_one_cell(box: Box) -> Iterator[Option]:
    """As in "Fail: ☐ Open ☐ Close", or "Open ☐ Close ☐"."""
    words = [each.strip(" /,;\n") for each in _MARK.split(box.text)]
    label, _, first = (words[0], "", "") if words[-1] else words[0].rpartition(":")
    for mark, text in zip(_MARK.finditer(box.text), words[1:] if words[-1] else [first, *words[1:-1]], strict=True):
        yield Option(text.strip(), box.column, (box,), mark.start(), label=label)


def _empty_boxes(boxes: list[Box]) -> Iterator[Option]:
    """Two or more words of one kind, each with an empty box on the same side."""
    said = [place for place, box in enumerate(boxes[:-1]) if 0 < len(box.text) < 30]
    for kind in (None, *_CHOICES) if len(said) > 2 else ():
        texts = {place: boxes[place].text for place in said[1:] if not boxes[place].text.isdigit()}
        words = [place for place, text in texts.items() if (term_in(kind, text) if kind else key_of(text) in YES | NO)]
        for side in (-1, 1) if len(words) > 1 and words[1] - words[0] == 2 else ():
            if all(boxes[place + side].is_ruled and not boxes[place + side].text for place in words):
                yield from _beside_words(boxes, [place + side for place in words], leads=side < 0)
                break


def chosen(value: object, options: Sequence[Option]) -> Option | None:
    """The one option that says this value. Of several that might, none."""
    texts = [_words(Locale(language).text(value)) for language in Language]
    exact = [each for each in options if _words(each.text) in texts]
    near = exact or [each for each in options if _says(each.text, value, texts)]
    return near[0] if len(near) == 1 else None


def _says(option: str, value: object, texts: Sequence[str]) -> bool:
    if isinstance(value, Term):
        return term_in(type(value), option) is value and not _ANOTHER_FACING.search(plain(option))
    if isinstance(value, int):
        return re.findall(r"\d+", option) == [str(int(value))]
    if texts[0].strip() in YES | NO:
        return key_of(option) in (YES if texts[0].strip() in YES else NO)
    return bool(key_of(option)) and any(_words(option) in text for text in texts)


def _words(text: str) -> str:
    return " {} ".format(" ".join(re.findall(r"[a-z0-9]+", plain(text))))
