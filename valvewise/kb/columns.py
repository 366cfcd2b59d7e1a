"""Every column that a rule can name, in SI. To add one, write a function here."""

from collections.abc import Callable
from math import nan
from typing import Any

import numpy as np

from valvewise.domain.messages import Show
from valvewise.domain.quantities import PRESSURE_CLASSES
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Grade
from valvewise.kb import costs, installed
from valvewise.kb.materials import MATERIALS, lowest_class, rating
from valvewise.kb.sheet import COLUMNS, Column, Job, Sheet
from valvewise.kb.typical import TYPICAL, Typical
from valvewise.kb.valve_table import Category
from valvewise.sizing.arrays import Array
from valvewise.sizing.operating_point import opening_at
from valvewise.sizing.spectrum import combined, decibels
from valvewise.sizing.stages import last_stage_share, staged_ratio

# "recovery" is FL for a choked liquid and xT for a gas; "jet" is Fd, or the last stage's geometry.
_CV = ("size", "recovery")
_TRAVEL = (*_CV, "rated_cv", "characteristic")
_Compute = Callable[[Sheet], Any]

for _name, _show, _meaning in (
    ("style", None, "Body style"),
    ("trim", None, "Kind of trim"),
    ("plug", None, "Plug of a globe, angle or three-way valve"),
    ("characteristic", None, "Inherent characteristic"),
    ("leakage_class", None, "Tightest leakage class that the entry states"),
    ("seat", None, "Seat that the entry states"),
    ("seal", None, "Plug seal that the entry states"),
    ("packing", None, "Packing that the entry states"),
    ("catalog", None, "Catalog's name"),
    ("maker", None, "Maker's name"),
    ("provenance", None, "published, generic or user"),
    ("size", Show.SIZE, "Nominal size, in inches"),
    ("rated_cv", Show.CV, "Cv at full travel"),
    ("stages", Show.NUMBER, "Number of stages"),
    ("fl", Show.NUMBER, "FL at full travel"),
    ("xt", Show.NUMBER, "xT at full travel"),
    ("fd", Show.NUMBER, "Fd at full travel"),
    ("rangeability", Show.NUMBER, "Inherent rangeability"),
    ("port", Show.LENGTH, "Port diameter"),
    ("cage", None, "Flag: the flow passes through a cage"),
    ("drilled", None, "Flag: a drilled trim"),
    ("min_temperature", Show.TEMPERATURE, "The series' lowest temperature"),
    ("max_temperature", Show.TEMPERATURE, "The series' highest temperature"),
    ("max_pressure", Show.GAUGE, "The series' highest pressure"),
    ("max_drop", Show.DROP, "The series' largest throttling drop"),
    ("max_travel", Show.PERCENT, "The largest travel at which the maker sizes"),
):
    # A trim that is not mentioned is a standard one: that is no guess.
    _rests_on = () if _name in ("trim", "stages", "cage", "drilled") else (_name,)
    COLUMNS[_name] = Column(_show, rests_on=_rests_on, meaning=_meaning)


def derived(show: Show | None, *rests_on: str, sized: bool = False) -> Callable[[_Compute], _Compute]:
    def register(compute: _Compute) -> _Compute:
        COLUMNS[compute.__name__] = Column(show, compute, sized, rests_on, (compute.__doc__ or "").rstrip("."))
        return compute

    return register


def _core_result(name: str, field: str, show: Show | None, meaning: str, *rests_on: str) -> None:
    COLUMNS[name] = Column(show, lambda sheet: getattr(sheet.sized, field), True, rests_on, meaning)


_core_result("cv", "cv", Show.CV, "Cv that the case needs", *_CV)
_core_result("travel", "travel", Show.PERCENT, "Travel, from 0 to 1", *_TRAVEL)
_core_result("choked", "choked", None, "Flag: the flow is choked", *_CV)
_core_result("choked_drop", "choked_drop", Show.DROP, "Drop at which the flow chokes", *_CV)
_core_result("working_fl", "fl", Show.NUMBER, "FL at the case's travel", "fl")
_core_result("fr", "fr", Show.NUMBER, "Reynolds number factor", "size", "jet")
_core_result("velocity", "velocity", Show.VELOCITY, "Velocity at the valve's outlet", "size")
_core_result("mach", "mach", Show.NUMBER, "Mach number at the valve's outlet", "size")


