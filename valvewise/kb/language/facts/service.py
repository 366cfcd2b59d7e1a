"""The data sheet, and what rules conclude about the service."""

from valvewise.kb.language.facts.known import Known

# What the run starts from


class Task(Known):
    """Task(job): select, size or review."""


class Thresholds(Known):
    """Every key of the policy, with the weights as `weight_cost` and so on."""

    inputs = ("policy",)


class Answer(Known):
    """Answer(name, text), for each of the service's answers; with `number`, where the text is one."""

    inputs = ("answers",)


class Defaulted(Known):
    """Defaulted(field): the data sheet leaves it out, and a usual value or a table's stands in before any rule runs."""


class Envelope(Known):
    """The extremes of the cases: p1 (gauge), drop, whole_drop (of an arrangement), hottest, coldest, power; their count; lowest_p2 (over the atmosphere); drop_at_largest (flow), and
    drop_ratio, which is that over the drop at the smallest flow.
    """

    inputs = ("cases",)


class Pipe(Known):
    """inlet, outlet, larger (nominal inches), material, insulation."""

    inputs = ("pipe",)


class Line(Known):
    """The fastest flows in the pipe: liquid_velocity in the `larger` one; mach and mixture_velocity in the `outlet`,
    and there the gas_velocity, with its gas_pressure, at the case where their product is largest.
    """

    inputs = ("pipe", "cases")


class Specified(Known):
    """What the data sheet lays down: material, trim_material, pressure_class, ends, fire_safe."""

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


class StrokeTime(Known):
    """StrokeTime(seconds): the longest that a full stroke may take."""

    inputs = ("stroke_time",)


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


class MinSize(Known):
    """MinSize(inches)."""


class Vent(Known):
    """Vent(stated): the valve discharges to the atmosphere."""


class TrimCalled(Known):
    """TrimCalled(trim): a special trim is likely to be needed."""


class MachLimit(Known):
    """MachLimit(value)."""


class Suits(Known):
    """Suits(characteristic)."""


class Blocked(Known):
    """No valve can serve, whatever the arrangement."""


class Sized(Known):
    """The catalog has been narrowed and sized."""


class Described(Known):
    """Described(text)."""

    inputs = ("description",)


class Duty(Known):
    """Duty(application), as stated or recognised."""

    inputs = ("application",)


class Intermittent(Known):
    """The valve flows only now and then."""

    inputs = ("intermittent",)


class IntoVessel(Known):
    """The duty discharges into a vessel, on which the valve could be mounted."""


class OnVessel(Known):
    """The valve discharges straight into a vessel, so no outlet line limits its velocity."""


class Welcome(Known):
    """Welcome(feature): a special construction that this service has a use for."""


class DutyCharacteristic(Known):
    """DutyCharacteristic(characteristic), whatever the cases suggest."""
