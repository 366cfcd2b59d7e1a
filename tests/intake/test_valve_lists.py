import csv
import random
from pathlib import Path

import openpyxl
import pytest

from tests.support.files import (
    book_services,
    delimited,
    essence,
    example,
    grid,
    ods,
    problems,
    rows_of,
    saved,
    services,
    upload,
    xlsx,
)
from valvewise.domain.errors import InputError
from valvewise.intake.blanks.examples import get_example
from valvewise.intake.services import InvalidService, ReadOptions, Upload, load_services, read_services

BOOK = book_services()
ENGLISH = rows_of(get_example("valve-list").text)
SPANISH = rows_of(get_example("lista-de-valvulas").text, ";")
HEAD = "tag,fluid,pipe size,flow [m3/h],p1 [barg],p2 [barg],temperature [degC]"
ROW = "FV-1,water,4,80,6,4,20"


def read(source, **options):
    return [essence(service) for service in services(source, **options)]


def test_the_book_figures_arrive_in_si():
    case = services(example("lista-de-valvulas"))[2].cases[0]
    assert (case.name, case.flow, case.p1, case.temperature) == (
        "normal",
        *map(pytest.approx, (40 / 3.6, 37e5, 553.15)),
    )


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("rows", [ENGLISH, SPANISH], ids=["en", "es"])
def test_every_encoding_and_separator(rows, encoding, separator):
    if encoding == "mac_roman":
        rows = [[cell.replace("³", "3") for cell in row] for row in rows]
    assert read(delimited(rows, separator, encoding)) == BOOK


