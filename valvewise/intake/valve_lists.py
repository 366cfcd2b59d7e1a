"""Services from a valve list or a data sheet."""

from collections.abc import Iterator
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.vocabulary import Phase
from valvewise.intake.fields.assembly import Assembly, is_same
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.fields.drafts import Draft
from valvewise.intake.fields.own_sheets import own_records
from valvewise.intake.fields.remarks import is_pending
from valvewise.intake.fields.service_cells import complete, tidied
from valvewise.intake.fields.service_notes import take_notes
from valvewise.intake.files.sources import File, ReadOptions
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.tables import Tables

_FLOWS = ("flow", "gas_flow")
_NEEDED = ("tag", "case", "fluid", "description", *_FLOWS, "p1", "p2", "pressure_drop", "pipe_inlet")


_Case = tuple[Record, str, list[Cell]]  # its record, its name if a heading gives one, and its cells


def drafts_of_list(file: File, options: ReadOptions) -> Iterator[Draft]:
    tables = Tables(file, options, SERVICE_COLUMNS, own_records)
    if tables.records and not any(record.get("tag") for record in tables.records):
        message = msg('No tag was found. Add a column "tag", or name the one that holds it with --map "Heading=tag".')
        raise InputError([Problem("tag", message, file.name, tables.records[0].place), *file.warnings])
    return (_draft(tables, records) for records in _by_tag(tables.records))


def _by_tag(records: list[Record]) -> list[list[Record]]:
    """A row with no tag goes on from the one above. A tag's rows may lie apart if each names a case of its own."""
    groups: list[list[Record]] = []
    by_tag: dict[str, list[Record]] = {}
    current: list[Record] = []
    for record in records:
        tag, case = record.text("tag").casefold(), usual_case_name(record.text("case"))
        group = by_tag.get(tag, []) if tag else current
        if group and tag:
            is_whole = record.is_form or any(cell.heading.qualifier for cell in record.cells)
            is_next = group is current and _is_next(group[-1], record)
            is_apart = bool(case) and all(usual_case_name(each.text("case")) != case for each in group[:200])
            if is_whole or not (is_apart or (is_next and not _repeats(group[0], record))):
                group = []
        elif group and (not _is_next(group[-1], record) or any(cell.heading.qualifier for cell in record.cells)):
            group = []
        if not group:
            group = []
            groups.append(group)
            by_tag[tag] = group
        group.append(record)
        current = group
    return groups


def _is_next(last: Record, record: Record) -> bool:
    return not record.is_form and (last.sheet is record.sheet or record.sheet.follows is last.sheet)


def _repeats(first: Record, record: Record) -> bool:
    """Whether a row starts the same tag over again."""
    if first.get("case") or record.get("case"):
        return usual_case_name(first.text("case")) == usual_case_name(record.text("case"))
    return [cell.text for cell in first.cells] == [cell.text for cell in record.cells]


def _draft(tables: Tables, records: list[Record]) -> Draft:
    assembly = Assembly(tables, records[0], SERVICE_COLUMNS.names_by_path)
    assembly.data.update(fluid={}, pipe={}, cases=[])
    cases: list[_Case] = []
    records = tidied(records)
    for record in records:
        assembly.check_row(record)
        varying = []
        for cell in record.cells:
            column = cell.heading.column
            if is_pending(cell.text) and column.name not in _NEEDED:
                assembly.leave_open(cell, column.path)
            elif column.varies or column.name == "case":
                varying.append(cell)
            else:
                assembly.put(cell, column.path)
        cases += _cases(assembly, record, varying)
    take_notes(assembly, [cell for record in records for cell in record.notes])
    complete(assembly.data)
    is_two_phase = _is_two_phase(assembly.data, cases)
    for index, (record, name, cells) in enumerate(cases):
        item = assembly.add_item("cases", record, name)
        for cell in cells:
            path = cell.heading.column.path
            if not is_two_phase:
                path = path.replace("fluid.gas.", "fluid.").replace("gas_flow", "flow")
            if not path.startswith("fluid."):
                assembly.put(cell, path, item)
            elif index == 0 and not _differs(cell, cases):
                assembly.put(cell, path)
            elif not _is_the_fluids(assembly, cell, path):
                assembly.put(cell, path.removeprefix("fluid."), item)
        if name or "name" in item[0]:
            item[0]["name"] = name or usual_case_name(item[0]["name"])
    if not cases:
        assembly.add_item("cases", records[0])
    return assembly.draft()


def _cases(assembly: Assembly, record: Record, cells: list[Cell]) -> list[_Case]:
    """The cases in a record. A cell whose heading names no case holds for those that have none of their own."""
    shared = [cell for cell in cells if not cell.heading.qualifier]
    if len(shared) == len(cells):
        if not all(cell.heading.column.path.startswith("fluid.") for cell in cells):
            return [(record, "", cells)]
        for cell in cells:
            assembly.put(cell, cell.heading.column.path)
        return []
    named: dict[str, list[Cell]] = {}
    for cell in sorted(cells, key=lambda cell: cell.at):
        if case := cell.heading.qualifier or ("normal" if cell.name in _FLOWS else ""):
            named.setdefault(case, []).append(cell)
    shared = [cell for cell in shared if cell.name not in (*_FLOWS, "case")]
    with_flow = {name: own for name, own in named.items() if any(cell.name in _FLOWS for cell in own)}
    # Merged or repeated figures reach into the column of a case that this valve does not have.
    texts = {(cell.name, cell.text) for own in with_flow.values() for cell in own}
    return [
        (record, name, own + [cell for cell in shared if all(cell.name != other.name for other in own)])
        for name, own in named.items()
        if name in with_flow or any((cell.name, cell.text) not in texts for cell in own)
    ]


def _is_two_phase(data: dict[str, Any], cases: list[_Case]) -> bool:
    """If not, columns such as "gas flow" are the one fluid's."""
    if "phase" in data["fluid"] and Phase.meant_by(data["fluid"]["phase"]) not in (Phase.GAS, Phase.STEAM):
        return True
    names = {cell.name for _, _, cells in cases for cell in cells}
    return {"flow", "gas_flow"} <= names


def _differs(cell: Cell, cases: list[_Case]) -> bool:
    """Whether a property under one case's heading is that case's alone."""
    if not cell.heading.qualifier:
        return False
    return not all(any(other.name == cell.name and other.text == cell.text for other in own) for _, _, own in cases)


def _is_the_fluids(assembly: Assembly, cell: Cell, path: str) -> bool:
    block = assembly.data
    for step in path.split("."):
        block = block.get(step, {})
    return isinstance(block, str) and is_same(block, assembly.value(cell, path))
