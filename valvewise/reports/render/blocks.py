"""A document before it is set: the terminal, HTML and PDF all show these blocks, so they cannot disagree.

A `Text` is anything that `Locale.text` writes: a message, a figure, a term, or a user's own words.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from valvewise.domain.messages import Figure, Locale, Message
from valvewise.domain.results import Finding
from valvewise.domain.vocabulary import Severity

if TYPE_CHECKING:
    from valvewise.reports.render.formulas import Equation

Text = object
Tone = Literal["plain", "good", "doubt", "bad", "quiet"]
TONES: dict[Severity, Tone] = {
    Severity.NOTE: "plain",
    Severity.CAUTION: "doubt",
    Severity.QUERY: "doubt",
    Severity.DEVIATION: "bad",
}
# Control characters would steer a terminal or spoil XML, and direction overrides would reorder a line.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
# The spaces at which no line breaks, so that a figure stays with its unit.
INSIDE_A_FIGURE = re.compile(
    r" (?:(?<=\bCv )(?=\d)|(?<=\d )(?=%|°[CF]|(?:in|mm|bar[ag]?|psi[ag]?|dBA?|kN|lbf|kW|m/s|ft/s)\b))"
)


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: Text
    tone: Tone = "plain"


@dataclass(frozen=True)
class Banner:
    """The answer itself."""

    kind: ClassVar[str] = "banner"
    label: Text
    headline: Text
    lines: Sequence[Text] = ()
    tone: Tone = "good"


class Statement(NamedTuple):
    """A sentence. `mark` is the word that stands before it, such as "query"."""

    text: Text
    mark: Text | None = None
    tone: Tone = "plain"
    rule: str = ""
    source: Message | None = None

    @classmethod
    def of(cls, finding: Finding) -> "Statement":
        mark = None if finding.severity is Severity.NOTE else finding.severity
        return cls(finding.message, mark, TONES[finding.severity], finding.rule, finding.source)


@dataclass(frozen=True)
class Statements:
    kind: ClassVar[str] = "statements"
    items: Sequence[Statement]
    title: Text | None = None


class Column(NamedTuple):
    """`width` is relative to the other columns."""

    title: Text
    width: float = 1
    numeric: bool = False


class Cell(NamedTuple):
    """`note` is a second line in small type; `link` is a chapter's anchor."""

    text: Text
    tone: Tone = "plain"
    note: Text | None = None
    link: str = ""


class Row(NamedTuple):
    """A row with a `heading` has no cells: it heads the rows below it."""

    cells: Sequence[Cell] = ()
    heading: Text | None = None


def row(*cells: Text) -> Row:
    return Row([cell if isinstance(cell, Cell) else Cell(cell) for cell in cells])


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    columns: Sequence[Column]
    rows: Sequence[Row]
    title: Text | None = None


@dataclass(frozen=True)
class Facts:
    """Labels and values, `across` pairs to a line."""

    kind: ClassVar[str] = "facts"
    pairs: Sequence[tuple[Text, Text]]
    title: Text | None = None
    across: int = 2


@dataclass(frozen=True)
class Equations:
    kind: ClassVar[str] = "equations"
    title: Text
    lines: Sequence["Equation"]


class Chart(NamedTuple):
    key: str
    title: Message
    svg: str


@dataclass(frozen=True)
class Charts:
    kind: ClassVar[str] = "charts"
    charts: Sequence[Chart]


class Entry(NamedTuple):
    """A data sheet's line: one value across its panel, or one for each case. `mark` is a revision's."""

    label: Text
    unit: str
    values: Sequence[Any]
    for_vendor: bool = False
    mark: str = ""


class Panel(NamedTuple):
    title: Text
    entries: Sequence[Entry]
    cases: Sequence[str] = ()


@dataclass(frozen=True)
class Form:
    """A data sheet's page: panels in two columns, and remarks below them."""

    kind: ClassVar[str] = "form"
    tag: str
    left: Sequence[Panel]
    right: Sequence[Panel]
    remarks: Sequence[tuple[Text, Text]] = ()


