"""Array types, and the root finder that the equations share."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Array = Any  # a NumPy array, or a number that broadcasts like one
Record = TypeVar("Record", bound=tuple[Any, ...])


def refine(excess: Callable[[Array], Array], low: Array, high: Array, below: Array, above: Array) -> Array:
    """The roots of `excess` in brackets where it rises from `below` ≤ 0 to `above` ≥ 0 (Anderson–Björck).

    Each element stops on its own, so its result does not depend on what else is in the array.
    """
    done = ~(above > below)
    for _ in range(60):
        guess = np.where(done, high, (low * above - high * below) / np.where(done, 1.0, above - below))
        value = excess(guess)
        crossed = value * above < 0
        damping = 1 - value / np.where(above == 0, 1.0, above)
        low, below = np.where(crossed, high, low), np.where(crossed, above, below * np.where(damping > 0, damping, 0.5))
        high, above = guess, value
        done = done | ~(np.abs(value) > 1e-8) | (above == below)
        if done.all():
            break
    return high


def shape_of(*records: tuple[Any, ...]) -> tuple[int, ...]:
    """The shape to which all the fields of the records broadcast."""
    return np.broadcast_shapes(*{field.shape for record in records for field in record})


def as_arrays(record: Record) -> Record:
    """The record with numbers and lists turned into arrays."""
    return type(record)(*(field if type(field) is np.ndarray else np.asarray(field, dtype=float) for field in record))


def take(record: Record, where: Array) -> Record:
    """The points of a record that a mask of the full shape picks, flat. Single values stay as they are."""
    index = np.nonzero(where)

    def picked(field: Array) -> Array:
        if field.size == 1:
            return field.reshape(())
        steps = index[where.ndim - field.ndim :]
        return np.asarray(
            field[tuple(step if length > 1 else 0 for step, length in zip(steps, field.shape, strict=True))]
        )

    return type(record)(*map(picked, record))


def widen(record: Record) -> Record:
    """The record with one more axis at the end."""
    return type(record)(*(field[..., None] for field in record))
