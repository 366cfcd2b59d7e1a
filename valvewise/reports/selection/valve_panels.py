"""The right half of a data sheet: the valve, its actuator and accessories, and what the vendor fills in."""

import re
from collections.abc import Iterator, Sequence

from valvewise.domain.messages import Show, msg
from valvewise.domain.paperwork import Accessory
from valvewise.domain.results import Candidate, ServiceResult
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import ROTARY, ActuatorType, Phase
from valvewise.reports.render.blocks import Text
from valvewise.reports.wording import quantities
from valvewise.reports.wording.labels import (
    ASSUMED,
    FIELDS,
    NONE,
    TYPICAL,
    is_generic,
    joined,
    origin,
    unmarked,
    valves_of,
)
from valvewise.reports.wording.quantities import Pair

Group = tuple[Text, list[Pair]]
BY_VENDOR, REQUIRED, NOT_ASKED = msg("by vendor"), msg("required"), msg("not specified")
# What describes one maker's product, and so is a bidder's to state.
_OF_A_PRODUCT = {*(FIELDS[f"valve.{name}"] for name in ("rated_cv", "fl", "xt", "plug")), msg("Flow direction")}
# A quotation seldom gives these: they come with the drawings, after the order.
_AFTER_THE_ORDER = {
    FIELDS["valve.rangeability"], FIELDS["valve.port"], msg("Thrust required"), msg("Torque required"),
    msg("Thrust available"), msg("Torque available"), msg("Plug seal"), msg("Permitted leakage"), msg("Rated travel"),
    msg("Bolting and gaskets"), msg("Spring range"), msg("Catalog id"),
}  # fmt: skip
_FIGURES = {FIELDS[f"valve.{name}"] for name in ("fl", "xt", "rangeability", "port")}
_LEFT_OUT = {msg("Special requirements"), msg("Accessories"), msg("Stroke time, estimated")}


def valve_groups(result: ServiceResult, choice: Candidate | None, *, open_to_all: bool) -> list[Group]:
    """Two valves share the lines: where they differ, a line has both values."""
    if choice is None:
        wanted = (msg("Maker and model"), msg("Style"), msg("Size"), msg("Rated Cv"))
        return [(msg("Purchase"), [(label, BY_VENDOR) for label in wanted]), _controls(result, None)]
    roles, valves = zip(*valves_of(choice), strict=True)
    each_valve = [list(_groups(result, valve, open_to_all)) for valve in valves]
    if len(valves) == 1:
        return each_valve[0]
    both = joined(" / ", *roles)
    return [
        (joined(": ", groups[0][0], both), _side_by_side([pairs for _, pairs in groups]))
        for groups in zip(*each_valve, strict=True)
    ]


def _side_by_side(lists: Sequence[Sequence[Pair]]) -> list[Pair]:
    tables = [{unmarked(label)[0]: (label, value) for label, value in pairs} for pairs in lists]
    shown: list[Pair] = []
    for key in dict.fromkeys(key for table in sorted(tables, key=len, reverse=True) for key in table):
        labels, values = zip(*(table.get(key, (key, NONE)) for table in tables), strict=True)
        label = next((each for each in labels if each != key), key)
        shown.append((label, values[0] if values[0] == values[1] else joined(" / ", *values)))
    return shown


def _groups(result: ServiceResult, valve: Candidate, open_to_all: bool) -> Iterator[Group]:
    def of(title: Text, pairs: Sequence[Pair], *to_fill: Text) -> Group:
        kept = [pair for pair in (*pairs, *((label, BY_VENDOR) for label in to_fill)) if pair[0] not in _LEFT_OUT]
        if not open_to_all:
            return title, kept
        bare = ((label if unmarked(label)[1] == ASSUMED else unmarked(label)[0], value) for label, value in kept)
        return title, [
            (label, BY_VENDOR if label in _OF_A_PRODUCT else value)
            for label, value in bare
            if label not in _AFTER_THE_ORDER
        ]

    assert result.process
    rotary, trim = valve.style in ROTARY, quantities.trim_pairs(valve, result.process.phase)
    if is_generic(valve):
        trim = [(TYPICAL.filled(label=label) if label in _FIGURES else label, value) for label, value in trim]
    if valve.materials.trim and (valve.plug or rotary):
        as_trim = msg("as the trim")
        trim.append((msg("Ball, disc or plug material") if rotary else msg("Plug material"), as_trim))
        trim.append((msg("Seat ring material"), valve.materials.soft_part or as_trim))
    parts = (
        (msg("Bearing material"), msg("Shaft material"))
        if rotary
        else (msg("Cage or guide material"), msg("Stem material"))
    )
    is_electric = valve.actuator and valve.actuator.type is ActuatorType.ELECTRIC
    rating = msg("Power supply") if is_electric else msg("Spring range")
    yield of(msg("Body and bonnet"), list(_body(result, valve, open_to_all)), msg("Bolting and gaskets"))
    yield of(msg("Trim"), trim, *parts, msg("Rated travel"))
    yield of(msg("Actuator"), quantities.actuator_pairs(valve), msg("Actuator model and size"), rating)
    yield _controls(result, valve)
    yield of(
        msg("Tests"), quantities.inspection_pairs(valve), *[msg("Shell test pressure")] * (not valve.shell_test_pag)
    )
    named = not (open_to_all or is_generic(valve)) and (valve.maker or valve.model)
    maker = origin(valve) if named else BY_VENDOR
    yield of(msg("Purchase"), [(msg("Maker and model"), maker), (msg("Catalog id"), valve.id)])


