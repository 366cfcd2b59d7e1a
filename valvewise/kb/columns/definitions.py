"""Every column that a rule can name, in SI. To add one, write a function here."""

from collections.abc import Callable
from math import nan

import numpy as np

from valvewise.domain.messages import Show
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import ROTARY
from valvewise.kb.columns import hardware, installed, products  # noqa: F401  (they register their columns)
from valvewise.kb.columns.grid import COLUMNS, Column, Grid, derived
from valvewise.kb.tables import costs
from valvewise.kb.tables.typical import TYPICAL, Typical
from valvewise.sizing.arrays import Array
from valvewise.sizing.openings import opening_at
from valvewise.sizing.spectrum import combined, decibels
from valvewise.sizing.stages import last_stage_share, staged_ratio

# "recovery" is FL for a choked liquid and xT for a gas; "jet" is Fd, or the last stage's geometry.
_CV = ("size", "recovery")
_TRAVEL = (*_CV, "rated_cv", "characteristic")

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


def _core_result(name: str, field: str, show: Show | None, meaning: str, *rests_on: str) -> None:
    COLUMNS[name] = Column(show, lambda grid: getattr(grid.sized, field), True, rests_on, meaning)


_core_result("cv", "cv", Show.CV, "Cv that the case needs", *_CV)
_core_result("travel", "travel", Show.PERCENT, "Travel, from 0 to 1", *_TRAVEL)
_core_result("choked", "choked", None, "Flag: the flow is choked", *_CV)
_core_result("choked_drop", "choked_drop", Show.DROP, "Drop at which the flow chokes", *_CV)
_core_result("working_fl", "fl", Show.NUMBER, "FL at the case's travel", "fl")
_core_result("fr", "fr", Show.NUMBER, "Reynolds number factor", "size", "jet")
_core_result("velocity", "velocity", Show.VELOCITY, "Velocity at the valve's outlet", "size")
_core_result("mach", "mach", Show.NUMBER, "Mach number at the valve's outlet", "size")


# Size and cost


@derived(Show.NUMBER, "leakage_class", fixed=True)
def tightness(grid: Grid) -> Array:
    """The stated leakage class as a number from 2 to 6."""
    return grid["leakage_class"].mapped(lambda each: each.tightness if each else nan)


@derived(Show.NUMBER, "size", "rated_cv", fixed=True)
def cv_per_d2(grid: Grid) -> Array:
    """Rated Cv over the square of the size in inches."""
    return grid["rated_cv"] / grid["size"] ** 2


@derived(Show.NUMBER, fixed=True)
def feature_cost(grid: Grid) -> Array:
    return grid["series"].mapped(lambda each: costs.feature_cost(each.features))


@derived(Show.NUMBER)
def relative_cost(grid: Grid) -> Array:
    """Typical cost, with a 2 inch class 300 globe valve as 1."""
    style = grid["style"]
    linear = style.mapped(lambda each: each not in ROTARY, bool)
    style_cost = style.mapped(grid.setting.policy.style_costs.__getitem__)
    plain = costs.valve_cost(style_cost, grid["size"], linear, grid["pressure_class"])
    trim = costs.trim_cost(np.maximum(grid["drilled"], grid["large_passage"]), grid["stages"])
    build = grid["feature_cost"]
    outlet = costs.outlet_cost(grid["outlet_size"] / grid["size"])
    return plain * grid["plug"].mapped(costs.plug_cost) * trim * build * outlet


@derived(Show.NUMBER)
def cost(grid: Grid) -> Array:
    """The relative cost or, for entries with a price, that price on the same scale."""
    if grid["unstated:price"].all():
        return grid["relative_cost"]
    # Each currency is scaled so that its prices are typical on the whole; currencies are never compared.
    whole = Grid(grid.table, None, grid.setting)
    ratios, currencies = whole["relative_cost"] / whole["price"], whole["currency"]
    scales = grid["currency"].mapped(
        lambda currency: (
            np.nanmedian(ratios[currencies.mapped(lambda each: each == currency, bool)]) if currency else nan
        )
    )
    priced = grid["price"] * scales
    return np.where(np.isnan(priced), grid["relative_cost"], priced)


def _usual(name: str, meaning: str, of: Callable[[Typical], float]) -> None:
    COLUMNS[name] = Column(
        Show.NUMBER, lambda grid: grid["style"].mapped(lambda style: of(TYPICAL[style])), meaning=meaning
    )


_usual("most_cv_per_d2", "The highest plausible `cv_per_d2` for the style", lambda usual: usual.most_cv_per_d2)
_usual("lowest_usual_fl", "The lowest plausible FL for the style", lambda usual: usual.fl_range[0])
_usual("highest_usual_fl", "The highest plausible FL for the style", lambda usual: usual.fl_range[1])
_usual("highest_usual_xt", "The highest plausible xT for the style", lambda usual: usual.fl_range[1] ** 2)
_usual("lowest_usual_fd", "The lowest plausible Fd for a standard trim of the style", lambda usual: usual.fd / 12)


