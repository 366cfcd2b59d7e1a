"""Finding a table's header, which may take several rows: groups above, cases and units below."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from valvewise.domain.units import find_unit
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import is_blank, starts_with_number
from valvewise.intake.layout.headings import IGNORED, UNIT, Heading, Holds, Vocabulary, may_stand_under
from valvewise.intake.layout.wording import meaning

_DEPTH = 4
_NO_FIELD = {UNIT.name, IGNORED.name}

Matcher = Callable[[str], Heading | None]


class Header(NamedTuple):
    """Rows `start` to `end` (exclusive). By column: the text, and what it means if that is known."""

    start: int
    end: int
    texts: list[str]
    headings: list[Heading | None]

    def heading_at(self, at: int) -> Heading | None:
        """A row may be longer than its header."""
        return self.headings[at] if at < len(self.headings) else None

    def text_at(self, at: int) -> str:
        return self.texts[at] if at < len(self.texts) else ""

    @property
    def names(self) -> set[str]:
        return {part.column.name for each in self.headings if each for part in each.fields} - _NO_FIELD

    @property
    def score(self) -> int:
        """Bare numbers can be travels, but do not make a header."""
        known = (each for each in self.headings if each and not starts_with_number(each.text))
        return len({(each.column, each.qualifier) for each in known if each.column is not UNIT})


def best_header_near(sheet: Sheet, row: int, match: Matcher, vocabulary: Vocabulary) -> Header:
    """The header that holds this row: it may start at a row of groups above."""
    starts = [row]
    has_data = any(starts_with_number(text) and not match(text) for text in sheet.rows[row])
    while not has_data and len(starts) < 3 and starts[-1] > 0 and _may_be_groups(sheet, starts[-1] - 1):
        starts.append(starts[-1] - 1)
    headers = (_header_at(sheet, start, row, match, vocabulary) for start in starts)
    return max(headers, key=lambda header: (header.score, sum(map(bool, header.headings))))


def over_their_values(sheet: Sheet, header: Header) -> Header:
    """On a page with no rules, a centred heading may stand clear of its values: texts lie left of it, figures right."""
    texts, headings = [*header.texts, ""], [*header.headings, None]
    columns = [
        [row[at] for row in sheet.rows[header.end :] if len(row) > max(at, 3) and row[at]] for at in range(len(texts))
    ]
    for at, values in enumerate(columns):
        if values and not texts[at]:
            sides = (at - 1, at + 1) if starts_with_number(values[0]) else (at + 1, at - 1)
            unused = [each for each in sides if 0 <= each < len(texts) and texts[each] and not columns[each]]
            if unused:
                free = unused[0]
                texts[at], headings[at], texts[free], headings[free] = texts[free], headings[free], "", None
    return header._replace(texts=texts, headings=headings)


def _may_be_groups(sheet: Sheet, row: int) -> bool:
    cells = sheet.own(row)
    first = next((at for at, text in enumerate(sheet.rows[row + 1]) if text), 0)
    is_title = len(cells) == 1 and cells[0][0] <= first
    return bool(cells) and not is_title and not any(starts_with_number(text) or ":" in text for _, text in cells)


def _header_at(sheet: Sheet, start: int, main: int, match: Matcher, vocabulary: Vocabulary) -> Header:
    header = _stack(sheet, start, main + 1, match)
    while header.end < min(start + _DEPTH, len(sheet.rows)):
        deeper = _stack(sheet, start, header.end + 1, match)
        if not _continues(sheet, header, deeper, match, vocabulary):
            break
        header = deeper
    headings = vocabulary.refined(header.headings)
    for at in range(1, len(headings)):
        this, last = headings[at], headings[at - 1]
        if this and last and this.column is last.column and not this.parts:
            if this.qualifier and last.unit and not this.unit:
                headings[at] = replace(this, unit=last.unit)
            elif this.text == last.text and (main, at) in sheet.copies:
                headings[at] = Heading(UNIT, text=this.text)  # one heading merged over a figure and its unit
    return header._replace(headings=headings)


def _continues(sheet: Sheet, header: Header, deeper: Header, match: Matcher, vocabulary: Vocabulary) -> bool:
    """Whether the row under a header is more of the header, and not its first data."""
    cells = [(at, text) for at, text in sheet.own(header.end) if not is_blank(text)]
    # Figures are headings only as a run of travels.
    travels = [float(found[0].replace(",", ".")) for _, text in cells if (found := re.match(r"\d+([.,]\d+)?", text))]
    if travels and not (len(travels) > 2 and travels[0] < travels[1] < travels[2]):
        return False
    fitting = 0
    for at, text in cells:
        above, joined = header.heading_at(at), deeper.headings[at]
        is_unit = bool(find_unit(text) or _is_bracketed(text) or (joined and joined.column.takes(text)))
        is_words = bool(joined and not joined.weak and joined.text.endswith(text)) or meaning(text) == {"unit"}
        is_anchor = above is not None and above.column.name in vocabulary.anchors
        if starts_with_number(text) and (is_anchor or (above and above.qualifier) or not match(text)):
            return False
        if is_anchor and not (is_unit or (is_words and joined and above and joined.column is above.column)):
            return False
        fitting += is_unit or is_words
    return fitting * 2 >= len(cells) > 0 or (not cells and any(sheet.rows[header.end]) and bool(sheet.copies))


def _is_bracketed(text: str) -> bool:
    return re.fullmatch(r"[(\[].*[)\]]", text) is not None


def _stack(sheet: Sheet, start: int, end: int, match: Matcher) -> Header:
    rows = sheet.rows[start:end]
    texts: list[str] = []
    headings: list[Heading | None] = []
    groups: list[str] = []
    for at in range(max(map(len, rows))):
        own = [row[at] if at < len(row) and not is_blank(row[at]) else "" for row in rows]
        # A text file keeps a merged heading in its first column only. It reaches as far as it makes sense.
        level = next((level for level, text in enumerate(own) if text), 0)
        inherited = _parts(groups[:level] + own[level:]) if level and not sheet.copies else []
        heading = _joined(inherited, match, whole=True) if len(inherited) > len(_parts(own)) else None
        groups = groups[:level] + own[level:] if heading else own
        texts.append(" ".join(_parts(groups)))
        headings.append(heading or _joined(_parts(own), match))
    return Header(start, end, texts, headings)


def _parts(texts: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _joined(parts: list[str], match: Matcher, *, whole: bool = False) -> Heading | None:
    """What the stacked texts mean: all of them, or without the groups on top, or with an unknown unit below."""
    for first in range(len(parts) - whole):
        text = " ".join(parts[first:])
        # The "m" under "Elevation" is its unit, and the "Size" under "Actuator" is not the valve's.
        if first and find_unit(text):
            break
        if heading := match(text):
            return heading if not first or may_stand_under(parts[first - 1], heading) else None
    if len(parts) < 2 or whole or not (heading := _joined(parts[:-1], match)):
        return None
    if heading.column.holds is Holds.QUANTITY and not heading.unit:
        return replace(heading, unit=parts[-1].strip("()[]"), weak=True)
    if heading.parts:
        return match(f"{heading.text} ({parts[-1].strip('()[]')})")
    return heading if heading.column.holds is Holds.TEXT or _is_bracketed(parts[-1]) else None
