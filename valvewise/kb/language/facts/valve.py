"""One candidate at a time: its seat, its loads and its actuator."""

from valvewise.kb.language.facts.known import Known


class Candidate(Known):
    """A valve that has passed every requirement on its columns, or that the user gave.

    id, catalog, style, rotary, size, rated_cv, fl, characteristic, trim, stages, plug, port, stroke, pressure_class,
    body, cavitating, stated (whether its size, plug and port are its own), and the seat, seal, packing and
    leakage_class that it states; outlet_size, flow_direction; and as yes or no: lined, jacketed, hygienic, choke,
    damper, large_passage, characterised, motorised, expanded_outlet. A rotary one has turning_drop, and any stated
    max_torque. metal_leakage_class is the tightest that its maker offers with a metal seat. `place` is its row
    of the grid.
    """

    inputs = ("catalog",)


class Construction(Known):
    """Construction(leakage class), as ordered or offered."""


class SeatKind(Known):
    """SeatKind(seat)."""


class SealKind(Known):
    """SealKind(seal), of a balanced or pilot plug."""


class FlowDirection(Known):
    """FlowDirection(description), with `closes`: the flow pushes the plug onto its seat."""


class LeakRate(Known):
    """LeakRate(m³/s) in the seat test."""


class Load(Known):
    """With the safety factor: the four `points`, and the larger at each end, seated and open_end. Without it: terms,
    friction, and a rotary valve's `working` torque. stroke, rotary.
    """


class Drive(Known):
    """The actuator: type, fail, and either its `offered` output or, from a catalog, `actuator`, `points` and `cost`."""


class Speed(Known):
    """Speed(seconds) for the slower full stroke, with the accessories that it takes."""


class Action(Known):
    """Action(description), with the accessories."""


class OfferedDrive(Known):
    """type, thrust, torque, fail."""

    inputs = ("proposal.actuator",)
