"""Sheets whose values are found from their labels: data sheets, and tables with tags or vendors across."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from valvewise.domain.quantities import split_number
from valvewise.domain.units import find_unit, plain
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import Cell, starts_with_number
from valvewise.intake.layout.form_boxes import Box, boxes_of
from valvewise.intake.layout.form_heads import Head, Kind, as_typed
from valvewise.intake.layout.form_labels import GROUPS, Entry, Labels, is_empty
from valvewise.intake.layout.form_marks import without_marks
from valvewise.intake.layout.form_values import Line, cells_of, figures_of
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.headings import SHARED, UNIT, UNKNOWN, Heading, Vocabulary, may_stand_under
from valvewise.intake.layout.shared_boxes import sorted_out
from valvewise.intake.layout.wording import meaning

_SENTENCE = 6  # words
_AFTER_A_FIGURE = re.compile(r"(?<![\w.-])\d[\d.,]* ?([^\s\d.,;)][^\s,;)]*)")
_STATEMENT = re.compile(
    r"\b(contains?|contiene|may|puede|must|shall|debe\w*|traces|trazas|present\w*|possible|posibles?|sand|arena)\b"
    r"|\b(with|con|wet) (solid|h2s|co2|chlor|clor)|\d ?ppm"
)
_REMARK = re.compile(r"(?i)(\(?\d{1,2}[.)]|[*•-]|not[ea]s?\b)")


class Form:
    """The `lines` that have a value, in the `rows` of a sheet. `titles` are the texts that stand alone."""

    def __init__(self, sheet: Sheet, match: Matcher, vocabulary: Vocabulary, rows: Sequence[int] | None = None) -> None:
        self.sheet, self._match, self._vocabulary = sheet, match, vocabulary
        self.rows = without_marks(boxes_of(sheet, range(len(sheet.rows)) if rows is None else rows, match), match)
        self._labels = Labels(self.rows, match, vocabulary, is_page=sheet.is_page)
        self._sections: dict[int, Box] = {}  # by the column of the labels that they are over
        self._waiting: list[Box] = []
        self.titles: list[Box] = []
        self._has_begun = False
        found = list(self._lines())
        headings = vocabulary.refined([line.heading if line.heading.column is not UNKNOWN else None for line in found])
        self.lines = [
            line._replace(heading=heading or Heading(UNKNOWN, text=line.heading.text))
            for line, heading in zip(found, headings, strict=True)
        ]

    def guess_the_flow(self) -> None:
        """A form cannot do without its flow: whatever its label, the one line in units of flow is that."""
        if "p1" not in self.names or self._vocabulary.is_essential(self.names):
            return
        column, guesses = self._vocabulary.columns[self._vocabulary.essential[0]], {}
        for place, line in enumerate(self.lines):
            texts = (*re.findall(r"[(\[](.*?)[)\]]", line.heading.text), *(box.text for box in line.values))
            units = (split_number(text)[1] if starts_with_number(text) else text for text in texts)
            if line.heading.column is UNKNOWN and (unit := next(filter(column.takes, units), None)):
                guesses[place] = replace(line.heading, column=column, unit=unit, weak=True)
        if len(guesses) == 1:
            place, heading = guesses.popitem()
            if meaning(heading.text).isdisjoint({"air", "leakage", "actuator", "positioner", "test"}):
                self.lines[place] = self.lines[place]._replace(heading=heading)

    @property
    def names(self) -> set[str]:
        return {part.column.name for line in self.lines for part in line.heading.fields}

    @property
    def note(self) -> Heading:
        return Heading(self._vocabulary.columns.get("remarks", UNKNOWN), text="Note")

    def _lines(self) -> Iterator[Line]:
        heads: tuple[Head, ...] = ()
        last: list[Entry] = []
        for row in self.rows:
            if new := self._labels.heads.get(row):
                self._sections.clear()
                heads = (*(head for head in heads if _lasts(head, new)), *new)
            elif any(box.numbered and _intrudes(box, heads) for box in self.rows[row][1:]):
                heads = ()
            entries = self._labels.entries(row, heads)
            if entries and not entries[0].label.text and last and last[0].label.row >= row - 2:
                self._go_on(entries[0], last)
            if entries and not entries[0].label.text and entries[0].sub:
                under = [box for box in self.rows.get(row + 1, ()) if box.end <= entries[0].label.at]
                entries[0].label = under[-1] if under else entries[0].label
            if self._take_sections(entries, is_under_heads=bool(new)) and not new:
                # What is over a block's columns ends with the block, but for the cases of a later figure.
                heads = tuple(_stale(head) for head in heads if head.kind is not Kind.WORD)
            for entry in entries:
                if any(not is_empty(box.text) for box in entry.values):
                    self._has_begun = True
                    yield from self._read(entry)
                elif said := self._says_it_all(entry):
                    yield Line(said, [entry.label])
                elif self._is_remark(entry):
                    yield Line(self.note, [entry.label])
            last = entries or last

    def _go_on(self, entry: Entry, above: list[Entry]) -> None:
        """Values with no label are those of the label above, if that has none or both name a part of it."""
        first = entry.values[0] if entry.values else entry.label
        other = next((each for each in reversed(above) if each.label.at <= first.at), above[0])
        if (entry.sub and other.sub) or not other.values:
            entry.label = other.label._replace(row=entry.label.row)

    def _take_sections(self, entries: list[Entry], *, is_under_heads: bool) -> bool:
        """Note the row's group labels and section titles. Whether it has a title."""
        has_title = False
        self._sections = {at: box for at, box in self._sections.items() if not self._has_ended(box, entries)}
        for entry, following in zip(entries, [*entries[1:], None], strict=False):
            label = entry.label
            if entry.sub_at is not None and label.text and meaning(label.text) <= GROUPS:
                self._sections[entry.sub_at] = label
            if (
                following
                and not (entry.values or following.label.is_title or (label.is_title and following.label.numbered))
                and following.label.at > label.at
                and self._may_title(entry, following)
                and (following.values or label.repeated or not self._may_title(following))
            ):
                group, outer = label, self._sections.get(label.at)
                if outer and meaning(label.text) <= GROUPS and not self._match(label.text):
                    group = label._replace(text=f"{outer.text} {label.text}")
                self._sections[following.label.at] = group
                self._waiting = [box for box in self._waiting if box.at > following.end]
            elif not entry.values and label.text and self._may_title(entry) and not self._is_remark(entry):
                if len(entries) == 1 and not is_under_heads and label.at <= min(self._sections, default=label.at):
                    self._sections.clear()
                self._waiting = [*(box for box in self._waiting if box.at != label.at and len(entries) > 1), label]
                self.titles.append(label)
                has_title = True
                continue
            if own := [box for box in self._waiting if box.at < max(entry.end, label.at + 1) and box.row < label.row]:
                self._sections[label.at] = own[-1]
                self._waiting = [box for box in self._waiting if box not in own]
        return has_title

    def _has_ended(self, group: Box, entries: list[Entry]) -> bool:
        """A label that is merged down the side of its lines holds for no others."""
        is_merged = group.repeated or any(
            box.repeated and box.at == group.at for box in self.rows.get(group.row + 1, ())
        )
        return is_merged and not any(entry.label.at == group.at and entry.label.repeated for entry in entries)

    def _may_title(self, entry: Entry, following: Entry | None = None) -> bool:
        """Whether a label with no value is a title, and not a field that was left blank."""
        label, words = entry.label, meaning(entry.label.text)
        if following and (label.repeated or following.label.at == label.end):
            together = self._match(f"{label.text} {following.label.text}")
            if label.repeated or (together and not together.weak and not self._labels.firm(following.label)):
                return True
        if label.is_title and label.text.isupper() and not following:
            return True
        is_word = words <= GROUPS
        under = self.rows.get(label.row + 1, [])
        # Over labels of its own, it titles them, and not the block beside it.
        if following and any(
            one.at == label.at and other.end <= following.label.at and not other.numbered
            for one, other in pairwise(under)
        ):
            return False
        if following and not is_word and (following.label.numbered or following.label.at > label.end + 1):
            return False
        return is_word or not (
            self._labels.firm(label)
            or label.text.endswith(":")
            or (label.numbered and not following and not self._stands_out(label))
        )

    def _stands_out(self, label: Box) -> bool:
        """Whether a text has a section's number, or is in capitals where the one under it is not."""
        under = [box for box in self.rows.get(label.row + 1, ()) if box.at == label.at]
        return label.is_title or (
            label.text.isupper() and len(label.text) > 4 and any(not box.text.isupper() for box in under)
        )

    def _says_it_all(self, entry: Entry) -> Heading | None:
        """`Fail closed`, alone on its line, is a label and its value."""
        heading = self._match(entry.label.text) if len(self.rows[entry.label.row]) == 1 else None
        is_value = heading and heading.column.name == "fail" and self._vocabulary.is_value(heading.column, heading.text)
        return heading if is_value else None

    def _is_remark(self, entry: Entry) -> bool:
        text = entry.label.text
        is_in_notes = any(meaning(box.text) == {"remarks"} for box in (*self._waiting, *self._sections.values()))
        is_sentence = self._has_begun and says_something(text) and not self._match(text)
        return not entry.values and len(text.split()) > 1 and bool(is_in_notes or is_sentence or _REMARK.match(text))

    def _read(self, entry: Entry) -> Iterator[Line]:
        """One line, or one for each column whose head completes the label."""
        label, section = f"{entry.label.text.rstrip(': ')} {entry.sub}".strip(), self._sections.get(entry.label.at)
        if not label and any(
            "flow" in meaning(head.box.text) and head.box.row == entry.label.row - 1 for head in entry.heads
        ):
            label = "flow"
        title = section.text if section and section.text != entry.label.text else ""
        line = Line(self._heading(label, title, entry), entry.values, entry.heads, entry.case, entry.is_across)
        figures = figures_of(line)
        words = [
            next((as_typed(h.name, h.box) for h in entry.heads if h.box.overlaps(box) and _completes(h, line)), "")
            for box in figures
        ]
        completed = [self._heading(f"{label} {word}", title, entry) for word in words if word]
        if (
            len(set(words)) < 2 - any(head.kind is Kind.WORD for head in entry.heads)
            or not completed
            or any(each.column is UNKNOWN and "outlet" not in meaning(each.text) for each in completed)
            or all(each.column is UNKNOWN for each in completed)
        ):
            yield self._with_its_unit(line, label)
            return
        for word in dict.fromkeys(words):
            others = [box for box, own in zip(figures, words, strict=True) if own != word]
            heading = self._heading(f"{label} {word}", title, entry)
            yield line._replace(heading=heading, values=[box for box in entry.values if box not in others])

    def _with_its_unit(self, line: Line, label: str) -> Line:
        """A unit tells `Travel, %` from `Travel, mm`."""
        if line.heading.weak and not line.heading.unit and not line.values[0].is_figure:
            heading = self._match(f"{label} ({line.values[0].text})")
            if heading and heading.column is not line.heading.column and heading.column.takes(heading.unit):
                return line._replace(heading=replace(heading, text=label, weak=False))
        return line

    def _heading(self, label: str, section: str, entry: Entry) -> Heading:
        """What a label means in its section."""
        alone = self._match(label)
        if meaning(label) == {"design"} and not alone and any(box.is_figure for box in entry.values):
            both = self._match("design pressure / temperature")
            alone = both and replace(both, text=label)
        by_case = sum(
            any(head.kind is Kind.CASE and head.box.overlaps(box) for head in entry.heads)
            for box in entry.values
            if box.is_figure
        )
        if (
            alone
            and alone.column.varies
            and by_case > 1
            and not meaning(section) & {"gas", "liquid", "inlet", "outlet"}
        ):
            return alone
        if alone and alone.parts:
            within = [self._within(part.text, section) for part in alone.parts]
            # "Size / Rating" is the valve's, even where it follows the pipe's size.
            if (
                "pipe" in meaning(section)
                and sum(map(bool, within)) < 2
                and all(part.column is not UNKNOWN for part in alone.parts)
            ):
                return alone
            parts = (_part_in(section, part, own) for own, part in zip(within, alone.parts, strict=True))
            return replace(alone, parts=tuple(parts))
        if own := self._within(label, section):
            return own
        if alone and alone.column is not UNIT and may_stand_under(section, alone):
            return alone
        is_short = bool(section) and len(section.split()) < 3 and (alone is not None or len(meaning(label)) < 2)
        return Heading(UNKNOWN, text=f"{section} {label}" if is_short else label)

    def _within(self, label: str, section: str) -> Heading | None:
        if not (meaning(label) and meaning(section)):
            return None
        # "Body and bonnet" titles the body's lines.
        for title in dict.fromkeys([section, re.split(r"(?i) and | y |[&/,:(]", section)[0]]):
            heading = self._match(f"{title} {label}")
            if (
                heading
                and not heading.weak
                and heading.column is not UNIT
                and not (any(part.column is UNKNOWN for part in heading.parts) and self._match(label))
                and (heading.column is not SHARED or (title == section and not re.search(r"(?i) and | y |[&/]", title)))
            ):
                return heading if meaning(title) - meaning(label) else None
        return None

    def cells(self, lines: Sequence[Line] | None = None) -> tuple[list[Cell], list[Cell]]:
        """The fields' cells and the notes."""
        return sorted_out(
            cell for line in (self.lines if lines is None else lines) for cell in cells_of(line, self.sheet)
        )


