"""The pipe as stated, to its bores and its wall."""

from valvewise.domain.line.piping import Piping, bore_and_wall, not_made, usual_schedule
from valvewise.domain.messages import Show, msg
from valvewise.domain.resolving.notes import Notes
from valvewise.domain.service import Pipe
from valvewise.domain.units import INCH


def piping_of(pipe: Pipe, notes: Notes) -> Piping:
    outlet = pipe.outlet or pipe.inlet
    if pipe.outlet is None:
        notes.assume("pipe.outlet", Show.SIZE(outlet), msg("Not given: the same as the inlet."))
    found = []
    for side, size, bore in (("inlet", pipe.inlet, pipe.inlet_bore), ("outlet", outlet, pipe.outlet_bore)):
        schedule = pipe.schedule or usual_schedule(size)
        made = bore_and_wall(size, schedule)
        overridden = bore and (side == "inlet" or pipe.wall)
        if not (made or overridden):
            notes.refuse("pipe.schedule", not_made(size, schedule))
        if bore and not 0.4 < bore / (size * INCH) < 1.8:
            notes.refuse(
                f"pipe.{side}_bore", msg("This bore is impossible for {size}. Check it.", size=Show.SIZE(size))
            )
        if not (pipe.schedule or overridden):
            notes.assume("pipe.schedule", schedule, msg("Not given: the usual wall. It bears on noise."))
        found.append(made or (size * INCH, 0.0))
    if pipe.wall and pipe.wall > outlet * INCH:
        notes.refuse("pipe.wall", msg("This wall is impossible for {size}. Check it.", size=Show.SIZE(outlet)))
    same_pipe = pipe.inlet_bore if outlet == pipe.inlet else None
    return Piping(
        pipe.inlet,
        outlet,
        float(pipe.inlet_bore or found[0][0]),
        float(pipe.outlet_bore or same_pipe or found[1][0]),
        float(pipe.wall or found[1][1]),
        schedule,
        pipe.material,
        float(pipe.insulation or 0.0),
    )
