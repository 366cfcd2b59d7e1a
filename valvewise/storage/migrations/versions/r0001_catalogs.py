"""Catalogs, with their series, entries, curves and actuators."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _columns(kind: Any, names: str, *, nullable: bool = True) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name in names.split()]


def _create_part(name: str, *items: Any) -> None:
    op.create_table(
        name,
        sa.Column("catalog", sa.String(64), sa.ForeignKey("valvewise_catalog.name"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *items,
    )


def upgrade() -> None:
    op.create_table(
        "valvewise_catalog",
        sa.Column("name", sa.String(64), primary_key=True),
        *_columns(sa.Text, "provenance description content_hash", nullable=False),
        *_columns(sa.Text, "release definition"),
    )
    _create_part(
        "valvewise_series",
        *_columns(sa.Text, "name style", nullable=False),
        *_columns(sa.Text, "maker model source"),
        *_columns(sa.Boolean, "cage"),
        *_columns(sa.Double, "min_temperature max_temperature max_pressure max_drop max_travel"),
    )
    _create_part(
        "valvewise_entry",
        *_columns(sa.Text, "id series pressure_classes", nullable=False),
        *_columns(sa.Double, "size rated_cv", nullable=False),
        *_columns(sa.Text, "characteristic trim plug body_material leakage_class seat seal packing currency"),
        *_columns(sa.Integer, "stages"),
        *_columns(sa.Double, "fl xt fd kc xfz a_eta st_p rangeability bore port stroke hole_diameter"),
        *_columns(sa.Double, "last_stage_area last_stage_fl last_stage_fd price lead_weeks"),
    )
    _create_part(
        "valvewise_curve_point",
        *_columns(sa.Integer, "entry", nullable=False),
        *_columns(sa.Double, "travel cv", nullable=False),
        *_columns(sa.Double, "fl xt fd pipe_size"),
        sa.ForeignKeyConstraint(["catalog", "entry"], ["valvewise_entry.catalog", "valvewise_entry.position"]),
    )
    op.create_index("ix_valvewise_curve_point_entry", "valvewise_curve_point", ["entry"])
    _create_part(
        "valvewise_actuator",
        *_columns(sa.Text, "id type", nullable=False),
        *_columns(sa.Boolean, "rotary", nullable=False),
        *_columns(sa.Double, "output_per_pressure spring_start spring_end rated_output max_supply max_stroke"),
        *_columns(sa.Double, "price lead_weeks"),
        *_columns(sa.Text, "currency"),
    )
