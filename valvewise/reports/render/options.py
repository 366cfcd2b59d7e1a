"""What a report needs besides the results."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from valvewise import __version__
from valvewise.domain.errors import InputError
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import ENGLISH, Locale, Message, msg
from valvewise.domain.results import Source

Kind = Literal["html", "pdf", "xlsx", "csv", "json"]
Job = Literal["select", "size"]
KINDS: tuple[Kind, ...] = ("html", "pdf", "xlsx", "csv", "json")
Paperwork = Literal["justification", "data-sheets"]
# The results of a PDF or HTML file are all in memory, at some 200 kB each. Set in one go, a service takes typst 8 MB.
MOST_SERVICES, _MOST_SET_AT_ONCE = 2000, 300


def program() -> str:
    return f"valvewise {__version__}"


class Issue(NamedTuple):
    """A line of the revision history."""

    label: str
    date: str = ""
    note: str = ""
    by: str = ""


@dataclass(frozen=True)
class ReportOptions:
    """`logo` is a PNG, JPEG or SVG picture; `templates` is a folder whose files replace the packaged ones."""

    locale: Locale = ENGLISH
    job: Job = "select"
    project: str | None = None
    client: str | None = None
    revision: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None
    date: datetime.date | str | None = None  # None: today
    paper: str = "a4"  # or "letter"
    logo: Path | bytes | None = None
    templates: Path | None = None
    inputs: tuple[Source, ...] = ()
    firmness: Mapping[str, Firmness] = field(default_factory=dict)
    detail: str | None = None  # "full" or "brief"; None: by the length of the list
    # Of the release that worked the results, which for an issued revision may be an earlier one.
    program: str = field(default_factory=program)
    methods: tuple[Message, ...] = ()
    document: Paperwork = "justification"  # what a selection's PDF or HTML is
    document_number: str | None = None
    approved_by: str | None = None
    history: tuple[Issue, ...] = ()  # the revisions so far, the earliest first
    unpriced: bool = False
    jobs: int = 1  # processes to set a long PDF with

    @property
    def dated(self) -> str:
        return str(self.date or datetime.date.today())

    def in_full(self, services: int) -> bool:
        return self.detail == "full" if self.detail else services == 1

    @property
    def sets_in_parts(self) -> bool:
        """Whether a long PDF can be. A user's template can, if it extends the packaged one or is a copy of it."""
        own = self.templates / "report.typ.j2" if self.templates else None
        if not (own and own.is_file()):
            return True
        return bool(re.search(rb"packaged/report\.typ\.j2|\bis_part\b", own.read_bytes()))

    def check_length(self, kind: Kind, services: int, file: str = "") -> None:
        """Refuse a report that may exhaust the memory, unless its detail was asked for."""
        most = MOST_SERVICES if kind == "html" or self.sets_in_parts else _MOST_SET_AT_ONCE
        if kind in ("pdf", "html") and services > most and not self.detail:
            message = msg(
                "A report on more than {most} services may exhaust the memory. Pick services with --tag, write .xlsx, or insist with --detail brief.",
                most=most,
            )
            raise InputError.of(message, file=file)
