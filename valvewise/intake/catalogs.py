"""Catalogs named on the command line: installed ones, and files used without installing them."""

import os
from collections.abc import Callable, Sequence
from pathlib import PurePath

from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import Problem

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".yaml", ".yml", ".json")


def open_catalogs(
    names_or_files: Sequence[str], database: str | None = None, *, warn: Callable[[Problem], None] | None = None
) -> tuple[Catalog, ...]:
    """The catalogs in the order given, or all that are installed. Files alone leave the database untouched."""
    wanted = list(dict.fromkeys(names_or_files))
    names = [name for name in wanted if not is_file_name(name)]
    installed: tuple[Catalog, ...] = ()
    if names or not wanted:
        from valvewise.catalogs.store import CatalogStore

        installed = CatalogStore(database, warn=warn).load(names)
    return installed


def is_file_name(name: str) -> bool:
    return PurePath(name).suffix.lower() in _SUFFIXES or "/" in name or os.sep in name
