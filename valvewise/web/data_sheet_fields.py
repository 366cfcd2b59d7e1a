"""The fields of the one-page data sheet. Each is named by its path in a service file."""

from collections.abc import Iterable
from typing import NamedTuple

from valvewise.domain.fluids.stated import CompositionBasis
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, UnitSystem, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.vocabulary import (
    Characteristic,
    Ends,
    FailAction,
    Function,
    LeakageClass,
    Phase,
    Plug,
    PressureBasis,
    Style,
    Term,
    Trait,
    Trim,
)
from valvewise.reports.wording.labels import FIELDS

Options = tuple[tuple[str, object], ...]


class Field(NamedTuple):
    """`hint` is an example, with the US one after a bar."""

    name: str
    label: Message
    hint: str = ""
    options: Options = ()
    many: bool = False
    wide: bool = False
    needed: bool = False

    def example(self, units: UnitSystem) -> str:
        return self.hint.split("|")[-1 if units is UnitSystem.US else 0]


class Group(NamedTuple):
    """Its `rare` fields stay folded until one has a value."""

    title: Message
    fields: tuple[Field, ...]
    rare: tuple[Field, ...] = ()


def terms(kind: Iterable[Term]) -> Options:
    return tuple((term.value, term) for term in kind)


def _known(name: str, hint: str = "", options: Options = ()) -> Field:
    return Field(name, FIELDS[name], hint, options)


TRUE_FALSE: Options = (("true", msg("yes")), ("false", msg("no")))
_CLASSES: Options = tuple((str(each), str(each)) for each in PRESSURE_CLASSES)

BEFORE_CASES = (
    Group(
        msg("Service"),
        (Field("tag", msg("Tag"), "FV-001", needed=True), Field("description", msg("Description"), wide=True)),
        (Field("application", msg("Application"), "compressor_anti_surge", wide=True),),
    ),
    Group(
        msg("Fluid"),
        (
            Field("fluid.name", msg("Fluid")),
            _known("fluid.phase", options=terms(Phase)),
            _known("fluid.specific_gravity"),
            _known("fluid.vapor_pressure", "0.4 bara|6 psia"),
            _known("fluid.critical_pressure", "42 bara|610 psia"),
            _known("fluid.molar_mass"),
            Field("fluid.composition", FIELDS["fluid.composition"], "CH4 90; C2H6 6; CO2 4", wide=True),
            _known("fluid.concentration", "50 %"),
        ),
        (
            _known("fluid.density", "850 kg/m3|53 lb/ft3"),
            _known("fluid.viscosity", "40 cSt"),
            _known("fluid.sound_speed", "1200 m/s|4000 ft/s"),
            _known("fluid.specific_heat_ratio"),
            _known("fluid.compressibility"),
            Field("fluid.composition_basis", msg("The composition is"), options=terms(CompositionBasis)),
            Field("fluid.released_gas.mass_fraction", FIELDS["fluid.released_gas"], "3 %"),
            _known("fluid.released_gas.molar_mass"),
            Field("fluid.gas.name", msg("Gas of a two-phase flow")),
            Field("fluid.no_hazards", msg("Free of hazards"), options=TRUE_FALSE),
            Field("fluid.traits", FIELDS["fluid.traits"], options=terms(Trait), many=True),
        ),
    ),
)
CASE_FIELDS = (
    Field("name", msg("Case"), "max"),
    Field("flow", msg("Flow"), "80 m3/h|350 gpm", needed=True),
    Field("p1", msg("Inlet pressure"), "6 barg|90 psig"),
    Field("p2", msg("Outlet pressure"), "4 barg|60 psig"),
    Field("temperature", msg("Temperature"), "30 C|85 F"),
)
RARE_CASE_FIELDS = (
    Field("pressure_drop", msg("Pressure drop"), "2 bar|30 psi"),
    Field("gas_flow", msg("Gas flow"), "500 Nm3/h|18000 scfh"),
    Field("other", msg("Other keys"), "viscosity: 4 cP", wide=True),
)
AFTER_CASES = (
    Group(
        msg("Pipe"),
        (
            Field("pipe.inlet", msg("Inlet pipe"), "4 in", needed=True),
            _known("pipe.outlet", "4 in"),
            _known("pipe.schedule", "40"),
            _known("pipe.material", options=terms(Alloy)),
        ),
        (Field("pipe.insulation", msg("Acoustic insulation"), "50 mm|2 in"),),
    ),
    Group(
        msg("Design and shut-off"),
        (
            _known("design.pressure", "10 barg|150 psig"),
            _known("design.temperature", "80 C|180 F"),
            _known("shutoff.pressure_drop", "8 bar|120 psi"),
            _known("shutoff.leakage_class", options=terms(LeakageClass)),
            _known("shutoff.fail", options=terms(FailAction)),
            _known("noise_limit", "85 dBA"),
        ),
        (
            _known("design.min_temperature", "-10 C|14 F"),
            Field("design.material", msg("Body material"), options=terms(Grade)),
            Field("design.trim_material", msg("Trim material"), "Hastelloy C"),
            Field("design.pressure_class", msg("Pressure class"), options=_CLASSES),
            _known("design.ends", options=terms(Ends)),
            Field("design.fire_safe", msg("Fire-safe"), options=TRUE_FALSE),
            _known("air_supply", "4 barg|60 psig"),
            Field("stroke_time", msg("Stroke time"), "2 s"),
            Field("function", msg("Valve function"), options=terms(Function)),
            Field("intermittent", msg("Intermittent duty"), options=TRUE_FALSE),
            _known("vent", options=TRUE_FALSE),
            Field("pressure_basis", msg("Unmarked pressures are"), options=terms(PressureBasis)),
            _known("atmospheric_pressure", "0.78 bar|11.3 psi"),
        ),
    ),
)
VALVE = Group(
    msg("A valve to check"),
    (
        Field("valve.id", msg("Catalog id")),
        _known("valve.style", options=terms(Style)),
        _known("valve.size", "3 in"),
        _known("valve.rated_cv"),
        _known("valve.characteristic", options=terms(Characteristic)),
        _known("valve.fl"),
        _known("valve.xt"),
        _known("valve.fd"),
        Field("valve.trim", msg("Trim"), options=terms(Trim)),
        Field("valve.stages", msg("Stages")),
        _known("valve.plug", options=terms(Plug)),
        Field("valve.pressure_class", msg("Pressure class"), options=_CLASSES),
    ),
)
SERVICE_FIELDS = tuple(
    field for group in (*BEFORE_CASES, *AFTER_CASES, VALVE) for field in (*group.fields, *group.rare)
)
