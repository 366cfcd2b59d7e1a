"""The workbook that goes out with an enquiry."""

import io

import openpyxl
import pytest

from tests.support.files import example, saved, services, upload
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.intake.blanks.workbook import FIELDS
from valvewise.intake.proposals import read_proposals
from valvewise.jobs.return_sheets import return_sheet_of

MIXED = """
services:
  - {tag: A-1, fluid: water, pipe: {inlet: 3 in}, noise_limit: 82,
     cases: [{flow: 180 gpm, p1: 120 psig, p2: 90 psig, temperature: 70 degF}]}
  - {tag: A-2, fluid: water, pipe: {inlet: 3 in},
     cases: [{flow: 40 m3/h, p1: 18 barg, p2: 15 barg, temperature: 30 degC}]}
"""


@pytest.mark.parametrize("locale", [Locale(), Locale(Language.ES, UnitSystem.US)], ids=str)
def test_a_return_sheet_is_read_back_once_filled(advisor, locale):
    wanted = services(example("valve-list"))
    blank = return_sheet_of(advisor, [*wanted, wanted[0].model_copy(update={"tag": "=1+1"})], locale)
    with pytest.raises(InputError, match="holds no proposal"):
        read_proposals(upload("", "blank.xlsx")._replace(content=blank))
    book = openpyxl.load_workbook(io.BytesIO(blank))
    sheet = book.worksheets[0]
    assert (sheet["A14"].value, sheet["A14"].data_type) == ("=1+1", "s")
    columns = {cell.value: cell.column for cell in sheet[5]}
    sheet["B3"] = "Acme"
    filled = {
        "style": FIELDS["style"].options(locale)[0],
        "size": "6 in",
        "rated_cv": 170,
        "price": 41_000,
        "currency": "EUR",
    }
    for name, value in {**filled, "claimed_cv": 106, "claimed_travel": 62, "thrust": "90 kN", "model": "X9"}.items():
        sheet.cell(12, columns[FIELDS[name].heading(locale)], value)
    sheet.cell(13, columns[FIELDS["claimed_noise"].heading(locale)], 82)
    (bid,) = read_proposals(saved(book)).proposals
    assert (bid.vendor, bid.tag, bid.price) == ("Acme", "PV-001", (41_000, "EUR"))
    assert (bid.valve.style, bid.valve.size) == ("globe", 6)
    assert [(c.case, c.cv, c.travel, c.noise) for c in bid.claims] == [
        ("normal", 106, 62, None),
        ("max", None, None, 82),
    ]
    assert (bid.actuator.thrust, bid.remarks) == (90_000, "X9")


def test_each_tag_keeps_its_units_and_states_its_limits(advisor):
    blank = return_sheet_of(advisor, services(upload(MIXED, "mixed.yaml")), Locale(units=UnitSystem.INPUT))
    offers, specification, *_ = openpyxl.load_workbook(io.BytesIO(blank)).worksheets
    assert [[cell.value for cell in offers[row][3:7]] for row in (6, 7)] == [
        ["180 gpm", "120 psig", "90 psig", "70 °F"],
        ["40 m³/h", "18 barg", "15 barg", "30 °C"],
    ]
    assert any("Noise limit: 82 dBA" in str(cell.value) for cell in specification["B"])
