"""`fit`."""


def fit() -> None:
    """Fit K, Cv and Kv to bench readings."""
