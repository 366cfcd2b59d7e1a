"""How much room a text takes in a spreadsheet's cell, which programs do not work out for merged cells."""

import math
from collections.abc import Sequence
from functools import lru_cache

LEADING = 1.25  # a line's height, in sizes of its type
TALLEST_ROW, LONGEST_IN_A_CELL = 409, 32_767  # Excel's limits, in points and in characters
# About the widths of Arial's characters, in ems. A lower-case letter or a digit has the usual one.
_USUAL, _SPACE, _BOLDER = 0.56, 0.28, 1.08
_EMS = {
    **dict.fromkeys("ABCDEGHKNOPQRSUVXYÁÉÑÓÚ&w", 0.73),
    **dict.fromkeys("FTZ=+<>", 0.61),
    **dict.fromkeys("cksvxyz", 0.5),
    **dict.fromkeys('r-()"³²·°', 0.35),
    **dict.fromkeys("ftIí.,:;/![]\u00a0", 0.28),
    **dict.fromkeys("ijl'|", 0.23),
    **dict.fromkeys("mM%", 0.86),
    **dict.fromkeys("W@→▲—", 1.0),
}
_POINTS_PER_UNIT, _PADDING = 5.25, 2.0  # of a column's width, under a default font of 10 points


def lines_taken(text: str, widths: Sequence[float], size: float, *, bold: bool = False) -> int:
    """The lines of a text that wraps across columns of those widths, in type of so many points."""
    room = (sum(widths) * _POINTS_PER_UNIT - _PADDING) / size / (_BOLDER if bold else 1)
    return 1 if len(text) <= room and "\n" not in text else _wrapped(text, room)


@lru_cache(maxsize=4096)
def _wrapped(text: str, room: float) -> int:
    lines = 0
    for paragraph in text.split("\n"):
        used = room
        for word in paragraph.split(" "):
            length = sum(_EMS.get(char, _USUAL if char < "\u2e80" else 1.0) for char in word)
            if used + _SPACE + length <= room:
                used += _SPACE + length
            else:
                lines, used = lines + max(1, math.ceil(length / room)), length % room
    return lines
