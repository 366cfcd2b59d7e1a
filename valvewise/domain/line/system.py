"""The `system` block of a service: the line from its source, through the valve, to its destination."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from valvewise.domain.errors import FieldError
from valvewise.domain.line.fittings import Fitting, ManualMaterial, ManualValveType
from valvewise.domain.line.piping import Schedule
from valvewise.domain.messages import msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import (
    Area,
    Flow,
    Length,
    Percent,
    Positive,
    Pressure,
    PressureDrop,
    Reading,
    Size,
    Text,
    number,
    quantity,
)
from valvewise.domain.units import Dimension

Elevation = Annotated[Reading, quantity(Dimension.LENGTH, least=-1e4, most=1e4, example="12 m")]
Run = Annotated[Reading, quantity(Dimension.LENGTH, most=1e6, example="50 m")]
Roughness = Annotated[Reading, quantity(Dimension.LENGTH, least=-1e-12, most=0.02, example="0.046 mm")]
PumpFlow = Annotated[
    Reading, quantity(Dimension.VOLUME_FLOW, Dimension.MASS_FLOW, least=-1e-15, most=1e6, example="80 m3/h")
]
Head = Annotated[Reading, quantity(Dimension.LENGTH, Dimension.PRESSURE, least=-1e-12, most=1e9, example="60 m")]
COEFFICIENTS = ("k", "le_d", "cv", "kv", "av")


class End(Model):
    """The source or the destination: a vessel's surface, or a header."""

    pressure: Pressure
    elevation: Elevation | None = None


class PumpPoint(Model):
    """`head` is a height of the liquid, or a rise in pressure."""

    flow: PumpFlow
    head: Head


class Element(Model):
    """One thing in the line. Without `size` or `bore` it is of the size of that side's pipe."""

    name: Text | None = None
    pipe: Run | None = None
    roughness: Roughness | None = None
    fitting: Fitting | None = None
    manual_valve: ManualValveType | None = None
    opening: Percent | None = None
    material: ManualMaterial | None = None
    k: Positive | None = None
    le_d: Positive | None = None
    cv: Positive | None = None
    kv: Positive | None = None
    av: Area | None = None
    drop: PressureDrop | None = None
    at_flow: Flow | None = None
    count: Annotated[int, number(1, 1000, whole=True)] = 1
    size: Size | None = None
    schedule: Schedule | None = None
    bore: Length | None = None

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        stated = [name for name in ("pipe", "fitting", "drop", *COEFFICIENTS) if getattr(self, name)]
        # A manual valve's own coefficient replaces that of its type.
        kinds = stated if not self.manual_valve or (stated and stated[0] in COEFFICIENTS) else [*stated, "manual_valve"]
        if len(kinds) != 1:
            raise FieldError(
                msg("Give each item just one of: pipe, fitting, manual_valve, k, le_d, cv, kv, av or drop.")
            )
        if bool(self.drop) != bool(self.at_flow):
            raise FieldError(msg("A known drop needs the flow at which it is known. Give drop and at_flow together."))
        if (self.opening is not None or self.material) and not self.manual_valve:
            raise FieldError(msg("Only a manual_valve has an opening or a material. Give its type."))
        tabulated = self.manual_valve is ManualValveType.GATE and (self.opening or 0) >= 0.25
        if self.opening is not None and self.opening < 1 and not (stated or tabulated):
            raise FieldError(
                msg("Part-open figures are known only for a gate valve, from 25 %. Give this valve's k or cv.")
            )
        return self


class System(Model):
    """Elevations left out are zero. The pump's suction losses go under `before`, with the rest."""

    source: End
    pump: tuple[PumpPoint, ...] = Field(default=(), max_length=100)
    before: tuple[Element, ...] = Field(default=(), max_length=200)
    valve_elevation: Elevation | None = None
    after: tuple[Element, ...] = Field(default=(), max_length=200)
    destination: End

    @model_validator(mode="after")
    def _pump_has_a_curve(self) -> Self:
        points = sorted(self.pump, key=lambda point: float(point.flow))
        alike = len({(point.flow.dimension, point.head.dimension) for point in points}) <= 1
        distinct = all(float(high.flow) > float(low.flow) for low, high in pairwise(points))
        if points and not (len(points) > 1 and alike and distinct and points[-1].head < points[0].head):
            raise FieldError(
                msg(
                    "A pump curve needs two or more points in the same kind of units, at different flows, with the head falling. Correct it."
                )
            )
        return self
