"""The data sheets that we write are read back."""

import io

import openpyxl
import pytest

from tests.support.files import example, saved, services, upload
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.domain.results import Selections
from valvewise.intake.services import Upload
from valvewise.reports.documents import render, typeset
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection.data_sheets import selection_workbook, sheets_document
from valvewise.reports.selection.sheet_pages import form_of, with_marks

MORE = """
services:
  - tag: A-1
    description: Sour water
    fluid: {name: brine, phase: liquid, density: 1040 kg/m3, vapor_pressure: 0.1 bara, viscosity: 1.2 cP, traits: sour}
    design: {pressure: 20 barg, pressure_class: 300, ends: flanged, fire_safe: yes, trim_material: Monel}
    pipe: {inlet: 1 1/2 in, outlet: 2 in, schedule: 80}
    shutoff: {p1: 14 barg, fail: last}
    accessories: [handwheel, solenoid]
    special_requirements: [bellows, low_emission]
    application: separator_level
    area_class: Zone 1
    stroke_time: 20 s
    air_supply: none
    notes: {P&ID: "007", Size: large, Temperature: see note}
    unread: [{label: Surge pressure, text: 45 barg}]
    cases:
      - {name: start-up, flow: 4.1255 m3/h, p1: 9 barg, pressure_drop: 2 bar, temperature: 30 degC}
      - {name: max, flow: 9 m3/h, p1: 8 barg, pressure_drop: 1.5 bar, temperature: 35 degC, viscosity: 0.9 cP}
  - tag: A-2
    fluid: steam
    pipe: {inlet: 3 in}
    cases: [{name: max, flow: 1.125 t/h, p1: 9 bara, p2: 6 bara, temperature: saturated}]
  - tag: A-3
    fluid: {name: water, phase: two_phase, gas: {name: air}}
    pipe: {inlet: 3 in}
    cases: [{name: max, flow: 20 m3/h, gas_flow: 30 kg/h, p1: 6 bara, p2: 4 bara, temperature: 20 degC}]
  - tag: A-4
    fluid: {name: feed gas, phase: gas, molar_mass: 18, composition: {methane: 90, ethane: 6, CO2: 4}}
    pipe: {inlet: 3 in}
    cases: [{name: max, flow: 3000 Nm3/h, p1: 20 bara, p2: 15 bara, temperature: 20 degC}]
"""


@pytest.fixture(scope="module")
def results(advisor):
    given = [*services(example("valve-list")), *services(upload(MORE, "more.yaml"))]
    return [advisor.select(service, 1) for service in given]


def figures(value):
    """Plain data with SI figures, which rounding may not tell apart."""
    if hasattr(value, "model_fields_set"):
        return {name: figures(inner) for name, inner in value if inner not in (None, (), {})}
    if isinstance(value, tuple):
        return [figures(item) for item in value]
    return pytest.approx(float(value), rel=1e-5) if isinstance(value, float) else value


@pytest.mark.parametrize(
    ("kind", "locale"),
    [
        ("xlsx", Locale()),
        ("xlsx", Locale(Language.ES)),
        ("xlsx", Locale(units=UnitSystem.US)),
        ("pdf", Locale(units=UnitSystem.INPUT)),
        ("pdf", Locale(Language.ES, UnitSystem.INPUT)),
    ],
    ids=str,
)
def test_a_data_sheet_gives_the_service_and_the_result_again(advisor, results, kind, locale):
    content = render(Selections(services=tuple(results)), kind, ReportOptions(locale, document="data-sheets"))
    again = services(Upload(f"sheets.{kind}", content))
    for result, service in zip(results, again, strict=True):
        given, valve = result.service, result.candidates[0]
        for name in (
            "tag",
            "design",
            "pipe",
            "shutoff",
            "air_supply",
            "notes",
            "unread",
            "accessories",
            "stroke_time",
            "special_requirements",
            "application",
        ):
            assert figures(getattr(service, name)) == figures(getattr(given, name))
        assert [case.temperature for case in service.cases] == [figures(case.temperature) for case in given.cases]
        chosen, checked = advisor.select(service, 1), advisor.size(service).candidates[0]
        assert (chosen.candidates[0].id, chosen.candidates[0].description) == (valve.id, valve.description)
        assert {each.field for each in chosen.assumptions} == {each.field for each in result.assumptions}
        assert [case.cv for case in checked.cases] == pytest.approx([case.cv for case in valve.cases], rel=5e-4)


def test_an_edited_figure_counts(results):
    book = openpyxl.load_workbook(io.BytesIO(selection_workbook(results[:1], ReportOptions())))
    (line,) = [row for row in book.active.iter_rows() if row[1].value == "Outlet pressure"]
    line[5].value = 17.5
    assert services(saved(book))[0].cases[2].p2 == 17.5e5


def test_a_revisions_marks_are_no_part_of_a_label(results):
    options = ReportOptions(Locale(units=UnitSystem.INPUT))
    form = with_marks(form_of(results[1], options), form_of(results[0], options), "▲B", options.locale)
    (again,) = services(Upload("b.pdf", typeset(sheets_document([(form, options.locale)]), "pdf", options, None)))
    assert (figures(again.cases), again.notes) == (figures(results[1].service.cases), {})


def test_a_figure_given_in_a_unit_of_its_own_keeps_it(advisor):
    given = """{tag: B-1, fluid: water, pipe: {inlet: 3 in}, air_supply: 60 psig,
    cases: [{flow: 212.5 gpm, p1: 16.1 kg/cm2g, p2: 13.3 kg/cm2g, temperature: 101.5 degF}]}"""
    result = advisor.select(*services(upload(given, "b.yaml")), 1)
    content = selection_workbook([result], ReportOptions(Locale(units=UnitSystem.INPUT)))
    lines = {row[1]: row[2:4] for row in openpyxl.load_workbook(io.BytesIO(content)).active.values}
    assert [lines[label] for label in ("Air supply", "Flow", "Inlet pressure", "Temperature")] == [
        (None, "60 psig"),
        ("gpm", 212.5),
        ("kg/cm²(g)", 16.1),
        ("°F", 101.5),
    ]
