"""The body material and the class in which each entry would be ordered."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Show
from valvewise.domain.pressure_classes import Pn, class_name, family_of, steel_class
from valvewise.domain.vocabulary import Feature, Provenance, Style
from valvewise.kb.columns.grid import Grid, Job, derived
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


class _Choice(NamedTuple):
    """A build before its class is chosen from those `offered`."""

    material: Grade | str
    offered: tuple[int, ...]
    unknown: bool
    made: bool


def _material(bodies: tuple[Grade, ...], style: Style, lined: bool, on_offer: tuple[str, ...]) -> Grade | None:
    """The first of the bodies that serve in which a valve of this construction is made."""
    serving = list(bodies)
    if on_offer:
        offered = [grade for text in on_offer if (grade := Grade.meant_by(text))]
        # One carbon steel stands in for another, and is rated by its own table.
        carbon = any(MATERIALS[grade].alloy is Alloy.CARBON for grade in serving)
        serving = [grade for grade in serving if grade in offered]
        serving += [grade for grade in offered if carbon and MATERIALS[grade].alloy is Alloy.CARBON]
        serving.sort(key=lambda grade: MATERIALS[grade].alloy is not MATERIALS[bodies[0]].alloy)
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


def _choice(
    bodies: tuple[Grade, ...],
    least_class: int,
    job: Job,
    listed: tuple[int, ...],
    text: str | None,
    style: Style,
    lined: bool,
    generic: bool,
    on_offer: tuple[str, ...],
) -> _Choice:
    ours = _material(bodies, style, lined, on_offer) if text is None else None
    material = (ours or bodies[0]) if text is None else Grade.meant_by(text) or text
    grade = material if isinstance(material, Grade) else bodies[0]
    offered = _classes(grade, listed, generic and len(listed) + (text is None) > 1, least_class)
    # A bid that names no material we know fails on its class only if no material could save it.
    unknown = not isinstance(material, Grade) or (text is None and job is Job.REVIEW)
    return _Choice(material, offered, unknown, text is not None or ours is not None)


def _choices(table: ValveTable, bodies: tuple[Grade, ...], least_class: int, job: Job) -> Category:
    """Few entries differ in what their build depends on, and few services in their bodies: each is worked out once."""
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
    kinds: Category = table.columns["construction"]
    return Category(kinds.codes, _labels(kinds.labels, bodies, least_class, job))


@lru_cache(maxsize=256)
def _labels(kinds: tuple[Any, ...], bodies: tuple[Grade, ...], least_class: int, job: Job) -> tuple[_Choice, ...]:
    return tuple(_choice(bodies, least_class, job, *kind) for kind in kinds)


@derived(None)
def build(grid: Grid) -> Category:
    """The body material and class in which the entry would be ordered."""
    setting = grid.setting
    bodies = (setting.body, *setting.other_bodies)

    @cache
    def in_classes(material: Grade | str, offered: tuple[int, ...], unknown: bool, made: bool) -> Build:
        grade, size = material if isinstance(material, Grade) else setting.body, setting.process.piping.inlet
        chosen = lowest_class(grade, setting.design_pressure, setting.design_temperature, offered, size) or offered[-1]
        working = max(
            rating(each, chosen, setting.design_temperature, size) for each in (MATERIALS if unknown else (grade,))
        )
        return Build(material, chosen, working, unknown or is_tabulated(grade, chosen), made)

    choices = _choices(grid.table, bodies, setting.least_class, setting.job)
    return choices.relabelled(lambda each: in_classes(*each)).taken(grid.rows).merged()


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
