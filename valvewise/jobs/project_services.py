"""A project's services: importing lists, saving one data sheet, and dropping a tag."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from valvewise.domain import results
from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Answer, Change, Data, Inputs
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.results import FieldProblem
from valvewise.domain.service import Service
from valvewise.engine.advisor import tag_key
from valvewise.intake.files.sources import ReadOptions, Source
from valvewise.intake.services import InvalidService
from valvewise.jobs.project_desk import TOO_LONG, Desk, Edit
from valvewise.jobs.reading import read_enquiry
from valvewise.projects.changes import changes_between
from valvewise.projects.fields import answered, differences, value_at
from valvewise.projects.store import Row

_LONGEST_TAG = 100


class Imported(NamedTuple):
    """`problems` are those of the rows that could not be read. Their tags are marked, and keep any earlier data."""

    changes: list[Change]
    unchanged: int
    problems: list[Problem]

    @property
    def summary(self) -> Message:
        counts = Counter(change.change for change in self.changes)
        return msg(
            "Added: {added}. Changed: {changed}, of which with another valve: {valves}. Removed: {removed}. Unchanged: {same}.",
            **{kind: counts[kind] for kind in ("added", "changed", "removed")},
            valves=sum(change.valve_changed for change in self.changes if change.change == "changed"),
            same=self.unchanged,
        )


class _Read(NamedTuple):
    tag: str
    service: Service | None
    source: results.Source | None
    problems: tuple[Problem, ...] = ()


def import_files(
    desk: Desk, files: Sequence[Source], options: ReadOptions, *, replace: bool = False, most: int | None = None
) -> Imported:
    """Add services, or update them by tag. With `replace`, the tags that the files lack are dropped."""
    enquiry = read_enquiry(files, (), options)
    desk.warnings += by_cause(enquiry.warnings)
    if most and len(enquiry.items) > most:
        message = msg("There are {count} services; the limit is {limit}. Split the list, or use the command line.")
        raise InputError.of(message.filled(count=len(enquiry.items), limit=most), field="services")
    sources = {each.name: each for each in enquiry.inputs}
    read: dict[str, _Read] = {}
    untagged: list[Problem] = []
    for item in enquiry.items:
        tag, source = item.service.tag, sources.get(_file_name(item.file))
        problems = item.service.problems if isinstance(item.service, InvalidService) else ()
        if len(tag) > _LONGEST_TAG:
            message = TOO_LONG.filled(most=_LONGEST_TAG)
            untagged.append(Problem("tag", message, item.file, msg("tag {tag}", tag=tag[:20] + "…")))
        elif problems and tag.startswith("#"):
            untagged += problems
        elif twin := read.get(tag_key(tag)):
            # Which of the two is meant cannot be told, so neither is taken.
            message = msg('The tag "{tag}" is given twice. Give each service its own.', tag=tag)
            both = (*twin.problems, *(problems or [Problem("tag", message, item.file)]))
            read[tag_key(tag)] = twin._replace(service=None, problems=both)
        else:
            read[tag_key(tag)] = _Read(
                tag, item.service if isinstance(item.service, Service) else None, source, problems
            )
    problems_found = [*untagged, *(problem for each in read.values() for problem in each.problems)]
    if not any(each.service for each in read.values()):
        raise InputError(problems_found)
    if replace and untagged:
        message = msg(
            "A row has no tag that can be read, so it cannot be told which tags to drop. Nothing was imported."
        )
        raise InputError([*untagged, Problem("", message)])
    old = {row.key: row for row in desk.store.rows(desk.head)}
    edits = [edit for key, each in read.items() if (edit := _edit(desk, old.get(key), each))]
    lacking = [row.tag for row in old.values() if replace and row.key not in read and not row.dropped]
    dropped = [row._replace(version=old[row.key].version) for row in desk.rows(tags=lacking, also=["outcome", "shown"])]
    summary = msg("Imported {files}.", files=tuple(sources))
    new = desk.commit(edits, dropped, summary)
    touched = [*(edit.row for edit in edits if edit.row), *dropped]
    changes = changes_between(desk.store, touched, new, desk.locale.language)
    sound = sum(each.service is not None for each in read.values())
    told = {tag_key(change.tag) for change in changes}
    return Imported(changes, sound - sum(key in told for key, each in read.items() if each.service), problems_found)


def save_service(desk: Desk, service: Service, based_on: int | None) -> str:
    """One data sheet, whole. `based_on` is the version of the tag that the user knows of: 0 for none."""
    if len(service.tag) > _LONGEST_TAG:
        raise InputError.of(TOO_LONG.filled(most=_LONGEST_TAG), field="tag")
    row = next(iter(desk.store.rows(desk.head, keys=[tag_key(service.tag)])), None)
    if based_on is not None and row and not row.dropped and row.version != based_on:
        raise desk.store.conflict(desk.head, row)
    edit = _edit(desk, row, _Read(service.tag, service, None), from_sheet=True)
    desk.commit([edit] if edit else [])
    return service.tag


def drop(desk: Desk, tag: str, based_on: int | None = None) -> None:
    """Its decision and bids come back with it, if it is imported again."""
    version = desk.row(tag, based_on).version
    desk.commit([], [row._replace(version=version) for row in desk.rows(tags=[tag], also=["outcome", "shown"])])


def _file_name(path: str) -> str:
    """A project leaves the machine whose folders those are."""
    return PureWindowsPath(path).name


def _edit(desk: Desk, row: Row | None, read: _Read, *, from_sheet: bool = False) -> Edit | None:
    was = desk.inputs(row) if row else Inputs(tag=read.tag)
    said: list[Message] = []
    if row and row.dropped:
        said.append(msg("Brought back, with the decisions and bids that it had."))
    if read.service is None:
        unread = tuple(FieldProblem.of(each._replace(file=_file_name(each.file))) for each in read.problems)
        now = was.model_copy(update={"unread": unread})
        return Edit(row, now, [*said, msg("Its row could not be read.")]) if said or now != was else None
    data, answers = _answered(desk, read.service, was.answers, from_sheet)
    fields = differences(was.service, data, Service) if was.service else ()
    if was.service and not (fields or said or was.unread or answers != was.answers):
        return None
    now = was.model_copy(
        update={"tag": read.tag, "service": data, "source": read.source, "unread": (), "answers": answers}
    )
    said.append(msg("Data changed.") if was.service else msg("Added."))
    return Edit(row, now, said, fields)


def _answered(
    desk: Desk, service: Service, answers: Sequence[Answer], from_sheet: bool
) -> tuple[Data, tuple[Answer, ...]]:
    """An answer that was given in place stays, until a list says something new in its field."""
    data, kept = service.as_data(), []
    for answer in answers:
        given = value_at(data, answer.field)
        if given == answer.value:
            kept += [answer] if from_sheet else []
            continue
        if given == answer.was and not from_sheet:
            try:
                data = check_service(answered(data, answer.field, answer.value)).as_data()
                kept.append(answer)
                continue
            except InputError:
                pass
        message = msg("{tag}: the new data replace the answer of {by}, {field} = {value}.")
        desk.warn(message.filled(tag=service.tag, by=answer.by, field=answer.field, value=str(answer.value)))
    return data, tuple(kept)
