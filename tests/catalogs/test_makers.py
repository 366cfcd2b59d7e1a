"""The built-in makers' catalogs, against figures copied from the makers' tables."""

from statistics import median

import pytest

from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.catalogs.checks import entry_faults
from valvewise.kb.tables.typical import TYPICAL

CATALOGS = {catalog.name: catalog for catalog in builtin_catalogs()}
FISHER = CATALOGS["fisher"]
SERIES = {(catalog.name, series.name): series for catalog in CATALOGS.values() for series in catalog.series}
# Two points drawn at random from each of the tables of Catalog 12: model, size, travel in % or °, Cv, FL, xT, Fd.
SAMPLES = [
    ("8532", 18, 80, 7330, 0.56, 0.26, 0.64),
    ("8532", 36, 50, 15100, 0.75, 0.47, 0.42),
    ("8560", 12, 80, 5010, 0.52, 0.17, 0.64),
    ("8560", 6, 10, 34.7, 0.85, 0.389, 0.09),
    ("8580", 6, 50, 401, 0.72, 0.42, 0.36),
    ("8580", 10, 40, 729, 0.75, 0.49, 0.26),
    ("CHPT", 8, 50, 196, None, 0.53, None),
    ("CHPT", 8, 50, 308, None, 0.67, None),
    ("Control-Disk", 3, 50, 35, 0.77, 0.34, 0.18),
    ("Control-Disk", 18, 10, 410, 0.75, 0.08, 0.09),
    ("CV500", 4, 50, 149, 0.85, 0.497, 0.51),
    ("CV500", 10, 10, 41.4, 0.72, 0.273, 0.14),
    ("EAT", 2, 80, 13.4, None, 0.568, None),
    ("EAT", 1, 80, 12.5, None, 0.699, None),
    ("ET", 4, 50, 49.7, None, 0.632, 0.3),
    ("ET", 8, 60, 444, None, 0.713, None),
    ("ED", 1.5, 20, 7.42, None, 0.766, None),
    ("ED", 2, 60, 47, None, 0.689, None),
    ("ET", 8, 90, 659, None, 0.703, None),
    ("ET", 8, 30, 428, None, 0.436, None),
    ("ES", 6, 100, 231.2, None, 0.563, None),
    ("ES", 3, 10, 10.3, None, None, None),
    ("ET-J", 16, 10, 334, None, 0.653, None),
    ("ET-J", 10, 90, 1140, None, 0.785, None),
    ("ES", 2, 80, 11.2, None, 0.764, None),
    ("ES", 8, 30, 330, None, 0.669, None),
    ("ET", 1.5, 60, 12.8, None, None, None),
    ("ET", 1, 80, 4.45, None, None, None),
    ("EWT", 6, 30, 19.8, None, 0.711, None),
    ("EWT", 10, 80, 474, None, 0.748, None),
    ("EWD", 6, 80, 147, None, None, None),
    ("EWD", 10, 10, 50, None, None, None),
    ("EZ", 0.75, 20, 0.026, None, 0.697, None),
    ("EZ", 0.5, 80, 2.93, None, 0.636, None),
    ("GX", 1.5, 10, 0.103, None, 1, 0.08),
    ("GX", 4, 30, 22.4, None, 0.584, 0.131),
    ("HP", 6, 70, 40.1, None, None, None),
    ("HP", 4, 60, 16.7, None, None, None),
    ("HPAS", 2, 10, 0.128, None, 0.678, None),
    ("HPAS", 1, 80, 6.18, None, None, None),
    ("HPD", 6, 90, 351, None, 0.667, 0.06),
    ("HPD", 8, 20, 46, None, 0.719, 0.26),
    ("HPS", 1, 20, 0.102, None, 0.971, None),
    ("HPS", 1, 20, 0.102, None, 0.971, None),
    ("V500", 1.5, 40, 7.15, 0.82, 0.574, 0.82),
    ("V500", 1.5, 10, 2.07, 0.95, 0.77, 0.48),
    ("Vee-Ball", 8, 10, 4.03, 0.9, 0.997, 0.51),
    ("Vee-Ball", 16, 20, 237, 0.96, 0.999, 0.67),
    ("YD", 8, 30, 63.9, None, 0.668, None),
    ("YD", 2.5, 30, 14.3, None, 0.605, None),
    ("YS", 1.5, 30, 6.9, None, 0.328, None),
    ("YS", 1.5, 90, 18, None, 0.616, None),
]


@pytest.mark.parametrize(("model", "size", "travel", "cv", "fl", "xt", "fd"), SAMPLES)
def test_fishers_points(model, size, travel, cv, fl, xt, fd):
    points = [
        (point.travel * (90 if entry.flow_direction in ("forward", "reverse") else 100), *point[1:5])
        for entry in FISHER.entries
        if entry.series.startswith(model) and entry.size == size
        for point in entry.curve
    ]
    assert (pytest.approx(travel), cv, fl, xt, fd) in points


