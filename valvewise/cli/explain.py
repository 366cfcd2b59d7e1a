"""`explain`."""


def explain() -> None:
    """Say why the first choice, and why not another."""
