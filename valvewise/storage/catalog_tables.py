"""The catalogs' tables. Columns are the fields of the records, in SI. A change here needs a migration."""

from typing import Any, ClassVar

from sqlalchemy import Double, ForeignKey, ForeignKeyConstraint, String, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Base(DeclarativeBase):
    type_annotation_map: ClassVar[dict[Any, Any]] = {str: Text, float: Double}


class CatalogRow(Base):
    __tablename__ = "valvewise_catalog"

    name: Mapped[str] = mapped_column(String(64), primary_key=True)
    provenance: Mapped[str]
    description: Mapped[str]
    content_hash: Mapped[str]
    # Of a built-in catalog: the release that wrote it, and a digest of its definition there.
    release: Mapped[str | None]
    definition: Mapped[str | None]


class _Part:
    catalog: Mapped[str] = mapped_column(
        String(64), ForeignKey("valvewise_catalog.name"), primary_key=True, sort_order=-1
    )
    position: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


class _Priced:
    price: Mapped[float | None]
    currency: Mapped[str | None]
    lead_weeks: Mapped[float | None]


class SeriesRow(_Part, Base):
    __tablename__ = "valvewise_series"

    name: Mapped[str]
    style: Mapped[str]
    maker: Mapped[str | None]
    model: Mapped[str | None]
    source: Mapped[str | None]
    cage: Mapped[bool | None]
    min_temperature: Mapped[float | None]
    max_temperature: Mapped[float | None]
    max_pressure: Mapped[float | None]
    max_drop: Mapped[float | None]
    max_travel: Mapped[float | None]
    # Lists, with a line for each item.
    features: Mapped[str | None]
    body_materials: Mapped[str | None]
    ends: Mapped[str | None]
    media: Mapped[str | None]
    phases: Mapped[str | None]
    caveat: Mapped[str | None]


class EntryRow(_Part, _Priced, Base):
    __tablename__ = "valvewise_entry"

    id: Mapped[str]
    series: Mapped[str]
    size: Mapped[float]
    rated_cv: Mapped[float]
    characteristic: Mapped[str | None]
    trim: Mapped[str | None]
    stages: Mapped[int | None]
    plug: Mapped[str | None]
    pressure_classes: Mapped[str]  # between spaces, as "150 300 PN40"
    fl: Mapped[float | None]
    xt: Mapped[float | None]
    fd: Mapped[float | None]
    kc: Mapped[float | None]
    xfz: Mapped[float | None]
    a_eta: Mapped[float | None]
    st_p: Mapped[float | None]
    rangeability: Mapped[float | None]
    bore: Mapped[float | None]
    port: Mapped[float | None]
    stroke: Mapped[float | None]
    hole_diameter: Mapped[float | None]
    last_stage_area: Mapped[float | None]
    last_stage_fl: Mapped[float | None]
    last_stage_fd: Mapped[float | None]
    body_material: Mapped[str | None]
    leakage_class: Mapped[str | None]
    seat: Mapped[str | None]
    seal: Mapped[str | None]
    packing: Mapped[str | None]
    trim_name: Mapped[str | None]
    modified: Mapped[bool | None]
    flow_direction: Mapped[str | None]
    least_cv: Mapped[float | None]
    trim_size: Mapped[float | None]
    outlet_size: Mapped[float | None]
    staged_cv: Mapped[float | None]
    metal_leakage_class: Mapped[str | None]
    function: Mapped[str | None]
    max_torque: Mapped[float | None]


class PointRow(_Part, Base):
    __tablename__ = "valvewise_curve_point"
    __table_args__ = (
        ForeignKeyConstraint(["catalog", "entry"], ["valvewise_entry.catalog", "valvewise_entry.position"]),
    )

    entry: Mapped[int] = mapped_column(index=True)
    travel: Mapped[float]
    cv: Mapped[float]
    fl: Mapped[float | None]
    xt: Mapped[float | None]
    fd: Mapped[float | None]
    pipe_size: Mapped[float | None]
    path: Mapped[int | None]


class ActuatorRow(_Part, _Priced, Base):
    __tablename__ = "valvewise_actuator"

    id: Mapped[str]
    type: Mapped[str]
    rotary: Mapped[bool]
    output_per_pressure: Mapped[float | None]
    spring_start: Mapped[float | None]
    spring_end: Mapped[float | None]
    rated_output: Mapped[float | None]
    max_supply: Mapped[float | None]
    max_stroke: Mapped[float | None]
