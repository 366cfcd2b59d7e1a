"""Ratings against rows of their sources, as printed in the public copies of ASME B16.5, EN 1092-1 and NIBCO's guide."""

import pytest

from valvewise.domain.materials import Grade
from valvewise.domain.pressure_classes import Pn
from valvewise.kb.tables.materials import MATERIALS
from valvewise.kb.tables.ratings import classes_for, is_tabulated, lowest_class, rating


@pytest.mark.parametrize(
    ("grade", "pressure_class", "celsius", "bar"),
    [
        (Grade.WCB, 300, -29, 51.1),
        (Grade.WCB, 600, 275, (83.9 + 79.6) / 2),
        (Grade.WC9, 600, 500, 56.5),
        (Grade.WC6, 150, 560, 0),
        (Grade.C5, 600, 500, 42.8),
        (Grade.C12, 300, 400, 36.5),
        (Grade.C12A, 2500, 575, 199.5),
        (Grade.F91, 1500, 600, 93.1),
        (Grade.CF8C, 1500, 350, 173.8),
        (Grade.ALLOY_20, 150, 100, 13.5),
        (Grade.MONEL, 300, 200, 32.7),
        (Grade.NICKEL, 300, 300, 29.2),
        (Grade.HASTELLOY_C, 600, 150, 71.7),
        (Grade.WCB, Pn.PN40, 300, 27.6),
        (Grade.WCB, Pn.PN16, 100, 14.8),
        (Grade.WCB, Pn.PN250, 20, 250),
        (Grade.CF8M, Pn.PN63, 200, 53.1),
        (Grade.GREY_IRON, 125, 149, 11.4),
        (Grade.DUCTILE_IRON, 150, 260, 11.7),
    ],
)
def test_ratings_are_interpolated_and_never_extrapolated(grade, pressure_class, celsius, bar):
    assert rating(grade, pressure_class, celsius + 273.15) == pytest.approx(bar * 1e5)


def test_large_iron_bodies_stand_less():
    assert rating(Grade.GREY_IRON, 125, 311, size=16) == pytest.approx(10.3e5)


def test_a_pressure_on_the_rating_is_covered():
    assert [lowest_class(Grade.WCB, bar * 1e5, 423.15) for bar in (45.1, 45.2)] == [300, 600]


def test_what_no_source_gave_is_not_called_tabulated():
    guessed = [
        (Grade.MONEL, 150),
        (Grade.TITANIUM, 300),
        (Grade.GREY_IRON, 250),
        (Grade.WC6, Pn.PN40),
        (Grade.WCB, Pn.PN160),
    ]
    assert not any(is_tabulated(*each) for each in guessed)


@pytest.mark.parametrize("specified", [0, 125, Pn.PN6])
def test_every_grade_is_stronger_in_each_higher_class(specified):
    for grade in MATERIALS:
        pressures = [rating(grade, each, 320) for each in classes_for(grade, specified)]
        assert pressures[0] > 0 and pressures == sorted(set(pressures)), grade