def says_something(text: str) -> bool:
    """Whether a text with no value after it is a statement, and neither a title nor a box that was left blank."""
    has_figure = any(len(unit) > 1 and find_unit(unit) for unit in _AFTER_A_FIGURE.findall(text))
    return len(text.split()) >= _SENTENCE or has_figure or _STATEMENT.search(plain(text)) is not None


def _part_in(section: str, part: Heading, within: Heading | None) -> Heading:
    """One field of a shared box. `within` is what it means with the section's title, if anything."""
    if within:
        return replace(within, unit=part.unit or within.unit)
    return part if may_stand_under(section, part) else Heading(UNKNOWN, text=f"{section} {part.text}")


def _lasts(head: Head, new: list[Head]) -> bool:
    """Whether a head still holds when others come: beside them, or right over them."""
    span = new[0].box._replace(end=new[-1].box.end)
    is_right_over = head.box.row == span.row - 1 and all(each.kind is not head.kind for each in new)
    return is_right_over or not (head.box.overlaps(span) or any(each.kind is head.kind for each in new))


def _intrudes(label: Box, heads: Sequence[Head]) -> bool:
    """A label in a case's column shows that the table of cases has ended."""
    return any(head.kind is Kind.CASE and head.box.at <= label.at < head.box.end for head in heads)


def _stale(head: Head) -> Head:
    return head._replace(box=head.box._replace(repeated=True))


def _completes(head: Head, line: Line) -> bool:
    """`Design temperature` under `Min` and `Max` is two fields, where `Flow` is one in two cases."""
    is_fixed = (
        not (line.heading.parts or line.heading.column.varies) and len({box.text for box in figures_of(line)}) > 1
    )
    return head.kind is Kind.WORD or (head.name in ("min", "max") and is_fixed)
