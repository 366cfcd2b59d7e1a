import csv
import dataclasses
import io

import openpyxl
import pytest

from tests.support.files import delimited, example, grid, ods, rows_of, upload, xlsx
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, UnitSystem
from valvewise.intake.blanks.examples import get_example
from valvewise.intake.catalogs.export import export_catalog
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.files.sources import Upload
from valvewise.jobs.knowledge import open_catalogs

FLAT = rows_of(get_example("book-catalog").text)
GENERIC, GLOBES, M45, FISHER, _, SIEMENS = builtin_catalogs()


def read(source, **defaults):
    file = read_catalog(source, defaults=defaults)
    assert [warning.text() for warning in file.warnings] == []
    return file.catalog


def refusal(source):
    with pytest.raises(InputError) as raised:
        read_catalog(source)
    return raised.value.text()


def figures(entry, pipe=None):
    return [(round(point.travel, 3), round(point.cv, 1), point.fl) for point in entry.curve if point.pipe_size == pipe]


def test_the_flat_sheet():
    catalog = read(example("book-catalog"))
    entry = catalog.entries[4]
    assert (catalog.name, catalog.provenance, len(catalog.entries)) == ("book-catalog", "user", 9)
    assert (entry.id, entry.size, entry.rated_cv, entry.fl, entry.pressure_classes) == (
        "globe-4-equal",
        4,
        190,
        0.9,
        (300,),
    )
    assert (entry.xt, entry.trim) == (None, None)
    assert {series.name: series.style for series in catalog.series}[entry.series] == "globe"


