"""The units that engineers type. To add a unit, add a line to UNITS."""

import re
import unicodedata
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

BAR = 1e5
ATMOSPHERE = 101_325.0
ZERO_CELSIUS = 273.15
GRAVITY = 9.80665
GAS_CONSTANT = 8314.462618  # J/(kmol·K)
AIR_MOLAR_MASS = 28.9647
WATER_DENSITY = 999.1  # at 15 °C, the reference of specific gravity
INCH = 0.0254
FOOT = 12 * INCH
POUND = 0.45359237
POUND_FORCE = POUND * GRAVITY
PSI = POUND_FORCE / INCH**2
GALLON = 231 * INCH**3
HOUR = 3600.0
DAY = 24 * HOUR
KV_PER_CV: float = GALLON * 60 * (BAR / PSI) ** 0.5

# Standard volumes are amounts of gas, in kmol.
_NORMAL_M3 = ATMOSPHERE / (GAS_CONSTANT * ZERO_CELSIUS)
_STANDARD_M3 = ATMOSPHERE / (GAS_CONSTANT * (ZERO_CELSIUS + 15))
_STANDARD_FT3 = 14.696 * PSI * FOOT**3 / (GAS_CONSTANT * (60 + 459.67) / 1.8)


class Dimension(StrEnum):
    PRESSURE = "pressure"
    TEMPERATURE = "temperature"
    MASS_FLOW = "mass_flow"
    VOLUME_FLOW = "volume_flow"
    STANDARD_FLOW = "standard_flow"
    ACTUAL_FLOW = "actual_flow"
    DENSITY = "density"
    KINEMATIC_VISCOSITY = "kinematic_viscosity"
    DYNAMIC_VISCOSITY = "dynamic_viscosity"
    MOLAR_MASS = "molar_mass"
    LENGTH = "length"
    AREA = "area"
    VELOCITY = "velocity"
    FORCE = "force"
    LINE_LOAD = "line_load"
    TORQUE = "torque"
    POWER = "power"
    TIME = "time"
    NOISE = "noise"
    FRACTION = "fraction"


class Basis(StrEnum):
    GAUGE = "gauge"
    ABSOLUTE = "absolute"


class Unit(NamedTuple):
    """SI value = (number + offset) × factor. `aliases` are other spellings, between spaces."""

    factor: float
    aliases: str = ""
    offset: float = 0.0

    def to_si(self, number: float) -> float:
        return (number + self.offset) * self.factor

    def from_si(self, value: float) -> float:
        return value / self.factor - self.offset


