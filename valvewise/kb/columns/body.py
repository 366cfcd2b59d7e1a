"""The body material and the class in which each entry would be ordered."""

from typing import Any, NamedTuple

import numpy as np

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Show
from valvewise.domain.pressure_classes import Pn, class_name, family_of, steel_class
from valvewise.domain.vocabulary import Feature, Provenance, Style
from valvewise.kb.columns.grid import Grid, Job, Setting, derived
from valvewise.kb.columns.valve_table import Category, ValveTable
from valvewise.kb.tables.materials import LININGS, MATERIALS
from valvewise.kb.tables.ratings import classes_for, is_tabulated, lowest_class, rating
from valvewise.sizing.arrays import Array

_TAKES_RUBBER = (Style.BUTTERFLY, Style.DIAPHRAGM, Style.PINCH)


class Build(NamedTuple):
    """`made` is false where the entry cannot be had in any material that serves."""

    material: Grade | str
    pressure_class: int
    rating: float
    tabulated: bool
    made: bool


def _material(setting: Setting, style: Style, lined: bool, on_offer: tuple[str, ...]) -> Grade | None:
    """The first of the bodies that serve in which a valve of this construction is made."""
    serving = [setting.body, *setting.other_bodies]
    if on_offer:
        offered = [grade for text in on_offer if (grade := Grade.meant_by(text))]
        # One carbon steel stands in for another, and is rated by its own table.
        carbon = any(MATERIALS[grade].alloy is Alloy.CARBON for grade in serving)
        serving = [grade for grade in serving if grade in offered]
        serving += [grade for grade in offered if carbon and MATERIALS[grade].alloy is Alloy.CARBON]
        serving.sort(key=lambda grade: MATERIALS[grade].alloy is not MATERIALS[setting.body].alloy)
    for grade in serving:
        alloy = MATERIALS[grade].alloy
        if style is Style.PINCH:
            if alloy is Alloy.RUBBER_LINED:
                return grade
        elif (alloy in LININGS) == lined and (alloy is not Alloy.RUBBER_LINED or style in _TAKES_RUBBER):
            return grade
    return None


def _classes(grade: Grade, listed: tuple[int, ...], generic: bool, least: int) -> tuple[int, ...]:
    """A generic valve is made in every standard, up to the strength of its highest class."""
    usual = classes_for(grade, least)
    if not listed:
        return usual
    if generic:
        # A PN between two ASME classes is built as the lower one, which is the nearer.
        return (
            tuple(each for each in usual if each < 1.2 * listed[-1] and steel_class(each) >= listed[0]) or listed[-1:]
        )
    mating = tuple(each for each in listed if each in family_of(usual[0])) or listed
    return tuple(each for each in mating if each >= least) or mating[-1:]


def _build(
    setting: Setting,
    listed: tuple[int, ...],
    text: str | None,
    style: Style,
    lined: bool,
    generic: bool,
    on_offer: tuple[str, ...],
) -> Build:
    ours = _material(setting, style, lined, on_offer) if text is None else None
    material = (ours or setting.body) if text is None else Grade.meant_by(text) or text
    grade, size = material if isinstance(material, Grade) else setting.body, setting.process.piping.inlet
    offered = _classes(grade, listed, generic and len(listed) + (text is None) > 1, setting.least_class)
    chosen = lowest_class(grade, setting.design_pressure, setting.design_temperature, offered, size) or offered[-1]
    # A bid that names no material we know fails on its class only if no material could save it.
    unknown = not isinstance(material, Grade) or (text is None and setting.job is Job.REVIEW)
    working = max(
        rating(each, chosen, setting.design_temperature, size) for each in (MATERIALS if unknown else (grade,))
    )
    return Build(
        material, chosen, working, unknown or is_tabulated(grade, chosen), text is not None or ours is not None
    )


def _constructions(table: ValveTable) -> Category:
    """What an entry's build depends on. Few entries differ in it, so each kind is worked out once."""
    if "construction" not in table.columns:
        table.columns["construction"] = Category.of(
            [
                (
                    entry.pressure_classes,
                    entry.body_material,
                    series.style,
                    Feature.LINED in series.features,
                    catalog.provenance is Provenance.GENERIC,
                    series.body_materials,
                )
                for entry, series, catalog, *_ in table.listings
            ]
        )
    return table.columns["construction"]  # type: ignore[no-any-return]


@derived(None)
def build(grid: Grid) -> Category:
    """The body material and class in which the entry would be ordered."""
    kinds = _constructions(grid.table).taken(grid.rows)
    present = set(np.flatnonzero(np.bincount(kinds.codes[:, 0])).tolist())
    builds = {code: _build(grid.setting, *kinds.labels[code]) for code in present}
    stand_in = next(iter(builds.values()), None) or _build(grid.setting, *kinds.labels[0])
    return Category(kinds.codes, tuple(builds.get(code, stand_in) for code in range(len(kinds.labels))))


@derived(None, "body_material")
def body_material(grid: Grid) -> Any:
    """The entry's body material, or the one that the rules chose."""
    return grid["build"].relabelled(lambda each: each.material)


@derived(None, "body_material")
def body_alloy(grid: Grid) -> Any:
    """The body material's family; unknown for a material without a rating table."""
    return grid["build"].relabelled(lambda each: MATERIALS[each.material].alloy if each.material in MATERIALS else None)


@derived(None)
def own_material(grid: Grid) -> Array:
    """Flag: the entry states a known body material other than the one that the rules chose."""
    return grid["build"].mapped(lambda each: each.material in MATERIALS and each.material is not grid.setting.body)


@derived(None)
def unlisted_material(grid: Grid) -> Array:
    """Flag: the entry states a body material without a rating table."""
    return grid["build"].mapped(lambda each: each.material not in MATERIALS)


@derived(Show.CV, "pressure_class")
def pressure_class(grid: Grid) -> Array:
    """The lowest class offered that covers the design conditions, or else the highest. A PN counts as its place among the ASME classes: PN 40 as 245."""
    return grid["build"].mapped(lambda each: each.pressure_class)


@derived(Show.GAUGE)
def class_rating(grid: Grid) -> Array:
    """That class's working pressure at the design temperature."""
    return grid["build"].mapped(lambda each: each.rating)


@derived(None)
def made_in_material(grid: Grid) -> Array:
    """Flag: the entry can be had in a body material that serves, lined or bare as need be."""
    return grid["build"].mapped(lambda each: each.made)


@derived(None, "pressure_class", "body_material")
def rating_tabulated(grid: Grid) -> Array:
    """Flag: the class's rating comes from its material's own table."""
    return grid["build"].mapped(lambda each: each.tabulated)


@derived(None, "pressure_class")
def pn_flanges(grid: Grid) -> Array:
    """Flag: the class is a PN."""
    return grid["build"].mapped(lambda each: isinstance(each.pressure_class, Pn))


@derived(None, "pressure_class")
def class_words(grid: Grid) -> Category:
    """The class as it is written, for a message: "class 300" or "PN 40"."""
    return grid["build"].relabelled(lambda each: class_name(each.pressure_class))  # type: ignore[no-any-return]
