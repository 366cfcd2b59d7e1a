"""The pipe around the valve, with its bores and wall worked out."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Annotated

from valvewise.domain.errors import FieldError, not_one_of
from valvewise.domain.materials import Alloy
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.quantities import DN_OF_NPS, Typed
from valvewise.domain.units import INCH, plain
from valvewise.domain.vocabulary import squeezed

_UNUSUAL_SIZES = (0.25, 0.375, 1.25, 2.5, 3.5, 5, 22, 38, 44, 46, 52, 56, 64)
# Large pipe is rolled from plate: its outside diameter is its size, and these two walls, in m, are the same in every size.
_ROLLED_FROM, _ROLLED_WALLS = 38, {"STD": 0.00953, "XS": 0.0127}
USUAL_SIZES = tuple(size for size in DN_OF_NPS if size not in _UNUSUAL_SIZES)
SCHEDULES = ("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160", "STD", "XS", "XXS",
             "5S", "10S", "40S", "80S")  # fmt: skip


def _read_schedule(value: object) -> str:
    text = re.sub(r"^(schedule|sched|sch|cedula|ced|s(?=[ -]?\d))|\.0$", "", plain(str(value)).strip())
    schedule = squeezed(text).upper()
    if schedule not in SCHEDULES:
        raise FieldError(not_one_of(value, SCHEDULES))
    return schedule


Schedule = Annotated[str, Typed(_read_schedule, example="40")]


@dataclass(frozen=True)
class Piping:
    """Sizes in nominal inches, lengths in m. `wall` is the outlet pipe's."""

    inlet: float
    outlet: float
    inlet_bore: float
    outlet_bore: float
    wall: float
    schedule: str
    material: Alloy | None = None
    insulation: float = 0.0


@cache
def bore_and_wall(size: float, schedule: str) -> tuple[float, float] | None:
    """Inside diameter and wall in m (ASME B36.10M and B36.19M), or None if that pipe is not made."""
    from fluids.piping import schedule_lookup

    sizes, bores, _, walls = schedule_lookup[schedule]
    if size not in sizes:
        wall = _ROLLED_WALLS.get(schedule) if size >= _ROLLED_FROM else None
        return (size * INCH - 2 * wall, wall) if wall else None
    index = sizes.index(size)
    return bores[index] / 1e3, walls[index] / 1e3


def not_made(size: float, schedule: str) -> Message:
    message = msg("{size} pipe is not made in schedule {schedule}. Give another, or the bores and the wall.")
    return message.filled(size=Show.SIZE(size), schedule=schedule)


def usual_schedule(size: float) -> str:
    return "40" if size <= 10 else "STD"
