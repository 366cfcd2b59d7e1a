"""The short justification, the one-page data sheet, plain words, and a service's own units."""

import ast
import re
from pathlib import Path

import pytest

import valvewise
from tests.reports.reading import Page, pdf_pages, unspaced, workbook, workbook_text
from tests.support.files import services
from tests.support.services import varied
from valvewise.domain.messages import Language, Locale, UnitSystem, translations
from valvewise.domain.results import Selections
from valvewise.intake.services import Upload
from valvewise.reports.documents import render
from valvewise.reports.render.options import Issue, ReportOptions
from valvewise.reports.wording.labels import field_label
from valvewise.reports.wording.plain import PlainLocale

TEXT = '=1+1 <b>x</b> #emph[a] {{ 7*7 }} "q" Set pipe.material'
AS_WRITTEN = Locale(units=UnitSystem.INPUT)


@pytest.fixture(scope="module")
def two(advisor):
    def service(tag, flow, p1, p2, temperature):
        case = {"name": "max", "flow": flow, "p1": p1, "p2": p2, "temperature": temperature}
        data = {"tag": tag, "fluid": "water", "pipe": {"inlet": "4 in"}, "cases": [case], "notes": {"Line": TEXT}}
        return advisor.select(varied(data, description=TEXT, accessories=["handwheel"]), 2)

    return Selections(
        services=(
            service("US", "350 gpm", "118 psig", "100 psig", "70 degF"),
            service("SI", "75 t/h", "8 kg/cm2g", "6 kg/cm2g", "20 degC"),
        )
    )


@pytest.mark.parametrize("language", Language)
def test_a_list_takes_at_most_two_pages_a_tag_in_plain_words(results, language):
    document = Selections(services=tuple(results.values()))
    pages = pdf_pages(render(document, "pdf", ReportOptions(Locale(language))))
    for tag in results:
        assert 1 <= sum(bool(re.match(rf"\D*? {re.escape(tag)} ", page[:70])) for page in pages[1:]) <= 2, tag
    body = " ".join(pages[:-1])
    assert not re.findall(r"policy|[0-9a-f]{40}|\b(?:pipe|design|shutoff|rating|noise)\.[a-z]{4,}", body)


def test_what_tags_share_is_said_once(two):
    options = ReportOptions(approved_by="Eva", document_number="DS-7", history=(Issue("A", "1 May", "For comments"),))
    page = Page(render(two, "html", options))
    assert page.text.count("What must the valve do when air or power fails") == 1
    assert page.row("Noise limit")[1] == "85 dBA (US, SI)"
    assert all(part in page.text for part in ("Eva", "DS-7", "For comments", TEXT))


def test_a_tag_has_one_page(results):
    document = Selections(services=tuple(results.values()))
    pages = pdf_pages(render(document, "pdf", ReportOptions(Locale(Language.ES), document="data-sheets")))
    assert len(pages) == len(results)


def test_a_data_sheet_has_the_accessories_and_keeps_text_as_text(two):
    options = ReportOptions(document="data-sheets", project=TEXT)
    page = Page(render(two, "html", options))
    assert [page.row(label)[1] for label in ("Positioner", "Handwheel", "Stem material", "Line")] == [
        "required",
        "required",
        "by vendor",
        TEXT,
    ]
    assert unspaced(pdf_pages(render(two, "pdf", options))[0]).count(unspaced(TEXT)) == 4  # the project twice
    assert not re.search("[0-9a-f]{40}", workbook_text(render(two, "xlsx", options)))


def test_each_service_keeps_its_own_units(two):
    page = Page(render(two, "html", ReportOptions(AS_WRITTEN)))
    assert [row[1:] for row in page.rows if row[0] in ("Flow", "Inlet pressure")] == [
        ["gpm", "350"], ["psig", "118"], ["t/h", "75"], ["kg/cm²(g)", "8"],
    ]  # fmt: skip
    content = render(two, "xlsx", ReportOptions(AS_WRITTEN))
    lines = {row[1]: row[3] for row in workbook(content)["US"].values}
    assert [lines[label] for label in ("Flow", "Inlet pressure", "Pressure drop (calculated)", "Temperature")] == [
        350,
        118,
        18,
        70,
    ]
    for again, result in zip(services(Upload("sheets.xlsx", content)), two.services, strict=True):
        assert (again.cases[0].p1, again.cases[0].flow) == (result.service.cases[0].p1, result.service.cases[0].flow)


def test_the_full_calculation_holds_in_any_units(two):
    text = Page(render(Selections(services=two.services[1:]), "html", ReportOptions(AS_WRITTEN))).text
    assert "kg/cm²(g)" in text
    assert "in m³/h, kg/h, bara" in text


def literals(*calls):
    """The first argument of each such call in the rules and resolvers, where it is written out."""
    for folder in ("kb", "domain", "engine"):
        for file in (Path(valvewise.__file__).parent / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in calls:
                    first = next(iter([*node.args, *(each.value for each in node.keywords)]), None)
                    if isinstance(first, ast.Constant) and isinstance(first.value, str):
                        yield file, first.value


def test_every_field_that_is_assumed_has_a_label():
    fields = {field for _, field in literals("assume", "Assumption", "Assumed")}
    assert len(fields) > 10
    assert [field for field in fields if field_label(field) == field] == []


@pytest.mark.parametrize("language", Language)
def test_no_rule_shows_an_input_key_in_a_document(language):
    texts = [PlainLocale(language).gettext(text) for file, text in literals("msg") if "rules" in file.parts]
    assert [text for text in texts if re.search(r"\b(design|fluid|pipe|shutoff)\.[a-z]", text)] == []


def test_the_spanish_keeps_to_the_trades_words():
    assert [
        text for text in translations(Language.ES).values() if re.search("(?i)derrame|estopada|desequilibrad", text)
    ] == []
