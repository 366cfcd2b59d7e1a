"""Catalogs in the terminal and as JSON."""

import dataclasses
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from valvewise.catalogs.records import Actuator, Catalog, Entry, Point, Series
from valvewise.catalogs.wording import sources_of
from valvewise.cli.output import print_json, say
from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.pressure_classes import written
from valvewise.domain.quantities import read_size
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Provenance, Style
from valvewise.domain.wildcards import matches

if TYPE_CHECKING:
    from valvewise.catalogs.store import Installed

_MOST_ROWS = 60
# The unit of each field that has one, for the JSON keys; travel is given in percent.
_SUFFIXES = {
    **dict.fromkeys(["size", "pipe_size", "trim_size", "outlet_size"], "in"),
    **dict.fromkeys(["bore", "port", "stroke", "hole_diameter", "max_stroke"], "m"),
    **dict.fromkeys(["min_temperature", "max_temperature"], "k"),
    **dict.fromkeys(["max_pressure", "max_supply"], "pag"),
    **dict.fromkeys(["travel", "max_travel"], "pct"),
    "max_drop": "pa",
    "max_torque": "nm",
    "last_stage_area": "m2",
}
_SHOWN = {"in": Show.SIZE, "m": Show.LENGTH, "k": Show.TEMPERATURE, "pag": Show.GAUGE, "pct": Show.PERCENT,
          "pa": Show.DROP, "m2": Show.AREA, "nm": Show.TORQUE}  # fmt: skip


def narrowed(catalog: Catalog, id: str | None, series: str | None, style: str | None, size: str | None) -> Catalog:
    """The valves that pass the filters, under the whole catalog's name and hash."""
    if not (id or series or style or size):
        return catalog
    try:
        wanted_style, wanted_size = style and Style.read(style), size and read_size(size)
    except FieldError as error:
        raise InputError.of(error.message) from None

    names = {
        each.name for each in catalog.series if matches(each.name, series or "*") and wanted_style in (None, each.style)
    }
    entries = tuple(
        entry
        for entry in catalog.entries
        if entry.series in names and wanted_size in (None, entry.size) and matches(entry.id, id or "*")
    )
    if not entries:
        raise InputError.of(msg('No valve in "{name}" matches. Leave a filter out.', name=catalog.name))
    used = {entry.series for entry in entries}
    kept = tuple(each for each in catalog.series if each.name in used)
    return dataclasses.replace(catalog, series=kept, entries=entries, actuators=())


def print_catalog_json(catalog: Catalog) -> None:
    def plain(record: Series | Entry | Point | Actuator) -> dict[str, Any]:
        block: dict[str, Any] = {}
        for name, value in record._asdict().items():
            suffix = _SUFFIXES.get(name)
            if isinstance(value, float):
                value = float(f"{value * (100 if suffix == 'pct' else 1):.9g}")
            if name == "pressure_classes":
                value = list(map(written, value))
            block[f"{name}_{suffix}" if suffix else name] = list(map(plain, value)) if name == "curve" else value
        return block

    print_json(
        name=catalog.name,
        provenance=catalog.provenance,
        description=catalog.description,
        content_hash=catalog.content_hash,
        series=list(map(plain, catalog.series)),
        entries=[{**plain(entry), "provenance": catalog.provenance} for entry in catalog.entries],
        actuators=[{**plain(each), "unit": "N.m" if each.rotary else "N"} for each in catalog.actuators],
    )


def print_table(head: Sequence[Any], rows: Iterable[Sequence[Any]], locale: Locale, *, wrap_last: bool = False) -> None:
    """Columns that are empty throughout are left out."""
    body = [["" if cell is None else locale.text(cell) for cell in row] for row in rows]
    columns = [at for at in range(len(head)) if any(row[at] for row in body)]
    lines = [[locale.text(cell) for cell in head], *body]
    widths = {at: max(len(line[at]) for line in lines) for at in columns}
    for line in lines:
        start = "".join((line[at] or "–").ljust(widths[at] + 2) for at in columns[:-1])
        room = shutil.get_terminal_size().columns - len(start) - 1
        last = line[columns[-1]]
        parts = textwrap.wrap(last, room) if wrap_last and room >= 30 else [last]
        print((start + f"\n{' ' * len(start)}".join(parts)).rstrip())


def print_list(installed: Sequence["Installed"], locale: Locale) -> None:
    head = (msg("Catalog name"), msg("No. of valves"), msg("No. of actuators"), msg("Origin and contents"))
    rows = [
        (
            each.name,
            each.entries,
            each.actuators,
            ": ".join(filter(None, (locale.text(each.provenance), locale.gettext(each.description)))),
        )
        for each in installed
    ]
    print_table(head, rows, locale, wrap_last=True)


