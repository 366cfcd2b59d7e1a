"""A workbook is read as its user sees it, and what they have hidden or struck through is told."""

import subprocess
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.support.files import saved, services, upload
from valvewise.domain.errors import InputError
from valvewise.intake.files.sources import Upload
from valvewise.intake.files.workbook_views import unit_shown
from valvewise.intake.services import read_services

# The book below, as LibreOffice saves it.
XLS = Path(__file__).parents[1] / "data" / "marked-up.xls"


def marked_up():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Tag", "Fluid", "Line size", "Flow [m3/h]", "P1 [barg]", "P2 [barg]", "Viscosity [cP]"])
    for number in range(1, 6):
        sheet.append([f"A-{number}", "water", 4, 80, 6, 4, 1])
    sheet["D2"].number_format = '#,##0.0" gpm"'
    sheet.row_dimensions[3].hidden = True
    sheet["A4"].font = Font(strike=True)
    sheet["G5"] = "=1/0"
    sheet["D6"] = CellRichText(TextBlock(InlineFont(strike=True), "100"), " 120")
    return saved(book)


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_marked_up_list(kind):
    file = read_services(marked_up() if kind == "xlsx" else XLS)
    formatted, _, _, faulty, revised = file.items
    hidden, struck = (str(warning.message) for warning in file.warnings)
    assert formatted.cases[0].flow.text == "80 gpm"
    assert "The cell holds #" in faulty.problems[0].text()
    assert hidden.startswith("Hidden rows were read: 3.")
    if kind == "xlsx":
        assert (revised.cases[0].flow.text, "in rows 4." in struck) == ("120 m3/h", True)
    else:
        assert "in rows 4, 6." in struck


@pytest.mark.parametrize(
    ("number_format", "unit"),
    [(r"0.0\ \°\C", "°C"), (r"0\"", '"'), ('0 "bar";-0 "bar"', "bar"), ('0.0,"t/h"', ""), ('0" pcs"', ""), ("0%", "")],
)
def test_the_unit_of_a_number_format(number_format, unit):
    assert unit_shown(number_format) == unit


def test_full_width_figures_and_brackets():
    wide = "".join(chr(ord(each) + 0xFEE0) for each in "(barg)6.5")
    (service,) = services(upload(f"Tag,Fluid,Line size,Flow,P1{wide[:6]},P2\nA-1,water,4,9 m3/h,{wide[6:]},4 barg"))
    assert service.cases[0].p1.text == "6.5 barg"


@pytest.mark.parametrize(
    ("content", "words"), [(XLS.read_bytes(), "not read in 60 s"), (b"%PDF-1.4", "90 s")], ids=["xls", "pdf"]
)
def test_a_file_that_takes_too_long(content, words, monkeypatch):
    def late(command, timeout, **_):
        raise subprocess.TimeoutExpired(command, timeout)

    monkeypatch.setattr(subprocess, "run", late)
    with pytest.raises(InputError, match=words):
        read_services(Upload("slow", content))
