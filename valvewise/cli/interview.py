"""`interview`."""


def interview() -> None:
    """Answer guided questions, and get a selection."""
