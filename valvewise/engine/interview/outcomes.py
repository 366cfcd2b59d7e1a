"""What a selection specifies, in a form that tells whether an answer changes it."""

from typing import NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.results import Finding, ServiceResult
from valvewise.domain.vocabulary import Severity

_NONE = msg("without any")


class Outcome(NamedTuple):
    """What the first choice specifies, by label, and the findings on it and on the service, by rule."""

    specified: dict[Message, object]
    findings: dict[str, Finding]

    @classmethod
    def of(cls, result: ServiceResult) -> "Outcome":
        valve = result.candidates[0] if result.candidates else None
        findings = {each.rule: each for each in (*result.trace, *(valve.findings if valve else ()))}
        if valve is None:
            return cls({msg("Valve"): msg("no valve fits")}, findings)
        specified = {
            msg("Valve"): valve.name,
            msg("Pressure class"): valve.pressure_class and class_name(valve.pressure_class),
            msg("Body material"): valve.materials.body,
            msg("Trim material"): valve.materials.trim,
            msg("Plug"): valve.plug,
            msg("Seat"): valve.materials.seat,
            msg("Packing"): valve.materials.packing,
            msg("Leakage class"): valve.leakage_class,
            msg("Actuator"): valve.actuator and valve.actuator.type,
            msg("Special requirements"): valve.special_requirements,
        }
        return cls({label: value or _NONE for label, value in specified.items()}, findings)

    @property
    def headline(self) -> object:
        return self.specified[msg("Valve")]

    def changes_from(self, before: "Outcome") -> tuple[Message, ...]:
        return tuple(
            msg("{what}: {new} instead of {old}", what=label, new=value, old=before.specified[label])
            for label, value in self.specified.items()
            if before.specified.get(label, value) != value
        )

    def settles(self, before: "Outcome") -> tuple[Message, ...]:
        """The cautions and queries that are gone."""
        return tuple(
            msg("No longer: {finding}", finding=finding.message)
            for rule, finding in before.findings.items()
            if finding.severity is not Severity.NOTE and rule not in self.findings
        )

    def adds_to(self, before: "Outcome") -> tuple[Message, ...]:
        return tuple(finding.message for rule, finding in self.findings.items() if rule not in before.findings)
