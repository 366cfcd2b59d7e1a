"""Vendors' proposals: each is judged by the rules of a selection, then all are ranked."""

import math
from collections import Counter
from collections.abc import Sequence

from valvewise.domain.messages import msg
from valvewise.domain.paperwork import understood_as
from valvewise.domain.process import Process
from valvewise.domain.quantities import Money
from valvewise.domain.results import Assumption, Candidate, Finding, Requirements
from valvewise.domain.reviews import ProposalResult, Review, Wording
from valvewise.domain.valve import Proposal, Valve
from valvewise.domain.vocabulary import Arrangement, Severity, Status, Topic, Verdict
from valvewise.engine.assessment import assess
from valvewise.engine.candidates import FULL_SCORE, worst_first
from valvewise.engine.offers import Offer, listing_of
from valvewise.engine.run import Context
from valvewise.engine.selection import select
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.rules.paperwork import UNREAD_RULE
from valvewise.kb.tables.after_order import with_details_deferred
from valvewise.kb.tables.policy import Policy
from valvewise.kb.tables.real_curves import with_real_curve_allowed

# Terms that stand in for price, which a bid states itself.
_COST_TERMS = ("base", "cost", "actuator")


def review(context: Context, process: Process, proposals: Sequence[Proposal], not_bid: Sequence[str]) -> Review:
    ours = select(context, process, 1).result
    currency = _common_currency([proposal.price for proposal in proposals if proposal.price], context.policy)
    results = [
        _result(proposal, _judged(context, process, proposal, ours.requirements), currency, context.policy)
        for proposal in proposals
    ]
    comparable = all(result.compared_price is not None for result in results if result.price is not None)
    results.sort(key=lambda result: _standing(result, comparable))
    shared = {
        name: getattr(ours, name)
        for name in ("tag", "description", "requirements", "process", "trace", "catalogs", "policy", "service")
    }
    assumptions = tuple(each for each in ours.assumptions if each.field.split(".")[0] not in ("valve", "plate"))
    if not comparable:
        reason = msg(
            "The bids are in different currencies and no exchange rate was given, so price does not rank them."
        )
        assumptions += (Assumption(field="price", value=msg("not compared"), reason=reason),)
    acceptable = any(result.verdict is not Verdict.NON_COMPLIANT for result in results)
    targets = {_worth(name.upper(), context.policy).currency for name in context.policy.exchange_rates}
    return Review(
        status=Status.SELECTED if acceptable else Status.NO_CANDIDATE,
        assumptions=assumptions,
        proposals=tuple(result.model_copy(update={"rank": rank}) for rank, result in enumerate(results, 1)),
        not_bid=tuple(not_bid),
        currency=currency,
        exchange_rates=_rates(currency, context.policy) if currency else {},
        rates_currency=targets.pop() if len(targets) == 1 else None,
        yardstick=ours.candidates[0] if ours.candidates else None,
        **shared,
    )


def _offer(context: Context, process: Process, proposal: Proposal) -> Offer:
    main, second = (
        listing_of(valve, context.catalogs, process.piping, must_exist=False) if valve else None
        for valve in (proposal.valve, proposal.second_valve)
    )
    assert main
    arrangement = proposal.arrangement or Arrangement.SINGLE
    drives = (proposal.actuator, proposal.second_actuator or None)
    stated: tuple[Valve | None, Valve | None] = (proposal.valve, proposal.second_valve)
    if second and arrangement is Arrangement.PARALLEL and second.entry.rated_cv > main.entry.rated_cv:
        main, second, drives, stated = second, main, drives[::-1], stated[::-1]
    return Offer(main, arrangement, proposal.plate, second, drives, proposal.claims, stated)


