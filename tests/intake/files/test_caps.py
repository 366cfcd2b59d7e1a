"""Input past a limit is refused quickly: each file is read by a process with little memory and time."""

import json
import subprocess
import sys
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from tests.support.files import ods, saved, xlsx, zipped
from tests.support.pdfs import raw_pdf

HEAD = "tag,fluid,pipe size,flow [m3/h],p1 [barg],p2 [barg]\n"
ROW = ["A", "water", 4, 80, 6, 4]
FORM = "Tag,A-1\nFluid,water\nLine size,4\nFlow,m3/h,80\nP1,barg,6\nP2,barg,4\n"
READER = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from valvewise.domain.errors import InputError
from valvewise.intake.services import load_services
said = {}
for path in sys.argv[1:]:
    try:
        said[path] = str(len(load_services(path)))
    except InputError as error:
        said[path] = str(error)
print(json.dumps(said))
"""


def repacked(**changes):
    with zipfile.ZipFile(BytesIO(xlsx([HEAD.strip().split(","), ROW]).content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(
        b"</sheetData>", changes.get("rows", b"") + b"</sheetData>" + changes.get("after", b"")
    )
    return zipped("a.xlsx", parts).content


def far_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    return saved(book).content


def aliases(form):
    return "a0: &a0 {x: 1}\n" + "".join(
        f"a{n}: &a{n} {form.format(', '.join([f'*a{n - 1}'] * 9))}\n" for n in range(1, 10)
    )


FILLED = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="900"/>'
FILES = {
    "large.csv": (lambda: b"a" * 50_000_001, "larger than the limit of 50 MB"),
    "large.yaml": (lambda: "a: 1\n" * 2_000_001, "larger than the limit of 10 MB"),
    "rows.csv": (lambda: HEAD + "A,,,80,6,4\n" * 200_001, "limit of 200000 rows"),
    "filled.csv": (lambda: HEAD + ("1," * 499 + "1\n") * 4001, "more than 2000000 filled cells"),
    "blank.csv": (lambda: HEAD + "\n" * 40_000_000 + "x", "limit of 200000 rows"),
    "columns.csv": (lambda: HEAD + "x," * 5000, "1000 columns"),
    "line.csv": (lambda: "a," * 20_000_000, "longer than 10000"),
    "cell.csv": (lambda: HEAD + "x" * 20_000, "longer than 10000"),
    "cases.csv": (lambda: HEAD + "".join(f"A,water,4,{n + 1},6,4\n" for n in range(5000)), "the limit is 100"),
    "nested.yaml": (lambda: "a: " + "[" * 5000, "nested more than 20"),
    "indented.yaml": (lambda: "".join(" " * n + "a:\n" for n in range(2000)), "nested more than 20"),
    "nested.json": (lambda: "[" * 1_000_000, "nested more than 20"),
    "values.json": (lambda: "[" + "0," * 20_000_000 + "0]", "more than 2000000 values"),
    "aliases.yaml": (lambda: aliases("[{}]"), "more than 2000000 values"),
    "merges.yaml": (lambda: aliases("{{<<: [{}]}}"), "more than 2000000 values"),
    "circular.yaml": (lambda: "a: &a [*a]", "repeats nothing above it"),
    "digits.json": (lambda: '{"tag": ' + "9" * 50_000 + "}", "longer than 10000"),
    "packed.xlsx": (lambda: repacked(rows=b" " * 201_000_000), "unpacks to more than the limit of 200 MB"),
    "far.xlsx": (far_cell, "Delete stray cells"),
    "far-row.xlsx": (lambda: repacked(rows=b'<row r="900000000"><c><v>1</v></c></row>'), "Delete stray cells"),
    "merged.xlsx": (lambda: repacked(after=b'<mergeCells><mergeCell ref="F2:XFD1048576"/></mergeCells>'), "1"),
    "repeated.ods": (
        lambda: ods([ROW], f'<table:table-row table:number-rows-repeated="99999">{FILLED}</table:table-row>').content,
        "Delete stray cells",
    ),
    "cut.xls": (lambda: (Path(__file__).parents[1] / "data" / "valve-list.xls").read_bytes()[:3000], "damaged"),
    "cut.xlsx": (lambda: repacked()[:2000], "damaged"),
    "form.csv": (lambda: FORM * 4000, "50000 filled cells on a sheet"),
    "forms.csv": (lambda: "".join(FORM.replace("A-1", f"A-{n}") for n in range(1000)), "1000"),
    "pages.pdf": (lambda: raw_pdf(b"BT /F 9 Tf (Tag) Tj ET", pages=201), "limit of 200 pages"),
    "crowded.pdf": (lambda: raw_pdf(b"BT /F 1 Tf " + b"(x) Tj 0.01 0.1 Td " * 40_000 + b"ET"), "too crowded"),
    "packed.pdf": (lambda: raw_pdf(b" " * 1_000_000, repeats=1200), "1000 MB of memory"),
    "scan.pdf": (lambda: raw_pdf(b"q 500 0 0 700 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q"), "it is a scan"),
    "cut.pdf": (lambda: raw_pdf(b"")[:90], "damaged"),
    "other.zip": (lambda: zipped("", {"word/document.xml": "<w/>"}).content, "not a workbook"),
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in FILES.items():
        content = make()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    done = subprocess.run(
        [sys.executable, "-c", READER, *FILES], cwd=folder, capture_output=True, timeout=240, check=False
    )
    for name in FILES:
        (folder / name).unlink()
    assert (done.returncode, done.stderr) == (0, b"")
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", FILES)
def test_a_file_past_a_limit(said, name):
    assert FILES[name][1] in said[name]
    assert len(said[name]) < 500