# The cases


@derived(Show.DROP, sized=True)
def drop(grid: Grid) -> Array:
    """The case's pressure drop."""
    return grid.setting.flow.p1 - grid.setting.flow.p2


@derived(None, sized=True)
def flashing(grid: Grid) -> Array:
    """Flag: the outlet is at or below the vapor pressure."""
    return grid.setting.of_cases(lambda duty: duty.flashes)


@derived(Show.NUMBER, sized=True)
def sigma(grid: Grid) -> Array:
    """The cavitation index (p1 − pv) / Δp."""
    return (grid.setting.flow.p1 - grid["vapor_pressure"]) / grid["drop"]


@derived(Show.ABSOLUTE, sized=True)
def vapor_pressure(grid: Grid) -> Array:
    """The vapor pressure of a liquid service, where it is known."""
    duties = grid.setting.process.duties
    return np.array([[d.liquid.vapor_pressure if d.liquid and not d.gas else nan for d in duties]], dtype=float)


# Capacity and travel


@derived(None, *_CV, sized=True)
def impassable(grid: Grid) -> Array:
    """Flag: no Cv in that body could pass the flow."""
    return np.isnan(grid["cv"])


@derived(None, *_CV, "rated_cv", sized=True)
def too_small(grid: Grid) -> Array:
    """Flag: the case needs more than the valve passes at full travel."""
    return np.isnan(grid["travel"]) & ~grid["impassable"]


@derived(Show.CV, "rated_cv", sized=True)
def open_cv(grid: Grid) -> Array:
    """The Cv at full travel: the rated Cv, or less where the maker's curve for this pipe includes the reducers."""
    valves, _, curves = grid.hardware
    return opening_at(1.0, valves, curves).cv


@derived(Show.CV, "rated_cv", "characteristic", sized=True)
def hand_over_cv(grid: Grid) -> Array:
    """The Cv at the largest travel allowed, where the small valve of a split range hands over to the large."""
    valves, _, curves = grid.hardware
    return opening_at(grid["hand_over_travel"], valves, curves).cv


@derived(Show.PERCENT)
def hand_over_travel(grid: Grid) -> Array:
    """The largest travel that the policy and the maker allow."""
    return np.fmin(grid["max_travel"], grid.setting.policy.max_travel)


@derived(Show.PERCENT, *_CV, "rated_cv", sized=True)
def cv_share(grid: Grid) -> Array:
    """The case's Cv over the rated Cv."""
    return grid["cv"] / grid["rated_cv"]


@derived(Show.PERCENT, *_CV, "rated_cv", sized=True)
def utilization(grid: Grid) -> Array:
    """The largest case's Cv over the rated Cv."""
    return grid["cv_share"].max(axis=1, keepdims=True)


@derived(Show.NUMBER, *_CV, "rated_cv", sized=True)
def cv_margin(grid: Grid) -> Array:
    """The rated Cv over the largest case's."""
    return 1 / grid["utilization"]


COLUMNS["least_cv"] = Column(
    Show.CV,
    rests_on=("rated_cv", "rangeability"),
    meaning="The smallest Cv that the valve controls: as its maker states, or rated Cv over rangeability",
)


@derived(Show.PERCENT, *_TRAVEL, sized=True)
def lowest_travel(grid: Grid) -> Array:
    """The smallest travel of all cases."""
    return grid["travel"].min(axis=1, keepdims=True)


@derived(Show.PERCENT, *_TRAVEL, sized=True)
def highest_travel(grid: Grid) -> Array:
    """The largest travel of all cases."""
    return grid["travel"].max(axis=1, keepdims=True)


# Cavitation


@derived(Show.PERCENT, sized=True)
def last_stage_drop_share(grid: Grid) -> Array:
    """The share of a liquid's drop that falls on the last stage."""
    stated = np.minimum((grid["rated_cv"] / grid["last_stage_cv"]) ** 2, 1)
    stages = grid["working_stages"]
    return np.where(grid["unstated:last_stage_area"] | (stages == 1), last_stage_share(stages), stated)


@derived(Show.DROP, sized=True)
def last_stage_drop(grid: Grid) -> Array:
    """A liquid's drop across the last stage."""
    return grid["drop"] * grid["last_stage_drop_share"]


@derived(Show.DROP, sized=True)
def drop_per_stage(grid: Grid) -> Array:
    """The drop over the number of stages."""
    return grid["drop"] / grid["working_stages"]


@derived(Show.NUMBER, "fl", sized=True)
def working_kc(grid: Grid) -> Array:
    """Kc of the whole trim: as stated, or from the FL of its last stage."""
    stage_fl = np.where(grid["working_stages"] > 1, grid["last_stage_fl"], grid["working_fl"])
    estimate = staged_ratio(grid.setting.policy.kc_per_fl_squared * stage_fl**2, grid["last_stage_drop_share"])
    return np.where(grid["unstated:kc"], estimate, grid["kc"])