UNITS: dict[Dimension, dict[str, Unit]] = {
    Dimension.PRESSURE: {
        "bar": Unit(BAR, "bars bares"),
        "kPa": Unit(1e3),
        "MPa": Unit(1e6),
        "psi": Unit(PSI, "lb/in2 lbf/in2 lb/pulg2 lpc"),
        "kg/cm²": Unit(GRAVITY * 1e4, "kgf/cm2 kp/cm2 kg/sqcm ksc"),
        "Pa": Unit(1.0),
        "mbar": Unit(100.0, "hPa"),
        "atm": Unit(ATMOSPHERE),
        "mmHg": Unit(133.322387415, "torr"),
        "inHg": Unit(133.322387415 * 25.4),
        "mH2O": Unit(GRAVITY * 1e3, "mca mwc"),
        "cmH2O": Unit(GRAVITY * 10, "cmca cmwc"),
        "mmH2O": Unit(GRAVITY, "mmca mmwc"),
        "inH2O": Unit(GRAVITY * 25.4, "inwc inwg"),
        "ftH2O": Unit(GRAVITY * 304.8, "ftwc"),
    },
    Dimension.TEMPERATURE: {
        "°C": Unit(1.0, "degC celsius gradosC centigrados", ZERO_CELSIUS),
        "°F": Unit(1 / 1.8, "degF fahrenheit gradosF", 459.67),
        "K": Unit(1.0, "kelvin degK"),
        "°R": Unit(1 / 1.8, "degR rankine"),
    },
    Dimension.VOLUME_FLOW: {
        "m³/h": Unit(1 / HOUR, "cmh m3h cum/h"),
        "l/min": Unit(1e-3 / 60, "lpm lt/min"),
        "gpm": Unit(GALLON / 60, "usgpm gal/min"),
        "bbl/d": Unit(42 * GALLON / DAY, "bpd b/d bopd bwpd"),
        "bbl/h": Unit(42 * GALLON / HOUR, "bph"),
        "gph": Unit(GALLON / HOUR, "gal/h"),
        "m³/s": Unit(1.0),
        "m³/min": Unit(1 / 60),
        "m³/d": Unit(1 / DAY),
        "l/s": Unit(1e-3, "lps lt/s"),
        "l/h": Unit(1e-3 / HOUR, "lph lt/h"),
        "cm³/s": Unit(1e-6, "ml/s cc/s"),
        "ml/min": Unit(1e-6 / 60, "cm3/min cc/min"),
        "ft³/min": Unit(FOOT**3 / 60, "cfm"),
        "ft³/h": Unit(FOOT**3 / HOUR, "cfh"),
    },
    Dimension.MASS_FLOW: {
        "kg/h": Unit(1 / HOUR, "kgh"),
        "t/h": Unit(1e3 / HOUR, "tph mt/h tonne/h tonnes/h tm/h tn/h"),
        "lb/h": Unit(POUND / HOUR, "lbs/h pph lbm/h"),
        "klb/h": Unit(1e3 * POUND / HOUR, "kpph"),
        "kg/s": Unit(1.0),
        "kg/min": Unit(1 / 60),
        "kg/d": Unit(1 / DAY),
        "g/s": Unit(1e-3),
        "g/min": Unit(1e-3 / 60),
        "lb/d": Unit(POUND / DAY, "lbs/d"),
        "t/d": Unit(1e3 / DAY, "tpd"),
        "lb/min": Unit(POUND / 60),
        "lb/s": Unit(POUND),
    },
    Dimension.STANDARD_FLOW: {
        "Nm³/h": Unit(_NORMAL_M3 / HOUR, "m3n/h ncmh"),
        "Sm³/h": Unit(_STANDARD_M3 / HOUR, "scmh stdm3/h"),
        "scfh": Unit(_STANDARD_FT3 / HOUR, "scf/h pcsh sft3/h"),
        "MMscfd": Unit(1e6 * _STANDARD_FT3 / DAY, "MMscf/d MMpcsd"),
        "scfm": Unit(_STANDARD_FT3 / 60, "scf/min"),
        "scfd": Unit(_STANDARD_FT3 / DAY, "scf/d"),
        "Nm³/min": Unit(_NORMAL_M3 / 60),
        "Nm³/d": Unit(_NORMAL_M3 / DAY),
        "Sm³/d": Unit(_STANDARD_M3 / DAY),
        # Makers of flow controllers refer the standard litre to 0 °C.
        "Nl/min": Unit(_NORMAL_M3 * 1e-3 / 60, "nlpm slpm slm"),
        "Nl/h": Unit(_NORMAL_M3 * 1e-3 / HOUR),
        "Nm³/s": Unit(_NORMAL_M3),
        "Sm³/min": Unit(_STANDARD_M3 / 60),
        "MMSm³/d": Unit(1e6 * _STANDARD_M3 / DAY, "MMscmd"),
        "kmol/h": Unit(1 / HOUR, "kgmol/h kgmole/h kmole/h"),
        "kmol/s": Unit(1.0, "kgmol/s kgmole/s"),
        "mol/s": Unit(1e-3),
        "lbmol/h": Unit(POUND / HOUR, "lbmole/h"),
    },
    Dimension.ACTUAL_FLOW: {
        "Am³/h": Unit(1 / HOUR, "acmh"),
        "acfm": Unit(FOOT**3 / 60),
        "acfh": Unit(FOOT**3 / HOUR),
    },
    Dimension.DENSITY: {
        "kg/m³": Unit(1.0, "g/l"),
        "lb/ft³": Unit(POUND / FOOT**3, "lbm/ft3 pcf lb/pie3 lb/pies3 lbm/pie3 lbm/pies3 lbs/ft3 lb/cuft"),
        "g/cm³": Unit(1e3, "kg/l kg/dm3 g/ml g/cc t/m3"),
        "lb/gal": Unit(POUND / GALLON),
    },
    Dimension.KINEMATIC_VISCOSITY: {"cSt": Unit(1e-6, "mm2/s centistokes"), "m²/s": Unit(1.0), "St": Unit(1e-4)},
    Dimension.DYNAMIC_VISCOSITY: {"cP": Unit(1e-3, "mPa.s centipoise cps"), "Pa·s": Unit(1.0)},
    Dimension.MOLAR_MASS: {"kg/kmol": Unit(1.0, "g/mol lb/lbmol kg/kgmol kg/kgmole g/gmol")},
    Dimension.LENGTH: {
        "mm": Unit(1e-3),
        "m": Unit(1.0, "metros metres meters"),
        "in": Unit(INCH, 'inch inches " pulg pulgada pulgadas plg'),
        "ft": Unit(FOOT, "feet foot pie pies"),
        "cm": Unit(1e-2),
        "km": Unit(1e3),
    },
    Dimension.AREA: {"mm²": Unit(1e-6), "cm²": Unit(1e-4), "in²": Unit(INCH**2, "pulg2"), "m²": Unit(1.0)},
    Dimension.VELOCITY: {"m/s": Unit(1.0), "ft/s": Unit(FOOT, "fps pie/s")},
    Dimension.FORCE: {
        "kN": Unit(1e3),
        "N": Unit(1.0),
        "lbf": Unit(POUND_FORCE, "lb lbs"),
        "kgf": Unit(GRAVITY, "kg kp"),
        "daN": Unit(10.0),
    },
    Dimension.LINE_LOAD: {"N/mm": Unit(1e3), "lbf/in": Unit(POUND_FORCE / INCH)},
    Dimension.TORQUE: {
        "N·m": Unit(1.0),
        "lbf·in": Unit(POUND_FORCE * INCH, "in.lbf lb.in in.lb in.lbs"),
        "lbf·ft": Unit(POUND_FORCE * FOOT, "ft.lbf lb.ft ft.lb ft.lbs"),
        "kN·m": Unit(1e3),
        "kgf·m": Unit(GRAVITY, "kg.m"),
    },
    Dimension.POWER: {"kW": Unit(1e3), "W": Unit(1.0), "hp": Unit(550 * FOOT * POUND_FORCE)},
    Dimension.TIME: {
        "s": Unit(1.0, "sec secs seg second seconds segundo segundos"),
        "minute": Unit(60.0, "minutes minuto minutos"),
    },
    Dimension.NOISE: {"dBA": Unit(1.0, "dB")},
    Dimension.FRACTION: {"%": Unit(0.01, "percent pct")},
}

