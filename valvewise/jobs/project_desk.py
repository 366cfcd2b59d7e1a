"""An open project: reading it, and the one way in which its tags are changed and worked."""

import difflib
import getpass
import os
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Language, Locale, Message, UnitSystem, msg
from valvewise.domain.projects import Change, Dossier, Event, FieldChange, Inputs, Outcome, Overview, Revision, Settings
from valvewise.domain.quantities import read_text
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor, tag_key
from valvewise.jobs.keeping import compacted
from valvewise.projects.basis import Basis
from valvewise.projects.changes import changes_between
from valvewise.projects.outcomes import Task, work_tag
from valvewise.projects.store import WORKING_COPY, Head, ProjectStore, Row
from valvewise.reports.project.listings import Line
from valvewise.reports.project.sections import TRIANGLE
from valvewise.reports.wording.labels import joined

Runner = Callable[[Sequence[Task], Callable[[Advisor, Task], Row], Basis], Iterable[Row]]
LONGEST_TEXT = 2000
TOO_LONG = msg("This is longer than {most} characters. Shorten it.")
NO_TAGS = msg("The project has no tags yet. Import a list first.")
_MOST_NAMED = 12


class Edit(NamedTuple):
    """New inputs for a tag, the row that they were made from, and what the history is to say."""

    row: Row | None
    inputs: Inputs
    said: Sequence[Message]
    fields: tuple[FieldChange, ...] = ()


def usual_user() -> str:
    try:
        return os.environ.get("VALVEWISE_USER") or getpass.getuser()
    except (OSError, KeyError):
        return "?"


def signature(by: str | None) -> dict[str, Any]:
    """Who and when, as the fields of a record."""
    name = read_text(by or "")[:100] or read_text(usual_user())
    return {"by": name, "at": datetime.now(UTC).isoformat(timespec="seconds")}


def required(text: str | None, field: str) -> str:
    if not (text := read_text(text or "")):
        raise InputError.of(msg("Say why, in a few words: the documents carry it."), field=field)
    if len(text) > LONGEST_TEXT:
        raise InputError.of(TOO_LONG.filled(most=LONGEST_TEXT), field=field)
    return text


def some(names: Sequence[str]) -> tuple[str, ...]:
    return (*names[:_MOST_NAMED], *(["…"] if len(names) > _MOST_NAMED else []))


def _in_this_process(tasks: Sequence[Task], work: Callable[[Advisor, Task], Row], basis: Basis) -> Iterable[Row]:
    return map(partial(work, basis.advisor()), tasks)


