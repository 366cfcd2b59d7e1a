"""A PDF's runs of text and ruled lines. A program, from the PDF's bytes to JSON, so it imports nothing of ours."""

import io
import json
import logging
import sys
from bisect import bisect
from collections.abc import Iterator
from typing import Any

TOO_LARGE, LOCKED = 3, 4
_MOST_CHARACTERS, _MOST_RULES = 30_000, 20_000  # on a page


def _runs(characters: list[dict[str, Any]], uprights: list[list[float]]) -> Iterator[list[Any]]:
    """Text that is drawn in one go, as text, left, right, top, bottom and type. A rule or a wide gap ends a run."""
    has_spaces = any(each["text"] == " " for each in characters)
    run: list[Any] = []
    last: dict[str, Any] = {}
    for this in characters:
        text, size = this["text"], max(this["bottom"] - this["top"], this["x1"] - this["x0"], 1.0)
        gap = None
        if run and this["upright"] == last["upright"]:
            if not this["upright"]:
                is_in_line = abs(this["x0"] - last["x0"]) < 1
                gap = max(last["top"] - this["bottom"], this["top"] - last["bottom"]) if is_in_line else None
            elif min(this["bottom"], last["bottom"]) - max(this["top"], last["top"]) > 0.3 * size:
                gap = this["x0"] - last["x1"]
        widest = (0.6 if not has_spaces or " " in (text, last.get("text")) else 0.11) * size
        goes_on = gap is not None and -0.4 * size < gap < widest and not (text == " " and run[0].endswith(" "))
        if goes_on and gap is not None and abs(gap) > 0.02 * size and this["upright"]:
            middle = (this["top"] + this["bottom"]) / 2
            between = uprights[
                bisect(uprights, [last["x1"] - 0.3 * size]) : bisect(uprights, [this["x0"] + 0.3 * size])
            ]
            is_ruled = any(top < middle < bottom for _, top, bottom in between)
            goes_on = not (is_ruled or (gap > 0.05 * size and last["text"].isdigit() and text != " " and has_spaces))
        if goes_on and gap is not None:
            run[0] += text if has_spaces or gap < 0.15 * size else f" {text}"
            if text != " ":
                run[1:5] = (
                    min(run[1], this["x0"]),
                    max(run[2], this["x1"]),
                    min(run[3], this["top"]),
                    max(run[4], this["bottom"]),
                )
        else:
            if run:
                yield run
            kind = f"{this.get('fontname')} {size:.0f}" if this["upright"] else "turned"
            run = [text, this["x0"], this["x1"], this["top"], this["bottom"], kind] if text.strip() else []
        last = this
    if run:
        yield run


def _answers(page: Any) -> Iterator[list[Any]]:
    """What was typed into a form's fields, which is no part of the page's text."""
    from pdfminer.pdftypes import resolve1
    from pdfminer.utils import decode_text

    for note in page.annots:
        data = note["data"]
        parent = resolve1(data.get("Parent")) or {}
        kind, value = (resolve1(data.get(key, parent.get(key))) for key in ("FT", "V"))
        text = note.get("contents") if getattr(data.get("Subtype"), "name", "") == "FreeText" else None
        if getattr(kind, "name", "") == "Btn":
            text = "☐" if getattr(resolve1(data.get("AS", value)), "name", "Off") == "Off" else "☒"
        elif isinstance(value, bytes | str):
            text = decode_text(value) if isinstance(value, bytes) else value
        if text and text.strip():
            middle = (note["top"] + note["bottom"]) / 2
            yield [text, note["x0"] + 1, note["x1"] - 1, middle - 4, middle + 4, "answer"]


def read(content: bytes, max_pages: int) -> list[dict[str, Any]]:
    import pdfplumber

    pages = []
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        if len(pdf.pages) > max_pages:
            raise SystemExit(TOO_LARGE)
        for page in pdf.pages:
            if len(page.chars) > _MOST_CHARACTERS or len(page.edges) > _MOST_RULES:
                raise SystemExit(TOO_LARGE)
            edges = [each for each in page.edges if max(each["width"], each["height"]) > 4]
            uprights = sorted([each["x0"], each["top"], each["bottom"]] for each in edges if each["width"] < 1)
            levels = [[each["top"], each["x0"], each["x1"]] for each in edges if each["height"] < 1]
            # Bold type may be faked by drawing each character twice.
            characters = {(each["text"], round(each["x0"]), round(each["top"])): each for each in page.chars}
            runs = [*_runs(list(characters.values()), uprights), *_answers(page)]
            pages.append(
                {
                    "runs": runs,
                    "uprights": uprights,
                    "levels": levels,
                    "height": page.height,
                    "pictures": len(page.images),
                }
            )
            page.close()
    return pages


def _main(max_pages: int, max_bytes: int) -> None:
    from pdfminer.pdfdocument import PDFEncryptionError

    logging.disable()
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (max_bytes if hard < 0 else min(max_bytes, hard), hard))
    try:
        sys.stdout.write(json.dumps(read(sys.stdin.buffer.read(), max_pages), allow_nan=False))
    except Exception as error:
        causes = (error, error.__context__, *error.args)
        if any(isinstance(cause, MemoryError) for cause in causes):
            raise SystemExit(TOO_LARGE) from None
        raise SystemExit(LOCKED if any(isinstance(cause, PDFEncryptionError) for cause in causes) else 1) from None


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
