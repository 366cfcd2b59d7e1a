"""Projects in the database. Every write is one transaction, and carries the versions that it was based on."""

import difflib
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel
from sqlalchemy import Connection, delete, func, insert, literal, select, update

from valvewise.catalogs.store import CatalogStore
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Message, msg
from valvewise.domain.projects import Event, Revision, Settings
from valvewise.domain.quantities import read_text
from valvewise.engine.advisor import tag_key
from valvewise.projects.freezing import freeze, thaw, unpacked
from valvewise.storage.database import Database
from valvewise.storage.project_tables import events, projects, revisions, tags

_R = TypeVar("_R", bound=BaseModel)
WORKING_COPY = 0
LONGEST_NAME = 100
_KEYS_AT_ONCE = 500


class ConflictError(InputError):
    """Someone else changed what a write was based on. Nothing was written."""


class Head(NamedTuple):
    """A project without its tags. `version` counts its changes."""

    id: str
    name: str
    version: int
    settings: Settings
    settings_version: int
    revisions: tuple[Revision, ...] = ()


class Row(NamedTuple):
    """A tag as it is stored. `outcome` and `shown` are packed, and empty unless they were asked for."""

    key: str
    tag: str
    position: int
    version: int
    dropped: bool
    basis: str
    inputs: str
    overview: str
    outcome: bytes = b""
    shown: bytes = b""


class Listed(NamedTuple):
    head: Head
    tags: int
    last: Event | None


class Whole(NamedTuple):
    """All of a project, as stored: each revision's record, the rows by revision, and the events by version."""

    head: Head
    revisions: Sequence[str]
    rows: Sequence[tuple[int, Row]]
    events: Sequence[tuple[int, str | None, str]]


