"""Making files in memory, as different programs save them."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl

from valvewise.domain.service import Service
from valvewise.intake.blanks.examples import get_example
from valvewise.intake.services import InvalidService, ReadOptions, Upload, read_services


def upload(text, name="list.csv", encoding="utf-8"):
    return Upload(name, text.encode(encoding))


def example(name):
    found = get_example(name)
    return Upload(found.file_name, found.content())


def rows_of(text, separator=","):
    return list(csv.reader(io.StringIO(text), delimiter=separator))


def grid(text):
    """Rows from lines of cells between bars."""
    return [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").split("\n")]


def delimited(rows, separator=",", encoding="utf-8", name="list.csv", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(rows)
    return Upload(name, text.getvalue().encode(encoding))


def typed(cell):
    try:
        return float(cell)
    except (ValueError, TypeError):
        return cell or None


def saved(book, name="list.xlsx"):
    stream = io.BytesIO()
    book.save(stream)
    return Upload(name, stream.getvalue())


def xlsx(rows=None, merged=(), name="list.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append([typed(cell) for cell in row])
    for cells in merged:
        sheet.merge_cells(cells)
    return saved(book, name)


def zipped(name, parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    return Upload(name, stream.getvalue())


def ods(rows, more="", name="list.ods"):
    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{escape(value or "")}</text:p></table:table-cell>'
        return text if value else "<table:table-cell/>"

    # LibreOffice pads each row, and the sheet, to its full size.
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(
        f"<table:table-row>{''.join(cell(typed(c)) for c in row)}{padding}</table:table-row>" for row in rows
    )
    body += f'{more}<table:table-row table:number-rows-repeated="1040000">{padding}</table:table-row>'
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f'<?xml version="1.0" encoding="UTF-8"?><office:document-content {spaces}><office:body><office:spreadsheet>'
        f'<table:table table:name="Sheet1">{body}</table:table></office:spreadsheet></office:body>'
        "</office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(name, {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def services(source, **options):
    """The services of a file that must be read without a problem or a warning."""
    file = read_services(source, ReadOptions(**options))
    assert [
        problem.text() for item in file.items if isinstance(item, InvalidService) for problem in item.problems
    ] == []
    assert [warning.text() for warning in file.warnings] == []
    return list(file.items)


def problems(source, **options):
    items = read_services(source, ReadOptions(**options)).items
    return [problem.text() for item in items if isinstance(item, InvalidService) for problem in item.problems]


def essence(service: Service):
    """The service without its free text, which differs between the languages."""
    fluid = service.fluid.model_copy(update={"name": None})
    return service.model_copy(update={"description": None, "fluid": fluid})


def book_services():
    return [essence(services(example(name))[0]) for name in ("fv-001", "fv-002", "pv-001")]
