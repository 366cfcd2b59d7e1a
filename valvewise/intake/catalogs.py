"""Catalogs named on the command line: installed ones, and files used without installing them."""

import logging
import os
from collections.abc import Callable, Sequence
from pathlib import PurePath

from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg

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
    if not wanted:
        return installed
    by_name = {catalog.name.casefold(): catalog for catalog in installed}
    catalogs = [by_name[name.casefold()] if name in names else _from_file(name, warn) for name in wanted]
    unique: dict[str, Catalog] = {}
    for catalog in catalogs:
        if unique.setdefault(catalog.name.casefold(), catalog).content_hash != catalog.content_hash:
            raise InputError.of(msg('Two catalogs are called "{name}". Rename the file of one.', name=catalog.name))
    return tuple(unique.values())


def _from_file(path: str, warn: Callable[[Problem], None] | None) -> Catalog:
    from valvewise.intake.catalog_tables import read_catalog

    file = read_catalog(path)
    for problem in file.warnings:
        (warn or log_warning)(problem)
    return file.catalog


def log_warning(problem: Problem) -> None:
    logging.getLogger("valvewise").warning(problem.text())


def is_file_name(name: str) -> bool:
    return PurePath(name).suffix.lower() in _SUFFIXES or "/" in name or os.sep in name
