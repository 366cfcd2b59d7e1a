"""What a data sheet or a bid says beside its figures, as lines of a document."""

from valvewise.domain.field_names import note_label
from valvewise.domain.messages import Show, msg
from valvewise.domain.paperwork import understood_as
from valvewise.domain.service import Service
from valvewise.reports.render.blocks import Text
from valvewise.reports.wording.labels import field_label, joined

NOTES_TITLE = msg("Notes of the data sheet")


def stated_pairs(service: Service) -> list[tuple[Text, object]]:
    """The fields that few data sheets give. Those that this one lacks are None."""
    fluid, p1 = service.fluid, service.shutoff.p1
    shares, released = fluid.composition or {}, fluid.released_gas
    return [
        (msg("Concentration, by mass"), Show.PERCENT(fluid.concentration) if fluid.concentration else None),
        (
            msg("Composition"),
            joined("; ", *(f"{name} {share:.6g}" for name, share in shares.items())) if shares else None,
        ),
        (msg("Basis of the composition"), fluid.composition_basis),
        (msg("Gas released, by mass"), Show.PERCENT(released.mass_fraction) if released else None),
        (
            msg("Molar mass of the gas released"),
            Show.CV(released.molar_mass) if released and released.molar_mass else None,
        ),
        (msg("Application"), service.application),
        (msg("Trim material specified"), service.design.trim_material),
        (msg("Inlet pressure at shut-off"), p1 and (Show.ABSOLUTE if p1.basis == "absolute" else Show.GAUGE)(p1)),
        (msg("Longest stroke time"), Show.TIME(service.stroke_time) if service.stroke_time else None),
        (msg("Accessories specified"), service.accessories or None),
        (msg("Special requirements specified"), service.special_requirements or None),
        (msg("Area classification"), service.area_class),
    ]


def note_pairs(service: Service | None) -> list[tuple[Text, object]]:
    return [(note_label(label), text) for label, text in service.notes.items()] if service else []


def wording_pairs(service: Service | None) -> list[tuple[Text, object]]:
    """The file's own words, each with what it was taken to mean."""
    read = msg('"{text}", read as {value}')
    return [
        (field_label(field), read.filled(text=text, value=value))
        for field, text in (service.as_written.items() if service else ())
        if service and (value := understood_as(service, field)) is not None
    ]