@pytest.mark.parametrize(
    ("catalog", "model", "inches", "kvs", "pn"),
    [
        ("danfoss", "VF 2", 4, 145, "PN 16"),
        ("danfoss", "VFS 2", 0.5, 0.4, "PN 25"),
        ("danfoss", "VFM 2", 10, 900, "PN 16"),
        ("siemens", "MVF461H", 1.25, 12, "PN 16"),
        ("siemens", "VVP45", 0.375, 0.63, "PN 16"),
        ("siemens", "VXF41", 2.5, 49, "PN 16"),
    ],
)
def test_heating_valves(catalog, model, inches, kvs, pn):
    listed = [
        (e.size, e.rated_cv * 0.865, str(*e.pressure_classes)) for e in CATALOGS[catalog].entries if e.series == model
    ]
    assert (inches, pytest.approx(kvs, rel=1e-3), pn) in listed
    assert "water" in SERIES[catalog, model].media


def test_the_cage_table_agrees_with_golatos():
    """Golato prints xT to two digits, and an Fd that the catalog's copy lacks in some sizes."""
    printed = [entry for entry in CATALOGS["globe-representative"].entries if entry.series == "cage guided"]
    assert len(printed) == 14
    for row in printed:
        (entry,) = (
            each
            for each in FISHER.entries
            if (each.series, each.size, each.rated_cv, each.characteristic) == ("ET", *row[2:5])
        )
        assert (entry.port, entry.stroke, entry.fl) == pytest.approx((row.port, row.stroke, row.fl))
        assert entry.xt == pytest.approx(row.xt, abs=0.0051)
        assert entry.fd in (None, row.fd)


def test_every_entry_is_sound_but_for_two_published_dips():
    dips = set()
    for name in ("fisher", "danfoss", "siemens"):
        entries = CATALOGS[name].entries
        assert len({entry.id for entry in entries}) == len(entries)
        for entry in entries:
            series = SERIES[name, entry.series]
            assert series.maker and series.model and series.source
            for fault in entry_faults(entry, series.style):
                assert fault.bearable, entry.id
                dips.add((entry.size, entry.rated_cv))
    assert dips == {(3, 99.1), (8, 137)}


def test_a_three_way_valve_is_its_two_paths_and_is_rated_by_the_weaker():
    valve = next(e for e in FISHER.entries if (e.series, e.size, e.function) == ("YD", 3, "mixing"))
    assert [point.cv for point in valve.curve if point.travel == 1] == [156, 143]
    assert valve.rated_cv == 143


@pytest.mark.parametrize(
    ("generic", "real"),
    [
        ("cage", ("ET", "EWT", "ET-J")),
        ("single-seat", ("EZ", "GX")),
        ("angle-cage", ("EAT",)),
        ("eccentric-plug", ("V500",)),
        ("segmented-ball", ("Vee-Ball",)),
        ("butterfly", ("8560", "8580", "8532", "Control-Disk")),
        ("globe-anticav1", ("ET Cavitrol III 1-stage", "GX Cavitrol III 1-stage")),
        ("globe-anticav2", ("ET Cavitrol III 2-stage",)),
    ],
)
def test_the_generic_catalog_is_no_better_than_real_valves(generic, real):
    ours = [entry for entry in CATALOGS["generic"].entries if entry.series == generic]
    theirs = [entry for entry in FISHER.entries if entry.series in real]
    assert -0.05 <= ours[0].fl - median(entry.fl for entry in theirs if entry.fl) <= 0.015

    def capacity(entries):
        return median(max(e.rated_cv for e in entries if e.size == size) / size**2 for size in sizes)

    sizes = {entry.size for entry in ours} & {entry.size for entry in theirs}
    assert 0.8 < capacity(ours) / capacity(theirs) < 1.3


def test_a_third_stage_costs_the_generic_cage_as_much_cv_as_a_real_one():
    def kept(entries, three, two):
        largest = lambda series, size: max(e.rated_cv for e in entries if (e.series, e.size) == (series, size))  # noqa: E731
        return median(largest(three, size) / largest(two, size) for size in (3, 4, 6))

    ours = kept(CATALOGS["generic"].entries, "globe-anticav3", "globe-anticav2")
    assert ours == pytest.approx(kept(FISHER.entries, "HPT Cavitrol III 3-stage", "HPT Cavitrol III 2-stage"), rel=0.1)


def test_no_real_valve_lies_outside_what_a_bid_may_plausibly_claim():
    for entry in FISHER.entries:
        usual = TYPICAL[SERIES["fisher", entry.series].style]
        assert entry.rated_cv / entry.size**2 <= usual.most_cv_per_d2, entry.id
        if entry.fl and entry.trim == "standard":
            assert usual.fl_range[0] <= entry.fl <= usual.fl_range[1], entry.id