# Body and class


@derived(None)
def build(sheet: Sheet) -> Category:
    """The body material and class in which the entry would be ordered."""
    setting = sheet.setting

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

    stated: Category = sheet.table.columns["build"]
    return stated.taken(sheet.rows).relabelled(ordered)


@derived(None, "body_material")
def body_material(sheet: Sheet) -> Any:
    """The entry's body material, or the one that the rules chose."""
    return sheet["build"].relabelled(lambda each: each[0])


@derived(None, "body_material")
def body_alloy(sheet: Sheet) -> Any:
    """The body material's family; unknown for a material without a rating table."""
    return sheet["build"].relabelled(lambda each: MATERIALS[each[0]].alloy if each[0] in MATERIALS else None)


@derived(None)
def own_material(sheet: Sheet) -> Array:
    """Flag: the entry states a known body material other than the one that the rules chose."""
    return sheet["build"].mapped(lambda each: each[0] in MATERIALS and each[0] is not sheet.setting.body)


@derived(None)
def unlisted_material(sheet: Sheet) -> Array:
    """Flag: the entry states a body material without a rating table."""
    return sheet["build"].mapped(lambda each: each[0] not in MATERIALS)


@derived(Show.CV, "pressure_class")
def pressure_class(sheet: Sheet) -> Array:
    """The lowest class offered that covers the design conditions, or else the highest."""
    return sheet["build"].mapped(lambda each: each[1])


@derived(Show.GAUGE)
def class_rating(sheet: Sheet) -> Array:
    """That class's working pressure at the design temperature."""
    return sheet["build"].mapped(lambda each: each[2])


@derived(Show.NUMBER, "leakage_class")
def tightness(sheet: Sheet) -> Array:
    """The stated leakage class as a number from 2 to 6."""
    return sheet["leakage_class"].mapped(lambda each: each.tightness if each else nan)


@derived(Show.NUMBER, "size", "rated_cv")
def cv_per_d2(sheet: Sheet) -> Array:
    """Rated Cv over the square of the size in inches."""
    return sheet["rated_cv"] / sheet["size"] ** 2


@derived(Show.NUMBER)
def relative_cost(sheet: Sheet) -> Array:
    """Typical cost, with a 2 inch class 300 globe valve as 1."""
    return costs.valve_cost(sheet, sheet.setting.policy.style_costs)


@derived(Show.NUMBER)
def cost(sheet: Sheet) -> Array:
    """The relative cost or, for entries with a price, that price on the same scale."""
    if sheet["unstated:price"].all():
        return sheet["relative_cost"]
    # Each currency is scaled so that its prices are typical on the whole; currencies are never compared.
    whole = Sheet(sheet.table, None, sheet.setting)
    ratios, currencies = whole["relative_cost"] / whole["price"], whole["currency"]
    scales = sheet["currency"].mapped(
        lambda currency: (
            np.nanmedian(ratios[currencies.mapped(lambda each: each == currency, bool)]) if currency else nan
        )
    )
    priced = sheet["price"] * scales
    return np.where(np.isnan(priced), sheet["relative_cost"], priced)


def _usual(name: str, meaning: str, of: Callable[[Typical], float]) -> None:
    COLUMNS[name] = Column(
        Show.NUMBER, lambda sheet: sheet["style"].mapped(lambda style: of(TYPICAL[style])), meaning=meaning
    )


_usual("most_cv_per_d2", "The highest plausible `cv_per_d2` for the style", lambda usual: usual.most_cv_per_d2)
_usual("lowest_usual_fl", "The lowest plausible FL for the style", lambda usual: usual.fl_range[0])
_usual("highest_usual_fl", "The highest plausible FL for the style", lambda usual: usual.fl_range[1])
_usual("highest_usual_xt", "The highest plausible xT for the style", lambda usual: usual.fl_range[1] ** 2)
_usual("lowest_usual_fd", "The lowest plausible Fd for a standard trim of the style", lambda usual: usual.fd / 6)


# The cases


@derived(Show.DROP, sized=True)
def drop(sheet: Sheet) -> Array:
    """The case's pressure drop."""
    return sheet.setting.flow.p1 - sheet.setting.flow.p2


