"""What a worker is told of a request about a project: who asks, and what the form held."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem, msg
from valvewise.domain.projects import Settings
from valvewise.engine.advisor import Advisor
from valvewise.intake.files.sources import Upload
from valvewise.jobs.project_desk import Desk, signature
from valvewise.projects.basis import Basis, offer_catalogs
from valvewise.projects.outcomes import Task
from valvewise.projects.store import Row
from valvewise.web.browser_wording import BrowserLocale
from valvewise.web.workers import Progress, listener


def _telling(tasks: Sequence[Task], work: Callable[[Advisor, Task], Row], basis: Basis) -> Iterator[Row]:
    advisor = basis.advisor()
    for count, task in enumerate(tasks, 1):
        yield work(advisor, task)
        listener.get()(Progress(count, len(tasks)))


class _BrowserDesk(Desk):
    def locale_for(self, settings: Settings) -> Locale:
        return BrowserLocale(*super().locale_for(settings))


class Visit(NamedTuple):
    """`language` and `units` are set only if the user chose them: otherwise a project shows in its own."""

    database: str | None
    user: str | None
    vouched: bool
    locale: Locale
    language: Language | None
    units: UnitSystem | None
    most_services: int
    catalogs: tuple[str, ...]

    def desk(self, advisor: Advisor, name: str) -> Desk:
        offer_catalogs(advisor.catalogs)
        return _BrowserDesk(self.database, name, self.user, self.language, self.units, _telling)

    @property
    def context(self) -> dict[str, Any]:
        """What every page of projects needs."""
        return {"user": signature(self.user)["by"], "vouched": self.vouched}


class Entries(NamedTuple):
    texts: list[tuple[str, str]]
    uploads: list[tuple[str, Upload]]

    def every(self, name: str) -> list[str]:
        return [value for key, value in self.texts if key == name]

    def text(self, name: str) -> str:
        return next(reversed(self.every(name)), "")

    def under(self, prefix: str) -> Mapping[str, str]:
        """Ticks of one name come as one list."""
        return {key.removeprefix(prefix): ", ".join(self.every(key)) for key, _ in self.texts if key.startswith(prefix)}

    def filled(self, prefix: str) -> dict[str, str]:
        """`under`, without the boxes that were left empty."""
        return {name: value for name, value in self.under(prefix).items() if value.strip()}

    def number(self, name: str) -> int:
        return whole_number(self.text(name), name)

    def files(self, name: str) -> list[Upload]:
        if files := [file for key, file in self.uploads if key == name]:
            return files
        raise InputError.of(msg("Choose a file first."), field=name)


def whole_number(text: str, field: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise InputError.of(msg("The page is out of date. Load it again."), field=field)
    return int(text)
