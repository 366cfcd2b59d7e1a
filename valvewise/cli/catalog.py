"""`catalog list|show|import|export|remove`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.output import print_bytes, print_json, refuse_overwriting, say, tell, warner, write_file
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem, msg

if TYPE_CHECKING:
    from valvewise.catalogs.records import Catalog
    from valvewise.catalogs.store import CatalogStore

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="List, show, import, export or remove catalogs.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="An installed catalog.")]


def _store(database: str | None, locale: Locale) -> "CatalogStore":
    from valvewise.catalogs.store import CatalogStore

    return CatalogStore(database, warn=warner(locale))


def _open(name: str, database: str | None, locale: Locale) -> "Catalog":
    from valvewise.jobs.knowledge import open_catalogs

    return open_catalogs([name], database, warn=warner(locale))[0]


@app.command("list")
def list_catalogs(
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    database: o.Database = None,
) -> None:
    """List the installed catalogs."""
    from valvewise.cli import catalog_pages

    locale = Locale(lang, units)
    installed = _store(database, locale).list()
    if format is o.Format.JSON:
        print_json(catalogs=[each._asdict() for each in installed])
    else:
        catalog_pages.print_list(installed, locale)


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help="An installed catalog, or a catalog file.")],
    id: Annotated[str | None, o.text("--id", "Only this valve; * and ? are wildcards.", "ID")] = None,
    series: Annotated[str | None, o.text("--series", "Only this series.", "NAME")] = None,
    style: Annotated[str | None, o.text("--style", "Only this style, such as globe.", "STYLE")] = None,
    size: Annotated[str | None, o.text("--size", "Only this size, such as 4 or DN100.", "SIZE")] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every valve and actuator, however many.")] = False,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    database: o.Database = None,
) -> None:
    """Show a catalog's series and valves, or one valve with its curve."""
    from valvewise.cli import catalog_pages

    locale = Locale(lang, units)
    catalog = catalog_pages.narrowed(_open(name, database, locale), id, series, style, size)
    if format is o.Format.JSON:
        catalog_pages.print_catalog_json(catalog)
    else:
        catalog_pages.print_catalog(catalog, locale, everything=everything)


@app.command("import")
def import_catalog(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV, XLSX, XLS, ODS, YAML or JSON.")],
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Default: the file's name.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace an installed catalog of that name.")] = False,
    defaults: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="FIELD=VALUE", help="For what the file leaves out: --set style=ball. Repeatable."
        ),
    ] = None,
    column_map: o.ColumnMap = None,
    decimal: o.DecimalOption = None,
    sheet: o.Sheet = None,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    database: o.Database = None,
) -> None:
    """Check a catalog file and install it, wholly or not at all."""
    from valvewise.cli.read_options import read_options
    from valvewise.intake.catalogs.reading import read_catalog

    locale = Locale(lang, units)
    pairs = [text.partition("=") for text in defaults or ()]
    if not all(field.strip() and value.strip() for field, _, value in pairs):
        raise InputError.of(msg("Write it as FIELD=VALUE, such as --set style=ball."), field="--set")
    options = read_options(None, column_map, decimal, sheet)
    read = read_catalog(file, options, name=name, defaults={field.strip(): value.strip() for field, _, value in pairs})
    tell(read.warnings, locale, warning=True)
    catalog = read.catalog
    _store(database, locale).save(catalog, replace=replace)
    counts = {"entries": len(catalog.entries), "actuators": len(catalog.actuators)}
    if format is o.Format.JSON:
        print_json(name=catalog.name, content_hash=catalog.content_hash, **counts)
    else:
        say(locale, msg('Installed "{name}". Valves: {entries}. Actuators: {actuators}.', name=catalog.name, **counts))


@app.command()
def export(
    name: Name,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help=".csv, .tsv, .xlsx, .json or .yaml.")
    ] = None,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    database: o.Database = None,
) -> None:
    """Write a catalog as a file that import reads back whole. Without -o, print it as CSV or JSON."""
    from valvewise.intake.catalogs.export import export_catalog

    locale = Locale(lang, units)
    catalog = _open(name, database, locale)
    if output:
        refuse_overwriting([output], [Path(name)])
        write_file(output, export_catalog(catalog, output.suffix, locale))
    else:
        print_bytes(export_catalog(catalog, ".json" if format is o.Format.JSON else ".csv", locale))


@app.command()
def remove(
    name: Name,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    database: o.Database = None,
) -> None:
    """Remove one of your catalogs."""
    locale = Locale(lang, units)
    _store(database, locale).remove(name)
    if format is o.Format.JSON:
        print_json(removed=name)
    else:
        say(locale, msg('Removed "{name}".', name=name))
