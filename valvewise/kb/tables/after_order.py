"""What vendors settle after an order, and when its absence cannot change a verdict. Common practice.

A quotation seldom gives the port, the plug, the actuator's output or Fd: the vendor sizes the actuator for the enquiry's
shut-off drop and air supply, and shows it on the drawings for approval.
"""

from valvewise.domain.results import Candidate, Finding, Requirements
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import LeakageClass, Severity, Topic
from valvewise.kb.tables.policy import Policy
from valvewise.kb.tables.valve_fields import FIELD_WORDS, please_state

# Without these, our own check of a bid is a guess, and anything may still change it.
_BASICS = frozenset({"style", "size", "rated_cv", "pressure_class", "body_material", "leakage_class"})
# Typical limits, in K, of a soft seat and of a balanced plug's polymer seal.
_POLYMERS = (243.15, 473.15)


def with_details_deferred(proposal: Proposal, offer: Candidate, needs: Requirements, policy: Policy) -> list[Finding]:
    """The bid's findings. A deferred query becomes a caution, so it stays in view and leaves the verdict alone."""
    if _BASICS & set(offer.unstated) or offer.parts:
        return list(offer.findings)
    is_mild = _POLYMERS[0] <= (needs.min_temperature_k or 0) and (needs.design_temperature_k or 0) <= _POLYMERS[1]
    drive, is_quiet = proposal.actuator, _is_quiet(proposal, offer, needs, policy)
    deferred = {
        "actuator.basis": is_mild,
        # Only where no output is stated: one that falls short is in doubt now.
        "actuator.offered": not (drive and (drive.thrust or drive.torque)),
        # Classes up to IV are those of a metal seat.
        "leakage.offered": is_mild or offer.leakage_class not in (LeakageClass.V, LeakageClass.VI),
        "noise.geometry": is_quiet,
        # Our figure then rests on typical passages, and both are within the limit.
        "claim.noise": is_quiet and "jet" in offer.unstated,
    }
    # An actuator's trade name tells us nothing, and with air at hand any type will do.
    always = [each.question for each in proposal.unread if each.field == "actuator.type" and needs.air_supply_pag]
    always.append(please_state(FIELD_WORDS["port"]))  # we take it as full size, the worst
    if is_mild:
        always.append(please_state(FIELD_WORDS["seal"]))
    return [
        each.model_copy(update={"severity": Severity.CAUTION, "after_order": True})
        if each.severity is Severity.QUERY and (deferred.get(each.rule) or each.message in always)
        else each
        for each in offer.findings
    ]


def _is_quiet(proposal: Proposal, offer: Candidate, needs: Requirements, policy: Policy) -> bool:
    """Whether our estimate is under the limit: by more than the method's error, or with the vendor's word for it."""
    levels = [case.noise_dba for case in offer.cases if case.noise_dba is not None]
    in_doubt = any(
        each.topic is Topic.NOISE and each.rule != "noise.geometry" and each.severity is not Severity.NOTE
        for each in offer.findings
    )
    is_claimed = sum(claim.noise is not None for claim in proposal.claims) >= len(levels)
    margin = 0 if is_claimed else policy.noise_tolerance
    return bool(levels) and not in_doubt and max(levels) + margin <= (needs.noise_limit_dba or 0)
