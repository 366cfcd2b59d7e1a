"""Projects, with their revisions, tags and history."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def _columns(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def _create_part(name: str, *items: Any) -> None:
    project = sa.Column("project", sa.String(32), sa.ForeignKey("valvewise_project.id"), primary_key=True)
    op.create_table(name, project, *items)


def upgrade() -> None:
    op.create_table(
        "valvewise_project",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("key", sa.String(400), nullable=False, unique=True),
        *_columns(sa.Text, "name settings"),
        *_columns(sa.Integer, "version settings_version"),
    )
    _create_part(
        "valvewise_project_revision", sa.Column("number", sa.Integer, primary_key=True), *_columns(sa.Text, "record")
    )
    _create_part(
        "valvewise_project_tag",
        sa.Column("revision", sa.Integer, primary_key=True),
        sa.Column("key", sa.String(400), primary_key=True),
        *_columns(sa.Integer, "position version"),
        *_columns(sa.Boolean, "dropped"),
        *_columns(sa.Text, "tag basis inputs overview"),
        *_columns(sa.LargeBinary, "outcome shown"),
    )
    _create_part(
        "valvewise_project_event",
        sa.Column("version", sa.Integer, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("key", sa.String(400)),
        *_columns(sa.Text, "record"),
    )
