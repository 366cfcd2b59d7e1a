"""Telling a form's labels from its values, row by row."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from valvewise.domain.units import find_unit
from valvewise.intake.layout.cells import is_blank, is_left_to_others
from valvewise.intake.layout.form_boxes import Box, Rows, firm_label
from valvewise.intake.layout.form_heads import Head, Kind, as_typed, head_of, heads_in, widened
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.headings import OFFERED, Heading, Holds, Vocabulary
from valvewise.intake.layout.wording import meaning, units_in

_NEAR = 4  # rows
# Alone, these title a section or a group; they are also whole labels, or values.
GROUPS = frozenset(
    {"body", "trim", "actuator", "pipe", "design", "fluid", "shutoff", "valve", "flow", "inlet", "outlet", "pressure",
     "temperature", "positioner", "seat", "plug", "packing", "bonnet", "noise", "air", "service", "remarks", "solenoid",
     "accessories", "liquid", "gas", "test", "price", "leakage"}
)  # fmt: skip
_CORNERS = frozenset({"item", "description", "parameter", "parametro", "concepto"})  # over the labels, beside vendors
_SUB_LABELS = {"in": "inlet", **{word: word for word in ("inlet", "outlet", "min", "max", "normal")}}
_PART_OF_A_UNIT = re.compile(r"(?i)[(\[]?(a|g|abs|gauge|man|dn|nps)\.?[)\]]?")
_MARK = re.compile(r"(?i)[x☒☑✓✔■●☐□○]|[\[(] ?x? ?[\])]|yes|no|s[ií]")
TAG = re.compile(r"(?=.*\d)(?=.*[A-Za-z])(?:[A-Z]{1,4} )?[^\s:]{2,30}(?: ?[A-Z](?:/[A-Z])*)?")


@dataclass
class Entry:
    """A label and the boxes after it. `sub` is the "Inlet" or "Max" between them, and `case` that of a small table's row."""

    label: Box
    values: list[Box] = field(default_factory=list)
    sub: str = ""
    sub_at: int | None = None
    case: str = ""
    heads: tuple[Head, ...] = ()
    is_across: bool = False

    @property
    def end(self) -> int:
        return max(box.end for box in (self.label, *self.values))


def is_unit(text: str) -> bool:
    return bool(units_in(text)) or _PART_OF_A_UNIT.fullmatch(text) is not None


def is_empty(text: str) -> bool:
    return is_blank(text) or is_left_to_others(text)


