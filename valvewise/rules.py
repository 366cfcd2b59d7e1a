"""What a file of house rules may import. The manual's page on rules lists the facts and the columns."""

from valvewise.kb.language.conditions import column, flag, unstated
from valvewise.kb.language.facts import (
    AirSupply,
    Answer,
    Body,
    Candidate,
    Case,
    Dense,
    Described,
    DesignPressure,
    DesignTemperature,
    Duty,
    Envelope,
    Fail,
    Flashing,
    Fluid,
    Has,
    HazardousArea,
    Holds,
    Hydrogen,
    Intermittent,
    Leakage,
    MinTemperature,
    NoiseLimit,
    Outgassing,
    Pipe,
    Rating,
    ReleasedGas,
    ShutoffDrop,
    Specified,
    StrokeTime,
    Task,
    Use,
    Vent,
)
from valvewise.kb.language.pyknow import AND, AS, EXISTS, FORALL, MATCH, NOT, OR, TEST, Fact, L, P, Rule, W
from valvewise.kb.language.rulebook import RuleSet, explained

__all__ = [
    "AND", "AS", "EXISTS", "FORALL", "MATCH", "NOT", "OR", "TEST", "AirSupply", "Answer", "Body", "Candidate", "Case",
    "Dense", "Described", "DesignPressure", "DesignTemperature", "Duty", "Envelope", "Fact", "Fail", "Flashing",
    "Fluid", "Has", "HazardousArea", "Holds", "Hydrogen", "Intermittent", "L", "Leakage", "MinTemperature",
    "NoiseLimit", "Outgassing", "P", "Pipe", "Rating", "ReleasedGas", "Rule", "RuleSet", "ShutoffDrop", "Specified",
    "StrokeTime", "Task", "Use", "Vent", "W", "column", "explained", "flag", "unstated",
]  # fmt: skip
