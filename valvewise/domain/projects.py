"""What a project holds: the engineer's inputs to each tag, what was worked from them, and the record of changes.

These are stored, so a field that is added needs a default, and none is renamed.
"""

from typing import Any, Literal

from pydantic import Field

from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import Language, Locale, UnitSystem, msg
from valvewise.domain.results import (
    Candidate,
    FieldProblem,
    Finding,
    MaybeReal,
    Result,
    ServiceResult,
    Shown,
    Source,
    Words,
)
from valvewise.domain.reviews import Review
from valvewise.domain.vocabulary import Arrangement, Severity, Term, Verdict

Data = dict[str, Any]  # a block of a service file, as `Model.as_data` writes it


class Signed(Result):
    """`at` is an ISO 8601 time in UTC."""

    by: str
    at: str

    @property
    def day(self) -> str:
        return self.at[:10]

    @property
    def minute(self) -> str:
        return f"{self.day} {self.at[11:16]} UTC"


class Pick(Result):
    """A valve or an arrangement, in enough detail to judge it again. `own` means that its figures were typed in."""

    id: str
    valve: Data
    own: bool = False
    arrangement: Arrangement = Arrangement.SINGLE
    plate: Data | None = None
    second: Data | None = None


class Decision(Signed):
    """`rating` is the class and the body material that the valve had when it was chosen."""

    pick: Pick
    reason: str
    rating: str = ""


class Answer(Signed):
    """A field that was set in reply to a query. `was` is what the list gave."""

    field: str
    value: Any
    was: Any = None


class Settlement(Signed):
    """An acceptance, or an answer in words. It holds for one finding with its figures: see `Point.id`."""

    point: str
    text: str
    vendor: str | None = None
    accepts: bool = False
    closes: bool = True

    @property
    def rule(self) -> str:
        return self.point.rpartition("@")[0]


class Offered(Signed):
    """One issue of a vendor's offer."""

    proposal: Data
    source: Source | None = None


class Bid(Result):
    """The offers of one vendor for one tag; the last one counts."""

    vendor: str
    offers: tuple[Offered, ...] = Field(min_length=1)


class Award(Signed):
    """`offer` counts which of the vendor's offers was awarded, from 1."""

    vendor: str
    reason: str
    offer: int = 1


class Inputs(Result):
    """All that people have said of a tag. `unread` is what was wrong with its row in the last file imported."""

    tag: str
    service: Data | None = None
    source: Source | None = None
    unread: tuple[FieldProblem, ...] = ()
    answers: tuple[Answer, ...] = ()
    decision: Decision | None = None
    settlements: tuple[Settlement, ...] = ()
    bids: tuple[Bid, ...] = ()
    award: Award | None = None

    def bid_of(self, vendor: str) -> Bid | None:
        return next((bid for bid in self.bids if bid.vendor.casefold() == vendor.casefold()), None)


class Point(Result):
    """A query, caution or deviation, of our valve or of a `vendor`'s.

    `id` is the rule's, and a digest of the finding's words and figures. Queries that one answer serves have the same
    `share`, and `fields` would answer them. `lapsed` settled this rule's finding when its figures were others.
    """

    id: str
    finding: Finding
    vendor: str | None = None
    share: str = ""
    fields: tuple[str, ...] = ()
    choices: tuple[str, ...] = Field(default=(), exclude=True)  # of a house rule's question
    settlement: Settlement | None = None
    lapsed: Settlement | None = None

    @property
    def is_open(self) -> bool:
        return not (self.settlement and self.settlement.closes)


