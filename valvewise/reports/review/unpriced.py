"""For the technical evaluation: prices are taken out of the data itself, so no document or template can show one."""

import math
import re
from typing import Any

from pydantic import BaseModel

from valvewise.domain.messages import Message
from valvewise.domain.reviews import PackageReview, ProposalResult, Review
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Severity, Verdict

_FIELDS = ("price", "compared_price", "currency", "rates_currency", "wrong_total")
_COMMERCIAL = re.compile(
    r"\b(prices?|pricing|precios?|importes?|amounts?|(sub)?total|costs?|cost[eo]s?|discount|descuento|adders?|surcharge|"
    r"recargo|freight|flete|monto|usd|eur|gbp)\b|[$€£¥]"
)
_OF_A_SUM = re.compile(
    r"\b(add|extra|deduct|sav(es?|ings?)|cheaper|dearer|ahorr\w+|barat\w+|suplemento|sobrecost[eo]|sumar)\b"
)
_CURRENCY = r"(?:[$€£¥]|(?<![a-z])(?:usd|eur|gbp|mxn|cop|clp|ars|pen|brl|cad|aud|chf|jpy|cny|inr|euros?|dollars?|d[oó]lares|pesos)(?![a-z]))"
_NUMBER = r"\d+(?:[.,' \u00a0]\d{3})*(?:[.,]\d+)?"
_MONEY = re.compile(rf"{_CURRENCY}\s?{_NUMBER}k?|{_NUMBER}\s?k?\s?{_CURRENCY}", re.IGNORECASE)
_WITHHELD = "[…]"
_FREE_TEXT = ("remarks", "notes", "as_written", "reason", "text", "note", "special_requirements", "before", "after")
_LEAST_TELLING = 100  # a smaller number in a text is more likely a size or a count than the price


def unpriced(package: PackageReview) -> PackageReview:
    """The bids are ranked anew, since their order would tell which is cheaper."""
    reviews = tuple(map(_ranked, without_prices(package.reviews, package)))
    return package.model_copy(update={"reviews": reviews, "missing": without_prices(package.missing, package)})


def _ranked(review: Review) -> Review:
    def standing(bid: ProposalResult) -> tuple[object, ...]:
        deviations = sum(each.severity is Severity.DEVIATION for each in bid.findings)
        weeks = math.inf if bid.delivery_weeks is None else bid.delivery_weeks
        return list(Verdict).index(bid.verdict), deviations, -bid.merit, weeks, bid.vendor

    bids = (bid.model_copy(update={"rank": rank}) for rank, bid in enumerate(sorted(review.proposals, key=standing), 1))
    assumptions = tuple(each for each in review.assumptions if each.field != "price")
    return review.model_copy(update={"proposals": tuple(bids), "assumptions": assumptions, "exchange_rates": {}})


def without_prices(item: Any, package: PackageReview) -> Any:
    """Any record, without its prices, its commercial notes, and the sums of money in its running text."""
    quoted = {bid.proposal.price.amount for review in package.reviews for bid in review.proposals if bid.proposal.price}
    wholes = {float(int(amount)) for amount in quoted if amount >= _LEAST_TELLING}

    def figure(found: re.Match[str]) -> str:
        digits = re.sub(r"\D", "", re.sub(r"[.,]\d{1,2}$", "", found[0]))
        return _WITHHELD if len(digits) < 16 and float(digits) in wholes else found[0]

    def text(words: str, *, free: bool) -> str:
        words = _MONEY.sub(_WITHHELD, words)
        if not free:
            return words
        clauses = re.split(r"(;|\n|\. )", re.sub(_NUMBER, figure, words))
        return "".join(re.sub(_NUMBER, _WITHHELD, each) if _may_hold_a_sum(each) else each for each in clauses)

    def cleaned(part: Any, *, free: bool = False) -> Any:
        if type(part) is str:
            return text(part, free=free)
        if isinstance(part, BaseModel):
            changes = {
                name: None if name in _FIELDS else cleaned(value, free=name in _FREE_TEXT) for name, value in part
            }
            return part.model_copy(update=changes)
        if isinstance(part, dict):
            return {key: cleaned(value, free=free) for key, value in part.items() if not (free and _is_commercial(key))}
        if isinstance(part, Message):
            arguments = dict(part.arguments)
            if "text" in arguments and _is_commercial(str(arguments.get("label", ""))):
                arguments["text"] = _WITHHELD
            own = tuple((name, cleaned(value, free=name == "text")) for name, value in arguments.items())
            return part._replace(arguments=own)
        if isinstance(part, tuple | list) and not hasattr(part, "_fields"):
            return type(part)(cleaned(each, free=free) for each in part if not _is_of_a_price(each))
        return part

    return cleaned(item)


def _is_commercial(words: str) -> bool:
    return bool(_COMMERCIAL.search(plain(words)))


def _may_hold_a_sum(clause: str) -> bool:
    return _is_commercial(clause) or bool(_OF_A_SUM.search(plain(clause)))


def _is_of_a_price(item: object) -> bool:
    """A vendor's own words for its price, or an error in them."""
    return isinstance(item, BaseModel) and hasattr(item, "text") and getattr(item, "field", None) in _FIELDS
