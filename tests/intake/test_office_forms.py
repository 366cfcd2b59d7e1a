"""Forms in the habits of many offices, in both languages, give the service that was put on them."""

import re
from pathlib import Path

import pytest
from openpyxl.utils import get_column_letter

from tests.support.files import grid, problems, xlsx
from valvewise.domain.errors import InputError
from valvewise.domain.quantities import read_quantity
from valvewise.domain.units import ATMOSPHERE, BAR, ZERO_CELSIUS, Dimension
from valvewise.intake.services import read_services

_, *BLOCKS = re.split(r"(?m)^# ", (Path(__file__).parent / "data" / "forms.txt").read_text("utf-8"))
FORMS = dict(block.split("\n", 1) for block in BLOCKS)
# Tag, flows, p1 and p2 in barg, °C, design barg and °C, pipe, schedule, shut-off drop, fail action, noise limit.
SERVICES = {
    "liquid": ("FV-410", "20 55 70 m3/h", [9, 8.4, 8], [4, 4.6, 5], 45, 16, 110, 4, "40", 12, "closed", 82),
    "gas": ("PV-520", "1500 6000 8000 Nm3/h", [24, 22, 21], [6, 6, 6.5], 35, 30, 80, 3, "80", 30, "closed", 85),
    "steam": ("TV-630", "2 9 12 t/h", [11, 10.5, 10], [4, 4, 4.5], 250, 14, 300, 6, "40", 14, "open", 85),
}
PROPERTIES = {
    "liquid": {"density": 719.3, "viscosity": 4e-4, "vapor_pressure": 0.9 * BAR, "critical_pressure": 30 * BAR},
    "gas": {"molar_mass": 18.2, "specific_heat_ratio": 1.29, "compressibility": 0.95},
    "steam": {},
}


def workbook(text):
    rows, merged = grid(text), []
    for top, row in enumerate(rows):
        for left in (left for left, cell in enumerate(row) if cell not in "<^"):
            right, bottom = left + 1, top + 1
            while row[right : right + 1] == ["<"]:
                right += 1
            while bottom < len(rows) and rows[bottom][left : left + 1] == ["^"]:
                bottom += 1
            if (right, bottom) != (left + 1, top + 1):
                merged.append(f"{get_column_letter(left + 1)}{top + 1}:{get_column_letter(right)}{bottom}")
    return xlsx([["" if cell in "<^" else cell.replace("~", "\n") for cell in row] for row in rows], merged)


def near(expected):
    return pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("name", FORMS)
def test_a_form_gives_its_service(name):
    kind = name.partition(":")[0]
    tag, flows, p1, p2, degrees, pressure, hottest, size, schedule, drop, fail, noise = SERVICES[kind]
    service = read_services(workbook(FORMS[name])).items[0]
    assert [problem.text() for problem in getattr(service, "problems", ())] == []
    cases, fluid, (*figures, unit) = sorted(service.cases, key=lambda case: case.flow), service.fluid, flows.split()
    inlets = [case.p1.gauge(ATMOSPHERE) / BAR for case in cases]
    drops = [case.pressure_drop or case.p1 - case.p2 for case in cases]
    assert [case.flow for case in cases] == near([read_quantity(f"{each} {unit}", *Dimension) for each in figures])
    assert (inlets, [inlet - each / BAR for inlet, each in zip(inlets, drops, strict=True)]) == (near(p1), near(p2))
    assert [case.temperature - ZERO_CELSIUS for case in cases] == near([degrees] * 3)
    found = dict(fluid) | {"density": fluid.density or 999 * (fluid.specific_gravity or 0)}
    assert {key: found[key] for key in PROPERTIES[kind]} == near(PROPERTIES[kind])
    design, shutoff = service.design, service.shutoff
    assert (design.pressure, design.temperature) == near((pressure * BAR, hottest + ZERO_CELSIUS))
    assert (shutoff.pressure_drop, shutoff.leakage_class, shutoff.fail) == (near(drop * BAR), "IV", fail)
    assert (service.tag, service.pipe.inlet, service.pipe.schedule, service.noise_limit) == (tag, size, schedule, noise)
    assert (service.valve, service.unread) == (None, ())


def test_figures_in_two_units_must_agree():
    form = FORMS["gas: both unit systems side by side"].replace("24 (348)", "24 (448)")
    assert "row 6, column C, Inlet pressure" in problems(workbook(form))[0]


def test_a_mark_between_two_choices_is_not_guessed():
    form = FORMS["steam: a mark in a box beside each choice"].replace("|X|Open||Closed", "|Open|X|Closed")
    service = read_services(workbook(form.replace("Medium||Liquid|X|Steam||Gas", "Medium|Steam"))).items[0]
    assert (service.shutoff.fail, service.shutoff.leakage_class, len(service.unread)) == (None, None, 2)


@pytest.mark.parametrize("line", ["Tag|FV-410\nrises to 99 barg", "Tag|FV-410|rises to 99 barg"])
def test_a_figure_that_stands_alone_is_asked_about(line):
    form = FORMS["liquid: a mail-style sheet in one column"].replace("Tag: FV-410", line)
    (service,) = read_services(workbook(form)).items
    assert ["99 barg" in each.text for each in service.unread] == [True]


def test_a_note_under_several_valves_is_for_each():
    form = FORMS["liquid: a licensor's sheet with a column for each valve"].strip() + "\nNote 1: contains sand"
    assert ["sand" in str(each.notes) for each in read_services(workbook(form)).items] == [True, True]


def test_a_flow_that_only_its_unit_shows_is_told_and_two_are_not_guessed():
    form = FORMS["steam: building contractor's submittal"].strip()
    assert '"Steam Load (kg/hr)" was taken for the flow' in read_services(workbook(form)).warnings[0].text()
    with pytest.raises(InputError, match="No table was found"):
        read_services(workbook(form + "\nTrap Load (kg/hr)|50"))