class Outcome(Result):
    """What was worked from a tag's inputs. `decided` is the engineer's valve; `lost` says why it cannot be judged."""

    selection: ServiceResult
    decided: Candidate | None = None
    lost: Words | None = None
    points: tuple[Point, ...] = ()
    review: Review | None = None
    firmness: Firmness | None = None

    @property
    def chosen(self) -> Candidate | None:
        if self.decided or self.lost:
            return self.decided
        return self.selection.candidates[0] if self.selection.candidates else None

    def points_of(self, vendor: str | None) -> list[Point]:
        return [point for point in self.points if point.vendor == vendor]

    def count_open(self, severity: Severity, vendor: str | None = None) -> int:
        return sum(point.is_open and point.finding.severity is severity for point in self.points_of(vendor))


class Standing(Term):
    """A tag's state, the worst first."""

    INVALID = "invalid", msg("invalid input")
    NO_VALVE = "no_candidate", msg("no valve fits")
    DEVIATION = "deviation", msg("open deviation")
    QUERIES = "open_queries", msg("open queries")
    SELECTED = "selected", msg("selected")


class Quote(Result):
    """A bid in a line. `accepted` counts its accepted deviations; `open` has the ids of its open points."""

    vendor: str
    verdict: Verdict
    offer: int = 1
    price: MaybeReal = None
    currency: str | None = None
    quantity: int = 1  # the price is that of one
    accepted: int = 0
    open: tuple[str, ...] = ()
    after_order: int = Field(default=0, exclude=True)  # how many of those cannot change the verdict


class Query(Result):
    """An open query of ours, as the project's list of queries needs it."""

    share: str
    point: str
    message: Words
    fields: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()


class Overview(Result):
    """A tag in a line, so that a project opens without its results. Valves with one `build` are ordered alike."""

    standing: Standing
    description: str | None = None
    fluid: str | None = None
    valve: Words | None = None
    order_line: Words | None = None
    origin: Shown = None
    rating: str = ""
    build: str = ""
    travel: Shown = None
    noise: Shown = None
    obstacle: Words | None = None
    decided: bool = False
    open: int = 0
    queries: tuple[Query, ...] = ()
    quotes: tuple[Quote, ...] = ()
    awarded: str | None = None


class Settings(Result):
    """`policy` has the keys that differ from the defaults. With no `catalogs`, all that are installed are used."""

    title: str | None = None
    client: str | None = None
    revision: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None
    approved_by: str | None = None
    document_number: str | None = None
    date: str | None = None
    paper: Literal["a4", "letter"] = "a4"
    logo: str | None = None  # in base64
    language: Language = Language.EN
    units: UnitSystem = UnitSystem.INPUT
    policy: Data = Field(default_factory=dict)
    house_rules: tuple[Source, ...] = ()
    catalogs: tuple[str, ...] = ()

    @property
    def locale(self) -> Locale:
        return Locale(self.language, self.units)


class Revision(Signed):
    """`number` counts the issues from 1. `program` and `methods` are those of the release that issued it."""

    number: int
    label: str
    date: str
    note: str | None = None
    settings: Settings
    program: str
    methods: tuple[Words, ...] = ()


class FieldChange(Result):
    """`case` is the name of the case that the field belongs to, if it has one."""

    field: str
    before: str | None
    after: str | None
    case: str | None = None


class Change(Result):
    """How a tag differs between two states. `fields` are its data; `decisions` what people decided about it."""

    tag: str
    change: Literal["added", "changed", "removed"]
    fields: tuple[FieldChange, ...] = ()
    decisions: tuple[FieldChange, ...] = ()
    valve_changed: bool = False
    valve_before: Words | None = None
    valve_after: Words | None = None
    standing_before: Standing | None = None
    standing_after: Standing | None = None


class Event(Signed):
    """One line of the history. `account` is the database's own name for who wrote it, where it has accounts."""

    text: Words
    tag: str | None = None
    fields: tuple[FieldChange, ...] = ()
    account: str | None = None


class Dossier(Result):
    """A tag as a document tells of it. `earlier` is its outcome in the revision that `change` is counted from."""

    inputs: Inputs
    outcome: Outcome
    change: Change | None = None
    earlier: Outcome | None = None
