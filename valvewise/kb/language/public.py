"""The facts that house rules may match, with their fields, so that a slip in a pattern is an error and not silence."""

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.vocabulary import (
    Characteristic,
    Ends,
    FailAction,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Seal,
    Seat,
    Style,
    Trait,
    Trim,
)
from valvewise.kb.columns.grid import Job
from valvewise.kb.columns.hardware import FLAGS
from valvewise.kb.language import facts


def _fields(*unnamed: type, numbers: str = "", flags: str = "", **others: type) -> dict[int | str, type]:
    named = {**dict.fromkeys(numbers.split(), float), **dict.fromkeys(flags.split(), bool), **others}
    return dict([*enumerate(unnamed), *named.items()])


# What each field holds: an enumeration, bool, float, str, or object where it is not checked.
FIELDS: dict[type, dict[int | str, type]] = {
    facts.AirSupply: _fields(float),
    facts.Answer: _fields(str, str, numbers="number"),
    facts.Body: _fields(Grade, alloy=object),
    facts.Candidate: _fields(
        numbers="size rated_cv fl stages port stroke pressure_class outlet_size turning_drop max_torque place",
        flags=" ".join(("rotary cavitating stated", *FLAGS)),
        id=str,
        catalog=str,
        style=Style,
        characteristic=Characteristic,
        trim=Trim,
        plug=Plug,
        body=object,
        seat=Seat,
        seal=Seal,
        packing=Seal,
        leakage_class=LeakageClass,
        metal_leakage_class=LeakageClass,
        flow_direction=object,
    ),
    facts.Case: _fields(
        numbers="mass_flow p1 p2 drop temperature vapor_pressure viscosity vapor_fraction outlet_temperature "
        "compressibility condensed",
        flags="flashes frozen dense",
        name=str,
        basis=object,
    ),
    facts.Dense: _fields(),
    facts.Described: _fields(str),
    facts.DesignPressure: _fields(float),
    facts.DesignTemperature: _fields(float),
    facts.Duty: _fields(Application),
    facts.Envelope: _fields(
        numbers="p1 drop whole_drop hottest coldest lowest_p2 power count drop_at_largest drop_ratio"
    ),
    facts.Fail: _fields(FailAction),
    facts.Flashing: _fields(),
    facts.Fluid: _fields(
        numbers="molar_mass",
        flags="known water liquid gas mixture all_flash heavier_than_helium temperature_known vapor_pressure_known "
        "has_noise_method gassy leaves_liquid_like",
        phase=Phase,
        name=str,
    ),
    facts.Has: _fields(Trait),
    facts.HazardousArea: _fields(str),
    facts.Holds: _fields(Medium, numbers="concentration"),
    facts.Hydrogen: _fields(float),
    facts.Intermittent: _fields(),
    facts.Leakage: _fields(LeakageClass),
    facts.MinTemperature: _fields(float),
    facts.NoiseLimit: _fields(float),
    facts.Outgassing: _fields(),
    facts.Pipe: _fields(numbers="inlet outlet larger insulation", material=Alloy),
    facts.Rating: _fields(float, numbers="pressure least"),
    facts.ReleasedGas: _fields(numbers="share molar_mass", flags="estimated molar_mass_known", case=str),
    facts.ShutoffDrop: _fields(float),
    facts.Specified: _fields(
        numbers="pressure_class", flags="fire_safe", material=Grade, trim_material=object, ends=Ends
    ),
    facts.StrokeTime: _fields(float),
    facts.Task: _fields(Job),
    facts.Use: _fields(flags="intermittent vent to_atmosphere", function=Function),
    facts.Vent: _fields(bool),
}
