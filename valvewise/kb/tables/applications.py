"""Recognising a duty in the words of a description. The patterns are in ../data/applications.csv."""

import re
from collections.abc import Collection
from functools import cache, lru_cache
from typing import NamedTuple

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.tables import data_rows
from valvewise.domain.units import BAR, plain
from valvewise.domain.vocabulary import Phase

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
    text = " ".join(re.findall(r"[a-z0-9]+", plain(description[:_LONGEST])))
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
