"""What a finished candidate is made of, and the one line that orders it."""

from valvewise.domain.messages import Message, msg
from valvewise.domain.pressure_classes import class_name, class_numbered
from valvewise.domain.results import ActuatorChoice, LoadTerm, Materials, StrokePoint
from valvewise.engine.run import Finished, Run
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import facts
from valvewise.kb.tables.actuators import POINT_NAMES, Stroke


def materials_of(run: Run, place: int) -> Materials:
    grid, entry, concluded = run.grid, run.listing(place).entry, run.finish(place).value
    body = grid.value("body_material", place)
    return Materials(
        body=str(body),
        trim=concluded(facts.TrimMaterial),
        hardened=bool(concluded(facts.TrimMaterial, "hardened")),
        seat=concluded(facts.SeatKind),
        seal=concluded(facts.SealKind),
        packing=entry.packing or concluded(facts.PackingKind),
        bonnet=concluded(facts.Bonnet),
        soft_part=concluded(facts.SoftPart),
    )


def actuator_of(run: Run, finished: Finished) -> ActuatorChoice | None:
    if facts.Load not in finished.known:
        return None
    load, drive, action, speed = (
        finished.known.get(kind, {}) for kind in (facts.Load, facts.Drive, facts.Action, facts.Speed)
    )
    gives = drive.get("points", (drive.get("offered"),) * 4)
    points = [
        StrokePoint(point=point, name=name, required=needs, available=has)  # type: ignore[arg-type]
        for point, name, needs, has in zip(Stroke._fields, POINT_NAMES, load["points"], gives, strict=True)
    ]
    heavier, lighter = (points[:2], points[2:]) if load["seated"] >= load["open_end"] else (points[2:], points[:2])
    # The largest load of all; and at the other end, the point with least to spare.
    governing = max(heavier, key=lambda each: (each.required, -(each.available or 0)))
    other = max(lighter, key=lambda each: each.required / (each.available or 1))
    return ActuatorChoice(
        type=drive.get("type"),
        fail=drive.get("fail") if run.work.job is Job.REVIEW else run.value(facts.Fail),
        required=governing.required,
        available=governing.available,
        unit="N.m" if load["rotary"] else "N",
        id=drive["actuator"].id if "actuator" in drive else None,
        action=action.get(0),
        terms=tuple(LoadTerm(name=name, value=value) for name, value in load["terms"]),
        safety_factor=run.context.policy.actuator_safety_factor,
        other_end_required=other.required,
        other_end_available=other.available,
        accessories=(*action.get("accessories", ()), *speed.get("accessories", ())),
        stroke_time_s=speed.get(0),
        points=tuple(points),
    )


def order_line(
    run: Run, place: int, name: Message, materials: Materials, actuator: ActuatorChoice | None, *, neutral: bool = False
) -> Message:
    """A `neutral` line asks for the class that the service needs, not a higher one in which a product is listed."""
    grid, concluded = run.grid, run.finish(place).value
    listed = class_numbered(grid.value("pressure_class", place))
    as_needed = (
        neutral and run.listing(place).series.maker and grid.value("body_material", place) is run.value(facts.Body)
    )
    pressure_class = class_name((as_needed and run.value(facts.Rating)) or listed)
    seat = (
        msg("{seat} of {material}", seat=materials.seat, material=materials.soft_part)
        if materials.soft_part
        else materials.seat
    )
    plain_bonnet = concluded(facts.Bonnet, "standard")
    parts = (
        name,
        msg("{pressure_class} {body}", pressure_class=pressure_class, body=grid.value("body_material", place)),
        concluded(facts.EndsKind),
        grid.value("plug", place),
        msg("trim of {material}", material=materials.trim),
        msg("{seat} to class {leakage}", seat=seat, leakage=concluded(facts.Construction)),
        msg("{packing} packing", packing=materials.packing),
        None if plain_bonnet else materials.bonnet,
        actuator and actuator.type,
        actuator and actuator.fail,
        *run.finish(place).specials,
    )
    return msg("{parts}", parts=tuple(filter(None, parts)))
