"""`serve`."""


def serve() -> None:
    """Do the same jobs in a browser, or through a JSON API."""