def print_catalog(catalog: Catalog, locale: Locale, *, everything: bool) -> None:
    print(f"{catalog.name}: {locale.text(catalog.provenance)}")
    sources = sources_of(catalog.series)
    for line in filter(
        None, (locale.gettext(catalog.description), *(() if catalog.provenance is Provenance.GENERIC else sources))
    ):
        print(locale.text(line))
    print(f"SHA-256 {catalog.content_hash}\n")
    if len(catalog.entries) == 1:
        _print_entry(catalog.entries[0], catalog.series[0], locale)
    elif catalog.entries:
        _print_series(catalog, locale)
        print()
        if everything or len(catalog.entries) <= _MOST_ROWS:
            _print_entries(catalog.entries, locale)
        else:
            hint = msg("{count} valves. To list some, add --series, --style, --size or --id; for all, --all.")
            say(locale, hint.filled(count=len(catalog.entries)))
    if len(catalog.actuators) > _MOST_ROWS and not everything:
        say(locale, msg("{count} actuators. To list them, add --all.", count=len(catalog.actuators)))
    elif catalog.actuators:
        print()
        _print_actuators(catalog.actuators, locale)
    if catalog.provenance is Provenance.GENERIC:
        print("\n" + locale.text(msg("These are typical values. No maker offers these valves: confirm with a vendor.")))


def _span(values: Sequence[float], show: Show, locale: Locale) -> str:
    return " – ".join(dict.fromkeys(locale.text(show(value)) for value in (min(values), max(values))))


def _print_series(catalog: Catalog, locale: Locale) -> None:
    own: dict[str, list[Entry]] = {}
    for entry in catalog.entries:
        own.setdefault(entry.series, []).append(entry)
    rows = [
        (
            series.name,
            series.maker,
            series.style,
            _span([entry.size for entry in own[series.name]], Show.SIZE, locale),
            _span([entry.rated_cv for entry in own[series.name]], Show.CV, locale),
            len(own[series.name]),
        )
        for series in catalog.series
        if series.name in own
    ]
    print_table(
        (*_headings("series", "maker", "style", "size", locale=locale), "Cv", msg("No. of valves")), rows, locale
    )


def _headings(*names: str, locale: Locale) -> list[str]:
    from valvewise.intake.blanks.workbook import FIELDS

    return [FIELDS[name].name(locale) for name in names]


def _price(record: Entry | Actuator, locale: Locale) -> str | None:
    return None if record.price is None else f"{locale.number(record.price, 7)} {record.currency}"


def _classes(entry: Entry) -> str:
    return "/".join(map(str, entry.pressure_classes))


def _print_entries(entries: Sequence[Entry], locale: Locale) -> None:
    head = _headings("id", "size", "rated_cv", "characteristic", "fl", "xt", "pressure_class", "price", locale=locale)
    rows = [
        (e.id, Show.SIZE(e.size), Show.CV(e.rated_cv), e.characteristic, e.fl, e.xt, _classes(e), _price(e, locale))
        for e in entries
    ]
    print_table(head, rows, locale)


def _print_entry(entry: Entry, series: Series, locale: Locale) -> None:
    """Fields go by their column names, as in a catalog file."""
    fields = {
        **entry._asdict(),
        **series._asdict(),
        "pressure_classes": _classes(entry),
        "price": _price(entry, locale),
    }
    for name, value in fields.items():
        if value not in (None, "", ()) and name not in ("curve", "name", "currency"):
            shown = _SHOWN[_SUFFIXES[name]](value) if name in _SUFFIXES else value
            if name == "cage":
                shown = msg("with a cage") if shown else msg("no cage")
            elif isinstance(shown, bool):
                shown = msg("yes") if shown else msg("no")
            print(f"{name:21}{locale.number(shown, 6) if isinstance(shown, float) else locale.text(shown)}")
    if entry.curve:
        print()
        paired = any(point.path for point in entry.curve)
        rows = [
            (
                (p.path or 1) if paired else None,
                p.pipe_size and Show.SIZE(p.pipe_size),
                Show.PERCENT(p.travel),
                Show.CV(p.cv),
                p.fl,
                p.xt,
                p.fd,
            )
            for p in entry.curve
        ]
        print_table(
            (msg("Path"), *_headings("pipe_size", "claimed_travel", locale=locale), "Cv", "FL", "xT", "Fd"),
            rows,
            locale,
        )


def _print_actuators(actuators: Sequence[Actuator], locale: Locale) -> None:
    def output(actuator: Actuator) -> Message | None:
        show = Show.TORQUE if actuator.rotary else Show.FORCE
        if not actuator.output_per_pressure:
            return msg("{output} rated", output=show(actuator.rated_output or 0))
        return msg("{output} for each bar", output=show(actuator.output_per_pressure * BAR))

    def spring(actuator: Actuator) -> str | None:
        ends = [end for end in (actuator.spring_start, actuator.spring_end) if end is not None]
        return _span(ends, Show.TORQUE if actuator.rotary else Show.FORCE, locale) if ends else None

    kind, stroke, price = _headings("actuator_type", "max_stroke", "price", locale=locale)
    rows = [
        (a.id, a.type, output(a), spring(a), a.max_stroke and Show.LENGTH(a.max_stroke), _price(a, locale))
        for a in actuators
    ]
    print_table(("Id", kind, msg("Thrust or torque"), msg("Spring range"), stroke, price), rows, locale)
