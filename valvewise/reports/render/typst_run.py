"""One run of typst. As a script it imports nothing of ours, so that a process for each part of a PDF is cheap."""

import re
import sys
from pathlib import Path
from typing import Any

import typst

REFUSED, UNWRITTEN = 3, 4  # the script's exit statuses, with the reason on standard error


def compiled(source: Path, fonts: str, *, tagged: bool = True) -> bytes:
    """typst can read only the source's folder. RuntimeError gives its reason for refusing."""
    # The packaged fonts have no East Asian or Indic scripts.
    packaged_fonts_do = not re.search("[\u0700-\u1cff\u2e80-\U0010ffff]", source.read_text(encoding="utf-8"))
    can_tag = "pdf_tags" in (getattr(typst.compile, "__text_signature__", None) or "")
    more: dict[str, Any] = {"pdf_tags": tagged} if can_tag else {}
    return bytes(
        typst.compile(
            str(source), root=str(source.parent), font_paths=[fonts], ignore_system_fonts=packaged_fonts_do, **more
        )
    )


if __name__ == "__main__":
    try:
        file = Path(sys.argv[1])
        file.with_suffix(".pdf").write_bytes(compiled(file, sys.argv[2], tagged=False))
    except RuntimeError as error:
        sys.stderr.buffer.write(str(error).encode())
        sys.exit(REFUSED)
    except OSError as error:
        sys.stderr.buffer.write((error.strerror or str(error)).encode())
        sys.exit(UNWRITTEN)
