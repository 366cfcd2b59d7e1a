"""The words over a form's columns of values: cases, shut-off, inlet and outlet, specified and offered."""

import re
from collections import Counter
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import find_unit, plain
from valvewise.intake.layout.cells import is_blank
from valvewise.intake.layout.form_boxes import Box, firm_label
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.headings import NOTES, OFFERED, SPECIFIED
from valvewise.intake.layout.wording import meaning

SHUTOFF = "shutoff"
_NUMBERED_CASE = re.compile(r"(case|caso|cond(ition|icion)?\.?|point|punto) ?(n[o°]\.? ?|#)?(\d{1,2}|[a-z]|[ivx]+)\b.*")
_OF_A_CASE = frozenset({"flow", "case", "condition", "condicion", "cond", "load", "carga"})
_WORDS = {"in": "inlet", "inlet": "inlet", "outlet": "outlet", "liquid": "liquid", "gas": "gas", "vapor": "gas"}
_SIDES = {
    **dict.fromkeys(["required", "specified", "especificado", "requirements", "purchaser", "buyer", "solicitado",
                     "comprador", "specification", "especificacion", "specific", "enquiry", "inquiry"], SPECIFIED),
    **dict.fromkeys(["offered", "ofertado", "ofrecido", "proposed", "propuesto", "quoted", "cotizado", "offer",
                     "oferta", "vendor", "proposal"], OFFERED),
}  # fmt: skip


class Kind(Enum):
    CASE = auto()
    WORD = auto()  # completes the label, as "Inlet" does "Pressure"
    SIDE = auto()
    UNIT = auto()
    REMARK = auto()
    ASIDE = auto()


class Head(NamedTuple):
    kind: Kind
    name: str
    box: Box


def head_of(box: Box) -> Head | None:
    """What a text would mean over a column."""
    words = meaning(box.text)
    case = words - _OF_A_CASE
    word = min(words) if len(words) == 1 else ""
    if case in ({"min"}, {"normal"}, {"max"}):
        return Head(Kind.CASE, min(case), box)
    if case in ({"rated"}, {"design"}) and "flow" in words:
        return Head(Kind.CASE, box.text, box)
    if case == {SHUTOFF}:
        return Head(Kind.CASE, SHUTOFF, box)
    if _NUMBERED_CASE.fullmatch(plain(box.text)):
        return Head(Kind.CASE, box.text, box)
    if word in _WORDS:
        return Head(Kind.WORD, _WORDS[word], box)
    if len(sides := {_SIDES.get(each) for each in words - {"by", "as"}}) == 1 and None not in sides:
        return Head(Kind.SIDE, str(sides.pop()), box)
    kind = {"unit": Kind.UNIT, "remarks": Kind.REMARK, "revision": Kind.ASIDE}.get(word)
    return kind and Head(kind, box.text, box)


def as_typed(word: str, box: Box) -> str:
    """A word that completes a label, in the form's own language unless only its place gave it that meaning."""
    return box.text if meaning(box.text) == {word} else word


def heads_in(boxes: list[Box], match: Matcher) -> list[Head]:
    """The run of boxes in a row that head columns of values, if it has one."""
    found = [head_of(box) for box in boxes]
    label = match(boxes[0].text)
    is_named = label is not None and label.column.name == "case" and len(boxes) > 1
    start = 1 if is_named else next((place for place, head in enumerate(found) if head), len(boxes))
    # "Start-up" may stand before "Normal".
    while (
        not is_named
        and 1 < start < len(boxes)
        and _is_a_name(boxes[start - 1], match)
        and boxes[start - 1].end == boxes[start].at
    ):
        if (first := found[start]) and first.kind is not Kind.CASE:
            break
        start -= 1
    has_case = any(head and head.kind is Kind.CASE for head in found)
    heads: list[Head] = []
    for box, head in zip(boxes[start:], found[start:], strict=True):
        if head is None and is_blank(box.text):
            continue
        counts = bool(heads) and heads[0].kind is Kind.UNIT and box.text == str(len(heads))
        # "Turndown" is also a field.
        is_a_case = is_named and (box.is_figure or (has_case and " " not in box.text and ":" not in box.text))
        if (box.numbered and heads) or (head is None and not (_is_a_name(box, match) or counts or is_a_case)):
            if box.is_figure and not box.numbered:
                return []
            break
        heads.append(head or Head(Kind.CASE, usual_case_name(box.text), box))
    count = Counter(kind for kind, _ in {(head.kind, head.name) for head in heads if head in found})
    named = sum(head.kind is Kind.CASE for head in heads)
    if is_named or count[Kind.CASE] > 1 or (count[Kind.UNIT] and (count[Kind.CASE] or named > 1)):
        return heads
    if count[Kind.SIDE] > 1:  # any other column is a comment, such as "Complies"
        return [head if head in found else head._replace(kind=Kind.REMARK) for head in heads]
    is_heads = count[Kind.WORD] > 1 or (count[Kind.UNIT] and len(heads) > 1)
    return [head for head in heads if head in found] if is_heads else []


def _is_a_name(box: Box, match: Matcher) -> bool:
    heading = firm_label(box.text, match)
    is_label = heading is not None and (heading.column.path != NOTES or len(meaning(box.text)) > 1)
    return not (box.is_figure or is_label or box.text.endswith(":") or find_unit(box.text)) and len(box.text) <= 30


def widened(heads: list[Head]) -> list[Head]:
    """A text file keeps a merged head in its first column only: it reaches to the next."""
    starts = [head.box.at for head in heads]
    widths = [after - at for at, after in pairwise(starts)]
    widths.append(widths[-1] if widths and heads[-2].kind is heads[-1].kind else 1)
    return [
        head._replace(box=head.box._replace(end=max(head.box.end, head.box.at + width)))
        for head, width in zip(heads, widths, strict=True)
    ]
