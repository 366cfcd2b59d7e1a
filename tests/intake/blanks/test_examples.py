import io

import openpyxl
import pytest

from tests.support.files import essence, saved, services
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.intake.bid_tables import BID_COLUMNS
from valvewise.intake.blanks.examples import get_example, list_examples
from valvewise.intake.blanks.workbook import FIELDS
from valvewise.intake.catalogs.columns import CATALOG_COLUMNS
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.files.sources import Upload
from valvewise.intake.proposals import read_proposals

SPANISH = Locale(Language.ES)
LOCALES = [Locale(language, units) for language in Language for units in UnitSystem]


def as_upload(name, locale):
    example = get_example(name, locale)
    return Upload(example.file_name, example.content("", locale))


def blank(name, locale):
    return openpyxl.load_workbook(io.BytesIO(get_example(name).content(".xlsx", locale)))


def fill(sheet, row, locale, **values):
    columns = {cell.value: cell.column for cell in sheet[1]}
    for name, value in values.items():
        sheet.cell(row, columns[FIELDS[name].heading(locale)], value)


def test_every_example_is_described_in_both_languages():
    pairs = zip(list_examples(), list_examples(SPANISH), strict=True)
    assert [one.name for one, other in pairs if not one.description or one.description == other.description] == []


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "valve-list"'):
        get_example("valvelist")


def test_the_yaml_templates_are_sound_and_alike_in_both_languages():
    english, spanish = (essence(services(as_upload("service-template", each))[0]) for each in (Locale(), SPANISH))
    assert english == spanish
    english, spanish = (
        read_proposals(as_upload("proposals-template", each)).proposals[0] for each in (Locale(), SPANISH)
    )
    assert english == spanish.model_copy(update={"vendor": english.vendor})


@pytest.mark.parametrize("locale", LOCALES)
def test_every_heading_and_choice_of_the_forms_reads_back(locale):
    def names(field):
        found = (
            vocabulary.match(field.heading(locale)) for vocabulary in (SERVICE_COLUMNS, BID_COLUMNS, CATALOG_COLUMNS)
        )
        return {heading.column.name for heading in found if heading}

    assert [name for name, field in FIELDS.items() if name.split()[0] not in names(field)] == []
    for field in FIELDS.values():
        if not isinstance(field.choices, tuple):
            assert list(map(field.choices.meant_by, field.options(locale))) == list(field.choices)


@pytest.mark.parametrize("locale", LOCALES)
def test_the_list_template_filled_in(locale):
    book = blank("list-template", locale)
    sheet = book.worksheets[0]
    assert len(sheet.data_validations.dataValidation) >= 8
    fill(
        sheet, 2, locale, tag="A-1", case="min", fluid="water", pipe_inlet="1 1/2 in", flow=9, unit="t/h", p1=50, p2=40
    )
    fill(sheet, 3, locale, case="max", flow=12, p1=50, p2=40, fail=FIELDS["fail"].options(locale)[0])
    (service,) = services(saved(book))
    assert ([case.flow.text for case in service.cases], service.shutoff.fail) == (["9 t/h", "12 t/h"], "open")
    assert service.cases[0].p1 == pytest.approx(344_738 if locale.units is UnitSystem.US else 50e5)


@pytest.mark.parametrize("locale", LOCALES)
def test_the_data_sheet_template_filled_in(locale):
    book = blank("service-template", locale)
    sheet = book.worksheets[0]
    rows = {cell.value: cell.row for cell in sheet["A"]}
    values = {
        "tag": ["A-1"],
        "fluid": ["water"],
        "flow": [5, 9, 12],
        "p1": [50] * 3,
        "p2": [40] * 3,
        "pipe_inlet": ["2 in"],
    }
    for name, cells in {**values, "specific_gravity": [0.99], "design_pressure": [60]}.items():
        for column, value in enumerate(cells, 3):
            sheet.cell(rows[FIELDS[name].name(locale)], column, value)
    sheet["B9"] = "t/h"
    (service,) = services(saved(book))
    assert [(case.name, case.flow.text) for case in service.cases] == [
        ("min", "5 t/h"),
        ("normal", "9 t/h"),
        ("max", "12 t/h"),
    ]
    assert (service.tag, service.fluid.specific_gravity, service.design.pressure.basis) == ("A-1", 0.99, "gauge")


@pytest.mark.parametrize("locale", LOCALES)
def test_the_catalog_and_proposals_templates_filled_in(locale):
    book = blank("catalog-template", locale)
    valves, curves, actuators = book.worksheets[:3]
    fill(valves, 2, locale, id="g2", style="globe", size="2 in", rated_cv=50, delivery_weeks=6)
    curves.append(["g2", None, "Cv", *range(5, 51, 5)])
    fill(actuators, 2, locale, id="d", actuator_type="piston", effective_area=300)
    file = read_catalog(saved(book))
    (entry,) = file.catalog.entries
    assert (len(entry.curve), entry.lead_weeks, len(file.catalog.actuators), file.warnings) == (10, 6, 1, ())
    book = blank("proposals-template", locale)
    fill(book.worksheets[0], 2, locale, vendor="X", tag="A-1", case="max", rated_cv=50, claimed_cv=30)
    bids = read_proposals(saved(book))
    assert (bids.proposals[0].claims[0].cv, bids.warnings) == (30, ())
