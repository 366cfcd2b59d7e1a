"""The boxes after a form's label as cells, each with its unit and its case."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from valvewise.domain.quantities import split_number
from valvewise.domain.units import find_unit
from valvewise.intake.files.sheets import Sheet
from valvewise.intake.layout.cells import Cell
from valvewise.intake.layout.form_boxes import Box
from valvewise.intake.layout.form_heads import SHUTOFF, Head, Kind
from valvewise.intake.layout.form_labels import is_empty, is_unit
from valvewise.intake.layout.headings import NOTES, UNKNOWN, Column, Heading, Holds
from valvewise.intake.layout.shared_boxes import as_part
from valvewise.intake.layout.wording import units_in


class Line(NamedTuple):
    """What a label means, the boxes after it, and the heads over their columns. `is_across` names tags or vendors."""

    heading: Heading
    values: list[Box]
    heads: tuple[Head, ...] = ()
    case: str = ""
    is_across: bool = False

    def over(self, box: Box, kind: Kind) -> list[Head]:
        return [head for head in self.heads if head.kind is kind and head.box.overlaps(box)]

    def side_of(self, box: Box) -> str:
        return next((head.name for head in self.over(box, Kind.SIDE)), "")


def _is_its_unit(line: Line, box: Box) -> bool:
    heading, text = line.heading, box.text.strip("[]")
    columns = [part.column for part in heading.fields]
    if box.is_figure:
        return False
    if heading.column.path == NOTES and not heading.parts:
        return is_unit(text) and any(each.is_figure for each in line.values)
    if any(column.takes(unit) for column in columns for unit in units_in(text) or [text]):
        return True
    # What stands where the units do is one, known or not: then it is reported, and no default takes its place.
    is_measured = any(column.holds is Holds.QUANTITY for column in columns) and any(
        each.is_figure for each in line.values
    )
    return is_measured and not is_empty(text) and (is_unit(text) or bool(line.over(box, Kind.UNIT)))


def figures_of(line: Line) -> list[Box]:
    """The line's values, without their units and without the marks of revisions."""
    return [
        box
        for box in line.values
        if not (_is_its_unit(line, box) or line.over(box, Kind.ASIDE))
        if not (is_empty(box.text) and (line.over(box, Kind.UNIT) or not line.heading.parts))
    ]


def _units(line: Line) -> list[Box]:
    """`Bar | (a)` and `kg | /h` are one unit each."""
    units: list[Box] = []
    for before, box in zip([None, *line.values], line.values, strict=False):
        if is_empty(box.text):
            continue
        if (
            units
            and before
            and not box.is_figure
            and before.at < units[-1].end
            and find_unit(whole := f"{units[-1].text} {box.text}")
        ):
            units[-1] = units[-1]._replace(text=whole, end=box.end)
        elif _is_its_unit(line, box):
            units.append(box._replace(text=box.text.strip("[]")))
    return units


def _measured(line: Line, box: Box, units: list[Box], figures: list[Box]) -> tuple[str, str]:
    """A figure's text and unit. Of several units it takes the one after it, or before it if they lead."""
    if not units:
        return box.text, line.heading.unit
    if len({unit.text for unit in units}) > 1:
        leads = units[0].at < figures[0].at
        units = (
            [unit for unit in reversed(units) if unit.at < box.at]
            if leads
            else [unit for unit in units if unit.at > box.at]
        )
    unit = units[0].text if units else ""
    if unit and not units_in(unit):  # only "(a)" or "gauge"
        own = split_number(box.text)[1] if box.is_figure else ""
        if own and find_unit(f"{own} {unit}"):
            return f"{box.text} {unit}", ""
        if line.heading.unit and find_unit(whole := f"{line.heading.unit} {unit}"):
            return box.text, whole
    return box.text, unit


