"""The reports of `select` and `size`: what they say, and that every kind of file says the same."""

import io
import json
import re

import pypdf
import pytest
from PIL import Image

from tests.reports.reading import SPANISH, US, Page, cells, csv_rows, pdf_pages, unspaced, workbook, workbook_text
from tests.support.services import example, varied
from valvewise import InputError
from valvewise.domain.field_names import field_name
from valvewise.domain.messages import Language, translations
from valvewise.domain.results import Selections, Source
from valvewise.reports.documents import ReportOptions, render
from valvewise.reports.project.sections import label_of
from valvewise.reports.wording.labels import field_label, term_label, valves_of
from valvewise.reports.wording.plain import PlainLocale
from valvewise.reports.wording.reasons import main_statements

BRIEF = ReportOptions(detail="brief")
PSI, GPM = 6894.757, 6.30902e-5

FULL = ReportOptions(detail="full")


def of(*results):
    return Selections(services=results)


def in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


def test_page_one_answers_the_question_in_a_few_pages(advisor):
    found = advisor.explain(example("PV-001"))
    options = ReportOptions(
        project="Unit 300", client="Acme", revision="B", prepared_by="AB", checked_by="CD", date="2030-01-02",
        inputs=(Source(name="pv.yaml", sha256="ab" * 32),), firmness={"PV-001": found.firmness},
    )  # fmt: skip
    content = render(of(found.result), "pdf", options)
    pages, valve = pdf_pages(content), found.result.candidates[0]
    first = unspaced(pages[0])
    for text in (
        "Unit 300",
        "Acme",
        "2030-01-02",
        "Checked by CD",
        valve.description,
        "not a maker's product",
        "Still open",
        "How firm",
    ):
        assert unspaced(str(text)) in first
    assert all(unspaced(str(reason.text)) in first for reason in main_statements(found.result, valve))
    assert len(pages) <= 7
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    hashes = ["ab" * 32, found.result.policy.sha256, *(catalog.sha256 for catalog in found.result.catalogs)]
    assert all(each in unspaced(pages[-1]) for each in hashes)
    assert round(pypdf.PdfReader(io.BytesIO(content)).pages[0].mediabox.width) == 595


def test_the_reasoning_is_in_the_experts_order_with_sources(results):
    page = Page(render(of(results["FV-002"]), "html", ReportOptions()))
    assert in_order(
        page.text, "Process data", "Value taken", "1. Body material and rating", "2. Flow regime", "3. Preliminary Cv",
        "4. Body and trim", "5. Final Cv and travel", "6. Velocity and noise", "7. Shut-off and materials",
        "8. Actuator", "Calculation", "Charts", "Why it lost", "Methods and their limits", "Sources", "SHA-256",
    )  # fmt: skip
    number = re.search(r"A216 WCB in class 300[^[]*\[(?:\d+, )*(\d+)\]", page.text)[1]
    assert f"[{number}] ASME B16.34" in page.text


def test_html_is_one_file_that_loads_nothing(results):
    content = render(of(results["FV-201"], results["PV-105"]), "html", FULL)
    page = Page(content)
    addresses = [value for _, attributes in page.tags for name, value in attributes.items() if name in ("src", "href")]
    assert addresses
    assert all(address.startswith("#") for address in addresses)
    assert not {"script", "link"} & {tag for tag, _ in page.tags}
    assert b"@import" not in content


def test_every_assumption_and_open_point_is_printed(results):
    for result in results.values():
        html, sheet = (
            Page(render(of(result), "html", BRIEF)).text,
            " ".join(workbook_text(render(of(result), "xlsx", FULL)).split()),
        )
        findings = result.candidates[0].findings if result.candidates else result.trace
        for message in (
            *(each.reason for each in result.assumptions),
            *(each.message for each in findings if each.severity != "note"),
        ):
            assert " ".join(PlainLocale().text(message).split()) in html
            assert " ".join(PlainLocale().text(message).split()) in sheet


def test_nothing_fits(results):
    first = pdf_pages(render(of(results["PV-105"]), "pdf", ReportOptions()))[0]
    assert in_order(unspaced(first), "Novalvefits", "outletlineistoosmall", "Enlargetheoutletlineto8in")
    assert "To order" not in first


