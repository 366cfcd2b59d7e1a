"""What the `project` commands print."""

import shutil
from collections.abc import Sequence

from valvewise.domain.messages import Locale, msg
from valvewise.domain.projects import Change, Dossier, Event, FieldChange, Revision
from valvewise.jobs.project_desk import Desk
from valvewise.projects.store import Listed
from valvewise.reports.project import listings, sections
from valvewise.reports.project.listings import Line
from valvewise.reports.project.sections import Folder
from valvewise.reports.project.settled import settled_result, settled_review
from valvewise.reports.render.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Paragraph,
    Section,
    Statement,
    Statements,
    Table,
    filled,
    listed,
    row,
)
from valvewise.reports.render.screen import Screen
from valvewise.reports.review.tabulation import verdict_cell
from valvewise.reports.wording.labels import NONE, joined
from valvewise.reports.wording.quantities import money

# Setting a table takes a few milliseconds for each row, so a longer list is printed as plain lines.
_MOST_IN_A_TABLE = 100


def _print(locale: Locale, *blocks: Block) -> None:
    Screen(locale).show(Chapter("", None, [Section("", None, blocks)]))


def print_projects(projects: Sequence[Listed], locale: Locale) -> None:
    if not projects:
        return print(locale.text(msg("There is no project yet. Start one with: valvewise project create NAME")))
    titles = (msg("Project"), msg("Client"), msg("Tags"), msg("Revisions"), msg("Last change"))
    rows = [
        row(
            Cell(head.name, note=head.settings.title),
            head.settings.client or NONE,
            tags,
            tuple(each.label for each in head.revisions) or NONE,
            Cell(last.minute, note=last.by) if last else NONE,
        )
        for head, tags, last in projects
    ]
    _print(locale, Table(list(map(Column, titles)), rows))


def print_project(desk: Desk, revision: Revision | None) -> None:
    locale, lines, head = desk.locale, desk.lines(revision), desk.head
    state = msg("Revision {revision}", revision=revision.label) if revision else msg("working copy")
    issued = msg("Issued: {labels}.", labels=tuple(each.label for each in head.revisions)) if head.revisions else None
    blocks: list[Block] = []
    if len(lines) > _MOST_IN_A_TABLE:
        _print_plainly(lines, locale)
    elif lines:
        blocks.append(_tags_table(lines))
    since = desk.before(revision)
    marks = (
        msg("{mark} marks what changed since revision {label}.", mark=sections.TRIANGLE, label=since.label)
        if since
        else None
    )
    total = listings.totals(lines) if lines else msg("The project has no tags yet. Import a list first.")
    hint = Paragraph(msg("For a tag's result, candidates and open points, add --tag and its tag."), "quiet")
    blocks += [Paragraph(joined(" ", total, issued, marks)), *([hint] if lines else [])]
    Screen(locale).show(Chapter("", head.name, [Section("", None, blocks)], subtitle=state))


def _tags_table(lines: Sequence[Line]) -> Table:
    rows = [
        row(
            joined(" ", tag, mark),
            Cell(line.standing, listings.STANDING_TONES[line.standing]),
            Cell(line.valve or NONE, note=joined(" ", remarks, line.obstacle) if remarks or line.obstacle else None),
            line.rating or NONE,
            line.open or NONE,
        )
        for tag, line, mark in lines
        for remarks in [listings.remarks(line)]
    ]
    titles = (msg("Tag"), msg("Result"), msg("Valve"), msg("Class"))
    return Table([*map(Column, titles), Column(msg("Pending"), numeric=True)], rows)


def _print_plainly(lines: Sequence[Line], locale: Locale) -> None:
    tags = [f"{line.tag} {line.mark}".rstrip() for line in lines]
    standings = [locale.text(line.overview.standing) for line in lines]
    first, second, room = max(map(len, tags)), max(map(len, standings)), shutil.get_terminal_size((1000, 24)).columns
    for tag, standing, (_, line, _) in zip(tags, standings, lines, strict=True):
        text = f"{tag:{first}}  {standing:{second}}  {locale.text(joined(' · ', listings.remarks(line), line.valve))}"
        print(text if len(text) < room else text[: room - 2] + "…")


def print_tags(desk: Desk, revision: Revision | None, tags: Sequence[str]) -> None:
    from valvewise.reports.project.reports import added_sections, superseded
    from valvewise.reports.selection.service_sections import alternatives
    from valvewise.reports.terminal import result_chapter

    versions = {each.tag: each.version for each in desk.rows(revision, tags)}
    for dossier in desk.dossiers(revision, tags):
        result, folder = settled_result(dossier.outcome), Folder([dossier], revision, desk.before(revision))
        chapter = result_chapter(result, desk.locale, "select")
        banner, *rest = chapter.front
        points = map(listings.point_statement, dossier.outcome.points_of(None))
        own = {
            "open": listed("open", msg("Queries, cautions and deviations"), points),
            "alternatives": alternatives(result, with_ids=True),
        }
        left_out = {*superseded(dossier), *(["order"] if sections.answer(dossier) else [])}
        rest = [own.get(each.key, each) for each in rest if each.key not in left_out]
        added = added_sections(dossier.model_copy(update={"earlier": None}), folder)
        version = Paragraph(msg("Version {number} of this tag.", number=str(versions[dossier.inputs.tag])), "quiet")
        shown = filled(sections.answer(dossier) or banner, *added, *rest, _bids(dossier), Section("", "", [version]))
        Screen(desk.locale).show(chapter._replace(front=shown))


def _bids(dossier: Dossier) -> Section:
    blocks = [
        Statements(
            list(map(listings.point_statement, dossier.outcome.points_of(bid.vendor))),
            joined(", ", bid.vendor, verdict.text, verdict.note, money(bid.price, bid.currency)),
        )
        for bid in settled_review(dossier.outcome).proposals
        for verdict in [verdict_cell(bid)]
    ]
    return Section("bids", msg("Bids"), blocks)


def print_changes(changes: Sequence[Change], settings: Sequence[FieldChange], locale: Locale) -> None:
    blocks: list[Block] = [
        Statements(
            list(sections.change_statements(each)), joined(": ", each.tag, sections.KINDS_OF_CHANGE[each.change])
        )
        for each in changes
    ]
    if settings:
        blocks.append(Statements([Statement(sections.change_text(each)) for each in settings], msg("Settings")))
    _print(locale, *blocks or [Paragraph(msg("Nothing has changed."))])


def print_vendors(desk: Desk) -> None:
    table = listings.vendors_table(desk.lines(None), desk.head.settings.policy.get("exchange_rates"))
    _print(
        desk.locale,
        table if table.rows else Paragraph(msg("The project has no bids yet. Add the vendors' files first.")),
    )


def print_history(events: Sequence[Event], locale: Locale) -> None:
    _print(locale, listings.history_table(events))
