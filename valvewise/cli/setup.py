"""From options to what the engine needs: the policy, the catalogs and the services."""

import fnmatch
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from valvewise.cli.output import tell
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Locale, msg
from valvewise.domain.results import Source
from valvewise.engine.advisor import Advisor
from valvewise.intake.catalogs import open_catalogs
from valvewise.intake.enquiries import Item
from valvewise.intake.policies import load_policy
from valvewise.intake.services import ReadOptions, read_services


@dataclass(frozen=True)
class Knowledge:
    """Where the policy and the catalogs come from. It is small enough to send to another process."""

    policy: Path | None = None
    catalogs: tuple[str, ...] = ()
    database: str | None = None

    def advisor(self, locale: Locale | None = None) -> Advisor:
        """Warnings are printed if there is a locale to print them in."""
        policy = load_policy(self.policy) if self.policy else None

        def warn(problem: Problem) -> None:
            if locale:
                tell([problem], locale, warning=True)

        return Advisor(open_catalogs(self.catalogs, self.database, warn=warn), policy)


def read_options(
    basis: str | None, column_map: Sequence[str] | None, decimal: str | None, sheet: str | None
) -> ReadOptions:
    pairs = [text.rpartition("=") for text in column_map or ()]
    if any(not (header.strip() and field.strip()) for header, _, field in pairs):
        raise InputError.of(msg('Write it as HEADER=FIELD, such as --map "Q max=flow max [m3/h]".'), field="--map")
    return ReadOptions(
        basis and str(basis),
        {header.strip(): field.strip() for header, _, field in pairs},
        decimal and str(decimal),
        sheet,
    )


def read_items(
    files: Sequence[Path], options: ReadOptions, tags: Sequence[str] | None, locale: Locale
) -> tuple[list[Item], tuple[Source, ...]]:
    """The services that the tags pick, and the name and hash of each file. Every unreadable file is reported at once."""
    items: list[Item] = []
    sources, problems = [], list[Problem]()
    for path in files:
        try:
            file = read_services(path, options)
        except InputError as error:
            problems += error.problems
            continue
        tell(file.warnings, locale, warning=True)
        items += [Item(service, file.name) for service in file.items]
        sources.append(Source(name=path.name, sha256=file.sha256))
    if problems:
        raise InputError(problems)
    patterns = [
        part.strip()
        for tag in tags or ()
        for part in ([tag] if any(_matches(item, tag) for item in items) else tag.split(","))
    ]
    for pattern in patterns:
        if not any(_matches(item, pattern) for item in items):
            some = tuple(item.service.tag for item in items[:8])
            raise InputError.of(
                msg('No service has the tag "{tag}". The first tags are: {tags}.', tag=pattern, tags=some),
                field="--tag",
            )
    return [item for item in items if not patterns or any(_matches(item, pattern) for pattern in patterns)], tuple(
        sources
    )


def _matches(item: Item, pattern: str) -> bool:
    tag, pattern = item.service.tag.casefold(), pattern.casefold()
    return tag == pattern or fnmatch.fnmatchcase(tag, pattern)
