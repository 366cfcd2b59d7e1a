"""Published sizing examples, with the figure printed in the source or recomputed by a separate solver."""

from typing import NamedTuple

from tests.support.services import example, varied
from valvewise import Policy
from valvewise.engine.advisor import Advisor

BOOK, THESIS, IEC = "Campo López", "Oil production thesis", "IEC 60534-2-1"


class Row(NamedTuple):
    name: str
    source: str
    service: object
    changes: dict
    expected: list
    printed: bool
    rated: bool = False
    kv: bool = False
    tolerance: float = 0.01

    def candidate(self):
        base = example(self.service) if isinstance(self.service, str) else self.service
        policy = Policy(piping_factors="rated" if self.rated else "operating")
        return Advisor((), policy).size(varied(base, **self.changes)).candidates[0]

    def ours(self):
        return [case.kv if self.kv else case.cv for case in self.candidate().cases]


def service(fluid, line, **case):
    return {"tag": "X", "fluid": fluid, "pipe": line if isinstance(line, dict) else {"inlet": line}, "cases": [case]}


def valve(size, rated_cv, style="globe", **factors):
    return {"valve": {"style": style, "size": size, "rated_cv": rated_cv, **factors}}


def liquid(gravity, **more):
    return {"phase": "liquid", "specific_gravity": gravity, **more}


CRUDE = service(
    liquid(0.9206, vapor_pressure="18.9 psia"), "8 in", flow="27429 bbl/d", p1="314.7 psia", p2="289.7 psia"
)
CHOKED = service(
    liquid(0.8534, vapor_pressure="20.7 psia", critical_pressure="300 psia"),
    "2 in",
    flow="20000 bbl/d",
    p1="700 psia",
    p2="60 psia",
)
VISCOUS = service(liquid(0.9486, viscosity="4000 cSt"), "2 in", flow="1029 bbl/d", p1="19 psia", p2="15 psia")
STEAM = service(
    {"phase": "steam", "density": "1.0434 lb/ft3", "specific_heat_ratio": 1.28},
    "6 in", flow="125000 lb/h", p1="514.7 psia", p2="264.7 psia", temperature="500 degF",
)  # fmt: skip
MIXTURE = service(
    liquid(1.5, phase="two_phase", vapor_pressure="30 psia", critical_pressure="200 psia", gas={"specific_gravity": 1.4, "specific_heat_ratio": 1.4}),
    "8 in", flow="3000 gpm", gas_flow="625000 scfh", p1="414.7 psia", pressure_drop="40 psi", temperature="100 degF",
)  # fmt: skip
HOT_WATER = service(
    {"phase": "liquid", "density": "965.4 kg/m3", "vapor_pressure": "70.1 kPa", "critical_pressure": "22120 kPa"},
    "6 in", flow="360 m3/h", p1="680 kPa abs", p2="220 kPa abs",
)  # fmt: skip
CO2 = service(
    {"phase": "gas", "molar_mass": 44.01, "specific_heat_ratio": 1.3, "compressibility": 0.988},
    {"inlet": "3 in", "outlet": "4 in", "inlet_bore": "80 mm", "outlet_bore": "100 mm"},
    flow="3800 Nm3/h", p1="680 kPa abs", p2="310 kPa abs", temperature="433 K",
)  # fmt: skip

SIZING = [
    Row("FV-001", BOOK, "FV-001", valve("4 in", 190, fl=0.9), [37.9, 130.6, 148.8], False),
    Row("FV-001, rated factors", BOOK, "FV-001", valve("4 in", 190, fl=0.9), [40.3, 135.3, 152.8], True, rated=True),
    Row("FV-002", BOOK, "FV-002", valve("4 in", 82, fl=0.94), [18.9, 42.4, 64.5], False),
    Row("PV-001", BOOK, "PV-001", valve("6 in", 200, xt=0.68), [113.6, 142.9], False),
    Row("Crude, 3 in, rated factors", THESIS, CRUDE, valve("3 in", 121, fl=0.82), [170.6], True, rated=True),
    Row("Crude, 4 in", THESIS, CRUDE, valve("4 in", 203, fl=0.82), [160.7], False),
    Row("Crude, choked", THESIS, CHOKED, valve("2 in", 40, fl=0.79**0.5), [23.2], False),
    Row("Crude, 4000 cSt", THESIS, VISCOUS, valve("2 in", 163, "ball", fl=0.6, fd=0.98), [19.5], False),
    Row("Steam, rated factors", THESIS, STEAM, valve("4 in", 236, xt=0.69), [176], True, rated=True),
    Row("Steam", THESIS, STEAM, valve("4 in", 236, xt=0.69), [170.4], False),
    Row(
        "Liquid with gas",
        THESIS,
        MIXTURE,
        valve("8 in", 2000, "ball", fl=0.39**0.5, xt=0.16),
        [943],
        False,
        tolerance=0.03,
    ),
    Row("IEC example 1", IEC, HOT_WATER, valve("6 in", 400, fl=0.9), [165], True, kv=True),
    Row("IEC example 2", IEC, HOT_WATER, valve("6 in", 400, fl=0.6), [238], True, kv=True),
    Row(
        "IEC example 3",
        IEC,
        CO2,
        valve("2 in", 100, "eccentric_plug", bore="50 mm", xt=0.6),
        [72.1],
        True,
        kv=True,
        tolerance=0.02,
    ),
]
