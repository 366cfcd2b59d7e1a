"""Control valve selection that gives a decision and defends it."""

__version__ = "0.1.0"
