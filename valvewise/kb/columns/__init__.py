"""The figures that rules may name, for many valves and cases at once."""

from valvewise.kb.columns import body, definitions  # noqa: F401  (they register their columns)
