from itertools import groupby, pairwise

import pytest

from valvewise.catalogs.bores import end_bore
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.catalogs.generic import entry_named
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.vocabulary import Style

GENERIC, GLOBES, M45, *_ = builtin_catalogs()
SERIES = {series.name: series for series in GENERIC.series}


def test_it_has_every_style_size_class_and_stage_count():
    entries = GENERIC.entries
    assert {SERIES[entry.series].style for entry in entries} == set(Style)
    assert (min(entry.size for entry in entries), max(entry.size for entry in entries)) == (0.5, 72)
    assert {each for entry in entries for each in entry.pressure_classes} == {150, 300, 600, 900, 1500, 2500}
    assert {entry.stages for entry in entries if entry.trim == "anti_cavitation"} == {1, 2, 3, 4, 5, 6}
    assert {entry.stages for entry in entries if entry.trim == "low_noise"} == {1, 2, 3, 4}
    assert len({entry.id for entry in entries}) == len(entries)


def test_no_entry_passes_for_a_makers_product():
    assert GENERIC.provenance == "generic"
    assert all(item.id.startswith("generic-") for item in (*GENERIC.entries, *GENERIC.actuators))
    assert {(series.maker, series.model) for series in GENERIC.series} == {(None, None)}


def test_styles_come_only_as_they_are_made():
    def made(style):
        return {
            (entry.size, each)
            for entry in GENERIC.entries
            if SERIES[entry.series].style == style
            for each in entry.pressure_classes
        }

    assert min(made("butterfly")) == (3, 150)
    assert max(each for _, each in made("butterfly")) == 600
    assert {each for _, each in made("diaphragm")} == {150}
    assert (24, 2500) not in made("globe")


def test_globe_ports_leave_no_gap_in_cv():
    def size(entry):
        return entry.size

    plain = [
        e
        for e in GENERIC.entries
        if e.series in ("single-seat", "cage", "micro-flow") and e.trim == "standard" and e.characteristic == "linear"
    ]
    for _, entries in groupby(sorted(plain, key=size), key=size):
        assert max(high / low for low, high in pairwise(sorted(entry.rated_cv for entry in entries))) < 1.75


def test_a_drilled_cage_has_the_fd_of_its_holes():
    for entry in (entry for entry in GENERIC.entries if entry.last_stage_area and entry.hole_diameter):
        holes = entry.last_stage_area / (0.7854 * entry.hole_diameter**2)
        assert entry.last_stage_fd == pytest.approx(min(holes**-0.5, 1), rel=0.01)


def test_no_cage_has_fewer_holes_than_could_be_made():
    drilled = [entry for entry in GENERIC.entries if entry.hole_diameter]
    # IEC 60534-8-3 gives a stage a Cv of 4.89e4 for each m² of open area.
    holes = [(e.staged_cv or e.rated_cv) / 4.89e4 / (0.7854 * e.hole_diameter**2) for e in drilled]
    assert len(drilled) > 3000
    assert min(holes) > 11.9
    assert min(entry.hole_diameter for entry in drilled) == 0.0015


def test_large_passages_have_no_cage_and_no_holes():
    axial = [entry for entry in GENERIC.entries if "large_passage" in SERIES[entry.series].features]
    assert {(SERIES[entry.series].cage, entry.hole_diameter, entry.trim) for entry in axial} == {
        (False, None, "anti_cavitation")
    }


@pytest.mark.parametrize(
    ("size", "pressure_class", "mm"),
    [(6, 150, 152.4), (6, 2500, 111.0), (2, 900, 47.5), (12, 1500, 263.4), (24, 600, 558.8), (4, Pn.PN40, 101.6)],
)
def test_end_bores_are_the_published_ones(size, pressure_class, mm):
    assert end_bore(size, pressure_class) == pytest.approx(mm / 1000, rel=1e-3)


def test_a_high_class_leaves_less_cv():
    """Fisher's 6 in cages: Cv 433 in class 600, and 321 in class 2500."""

    def most(pressure_class):
        cages = (e for e in GENERIC.entries if e.series == "cage" and e.size == 6)
        return max(entry.rated_cv for entry in cages if pressure_class in entry.pressure_classes)

    assert most(2500) <= 321 < most(600)


def test_every_id_spells_out_its_valve():
    for entry in GENERIC.entries[::7]:
        named = entry_named(entry.id)
        assert named._replace(pressure_classes=()) == entry._replace(pressure_classes=())
        assert set(entry.pressure_classes) <= set(named.pressure_classes)
    assert entry_named("generic-angle-expanded-4x3in-cv20-linear-unbalanced") is None
    assert entry_named("generic-angle-2x3in-cv20-linear-unbalanced") is None


def test_the_published_catalogs_hold_their_tables():
    cage = next(entry for entry in GLOBES.entries if (entry.size, entry.characteristic) == (4, "linear"))
    assert (cage.rated_cv, cage.fl, cage.xt, cage.fd, cage.pressure_classes) == (236, 0.82, 0.69, 0.28, ())
    ball = next(entry for entry in M45.entries if entry.size == 4)
    assert [(point.cv, point.fl) for point in ball.curve if (point.pipe_size, point.travel) == (8, 0.8)] == [
        (247.56, 0.68)
    ]
