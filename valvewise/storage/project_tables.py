"""The tables of projects. Texts named `record`, `inputs` and `overview` are JSON. A change here needs a migration."""

from sqlalchemy import Boolean, Column, ForeignKey, Integer, LargeBinary, String, Table, Text

from valvewise.storage.catalog_tables import Base


def _project() -> Column[str]:
    return Column("project", String(32), ForeignKey("valvewise_project.id"), primary_key=True)


projects = Table(
    "valvewise_project",
    Base.metadata,
    Column("id", String(32), primary_key=True),  # random, so that a new project of an old name is another one
    Column("key", String(400), nullable=False, unique=True),
    Column("name", Text, nullable=False),
    Column("version", Integer, nullable=False),  # counts every change
    Column("settings", Text, nullable=False),
    Column("settings_version", Integer, nullable=False),
)
revisions = Table(
    "valvewise_project_revision",
    Base.metadata,
    _project(),
    Column("number", Integer, primary_key=True),
    Column("record", Text, nullable=False),
)
tags = Table(
    "valvewise_project_tag",
    Base.metadata,
    _project(),
    Column("revision", Integer, primary_key=True),  # 0 is the working copy
    Column("key", String(400), primary_key=True),
    Column("tag", Text, nullable=False),
    Column("position", Integer, nullable=False),
    Column("version", Integer, nullable=False),  # the project's, when the inputs last changed
    Column("dropped", Boolean, nullable=False),
    Column("basis", Text, nullable=False),  # a digest of the release, policy and catalogs that worked it
    Column("inputs", Text, nullable=False),
    Column("overview", Text, nullable=False),
    Column("outcome", LargeBinary, nullable=False),
    Column("shown", LargeBinary, nullable=False),
)
events = Table(
    "valvewise_project_event",
    Base.metadata,
    _project(),
    Column("version", Integer, primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("key", String(400)),
    Column("record", Text, nullable=False),
)
