"""A valve's figures that nobody stated."""

from collections.abc import Iterator

from valvewise.catalogs.wording import source_text
from valvewise.domain.messages import Show, msg
from valvewise.domain.results import Assumption
from valvewise.domain.vocabulary import GLOBES, Provenance
from valvewise.engine.run import Run
from valvewise.kb.columns.grid import Grid


def left_out(grid: Grid, place: int) -> tuple[str, ...]:
    names = ("style", "size", "one_pressure_class", "body_material", "trim", "characteristic", "rated_cv", "fl", "xt",
             "jet", "plug", "port", "leakage_class", "seat", "seal", "packing")  # fmt: skip
    return tuple(name.removeprefix("one_") for name in names if grid.value(f"unstated:{name}", place))


def typical_values(run: Run, place: int) -> Iterator[Assumption]:
    """The valve's figures that nobody stated and that this service uses."""
    grid, duty, listing = run.grid, run.work.process.duties[0], run.listing(place)
    if listing.catalog.provenance is Provenance.GENERIC:
        reason = msg(
            "A generic valve: its figures are typical values, not a maker's. Confirm them with the valve that is bought."
        )
        yield Assumption(field="valve", value=listing.entry.id, reason=reason)
    elif listing.catalog.provenance is Provenance.PUBLISHED and listing.series.maker:
        reason = msg(
            "Its figures are {maker}'s, retyped at second hand from: {source}. Confirm them with the maker, to whom valvewise has no tie.",
            maker=listing.series.maker,
            source=listing.series.source and source_text(listing.series.source),
        )
        yield Assumption(field="valve", value=listing.entry.id, reason=reason)
    staged = grid.value("stages", place) > 1
    for name, column, show, used in (
        ("style", "style", None, True),
        ("size", "size", Show.SIZE, True),
        ("rated_cv", "rated_cv", Show.CV, True),
        ("characteristic", "characteristic", None, True),
        ("fl", "fl", Show.NUMBER, True),
        ("xt", "xt", Show.NUMBER, duty.gas),
        ("fd", "fd", Show.NUMBER, not staged),
        ("last_stage_area", "last_stage_area", Show.AREA, staged),
        ("last_stage_fl", "last_stage_fl", Show.NUMBER, staged),
        ("last_stage_fd", "last_stage_fd", Show.NUMBER, staged),
        (
            "hole_diameter",
            "hole_diameter",
            Show.LENGTH,
            grid.value("drilled", place) and grid.value("unstated:jet", place),
        ),
        ("kc", "working_kc", Show.NUMBER, not duty.gas),
        ("a_eta", "a_eta_gas" if duty.gas else "a_eta_liquid", Show.NUMBER, True),
        ("st_p", "st_p", Show.NUMBER, not duty.liquid),
        ("rangeability", "rangeability", Show.NUMBER, True),
        ("flow_direction", "flow_direction", None, listing.series.style in GLOBES),
        ("plug", "plug", None, True),
        ("port", "port", Show.LENGTH, True),
    ):
        if used and grid.value(f"unstated:{name}", place):
            value = grid.value(column, place)
            field = "valve." + name.replace("last_stage_", "last_stage.")
            yield Assumption(
                field=field, value=show(value) if show else value, reason=msg("Not stated: a typical value.")
            )
