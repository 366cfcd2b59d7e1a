"""Array types, and the root finder that the equations share."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Array = Any  # a NumPy array, or a number that broadcasts like one
Record = TypeVar("Record", bound=tuple[Any, ...])


def some(values: Array) -> bool:
    """Whether any is true. On a small array, `any` itself takes five times as long."""
    return bool(np.count_nonzero(values))


def refine(excess: Callable[[Array], Array], low: Array, high: Array, below: Array, above: Array) -> Array:
    """The roots of `excess` in brackets where it rises from `below` ≤ 0 to `above` ≥ 0 (Anderson–Björck).

    Each element stops on its own, so its result does not depend on what else is in the array.
    """
    done = ~(above > below)
    for _ in range(60):
        guess = np.where(done, high, (low * above - high * below) / np.where(done, 1.0, above - below))
        value = excess(guess)
        done = done | ~(np.abs(value) > 1e-8)
        if not some(~done):
            break
        crossed = value * above < 0
        damping = 1 - value / np.where(above == 0, 1.0, above)
        low, below = np.where(crossed, high, low), np.where(crossed, above, below * np.where(damping > 0, damping, 0.5))
        high, above = guess, value
        done |= above == below
    return guess


def shape_of(*records: tuple[Any, ...]) -> tuple[int, ...]:
    """The shape to which all the fields of the records broadcast."""
    return np.broadcast_shapes(*{field.shape for record in records for field in record})


def as_arrays(record: Record) -> Record:
    """The record with numbers and lists turned into arrays."""
    return type(record)(*[field if type(field) is np.ndarray else np.asarray(field, dtype=float) for field in record])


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


def turned(record: Record) -> Record:
    """The record of a table's points with its two axes exchanged."""
    return type(record)(*[field[:, None] if field.ndim == 1 else field.T for field in record])


def along_last(record: Record, index: Array) -> Record:
    """The points of a record at some places of the last axis."""
    return type(record)(
        *[field if field is None or field.shape[-1:] in ((), (1,)) else field.take(index, -1) for field in record]
    )
