"""A mixture's composition: reading it as people write it, and turning it into mole fractions of the library's chemicals."""

import re
from collections import Counter
from collections.abc import Mapping

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.library import Entry, library
from valvewise.domain.fluids.names import form_of, read_name, suggestions
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_number, read_text
from valvewise.domain.units import plain

Composition = tuple[tuple[str, float], ...]  # library keys and mole fractions, the largest first

MAX_COMPONENTS = 40
_ROUNDING = 0.02  # of the total, which an analysis may miss
_BALANCE = ("balance", "bal", "rest", "remainder", "resto")
_AMOUNT = rf"(?:\d+(?:[.,]\d+)?(?:e-\d+)?|\.\d+)\s*(?:(?:mol|mole)?\s*%|ppmv?)?|{'|'.join(_BALANCE)}"
_ITEM = re.compile(rf"(?P<name>.*?\S)[\s:=]+(?P<amount>{_AMOUNT})|(?P<first>{_AMOUNT})\s+(?P<last>.+)", re.IGNORECASE)
# A comma between digits is a decimal mark, or part of a name such as 1,3-butadiene.
_BETWEEN_ITEMS = re.compile(r"[;\n/|]|(?<!\d),|,(?!\d)|\s\+\s")
_AFTER_A_SHARE = re.compile(r"([\s:=][\d.,]+ ?%?) +(?!ppm|mol)(?=[a-z])", re.IGNORECASE)
_AIR = {"nitrogen": 0.7812, "oxygen": 0.2096, "argon": 0.0092}


def read_composition(value: object) -> dict[str, float]:
    """Components as written, with their shares, from a block or from text such as `methane 90, ethane 6, CO2 4`."""
    items = _items(value) if isinstance(value, str) else list(value.items()) if isinstance(value, Mapping) else []
    if not 0 < len(items) <= MAX_COMPONENTS:
        message = msg("Give from 1 to {most} components with their shares, as in methane 90, ethane 6, CO2 4.")
        raise FieldError(message.filled(most=MAX_COMPONENTS))
    names = [read_text(name) for name, _ in items]
    for name, count in Counter(names).items():
        component(name)
        if count > 1:
            raise FieldError(msg('"{name}" is listed twice. Give it once.', name=name))
    amounts = dict(zip(names, (_amount(amount) for _, amount in items), strict=True))
    stated = sum(share for share, in_ppm in amounts.values() if share and not in_ppm)
    balance = [name for name, (share, _) in amounts.items() if share is None]
    whole = 1.0 if abs(stated - 1) <= _ROUNDING and not balance else 100.0
    if balance and 0 < stated < 1 and not any("%" in str(amount) for _, amount in items):
        raise FieldError(msg("With a balance, these shares may be fractions or percentages. Write them with %."))
    shares = {name: (share or 0.0) * (whole / 1e6 if in_ppm else 1) for name, (share, in_ppm) in amounts.items()}
    if balance:
        shares[balance[0]] = max(whole - sum(shares.values()), 0.0)
    if abs(sum(shares.values()) / whole - 1) > _ROUNDING or len(balance) > 1:
        total = sum(share for name, share in shares.items() if name not in balance)
        raise FieldError(msg("The shares add up to {total}, not to 100 or to 1. Check them.", total=float(total)))
    return shares


def _items(text: str) -> list[tuple[object, object]]:
    items: list[tuple[object, object]] = []
    if not re.match(r"[\s{]*[\d.,]+[\s%]", text):
        text = _AFTER_A_SHARE.sub(r"\1;", text[:4000])
    for piece in filter(None, (each.strip(" {}\t\r") for each in _BETWEEN_ITEMS.split(text[:4000]))):
        found = _ITEM.fullmatch(piece[:100])
        if not found:
            message = msg('"{text}" is not a component with its share. Write it as methane 90, ethane 6, CO2 4.')
            raise FieldError(message.filled(text=piece[:60]))
        items.append(((found["name"] or found["last"]).strip(" :="), found["amount"] or found["first"]))
    return items


def _amount(value: object) -> tuple[float | None, bool]:
    """The share, None for the balance, and whether it is in parts per million."""
    text = plain(value).strip() if isinstance(value, str) else ""
    if text in _BALANCE:
        return None, False
    # No share has thousands, so a comma is a decimal mark.
    bare = re.sub(r"(mole?\s*)?%$|ppmv?$", "", text).strip()
    share = read_number((bare if "ppm" in text else bare.replace(",", ".")) if text else value)
    if share < 0:
        raise FieldError(msg("A share cannot be negative. Check it."))
    return share, "ppm" in text


def component(text: str) -> Entry:
    """The pure chemical that a component's name means."""
    name = read_name(text)
    if name is None or name.others or name.concentration:
        if close := [entry.label for entry in suggestions(text) if entry.pure]:
            message = msg('The component "{name}" is not a known chemical. Did you mean {guess}?', guess=close[0])
        else:
            message = msg(
                'The component "{name}" is not a known chemical. Write its name or formula, or give the properties instead of a composition.'
            )
        raise FieldError(message.filled(name=text[:60]))
    entry = form_of(name._replace(qualifiers=frozenset({"anhydrous"}))).entry
    if not (entry.pure and entry.cas):
        message = msg(
            '"{name}" is not a pure chemical. List its components, or write it as the name, with a concentration.'
        )
        raise FieldError(message.filled(name=text[:60]))
    return library()["water"] if entry.is_water else entry


def mole_fractions(shares: Mapping[str, float], *, by_mass: bool = False) -> Composition:
    moles: dict[str, float] = {}
    for name, share in shares.items():
        entry = component(name)
        amount = share / (entry.molar_mass or 1.0) if by_mass else share
        for key, part in (_AIR if entry.key == "air" else {entry.key: 1.0}).items():
            moles[key] = moles.get(key, 0.0) + amount * part
    return normalized(moles)


def normalized(moles: Mapping[str, float]) -> Composition:
    total = sum(moles.values())
    return tuple(sorted(((key, n / total) for key, n in moles.items() if n > 0), key=lambda pair: (-pair[1], pair[0])))


def typical_composition(entry: Entry) -> Composition:
    words = entry.argument.split() if entry.model == "mixture" else []
    return normalized(dict(zip(words[::2], map(float, words[1::2]), strict=True)))


def molar_mass(composition: Composition) -> float:
    return sum(share * (library()[key].molar_mass or 0.0) for key, share in composition)
