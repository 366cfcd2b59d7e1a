"""Revision marks: whatever reads differently from the revision before gets one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from valvewise.domain.messages import Locale
from valvewise.reports.render.blocks import Block, Cell, Facts, Row, Section, Table, Text
from valvewise.reports.wording.labels import joined

_Key = tuple[str, ...]


def marked(section: Section, earlier: Sequence[Section], mark: str, locale: Locale) -> Section:
    """Only if `earlier` has a section of the same key."""
    blocks = [block for each in earlier if each.key == section.key for block in each.blocks]
    known = {key for block in blocks for key in _keys(block, locale)}
    return (
        section._replace(blocks=[_marked(each, known, mark, locale) for each in section.blocks]) if blocks else section
    )


def _key(locale: Locale, *parts: Text) -> _Key:
    return tuple(map(locale.text, parts))


def _cell_key(table: Table, row: Row, place: int, locale: Locale) -> _Key:
    return _key(locale, table.title, row.cells[0].text, table.columns[place].title, row.cells[place].text)


def _keys(block: Block, locale: Locale) -> Iterator[_Key]:
    if isinstance(block, Facts):
        yield from (_key(locale, block.title, *pair) for pair in block.pairs)
    elif isinstance(block, Table):
        yield from (_cell_key(block, row, place, locale) for row in block.rows for place in range(len(row.cells)))


def _marked(block: Block, known: set[_Key], mark: str, locale: Locale) -> Block:
    def text(value: Text, key: _Key) -> Text:
        return value if key in known or not key[-1] else joined("\u00a0", value, mark)

    def cell(table: Table, row: Row, place: int) -> Cell:
        own = row.cells[place]
        told = text(own.text, _cell_key(table, row, place, locale)) if place else own.text
        return own if told is own.text else own._replace(text=told, tone="doubt")

    if isinstance(block, Facts):
        pairs = [(label, text(value, _key(locale, block.title, label, value))) for label, value in block.pairs]
        return replace(block, pairs=pairs)
    if isinstance(block, Table):
        return replace(
            block,
            rows=[row._replace(cells=[cell(block, row, at) for at in range(len(row.cells))]) for row in block.rows],
        )
    return block
