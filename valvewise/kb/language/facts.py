"""The facts that rules match, in SI. What is not known is left out, so a pattern that names it does not match."""

from typing import Any, ClassVar

from valvewise.kb.language.pyknow import Fact


class Known(Fact):  # type: ignore[misc]
    """`inputs` names the fields of a service from which a fact of this kind comes, when no rule concluded it."""

    inputs: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *values: Any, **fields: Any) -> None:
        # Our values are all hashable, so experta need not freeze each one.
        dict.__init__(self, enumerate(values), **{name: value for name, value in fields.items() if value is not None})


# What the run starts from


class Task(Known):
    """Task(job): select, size or review."""


class Thresholds(Known):
    """Every key of the policy, with the weights as `weight_cost` and so on."""

    inputs = ("policy",)


class Fluid(Known):
    """phase, name, molar_mass, and these as yes or no: known, water, liquid, gas, mixture (it flashes or is two-phase),
    all_flash, heavier_than_helium, temperature_known, vapor_pressure_known.
    """

    inputs = ("fluid",)


class Has(Known):
    """Has(trait), for each of the fluid's traits."""

    inputs = ("fluid.traits",)


class Case(Known):
    """name, mass_flow, p1, p2, drop, temperature, flashes, vapor_pressure, vapor_fraction."""

    inputs = ("cases",)


class Envelope(Known):
    """The extremes of the cases: p1 (gauge), drop, whole_drop (of an arrangement), hottest, coldest, power; their count; drop_at_largest (flow), and
    drop_ratio, which is that over the drop at the smallest flow.
    """

    inputs = ("cases",)


class ColdestOutlet(Known):
    """case, temperature, pressure, from_tables: the coldest outlet, where throttling cools the fluid."""

    inputs = ("cases", "fluid")


class Pipe(Known):
    """inlet, outlet, larger (nominal inches), material, insulation."""

    inputs = ("pipe",)


class Line(Known):
    """The fastest flows in the pipe: liquid_velocity in the `larger` one; mach and mixture_velocity in the `outlet`."""

    inputs = ("pipe", "cases")


class Specified(Known):
    """What the data sheet lays down: material, pressure_class, ends, fire_safe."""

    inputs = ("design",)


class Use(Known):
    """function, intermittent, vent (as stated), to_atmosphere (every p2 is atmospheric)."""

    inputs = ("function", "intermittent", "vent")


class DesignPressure(Known):
    """DesignPressure(gauge)."""

    inputs = ("design.pressure",)


class DesignTemperature(Known):
    """DesignTemperature(value)."""

    inputs = ("design.temperature",)


class MinTemperature(Known):
    """MinTemperature(value)."""

    inputs = ("design.min_temperature",)


class ShutoffDrop(Known):
    """ShutoffDrop(value)."""

    inputs = ("shutoff.pressure_drop",)


class Leakage(Known):
    """Leakage(class), as required."""

    inputs = ("shutoff.leakage_class",)


class Fail(Known):
    """Fail(action), as required."""

    inputs = ("shutoff.fail",)


class NoiseLimit(Known):
    """NoiseLimit(dBA)."""

    inputs = ("noise_limit",)


class AirSupply(Known):
    """AirSupply(gauge); zero where there is no air."""

    inputs = ("air_supply",)


class System(Known):
    """System(curve): the pressures that the line leaves to the valve."""

    inputs = ("system",)


class ManualValve(Known):
    """name, material, max_pressure, max_temperature: a manual valve in the line."""

    inputs = ("system",)


# What rules conclude about the service


class PipeAlloy(Known):
    """PipeAlloy(alloy)."""


class Unfit(Known):
    """Unfit(grades, firm): body materials ruled out. A firm exclusion binds the data sheet's own choice too."""


class Body(Known):
    """Body(grade), with its alloy."""


class Rating(Known):
    """Rating(pressure class), with its working pressure."""


class MinSize(Known):
    """MinSize(inches)."""


