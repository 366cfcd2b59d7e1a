"""A page's runs of text as cells in rows: by the ruled boxes where it has them, and else by how the text lines up."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

_SLACK = 1.5  # points
_FIGURE = re.compile(r"[-+$€]?\d[\d.,]*")
_FULL_LINE = 6  # cells


class Piece(NamedTuple):
    """Text and the room that it takes, in points. A `ruled` one takes its whole box."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    type: str = ""
    ruled: bool = False

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


Rule = Sequence[float]  # where it stands, and where it starts and ends
Frame = tuple[float | None, float | None, float | None, float | None]  # left, right, top, bottom


def rows_of(runs: Sequence[Piece], uprights: Iterable[Rule], levels: Iterable[Rule]) -> list[list[Piece]]:
    """From the top. A cell as tall as several rows is in each of them."""
    pieces = sorted(
        _cells(runs, sorted(map(tuple, uprights)), sorted(map(tuple, levels))), key=lambda each: _height(each)[1]
    )
    lines: list[float] = []
    for piece in pieces:
        top, bottom = _height(piece)
        if not lines or lines[-1] < top:
            lines.append(bottom)
    rows: list[list[Piece]] = [[] for _ in lines]
    for piece in sorted(pieces, key=lambda each: each.left):
        top, bottom = _height(piece)
        first = bisect_left(lines, top)
        for row in rows[first : bisect_left(lines, bottom + 1e-6) if piece.ruled else first + 1]:
            row.append(piece)
    return _under_their_headings(_unwrapped(rows))


def _height(piece: Piece) -> tuple[float, float]:
    margin = min(2.0, (piece.bottom - piece.top) / 3) if piece.ruled else (piece.bottom - piece.top) * 0.28
    return piece.top + margin, piece.bottom - margin


def _around(rules: Sequence[Rule], place: float, across: float) -> tuple[float | None, float | None]:
    """The nearest rules on either side of a point."""
    split = bisect_left(rules, place, key=lambda rule: rule[0])
    before, after = (
        next((round(rules[at][0], 1) for at in side if rules[at][1] - _SLACK <= across <= rules[at][2] + _SLACK), None)
        for side in (range(split - 1, -1, -1), range(split, len(rules)))
    )
    return before, after


def _cells(runs: Sequence[Piece], uprights: Sequence[Rule], levels: Sequence[Rule]) -> Iterator[Piece]:
    frames: dict[Frame, list[Piece]] = defaultdict(list)
    for run in runs:
        inside = min(run.left + 3, (run.left + run.right) / 2)
        frames[*_around(uprights, inside, run.middle), *_around(levels, run.middle, inside)].append(run)
    bands: dict[tuple[float | None, ...], list[list[list[Piece]]]] = defaultdict(list)
    lined = {frame: _lines(own) for frame, own in frames.items()}
    for frame, lines in lined.items():
        bands[frame[2:]].append(lines)
    for (left, right, top, bottom), lines in lined.items():
        if left is None or right is None or top is None or bottom is None or any(len(line) > 1 for line in lines):
            yield from (run for line in lines for run in line)
        elif len(lines) > 1 and _holds_rows(bands[top, bottom]):
            yield from (line[0]._replace(left=left, right=right) for line in lines)
        else:
            yield Piece(_joined([line[0] for line in lines], labelled=True), left, right, top, bottom, ruled=True)


def _lines(runs: list[Piece]) -> list[list[Piece]]:
    lines: list[list[Piece]] = []
    for run in sorted(runs, key=lambda each: each.middle):
        if lines and run.middle < lines[-1][0].bottom - 1:
            lines[-1].append(run)
        else:
            lines.append([run])
    return lines


def _holds_rows(boxes: list[list[list[Piece]]]) -> bool:
    """Whether boxes side by side hold rows with no rules between them, and not texts that wrap."""
    has_figures = any(sum(bool(_FIGURE.fullmatch(line[0].text)) for line in lines) > 1 for lines in boxes)
    has_labels = any(sum(":" in line[0].text for line in lines) > 1 for lines in boxes)
    fewest = min(map(len, boxes))
    return has_figures or fewest > 3 or (fewest > 1 and (has_labels or len(boxes) == 1))


