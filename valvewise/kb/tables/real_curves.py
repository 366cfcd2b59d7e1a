"""A vendor's travel for an equal-percentage valve whose Cv curve we lack.

We can only take the ideal curve, but makers' tables (those of catalogs/data) mostly lie between it and the straight line:
a trim that the ideal curve has 92 % open may truly be 78 % open.
"""

from collections.abc import Sequence

from valvewise.domain.messages import msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.results import Candidate, Finding, Requirements
from valvewise.domain.valve import Claim
from valvewise.domain.vocabulary import Characteristic, Severity
from valvewise.kb.tables.policy import Policy


def with_real_curve_allowed(
    claims: Sequence[Claim], offer: Candidate, needs: Requirements, policy: Policy
) -> list[Finding]:
    """The bid's findings. Where a real curve could give the claimed travel, and that is within the limits:

    - the ideal curve alone makes no deviation, only a query;
    - if the ideal curve passes too, the difference cannot change the verdict, and waits for after the order.
    """
    if offer.characteristic is not Characteristic.EQUAL_PERCENTAGE or offer.parts or not needs.allowed_travel_pct:
        return list(offer.findings)
    least, most = needs.allowed_travel_pct
    claimed = {usual_case_name(each.case).casefold(): each.travel for each in claims}
    disputed = {each.case for each in offer.findings if each.rule == "claim.cv"}
    plausible = {
        case.name: case.travel_pct <= most
        for case in offer.cases
        if case.cv and case.travel_pct and case.name not in disputed
        if (own := claimed.get(usual_case_name(case.name).casefold())) and least <= own <= most
        if 100 * (case.cv / offer.rated_cv + policy.travel_tolerance) <= own <= case.travel_pct
    }
    all_explained = all(case.name in plausible for case in offer.cases if (case.travel_pct or 0) > most)
    can_wait = all(plausible.get(each.case or "") for each in offer.findings if each.rule == "claim.travel")

    def allowed(finding: Finding) -> Finding:
        if finding.rule == "claim.travel" and can_wait:
            return finding.model_copy(update={"severity": Severity.CAUTION, "after_order": True})
        if finding.rule == "travel.upper" and finding.severity is Severity.DEVIATION and all_explained:
            message = msg(
                "{finding} This is only an indication: it rests on typical values for {fields}.",
                finding=finding.message,
                fields=(msg("the Cv curve"),),
            )
            return finding.model_copy(update={"severity": Severity.QUERY, "message": message})
        return finding

    return list(map(allowed, offer.findings))
