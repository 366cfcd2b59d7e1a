"""Reaching the database: its address, its transactions, and its failures as one clear line."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, SQLAlchemyError

from valvewise.domain.errors import InputError, cause_of
from valvewise.domain.messages import Message, msg
from valvewise.storage.places import default_database

_CONNECT_SECONDS = 10
_LOCK_SECONDS = 60
_WRITER_LOCK = 0x76616C7665  # any number: PostgreSQL's writers queue on it


class NotWritableError(InputError):
    """The database cannot be created or changed: no permission, or no room."""


def without_password(address: str) -> str:
    address = re.sub(r"(?i)(\w*(?:password|pwd)\s*=\s*)[^&;]*", r"\1***", address)
    if re.fullmatch(r"[\w+]+://[^:@]*@[^@]*", address):  # a user alone
        return address
    return re.sub(r"^((?!sqlite)(?:[^:/]*:/+)?[^:/]*:).*@", r"\1***@", address, flags=re.DOTALL)


class Database:
    """A SQLAlchemy URL or the path of a SQLite file; by default VALVEWISE_DATABASE, else the user's own file."""

    def __init__(self, address: str | None = None) -> None:
        address = address or os.environ.get("VALVEWISE_DATABASE")
        self.is_default = not address
        address = address or str(default_database())
        self.name = address if self.is_default else without_password(address)
        self._url = self._parse(address)
        self._is_sqlite = self._url.get_backend_name() == "sqlite"
        in_file = self._is_sqlite and self._url.database not in (None, "", ":memory:") and "uri" not in self._url.query
        self.file = Path(self._url.database or "") if in_file else None
        self._engine = self._create_engine()

    def error(self, message: Message) -> InputError:
        return InputError.of(message, file=self.name)

    @property
    def is_missing(self) -> bool:
        return self.file is not None and not os.path.exists(self.file)  # noqa: PTH110 (Path.exists may raise)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that sees one state of the database throughout."""
        with self._explained(), self._engine.connect() as connection:
            if self._is_sqlite:
                connection.exec_driver_sql("BEGIN")
            elif connection.dialect.name == "postgresql":
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """An all-or-nothing transaction, schema changes included. Writers take turns."""
        with self._explained():
            if self.file:
                self.file.parent.mkdir(parents=True, exist_ok=True)
            with self._engine.begin() as connection:
                if self._is_sqlite:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                elif connection.dialect.name == "postgresql":
                    connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_LOCK_SECONDS}s'")
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
                yield connection

    def _parse(self, address: str) -> URL:
        if self.is_default or not re.match(r"[\w+]{2,}:|.*(password|host)=", address):
            return URL.create("sqlite", database=os.path.expanduser(address))  # noqa: PTH111 (never raises)
        try:
            url = make_url(address)
        except (ArgumentError, ValueError):
            url = None
        # With a bare @ in the password, the driver would take the rest of it for the host, and print it.
        if url is None or (url.get_backend_name() != "sqlite" and "@" in f"{url.host}{url.database}"):
            raise self.error(
                msg(
                    "This is not a database address. Write postgresql://user:password@host/name "
                    "(with %40 for an @ in the password), or the path of a SQLite file."
                )
            )
        return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url

    def _create_engine(self) -> Engine:
        arguments: dict[str, object] = {}
        if self._is_sqlite:
            # The driver's own BEGIN comes too late to cover reads and schema changes, so ours replaces it.
            arguments = {"timeout": _LOCK_SECONDS, "isolation_level": None}
        elif self._url.drivername.startswith("postgresql+psycopg") and "connect_timeout" not in self._url.query:
            arguments = {"connect_timeout": _CONNECT_SECONDS}
        # No connection outlives its transaction, so none is shared with a worker process.
        pool = None if self._is_sqlite and not self.file else NullPool
        try:
            return create_engine(self._url, connect_args=arguments, poolclass=pool)
        except (ImportError, ArgumentError, ValueError):
            raise self.error(
                msg(
                    'No driver for "{kind}" is installed. For PostgreSQL: pip install "valvewise[postgresql]".',
                    kind=self._url.drivername,
                )
            ) from None

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._not_writable(cause_of(error)) from None
        except SQLAlchemyError as error:
            raise self._explain(error) from None

    def _explain(self, error: SQLAlchemyError) -> InputError:
        cause = error.orig if isinstance(error, DBAPIError) else error
        detail = str(cause).strip().partition("\n")[0][:200]
        in_query = self._url.query.get("password", ())  # SQLAlchemy's normalized_query fails in early releases of 2.0
        for secret in filter(None, (self._url.password, *([in_query] if isinstance(in_query, str) else in_query))):
            detail = detail.replace(secret, "***")
        code = str(getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or "")
        if code.startswith(
            ("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_FULL", "SQLITE_IOERR", "42501", "25006", "531")
        ):
            return self._not_writable(detail)
        if code.startswith(("SQLITE_BUSY", "55P03")):
            return self.error(msg("Another program keeps the database locked. Try again when it has finished."))
        if self._is_sqlite or code.startswith(("42", "XX")):
            return self.damaged(detail)
        return self.error(
            msg(
                "The database cannot be reached ({detail}). Check its address, the password and the server.",
                detail=detail,
            )
        )

    def damaged(self, detail: str) -> InputError:
        return self.error(
            msg(
                "The database is damaged, or is not one ({detail}). "
                "It also holds your projects, so keep the file. Restore a copy, or move it away to start afresh.",
                detail=detail,
            )
        )

    def _not_writable(self, detail: object) -> NotWritableError:
        message = msg(
            "The database cannot be written ({detail}); nothing was changed. "
            "Check the permissions and the free space, or name another with --database.",
            detail=detail,
        )
        return NotWritableError(self.error(message).problems)
