"""Reading reports back as a person would see them, and running the command line."""

import csv
import io
import os
import re
from contextlib import redirect_stdout
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock

import openpyxl
import pypdf
import pytest

from valvewise.cli import main
from valvewise.domain.messages import ENGLISH, Language, Locale, UnitSystem

SERVICES = Path(__file__).parent / "services.yaml"
SPANISH, US = Locale(Language.ES), Locale(units=UnitSystem.US)


class Page(HTMLParser):
    """An HTML report's text, its tags with their attributes, and its tables' rows."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.rows, self._pieces, self._open = [], [], [], None
        self.feed(content.decode() if isinstance(content, bytes) else content)
        self.text = " ".join(" ".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")
        if tag in ("td", "th", "style"):
            self._open = tag

    def handle_endtag(self, tag):
        if tag == self._open:
            self._open = None

    def handle_data(self, data):
        if self._open in ("td", "th"):
            self.rows[-1][-1] += data
        if self._open != "style":
            self._pieces.append(data)

    def row(self, label):
        return next(cells for cells in self.rows if cells[0] == label)


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def unspaced(text):
    return re.sub(r"\s", "", text)


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def cells(content):
    return [cell for sheet in workbook(content) for row in sheet.iter_rows() for cell in row if cell.value is not None]


def workbook_text(content):
    return "\n".join([*workbook(content).sheetnames, *(str(cell.value) for cell in cells(content))])


def csv_rows(content, separator=","):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator))


def shown(show, result, locale=ENGLISH, width=80):
    """What a terminal of that width is sent."""
    with mock.patch.dict(os.environ, COLUMNS=str(width)), redirect_stdout(io.StringIO()) as screen:
        show(result, locale)
    return screen.getvalue()


def run(capsys, *arguments):
    """The exit status, standard output and standard error."""
    with pytest.raises(SystemExit) as stopped:
        main([str(each) for each in arguments])
    return stopped.value.code, *capsys.readouterr()
