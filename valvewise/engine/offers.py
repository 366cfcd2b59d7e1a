"""A particular valve or arrangement to be judged, whether the user, a vendor or the engine proposes it."""

import difflib
from collections.abc import Sequence
from typing import Any, NamedTuple

from valvewise.catalogs.generic import entry_named
from valvewise.catalogs.records import Catalog, Entry, Point, Series
from valvewise.domain.errors import InputError
from valvewise.domain.line.piping import Piping
from valvewise.domain.messages import msg
from valvewise.domain.valve import Claim, OfferedActuator, Plate, Valve
from valvewise.domain.vocabulary import Arrangement, Provenance, Style
from valvewise.engine.known_models import known_model, matched
from valvewise.kb.columns.valve_table import Listing, ValveTable, table_of
from valvewise.kb.tables.policy import Policy
from valvewise.kb.tables.typical import TYPICAL

_OWN = Catalog("user", Provenance.USER)
# Changing one of these makes a catalog's entry the user's own valve.
_HYDRAULIC = (
    "size",
    "bore",
    "characteristic",
    "trim",
    "stages",
    "fl",
    "xt",
    "fd",
    "kc",
    "xfz",
    "a_eta",
    "st_p",
    "rangeability",
    "hole_diameter",
    "flow_direction",
    "outlet_size",
    "staged_cv",
)
_MECHANICAL = ("plug", "port", "stroke", "body_material", "leakage_class", "seat", "seal", "packing")


class Offer(NamedTuple):
    """`main` is the upstream valve of a series, or the large one of a parallel pair."""

    main: Listing
    arrangement: Arrangement = Arrangement.SINGLE
    plate: Plate | None = None
    second: Listing | None = None
    drives: tuple[OfferedActuator | None, OfferedActuator | None] = (None, None)
    claims: tuple[Claim, ...] = ()
    stated: tuple[Valve | None, Valve | None] = (None, None)  # as the bid has them


def on_offer(catalogs: tuple[Catalog, ...], policy: Policy) -> ValveTable:
    """The entries that a selection ranks."""
    if not policy.neutral:
        return table_of(catalogs, policy.approved_makers)
    if generic := tuple(each for each in catalogs if each.provenance is Provenance.GENERIC):
        return table_of(generic)
    message = msg("A neutral selection ranks generic valves, and no catalog in use has any. Add the catalog generic.")
    raise InputError.of(message, field="neutral")


def find_listing(catalogs: Sequence[Catalog], id: str) -> Listing | None:
    """The entry with that id; `catalog:id` tells apart two catalogs that share one."""
    found = [
        (entry, catalog)
        for catalog in catalogs
        for wanted in {id.casefold(), id.casefold().removeprefix(catalog.name.casefold() + ":")}
        for entry in catalog.entries
        if entry.id.casefold() == wanted
    ]
    if len(found) > 1:
        choices = tuple(f"{catalog.name}:{entry.id}" for entry, catalog in found)
        raise InputError.of(
            msg('Several catalogs have "{id}". Write one of: {choices}.', id=id, choices=choices), field="valve.id"
        )
    found = found or [
        (unlisted, catalog)
        for catalog in catalogs
        if catalog.name == "generic" and catalog.provenance is Provenance.GENERIC
        if (unlisted := entry_named(id.casefold().removeprefix("generic:")))
    ]
    if not found:
        return None
    entry, catalog = found[0]
    return Listing(entry, next(series for series in catalog.series if series.name == entry.series), catalog)


def unknown_id(catalogs: Sequence[Catalog], id: str, field: str) -> InputError:
    ids = [entry.id for catalog in catalogs for entry in catalog.entries]
    if close := difflib.get_close_matches(id[:100], [each for each in ids if each[:3] == id[:3]], 1):
        return InputError.of(
            msg('No catalog in use has "{id}". Did you mean "{guess}"?', id=id, guess=close[0]), field=field
        )
    return InputError.of(msg('No catalog in use has "{id}". See valvewise catalog show NAME.', id=id), field=field)


def listing_of(valve: Valve, catalogs: Sequence[Catalog], piping: Piping, *, must_exist: bool) -> Listing:
    """The stated valve as an entry. An id that no catalog has is only a label, if figures come with it."""
    base = find_listing(catalogs, valve.id) if valve.id else None
    if base is None and valve.id and must_exist and not (valve.size or valve.capacity):
        raise unknown_id(catalogs, valve.id, "valve.id")
    if base and not must_exist and base.catalog.provenance is Provenance.PUBLISHED:
        base = matched(base, valve)
    base = base or known_model(valve, catalogs) or _stand_in(valve, piping)
    hydraulic: dict[str, Any] = {name: getattr(valve, name) for name in _HYDRAULIC} | {"rated_cv": valve.capacity}
    if stage := valve.last_stage:
        hydraulic |= {"last_stage_area": stage.area, "last_stage_fl": stage.fl, "last_stage_fd": stage.fd}
    changed = {name: value for name, value in hydraulic.items() if _differs(value, getattr(base.entry, name))}
    if valve.curve or changed.keys() & {"rated_cv", "characteristic", "fl", "xt"}:
        points = (Point(point.travel / 100, point.cv, point.fl, point.xt, point.fd) for point in valve.curve)
        changed["curve"] = tuple(sorted(points, key=lambda point: point.travel))
        if base.match and "curve" in base.match.taken:
            changed["curve"] = _restated(base.entry, changed)
    mechanical = {name: value for name in _MECHANICAL if (value := getattr(valve, name)) is not None}
    if valve.pressure_class:
        mechanical["pressure_classes"] = (valve.pressure_class,)
    if valve.leakage_class:
        mechanical["metal_leakage_class"] = None
    features = tuple(dict.fromkeys((*base.series.features, *valve.features)))
    series = base.series._replace(style=valve.style or base.series.style, features=features)
    own = changed or series.style is not base.series.style or base.unstated
    return base._replace(
        entry=base.entry._replace(**changed, **mechanical), series=series, catalog=_OWN if own else base.catalog
    )


def _stand_in(valve: Valve, piping: Piping) -> Listing:
    style, size = valve.style or Style.GLOBE, valve.size or piping.inlet
    stated = {"style": valve.style, "size": valve.size, "rated_cv": valve.capacity}
    return Listing(
        Entry(valve.id or "valve", "user", size, TYPICAL[style].cv_per_d2 * size**2),
        Series("user", style, valve.maker, valve.model),
        _OWN,
        frozenset(name for name, value in stated.items() if not value),
    )


def _restated(entry: Entry, changed: dict[str, Any]) -> tuple[Point, ...]:
    """The maker's curve, scaled to the Cv and the factors that the bid states for full travel."""
    scales = {
        field: changed[name] / listed
        for field, name in (("cv", "rated_cv"), ("fl", "fl"), ("xt", "xt"))
        if name in changed and (listed := getattr(entry, name))
    }

    def scaled(point: Point) -> Point:
        fl, xt = (
            value and min(value * scales.get(name, 1), 1.0) for name, value in (("fl", point.fl), ("xt", point.xt))
        )
        return point._replace(cv=point.cv * scales.get("cv", 1), fl=fl, xt=xt)

    return tuple(map(scaled, entry.curve))


def _differs(value: Any, listed: Any) -> bool:
    if isinstance(value, float) and listed:
        return bool(abs(value / listed - 1) > 1e-4)
    return value is not None and value != listed
