"""Conditions on named columns, such as `column("travel") <= 0.9`, judged for every valve and case at once.

A condition can hold, fail, or do neither where a figure is unknown.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple, Protocol

import numpy as np

from valvewise.kb.columns.valve_table import WORD_COLUMNS, Category
from valvewise.sizing.arrays import Array, some

# Unit conversions leave a figure that is on its limit a hair to either side.
_HAIR = 1e-9
_WORDS = frozenset({*WORD_COLUMNS, "style", "maker", "catalog", "provenance", "body_material", "body_alloy"})


class Columns(Protocol):
    def __getitem__(self, name: str) -> Any: ...


class Condition:
    """Combine with `&`, `|` and `~`. `columns` names what it reads."""

    __slots__ = ("columns", "excess", "fails", "holds")

    def __init__(
        self,
        holds: Callable[[Columns], Array],
        fails: Callable[[Columns], Array],
        columns: tuple[str, ...],
        excess: Callable[[Columns], Array] | None = None,
    ) -> None:
        self.holds, self.fails, self.columns = holds, fails, columns
        self.excess = excess  # how far the first comparison's figure lies from its limit, as a share of the limit

    def __and__(self, other: "Condition") -> "Condition":
        def holds(grid: Columns) -> Array:
            first = self.holds(grid)
            return first & other.holds(grid) if some(first) else first

        return Condition(
            holds,
            lambda grid: self.fails(grid) | other.fails(grid),
            self.columns + other.columns,
            self.excess,
        )

    def __or__(self, other: "Condition") -> "Condition":
        return ~(~self & ~other)

    def __invert__(self) -> "Condition":
        return Condition(self.fails, self.holds, self.columns, self.excess)

    def measured_by(self, comparison: "Condition") -> "Condition":
        """The same condition, with its margin taken from a comparison."""
        return Condition(self.holds, self.fails, self.columns, comparison.excess)

    def __bool__(self) -> bool:
        raise TypeError("Combine conditions with &, | and ~, not with and, or and not.")


class column:
    """A column by its name. Compare it with a number in SI or with another column; ask words with `is_in` or `==`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def _compared(self, limit: "float | column", passes: Callable[[Any, Any], Any], slack: float) -> Condition:
        if self.name in _WORDS or not isinstance(limit, int | float | column):
            raise TypeError(f"{self.name} cannot be compared with {limit!r}")
        name, fails = self.name, {operator.le: operator.gt, operator.ge: operator.lt}[passes]

        def bound(grid: Columns) -> Any:
            return grid[limit.name] if isinstance(limit, column) else limit

        return Condition(
            lambda grid: passes(grid[name], bound(grid) * (1 + slack)),
            lambda grid: fails(grid[name], bound(grid) * (1 + slack)),
            (name, limit.name) if isinstance(limit, column) else (name,),
            lambda grid: np.abs(grid[name] / bound(grid) - 1),
        )

    def __le__(self, limit: "float | column") -> Condition:
        return self._compared(limit, operator.le, _HAIR)

    def __ge__(self, limit: "float | column") -> Condition:
        return self._compared(limit, operator.ge, -_HAIR)

    def __gt__(self, limit: "float | column") -> Condition:
        return ~(self <= limit)

    def __lt__(self, limit: "float | column") -> Condition:
        return ~(self >= limit)

    def __eq__(self, value: object) -> Condition:  # type: ignore[override]
        return (self <= value) & (self >= value) if isinstance(value, int | float) else self.is_in(value)

    def __ne__(self, value: object) -> Condition:  # type: ignore[override]
        return ~(self == value)

    def is_in(self, *values: object) -> Condition:
        if self.name not in _WORDS:
            raise TypeError(f"{self.name} is not a column of words")

        def words(grid: Columns) -> Category:
            return grid[self.name]  # type: ignore[no-any-return]

        return Condition(
            lambda grid: words(grid).mapped(values.__contains__, bool),
            lambda grid: words(grid).mapped(lambda label: label is not None and label not in values, bool),
            (self.name,),
        )


def flag(name: str) -> Condition:
    """A column of yes and no, such as `choked`."""
    return Condition(lambda grid: grid[name] > 0, lambda grid: grid[name] <= 0, (name,))


def unstated(name: str) -> Condition:
    """The catalog or the user did not state this column."""
    return flag(f"unstated:{name}")


ALWAYS = Condition(lambda _: np.ones((1, 1), dtype=bool), lambda _: np.zeros((1, 1), dtype=bool), ())


class Hits(NamedTuple):
    """Where a condition holds: for each row, and for each row and case."""

    rows: Array
    cells: Array


def hits(condition: Condition, grid: Columns, count: int) -> Hits:
    cells = condition.holds(grid)
    rows = reduce(operator.or_, cells.T)  # far quicker than `any` along so short an axis
    return Hits(rows if len(rows) == count else rows.repeat(count), cells)
