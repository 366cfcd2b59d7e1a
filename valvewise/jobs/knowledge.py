"""What a job works with: a policy, and catalogs that are installed or read from files."""

import logging
import os
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from valvewise.catalogs import snapshot
from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.quantities import Money
from valvewise.engine.advisor import Advisor
from valvewise.intake.policies import load_policy
from valvewise.kb.tables.policy import Policy, default_policy

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".yaml", ".yml", ".json")
_KEPT_ADVISORS = 8
_advisors: deque[Advisor] = deque(maxlen=_KEPT_ADVISORS)


@dataclass(frozen=True)
class Knowledge:
    """Where the policy and the catalogs come from. It is small enough to send to another process."""

    policy: Path | None = None
    catalogs: tuple[str, ...] = ()
    database: str | None = None
    neutral: bool = False  # whatever the policy says
    exchange_rates: tuple[tuple[str, Money], ...] = ()  # in place of the policy's

    def advisor(self, warn: Callable[[Problem], None] = lambda _: None) -> Advisor:
        policy = load_policy(self.policy) if self.policy else None
        if self.neutral:
            policy = with_makers(policy or default_policy(), neutral=True)
        if self.exchange_rates:
            policy = with_values(policy or default_policy(), exchange_rates=dict(self.exchange_rates))
        return Advisor(open_catalogs(self.catalogs, self.database, warn=warn), policy)


def with_makers(policy: Policy, neutral: bool, approved: tuple[str, ...] | None = None) -> Policy:
    """The same policy, house rules and all, ranking other makers' valves."""
    approved = policy.approved_makers if approved is None else approved
    if (neutral, approved) == (policy.neutral, policy.approved_makers):
        return policy
    return with_values(policy, neutral=neutral, approved_makers=approved)


def with_values(policy: Policy, **changes: Any) -> Policy:
    # Not a copy, which would keep the hash that was worked out for the original.
    fields: dict[str, Any] = {name: getattr(policy, name) for name in type(policy).model_fields}
    return type(policy).model_construct(**fields | changes)


def advisor_for(catalogs: Sequence[Catalog], policy: Policy | None) -> Advisor:
    """The last few are kept, for callers that bring the same catalogs and policy to every service."""
    policy = policy or default_policy()
    for kept in tuple(_advisors):
        if (
            type(kept.policy) is type(policy)
            and kept.policy.content_hash == policy.content_hash
            and len(kept.catalogs) == len(catalogs)
            and set(kept.catalogs) == set(catalogs)
        ):
            return kept
    _advisors.append(advisor := Advisor(catalogs, policy))
    return advisor


def open_catalogs(
    names_or_files: Sequence[str], database: str | None = None, *, warn: Callable[[Problem], None] | None = None
) -> tuple[Catalog, ...]:
    """The catalogs in the order given, or all that are installed. Files alone leave the database untouched."""
    if not (wanted := list(dict.fromkeys(names_or_files))):
        return _all_installed(database, warn)
    names = [name for name in wanted if not is_file_name(name)]
    installed = _from_database(names, database, warn) if names else ()
    by_name = {catalog.name.casefold(): catalog for catalog in installed}
    catalogs = [by_name[name.casefold()] if name in names else _from_file(name, warn) for name in wanted]
    unique: dict[str, Catalog] = {}
    for catalog in catalogs:
        if unique.setdefault(catalog.name.casefold(), catalog).content_hash != catalog.content_hash:
            raise InputError.of(msg('Two catalogs are called "{name}". Rename the file of one.', name=catalog.name))
    return tuple(unique.values())


def _all_installed(database: str | None, warn: Callable[[Problem], None] | None) -> tuple[Catalog, ...]:
    if database or os.environ.get("VALVEWISE_DATABASE"):
        return _from_database((), database, warn)
    if not (catalogs := snapshot.read()):
        snapshot.write(catalogs := _from_database((), None, warn))
    return catalogs


def _from_database(
    names: Sequence[str], database: str | None, warn: Callable[[Problem], None] | None
) -> tuple[Catalog, ...]:
    from valvewise.catalogs.store import CatalogStore

    return CatalogStore(database, warn=warn).load(names)


def _from_file(path: str, warn: Callable[[Problem], None] | None) -> Catalog:
    from valvewise.intake.catalogs.reading import read_catalog

    file = read_catalog(path)
    for problem in file.warnings:
        (warn or log_warning)(problem)
    return file.catalog


def log_warning(problem: Problem) -> None:
    logging.getLogger("valvewise").warning(problem.text())


def is_file_name(name: str) -> bool:
    return PurePath(name).suffix.lower() in _SUFFIXES or "/" in name or os.sep in name