class Desk:
    """`warnings` gathers what the user should be told besides the answer. Language and units default to the project's."""

    def __init__(
        self,
        database: str | None,
        name: str,
        by: str | None = None,
        language: Language | None = None,
        units: UnitSystem | None = None,
        runner: Runner = _in_this_process,
    ) -> None:
        self.store, self._by, self._runner, self._shown = ProjectStore(database), by, runner, (language, units)
        self.warnings: list[Problem] = []
        self.head: Head
        self.reload(name)

    def reload(self, name: str | None = None) -> None:
        self.head = self.store.head(self.head.name if name is None else name, self._shown[0])
        self.locale = self.locale_for(self.head.settings)
        self.basis = Basis.of(self.store, self.head.settings)

    def locale_for(self, settings: Settings) -> Locale:
        return Locale(self._shown[0] or settings.language, self._shown[1] or settings.units)

    def open_revision(self, label: str | None) -> Revision | None:
        """To show or print: an issued revision keeps the language and units that it was issued in."""
        if revision := self.revision(label):
            self.locale = self.locale_for(revision.settings)
            self.head = self.store.head(self.head.name, self.locale.language)
        return self.revision(label)

    @property
    def signed(self) -> dict[str, Any]:
        return signature(self._by)

    def warn(self, message: Message) -> None:
        self.warnings.append(Problem("", message))

    def event(self, text: Message, tag: str | None = None, fields: tuple[FieldChange, ...] = ()) -> Event:
        return Event(text=text, tag=tag, fields=fields, **self.signed)

    def revision(self, label: str | None) -> Revision | None:
        """None stands for the working copy."""
        if label is None:
            return None
        labels = tuple(each.label for each in self.head.revisions)
        for each in self.head.revisions:
            if each.label.casefold() == read_text(label).casefold():
                return each
        if labels:
            message = msg('No revision "{label}" has been issued. There are: {labels}.', labels=labels)
        else:
            message = msg('No revision "{label}" has been issued, nor any other.')
        raise InputError.of(message.filled(label=read_text(label)[:60]), field="revision")

    def before(self, revision: Revision | None) -> Revision | None:
        """The revision from which this one's changes are counted."""
        earlier = self.head.revisions[: revision.number - 1] if revision else self.head.revisions
        return earlier[-1] if earlier else None

    def rows(
        self, revision: Revision | None = None, tags: Sequence[str] | None = None, also: Sequence[str] = ()
    ) -> list[Row]:
        """All the tags, or just these, which must exist."""
        keys = None if tags is None else [tag_key(read_text(tag)) for tag in tags]
        found = self.store.rows(self.head, revision.number if revision else WORKING_COPY, keys, also)
        rows = [row for row in found if not row.dropped]
        present = {row.key for row in rows}
        for tag in tags or ():
            if tag_key(read_text(tag)) not in present:
                raise self._unknown(read_text(tag)[:80], [row.tag for row in self.rows(revision)])
        return rows

    def row(self, tag: str, based_on: int | None = None) -> Row:
        """A tag of the working copy. `based_on` is its version as the user saw it."""
        [row] = self.rows(tags=[tag], also=["outcome"])
        if based_on not in (None, row.version):
            raise self.store.conflict(self.head, row)
        return row

    def inputs(self, row: Row) -> Inputs:
        return self.store.record(Inputs, row.inputs)

    def overview(self, row: Row) -> Overview:
        return self.store.record(Overview, row.overview, self.locale.language)

    def outcome(self, row: Row) -> Outcome:
        return self.store.record(Outcome, row.outcome, self.locale.language)

    def service(self, inputs: Inputs) -> Service:
        if inputs.service is None:
            raise InputError.of(msg("{tag} has no sound data yet. Correct them and import it again.", tag=inputs.tag))
        return Service.parse(inputs.service)

    def changes(self, first: Revision, second: Revision | None) -> list[Change]:
        return changes_between(self.store, self.rows(first), self.rows(second), self.locale.language)

    def lines(self, revision: Revision | None) -> list[Line]:
        """Every tag in a line. No result is read for it."""
        rows, since = self.rows(revision), self.before(revision)
        changes = changes_between(self.store, self.rows(since), rows, self.locale.language) if since else []
        changed = {change.tag for change in changes}
        return [Line(row.tag, self.overview(row), TRIANGLE if row.tag in changed else "") for row in rows]

    def dossiers(self, revision: Revision | None, tags: Sequence[str] | None = None) -> list[Dossier]:
        """Each with its changes since the revision before."""
        rows, since, language = self.rows(revision, tags, ["outcome"]), self.before(revision), self.locale.language
        old = self.store.rows(self.head, since.number, [row.key for row in rows], ["outcome"]) if since else []
        changes = {each.tag: each for each in changes_between(self.store, old, rows, language)} if since else {}
        earlier = {row.key: row for row in old}
        dossiers = (
            Dossier(
                inputs=self.store.record(Inputs, row.inputs, language),
                outcome=self.outcome(row),
                change=changes.get(row.tag),
                earlier=self.outcome(earlier[row.key]) if row.tag in changes and row.key in earlier else None,
            )
            for row in rows
        )
        return list(map(compacted, dossiers))

    def worked(self, tasks: Sequence[Task]) -> list[Row]:
        work = partial(work_tag, basis=self.basis.digest, language=self.head.settings.language)
        return list(self._runner(tasks, work, self.basis)) if tasks else []

    def commit(self, edits: Sequence[Edit], dropped: Sequence[Row] = (), summary: Message | None = None) -> list[Row]:
        """Work the edited tags, and only those; then write all or nothing. `dropped` rows need their packed columns."""
        rows = self.worked([Task(edit.inputs, edit.row.version if edit.row else 0) for edit in edits])
        events = [self.event(joined(" ", *edit.said), edit.inputs.tag, edit.fields) for edit in edits]
        events += [self.event(msg("Dropped from the project."), row.tag) for row in dropped]
        if events:
            gone = [row._replace(dropped=True) for row in dropped]
            self.store.save(self.head, [*rows, *gone], [*events, *([self.event(summary)] if summary else [])])
            self.reload()
        return rows

    def stale(self, rows: Iterable[Row]) -> list[Row]:
        """Those that were worked by another release, or with another policy or other catalogs."""
        return [row for row in rows if row.basis != self.basis.digest]

    def refresh(self, tags: Sequence[str] | None = None) -> list[str]:
        """Work the stale tags again. Returns those whose valve or standing is now another."""
        old = self.stale(self.rows(tags=tags))
        new = self.worked([Task(self.inputs(row), row.version, row.position) for row in old])
        events, moved = [], []
        for was, now in zip(map(self.overview, old), new, strict=True):
            if (was.build, was.standing) != ((line := self.overview(now)).build, line.standing):
                text = msg(
                    "Worked again with another policy, catalog or release. Before: {before}. Now: {after}.",
                    before=joined(", ", was.valve, was.standing),
                    after=joined(", ", line.valve, line.standing),
                )
                events.append(self.event(text, now.tag))
                moved.append(now.tag)
        if new:
            self.store.save_results(self.head, new, events)
            self.reload()
            text = msg(
                "The policy, the catalogs or the release changed, so tags were worked again: {count}.", count=len(new)
            )
            self.warn(joined(" ", text, msg("Their result changed: {tags}.", tags=some(moved)) if moved else None))
        return moved

    def refresh_if_possible(self, tags: Sequence[str] | None = None) -> None:
        """A project must open even where it cannot be worked or written."""
        if tags:
            self.rows(tags=tags)  # an unknown tag is the user's to correct
        try:
            self.refresh(tags)
        except InputError as error:
            self.warnings += error.problems
            self.warn(msg("The results are as they were last worked, with another policy, catalog or release."))

    def _unknown(self, tag: str, tags: Sequence[str]) -> InputError:
        if close := difflib.get_close_matches(tag.upper(), tags, 1, 0.7):
            message = msg('{project} has no tag "{tag}". Did you mean "{guess}"?', guess=close[0])
        else:
            message = msg('{project} has no tag "{tag}". Check its name.')
        return InputError.of(message.filled(project=self.head.name, tag=tag), field="tag")
