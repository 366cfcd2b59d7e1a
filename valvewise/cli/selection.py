"""`select` and `size`."""

import typer

from valvewise.cli import options as o
from valvewise.domain.messages import Language, Locale, UnitSystem


def select(
    files: o.Files,
    format: o.FormatOption = o.Format.TABLE,
    output: o.Outputs = None,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    policy: o.PolicyFile = None,
    catalog: o.Catalogs = None,
    database: o.Database = None,
    top: o.Top = 5,
    pressure_basis: o.PressureBasisOption = None,
    jobs: o.Jobs = 1,
    tag: o.Tags = None,
    column_map: o.ColumnMap = None,
    decimal: o.DecimalOption = None,
    sheet: o.Sheet = None,
) -> None:
    """Choose and rank valves for every service in the files."""
    from valvewise.cli.list_run import run_list
    from valvewise.cli.setup import Knowledge, read_items, read_options

    locale = Locale(lang, units)
    items, _ = read_items(files, read_options(pressure_basis, column_map, decimal, sheet), tag, locale)
    raise typer.Exit(run_list(items, top, Knowledge(policy, tuple(catalog or ()), database), jobs, locale))


def size(
    files: o.Files,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    policy: o.PolicyFile = None,
) -> None:
    """Calculate and check the valve in each service's valve block."""
    from valvewise.cli.list_run import run_list
    from valvewise.cli.setup import Knowledge, read_items, read_options

    items, _ = read_items(files, read_options(None, None, None, None), None, Locale(lang))
    raise typer.Exit(run_list(items, None, Knowledge(policy), 1, Locale(lang)))
