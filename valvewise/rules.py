"""What a file of house rules may import. The manual's page on rules lists the facts and the columns."""

from valvewise.kb.language.conditions import column, flag, unstated
from valvewise.kb.language.facts import (
    Body,
    Candidate,
    Case,
    DesignPressure,
    DesignTemperature,
    Envelope,
    Fail,
    Flashing,
    Fluid,
    Has,
    Leakage,
    MinTemperature,
    NoiseLimit,
    Pipe,
    Rating,
    ShutoffDrop,
    Task,
)
from valvewise.kb.language.pyknow import AND, AS, EXISTS, FORALL, MATCH, NOT, OR, TEST, Fact, L, P, Rule, W
from valvewise.kb.language.rulebook import RuleSet, explained

__all__ = [
    "AND", "AS", "EXISTS", "FORALL", "MATCH", "NOT", "OR", "TEST", "Body", "Candidate", "Case", "DesignPressure",
    "DesignTemperature", "Envelope", "Fact", "Fail", "Flashing", "Fluid", "Has", "L", "Leakage", "MinTemperature",
    "NoiseLimit", "P", "Pipe", "Rating", "Rule", "RuleSet", "ShutoffDrop", "Task", "W", "column", "explained", "flag",
    "unstated",
]  # fmt: skip
