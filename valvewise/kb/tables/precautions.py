"""What a fluid asks of a valve besides its materials. The rows are in ../data/precautions.csv."""

from enum import StrEnum, auto
from functools import lru_cache

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.tables import data_rows
from valvewise.domain.vocabulary import Trait


class Care(StrEnum):
    DRY = auto()
    HEAVY = auto()
    NO_CAVITY = auto()
    NO_COPPER = auto()
    NO_GRAPHITE = auto()
    POLYMERIZES = auto()
    FOULS = auto()
    SCALES = auto()
    PYROPHORIC = auto()
    SULFUR = auto()
    MAYBE_SULFUR = auto()


_ROWS = data_rows("valvewise.kb", "precautions.csv")


@lru_cache(maxsize=256)
def care_for(media: tuple[Medium, ...], keys: frozenset[str], traits: frozenset[Trait]) -> tuple[Care, ...]:
    fitting = (
        Care(row["precaution"])
        for row in _ROWS
        if (set(media) & set(row["media"].split()) or keys & set(row["fluids"].split()))
        and (not row["trait"] or row["trait"] in traits)
    )
    return tuple(dict.fromkeys(fitting))
