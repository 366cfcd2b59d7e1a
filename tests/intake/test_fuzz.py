"""Whatever the readers are given, they return a result or raise InputError. FUZZ_EXAMPLES sets a longer run."""

import io
import json
import os
import zipfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.intake.catalogs.test_reading import GENERIC, M45, WIDE, sample_of
from tests.intake.layout.test_forms import PLAIN, SECTIONS, SIDE_BY_SIDE
from tests.intake.test_proposals import ACROSS, DOWN
from tests.intake.test_valve_lists import ENGLISH, SPANISH, STACKED
from tests.support import layouts
from tests.support.files import delimited, grid, ods, rows_of, xlsx, zipped
from tests.support.pdfs import raw_pdf
from valvewise.domain import quantities
from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import Language, Locale
from valvewise.domain.units import Dimension
from valvewise.intake.bid_tables import BID_COLUMNS
from valvewise.intake.blanks.examples import get_example
from valvewise.intake.catalogs.columns import CATALOG_COLUMNS
from valvewise.intake.catalogs.export import export_catalog
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.fields.bid_words import described
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.fields.trade import _READERS, meant_by
from valvewise.intake.files import pdfs
from valvewise.intake.files.sources import Upload
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import read_services

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "60"))
fuzz = settings(
    max_examples=EXAMPLES, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)

ODD = ["", "-", '"', "0", "-1", "1e308", "1e-320", "nan", "inf", "40.000", "1,500", "1,2,3", "9" * 400, "٣", "²", "1/0",
       "#REF!", "min", "max", "Units", "50 %", "90°", "72°", "100", "1", "0.5", "-131.5", "DN50", "bar", "kg/h",
       "USD", "Cv", "FL", "Cg", "Kv 10%", "flow unit", "Tag: A",
       "saturated", "two_phase", "steam", "{x}", "\ud7ff", "a\nb", "electric", ":", "/", "1 / 2", "In", "Out", "Shut-off", "Offered",
       "Specified", "Rev", "Date", "Size / Rating", "Cv (min/nor/max)", "*", "☒ a ☐ b", "Case 1", "(a)", "Notes", "TBD", "$"]  # fmt: skip
WORDS = sorted({name for each in (SERVICE_COLUMNS, BID_COLUMNS, CATALOG_COLUMNS) for name in each.columns})
cells = st.sampled_from(ODD) | st.sampled_from(WORDS) | st.text(max_size=8) | st.floats().map(str)
SYNTAX = [
    *"{}[],:-#&*!|>'\"\n\t %?@\\\x00\x85\u2028",
    "<<: ",
    "&a ",
    "*a",
    "null",
    "---\n",
    "!!binary ",
    "\\ud800",
    "[]",
    "{}",
]

GENERIC_ROWS = rows_of(export_catalog(sample_of(GENERIC), ".csv").decode("utf-8-sig"))
FORMS = (layouts.NUMBERED, layouts.SPANISH, layouts.SPECIFIED_AND_OFFERED, layouts.CASES_DOWN, layouts.PRINTOUT)
TABLES = {
    read_services: [ENGLISH, SPANISH, *map(grid, (STACKED, PLAIN, SECTIONS, SIDE_BY_SIDE, *FORMS))],
    read_proposals: [DOWN, *map(grid, (ACROSS, layouts.DESCRIBED, layouts.TAGS_ACROSS))],
    read_catalog: [
        rows_of(get_example("book-catalog").text),
        grid(WIDE),
        rows_of(export_catalog(M45, ".csv").decode())[:20],
        GENERIC_ROWS[:3] + GENERIC_ROWS[-40::13],
    ],
}
DOCUMENTS = {
    read_services: [get_example(name).text for name in ("fv-001", "pv-001", "service-template")],
    read_proposals: [get_example("proposals-template").text],
    read_catalog: [
        "maker: A\nvalves:\n- {id: a, style: ball, size: 2, curve: [{travel: 50, cv: 9}, {travel: 100, cv: 50}]}"
    ],
}
readers = pytest.mark.parametrize("read", TABLES, ids=lambda read: read.__name__)


def survives(read, source):
    """Every problem must also have a file, and a text in both languages."""
    try:
        file = read(source)
        found = [
            *file.warnings,
            *(each for item in getattr(file, "items", ()) for each in getattr(item, "problems", ())),
        ]
    except InputError as error:
        found = error.problems
        assert found
    return all(problem.text(Locale(language)).encode() for problem in found for language in Language)


@fuzz
@given(
    st.lists(cells | st.sampled_from([" ", ".", ",", "e", "½", "in", "barg", "(", "€"]), max_size=4).map("".join)
    | st.floats()
    | st.integers()
)
def test_quantities(value):
    simple = (quantities.read_number, quantities.read_size, quantities.read_money, quantities.read_pressure_class)
    for read in (*simple, lambda value: quantities.read_quantity(value, *Dimension)):
        try:
            result = read(value)
        except FieldError as error:
            assert str(error)
        else:
            assert abs(result[0] if isinstance(result, tuple) else result) < float("inf")


@st.composite
def altered_table(draw, tables):
    rows = [list(row) for row in draw(st.sampled_from(tables))]
    for _ in range(draw(st.integers(1, 6))):
        at = draw(st.integers(0, len(rows) - 1))
        column = draw(st.integers(0, len(rows[at])))
        match draw(st.integers(0, 7)):
            case 0:
                rows.insert(draw(st.integers(0, len(rows))), list(rows[at]))
            case 1:
                rows[at] = draw(st.lists(cells, max_size=8))
            case 2:
                rows = [row[:column] + row[column + 1 :] for row in rows]
            case 3:
                rows[at].insert(column, draw(cells))
            case 4:
                rows = [[*row, draw(st.sampled_from(WORDS if row is rows[at] else ODD))] for row in rows]
            case _:
                rows[at][column : column + 1] = [draw(cells)]
    return rows


