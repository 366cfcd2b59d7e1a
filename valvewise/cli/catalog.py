"""`catalog`."""

import typer

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="List, show, import, export or remove catalogs.")
