"""A catalog from a file: a flat sheet, a maker's tables of coefficients against travel, or an export."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from valvewise.catalogs.records import Actuator, Catalog, Entry, Series
from valvewise.domain.errors import FieldError, InputError, Problem, not_one_of
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import read_size, read_text
from valvewise.domain.vocabulary import Provenance, squeezed
from valvewise.intake.catalogs.columns import CATALOG_COLUMNS, COEFFICIENTS
from valvewise.intake.catalogs.items import ValveItem, curve_cells, is_actuator, read_actuator
from valvewise.intake.fields.contents import Contents, refuse_other_than
from valvewise.intake.files.documents import document_of
from valvewise.intake.files.sources import NO_OPTIONS, File, Kind, ReadOptions, Source
from valvewise.intake.layout.cells import Cell, Record
from valvewise.intake.layout.headings import Column
from valvewise.intake.layout.tables import NoTableError, Tables
from valvewise.intake.layout.wording import meaning

# Where there is no id, these tell one valve from another.
_IDENTITY = ("series", "maker", "model", "style", "size", "characteristic", "trim", "stages", "plug", "port",
             "pressure_class", "body_material", "seat", "stroke", "trim_name", "flow_direction", "function", "trim_size",
             "outlet_size")  # fmt: skip
_UNSETTABLE = ("km", "c1", "currency", "provenance", "catalog_description")
_SETTABLE = (*(name for name in CATALOG_COLUMNS.above if name not in _UNSETTABLE), "coefficient")
_MOST_PROBLEMS = 50

_Identity = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class CatalogFile:
    catalog: Catalog
    warnings: tuple[Problem, ...] = ()


def read_catalog(
    source: Source,
    options: ReadOptions = NO_OPTIONS,
    *,
    name: str | None = None,
    defaults: Mapping[str, str] | None = None,
) -> CatalogFile:
    """The whole catalog, or InputError with its problems. `defaults` fill the fields that the file leaves out."""
    file = File(source)
    try:
        tables = Tables(file, options, CATALOG_COLUMNS)
    except NoTableError:
        if file.kind in (Kind.YAML, Kind.JSON):
            refuse_other_than(Contents.CATALOG, document_of(file, options))
        raise
    filled = _default_paths(defaults or {})
    _name_bare_figures(tables, filled.pop("coefficient", None))
    problems: list[Problem] = []
    actuators = _actuators(tables, [record for record in tables.records if is_actuator(record)], problems)
    found: list[tuple[Entry, Series]] = []
    for item in _Gatherer(tables).items([record for record in tables.records if not is_actuator(record)]):
        try:
            found.append(item.finish(filled))
        except InputError as error:
            problems += error.problems
        for warning in item.warnings:
            tables.warn(warning.message, warning.place)
        if cell := item.curve.unused:
            tables.warn(msg("There is no Cv at this travel, so its factors were left out."), cell.place)
    if not (found or actuators or problems):
        problems.append(Problem("", msg("The file holds no valve. Fill in at least one."), file.name))
    if problems:
        raise InputError([*_shortened(problems, file), *file.warnings])
    name = name or read_text(file.stem)
    series, entries = _named(found, name)
    said = {cell.name: cell.text for record in reversed(tables.records) for cell in record.cells}
    # Typical values stay labelled as such, whatever file they pass through.
    is_generic = Provenance.meant_by(said.get("provenance", "")) is Provenance.GENERIC
    provenance = Provenance.GENERIC if is_generic else Provenance.USER
    catalog = Catalog(name, provenance, read_text(said.get("catalog_description", "")), series, entries, actuators)
    return CatalogFile(catalog, tuple(file.warnings))


def _name_bare_figures(tables: Tables, stated: str | None) -> None:
    """Figures under bare travels are Cv or Kv as the user says, or else as the text over their table, or their sheet's name, says."""
    if stated and meaning(stated) not in ({"cv"}, {"kv"}):
        message = not_one_of(stated, ("Cv", "Kv"))
        raise InputError.of(message, field="--set coefficient")
    columns: dict[object, Column] = {}
    for record in tables.records:
        if record.get("figure") is None or record.get("coefficient"):
            continue
        if record.table not in columns:
            above = " ".join(text for row in record.sheet.rows[max(0, record.row - 8) : record.row] for text in row)
            said = meaning(stated or above[:2000]) & {"cv", "kv"}
            # A sheet that is named for one coefficient holds that one.
            if len(titled := meaning((record.sheet.name or "")[:100]) & COEFFICIENTS.keys()) == 1:
                said = said if titled <= {"cv", "kv"} and (stated or len(said) == 1) else titled
            if len(said) != 1:
                message = msg("The table does not say Cv or Kv, and was read as Cv. For Kv, give --set coefficient=Kv.")
                tables.warn(message, record.place)
            columns[record.table] = COEFFICIENTS[min(said, default="cv")]
        record.cells[:] = [
            cell._replace(heading=replace(cell.heading, column=columns[record.table]))
            if cell.name == "figure"
            else cell
            for cell in record.cells
        ]


def _default_paths(defaults: Mapping[str, str]) -> dict[str, str]:
    paths = {}
    for name, text in defaults.items():
        heading = CATALOG_COLUMNS.match(name)
        column = heading.column if heading else None
        if column is None or column.name not in _SETTABLE:
            raise InputError.of(msg('--set cannot give "{name}". It can give: {names}.', name=name, names=_SETTABLE))
        paths["classes" if column.name == "pressure_class" else column.path] = text
    return paths