@derived(None, sized=True)
def flashing(sheet: Sheet) -> Array:
    """Flag: the outlet is at or below the vapor pressure."""
    return np.array([[duty.flashes for duty in sheet.setting.process.duties]])


@derived(Show.NUMBER, sized=True)
def sigma(sheet: Sheet) -> Array:
    """The cavitation index (p1 − pv) / Δp."""
    return (sheet.setting.flow.p1 - sheet["vapor_pressure"]) / sheet["drop"]


@derived(Show.ABSOLUTE, sized=True)
def vapor_pressure(sheet: Sheet) -> Array:
    """The vapor pressure of a liquid service, where it is known."""
    duties = sheet.setting.process.duties
    return np.array([[d.liquid.vapor_pressure if d.liquid and not d.gas else nan for d in duties]], dtype=float)


# Capacity and travel


@derived(None, *_CV, sized=True)
def impassable(sheet: Sheet) -> Array:
    """Flag: no Cv in that body could pass the flow."""
    return np.isnan(sheet["cv"])


@derived(None, *_CV, "rated_cv", sized=True)
def too_small(sheet: Sheet) -> Array:
    """Flag: the case needs more than the valve passes at full travel."""
    return np.isnan(sheet["travel"]) & ~sheet["impassable"]


@derived(Show.CV, "rated_cv", sized=True)
def open_cv(sheet: Sheet) -> Array:
    """The Cv at full travel: the rated Cv, or less where the maker's curve for this pipe includes the reducers."""
    valves, _, curves = sheet.hardware
    return opening_at(1.0, valves, curves).cv


@derived(Show.CV, "rated_cv", "characteristic", sized=True)
def hand_over_cv(sheet: Sheet) -> Array:
    """The Cv at the largest travel allowed, where the small valve of a split range hands over to the large."""
    valves, _, curves = sheet.hardware
    return opening_at(sheet["hand_over_travel"], valves, curves).cv


@derived(Show.PERCENT)
def hand_over_travel(sheet: Sheet) -> Array:
    """The largest travel that the policy and the maker allow."""
    return np.fmin(sheet["max_travel"], sheet.setting.policy.max_travel)


@derived(Show.PERCENT, *_CV, "rated_cv", sized=True)
def cv_share(sheet: Sheet) -> Array:
    """The case's Cv over the rated Cv."""
    return sheet["cv"] / sheet["rated_cv"]


@derived(Show.PERCENT, *_CV, "rated_cv", sized=True)
def utilization(sheet: Sheet) -> Array:
    """The largest case's Cv over the rated Cv."""
    return sheet["cv_share"].max(axis=1, keepdims=True)


@derived(Show.CV, "rated_cv", "rangeability")
def least_cv(sheet: Sheet) -> Array:
    """The smallest Cv that the valve controls: rated Cv over rangeability."""
    return sheet["rated_cv"] / sheet["rangeability"]


@derived(Show.PERCENT, *_TRAVEL, sized=True)
def lowest_travel(sheet: Sheet) -> Array:
    """The smallest travel of all cases."""
    return sheet["travel"].min(axis=1, keepdims=True)


@derived(Show.PERCENT, *_TRAVEL, sized=True)
def highest_travel(sheet: Sheet) -> Array:
    """The largest travel of all cases."""
    return sheet["travel"].max(axis=1, keepdims=True)


# Cavitation


@derived(Show.PERCENT, sized=True)
def last_stage_drop_share(sheet: Sheet) -> Array:
    """The share of a liquid's drop that falls on the last stage."""
    stated = np.minimum((sheet["rated_cv"] / sheet["last_stage_cv"]) ** 2, 1)
    return np.where(
        sheet["unstated:last_stage_area"] | (sheet["stages"] == 1), last_stage_share(sheet["stages"]), stated
    )


@derived(Show.DROP, sized=True)
def last_stage_drop(sheet: Sheet) -> Array:
    """A liquid's drop across the last stage."""
    return sheet["drop"] * sheet["last_stage_drop_share"]


@derived(Show.DROP, sized=True)
def drop_per_stage(sheet: Sheet) -> Array:
    """The drop over the number of stages."""
    return sheet["drop"] / sheet["stages"]


