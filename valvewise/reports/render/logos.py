"""The user's logo, checked before any work is done."""

import io
from pathlib import Path
from typing import NamedTuple

from valvewise.domain.errors import InputError, cause_of
from valvewise.domain.messages import msg

_LARGEST = 5_000_000


class Logo(NamedTuple):
    content: bytes
    suffix: str  # png, jpg or svg

    @property
    def media_type(self) -> str:
        return "image/" + {"jpg": "jpeg", "svg": "svg+xml"}.get(self.suffix, self.suffix)


def read_logo(source: Path | bytes | None) -> Logo | None:
    """Its kind is told by its content, whatever the file is called."""
    if source is None:
        return None
    name, content = ("", source) if isinstance(source, bytes) else (str(source), b"")
    if isinstance(source, Path):
        try:
            with source.open("rb") as stream:
                content = stream.read(_LARGEST + 1)
        except OSError as error:
            message = msg("The logo cannot be read ({detail}). Check its name.", detail=cause_of(error))
            raise InputError.of(message, file=name, field="logo") from None
    if len(content) <= _LARGEST and (suffix := _kind_of(content)):
        return Logo(content, suffix)
    raise InputError.of(
        msg("The logo must be a whole PNG, JPEG or SVG picture of at most 5 MB."), file=name, field="logo"
    )


def _kind_of(content: bytes) -> str | None:
    from xml.etree import ElementTree

    from PIL import Image  # it comes with matplotlib

    try:
        if not content.startswith((b"\x89PNG", b"\xff\xd8")):
            return "svg" if ElementTree.fromstring(content).tag.endswith("svg") else None
        with Image.open(io.BytesIO(content)) as picture:
            picture.load()
            return "png" if picture.format == "PNG" else "jpg"
    except (OSError, SyntaxError, ValueError, LookupError, Image.DecompressionBombError):
        return None
