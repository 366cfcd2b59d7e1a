"""Names of files made from a user's text."""

import re
import unicodedata

_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def safe_file_name(text: str) -> str:
    """A name of ASCII letters, digits, dots and dashes that every system takes, and that leads to no other folder."""
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    name = re.sub(r"(?:[^A-Za-z0-9_.]|\.{2,})+", "-", letters).strip("-.")[:80].rstrip("-.") or "unnamed"
    return f"_{name}" if _DEVICES.match(name) else name
