"""Makers' tables, with their own headings, printed sizes, footnote marks and separate sheets of curves."""

import pytest

from tests.support.files import xlsx
from valvewise.domain.errors import InputError
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.quantities import read_pressure_classes, read_size
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.files.sources import Upload


def read(text, **defaults):
    file = read_catalog(Upload("table.csv", text.encode()), defaults=defaults)
    return file.catalog, [warning.text() for warning in file.warnings]


def test_a_sizing_programs_export():
    catalog, warnings = read(
        "style,series,trimType,flowCharacter,rating_c,valveSize,seatBore,coeff,20%,60%,100%\n"
        "Globe Angle,K,Ported,Linear,ASME 600,3,2.5,Cv,18,55,92\n"
        "Globe Angle,K,Ported,Linear,ASME 600,3,2.5,FL,0.9,0.88,0.85\n"
        "Butterfly Wafer,W,Triple Offset,Modified Equal %,ASME 150,8,8,Cv,150,900,2100\n"
    )
    angle, disc = catalog.entries
    assert [series.style for series in catalog.series] == ["angle", "butterfly"]
    assert (angle.rated_cv, angle.fl, angle.pressure_classes, angle.port) == (92, 0.85, (600,), pytest.approx(0.0635))
    assert (disc.characteristic, disc.modified, disc.trim_name) == ("equal_percentage", True, "Triple Offset")
    assert any("was read in inches" in warning for warning in warnings)


def test_printed_sizes_and_footnote_marks():
    catalog, _ = read(
        "Size,Port Diameter Inches,Characteristic,Cv\n1-1/2,1-5/16,Linear,29\n3 x 4,2,Linear,70*\n8 x 6,7,Equal %,508\n6(2),4 3/8,Linear,322\n",
        style="globe",
    )
    assert [(e.size, e.outlet_size, e.trim_size, round(e.port / 0.0254, 4), e.rated_cv) for e in catalog.entries] == [
        (1.5, None, None, 1.3125, 29),
        (3, 4, None, 2, 70),
        (8, None, 6, 7, 508),
        (6, None, None, 4.375, 322),
    ]


def test_sizes_headed_only_by_their_unit_up_to_the_largest():
    catalog, _ = read("Inches,25%,50%,75%,100%\n8,900,2000,2700,3000\n60,60000,170000,220000,240000\n", style="pinch")
    assert [(entry.size, entry.rated_cv) for entry in catalog.entries] == [(8, 3000), (60, 240_000)]


def test_a_trims_own_name_is_kept_and_never_guessed_to_be_special():
    catalog, warnings = read("size,trim,cv\n2,Hushflo,30\n3,3-stage anti-cavitation,20\n", style="globe")
    assert [(e.trim_name, e.trim, e.stages) for e in catalog.entries] == [
        ("Hushflo", None, None),
        ("3-stage anti-cavitation", "anti_cavitation", 3),
    ]
    assert len(warnings) == 1 and "taken for a standard trim" in warnings[0]


def test_curves_on_a_sheet_for_each_coefficient():
    sheets = {
        "Cv": [["Size", "30°", "60°", "90°"], [4, 70, 260, 500], [6, 190, 640, 1250]],
        "FL": [["Size", "30°", "60°", "90°"], [4, 0.8, 0.7, 0.55], [6, 0.79, 0.68, 0.53]],
        "xT": [["Size", "30°", "60°", "90°"], [4, 0.5, 0.36, 0.2], [6, 0.48, 0.33, 0.21]],
    }
    file = read_catalog(xlsx(**sheets), defaults={"style": "butterfly"})
    assert [[point[1:4] for point in entry.curve] for entry in file.catalog.entries] == [
        [(70, 0.8, 0.5), (260, 0.7, 0.36), (500, 0.55, 0.2)],
        [(190, 0.79, 0.48), (640, 0.68, 0.33), (1250, 0.53, 0.21)],
    ]
    assert file.warnings == ()


def test_a_small_dip_is_a_warning_and_a_large_one_an_error():
    catalog, warnings = read("size,Cv 25%,Cv 50%,Cv 75%,Cv 100%\n3,40,92,90.5,99\n", style="globe")
    assert [point.cv for point in catalog.entries[0].curve] == [40, 92, 90.5, 99]
    assert len(warnings) == 1 and "row 2, column D" in warnings[0] and "dips from 92 to 90.5" in warnings[0]
    with pytest.raises(InputError, match="falls from 92 to 80"):
        read("size,Cv 25%,Cv 50%,Cv 75%,Cv 100%\n3,40,92,80,99\n", style="globe")


def test_the_closing_path_of_a_three_way_valve_is_kept_by_its_own_opening():
    catalog, _ = read("id,size,path,Cv 0%,Cv 50%,Cv 100%\nm2,2,1,0,34,72\nm2,2,2,66,30,0\n", style="three_way")
    (entry,) = catalog.entries
    assert entry.rated_cv == 66
    assert [(point.travel, point.cv) for point in entry.curve if point.path] == [(0, 0), (0.5, 30), (1, 66)]


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("150-600", (150, 300, 600)),
        ("125-600", (125, 150, 250, 300, 600)),
        ("CL125/250", (125, 250)),
        ("PN 16/25/40", (Pn.PN16, Pn.PN25, Pn.PN40)),
        ("150/300, PN10-25", (Pn.PN10, Pn.PN16, 150, Pn.PN25, 300)),
        ("PN 16/150", (Pn.PN16, 150)),
        ("PN 100-250", (Pn.PN100, Pn.PN160, Pn.PN250)),
    ],
)
def test_lists_and_ranges_of_classes(text, classes):
    assert read_pressure_classes(text) == classes


def test_a_bare_forty_stays_dn40():
    assert [read_size(each) for each in ("40", "40 in", "NPS 40", "DN1000", "72", "DN1800")] == [
        1.5,
        40,
        40,
        40,
        72,
        72,
    ]


@pytest.mark.parametrize("heading", ["Port bore", "Seat bore", "Port diameter"])
def test_the_headings_of_a_port(heading):
    catalog, warnings = read(f"Style,Size,Rated Cv,{heading} (mm)\nglobe,3,92,63.5\n")
    assert (catalog.entries[0].port, warnings) == (pytest.approx(0.0635), [])
