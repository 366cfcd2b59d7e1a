"""The body material and the class in which each entry would be ordered."""

from typing import Any

from valvewise.domain.materials import Grade
from valvewise.domain.messages import Show
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.kb.columns.grid import Grid, Job, derived
from valvewise.kb.columns.valve_table import Category
from valvewise.kb.tables.materials import MATERIALS, lowest_class, rating
from valvewise.sizing.arrays import Array


@derived(None)
def build(grid: Grid) -> Category:
    """The body material and class in which the entry would be ordered."""
    setting = grid.setting

    def ordered(stated: tuple[tuple[int, ...], str | None]) -> tuple[Any, float, float]:
        classes, text = stated
        material = setting.body if text is None else Grade.meant_by(text) or text
        grade = material if isinstance(material, Grade) else setting.body
        offered = tuple(each for each in classes or PRESSURE_CLASSES if each >= setting.least_class) or classes[-1:]
        chosen = lowest_class(grade, setting.design_pressure, setting.design_temperature, offered) or offered[-1]
        # A bid that names no material we know fails on its class only if no material could save it.
        unknown = not isinstance(material, Grade) or (text is None and setting.job is Job.REVIEW)
        grades = MATERIALS if unknown else (grade,)
        return material, chosen, max(rating(each, chosen, setting.design_temperature) for each in grades)

    stated: Category = grid.table.columns["build"]
    return stated.taken(grid.rows).relabelled(ordered)


@derived(None, "body_material")
def body_material(grid: Grid) -> Any:
    """The entry's body material, or the one that the rules chose."""
    return grid["build"].relabelled(lambda each: each[0])


@derived(None, "body_material")
def body_alloy(grid: Grid) -> Any:
    """The body material's family; unknown for a material without a rating table."""
    return grid["build"].relabelled(lambda each: MATERIALS[each[0]].alloy if each[0] in MATERIALS else None)


@derived(None)
def own_material(grid: Grid) -> Array:
    """Flag: the entry states a known body material other than the one that the rules chose."""
    return grid["build"].mapped(lambda each: each[0] in MATERIALS and each[0] is not grid.setting.body)


@derived(None)
def unlisted_material(grid: Grid) -> Array:
    """Flag: the entry states a body material without a rating table."""
    return grid["build"].mapped(lambda each: each[0] not in MATERIALS)


@derived(Show.CV, "pressure_class")
def pressure_class(grid: Grid) -> Array:
    """The lowest class offered that covers the design conditions, or else the highest."""
    return grid["build"].mapped(lambda each: each[1])


@derived(Show.GAUGE)
def class_rating(grid: Grid) -> Array:
    """That class's working pressure at the design temperature."""
    return grid["build"].mapped(lambda each: each[2])
