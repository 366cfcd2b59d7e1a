"""What a server is started with, and its quotas."""

from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network

from valvewise.catalogs.records import Catalog
from valvewise.domain.messages import Language, UnitSystem
from valvewise.intake.files.caps import MEGABYTE
from valvewise.kb.tables.policy import Policy


@dataclass(frozen=True)
class Quotas:
    body_bytes: int = 10 * MEGABYTE
    archive_bytes: int = 300 * MEGABYTE  # of an exported project, from a user who may reach projects
    body_seconds: float = 60  # for each `body_bytes`
    services: int = 2000  # in one request
    requests: int = 32  # in progress
    lists: int = 4  # in progress, of more than `short_list` services each
    short_list: int = 10
    task_seconds: float = 600  # for one step of the work: a file to read, a service or a report


MAX_TOP = 50
MAX_FILES = 50


@dataclass(frozen=True)
class Access:
    """Who may reach projects. `exposed` means that the server listens beyond loopback; `hosts` are its other names."""

    exposed: bool = False
    token: str | None = field(default=None, repr=False)
    user_header: str | None = None
    proxies: tuple[IPv4Network | IPv6Network, ...] = (ip_network("127.0.0.0/8"), ip_network("::1"))
    hosts: tuple[str, ...] = ()

    @property
    def is_guarded(self) -> bool:
        return bool(self.token or self.user_header)


@dataclass(frozen=True)
class Settings:
    """Without a `language`, pages follow the browser's and the API answers in English.

    `project_catalogs` are those that a new project starts with; with none, it uses all that are installed.
    """

    catalogs: tuple[Catalog, ...]
    policy: Policy
    language: Language | None = None
    units: UnitSystem = UnitSystem.METRIC
    jobs: int = 1
    quotas: Quotas = Quotas()
    database: str | None = None
    access: Access = Access()
    project_catalogs: tuple[str, ...] = ()