SPANISH_HEAD = ["Código", "Tipo", "Tamaño (pulg)", "Clase", "Característica", "Cv", "FL"]
WAYS = {
    "xlsx": xlsx(Cover=[["Price list"]], Valves=FLAT),
    "ods": ods(FLAT),
    "spanish": delimited(
        [["Catálogo"], [], SPANISH_HEAD, *([c.replace(".", ",") for c in r] for r in FLAT[1:])], ";", "cp1252"
    ),
    "utf-16": delimited([each for row in FLAT for each in (row, [])], "\t", "utf-16"),
    "upper": delimited([[row[0], *map(str.upper, row[1:])] for row in FLAT]),
    "reversed": delimited([row[::-1] for row in FLAT]),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_ordinary_way_of_saving(way):
    assert read(WAYS[way]).content_hash == read(example("book-catalog")).content_hash


def test_older_coefficients_classes_and_prices():
    text = (
        "style,DN,Kvs,Km,C1,class,price (EUR),lead time (weeks),max temp (°C)\nglobe,50,40,0.81,32,150-600,1200,8,230"
    )
    catalog = read(upload(text))
    (entry,) = catalog.entries
    assert (entry.size, entry.rated_cv, entry.fl, entry.xt) == pytest.approx((2, 46.24, 0.9, 0.64), rel=1e-3)
    assert (entry.pressure_classes, entry.price, entry.currency, entry.lead_weeks) == ((150, 300, 600), 1200, "EUR", 8)
    assert catalog.series[0].max_temperature == pytest.approx(503.15)
    assert read(upload("style,size,cv,cg\nglobe,2,50,1600")).entries[0].xt == pytest.approx(0.64)


WIDE = """
Maker:|Acme
Style:|globe

Size|Port (in)|Coefficient|Valve opening, percent of total travel|||FL
|||10|50|100|
2|2|Cv|5|25|50|0.85
||xT|0.6|0.65|0.7|
|1|Cv|2|10|20|0.9
||xT|0.5|0.55|0.6|
3|3|Kv|8.65|43.25|86.5|0.8
"""


@pytest.mark.parametrize(
    "save", [delimited, xlsx, lambda rows: xlsx(rows, merged=["D4:F4", "A4:A5", "A6:A9", "B6:B7", "G6:G7"])]
)
def test_a_makers_table_against_travel(save):
    catalog = read(save(grid(WIDE)))
    assert [(e.size, round(e.rated_cv), e.fl, e.xt) for e in catalog.entries] == [
        (2, 50, 0.85, 0.7),
        (2, 20, 0.9, 0.6),
        (3, 100, 0.8, None),
    ]
    assert [(point.travel, point.cv, point.xt) for point in catalog.entries[1].curve] == [
        (0.1, 2, 0.5),
        (0.5, 10, 0.55),
        (1, 20, 0.6),
    ]
    assert [(series.maker, series.style) for series in catalog.series] == [("Acme", "globe")]


@pytest.mark.parametrize(
    "factors", ["Rotation|30°|60°|90°\nFL|0.9|0.8|0.5", "Rotation (deg)|FL\n30|0.9\n60|0.8\n90|0.5"]
)
@pytest.mark.parametrize("head", ["valve_dn|pipe_dn|deg_30|deg_60|deg_90", "DN válvula|DN tubería|30|60|90"])
def test_rotation_by_pipe_size_with_factors_for_all_sizes(head, factors):
    rows = grid(f"{head}\n25|25|2|8|31\n|50|2|7|23\n50|50|6|30|110\n50|80|6|29|95\n\n{factors}")
    small, large = read(delimited(rows), style="ball", coefficient="Cv").entries
    assert figures(small) == [(0.333, 2, 0.9), (0.667, 8, 0.8), (1, 31, 0.5)]
    assert figures(small, pipe=2) == [(0.333, 2, None), (0.667, 7, None), (1, 23, None)]
    assert (large.rated_cv, large.fl, figures(large, pipe=3)[-1]) == (110, 0.5, (1, 95, None))


def test_a_row_for_each_point():
    text = (
        "model,style,size,travel (%),cv,fl\nV1,globe,2,20,4,0.95\n,,,100,50,0.85\nV1,globe,3,20,9,\nV1,globe,3,100,110,"
    )
    small, large = read(upload(text)).entries
    assert (figures(small), small.fl, large.rated_cv) == ([(0.2, 4, 0.95), (1, 50, 0.85)], 0.85, 110)
    assert (small.id, large.id) == ("v1-2in-cv50", "v1-3in-cv110")


def test_valves_curves_and_actuators_on_their_own_sheets():
    book = xlsx(
        Curves=grid("id|Cv 50 %|Cv 100 %|FL 50 %|FL 100 %\ng2|20|50|0.92|0.9"),
        Valves=grid("id|style|size|rated cv\ng2|globe|2|50\ng3|globe|3|110"),
        Actuators=grid(
            "Model|Type|Area (cm2)|Spring min|Spring max|Torque (N.m)|Stroke (mm)|Price\n"
            "D300|diaphragm|300|0.4 bar|2 bar||40|900 USD\nE1|electric||||400||"
        ),
    )
    catalog = read(book)
    spring, electric = catalog.actuators
    assert figures(catalog.entries[0]) == [(0.5, 20, 0.92), (1, 50, 0.9)]
    assert spring[2:6] == pytest.approx((False, 0.03, 1200, 6000))
    assert (spring.id, spring.max_stroke, spring.price, electric.rotary, electric.rated_output) == (
        "D300",
        0.04,
        900,
        True,
        400,
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,style,size,cv,fl\na,globe,2,50,1.2", "row 2, column E, fl: 1.2 is out of range"),
        ("id,style,size,cv,km\na,globe,2,50,-1", "row 2, column E, km: "),
        ("id,style,size,rated_cv\na,globe,2,500", "row 2, column D, rated_cv: Cv 500 is impossible for a 2 in globe"),
        ("style,size,50%,100%\nglobe,1,200,500", "row 2, column D, 100%: Cv 500 is impossible"),
        ("id,style,size,cv\na,globe,2,50\nA,globe,3,90", "row 3, column A, Catalog id: This is a duplicate of row 2"),
        ("style,size,cv\nglobe,2,50\nglobe,2,50", "row 3, Catalog id: This is a duplicate of row 2"),
        ("style,size,10%,50%,100%\nglobe,2,5,4,50", "row 2, column D, 50%: Cv falls from 5 to 4"),
        (
            "style,size,50%,100%\nglobe,2,5,50\nglobe,2,6,50",
            "row 3, column C, 50%: This point is also at row 2, column C",
        ),
        (
            "style,size,rated cv,50%,100%\nglobe,2,60,5,50",
            "row 2, column E, 100%: The curve ends at Cv 50, but the rated",
        ),
        ("style,size,20,40,60\nglobe,2,5,20,50", "may be percent or degrees"),
        ("style,size,20%,40%\nglobe,2,5,20", "row 2, Rated Cv: Give the rated Cv"),
        ("id,style,size,cv\na,globe,2,50\nb,,3,90", "row 3, Style: The style is missing"),
        ("id,style,size,cv\na,globe,2,50\nb,globe,,90", "row 3, Size: This is missing"),
        ("id,style,size,cv\na,globe,2,", "row 2, Rated Cv: Give the rated Cv"),
        ("id,style,size,cv\na,globe,8,1.200", 'row 2, column D, cv: "1.200" may be 1200 or 1.2'),
        ("id,style,size,cv,port [in]\na,globe,2,50,48", "row 2, column E, port [in]: 1219 mm does not fit"),
        ("id,style,size,cv,price\na,globe,2,50,900", "row 2, column E, price: "),
        ("id,actuator type,area [cm2]\nd,diaphragm,300", "row 2, Spring range: A spring needs"),
        ("id,style,size,cv\n", "holds no valve"),
    ],
)
def test_faults_name_their_row_and_column(text, expected):
    assert expected in refusal(upload(text))


