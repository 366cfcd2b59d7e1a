"""Records to and from the database's rows. Reading goes without the ORM, which is slow to import."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from sqlalchemy import Connection, column, delete, func, insert, select, table

from valvewise.catalogs.records import Actuator, Catalog, Entry, Point, Series, uncollected
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.vocabulary import (
    ActuatorType,
    Characteristic,
    Direction,
    Ends,
    Feature,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Provenance,
    Seal,
    Seat,
    Style,
    Trim,
)


class Head(NamedTuple):
    """A catalog's own row. Only a built-in one has a release and a definition."""

    name: str
    provenance: str
    description: str
    content_hash: str
    release: str | None = None
    definition: str | None = None


_READERS: dict[str, Any] = {
    "style": Style,
    "characteristic": Characteristic,
    "trim": Trim,
    "plug": Plug,
    "leakage_class": LeakageClass,
    "seat": Seat,
    "seal": Seal,
    "packing": Seal,
    "type": ActuatorType,
    "cage": bool,
    "rotary": bool,
    "series": str,
    "modified": bool,
    "flow_direction": Direction,
    "metal_leakage_class": LeakageClass,
    "function": Function,
    "pressure_classes": lambda text: tuple(Pn.__members__.get(each) or int(each) for each in text.split()),
}
_LISTS: dict[str, Any] = {"features": Feature, "body_materials": str, "ends": Ends, "media": Medium, "phases": Phase}


def read_heads(connection: Connection) -> dict[str, Head]:
    rows = connection.execute(select(table("valvewise_catalog", *map(column, Head._fields))))
    return {row[0]: Head(*row) for row in rows}


def count_parts(connection: Connection, part: str) -> dict[str, int]:
    """How many rows each catalog has in the table of `series`, `entry` or `actuator`."""
    owner = table(f"valvewise_{part}", column("catalog")).c.catalog
    return {name: count for name, count in connection.execute(select(owner, func.count()).group_by(owner))}  # noqa: C416


@uncollected()
def read_catalog(connection: Connection, head: Head) -> Catalog:
    def columns(part: str, fields: Sequence[str]) -> list[Iterable[Any]]:
        source = table(f"valvewise_{part}", *map(column, ("catalog", "position", *fields)))
        query = select(*(source.c[field] for field in fields)).where(source.c.catalog == head.name)
        with connection.execute(query.order_by(source.c.position)) as result:
            rows = result.cursor.fetchall()  # the driver's own tuples: the columns have no types to convert
        found: list[Iterable[Any]] = list(zip(*rows, strict=True)) or [() for _ in fields]
        for index, field in enumerate(fields):
            if read := _READERS.get(field):
                meant = {value: None if value is None else read(value) for value in set(found[index])}
                found[index] = map(meant.__getitem__, found[index])
            elif item := _LISTS.get(field):
                found[index] = [tuple(map(item, text.split("\n"))) if text else () for text in found[index]]
        return found

    def records(kind: Any, values: Sequence[Iterable[Any]]) -> tuple[Any, ...]:
        return tuple(map(partial(tuple.__new__, kind), zip(*values, strict=True)))

    owners, *figures = columns("curve_point", ("entry", *Point._fields))
    curves: dict[int, list[Point]] = {}
    for owner, point in zip(owners, records(Point, figures), strict=True):
        curves.setdefault(owner, []).append(point)
    positions, *values = columns("entry", ("position", *(name for name in Entry._fields if name != "curve")))
    values.insert(Entry._fields.index("curve"), [tuple(curves.get(position, ())) for position in positions])
    return Catalog(
        head.name,
        Provenance(head.provenance),
        head.description,
        records(Series, columns("series", Series._fields)),
        records(Entry, values),
        records(Actuator, columns("actuator", Actuator._fields)),
        head.content_hash,
    )


def delete_catalog(connection: Connection, name: str) -> None:
    from valvewise.storage.catalog_tables import ActuatorRow, CatalogRow, EntryRow, PointRow, SeriesRow

    for model in (PointRow, EntryRow, ActuatorRow, SeriesRow):
        connection.execute(delete(model).where(model.catalog == name))
    connection.execute(delete(CatalogRow).where(CatalogRow.name == name))


def write_catalog(
    connection: Connection, catalog: Catalog, release: str | None = None, definition: str | None = None
) -> None:
    """Store a catalog in place of any of its name."""
    from valvewise.storage.catalog_tables import ActuatorRow, CatalogRow, EntryRow, PointRow, SeriesRow

    delete_catalog(connection, catalog.name)
    head = Head(catalog.name, str(catalog.provenance), catalog.description, catalog.content_hash, release, definition)
    connection.execute(insert(CatalogRow), head._asdict())
    points = [{**point._asdict(), "entry": at} for at, entry in enumerate(catalog.entries) for point in entry.curve]
    for model, rows in (
        (SeriesRow, [_stored(series) for series in catalog.series]),
        (EntryRow, [_stored(entry) for entry in catalog.entries]),
        (PointRow, points),
        (ActuatorRow, [_stored(actuator) for actuator in catalog.actuators]),
    ):
        for position, row in enumerate(rows):
            row.update(catalog=catalog.name, position=position)
        if rows:
            connection.execute(insert(model), rows)


def _stored(record: Series | Entry | Actuator) -> dict[str, Any]:
    row = {field: str(value) if isinstance(value, str) else value for field, value in record._asdict().items()}
    if isinstance(record, Entry):
        del row["curve"]
        row["pressure_classes"] = " ".join(str(each).replace(" ", "") for each in record.pressure_classes)
    elif isinstance(record, Series):
        row.update({name: "\n".join(row[name]) or None for name in _LISTS})
    return row
