from itertools import groupby, pairwise

import pytest

from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.domain.vocabulary import Style

GENERIC, GLOBES, M45 = builtin_catalogs()
SERIES = {series.name: series for series in GENERIC.series}


def test_it_has_every_style_size_class_and_stage_count():
    entries = GENERIC.entries
    assert {SERIES[entry.series].style for entry in entries} == set(Style)
    assert (min(entry.size for entry in entries), max(entry.size for entry in entries)) == (0.5, 24)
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
        if SERIES[e.series].style == "globe" and e.trim == "standard" and e.characteristic == "linear"
    ]
    for _, entries in groupby(sorted(plain, key=size), key=size):
        assert max(high / low for low, high in pairwise(sorted(entry.rated_cv for entry in entries))) < 1.75


def test_a_drilled_cage_has_the_fd_of_its_holes():
    for entry in (entry for entry in GENERIC.entries if entry.last_stage_area):
        holes = entry.last_stage_area / (0.7854 * entry.hole_diameter**2)
        assert entry.last_stage_fd == pytest.approx(min(holes**-0.5, 1), rel=0.01)


def test_the_published_catalogs_hold_their_tables():
    cage = next(entry for entry in GLOBES.entries if (entry.size, entry.characteristic) == (4, "linear"))
    assert (cage.rated_cv, cage.fl, cage.xt, cage.fd, cage.pressure_classes) == (236, 0.82, 0.69, 0.28, ())
    ball = next(entry for entry in M45.entries if entry.size == 4)
    assert [(point.cv, point.fl) for point in ball.curve if (point.pipe_size, point.travel) == (8, 0.8)] == [
        (247.56, 0.68)
    ]
