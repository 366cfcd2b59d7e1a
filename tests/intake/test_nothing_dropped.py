"""What is not interpreted is carried, and what could change the answer is asked about."""

import io
import json

import openpyxl
import pytest
from openpyxl.worksheet.datavalidation import DataValidation
from pypdf import PdfWriter

from tests.support.files import delimited, grid, ods, problems, saved, services, upload, xlsx
from tests.support.layouts import RULED
from tests.support.pdfs import pdf, raw_pdf
from valvewise.domain.errors import InputError, by_cause
from valvewise.domain.reviews import PackageReview
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import ReadOptions, Upload, read_services
from valvewise.jobs.reading import read_enquiry, with_missing
from valvewise.reports.documents import render
from valvewise.reports.render.options import ReportOptions

HEAD = "Tag|Fluid|Line size|Flow (m3/h)|P1 (barg)|P2 (barg)|Temp (°C)"
ROW = "FV-1|water|3|40|6|4|20"
FORM = "Tag|FV-1\nFluid|water\nLine size|3\n|Units|Min|Max|Shut-off\nFlow|m3/h|10|40\nP1|barg|7|6|{}\nP2|barg|4|4\nT|°C|20|20\n"


def listed(heads, cells):
    return read_services(delimited(grid(f"{HEAD}|{heads}\n{ROW}|{cells}"))).items[0]


def queries(result):
    return [str(each.message) for each in result.candidates[0].findings if each.rule == "data.unread"]


def test_other_columns_are_notes_and_reach_the_result(advisor):
    service = listed("P&ID|Colour|NACE|Area class|Remarks|Rev", "A-7|red|Yes|Zone 1|Handwheel required; no bellows|B")
    assert service.notes == {"P&ID": "A-7", "Colour": "red", "NACE": "Yes", "Remarks": "Handwheel required; no bellows"}
    assert (service.fluid.traits, service.accessories, service.special_requirements) == (("sour",), ("handwheel",), ())
    result = advisor.select(service)
    assert result.as_json()["notes"] == service.notes
    assert all(words in str(result.candidates[0].description) for words in ("NACE", "handwheel", "for Zone 1"))


@pytest.mark.parametrize(
    ("heading", "text", "is_asked"),
    [
        ("Surge (barg)", "45", True),
        ("Upset", "180 °C", True),
        ("Solids", "3 %", True),
        ("Remarks", "Steam-out at 170 °C", True),
        ("Design pressure", "HOLD", True),
        ("Spec", "600#", True),
        ("Min ambient temperature", "-45 °C", True),
        ("Min ambient temperature", "-5 °C", False),
        ("Solids", "0", False),
        ("Hydro test (barg)", "30", False),
        ("Signal", "4-20 mA", False),
        ("Elevation (m)", "12", False),
    ],
)
def test_a_figure_that_could_change_the_answer_is_a_query(advisor, heading, text, is_asked):
    asked = queries(advisor.select(listed(heading, text)))
    assert [f'"{heading}: {text}"' in each for each in asked] == [True] * is_asked


def test_a_note_under_a_list_goes_to_the_tags_that_it_names():
    rows = grid(
        f"{HEAD}\n{ROW}\n{ROW.replace('FV-1', 'FV-2')}\nNote 1: FV-2 may see 30 barg on a trip\nNote 2: paint all"
    )
    first, second = services(delimited(rows))
    assert (first.notes, len(first.unread)) == ({"Note": "Note 2: paint all"}, 0)
    assert "30 barg" in second.unread[0].text


def test_a_column_for_each_component_is_a_composition():
    rows = grid(
        "Tag|Fluid|Phase|MW|Line size|Flow|P1|P2|T|Methane [mol %]|CO2 mol%\nA|feed|gas|19|3|900 kg/h|9 barg|7 barg|20 C|90|10"
    )
    read = read_services(delimited(rows))
    (service,) = read.items
    assert (service.fluid.composition, service.unread, list(read.warnings)) == ({"Methane": 90, "CO2": 10}, (), [])
    rows[1][-2] = "40"
    (service,) = read_services(delimited(rows)).items
    assert (service.fluid.composition, len(service.unread)) == (None, 2)


def test_the_notes_of_a_service_file_stay_as_written():
    notes = 'notes: {P&ID: 007, Nombre: no, Spec no: 1.10, Budget: "1,500", Empty: }'
    (service,) = services(
        upload(
            f"{{tag: A, fluid: water, pipe: {{inlet: 4}}, {notes}, cases: [{{flow: 9 t/h, p1: 5 barg, p2: 3 barg}}]}}",
            "a.yaml",
        )
    )
    assert service.notes == {"P&ID": "007", "Nombre": "no", "Spec no": "1.10", "Budget": "1,500"}