WAYS = {
    "upper": lambda rows: delimited([[cell.upper() for cell in row] for row in rows], ";"),
    "lower": lambda rows: delimited([[row[0], *map(str.lower, row[1:])] for row in rows], ";"),
    "quoted": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "old mac lines": lambda rows: delimited(rows, lineterminator="\r"),
    "doubled returns": lambda rows: delimited(rows, lineterminator="\r\r\n"),
    "padded": lambda rows: delimited([[f" {cell}\u00a0" for cell in row] for row in rows], ";"),
    "titles": lambda rows: delimited([["ACME, Inc."], ["Project", "1234", "Rev", "B"], [], *rows]),
    "blank rows": lambda rows: delimited([each for row in rows for each in (row, [], [""] * 20)]),
    "margin": lambda rows: delimited([["", "", *row] for row in rows]),
    "reversed columns": lambda rows: delimited([row[::-1] for row in rows]),
    "dashes": lambda rows: delimited([[cell or ("-" if row[1] else "") for cell in row] for row in rows]),
    "trailing separator": lambda rows: delimited([[*row, ""] for row in rows]),
    "separator line": lambda rows: Upload("list.csv", b"sep=;\n" + delimited(rows, ";").content),
    "text named xls": lambda rows: delimited(rows, "\t", name="list.xls"),
    "xlsx": xlsx,
    "xlsx named csv": lambda rows: xlsx(rows, name="list.csv"),
    "cover sheet": lambda rows: xlsx(Cover=[["Valve list"], ["Client", "ACME"], ["Rev", 2]], Valves=rows),
    "ods": ods,
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("rows", [ENGLISH, SPANISH], ids=["en", "es"])
def test_every_ordinary_way_of_saving(rows, way):
    assert read(WAYS[way](rows)) == BOOK


def test_xls_with_a_cover_and_merged_tags():
    assert read(Path(__file__).parent / "data" / "valve-list.xls") == BOOK


def test_any_column_order():
    order = random.Random(4).sample(range(20), 20)
    assert read(delimited([[row[at] for at in order] for row in ENGLISH])) == BOOK


def test_tags_on_the_first_row_alone_or_merged():
    rows = [[row[0] if row[2] else "", *row[1:]] for row in ENGLISH]
    assert read(delimited(rows)) == BOOK
    assert read(xlsx(rows, merged=["A2:A4", "A5:A7", "A8:A9", "C2:C4", "I2:I4", "N8:O9"])) == BOOK


def test_rows_sorted_by_case():
    rows = [ENGLISH[0], *sorted(ENGLISH[1:], key=lambda row: ["min", "normal", "max"].index(row[1]))]
    assert read(delimited(rows)) == BOOK


def test_a_header_repeated_with_other_units():
    first, second = services(
        upload(f"{HEAD}\n{ROW}\n\nArea 2\n{HEAD.replace('barg', 'psig')}\nFV-2,water,4,80,60,40,20")
    )
    assert (first.cases[0].p1, second.cases[0].p1) == pytest.approx((6e5, 413685.4))


def test_several_sheets_and_picking_one():
    book = xlsx(Liquids=ENGLISH[:7], Steam=[ENGLISH[0], *ENGLISH[7:]])
    assert read(book) == BOOK
    assert read(book, sheet="steam") == read(book, sheet="2") == BOOK[2:]
    with pytest.raises(InputError, match="The sheets are: Liquids, Steam"):
        read(book, sheet="Gas")


REST = "SG|Pv (bara)|Pc (bara)|Line size|Pipe outlet|Sch.|Pipe mat.|Shut-off ΔP (bar)|Leakage|Fail pos."
REST_1 = '0.5|8.5|42|8"|NPS 8|40|CS|25|Class IV|FO'
BY_TAG = f"""
Tag No.|State|Qmin (m3/h)|Flow normal m3/h|flow_max_m3_h|P1 min [bara]|P1 [bara]|P2 min bar(a)|P2 nor. (bar abs)|P2 max, bara|T °C|Design P (barg)|Des. temp. (°C)|{REST}
FV-001|liquid|80|155|175|21|20|18|19|19|29|30|150|{REST_1}
FV-002|liquid|80|155|175|21|20|9|11|15|29|30|150|{REST_1}
"""
STACKED = f"""
Unit 100
Tag|Phase|Flow|||Inlet pressure|||Outlet pressure|||Temp.|Design||{REST}
||Min|Normal|Max|Min|Normal|Max|Min|Normal|Max||Pressure|Temperature
||m³/h|||bara|bara|bara|bara|||°C|barg|°C
FV-001|liquid|80|155|175|21|20|20|18|19|19|29|30|150|{REST_1}
FV-002|liquid|80|155|175|21|20|20|9|11|15|29|30|150|{REST_1}
"""


@pytest.mark.parametrize("save", [delimited, xlsx, ods])
@pytest.mark.parametrize("layout", [BY_TAG, STACKED], ids=["one row", "stacked header"])
def test_a_row_for_each_tag(layout, save):
    assert read(save(grid(layout))) == BOOK[:2]


def test_a_stacked_header_with_merged_cells():
    merged = ["A1:X1", "A2:A4", "B2:B4", "C2:E2", "F2:H2", "I2:K2", "L2:L3", "M2:N2", "C4:E4", "I4:K4", "O2:O4"]
    assert read(xlsx(grid(STACKED), merged=merged)) == BOOK[:2]


def test_a_case_that_a_tag_lacks_is_left_out():
    text = "tag,fluid,line size,flow min,flow max,p1,p2\nA-1,water,2,,9 m3/h,5 barg,3 barg"
    assert [case.name for case in services(upload(text))[0].cases] == ["max"]


def test_units_in_a_row_under_the_header():
    names, units = zip(*(cell.rstrip("]").partition(" [")[::2] for cell in ENGLISH[0]), strict=True)
    assert read(delimited([names, units, *ENGLISH[1:]])) == BOOK
    assert read(xlsx([names, [f"({unit})" if unit else "-" for unit in units], *ENGLISH[1:]])) == BOOK


@pytest.mark.parametrize("heading", ["Unit", "Flow unit", "Unidades"])
def test_units_in_a_column(heading):
    rows = [[*row[:4], *row[4].split(), *row[5:]] for row in ENGLISH]
    rows[0].insert(5, heading)
    assert read(delimited(rows)) == BOOK


def test_the_basis_comes_from_the_heading_before_the_option():
    text = "tag,fluid,line size,flow,P1 abs,P2 [bara]\nA-1,water,2,9 m3/h,5 bar,3 bar"
    case = services(upload(text), pressure_basis="gauge")[0].cases[0]
    assert (case.p1.basis, case.p2.basis) == ("absolute", "absolute")


def test_a_bare_pressure_needs_the_option():
    text = upload(f"{HEAD.replace('barg', 'bar')}\n{ROW}")
    assert "row 2, column E, p1 [bar]: " in "".join(problems(text))
    assert services(text, pressure_basis="gauge")[0].pressure_basis == "gauge"


@pytest.mark.parametrize("size", ['1 1/2"', '1½"', "1-1/2", "1,5", "DN40", "40 mm", "1.1/2 pulg"])
def test_fractions_are_sizes(size):
    assert services(delimited([HEAD.split(","), ["A-1", "water", size, 8, 6, 4, 20]], ";"))[0].pipe.inlet == 1.5


@pytest.mark.parametrize(
    ("flow", "other", "options", "kg_h"),
    [
        ("40.000", "0,50", {}, 40_000),
        ("40.000", "0.50", {}, 40),
        ("40,000", "0.50", {}, 40_000),
        ("40,125", "0,50", {}, 40.125),
        ("40.000", "1", {"decimal": "comma"}, 40_000),
        ("40.000", "0,50", {"decimal": "point"}, 40),
        ("1.040.000", "1", {}, 1_040_000),
        ("40 000", "1", {}, 40_000),
        ("1.040,5", "1", {}, 1040.5),
        ("40.000", "1", {}, None),
        ("40,000", "1", {}, None),
        ("40.000", "1.025", {}, None),
    ],
)
def test_thousands_are_settled_by_the_file_or_asked_about(flow, other, options, kg_h):
    text = upload(f"tag;fluid;line size;flow (kg/h);p1;p2;sg\nA-1.5;water;4;{flow};5 barg;3 barg;{other}")
    if kg_h is None:
        (problem,) = problems(text)
        assert "row 2, column D, flow" in problem and "may be 40000 or 40," in problem and "--decimal" in problem
    else:
        assert services(text, **options)[0].cases[0].flow * 3600 == pytest.approx(kg_h)


def test_a_file_with_both_marks_settles_nothing():
    text = "tag;fluid;line size;flow;p1;p2\nA-1;water;4;40.000 kg/h;5,5 barg;3.5 barg"
    assert "may be 40000 or 40" in problems(upload(text))[0]


def test_a_workbooks_numbers_are_never_in_doubt_and_settle_nothing():
    head = ["tag", "fluid", "line size", "flow [kg/h]", "p1 [barg]", "p2 [barg]"]
    assert services(xlsx([head, ["A", "water", 4, 40.125, 5.5, 3]]))[0].cases[0].flow == pytest.approx(40.125 / 3600)
    assert "may be" in problems(xlsx([head, ["A", "water", 4, "40.000 kg/h", 5.5, 3]]))[0]


def test_a_reading_that_no_valve_sees_is_ruled_out():
    text = "tag;fluid;line size;flow;p1;p2\nA-1;water;4;9 m3/h;5 bara;1.013 bara"
    assert services(upload(text))[0].cases[0].p2 == pytest.approx(101_300)


def test_unquoted_decimal_commas_do_not_shift_the_columns():
    assert (
        "row 2: The row has more cells than the header" in problems(upload(f"{HEAD},sg\nA-1,water,4,80,6,4,5,20,"))[0]
    )


def test_an_open_quote_is_refused():
    with pytest.raises(InputError, match="line 2: A quote opens here"):
        read(upload(f'{HEAD}\nFV-1,"water,4,80,6,4,20\nFV-2,water,4,80,6,4,20'))


def test_unknown_columns_are_listed_and_can_be_mapped():
    text = upload(f"{HEAD.replace('flow', 'Throughput')},Colour\n{ROW},A-100")
    with pytest.raises(InputError, match=r'no column for Flow.*"Throughput \[m3/h\]", "Colour"'):
        read(text)
    (warning,) = read_services(text, ReadOptions(column_map={"throughput": "flow"})).warnings
    assert 'row 1: Columns not understood, and kept as notes: H "Colour"' in warning.text()
    assert read(text, column_map={"Throughput [m3/h]": "flow", "Colour": "ignore"}) == read(upload(f"{HEAD}\n{ROW}"))
    with pytest.raises(InputError, match=r'"flwo", which is not a field\. Try: flow'):
        read(text, column_map={"Throughput": "flwo"})


def test_a_map_may_give_the_unit_and_the_case():
    text = upload("tag,fluid,line size,A,B,p1,p2\nA-1,water,2,3,9,5 barg,3 barg")
    cases = services(text, column_map={"A": "flow min [t/h]", "B": "flow max [t/h]"})[0].cases
    assert [(case.name, case.flow.text) for case in cases] == [("min", "3 t/h"), ("max", "9 t/h")]


def test_an_unknown_unit_in_a_heading_is_an_error_not_a_default():
    assert '"SSU" is not a known unit' in problems(upload(f"{HEAD},viscosity (SSU)\n{ROW},400"))[0]


def test_one_bad_row_does_not_stop_the_rest():
    rows = [list(row) for row in ENGLISH]
    rows[8][4] = "4500 m3/h"
    first, second, third = read_services(xlsx(Gas=rows)).items
    assert [essence(first), essence(second)] == BOOK[:2]
    assert third.problems[0].text().startswith('list.xlsx, sheet Gas, row 9, column E, flow: "4500 m3/h" is ambiguous')


def test_missing_fields_go_by_their_columns_name():
    assert problems(upload("tag,fluid,flow,p1,p2\nA-1,water,9 m3/h,5 barg,3 barg")) == [
        "list.csv, row 2, Inlet pipe: This is missing. Add it."
    ]


def test_rows_of_one_tag_may_not_contradict_each_other():
    (problem,) = problems(upload(f"{HEAD}\n{ROW}\nFV-1,water,6,90,6,4,20"))
    assert 'row 3, column C, pipe size: "6" contradicts "4" at row 2, column C' in problem


@pytest.mark.parametrize("between", ["", "FV-2,water,4,80,6,4,20\n"])
def test_a_repeated_tag_is_an_error(between):
    items = read_services(upload(f"{HEAD}\n{ROW}\n{between}{ROW}")).items
    assert [isinstance(item, InvalidService) for item in items] == [False] * (len(items) - 1) + [True]
    assert 'The tag "FV-1" is also at row 2' in items[-1].problems[0].text()


def test_a_tag_with_no_data_is_reported_and_notes_are_not_services():
    file = read_services(upload(f"{HEAD}\nArea 100\n{ROW}\nFV-2\nTotal,,,80\nNotes: to be confirmed"))
    assert [(item.tag, isinstance(item, InvalidService)) for item in file.items] == [("FV-1", False), ("FV-2", True)]


def test_a_property_may_differ_by_case():
    text = f"{HEAD},viscosity [cP]\n{ROW},\nFV-1,,,90,6,4,5,300\nFV-2,water,4,80,6,4,20,2\nFV-2,,,90,6,4,5,3"
    first, second = services(upload(text))
    assert (first.fluid.viscosity, [case.viscosity for case in first.cases]) == (None, [None, pytest.approx(0.3)])
    assert (second.fluid.viscosity, second.cases[1].viscosity) == pytest.approx((0.002, 0.003))


def test_two_phase_and_gas_columns():
    text = (
        "tag,phase,fluid,line size,liquid flow,gas flow,p1,p2,temp,gas molecular weight,gas k,gas Z\n"
        "A-1,two-phase,water,4,9 m3/h,50 kg/h,5 barg,3 barg,20 C,19.5,1.3,1\n"
        "A-2,gas,fuel,4,,50 kg/h,5 barg,3 barg,20 C,19.5,1.3,1"
    )
    mixed, gas = services(upload(text))
    assert (mixed.fluid.gas.molar_mass, mixed.cases[0].gas_flow.text) == (19.5, "50 kg/h")
    assert (gas.fluid.molar_mass, gas.fluid.gas, gas.cases[0].flow.text) == (19.5, None, "50 kg/h")


def test_a_lists_valve_columns():
    head = "valve type,valve size,Cv,characteristic,Km,class,leakage class"
    (service,) = services(upload(f"{HEAD},{head}\n{ROW},globo,DN80,110,=%,0.81,300#,IV"))
    valve = service.valve
    assert (valve.style, valve.size, valve.rated_cv, valve.pressure_class) == ("globe", 3, 110, 300)
    assert (valve.fl, valve.leakage_class, service.shutoff.leakage_class) == (pytest.approx(0.9), None, "IV")


def test_with_no_valve_a_class_is_a_demand():
    (service,) = services(upload(f"{HEAD},rating,body material\n{ROW},300,WCB"))
    assert (service.valve, service.design.pressure_class, service.design.material) == (None, 300, "A216 WCB")


def test_the_sites_pressure_above_the_table():
    (service,) = services(upload(f"Atmospheric pressure:,0.75 bar\nPhase:,FEED\n\n{HEAD}\n{ROW}"))
    assert service.atmospheric_pressure == 75_000


@pytest.mark.parametrize("value", ["#REF!", "=B9*2"])
def test_a_broken_formula_is_not_a_blank(value):
    book = openpyxl.Workbook()
    book.active.append([*HEAD.split(","), "viscosity [cP]"])
    book.active.append([*ROW.split(","), value])
    assert "row 2, column H, viscosity [cP]: The cell holds #" in problems(saved(book))[0]


def test_hidden_sheets_are_passed_over():
    book = openpyxl.Workbook()
    old = book.create_sheet("Old")
    old.sheet_state = "hidden"
    for sheet in book:
        sheet.append(HEAD.split(","))
        sheet.append(ROW.split(","))
    assert len(services(saved(book))) == 1


def test_load_services_raises_every_problem_and_warns(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(f"{HEAD}\nA-1,water,4,x,6,4,20\nA-2,water,7,80,6,4,20")
    with pytest.raises(InputError) as raised:
        load_services(path)
    assert [problem.field for problem in raised.value.problems] == ["flow", "pipe_inlet"]
    path.write_text(f"{HEAD},colour\n{ROW},red")
    with pytest.warns(UserWarning, match="colour"):
        assert load_services(str(path))[0].tag == "FV-1"


def test_titles_and_signatures_among_the_rows():
    text = f"{HEAD}\nAREA 100\n{ROW}\nRev.2\n\nPrepared by,AB,Date,2026-01-05\nApproved:,CD"
    assert [service.tag for service in services(upload(text))] == ["FV-1"]


def test_a_group_or_a_unit_does_not_lend_a_column_a_meaning():
    head = [[*HEAD.split(","), "Elevation", "Actuator"], [*[""] * 7, "m", "Size"]]
    file = read_services(delimited([*head, [*ROW.split(","), 120, 40]]))
    assert (file.items[0].fluid.molar_mass, file.items[0].valve) == (None, None)
    assert file.items[0].notes == {"Elevation m": "120", "Actuator Size": "40"}


def test_text_in_two_encodings_or_in_a_doubtful_one():
    mixed = f"{HEAD},service\n{ROW},Señal de presión ".encode() + "máx".encode("cp1252")
    assert services(Upload("list.csv", mixed))[0].description == "Señal de presión máx"
    (warning,) = read_services(upload(f"{HEAD},service\n{ROW},Охлаждающая вода", encoding="cp1251")).warnings
    assert "does not say its encoding" in warning.text()


def test_a_message_quotes_no_control_characters():
    assert '"IV [0m x" is not known' in problems(upload(f'{HEAD},leakage\n{ROW},"IV\x1b[0m\nx"'))[0]


def test_a_broken_formula_as_libreoffice_saves_it():
    cells = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        for text in ROW.split(",")
    )
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'
    row = f"<table:table-row>{cells}<table:table-cell {error}</table:table-cell></table:table-row>"
    assert "viscosity [cP]: The cell holds #DIV/0!" in problems(ods([[*HEAD.split(","), "viscosity [cP]"]], row))[0]


def test_a_field_right_over_the_header():
    (service,) = services(upload(f"Air supply,3 barg\n{HEAD}\n{ROW}"))
    assert service.air_supply == 3e5