def sample_of(catalog):
    """Every series, with all that its entries can hold, and every actuator."""
    return dataclasses.replace(
        catalog, entries=tuple({entry.series: entry for entry in catalog.entries}.values()), content_hash=""
    )


@pytest.mark.parametrize("units", UnitSystem)
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", ".json", ".yaml"])
@pytest.mark.parametrize(
    "catalog", [M45, GLOBES, sample_of(GENERIC), sample_of(FISHER), SIEMENS], ids=lambda catalog: catalog.name
)
def test_export_and_import_return_the_same_catalog(catalog, suffix, units):
    again = read(Upload(f"x{suffix}", export_catalog(catalog, suffix, Locale(units=units))))
    assert (again.content_hash, again.description) == (catalog.content_hash, catalog.description)
    for ours, theirs in zip(again.entries, catalog.entries, strict=True):
        assert [point._replace(travel=pytest.approx(point.travel)) for point in ours.curve] == list(theirs.curve)
    assert again.provenance == ("generic" if catalog.name == "generic" else "user")


def test_an_exported_text_is_never_a_formula():
    entries = tuple(
        entry._replace(id=text) for entry, text in zip(GLOBES.entries, ["=1+1", "{=2}", "'@x", "007"], strict=False)
    )
    catalog = Catalog("x", GLOBES.provenance, "", GLOBES.series[1:], entries)
    text, book = export_catalog(catalog, ".csv"), export_catalog(catalog, ".xlsx")
    assert [row[0] for row in csv.reader(io.StringIO(text.decode("utf-8-sig")))][1:4] == ["'=1+1", "{=2}", "''@x"]
    assert {cell.data_type for cell in openpyxl.load_workbook(io.BytesIO(book)).active["A"]} == {"s"}
    assert read(Upload("x.csv", text)).content_hash == read(Upload("x.xlsx", book)).content_hash == catalog.content_hash


def test_a_yaml_catalog_has_lines_in_its_errors():
    text = "maker: Acme\nvalves:\n  - {id: a, style: globe, size: 2 in, cv: 50}\n"
    text += "  - id: b\n    style: globe\n    size: 3 in\n    cv: 90\n    fl: 9"
    assert refusal(upload(text, "c.yaml")).startswith("c.yaml, line 8, fl: 9 is out of range")


def test_files_alone_leave_the_database_untouched(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_bytes(example("book-catalog").content)
    database = tmp_path / "data" / "catalogs.db"
    assert [catalog.name for catalog in open_catalogs([str(path), str(path)], str(database))] == ["mine"]
    assert not database.parent.exists()
    assert [catalog.name for catalog in open_catalogs([str(path), "Spirax-M45"], str(database))] == [
        "mine",
        "spirax-m45",
    ]


def test_bare_figures_are_what_the_title_says_or_are_asked_about():
    table = "style,size,50%,100%\nglobe,2,8.65,43.25"
    assert read(upload(f"Kv values by travel\n\n{table}")).entries[0].rated_cv == pytest.approx(50, rel=1e-3)
    assert read(upload(table), coefficient="kv").entries[0].rated_cv == pytest.approx(50, rel=1e-3)
    file = read_catalog(upload(table))
    assert (file.catalog.entries[0].rated_cv, "read as Cv" in file.warnings[0].text()) == (43.25, True)