def test_a_lines_number_gives_its_size():
    (service,) = services(delimited(grid('Tag|Line No.|Fluid|Flow|P1|P2\nA|P-1-1/2"-77|water|9 m3/h|5 barg|3 barg')))
    assert service.pipe.inlet == 1.5


def test_the_pressure_at_shut_off_sets_the_class(advisor):
    """ASME B16.34 rates class 150 carbon steel for 19.6 barg."""
    classes = [advisor.select(services(delimited(grid(FORM.format(p1))))[0]).requirements for p1 in ("9", "32")]
    assert [(each.pressure_class, each.shutoff_drop_pa) for each in classes] == [(150, 9e5), (300, 32e5)]


@pytest.mark.parametrize(
    ("phase", "line", "expected"),
    [
        ("gas", "Spec Wt / Mol Wt|kg/kmol|19.5|19.5", {"molar_mass": 19.5}),
        ("gas", "Spec Grav / Mol Wt||0.65|0.65", {"specific_gravity": 0.65}),
        ("gas", "Viscosity / Spec Heats Ratio||1.27|1.27", {"specific_heat_ratio": 1.27}),
        ("gas", "Spec Grav / Mol Wt||2.02|2.02", None),
        ("liquid", "Viscosity / Spec Heats Ratio|cP|1.27|1.27", {"viscosity": 0.00127}),
        ("liquid", "Viscosity / Spec Heats Ratio||1.27|1.27", None),
    ],
)
def test_a_shared_box_is_settled_or_asked_about(phase, line, expected):
    form = FORM.format("").replace("water", "water" if phase == "liquid" else "methane").replace("m3/h", "kg/h")
    (service,) = read_services(delimited(grid(f"Phase|{phase}\n{form}{line}"))).items
    given = {name: value for name, value in service.fluid if isinstance(value, float)}
    assert (given, bool(service.unread)) == (pytest.approx(expected or {}), expected is None)


def test_pick_lists_are_no_part_of_a_form():
    beside = ["Rating|150|300", "Packing|PTFE|Graphite", "Stroke|20|40"]
    rows = [
        [*row, *[""] * (6 - len(row)), *extra]
        for row, extra in zip(grid(FORM.format("")), grid("\n".join(beside + [""] * 4 + ["-"])), strict=True)
    ]
    assert services(xlsx(rows)) == services(xlsx(grid(FORM.format(""))))
    book = openpyxl.load_workbook(
        io.BytesIO(xlsx([["Fail", "", "Open"], ["", "", "Close"], *grid(FORM.format(""))]).content)
    )
    book.active.add_data_validation(DataValidation(type="list", formula1="$C$1:$C$2", sqref="B1"))
    assert services(saved(book))[0].shutoff.fail is None


def test_hidden_rows_and_columns_are_read_and_said():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(grid(f"{HEAD}\n{ROW}\n{ROW.replace('FV-1', 'FV-2')}")).content))
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["G"].hidden = True
    file = read_services(saved(book))
    assert [item.tag for item in file.items] == ["FV-1", "FV-2"]
    assert [str(each.message).partition(". ")[0] for each in file.warnings] == [
        "Hidden rows were read: 3",
        "Hidden columns were read: G",
    ]
    cells = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        for text in ROW.split("|")
    )
    hidden = f'<table:table-row table:visibility="collapse">{cells}</table:table-row>'
    assert "Hidden rows were read: 2" in read_services(ods(grid(HEAD), hidden)).warnings[0].text()


def test_size_invents_no_valve_for_a_tag_that_has_none(advisor):
    rows = grid(f"{HEAD}|Valve type|Rating|Rated Cv\n{ROW}|globe|300|46\n{ROW.replace('FV-1', 'FV-2')}|globe|300|")
    with_one, without = services(delimited(rows))
    assert (with_one.valve.rated_cv, without.valve, without.design.pressure_class) == (46, None, 300)
    with pytest.raises(InputError, match="There is no valve to check"):
        advisor.size(without)


def test_errors_come_once_for_each_cause_with_a_count():
    rows = [f"FV-{n}|water|{'7' if n == 9 else '3'}|{n} pails|6|4|20" for n in range(1, 10)]
    file = read_services(delimited(grid("\n".join([HEAD, *rows]))))
    first, second = by_cause(problem for item in file.items for problem in item.problems)
    assert first.text().startswith('list.csv, row 2, column D, Flow (m3/h): "pails" is not a known unit')
    assert "(9 times; also at row 3, column D; " in first.text()
    assert (second.field, len(problems(delimited(grid("\n".join([HEAD, *rows])))))) == ("pipe_inlet", 10)