def sheet_line(sheet, label, unit=None):
    middle = sheet.max_column - 4
    halves = [*(row[:middle] for row in sheet.values), *(row[middle:] for row in sheet.values)]
    rows = (
        [cell for cell in row[3:] if cell is not None]
        for row in halves
        if row[1] in (label, f"{label} (calculated)") and unit in (None, row[2])
    )
    return next(rows)


@pytest.mark.parametrize("tag", ["FV-001", "FV-002", "PV-001", "FV-102", "GAS"])
def test_report_data_sheet_csv_and_json_agree(results, tag):
    document = of(results[tag])
    service = json.loads(render(document, "json", BRIEF))["services"][0]
    valve, page = service["candidates"][0], Page(render(document, "html", BRIEF))
    sheet, pdf = (
        workbook(render(document, "xlsx", FULL))[tag],
        unspaced(" ".join(pdf_pages(render(document, "pdf", BRIEF)))),
    )
    lines = [
        ("Required Cv", valve["cases"], "cv", 1),
        ("Travel", valve["cases"], "travel_pct", 1),
        ("Noise", valve["cases"], "noise_dba", 1),
        ("Outlet velocity", valve["cases"], "velocity_m_s", 1),
        ("Inlet pressure", service["process"]["cases"], "p1_pa", 1e5),
        ("Outlet pressure", service["process"]["cases"], "p2_pa", 1e5),
    ]
    for label, cases, key, unit in lines:
        expected, shown = [case[key] / unit for case in cases], page.row(label)
        assert [float(each) for each in shown[2:]] == pytest.approx(expected, rel=5e-3)
        assert unspaced("".join(shown)) in pdf
        assert sheet_line(sheet, label, shown[1] or None) == pytest.approx(expected, rel=1e-5)
    for label, key in (("Required Kv", "kv"), ("Piping factor, Fp", "fp")):
        assert sheet_line(sheet, label) == [case[key] for case in valve["cases"]]
    for label, value in (
        ("Rated Cv", valve["rated_cv"]),
        ("Size", valve["size_in"]),
        ("Pressure class", valve["pressure_class"]),
        ("Thrust required", valve["actuator"]["required"] / 1000),
        ("Design pressure" + " (assumed)" * (tag == "GAS"), service["requirements"]["design_pressure_pag"] / 1e5),
    ):
        assert sheet_line(sheet, label) == [pytest.approx(value, rel=1e-5)]
    (row,) = csv_rows(render(document, "csv", BRIEF))
    assert (row["Catalog id"], float(row["Largest required Cv"])) == (
        valve["id"],
        max(case["cv"] for case in valve["cases"]),
    )


def test_us_units_everywhere(results):
    document, options = of(results["FV-002"]), ReportOptions(US)
    page, sheet = Page(render(document, "html", options)), workbook(render(document, "xlsx", options))["FV-002"]
    assert not re.search(r"\d (bar|kN|°C|m/s|mm|kW)|m³/h|kg/", page.text)
    assert sheet_line(sheet, "Inlet pressure", "psia") == pytest.approx([21e5 / PSI, 20e5 / PSI, 20e5 / PSI], rel=1e-5)
    assert sheet_line(sheet, "Flow", "gpm")[0] == pytest.approx(80 / 3600 / GPM, rel=1e-5)
    assert sheet_line(sheet, "Temperature", "°F")[0] == pytest.approx(84.2)


def english_left_in(text):
    phrases = {piece.strip(" .,:;()") for english in translations(Language.ES) for piece in re.split(r"{\w+}", english)}
    spanish = " ".join(translations(Language.ES).values())
    return [each for each in phrases if len(each) > 11 and each in text and each not in spanish]


def test_spanish_everywhere_with_decimal_commas(advisor, package):
    services = [varied(example(tag), description=None) for tag in ("PV-001", "FV-104", "PV-105", "FV-201")]
    document, options = of(*map(advisor.select, services)), ReportOptions(SPANISH)
    page = Page(render(document, "html", options))
    assert re.fullmatch(r"\d+,\d", page.row("Cv requerido")[2])
    assert not [cell for row in page.rows for cell in row if re.fullmatch(r"\d+\.\d+", cell)]
    assert english_left_in(page.text) == []
    assert english_left_in(workbook_text(render(document, "xlsx", options))) == []
    assert english_left_in(Page(render(package, "html", options)).text) == []
    assert english_left_in(Page(render(document, "html", BRIEF)).text)
    assert re.fullmatch(r"\d+,\d+", csv_rows(render(document, "csv", options), ";")[0]["Cv requerido máximo"])