@readers
@fuzz
@given(data=st.data())
def test_tables(read, data):
    assert survives(read, delimited(data.draw(altered_table(TABLES[read])), data.draw(st.sampled_from(",;"))))


@readers
@settings(fuzz, max_examples=EXAMPLES // 4)
@given(data=st.data())
def test_workbooks_with_merged_cells(read, data):
    rows = [[cell if cell.isprintable() else "" for cell in row] for row in data.draw(altered_table(TABLES[read]))]
    corner = st.tuples(st.integers(0, 8), st.integers(1, 8), st.integers(0, 3), st.integers(0, 3))
    merged = [f"{chr(65 + c)}{r}:{chr(65 + c + w)}{r + h}" for c, r, w, h in data.draw(st.lists(corner, max_size=3))]
    assert survives(read, xlsx(rows, merged))


@st.composite
def spliced(draw, contents, pieces):
    content = draw(st.sampled_from(contents))
    for _ in range(draw(st.integers(1, 4))):
        at, piece = draw(st.integers(0, len(content))), draw(pieces)
        content = content[:at] + piece + content[at + draw(st.sampled_from([len(piece), 0, 1, 5, 40])) :]
    return content


@readers
@fuzz
@given(data=st.data())
def test_documents(read, data):
    text = data.draw(spliced(DOCUMENTS[read], st.sampled_from(SYNTAX) | cells))
    assert survives(read, Upload("a.yaml", text.encode()))


@readers
@fuzz
@given(data=st.data())
def test_json_of_any_shape(read, data):
    keys = st.sampled_from([*WORDS, "services", "proposals", "valves", "cases", "pipe", "valve", "curve", "decimal"])
    leaves = st.none() | st.booleans() | st.floats() | st.integers() | cells
    shape = st.recursive(leaves, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=5))
    block = {
        "tag": "A",
        "fluid": "water",
        "pipe": {"inlet": 4},
        "cases": [{"flow": "9 t/h", "p1": "5 barg", "p2": "1 barg"}],
    }
    value = data.draw(shape)
    assert survives(
        read,
        Upload(
            "a.json",
            json.dumps({**block, **value} if isinstance(value, dict) and read is read_services else value).encode(),
        ),
    )


@fuzz
@given(spliced([delimited(SPANISH, ";", encoding).content for encoding in ("cp1252", "utf-16")], st.binary(max_size=4)))
def test_damaged_text(content):
    assert survives(read_services, Upload("a.csv", content))


@settings(fuzz, max_examples=EXAMPLES // 10)
@given(spliced([(Path(__file__).parent / "data" / "valve-list.xls").read_bytes()], st.binary(max_size=4)))
def test_damaged_xls(content):
    assert survives(read_services, Upload("a.xls", content))


@fuzz
@given(data=st.data())
def test_damaged_xml(data):
    workbook, part = data.draw(st.sampled_from(PACKED))
    with zipfile.ZipFile(io.BytesIO(workbook.content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = data.draw(
        spliced([parts[part]], st.sampled_from([b"", b"9", b"0", b"99999", b"ZZ", b'"', b"<", b"/>", b"-"]))
    )
    assert survives(read_services, zipped(workbook.name, parts))


@fuzz
@given(
    st.lists(cells | st.sampled_from(["-", " x ", "#", "CL", "weeks", "to", "€", "☒", "dB", "Sch", "°C"]), max_size=6)
)
def test_trade_wording(pieces):
    for text in ("".join(pieces), " ".join(pieces)):
        assert all("" in meant for field in _READERS if (meant := meant_by(field, text)))
        assert all(clause for _, clause in described(f'3" globe, {text}').values())


@settings(fuzz, max_examples=EXAMPLES // 10)
@given(spliced([raw_pdf(b"BT /F 9 Tf 50 700 Td (Tag: A-1) Tj ET 9 9 90 90 re S")], st.binary(max_size=4)))
def test_damaged_pdf(content):
    assert survives(read_services, Upload("a.pdf", content))


@pytest.mark.parametrize("read", [read_services, read_proposals])
@fuzz
@given(data=st.data())
def test_pages_with_text_anywhere(read, data):
    """What the process that reads a PDF would hand over, for a table whose cells have slipped."""
    rows = data.draw(altered_table(TABLES[read]))
    slip = data.draw(st.randoms(use_true_random=False)).choice
    runs = [
        [text, x, x + 4 * len(text), y, y + slip([0, 8, 8, 8]), slip("aab")]
        for row, own in enumerate(rows[:12])
        for at, text in enumerate(own[:12])
        for x, y in [(70 * at + slip([0, 0, 0, 35]), 14 * row + slip([0, 0, 0, 5]))]
    ]
    rules = st.lists(st.tuples(st.integers(0, 900), st.integers(-5, 50), st.integers(0, 900)), max_size=12)
    page = {"runs": runs, "uprights": data.draw(rules), "levels": data.draw(rules), "height": 200, "pictures": 0}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdfs, "_marks", lambda _: [page, page])
        assert survives(read, Upload("a.pdf", b"%PDF-1.4"))


PACKED = [(xlsx(ENGLISH[:3], ["A2:A3"]), "xl/worksheets/sheet1.xml"), (ods(ENGLISH[:3]), "content.xml")]
