"""Picking tags and ids by patterns, in which * and ? are wildcards and capitals do not count."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase


def matches(name: str, pattern: str) -> bool:
    name, pattern = name.casefold(), pattern.casefold()
    return name == pattern or fnmatchcase(name, pattern)


def patterns_in(given: Iterable[str], names: Sequence[str]) -> list[str]:
    """Commas separate patterns, unless the whole text matches a name."""
    return [
        part.strip()
        for text in given
        for part in ([text] if any(matches(name, text) for name in names) else text.split(","))
    ]