QUOTE = "Tag|Style|Size|Rated Cv|Calc. Cv (min/nor/max)|Price|Remarks\n{}"
BIDS = 'FV-1|Globe, cage guided|2"|46|9 / 25 / 33|$5,400|NACE MR0175 included\nFV-2|RV-9 rotary|2"|46||$4,100.50|'


def test_a_bid_keeps_its_words_and_asks_about_those_not_understood(advisor):
    first, second = read_proposals(delimited(grid(QUOTE.format(BIDS)))).proposals
    assert (first.price, first.valve.special_requirements) == ((5400, "USD"), "NACE MR0175 included")
    assert first.as_written == {"valve.style": "Globe, cage guided", "price": "$5,400"}
    (bid,) = advisor.review(listed("", "").model_copy(update={"tag": "FV-2"}), [second]).proposals
    assert any('"Style: RV-9 rotary"' in str(each.message) and each.severity == "query" for each in bid.findings)
    mapped = read_proposals(delimited(grid(QUOTE.format(BIDS))), ReadOptions(column_map={"style: RV-9 rotary": "ball"}))
    assert (mapped.proposals[1].valve.style, mapped.proposals[1].unread) == ("ball", ())


@pytest.mark.parametrize(
    ("more", "heading", "currency"),
    [("", "Precio", "$"), ("Precios en MXN", "Precio", "MXN"), ("All in CAD", "Price", "CAD")],
)
def test_a_dollar_sign_is_the_files_own_currency(more, heading, currency):
    assert read_proposals(upload(f"{more}\nTag,Cv,{heading}\nA,9,$900")).proposals[0].price == (900, currency)


def test_a_bad_file_stops_no_other_and_every_document_says_so(advisor):
    quotes = [delimited(grid(QUOTE.format(BIDS)), name="acme.csv"), Upload("scan.pdf", raw_pdf(b""))]
    enquiry = read_enquiry([delimited(grid(f"{HEAD}|P&ID\n{ROW}|A-7007"))], quotes, ReadOptions())
    reviews = tuple(advisor.review(item.service, item.proposals) for item in enquiry.items)
    package = with_missing(PackageReview(reviews=reviews), enquiry.missing)
    data = json.loads(package.to_json())
    assert [(each["file"], "it is a scan" in each["message"]) for each in data["missing"]] == [("scan.pdf", True)]
    (vendor,) = data["vendors"]
    assert (vendor["vendor"], vendor["tags_bid"], vendor["total_price"], vendor["currency"]) == ("acme", 1, 5400, "USD")
    assert b"scan.pdf" in render(package, "csv", ReportOptions())
    assert all(
        text in render(package, "html", ReportOptions()) for text in (b"scan.pdf", b"A-7007", b"Globe, cage guided")
    )


def test_a_pdfs_own_fields_and_its_password():
    labels = ["Tag", "Fluid", "Line size", "Flow", "P1", "P2"]
    answers = ["FV-1", "water", "3 in", "40 m3/h", "6 barg", "4 barg"]
    text = "".join(f"BT /F 9 Tf 50 {700 - 20 * n} Td ({label}) Tj ET " for n, label in enumerate(labels))
    fields = "".join(
        f"<</Subtype/Widget/FT/Tx/V({answer})/Rect[150 {696 - 20 * n} 250 {710 - 20 * n}]>>"
        for n, answer in enumerate(answers)
    )
    (service,) = services(Upload("form.pdf", raw_pdf(text.encode(), more=f"/Annots[{fields}]")))
    assert (service.tag, service.cases[0].p2) == ("FV-1", 4e5)
    writer, locked = PdfWriter(clone_from=io.BytesIO(pdf(RULED).content)), io.BytesIO()
    writer.encrypt("secret", algorithm="RC4-128")
    writer.write(locked)
    with pytest.raises(InputError, match="has a password"):
        read_services(Upload("locked.pdf", locked.getvalue()))


def test_a_case_called_total_is_no_footer():
    text = "Tag,Case,Fluid,Line size,Flow [m3/h],P1 [barg],P2 [barg]\nA-1,One pump,water,4,40,6,4\n,Total,,,80,5,4"
    assert [case.name for case in services(upload(text))[0].cases] == ["One pump", "Total"]


def test_a_line_with_no_label_is_named_by_its_text():
    form = (
        "Tag,FV-1\nFluid,water\nFlow,40 m3/h\nInlet pressure,6 barg\nOutlet pressure,4 barg\nLine size,3 in\n\n\n,17\n"
    )
    (warning,) = read_services(upload(form)).warnings
    assert 'Lines not understood, and kept as notes: "17".' in warning.text()
