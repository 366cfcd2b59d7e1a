"""Names of files made from a user's text."""

import re
import unicodedata

from valvewise.domain.messages import Locale, msg

_WORDS = (
    msg("file-report"), msg("file-review"), msg("file-queries"), msg("file-return-sheet"), msg("file-justification"),
    msg("file-data-sheets"), msg("file-enquiry"), msg("file-tabulation"),
)  # fmt: skip
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def file_word(kind: str, locale: Locale) -> str:
    """What a kind of document is called in a file's name."""
    return next(locale.text(word) for word in _WORDS if word.template == f"file-{kind}").removeprefix("file-")


def safe_file_name(text: str) -> str:
    """A name of ASCII letters, digits, dots and dashes that every system takes, and that leads to no other folder."""
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    name = re.sub(r"(?:[^A-Za-z0-9_.]|\.{2,})+", "-", letters).strip("-.")[:80].rstrip("-.") or "unnamed"
    return f"_{name}" if _DEVICES.match(name) else name
