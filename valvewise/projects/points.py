"""A tag's queries, cautions and deviations: their ids, who settled them, and the fields that answer a query."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.domain.projects import Point, Settlement
from valvewise.domain.results import Candidate, Finding, ServiceResult
from valvewise.domain.reviews import Review
from valvewise.domain.vocabulary import Severity
from valvewise.kb.language.records import Asked
from valvewise.reports.review.bid_points import for_the_vendor

# For the queries whose rules doubt a field that is given, and so do not ask for one.
_ANSWERED_BY = {
    "data.temperature": ("cases.temperature",),
    "data.shutoff_below_flowing": ("shutoff.pressure_drop",),
    "data.dead_head": ("design.pressure", "shutoff.pressure_drop"),
    "data.dense_cooling": ("fluid.composition",),
    "duty.depressuring": ("design.min_temperature",),
    "duty.wrong_phase": ("application",),
    "material.depressurizing": ("design.min_temperature",),
    "material.pipe_attacked": ("pipe.material",),
    "material.pipe_limit": ("pipe.material",),
    "material.specified": ("design.material",),
    "material.trim_specified": ("design.trim_material",),
    "material.small_ends": ("design.ends",),
    "material.weak_ends": ("design.ends",),
    "rating.specified_too_low": ("design.pressure_class",),
}
# An answer in these fields holds whatever flows; any other holds for one fluid.
_FOR_ANY_FLUID = ("pipe.material", "shutoff.fail", "shutoff.leakage_class", "air_supply", "noise_limit", "stroke_time")


def _answering(finding: Finding, asked: Sequence[Asked]) -> dict[str, tuple[str, ...]]:
    """The fields that answer a query, each with a house rule's choices."""
    if finding.severity is not Severity.QUERY:
        return {}
    own = (each for each in asked if each.needed and each.rule.id == finding.rule)
    worded = (None, finding.message, dict(finding.message.arguments).get("question"))  # a house rule's has more to it
    found = {each.field: each.choices for each in own if each.question in worded}
    if "fluid.traits" in found:
        found["fluid.no_hazards"] = ()
    return found or dict.fromkeys(_ANSWERED_BY.get(finding.rule, ()), ())


def _digest(*parts: object) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:8]


def points_of(
    result: ServiceResult,
    valve: Candidate | None,
    review: Review | None,
    settlements: Sequence[Settlement],
    asked: Sequence[Asked],
) -> Iterator[Point]:
    """Ours first. With no valve, the service's own deviations say why there is none, and are not for settling."""
    findings = valve.findings if valve else [each for each in result.trace if each.severity is not Severity.DEVIATION]
    fluid = result.service.fluid if result.service else None
    for point in _settled(findings, None, settlements, valve.id if valve else "", result.trace):
        fields = _answering(point.finding, asked)
        general = fields and all(field in _FOR_ANY_FLUID for field in fields)
        kind = "" if general or fluid is None else (fluid.name or "").casefold() or fluid.as_data()
        share, choices = _digest(point.finding.rule, point.finding.message, kind), next(iter(fields.values()), ())
        yield point.model_copy(update={"share": share, "fields": tuple(fields), "choices": choices})
    if review:
        for bid in review.proposals:
            yield from _settled(for_the_vendor(bid, review), bid.vendor, settlements, "", ())


def _settled(
    findings: Iterable[Finding],
    vendor: str | None,
    settlements: Sequence[Settlement],
    valve: str,
    of_the_service: Sequence[Finding],
) -> Iterator[Point]:
    """What was accepted of one valve is not accepted of another, unless it concerns the service alone."""
    by_id = {
        f"{each.rule}@{_digest(each.severity, each.case, each.message, '' if each in of_the_service else valve)}": each
        for each in findings
        if each.severity is not Severity.NOTE
    }
    own = [each for each in reversed(settlements) if each.vendor == vendor]
    for id, finding in by_id.items():
        settlement = next((each for each in own if each.point == id), None)
        earlier = (each for each in own if each.rule == finding.rule and each.point not in by_id and each.closes)
        lapsed = None if settlement else next(earlier, None)
        yield Point(id=id, finding=finding, vendor=vendor, settlement=settlement, lapsed=lapsed)


def points_named(points: Sequence[Point], name: str, tag: str) -> list[Point]:
    """`name` is a point's id, or a rule's for all that rule's points."""
    if found := [point for point in points if name in (point.id, point.finding.rule)]:
        return found
    ids = tuple(point.id for point in points)
    if ids:
        message = msg('{tag} has no point "{name}" now. It has: {ids}.', ids=ids)
    else:
        message = msg('{tag} has no point "{name}", nor any other query, caution or deviation.')
    raise InputError.of(message.filled(tag=tag, name=name[:80]), field="point")
