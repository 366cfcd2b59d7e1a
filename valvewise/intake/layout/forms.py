"""Sheets with the fields down the side: a data sheet with cases across, or tags or vendors across."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from valvewise.domain.quantities import usual_case_name
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import Cell, Record, is_blank, starts_with_number
from valvewise.intake.layout.header_rows import Matcher
from valvewise.intake.layout.headings import IGNORED, UNIT, Heading, Holds, Vocabulary, may_stand_under
from valvewise.intake.layout.wording import meaning

_SAMPLE_ROWS = 150
_CASES = ({"min"}, {"normal"}, {"max"})
# Columns that stand beside the vendors' or tags' and hold none of their values.
_ASIDES = ({"unit"}, {"required"}, {"remarks"}, {"specified"}, {"especificado"}, {"requirement"}, {"requisito"})

Texts = list[tuple[int, str]]


class Line(NamedTuple):
    """A label, what it means, the cells after it, and the cases that head their columns."""

    row: int
    label: str
    heading: Heading | None
    values: Texts
    cases: dict[int, str]


class Form:
    def __init__(self, sheet: Sheet, match: Matcher, vocabulary: Vocabulary, end: int | None = None) -> None:
        self.sheet, self._match, self._vocabulary = sheet, match, vocabulary
        self._end = len(sheet.rows) if end is None else end
        self._unit_columns: set[int] = set()
        self._label_columns: set[int] = set()
        self.unread: list[tuple[int, str]] = []
        self.score = self._find_labels(least=3 if end is None else 1)

    def _find_labels(self, least: int) -> int:
        by_column: dict[int, list[str]] = {}
        for row in range(min(self._end, _SAMPLE_ROWS)):
            for at, text in self.sheet.own(row)[:40]:
                if not starts_with_number(text):
                    by_column.setdefault(at, []).append(text.partition(": ")[0])
        score = 0
        for at, texts in sorted(by_column.items()):
            found = [heading for text in texts if (heading := self._match(text)) and heading.column is not UNIT]
            fields = len({(heading.column, heading.qualifier) for heading in found})
            if fields >= least and len(found) * (2 if self._label_columns else 6) >= len(texts):
                self._label_columns.add(at)
                score += fields
        return score

    def lines(self) -> list[Line]:
        found: list[Line] = []
        cases: dict[int, str] = {}
        section = ""
        for row in range(self._end):
            cells = [(at, text) for at, text in enumerate(self.sheet.rows[row]) if text]
            own = self.sheet.own(row)
            self._unit_columns |= {at for at, text in own if meaning(text) == {"unit"}} - self._label_columns
            if named := self._case_names(own, cells):
                cases, section = named, "" if own[0][0] in named else own[0][1]
                continue
            labelled = list(self._labelled(row, cells, cases))
            if len(own) == 1 and not (labelled and labelled[0][2]):
                if not labelled or not self._is_field(labelled[0][1]):
                    section = own[0][1]
                continue
            for index, (at, label, values) in enumerate(labelled):
                # A label with nothing after it but the next label is that one's group, as is text to its left.
                before = [text for column, text in cells if column < at and not starts_with_number(text)]
                if before and (index == 0 or not labelled[index - 1][2]):
                    section = before[-1] if index <= 1 else section
                    heading = self._match(f"{before[-1]} {label}")
                else:
                    heading = self._match(f"{section} {label}") if section else None
                if not (heading and meaning(label)) or heading.weak or heading.column is UNIT:
                    heading = self._match(label)
                    if heading and index <= 1 and not heading.column.varies and not may_stand_under(section, heading):
                        heading = None
                if values:
                    found.append(Line(row, label, heading, values, cases))
            if not labelled and len(own) > 1:
                found.append(Line(row, "", None, own, cases))
        headings = self._vocabulary.refined([line.heading for line in found])
        return [line._replace(heading=heading) for line, heading in zip(found, headings, strict=True)]

    def _is_field(self, label: str) -> bool:
        """Whether a label that stands alone is a field left blank, and not the title of a section."""
        heading = self._match(label)
        return heading is not None and len(meaning(label)) > 1

    def _case_names(self, own: Texts, cells: Texts) -> dict[int, str]:
        words = {at: meaning(text) - {"flow", "case"} for at, text in cells}
        usual = {
            at: min(case) for at, case in words.items() if case in _CASES and at > min(self._label_columns or [-1])
        }
        first = self._match(own[0][1]) if own else None
        is_named = first is not None and first.column.name == "case"
        if not (is_named or len(set(usual.values())) > 1):
            return {}
        start = own[0][0] + 1 if is_named else min(usual)
        others = {
            at: usual_case_name(text)
            for at, text in own
            if at >= start and at not in self._label_columns and meaning(text) not in _ASIDES and not is_blank(text)
            if meaning(text) - {"pressure", "drop"} != {"shutoff"}
        }
        return {**others, **usual}

    def _labelled(self, row: int, cells: Texts, cases: dict[int, str]) -> Iterator[tuple[int, str, Texts]]:
        current: tuple[int, str, Texts] | None = None
        for at, text in cells:
            is_copy = (row, at) in self.sheet.copies and (at > 0 and self.sheet.rows[row][at - 1] == text)
            label, colon, rest = text.partition(":")
            is_inline = bool(colon) and not is_copy and self._match(label) is not None
            in_labels = at in self._label_columns and not (current and (at in cases or starts_with_number(text)))
            if is_inline or (not is_copy and (text.endswith(":") or in_labels)):
                if current:
                    yield current
                current = (at, label, [(at, rest.strip())] if rest.strip() else []) if is_inline else (at, text, [])
            elif current and not is_blank(text) and not (is_copy and text.startswith(current[1])):
                current[2].append((at, text))
        if current:
            yield current

    def records(self) -> list[Record]:
        lines = self._with_vendor_line(self.lines())
        blocks: list[tuple[dict[str, Line], list[Line]]] = [({}, [])]
        seen: set[str] = set()
        for line in lines:
            if line.heading is None:
                self.unread += [(line.row, line.label)] if line.label else []
            elif line.heading.column.name in self._vocabulary.anchors:
                name, keys = line.heading.column.name, blocks[-1][0]
                if name in keys and keys[name].values == line.values:
                    continue
                if name in seen or (name in keys and blocks[-1][1]):
                    blocks.append((dict(keys), []))
                    seen = set()
                blocks[-1][0][name] = line
                seen.add(name)
            elif line.heading.column not in (IGNORED, UNIT):
                blocks[-1][1].append(line)
        return [record for keys, body in blocks if body for record in self._block(list(keys.values()), body)]

    def _with_vendor_line(self, lines: list[Line]) -> list[Line]:
        """The vendors' names may head their columns with no label."""
        names = [line.heading.column.name if line.heading else None for line in lines]
        if "vendor" in self._vocabulary.anchors and "vendor" not in names:
            first = next((index for index, name in enumerate(names) if name not in (None, "tag")), 0)
            for index in reversed(range(first)):
                if names[index] is None and len(self._keys(lines[index])) > 1:
                    lines[index] = lines[index]._replace(heading=Heading(self._vocabulary.columns["vendor"]))
                    break
        return lines

    def _keys(self, line: Line) -> Texts:
        """The tags or vendors in a line, each at the first of its columns."""
        texts = [(at, text) for at, text in line.values if meaning(text) not in _ASIDES]
        return [cell for index, cell in enumerate(texts) if index == 0 or cell[1] != texts[index - 1][1]]

    def _block(self, keys: Sequence[Line], body: Sequence[Line]) -> Iterator[Record]:
        used = {at for line in body for at, _ in line.values}
        starts = sorted({at for line in keys if len(found := self._keys(line)) > 1 for at, _ in found})
        asides = {at for line in keys for at, text in line.values if meaning(text) in _ASIDES} if starts else set()
        for start, end in zip(starts or [0], [*starts[1:], max(used) + 1], strict=True):
            cells = []
            for line in keys:
                if line.heading and (found := self._keys(line)):
                    at, text = next((cell for cell in reversed(found) if cell[0] <= start), found[0])
                    cells.append(Cell(text, line.heading, self.sheet, line.row, at))
            named = len(cells)
            for line in body:
                own = [(at, text) for at, text in self._figures(line) if start <= at < end and at not in asides]
                cells += self.cells(line, own)
            if len(cells) > named:
                yield Record(self.sheet, (keys or body)[0].row, cells, object())

    def _units(self, line: Line) -> Texts:
        if line.heading is None or line.heading.column.holds is Holds.TEXT:
            return []
        column = line.heading.column
        unknown = self._unit_columns if column.holds is Holds.QUANTITY and len(line.values) > 1 else ()
        return [
            (at, text.strip("[]"))
            for at, text in line.values
            if column.takes(text.strip("[]")) or (at in unknown and not starts_with_number(text))
        ]

    def _figures(self, line: Line) -> Texts:
        units = dict(self._units(line))
        return [(at, text) for at, text in line.values if at not in units]

    def cells(self, line: Line, values: Texts | None = None) -> list[Cell]:
        """The line's values as cells, each with its unit and its case."""
        heading, units = line.heading, dict(self._units(line))
        values = self._figures(line) if values is None else values
        if heading is None or not values:
            return []
        in_cases = [cell for cell in values if cell[0] in line.cases]
        if in_cases and (heading.column.varies or values[0] in in_cases):
            kept = in_cases
        elif heading.column.holds is Holds.TEXT:
            kept = values[:1]
        else:
            kept = [values[0], *(cell for cell in values[1:] if starts_with_number(cell[1]))]
        if any(starts_with_number(cell[1]) for cell in values if cell not in kept and cell[1] != kept[0][1]):
            self.unread.append((line.row, f"{line.label}: {next(cell[1] for cell in values if cell not in kept)}"))
        # A property of the fluid that is written once holds for every case.
        by_case = heading.column.varies and not (len(kept) == 1 and heading.column.path.startswith("fluid"))
        cells = []
        for at, text in kept:
            unit = units.get(at + 1) if len(set(units.values())) > 1 else next(iter(units.values()), heading.unit)
            case = heading.qualifier or (line.cases.get(at, "") if by_case else "")
            cells.append(Cell(text, replace(heading, unit=unit or "", qualifier=case), self.sheet, line.row, at))
        return cells
