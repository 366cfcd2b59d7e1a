"""What a real valve may do better than we can tell, when its bid states travels but no curve. Common practice.

We can only take the ideal characteristic, and one FL for every travel. But makers' equal-percentage curves mostly lie
between the ideal one and the straight line, and a rotary valve opens slowly off its seat, where its FL is well above
the rated one. So these make a query where the vendor's own figure is within the limits, and never a pass.
"""

from collections.abc import Sequence

from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.results import Candidate, Finding, Requirements
from valvewise.domain.valve import Claim
from valvewise.domain.vocabulary import ROTARY, Characteristic, Regime, Severity
from valvewise.kb.tables.materials import TOO_SOFT
from valvewise.kb.tables.policy import Policy
from valvewise.kb.tables.typical import TYPICAL
from valvewise.kb.tables.valve_fields import only_an_indication

_PART_OPEN = 0.25  # of the rated Cv


def with_real_curve_allowed(
    claims: Sequence[Claim], offer: Candidate, needs: Requirements, policy: Policy
) -> list[Finding]:
    """The bid's findings. A travel that differs, but passes on either curve, waits for after the order."""
    if offer.parts or not needs.allowed_travel_pct:
        return list(offer.findings)
    least, most = needs.allowed_travel_pct
    stated = {usual_case_name(each.case).casefold(): each.travel or 0 for each in claims}
    # The cases at which the vendor's travel is within the limits: that travel, ours, and the share of the rated Cv.
    claimed = {
        case.name: (own, case.travel_pct, case.cv / offer.rated_cv)
        for case in offer.cases
        if case.cv and case.travel_pct is not None
        if least <= (own := stated.get(usual_case_name(case.name).casefold(), -1)) <= most
    }
    disputed = {each.case for each in offer.findings if each.rule == "claim.cv"}
    fuller = {
        name: ours
        for name, (own, ours, share) in claimed.items()
        if offer.characteristic is Characteristic.EQUAL_PERCENTAGE and name not in disputed
        if 100 * (share + policy.travel_tolerance) <= own <= ours
    }
    part_open = {name for name, (_, _, share) in claimed.items() if offer.style in ROTARY and share <= _PART_OPEN}
    doubts: dict[str, Message] = {}  # by rule or wording, the figure that is only typical
    if all(case.name in fuller for case in offer.cases if (case.travel_pct or 0) > most):
        doubts["travel.upper"] = msg("the Cv curve")
    if all(case.name in part_open for case in offer.cases if (case.travel_pct or 0) < least):
        doubts["travel.lower"] = msg("the Cv curve")
    cavitating = {case.name for case in offer.cases if case.choked or case.regime is Regime.CAVITATING}
    if cavitating and cavitating <= part_open and (needs.required_fl or 1) <= TYPICAL[offer.style].fl_range[1]:
        # A hard trim is called for by the cavitation.
        rules = ("cavitation.choked", "cavitation.standard_trim", TOO_SOFT.template)
        doubts |= dict.fromkeys(rules, msg("FL at part travel"))
    can_wait = all(fuller.get(each.case or "", 100) <= most for each in offer.findings if each.rule == "claim.travel")

    def allowed(finding: Finding) -> Finding:
        if finding.rule == "claim.travel" and can_wait:
            return finding.model_copy(update={"severity": Severity.CAUTION, "after_order": True})
        doubt = doubts.get(finding.rule) or doubts.get(finding.message.template)
        if doubt and finding.severity is Severity.DEVIATION:
            message = only_an_indication(finding.message, (doubt,))
            return finding.model_copy(update={"severity": Severity.QUERY, "message": message})
        return finding

    return list(map(allowed, offer.findings))