def test_a_list_has_an_index_whose_pages_are_right(results):
    document = of(*results.values())
    pages = pdf_pages(render(document, "pdf", BRIEF))
    start = next(number for number, page in enumerate(pages, 1) if "Heater drain" in page and "To order" in page)
    assert re.search(rf"LV-101 Heater drain.*? {start} FV-102", pages[0])
    assert all(len(page) > 150 for page in pages)
    page = Page(render(document, "html", BRIEF))
    links = [attributes["href"][1:] for tag, attributes in page.tags if tag == "a"]
    assert len(links) == len(results)
    assert set(links) <= {attributes.get("id") for _, attributes in page.tags}
    assert workbook(render(document, "xlsx", BRIEF)).sheetnames == ["Summary", *results]


def test_each_part_of_an_arrangement_is_specified(results):
    for tag, roles in (
        ("FV-104", ("Large valve", "Small valve")),
        ("SERIES", ("Upstream valve", "Downstream valve")),
        ("VENT", ("Silencer",)),
    ):
        html, sheet = (
            Page(render(of(results[tag]), "html", BRIEF)).text,
            workbook_text(render(of(results[tag]), "xlsx", BRIEF)),
        )
        assert all(f"{role}: " in html and f"Calculated results: {role}" in sheet for role in roles)


def test_a_generic_valve_never_passes_for_a_product(results):
    document = of(results["FV-102"])
    assert csv_rows(render(document, "csv", BRIEF))[0]["Origin"] == "generic"
    sheet = workbook(render(document, "xlsx", BRIEF)).active
    assert sheet_line(sheet, "Maker and model") == ["by vendor"]
    assert "not a maker's product" in workbook_text(render(document, "xlsx", BRIEF))


def test_a_failing_valve_is_reported_as_failing(advisor):
    result = advisor.size(varied(example("PV-001"), valve={"style": "globe", "size": "1 in", "rated_cv": 12}))
    options = ReportOptions(job="size", paper="letter")
    content = render(of(result), "pdf", options)
    text = " ".join(pdf_pages(content))
    assert "THE VALVE FAILS" in text
    assert "no Cv in this body could pass the flow" in text
    assert "To order" not in text
    assert round(pypdf.PdfReader(io.BytesIO(content)).pages[0].mediabox.width) == 612
    assert "fails" in [cell.value for cell in cells(render(of(result), "xlsx", options))]


def picture(kind):
    stream = io.BytesIO()
    Image.new("RGB", (900, 60), "navy").save(stream, kind)
    return stream.getvalue()


SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>'


@pytest.mark.parametrize(
    ("logo", "media"),
    [(picture("PNG"), "png"), (picture("JPEG"), "jpeg"), (SVG, "svg+xml")],
    ids=["png", "jpeg", "svg"],
)
def test_a_logo(results, logo, media):
    document, options = of(results["PV-105"]), ReportOptions(logo=logo)
    assert f'src="data:image/{media};base64,'.encode() in render(document, "html", options)
    assert len(pypdf.PdfReader(io.BytesIO(render(document, "pdf", options))).pages[0].images) == (logo is not SVG)
    assert (b"xl/media/image1" in render(document, "xlsx", options)) == (logo is not SVG)


@pytest.mark.parametrize("logo", [b"", b"not a picture", picture("PNG")[:60], b"<html/>"], ids=range(4))
def test_a_broken_logo_is_refused(results, logo):
    with pytest.raises(InputError, match="PNG, JPEG or SVG"):
        render(of(results["PV-105"]), "pdf", ReportOptions(logo=logo))


def test_templates_can_be_replaced_or_extended(results, tmp_path):
    (tmp_path / "report.html").write_text(
        '{% extends "packaged/report.html" %}{% block footer %}Form 7 for {{ data.services[0].tag }}{% endblock %}'
    )
    (tmp_path / "report.css").write_text("body { color: teal }")
    (tmp_path / "report.typ.j2").write_text(
        '{% extends "packaged/report.typ.j2" %}{% block title %}Form 8 #{{ options.client }}{% endblock %}'
    )
    options = ReportOptions(templates=tmp_path, client="Acme")
    html = render(of(results["PV-105"]), "html", options)
    assert b"Form 7 for PV-105" in html
    assert b"color: teal" in html
    first = pdf_pages(render(of(results["PV-105"]), "pdf", options))[0]
    assert "Form 8 Acme" in first
    assert "No valve fits" in first


