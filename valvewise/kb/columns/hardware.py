"""How each entry is built in the class in which it would be ordered."""

from typing import Any

from valvewise.kb.columns.grid import Grid


def candidate_fields(grid: Grid, place: int) -> dict[str, Any]:
    """The columns that the `Candidate` fact carries."""
    return {name: grid.value(name, place) for name in ("fl", "characteristic", "trim", "plug", "port")}