def cells_of(line: Line, sheet: Sheet) -> Iterator[Cell]:
    figures, units = figures_of(line), _units(line)

    def cell(box: Box, case: str = "") -> Cell:
        text, unit = _measured(line, box, units, figures)
        heading = replace(line.heading, unit=unit, qualifier=line.heading.qualifier or case, side=line.side_of(box))
        return Cell(text, heading, sheet, box.source, box.at)

    beside = Heading(UNKNOWN, text=line.heading.text)
    remark = Heading(Column("remarks", NOTES, free=True), text=line.heading.text)
    remarks = [box for box in figures if line.over(box, Kind.REMARK)]
    yield from (cell(box)._replace(heading=remark) for box in remarks)
    sides = {head.name for head in line.heads if head.kind is Kind.SIDE} | {""}
    for side in sorted(sides):
        own = [box for box in figures if box not in remarks and line.side_of(box) == side]
        if not own:
            continue
        kept, stray = _by_case(line, own, is_page=sheet.is_page) or _alone(line, own)
        if line.heading.parts and len(kept) == len(line.heading.parts) and not any(case for _, case in kept):
            parts = zip(kept, line.heading.parts, strict=True)
            yield from (as_part(cell(box), part) for (box, _), part in parts if not is_empty(box.text))
        elif line.heading.column.path == NOTES and not line.heading.parts and len(kept) > 1:
            yield cell(_joined([box for box, _ in kept], " / "))
        else:
            yield from (cell(box, case=case or line.case) for box, case in kept if not is_empty(box.text))
        if stray := [box for box in stray if not is_empty(box.text)]:
            yield cell(_joined(stray, " "))._replace(heading=beside)


def _by_case(line: Line, figures: list[Box], *, is_page: bool) -> tuple[list[tuple[Box, str]], list[Box]] | None:
    """The figures with the cases that they stand under, and those beyond the cases' columns."""
    heading = line.heading
    columns = [part.column for part in heading.fields]
    varies = any(column.varies for column in columns)
    placed = [(box, head) for box in figures for head in line.over(box, Kind.CASE)]
    cases = [head for head in line.heads if head.kind is Kind.CASE]
    # On a page, a figure set right may not lie under a name set left.
    is_one_each = is_page and len(cases) == len(figures) > 1 and all(box.is_figure for box in figures)
    if is_one_each and not heading.qualifier and varies:
        return [(box, head.name) for box, head in zip(figures, cases, strict=True)], []
    if not placed or heading.qualifier or not (varies or len(placed) > 1):
        return None
    if not varies:
        is_repeated = len({box.text for box, _ in placed}) == 1
        return ([(figures[0], "")], []) if is_repeated and figures[0] is placed[0][0] else None
    # A box that only reaches into the next case's column is not that case's.
    starting = {head for box, head in placed if box.at >= head.box.at}
    placed = [(box, head) for box, head in placed if box.at >= head.box.at or head not in starting]
    placed = [(box, head) for box, head in placed if head.name != SHUTOFF or box.at >= head.box.at]
    if not placed:
        return None
    stray = [box for box in figures if all(box is not other for other, _ in placed)]
    if any(box.is_figure and box.at < placed[0][0].at for box in stray):
        return [(box, "") for box in figures], []
    # A property or a temperature that is written once holds for every case, as does a figure in a later section.
    is_general = all(column.path.startswith(("fluid", "temperature")) or not column.varies for column in columns)
    if len(placed) == 1 and placed[0][1].name != SHUTOFF and (is_general or placed[0][1].box.repeated):
        return [(placed[0][0], "")], stray
    return [(box, head.name) for box, head in placed], stray


def _alone(line: Line, figures: list[Box]) -> tuple[list[tuple[Box, str]], list[Box]]:
    """The value of a line with no cases. Where there are several, all are kept: one is never picked in silence."""
    heading, column = line.heading, line.heading.column
    if heading.parts:
        kept = figures if len(figures) == len(heading.parts) else [_joined(figures, " / ")]
    elif column.path == NOTES:
        kept = figures
    elif column.free:
        return [(figures[0], "")], [box for box in figures[1:] if box.text != figures[0].text]
    elif column.holds is Holds.TEXT or (column.holds is Holds.SIZE and not all(box.is_figure for box in figures)):
        kept = [_joined(figures, " ")]
    else:
        kept = [figures[0], *(box for box in figures[1:] if box.is_figure)]
        return [(box, "") for box in kept], [box for box in figures if box not in kept]
    return [(box, "") for box in kept], []


def _joined(boxes: list[Box], between: str) -> Box:
    if len({box.text for box in boxes}) == 1:
        return boxes[0]
    return boxes[0]._replace(text=between.join(box.text for box in boxes), end=boxes[-1].end)