@pytest.mark.parametrize(
    ("name", "source", "told"),
    [
        ("report.html", "\n{% if %}", r"report.html, line 2: The template cannot be used"),
        ("report.html", "{{ nothing.here }}", r"report.html, line 1: .*'nothing' is undefined"),
        ("report.typ.j2", "#unknown-function()", "The PDF cannot be set"),
        ("report.typ.j2", '#import "@local/letterhead:1.0.0"', "without a network"),
    ],
)
def test_a_faulty_template_is_named(results, tmp_path, name, source, told):
    (tmp_path / name).write_text(source)
    with pytest.raises(InputError, match=told):
        render(of(results["PV-105"]), "html" if "html" in name else "pdf", ReportOptions(templates=tmp_path))


def test_a_described_line_is_part_of_the_process_data(results):
    page = Page(render(of(results["FV-201"]), "html", BRIEF))
    assert page.row("Destination")[1] == "0.5 barg, elevation 15 m"
    assert "heat exchanger, 0.7 bar at a flow of 70 m³/h; 120 m of pipe; 6 ×" in page.row("After the valve")[1]
    assert (
        "55 m at a flow of 0 m³/h"
        in sheet_line(workbook(render(of(results["FV-201"]), "xlsx", FULL)).active, "Pump curve")[0]
    )


def test_no_ranking_term_or_assumed_field_is_shown_by_its_key(results):
    terms = {term for result in results.values() for valve in result.candidates for term in valve.score_terms}
    fields = {each.field for result in results.values() for each in result.assumptions}
    assert [term for term in terms - {"base"} if term_label(term) == term] == []
    assert [field for field in fields if field_label(field) == field] == []


def test_a_workbooks_summary_prints_one_page_wide(results):
    options = ReportOptions(project="O&G unit", date="1 May")
    sheet = workbook(render(Selections(services=(results["FV-001"], results["PV-001"])), "xlsx", options))["Summary"]
    headings = {cell.value: cell.column_letter for cell in sheet[1]}
    assert sheet.print_area == f"'Summary'!$A$1:${headings['Assumptions']}$3"
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToWidth) in ((True, 1), (True, None))
    folded = [each for each in sheet.column_dimensions.values() if each.hidden]
    assert {each.outlineLevel for each in folded} == {1}
    printed = [each for each in sheet.column_dimensions.values() if not each.hidden and each.min <= len(headings) - 2]
    # A4 across holds some 145 characters at full size: this leaves the type above 6 points.
    assert sum(each.width * (each.max - each.min + 1) for each in printed) < 145 / 0.6
    assert sheet.oddHeader.left.text.replace("&B&B", "") == "Project: O&&G unit · Date: 1 May"


def test_the_summary_counts_the_assumptions_of_both_valves(results):
    pair = next(each for each in results.values() if each.candidates and len(valves_of(each.candidates[0])) > 1)
    one = Selections(services=(pair,))
    (line,) = csv_rows(render(one, "csv", ReportOptions()))
    assert f"confirm the assumptions ({line['Assumptions']})" in Page(render(one, "html", ReportOptions())).text


@pytest.mark.parametrize(
    ("field", "label"),
    [("cases[1].molar_mass", "Case 2, Molar mass"), ("cases[0].gas.density", "Case 1, Density (gas)")],
)
def test_a_changed_field_of_a_case_is_named_in_words(field, label):
    assert str(label_of(field)) == str(field_name(field)) == label


@pytest.mark.parametrize(("name", "kind"), [("report.html", "html"), ("report.typ.j2", "pdf")])
def test_an_empty_template_makes_no_blank_report(results, tmp_path, name, kind):
    (tmp_path / name).write_text("\n")
    with pytest.raises(InputError, match=f"{name}: The template prints nothing"):
        render(Selections(services=(results["FV-001"],)), kind, ReportOptions(templates=tmp_path))


@pytest.mark.parametrize(("name", "kind"), [("report.html", "html"), ("report.typ.j2", "pdf")])
def test_half_a_character_in_a_template_is_replaced(results, tmp_path, name, kind):
    (tmp_path / name).write_text('one{{ "\\ud800"|safe }}two')
    content = render(Selections(services=(results["FV-001"],)), kind, ReportOptions(templates=tmp_path))
    assert list(map(unspaced, pdf_pages(content) if kind == "pdf" else [content.decode()])) == ["one?two"]