def _body(result: ServiceResult, valve: Candidate, open_to_all: bool) -> Iterator[Pair]:
    ends = next((each.value for each in result.assumptions if each.field == "design.ends"), None)
    for label, value in quantities.body_pairs(_as_needed(result, valve) if open_to_all else valve):
        yield (ASSUMED.filled(label=label), ends) if ends and label == FIELDS["design.ends"] else (label, value)


def _as_needed(result: ServiceResult, valve: Candidate) -> Candidate:
    """Bidders are asked for the class that the service needs, not a higher one in which a product is listed."""
    needs = result.requirements
    is_needed = valve.maker and needs.pressure_class and valve.materials.body == needs.body_material
    return valve.model_copy(update={"pressure_class": needs.pressure_class}) if is_needed else valve


def limit_pairs(result: ServiceResult) -> Iterator[Pair]:
    """What an offer is judged on, beyond the service's own lines."""
    needs = result.requirements
    if needs.min_size_in:
        yield msg("Smallest body size"), Show.SIZE(needs.min_size_in)
    if needs.allowed_travel_pct:
        low, high = (Show.PERCENT(each / 100) for each in needs.allowed_travel_pct)
        yield msg("Travel at every case"), msg("{low} to {high}", low=low, high=high)
    if needs.required_fl and needs.required_fl < 1 and result.process and result.process.phase is Phase.LIQUID:
        yield msg("Least FL against choking"), Show.NUMBER(needs.required_fl)
    if any(each.field == "intermittent" for each in result.assumptions):
        yield msg("Intermittent duty"), msg("yes")


def _controls(result: ServiceResult, valve: Candidate | None) -> Group:
    service, drive = result.service, valve.actuator if valve else None
    fitted, asked = drive.accessories if drive else (), service.accessories if service else ()
    positioner = next((each for each in fitted if "positioner" in each.template), None)
    air_set = next((each for each in fitted if each.template.startswith("air set")), None)
    is_electric = drive.type is ActuatorType.ELECTRIC if drive else result.requirements.air_supply_pag == 0
    is_noted = any(re.search("signal|senal|positioner|posicionador", plain(label)) for label in result.notes)
    signal = msg("Input signal")
    pairs: list[Pair] = [
        (msg("Positioner"), REQUIRED),
        (signal, msg("see the notes")) if is_noted else (ASSUMED.filled(label=signal), "4–20 mA"),
        (msg("Positioner model"), BY_VENDOR),
        (msg("Air set, with gauge"), NOT_ASKED if is_electric else REQUIRED),
        (msg("Limit switches"), REQUIRED if Accessory.LIMIT_SWITCHES in asked else NOT_ASKED),
        (msg("Solenoid valve"), REQUIRED if Accessory.SOLENOID in asked else NOT_ASKED),
        (msg("Handwheel"), REQUIRED if Accessory.HANDWHEEL in asked else NOT_ASKED),
    ]
    own_lines = [
        each.label for each in (Accessory.LIMIT_SWITCHES, Accessory.SOLENOID, Accessory.HANDWHEEL) if each in asked
    ]
    others = [
        each for each in (*fitted, *(each.label for each in asked)) if each not in (positioner, air_set, *own_lines)
    ]
    if others:
        pairs.append((msg("Other accessories"), tuple(dict.fromkeys(others))))
    specials = valve.special_requirements if valve else result.requirements.special_requirements
    return msg("Positioner and accessories"), [*pairs, (msg("Special requirements"), specials or NONE)]
