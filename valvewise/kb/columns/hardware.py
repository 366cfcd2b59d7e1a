"""How each entry is built in the class in which it would be ordered, and what passes through its trim."""

from typing import Any

import numpy as np

from valvewise.catalogs.bores import end_bore
from valvewise.domain.messages import Show
from valvewise.domain.pressure_classes import class_numbered
from valvewise.domain.vocabulary import ROTARY, Feature, Provenance
from valvewise.kb.columns.grid import COLUMNS, Column, Grid, derived
from valvewise.sizing.arrays import Array
from valvewise.sizing.stages import CV_PER_AREA

FLAGS = (*(each.value for each in Feature), "expanded_outlet")
_OF_CANDIDATE = ("fl", "characteristic", "trim", "plug", "port", "outlet_size", "flow_direction", "metal_leakage_class")

for _name, _meaning in (
    ("lined", "the wetted parts are lined with a fluoropolymer"),
    ("jacketed", "the body has a heating jacket"),
    ("hygienic", "a body that drains and cleans in place"),
    ("choke", "a production choke"),
    ("damper", "a disc with no seat, for gas at a low pressure"),
    ("large_passage", "a multistage trim with no small holes, for dirty or gassy liquids"),
    ("characterised", "a cage that is staged at low lift and open at high lift"),
    ("motorised", "made for its maker's own electric actuators"),
    ("representative", "the figures stand for a kind of valve, and are of no one model"),
    ("expanded_outlet", "the outlet is larger than the inlet"),
):
    COLUMNS[_name] = Column(None, meaning=f"Flag: {_meaning}")
COLUMNS["outlet_size"] = Column(Show.SIZE, rests_on=("size",), meaning="Nominal size of the outlet, in inches")
COLUMNS["flow_direction"] = Column(None, meaning="The direction for which the factors hold")
COLUMNS["metal_leakage_class"] = Column(None, meaning="Tightest leakage class that the entry states for a metal seat")
_WATER_DENSITY = 1000.0


def candidate_fields(grid: Grid, place: int) -> dict[str, Any]:
    """The columns that the `Candidate` fact carries."""
    fields = {name: grid.value(name, place) for name in _OF_CANDIDATE}
    fields |= dict.fromkeys(FLAGS, False) | dict.fromkeys(map(str, grid.value("features", place)), True)
    fields |= {"expanded_outlet": bool(grid.value("expanded_outlet", place)), "place": place}
    if grid.value("style", place) in ROTARY:
        fields["turning_drop"] = grid.value("turning_drop", place)
        fields["max_torque"] = grid.listing(place).entry.max_torque
    return fields


def _bore_by_class(grid: Grid, size: Array) -> Array:
    classes, bores = grid["pressure_class"], np.empty_like(size)
    for each in set(classes[:, 0].tolist()):
        rows = classes == each
        bores[rows] = end_bore(size[rows], class_numbered(each))
    return bores


@derived(Show.LENGTH, "size")
def inlet_bore(grid: Grid) -> Array:
    """Inside diameter of the inlet end: as stated, or that of its class."""
    return np.where(grid["unstated:bore"], _bore_by_class(grid, grid["size"]), grid["bore"])


@derived(Show.LENGTH, "size")
def outlet_bore(grid: Grid) -> Array:
    """Inside diameter of the outlet end, on which velocity and Mach are taken."""
    if not grid["expanded_outlet"].any():
        return grid["inlet_bore"]
    return np.where(grid["expanded_outlet"], _bore_by_class(grid, grid["outlet_size"]), grid["inlet_bore"])


@derived(Show.LENGTH, "port")
def port(grid: Grid) -> Array:
    """Port diameter; a typical one is no larger than the end's bore."""
    listed = grid.table.columns["port"][grid.rows]
    typical = grid["unstated:port"] | grid["provenance"].mapped(lambda each: each is Provenance.GENERIC, bool)
    return np.where(typical, np.minimum(listed, grid["inlet_bore"]), listed)


@derived(Show.NUMBER, sized=True)
def working_stages(grid: Grid) -> Array:
    """The stages that the case's flow passes: in a characterised cage, only one at high lift."""
    return np.where(grid["cv"] > grid["staged_cv"], 1.0, grid["stages"])


@derived(Show.DROP, sized=True)
def turning_drop(grid: Grid) -> Array:
    """The drop that would twist a fully open disc or ball as hard as the worst case does at its own opening."""
    working = np.fmin(grid["drop"], grid["choked_drop"]) * np.fmin(grid["cv_share"], 1)
    return working.max(axis=1, keepdims=True)


def _exit_flux(grid: Grid) -> Array:
    """Mass flow for each m² of the last stage's open area (IEC 60534-8-3 relates that area to its Cv)."""
    growth = np.where(grid["working_stages"] > 1, grid["last_stage_cv"] / grid["rated_cv"], 1.0)
    return grid.setting.flow.mass_flow / (grid["cv"] * growth / CV_PER_AREA)


@derived(Show.VELOCITY, "jet", sized=True)
def trim_velocity(grid: Grid) -> Array:
    """The velocity out of the trim's last stage; unknown in flashing and two-phase flow."""
    flow = grid.setting.flow
    velocity = _exit_flux(grid) / flow.outlet_density
    liquid = np.where((flow.gas_fraction == 0) & ~grid["flashing"], velocity, np.nan)
    return np.where(flow.gas_fraction == 1, np.minimum(velocity, flow.outlet_sound_speed), liquid)


@derived(Show.VELOCITY, "jet", sized=True)
def trim_velocity_as_water(grid: Grid) -> Array:
    """The velocity at which water would leave the trim with the same kinetic energy, ρv²/2."""
    return np.sqrt(_exit_flux(grid) * grid["trim_velocity"] / _WATER_DENSITY)


@derived(Show.NUMBER, fixed=True)
def metal_tightness(grid: Grid) -> Array:
    """The tightest class stated for a metal seat, as a number from 2 to 6."""
    return grid["metal_leakage_class"].mapped(lambda each: each.tightness if each else np.nan)
