"""What a maker's series needs: trim names, flow direction, what is on offer, its fluids, and three-way paths."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def _add(table: str, kind: Any, names: str) -> None:
    for name in names.split():
        op.add_column(table, sa.Column(name, kind, nullable=True))


def upgrade() -> None:
    _add("valvewise_series", sa.Text, "features body_materials ends media phases caveat")
    _add("valvewise_entry", sa.Text, "trim_name flow_direction metal_leakage_class function")
    _add("valvewise_entry", sa.Boolean, "modified")
    _add("valvewise_entry", sa.Double, "least_cv trim_size outlet_size staged_cv max_torque")
    _add("valvewise_curve_point", sa.Integer, "path")