def _shortened(problems: list[Problem], file: File) -> list[Problem]:
    problems = list(dict.fromkeys(problems))
    if len(problems) <= _MOST_PROBLEMS:
        return problems
    more = msg("{count} more problems are not shown.", count=len(problems) - _MOST_PROBLEMS)
    return [*problems[:_MOST_PROBLEMS], Problem("", more, file.name)]


def _twice(place: Message) -> Message:
    return msg("This is a duplicate of {place}. Remove one, or give each its own id.", place=place)


def _actuators(tables: Tables, records: list[Record], problems: list[Problem]) -> tuple[Actuator, ...]:
    found: dict[str, tuple[Actuator, Record]] = {}
    for record in records:
        try:
            actuator = read_actuator(tables, record)
        except InputError as error:
            problems += error.problems
            continue
        _, first = found.setdefault(actuator.id.casefold(), (actuator, record))
        if first is not record:
            problems.append(Problem("id", _twice(first.place), tables.file.name, (record.get("id") or record).place))
    return tuple(actuator for actuator, _ in found.values())


class _Gatherer:
    """Sorts rows into valves: by id, or else by what they say of the valve, or else as more of the row above."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._items: dict[_Identity, ValveItem] = {}
        self._by_size: dict[str, list[tuple[_Identity, ValveItem]]] = {}

    def items(self, records: list[Record]) -> Iterable[ValveItem]:
        naming = {record.table for record in records if record.get("id") or record.get("size")}
        by_id = {record.table for record in records if record.get("id")}
        last: Record | None = None
        current: list[ValveItem] = []
        # Tables of factors for every size may stand anywhere, so they come last.
        for record in sorted(records, key=lambda record: record.table not in naming):
            is_curve = bool(curve_cells(record))
            goes_on = is_curve and last is not None and last.table is record.table and not record.get("id")
            if goes_on and last and record.table in naming:
                own = self._identity(record)
                size = record.get("size")
                has_size = size and (size.row, size.at) not in record.sheet.copies
                if not has_size and (record.table in by_id or own <= self._identity(last)):
                    for item in current:
                        item.add(record)
                    continue
                # What a maker's table writes once over several rows.
                if record.table not in by_id:
                    record = record._replace(cells=record.cells + _left_out(record, last))
            current, last = self._items_of(record, is_curve, names_one=record.table in naming), record
            for item in current:
                item.add(record)
        return self._items.values()

    def _items_of(self, record: Record, is_curve: bool, *, names_one: bool) -> list[ValveItem]:
        identity = self._identity(record)
        key = frozenset({("id", record.text("id").casefold())}) if record.get("id") else identity
        if not is_curve and not record.get("id"):
            key |= {(cell.name, cell.text) for cell in record.cells if cell.name.endswith(("cv", "kv"))}
        size = dict(identity).get("size", "")
        if is_curve and key not in self._items and not record.get("id"):
            near = (
                self._by_size.get(size, []) if names_one else [pair for each in self._by_size.values() for pair in each]
            )
            others = [
                item for known, item in near if identity <= known and item.assembly.first.table is not record.table
            ]
            if len(others) == 1 or (others and not names_one):
                return others
        item = self._items.get(key)
        if item is None:
            item = self._items[key] = ValveItem(self._tables, record)
            self._by_size.setdefault(size, []).append((identity, item))
        elif item.has_own_row and not is_curve:
            problem = Problem("id", _twice(item.assembly.first.place), place=(record.get("id") or record).place)
            item.assembly.problems.append(problem)
            return []
        return [item]

    def _identity(self, record: Record) -> _Identity:
        return frozenset((cell.name, self._spelling(cell)) for cell in record.cells if cell.name in _IDENTITY)

    def _spelling(self, cell: Cell) -> str:
        try:
            return str(read_size(self._tables.values.of(cell))) if cell.name == "size" else cell.text.casefold()
        except FieldError:
            return cell.text


def _left_out(record: Record, last: Record) -> list[Cell]:
    """The identifying cells of the row above that stand to the left of this row's first, or hold for a series."""
    first, names = min(cell.at for cell in record.cells if cell.row == record.row), {cell.name for cell in record.cells}
    return [
        cell
        for cell in last.cells
        if cell.name in _IDENTITY and cell.name not in names and (cell.at < first or cell.name in _IDENTITY[:5])
    ]


def _named(found: list[tuple[Entry, Series]], catalog: str) -> tuple[tuple[Series, ...], tuple[Entry, ...]]:
    """Give each distinct series, and each entry that has no id, a name of its own."""
    first: dict[tuple[str, str], Series] = {}
    named: dict[Series, Series] = {}
    names, ids = _Names(), _Names(entry.id for entry, _ in found)
    entries = []
    for entry, series in found:
        if series.name:
            # A series' limits need only be on its first row.
            head = first.setdefault((series.name, series.style), series)
            series = Series._make(given if own in (None, ()) else own for own, given in zip(series, head, strict=True))
        if series not in named:
            named[series] = series._replace(
                name=names.claim(series.name or f"{series.maker or ''} {series.style}".strip())
            )
        words = (
            squeezed(series.name or series.maker or catalog),
            f"{entry.size:g}in",
            f"cv{float(f'{entry.rated_cv:.4g}'):g}",
        )
        made_up = "-".join(filter(None, (*words, (entry.characteristic or "").partition("_")[0])))
        entries.append(entry._replace(id=entry.id or ids.claim(made_up), series=named[series].name))
    return tuple(named.values()), tuple(entries)


class _Names:
    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._counts = dict.fromkeys(taken, 1)

    def claim(self, wanted: str) -> str:
        name = wanted
        while name in self._counts:
            self._counts[wanted] += 1
            name = f"{wanted}-{self._counts[wanted]}"
        self._counts[name] = 1
        return name