@derived(Show.NUMBER, "fl", sized=True)
def working_kc(sheet: Sheet) -> Array:
    """Kc of the whole trim: as stated, or from the FL of its last stage."""
    stage_fl = np.where(sheet["stages"] > 1, sheet["last_stage_fl"], sheet["working_fl"])
    estimate = staged_ratio(sheet.setting.policy.kc_per_fl_squared * stage_fl**2, sheet["last_stage_drop_share"])
    return np.where(sheet["unstated:kc"], estimate, sheet["kc"])


@derived(Show.DROP, "fl", sized=True)
def cavitation_drop(sheet: Sheet) -> Array:
    """The drop at which cavitation sets in: Kc·(p1 − pv)."""
    return sheet["working_kc"] * (sheet.setting.flow.p1 - sheet["vapor_pressure"])


@derived(None, "fl", sized=True)
def cavitating(sheet: Sheet) -> Array:
    """Flag: bubbles form and collapse again, choked or not."""
    known = ~np.isnan(sheet["vapor_pressure"])
    return ((sheet["drop"] > sheet["cavitation_drop"]) | (sheet["choked"] & known)) & ~sheet["flashing"]


@derived(Show.NUMBER, "fl", sized=True)
def cavitation_margin(sheet: Sheet) -> Array:
    """The drop over the drop at which the valve cavitates or chokes; above 1, it does."""
    return sheet["drop"] / np.minimum(sheet["cavitation_drop"], sheet["choked_drop"])


@derived(None, sized=True)
def nearest_to_cavitation(sheet: Sheet) -> Array:
    """Flag: the case with the largest `cavitation_margin`."""
    return sheet["cavitation_margin"] == sheet["cavitation_margin"].max(axis=1, keepdims=True)


# Velocity and noise


@derived(Show.VELOCITY, "size", sized=True)
def liquid_velocity(sheet: Sheet) -> Array:
    """The velocity of the liquid alone in the valve's bore."""
    flow = sheet.setting.flow
    return flow.mass_flow * (1 - flow.gas_fraction) / (flow.liquid_density * np.pi / 4 * sheet["bore"] ** 2)


@derived(Show.NOISE, *_CV, "jet", sized=True)
def bare_noise(sheet: Sheet) -> Array:
    """Noise of the whole arrangement, 1 m from a bare pipe."""
    others = sheet.setting.companions.noise
    return combined(sheet.sized.noise, np.nan_to_num(np.array([others]), nan=-np.inf)) if others else sheet.sized.noise


@derived(Show.NOISE, *_CV, "jet", sized=True)
def noise(sheet: Sheet) -> Array:
    """Noise of the whole arrangement, after any insulation."""
    policy, thickness = sheet.setting.policy, sheet.setting.process.piping.insulation
    credit = min(policy.insulation_per_inch * thickness / INCH, policy.max_insulation_credit)
    return np.maximum(sheet["bare_noise"] - credit, 0.0)  # a trickle works out below the threshold of hearing


@derived(Show.NOISE, *_CV, sized=True)
def vent_noise(sheet: Sheet) -> Array:
    """The stream's whole sound power, let out of an open end, at the policy's distance. It is not A-weighted."""
    power = sheet.sized.sound_power + np.array([sheet.setting.companions.sound_power or (0.0,)])
    return decibels(power / 1e-12 / (2 * np.pi * sheet.setting.policy.vent_distance**2))


def _top(name: str) -> None:
    show, _, _, rests_on, _ = COLUMNS[name]
    meaning = f"The largest `{name}` of all cases"
    COLUMNS[f"top_{name}"] = Column(
        show, lambda sheet: np.fmax.reduce(sheet[name], 1, keepdims=True), True, rests_on, meaning
    )


for _name in ("velocity", "mach", "noise", "vent_noise"):
    _top(_name)


# In the line


@derived(Show.NUMBER, *_TRAVEL, sized=True)
def gain_ratio(sheet: Sheet) -> Array:
    """The largest over the smallest installed gain between the cases; unknown where the system is."""
    return sheet.for_standing(installed.gain_ratio)


@derived(Show.NUMBER, *_CV, "rated_cv", sized=True)
def authority(sheet: Sheet) -> Array:
    """The valve's drop at full travel over its drop at zero flow; unknown where the system is."""
    return sheet.for_standing(installed.authority)
