"""`example`."""


def example() -> None:
    """List the packaged examples and templates, or print one."""