class ProjectStore:
    """`url` is as for `CatalogStore`: projects live in the same database."""

    def __init__(self, url: str | None = None) -> None:
        self.url, self._database = url, Database(url)
        self.installed = {each.name: each.content_hash for each in CatalogStore(url).list()}  # this also migrates

    @property
    def files(self) -> list[Path]:
        """The database itself, if it is a file: no output may overwrite it."""
        return [self._database.file] if self._database.file else []

    def record(self, kind: type[_R], stored: str | bytes, language: Language = Language.EN) -> _R:
        with self.decoding():
            return thaw(kind, unpacked(stored) if isinstance(stored, bytes) else stored, language)

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """What was stored and cannot be read is the database's damage."""
        try:
            yield
        except (ValueError, TypeError) as error:
            raise self._database.damaged(str(error).partition("\n")[0]) from None

    def listed(self, language: Language = Language.EN) -> list[Listed]:
        with self._database.reading() as connection:
            counting = select(tags.c.project, func.count()).where(tags.c.revision == WORKING_COPY, ~tags.c.dropped)
            counts = {id: count for id, count in connection.execute(counting.group_by(tags.c.project))}  # noqa: C416
            found = connection.execute(select(projects).order_by(projects.c.key)).all()
            return [
                Listed(
                    self._head(connection, each, language),
                    counts.get(each.id, 0),
                    next(iter(self._events(connection, each.id, language, most=1)), None),
                )
                for each in found
            ]

    def head(self, name: str, language: Language | None = None) -> Head:
        """For showing in that language, or in the project's."""
        with self._database.reading() as connection:
            return self._head(connection, self._named(connection, name), language)

    def rows(
        self, head: Head, revision: int = WORKING_COPY, keys: Iterable[str] | None = None, also: Sequence[str] = ()
    ) -> list[Row]:
        """In the list's order, dropped ones included. `also` names the packed columns that are wanted."""
        columns = [tags.c[name] for name in (*Row._fields[:-2], *also)]
        query = select(*columns).where(tags.c.project == head.id, tags.c.revision == revision)
        wanted = None if keys is None else set(keys)
        if wanted is not None and len(wanted) <= _KEYS_AT_ONCE:
            query = query.where(tags.c.key.in_(wanted))
        with self._database.reading() as connection:
            found = connection.execute(query.order_by(tags.c.position, tags.c.key))
            rows = [Row(**each._mapping) for each in found if wanted is None or each.key in wanted]
        self._expect(int, (number for row in rows for number in (row.version, row.position)))
        self._expect(str, (row.tag for row in rows))
        return rows

    def history(
        self, head: Head, language: Language, tag: str | None = None, most: int | None = None, skip: int = 0
    ) -> list[Event]:
        """The latest first."""
        with self._database.reading() as connection:
            return self._events(connection, head.id, language, tag and tag_key(tag), most, skip)

    def whole(self, name: str) -> Whole:
        with self._database.reading() as connection:
            head = self._head(connection, self._named(connection, name), Language.EN)
            rows = select(tags.c.revision, *(tags.c[name] for name in Row._fields[:-1]))
            rows = rows.where(tags.c.project == head.id).order_by(tags.c.revision, tags.c.position, tags.c.key)
            history = select(events.c.version, events.c.key, events.c.record).where(events.c.project == head.id)
            history = history.order_by(events.c.version, events.c.position)
            return Whole(
                head,
                _issued(connection, head.id),
                [(each[0], Row(*each[1:])) for each in connection.execute(rows)],
                [(each.version, each.key, each.record) for each in connection.execute(history)],
            )

    def create(self, whole: Whole, event: Event) -> None:
        """A new project, empty or restored. The head's id is replaced."""
        head, name = whole.head._replace(id=uuid.uuid4().hex), read_text(whole.head.name)
        if not 0 < len(name) <= LONGEST_NAME:
            message = msg("A project's name has from 1 to {most} characters. Choose another.", most=LONGEST_NAME)
            raise InputError.of(message, field="name")
        with self._database.writing() as connection:
            if taken := connection.scalar(select(projects.c.name).where(projects.c.key == name.casefold())):
                message = msg('There is already a project "{name}". Choose another name.', name=taken)
                raise InputError.of(message, field="name")
            own = {"id": head.id, "key": name.casefold(), "name": name, "settings": freeze(head.settings)}
            connection.execute(insert(projects).values(version=head.version, settings_version=head.version, **own))
            issued = [{"number": number, "record": text} for number, text in enumerate(whole.revisions, 1)]
            rows = [{"revision": number, **row._asdict()} for number, row in whole.rows]
            history = [
                {"version": version, "position": place, "key": key, "record": text}
                for place, (version, key, text) in enumerate(whole.events)
            ]
            for table, values in ((revisions, issued), (tags, rows), (events, history)):
                if values:
                    connection.execute(insert(table).values(project=head.id), values)
            self._log(connection, head, [event])

    def remove(self, head: Head) -> None:
        """Only the project as it was seen: what was added since has not been asked about."""
        with self._changing(head) as (connection, now):
            if now.version != head.version:
                raise self._conflict(connection, head)
            for table in (events, tags, revisions):
                connection.execute(delete(table).where(table.c.project == head.id))
            connection.execute(delete(projects).where(projects.c.id == head.id))

    def save_settings(self, head: Head, settings: Settings, event: Event) -> None:
        with self._changing(head) as (connection, now):
            if now.settings_version != head.settings_version:
                raise self._conflict(connection, head, version=now.settings_version)
            version = self._log(connection, head, [event])
            changed = update(projects).values(settings=freeze(settings), settings_version=version)
            connection.execute(changed.where(projects.c.id == head.id))

    def save(self, head: Head, rows: Sequence[Row], said: Sequence[Event]) -> None:
        """Write all the rows or none. Each row's `version` is the one that it was based on: 0 for a new tag."""
        with self._changing(head) as (connection, _):
            present = self._places(connection, head, rows)
            for row in rows:
                if (version := present.get(row.key, (0, 0))[0]) != row.version:
                    raise self._conflict(connection, head, row, version)
            last = connection.scalar(select(func.max(tags.c.position)).where(*_working(head))) or 0
            version = self._log(connection, head, said)
            new = [row for row in rows if row.key not in present]
            if new:
                values = [row._replace(position=last + place, version=version) for place, row in enumerate(new, 1)]
                adding = insert(tags).values(project=head.id, revision=WORKING_COPY)
                connection.execute(adding, [row._asdict() for row in values])
            for row in rows:
                if row.key in present:
                    self._update(connection, head, row._replace(version=version, position=present[row.key][1]))

    def save_results(self, head: Head, rows: Sequence[Row], said: Sequence[Event] = ()) -> None:
        """Results that were worked again from unchanged inputs. A tag that was edited meanwhile has newer ones."""
        with self._changing(head) as (connection, _):
            present = self._places(connection, head, rows)
            for row in rows:
                if present[row.key][0] == row.version:
                    self._update(connection, head, row)
            if said:
                self._log(connection, head, said)

    def issue(self, head: Head, revision: Revision, basis: str, event: Event) -> None:
        """Copy the working copy as `head` saw it, all worked on that basis. Nothing writes to the copy again."""
        with self._changing(head) as (connection, now):
            live = (*_working(head), ~tags.c.dropped)
            stale = connection.scalar(select(func.count()).where(*live, tags.c.basis != basis))
            if now.version != head.version or stale:
                raise self._conflict(connection, head)
            connection.execute(
                insert(revisions).values(project=head.id, number=revision.number, record=freeze(revision))
            )
            names = ("project", *Row._fields)
            copied = select(literal(revision.number), *(tags.c[name] for name in names)).where(*live)
            connection.execute(insert(tags).from_select(("revision", *names), copied))
            self._log(connection, head, [event])

    def conflict(self, head: Head, row: Row | None = None) -> ConflictError:
        """For a caller that finds, before any work, that what its user saw is out of date."""
        with self._database.reading() as connection:
            return self._conflict(connection, head, row, row and row.version)

    def _expect(self, kind: type, values: Iterable[object]) -> None:
        """SQLite lets any column hold a value of any type."""
        for value in values:
            if not isinstance(value, kind):
                raise self._database.damaged(repr(value)[:60])

    @contextmanager
    def _changing(self, head: Head) -> Iterator[tuple[Connection, Any]]:
        with self._database.writing() as connection:
            now = connection.execute(select(projects).where(projects.c.id == head.id)).first()
            if now is None:
                raise ConflictError.of(msg('The project "{name}" has just been removed.', name=head.name))
            yield connection, now

    def _places(self, connection: Connection, head: Head, rows: Sequence[Row]) -> dict[str, tuple[int, int]]:
        query = select(tags.c.key, tags.c.version, tags.c.position).where(*_working(head))
        if len(rows) <= _KEYS_AT_ONCE:
            query = query.where(tags.c.key.in_([row.key for row in rows]))
        return {key: (version, position) for key, version, position in connection.execute(query)}

    def _update(self, connection: Connection, head: Head, row: Row) -> None:
        connection.execute(update(tags).where(*_working(head), tags.c.key == row.key).values(row._asdict()))

    def _log(self, connection: Connection, head: Head, said: Sequence[Event]) -> int:
        """Count one more change, which these events tell of."""
        own = projects.c.id == head.id
        connection.execute(update(projects).where(own).values(version=projects.c.version + 1))
        version: int = connection.execute(select(projects.c.version).where(own)).scalar_one()
        account = connection.scalar(select(func.session_user())) if connection.dialect.name == "postgresql" else None
        values = [
            {
                "position": place,
                "key": event.tag and tag_key(event.tag),
                "record": freeze(event.model_copy(update={"account": account})),
            }
            for place, event in enumerate(said)
        ]
        connection.execute(insert(events).values(project=head.id, version=version), values)
        return version

    def _conflict(
        self, connection: Connection, head: Head, row: Row | None = None, version: int | None = None
    ) -> ConflictError:
        query = select(events.c.record).where(events.c.project == head.id)
        if row:
            query = query.where(events.c.key == row.key)
        if version:
            query = query.where(events.c.version == version)
        text = connection.scalar(query.order_by(events.c.version.desc(), events.c.position.desc()).limit(1))
        what: Message | str = ""
        if text:
            last = self.record(Event, text)
            what = msg("{by}, {when}: {what}", by=last.by, when=last.minute, what=last.text)
        message = msg(
            "{subject} was changed in the meantime, so your change was not saved. Look at it again, then repeat your change if it still applies. {what}",
            subject=row.tag if row else head.name,
            what=what,
        )
        return ConflictError(InputError.of(message).problems)

    def _named(self, connection: Connection, name: str) -> Any:
        key = read_text(name).casefold()
        if found := connection.execute(select(projects).where(projects.c.key == key)).first():
            return found
        names = {each.casefold(): each for each in connection.scalars(select(projects.c.name))}
        if close := difflib.get_close_matches(key[:LONGEST_NAME], names, 1, 0.6):
            message = msg('No project is called "{name}". Did you mean "{guess}"?', guess=names[close[0]])
        else:
            message = msg('No project is called "{name}". See valvewise project list.')
        raise InputError.of(message.filled(name=read_text(name)[:LONGEST_NAME]))

    def _head(self, connection: Connection, found: Any, language: Language | None) -> Head:
        self._expect(int, (found.version, found.settings_version))
        self._expect(str, [found.name])
        settings = self.record(Settings, found.settings)
        issued = (self.record(Revision, text, language or settings.language) for text in _issued(connection, found.id))
        return Head(found.id, found.name, found.version, settings, found.settings_version, tuple(issued))

    def _events(
        self,
        connection: Connection,
        id: str,
        language: Language,
        key: str | None = None,
        most: int | None = None,
        skip: int = 0,
    ) -> list[Event]:
        query = select(events.c.record).where(events.c.project == id, *([events.c.key == key] if key else []))
        query = query.order_by(events.c.version.desc(), events.c.position.desc()).limit(most).offset(skip)
        return [self.record(Event, text, language) for text in connection.scalars(query)]


def _issued(connection: Connection, id: str) -> Sequence[str]:
    return connection.scalars(
        select(revisions.c.record).where(revisions.c.project == id).order_by(revisions.c.number)
    ).all()


def _working(head: Head) -> tuple[Any, ...]:
    return tags.c.project == head.id, tags.c.revision == WORKING_COPY
