"""What a product is made for, and how near the service comes to the limits that its catalog leaves out."""

from functools import lru_cache

import numpy as np

from valvewise.catalogs.records import Series
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy
from valvewise.domain.messages import Show
from valvewise.domain.process import Process
from valvewise.domain.units import BAR, ZERO_CELSIUS
from valvewise.domain.vocabulary import Feature, Provenance
from valvewise.kb.columns.grid import COLUMNS, Column, Grid, derived
from valvewise.kb.columns.valve_table import Category, is_approved
from valvewise.kb.tables.typical import HEATING_VALVE_LIMITS, USUAL_LIMITS, UsualLimits
from valvewise.sizing.arrays import Array

FAR, NEAR, BEYOND = 0, 1, 2
# A series made for glycol is made for its solution in water, to this share by mass.
_MOST_GLYCOL = 0.5
# The steels in which nearly every process valve is cast.
_USUAL_ALLOYS = (Alloy.CARBON, Alloy.LOW_TEMPERATURE, Alloy.CHROME_MOLY, Alloy.STAINLESS)

COLUMNS["function"] = Column(None, meaning="Mixing or diverting, for a three-way valve that does only one")


@derived(None, fixed=True)
def product(grid: Grid) -> Array:
    """Flag: a valve that can be bought, not a set of typical figures."""
    return grid["provenance"].mapped(lambda each: each is not Provenance.GENERIC, bool) & (grid["representative"] == 0)


def _is_made_for(series: Series, process: Process) -> bool:
    chemistry = process.chemistry
    if series.phases and process.phase not in series.phases:
        return False
    if not series.media:
        return True
    weak = Medium.GLYCOL not in chemistry.media or (chemistry.concentration or 1.0) <= _MOST_GLYCOL
    return bool(chemistry.media) and chemistry.media <= set(series.media) and weak


@derived(None)
def made_for_the_fluid(grid: Grid) -> Array:
    """Flag: the series names no fluids, or this fluid is known to be among them."""
    return grid["series"].mapped(lambda series: _is_made_for(series, grid.setting.process), bool)


@derived(None)
def approved(grid: Grid) -> Array:
    """Flag: the entry names no maker, or one that the policy approves."""
    return grid["maker"].mapped(lambda maker: is_approved(maker, grid.setting.policy.approved_makers), bool)


@derived(None)
def unusual_body(grid: Grid) -> Array:
    """Flag: the body must be of an alloy that not every maker casts, and the catalog does not say that this one does."""
    silent = grid["unstated:body_material"] & grid["series"].mapped(lambda each: not each.body_materials, bool)
    return silent & grid["body_alloy"].mapped(lambda alloy: alloy not in _USUAL_ALLOYS, bool)


def usual_limits(series: Series) -> UsualLimits:
    return HEATING_VALVE_LIMITS if Feature.MOTORISED in series.features else USUAL_LIMITS[series.style]


def nearness(series: Series, hottest: float, coldest: float, drop: float) -> dict[str, int]:
    """FAR, NEAR or BEYOND, for each limit that the series leaves out. Temperatures are in K, and the drop in Pa."""
    levels = _levels(usual_limits(series), hottest, coldest, drop)
    return {name: level for name, level in levels.items() if getattr(series, name) is None}


@lru_cache(maxsize=32)
def _levels(usual: UsualLimits, hottest: float, coldest: float, drop: float) -> dict[str, int]:
    return {
        "max_temperature": sum(hottest - ZERO_CELSIUS > limit + 1e-6 for limit in usual.hottest),
        "min_temperature": sum(coldest - ZERO_CELSIUS < limit - 1e-6 for limit in usual.coldest),
        "max_drop": sum(drop > limit * BAR for limit in usual.drop),
    }


@derived(None, fixed=True)
def usual_of(grid: Grid) -> Category:
    return grid["series"].relabelled(usual_limits).merged()  # type: ignore[no-any-return]


@derived(Show.NUMBER)
def class_nearness(grid: Grid) -> Array:
    """Where the entry states no class: 1 if the class needed is near the usual highest for its style, 2 if beyond."""
    near, beyond = (grid["usual_of"].mapped(lambda usual, at=at: usual.pressure_class[at]) for at in (0, 1))
    needed = grid["pressure_class"]
    return np.where(grid["unstated:pressure_class"], 1 * (needed > near) + (needed > beyond), FAR)
