"""Data sheets: the fields down the side."""

import pytest

from tests.support.files import book_services, delimited, essence, grid, ods, problems, services, xlsx
from valvewise.intake.services import read_services

FV_001, FV_002, PV_001 = book_services()
PLAIN = """
Control valve data sheet
Tag|FV-001
Fluid|light hydrocarbon
Phase|Liquid
|Units|Min|Normal|Max
Flow rate|m3/h|80|155|175
Inlet pressure|bara|21|20|20
Outlet pressure|bara|18|19|19
Temperature|°C|29|29|29
Specific gravity|-||0.5|
Vapor pressure|bara|8.5|8.5|8.5
Critical pressure|bara|42
Design pressure|barg|30
Design temperature|150 °C
Inlet line size|in|8
Outlet line size||8"
Schedule||40
Pipe material||Carbon steel
Shut-off pressure|bar|25
Leakage class||IV
Fail position||FO
"""
SECTIONS = """
HOJA DE DATOS
1|General|Tag|PV-001
2||Fase|Vapor de agua
3||Condiciones de servicio|Normal|Máx.|Unidades
4|Proceso|Caudal|40.000|55.000|kg/h
5||Presión de entrada|37,0|40,0|bar abs
6||Presión de salida|17|17|bar abs
7||Temperatura|280|280|ºC
8|Diseño|Presión|50||barg
9||Temperatura|350||ºC
10|Tubería|Entrada|DN150
11||Salida|DN150
12||Cédula|80
13||Material|Acero al carbono
14|Cierre|Presión diferencial|45||bar
15||Clase de fuga|V
16||Posición de fallo|Cierra
"""
SIDE_BY_SIDE = """
Tag: PV-001||Phase:|steam
Design pressure:|50 barg|Design temperature:|350 degC
Pipe inlet:|6 in|Pipe outlet:|6 in
Schedule:|80|Pipe material:|CS
Shutoff dP:|45 bar|Leakage:|V
Fail:|FC|Service:|
Case|normal|max
Flow (t/h)|40|55
P1 (bara)|37|40
P2 (bara)|17|17
T (°C)|280|280
"""
OVER_A_TABLE = """
Tag|PV-001
Phase|steam
Design pressure|50 barg
Design temperature|350 degC
Pipe inlet|6 in
Pipe outlet|6 in
Schedule|80
Pipe material|CS
Shutoff dP|45 bar
Leakage|V
Fail|FC

Case|Flow (t/h)|P1 (bara)|P2 (bara)|T (°C)
normal|40|37|17|280
max|55|40|17|280
"""


def read(source):
    return [essence(service) for service in services(source)]


def as_text(rows):
    return xlsx([[f"{cell}\u00a0" if "." in cell else cell for cell in row] for row in rows])


@pytest.mark.parametrize("save", [delimited, xlsx, ods])
@pytest.mark.parametrize(
    ("layout", "expected"),
    [(PLAIN, FV_001), (SIDE_BY_SIDE, PV_001), (OVER_A_TABLE, PV_001)],
    ids=["plain", "pairs", "table"],
)
def test_a_data_sheet(layout, expected, save):
    assert read(save(grid(layout))) == [expected]


def test_a_spanish_sheet_with_numbered_lines_and_sections():
    assert read(delimited(grid(SECTIONS), ";", "cp1252")) == [PV_001]
    rows = [[cell.replace(".000", "000") for cell in row] for row in grid(SECTIONS)]
    assert read(xlsx(rows, merged=["B2:B3", "B5:B8", "B9:B10", "B11:B14", "B15:B17", "D2:F2", "D9:E9"])) == [PV_001]


def test_a_value_merged_across_the_cases_holds_for_all():
    rows = grid(PLAIN.replace("29|29|29", "29"))
    assert read(xlsx(rows, merged=["C9:E9", "A1:E1", "B2:E2"])) == [FV_001]


def test_a_sheet_for_each_valve_or_one_under_another():
    second = grid(PLAIN.replace("FV-001", "FV-002").replace("18|19|19", "9|11|15"))
    assert read(xlsx(A=grid(PLAIN), B=second)) == [FV_001, FV_002]
    assert read(delimited([*grid(PLAIN), [], *second])) == [FV_001, FV_002]


def test_tags_across_the_columns():
    rows = grid("Tag|A-1|A-2\nFluid|water|water\nLine size|2|3\nFlow (m3/h)|9|30\nP1 (barg)|5|6\nP2 (barg)|3|3")
    found = [(service.tag, service.pipe.inlet, service.cases[0].flow.text) for service in services(xlsx(rows))]
    assert found == [("A-1", 2, "9 m3/h"), ("A-2", 3, "30 m3/h")]


def test_errors_name_the_cell():
    (problem,) = problems(xlsx(Data=grid(PLAIN.replace("18|19|19", "18|19|25"))))
    assert problem.startswith("list.xlsx, sheet Data, row 8, column E, Outlet pressure: p2, 25 bara, is not below p1")


def test_a_pressure_under_one_case_is_not_lent_to_the_others():
    found = problems(delimited(grid(PLAIN.replace("21|20|20", "||20"))))
    assert [text.partition(", ")[2].partition(", ")[2] for text in found] == [
        "Inlet pressure (min): This is missing. Add it.",
        "Inlet pressure (normal): This is missing. Add it.",
    ]


def test_several_figures_with_no_cases_over_them_are_refused():
    assert "contradicts" in "".join(problems(delimited(grid(PLAIN.replace("|Units|Min|Normal|Max\n", "")))))


def test_rows_not_understood_are_listed():
    (warning,) = read_services(delimited(grid(PLAIN + "Colour|RAL 7035\n"))).warnings
    assert 'row 22: Lines not understood, and kept as notes: "Colour"' in warning.text()
