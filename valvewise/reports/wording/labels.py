"""The words for fields, ranking terms and parts, which results name by keys."""

import re
from pathlib import PureWindowsPath

from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.results import Candidate, FieldProblem
from valvewise.domain.vocabulary import Provenance

TERMS = {
    "cost": msg("relative cost"),
    "actuator": msg("actuator size"),
    "cautions": msg("cautions"),
    "queries": msg("queries"),
    "travel": msg("travel band"),
    "oversize": msg("oversizing"),
    "characteristic": msg("characteristic"),
    "authority": msg("low authority"),
    "margins": msg("small margins"),
    "style": msg("body style"),
    "arrangement": msg("extra equipment"),
    "generic": msg("not a real product"),
    "unconfirmed": msg("unconfirmed limits"),
    "repeat": msg("near duplicate"),
}
ROLES = {
    "valve": msg("Valve"),
    "upstream": msg("Upstream valve"),
    "downstream": msg("Downstream valve"),
    "large": msg("Large valve"),
    "small": msg("Small valve"),
    "plate": msg("Plate"),
    "silencer": msg("Silencer"),
}
FIELDS = {
    "fluid.name": msg("Fluid"),
    "fluid.concentration": msg("Concentration"),
    "fluid.composition": msg("Composition"),
    "fluid.released_gas": msg("Released gas"),
    "fluid.released_gas.molar_mass": msg("Molar mass of the released gas"),
    "fluid.phase": msg("Phase"),
    "fluid.density": msg("Density"),
    "fluid.specific_gravity": msg("Specific gravity"),
    "fluid.vapor_pressure": msg("Vapor pressure"),
    "fluid.critical_pressure": msg("Critical pressure"),
    "fluid.viscosity": msg("Viscosity"),
    "fluid.sound_speed": msg("Speed of sound"),
    "fluid.molar_mass": msg("Molar mass"),
    "fluid.specific_heat_ratio": msg("Isentropic exponent, k"),
    "fluid.compressibility": msg("Compressibility, Z"),
    "fluid.traits": msg("Nature of the fluid"),
    "cases.temperature": msg("Temperature"),
    "atmospheric_pressure": msg("Atmospheric pressure"),
    "design.pressure": msg("Design pressure"),
    "design.temperature": msg("Design temperature"),
    "design.min_temperature": msg("Lowest temperature"),
    "design.ends": msg("End connections"),
    "pipe.outlet": msg("Outlet pipe"),
    "pipe.schedule": msg("Pipe schedule"),
    "pipe.material": msg("Pipe material"),
    "shutoff.pressure_drop": msg("Shut-off drop"),
    "shutoff.leakage_class": msg("Leakage class"),
    "shutoff.fail": msg("Fail action"),
    "noise_limit": msg("Noise limit"),
    "air_supply": msg("Air supply"),
    "vent": msg("Vent to atmosphere"),
    "system": msg("System curve"),
    "system.roughness": msg("Pipe roughness"),
    "system.viscosity": msg("Viscosity in the line"),
    "system.fittings": msg("Losses in fittings"),
    "system.elevation": msg("Elevations"),
    "system.pump": msg("Pump curve"),
    "system.drop": msg("Known drops in the line"),
    "outlet_temperature": msg("Outlet temperature"),
    "application": msg("Application"),
    "intermittent": msg("Intermittent duty"),
    "stroke_time": msg("Longest stroke time"),
    "design.material": msg("Body material"),
    "valve.hole_diameter": msg("Diameter of the trim's holes"),
    "valve.flow_direction": msg("Flow direction"),
    "cases": msg("Operating cases"),
    "neutral": msg("Maker"),
    "approved_makers": msg("Maker"),
    "valve.xfz": msg("Incipient cavitation ratio, xFz"),
    "price": msg("Price"),
    "plate": msg("Plate"),
    "valve": msg("Valve"),
    "valve.style": msg("Style"),
    "valve.size": msg("Size"),
    "valve.rated_cv": msg("Rated Cv"),
    "valve.characteristic": msg("Characteristic"),
    "valve.fl": msg("Recovery factor, FL"),
    "valve.xt": msg("Drop ratio factor, xT"),
    "valve.fd": msg("Style modifier, Fd"),
    "valve.last_stage.area": msg("Last stage: area"),
    "valve.last_stage.fl": msg("Last stage: FL"),
    "valve.last_stage.fd": msg("Last stage: Fd"),
    "valve.kc": msg("Cavitation coefficient, Kc"),
    "valve.a_eta": msg("Acoustic efficiency, Aη"),
    "valve.st_p": msg("Peak Strouhal number"),
    "valve.rangeability": msg("Rangeability"),
    "valve.plug": msg("Plug"),
    "valve.port": msg("Port diameter"),
}
NOT_STATED = msg("not stated")
NONE = "–"


def term_label(term: str) -> object:
    """A house rule's own term keeps its name."""
    return TERMS.get(term, term)


def field_label(field: str) -> object:
    field = re.sub(r"\[\d+\]", "", field)
    if field.startswith("fluid.gas.") and (label := FIELDS.get(field.replace(".gas", ""))):
        return msg("{property} (gas)", property=label)
    return FIELDS.get(field, field)


def joined(separator: str, *parts: object) -> Message:
    """The parts that are present, with a separator that is the same in every language."""
    present = [(f"p{place}", part) for place, part in enumerate(parts) if part not in (None, "")]
    return Message(separator.join(f"{{{name}}}" for name, _ in present), tuple(present))


def shortened(text: str, most: int = 14) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def problem_text(problem: FieldProblem, locale: Locale) -> str:
    """With the file's name alone: a report leaves the machine whose folders those are."""
    return problem.as_problem()._replace(file=PureWindowsPath(problem.file or "").name).text(locale)


def is_generic(candidate: Candidate) -> bool:
    return any(valve.provenance is Provenance.GENERIC for _, valve in valves_of(candidate))


def valves_of(candidate: Candidate) -> list[tuple[Message | None, Candidate]]:
    """The valves of a pair with their roles, or else the one valve."""
    pair: list[tuple[Message | None, Candidate]] = [
        (ROLES[part.role], part.valve) for part in candidate.parts if part.valve
    ]
    return pair or [(None, candidate)]


def origin(candidate: Candidate) -> object:
    """Whose valve it is, in a few words."""
    if is_generic(candidate):
        return msg("generic")
    if candidate.maker or candidate.model:
        return joined(" ", candidate.maker, candidate.model)
    return Provenance.USER if candidate.catalog == "user" else msg("catalog {name}", name=candidate.catalog)


def with_origin(candidate: Candidate) -> object:
    """A product's name begins with its maker and model already."""
    named = candidate.maker or candidate.model
    return candidate.name if named else joined("", candidate.name, " (", origin(candidate), ")")


def origin_note(candidate: Candidate) -> Message:
    if is_generic(candidate):
        return msg("Generic valve: typical figures, not a maker's product. Confirm them with the valve that is bought.")
    if candidate.catalog == "user":
        return msg("The valve's figures are those given in the input.")
    return msg(
        "From catalog {catalog} ({provenance}): {product}.",
        catalog=candidate.catalog,
        provenance=candidate.provenance,
        product=joined(
            ", ",
            joined(" ", candidate.maker, candidate.model) if candidate.maker or candidate.model else None,
            candidate.id,
        ),
    )