@derived(Show.DROP, "fl", sized=True)
def cavitation_drop(grid: Grid) -> Array:
    """The drop at which cavitation sets in: Kc·(p1 − pv)."""
    return grid["working_kc"] * (grid.setting.flow.p1 - grid["vapor_pressure"])


@derived(None, "fl", sized=True)
def cavitating(grid: Grid) -> Array:
    """Flag: bubbles form and collapse again, choked or not."""
    known = ~np.isnan(grid["vapor_pressure"])
    gassy = grid.setting.of_cases(lambda duty: duty.gassy)
    return ((grid["drop"] > grid["cavitation_drop"]) | (grid["choked"] & known)) & ~grid["flashing"] & ~gassy


@derived(Show.NUMBER, "fl", sized=True)
def cavitation_margin(grid: Grid) -> Array:
    """The drop over the drop at which the valve cavitates or chokes; above 1, it does."""
    return grid["drop"] / np.minimum(grid["cavitation_drop"], grid["choked_drop"])


@derived(None, sized=True)
def nearest_to_cavitation(grid: Grid) -> Array:
    """Flag: the case with the largest `cavitation_margin`."""
    return grid["cavitation_margin"] == grid["cavitation_margin"].max(axis=1, keepdims=True)


# Velocity and noise


@derived(Show.VELOCITY, "size", sized=True)
def liquid_velocity(grid: Grid) -> Array:
    """The velocity of the liquid alone in the valve's outlet."""
    flow = grid.setting.flow
    return flow.mass_flow * (1 - flow.gas_fraction) / (flow.liquid_density * np.pi / 4 * grid["outlet_bore"] ** 2)


@derived(Show.NOISE, *_CV, "jet", sized=True)
def bare_noise(grid: Grid) -> Array:
    """Noise of the whole arrangement, 1 m from a bare pipe."""
    return _with_companions(grid, grid.sized.noise)


def _with_companions(grid: Grid, own: Array) -> Array:
    others = grid.setting.companions.noise
    return combined(own, np.nan_to_num(np.array([others]), nan=-np.inf)) if others else own


@derived(Show.NOISE, *_CV, "jet", sized=True)
def noise(grid: Grid) -> Array:
    """Noise of the whole arrangement, after any insulation."""
    return _insulated(grid, grid["bare_noise"])


def _insulated(grid: Grid, bare: Array) -> Array:
    policy, thickness = grid.setting.policy, grid.setting.process.piping.insulation
    credit = min(policy.insulation_per_inch * thickness / INCH, policy.max_insulation_credit)
    return np.maximum(bare - credit, 0.0)  # a trickle works out below the threshold of hearing


@derived(Show.NOISE, *_CV, "jet", sized=True)
def quietest_noise(grid: Grid) -> Array:
    """The least that `noise` may be, where a liquid's xFz is only estimated; otherwise `noise`."""
    return _insulated(grid, _with_companions(grid, grid.noise_band[0]))


@derived(Show.NOISE, *_CV, "jet", sized=True)
def loudest_noise(grid: Grid) -> Array:
    """The most that `noise` may be, where a liquid's xFz is only estimated; otherwise `noise`."""
    return _insulated(grid, _with_companions(grid, grid.noise_band[1]))


@derived(None, sized=True)
def noise_is_estimated(grid: Grid) -> Array:
    """Flag: the case is a liquid's, and its noise rests on an estimated xFz."""
    return grid["unstated:xfz"] & (grid.setting.flow.gas_fraction == 0) & ~np.isnan(grid.sized.noise)


@derived(Show.NOISE, *_CV, sized=True)
def vent_noise(grid: Grid) -> Array:
    """The stream's whole sound power, let out of an open end, at the policy's distance. It is not A-weighted."""
    power = grid.sized.sound_power + np.array([grid.setting.companions.sound_power or (0.0,)])
    return decibels(power / 1e-12 / (2 * np.pi * grid.setting.policy.vent_distance**2))


def _top(name: str) -> None:
    show, _, _, rests_on, *_ = COLUMNS[name]
    meaning = f"The largest `{name}` of all cases"
    COLUMNS[f"top_{name}"] = Column(
        show, lambda grid: np.fmax.reduce(grid[name], 1, keepdims=True), True, rests_on, meaning
    )


for _name in ("velocity", "mach", "noise", "quietest_noise", "loudest_noise", "vent_noise"):
    _top(_name)


# In the line


@derived(Show.NUMBER, *_TRAVEL, sized=True, costly=True)
def gain_ratio(grid: Grid) -> Array:
    """The largest over the smallest installed gain between the cases; unknown where the system is."""
    return installed.gain_ratio(grid)


@derived(Show.NUMBER, *_CV, "rated_cv", sized=True, costly=True)
def authority(grid: Grid) -> Array:
    """The valve's drop at full travel over its drop at zero flow; unknown where the system is."""
    return installed.authority(grid)