def _judged(context: Context, process: Process, proposal: Proposal, needs: Requirements) -> Candidate:
    """By the rules, and then by what a bid can be expected to state."""
    stated = _offer(context, process, proposal)
    offer = assess(context, Job.REVIEW, process, stated)
    unread = (
        Finding(
            rule=UNREAD_RULE,
            topic=Topic.DATA,
            # A price has no part in a technical verdict.
            severity=Severity.CAUTION if each.field == "price" else Severity.QUERY,
            message=each.question,
            source=sources.PRACTICE,
        )
        for each in proposal.unread
    )
    found = list(offer.findings)
    if not stated.main.entry.curve:
        found = with_real_curve_allowed(proposal.claims, offer, needs, context.policy)
    offer = offer.model_copy(update={"findings": (*unread, *found)})
    found = with_details_deferred(proposal, offer, needs, context.policy)
    return offer.model_copy(update={"findings": worst_first(found)})


def _result(proposal: Proposal, offer: Candidate, currency: str | None, policy: Policy) -> ProposalResult:
    severities = {finding.severity for finding in offer.findings}
    verdict = Verdict.COMPLIANT
    if Severity.DEVIATION in severities:
        verdict = Verdict.NON_COMPLIANT
    elif Severity.QUERY in severities:
        verdict = Verdict.OPEN_QUERIES
    price = proposal.price
    return ProposalResult(
        vendor=proposal.vendor,
        rank=0,
        verdict=verdict,
        cases=offer.cases,
        findings=offer.findings,
        # In whole points, so that price decides between bids that are technically alike.
        merit=round(FULL_SCORE + sum(points for term, points in offer.score_terms.items() if term not in _COST_TERMS)),
        price=price and price.amount,
        currency=price.currency if price else None,
        compared_price=_converted(price, currency, policy) if price and currency else None,
        delivery_weeks=proposal.delivery_weeks,
        offer=offer,
        as_written=tuple(
            Wording(field=field, text=text, understood=understood)
            for field, text in proposal.as_written.items()
            if (understood := understood_as(proposal, field)) is not None
        ),
        notes=proposal.notes,
        proposal=proposal,
    )


def _standing(result: ProposalResult, prices_compare: bool) -> tuple[object, ...]:
    """Verdict, technical merit, price, delivery. What a bid does not state ranks last."""
    deviations = sum(finding.severity is Severity.DEVIATION for finding in result.findings)
    price = result.compared_price if prices_compare and result.compared_price is not None else math.inf
    delivery = math.inf if result.delivery_weeks is None else result.delivery_weeks
    return (
        list(Verdict).index(result.verdict),
        deviations,
        -result.merit,
        price,
        delivery,
        result.vendor,
        str(result.offer and result.offer.name),
    )


def _worth(currency: str, policy: Policy) -> Money:
    """One of it, in the currency that its rates lead to."""
    rates, worth = {name.upper(): rate for name, rate in policy.exchange_rates.items()}, Money(1.0, currency)
    while (rate := rates.pop(worth.currency, None)) is not None:
        worth = Money(worth.amount * rate.amount, rate.currency)
    return worth


def _converted(price: Money, currency: str, policy: Policy) -> float | None:
    """Rates are used forward, backward, or through other currencies."""
    rates = {name.upper(): rate for name, rate in policy.exchange_rates.items()}
    if price.currency == currency:
        return price.amount
    if (direct := rates.get(price.currency)) and direct.currency == currency:
        return price.amount * direct.amount
    ours, theirs = _worth(price.currency, policy), _worth(currency, policy)
    return price.amount * ours.amount / theirs.amount if ours.currency == theirs.currency else None


def _rates(currency: str, policy: Policy) -> dict[str, float]:
    known = {name.upper() for name in policy.exchange_rates} | {
        rate.currency for rate in policy.exchange_rates.values()
    }
    rates = {name: _converted(Money(1.0, name), currency, policy) for name in sorted(known - {currency})}
    return {name: rate for name, rate in rates.items() if rate}


def _common_currency(prices: list[Money], policy: Policy) -> str | None:
    """The currency into which most prices convert; of equals, the most used, and then the one that the rates lead to."""
    used = Counter(price.currency for price in prices)

    def order(name: str) -> tuple[object, ...]:
        lost = sum(_converted(price, name, policy) is None for price in prices)
        return lost, -used[name], _worth(name, policy).currency != name, name

    return min(used, key=order, default=None)
