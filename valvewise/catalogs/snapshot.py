"""A copy of the default database's catalogs, which loads in a tenth of the time and without SQLAlchemy.

The database stays the authority. The copy is used only while the database lists the same catalogs as when it was
made; if it is missing, stale or damaged, it is made again.
"""

import hashlib
import io
import os
import pickle
import sqlite3
import sys
from collections.abc import Sequence
from contextlib import closing, suppress
from enum import Enum
from pathlib import Path
from typing import Any

from valvewise.catalogs.builtin import definition
from valvewise.catalogs.records import Actuator, Catalog, Entry, Point, Series, uncollected
from valvewise.storage.places import data_folder, default_database

_LISTING = """
    SELECT name, content_hash, provenance, description, definition, version_num
    FROM valvewise_catalog, valvewise_schema ORDER BY name
"""
_DIGEST_SIZE = 32


class _Writer(pickle.Pickler):
    def reducer_override(self, item: Any) -> Any:
        # Some versions of Python store a member as a call of getattr, which the reader would refuse.
        return (type(item), (item.value,)) if isinstance(item, Enum) else NotImplemented


class _Reader(pickle.Unpickler):
    """Builds records and the vocabulary's terms, and can call nothing else: a data folder may be a shared one."""

    def find_class(self, module: str, name: str) -> Any:
        found = getattr(sys.modules.get(module), name, None) if module.startswith("valvewise.") else None
        if found in (Catalog, Series, Entry, Point, Actuator) or (isinstance(found, type) and issubclass(found, Enum)):
            return found
        raise pickle.UnpicklingError(name)


def _file() -> Path:
    return data_folder() / "catalogs.cache"


def _listing() -> list[tuple[str, ...]]:
    address = f"{default_database().absolute().as_uri()}?mode=ro"
    with closing(sqlite3.connect(address, uri=True, timeout=1)) as connection:
        return connection.execute(_LISTING).fetchall()


def _digest(listing: list[tuple[str, ...]], content: bytes) -> bytes:
    return hashlib.sha256(repr((definition(), listing)).encode() + content).digest()


def read() -> tuple[Catalog, ...] | None:
    """All the installed catalogs by name, or None if the database itself must be read."""
    with suppress(Exception), uncollected():  # whatever is wrong, reading the database mends it or explains it
        stored = _file().read_bytes()
        digest, content = stored[:_DIGEST_SIZE], stored[_DIGEST_SIZE:]
        if digest == _digest(_listing(), content):
            return tuple(_Reader(io.BytesIO(content)).load())
    return None


def write(catalogs: Sequence[Catalog]) -> None:
    """Keep what was just read from the default database, if it still holds that and the folder can be written."""
    draft, content = _file().with_suffix(f".{os.getpid()}.tmp"), io.BytesIO()
    try:
        listing = _listing()
        if {row[:2] for row in listing} == {(catalog.name, catalog.content_hash) for catalog in catalogs}:
            _Writer(content).dump(catalogs)
            draft.write_bytes(_digest(listing, content.getvalue()) + content.getvalue())
            draft.replace(_file())
    except (OSError, sqlite3.Error):
        pass
    finally:
        with suppress(OSError):
            draft.unlink()


def discard() -> None:
    with suppress(OSError):
        _file().unlink()
