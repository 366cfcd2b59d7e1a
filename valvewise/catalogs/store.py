"""The installed catalogs: the built-in ones, kept current, and the user's."""

import difflib
import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sqlalchemy import Connection, inspect

from valvewise import __version__
from valvewise.catalogs import rows, snapshot
from valvewise.catalogs.builtin import builtin_catalogs, definition
from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Provenance
from valvewise.storage import migrations
from valvewise.storage.database import Database, NotWritableError


class Installed(NamedTuple):
    """A catalog in a listing."""

    name: str
    provenance: Provenance
    description: str
    content_hash: str
    built_in: bool
    series: int
    entries: int
    actuators: int


class _View(NamedTuple):
    """What a reader gets: stored catalogs, and the built-in ones in memory where the stored copies will not do."""

    connection: Connection | None
    stored: dict[str, rows.Head]
    in_memory: dict[str, Catalog]


class CatalogStore:
    """`url` is a SQLAlchemy URL or a SQLite file; None means VALVEWISE_DATABASE, else the user's data folder.

    `warn` hears of a database that could not be written, where reading goes on without that.
    """

    def __init__(self, url: str | None = None, *, warn: Callable[[Problem], None] | None = None) -> None:
        self._database = Database(url)
        self._warn = warn or (lambda problem: logging.getLogger("valvewise").warning(problem.text()))

    def load(self, names: Sequence[str] = ()) -> tuple[Catalog, ...]:
        """The named catalogs in the order asked, or all of them by name."""
        with self._view() as (connection, stored, in_memory):
            known = sorted({*stored, *in_memory})
            chosen = dict.fromkeys(_existing(name, known) for name in names) or known
            try:
                return tuple(
                    rows.read_catalog(connection, stored[name]) if connection and name in stored else in_memory[name]
                    for name in chosen
                )
            except (ValueError, AttributeError) as error:
                raise self._database.damaged(str(error)) from None

    def list(self) -> tuple[Installed, ...]:
        with self._view() as (connection, stored, in_memory):
            counts = [rows.count_parts(connection, part) for part in ("series", "entry", "actuator") if connection]
            found = [
                Installed(
                    name,
                    Provenance.meant_by(head.provenance) or Provenance.USER,
                    head.description,
                    head.content_hash,
                    head.definition is not None,
                    *(count.get(name, 0) for count in counts),
                )
                for name, head in stored.items()
            ]
        for name, own in in_memory.items():
            sizes = len(own.series), len(own.entries), len(own.actuators)
            found.append(Installed(name, own.provenance, own.description, own.content_hash, True, *sizes))
        return tuple(sorted(found))

    def save(self, catalog: Catalog, *, replace: bool = False) -> None:
        """Install a catalog, wholly or not at all."""
        # A name that ends like a file's would be taken for one.
        if not re.fullmatch(r"\w([\w .+&()-]{0,62}[\w)])?", catalog.name) or re.search(
            r"(?i)\.[a-z]{3,4}$", catalog.name
        ):
            raise InputError.of(
                msg(
                    '"{name}" cannot name a catalog. Use up to 64 letters, digits, dashes and spaces.',
                    name=catalog.name[:80],
                )
            )
        with self._database.writing() as connection:
            for head in self._prepare(connection).values():
                if head.name.casefold() != catalog.name.casefold():
                    continue
                if head.definition:
                    raise InputError.of(msg('"{name}" is a built-in catalog. Choose another name.', name=head.name))
                if not replace:
                    raise InputError.of(
                        msg('"{name}" is already installed. Add --replace, or choose another name.', name=head.name)
                    )
                rows.delete_catalog(connection, head.name)
            rows.write_catalog(connection, catalog)
        snapshot.discard()  # the same records in another order have the same hash; any address may be the default's

    def remove(self, name: str) -> None:
        with self._database.writing() as connection:
            heads = self._prepare(connection)
            name = _existing(name, heads)
            if heads[name].definition:
                raise InputError.of(
                    msg('"{name}" is built in and stays. To leave it out, name the others with --catalog.', name=name)
                )
            rows.delete_catalog(connection, name)

    @contextmanager
    def _view(self) -> Iterator[_View]:
        if not self._database.is_missing:
            with self._database.reading() as connection:
                heads = rows.read_heads(connection) if self._revision(connection) == migrations.REVISIONS[-1] else {}
                if _built_ins_are_current(heads):
                    yield _View(connection, heads, {})
                    return
        failure = None
        try:
            with self._database.writing() as connection:
                self._prepare(connection)
        except NotWritableError as error:
            failure = error
        if failure and self._database.is_missing:
            yield self._built_ins_alone(failure)
            return
        with self._database.reading() as connection:
            revision = self._revision(connection)
            if failure and revision is None:
                yield self._built_ins_alone(failure)
                return
            if failure and revision != migrations.REVISIONS[-1]:
                raise failure
            heads = rows.read_heads(connection)
            if _built_ins_are_current(heads):
                yield _View(connection, heads, {})
            else:
                users = {name: head for name, head in heads.items() if not head.definition}
                yield _View(connection, users, _built_ins(except_for=users))

    def _built_ins_alone(self, failure: NotWritableError) -> _View:
        # A database that was asked for by name must not quietly turn out to be empty.
        if not self._database.is_default:
            raise failure
        message = msg("The data folder cannot be written, so only the built-in catalogs are in use.")
        self._warn(Problem("", message, self._database.name))
        return _View(None, {}, _built_ins())

    def _revision(self, connection: Connection) -> str | None:
        if not inspect(connection).has_table(migrations.VERSION_TABLE):
            return None
        revision: str | None = connection.exec_driver_sql(
            f"SELECT version_num FROM {migrations.VERSION_TABLE}"
        ).scalar()
        if revision is not None and revision not in migrations.REVISIONS:
            raise self._database.error(
                msg("A newer valvewise wrote this database; it was left untouched. Upgrade valvewise to use it.")
            )
        return revision

    def _prepare(self, connection: Connection) -> dict[str, rows.Head]:
        """Migrate the schema and refresh the built-in catalogs, unless a later release shares the database."""
        if self._revision(connection) != migrations.REVISIONS[-1]:
            migrations.upgrade(connection)
        heads = rows.read_heads(connection)
        if _built_ins_are_current(heads) or any(_order(head.release) > _order(__version__) for head in heads.values()):
            return heads
        users = [name for name, head in heads.items() if not head.definition]
        for name in heads.keys() - users:
            rows.delete_catalog(connection, name)
        for catalog in _built_ins(except_for=users).values():
            rows.write_catalog(connection, catalog, __version__, definition())
        return rows.read_heads(connection)


def _built_ins(except_for: Iterable[str] = ()) -> dict[str, Catalog]:
    taken = {name.casefold() for name in except_for}
    return {catalog.name: catalog for catalog in builtin_catalogs() if catalog.name not in taken}


def _built_ins_are_current(heads: dict[str, rows.Head]) -> bool:
    return {head.definition for head in heads.values() if head.definition} == {definition()}


def _order(release: str | None) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", release or "")[:3]))


def _existing(name: str, known: Iterable[str]) -> str:
    names = {each.casefold(): each for each in sorted(known)}
    if name.casefold() in names:
        return names[name.casefold()]
    installed = tuple(names.values())
    if close := difflib.get_close_matches(name.casefold(), names, 1, 0.5):
        message = msg(
            'No catalog is called "{name}". Did you mean "{guess}"? Installed: {names}.', guess=names[close[0]]
        )
    else:
        message = msg('No catalog is called "{name}". Installed: {names}.')
    raise InputError.of(message.filled(name=name[:80], names=installed))
