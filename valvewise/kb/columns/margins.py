"""What a valve has in hand."""

from valvewise.domain.messages import Show
from valvewise.kb.columns.grid import Grid, derived
from valvewise.sizing.arrays import Array


@derived(Show.NUMBER, "size", "recovery", "rated_cv", sized=True)
def cv_margin(grid: Grid) -> Array:
    """The rated Cv over the largest case's."""
    return 1 / grid["utilization"]
