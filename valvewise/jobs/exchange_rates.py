"""Exchange rates as a user types them, in an option or in a box."""

import re
from collections.abc import Iterable, Mapping

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import msg
from valvewise.domain.quantities import Money, read_money

# A smaller figure would be stored with an exponent, which no price is written with.
_LEAST_RATE = 1e-4


def read_rates(texts: Iterable[str], field: str = "--exchange-rate") -> dict[str, Money]:
    """What one of each currency is worth, from `EUR=1.08 USD` or `1000 JPY = 6.7 USD`. Semicolons part several."""
    rates: dict[str, Money] = {}
    pairs: list[set[str]] = []
    for text in (part.strip() for each in texts for part in each.split(";")):
        if text.casefold() in ("", "none"):
            continue
        one, other = _sides(text, field)
        if one.currency in rates or other.amount / one.amount < _LEAST_RATE:
            one, other = other, one
        if one.currency in rates or {one.currency, other.currency} in pairs:
            message = msg('"{text}" is a second rate for these currencies. Keep one.', text=text[:60])
            raise InputError.of(message, field=field)
        pairs.append({one.currency, other.currency})
        rates[one.currency] = Money(other.amount / one.amount, other.currency)
    return rates


def _sides(text: str, field: str) -> tuple[Money, Money]:
    left, _, right = text.partition("=")
    wrong = msg('"{text}" is not an exchange rate. Write it as EUR=1.08 USD, with your own figure.', text=text[:60])
    try:
        one, other = read_money(left if re.search(r"\d", left) else f"1 {left}"), read_money(right)
    except FieldError:
        raise InputError.of(wrong, field=field) from None
    if one.currency == other.currency:
        raise InputError.of(wrong, field=field)
    return one, other


def rates_text(rates: Mapping[str, str]) -> str:
    """A policy's rates as `read_rates` takes them."""
    return "; ".join(f"{currency}={worth}" for currency, worth in rates.items())