def _joined(lines: Sequence[Piece], *, labelled: bool = False) -> str:
    """A box whose first line is in another type has its label there."""
    text = lines[0].text
    for place, line in enumerate(lines[1:]):
        if labelled and not place and line.type != lines[0].type and ":" not in text and line.text[0] not in "([":
            text += f": {line.text}"
        elif ":" in line.text and text[-1] not in ",;":
            text += f"; {line.text}"
        else:
            text += line.text if re.search(r"\S[-/]$", text) else f" {line.text}"
    return text


def _unwrapped(rows: list[list[Piece]]) -> list[list[Piece]]:
    """In a table with no rules, the lines of one row stand closer than the rows do."""
    gaps = [min(each.top for each in under) - max(each.bottom for each in over) for over, under in pairwise(rows)]
    full = [
        at
        for at, row in enumerate(rows)
        if len(row) >= _FULL_LINE
        and not any(each.ruled for each in row)
        and any(_FIGURE.fullmatch(each.text) for each in row)
    ]
    if not full:
        return rows
    between = [max(gaps[over:under]) for over, under in pairwise(full)] or gaps[max(full[0] - 3, 0) : full[0]] or [0.0]
    size = median(each.bottom - each.top for each in rows[full[0]])
    closest = min(0.6 * size, 0.8 * (min(between) if len(full) > 1 else max(between)))
    clusters = [rows[:1]]
    for gap, row in zip(gaps, rows[1:], strict=True):
        if gap >= closest:
            clusters.append([])
        clusters[-1].append(row)
    return [row for cluster in clusters for row in _as_one(cluster)]


def _under_their_headings(rows: list[list[Piece]]) -> list[list[Piece]]:
    """A spreadsheet sets headings left and figures right. Such a figure is given its column's whole width."""
    starts: list[float] = []
    was_heading, widest = False, 0
    for row in rows:
        figures = [at for at, piece in enumerate(row) if _FIGURE.fullmatch(piece.text) and not piece.ruled]
        is_heading = len(row) > 2 and figures in ([], [0])
        is_heading = is_heading and (was_heading or len(row) * 3 >= widest * 2)
        if is_heading:
            widest = max(len(row), widest if was_heading else 0)
            starts = sorted([*(starts if was_heading else ()), *(piece.left for piece in row)])
        was_heading = is_heading
        for at in figures:
            piece = row[at]
            split = bisect_left(starts, piece.left)
            is_set_right = split == len(starts) or 0 < starts[split] - piece.right < 1.2 * (piece.bottom - piece.top)
            if split and is_set_right and (not at or row[at - 1].right <= starts[split - 1]):
                row[at] = piece._replace(left=starts[split - 1])
    return rows


def _as_one(lines: list[list[Piece]]) -> list[list[Piece]]:
    rows = lines[:1]
    for line in lines[1:]:
        together = _stacked(rows[-1], line)
        rows[-1:] = [together] if together else [rows[-1], line]
    return rows if max(map(len, rows)) >= _FULL_LINE else lines


def _stacked(over: list[Piece], under: list[Piece]) -> list[Piece] | None:
    """Two lines as one row, unless that would join two figures, or a heading to the headings under it."""
    pairs = [(one, other) for one in over for other in under if one.left < other.right and other.left < one.right]
    if any(each.ruled for each in (*over, *under)) or any(
        len({pair[side] for pair in pairs}) < len(pairs) for side in (0, 1)
    ):
        return None
    if any(_FIGURE.fullmatch(one.text) and _FIGURE.fullmatch(other.text) for one, other in pairs):
        return None
    both = [
        one._replace(
            text=_joined([one, other]),
            left=min(one.left, other.left),
            right=max(one.right, other.right),
            bottom=other.bottom,
        )
        for one, other in pairs
    ]
    return sorted(
        [*both, *(each for each in (*over, *under) if all(each not in pair for pair in pairs))],
        key=lambda each: each.left,
    )