class Flashing(Known):
    """Some case flashes."""


class Erosive(Known):
    """The stream wears the body."""


class Vent(Known):
    """Vent(stated): the valve discharges to the atmosphere."""


class RequiredFl(Known):
    """RequiredFl(value), with the case."""


class Preliminary(Known):
    """cv (the largest), cvs, noise, case (the loudest): the figures of a typical line-size globe valve."""


class TrimCalled(Known):
    """TrimCalled(trim): a special trim is likely to be needed."""


class MachLimit(Known):
    """MachLimit(value)."""


class Suits(Known):
    """Suits(characteristic)."""


class NoPtfe(Known):
    """NoPtfe(temperature): PTFE is outside its range there."""


class HardTrim(Known):
    """The trim must be hardened."""


class PackingKind(Known):
    """PackingKind(seal): PTFE or graphite."""


class Bonnet(Known):
    """Bonnet(description)."""


class EndsKind(Known):
    """EndsKind(ends)."""


class Blocked(Known):
    """No valve can serve, whatever the arrangement."""


class Sized(Known):
    """The catalog has been narrowed and sized."""


# One candidate at a time


class Candidate(Known):
    """A valve that has passed every requirement on its columns, or that the user gave.

    id, catalog, style, rotary, size, rated_cv, fl, characteristic, trim, stages, plug, port, stroke, pressure_class,
    body, cavitating, stated (whether its size, plug and port are its own), and the seat, seal, packing and
    leakage_class that it states.
    """

    inputs = ("catalog",)


class Construction(Known):
    """Construction(leakage class), as ordered or offered."""


class SeatKind(Known):
    """SeatKind(seat)."""


class SealKind(Known):
    """SealKind(seal), of a balanced or pilot plug."""


class TrimMaterial(Known):
    """TrimMaterial(description), with `hardened`."""


class FlowDirection(Known):
    """FlowDirection(description), with `closes`: the flow pushes the plug onto its seat."""


class LeakRate(Known):
    """LeakRate(m³/s) in the seat test."""


class ShellTest(Known):
    """ShellTest(gauge)."""


class Load(Known):
    """seated and open_end (with the safety factor), terms, stroke, rotary."""


class Drive(Known):
    """The actuator: type, seated, open_end (what it gives), and from a catalog `actuator` and `cost`; `fail`."""


class Action(Known):
    """Action(description), with the accessories."""


# A vendor's offer


class OfferedDrive(Known):
    """type, thrust, torque, fail."""

    inputs = ("proposal.actuator",)


class Claimed(Known):
    """case, cv, travel, noise as claimed; our_cv and our_travel (the nearer convention), our_noise; known (case)."""

    inputs = ("proposal.claims",)


class Recalculated(Known):
    """case, cause, cv: what the Cv comes to when that mistake is made."""

    inputs = ("proposal.claims",)


class WrongCv(Known):
    """WrongCv(case), with the claim and our figure."""


class Explained(Known):
    """Explained(case): a cause reproduces the claim."""


# Arrangements


class Restriction(Known):
    """A plate or a silencer after the valve: silencer, cv, open_area, holes_stated, attenuation, allowed (dBA)."""

    inputs = ("arrangement",)


class RestrictionCase(Known):
    """case, drop, cavitating, passable."""

    inputs = ("arrangement",)


class Branch(Known):
    """The valve is one of a pair: role, and for the small one of a parallel pair the least Cv at its hand-over."""

    inputs = ("arrangement",)


class Outcome(Known):
    """found, and the first choice's trim_cost (over a standard trim's)."""


class Binding(Known):
    """Binding(topic): some entry that was sized fails on it."""


class Try(Known):
    """Try(arrangement)."""


class Rival(Known):
    """The first choice has a balanced plug. plug, load; the unbalanced one's rival_load and whether it is `large`."""


class LoudRival(Known):
    """name, noise: the quietest valve that fails on noise alone, and is cheaper than the first choice if there is one."""