class Labels:
    """`keys` has, for the rows that name tags or vendors across the columns, which of the two they name."""

    def __init__(self, rows: Rows, match: Matcher, vocabulary: Vocabulary, *, is_page: bool) -> None:
        self._rows, self._match, self._vocabulary = rows, match, vocabulary
        found = {row: heads for row, boxes in rows.items() if (heads := heads_in(boxes, match))}
        self.heads = found if is_page else {row: widened(heads) for row, heads in found.items()}
        for row in self._keys.keys() & self.heads.keys():
            self.heads[row] = [head for head in self.heads[row] if head.kind is Kind.UNIT]
        self._across: int | None = None
        self._taken: set[Box] = set()

    def firm(self, box: Box) -> Heading | None:
        return firm_label(box.text, self._match)

    def entries(self, row: int, heads: tuple[Head, ...]) -> list[Entry]:
        """Boxes with no label before them make an entry with an empty one."""
        over = {head.box.at for head in self.heads.get(row, ())}
        boxes = [box for box in self._rows[row] if box.at not in over and box not in self._taken]
        if keys := self._keys.get(row):
            self._across = keys.values[0].at
            return [keys]
        if table := self._table_under(boxes):
            return table
        entries: list[Entry] = []
        for place, box in enumerate(boxes):
            current, following = entries[-1] if entries else None, boxes[place + 1 : place + 3]
            if sub := self._sub_label(box, current, following):
                sub = as_typed(sub, box)
                if current and all(is_unit(each.text) for each in current.values) and not current.sub:
                    current.sub, current.sub_at = sub, box.at
                else:
                    label = current.label if current else box._replace(text="")
                    # A unit that leads the first value is the second's too.
                    units = [each for each in current.values[:1] if is_unit(each.text)] if current else []
                    entries.append(Entry(label, units, sub))
            elif inline := self._inline(box, current, following):
                entries.append(inline)
            elif self._is_label(box, current, following, heads):
                entries.append(Entry(box))
            elif current:
                current.values.append(box)
            else:
                entries.append(Entry(box._replace(text=""), [box]))
        for entry in entries:
            entry.heads = heads
        return entries

    def _sub_label(self, box: Box, current: Entry | None, following: list[Box]) -> str:
        words = meaning(box.text)
        word = _SUB_LABELS.get(min(words), "") if len(words) == 1 and not box.is_figure else ""
        if not word or box.numbered or not any(each.is_figure or "DN" in each.text for each in following):
            return ""
        if not (following[0].is_figure or is_unit(following[0].text) or "DN" in following[0].text):
            return ""
        if current is None:
            # With nothing to its left, it shares the label of the next row or the last only if that has such a word too.
            above = [*self._rows.get(box.row - 1, []), *self._rows.get(box.row + 1, [])[1:]]
            is_indented = any(other.overlaps(box) for other in above[1:] if meaning(other.text) <= _SUB_LABELS.keys())
            return word if is_indented else ""
        if words == {"in"}:
            near = (*self._rows[box.row], *(each for each in self._rows.get(box.row + 1, ()) if each.overlaps(box)))
            return word if any(meaning(each.text) == {"outlet"} for each in near) else ""
        is_longer = self._match(f"{current.label.text} {word}") is not None
        return word if is_longer or current.sub or (self.firm(current.label) and not current.values) else ""

    def _inline(self, box: Box, current: Entry | None, following: list[Box]) -> Entry | None:
        """A box that holds both: `Fluid: water`, or without the colon `Design pressure 30 barg`."""
        text = box.text
        found = re.fullmatch(r"(.{0,60}?[^\d\s])\s*(?::|\s=)\s*(\S.*)", text)
        is_expected = current is not None and not current.values and self.firm(current.label) is not None
        is_whole_label = found and not re.search(r"\d", found[2]) and any(each.is_figure for each in following)
        if is_whole_label and self._match(text):  # "Design pressure: max / min"
            return None
        if found and not box.is_figure and (self._match(found[1]) or not is_expected):
            return Entry(box._replace(text=found[1]), [box._replace(text=found[2])])
        if is_expected or box.is_figure or self._match(text) or head_of(box):
            return None
        for space in reversed(list(re.finditer(" ", text[:60]))):
            label, value = text[: space.start()], text[space.end() :]
            heading = firm_label(label, self._match)
            is_tag = heading and heading.column.name == "tag" and TAG.fullmatch(value)
            is_figure = heading and heading.column.holds is not Holds.TEXT and re.fullmatch(r"-?\d\S* ?\S*", value)
            if is_tag or (is_figure and (len(meaning(label)) > 1 or " " in value)):
                return Entry(box._replace(text=label), [box._replace(text=value)])
        return None

    def _is_label(self, box: Box, current: Entry | None, following: list[Box], heads: tuple[Head, ...]) -> bool:
        text = box.text
        if box.is_figure or is_empty(text) or _MARK.fullmatch(text):
            return False
        if box.numbered or text.endswith(":"):
            return True
        has_figure_next = bool(following) and (following[0].is_figure or is_unit(following[0].text))
        if is_unit(text):
            has_unit = current is not None and any(is_unit(each.text) for each in current.values)
            is_done = current is None or has_unit or (bool(current.values) and box.at > current.end)
            return is_done and has_figure_next and self._match(text) is not None
        if current is None:
            return True
        if self._across is not None and box.end > self._across:
            return False
        field = self._match(current.label.text)
        if field and field.column.holds is Holds.SIZE and re.match(r"(?i)(sch|c[eé]d)\w*\W*\d", text):
            return False
        under = {head.kind for head in heads if head.box.overlaps(box)}
        is_by_case = field is not None and any(part.column.varies for part in field.fields)
        if under & {Kind.SIDE, Kind.REMARK} or (is_by_case and Kind.CASE in under and not self.firm(box)):
            return False
        neighbours = self._labels_near(box)
        has_value = bool(following) and not (
            self.firm(following[0]) or following[0].numbered or following[0].text.endswith(":")
        )
        given = [each for each in current.values if not is_unit(each.text)]
        if len(given) < max(1, len(field.parts) if field and not any("/" in each.text for each in given) else 1):
            parts = field.fields if field and not self.firm(box) else ()
            if any(self._vocabulary.is_value(part.column, text) for part in parts):
                return False
            return self._ends_a_blank(box, current, neighbours, has_value=has_value, has_figure=has_figure_next)
        return bool(self.firm(box)) or neighbours > 0 or (has_value and (box.at > current.end or has_figure_next))

    def _ends_a_blank(self, box: Box, current: Entry, neighbours: int, *, has_value: bool, has_figure: bool) -> bool:
        """Whether the text after a label with no value yet is another label, and not that value."""
        label, is_apart = current.label, box.at > current.end
        field = self.firm(label)
        is_group = label.repeated or field is None or meaning(label.text) <= GROUPS
        own = self.firm(box)
        if not (is_group or is_apart) and own and own.column.free and not (own.column.path or own.parts):
            return False
        together = self._match(f"{label.text} {box.text}") if not current.values else None
        if own or (together and not together.weak and is_group):
            is_own_word = is_group and together is not None and (has_value or label.repeated)
            return is_own_word or (has_value and (neighbours > 0 or has_figure or is_group)) or neighbours > 1
        if not is_group:
            beside = self._labels_near(box, first=1)
            return is_apart and (beside > 1 or (neighbours > 0 and has_value))
        if field and not label.repeated:
            return neighbours > 0 and (has_figure or (is_apart and has_value))
        return (label.repeated and has_value) or (neighbours > 0 and (has_value or neighbours > 1))

    def _labels_near(self, box: Box, first: int = 0) -> int:
        """How many labels stand over and under a box, unless most of what stands there are values."""
        labels = values = 0
        for step in (-1, 1):
            for row in range(box.row + step, box.row + step * (_NEAR + 1), step):
                if any(head.box.overlaps(box) for head in self.heads.get(row, ())):
                    break
                boxes = self._rows.get(row, [])
                for place, other in enumerate(boxes):
                    if other.at != box.at or other.repeated or place < first:
                        continue
                    is_bare_word = place == len(boxes) - 1 and len(meaning(other.text)) < 2
                    if other.numbered or other.text.endswith(":") or (self.firm(other) and not is_bare_word):
                        labels += 1
                    elif other.is_figure or is_empty(other.text) or is_unit(other.text):
                        values += 1
        return labels if labels > values else 0

    def _table_under(self, boxes: list[Box]) -> list[Entry]:
        """Labels side by side with their values under them: a title block, or a small table with a row for each case."""
        known = [self._match(box.text) for box in boxes]
        firm = sum(bool(self.firm(box)) for box in boxes)
        if firm < 2 or sum(map(bool, known)) < 0.6 * len(boxes):
            return []
        is_a_value = (
            not heading and (TAG.fullmatch(box.text) or (before and self._vocabulary.is_value(before.column, box.text)))
            for box, heading, before in zip(boxes, known, [None, *known], strict=False)
        )
        if any(is_a_value) or any(box.is_figure or box.repeated or ": " in box.text for box in boxes):
            return []
        is_by_case = any(each and (each.column.varies or each.column.name == "case") for each in known)
        entries: list[Entry] = []
        units: list[Box] = []
        row = boxes[0].row + 1
        while under := [box for box in self._rows.get(row, ()) if not box.repeated]:
            name = under[0] if is_by_case and under[0].end <= boxes[0].at else None
            values = under[1:] if name else under
            is_aligned = all(sum(value.overlaps(label) for label in boxes) == 1 for value in values)
            if (
                not (len(values) * 2 >= len(boxes) - 1 and values and is_aligned)
                or row in self.heads
                or any(box.numbered for box in under[1:])
            ):
                break
            if sum(bool(self.firm(box)) for box in values) * 4 > len(values) or (name and self.firm(name)):
                break
            self._taken.update(under)
            row += 1
            if all(is_unit(box.text) or is_empty(box.text) for box in values):
                units = values
                continue
            pairs = [(label, each) for label in boxes for each in values if each.overlaps(label)]
            name = name or next(
                (each for label, each in pairs if (found := self._match(label.text)) and found.column.name == "case"),
                None,
            )
            head = head_of(name) if name else None
            case = head.name if head and head.kind is Kind.CASE else name.text if name else ""
            entries += [
                Entry(label, [*(unit for unit in units if unit.overlaps(label)), each], case=case)
                for label, each in pairs
                if each is not name
            ]
            if not name:
                break
        return entries

    @cached_property
    def _keys(self) -> dict[int, Entry]:
        """The rows that name tags or vendors across the columns. The vendors' may have no label."""
        anchors, found = self._vocabulary.anchors, dict[int, Entry]()
        is_early = "vendor" in anchors
        for row, boxes in self._rows.items():
            labels = [self.firm(box) or self._weak_tag(box, boxes[-1]) for box in boxes[:2]]
            place = next((at for at, each in enumerate(labels) if each and each.column.name in anchors), -1)
            heading = labels[place] if place >= 0 else None
            is_early = is_early and (
                heading is not None or not self.firm(boxes[0]) or meaning(boxes[0].text) <= _CORNERS
            )
            if heading is None and (row in self.heads or not is_early):
                continue
            names = [box for box in boxes[place + 1 :] if not _is_aside(box)]
            for skipped in (0,) if heading else (0, 1):
                own = names[skipped:]
                is_tags = heading is not None and heading.column.name == "tag"
                if len(own) > 1 and self._are_keys(own, is_tags=is_tags):
                    label = boxes[place] if heading else boxes[0]._replace(text="vendor")
                    values = boxes[place + 1 :] if heading else [box for box in boxes if box not in names[:skipped]]
                    found[row] = Entry(label, values, is_across=True)
                    is_early = False
                    break
        return found

    def _weak_tag(self, label: Box, value: Box) -> Heading | None:
        """`Item` labels tags, where tags follow it."""
        heading = self._match(label.text)
        return heading if heading and heading.column.name == "tag" and TAG.fullmatch(value.text) else None

    def _are_keys(self, names: list[Box], *, is_tags: bool) -> bool:
        if any(self.firm(box) or ":" in box.text or find_unit(box.text) for box in names):
            return False
        if not all(TAG.fullmatch(box.text) if is_tags else not box.is_figure for box in names):
            return False
        top = names[0].row
        below = [self._rows[row] for row in range(top + 1, top + 30) if row in self._rows]
        under = [own for boxes in below if (own := [box for box in boxes[1:] if any(map(box.overlaps, names))])]
        labelled = sum(any(self.firm(box) for box in own) for own in under)
        return any(len(own) > 1 for own in under) and labelled * 4 <= len(under)


def _is_aside(box: Box) -> bool:
    """Whether a box heads a column beside the vendors' or tags' that holds none of their values."""
    head = head_of(box)
    return head is not None and head.kind not in (Kind.CASE, Kind.WORD) and head.name != OFFERED
