"""A fluid's name as people write it. Every word must be accounted for: a near miss is a suggestion, never a match."""

import difflib
import itertools
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from valvewise.domain.fluids.library import Entry, library, parts, rows
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Phase

Words = tuple[str, ...]

_SPELLINGS = {"sulph": "sulf", "vapour": "vapor", "aluminium": "aluminum", "ised": "ized", "liquified": "liquefied"}
_FILLERS = frozenset({"of", "the", "at", "de", "del", "la", "el", "al"})
_PERCENT = re.compile(
    r"(?<![a-z\d.,])(?:\d+(?:[.,]\d+)?\s*%?\s*(?:-|to|a)\s*)?(\d+(?:[.,]\d+)?)\s*"
    r"(?:(?:wt|w|mass|peso)\.?\s*-?%|%|percent\b|por ?ciento\b|°?\s*(?:brix|bx)\b)"
    r"(?:\s*\(?(?:w/w|p/p|m/m|wt|by weight|by mass|en peso|en masa|peso|solids|solidos)\b\.?)?"
)
# Steam and utility headers are named for their pressure or temperature.
_LEVEL = re.compile(
    r"(?<![a-z\d])-?\d+(?:[.,]\d+)?\s*(?:(?:bar|psi|kpa|mpa|kg/cm2)\s*\(?[ga]?\)?|#|lb|° ?[cf])(?![a-z])"
)
_LONGEST_NAME = 14  # words
_LONGEST_ALIAS = 6
PURE_FROM = 0.985


class Name(NamedTuple):
    """What a name says. `others` are the fluids that it is said to hold, as in "crude with H2S"."""

    entry: Entry
    qualifiers: frozenset[str] = frozenset()
    concentration: float | None = None
    others: tuple[Entry, ...] = ()


def words_of(text: str) -> Words:
    text = plain(text)
    for written, usual in _SPELLINGS.items():
        text = text.replace(written, usual)
    return tuple(word for word in re.findall(r"[^\W_]+|[+&%]", text) if word not in _FILLERS)


def spellings(words: Words) -> tuple[str, str]:
    """The two keys of an alias: its letters however they are spaced, and its words in any order."""
    return "".join(words), " ".join(sorted(words))


@cache
def _aliases() -> dict[str, Entry]:
    return {key: entry for entry in library().values() for name in entry.names for key in spellings(words_of(name))}


@cache
def _qualifiers() -> dict[str, str]:
    found = {"+": "with", "&": "with"}
    for row in rows("qualifiers.csv"):
        for word in ("".join(words_of(each)) for each in parts(row["words"])):
            genders = (word, word[:-1] + "a") if word.endswith("o") else (word,)
            found |= {spelled: row["meaning"] for each in genders for spelled in (each, each + "s")}
    return found


def _alias(words: Words) -> Entry | None:
    joined, unordered = spellings(words)
    return _aliases().get(joined) or _aliases().get(unordered)


def _readings(words: Words) -> Iterator[tuple[Entry | str, ...]]:
    """Each way to read the words as a run of fluids and qualifiers, longer phrases first."""
    if not words:
        yield ()
    for length in range(min(len(words), _LONGEST_ALIAS), 0, -1):
        for piece in (_alias(words[:length]), _qualifiers().get("".join(words[:length]))):
            if piece and _readable(words[length:]):
                yield from ((piece, *rest) for rest in _readings(words[length:]))


@lru_cache(maxsize=1024)
def _readable(words: Words) -> bool:
    return next(_readings(words), None) is not None


def _understood(reading: tuple[Entry | str, ...]) -> Name | None:
    """One fluid, perhaps named twice as in "oxygen (O2)", and after "with" any others."""
    split = reading.index("with") if "with" in reading else len(reading)
    heads, others = ([each for each in part if isinstance(each, Entry)] for part in (reading[:split], reading[split:]))
    if not heads:
        return None
    # "Hydrogen chloride (HCl)": where one name is a form of the other, the first says which is meant.
    kin = {heads[0].key, *(key for _, key in heads[0].forms)}
    if any(each.key not in kin and not (each.is_water and heads[0].is_water) for each in heads):
        return None
    head = next((each for each in heads if each.is_water and each.key != "water"), heads[0])
    qualifiers = frozenset(each for each in reading if isinstance(each, str)) - {"plain", "with"}
    return Name(head, qualifiers, None, tuple(each for each in others if each != head))


@lru_cache(maxsize=4096)
def read_name(text: str | None) -> Name | None:
    """What a name in English or Spanish says, or None unless all of it is understood."""
    text = _LEVEL.sub(" ", plain(text or "").replace("º", "°"))
    shares = [float(share.replace(",", ".")) / 100 for share in _PERCENT.findall(text)]
    words = words_of(_PERCENT.sub(" ", text))
    if len(words) > _LONGEST_NAME or len(shares) > 1 or not all(0 < share <= 1.15 for share in shares):
        return None
    names = filter(None, map(_understood, itertools.islice(_readings(words), 200)))
    name = next(names, None)
    if name is None:
        return None
    name = name._replace(concentration=shares[0] if shares else None)
    # "Water with 30 % glycol" is the solution.
    if len(name.others) == 1 and name.entry.key == "water":
        other = name.others[0]
        if other.concentration or ("solution" in dict(other.forms) and other.phase is Phase.LIQUID):
            return Name(other, name.qualifiers | {"solution"}, name.concentration)
    return name


def form_of(name: Name, phase: Phase | None = None) -> Name:
    """The library's fluid that the qualifiers, the concentration and the phase make of a name."""
    said = set(name.qualifiers)
    diluted = name.concentration is not None and name.concentration < PURE_FROM and not name.others
    if (diluted and phase is not Phase.GAS and "gas" not in said) or "dilute" in said:
        said.add("solution")
    if phase is Phase.GAS or phase is Phase.STEAM:
        said.add("gas")
    if any(other.is_water for other in name.others):
        said.add("wet")
    entry = name.entry
    for form in ("solution", "anhydrous", "gas", "liquid", "wet"):
        if form in said and (key := dict(entry.forms).get(form)) is not None:
            # With no such form in the library, nothing is known of what it does to materials.
            entry = library()[key] if key else entry._replace(media=frozenset(), forms=())
    return name._replace(entry=entry)


def key_of(text: str | None) -> str | None:
    """The library's key for a name as a user writes it."""
    name = read_name(text)
    return form_of(name).entry.key if name else None


@lru_cache(maxsize=256)
def suggestions(text: str) -> tuple[Entry, ...]:
    """Fluids that an unrecognized name may mean: a near spelling or those named in it, then those that hold it."""
    words = words_of(_PERCENT.sub(" ", plain(text[:200])))[:_LONGEST_NAME]
    bare = tuple(word for word in words if word not in _qualifiers()) or words
    close = [key for each in (words, bare) for key in difflib.get_close_matches("".join(each), _aliases(), 1, 0.82)]
    found = [_aliases()[key] for key in close if len(key) > 3]
    spans = (words[start : start + length] for length in (3, 2, 1) for start in range(len(words) - length + 1))
    found = found or [entry for span in spans if len("".join(span)) > 2 and (entry := _alias(span))]
    found += [
        entry
        for entry in library().values()
        if bare and any(set(bare) < set(words_of(name)) for name in (entry.english[0], entry.spanish[0]))
    ]
    return tuple(dict.fromkeys(found))[:3]


def known_names() -> list[str]:
    """Each fluid's printed names, for a form to offer."""
    return sorted({name for entry in library().values() for name in (entry.english[0], entry.spanish[0])}, key=plain)