_BASES = {
    **dict.fromkeys(["g", "ga", "gauge", "gage", "man", "manometrico", "manometricos", "rel", "ef"], Basis.GAUGE),
    **dict.fromkeys(["a", "abs", "absolute", "absoluto", "absolutos"], Basis.ABSOLUTE),
    **dict.fromkeys(["", "d", "dif", "diff"]),
}
# As in "bara (abs)", which says it twice.
_BASES |= {f"a{word}": Basis.ABSOLUTE for word in ("abs", "absolute")} | {
    f"g{word}": Basis.GAUGE for word in ("gauge", "man")
}
_PERIODS = {"hr": "h", "hora": "h", "hour": "h", "day": "d", "dia": "d", "sec": "s", "seg": "s"}


def plain(text: str) -> str:
    """Text without accents, superscripts or capitals, for comparing what people type."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.replace("º", "°"))
    return "".join(char for char in decomposed if not unicodedata.combining(char)).casefold()


def _spelling(text: str) -> str:
    text = re.sub(r"[\s.·⋅*^_()\[\]°-]", "", plain(re.sub("''|[″”“]", '"', text)))
    head, slash, period = text.rpartition("/")
    return head + slash + _PERIODS.get(period, period) if slash else text


_SPELLINGS: dict[str, list[tuple[Dimension, Unit, Basis | None]]] = {}
for _dimension, _units in UNITS.items():
    for _symbol, _unit in _units.items():
        for _name in (_symbol, *_unit.aliases.split()):
            for _suffix, _basis in _BASES.items() if _dimension is Dimension.PRESSURE else [("", None)]:
                _SPELLINGS.setdefault(_spelling(_name) + _suffix, []).append((_dimension, _unit, _basis))


@lru_cache(maxsize=1024)
def find_unit(text: str) -> list[tuple[Dimension, Unit, Basis | None]]:
    """Every reading of a unit as typed, with gauge or absolute where a pressure says so."""
    return _SPELLINGS.get(_spelling(text), [])
