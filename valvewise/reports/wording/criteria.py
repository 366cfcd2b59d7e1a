"""What bidders are told: what to state, and how their offers are judged, with the figures that the review will use."""

from collections.abc import Collection, Iterator

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Phase
from valvewise.kb.tables.policy import Policy

INVITATION = msg(
    "Please quote for the valves that follow, on the return sheet or in your own form. For each, state the model, style, size, class, body and trim materials, characteristic, rated Cv, FL or xT, leakage class, seat, plug, actuator and fail action, price and delivery, and the Cv, travel and noise at every case. List every departure from this enquiry."
)
CRITERIA_TITLE = msg("How offers are judged")


def criteria(policy: Policy, phases: Collection[Phase]) -> Iterator[Message]:
    """Only what bears on services in these phases."""
    if policy.approved_makers:
        yield msg("Makers: only these are accepted: {makers}.", makers=policy.approved_makers)
    yield msg(
        "Capacity and travel: we size each offer by IEC 60534-2-1, with its reducers. It passes every case at a travel of {low} to {high}, within its rangeability.",
        low=Show.PERCENT(policy.min_travel),
        high=Show.PERCENT(policy.max_travel),
    )
    yield msg(
        "Size: the body is at least {share} of the inlet pipe, and no larger than the larger pipe.",
        share=Show.PERCENT(policy.min_body_ratio),
    )
    yield msg(
        "Rating and materials: the class, the body and the trim are those specified or better. They, the seals and the packing stand the fluid, the design pressure and every temperature."
    )
    if Phase.LIQUID in phases:
        yield msg(
            "Cavitation: a liquid may choke only where it flashes. It may cavitate in a hardened standard trim at a drop of up to {standard}, and in an anti-cavitation trim at up to {last} on the last stage. No stage takes more than {stage}.",
            standard=Show.DROP(policy.max_cavitating_drop),
            last=Show.DROP(policy.max_cavitating_stage_drop),
            stage=Show.DROP(policy.max_stage_drop),
        )
    if Phase.LIQUID in phases or Phase.TWO_PHASE in phases:
        yield msg(
            "Outlet velocity of a liquid: at most {carbon} in carbon steel and {alloy} in an alloy; {mixture} in flashing or two-phase flow.",
            carbon=Show.VELOCITY(policy.max_velocity_carbon_steel),
            alloy=Show.VELOCITY(policy.max_velocity_alloy),
            mixture=Show.VELOCITY(policy.max_mixture_velocity),
        )
    if set(phases) - {Phase.LIQUID, Phase.TWO_PHASE}:
        yield msg(
            "Outlet velocity of a gas or steam: at most Mach {usual}, or {intermittent} in intermittent duty.",
            usual=policy.max_mach,
            intermittent=policy.max_mach_intermittent,
        )
    yield msg("Noise: at most the data sheet's limit, 1 m downstream and 1 m from the pipe, by IEC 60534-8.")
    yield msg(
        "Shut-off: the leakage class and the fail action specified, with an actuator that gives {factor} times the load at the shut-off drop and the stated air supply.",
        factor=policy.actuator_safety_factor,
    )
    yield msg("Special requirements and accessories: confirm each one. Silence is not taken for agreement.")
    yield msg(
        "Your own figures: we query a Cv that differs from ours by more than {cv}, a travel by more than {travel} points, and a noise by more than {noise} dB.",
        cv=Show.PERCENT(policy.cv_tolerance),
        travel=100.0 * policy.travel_tolerance,
        noise=float(policy.noise_tolerance),
    )
    yield msg(
        "Among offers that comply, price and delivery decide. Another style or size is welcome if it meets all of this."
    )
