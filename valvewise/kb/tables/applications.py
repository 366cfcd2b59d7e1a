"""Recognising a duty in the words of a description. The patterns are in ../data/applications.csv."""

import re
from collections.abc import Collection
from functools import cache, lru_cache
from typing import NamedTuple

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.tables import data_rows
from valvewise.domain.units import BAR, plain
from valvewise.domain.vocabulary import Phase, Trait

_LONGEST = 300  # characters; a duty is named early
# Words that make a duty's name only that of some equipment, or deny it: "anti-surge cooler", "bomba de purga".
_AFTER = re.compile(
    r" (cooler|exchanger|chiller|pump seal|drum|tank|sump|pit|pond|skid|panel|building|area|tip|stack|seal|manifold|"
    r"actuator|sampl\w*|analy[sz]er|knock ?out|ko|treatment|heat recovery|line (warm|purge|drain|trac)\w*)\b"
)
_BEFORE = re.compile(
    r"\b(not|non|no|sin|near|beside|former\w*|junto al?|cerca del?|(enfriador|intercambiador|tanque|deposito|fosa|panel|"
    r"edificio|area|sello|muestra|analizador|actuador|tratamiento)( del?| de la)?) ((an?|the|for|es|para|una?|la|el) )*$"
)
_CARRIED = {Trait.SLURRY: r"sand|solids|fines|grit|arena|solidos|finos", Trait.SOUR: r"h2s|sh2|sulfhidrico"}
_CARRYING = r"\b(with|containing|carrying|con|contiene|arrastra)( (?!no |sin |low |bajo )\w+){0,3}? "
_EQUIPMENT = r"(?! (filter|trap|separator|removal|scavenger|absorber|analy[sz]er|detect\w+)\b)"


class _Sign(NamedTuple):
    application: Application
    phases: list[str]
    media: frozenset[str]
    least_drop: float
    pattern: re.Pattern[str]
    unless: re.Pattern[str] | None


@cache
def _signs() -> tuple[_Sign, ...]:
    return tuple(
        _Sign(
            Application(row["application"]),
            row["phases"].split(),
            frozenset(row["media"].split()),
            float(row["least_drop_bar"] or 0) * BAR,
            re.compile(r"\b(?:" + row["pattern"].replace("_", r"(?: \w+){0,3}? ") + ")"),
            re.compile(row["unless"]) if row["unless"] else None,
        )
        for row in data_rows("valvewise.kb", "applications.csv")
    )


def _words(description: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", plain(description[:_LONGEST].replace("₂", "2"))))


@lru_cache(maxsize=256)
def traits_in(description: str) -> tuple[tuple[Trait, bool], ...]:
    """Each trait that a description mentions, and whether it says that the fluid carries it."""
    text = _words(description)
    return tuple(
        (trait, bool(re.search(rf"{_CARRYING}({words})\b{_EQUIPMENT}", text)))
        for trait, words in _CARRIED.items()
        if re.search(rf"\b({words})\b", text)
    )


def is_usual_for(application: Application, phase: Phase) -> bool:
    """Any duty may meet two phases, and steam is a gas."""
    phases = next((sign.phases for sign in _signs() if sign.application is application), None)
    return (
        not phases
        or phase is Phase.TWO_PHASE
        or any((each == Phase.LIQUID) is (phase is Phase.LIQUID) for each in phases)
    )


@lru_cache(maxsize=256)
def recognised(description: str, phase: Phase, media: Collection[Medium], drop: float) -> Application | None:
    """The duty that a description names, if the fluid and the drop could be that duty's."""
    text = _words(description)
    for sign in _signs():
        possible = phase in (sign.phases or [phase]) and drop >= sign.least_drop
        if not possible or (media and sign.media and sign.media.isdisjoint(media)):
            continue
        if sign.unless and sign.unless.search(text):
            continue
        for found in sign.pattern.finditer(text):
            if not (_AFTER.match(text, found.end()) or _BEFORE.search(text, 0, found.start())):
                return sign.application
    return None
