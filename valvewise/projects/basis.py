"""What a project's tags are worked with: this release, the project's policy and house rules, and its catalogs."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from valvewise import __version__
from valvewise.catalogs.records import Catalog
from valvewise.catalogs.store import CatalogStore
from valvewise.domain.errors import InputError, Problem, cause_of
from valvewise.domain.messages import msg
from valvewise.domain.projects import Data, Settings
from valvewise.domain.results import Source
from valvewise.engine.advisor import Advisor
from valvewise.kb.tables.policy import Policy, TrustedPolicy, default_policy
from valvewise.projects.store import ProjectStore
from valvewise.storage.places import data_folder

_loaded: dict[str, Catalog] = {}


@dataclass(frozen=True)
class Basis:
    """It is small enough to send to another process. `catalogs` and `house_rules` pair names with hashes."""

    database: str | None
    policy: str
    house_rules: tuple[tuple[str, str], ...]
    catalogs: tuple[tuple[str, str | None], ...]

    @classmethod
    def of(cls, store: ProjectStore, settings: Settings) -> "Basis":
        return cls(
            store.url,
            json.dumps(settings.policy, sort_keys=True),
            tuple((each.name, each.sha256) for each in settings.house_rules),
            tuple((name, store.installed.get(name)) for name in sorted(settings.catalogs or store.installed)),
        )

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr((__version__, self.policy, self.house_rules, self.catalogs)).encode()).hexdigest()

    def advisor(self, warn: Callable[[Problem], None] = lambda _: None) -> Advisor:
        return _advisor(self, tuple(_trusted_file(*each) for each in self.house_rules))


def offer_catalogs(catalogs: Sequence[Catalog]) -> None:
    """Catalogs that this process has in memory need not be read again."""
    for catalog in catalogs:
        _loaded.setdefault(catalog.name, catalog)


@lru_cache(maxsize=4)
def _advisor(basis: Basis, rules: tuple[str, ...]) -> Advisor:
    if wanted := [name for name, hash in basis.catalogs if name not in _loaded or _loaded[name].content_hash != hash]:
        _loaded.update((catalog.name, catalog) for catalog in CatalogStore(basis.database).load(wanted))
    policy = (TrustedPolicy if rules else Policy).parse({**json.loads(basis.policy), "rules": rules})
    return Advisor([_loaded[name] for name, _ in basis.catalogs], policy)


def own_keys(policy: Policy) -> Data:
    """What differs from the defaults, without the house rules."""
    usual, own = default_policy().as_data(), {}
    for key, value in policy.as_data().items():
        if key != "rules" and value != usual.get(key):
            below = usual.get(key) or {}
            own[key] = {k: v for k, v in value.items() if below.get(k) != v} if isinstance(value, Mapping) else value
    return own


def trust_rules(policy: Policy) -> tuple[Source, ...]:
    """Note where the house rules of a policy file that the user named are, on this machine.

    A project holds only their hashes. Rules are code, so neither a shared database nor a restored file may say what
    is to run: each user's own note does.
    """
    sources = []
    for path in map(Path, policy.rules):
        try:
            sources.append(Source(name=path.name, sha256=_hash_of(path)))
            _notes().mkdir(parents=True, exist_ok=True)
            (_notes() / sources[-1].sha256).write_text(str(path), encoding="utf-8")
        except OSError as error:
            message = msg("These house rules cannot be taken into use ({detail}).", detail=cause_of(error))
            raise InputError.of(message, file=str(error.filename or path)) from None
    return tuple(sources)


def _notes() -> Path:
    return data_folder() / "house-rules"


def _hash_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def _trusted_file(name: str, sha256: str) -> str:
    with suppress(OSError, ValueError):
        if sha256.isalnum() and _hash_of(path := Path((_notes() / sha256).read_text(encoding="utf-8"))) == sha256:
            return str(path)
    message = msg(
        "The project uses the house rules {name}, which have changed or have not been named on this machine. Name their policy file: valvewise project set NAME --policy FILE.",
        name=name,
    )
    raise InputError.of(message, field="rules")
