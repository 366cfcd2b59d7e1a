"""What a server is started with, and its quotas."""

from dataclasses import dataclass

from valvewise.catalogs.records import Catalog
from valvewise.domain.messages import Language, UnitSystem
from valvewise.intake.files.caps import MEGABYTE
from valvewise.kb.tables.policy import Policy


@dataclass(frozen=True)
class Quotas:
    body_bytes: int = 10 * MEGABYTE
    body_seconds: float = 60
    services: int = 2000  # in one request
    requests: int = 32  # in progress
    lists: int = 4  # in progress, of more than `short_list` services each
    short_list: int = 10
    task_seconds: float = 600  # for one step of the work: a file to read, a service or a report


MAX_TOP = 50
MAX_FILES = 50


@dataclass(frozen=True)
class Settings:
    """Without a `language`, pages follow the browser's and the API answers in English."""

    catalogs: tuple[Catalog, ...]
    policy: Policy
    language: Language | None = None
    units: UnitSystem = UnitSystem.METRIC
    jobs: int = 1
    quotas: Quotas = Quotas()
