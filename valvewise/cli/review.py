"""`review`."""


def review() -> None:
    """Check vendors' proposals and compare them."""