Block = Paragraph | Banner | Statements | Table | Facts | Equations | Charts | Form


class Section(NamedTuple):
    key: str
    title: Text | None
    blocks: Sequence[Block]


class Chapter(NamedTuple):
    """One service, or a part that concerns them all. `front` is what stands on its first page.

    With a `locale`, it has units of its own. One that `runs_on` starts no new page.
    """

    anchor: str
    title: Text | None
    front: Sequence[Section]
    body: Sequence[Section] = ()
    subtitle: Text | None = None
    locale: Locale | None = None
    runs_on: bool = False

    @property
    def sections(self) -> list[Section]:
        return [*self.front, *self.body]

    @property
    def blocks(self) -> list[Block]:
        return [block for section in self.sections for block in section.blocks]

    @property
    def is_sheet(self) -> bool:
        return bool(self.front) and self.front[0].key == "sheet"


class Document(NamedTuple):
    title: Text
    subject: Text
    chapters: Sequence[Chapter]
    layout: Literal["full", "short", "sheets"] = "full"  # only the full one names rules; "sheets" has no title page

    def sources(self) -> list[Message]:
        """Every source that a statement cites, in the order of first citation."""
        lists = (block for chapter in self.chapters for block in chapter.blocks if isinstance(block, Statements))
        return list(dict.fromkeys(each for block in lists for item in block.items for each in works_in(item.source)))


class _Written(str):
    """Our own words, and so unlike a user's text, open to a capital."""


def written_out(item: Any, locale: Locale, *, with_rules: bool = True) -> Any:
    """A chapter, or any part of one, with its messages and figures as text. Sources stay messages, to be numbered."""

    def inner(part: Any) -> Any:
        return written_out(part, locale, with_rules=with_rules)

    if item is None or type(item) is str:  # most are
        return item
    if isinstance(item, Message | Figure) or (type(item) is tuple and item):
        return _Written(locale.text(item))
    if isinstance(item, Statement):
        return item._replace(text=inner(item.text), mark=inner(item.mark), rule=item.rule if with_rules else "")
    if isinstance(item, Facts):
        return replace(item, pairs=[(inner(label), inner(value)) for label, value in item.pairs])
    if isinstance(item, Form):
        remarks = [(inner(label), inner(text)) for label, text in item.remarks]
        return replace(item, left=inner(item.left), right=inner(item.right), remarks=remarks)
    if isinstance(item, Chapter | Section | Row | Cell | Panel | Entry):
        return type(item)(*map(inner, item))
    if isinstance(item, list):
        return [inner(part) for part in item]
    if isinstance(item, Paragraph | Banner | Statements | Table):
        return replace(item, **{field.name: inner(getattr(item, field.name)) for field in fields(item)})
    return item


def works_in(source: Message | None) -> Iterator[Message]:
    """A rule may cite two works in one message."""
    parts = dict(source.arguments) if source else {}
    if parts.keys() == {"first", "second"}:
        yield from (work for part in parts.values() for work in works_in(part))
    elif source:
        yield source


def in_groups(count: int, most: int) -> list[slice]:
    """Columns shared evenly among the fewest tables that hold at most so many each."""
    tables = math.ceil(count / most)
    return [
        slice(math.ceil(count * place / tables), math.ceil(count * (place + 1) / tables)) for place in range(tables)
    ]


def listed(key: str, title: Text | None, items: Iterable[Statement]) -> Section:
    return Section(key, title, [Statements(found)] if (found := list(items)) else [])


def filled(*sections: Section | None) -> list[Section]:
    """The sections that have something to say."""
    return [section for section in sections if section and section.blocks]


def sentence(text: Text, locale: Locale) -> str:
    """With a capital first, unless it is a user's own text."""
    written = locale.text(text)
    return written if type(text) is str else written[:1].upper() + written[1:]
