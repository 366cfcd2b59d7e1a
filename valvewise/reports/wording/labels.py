"""The words for fields, ranking terms and parts, which results name by keys."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from valvewise.domain.field_names import FIELDS as FIELDS
from valvewise.domain.field_names import field_name
from valvewise.domain.messages import Locale, Message, msg
from valvewise.domain.results import Candidate, FieldProblem, Worked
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
NOT_STATED = msg("not stated")
NONE = "–"
ASSUMED, TYPICAL, CALCULATED = msg("{label} (assumed)"), msg("{label} (typical)"), msg("{label} (calculated)")
_MARKS = {each.template: each for each in (ASSUMED, TYPICAL, CALCULATED)}


def unmarked(label: object) -> tuple[object, Message | None]:
    """A label without "(assumed)" or the like, and that mark."""
    if isinstance(label, Message) and label.template in _MARKS:
        return dict(label.arguments)["label"], _MARKS[label.template]
    return label, None


def term_label(term: str) -> object:
    """A house rule's own term keeps its name."""
    return TERMS.get(term, term)


def field_label(field: str) -> object:
    return field_name(re.sub(r"\[\d+\]", "", field))


def joined(separator: str, *parts: object) -> Message:
    """The parts that are present, with a separator that is the same in every language."""
    present = [(f"p{place}", part) for place, part in enumerate(parts) if part not in (None, "")]
    return Message(separator.join(f"{{{name}}}" for name, _ in present), tuple(present))


def subject_of(results: Sequence[Worked]) -> Message:
    """What a document on these is about."""
    if len(results) == 1:
        return joined(": ", results[0].tag, results[0].description)
    return msg("{count} services", count=len(results))


def shortened(text: str, most: int = 14) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def problem_text(problem: FieldProblem, locale: Locale) -> str:
    """With the file's name alone: a report leaves the machine whose folders those are."""
    return problem.as_problem()._replace(file=PureWindowsPath(problem.file or "").name).text(locale, keys=False)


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
