"""The trade's wording is read by its words, and what is doubtful is not guessed."""

import pytest

from valvewise.intake.fields.trade import meant_by

UNDERSTOOD = {
    "valve.style": {
        "Globe, cage guided": "globe", "HP Butterfly": "butterfly", "Double eccentric butterfly": "butterfly",
        "Angle globe": "angle", "V-notch ball": "segmented_ball", "Globo con actuador de diafragma": "globe",
        "Rotary globe": "eccentric_plug", "Globe, contoured plug": "globe", "3-way globe": "three_way",
    },
    "valve.characteristic": {"Mod. EQ%": "equal_percentage", "=%": "equal_percentage", "Lineal (jaula)": "linear"},
    "valve.pressure_class": {"ASME B16.34 CL300 RF": 300, "600# RTJ flanged": 600, "DN 80 PN 40": "PN 40"},
    "valve.leakage_class": {"ANSI Clase IV": "IV", "FCI 70-2 Cl. 5": "V", "IEC 60534-4 class VI (TSO)": "VI"},
    "actuator.fail": {
        "Air to open": "closed", "FC (ATO)": "closed", "aire cierra": "open", "Fail last, drift open": "last",
        "☐ Open ☒ Close": "closed", "Open [x] Close [ ]": "open", "Close, flow to open": "closed",
    },
    "valve.size": {'3" x 2"': "3 in", 'DN80 (3")': "3 in", '1-1/2" RF': "1.5 in"},
    "delivery_weeks": {"18-20 weeks ARO": 20, "70 días": 10, "3 months": 13, "ex stock": 0, "30 working days": 6, "3 meses hábiles": 13},
    "price": {"€ 1.250,50 each": "1250.5 EUR", "R$ 900": "900 BRL", "8400 euros + IVA": "8400 EUR"},
    "claims[0].noise": {"< 85 dB(A) at 1 m": "85 dBA"},
    "cases[0].p2": {"ATM": "0 barg"},
    "design.pressure": {"FV / 10 barg": "10 barg"},
}  # fmt: skip
DOUBTFUL = {
    "valve.style": ["Globe or butterfly", "Gate", "not globe", "Series 41"],
    "valve.characteristic": ["Modified parabolic", "Linear / equal %", "80 %"],
    "valve.pressure_class": ["150/300#", "CL 400", "to suit"],
    "valve.leakage_class": ["IV or V", "TSO", "0.01 % of Cv", "API 598"],
    "actuator.fail": ["Open Close", "Air to open, fail open", "☐ Open ☐ Close", "Flow to open"],
    "valve.size": ['2" or 3"', '2" x 4"', "large"],
    "delivery_weeks": ["12 weeks plus 2 weeks of shipping", "Q3 2027", "to be agreed"],
    "price": ["5400 to 5900 USD", "on request", "5.4k USD", "USD 10 / EUR 9"],
}


@pytest.mark.parametrize("field", UNDERSTOOD)
def test_what_is_plain_is_understood(field):
    assert {text: meant_by(field, text).get("") for text in UNDERSTOOD[field]} == UNDERSTOOD[field]


@pytest.mark.parametrize("field", DOUBTFUL)
def test_what_is_doubtful_is_not(field):
    assert [text for text in DOUBTFUL[field] if meant_by(field, text)] == []


def test_a_text_may_give_more_than_its_field():
    assert meant_by("pipe.inlet", '4" Sch 80') == {"": "4 in", "schedule": "80"}
    assert meant_by("design.temperature", "-46 / 120 °C") == {"": "120 °C", "min_temperature": "-46 °C"}
    assert meant_by("valve.trim", "3-stage anti-cav, balanced") == {
        "": "anti_cavitation", "trim": "anti_cavitation", "plug": "balanced", "stages": "3",
    }  # fmt: skip
