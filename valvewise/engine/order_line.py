"""What a finished candidate is made of, and the one line that orders it."""

from valvewise.domain.messages import Message, msg
from valvewise.domain.pressure_classes import class_name, class_numbered
from valvewise.domain.results import ActuatorChoice, Materials
from valvewise.engine.run import Run
from valvewise.kb.language import facts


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


def special_requirements(run: Run, place: int) -> tuple[Message, ...]:
    return run.finish(place).specials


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
        *special_requirements(run, place),
    )
    return msg("{parts}", parts=tuple(filter(None, parts)))
