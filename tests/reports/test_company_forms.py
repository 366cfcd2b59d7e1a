"""A company's own data sheet is filled in, keeps its look, and reads back."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.drawing.image import Image
from openpyxl.styles import Border, Font, PatternFill, Side
from PIL import Image as Picture

from tests.reports.reading import run
from tests.support.services import EXAMPLES, example, varied
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, Show
from valvewise.intake.services import Upload, read_services
from valvewise.jobs.company_forms import CompanyForm
from valvewise.jobs.company_forms.figures import in_unit
from valvewise.reports.render.options import ReportOptions

RULED = Border(*[Side("thin")] * 4)


def saved(path, rows, merged=(), bold=()):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in rows:
        sheet.append(row)
    for cell in (cell for row in sheet.iter_rows(min_row=2) for cell in row):
        cell.border = RULED
    for span in merged:
        sheet.merge_cells(span)
    for name in ("A1", *bold):
        sheet[name].font, sheet[name].fill = Font(bold=True), PatternFill("solid", fgColor="C6E0B4")
    for column in "ABCDEF":
        sheet.column_dimensions[column].width = 22 if column in "AB" else 15
    Picture.new("RGB", (60, 18), "red").save(logo := io.BytesIO(), "png")
    sheet.add_image(Image(logo), "E1")
    sheet.oddFooter.center.text, sheet.print_area = "Form QA-7", f"A1:F{len(rows)}"
    sheet.sheet_properties.pageSetUpPr = openpyxl.worksheet.properties.PageSetupProperties(fitToPage=True)
    book.save(path)
    return path


@pytest.fixture
def by_labels(tmp_path):
    """Numbered lines in US units, with a column for each case."""
    rows = [
        ["ACME control valve specification"],
        [1, "Tag No."], [2, "Service"], [3, "P&ID"], [4, "Fluid"], [5, "Line size"],
        [None, "Service conditions", "Units", "Max", "Normal", "Min"],
        [6, "Flow rate", "gpm"], [7, "Inlet pressure", "psig"], [8, "Outlet pressure", "psig"],
        [9, "Inlet temperature", "°F"], [10, "Specific gravity"], [11, "Vapor pressure"], [12, "Required Cv"],
        ["BODY"], [13, "Type"], [14, "Size"], [15, "Material"], [16, "Rating"],
        ["TRIM"], [17, "Material"], [18, "Rated Cv"], [19, "Characteristic"], [20, "Leakage class"],
        ["ACTUATOR"], [21, "Type"], [22, "Fail position"], [23, "Paint"],
    ]  # fmt: skip
    lines = (*range(2, 7), *range(16, 20), *range(21, 25), *range(26, 29))
    merged = ["A1:D1", "A15:F15", "A20:F20", "A25:F25", *(f"C{row}:F{row}" for row in lines)]
    return saved(tmp_path / "acme.xlsx", rows, merged, ("A15", "A20", "A25"))


@pytest.fixture
def by_placeholders(tmp_path):
    """In Spanish, two pairs to a line."""
    rows = [
        ["Hoja de datos, {{project}}"],
        ["Tag", "{{tag}}", "Servicio", "{{description}}"],
        ["Fluido", "{{fluid}}", "Diámetro de línea", "{{pipe_inlet}}"],
        ["Condiciones", "Mínimo", "Normal", "Máximo"],
        ["Caudal (t/h)", *(f"{{{{flow.{case} t/h}}}}" for case in ("min", "normal", "max"))],
        ["Presión de entrada (kg/cm2 g)", *(f"{{{{p1.{case} kg/cm2g}}}}" for case in (1, 2, 3))],
        ["Presión de salida (kPa abs)"],
        ["Temperatura (°C)"],
        ["Densidad (kg/m3)"],
        ["Presión de vapor (bara)"],
        ["Cv nominal", "{{rated_cv}}", "Plano", "{{note:P&ID}}"],
    ]
    return saved(tmp_path / "planta.xlsx", rows, ["A1:D1"])


@pytest.fixture(scope="module")
def result(advisor):
    return advisor.select(varied(example("FV-002"), description="=1+1 {{tag}}", notes={"P&ID": "007"}), 1)


def same_duty(advisor, content, result):
    (again,) = read_services(Upload("filled.xlsx", content)).items
    assert not getattr(again, "problems", None)
    ours, theirs = ({case.name: case for case in each.process.cases} for each in (result, advisor.select(again, 1)))
    assert again.tag == result.tag
    for name, case in ours.items():
        for field in ("mass_flow_kg_s", "p1_pa", "p2_pa", "temperature_k", "liquid_density_kg_m3", "vapor_pressure_pa"):
            assert getattr(theirs[name], field) == pytest.approx(getattr(case, field), rel=1e-3), (name, field)


def test_a_form_is_filled_by_its_labels(advisor, result, by_labels):
    content, warnings = CompanyForm(by_labels).filled([result], ReportOptions())
    sheet, valve = openpyxl.load_workbook(io.BytesIO(content))["FV-002"], result.candidates[0]
    assert [sheet[name].value for name in ("C2", "C3", "C4")] == ["FV-002", "=1+1 {{tag}}", "007"]
    assert sheet["C3"].data_type == "s"
    # The least case is 80 m³/h at 21 bara and 29 °C.
    assert [sheet[f"F{row}"].value for row in (8, 9, 11)] == pytest.approx([352.2, 289.9, 84.2], abs=0.01)
    assert sheet["C13"].value == "bara"
    assert [sheet[f"C{row}"].value for row in (16, 18, 19, 21, 22, 28)] == [
        "globe valve", valve.materials.body, valve.pressure_class, str(valve.materials.trim), pytest.approx(valve.rated_cv), None,
    ]  # fmt: skip
    assert "actuator" in sheet["C26"].value
    assert "Design pressure" in str(warnings[0].message)
    assert "Inlet pressure" not in str(warnings[0].message)
    same_duty(advisor, content, result)


def test_a_form_is_filled_by_placeholders(advisor, result, by_placeholders):
    content, _ = CompanyForm(by_placeholders).filled([result], ReportOptions(Locale(Language.ES), project="U-3"))
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert [sheet[name].value for name in ("A1", "D2", "D11")] == ["Hoja de datos, U-3", "=1+1 {{tag}}", "007"]
    assert sheet["B6"].value == pytest.approx((21 - 1.01325) / 0.980665, rel=5e-4)
    same_duty(advisor, content, result)


def test_each_tag_has_a_copy_with_the_forms_look(capsys, by_labels, tmp_path):
    files = [EXAMPLES / "fv-001.yaml", EXAMPLES / "pv-001.yaml"]
    status, _, told = run(capsys, "select", *files, "--form", by_labels, "-o", out := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(out)
    assert (status, book.sheetnames) == (0, ["FV-001", "PV-001"])
    assert "no place" in told
    for sheet in book:
        assert (len(sheet._images), sheet.oddFooter.center.text) == (1, "Form QA-7")
        assert sheet["A15"].fill.fgColor.rgb.endswith("C6E0B4")
        assert sheet.print_area.endswith("$A$1:$F$28")
    assert book["PV-001"]["D8"].value.endswith("kg/h")  # steam has no figure in gpm


@pytest.mark.parametrize(("rows", "told"), [([["{{flwo}}"]], "flwo"), ([["Minutes"], ["Present"]], "No place")])
def test_a_form_that_cannot_be_used_is_refused(tmp_path, rows, told):
    with pytest.raises(InputError, match=told):
        CompanyForm(saved(tmp_path / "form.xlsx", rows))


def test_a_form_that_is_filled_in_already_is_refused(result, by_labels):
    content, _ = CompanyForm(by_labels).filled([result], ReportOptions())
    with pytest.raises(InputError, match="already filled in"):
        CompanyForm(Upload("last job.xlsx", content))


def test_a_file_that_is_no_workbook_is_refused():
    with pytest.raises(InputError, match="Save a blank one"):
        CompanyForm(EXAMPLES / "fv-001.yaml")


@pytest.fixture
def with_shapes(tmp_path):
    """Two halves, a title block with its labels above, every kind of tick box, and what floats over a sheet."""
    book = xlsxwriter.Workbook(stream := io.BytesIO())
    book.add_worksheet("Cover").write("A1", "='Sheet 1'!A4")
    sheet = book.add_worksheet("Sheet 1")
    ruled = book.add_format({"border": 1, "font_name": "Arial", "font_size": 9})
    rows = [
        ["Tag No.", "Service", "Project", "Rev.", "Date", "By", "Chk"],
        [""] * 7,
        ["Fluid:", "Line size ______ in", '=A4&"/1"', "Size / Rating", "", "Noise limit (dBA)", ""],
        ["Conditions", "Units", "Max. flow", "Norm. flow", "Min. flow", "Rated Cv", ""],
        ["Flow rate", "m3/h", "", "", "", "Max. Cv required", ""],
        ["Inlet pressure", "barg", "", "", "", "Schedule", ""],
        ["Outlet pressure", "barg", "", "", "", "Remarks", ""],
        ["Temperature", "°C", "", "", "", "Packing: ☐ PTFE ☐ Graphite", "-"],
        ["Fail position", "☐ Open  ☐ Close  ☐ Last", "-", "-", "-", "-", "-"],
        ["Characteristic", "", "Linear", "", "Equal %", "", "Quick opening"],
        ["Leakage class", "☐", "IV", "☐", "V", "☐", "VI"],
        ["Accessories", *[""] * 6],
        ["NACE MR0175", "Yes ( )  No ( )", "-", "-", "-", "-", "-"],
    ]
    for place, row in enumerate(rows, 2):
        sheet.write_row(place, 0, row, ruled)
    Picture.new("RGB", (60, 18), "red").save(logo := io.BytesIO(), "png")
    sheet.set_header("&L&G&R{{tag}}", {"image_left": "logo.png", "image_data_left": logo})
    sheet.insert_textbox("A1", "ACME: {{description}}", {"width": 500, "height": 32})
    for cell, caption in (("B14", "Handwheel"), ("C14", "Solenoid valve"), ("D14", "Positioner")):
        sheet.insert_button(cell, {"caption": caption, "width": 110, "height": 19})
    sheet.set_column("A:G", 18)
    sheet.fit_to_pages(1, 1)
    sheet.print_area("A1:G15")
    book.close()
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(path := tmp_path / "shapes.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ObjectType="Button"', b'ObjectType="Checkbox"'))
    return path


def test_boxes_are_ticked_and_shapes_are_kept(advisor, with_shapes):
    demands = {"accessories": ["handwheel"], "special_requirements": ["nace"], "description": "Oil & <gas>"}
    service = varied(example("FV-002"), **demands, shutoff={"fail": "open", "leakage_class": "V"}, noise_limit=None)
    result = advisor.select(service, 1)
    other, valve = result.model_copy(update={"tag": "B&1"}), result.candidates[0]
    content, warnings = CompanyForm(with_shapes).filled([result, other], ReportOptions(project="U-3"))
    book = openpyxl.load_workbook(io.BytesIO(content))
    sheet = book["FV-002"]
    assert book.sheetnames == ["Cover", "FV-002", "B&1"]
    assert (book["Cover"]["A1"].value, sheet["C5"].value) == ("='FV-002'!A4", '=A4&"/1"')
    assert [cell.value for cell in sheet[4][:3]] == ["FV-002", "Oil & <gas>", "U-3"]
    assert (sheet["A5"].value, sheet["B5"].value) == (
        f"Fluid: {service.fluid.name}",
        f"Line size {service.pipe.inlet:g} in",
    )
    assert sheet["E5"].value == f"{valve.size_in:g} in / {valve.pressure_class}"
    assert (sheet["E7"].value, sheet["G6"].value) == (80, pytest.approx(valve.rated_cv))
    assert (sheet["B11"].value, sheet["B15"].value) == ("☒ Open  ☐ Close  ☐ Last", "Yes (X)  No ( )")
    assert [sheet[name].value for name in ("B12", "D12", "F12")] == [
        "X" if valve.characteristic == each else None for each in ("linear", "equal_percentage", "quick_opening")
    ]
    assert [sheet[name].value for name in ("B13", "D13", "F13")] == ["☐", "☒", "☐"]
    assert (sheet["G5"].value, "(assumed)" in sheet["G5"].number_format) == (85, True)
    assert "(assumed)" not in sheet["E8"].number_format
    assert not re.search("Handwheel|Fail action", " ".join(each.text() for each in warnings))
    assert book["B&1"].print_area == "'B&1'!$A$1:$G$15"
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [archive.read(name).decode() for name in archive.namelist() if "media" not in name]
    assert sum("ACME: Oil &amp; &lt;gas&gt;" in part for part in parts) == 2
    assert (
        sum("<legacyDrawingHF" in part for part in parts) == sum("../media/image1.png" in part for part in parts) == 2
    )
    assert sum("&amp;RB&amp;&amp;1" in part for part in parts) == 1
    drawing = next(part for part in parts if "Checkbox" in part)
    assert ["<x:Checked>1" in shape for shape in drawing.split("<v:shape ")[1:]] == [True, False, True]


def test_units_in_two_cells_shared_boxes_and_a_row_for_each_case(advisor, result, tmp_path):
    rows = [
        ["Hoja de especificación"],
        ["Tag", None, "P&ID N°", None, "Fluido", None],
        ["Caudal", "Unidades", "-", "Q Máx.", "Q Nor.", "Q Mín."],
        [None, "m3/h"],
        ["Presión aguas arriba", "bar", "(a)"],
        ["Densidad relativa / Peso molecular"],
        ["Pipe size & schedule", "In", None, None, "-"],
        [None, "Out", None, None, "-"],
        ["Caso", "Presión de salida", "Temperatura", "-", "-", "-"],
        ["-", "bara", "°F", "-", "-", "-"],
        ["Mínimo", None, None, "-", "-", "-"],
        ["ACTUADOR"],
        ["Fabricante / Modelo"],
    ]
    content, _ = CompanyForm(saved(tmp_path / "form.xlsx", rows, ["A12:F12"], ["A12"])).filled(
        [result], ReportOptions()
    )
    sheet, least = openpyxl.load_workbook(io.BytesIO(content)).active, result.service.cases[0]
    size, density = f"{result.service.pipe.inlet:g} in", result.process.cases[0].liquid_density_kg_m3
    assert [sheet[name].value for name in ("D2", "F4", "F5", "C7", "C8", "B13")] == ["007", 80, 21, size, size, None]
    assert [sheet[name].value for name in ("F6", "B11", "C11")] == pytest.approx(
        [density / 999.1, least.p2 / 1e5, 84.2], rel=1e-3
    )


@pytest.mark.parametrize(("inches", "dn"), [(1.5, 40), (3.5, 90), (6, 150)])
def test_a_size_in_millimetres_is_its_dn(inches, dn):
    assert in_unit(Show.SIZE(inches), "mm", None, 101325, None) == pytest.approx(dn)
